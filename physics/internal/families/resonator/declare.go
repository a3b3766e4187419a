// Package resonator designs the top-C coupled band-pass: parallel LC tanks to ground, all with the
// same inductor, joined to each other and to the ports by series capacitors.
//
// Each series capacitor is an admittance inverter, whose negative capacitances to ground the tanks
// absorb (UNMDP 2023). Synthesis is exact only at the centre. Compensation allows for the
// capacitors' change with frequency, and optimisation tunes the capacitances on the whole circuit.
package resonator

import (
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/lumped"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the resonator family.
type Family struct{}

var (
	inductance = family.Quantity("inductance", unit.NH, table.Limits{Min: 1e-9, Max: 1e15}, "each tank's inductor; by default a reactance at the centre equal to impedance")
	couplings  = family.CouplingCapacitances
)

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	parts := []*table.Field{lumped.Inductances, lumped.Capacitances, couplings}
	return family.Declaration{
		Name:    "resonator",
		Summary: "band-pass of LC tanks coupled by series capacitors",
		Parameters: slices.Concat(
			[]*table.Field{family.Impedance, inductance}, family.BandEdges(), lumped.Parameters(), family.Common(family.Response)),
		Rules:      append(family.CommonRules(), family.BandEdgesRule()),
		Columns:    slices.Concat([]*table.Field{family.AchievedLowerEdge, family.AchievedUpperEdge}, parts, lumped.Ranges(), family.Prototype()),
		Geometry:   slices.Concat([]*table.Field{family.Impedance}, parts, []*table.Field{lumped.InductorQ, lumped.CapacitorQ, family.Center}),
		Conditions: []*table.Field{lumped.InductorQ, lumped.CapacitorQ},
		Toleranced: parts,
		Models: []string{
			"coupled resonators with capacitive admittance inverters",
			"ideal inductors and capacitors, with a fixed resistor for each finite Q",
		},
		Numerics: 3,
	}
}
