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

func wantMet(t *testing.T, r dt.Row) {
	t.Helper()
	if r.Word("status") != "ok" || r.Number("meets_spec") != 1 {
		t.Fatalf("the row is %s, and misses %v: %s", r.Word("status"), r.Get("unmet").Texts, r.Word("message"))
	}
}

func wantBinding(t *testing.T, r dt.Row, names ...string) {
	t.Helper()
	for _, name := range names {
		if binding := r.Get("binding").Texts; !slices.Contains(binding, name) {
			t.Errorf("%s is not among what binds: %v", name, binding)
		}
	}
}

// chebyshevMargin is the most margin that any ladder of n parts can have, by Chebyshev's theorem: no
// polynomial that keeps within ε up to 1 grows faster beyond it than ε·Tn.
func chebyshevMargin(n int, omega, returnLoss, rejection float64) float64 {
	k := func(db float64) float64 { return math.Sqrt(math.Pow(10, db/10) - 1) }
	low, high := -returnLoss, 100.0
	for range 60 {
		margin := (low + high) / 2
		if k(returnLoss+margin)*k(rejection+margin) <= math.Cosh(float64(n)*math.Acosh(omega)) {
			low = margin
		} else {
			high = margin
		}
	}
	return low
}

func TestTheGreatestMarginOfALadderIsChebyshevs(t *testing.T) {
	for _, c := range []struct {
		band    string
		order   int
		request physics.Request
	}{
		{"lowpass", 7, passing("ladder", mostMargin, 0, 1, 15, stop("s", 2, 5, 40))},
		{"highpass", 5, passing("ladder", mostMargin, 1, 1000, 12, stop("s", 0.1, 0.5, 30))},
		{"lowpass", 5, passing("ladder", mostMargin, 0, 1, 20, stop("s", 2, 5, 40))}, // which cannot be met
	} {
		r := designFree(t, c.request, dt.Inputs{"band": c.band, "filter_order": c.order})
		want := chebyshevMargin(c.order, 2, c.request.Passband.ReturnLoss, c.request.Stopbands[0].Rejection)
		dt.Near(t, "the margin", r.Number("margin_db"), want, 0.01)
		wantBinding(t, r, "passband.return_loss", "s")
		if met := r.Word("status") == "ok"; met != (want > 0) {
			t.Errorf("a margin of %.2f dB is %s", want, r.Word("status"))
		}
	}
}

func TestAMaskOutOfReachGivesTheGreatestMarginAndSaysWhy(t *testing.T) {
	request := passing("ladder", leastLoss, 0, 1, 20, stop("rx", 2, 5, 40))
	r := designFree(t, request, dt.Inputs{"filter_order": "auto", "max_order": 5, "inductor_q": 1e6})
	dt.Near(t, "the margin", r.Number("margin_db"), chebyshevMargin(5, 2, 20, 40), 0.01)
	if says := r.Word("message"); r.Word("status") != "not_converged" || !strings.Contains(says, "stopband rx") || !strings.Contains(says, "raise max_order") {
		t.Errorf("%s: %s", r.Word("status"), says)
	}
}

// receiveBand is a mask that nine sections meet in 17.8 mm.
func receiveBand(t *testing.T, more dt.Inputs) (physics.Request, dt.Inputs) {
	request, in := knownMasks(t)["receive-band"].point()
	return request, in.With(more)
}

var walls = dt.Inputs{"metal": "aluminium", "multipactor_threshold_v_per_ghz_mm": 60}

func TestALimitOnPowerLossOrYieldIsKeptAndCostsLength(t *testing.T) {
	request, in := receiveBand(t, walls.With(dt.Inputs{"tolerance_mm": 0.02}))
	free := designFree(t, request, in)
	for _, c := range []struct {
		limit physics.Limit
		share float64
	}{
		{physics.Limit{Column: "multipactor_power_w"}, 1.5},
		{physics.Limit{Column: "breakdown_power_w"}, 1.3},
		{physics.Limit{Column: "insertion_loss_db", Ceiling: true}, 0.9},
		{physics.Limit{Column: "max_depth_mm", Ceiling: true}, 0.98},
		{physics.Limit{Column: "yield_pct"}, 0},
	} {
		t.Run(c.limit.Column, func(t *testing.T) {
			more := dt.Inputs{"tolerance_mm": nil}
			c.limit.Value = c.share * free.Number(c.limit.Column)
			if c.share == 0 {
				c.limit.Value, more = 90, dt.Inputs{}
			}
			more[c.limit.Input()] = c.limit.Value
			r := designFree(t, request, in.With(more))
			wantMet(t, r)
			wantBinding(t, r, c.limit.Name())
			if c.limit.Margin(r.Number(c.limit.Column)) < -1e-9 || c.limit.Margin(free.Number(c.limit.Column)) > 0 || r.Number("length_mm") <= free.Number("length_mm") {
				t.Errorf("with a limit of %g it is %g in %g mm, and without %g in %g mm", c.limit.Value,
					r.Number(c.limit.Column), r.Number("length_mm"), free.Number(c.limit.Column), free.Number("length_mm"))
			}
		})
	}
}

