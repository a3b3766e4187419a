package planar_test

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
	coupledRequest = physics.Request{Family: "coupled-line"}
	// In openEMS this board's closed-form design has a return loss of 9.4 dB. That is on a skirt, where the
	// 0.4 % that openEMS may be off in frequency makes 3 dB.
	coupledInABox = dt.Inputs{
		"permittivity": 9.8, "substrate_height_mm": 0.635, "metal_thickness_mm": 0.0, "enclosure": "box",
		"center_ghz": 10, "bandwidth_pct": 8, "return_loss_db": 20, "filter_order": 3,
	}
)

func warned(row dt.Row, kind string) bool {
	return slices.Contains(row.Get("warning_kinds").Texts, kind)
}

func TestMeasuringInFullWaveTellsTheTruthAboutAQuickDesign(t *testing.T) {
	quick := dt.OK(t, coupledRequest, coupledInABox)
	if quick.Word("measure") != "closed-form" || !warned(quick, "box_left_out") {
		t.Errorf("measure is %q, with the warnings %q", quick.Word("measure"), quick.Warnings())
	}
	row := dt.Design(t, coupledRequest, coupledInABox.With(dt.Inputs{"measure": "full-wave"}))
	dt.AllNear(t, "gaps", row.List("gaps_mm"), quick.List("gaps_mm"), 0)
	dt.Near(t, "box_height_mm", row.Number("box_height_mm"), 6*0.635, 1e-9)
	if loss := row.Number("achieved_return_loss_db"); row.Word("status") != "not_converged" || math.Abs(loss-9.4) > 3 {
		t.Errorf("the row is %s, with %g dB", row.Word("status"), loss)
	}
}

func TestARowsFiguresAreThoseOfItsRestoredGeometry(t *testing.T) {
	for _, enclosure := range []string{"box", "open"} {
		row := dt.OK(t, coupledRequest, coupledInABox.With(dt.Inputs{"model": "full-wave", "enclosure": enclosure}))
		from, to := row.Number("lower_edge_ghz"), row.Number("upper_edge_ghz")
		loss, err := row.Filter(t).ReturnLoss(from*1e9, to*1e9)
		if err != nil {
			t.Fatal(err)
		}
		dt.Near(t, enclosure, loss, row.Number("achieved_return_loss_db"), 0.01)
		lower, upper := row.Number("achieved_lower_edge_ghz"), row.Number("achieved_upper_edge_ghz")
		if !(loss >= 19.95 && lower <= from && upper >= to && upper-lower < 1.15*(to-from)) {
			t.Errorf("%s: %g dB from %g to %g GHz", enclosure, loss, lower, upper)
		}
	}
}

// Lines in stripline have no dispersion and do not radiate, so its closed forms must be near the truth.
func TestStriplineTunesInFullWaveCentredAndOffset(t *testing.T) {
	in := coupledInABox.With(dt.Inputs{"medium": "stripline", "permittivity": 2.2, "substrate_height_mm": 1.575, "center_ghz": 3, "enclosure": nil})
	quick := dt.OK(t, coupledRequest, in)
	centred := dt.OK(t, coupledRequest, in.With(dt.Inputs{"model": "full-wave"}))
	dt.AllNear(t, "lengths", centred.List("lengths_mm"), quick.List("lengths_mm"), 0.1)
	dt.AllNear(t, "gaps", centred.List("gaps_mm"), quick.List("gaps_mm"), 0.02)
	offset := dt.OK(t, coupledRequest, in.With(dt.Inputs{"model": "full-wave", "strip_height_mm": 0.5}))
	if len(offset.Warnings()) > 0 || offset.Number("port_width_mm") > 0.9*centred.Number("port_width_mm") {
		t.Errorf("the offset feeds are %g mm wide, with the warnings %q", offset.Number("port_width_mm"), offset.Warnings())
	}
}

