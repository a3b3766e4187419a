package physics_test

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/internal/family"
	dt "filtersweep/physics/internal/testkit/designtest"
)

// missedLimits names the floors and ceilings that a row's own columns do not keep.
func missedLimits(mask physics.Mask, r dt.Row) (names []string) {
	for _, l := range mask.Limits {
		x := r.Number(l.Column)
		beyond := x < l.Value*(1-1e-9)
		if l.Ceiling {
			beyond = x > l.Value*(1+1e-9)
		}
		// A filter that lacks such a part has none of the wrong size.
		ofParts := strings.HasPrefix(l.Column, "min_") || strings.HasSuffix(l.Column, "_nh") || strings.HasSuffix(l.Column, "_pf")
		if beyond || math.IsNaN(x) && !ofParts {
			names = append(names, l.Name())
		}
	}
	return names
}

// meetsBands is meets_spec without the limits on other columns, which neither a trial nor order: auto is judged by.
func meetsBands(r dt.Row) bool {
	ofBands := func(name string) bool { return !strings.HasPrefix(name, "at_") }
	return !math.IsNaN(r.Number("margin_db")) && !slices.ContainsFunc(r.Get("unmet").Texts, ofBands)
}

// checkYield holds that a yield counts whole trials, and that with no errors every trial is the design itself.
func checkYield(t *testing.T, s *drawing, r dt.Row) {
	if s.in["trials"] == nil {
		return
	}
	yield, largest := r.Number("yield_pct"), 0.0
	for _, f := range s.Parameters {
		if strings.HasSuffix(f.Key, "tolerance") && s.in[f.Name] != nil {
			largest = max(largest, r.Number(f.Name))
		}
	}
	if yield != 0 && yield != 50 && yield != 100 {
		t.Errorf("two trials have a yield of %g %%", yield)
	}
	if largest == 0 && meetsBands(r) != (yield == 100) {
		t.Errorf("the yield with no errors is %g %%, and the design misses %q", yield, r.Get("unmet").Texts)
	}
}

// askedModes lists a stopband's modes that the port carries below a frequency. What is no guide has one, called TE10 here.
func askedModes(b physics.Stopband, model family.Model, below float64) (modes []family.Mode) {
	carried := []family.Mode{family.TEm0(1)}
	switch guide := model.(type) {
	case family.Rectangular:
		carried = family.RectangularModes(guide.Port().Width, guide.Port().Height, below)
	case family.Multimoded:
		carried = guide.Modes(below)
	}
	for _, mode := range carried {
		names := func(number int) bool {
			name := physics.ModeName(number)
			return name == "propagating" || name == "all" && mode.IsTEm0() || name == mode.String()
		}
		if slices.ContainsFunc(b.Modes, names) || len(b.Modes) == 0 && mode == family.TEm0(1) {
			modes = append(modes, mode)
		}
	}
	return modes
}

// checkWorstModes holds that a stopband is worst in a mode that it names, and that the port carries there.
func checkWorstModes(t *testing.T, mask physics.Mask, r dt.Row, model family.Model) {
	const expansion = 1.01 // more than any that is drawn
	for _, b := range mask.Stopbands {
		worst, at := r.Word(b.Name+"_worst_mode"), 1e9*r.Number(b.Name+"_worst_ghz")
		named := func(mode family.Mode) bool { return mode.String() == worst }
		if len(b.Modes) > 0 && worst != "" && !slices.ContainsFunc(askedModes(b, model, expansion*at), named) {
			t.Errorf("stopband %s is worst in %s at %g Hz", b.Name, worst, at)
		}
	}
}

// checkObjective holds that a design to the mask is ok only if it meets the mask and every limit that steers it.
func checkObjective(t *testing.T, s *drawing, r dt.Row) {
	if !s.request.Objective.Given() || r.Word("stage") != "optimization" {
		return
	}
	binds := func(name string) bool {
		section, column, _ := strings.Cut(name, ".")
		return !strings.HasPrefix(section, "at_") || s.request.Steers(physics.Limit{Column: column, Ceiling: section == "at_most"})
	}
	if unmet := r.Get("unmet").Texts; slices.ContainsFunc(unmet, binds) == (r.Word("status") == "ok") {
		t.Errorf("the status is %s, and the design misses %q", r.Word("status"), unmet)
	}
}

