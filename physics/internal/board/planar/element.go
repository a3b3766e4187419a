package planar

import (
	"math"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
)

// Element is a piece of a circuit: a reciprocal two-port.
type Element interface {
	// Extend follows each m[i] with the lossless element at f[i].
	Extend(f []float64, m []network.Lossless)
	// Lossy is the element at f, with the board's loss.
	Lossy(f float64) network.Chain
}

// Immutable is an element that never changes once it is made. Tuning takes less time with these, as
// it skips the ones that a dimension leaves alone.
type Immutable interface {
	// Same reports whether another element is just like this one.
	Same(Element) bool
}

// Section is a length of a strip.
type Section struct {
	*Strip
	Length float64
}

// Extend implements Element.
func (s Section) Extend(f []float64, m []network.Lossless) {
	for i, f := range f {
		w := s.At(f)
		m[i] = m[i].Line(w.Impedance, w.Beta(f)*s.Length)
	}
}

// Same implements Immutable.
func (s Section) Same(e Element) bool {
	o, ok := e.(Section)
	return ok && o == s
}

// Lossy implements Element.
func (s Section) Lossy(f float64) network.Chain {
	z, sin, cos := s.Electrical(f)
	jsin := complex(-imag(sin), real(sin))
	return network.Chain{A: cos, B: numeric.Times(jsin, z), C: numeric.Times(jsin, 1/z), D: cos}
}

// Electrical is the section's impedance at f, and the sine and cosine of its electrical length with loss, βl − jαl.
func (s Section) Electrical(f float64) (z float64, sin, cos complex128) {
	w := s.At(f)
	// Past 20 nepers nothing comes through, and much further the matrix would overflow.
	sinh := math.Sinh(min(s.Attenuation(w, f)*s.Length, 20))
	cosh := math.Sqrt(1 + sinh*sinh)
	sinPhase, cosPhase := math.Sincos(w.Beta(f) * s.Length)
	return w.Impedance, complex(sinPhase*cosh, -cosPhase*sinh), complex(cosPhase*cosh, sinPhase*sinh)
}

// Step is a change of width.
type Step lines.Step

// Extend implements Element.
func (s Step) Extend(f []float64, m []network.Lossless) {
	for i := range f {
		m[i] = s.after(m[i], f[i])
	}
}

// Same implements Immutable.
func (s Step) Same(e Element) bool {
	o, ok := e.(Step)
	return ok && o == s
}

func (s Step) after(m network.Lossless, f float64) network.Lossless {
	omega := 2 * math.Pi * f
	return m.Series(omega * s.Before).Shunt(omega * s.Capacitance).Series(omega * s.After)
}

// Lossy implements Element.
func (s Step) Lossy(f float64) network.Chain { return s.after(network.Direct(), f).Chain() }
