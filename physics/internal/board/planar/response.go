package planar

import (
	"math"
	"math/cmplx"

	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
)

// response is K against a layout's dimensions. It is an optimize.Differentiable.
type response struct {
	Tuning
	done <-chan struct{}

	x, f           []float64 // of the last call of Characteristic
	circuit, moved Circuit
	// heads[n] is the cascade of the circuit's first n elements at each frequency, and tails[n]
	// that of its last n.
	heads, tails [][]network.Lossless
	k            []complex128
}

// build reports false if there is no such layout, or if the tuning has been called off.
func (r *response) build(x []float64, c *Circuit) bool {
	select {
	case <-r.done:
		return false
	default:
	}
	l := r.Layout(x)
	if l != nil {
		l.Build(r.Board, c)
	}
	return l != nil
}

// Characteristic implements optimize.Response.
func (r *response) Characteristic(x, f []float64, k []complex128) bool {
	if !r.build(x, &r.circuit) {
		return false
	}
	r.x = append(r.x[:0], x...)
	r.f = append(r.f[:0], f...)
	r.circuit.characteristic(f, k)
	r.unskew(f, k, 1)
	return true
}

// unskew undoes Skew in k, which has the given number of entries for each frequency.
func (r *response) unskew(f []float64, k []complex128, each int) {
	if r.Skew == 0 {
		return
	}
	for i := range f {
		turn := cmplx.Rect(1, 2*math.Pi*f[i]*r.Skew)
		for j := range each {
			k[i*each+j] *= turn
		}
	}
}

// Derivatives implements optimize.Differentiable, by differences. A dimension changes only a few
// elements, so the cascades before and after those are worked out once for all the dimensions.
func (r *response) Derivatives(count int, dk []complex128) {
	f := r.f[:count]
	n := len(r.x)
	z := r.Board.Impedance
	clear(dk)
	r.cascadeEnds(f)
	r.k = r.k[:0]
	r.circuit.whole = append(r.circuit.whole[:0], r.heads[len(r.circuit.Elements)]...)
	for _, m := range r.circuit.complete(f) {
		r.k = append(r.k, m.Characteristic(z))
	}
	for j, x := range r.x {
		h := 1e-7 * r.dimensions[j].scale
		if x+h > r.dimensions[j].upper {
			h = -h
		}
		r.x[j] = x + h
		exists := r.build(r.x, &r.moved)
		r.x[j] = x
		if !exists {
			continue // this dimension is at the end of its range, and stays there
		}
		for i, m := range r.cascadeMoved(f) {
			change := m.Characteristic(z) - r.k[i]
			dk[i*n+j] = complex(real(change)/h, imag(change)/h)
		}
	}
	r.unskew(f, dk, n)
}

// cascadeEnds fills heads and tails.
func (r *response) cascadeEnds(f []float64) {
	elements := r.circuit.Elements
	n := len(elements)
	r.heads = numeric.Resize(r.heads, n+1)
	r.tails = numeric.Resize(r.tails, n+1)
	r.heads[0] = directs(r.heads[0], len(f))
	r.tails[0] = directs(r.tails[0], len(f))
	for at, e := range elements {
		own := directs(r.tails[n-at], len(f))
		e.Extend(f, own)
		r.tails[n-at] = own
		r.heads[at+1] = directs(r.heads[at+1], len(f))
		for i, m := range r.heads[at] {
			r.heads[at+1][i] = m.Then(own[i])
		}
	}
	for at := range n {
		for i, m := range r.tails[at] {
			r.tails[at+1][i] = r.tails[at+1][i].Then(m)
		}
	}
}

// cascadeMoved is the cascade of the moved circuit, from what it shares with the other at each end.
func (r *response) cascadeMoved(f []float64) []network.Lossless {
	head, tail := sharedEnds(r.circuit.Elements, r.moved.Elements)
	changed := r.moved.Elements[head : len(r.moved.Elements)-tail]
	r.moved.whole = append(r.moved.whole[:0], r.heads[head]...)
	whole := r.moved.whole
	for _, e := range changed {
		e.Extend(f, whole)
	}
	for i, m := range r.tails[tail] {
		whole[i] = whole[i].Then(m)
	}
	return r.moved.complete(f)
}
