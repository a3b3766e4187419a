// Package stepped designs the stepped-impedance low-pass filter: short lines, alternately wide and
// narrow, that stand for a ladder's capacitors and inductors.
//
// Synthesis gives each line the length at which it has its element's reactance or susceptance at the
// cutoff. Compensation takes from each element what its neighbours' lines add to it. Optimisation
// tunes the lengths on the whole circuit, with its steps. The tests hold the first two stages to the
// worked examples of Alvizuri and of Pozar (second-hand).
package stepped

import (
	"cmp"
	"fmt"
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the stepped family.
type Family struct{}

var (
	lowImpedance  = family.Quantity("low_impedance", unit.Ohm, family.Impedance.Limits, "the impedance of the wide lines, which stand for capacitors")
	highImpedance = family.Quantity("high_impedance", unit.Ohm, family.Impedance.Limits, "the impedance of the narrow lines, which stand for inductors")
	first         = family.Word("first", "whether the first section has the low impedance or the high", "low", "high")
	lengthRule    = family.Word("length_rule", "whether an element sets the sine of its line's electrical length, or the length itself", "sine", "short-line")
	corrections   = family.Count("corrections", 0, mostCorrections, "how often compensation corrects each line for its neighbours' parasitics; by default until the lengths settle")
)

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	return family.Declaration{
		Name:    "stepped",
		Summary: "stepped-impedance low-pass in microstrip or stripline",
		Parameters: slices.Concat(planar.Parameters(), []*table.Field{
			lowImpedance, highImpedance, first, lengthRule, corrections, family.Cutoff, family.PassbandFrom,
		}, family.Common(family.Response)),
		Rules:      append(planar.Rules(), family.Require(lowImpedance), family.Require(highImpedance), family.Require(family.Cutoff)),
		Columns:    slices.Concat([]*table.Field{family.AchievedCutoff}, planar.Columns(), []*table.Field{family.MinSection}, family.Prototype()),
		Geometry:   planar.Keys(planar.Impedances, planar.Widths, family.Sections),
		Toleranced: []*table.Field{planar.Widths, family.Sections},
		Models:     planar.Models("steps: Oliner in stripline, and fitted to full-wave solutions in microstrip", "wide sections: the first two even modes of a parallel-plate cavity"),
		Numerics:   4,
	}
}

// Resolve implements family.Family.
func (Family) Resolve(v family.Values) (family.Spec, error) {
	s := &spec{
		low: v.Number(lowImpedance), high: v.Number(highImpedance),
		lowFirst: v.Word(first) == "low", sine: v.Word(lengthRule) == "sine", corrections: untilSettled,
	}
	if v.Has(corrections) {
		s.corrections = v.Count(corrections)
	}
	var err error
	if s.Spec, err = planar.ResolveSpec(v, family.Lowpass); err != nil {
		return nil, err
	}
	if port := s.Setting.Impedance; s.low >= port || s.high <= port {
		return nil, fmt.Errorf("low_impedance, %s, and high_impedance, %s, must lie below and above the ports' %s",
			family.Show(s.low, unit.Ohm), family.Show(s.high, unit.Ohm), family.Show(port, unit.Ohm))
	}
	return s, nil
}

// Variations implements family.Varying. The edge of a step belongs to the wider section, which
// grows along the line as the narrower one shrinks.
func (Family) Variations() []family.Variation {
	return planar.Variations(func(v family.Values, outward float64) {
		widths, lengths := planar.Neighbours(v), v.List(family.Sections)
		for i := range lengths {
			ends := cmp.Compare(widths[i+1], widths[i]) + cmp.Compare(widths[i+1], widths[i+2])
			lengths[i] += float64(ends) * outward
		}
		v.SetList(family.Sections, lengths)
	})
}
