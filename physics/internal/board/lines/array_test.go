package lines

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// The modes of two like strips are the even and the odd one.
func TestAnArrayOfTwoIsAPair(t *testing.T) {
	b := New(Stack{Medium: Microstrip, Height: 1e-3, Thickness: 35e-6, Permittivity: 9.8})
	strip := b.Line(0.7e-3)
	a := b.Array([]*Line{strip, strip}, []float64{0.2e-3})
	even, odd := strip.Pair(0.2e-3).At(0)
	for m, want := range []Wave{odd, even} {
		z := a.Voltage.At(0, m) / a.Current.At(0, m)
		if math.Abs(z/want.Impedance-1) > 1e-9 || math.Abs(a.Index[m]/want.Index-1) > 1e-9 {
			t.Errorf("mode %d has %g Ω and an index of %g, and the pair's %v", m, z, a.Index[m], want)
		}
	}
}

func TestAnArraysModesAreOrthogonalAndNoFasterThanLight(t *testing.T) {
	for medium, fastest := range map[Medium]float64{Microstrip: 1, Stripline: 2 - 1e-9} {
		b := New(Stack{Medium: medium, Height: 1e-3, Permittivity: 4})
		a := b.Array([]*Line{b.Line(0.1e-3), b.Line(2e-3), b.Line(0.5e-3), b.Line(0.5e-3)}, []float64{0.01e-3, 3e-3, 0.3e-3})
		var product mat.Dense
		product.Mul(a.Current.T(), a.Voltage)
		if !mat.EqualApprox(&product, mat.NewDiagDense(4, []float64{1, 1, 1, 1}), 1e-12) || a.Index[0] < fastest || a.Index[3] > 2+1e-9 {
			t.Errorf("%s has the indices %v, and the powers\n%v", medium, a.Index, mat.Formatted(&product))
		}
	}
}
