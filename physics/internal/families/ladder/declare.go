// Package ladder designs the LC ladder: the lumped prototype, scaled and transformed to any of the
// four bands.
//
// The element g becomes an inductance g·Z₀/ω or a capacitance g/(Z₀·ω) at the cutoff (Alvizuri,
// equations 6 and 7), and prototype.Omega gives the other bands. The tests hold every form to the
// prototype's response, and the values to the worked example of Pozar (second-hand). An elliptic
// ladder has a trap in each even branch, which is the transform of an element of the opposite kind.
package ladder

import (
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/lumped"
	"filtersweep/physics/internal/prototype/shape"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the ladder family.
type Family struct{}

var elliptic = shape.Word(shape.Elliptic{})

var (
	band = family.Word("band", "which frequencies the filter passes",
		string(family.Lowpass), string(family.Highpass), string(family.Bandpass), string(family.Bandstop))
	first = family.Word("first", "whether the branch at the source goes to ground or along the line", "shunt", "series")

	response = family.Word(family.Response.Key, family.Response.Doc, shape.Word(shape.Chebyshev{}), shape.Word(shape.Butterworth{}), elliptic)

	stopbandEdge = family.Quantity("stopband_edge", unit.GHz, family.Frequencies,
		"where an elliptic response's stopband starts; of a band-pass or a band-stop, on either side")
	stopbandAttenuation = family.Quantity("stopband_attenuation", unit.DB, table.Limits{Max: 250, Open: true},
		"the least attenuation in an elliptic response's stopband, in place of stopband_edge")
	inductorCapacitance = family.Quantity("inductor_capacitance", unit.PF, table.Limits{Max: 1e12},
		"the capacitance across each inductor, which sets its self-resonance; none by default")

	trapInductances  = family.List("trap_inductances", unit.NH, "the inductor of each branch's trap; 0 where it has none, and null in a ladder with no traps")
	trapCapacitances = family.List("trap_capacitances", unit.PF, "the capacitor of each branch's trap; 0 where it has none, and null in a ladder with no traps")
	loadImpedance    = family.Figure("load_impedance", unit.Ohm, "the load that the ladder needs; it differs from the source for an even-order Chebyshev")
)

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	return family.Declaration{
		Name:    "ladder",
		Summary: "LC ladder: low-pass, high-pass, band-pass or band-stop",
		Parameters: slices.Concat(
			[]*table.Field{band, family.Impedance, first, family.Cutoff, family.PassbandFrom},
			family.BandEdges(), []*table.Field{stopbandEdge, stopbandAttenuation, inductorCapacitance}, lumped.Parameters(), family.Common(response)),
		Rules: append(family.CommonRules(),
			family.When(band, family.Require(family.Cutoff), string(family.Lowpass), string(family.Highpass)),
			family.When(response, family.Require(family.Ripple, family.ReturnLoss), elliptic),
			family.When(response, family.Require(stopbandEdge, stopbandAttenuation), elliptic),
			family.Only(family.PassbandFrom, band, string(family.Lowpass)),
			family.When(band, family.BandEdgesRule(), string(family.Bandpass), string(family.Bandstop))),
		Columns: append([]*table.Field{
			family.AchievedCutoff, family.AchievedLowerEdge, family.AchievedUpperEdge,
			lumped.Inductances, lumped.Capacitances, trapInductances, trapCapacitances, loadImpedance, family.PartVoltage, family.PartCurrent,
		}, append(lumped.Ranges(), family.Prototype()...)...),
		Geometry: []*table.Field{
			band, first, family.Impedance, loadImpedance, lumped.Inductances, lumped.Capacitances, trapInductances, trapCapacitances,
			inductorCapacitance, lumped.InductorQ, lumped.CapacitorQ, family.Cutoff, family.Center,
		},
		Conditions: []*table.Field{lumped.InductorQ, lumped.CapacitorQ},
		Toleranced: []*table.Field{lumped.Inductances, lumped.Capacitances, trapInductances, trapCapacitances},
		Models: []string{
			"the Butterworth, Chebyshev or elliptic ladder and its frequency transforms",
			"ideal inductors and capacitors, with a fixed resistor for each finite Q and a capacitor for each self-resonance",
		},
		Numerics: 3,
	}
}