// checkDelay compares the variation of the group delay with the slopes of the phase in a dense sweep.
func checkDelay(t *testing.T, mask physics.Mask, r dt.Row, filter *physics.Filter) {
	got := r.Number("group_delay_variation_ns")
	if math.IsNaN(got) || r.Word("status") != "ok" || r.Number("achieved_return_loss_db") < 3 {
		return // without a passband, the phase may jump at a zero of transmission
	}
	swept := 0.0
	for _, sized := range atEachTemperature(t, mask, r, filter) {
		least, most := math.Inf(1), math.Inf(-1)
		for _, b := range mask.Passbands {
			step := min(3e-5*(b.To-b.From), 1e-3*cmp.Or(b.From, b.To))
			delays := func(sign float64) func([]float64) []float64 {
				return func(f []float64) []float64 { return groupDelays(t, sized, f, step, sign) }
			}
			// The delay is level near DC, and is taken no lower than the model is solved.
			from := max(cmp.Or(b.From, 1e-3*b.To), sized.Model().Traits().Continued+2*step)
			least = min(least, -greatest(delays(lowest), from, b.To))
			most = max(most, greatest(delays(highest), from, b.To))
		}
		swept = max(swept, most-least)
	}
	dt.Near(t, "group_delay_variation_ns", got, swept, 0.01*swept+1e-4/(1e-9*mask.Passbands[0].To))
}

// groupDelays is −dφ/dω of S21 in ns, by central differences, times a sign.
func groupDelays(t *testing.T, filter *physics.Filter, f []float64, step, sign float64) []float64 {
	var pairs []float64
	for _, x := range f {
		pairs = append(pairs, x-step, x+step)
	}
	s, err := filter.Response(pairs)
	if err != nil {
		t.Fatal(err)
	}
	delays := make([]float64, len(f))
	for i := range delays {
		delays[i] = sign * 1e9 * cmplx.Phase(s[2*i].S21/s[2*i+1].S21) / (4 * math.Pi * step)
	}
	return delays
}

// Over the lowest fiftieth of a low-pass's band the delay barely changes.
func TestTheDelayIsLevelFromDC(t *testing.T) {
	board := dt.Inputs{"permittivity": 3.55, "substrate_height_mm": 0.8, "low_impedance_ohm": 20, "high_impedance_ohm": 110}
	for name, in := range map[string]dt.Inputs{
		"coax":    {"outer_diameter_mm": 7, "max_attenuation_at_ghz": 3},
		"stepped": board.With(dt.Inputs{"conductivity_s_per_m": 1e30}),
		"ladder":  {},
	} {
		request := physics.Request{Family: name, Passband: physics.Passband{To: 20e6, ReportDelay: true}, Traces: physics.Span{From: 1, To: 20e6, Count: 2}}
		r := dt.OK(t, request, in.With(dt.Inputs{"cutoff_ghz": 1, "return_loss_db": 20, "filter_order": 5}))
		delays := r.List("group_delay_ns")
		dt.Near(t, name+": the variation", r.Number("group_delay_variation_ns"), 0, 0.01*delays[1])
		dt.Near(t, name+": the delay at 1 Hz", delays[0], delays[1], 0.01*delays[1])
	}
}

// Strips of a few micrometres have several ohms, and turn the phase of S21 even where the solver no longer reaches.
func TestTheDelayOfAResistiveBoardHasNoStepTowardDC(t *testing.T) {
	r := dt.Design(t, ask("stepped"), dt.Inputs{
		"permittivity": 7, "substrate_height_mm": 0.1, "metal_thickness_mm": 0, "enclosure": "box", "measure": "full-wave",
		"low_impedance_ohm": 25, "high_impedance_ohm": 170, "cutoff_ghz": 0.3, "return_loss_db": 20, "filter_order": 3,
	})
	f := physics.Span{From: 1e5, To: 30e6, Count: 100}.Frequencies()
	delays, err := r.Filter(t).GroupDelay(f)
	if err != nil {
		t.Fatal(err)
	}
	for i := 1; i < len(f); i++ {
		dt.Near(t, fmt.Sprintf("the delay at %.3g Hz", f[i]), delays[i], delays[i-1], 0.01*delays[i-1])
	}
}
