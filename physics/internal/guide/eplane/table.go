package eplane

import (
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"filtersweep/physics/internal/guide/modal"
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/numeric/kernel"
)

// A step's numbers depend only on the ratio r of its gaps, and smoothly on ln(r/(1 − r)). So they
// are kept as polynomials in that, piece by piece, each fitted when it is first needed. A piece
// is the same whoever fits it, so results do not depend on the order of the work.
const (
	terms        = 6
	mostLogit    = 12 // a step of under 6 millionths of the gap is that step
	leastTabled  = -8
	fewestModes  = 8
	mostModes    = 64
	largestBasis = 10
)

// piece has a row of numbers for each Chebyshev polynomial.
type piece []float64

type fitted struct {
	layout
	perUnit float64 // pieces to a unit of the logit: more for higher modes, which swing faster
	pieces  []atomic.Pointer[piece]
}

// tables is by the basis, and then by the modes: 8, 16, 32 or 64.
var tables [largestBasis + 1][4]atomic.Pointer[fitted]

// tableFor is nil for a resolution that is too fine to keep.
func tableFor(basis, modes int) *fitted {
	if basis > largestBasis || modes > mostModes {
		return nil
	}
	i := 0
	for fewestModes<<i < modes {
		i++
	}
	slot := &tables[basis][i]
	if slot.Load() == nil {
		perUnit := max(4, 2<<i)
		slot.CompareAndSwap(nil, &fitted{
			newLayout(basis, fewestModes<<i), float64(perUnit), make([]atomic.Pointer[piece], perUnit*(mostLogit-leastTabled)+1),
		})
	}
	return slot.Load()
}

// fit interpolates at the extrema of a Chebyshev polynomial. They include the piece's ends, so the
// pieces join.
func (f *fitted) fit(i int) *piece {
	size := 2 * f.sideSize()
	p := make(piece, terms*size)
	var weights [terms]float64
	for node := range terms {
		u := numeric.ChebyshevNode(weights[:], node)
		numbers := f.stepAt(leastTabled + (float64(i)+(u+1)/2)/f.perUnit)
		for k, weight := range weights {
			floats.AddScaled(p[k*size:][:size], weight, numbers)
		}
	}
	return &p
}

func (l layout) stepAt(logit float64) []float64 { return l.step(1 / (1 + math.Exp(-logit))) }

// series is one step: some rows of numbers, and their weights in the step's own and in the
// derivatives of those by the logit.
type series struct {
	layout
	rows           piece
	values, slopes [terms]float64
	flat           bool // the step is so shallow that its ratio does not count
}

// find looks a step up, or else computes it, with its slopes if they are wanted.
func (s *series) find(low, tall float64, basis, modes int, slopes bool) {
	logit := math.Log(low / (tall - low))
	s.flat = logit > mostLogit
	logit = min(logit, mostLogit)
	if f := tableFor(basis, modes); f != nil && logit >= leastTabled {
		x := (logit - leastTabled) * f.perUnit
		i := int(x)
		p := f.pieces[i].Load()
		if p == nil {
			p = f.fit(i)
			f.pieces[i].Store(p)
		}
		s.layout, s.rows = f.layout, *p
		numeric.Chebyshev(s.values[:], s.slopes[:], 2*(x-float64(i))-1, 2*f.perUnit)
		return
	}
	s.layout = newLayout(basis, modes)
	s.rows = s.step(low / tall)
	s.values[0] = 1
	if slopes {
		const h = 1e-5
		s.rows = append(s.rows, s.stepAt(logit-h)...)
		s.slopes[0], s.slopes[1] = 1/h, -1/h
	}
}

// combine sets out to a weighted sum of the rows, from some number on.
func (s *series) combine(out []float64, first int, weights *[terms]float64, scale float64) {
	size := 2 * s.sideSize()
	scaled := [terms]float64{
		scale * weights[0], scale * weights[1], scale * weights[2], scale * weights[3], scale * weights[4], scale * weights[5],
	}
	count := terms
	if len(s.rows) < terms*size {
		count = len(s.rows) / size
	}
	kernel.Combine(out, s.rows[first:], size, scaled[:count])
}

// read fills the higher modes' overlaps and the moments of the taller side (0) or the lower (1), times
// a factor.
func (s *series) read(f *modal.Face, side int, gap float64, weights *[terms]float64, factor float64) {
	first, tri := side*s.sideSize(), kernel.Triangle(s.basis)
	clear(f.Overlaps[:s.basis])
	s.combine(f.Overlaps[s.basis:], first+s.basis, weights, factor/math.Sqrt(gap))
	s.combine(f.Moments, first+s.moments(len(f.Cutoffs)-1), weights, factor)
	scale := 1.0
	for k := tri; k < len(f.Moments); k += tri {
		scale *= gap * gap
		moments := f.Moments[k:][:tri]
		for i := range moments {
			moments[i] *= scale
		}
	}
}

// readScaling is read for the derivatives by a side's own gap, given the logit's.
func (s *series) readScaling(f *modal.Face, side int, gap, logitSlope float64) {
	first, tri := side*s.sideSize(), kernel.Triangle(s.basis)
	combine := func(out []float64, first int, power, scale float64) {
		var weights [terms]float64
		for k := range weights {
			weights[k] = logitSlope*s.slopes[k] + power/gap*s.values[k]
		}
		s.combine(out, first, &weights, scale)
	}
	clear(f.Overlaps[:s.basis])
	combine(f.Overlaps[s.basis:], first+s.basis, -0.5, 1/math.Sqrt(gap))
	first += s.moments(len(f.Cutoffs) - 1)
	scale := 1.0
	for k := range kernel.Powers {
		combine(f.Moments[k*tri:][:tri], first+k*tri, float64(2*k), scale)
		scale *= gap * gap
	}
}
