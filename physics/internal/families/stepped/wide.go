package stepped

import (
	"math"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/network"
)

// wideSection is a section between two narrower ones. Its impedance matrix is its line's, with the
// reactances of a lines.Wide added.
type wideSection struct {
	planar.Section
	before, after *planar.Strip
	wide          *lines.Wide
}

// sectionBetween is a section as a planar.Element.
func sectionBetween(b *planar.Board, before *planar.Strip, s planar.Section, after *planar.Strip) planar.Element {
	if b.Ideal() || s.Width <= max(before.Width, after.Width) {
		return s
	}
	return &wideSection{s, before, after, b.WideOf(before, s, after)}
}

// Same implements planar.Immutable.
func (s *wideSection) Same(e planar.Element) bool {
	o, ok := e.(*wideSection)
	return ok && o.Section == s.Section && o.before == s.before && o.after == s.after
}

// matrix is the chain matrix [A jB; jC D].
type matrix[T float64 | complex128] struct{ a, b, c, d T }

// shunted is the two-port with a susceptance across each port.
func (m matrix[T]) shunted(before, after T) matrix[T] {
	a, c := m.a-m.b*after, m.c+m.d*after
	return matrix[T]{a, m.b, c + before*a, m.d - before*m.b}
}

// chain is the section, given its line's impedance and admittance, and the sine and cosine of its electrical
// length. Its steps' susceptances lie along its own edges, so they move from the steps to inside the reactances.
func chain[T float64 | complex128](z, y, sin, cos T, x [3]T, steps [2]T) matrix[T] {
	m := matrix[T]{cos, z * sin, y * sin, cos}.shunted(steps[0], steps[1])
	before, after, between := x[0], x[1], x[2]
	scale := 1 / (1 - between*m.c)
	b := m.b + m.a*after + m.d*before - 2*between - m.c*(before*after-between*between)
	m = matrix[T]{(m.a - before*m.c) * scale, b * scale, m.c * scale, (m.d - after*m.c) * scale}
	return m.shunted(-steps[0], -steps[1])
}

// Extend implements planar.Element.
func (s *wideSection) Extend(f []float64, m []network.Lossless) {
	for i, f := range f {
		w := s.At(f)
		sin, cos := math.Sincos(w.Beta(f) * s.Length)
		own := chain(w.Impedance, 1/w.Impedance, sin, cos, s.wide.At(f), s.wide.Steps(f))
		m[i] = m[i].Then(network.Lossless{A: own.a, B: own.b, C: own.c, D: own.d})
	}
}

// Lossy implements planar.Element. The modes across the section have no loss of their own.
func (s *wideSection) Lossy(f float64) network.Chain {
	z, sin, cos := s.Electrical(f)
	x, steps := s.wide.At(f), s.wide.Steps(f)
	own := chain(complex(z, 0), complex(1/z, 0), sin, cos,
		[3]complex128{complex(x[0], 0), complex(x[1], 0), complex(x[2], 0)}, [2]complex128{complex(steps[0], 0), complex(steps[1], 0)})
	return network.Chain{A: own.a, B: 1i * own.b, C: 1i * own.c, D: own.d}
}