func TestEveryShapeOfStubFilterTunesInFullWave(t *testing.T) {
	board := dt.Inputs{
		"substrate": "RO4003C", "substrate_height_mm": 0.813, "metal_thickness_mm": 0.0, "enclosure": "box", "box_clearance_mm": 2.5,
		"model": "full-wave", "filter_order": 3, "return_loss_db": 20,
	}
	for name, in := range map[string]dt.Inputs{
		"an even order": {"cutoff_ghz": 2, "filter_order": 4, "electrical_length_deg": 35},
		"Butterworth":   {"cutoff_ghz": 2, "response": "butterworth", "return_loss_db": nil},
		"band-stop":     {"band": "bandstop", "center_ghz": 1.5, "bandwidth_pct": 100, "return_loss_db": 15},
		"open stubs":    {"band": "bandpass", "termination": "open", "center_ghz": 2, "bandwidth_pct": 30},
	} {
		t.Run(name, func(t *testing.T) { dt.OK(t, physics.Request{Family: "stub"}, board.With(in)) })
	}
}

func TestAResonantBoxIsNamedWithItsFrequency(t *testing.T) {
	in := coupledInABox.With(dt.Inputs{"measure": "full-wave", "box_clearance_mm": 20})
	row := dt.Design(t, coupledRequest, in)
	// An empty cavity's lowest mode has a half wave each way, and the substrate lowers it.
	length := row.Number("length_mm") + 16*0.635
	if width := row.Number("board_width_mm") + 40; 149.9*math.Hypot(1/length, 1/width) > 10.4 {
		t.Fatal("the box is too small to resonate")
	}
	if !warned(row, "box_resonance") || !strings.Contains(strings.Join(row.Warnings(), ";"), " GHz") {
		t.Errorf("the warnings are %q", row.Warnings())
	}
	if row := dt.Design(t, coupledRequest, in.With(dt.Inputs{"box_clearance_mm": 2})); warned(row, "box_resonance") {
		t.Errorf("a small box has the warnings %q", row.Warnings())
	}
}

func TestWhatCannotBeSolvedIsAnInvalidRowWithARemedy(t *testing.T) {
	for want, in := range map[string]dt.Inputs{
		"unknowns up to":       {"filter_order": 31, "metal_thickness_mm": 0.035},
		"ideal lines have no":  {"medium": "ideal"},
		"raise box_height":     {"box_height_mm": 0.04, "metal_thickness_mm": 0.035},
		"lower strip_height":   {"medium": "stripline", "strip_height_mm": 0.7},
		"use the closed forms": {"center_ghz": 1e-4},
		"raise box_clearance":  {"box_clearance_mm": 1e-3, "substrate_height_mm": 1.27},
	} {
		for _, measure := range []string{"full-wave", "closed-form"} {
			row := dt.Design(t, coupledRequest, coupledInABox.With(in).With(dt.Inputs{"model": "full-wave", "measure": measure}))
			if row.Word("status") != "invalid" || !strings.Contains(row.Word("message"), want) {
				t.Errorf("%v, measured in %s, is %s: %s", in, measure, row.Word("status"), row.Word("message"))
			}
		}
	}
}

// The power that an open board neither reflects nor passes is radiated.
func TestABoardThatMostlyRadiatesSaysSo(t *testing.T) {
	in := dt.Inputs{
		"substrate": "RO4003C", "substrate_height_mm": 1.524, "metal_thickness_mm": 0, "loss_tangent": 0, "conductivity_s_per_m": 1e30,
		"filter_order": 2, "return_loss_db": 20, "center_ghz": 6, "model": "full-wave",
	}
	for name, percent := range map[string]float64{"gap-coupled": 1, "interdigital": 15} {
		row := dt.Design(t, physics.Request{Family: name}, in.With(dt.Inputs{"bandwidth_pct": percent}))
		s, err := row.Filter(t).Response([]float64{6e9})
		if err != nil {
			t.Fatal(err)
		}
		radiated := 1 - math.Pow(cmplx.Abs(s[0].S11), 2) - math.Pow(cmplx.Abs(s[0].S21), 2)
		warned := slices.Contains(row.Get("warning_kinds").Texts, "radiation")
		if warned != (radiated > 0.5) || warned != (name == "gap-coupled") {
			t.Errorf("%s radiates %.2f of the power, and has the warnings %q", name, radiated, row.Warnings())
		}
	}
}
