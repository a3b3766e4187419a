package comb_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
	"filtersweep/physics/internal/testkit/planartest"
)

var usual = dt.Inputs{
	"substrate": "RO4003C", "substrate_height_mm": 0.813, "metal_thickness_mm": 0, "model": "closed-form",
	"filter_order": 3, "return_loss_db": 20, "center_ghz": 2.4, "bandwidth_pct": 10,
}

// forEach runs a test on each family, with each feed.
func forEach(t *testing.T, test func(*testing.T, physics.Request, dt.Inputs)) {
	for _, name := range []string{"hairpin", "interdigital"} {
		for _, feed := range []string{"tapped", "coupled"} {
			t.Run(name+", "+feed, func(t *testing.T) { test(t, physics.Request{Family: name}, usual.With(dt.Inputs{"feed": feed})) })
		}
	}
}

// In a narrow band in stripline, the couplings and the external Q are all that there is to a filter. A
// hairpin's tap adds a zero that tilts the skirts, and leaves their mean.
func TestANarrowFilterHasThePrototypesSkirts(t *testing.T) {
	forEach(t, func(t *testing.T, r physics.Request, in dt.Inputs) {
		in = in.With(dt.Inputs{"medium": "stripline", "substrate_height_mm": 0.3, "center_ghz": 0.5, "bandwidth_pct": 0.5, "stage": "compensation"})
		f := dt.OK(t, r, in).Filter(t)
		for _, omega := range []float64{2, 3} {
			mean := 0.0
			for _, offset := range []float64{-omega * 0.0025, omega * 0.0025} {
				hz := 0.5e9 * (offset + math.Hypot(1, offset))
				got, err := f.Rejection(hz, hz)
				if err != nil {
					t.Fatal(err)
				}
				mean += got / 2
			}
			k := (4*omega*omega*omega - 3*omega) / math.Sqrt(99) // Chebyshev's polynomial of order 3, at 20 dB
			dt.Near(t, fmt.Sprint("the attenuation at ω = ±", omega), mean, 10*math.Log10(1+k*k), 0.5)
		}
	})
}

func TestTunedDesignsKeepTheirReturnLossInADenseSweep(t *testing.T) {
	forEach(t, func(t *testing.T, r physics.Request, in dt.Inputs) {
		for order := 2; order <= 6; order++ {
			row := dt.OK(t, r, in.With(dt.Inputs{"filter_order": order, "conductivity_s_per_m": 1e30, "loss_tangent": 0}))
			swept, _ := dt.Sweep(t, row.Filter(t), row.Number("lower_edge_ghz")*1e9, row.Number("upper_edge_ghz")*1e9, 801)
			dt.Near(t, fmt.Sprint("the return loss of order ", order), swept, 20, 0.03)
		}
	})
}

// The full-wave solver shares nothing with the circuit but the drawing.
func TestTheCircuitAgreesWithFullWave(t *testing.T) {
	forEach(t, func(t *testing.T, r physics.Request, in dt.Inputs) {
		for _, board := range []dt.Inputs{{"medium": "microstrip"}, {"medium": "stripline", "substrate_height_mm": 1.6}} {
			in := in.With(board)
			circuit, circuitLoss := planartest.HalfPower(t, dt.OK(t, r, in).Filter(t), 2e9, 2.8e9)
			solved, solvedLoss := planartest.HalfPower(t, dt.Design(t, r, in.With(dt.Inputs{"measure": "full-wave"})).Filter(t), 2e9, 2.8e9)
			t.Logf("%v: the 3 dB points are %+.2f and %+.2f %% off, and the least loss is %.2f dB against %.2f",
				board, 100*(circuit[0]/solved[0]-1), 100*(circuit[1]/solved[1]-1), circuitLoss, solvedLoss)
			dt.AllNear(t, "the 3 dB points over full wave's", []float64{circuit[0] / solved[0], circuit[1] / solved[1]}, []float64{1, 1}, 0.02)
			if board["medium"] == "stripline" { // the circuit does not radiate
				dt.Near(t, "the least loss over full wave's", circuitLoss/solvedLoss, 1, 0.2)
			}
		}
	})
}

// A filter that is turned round has its reflections swapped. One that is nearly symmetric takes the general
// path through the circuit, and must have nearly the symmetric response.
func TestUnequalHalves(t *testing.T) {
	forEach(t, func(t *testing.T, r physics.Request, in dt.Inputs) {
		f := []float64{2.1e9, 2.35e9, 2.5e9, 4.9e9}
		for _, order := range []int{3, 4} {
			row := dt.OK(t, r, in.With(dt.Inputs{"filter_order": order}))
			changed := func(by float64, turned bool) []physics.S {
				c := dt.Row{Row: row.Clone()}
				for _, name := range []string{"widths_mm", "gaps_mm", "lengths_mm", "arm_spacings_mm"} {
					if list := c.List(name); len(list) > 0 {
						list[0] *= 1 + by
						if turned {
							slices.Reverse(list)
						}
					}
				}
				s, err := c.Filter(t).Response(f)
				if err != nil {
					t.Fatal(err)
				}
				return s
			}
			even, nearly, uneven, turned := changed(0, false), changed(1e-9, false), changed(0.03, false), changed(0.03, true)
			for i := range f {
				dt.Near(t, "a change of 1e-9", cmplx.Abs(even[i].S11-nearly[i].S11)+cmplx.Abs(even[i].S21-nearly[i].S21), 0, 1e-5)
				dt.Near(t, "turning round", cmplx.Abs(uneven[i].S11-turned[i].S22)+cmplx.Abs(uneven[i].S21-turned[i].S21), 0, 1e-8)
			}
		}
	})
}

