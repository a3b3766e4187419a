package coupledline

import (
	"math"
	"math/cmplx"
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
)

// tappedEnd is the outer half of an end resonator, which has no neighbour. From the tap, an open stub runs
// out to its end, and a line runs in to the first coupled section. It is a planar.Element.
type tappedEnd struct {
	strip      *planar.Strip
	stub, line float64 // either may be a little below zero, once the tee has shortened it
}

// addTap leads from a port to the first coupled section, through a single strip of some width and length.
func addTap(b *planar.Board, c *planar.Circuit, width, length, tap float64) {
	strip := b.Strip(width)
	junction := b.Junction(b.Port, strip)
	c.Add(junction)
	c.Add(tappedEnd{strip, tap + strip.OpenEnd() - junction.Shortening, length - tap - junction.Shortening})
	c.Caveats |= junction.Caveats
	c.Note(strip, 2*length)
}

func (e tappedEnd) Extend(f []float64, m []network.Lossless) {
	for i, f := range f {
		w := e.strip.At(f)
		m[i] = m[i].Shunt(math.Tan(w.Beta(f)*e.stub)/w.Impedance).Line(w.Impedance, w.Beta(f)*e.line)
	}
}

func (e tappedEnd) Lossy(f float64) network.Chain {
	w := e.strip.At(f)
	z, alpha := complex(w.Impedance, 0), e.strip.Attenuation(w, f)
	along := func(length float64) complex128 { // no length has gain, and none overflows
		return complex(min(max(alpha*length, 0), 20), w.Beta(f)*length)
	}
	return network.Through().Shunt(cmplx.Tanh(along(e.stub)) / z).Then(network.Line(z, along(e.line)))
}

// placeTap sizes the outer halves of the end resonators, and taps them for the external Q.
func (d *design) placeTap(q float64) {
	strip := d.resonator
	quarter := math.Pi / 2 / strip.Beta()
	angle := planar.TapAngle(q, math.Pi/2, d.impedance, 1/d.board.Impedance)
	d.outer = quarter
	d.tap = quarter - angle/strip.Beta()
	if d.Stage < family.Compensation {
		return
	}
	shortening := d.board.Junction(d.board.Port, strip).Shortening
	d.tap = max(d.tap+shortening-strip.OpenEnd(), quarter/20)
	d.outer = d.tap + shortening + angle/strip.Beta()
}

// turned is the copper of a tapped filter. Its strips lie along Y, so that its feeds can leave along X. The
// copper that it is given has them along X, and has a coupled feed's strip in its first and last island.
func (l *layout) turned(c planar.Copper) planar.Copper {
	resonators := c.Islands[1 : len(c.Islands)-1]
	origin := resonators[0][0].Bottom
	t := planar.Copper{Source: l.tap, Load: c.Length - l.tap, Narrowest: c.Narrowest, PassesUpTo: c.PassesUpTo}
	for _, halves := range resonators {
		edges := []float64{halves[0].Bottom, halves[0].Top, halves[1].Bottom, halves[1].Top}
		slices.Sort(edges)
		edges = slices.Compact(edges)
		var island []planar.Patch
		for i, right := range edges[1:] {
			p := planar.Patch{Left: edges[i] - origin, Right: right - origin, Bottom: math.Inf(1)}
			for _, half := range halves {
				if half.Bottom < right && right <= half.Top {
					p.Bottom = min(p.Bottom, half.Left)
					p.Top = max(p.Top, half.Right)
				}
			}
			island = append(island, p)
			t.Length = p.Right
		}
		t.Islands = append(t.Islands, island)
	}
	return t
}
