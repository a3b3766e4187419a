package physics_test

import (
	"strings"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

// smallestBoard is a band-pass for 2.4 GHz on FR-4, whose permittivity and etching vary.
func smallestBoard(returnLoss, insertionLoss, rejection float64) (physics.Request, dt.Inputs) {
	r := passing("interdigital", physics.Objective{Column: "area_mm2"}, 2.4, 2.4835, returnLoss,
		stop("below", 1.7, 1.99, rejection), stop("above", 3, 3.3, rejection))
	r.Passband.InsertionLoss = insertionLoss
	return r, dt.Inputs{
		"substrate": "FR-4", "substrate_height_mm": 0.8, "model": "closed-form", "filter_order": 2,
		"floor_min_gap_mm": 0.15, "floor_min_width_mm": 0.15, "permittivity_tolerance_pct": 2, "etch_tolerance_mm": 0.02,
	}
}

// A floor on the yield must do as well as a margin that is put into the mask by hand.
func TestAYieldGetsItsRoomInTheInsertionLoss(t *testing.T) {
	request, in := smallestBoard(8, 1.5, 10)
	steered := designFree(t, request, in.With(dt.Inputs{"floor_yield_pct": 90}))
	wantMet(t, steered)
	request, in = smallestBoard(10, 1.35, 11)
	byHand := designFree(t, request, in)
	wantMet(t, byHand)
	if steered.Number("area_mm2") > byHand.Number("area_mm2") {
		t.Errorf("the floor takes %g mm², and ample margins %g mm²", steered.Number("area_mm2"), byHand.Number("area_mm2"))
	}
}

func TestAFloorOnYieldIsKeptInFullWave(t *testing.T) {
	if !*wholeSurvey {
		t.Skip("give -survey")
	}
	request, in := smallestBoard(15, 4, 20)
	in = in.With(dt.Inputs{"filter_order": 3, "via_diameter_mm": 0.3, "permittivity_tolerance_pct": 4.5, "floor_yield_pct": 90})
	rough := designFree(t, request, in)
	tuned := designFree(t, request, in.With(dt.Inputs{"model": "full-wave"}))
	wantMet(t, tuned)
	if tuned.Number("area_mm2") > 1.1*rough.Number("area_mm2") {
		t.Errorf("it takes %g mm² in full wave, and %g mm² in closed forms", tuned.Number("area_mm2"), rough.Number("area_mm2"))
	}
}

func TestAMissedMaskIsNotBlamedOnTheYield(t *testing.T) {
	request := passing("ladder", mostMargin, 0, 1, 20, stop("rx", 2, 5, 40))
	r := designFree(t, request, dt.Inputs{"filter_order": 3, "tolerance_pct": 2, "floor_yield_pct": 90})
	if says := r.Word("message"); !strings.Contains(says, "stopband rx") || strings.Contains(says, "yield") || warns(r, "no margin") {
		t.Errorf("it says %q, and warns %q", says, r.Get("warnings").Texts)
	}
}
