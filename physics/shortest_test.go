package physics_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

// knownMask is a mask, a workshop's limits, and the shortest filter that SciPy found for them.
type knownMask struct {
	Waveguide string
	Mask      struct {
		Passband  [3]float64
		Stopbands [][4]float64
		MinGap    float64 `json:"min_gap"`
		MinTooth  float64 `json:"min_tooth"`
		MinSlot   float64 `json:"min_slot"`
		MaxHeight float64 `json:"max_height"`
	}
	Known struct {
		Sections int
		Length   float64 `json:"length_mm"`
	}
}

func knownMasks(t testing.TB) map[string]knownMask {
	t.Helper()
	var masks map[string]knownMask
	data, err := os.ReadFile("../reference/masks.json")
	if err == nil {
		err = json.Unmarshal(data, &masks)
	}
	if err != nil {
		t.Fatal(err)
	}
	return masks
}

var shortest = physics.Objective{Column: "length_mm"}

// point is the mask as a study would state it.
func (m knownMask) point() (physics.Request, dt.Inputs) {
	pass := m.Mask.Passband
	r := physics.Request{Family: "corrugated", Objective: shortest, Passband: physics.Passband{From: pass[0] * 1e9, To: pass[1] * 1e9, ReturnLoss: pass[2]}}
	for i, s := range m.Mask.Stopbands {
		r.Stopbands = append(r.Stopbands, stop(fmt.Sprint("s", i), s[0], s[1], s[2]))
	}
	return r, dt.Inputs{
		"waveguide": m.Waveguide, "filter_order": m.Known.Sections, "ceiling_max_height_mm": m.Mask.MaxHeight,
		"floor_min_gap_mm": m.Mask.MinGap, "floor_min_tooth_mm": m.Mask.MinTooth, "floor_min_slot_mm": m.Mask.MinSlot,
	}
}

// limited is the request with a limit for each floor and ceiling among the inputs.
func limited(r physics.Request, in dt.Inputs) physics.Request {
	for _, name := range slices.Sorted(maps.Keys(in)) {
		if kind, column, _ := strings.Cut(name, "_"); kind == "floor" || kind == "ceiling" {
			r.Limits = append(slices.Clip(r.Limits), physics.Limit{Column: column, Ceiling: kind == "ceiling"})
		}
	}
	return r
}

func designFree(t testing.TB, r physics.Request, in dt.Inputs) dt.Row {
	t.Helper()
	return dt.Design(t, limited(r, in), in)
}

var wholeSurvey = flag.Bool("survey", false, "design to every mask of the survey, and run the other slow searches")

func TestTheShortestKnownFiltersAreMatched(t *testing.T) {
	for name, m := range knownMasks(t) {
		t.Run(name, func(t *testing.T) {
			request, in := m.point()
			in["filter_order"] = "auto"
			if name == "ku-both" && !*wholeSurvey {
				in["filter_order"] = 17 // the search of every order takes seconds
			}
			r := designFree(t, request, in)
			wantMet(t, r)
			t.Logf("%.2f mm in %g sections, against %.2f in %d", r.Number("length_mm"), r.Number("filter_order"), m.Known.Length, m.Known.Sections)
			if r.Number("length_mm") > 1.02*m.Known.Length {
				t.Errorf("it takes %g mm, and %g are enough", r.Number("length_mm"), m.Known.Length)
			}
		})
	}
}

// Each short symmetric filter of this order has a spike in the second stopband, and only long ones have none.
func TestSpikesDoNotLeaveTheSearchWithALongFilter(t *testing.T) {
	m := knownMasks(t)["ku-both"]
	m.Mask.Stopbands[0][2] += 0.1
	request, in := m.point()
	r := designFree(t, request, in.With(dt.Inputs{"filter_order": 15}))
	wantMet(t, r)
	if r.Number("length_mm") > m.Known.Length {
		t.Errorf("it takes %g mm, and SciPy's takes %g", r.Number("length_mm"), m.Known.Length)
	}
}

// Seven sections meet this mask, and the search starts nine from them. Its slots are too deep for the table of steps.
func TestAMilledFilterHasTheOrderThatWasAskedFor(t *testing.T) {
	request, in := knownMasks(t)["receive-band"].point()
	r := designFree(t, request, in.With(dt.Inputs{"filter_order": 9, "symmetry": "asymmetric", "cutter_radius_mm": 0.8}))
	wantMet(t, r)
	if order, sections := r.Number("filter_order"), len(r.List("lengths_mm")); order != 9 || sections != 9 {
		t.Errorf("it has the order %g, and %d sections", order, sections)
	}
}

func BenchmarkShortest(b *testing.B) {
	masks := knownMasks(b)
	for _, name := range slices.Sorted(maps.Keys(masks)) {
		b.Run(name, func(b *testing.B) {
			r, in := masks[name].point()
			design := dt.Prepare(b, limited(r, in), in)
			for b.Loop() {
				design(in)
			}
		})
	}
}
