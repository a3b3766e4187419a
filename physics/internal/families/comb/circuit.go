package comb

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/planar"
)

// bendLength is that of the straight line which acts as a hairpin's bend, from the inner corner on one arm
// to that on the other. Each corner counts as 0.56 of a square, as the current cuts across it. The fringing
// field cuts it further, by a length that is fitted to the full-wave resonances of single hairpins.
func bendLength(b *planar.Board, width, spacing float64) float64 {
	fringe := -1.1 * b.Height * math.Expm1(-(0.38*width+0.27*spacing)/b.Height)
	if b.Medium == lines.Stripline {
		fringe = -0.25 * b.Height * math.Expm1(-(1.5*width+4*spacing)/b.Height)
	}
	return spacing + 2*0.56*width - fringe
}

func (l *layout) Build(b *planar.Board, c *planar.Circuit) {
	c.Reset(b, l.symmetric())
	strips := l.strips()
	l.addFeed(b, c, strips[0])
	if c.Mirrored {
		c.Middle = l.coupledStrips(b, c)
		return
	}
	c.Add(l.coupledStrips(b, c))
	c.AddReversed(func(far *planar.Circuit) { l.addFeed(b, far, strips[len(strips)-1]) })
}

// junction is where a feed, or its neck, meets the strip that it drives.
func (l *layout) junction(b *planar.Board, driven strip) *planar.Junction {
	return b.Junction(b.Strip(l.lead(b)), b.Strip(driven.width))
}

// addFeed leads from a port to the centre line of the strip that it drives.
func (l *layout) addFeed(b *planar.Board, c *planar.Circuit, driven strip) {
	if l.neck.length > 0 {
		line := b.Strip(l.neck.width)
		c.AddStep(b.Port, line)
		c.Add(planar.Section{Strip: line, Length: l.neck.length})
		c.Note(line, 2*l.neck.length)
	}
	junction := l.junction(b, driven)
	c.Add(junction)
	c.Caveats |= junction.Caveats
}

// coupledStrips is the element between the two junctions. Its line runs between the centre lines of the
// bends, or between the rows of vias. What a strip has more or less than that counts as uncoupled.
func (l *layout) coupledStrips(b *planar.Board, c *planar.Circuit) *array {
	strips, span := l.strips(), l.span()
	n := len(strips)
	inset := 0.0
	if l.folded() {
		inset = min(stat.Mean(l.widths, nil)/2, span/4)
	}
	a := &array{board: b, mean: b.Strip(stat.Mean(l.widths, nil)), length: span - 2*inset}
	singles, gaps, shorter := make([]*lines.Line, n), make([]float64, n), make([]float64, n+1)
	shorter[0] += l.junction(b, strips[0]).Shortening
	shorter[n-1] += l.junction(b, strips[n-1]).Shortening
	for i, s := range strips {
		single := b.Strip(s.width)
		singles[i], gaps[i] = single.Line, s.gap
		c.Note(single, s.length)
		foot, tip := i, n+i
		if s.hanging {
			foot, tip = tip, foot
		}
		a.ends = append(a.ends, end{node: tip, strip: single, length: s.length - (span - inset) + single.OpenEnd() - shorter[i]})
		e := end{node: foot, strip: single, foot: s.foot, length: inset - shorter[i]}
		switch s.foot {
		case openFoot:
			e.length += single.OpenEnd()
		case viaFoot:
			e.via = b.Via(single.Line, l.via)
			c.Caveats |= lines.HasVia
		case bendToNext:
			e.length += bendLength(b, s.width, s.gap) + inset - 2*s.width - shorter[i+1]
			c.Note(single, s.gap)
		case bendFromLast:
			continue
		}
		a.ends = append(a.ends, e)
	}
	a.modes = b.Array(singles, gaps)
	c.Caveats |= a.modes.Caveats
	c.Trapped = a.resonances
	for side, i := range [...]int{0, n - 1} {
		a.taps[side] = place{strip: i, y: strips[i].y(l.drivenAt(b, strips[i]), span) - inset}
	}
	return a
}
