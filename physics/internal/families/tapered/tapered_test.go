package tapered_test

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

var (
	passband = physics.Passband{From: 10.7e9, To: 12.75e9, ReturnLoss: 23}
	second   = physics.Stopband{Name: "second", From: 21.4e9, To: 25.5e9, Rejection: 60, Modes: []int{physics.PropagatingModes}}
	third    = physics.Stopband{Name: "third", From: 32.1e9, To: 38.25e9, Rejection: 60, Modes: []int{physics.PropagatingModes}}

	// The two filters that reference/judge3d.py names.
	gap2 = dt.Inputs{
		"waveguide": "WR-75", "input_width_mm": 23.4, "output_width_mm": 16.7, "gap_mm": 2, "taper_pct": 50, "length_spread_pct": -10,
		"electrical_length_deg": 55, "cutoff_ghz": 15, "return_loss_db": 23, "filter_order": 29,
	}
	secondOnly = dt.Inputs{
		"waveguide": "WR-75", "input_width_mm": 17, "output_width_mm": 17, "gap_mm": 2,
		"electrical_length_deg": 46, "cutoff_ghz": 13, "return_loss_db": 23, "filter_order": 17,
	}
	small = secondOnly.With(dt.Inputs{"input_width_mm": 20, "filter_order": 7})
)

func ask(stopbands ...physics.Stopband) physics.Request {
	return physics.Request{Family: "tapered", Passband: passband, Stopbands: stopbands}
}

// The lengths are those of reference/design3d.py, and the other figures those of reference/fem3d.py.
func TestHarmonicFilters(t *testing.T) {
	r := dt.OK(t, ask(second, third), gap2)
	if r.Number("meets_spec") != 1 || len(r.Warnings()) > 0 || r.Word("second_worst_mode") != "TE30" || r.Word("third_worst_mode") != "TE20" {
		t.Errorf("gap2: meets_spec %v, worst in %s and %s, warnings %q",
			r.Number("meets_spec"), r.Word("second_worst_mode"), r.Word("third_worst_mode"), r.Warnings())
	}
	dt.Near(t, "length", r.Number("length_mm"), 122.63, 0.1)
	dt.Near(t, "gap", r.Number("min_gap_mm"), 2, 1e-9)
	dt.Near(t, "the second harmonic's rejection", r.Number("second_rejection_db"), 76.4, 2)
	dt.Near(t, "the third harmonic's rejection", r.Number("third_rejection_actual_db"), 75.9, 2)
	dt.Near(t, "its frequency", r.Number("third_worst_ghz"), 34.4254, 0.01)
	dt.Near(t, "insertion loss", r.Number("insertion_loss_db"), 0.103, 0.005)

	r = dt.OK(t, ask(second, third), secondOnly)
	dt.Near(t, "length", r.Number("length_mm"), 93.43, 0.3)
	dt.Near(t, "the second harmonic's rejection", r.Number("second_rejection_db"), 64.7, 0.5)
	if unmet := r.Get("unmet").Texts; !slices.Equal(unmet, []string{"third"}) {
		t.Errorf("a filter of one width misses %q, want only the third harmonic", unmet)
	}
}

// The filter's own methods find the spike that the row does.
func TestAFilterFindsItsWeakestPoint(t *testing.T) {
	band := physics.Stopband{Name: "s", From: 24e9, To: 25.5e9}
	r := dt.OK(t, ask(band), small)
	filter := r.Filter(t)
	rejection, err := filter.Rejection(band.From, band.To)
	if err != nil {
		t.Fatal(err)
	}
	dt.Near(t, "the rejection", rejection, r.Number("s_rejection_db"), 1e-6)
	marks := filter.Landmarks(physics.Mask{Stopbands: []physics.Stopband{band}})
	if !slices.ContainsFunc(marks, func(f float64) bool { return math.Abs(f/1e9-r.Number("s_worst_ghz")) < 1e-6 }) {
		t.Errorf("the landmarks are %v, and the worst frequency is %v GHz", marks, r.Number("s_worst_ghz"))
	}
}

