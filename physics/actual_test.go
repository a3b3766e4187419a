package physics_test

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/internal/family"
	dt "filtersweep/physics/internal/testkit/designtest"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// grown restores a row's filter with every length multiplied by a factor.
func grown(t *testing.T, r dt.Row, factor float64) *physics.Filter {
	t.Helper()
	row := r.Clone()
	for i, f := range row.Schema.Fields() {
		if v := &row.Values[i]; f.Unit == unit.MM {
			v.Number *= factor
			for j := range v.Numbers {
				v.Numbers[j] *= factor
			}
		}
	}
	return dt.Row{Row: row}.Filter(t)
}

// atEachTemperature is a row's filter at 20 °C, and built anew as it is at both ends of a mask's range.
func atEachTemperature(t *testing.T, mask physics.Mask, r dt.Row, nominal *physics.Filter) []*physics.Filter {
	filters := []*physics.Filter{nominal}
	if mask.Temperature.Given() {
		for _, kelvins := range []float64{mask.Temperature.From, mask.Temperature.To} {
			filters = append(filters, grown(t, r, 1+1e-6*r.Number("expansion_ppm_per_k")*(kelvins-293.15)))
		}
	}
	return filters
}

// exported is the least loss in dB of one S-parameter over a band, in what a filter exports.
func exported(t *testing.T, filters []*physics.Filter, band physics.Interval, of func(physics.S) complex128, also ...float64) float64 {
	most := 0.0
	for _, filter := range filters {
		size := func(f []float64) []float64 {
			response, err := filter.Response(f)
			if err != nil {
				t.Fatal(err)
			}
			y := make([]float64, len(f))
			for i, s := range response {
				y[i] = cmplx.Abs(of(s))
			}
			return y
		}
		if floor := filter.Cutoff(); band.To > floor {
			most = max(most, greatest(size, max(band.From, floor+1e-7*(band.To-floor)), band.To))
			for _, f := range also {
				if f > floor {
					most = max(most, size([]float64{f})[0])
				}
			}
		}
	}
	return -20 * math.Log10(most)
}

// checkActualFigures holds a row's actual figures to a dense sweep of its own export at each
// temperature, and its verdict to what that sweep finds.
func checkActualFigures(t *testing.T, mask physics.Mask, r dt.Row, filter *physics.Filter) {
	if !filter.Lossy() && !mask.Temperature.Given() {
		dt.Near(t, "the actual return loss of an ideal filter", r.Number("actual_return_loss_db"), r.Number("achieved_return_loss_db"), 0)
		return
	}
	filters, traits := atEachTemperature(t, mask, r, filter), filter.Model().Traits()
	misses := func(requirement string) bool { return slices.Contains(r.Get("unmet").Texts, requirement) }
	// A lossless spike may be too narrow for any sweep. Under 1 dB, a figure says only that the band is lost.
	agree := func(what string, swept, top float64) {
		got, swept := min(r.Number(what), 150), min(swept, 150)
		spiky := !filter.Lossy() && (got == 0 || traits.Overmoded > 0 && top > traits.Overmoded) || top*traits.Delay > 100
		if !(got < swept+0.05 || got < 1) || got < swept-0.05 && !spiky && swept > 1 {
			t.Errorf("%s is %.3f, and a sweep finds %.3f", what, got, swept)
		}
	}
	returnLoss := math.Inf(1)
	for _, b := range mask.Passbands {
		fromCutoff := filter.Cutoff() > 0 && b.From <= filter.Cutoff()*(1+1e-9)
		for i, f := range filters {
			if fromCutoff && f.Lossy() { // the first hundredth above it counts without loss
				b.From = 1.01 * f.Cutoff()
				returnLoss = min(returnLoss, family.ReturnLossOf(extreme(highest, f.Model(), f.Cutoff(), b.From)))
			}
			returnLoss = min(returnLoss, exported(t, filters[i:i+1], b, func(s physics.S) complex128 { return s.S11 }))
		}
	}
	agree("actual_return_loss_db", returnLoss, mask.Passbands[len(mask.Passbands)-1].To)
	if !mask.OwnReturnLoss && returnLoss < mask.ReturnLoss-0.1 && !misses("passband.return_loss") {
		t.Errorf("the export has a return loss of %g dB, and the row meets %g dB", returnLoss, mask.ReturnLoss)
	}
	for _, b := range mask.Stopbands {
		at := r.Number(b.Name+"_worst_ghz") * 1e9
		if math.IsNaN(at) {
			continue
		}
		if at < b.From*(1-1e-12) || at > b.To*(1+1e-12) {
			t.Errorf("stopband %s is worst at %g Hz, outside it", b.Name, at)
		}
		if len(b.Modes) > 0 && !slices.Contains(askedModes(b, filter.Model(), b.To), family.TEm0(1)) {
			continue // an export has the dominant mode alone
		}
		band := physics.Interval{From: b.From, To: b.To}
		rejection := exported(t, filters, band, func(s physics.S) complex128 { return s.S21 }, at)
		if rejection < b.Rejection-0.05 && !misses(b.Name) {
			t.Errorf("the export rejects %s by %g dB, and the row meets %g dB", b.Name, rejection, b.Rejection)
		}
		if mode := r.Word(b.Name + "_worst_mode"); !slices.Contains([]string{"TE10", "TEM", ""}, mode) || converts(r) || traits.NextCutoff > 0 && b.To > traits.NextCutoff {
			if got := r.Number(b.Name + "_rejection_actual_db"); min(got, 150) > rejection+0.05 && got > 1 {
				t.Errorf("%s rejects %g dB in every mode, and only %g dB in the dominant one", b.Name, got, rejection)
			}
			continue
		}
		agree(b.Name+"_rejection_actual_db", rejection, b.To)
	}
}

