package planar_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/internal/families/comb"
	dt "filtersweep/physics/internal/testkit/designtest"
)

// seededComb is design i of a family. Odd ones are boxed, and every fifth has thick copper and a low order.
func seededComb(name string, i int) dt.Inputs {
	r := rand.New(rand.NewPCG(uint64(i), uint64(len(name))))
	between := func(from, to float64) float64 { return math.Round(100*(from+(to-from)*r.Float64())) / 100 }
	in := dt.Inputs{
		"filter_order": 3 + r.IntN(5), "return_loss_db": 20, "metal_thickness_mm": 0.0, "substrate": "RO4003C",
		"substrate_height_mm": [...]float64{0.508, 1.524}[r.IntN(2)], "center_ghz": between(1, 6), "bandwidth_pct": between(5, 20),
	}
	if i%2 == 1 {
		in["enclosure"] = "box"
	}
	if i%5 == 4 {
		in["metal_thickness_mm"], in["filter_order"] = 0.035, 3+r.IntN(3)
	}
	return in
}

func TestCombsReachTheirReturnLossInFullWave(t *testing.T) {
	var layouts []exportedLayout
	for _, kind := range []comb.Family{comb.Hairpin, comb.Interdigital} {
		name := kind.Describe().Name
		t.Run(name, func(t *testing.T) {
			counts, request := map[string]int{}, physics.Request{Family: name}
			var solves []float64
			for i := range max(*surveyed, 32) {
				if *surveyed == 0 && i != 16 && i != 31 { // the quick few are an open board and a boxed one
					continue
				}
				t.Run(fmt.Sprint(i), func(t *testing.T) {
					in := seededComb(name, i)
					untuned := dt.Design(t, request, in.With(dt.Inputs{"model": "closed-form", "stage": "compensation"}))
					row := dt.Design(t, request, in)
					returnLoss, verdict := row.Number("achieved_return_loss_db"), "missed"
					if returnLoss >= 18 {
						verdict = "reached 18 dB"
						solves = append(solves, row.Number("iterations"))
						layouts = append(layouts, export(t, kind, i, in, row))
					}
					counts[verdict]++
					counts[row.Word("status")]++
					if min(untuned.Number("min_width_mm"), untuned.Number("min_gap_mm")) < 0.05 {
						counts[verdict+", under 50 µm"]++
					}
					t.Logf("%s: %.1f dB after %v solves: %v %v", verdict, returnLoss, row.Number("iterations"), in, row.Get("warning_kinds").Texts)
				})
			}
			slices.Sort(solves)
			t.Logf("%v; solves: %v", counts, solves)
			if reached := counts["reached 18 dB"]; 100*reached < 85*(reached+counts["missed"]-counts["missed, under 50 µm"]) {
				t.Error("under 85 % of the designs that have no excuse reached 18 dB")
			}
		})
	}
	writeLayouts(t, layouts)
}