// A row's dimensions are rounded on their way through millimetres, which must not change the solver's choices.
func TestARestoredFilterHasTheRowsFigures(t *testing.T) {
	for _, in := range []dt.Inputs{small, secondOnly, gap2} {
		r := dt.OK(t, ask(), in)
		returnLoss, err := r.Filter(t).ReturnLoss(passband.From, passband.To)
		if err != nil {
			t.Fatal(err)
		}
		dt.Near(t, "the return loss", returnLoss, r.Number("achieved_return_loss_db"), 1e-3)
		first, _ := r.Filter(t).Response([]float64{passband.From})
		lengths := slices.Clone(r.List("lengths_mm"))
		nudged := dt.Inputs{"waveguide": "WR-75", "lengths_mm": lengths}
		for _, column := range []string{"widths_mm", "heights_mm"} {
			list := slices.Clone(r.List(column))
			for i := range list {
				list[i] *= 1 + 3e-16*float64(1+i%3)
			}
			nudged[column] = list
		}
		filter, err := dt.Typed(t, "tapered", nudged)
		if err != nil {
			t.Fatal(err)
		}
		again, _ := filter.Response([]float64{passband.From})
		dt.Near(t, "the change in S11", cmplx.Abs(again[0].S11-first[0].S11), 0, 1e-9)
	}
}

func TestEachStageComesCloser(t *testing.T) {
	var losses []float64
	for _, stage := range []string{"synthesis", "compensation", "optimization"} {
		losses = append(losses, dt.OK(t, ask(), secondOnly.With(dt.Inputs{"stage": stage})).Number("achieved_return_loss_db"))
	}
	if !(losses[0] < losses[1] && losses[1] < 23 && losses[2] > 22.95) {
		t.Errorf("the stages have return losses of %.2f dB", losses)
	}
}

// The last width is a nanometre off, so that the solver cannot take the guide for one of constant width.
func TestAtAConstantWidthItEqualsCorrugated(t *testing.T) {
	heights, lengths := []float64{6, 3, 8, 2.2, 10.5, 2.5, 7}, []float64{7, 2.5, 4.3, 2.3, 1.5, 3, 6}
	for _, last := range []float64{19.05, 19.050001} {
		in := dt.Inputs{"waveguide": "WR-75", "metal": "aluminium", "heights_mm": heights, "lengths_mm": lengths}
		mask := physics.Mask{
			Passbands: []physics.Interval{{From: 10.7e9, To: 12.75e9}},
			Stopbands: []physics.Stopband{{Name: "a", From: 21e9, To: 22e9}, {Name: "b", From: 25e9, To: 26e9, Modes: []int{2}}},
		}
		var rows [2]dt.Row
		var responses [2][]physics.S
		for i, name := range []string{"corrugated", "tapered"} {
			filter, err := dt.Typed(t, name, in)
			if err != nil {
				t.Fatal(err)
			}
			if rows[i].Row, err = filter.Measure(t.Context(), mask, 0); err != nil {
				t.Fatal(err)
			}
			// Corrugated leaves out the walls' reactance, so the phases are compared without loss.
			if filter, err = dt.Typed(t, name, in.With(dt.Inputs{"metal": nil, "conductivity_s_per_m": 1e30})); err != nil {
				t.Fatal(err)
			}
			if responses[i], err = filter.Response([]float64{8.5e9, 10.7e9, 12e9, 14e9, 17e9, 23e9, 29e9}); err != nil {
				t.Fatal(err)
			}
			in = in.With(dt.Inputs{"widths_mm": append(slices.Repeat([]float64{19.05}, 6), last)})
		}
		for i, want := range responses[0] {
			got := responses[1][i]
			if miss := max(cmplx.Abs(got.S11-want.S11), cmplx.Abs(got.S21-want.S21), cmplx.Abs(got.S22-want.S22)); !(miss < 5e-4) {
				t.Errorf("frequency %d: S is %v, and corrugated has %v", i, got, want)
			}
		}
		for column, share := range map[string]float64{
			"achieved_return_loss_db": 1e-3, "insertion_loss_db": 0.01, "gap_voltage_v": 2e-3, "a_rejection_actual_db": 2e-3, "b_rejection_actual_db": 2e-3,
		} {
			dt.Near(t, column, rows[1].Number(column), rows[0].Number(column), share*rows[0].Number(column))
		}
	}
}

