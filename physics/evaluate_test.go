package physics_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
	"filtersweep/physics/table"
)

// ladderLoss is the attenuation and the return loss of the fifth-order ladder, from its polynomial.
func ladderLoss(ghz float64) (attenuation, returnLoss float64) {
	k := (16*math.Pow(ghz, 5) - 20*ghz*ghz*ghz + 5*ghz) / math.Sqrt(99)
	return 10 * math.Log10(1+k*k), 10 * math.Log10(1+1/(k*k))
}

func warns(r dt.Row, text string) bool {
	return slices.ContainsFunc(r.Warnings(), func(w string) bool { return strings.Contains(w, text) })
}

func TestMarginsAndWhatIsUnmet(t *testing.T) {
	atTwo, _ := ladderLoss(2)
	_, pastEdge := ladderLoss(1.02)
	_, offLobe := ladderLoss(0.5)
	ripple, _ := ladderLoss(1)
	for _, c := range []struct {
		passband          physics.Passband
		rejection, margin float64
		unmet             []string
	}{
		{physics.Passband{}, 0, 0, nil},
		{physics.Passband{ReturnLoss: 17}, 25, 3, nil},
		{physics.Passband{ReturnLoss: 17}, 30, atTwo - 30, nil},
		{physics.Passband{ReturnLoss: 20.04}, 30, -0.04, nil},
		{physics.Passband{ReturnLoss: 20.06}, 30, -0.06, []string{"passband.return_loss"}},
		{physics.Passband{}, atTwo + 0.01, -0.01, []string{"s"}},
		{physics.Passband{To: 1.02e9}, 32, pastEdge - 20, []string{"passband.return_loss", "s"}},
		{physics.Passband{From: 0.5e9, To: 0.6e9}, 0, offLobe - 20, nil},
		{physics.Passband{ReturnLoss: 17, InsertionLoss: 0.1}, 0, 0.1 - ripple, nil},
		{physics.Passband{InsertionLoss: 0.04}, 0, 0.04 - ripple, []string{"passband.insertion_loss"}},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			request := ask("ladder", stop("s", 2, 4, c.rejection))
			request.Passband = c.passband
			r := dt.OK(t, request, ladder)
			dt.Near(t, "the margin", r.Number("margin_db"), c.margin, 0.002)
			dt.Near(t, "the rejection", r.Number("s_rejection_db"), atTwo, 1e-6)
			wantUnmet(t, r, c.unmet...)
			if loss := r.Number("insertion_loss_db"); !math.IsNaN(loss) {
				t.Errorf("a lossless filter has an insertion loss of %g", loss)
			}
		})
	}
}

func TestPassbandThatMissesTheDesignIsInvalid(t *testing.T) {
	request := ask("resonator")
	request.Passband.From = 2e9
	r := dt.Design(t, request, dt.Inputs{"center_ghz": 1, "bandwidth_pct": 5, "ripple_db": 0.1, "filter_order": 3})
	if r.Word("status") != "invalid" || !strings.Contains(r.Word("message"), "passband.to") || r.Number("meets_spec") != 0 {
		t.Errorf("%s: %s", r.Word("status"), r.Word("message"))
	}
}

func TestTracesOfAButterworth(t *testing.T) {
	request := ask("ladder")
	request.Traces = physics.Span{To: 3e9, Count: 7}
	r := dt.OK(t, request, dt.Inputs{"cutoff_ghz": 1, "response": "butterworth", "filter_order": 3})
	f := []float64{0.5, 1, 1.5, 2, 2.5, 3} // without DC
	var s11, s21, delay []float64
	for _, x := range f {
		x2, x6 := x*x, math.Pow(x, 6)
		s11, s21 = append(s11, -10*math.Log10(1+1/x6)), append(s21, -10*math.Log10(1+x6))
		delay = append(delay, (2+x2+2*x2*x2)/(1+x6)/(2*math.Pi))
	}
	for name, want := range map[string][]float64{"frequencies_ghz": f, "s11_db": s11, "s21_db": s21, "group_delay_ns": delay} {
		dt.AllNear(t, name, r.List(name), want, 1e-7)
	}
}

