// Package coax designs the coaxial low-pass filter whose inner conductor is alternately thick and
// thin, after Levy, tuned in full wave.
//
// The prototype gives each section's impedance, and so its diameter. Package lowpass finds the
// lengths, and package coaxial is the solver. The tests hold the filters to finite elements.
package coax

import (
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/coaxial"
	"filtersweep/physics/internal/guide/lowpass"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the coax family.
type Family struct{}

// sleeved is the filling of the low-impedance sections only.
const sleeved = "low"

var (
	outerDiameter = family.Quantity("outer_diameter", unit.MM, family.Lengths, "the outer conductor's inside diameter")
	permittivity  = family.Default(family.Permittivity, 1)
	filling       = family.Word("filling",
		"where the dielectric is: in the whole tube, or as a sleeve on the low-impedance sections only, with air elsewhere and in the ports", "all", sleeved)

	innerDiameters = family.List("inner_diameters", unit.MM, "the inner conductor's diameter in each section, from source to load")
	permittivities = family.With(filling, family.List("permittivities", unit.None, "each section's permittivity, from source to load; null unless filling is low"))
	portDiameter   = family.Figure("port_diameter", unit.MM, "the inner conductor's diameter at the source, and at a load of the same impedance")
	loadDiameter   = family.Figure("load_diameter", unit.MM, "the inner conductor's diameter at the load")
	loadImpedance  = family.Figure("load_impedance", unit.Ohm, "the load's impedance, which differs from the source's in an even Chebyshev order")
	minDiameter    = family.Figure("min_diameter", unit.MM, "the inner conductor's least diameter")
	te11Cutoff     = family.Figure("te11_cutoff", unit.GHz, "where TE11 starts to propagate in some section, which is the thickest if the filling is uniform")
)

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	line := []*table.Field{outerDiameter, permittivity, family.LossTangent, filling}
	// A geometry's impedance has no default here, so that Restore can tell whether it was given.
	impedance := *family.Impedance
	impedance.Default = table.Value{}
	shape := []*table.Field{innerDiameters, portDiameter, loadDiameter, family.Sections, permittivities}
	return family.Declaration{
		Name:    "coax",
		Summary: "coaxial low-pass with a stepped inner conductor, tuned in full wave",
		Parameters: slices.Concat(
			line, []*table.Field{family.Impedance, lowpass.First}, lowpass.SectionParameters(), family.WallParameters(), family.Common(lowpass.Response)),
		Rules: append(lowpass.Rules(), family.Require(outerDiameter)),
		Columns: slices.Concat(
			[]*table.Field{family.AchievedCutoff}, shape, []*table.Field{loadImpedance, family.MinGap, minDiameter, family.MinSection, te11Cutoff}, family.Power()),
		Geometry:   slices.Concat(line, []*table.Field{&impedance}, shape, []*table.Field{family.MetalName, family.Conductivity}),
		Toleranced: []*table.Field{innerDiameters, family.Sections},
		Models: []string{
			"Levy's distributed low-pass prototype",
			"full-wave Galerkin analysis of coaxial steps, with TEM and TM0n modes and edge-singular aperture functions",
		},
		Numerics: 3,
	}
}

// Resolve implements family.Family.
func (Family) Resolve(v family.Values) (family.Spec, error) {
	s := &spec{tube: readTube(v), impedance: v.Number(family.Impedance), sleeve: readSleeve(v)}
	var err error
	s.Goal, err = lowpass.Resolve(v, 0, s.tube.Index)
	return s, err
}

// readTube is the tube as it is in the ports.
func readTube(v family.Values) coaxial.Tube {
	tube := coaxial.Tube{
		Outer: v.Number(outerDiameter), Index: math.Sqrt(v.Number(permittivity)),
		LossTangent: v.Number(family.LossTangent), Conductivity: v.Number(family.Conductivity),
	}
	if v.Word(filling) == sleeved {
		tube.Index = 1
	}
	return tube
}
