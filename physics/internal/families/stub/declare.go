// Package stub designs filters of shunt stubs along a through line: low-pass and band-stop by
// Richards's transform and Kuroda's identities, and band-pass with shorted or open resonators.
//
// Synthesis gives the admittances of ideal lines that all have one electrical length θ. Compensation
// moves the lengths for the tees, the open ends and the vias. Optimisation tunes every width and
// length on the whole circuit. The tests hold ideal lines to the prototype's response, and the
// low-pass to the worked example of Pozar (second-hand).
package stub

import (
	"errors"
	"math"
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the stub family.
type Family struct{}

const shorted, open = "shorted", "open"

var (
	band = family.Word("band", "which frequencies the filter passes", string(family.Lowpass), string(family.Bandpass), string(family.Bandstop))

	electricalLength = family.Quantity("electrical_length", unit.Degree, table.Limits{Min: 0.01, Max: 89.99},
		"a low-pass's lines and stubs at the cutoff; by default 45°")
	termination = &table.Field{
		Name: "termination", Key: "termination", Kind: table.Text, Choices: []table.Choice{{Name: shorted}, {Name: open}},
		Doc: "a band-pass's stubs: shorted quarter waves (the default) or open half waves; other bands have open stubs",
	}
	viaDiameter = planar.ViaDiameter

	stubImpedances = family.List("stub_impedances", unit.Ohm, "each stub's impedance at the cutoff or the centre, from source to load")
	stubWidths     = family.List("stub_widths", unit.MM, "each stub's width")
	stubLengths    = planar.StubLengths
)

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	return family.Declaration{
		Name:    "stub",
		Summary: "low-pass, band-pass or band-stop of shunt stubs, in microstrip or stripline",
		Parameters: slices.Concat(planar.Parameters(),
			[]*table.Field{band, termination, viaDiameter, electricalLength, family.Cutoff, family.PassbandFrom},
			family.BandEdges(), family.Common(family.Response)),
		Rules: append(planar.Rules(),
			family.When(band, family.Require(family.Cutoff), string(family.Lowpass)),
			family.Only(family.PassbandFrom, band, string(family.Lowpass)),
			family.Only(electricalLength, band, string(family.Lowpass)),
			family.When(band, family.BandEdgesRule(), string(family.Bandpass), string(family.Bandstop))),
		Columns: slices.Concat([]*table.Field{family.AchievedCutoff, family.AchievedLowerEdge, family.AchievedUpperEdge},
			planar.Columns(), []*table.Field{stubImpedances, stubWidths, stubLengths, planar.MaxWidth, family.MinGap}, family.Prototype()),
		Geometry: planar.Keys(band, termination, viaDiameter,
			planar.Impedances, planar.Widths, family.Sections, stubImpedances, stubWidths, stubLengths),
		Toleranced: []*table.Field{planar.Widths, family.Sections, stubWidths, stubLengths, viaDiameter},
		Models: planar.Models(
			"tees: Hammerstad 1981 in microstrip with a fitted capacitance, a conformal map of the parallel-plate tee in stripline",
			"open ends: fitted to static field solutions",
			"vias: fitted to full-wave solutions"),
		Numerics: 4,
	}
}

// Band implements family.Banded.
func (Family) Band(v family.Values) family.Band { return family.Band(v.Word(band)) }

// Resolve implements family.Family.
func (Family) Resolve(v family.Values) (family.Spec, error) {
	s := &spec{}
	var err error
	if s.Spec, err = planar.ResolveSpec(v, family.Band(v.Word(band))); err != nil {
		return nil, err
	}
	if s.Band != family.Bandpass && v.Word(termination) == shorted {
		s.ignored = append(s.ignored, family.Warn("ignored", "termination is ignored: only a band-pass has shorted stubs").About(termination.Key))
		v.Clear(termination)
	}
	s.end = resolveEnd(v, s.Setting.Stack)
	if !s.end.shorted && v.Has(viaDiameter) {
		s.ignored = append(s.ignored, family.Warn("ignored", "via_diameter is ignored: only shorted stubs have vias").About(viaDiameter.Key))
	}
	if s.Band == family.Lowpass {
		s.theta = v.Fill(electricalLength, math.Pi/4)
		s.quarter = s.Upper * math.Pi / 2 / s.theta
		s.Stop = s.quarter
		return s, nil
	}
	s.quarter = (s.Lower + s.Upper) / 2
	s.theta = s.angle(s.Lower)
	if s.Band == family.Bandstop {
		return s, nil
	}
	zero := 2 * s.quarter // of transmission. Real stubs differ a little, and let a spike through beside it.
	if !s.end.shorted {
		zero = 1.5 * s.quarter
	}
	if zero <= s.Upper {
		return nil, errors.New("open stubs block half and 1.5 times the band's middle, and this band holds both: narrow it, or take termination shorted")
	}
	if s.Upper > 100*s.Lower {
		// The stubs would be so nearly half waves at the upper edge that their notches fall in the band.
		return nil, errors.New("upper_edge is over 100 times lower_edge, which no stubs can pass: check the units, or narrow the band")
	}
	s.Stop = (s.Upper + 2*zero) / 3
	return s, nil
}

// Variations implements family.Varying. Lengths run between centre lines, so only an open end moves.
func (Family) Variations() []family.Variation {
	return planar.Variations(func(v family.Values, outward float64) {
		v.Grow(stubWidths, 2*outward)
		if v.Word(termination) != shorted {
			v.Grow(stubLengths, outward)
		}
	})
}
