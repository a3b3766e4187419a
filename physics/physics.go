// Package physics designs one filter, or analyses one, and reports it as a row.
// It opens no files and starts no goroutines.
//
// A [Designer] turns a specification into dimensions, and measures them. [Restore] makes a [Filter]
// of given dimensions, which has a response, an outline or a netlist. The numbers in a row are in
// the unit of their column; all others are SI, with losses in dB. Package sweep does the same jobs
// from text and files, with units typed as in a study.
package physics

import (
	"slices"

	"filtersweep/physics/internal/families/anycopper"
	"filtersweep/physics/internal/families/coax"
	"filtersweep/physics/internal/families/comb"
	"filtersweep/physics/internal/families/corrugated"
	"filtersweep/physics/internal/families/coupledline"
	"filtersweep/physics/internal/families/gapcoupled"
	"filtersweep/physics/internal/families/inductiveiris"
	"filtersweep/physics/internal/families/iris"
	"filtersweep/physics/internal/families/ladder"
	"filtersweep/physics/internal/families/post"
	"filtersweep/physics/internal/families/resonator"
	"filtersweep/physics/internal/families/stepped"
	"filtersweep/physics/internal/families/stub"
	"filtersweep/physics/internal/families/tapered"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/table"
)

// families is the list of families, in the order that the manual presents them.
var families = []family.Family{
	corrugated.Family{},
	iris.Family{},
	tapered.Family{},
	coax.Family{},
	post.Family{},
	inductiveiris.Family{},
	stepped.Family{},
	stub.Family{},
	coupledline.Family{},
	gapcoupled.Family{},
	comb.Hairpin,
	comb.Interdigital,
	ladder.Family{},
	resonator.Family{},
}

// drawn is the family of any copper, which can be analysed but not designed.
var drawn family.Family = anycopper.Family{}

const drawnName = anycopper.Name

// Types that the families define.
type (
	// Declaration has a family's Name and Summary, its Parameters and their Rules, its own Columns,
	// the Geometry and the Conditions that Restore reads, and the Models behind its figures.
	Declaration = family.Declaration
	// Rule says that a point gives OneOf some sets of parameters, or none if it is Optional. It may hold
	// only When a parameter Is one of some words.
	Rule = family.Rule
	// S is the scattering matrix of a reciprocal two-port: S11, S21 and S22.
	S = network.S
	// Outline is a filter's shape in metres, as closed Loops. Its View says what they show.
	Outline = family.Outline
	// Loop is the Vertices of a closed curve, whose Layer is "cavity", "dielectric", "metal" or "hole".
	Loop = family.Loop
	// Vertex is a corner at X and Y. It starts a line or, with a Bulge as in DXF, an arc.
	Vertex = family.Vertex
	// Netlist is a lumped filter's Parts, between the nodes "in" and "out" and the ground "0".
	Netlist = family.Netlist
	// Part has a Value, and joins the nodes From and To. Its Name starts with R, L or C.
	Part = family.Part
)

// Families describes every family.
func Families() []Declaration {
	all := make([]Declaration, len(families))
	for i, f := range families {
		all[i] = describe(f)
	}
	return all
}

// Analysable describes every family that Restore takes: those of Families, and "board", which is any copper.
func Analysable() []Declaration { return append(Families(), describe(drawn)) }

// describe adds to a family's declaration what the shared code does for every family.
func describe(f family.Family) Declaration {
	d := f.Describe()
	if f == drawn {
		return d // it has no dimensions to disturb, and so no yield
	}
	d.Parameters = append(slices.Clip(d.Parameters), tolerancesOf(f, &d)...)
	d.Parameters = append(d.Parameters, trialCount)
	d.Conditions = slices.Clip(d.Conditions)
	shared := append(tolerancesOf(f, &d), trialCount, family.MetalName, family.LossTangent, family.MultipactorThreshold, family.Expansion)
	for _, p := range d.Parameters {
		if slices.ContainsFunc(shared, func(s *table.Field) bool { return s.Key == p.Key }) {
			d.Conditions = append(d.Conditions, p)
		}
	}
	d.Columns = append(slices.Clip(d.Columns), yieldColumn)
	return d
}

func lookup(name string) (family.Family, bool) {
	for _, f := range families {
		if f.Describe().Name == name {
			return f, true
		}
	}
	if name == drawnName {
		return drawn, true
	}
	return nil, false
}