// converts reports whether a row warns that power leaves in modes that its export does not have.
func converts(r dt.Row) bool { return slices.Contains(r.Get("warning_kinds").Texts, "mode_conversion") }

var notch = dt.Inputs{"band": "bandstop", "center_ghz": 0.1, "bandwidth_pct": 2, "return_loss_db": 20, "filter_order": 3, "inductor_q": 50}

// At its centre, each tank of a band-stop is just the resistor of its Q.
func TestNotchIsOnlyAsDeepAsItsQ(t *testing.T) {
	request := ask("ladder", stop("notch", 0.0999, 0.1001, 40))
	request.Passband = physics.Passband{From: 10e6, To: 88e6}
	r := dt.OK(t, request, notch.With(dt.Inputs{"tolerance_pct": 0.01}))
	reactance := func(i int) float64 { return 2 * math.Pi * 0.1 * r.List("inductances_nh")[i] }
	shunt, series := reactance(0)/50, reactance(1)*(50+1.0/50)
	a, b, c := 1+series/shunt, series, 2/shunt+series/(shunt*shunt)
	dt.Near(t, "the actual rejection", r.Number("notch_rejection_actual_db"), 20*math.Log10(a+b/100+25*c), 0.2)
	dt.Near(t, "the margin", r.Number("margin_db"), r.Number("notch_rejection_actual_db")-40, 1e-9)
	wantUnmet(t, r, "notch")
	if r.Number("notch_rejection_db") < 50 || r.Number("yield_pct") != 0 || !warns(r, "no margin in stopband notch") {
		t.Errorf("%g dB without loss, a yield of %g %%, and the warnings %q", r.Number("notch_rejection_db"), r.Number("yield_pct"), r.Warnings())
	}
	auto := dt.OK(t, request, notch.With(dt.Inputs{"filter_order": "auto"}))
	_, swept := dt.Sweep(t, auto.Filter(t), 99.9e6, 100.1e6, 201)
	if auto.Number("filter_order") <= 3 || (auto.Number("meets_spec") == 1) != (swept >= 40) {
		t.Errorf("auto takes order %g, whose export has %g dB, and meets_spec is %g", auto.Number("filter_order"), swept, auto.Number("meets_spec"))
	}
}

func TestReturnLossIsJudgedWithLossOnlyIfItIsAsked(t *testing.T) {
	in := dt.Inputs{"substrate": "FR-4", "substrate_height_mm": 0.8, "center_ghz": 2.45, "bandwidth_pct": 1, "return_loss_db": 20, "filter_order": 5}
	own := dt.OK(t, ask("gap-coupled"), in)
	if own.Number("meets_spec") != 1 || !slices.Contains(own.Get("warning_kinds").Texts, "actual_return_loss") {
		t.Errorf("meets_spec is %g, with the warnings %q", own.Number("meets_spec"), own.Warnings())
	}
	request := ask("gap-coupled")
	request.Passband.ReturnLoss = 18
	r := dt.OK(t, request, in)
	swept, _ := dt.Sweep(t, r.Filter(t), r.Number("lower_edge_ghz")*1e9, r.Number("upper_edge_ghz")*1e9, 401)
	dt.Near(t, "the actual return loss", r.Number("actual_return_loss_db"), swept, 0.01)
	dt.Near(t, "the margin", r.Number("margin_db"), swept-18, 0.01)
	dt.Near(t, "the lossless return loss", r.Number("achieved_return_loss_db"), 20, 0.05)
	wantUnmet(t, r, "passband.return_loss")
}

