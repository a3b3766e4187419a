package planar_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"filtersweep/physics"
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/families/coupledline"
	"filtersweep/physics/internal/families/gapcoupled"
	"filtersweep/physics/internal/families/stepped"
	"filtersweep/physics/internal/families/stub"
	"filtersweep/physics/internal/family"
	dt "filtersweep/physics/internal/testkit/designtest"
)

var (
	surveyed   = flag.Int("boards", 0, "the number of seeded designs of each family to tune in full wave, in place of a quick few")
	layoutFile = flag.String("layouts", "", "a file for the copper of the tuned designs, which reference/board_judge.py reads")
)

// Gaps that can be etched on these boards give narrower bands than the manual says suit the family, and its
// bands give gaps that mostly excuse a design. So that family is surveyed both ways.
const etchableGaps, usualGaps = "gap-coupled", "gap-coupled-thick"

var surveyedSeries = []struct {
	name string
	kind family.Family
}{
	{"stepped", stepped.Family{}}, {"stub", stub.Family{}}, {"coupled-line", coupledline.Family{}},
	{etchableGaps, gapcoupled.Family{}}, {usualGaps, gapcoupled.Family{}},
}

// seededBoard is design i of a series. Odd ones are boxed, and every fifth has thick copper.
func seededBoard(name string, i int) dt.Inputs {
	r := rand.New(rand.NewPCG(uint64(i), uint64(len(name))))
	between := func(from, to float64) float64 { return math.Round(100*(from+(to-from)*r.Float64())) / 100 }
	in := dt.Inputs{"filter_order": 3 + r.IntN(5), "return_loss_db": 20, "metal_thickness_mm": 0.0, "model": "full-wave"}
	in["substrate"], in["substrate_height_mm"] = "RO4003C", 0.508
	if r.IntN(2) == 0 {
		in["substrate"], in["substrate_height_mm"] = "alumina", 0.635
	}
	if i%2 == 1 {
		in["enclosure"] = "box"
	}
	if i%5 == 4 {
		in["metal_thickness_mm"] = 0.035
	}
	f := between(2, 10)
	switch {
	case name == "stepped":
		return in.With(dt.Inputs{"cutoff_ghz": f, "low_impedance_ohm": between(18, 25), "high_impedance_ohm": between(85, 100)})
	case name == "coupled-line":
		return in.With(dt.Inputs{"center_ghz": f, "bandwidth_pct": between(4, 12)})
	case name == usualGaps:
		height := map[any]float64{"RO4003C": 1.524, "alumina": 1.27}[in["substrate"]]
		return in.With(dt.Inputs{"center_ghz": f, "substrate_height_mm": height, "bandwidth_pct": between(1, 3)})
	case name == etchableGaps:
		// An end gap couples weakly, so these take a thick board, and a band that narrows with the frequency.
		height := in["substrate_height_mm"].(float64) * map[bool]float64{true: 2, false: 1}[f < 6]
		return in.With(dt.Inputs{"center_ghz": f, "substrate_height_mm": height, "bandwidth_pct": math.Round(between(2, 4)*(f*height)*(f*height)) / 100})
	case r.IntN(2) == 0:
		return in.With(dt.Inputs{"cutoff_ghz": f, "electrical_length_deg": between(30, 45)})
	}
	return in.With(dt.Inputs{"band": "bandpass", "center_ghz": f, "bandwidth_pct": between(30, 70)})
}

// seeds lists the designs of the survey. The quick few have an open board, and a boxed one.
func seeds(name string) (list []int) {
	if *surveyed == 0 {
		return map[string][]int{"stepped": {0, 1}, "stub": {1, 5}, "coupled-line": {0, 1}, etchableGaps: {1, 2}}[name]
	}
	for i := range *surveyed {
		list = append(list, i)
	}
	return list
}

// excuse says why a design need not reach its return loss, or is empty.
func excuse(untuned, tuned dt.Row) string {
	switch {
	case slices.Contains(tuned.Get("warning_kinds").Texts, "box_resonance"):
		return "resonant box"
	case untuned.Number("min_width_mm") < 0.05 || untuned.Number("min_gap_mm") < 0.05,
		strings.Contains(untuned.Word("message"), "a strip 1 µm wide"), strings.Contains(untuned.Word("message"), "a gap of 0.001 mm"):
		return "under 50 µm"
	}
	return ""
}