func TestTracesStartAboveAGuidesCutoff(t *testing.T) {
	request := ask("corrugated")
	request.Traces = physics.Span{From: 6e9, To: 15e9, Count: 10}
	r := dt.OK(t, request, filterI)
	dt.AllNear(t, "the frequencies", r.List("frequencies_ghz"), []float64{8, 9, 10, 11, 12, 13, 14, 15}, 1e-12)
	dt.Near(t, "S11 at the cutoff", r.List("s11_db")[4], -25, 0.01)
	dt.Near(t, "S21 at 15 GHz", r.List("s21_db")[7], -56.3, 0.05)
}

func TestCancelledDesignIsNoRow(t *testing.T) {
	designer, err := physics.NewDesigner(ask("ladder", stop("s", 2, 3, 40)))
	if err != nil {
		t.Fatal(err)
	}
	row := table.NewRow(designer.Schema())
	row.Set("cutoff_ghz", table.Value{Kind: table.Number, Number: 1})
	row.Set("ripple_db", table.Value{Kind: table.Number, Number: 0.1})
	row.Set("filter_order", table.Value{Kind: table.Text, Text: "auto"})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := designer.Resolve(row).Design(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	for says, request := range map[string]physics.Request{
		"no family":        ask("saw"),
		"must rise":        ask("ladder", stop("s", 3, 2, 0)),
		"two stopbands":    ask("ladder", stop("s", 2, 3, 0), stop("s", 4, 5, 0)),
		"only a waveguide": ask("ladder", stop("s", 2, 3, 0, physics.AllModes)),
	} {
		if _, err := physics.NewDesigner(request); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: the error is %v", says, err)
		}
	}
}

func TestBandTooNarrowToComputeIsInvalid(t *testing.T) {
	r := dt.Design(t, ask("ladder"), dt.Inputs{"band": "bandpass", "center_ghz": 5, "bandwidth_ghz": 1e-12, "ripple_db": 0.1, "filter_order": 5})
	if r.Word("status") != "invalid" || !strings.Contains(r.Word("message"), "too narrow") {
		t.Errorf("%s: %s", r.Word("status"), r.Word("message"))
	}
}

func TestSlipOfUnitsIsRefusedAtOnce(t *testing.T) {
	coax := dt.Inputs{"outer_diameter_mm": 7, "cutoff_ghz": 4, "electrical_length_deg": 35, "return_loss_db": 22, "filter_order": 7}
	for _, c := range []struct {
		family, says string
		in           dt.Inputs
	}{
		{"corrugated", "times the guide's cutoff", filterI.With(dt.Inputs{"waveguide": nil, "width_mm": 19050})},
		{"corrugated", "over four wavelengths", filterI.With(dt.Inputs{"height_mm": 4000})},
		{"corrugated", "rounded corner", filterI.With(dt.Inputs{"edge_radius_mm": 1e6})},
		{"coax", "over four wavelengths", coax.With(dt.Inputs{"cutoff_ghz": 4000})},
		{"coax", "each section would be", coax.With(dt.Inputs{"cutoff_ghz": 4e-9})},
	} {
		if r := dt.Design(t, ask(c.family), c.in); !strings.Contains(r.Word("message"), c.says) {
			t.Errorf("%v is %s: %s", c.in, r.Word("status"), r.Word("message"))
		}
	}
}

func TestAStopbandThatIsAThousandTimesTooHighIsNotSearched(t *testing.T) {
	r := dt.OK(t, ask("corrugated", stop("slip", 3200, 3800, 30)), filterI.With(dt.Inputs{"filter_order": 9, "cutter_radius_mm": 0.75}))
	if !slices.Contains(r.Get("warning_kinds").Texts, "unresolved_stopband:slip") || r.Number("meets_spec") != 0 {
		t.Errorf("meets_spec is %g, with the warnings %q", r.Number("meets_spec"), r.Warnings())
	}
}