func TestALimitOutOfReachIsNamedAndTheMaskIsKept(t *testing.T) {
	request, in := receiveBand(t, walls.With(dt.Inputs{"floor_multipactor_power_w": 1e5}))
	r := designFree(t, request, in)
	wantUnmet(t, r, "at_least.multipactor_power_w")
	if r.Word("status") != "not_converged" || !strings.Contains(r.Word("message"), "multipactor_power_w") || r.Number("margin_db") < 0 {
		t.Errorf("%s with a margin of %g: %s", r.Word("status"), r.Number("margin_db"), r.Word("message"))
	}
}

// TE11 starts near c/(π·(a + b)), which for the ports of a 16 mm line is under 9 GHz whatever lies between them.
func TestAFloorThatThePortsMissNamesTheParameterThatLiftsIt(t *testing.T) {
	request := passing("coax", shortest, 0, 2.2, 20, stop("s", 4, 6, 10))
	r := designFree(t, request, dt.Inputs{"outer_diameter_mm": 16, "filter_order": 3, "floor_te11_cutoff_ghz": 12})
	if r.Word("status") != "not_converged" || !strings.HasSuffix(r.Word("message"), "lower outer_diameter") {
		t.Errorf("%s: %s", r.Word("status"), r.Word("message"))
	}
}

func TestEachObjectiveGainsOnTheShortestFilter(t *testing.T) {
	request, in := receiveBand(t, walls.With(dt.Inputs{"ceiling_length_mm": 21}))
	toleranced := in.With(dt.Inputs{"tolerance_mm": 0.04, "trials": 100})
	short := designFree(t, request, toleranced)
	for _, o := range physics.Objectives() {
		if o == shortest || o == leastArea {
			continue
		}
		t.Run(o.Column, func(t *testing.T) {
			request.Objective = o
			in := in
			if o.Column == "yield_pct" {
				in = toleranced
			}
			r := designFree(t, request, in)
			wantMet(t, r)
			gain := r.Number(o.Column)/short.Number(o.Column) - 1
			if !o.Maximize {
				gain = -gain
			}
			if gain < 0.05 || r.Number("length_mm") > 21 {
				t.Errorf("it is %g in %g mm, and %g in the shortest", r.Number(o.Column), r.Number("length_mm"), short.Number(o.Column))
			}
		})
	}
}

func TestTemperatureModesAndDelaySteer(t *testing.T) {
	request, in := receiveBand(t, dt.Inputs{"filter_order": 11, "floor_min_gap_mm": 3})
	request.Passband.ReportDelay = true
	plain := designFree(t, request, in)
	for name, change := range map[string]func(*physics.Request){
		"s0": func(r *physics.Request) { r.Temperature = physics.Temperatures{From: 200, To: 400} },
		"passband.group_delay_variation": func(r *physics.Request) {
			r.Passband.DelayVariation = 0.85e-9 * plain.Number("group_delay_variation_ns")
		},
		// TE20 has the phase constant there that TE10 has from 13.85 to 13.99 GHz.
		"te20": func(r *physics.Request) {
			r.Stopbands = append(slices.Clip(r.Stopbands), stop("te20", 19.43, 19.53, 60, 2))
		},
	} {
		t.Run(name, func(t *testing.T) {
			changed := request
			change(&changed)
			r := designFree(t, changed, in)
			wantMet(t, r)
			wantBinding(t, r, name)
			if r.Number("length_mm") < 1.001*plain.Number("length_mm") {
				t.Errorf("it costs nothing: %g mm against %g", r.Number("length_mm"), plain.Number("length_mm"))
			}
		})
	}
}

