package coax

import (
	"cmp"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/coaxial"
	"filtersweep/physics/internal/guide/lowpass"
	"filtersweep/physics/table"
)

// The lists of the family's space.
const (
	freeDiameters = iota
	freeLengths
)

// Freedom implements family.Freer.
func (Family) Freedom() family.Freedom {
	share := func(column *table.Field, parts float64) family.DefaultLimit {
		return family.DefaultLimit{Column: column, Of: func(v family.Values, _ *family.Goal) float64 {
			tube := readTube(v)
			port := tube.InnerFor(v.Number(family.Impedance))
			return family.Round(min(tube.Outer/parts, port/2, (tube.Outer-port)/4))
		}}
	}
	return family.Freedom{
		Prototype: lowpass.PrototypeParameters(),
		Losses:    []*table.Field{family.LossTangent},
		Figures:   []*table.Field{family.Length, family.MinGap, minDiameter, family.MinSection, te11Cutoff},
		Limits:    []family.DefaultLimit{share(family.MinGap, 25), share(minDiameter, 10), share(family.MinSection, 10)},
		Remedies:  map[*table.Field]string{te11Cutoff: "lower outer_diameter"},
	}
}

// Suggest implements family.Freer.
func (Family) Suggest(v family.Values, b *family.Brief, d family.Draw) error {
	first := cmp.Or(v.Word(lowpass.First), "low")
	lowpass.Suggest(v, b, d, 0)
	if readSleeve(v) > 0 {
		v.SetWord(lowpass.First, first) // it says where the sleeves are
	}
	if d.Random != nil {
		v.SetWord(family.StopAt, "compensation")
	}
	return nil
}

// Free implements family.Freer. Both ports have the asked impedance. Any sleeves stay on every other section.
func (Family) Free(v family.Values, g *family.Goal) (*family.Space, error) {
	tube := readTube(v)
	port, finest := tube.InnerFor(v.Number(family.Impedance)), tube.Outer/1000
	thinnest := max(v.Floor(minDiameter), finest)
	thickest := tube.Outer - 2*max(v.Floor(family.MinGap), finest)
	shortest := max(v.Floor(family.MinSection), finest)
	wavelength := func(f float64) float64 { return family.SpeedOfLight / (f * tube.Index) }
	highFirst := v.Word(lowpass.First) == "high"
	sleeves := alternate(readSleeve(v), g.Order, highFirst)
	filled := slices.Repeat([]coaxial.Tube{tube}, g.Order)
	for i, permittivity := range sleeves {
		filled[i].Index = math.Sqrt(permittivity)
	}
	if sleeves != nil {
		v.SetList(permittivities, sleeves)
	}
	eachDiameter := func(term func(coaxial.Tube, float64) float64) func(family.Lists, []float64) []float64 {
		return func(x family.Lists, to []float64) []float64 {
			for i, diameter := range x[freeDiameters] {
				to = append(to, term(filled[i], diameter))
			}
			return append(to, term(tube, port))
		}
	}
	return &family.Space{
		Lists: []family.FreeList{
			freeDiameters: family.Between(innerDiameters, g.Order, min(thinnest, port), max(thickest, port)),
			freeLengths:   family.Between(family.Sections, g.Order, shortest, wavelength(g.Upper)/2),
		},
		Mirrored: g.Order%2 == 1, Alternating: true,
		Figures: []family.Extreme{
			{Column: family.Length, Terms: family.Sum(freeLengths)},
			{Column: family.MinGap, Least: true, Bounded: true, Terms: eachDiameter(func(_ coaxial.Tube, d float64) float64 { return (tube.Outer - d) / 2 })},
			{Column: minDiameter, Least: true, Bounded: true, Terms: eachDiameter(func(_ coaxial.Tube, d float64) float64 { return d })},
			{Column: family.MinSection, Least: true, Bounded: true, Terms: family.Entries(freeLengths)},
			{Column: te11Cutoff, Least: true, Terms: eachDiameter(coaxial.Tube.TE11)},
		},
		Comb: func(_ *family.Brief, d family.Draw, x family.Lists) {
			// Each section stands for an element of about g = 1.4, and less at the ends.
			firstThick := int(2 * d.Share())
			if sleeves != nil {
				firstThick = 0
				if highFirst {
					firstThick = 1
				}
			}
			for i := range g.Order {
				diameter := thinnest
				if i%2 == firstThick {
					diameter = thickest
				}
				contrast := math.Exp(math.Abs(math.Log(filled[i].ImpedanceOf(diameter) / tube.ImpedanceOf(port))))
				element := d.Between(0.9, 1.4)
				if i == 0 || i == g.Order-1 {
					element /= 2
				}
				x[freeDiameters][i] = diameter
				x[freeLengths][i] = math.Asin(min(element/contrast, 0.9)) / (2 * math.Pi) * wavelength(g.Upper) * (tube.Index / filled[i].Index)
			}
		},
	}, nil
}
