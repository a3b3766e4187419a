package comb

import (
	"math"
	"math/cmplx"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
)

// array is a length ℓ of n coupled strips with their ends, between two taps. It is a planar.Element.
//
// It is solved by nodes. Nodes 0 to n−1 are the strips at y = 0, and the next n are those at y = ℓ. Each
// mode is a line of unit impedance and phase constant β, and so has the susceptance −cot βℓ at each
// end, and csc βℓ between them. A current that enters it at y acts as the shares sin β(ℓ−y)/sin βℓ and
// sin βy/sin βℓ of it at the ends. With the nodes' susceptances B, and such shares W, the reactance
// between two places y₁ ≤ y₂ is
//
//	X = sin βy₁·sin β(ℓ−y₂)/sin βℓ − W₁ᵀ·B⁻¹·W₂,
//
// where the first term is summed over the modes. Loss makes β, B and X complex.
type array struct {
	board  *planar.Board
	modes  *lines.Array
	mean   *planar.Strip // whose dispersion and loss every mode takes
	length float64
	ends   []end
	taps   [2]place

	work workspace
}

// place is a point on a strip.
type place struct {
	strip int
	y     float64
}

// end is what follows a node: a single line, whose length may be below zero. It is open, or ends in a
// via, or leads to the next node.
type end struct {
	node   int
	strip  *planar.Strip
	length float64
	foot   foot
	via    lines.Via
}

// sincos is quick for a real angle.
func sincos(z complex128) (sin, cos complex128) {
	s, c := math.Sincos(real(z))
	if imag(z) == 0 {
		return complex(s, 0), complex(c, 0)
	}
	grow := math.Exp(imag(z))
	cosh, sinh := (grow+1/grow)/2, (grow-1/grow)/2
	return complex(s*cosh, c*sinh), complex(c*cosh, -s*sinh)
}

// inverse is 1/z, without the guards that make a complex division slow.
func inverse(z complex128) complex128 { return numeric.Times(cmplx.Conj(z), 1/numeric.Norm(z)) }

// wave is a single strip's impedance and phase constant. Past 5 nepers along the array nothing is a
// filter, and much further the sines would lose every digit.
func (a *array) wave(s *planar.Strip, f float64, lossy bool) (z float64, beta complex128) {
	w := s.At(f)
	if !lossy {
		return w.Impedance, complex(w.Beta(f), 0)
	}
	return w.Impedance, complex(w.Beta(f), -min(s.Attenuation(w, f), 5/a.length))
}

// susceptances are those that an end adds to its node, and between that and the next.
func (a *array) susceptances(e *end, f float64, lossy bool) (own, mutual complex128) {
	z, beta := a.wave(e.strip, f, lossy)
	if e.length < 0 {
		beta = complex(real(beta), 0) // or the line would have gain
	}
	sin, cos := sincos(numeric.Times(beta, e.length))
	switch e.foot {
	case viaFoot:
		x := complex(2*math.Pi*f*e.via.Inductance/z, 0)
		if lossy && !a.board.Perfect {
			x -= complex(0, e.via.Resistance(f)/z)
		}
		return (x*sin - cos) * inverse(numeric.Times(x*cos+sin, z)), 0
	case bendToNext:
		mutual = inverse(numeric.Times(sin, z))
		return -cos * mutual, mutual
	}
	return sin * inverse(numeric.Times(cos, z)), 0
}

// reactances gives the matrix X between some places, by rows. It holds until the next call.
func (a *array) reactances(f float64, lossy bool, places []place) []complex128 {
	s := &a.work
	a.fillNodes(f, lossy)
	a.fillPlaces(places)
	if lossy {
		s.subtractComplex(2*len(s.waves), len(places))
	} else {
		s.subtractReal(2*len(s.waves), len(places))
	}
	return s.x
}

// resonances counts those below f with the taps open. B's eigenvalues rise with frequency. One passes zero
// at each resonance, and one falls back wherever a mode is a whole number of half waves long. As many
// are above zero as are the pivots of an elimination.
func (a *array) resonances(f float64) (count int) {
	a.fillNodes(f, false)
	for _, wave := range a.work.waves {
		count += int(real(wave.beta) * a.length / math.Pi)
	}
	b, nodes := a.work.b[0], 2*len(a.work.waves)
	for k := range nodes {
		pivot := b[k*nodes+k : (k+1)*nodes]
		if pivot[0] > 0 {
			count++
		}
		for i := 1; i < len(pivot); i++ {
			row, factor := b[(k+i)*(nodes+1):], pivot[i]/pivot[0]
			for j, entry := range pivot[i:] {
				row[j] -= factor * entry
			}
		}
	}
	return count
}

// chain is the two-port between the taps.
func (a *array) chain(f float64, lossy bool) network.Chain {
	x := a.reactances(f, lossy, a.taps[:])
	// Where the open taps resonate, X has a pole that the two-port lacks, and its determinant is lost in
	// rounding. A hair away the response is the same.
	const huge = 1e9 // Ω
	for hair := 1e-12; hair < 1e-6 && max(numeric.Norm(x[0]), numeric.Norm(x[3])) > huge*huge; hair *= 10 {
		x = a.reactances(f*(1+hair), lossy, a.taps[:])
	}
	through := x[1]
	if cmplx.Abs(through) < 1e-100 { // a transmission zero, to within rounding
		through = 1e-100
	}
	over := inverse(through)
	return network.Chain{A: x[0] * over, B: 1i * (x[0]*x[3]*over - through), C: -1i * over, D: x[3] * over}
}

// Extend implements planar.Element.
func (a *array) Extend(f []float64, m []network.Lossless) {
	for i := range f {
		c := a.chain(f[i], false)
		m[i] = m[i].Then(network.Lossless{A: real(c.A), B: imag(c.B), C: imag(c.C), D: real(c.D)})
	}
}

// Lossy implements planar.Element.
func (a *array) Lossy(f float64) network.Chain { return a.chain(f, true) }
