// Package comb designs the band-pass filters whose resonators stand side by side across the board: the
// hairpin, of half waves folded into a U, and the interdigital, of quarter waves that vias short at
// alternate ends.
//
// Synthesis turns the prototype into coupling coefficients and an external Q, and those into gaps and a
// tap. Compensation reads the same figures from the whole circuit, and corrects the dimensions until
// they agree. It then pins the response to the prototype's at its extrema, which allows for the coupling
// past each neighbour. Optimisation tunes the gaps, the lengths and the tap, by default in full wave.
//
// The circuit is one multiconductor line, in which every strip couples to every other, with its ends
// open, shorted or joined in pairs. The tests hold it to the closed form of two coupled lines and to the
// full-wave solver, and tuned designs to openEMS.
package comb

import (
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is one of the two families.
type Family struct {
	folded bool // its resonators are hairpins
}

// The families.
var (
	Hairpin      = Family{folded: true}
	Interdigital = Family{}
)

// mostResonators bounds the work of a point. The circuit's grows as the cube of the order, and the
// full-wave solver is full at about this one.
const mostResonators = 15

var (
	feed       = planar.Feed(planar.Tapped, planar.Coupled)
	armSpacing = family.Quantity("arm_spacing", unit.MM, family.Lengths,
		"between the inner edges of a hairpin's two arms; by default twice substrate_height, but under a twentieth of a wavelength and no less than their width")

	armSpacings = family.List("arm_spacings", unit.MM, "between the inner edges of each hairpin's arms, from source to load")
	neckWidth   = family.Figure("neck_width", unit.MM, "the width of the short line between each feed and its resonator")
	neckLength  = family.Figure("neck_length", unit.MM, "that line's length; 0 if the feed itself reaches the resonator")
)

// Describe implements family.Family.
func (f Family) Describe() family.Declaration {
	d := family.Declaration{
		Name:    "interdigital",
		Summary: "band-pass of quarter-wave resonators shorted at alternate ends, in microstrip or stripline",
		Rules:   append(planar.Rules(), family.BandEdgesRule()),
		Columns: slices.Concat([]*table.Field{family.AchievedLowerEdge, family.AchievedUpperEdge}, planar.Columns(),
			[]*table.Field{planar.MaxWidth, planar.Gaps, family.MinGap, planar.Tap, neckWidth, neckLength}),
		Models: planar.Models(
			"resonators: one multiconductor line, from coupled pairs that are fitted to field solutions",
			"taps: Hammerstad 1981 in microstrip, a conformal map of the parallel-plate tee in stripline",
			"open ends: fitted to static field solutions",
			"bends and vias: fitted to full-wave solutions"),
		Numerics: 1,
	}
	parameter, dimension := planar.ViaDiameter, planar.ViaDiameter
	if f.folded {
		d.Name = "hairpin"
		d.Summary = "band-pass of half-wave resonators folded into a U, in microstrip or stripline"
		d.Columns = append(d.Columns, armSpacings)
		parameter, dimension = armSpacing, armSpacings
	}
	d.Columns = append(d.Columns, family.Prototype()...)
	d.Parameters = slices.Concat(planar.EtchedParameters(), []*table.Field{feed, planar.ResonatorImpedance, parameter},
		family.BandEdges(), family.Common(family.Response))
	d.Toleranced = []*table.Field{planar.Widths, planar.Gaps, family.Sections, dimension, planar.Tap}
	d.Geometry = slices.Concat(planar.EtchedKeys(feed), d.Toleranced, []*table.Field{neckWidth, neckLength})
	return d
}

// Cost implements family.Costed.
func (f Family) Cost(v family.Values, order int) family.Cost {
	seconds := 0.15e-3 * float64(order)
	if f.folded {
		seconds *= 3
	}
	return planar.Cost(v, order, seconds)
}

// Variations implements family.Varying. Etching leaves the centre lines and the vias where they are.
func (f Family) Variations() []family.Variation {
	return planar.Variations(func(v family.Values, outward float64) {
		v.Grow(family.Sections, outward)
		v.Grow(neckWidth, 2*outward)
		if neck := v.Number(neckLength); neck > 0 {
			v.Set(neckLength, max(neck-2*outward, 0))
		}
		if f.folded { // the outside of the bend moves too
			v.Grow(family.Sections, outward)
			v.Grow(planar.Tap, outward)
			v.Grow(armSpacings, -2*outward)
		}
	})
}
