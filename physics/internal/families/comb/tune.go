package comb

import (
	"math"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/prototype"
)

// tuning moves every gap and length, and the tap. The widths, the bends and the necks stay.
func (d *design) tuning(curve prototype.Curve) *planar.Tuning {
	// A gap or a length that must move by more than these factors belongs to some other filter.
	const reach, stretch = 4, 1.2
	l := &d.layout
	gaps, lengths := (len(l.gaps)+1)/2, (d.Order+1)/2
	least, most := d.board.Limits()
	t := &planar.Tuning{Board: d.board, Goal: &d.Goal, Curve: curve, Inverters: true}
	for _, gap := range l.gaps[:gaps] {
		t.Vary(math.Log(gap), 1, max(math.Log(gap/reach), least), min(math.Log(gap*reach), most))
	}
	for _, length := range l.lengths[:lengths] {
		t.VaryLength(length, d.quarter()*min(d.Fraction(), 0.5), length/stretch, length*stretch)
	}
	if d.tapped {
		t.Vary(l.tap, l.tap+max(d.nullToFoot(), 0), min(l.tap, d.lowestTap())/4, math.Inf(1))
	}
	t.Layout = func(x []float64) planar.Layout {
		for i := range gaps {
			l.gaps[i] = math.Exp(x[i])
		}
		family.Mirror(l.gaps)
		copy(l.lengths, x[gaps:gaps+lengths])
		family.Mirror(l.lengths)
		if d.tapped {
			l.tap = x[gaps+lengths]
		}
		if l.fits(d.board) != nil {
			return nil
		}
		return l
	}
	return t
}
