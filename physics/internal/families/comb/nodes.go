package comb

import (
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/numeric/dense"
)

// workspace is the storage of a solve. Its matrices are stored by rows, with the real part first.
type workspace struct {
	waves            []modeWave
	impedance        float64 // of every mode, which dispersion moves from 1
	b, w             [2][]float64
	solved, weighted []float64
	whole, right     []complex128
	x                []complex128
}

// modeWave is a mode at one frequency.
type modeWave struct{ beta, cot, csc complex128 }

// fillWaves sets each mode's wave.
func (a *array) fillWaves(f float64, lossy bool) {
	z, beta := a.wave(a.mean, f, lossy)
	s := &a.work
	s.impedance = z / a.mean.Static.Impedance
	s.waves = s.waves[:0]
	for _, index := range a.modes.Index {
		own := numeric.Times(beta, index/a.mean.Static.Index)
		sin, cos := sincos(numeric.Times(own, a.length))
		csc := inverse(sin)
		s.waves = append(s.waves, modeWave{own, cos * csc, csc})
	}
}

// parts gives a number's real part, and then its imaginary one.
func parts(z complex128) [2]float64 { return [2]float64{real(z), imag(z)} }

// fillNodes sets the waves, and B.
func (a *array) fillNodes(f float64, lossy bool) {
	// Toward zero frequency the lines' inductive susceptance would swamp their capacitance.
	f = max(f, 1e-4*a.mean.QuarterWave(a.length))
	a.fillWaves(f, lossy)
	s := &a.work
	n := len(s.waves)
	nodes := 2 * n
	s.weighted = numeric.Resize(s.weighted, nodes)
	near, far := s.weighted[:n], s.weighted[n:]
	for part := range s.b {
		b := numeric.Resize(s.b[part], nodes*nodes)
		s.b[part] = b
		if part == 1 && !lossy {
			break
		}
		for i := range n {
			for m, current := range a.modes.Current.RawRowView(i) {
				near[m] = -current * parts(s.waves[m].cot)[part] / s.impedance
				far[m] = current * parts(s.waves[m].csc)[part] / s.impedance
			}
			for j := range i + 1 {
				var along, across float64
				for m, current := range a.modes.Current.RawRowView(j) {
					along += near[m] * current
					across += far[m] * current
				}
				for _, at := range [...]int{i*nodes + j, j*nodes + i} {
					b[at] = along
					b[at+n] = across
					b[at+n*nodes] = across
					b[at+n*nodes+n] = along
				}
			}
		}
	}
	for i := range a.ends {
		e := &a.ends[i]
		own, mutual := a.susceptances(e, f, lossy)
		at := e.node * (nodes + 1)
		for part, b := range s.b {
			b[at] += parts(own)[part]
			if e.foot == bendToNext {
				b[at+1] += parts(mutual)[part]
				b[at+nodes] += parts(mutual)[part]
				b[at+nodes+1] += parts(own)[part]
			}
		}
	}
}

// fillPlaces sets W, and the first term of X.
func (a *array) fillPlaces(places []place) {
	s := &a.work
	n, count := len(s.waves), len(places)
	s.x = numeric.Zeros(s.x, count*count)
	for part := range s.w {
		s.w[part] = numeric.Zeros(s.w[part], 2*n*count)
	}
	s.right = numeric.Resize(s.right, 2*count)
	below, above := s.right[:count], s.right[count:] // sin βy and sin β(ℓ−y), times the place's voltage
	for m, wave := range s.waves {
		for p, at := range places {
			sin, cos := sincos(numeric.Times(wave.beta, at.y))
			voltage := a.modes.Voltage.At(at.strip, m)
			toBottom := numeric.Times(cos-wave.cot*sin, voltage)
			toTop := numeric.Times(sin*wave.csc, voltage)
			below[p], above[p] = numeric.Times(sin, voltage*s.impedance), toBottom
			for i := range n {
				current := a.modes.Current.RawRowView(i)[m]
				s.w[0][i*count+p] += current * real(toBottom)
				s.w[1][i*count+p] += current * imag(toBottom)
				s.w[0][(n+i)*count+p] += current * real(toTop)
				s.w[1][(n+i)*count+p] += current * imag(toTop)
			}
		}
		for p := range places {
			for q := range places {
				if places[p].y <= places[q].y {
					s.x[p*count+q] += below[p] * above[q]
				} else {
					s.x[p*count+q] += below[q] * above[p]
				}
			}
		}
	}
}

// subtractReal takes Wᵀ·B⁻¹·W from X. B is singular only exactly on a resonance, which rounding misses.
func (s *workspace) subtractReal(nodes, count int) {
	s.solved = append(s.solved[:0], s.w[0]...)
	_ = dense.SolveReal(nodes, s.b[0], s.solved)
	for i, w := range s.w[0] {
		p, row := i%count, s.solved[i-i%count:]
		for q := range count {
			s.x[p*count+q] -= complex(w*row[q], 0)
		}
	}
}

// subtractComplex is subtractReal with loss.
func (s *workspace) subtractComplex(nodes, count int) {
	join := func(to []complex128, from [2][]float64) []complex128 {
		to = numeric.Resize(to, len(from[0]))
		for i := range to {
			to[i] = complex(from[0][i], from[1][i])
		}
		return to
	}
	s.whole = join(s.whole, s.b)
	s.right = join(s.right, s.w)
	_ = dense.SolveComplex(nodes, s.whole, s.right)
	for i := range s.right {
		p, row := i%count, s.right[i-i%count:]
		for q := range count {
			s.x[p*count+q] -= complex(s.w[0][i], s.w[1][i]) * row[q]
		}
	}
}
