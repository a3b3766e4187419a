// Package coupledline designs the parallel-coupled band-pass filter: half-wave strips that each
// overlap their neighbours by a quarter wave. Order N has N+1 coupled sections. With tapped feeds, the
// first and the last of them are single strips.
//
// Each section is an admittance inverter J between two quarter waves. Synthesis gives it the even
// and odd impedances of that inverter. Compensation allows for its open ends and its modes' unequal
// speeds, and optimisation tunes gaps and lengths on the whole circuit. The tests hold synthesis to
// the example that Martínez and Sousa take from Pozar.
package coupledline

import (
	"errors"
	"slices"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the coupled-line family.
type Family struct{}

var (
	feed = planar.Feed(planar.Coupled, planar.Tapped)

	evenImpedances = family.List("even_impedances", unit.Ohm, "each coupled section's even-mode impedance at the centre, from source to load")
	oddImpedances  = family.List("odd_impedances", unit.Ohm, "each coupled section's odd-mode impedance at the centre, from source to load")
)

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	modes := []*table.Field{evenImpedances, oddImpedances}
	d := planar.HalfWave("coupled-line", "parallel-coupled band-pass in microstrip or stripline",
		[]*table.Field{evenImpedances, oddImpedances, planar.MaxWidth, planar.Tap}, modes,
		"coupled lines: fitted to field solutions; thin stripline by Cohn 1955",
		"open ends: fitted to static field solutions",
		"steps: Oliner in stripline, and fitted to full-wave solutions in microstrip",
		"taps: Hammerstad 1981 in microstrip, a conformal map of the parallel-plate tee in stripline")
	d.Parameters = slices.Insert(d.Parameters, len(planar.Parameters()), feed, planar.ResonatorImpedance)
	d.Geometry = append(d.Geometry, feed, planar.Tap)
	d.Toleranced = append(d.Toleranced, planar.Tap)
	return d
}

// Resolve implements family.Family.
func (Family) Resolve(v family.Values) (family.Spec, error) {
	onBoard, err := planar.ResolveSpec(v, family.Bandpass)
	if err != nil {
		return nil, err
	}
	s := &spec{Spec: onBoard, tapped: v.Word(feed) == planar.Tapped, impedance: onBoard.Setting.Impedance}
	if s.tapped && s.Setting.Medium == lines.Ideal {
		return nil, errIdealTap
	}
	s.oneWidth = s.tapped || v.Has(planar.ResonatorImpedance)
	if s.oneWidth {
		s.impedance = v.Fill(planar.ResonatorImpedance, s.impedance)
	}
	return s, nil
}

var errIdealTap = errors.New("a tap needs copper: take the medium microstrip or stripline, or the feed coupled")

// Variations implements family.Varying. Each resonator grows at both ends, and is two sections long.
func (Family) Variations() []family.Variation {
	return planar.Variations(func(v family.Values, outward float64) {
		v.Grow(family.Sections, outward)
		v.Grow(planar.Tap, outward)
	})
}
