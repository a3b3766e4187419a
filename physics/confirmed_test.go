package physics_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/internal/families/corrugated"
	dt "filtersweep/physics/internal/testkit/designtest"
	"filtersweep/physics/internal/testkit/judge"
)

// confirmedOrders is, for each mask, the order of the shortest sharp filter, and an order to be rounded.
var confirmedOrders = map[string][2]int{"c-band": {8, 9}, "ku-both": {15, 15}, "receive-band": {9, 9}, "second-harmonic": {8, 9}}

// The masks are designed with sharp corners and with those of a cutter that all but fills its slots.
func TestTheShortestFiltersAgainstFiniteElements(t *testing.T) {
	const returnLoss, rejection = 0.1, 0.3
	masks := knownMasks(t)
	spread := judge.Spread{Family: corrugated.Family{}, File: "shortest.json", ReturnLoss: returnLoss, Rejection: rejection}
	spread.StoredOnly = !*wholeSurvey // the designs take some seconds each
	var asked []knownMask
	for _, name := range slices.Sorted(maps.Keys(masks)) {
		m := masks[name]
		for kind, radius := range []float64{0, 0.4 * m.Mask.MinSlot} {
			_, in := m.point()
			pass := m.Mask.Passband
			p := judge.Point{Columns: in.With(dt.Inputs{
				"filter_order": confirmedOrders[name][kind], "cutter_radius_mm": radius,
				"passband_from_ghz": pass[0], "cutoff_ghz": pass[1], "return_loss_db": pass[2],
			})}
			for i, s := range m.Mask.Stopbands {
				p.Stopbands = append(p.Stopbands, [2]float64{s[0], s[1]})
				p.Columns[fmt.Sprintf("stop%c_asked_db", 'a'+i)] = s[2]
			}
			spread.Points, asked = append(spread.Points, p), append(asked, m)
		}
	}
	spread.Ask = func(p judge.Point, r *physics.Request) {
		r.Objective, r.Passband.To = shortest, p.Columns["cutoff_ghz"].(float64)*1e9
		for _, s := range r.Stopbands {
			r.Given = append(r.Given, s.Asked().Key)
		}
		*r = limited(*r, p.Columns)
	}
	for i, figures := range judge.Check(t, spread) {
		mask := asked[i].Mask
		t.Logf("case %d: the judge has a return loss of %.3f dB, and rejections of %.3f", i+1, figures.ReturnLoss, figures.Rejection)
		met := figures.ReturnLoss >= mask.Passband[2]-returnLoss
		for j, s := range mask.Stopbands {
			met = met && figures.Rejection[j] >= s[2]-rejection
		}
		if !met {
			t.Errorf("case %d misses its mask in finite elements", i+1)
		}
	}
}
