// Package corrugated designs the corrugated waveguide low-pass filter: a run of commensurate
// sections that are alternately low and tall, after Levy, tuned in full wave.
//
// At a constant width a section's impedance is in proportion to its height (Monerris 2010, equation
// 3.5), so the prototype gives the heights. Package lowpass finds the lengths, and package eplane is
// the solver. This package adds the transformers, the tuning of the heights and the simpler models
// of a step. The tests hold it to the tables of Monerris (2010) and to finite elements.
package corrugated

import (
	"errors"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/eplane"
	"filtersweep/physics/internal/guide/lowpass"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the corrugated family.
type Family struct{}

var (
	height = family.Quantity("height", unit.MM, family.Lengths,
		"the level that the sections scale from, and the source port's height unless there are transformers; by default the standard guide's, or half the width")
	tune = family.Word("tune", "what optimisation may change: the lengths, or the heights too", "lengths", "all")

	model = family.Word("model",
		"what compensation and optimisation see: the whole structure, or isolated steps, exact or from Marcuvitz's formula; the row is measured in full wave",
		fullWave, circuit, marcuvitz)
	transformerSections = family.Default(family.Count("transformer_sections", 0, 12,
		"the quarter-wave sections at each end, which step from height to the standard guide's; they need passband_from"), 0)
)

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	return family.Declaration{
		Name:    "corrugated",
		Summary: "corrugated waveguide low-pass, tuned in full wave",
		Parameters: slices.Concat(
			[]*table.Field{family.Waveguide, family.Width, height, eplane.Symmetry, lowpass.First},
			[]*table.Field{eplane.CutterRadius, eplane.EdgeRadius, model, tune, transformerSections},
			family.WallParameters(), lowpass.SectionParameters(), family.Common(lowpass.Response)),
		Rules:      append(lowpass.Rules(), family.Require(family.Waveguide, family.Width)),
		Columns:    eplane.Columns(),
		Geometry:   append(eplane.GeometryColumns(), eplane.CutterRadius, eplane.EdgeRadius),
		Toleranced: eplane.Toleranced(),
		Models:     []string{"Levy's distributed low-pass prototype", eplane.Method, eplane.RoundedMethod, eplane.LossMethod},
		Numerics:   3,
	}
}

// Resolve implements family.Family.
func (Family) Resolve(v family.Values) (family.Spec, error) {
	s := &spec{
		radii: eplane.Radii(v), model: v.Word(model), transformers: v.Count(transformerSections),
		symmetric: v.Word(eplane.Symmetry) == "symmetric", tuneAll: v.Word(tune) == "all",
	}
	s.conductivity = v.Number(family.Conductivity)
	s.guide, s.standard = family.ResolveGuide(v)
	var err error
	if s.Goal, err = lowpass.Resolve(v, s.guide.Cutoff(), 1); err != nil {
		return nil, err
	}
	if s.model != fullWave {
		s.Approximation = "after tuning on the " + s.model + " model; set model: full-wave, or design with margin"
	}
	s.UnequalPorts = s.UnequalPorts && s.transformers == 0
	switch {
	case s.model == marcuvitz && !s.radii.Sharp():
		return nil, errors.New("model marcuvitz has no rounded corners: take model circuit, or set the radii to 0")
	case s.transformers > 0 && s.Lower <= s.Floor*(1+1e-9):
		return nil, errors.New("no transformer matches down to the guide's cutoff: give passband_from, or passband.from")
	}
	return s, nil
}

// Restore implements family.Family.
func (Family) Restore(v family.Values) (family.Geometry, error) {
	g, err := eplane.Restore(v)
	if err != nil {
		return nil, err
	}
	return g, nil
}

// Variations implements family.Varying.
func (Family) Variations() []family.Variation { return []family.Variation{family.WidthVariation} }
