package physics_test

import (
	"slices"
	"strings"

	"filtersweep/physics"
	"filtersweep/physics/table"
)

// drawSpec adds to a drawing what else a study may ask: modes by name, levels of its own, a limit on the
// delay, floors and ceilings, a tolerance that the whole part shares, and an objective.
func (s *drawing) drawSpec() {
	if s.takes("enclosure") && s.slow() && s.chance(0.5) {
		s.shrinkBoard()
	}
	s.drawLevels()
	if s.takes("waveguide") && len(s.request.Stopbands) > 0 && s.chance(0.3) {
		s.drawModes(&s.request.Stopbands[0])
	}
	if s.chance(0.25) {
		s.request.Passband.ReportDelay = true
		if s.chance(0.7) {
			s.request.Passband.DelayVariation = 1e-9 * s.between(0.01, 10) / (s.ghz * s.percent / 100)
		}
	}
	if s.chance(0.3) {
		s.drawLimits()
	}
	if s.chance(0.2) {
		s.drawSharedTolerance()
	}
	if s.chance(0.12) && s.in["filter_order"] != "auto" {
		s.drawObjective()
	}
}

// shrinkBoard makes a board that is quick in full wave: a short one of thin copper, in a box.
func (s *drawing) shrinkBoard() {
	s.in["enclosure"] = "box"
	s.in["metal_thickness_mm"] = 0
	s.in["filter_order"] = 2 + s.IntN(2)
	delete(s.in, "max_order")
}

// drawLevels gives the point its own return loss and rejections, as a study that sweeps them does.
func (s *drawing) drawLevels() {
	ask := func(f *table.Field, least, most float64) {
		if s.chance(0.15) {
			s.request.Given = append(s.request.Given, f.Key)
			s.in[f.Name] = s.between(least, most)
		}
	}
	ask(physics.AskedReturnLoss(), 8, 25)
	for _, b := range s.request.Stopbands {
		ask(b.Asked(), 5, 60)
	}
}

func (s *drawing) drawModes(b *physics.Stopband) {
	lists := []string{"propagating", "TE01", "TE10 TE11 TM11", "all TE01"}
	b.Modes = nil
	for name := range strings.FieldsSeq(lists[s.IntN(len(lists))]) {
		number, _ := physics.ParseMode(name)
		b.Modes = append(b.Modes, number)
	}
}

func (s *drawing) drawLimits() {
	wavelength := 299.792458 / s.ghz
	for _, l := range []physics.Limit{
		{Column: "min_gap_mm", Value: wavelength * s.between(0.001, 0.1)},
		{Column: "min_width_mm", Value: wavelength * s.between(0.001, 0.02)},
		{Column: "length_mm", Ceiling: true, Value: wavelength * s.between(0.3, 5)},
		{Column: "max_part_voltage_v", Ceiling: true, Value: s.between(10, 300)},
		{Column: "actual_return_loss_db", Value: s.between(8, 30)},
	} {
		request := s.request
		request.Limits = append(slices.Clip(request.Limits), l)
		if _, err := physics.NewDesigner(request); err == nil && s.chance(0.5) { // the family has the column
			s.request = request
			s.in[l.Input()] = l.Value
		}
	}
}

// drawSharedTolerance gives a tolerance of nothing, or one that a workshop might keep.
func (s *drawing) drawSharedTolerance() {
	shared := slices.DeleteFunc(slices.Clone(s.Parameters), func(f *table.Field) bool { return !strings.HasSuffix(f.Key, "_tolerance") })
	if len(shared) == 0 {
		return
	}
	f := shared[s.IntN(len(shared))]
	s.in["trials"] = 2
	s.in[f.Name] = 0.0
	if s.chance(0.5) {
		s.in[f.Name] = s.between(0.002, 0.03)
	}
}

// drawObjective frees a small filter over a part of its own passband, if the drawing has what the objective needs.
func (s *drawing) drawObjective() {
	objectives := physics.ObjectivesOf(s.Declaration)
	if len(objectives) == 0 || s.slow() || s.in["band"] == "bandstop" {
		return
	}
	request := s.request
	request.Objective = objectives[s.IntN(len(objectives))]
	hz, half := s.ghz*1e9, s.percent/200
	p := &request.Passband
	switch {
	case s.in["cutoff_ghz"] == nil:
		p.From, p.To = hz/(1+0.8*half), hz*(1+0.8*half)
	case s.in["band"] == "highpass":
		p.From, p.To = 1.05*hz, 2*hz
	default:
		p.From, p.To = max(0.8*hz, 1.05e9*s.floor), 0.96*hz
	}
	p.ReturnLoss = s.between(10, 22)
	checked := request
	for _, f := range s.Parameters {
		if s.in[f.Name] != nil {
			checked.Given = append(slices.Clip(checked.Given), f.Key)
		}
	}
	if checked.CheckObjective() == nil {
		s.request = request
		s.in["filter_order"] = 2 + s.IntN(3)
	}
}
