package comb

import (
	"math"
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric/dense"
)

// figures are what a designer reads from a row of resonators, each with the others shorted at their tips.
type figures struct {
	detuning  []float64 // each resonance over the centre, less 1
	couplings []float64
	q         float64
}

// compensate corrects every length, gap and the tap, until the whole circuit has the prototype's couplings
// and external Q, with each resonator tuned to the centre. If it strays, it keeps its last sound layout.
func (d *design) compensate() {
	const mostRounds, settled = 12, 2e-3
	for range mostRounds {
		before := d.layout
		before.lengths = slices.Clone(before.lengths)
		change := d.correct(d.read())
		if math.IsNaN(change) || d.cutGaps() != nil {
			d.layout = before
			break
		}
		if change < settled {
			break
		}
	}
}

// correct moves each dimension by the error in its own figure, and returns the greatest of those errors.
func (d *design) correct(got figures) (change float64) {
	l := &d.layout
	limited := func(ratio float64) float64 {
		change = max(change, math.Abs(ratio-1))
		return min(max(ratio, 0.7), 1.4)
	}
	for i, detuning := range got.detuning {
		change = max(change, math.Abs(detuning)/d.Fraction())
		l.lengths[i] += d.quarter() * min(max(detuning, -0.1), 0.1)
	}
	family.Mirror(l.lengths)
	inner := d.lineCouplings
	stronger := limited(math.Sqrt(got.q / d.q))
	if d.tapped {
		beta := d.resonator.Beta()
		angle := math.Asin(min(stronger*math.Sin(beta*(l.tap+d.nullToFoot())), 0.97))
		l.tap = min(max(angle/beta-d.nullToFoot(), d.lowestTap()), l.lengths[0])
	} else {
		inner[0] *= stronger
		inner = inner[1:]
	}
	for i := range inner {
		inner[i] *= limited(d.couplings[i] / got.couplings[i])
	}
	return change
}

// read finds the figures up to the middle from the admittances Y between the resonators' tips. With the
// slopes b = (f/2)·d(Im Y)/df, a coupling is |Im Yᵢⱼ|/√(bᵢ·bⱼ), and the external Q is b₁/Re Y₁₁.
func (d *design) read() figures {
	const step = 1e-4
	n, f := d.Order, d.board.Reference
	var c planar.Circuit
	d.layout.Build(d.board, &c)
	y, above := d.admittances(&c, f), d.admittances(&c, f*(1+step))
	slopes := make([]float64, n)
	for i := range slopes {
		slopes[i] = imag(above[i][i]-y[i][i]) / (2 * step)
	}
	got := figures{q: slopes[0] / real(y[0][0])}
	if n == 1 {
		got.q *= 2 // both feeds load it
	}
	for i := range (n + 1) / 2 {
		got.detuning = append(got.detuning, -imag(y[i][i])/(2*slopes[i]))
	}
	for i := range n / 2 {
		got.couplings = append(got.couplings, math.Abs(imag(y[i][i+1]))/math.Sqrt(slopes[i]*slopes[i+1]))
	}
	return got
}

// admittances are those between a tip of each resonator, while the ports end in their own impedance.
func (d *design) admittances(c *planar.Circuit, f float64) [][]complex128 {
	a := c.Middle.(*array)
	var places []place
	for i, s := range d.layout.strips() {
		inner := bendToNext // the arm that faces the middle of the filter
		if 2*len(places) < d.Order {
			inner = bendFromLast
		}
		if s.foot == viaFoot || s.foot == inner {
			places = append(places, place{strip: i, y: s.y(a.length, a.length)})
		}
	}
	places = append(places, a.taps[:]...)
	count := len(places)

	feed := []network.Lossless{network.Direct()}
	for _, e := range c.Elements {
		e.Extend([]float64{f}, feed)
	}
	m, port := feed[0].Chain(), complex(d.board.Impedance, 0)
	z, y := a.reactances(f, false, places), make([]complex128, count*count)
	for i := range z {
		z[i] *= 1i
	}
	var rows [][]complex128
	for i := range count {
		y[i*count+i] = 1
		rows = append(rows, y[i*count:][:count])
		if i >= d.Order {
			z[i*count+i] += (m.D*port + m.B) / (m.C*port + m.A)
		}
	}
	_ = dense.SolveComplex(count, z, y) // the ports' resistance keeps z from being singular
	return rows
}
