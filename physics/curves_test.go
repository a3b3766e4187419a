package physics_test

import (
	"math"
	"slices"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

// curvesOf designs a filter, and plots it from a few frequencies.
func curvesOf(t *testing.T, request physics.Request, in dt.Inputs, span physics.Span) (dt.Row, []physics.Curve) {
	t.Helper()
	row := dt.OK(t, request, in)
	mask, err := physics.MaskOf(request, row.Row)
	if err != nil {
		t.Fatal(err)
	}
	curves, err := row.Filter(t).Curves(t.Context(), mask, span.Frequencies())
	if err != nil {
		t.Fatal(err)
	}
	return row, curves
}

// topOf is a curve's greatest level over a band.
func topOf(c physics.Curve, from, to float64) float64 {
	most := math.Inf(-1)
	for i, f := range c.Frequencies {
		if from <= f && f <= to {
			most = max(most, c.Levels[i])
		}
	}
	return most
}

func TestCurvesReachTheTopOfEachChebyshevLobe(t *testing.T) {
	const order = 7
	_, curves := curvesOf(t, physics.Request{Family: "ladder"}, dt.Inputs{"cutoff_ghz": 1, "return_loss_db": 20, "filter_order": order},
		physics.Span{From: 0.013e9, To: 2e9, Count: 61})
	for k := 1.0; k < order/2.0; k++ {
		top := 1e9 * math.Cos(k*math.Pi/order)
		dt.Near(t, "the top of a lobe", topOf(curves[0], top-0.02e9, top+0.02e9), -20, 0.002)
	}
}

func TestCurvesHoldASpikeAndAHigherMode(t *testing.T) {
	const from, to = 21.4e9, 25.5e9
	request := physics.Request{Family: "corrugated", Stopbands: []physics.Stopband{{Name: "second", From: from, To: to, Modes: []int{1, 2}}}}
	coarse := physics.Span{From: 10e9, To: 26e9, Count: 17}
	row, curves := curvesOf(t, request, dt.Inputs{
		"waveguide": "WR-75", "height_mm": 6, "transformer_sections": 2, "passband_from_ghz": 10.65, "cutoff_ghz": 12.85,
		"return_loss_db": 26, "max_attenuation_at_ghz": 24, "filter_order": 9, "metal": "aluminium",
	}, coarse)
	f := row.Filter(t)

	// A sweep in steps of 0.2 MHz resolves the spike.
	_, least := dt.Sweep(t, f, 23.9e9, 24.2e9, 1501)
	dt.Near(t, "the spike", topOf(curves[1], from, to), -least, 0.05)
	if least > 40 {
		t.Errorf("there is no spike: the least attenuation is %g dB", least)
	}

	// At one width TE20 sees the filter that TE10 sees at the same phase constant, but for the walls' loss.
	te20 := curves[slices.IndexFunc(curves, func(c physics.Curve) bool { return c.Name == "TE20" })]
	alike, err := f.Response([]float64{math.Sqrt(from*from - 3*f.Cutoff()*f.Cutoff())})
	if err != nil {
		t.Fatal(err)
	}
	dt.Near(t, "TE20 at the band's edge", topOf(te20, from, from), physics.Decibels(alike[0].S21), 0.05)
	if !slices.Contains(curves[1].Requirements, "second") || !slices.Equal(te20.Requirements, []string{"second"}) {
		t.Errorf("S21 is read for %q, and TE20 for %q", curves[1].Requirements, te20.Requirements)
	}
}

// The delay of a third-order Butterworth is (2 + x² + 2x⁴)/(1 + x⁶) over its cutoff in rad/s.
func TestTheDelayCurveOfAButterworthHasItsPeak(t *testing.T) {
	law := func(x float64) float64 { return (2 + x*x + 2*math.Pow(x, 4)) / (1 + math.Pow(x, 6)) / (2e9 * math.Pi) }
	request := physics.Request{Family: "ladder"}
	row := dt.OK(t, request, dt.Inputs{"response": "butterworth", "cutoff_ghz": 1, "ripple_db": 10 * math.Log10(2), "filter_order": 3})
	mask, err := physics.MaskOf(request, row.Row)
	if err != nil {
		t.Fatal(err)
	}
	curves, err := row.Filter(t).DelayCurves(t.Context(), mask)
	if err != nil || len(curves) != 1 {
		t.Fatalf("there are %d curves: %v", len(curves), err)
	}
	for i, f := range curves[0].Frequencies {
		dt.Near(t, "the delay", curves[0].Delays[i], law(f/1e9), 1e-5*law(0))
	}
	peak := 0.0
	for x := 0.0; x < 1; x += 1e-5 {
		peak = max(peak, law(x))
	}
	dt.Near(t, "its peak", slices.Max(curves[0].Delays), peak, 5e-4*(peak-law(0)))
}
