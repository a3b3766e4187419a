package coupledline_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/internal/testkit/designtest"
	"filtersweep/physics/internal/testkit/planartest"
)

// built is teraytech_bpf_10g of milanofthe's em-reference-suite, scaled from its drawing.
var built = inputs{
	"permittivity": 3.66, "loss_tangent": 0.0037, "substrate_height_mm": 0.254, "metal_thickness_mm": 0.035,
	"feed": "tapped", "tap_mm": 2.57, "port_width_mm": 0.591, "widths_mm": slices.Repeat([]float64{0.28}, 8),
	"lengths_mm": []float64{3.849, 4.745, 4.544, 4.513, 4.513, 4.544, 4.745, 3.849},
	"gaps_mm":    []float64{0.107, 0.246, 0.332, 0.332, 0.246, 0.107},
}

func typed(t *testing.T, in inputs) *physics.Filter {
	t.Helper()
	f, err := designtest.Typed(t, "coupled-line", in)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestABuiltTappedFilterHasItsMeasuredEdges(t *testing.T) {
	for _, measure := range []string{"closed-form", "full-wave"} {
		edges, least := planartest.HalfPower(t, typed(t, built.With(inputs{"measure": measure})), 9.1e9, 11.1e9)
		t.Logf("%s: %.3f to %.3f GHz, and %.2f dB", measure, edges[0]/1e9, edges[1]/1e9, least)
		designtest.AllNear(t, measure, []float64{edges[0] / 9.374e9, edges[1] / 10.762e9}, []float64{1, 1}, 0.015)
	}
}

func TestATappedFilterLiesAcrossItsFeeds(t *testing.T) {
	size := designtest.Row{Row: typed(t, built).Dimensions()}
	designtest.Near(t, "the length", size.Number("length_mm"), 7*0.28+2*(0.107+0.246+0.332), 1e-9)
	designtest.Near(t, "the width", size.Number("board_width_mm"), 2*(3.849+4.745+4.544+4.513), 1e-9)
}

func TestATappedFilterThatIsTurnedRoundSwapsItsReflections(t *testing.T) {
	widths := []float64{0.4, 0.28, 0.3, 0.28, 0.28, 0.2, 0.28, 0.25}
	turned := slices.Clone(widths)
	slices.Reverse(turned)
	f := []float64{9e9, 10e9, 21e9}
	forward, _ := typed(t, built.With(inputs{"widths_mm": widths})).Response(f)
	backward, _ := typed(t, built.With(inputs{"widths_mm": turned})).Response(f)
	for i := range f {
		designtest.Near(t, "the change", cmplx.Abs(forward[i].S11-backward[i].S22)+cmplx.Abs(forward[i].S21-backward[i].S21), 0, 1e-9)
	}
}

func TestEachFeedTunesAtAGivenImpedance(t *testing.T) {
	for _, feed := range []string{"coupled", "tapped"} {
		for order := 1; order <= 7; order++ {
			row := designtest.OK(t, request, usual.With(inputs{
				"feed": feed, "resonator_impedance_ohm": 75, "filter_order": order, "substrate_height_mm": 0.508, "conductivity_s_per_m": 1e30, "loss_tangent": 0,
			}))
			swept, _ := designtest.Sweep(t, row.Filter(t), row.Number("lower_edge_ghz")*1e9, row.Number("upper_edge_ghz")*1e9, 801)
			designtest.Near(t, fmt.Sprint(feed, ", order ", order), swept, 16.43, 0.03)
			designtest.Near(t, "the widths", row.Number("max_width_mm"), row.Number("min_width_mm"), 0)
		}
	}
}

// In a narrow band on ideal lines, the synthesis is exact at any impedance.
func TestAHigherImpedanceWeakensTheEndSections(t *testing.T) {
	narrow := worked.With(inputs{"medium": "ideal", "bandwidth_pct": 0.1})
	plain, high := designtest.OK(t, request, narrow), designtest.OK(t, request, narrow.With(inputs{"resonator_impedance_ohm": 100}))
	designtest.Near(t, "the return loss", high.Number("achieved_return_loss_db"), 9.636, 0.1)
	coupling := func(r designtest.Row) float64 {
		even, odd := r.List("even_impedances_ohm")[0], r.List("odd_impedances_ohm")[0]
		return (even - odd) / (even + odd)
	}
	designtest.Near(t, "the end's coupling, squared", coupling(high)*coupling(high)/(coupling(plain)*coupling(plain)), 0.5, 0.001)
}

func TestAMisplacedTapIsRefused(t *testing.T) {
	for want, change := range map[string]inputs{
		"must lie on the outer section": {"tap_mm": 4},
		"tap_mm is missing":             {"tap_mm": nil},
		"coupled feeds have no tap_mm":  {"feed": nil},
		"a tap needs copper":            {"medium": "ideal"},
		"needs 6":                       {"gaps_mm": slices.Repeat([]float64{0.2}, 8)},
	} {
		if _, err := designtest.Typed(t, "coupled-line", built.With(change)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v", change, err)
		}
	}
}

// A tuning that loses a lobe can end in a much wider filter. A tap's zeros only steepen one skirt, so the
// mean of the two is at least about the prototype's.
func TestATappedFilterKeepsItsSkirts(t *testing.T) {
	for order := 2; order <= 7; order++ {
		for _, percent := range []float64{3, 8, 15} {
			for _, ohms := range []float64{50, 70, 95} {
				f := designtest.OK(t, request, inputs{
					"substrate": "RO4003C", "substrate_height_mm": 0.813, "center_ghz": 5.8, "bandwidth_pct": percent, "return_loss_db": 20,
					"filter_order": order, "feed": "tapped", "resonator_impedance_ohm": ohms,
				}).Filter(t)
				offset := 3 * percent / 200 // where the prototype's frequency is ±3
				below, _ := f.Rejection(5.8e9*(math.Hypot(1, offset)-offset), 5.8e9*(math.Hypot(1, offset)-offset))
				above, _ := f.Rejection(5.8e9*(math.Hypot(1, offset)+offset), 5.8e9*(math.Hypot(1, offset)+offset))
				k := math.Cosh(float64(order)*math.Acosh(3)) / math.Sqrt(99)
				if want := 10 * math.Log10(1+k*k); (below+above)/2 < want-3 {
					t.Errorf("order %d, %g %% and %g Ω rejects %.1f and %.1f dB, and its prototype %.1f", order, percent, ohms, below, above, want)
				}
			}
		}
	}
}
