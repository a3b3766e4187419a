package coupledline

import (
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
)

// The lists of the family's space. On ideal lines the first two are the even and the odd impedances.
const (
	freeWidths = iota
	freeGaps
	freeLengths
	freeTap
)

// Freedom implements family.Freer.
func (Family) Freedom() family.Freedom {
	f := planar.Freedom(planar.MaxWidth, planar.UsualGap())
	f.Prototype = []*table.Field{planar.ResonatorImpedance}
	return f
}

// Suggest implements family.Freer.
func (Family) Suggest(v family.Values, b *family.Brief, d family.Draw) error {
	b.Place(v, family.Bandpass, d)
	return nil
}

// Free implements family.Freer.
func (Family) Free(v family.Values, g *family.Goal) (*family.Space, error) {
	w, err := planar.ReadWorkshop(v, g)
	if err != nil {
		return nil, err
	}
	sections := g.Order + 1
	space := &family.Space{
		Lists: []family.FreeList{
			freeWidths:  w.Strips(planar.Widths, evenImpedances, planar.MaxWidth, sections),
			freeGaps:    w.Gaps(sections),
			freeLengths: w.Lines(family.Sections, sections, w.Wavelength/20),
		},
		Mirrored: true,
		Figures:  w.Outline(family.Sum(freeLengths), nil, planar.MaxWidth, freeWidths),
	}
	if v.Word(feed) == planar.Tapped {
		freeTapped(w, space, g.Order)
	}
	if !w.Ideal() {
		space.Figures = append(space.Figures, family.Extreme{Column: family.MinGap, Least: true, Bounded: true, Terms: family.Entries(freeGaps)})
		return w.Mapped(Family{}, g, space), nil
	}
	space.Lists[freeGaps] = w.Strips(nil, oddImpedances, nil, sections)
	space.Clearances = func(x family.Lists, to []float64) []float64 {
		for i, even := range x[freeWidths] {
			to = append(to, even/(1.0001*x[freeGaps][i]))
		}
		return to
	}
	return space, nil
}

// freeTapped gives a space a tap in place of its outer gaps. The filter then lies across its feeds.
func freeTapped(w *planar.Workshop, space *family.Space, order int) {
	space.Lists[freeGaps] = w.Gaps(order - 1)
	space.Lists = append(space.Lists, w.Lines(planar.Tap, 1, 0))
	length := func(x family.Lists, to []float64) []float64 {
		l := layout{lengths: x[freeLengths], tap: x[freeTap][0]}
		for i, gap := range slices.Concat([]float64{0}, x[freeGaps], []float64{0}) {
			l.shapes = append(l.shapes, shape{width: x[freeWidths][i], gap: gap})
		}
		return append(to, l.Draw(w.Board).Length)
	}
	space.Figures = w.Outline(length, family.Sum(freeLengths), planar.MaxWidth, freeWidths)
	space.Clearances = func(x family.Lists, to []float64) []float64 {
		return append(to, x[freeLengths][0]/(1.001*x[freeTap][0]), x[freeLengths][order]/(1.001*x[freeTap][0]))
	}
}