// A filter that is twice the size, of a metal with half the conductivity, does the same at half the frequency.
func TestScaling(t *testing.T) {
	in := small.With(dt.Inputs{"conductivity_s_per_m": 4e7})
	r := dt.OK(t, ask(second), in)
	halved := ask(physics.Stopband{Name: "second", From: second.From / 2, To: second.To / 2, Modes: second.Modes})
	halved.Passband.From, halved.Passband.To = passband.From/2, passband.To/2
	large := dt.OK(t, halved, in.With(dt.Inputs{
		"waveguide": nil, "width_mm": 38.1, "input_width_mm": 40, "output_width_mm": 34, "gap_mm": 4, "cutoff_ghz": 6.5, "conductivity_s_per_m": 2e7,
	}))
	dt.Near(t, "length", large.Number("length_mm"), 2*r.Number("length_mm"), 1e-4)
	for _, column := range []string{"achieved_return_loss_db", "insertion_loss_db", "second_rejection_db", "gap_voltage_v"} {
		dt.Near(t, column, large.Number(column), r.Number(column), 1e-3)
	}
}

func TestAutomaticOrder(t *testing.T) {
	band := physics.Stopband{Name: "s", From: 16e9, To: 18e9, Rejection: 40}
	r := dt.OK(t, ask(band), small.With(dt.Inputs{"filter_order": "auto"}))
	lower := dt.Design(t, ask(band), small.With(dt.Inputs{"filter_order": r.Number("filter_order") - 2}))
	if r.Number("meets_spec") != 1 || lower.Number("meets_spec") != 0 {
		t.Errorf("order %v has %.1f dB, and the one below %.1f dB", r.Number("filter_order"), r.Number("s_rejection_db"), lower.Number("s_rejection_db"))
	}
}

// A hot filter is a larger one, so a skirt moves down and a cold one's moves up.
func TestTemperatureIsAScaledFilter(t *testing.T) {
	skirt := physics.Stopband{Name: "s", From: 17e9, To: 17.5e9}
	request := ask(skirt)
	request.Temperature = physics.Temperatures{From: 173.15, To: 373.15}
	r := dt.OK(t, request, small.With(dt.Inputs{"expansion_ppm_per_k": 100}))
	shrunk := dt.Inputs{"width_mm": 19.05 * 0.988, "height_mm": 9.525 * 0.988}
	for _, column := range []string{"widths_mm", "heights_mm", "lengths_mm"} {
		list := slices.Clone(r.List(column))
		for i := range list {
			list[i] *= 0.988
		}
		shrunk[column] = list
	}
	cold, err := dt.Typed(t, "tapered", shrunk)
	if err != nil {
		t.Fatal(err)
	}
	_, want := dt.Sweep(t, cold, skirt.From, skirt.To, 5)
	dt.Near(t, "the cold filter's rejection", r.Number("s_rejection_actual_db"), want, 0.02)
	if !(r.Number("s_rejection_db") > want+0.2) {
		t.Errorf("at 20 °C the rejection is %.2f dB, and cold %.2f dB", r.Number("s_rejection_db"), want)
	}
}

func TestYieldFallsWithEachTolerance(t *testing.T) {
	request := ask()
	request.Passband.ReturnLoss = 21
	for _, column := range []string{"tolerance_mm", "width_tolerance_mm"} {
		yield := func(limit float64) float64 {
			return dt.OK(t, request, small.With(dt.Inputs{column: limit, "trials": 12})).Number("yield_pct")
		}
		if fine, coarse := yield(0.001), yield(1); fine != 100 || coarse > 60 {
			t.Errorf("%s: the yield is %v %% at 1 µm, and %v %% at 1 mm", column, fine, coarse)
		}
	}
}

