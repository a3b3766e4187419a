// Package tapered designs a corrugated waveguide low-pass whose width changes from end to end.
//
// At a constant width, TE20 and TE30 have passbands of their own inside the harmonics. A monotonic
// taper moves those from section to section, so that no frequency passes throughout. Package modal3d
// measures the filter in every mode.
package tapered

import (
	"errors"
	"fmt"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/eplane"
	"filtersweep/physics/internal/guide/lowpass"
	"filtersweep/physics/internal/guide/modal3d"
	"filtersweep/physics/internal/prototype/shape"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Family is the tapered family.
type Family struct{}

const defaultMetal = "aluminium"

var (
	inputWidth  = family.Quantity("input_width", unit.MM, family.Lengths, "the width of the core's first section; by default the ports'")
	outputWidth = family.Quantity("output_width", unit.MM, family.Lengths, "the width of the core's last section; by default the ports'")
	gap         = family.Quantity("gap", unit.MM, family.Lengths, "the least height of the core, which scales all its other heights")
	taper       = family.Default(family.Quantity("taper", unit.Percent, table.Limits{Max: 100},
		"the share of the core, about its middle, over which the width changes; 0 is one abrupt step"), 100)
	lengthSpread = family.Default(family.Quantity("length_spread", unit.Percent, table.Limits{Min: -90, Max: 90},
		"by how much the last section's electrical length exceeds electrical_length, and the first's falls short of it"), 0)
	transformerSections = family.Default(family.Count("transformer_sections", 0, 12,
		"the quarter-wave sections at each end, which step from the core's width and height to the ports'"), 2)

	cutoff = family.Quantity(family.Cutoff.Key, unit.GHz, family.Frequencies,
		"the edge of the prototype's ripple band, at or above passband_to")
	order    = reworded(family.Order, "the number of the core's sections; auto takes the lowest odd one that meets the passband and every stopband")
	response = family.Word(family.Response.Key, "the shape of the prototype's passband", shape.Word(shape.Chebyshev{}))
	metal    = withDefault(family.MetalName, defaultMetal)

	widths   = family.List("widths", unit.MM, "each section's width, from source to load")
	maxWidth = family.Figure("max_width", unit.MM, "the widest section's width")
)

func reworded(f *table.Field, doc string) *table.Field {
	c := *f
	c.Doc = doc
	return &c
}

func withDefault(f *table.Field, word string) *table.Field {
	c := *f
	c.Default = table.Value{Kind: table.Text, Text: word}
	return &c
}

// columns lists the results. This family always has a metal, so no column waits for one to be given.
func columns() (list []*table.Field) {
	for _, f := range eplane.Columns() {
		if f.With == family.MetalName.Key {
			always := *f
			always.With = ""
			f = &always
		}
		list = append(list, f)
	}
	return slices.Insert(list, 1, widths, maxWidth)
}

// Describe implements family.Family.
func (Family) Describe() family.Declaration {
	geometry := slices.DeleteFunc(eplane.GeometryColumns(), func(f *table.Field) bool { return f == eplane.Symmetry })
	geometry[slices.Index(geometry, family.MetalName)] = metal
	return family.Declaration{
		Name:    "tapered",
		Summary: "corrugated waveguide low-pass of varying width, which stops every mode",
		Parameters: []*table.Field{
			family.Waveguide, family.Width, family.Height, metal, family.Conductivity, family.MultipactorThreshold, family.Expansion,
			transformerSections, gap, inputWidth, outputWidth, taper, lengthSpread,
			family.PassbandFrom, family.PassbandTo, cutoff, lowpass.ElectricalLength,
			family.StopAt, response, family.Ripple, family.ReturnLoss, family.MaxOrder, order,
		},
		Rules: []family.Rule{
			family.Require(order), family.Require(family.Ripple, family.ReturnLoss), family.Require(family.Waveguide, family.Width),
			family.Require(gap), family.Require(cutoff), family.Require(lowpass.ElectricalLength),
		},
		Columns:    columns(),
		Geometry:   slices.Insert(geometry, len(geometry)-2, widths),
		Toleranced: append([]*table.Field{widths}, eplane.Toleranced()...),
		Models:     []string{"Levy's distributed low-pass prototype", modal3d.Method},
		Numerics:   2,
	}
}

// Variations implements family.Varying. A width tolerance moves every section's width alike, and the ports'.
func (Family) Variations() []family.Variation {
	return []family.Variation{{
		Limit: family.WidthVariation.Limit,
		Apply: func(v family.Values, by float64) {
			family.WidthVariation.Apply(v, by)
			v.Grow(widths, by)
		},
	}}
}

// Resolve implements family.Family.
func (Family) Resolve(v family.Values) (family.Spec, error) {
	s := &spec{conductivity: v.Number(family.Conductivity)}
	s.port, _ = family.ResolveGuide(v)
	s.recipe = recipe{
		inputWidth: v.Fill(inputWidth, s.port.Width), outputWidth: v.Fill(outputWidth, s.port.Width),
		gap: v.Number(gap), taper: v.Number(taper), spread: v.Number(lengthSpread),
		theta: v.Number(lowpass.ElectricalLength), cutoff: v.Number(cutoff), transformers: v.Count(transformerSections),
	}
	if !v.Has(family.PassbandFrom) {
		return nil, errors.New("no transformer matches down to the guide's cutoff: give passband.from, or passband_from")
	}
	v.Fill(family.PassbandTo, s.cutoff)
	var err error
	if s.Goal, err = family.ResolveGoal(v, family.Lowpass, s.port.Cutoff()); err != nil {
		return nil, err
	}
	s.UnequalPorts, s.WiderBandAllowed = true, true
	s.Stop = s.quarterWaveAt()
	return s, s.check()
}

// check says how a recipe contradicts its passband.
func (s *spec) check() error {
	narrowest := family.Guide{Width: min(s.inputWidth, s.outputWidth, s.port.Width)}
	switch {
	case s.cutoff < s.Upper*(1-1e-12):
		return fmt.Errorf("the cutoff of %s is inside the passband, which ends at %s: raise cutoff",
			family.Show(s.cutoff, unit.GHz), family.Show(s.Upper, unit.GHz))
	case narrowest.Cutoff() >= s.Lower*(1-1e-9):
		return fmt.Errorf("a width of %s carries nothing below %s, and the passband starts at %s: raise input_width and output_width, or the passband",
			family.Show(narrowest.Width, unit.MM), family.Show(narrowest.Cutoff(), unit.GHz), family.Show(s.Lower, unit.GHz))
	case s.longestAngle() >= quarterWave*(1-1e-12):
		return errors.New("some sections are a quarter wave or more at the cutoff, so they have no stopband: lower electrical_length or length_spread")
	}
	return nil
}