// The delay of a third-order Butterworth is (2 + x² + 2x⁴)/(1 + x⁶) over its cutoff in rad/s.
func TestDelayVariationOfAButterworth(t *testing.T) {
	least, most := math.Inf(1), 0.0
	for i := range 10001 {
		x := float64(i) / 10000
		delay := (2 + x*x + 2*math.Pow(x, 4)) / (1 + math.Pow(x, 6)) / (2 * math.Pi)
		least, most = min(least, delay), max(most, delay)
	}
	in := dt.Inputs{"cutoff_ghz": 1, "response": "butterworth", "filter_order": 3}
	for limit, unmet := range map[float64][]string{0: nil, 1.01: nil, 0.99: {"passband.group_delay_variation"}} {
		request := ask("ladder")
		request.Passband = physics.Passband{DelayVariation: limit * (most - least) * 1e-9, ReportDelay: true}
		r := dt.OK(t, request, in)
		dt.Near(t, "the variation", r.Number("group_delay_variation_ns"), most-least, 1e-4*(most-least))
		wantUnmet(t, r, unmet...)
	}
}

func TestDelayVariationOverTemperature(t *testing.T) {
	request := ask("post")
	request.Passband = physics.Passband{From: 9.92e9, To: 10.08e9, ReportDelay: true}
	request.Temperature = physics.Temperatures{From: 233.15, To: 358.15}
	r := dt.OK(t, request, dt.Inputs{"waveguide": "WR-90", "center_ghz": 10, "bandwidth_pct": 2, "return_loss_db": 22, "filter_order": 5, "metal": "copper"})
	mask, _ := physics.MaskOf(request, r.Row)
	worst := 0.0
	for _, filter := range atEachTemperature(t, mask, r, r.Filter(t)) {
		delay, err := filter.GroupDelay(physics.Span{From: 9.92e9, To: 10.08e9, Count: 401}.Frequencies())
		if err != nil {
			t.Fatal(err)
		}
		worst = max(worst, 1e9*(slices.Max(delay)-slices.Min(delay)))
	}
	dt.Near(t, "copper's expansion", r.Number("expansion_ppm_per_k"), 16.5, 0.3)
	dt.Near(t, "the variation", r.Number("group_delay_variation_ns"), worst, 1e-3*worst)
}

func TestLimitsJudgeEachRowByItsOwnCells(t *testing.T) {
	request := ask("corrugated", stop("s", 15, 15.5, 0))
	request.Given = []string{"stopbands.s.rejection"}
	request.Limits = []physics.Limit{{Column: "min_gap_mm"}, {Column: "length_mm", Ceiling: true}, {Column: "insertion_loss_db", Ceiling: true}}
	design := dt.Prepare(t, request, filterI)
	free := design(filterI)
	gap, length, rejection := free.Number("min_gap_mm"), free.Number("length_mm"), free.Number("s_rejection_db")
	mismatch := -10 * math.Log10(1-math.Pow(10, -2.5))
	wantUnmet(t, free)
	wantUnmet(t, design(filterI.With(dt.Inputs{
		"floor_min_gap_mm": gap, "ceiling_length_mm": length, "ceiling_insertion_loss_db": 1.02 * mismatch, "s_asked_db": rejection - 0.01,
	})))
	wantUnmet(t, design(filterI.With(dt.Inputs{
		"floor_min_gap_mm": gap + 1e-6, "ceiling_length_mm": length - 1e-6, "ceiling_insertion_loss_db": 0.98 * mismatch, "s_asked_db": rejection + 0.01,
	})), "s", "at_least.min_gap_mm", "at_most.length_mm", "at_most.insertion_loss_db")

	for says, bad := range map[string]physics.Request{
		"not a numeric result": {Family: "ladder", Limits: []physics.Limit{{Column: "status"}}},
		"guides and coax":      {Family: "ladder", Temperature: physics.Temperatures{From: 250, To: 300}},
		"must rise":            {Family: "post", Temperature: physics.Temperatures{From: 350, To: 300}},
	} {
		if _, err := physics.NewDesigner(bad); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: the error is %v", says, err)
		}
	}
}

