// Package inductiveiris designs the waveguide band-pass whose half-wave cavities are coupled by centred
// windows of the guide's full height, as a cutter mills them, tuned in full wave.
//
// Package halfwave runs the stages, and package hplane is the solver. The tests hold the filters, sharp
// and rounded, to finite elements.
package inductiveiris

import (
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the inductive-iris family.
type Family struct{}

var (
	thickness    = family.Quantity("iris_thickness", unit.MM, family.Lengths, "every iris's length along the guide")
	cutterRadius = family.Default(family.Quantity("cutter_radius", unit.MM, table.Limits{Max: family.Lengths.Max},
		"rounds the corners where each iris meets the side walls, as a milling cutter does"), 0)

	widths      = family.List("widths", unit.MM, "each section's width, from source to load")
	minAperture = family.Figure("min_aperture", unit.MM, "the narrowest iris's opening")
)

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	guide := []*table.Field{family.Waveguide, family.Width, family.Height}
	return family.Declaration{
		Name:    "inductive-iris",
		Summary: "waveguide band-pass of milled inductive irises, tuned in full wave",
		Parameters: slices.Concat(
			guide, []*table.Field{thickness, cutterRadius}, family.BandEdges(), family.WallParameters(), family.Common(family.Response)),
		Rules: append(family.CommonRules(), family.Require(family.Waveguide, family.Width), family.Require(thickness), family.BandEdgesRule()),
		Columns: slices.Concat(
			[]*table.Field{family.AchievedLowerEdge, family.AchievedUpperEdge, widths, family.Sections, minAperture}, family.Power(), family.Prototype()),
		Geometry:   slices.Concat(guide, []*table.Field{cutterRadius, widths, family.Sections, family.MetalName, family.Conductivity}),
		Toleranced: []*table.Field{widths, family.Sections},
		Models: []string{
			"direct-coupled half-wave cavities on the lumped prototype",
			"full-wave Galerkin analysis of steps in width, with edge-singular aperture functions and currents on the rounded corners",
		},
		Numerics: 2,
	}
}

// Variations implements family.Varying. An error in the guide's width is that of the ports, the cavities
// and the openings alike, as a cutter of the wrong size makes it.
func (Family) Variations() []family.Variation {
	return []family.Variation{{
		Limit: family.WidthVariation.Limit,
		Apply: func(v family.Values, by float64) {
			v.Grow(family.Width, by)
			v.Grow(widths, by)
		},
	}}
}