func TestSeededBoardsReachTheirReturnLossInFullWave(t *testing.T) {
	var layouts []exportedLayout
	for _, series := range surveyedSeries {
		name, kind := series.name, series.kind
		t.Run(name, func(t *testing.T) {
			counts, request := map[string]int{}, physics.Request{Family: kind.Describe().Name}
			var solves []float64
			for _, i := range seeds(name) {
				t.Run(fmt.Sprint(i), func(t *testing.T) {
					in := seededBoard(name, i)
					untuned := dt.Design(t, request, in.With(dt.Inputs{"model": "closed-form", "stage": "compensation"}))
					begun := time.Now()
					row := dt.Design(t, request, in)
					verdict := "missed"
					if row.Word("status") == "ok" && row.Number("achieved_return_loss_db") > 19.95 {
						verdict = "reached"
						solves = append(solves, row.Number("iterations"))
						layouts = append(layouts, export(t, kind, i, in, row))
						layouts[len(layouts)-1].Name = fmt.Sprint(name, "-", i)
					}
					verdict = strings.TrimSuffix(verdict+", "+excuse(untuned, row), ", ")
					counts[verdict]++
					t.Logf("%s: %.1f dB after %v solves and %.2f s: %v %v %s", verdict, row.Number("achieved_return_loss_db"),
						row.Number("iterations"), time.Since(begun).Seconds(), in, row.Get("warning_kinds").Texts, row.Word("message"))
				})
			}
			slices.Sort(solves)
			t.Logf("%v; solves: %v", counts, solves)
			if 100*counts["reached"] < 85*(counts["reached"]+counts["missed"]) {
				t.Error("under 85 % of the designs that have no excuse reached 20 dB")
			}
		})
	}
	writeLayouts(t, layouts)
}

func writeLayouts(t *testing.T, layouts []exportedLayout) {
	if *layoutFile != "" {
		text, err := json.Marshal(layouts)
		if err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(*layoutFile, text, 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// exportedLayout is a tuned design for the outside judges, in mm and GHz.
type exportedLayout struct {
	Name, Family                                    string
	Inputs                                          dt.Inputs
	Permittivity, Height, Thickness, Lid, Clearance float64
	Rectangles, Vias, Feeds                         [][]float64
	Passband                                        [2]float64
	ReturnLoss                                      float64
	Resonant                                        bool
}

func export(t *testing.T, kind family.Family, i int, in dt.Inputs, row dt.Row) exportedLayout {
	const mm = 1e-3
	geometry, err := kind.Restore(family.Values{Row: row.Clone()})
	if err != nil {
		t.Fatal(err)
	}
	p, name := planar.FirstProblem(geometry), kind.Describe().Name
	e := exportedLayout{
		Name: fmt.Sprint(name, "-", i), Family: name, Inputs: in, Permittivity: p.Permittivity,
		Height: p.Height / mm, Thickness: p.Thickness / mm, Lid: p.Lid / mm, Clearance: p.Clearance / mm,
		Passband:   [2]float64{row.Number("lower_edge_ghz"), row.Number("upper_edge_ghz")},
		ReturnLoss: row.Number("achieved_return_loss_db"),
		Resonant:   slices.Contains(row.Get("warning_kinds").Texts, "box_resonance"),
	}
	if cutoff := row.Number("cutoff_ghz"); cutoff > 0 {
		e.Passband = [2]float64{0, cutoff}
	}
	for _, r := range p.Layout.Rectangles {
		e.Rectangles = append(e.Rectangles, []float64{r.Left / mm, r.Bottom / mm, r.Right / mm, r.Top / mm})
	}
	for _, v := range p.Layout.Vias {
		e.Vias = append(e.Vias, []float64{v.X / mm, v.Y / mm, v.Diameter / mm})
	}
	for _, f := range p.Layout.Feeds {
		e.Feeds = append(e.Feeds, []float64{f.X / mm, f.Bottom / mm, f.Top / mm})
	}
	return e
}
