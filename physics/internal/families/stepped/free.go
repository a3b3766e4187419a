package stepped

import (
	"math"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
)

// The lists of the family's space.
const (
	freeSizes = iota
	freeLengths
)

// Freedom implements family.Freer. Steps that are nearer than half the substrate interact, which the
// model leaves out.
func (Family) Freedom() family.Freedom {
	f := planar.Freedom(planar.BoardWidth(), planar.Floor(family.MinSection, func(w *planar.Workshop) float64 { return 0.53 * w.Height }))
	f.Prototype = []*table.Field{lowImpedance, highImpedance, first, lengthRule, corrections}
	return f
}

// Suggest implements family.Freer.
func (Family) Suggest(v family.Values, b *family.Brief, d family.Draw) error {
	b.Place(v, family.Lowpass, d)
	port := v.Number(family.Impedance)
	v.Fill(lowImpedance, port/d.Between(1.6, 4))
	v.Fill(highImpedance, port*d.Between(1.5, 2.6))
	if d.Random != nil && d.Share() < 0.5 {
		v.SetWord(first, "high")
	}
	return nil
}

// Free implements family.Freer.
func (Family) Free(v family.Values, g *family.Goal) (*family.Space, error) {
	w, err := planar.ReadWorkshop(v, g)
	if err != nil {
		return nil, err
	}
	sizes := w.Strips(planar.Widths, planar.Impedances, planar.BoardWidth(), g.Order)
	figures := w.Outline(family.Sum(freeLengths), family.Entries(freeSizes), planar.BoardWidth(), freeSizes)
	space := &family.Space{
		Lists:    []family.FreeList{freeSizes: sizes, freeLengths: w.Lines(family.Sections, g.Order, v.Floor(family.MinSection))},
		Mirrored: g.Order%2 == 1, Alternating: true,
		Figures: append(figures, family.Extreme{Column: family.MinSection, Least: true, Bounded: true, Terms: family.Entries(freeLengths)}),
		Comb: func(_ *family.Brief, d family.Draw, x family.Lists) {
			// The strips are as narrow and as wide as they may be, and each stands for an element of about g = 1.2.
			firstWide := int(2 * d.Share())
			for i := range g.Order {
				size := sizes.Least[i]
				if i%2 == firstWide {
					size = sizes.Most[i]
				}
				strip := w.Strip(size)
				contrast := math.Exp(math.Abs(math.Log(strip.Nominal().Impedance / w.Impedance)))
				element := d.Between(0.9, 1.4)
				if i == 0 || i == g.Order-1 {
					element /= 2
				}
				x[freeSizes][i], x[freeLengths][i] = size, math.Asin(min(element/contrast, 0.9))/strip.Beta()
			}
		},
	}
	return w.Mapped(Family{}, g, w.Nudging(Family{}, space)), nil
}
