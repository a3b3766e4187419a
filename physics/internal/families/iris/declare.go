// Package iris designs the waveguide low-pass filter whose cavities, all of the ports' height, are
// coupled by capacitive irises of one thickness. Each iris is an inverter that stands for one step
// of Levy's prototype, as in Monerris (2010, section 4.3).
//
// Synthesis sizes each iris by a closed form, and compensation by its full-wave solution alone in
// the guide. Optimisation then moves every gap and cavity, by the smallest change that gives the
// return loss over the passband. Package eplane is the solver. The tests hold the response to
// finite elements.
package iris

import (
	"fmt"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/eplane"
	"filtersweep/physics/internal/guide/lowpass"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the iris family.
type Family struct{}

var thickness = family.Quantity("iris_thickness", unit.MM, family.Lengths, "every iris's length along the guide")

// usualStart is where a guide's band starts, as a multiple of its cutoff.
const usualStart = 1.25

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	return family.Declaration{
		Name:    "iris",
		Summary: "waveguide low-pass with capacitive irises, tuned in full wave",
		Parameters: slices.Concat(
			[]*table.Field{family.Waveguide, family.Width, family.Height, thickness, eplane.Symmetry},
			family.WallParameters(), lowpass.SectionParameters(), family.Common(family.Response)),
		Rules:      append(lowpass.Rules(), family.Require(family.Waveguide, family.Width), family.Require(thickness)),
		Columns:    eplane.Columns(),
		Geometry:   eplane.GeometryColumns(),
		Toleranced: eplane.Toleranced(),
		Models:     []string{"Levy's distributed low-pass prototype, with irises as its inverters", eplane.Method, eplane.LossMethod},
		Numerics:   3,
	}
}

// Resolve implements family.Family.
func (Family) Resolve(v family.Values) (family.Spec, error) {
	s := &spec{symmetric: v.Word(eplane.Symmetry) == "symmetric", thickness: v.Number(thickness), conductivity: v.Number(family.Conductivity)}
	s.guide, _ = family.ResolveGuide(v)
	if from := usualStart * s.guide.Cutoff(); from < v.Number(family.Cutoff) {
		v.Fill(family.PassbandFrom, from)
	}
	var err error
	if s.Goal, err = lowpass.Resolve(v, s.guide.Cutoff(), 1); err != nil {
		return nil, err
	}
	if quarter := math.Pi / 2 / s.Beta; s.thickness >= quarter {
		return nil, fmt.Errorf("the irises are a quarter wave or more at the cutoff: keep iris_thickness under %s", family.Show(quarter, unit.MM))
	}
	// The cavities are about twice the prototype's lines, so its peak is where their stopband ends.
	s.Stop = family.Frequency((s.Beta+s.BetaAt(s.Stop))/2, s.Floor)
	s.UnequalPorts = false // the last inverter takes up an even order's load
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
