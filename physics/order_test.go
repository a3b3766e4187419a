package physics_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

var (
	// filterI is the thesis's Filter I.
	filterI = dt.Inputs{
		"waveguide": "WR-75", "height_mm": 4, "cutoff_ghz": 12, "max_attenuation_at_ghz": 15, "return_loss_db": 25, "filter_order": 21,
	}
	ladder = dt.Inputs{"cutoff_ghz": 1, "return_loss_db": 20, "filter_order": 5}
	auto   = dt.Inputs{"filter_order": "auto"}
)

func stop(name string, fromGHz, toGHz, rejection float64, modes ...int) physics.Stopband {
	return physics.Stopband{Name: name, From: fromGHz * 1e9, To: toGHz * 1e9, Rejection: rejection, Modes: modes}
}

func ask(family string, stopbands ...physics.Stopband) physics.Request {
	return physics.Request{Family: family, Stopbands: stopbands}
}

func wantUnmet(t *testing.T, r dt.Row, want ...string) {
	t.Helper()
	if got := r.Get("unmet").Texts; !slices.Equal(got, want) || (r.Number("meets_spec") == 1) != (len(want) == 0) {
		t.Errorf("unmet is %q and meets_spec %g, want %q", got, r.Number("meets_spec"), want)
	}
}

func TestOrderOfALadderFollowsTheFormulas(t *testing.T) {
	for _, ghz := range []float64{1.2, 1.5, 3} {
		for _, rejection := range []float64{3, 21, 40} {
			ratio := math.Sqrt((math.Pow(10, rejection/10) - 1) * 99)
			odd := 2*math.Ceil((math.Acosh(ratio)/math.Acosh(ghz)-1)/2) + 1
			for response, want := range map[string]float64{"chebyshev": odd, "butterworth": math.Ceil(math.Log(ratio) / math.Log(ghz))} {
				r := dt.OK(t, ask("ladder", stop("s", ghz, 5, rejection)), ladder.With(auto).With(dt.Inputs{"response": response}))
				dt.Near(t, fmt.Sprint(response, ghz, rejection), r.Number("filter_order"), want, 0)
				wantUnmet(t, r)
			}
		}
	}
	dt.Near(t, "the order with no stopband", dt.OK(t, ask("ladder"), ladder.With(auto)).Number("filter_order"), 1, 0)
}

// The prototype needs order 21, and the steps' capacitance lets a taller filter do with less.
func TestOrderAsksTheRealStructure(t *testing.T) {
	request := ask("corrugated", stop("s", 15, 15, 50))
	for height, want := range map[int]float64{4: 21, 8: 19} {
		in := filterI.With(auto).With(dt.Inputs{"height_mm": height, "max_order": 25})
		r := dt.OK(t, request, in)
		dt.Near(t, "the order", r.Number("filter_order"), want, 0)
		dt.Near(t, "the rejection", r.Number("s_rejection_db"), map[int]float64{4: 56.3, 8: 52.8}[height], 0.05)
		checkOrder(t, request, in, r)
	}
}

// Here a short filter rejects more than a long one, whose tall sections carry a higher mode.
func TestOrderLooksBelowAnOvermodedDesign(t *testing.T) {
	request := ask("corrugated", stop("s", 89.46, 90.42, 11.8))
	in := dt.Inputs{
		"width_mm": 3.7592, "cutoff_ghz": 52.478, "passband_from_ghz": 45.6, "electrical_length_deg": 50.248, "cutter_radius_mm": 0.19,
		"response": "butterworth", "transformer_sections": 2, "filter_order": "auto", "max_order": 10,
	}
	checkOrder(t, request, in, dt.OK(t, request, in))
}

func TestOrderFallsBackOnTheNearestMiss(t *testing.T) {
	r := dt.OK(t, ask("ladder", stop("s", 1.1, 2, 90)), ladder.With(auto).With(dt.Inputs{"max_order": 10}))
	dt.Near(t, "the highest odd order", r.Number("filter_order"), 9, 0)
	wantUnmet(t, r, "s")

	// No order has this return loss, which is no reason to miss the stopband too: that takes 5.7.
	request := ask("ladder", stop("s", 2, 3, 39))
	request.Passband.ReturnLoss = 35
	r = dt.OK(t, request, ladder.With(auto))
	dt.Near(t, "the order", r.Number("filter_order"), 7, 0)
	wantUnmet(t, r, "passband.return_loss")

	// Each order adds loss, so the best lies between.
	request = ask("ladder", stop("s", 2, 3, 50))
	request.Passband.InsertionLoss = 0.3
	in := ladder.With(auto).With(dt.Inputs{"inductor_q": 50, "max_order": 15})
	r = dt.OK(t, request, in)
	wantUnmet(t, r, "passband.insertion_loss")
	checkOrder(t, request, in, r)
}

// checkOrder designs every order that an automatic one could have been.
func checkOrder(t *testing.T, request physics.Request, in dt.Inputs, auto dt.Row) {
	t.Helper()
	chosen := int(auto.Number("filter_order"))
	for n := 1; n <= int(auto.Number("max_order")); n++ {
		r := dt.Design(t, request, in.With(dt.Inputs{"filter_order": n}))
		if n%2 == 0 && physics.SkipsEvenOrders(request, r.Row) {
			if n == chosen {
				t.Errorf("order %d was chosen, whose ports are unequal", n)
			}
			continue
		}
		meets, margin := meetsBands(r), r.Number("margin_db")
		switch {
		case n == chosen && (r.Number("meets_spec") != auto.Number("meets_spec") || math.Abs(margin-auto.Number("margin_db")) > 1e-9):
			t.Errorf("order %d has a margin of %g when it is given, and %g when it is chosen", n, margin, auto.Number("margin_db"))
		case meetsBands(auto) && meets && n < chosen:
			t.Errorf("order %d was chosen, and %d meets the spec", chosen, n)
		case !meetsBands(auto) && (meets || !math.IsNaN(margin) && !(margin < auto.Number("margin_db")+0.05)):
			t.Errorf("order %d was chosen with a margin of %g, and %d has %g", chosen, auto.Number("margin_db"), n, margin)
		}
	}
}

// TE20 passes part of the second band whatever the order, so the first band decides the nearest miss.
func TestAGlancePassesOverNoBetterOrder(t *testing.T) {
	request := ask("corrugated", stop("near", 13.5, 14, 45), stop("second", 16, 19, 40, 1, 2))
	in := filterI.With(dt.Inputs{"max_order": 25})
	chosen := dt.Design(t, request, in.With(auto))
	wantUnmet(t, chosen, "second")
	lower := dt.Design(t, request, in.With(dt.Inputs{"filter_order": chosen.Number("filter_order") - 2}))
	wantUnmet(t, lower, "near", "second")
}
