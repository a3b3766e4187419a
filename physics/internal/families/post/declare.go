// Package post designs the waveguide band-pass whose half-wave cavities are coupled by round
// inductive posts on the guide's centre line, tuned in full wave.
//
// Package halfwave runs the stages, and package multipole is the solver. The tests hold the filters to
// finite elements.
package post

import (
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the post family.
type Family struct{}

var (
	diameters   = family.List("post_diameters", unit.MM, "each post's diameter, from source to load: one more than the cavities")
	minDiameter = family.Figure("min_diameter", unit.MM, "the thinnest post's diameter")
	spacings    = family.List("spacings", unit.MM, "the distance from each post's centre to the next")
)

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	guide := []*table.Field{family.Waveguide, family.Width, family.Height}
	return family.Declaration{
		Name:       "post",
		Summary:    "waveguide band-pass of centred inductive posts, tuned in full wave",
		Parameters: slices.Concat(guide, family.BandEdges(), family.WallParameters(), family.Common(family.Response)),
		Rules:      append(family.CommonRules(), family.Require(family.Waveguide, family.Width), family.BandEdgesRule()),
		Columns: slices.Concat(
			[]*table.Field{family.AchievedLowerEdge, family.AchievedUpperEdge, diameters, spacings, minDiameter}, family.Power(), family.Prototype()),
		Geometry:   slices.Concat(guide, []*table.Field{diameters, spacings, family.MetalName, family.Conductivity}),
		Toleranced: []*table.Field{diameters, spacings},
		Models: []string{
			"direct-coupled half-wave cavities on the lumped prototype",
			"full-wave analysis of round posts by multipoles and the side walls' images, with evanescent modes between posts",
		},
		Numerics: 3,
	}
}

// Variations implements family.Varying.
func (Family) Variations() []family.Variation { return []family.Variation{family.WidthVariation} }