func TestDefaultLimitsAreShownAndKeptAndThePrototypeIsNot(t *testing.T) {
	request := passing("corrugated", shortest, 10.7, 11.7, 20, stop("s", 15, 16, 40))
	r := designFree(t, request, dt.Inputs{"waveguide": "WR-75", "filter_order": 5})
	wantMet(t, r)
	for _, column := range []string{"min_gap_mm", "min_tooth_mm", "min_slot_mm"} {
		if floor := r.Number("floor_" + column); !(floor > 0.5 && floor <= r.Number(column)+1e-9) {
			t.Errorf("%s is %g, with a floor of %g", column, r.Number(column), floor)
		}
	}
	dt.Near(t, "the ceiling", r.Number("ceiling_max_height_mm"), 14, 0)
	dt.Near(t, "the source's height", r.Number("source_height_mm"), 9.525, 1e-9)
	dt.Near(t, "the load's height", r.Number("load_height_mm"), 9.525, 1e-9)
	if angle := r.Number("electrical_length_deg"); !math.IsNaN(angle) || len(r.List("heights_mm")) != 5 {
		t.Errorf("the row has sections of %g°, and the heights %v", angle, r.List("heights_mm"))
	}
}

func TestAFilterAsShortAsItsFloorsSpendsTheRestOnMargin(t *testing.T) {
	request := passing("corrugated", shortest, 10.7, 11.7, 12, stop("s", 22, 24, 8))
	r := designFree(t, request, dt.Inputs{"waveguide": "WR-75", "filter_order": 3, "floor_min_tooth_mm": 1.5, "floor_min_slot_mm": 2})
	dt.AllNear(t, "the lengths", r.List("lengths_mm"), []float64{1.5, 2, 1.5}, 1e-9)
	if binding := r.Get("binding").Texts; r.Number("margin_db") < 1 || slices.Contains(binding, "s") {
		t.Errorf("the margin is %g, and %v bind", r.Number("margin_db"), binding)
	}
}

func TestACutterAndOneSteppedWallAreDesignedFor(t *testing.T) {
	request := passing("corrugated", shortest, 10.7, 11.7, 20, stop("s", 17, 18, 35))
	in := dt.Inputs{"waveguide": "WR-75", "filter_order": 5, "symmetry": "asymmetric", "cutter_radius_mm": 1.25, "floor_min_slot_mm": 2}
	r := designFree(t, request, in)
	wantMet(t, r)
	wantBinding(t, r, "passband.return_loss", "s")
	if slot := r.Number("min_slot_mm"); slot < 2.5 {
		t.Errorf("a cutter of 2.5 mm does not fit a slot of %g", slot)
	}
}

func TestALimitThatOnlyJudgesLeavesTheRowOK(t *testing.T) {
	request, in := receiveBand(t, dt.Inputs{"floor_achieved_cutoff_ghz": 13})
	r := designFree(t, request, in)
	wantUnmet(t, r, "at_least.achieved_cutoff_ghz")
	if r.Word("status") != "ok" || limited(request, in).Steers(physics.Limit{Column: "achieved_cutoff_ghz"}) {
		t.Errorf("the row is %s", r.Word("status"))
	}
}

func TestAnEarlierStageGivesThePrototype(t *testing.T) {
	request, in := receiveBand(t, dt.Inputs{"stage": "synthesis", "section_length_mm": 4})
	dt.AllNear(t, "the lengths", designFree(t, request, in).List("lengths_mm"), slices.Repeat([]float64{4}, 9), 1e-9)
}

func TestAnAutomaticOrderIsTheBestOfTheGivenOnes(t *testing.T) {
	request, in := knownMasks(t)["second-harmonic"].point()
	auto := designFree(t, request, in.With(dt.Inputs{"filter_order": "auto"}))
	wantMet(t, auto)
	for order := 5; order <= 9; order++ {
		r := designFree(t, request, in.With(dt.Inputs{"filter_order": order}))
		if r.Word("status") == "ok" && r.Number("length_mm") < 0.998*auto.Number("length_mm") {
			t.Errorf("order %d takes %g mm, and auto's %g takes %g", order, r.Number("length_mm"), auto.Number("filter_order"), auto.Number("length_mm"))
		}
	}
}

func TestStandardPartsAreTheBestOfEveryCombination(t *testing.T) {
	e12 := []float64{1, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2, 10, 12, 15}
	request := passing("ladder", mostMargin, 0, 1, 12, stop("s", 3, 5, 18))
	r := designFree(t, request, dt.Inputs{"filter_order": 3, "part_series": "E12"})
	// A π of C, L and C between 50 Ω has K = ((B/50 − C·50)/2, (D − A)/2) from its chain matrix.
	power := func(ghz, c1, l, c2 float64) float64 {
		w := 2 * math.Pi * ghz
		y1, x, y2 := w*c1*0.05, w*l/50, w*c2*0.05
		even, odd := x-y1-y2+x*y1*y2, x*(y1-y2)
		return (even*even + odd*odd) / 4
	}
	best := math.Inf(-1)
	for _, c1 := range e12 {
		for _, l := range e12 {
			for _, c2 := range e12 {
				margin := 10*math.Log10(1+power(3, c1, l, c2)) - 18
				for i := 1.0; i <= 200; i++ {
					margin = min(margin, 10*math.Log10(1+1/power(i/200, c1, l, c2))-12)
				}
				best = max(best, margin)
			}
		}
	}
	dt.Near(t, "the margin", r.Number("margin_db"), best, 0.005)
	for _, part := range slices.Concat(r.List("inductances_nh"), r.List("capacitances_pf")) {
		if part != 0 && !slices.ContainsFunc(e12, func(x float64) bool { return math.Abs(x-part) < 1e-9 }) {
			t.Errorf("%g is no E12 value", part)
		}
	}
}

