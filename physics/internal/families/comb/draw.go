package comb

import (
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
)

// margin is the distance along X from the edge of the copper to an outer strip. It holds the neck, and the via's pad.
func (l *layout) margin(width float64) float64 {
	if l.tapped() {
		return max(l.neck.length, l.overhang(width))
	}
	return l.neck.length
}

func (l *layout) Draw(b *planar.Board) planar.Copper {
	strips, span := l.strips(), l.span()
	first, last := strips[0], strips[len(strips)-1]
	c := planar.Copper{
		Source:    first.y(l.drivenAt(b, first), span),
		Load:      last.y(l.drivenAt(b, last), span),
		Narrowest: slices.Min(l.widths),
		Inset:     [2]float64{l.margin(first.width) - l.neck.length, l.margin(last.width) - l.neck.length},
	}
	if l.neck.length > 0 {
		c.Narrowest = min(c.Narrowest, l.neck.width)
	}
	var island []planar.Patch
	// add continues the island along X, between two places along Y.
	add := func(length, from, to float64) {
		if length > 0 {
			island = append(island, planar.Patch{Left: c.Length, Right: c.Length + length, Bottom: min(from, to), Top: max(from, to)})
			c.Length += length
		}
	}
	add(c.Inset[0], c.Source-b.Port.Width/2, c.Source+b.Port.Width/2)
	add(l.neck.length, c.Source-l.neck.width/2, c.Source+l.neck.width/2)
	for i, s := range strips {
		start := 0.0
		if s.foot == viaFoot {
			start = -l.via
			c.Holes = append(c.Holes, planar.Hole{X: c.Length + s.width/2, Y: s.y(0, span), Diameter: l.via, Padded: l.overhang(s.width) > 0})
		}
		add(s.width, s.y(start, span), s.y(s.length, span))
		switch {
		case s.foot == bendToNext:
			add(s.gap, s.y(0, span), s.y(s.width, span))
		case i+1 < len(strips):
			c.Islands = append(c.Islands, island)
			island = nil
			c.Length += s.gap
		}
	}
	add(l.neck.length, c.Load-l.neck.width/2, c.Load+l.neck.width/2)
	add(c.Inset[1], c.Load-b.Port.Width/2, c.Load+b.Port.Width/2)
	c.Islands = append(c.Islands, island)
	c.PassesUpTo = 1.3 * l.resonance(b)
	return c
}

// resonance is about that of the middle resonator.
func (l *layout) resonance(b *planar.Board) float64 {
	i := len(l.widths) / 2
	quarter := l.lengths[i]
	if l.folded() {
		quarter += (bendLength(b, l.widths[i], l.spacings[i]) - 2*l.widths[i]) / 2
	}
	return b.Strip(l.widths[i]).QuarterWave(quarter)
}

func (l *layout) Features(b *planar.Board) []family.Feature { return l.Draw(b).Rectangles() }
