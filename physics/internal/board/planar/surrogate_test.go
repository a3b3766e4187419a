package planar_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/internal/families/coupledline"
	"filtersweep/physics/internal/families/gapcoupled"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	dt "filtersweep/physics/internal/testkit/designtest"
)

func decibels(z complex128) float64 { return 10 * math.Log10(real(z)*real(z)+imag(z)*imag(z)) }

func TestASurrogateFollowsTheSolverThroughAWorkshopsErrors(t *testing.T) {
	// The limits are the errors in |S11| that the manual states. The circuit of gaps has the coupling of distant
	// ends through the air. That of coupled lines lacks it, and so follows an open board less well.
	for _, c := range []struct {
		kind                    family.Family
		enclosure               string
		bandwidth, error, limit float64
	}{
		{coupledline.Family{}, "box", 8, 0.015, 0.005},
		{coupledline.Family{}, "open", 8, 0.015, 0.04},
		{gapcoupled.Family{}, "open", 1.5, 0.003, 0.01},
	} {
		kind, name := c.kind, c.kind.Describe().Name
		in := coupledInABox.With(dt.Inputs{"model": "full-wave", "enclosure": c.enclosure, "bandwidth_pct": c.bandwidth})
		row, width := dt.OK(t, physics.Request{Family: name}, in), c.bandwidth*1e8
		var f []float64
		for _, widths := range []float64{-1.875, -0.875, -0.375, -0.1875, 0, 0.1875, 0.375, 1, 1.875} {
			f = append(f, 10e9+widths*width)
		}
		restore := func(restore func(family.Values) (family.Geometry, error), v family.Values) family.Model {
			geometry, err := restore(v)
			if err != nil {
				t.Fatal(err)
			}
			return geometry.Model()
		}
		nominal := family.Values{Row: row.Clone()}
		goal := family.Goal{Band: family.Bandpass, Order: 3, Lower: 10e9 - width/2, Upper: 10e9 + width/2}
		quick, err := restore(kind.Restore, nominal).(family.Approximable).Approximate(t.Context(), kind, nominal, &goal)
		if err != nil {
			t.Fatal(err)
		}
		random, before := rand.New(rand.NewPCG(1, 1)), dt.Scatter(t, restore(kind.Restore, nominal), f)
		var moved, missed, missedDB float64
		for range 2 {
			trial := family.Values{Row: row.Clone()}
			for _, column := range []string{"widths_mm", "gaps_mm", "lengths_mm"} {
				for i := range trial.Row.Get(column).Numbers {
					trial.Row.Get(column).Numbers[i] += c.error * (2*random.Float64() - 1)
				}
			}
			trial.Set(family.Permittivity, 9.8+0.1*c.error/0.015*(2*random.Float64()-1))
			solved := dt.Scatter(t, restore(kind.Restore, trial), f)
			size := func(s network.S) float64 { return math.Hypot(real(s.S11), imag(s.S11)) }
			for i, s := range dt.Scatter(t, restore(quick, trial), f) {
				moved = max(moved, math.Abs(size(before[i])-size(solved[i])))
				missed = max(missed, math.Abs(size(s)-size(solved[i])))
				if decibels(solved[i].S21) > -30 { // below that, the board leaks more than the circuit passes
					missedDB = max(missedDB, math.Abs(decibels(s.S21)-decibels(solved[i].S21)))
				}
			}
		}
		t.Logf("%s, %s: |S11| moves by %.3f, and the surrogate misses that by %.4f, and S21 by %.2f dB", name, c.enclosure, moved, missed, missedDB)
		if !(missed < c.limit && missedDB < 0.6) {
			t.Error("that is too far")
		}
	}
}

