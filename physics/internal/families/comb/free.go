package comb

import (
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
)

// The lists of the family's space. Its last two are the tap, if the feeds have one, and the hairpins' spacings.
const (
	freeWidths = iota
	freeGaps
	freeLengths
	freeNeckWidth
	freeNeckLength
	freeTap
)

// Freedom implements family.Freer.
func (f Family) Freedom() family.Freedom {
	freedom := planar.Freedom(planar.MaxWidth, planar.UsualGap())
	freedom.Prototype = []*table.Field{planar.ResonatorImpedance}
	if f.folded {
		freedom.Prototype = append(freedom.Prototype, armSpacing)
	}
	return freedom
}

// Suggest implements family.Freer. A small filter has narrow strips, so most starts do.
func (f Family) Suggest(v family.Values, b *family.Brief, d family.Draw) error {
	b.Place(v, family.Bandpass, d)
	if d.Random == nil {
		return nil
	}
	v.Fill(planar.ResonatorImpedance, v.Number(family.Impedance)*d.Between(1.2, 2.6))
	return nil
}

// Free implements family.Freer. The vias keep their diameter.
func (f Family) Free(v family.Values, g *family.Goal) (*family.Space, error) {
	if err := checkOrder(g.Order); err != nil {
		return nil, err
	}
	w, err := planar.ReadWorkshop(v, g)
	if err != nil {
		return nil, err
	}
	free := &freeLayout{Workshop: w, Family: f, tapped: v.Word(feed) != planar.Coupled, via: v.Number(planar.ViaDiameter), leastGap: v.Floor(family.MinGap)}
	widths := w.Strips(planar.Widths, nil, planar.MaxWidth, g.Order)
	space := &family.Space{
		Lists: []family.FreeList{
			freeWidths:     widths,
			freeGaps:       w.Gaps(g.Order + 1),
			freeLengths:    family.Between(family.Sections, g.Order, w.Wavelength/20, w.Wavelength/2),
			freeNeckWidth:  family.Between(neckWidth, 1, widths.Least[0], w.Port.Width),
			freeNeckLength: family.Between(neckLength, 1, max(free.leastGap, w.Height/10), w.Wavelength/4),
		},
		Mirrored:   true,
		Starts:     12,
		Clearances: free.clearances,
	}
	space.Omit = func() {
		space.Lists[freeNeckWidth] = family.Between(neckWidth, 1, w.Port.Width, w.Port.Width)
		space.Lists[freeNeckLength] = family.Between(neckLength, 1, 0, 0)
	}
	if free.tapped {
		space.Lists[freeGaps] = w.Gaps(g.Order - 1)
		space.Lists = append(space.Lists, family.Between(planar.Tap, 1, widths.Least[0]/2, w.Wavelength/4))
	}
	if f.folded {
		spacings := w.Gaps(g.Order)
		spacings.Column = armSpacings
		space.Lists = append(space.Lists, spacings)
	}
	space.Figures = append(w.Outline(free.length, free.across, planar.MaxWidth, freeWidths),
		family.Extreme{Column: family.MinGap, Least: true, Bounded: true, Terms: free.gaps})
	return w.Mapped(f, g, space), nil
}

// freeLayout has the formulas of a layout's outline, from its lists.
type freeLayout struct {
	*planar.Workshop
	Family
	tapped        bool
	via, leastGap float64
}

func (f *freeLayout) layout(x family.Lists) *layout {
	l := &layout{widths: x[freeWidths], gaps: x[freeGaps], lengths: x[freeLengths], neck: neck{x[freeNeckWidth][0], x[freeNeckLength][0]}}
	if f.tapped {
		l.tap = x[freeTap][0]
	}
	if f.folded {
		l.spacings = x[len(x)-1]
	} else {
		l.via = f.via
	}
	return l
}

func (f *freeLayout) length(x family.Lists, to []float64) []float64 {
	return append(to, f.layout(x).Draw(f.Board).Length)
}

// across is the distance from each edge of the copper that may be the highest to each that may be the lowest.
func (f *freeLayout) across(x family.Lists, to []float64) []float64 {
	l := f.layout(x)
	span := l.span()
	tops, bottoms := []float64{l.lengths[0]}, []float64{-l.via}
	for i, length := range l.lengths[1:] {
		if i%2 == 1 {
			tops = append(tops, length)
		} else {
			bottoms = append(bottoms, span-length)
		}
	}
	if len(l.lengths) > 1 {
		tops = append(tops, span+l.via)
	}
	for _, top := range tops {
		for _, bottom := range bottoms {
			to = append(to, top-bottom)
		}
	}
	return to
}

func (f *freeLayout) gaps(x family.Lists, to []float64) []float64 {
	l := f.layout(x)
	to = append(to, l.clearances()...)
	if l.neck.length > 0 {
		to = append(to, l.neck.length)
	}
	return to
}

// clearances keeps the vias' pads from their neighbours and from the feeds, and the necks on their resonators.
func (f *freeLayout) clearances(x family.Lists, to []float64) []float64 {
	l := f.layout(x)
	gap := max(f.leastGap, family.SmallestFeature)
	for i, clear := range l.clearances()[:len(l.gaps)] {
		to = append(to, l.gaps[i]/(l.gaps[i]-clear+gap))
	}
	for _, i := range [...]int{0, len(l.widths) - 1} {
		to = append(to, l.lengths[i]/(l.tap+l.neck.width/2), l.lengths[i]/(2*l.footHeight(l.widths[i])))
		if !f.tapped {
			continue
		}
		overhang, lowest := l.overhang(l.widths[i]), l.neck.width/2
		if overhang > 0 {
			lowest += l.via + gap
		}
		to = append(to, l.tap/lowest)
		if l.neck.length > 0 {
			to = append(to, l.neck.length/(overhang+gap))
		}
	}
	return to
}