func TestWhatNoWorkshopMakesHasAWarning(t *testing.T) {
	for _, c := range []struct {
		family, column string
		in             dt.Inputs
		kinds          []string
	}{
		{"gap-coupled", "min_gap_mm", dt.Inputs{"substrate": "RO4003C", "substrate_height_mm": 0.508, "center_ghz": 2.45, "bandwidth_pct": 1, "filter_order": 3},
			[]string{"too_fine:min_gap_mm", "gap_under_thickness"}},
		{"post", "min_diameter_mm", dt.Inputs{"waveguide": "WR-28", "lower_edge_ghz": 27.4, "upper_edge_ghz": 30.1, "return_loss_db": 25, "filter_order": 5},
			[]string{"too_fine:min_diameter_mm"}},
		{"stepped", "min_width_mm", dt.Inputs{"substrate": "alumina", "substrate_height_mm": 0.254, "metal_thickness_mm": 0.005, "cutoff_ghz": 5,
			"low_impedance_ohm": 20, "high_impedance_ohm": 100, "filter_order": 3}, []string{"too_fine:min_width_mm"}},
		{"iris", "min_tooth_mm", dt.Inputs{"waveguide": "WR-75", "iris_thickness_mm": 0.03, "cutoff_ghz": 12, "electrical_length_deg": 30, "filter_order": 5},
			[]string{"too_fine:min_tooth_mm"}},
	} {
		in := dt.Inputs{"return_loss_db": 20}.With(c.in)
		request := ask(c.family)
		request.Limits = []physics.Limit{{Column: c.column}}
		design := dt.Prepare(t, request, in)
		for floor, want := range map[any]bool{nil: true, 0.001: false} {
			r := design(in.With(dt.Inputs{"floor_" + c.column: floor}))
			for _, kind := range c.kinds {
				if slices.Contains(r.Get("warning_kinds").Texts, kind) != want || r.Get(c.column).Kind == table.Null {
					t.Errorf("%s with %s of %g and a floor of %v warns %q", c.family, c.column, r.Number(c.column), floor, r.Warnings())
				}
			}
		}
	}
}

func TestSpuriousPassbandIsOnlyOfTheModesThatABandLeavesOpen(t *testing.T) {
	// In WR-75, with this cutoff, TE30 passes from 23.6 to 25.3 GHz, and TE20 only up to 18.2.
	r := dt.OK(t, ask("corrugated", stop("tested", 21.4, 25.5, 0, 1, 2), stop("every", 21.4, 25.5, 0, physics.AllModes), stop("plain", 21.4, 25.5, 0)), filterI)
	kinds := slices.DeleteFunc(slices.Clone(r.Get("warning_kinds").Texts), func(k string) bool { return !strings.HasPrefix(k, "spurious_passband") })
	if !slices.Equal(kinds, []string{"spurious_passband:every", "spurious_passband:plain"}) || !warns(r, family.TEm0(3).String()) {
		t.Errorf("the warnings are %q", r.Warnings())
	}
}

// A spike that passes everything without loss keeps 1/(1 + x) of its height with it, where x is the
// ratio of its loaded Q to its unloaded one, and so goes as the walls' surface resistance.
func TestSpikeFallsWithTheWallsResistance(t *testing.T) {
	request := ask("corrugated", stop("s", 16, 21.5, 0))
	request.Passband.From = 10.7e9
	in := filterI.With(dt.Inputs{"height_mm": 7, "max_attenuation_at_ghz": 20, "filter_order": 13})
	var first float64
	for _, conductivity := range []float64{1e9, 4e7, 2e6} {
		r := dt.OK(t, request, in.With(dt.Inputs{"conductivity_s_per_m": conductivity}))
		x := math.Pow(10, r.Number("s_rejection_actual_db")/20) - 1
		t.Logf("%g S/m: %.2f dB at %.4f GHz, and %.2f dB without loss", conductivity, r.Number("s_rejection_actual_db"), r.Number("s_worst_ghz"), r.Number("s_rejection_db"))
		if first == 0 {
			first = x * math.Sqrt(conductivity)
		}
		dt.Near(t, "x·√σ", x*math.Sqrt(conductivity)/first, 1, 0.05)
		dt.Near(t, "the lossless rejection", r.Number("s_rejection_db"), 0, 0.01)
	}
}