// A half wave resonates again at twice its frequency, and a shorted quarter wave not until three times.
func TestTheSecondPassband(t *testing.T) {
	for name, passes := range map[string]bool{"hairpin": true, "interdigital": false} {
		f := dt.OK(t, physics.Request{Family: name}, usual).Filter(t)
		if rejection, err := f.Rejection(4.2e9, 5.2e9); err != nil || passes != (rejection < 15) {
			t.Errorf("%s rejects %.1f dB around twice its centre: %v", name, rejection, err)
		}
	}
}

func TestAWideFeedOnAThickBoardGetsANeck(t *testing.T) {
	for _, name := range []string{"hairpin", "interdigital"} {
		request := physics.Request{Family: name}
		thick := dt.OK(t, request, usual.With(dt.Inputs{"substrate_height_mm": 1.524, "center_ghz": 4, "filter_order": 5}))
		if !(thick.Number("neck_length_mm") > 0 && thick.Number("neck_width_mm") < thick.Number("port_width_mm")/2) {
			t.Errorf("%s has a neck %g by %g mm", name, thick.Number("neck_length_mm"), thick.Number("neck_width_mm"))
		}
		dt.Near(t, "a thin board's neck", dt.OK(t, request, usual.With(dt.Inputs{"center_ghz": 1})).Number("neck_length_mm"), 0, 0)
	}
}

func TestTheLeastGapCountsAViasPad(t *testing.T) {
	typed := dt.Inputs{
		"substrate": "RO4003C", "substrate_height_mm": 0.813, "measure": "closed-form", "via_diameter_mm": 0.4, "tap_mm": 3,
		"widths_mm": []float64{0.2, 0.2}, "lengths_mm": []float64{18, 18}, "gaps_mm": []float64{0.5},
	}
	f, err := dt.Typed(t, "interdigital", typed)
	if err != nil {
		t.Fatal(err)
	}
	size := dt.Row{Row: f.Dimensions()}
	dt.Near(t, "the least gap", size.Number("min_gap_mm"), 0.5-0.3, 1e-9)
	dt.Near(t, "the length", size.Number("length_mm"), 0.3+0.2+0.5+0.2+0.3, 1e-9)
	dt.Near(t, "the width", size.Number("board_width_mm"), 0.4+18+0.4, 1e-9)

	for want, change := range map[string]dt.Inputs{
		"their vias' pads":             {"gaps_mm": []float64{0.25}},
		"needs 1":                      {"gaps_mm": []float64{0.5, 0.5, 0.5}},
		"would miss its resonator":     {"tap_mm": 19},
		"give it, or the feed coupled": {"tap_mm": nil},
		"coupled feeds have no tap_mm": {"feed": "coupled"},
		"neck_width_mm is missing":     {"neck_length_mm": 1},
		"the limit is 15":              {"lengths_mm": slices.Repeat([]float64{18}, 16)},
	} {
		if _, err := dt.Typed(t, "interdigital", typed.With(change)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v", change, err)
		}
	}
}

func TestWhatCannotBeDrawnIsUnrealizable(t *testing.T) {
	for want, change := range map[string]dt.Inputs{
		"the limit is 15":      {"filter_order": 16},
		"resonator_impedance:": {"resonator_impedance_ohm": 900},
		"couple too weakly":    {"bandwidth_pct": 90, "resonator_impedance_ohm": 20},
	} {
		row := dt.Design(t, physics.Request{Family: "hairpin"}, usual.With(change))
		if row.Word("status") != "unrealizable" || !strings.Contains(row.Word("message"), want) {
			t.Errorf("%v is %s: %s", change, row.Word("status"), row.Word("message"))
		}
	}
}

func BenchmarkHairpin(b *testing.B) {
	planartest.Benchmark(b, physics.Request{Family: "hairpin"}, usual.With(dt.Inputs{"filter_order": 5}))
}

// Coupling past a neighbour can trap a resonance in the passband. Its notch here is 0.008 % wide.
func TestATrappedResonanceIsFound(t *testing.T) {
	f, err := dt.Typed(t, "interdigital", dt.Inputs{
		"permittivity": 10.0987, "substrate_height_mm": 0.463375, "conductivity_s_per_m": 1e30, "measure": "closed-form",
		"port_width_mm": 0.406274, "via_diameter_mm": 0.01, "tap_mm": 2.15922, "widths_mm": slices.Repeat([]float64{0.0228386}, 7),
		"gaps_mm":    []float64{0.557915, 0.568493, 0.279023, 0.279023, 0.568493, 0.557915},
		"lengths_mm": []float64{17.12724, 16.04911, 17.13459, 21.67789, 17.13459, 16.04911, 17.12724},
	})
	if err != nil {
		t.Fatal(err)
	}
	coarse, _ := dt.Sweep(t, f, 1.86e9, 2.025e9, 101)
	fine, _ := dt.Sweep(t, f, 2.01e9, 2.02e9, 5001)
	measured, err := f.ReturnLoss(1.86e9, 2.025e9)
	if err != nil || coarse < 20 || fine > 1 || measured > fine {
		t.Errorf("the return loss is %g dB, and sweeps find %g and %g: %v", measured, coarse, fine, err)
	}
}
