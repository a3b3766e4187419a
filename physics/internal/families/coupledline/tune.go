package coupledline

import (
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/prototype"
)

// tune moves every gap and length, and the tap. The widths stay.
func (d *design) tune(ctx context.Context, curve prototype.Curve) family.Outcome {
	n := len(d.sections)
	least, most := d.limits()
	t := planar.Tuning{Board: d.board, Goal: &d.Goal, Curve: curve, Inverters: true}
	for _, x := range d.coupling {
		t.Vary(x, 1, least, most)
	}
	for _, s := range d.sections {
		t.VaryLength(s.length, s.length*min(d.Fraction(), 0.5), max(s.length/10, family.SmallestFeature), math.Inf(1))
	}
	if d.tapped { // the length from the tap inward sets the external Q
		t.Vary(d.outer-d.tap, d.outer-d.tap, family.SmallestFeature, math.Inf(1))
		t.VaryLength(d.outer, d.outer*min(d.Fraction(), 0.5), d.outer/10, math.Inf(1))
	}
	// A finite difference moves one gap and then puts it back, so each section's last pair is kept.
	before, beforeAt := slices.Clone(d.sections), slices.Clone(d.coupling)
	t.Layout = func(x []float64) planar.Layout {
		for i := range d.sections {
			s := &d.sections[i]
			if x[i] != d.coupling[i] {
				*s, before[i] = before[i], *s
				d.coupling[i], beforeAt[i] = beforeAt[i], d.coupling[i]
			}
			if x[i] != d.coupling[i] {
				d.coupling[i] = x[i]
				d.couple(s, x[i])
			}
			s.length = x[n+i]
		}
		if d.tapped {
			d.outer = x[2*n+1]
			d.tap = d.outer - x[2*n]
			if d.tap < family.SmallestFeature {
				return nil
			}
		}
		return underWay{design: d}
	}
	if d.tapped { // the taps' zeros tilt the response, and from so far off the lobes may be lost
		t.Pin(ctx)
	}
	return t.Run(ctx).Outcome("take a narrower band or a thinner substrate")
}

// underWay is the layout of a design that is being tuned, of which only the circuit and the copper are asked.
type underWay struct {
	planar.Layout
	design *design
}

func (u underWay) Draw(b *planar.Board) planar.Copper { return u.design.layout().Draw(b) }

func (u underWay) Build(b *planar.Board, c *planar.Circuit) {
	if u.design.tapped {
		u.design.layout().Build(b, c)
		return
	}
	c.Reset(b, true)
	addSections(b, c, b.Port, slices.Clone(u.design.sections), u.design.Order+1)
}