func TestIdealLinesAreFreedToo(t *testing.T) {
	ideal := dt.Inputs{"medium": "ideal", "filter_order": 3}
	for _, name := range []string{"stepped", "stub", "coupled-line", "gap-coupled"} {
		request := passing(name, mostMargin, 0, 1, 15, stop("s", 3, 3.5, 12))
		if strings.Contains(name, "coupled") {
			request = passing(name, mostMargin, 1, 1.05, 15, stop("lower", 0.8, 0.9, 20), stop("upper", 1.15, 1.2, 20))
		}
		wantMet(t, designFree(t, request, ideal))
	}
	r := designFree(t, passing("stepped", leastArea, 0, 1, 15, stop("s", 3, 3.5, 12)), ideal)
	if !strings.Contains(r.Word("message"), "no area_mm2") {
		t.Errorf("the area of ideal lines is %s: %s", r.Word("status"), r.Word("message"))
	}
}

func TestAFreeRowDependsOnItsPointAlone(t *testing.T) {
	request, in := receiveBand(t, nil)
	design := dt.Prepare(t, limited(request, in), in)
	first := fmt.Sprint(design(in).Clone().Values)
	design(in.With(dt.Inputs{"filter_order": 6, "floor_min_gap_mm": 1}))
	if again := fmt.Sprint(design(in).Clone().Values); again != first {
		t.Errorf("the row was\n%v, and is then\n%v", first, again)
	}
}

func TestACancelledSearchIsNoRow(t *testing.T) {
	designer, err := physics.NewDesigner(passing("ladder", mostMargin, 0, 1, 20, stop("s", 2, 3, 40)))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, order := range []table.Value{{Kind: table.Text, Text: "auto"}, {Kind: table.Integer, Number: 5}} {
		row := table.NewRow(designer.Schema())
		row.Set("filter_order", order)
		if err := designer.Resolve(row).Design(ctx); !errors.Is(err, context.Canceled) {
			t.Errorf("the error is %v", err)
		}
	}
}

// No prototype that meets the mask is smaller than the free design, whose limits hold as they are drawn.
func TestTappedAndCombBoardsAreFreed(t *testing.T) {
	board := dt.Inputs{"substrate": "RO4003C", "substrate_height_mm": 0.813, "filter_order": 3, "model": "closed-form"}
	for _, c := range [][2]string{{"hairpin", "tapped"}, {"hairpin", "coupled"}, {"interdigital", "tapped"}, {"interdigital", "coupled"}, {"coupled-line", "tapped"}} {
		t.Run(c[0]+", "+c[1], func(t *testing.T) {
			request := passing(c[0], leastArea, 2.4, 2.5, 15, stop("lower", 1.7, 2, 18), stop("upper", 3, 3.3, 18))
			in := board.With(dt.Inputs{"feed": c[1]})
			free := designFree(t, request, in.With(dt.Inputs{"floor_min_gap_mm": 0.15, "floor_min_width_mm": 0.15}))
			wantMet(t, free)
			if least := min(free.Number("min_gap_mm"), free.Number("min_width_mm")); least < 0.15*(1-1e-9) {
				t.Errorf("the finest gap or strip is %g mm", least)
			}
			request.Objective = physics.Objective{}
			met := 0
			for _, ohms := range []float64{60, 80, 100, 120} {
				r := dt.Design(t, request, in.With(dt.Inputs{"center_ghz": 2.45, "bandwidth_pct": 6, "return_loss_db": 22, "resonator_impedance_ohm": ohms}))
				if r.Number("meets_spec") == 1 && min(r.Number("min_gap_mm"), r.Number("min_width_mm")) >= 0.15 {
					met++
					if r.Number("area_mm2") < free.Number("area_mm2") {
						t.Errorf("a prototype of %g Ω takes %g mm², and the free design %g", ohms, r.Number("area_mm2"), free.Number("area_mm2"))
					}
				}
			}
			if met == 0 {
				t.Error("no prototype meets the mask")
			}
		})
	}
}