func TestTheOutlineShowsBothPlanes(t *testing.T) {
	r := dt.OK(t, ask(), small.With(dt.Inputs{"stage": "synthesis"}))
	outline, _ := r.Filter(t).Outline()
	lowest := math.Inf(1)
	for view, column := range []string{"heights_mm", "widths_mm"} {
		var area, low, high float64
		vertices := outline.Loops[view].Vertices
		low, high = vertices[0].Y, vertices[0].Y
		for i, v := range vertices {
			next := vertices[(i+1)%len(vertices)]
			area += (v.X*next.Y - next.X*v.Y) / 2
			low, high = min(low, v.Y), max(high, v.Y)
		}
		want := 2 * 9.525 * []float64{9.525, 19.05}[view] // the ports
		for i, size := range r.List(column) {
			want += size * r.List("lengths_mm")[i]
		}
		dt.Near(t, "the area of the view of "+column, 1e6*area, want, 1e-6)
		if high >= lowest {
			t.Error("the views overlap")
		}
		lowest = low
	}
}

func TestBadPointsSayWhatToChange(t *testing.T) {
	for _, c := range []struct {
		in           dt.Inputs
		status, says string
	}{
		{dt.Inputs{"cutoff_ghz": 12}, "invalid", "raise cutoff"},
		{dt.Inputs{"output_width_mm": 13}, "invalid", "raise input_width and output_width"},
		{dt.Inputs{"electrical_length_deg": 80, "length_spread_pct": 20}, "invalid", "length_spread"},
		{dt.Inputs{"gap_mm": 2000}, "unrealizable", "lower gap"},
		{dt.Inputs{"gap_mm": 1e-4}, "unrealizable", "raise gap"},
		{dt.Inputs{"gap_mm": 4, "electrical_length_deg": 25}, "unrealizable", "lower gap"},
	} {
		if r := dt.Design(t, ask(), small.With(c.in)); r.Word("status") != c.status || !strings.Contains(r.Word("message"), c.says) {
			t.Errorf("%v: %s, %q", c.in, r.Word("status"), r.Word("message"))
		}
	}
	if r := dt.Design(t, physics.Request{Family: "tapered"}, small); !strings.Contains(r.Word("message"), "give passband.from") {
		t.Errorf("with no passband: %s, %q", r.Word("status"), r.Word("message"))
	}
	r := dt.OK(t, ask(physics.Stopband{Name: "far", From: 2e12, To: 3e12, Rejection: 10, Modes: second.Modes}), small)
	if r.Number("meets_spec") != 0 || !math.IsNaN(r.Number("far_rejection_db")) || len(r.Warnings()) == 0 {
		t.Errorf("a stopband beyond the solver has %v dB, and the warnings %q", r.Number("far_rejection_db"), r.Warnings())
	}
}

func BenchmarkDesign(b *testing.B) {
	low, high := second, third
	low.Modes, high.Modes = []int{physics.AllModes}, []int{physics.AllModes}
	design := dt.Prepare(b, ask(low, high), gap2)
	for b.Loop() {
		design(gap2)
	}
}

// This filter's worst lobe lies 3 % inside its passband, nearer to the end than any of its prototype's.
func TestALobeBesideThePassbandsEndIsFound(t *testing.T) {
	r := dt.OK(t, physics.Request{Family: "tapered"}, dt.Inputs{
		"width_mm": 7.112, "cutoff_ghz": 31.865394118093022, "electrical_length_deg": 57.63734198880111, "filter_order": 6,
		"gap_mm": 0.5091306845477632, "passband_from_ghz": 27.08128667140588, "ripple_db": 0.03840314161555274,
	})
	swept, _ := dt.Sweep(t, r.Filter(t), 27.08128667140588e9, 31.865394118093022e9, 201)
	dt.Near(t, "the return loss", r.Number("actual_return_loss_db"), swept, 0.01)
}