func TestAYieldInFullWaveFallsAsTheErrorsGrow(t *testing.T) {
	request := physics.Request{Family: "coupled-line", Stopbands: []physics.Stopband{{Name: "low", From: 8e9, To: 8.5e9, Rejection: 25}}}
	request.Passband.From, request.Passband.To, request.Passband.ReturnLoss = 9.7e9, 10.3e9, 16
	var yields []float64
	for _, tolerance := range []float64{0.001, 0.015, 0.1} {
		row := dt.OK(t, request, coupledInABox.With(dt.Inputs{"model": "full-wave", "tolerance_mm": tolerance, "etch_tolerance_mm": tolerance / 5}))
		yields = append(yields, row.Number("yield_pct"))
	}
	if !(yields[0] == 100 && yields[1] > 20 && yields[1] < 99 && yields[2] < 10) {
		t.Errorf("the yields are %v", yields)
	}
}

func TestTheShortestBoardMeetsItsMaskInFullWave(t *testing.T) {
	board := dt.Inputs{"substrate": "RO4003C", "substrate_height_mm": 0.813, "metal_thickness_mm": 0.0, "enclosure": "box", "model": "full-wave"}
	for _, c := range []struct {
		family               string
		order                int
		from, to, stop, upTo float64
	}{
		{"stepped", 5, 0, 2e9, 4.5e9, 6e9},
		{"stub", 3, 0, 2e9, 4e9, 4.5e9},
	} {
		t.Run(c.family, func(t *testing.T) {
			request := physics.Request{Family: c.family, Objective: physics.Objective{Column: "length_mm"}}
			request.Stopbands = []physics.Stopband{{Name: "stop", From: c.stop, To: c.upTo, Rejection: 20}}
			request.Passband.From, request.Passband.To, request.Passband.ReturnLoss = c.from, c.to, 18
			in := board.With(dt.Inputs{"filter_order": c.order})
			row := dt.OK(t, request, in)
			// The row's geometry, solved afresh.
			returnLoss, _ := dt.Sweep(t, row.Filter(t), max(c.from, 1e8), c.to, 101)
			_, rejection := dt.Sweep(t, row.Filter(t), c.stop, c.upTo, 21)
			quick := dt.Design(t, request, in.With(dt.Inputs{"model": "closed-form", "measure": "full-wave"}))
			t.Logf("%.2f mm, with %.2f and %.2f dB; by closed forms %.2f mm, with a true margin of %.1f dB",
				row.Number("length_mm"), returnLoss, rejection, quick.Number("length_mm"), quick.Number("margin_db"))
			if row.Word("measure") != "full-wave" || returnLoss < 17.95 || rejection < 19.95 || row.Number("length_mm") > 1.25*quick.Number("length_mm") {
				t.Error("that misses the mask, or is long")
			}
		})
	}
}

// The closed forms' shortest designs for these masks have a return loss of under 1 dB in truth.
func TestTheShortestBandpassMeetsItsMaskInFullWave(t *testing.T) {
	if *surveyed == 0 {
		t.Skip("this takes ten seconds, and runs with -boards")
	}
	in := dt.Inputs{
		"substrate": "RO4003C", "substrate_height_mm": 0.813, "metal_thickness_mm": 0.0, "enclosure": "box", "box_clearance_mm": 2.5,
		"model": "full-wave", "filter_order": 3,
	}
	for _, c := range []struct {
		family               string
		from, to, stop, upTo float64
	}{
		{"coupled-line", 5.7e9, 5.9e9, 6.4e9, 7e9},
		{"gap-coupled", 9.96e9, 10.04e9, 10.3e9, 10.8e9},
	} {
		t.Run(c.family, func(t *testing.T) {
			request := physics.Request{Family: c.family, Objective: physics.Objective{Column: "length_mm"}}
			request.Stopbands = []physics.Stopband{{Name: "stop", From: c.stop, To: c.upTo, Rejection: 20}}
			request.Passband.From, request.Passband.To, request.Passband.ReturnLoss = c.from, c.to, 18
			row := dt.OK(t, request, in)
			// The row's geometry, solved afresh.
			returnLoss, _ := dt.Sweep(t, row.Filter(t), c.from, c.to, 101)
			_, rejection := dt.Sweep(t, row.Filter(t), c.stop, c.upTo, 41)
			t.Logf("%.2f mm, with %.2f and %.2f dB", row.Number("length_mm"), returnLoss, rejection)
			if returnLoss < 17.95 || rejection < 19.95 {
				t.Error("that misses the mask")
			}
		})
	}
}
