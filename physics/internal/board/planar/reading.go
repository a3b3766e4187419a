package planar

import (
	"context"
	"math"

	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
)

// reading is a response at one frequency.
type reading struct {
	k complex128 // S11/(j·S21)
	// excess is (1 − |S11|²)/|S21|², which is 1 unless power is lost.
	excess float64
}

func readingOf(s network.S) reading {
	return reading{characteristicOf(s), max(1, (1-numeric.Norm(s.S11))/max(numeric.Norm(s.S21), 1e-300))}
}

// reflection has the phase of K, and the size that the K of a lossless two-port with the same |S11| has.
func (r reading) reflection() complex128 { return numeric.Times(r.k, 1/math.Sqrt(r.excess)) }

// read gives the circuit's response with perfect materials, but with some radiation.
func (c *Circuit) read(f []float64, r Radiation, out []reading) {
	if r == (Radiation{}) {
		for i, m := range c.cascade(f) {
			out[i] = reading{m.Characteristic(c.Board.Impedance), 1}
		}
		return
	}
	for i := range f {
		out[i] = readingOf(c.damped(f[i], r, false))
		if r.damping == 0 {
			out[i].excess = 1 // whatever rounding makes of it in a stopband
		}
	}
}

// read gives the lossless response.
func (m *fullWave) read(ctx context.Context, f []float64) ([]reading, error) {
	s := make([]network.S, len(f))
	if err := m.scatter(ctx, f, false, s); err != nil {
		return nil, err
	}
	readings := make([]reading, len(f))
	for i := range s {
		readings[i] = readingOf(s[i])
		if !m.open() {
			readings[i].excess = 1 // whatever rounding makes of it in a stopband
		}
	}
	return readings, nil
}

// mismatch is the difference of two values of K where they are small, and about the logarithm of their
// ratio where they are large. Beyond deepest it is as the difference of their reciprocals.
func mismatch(a, b reading, deepest float64) complex128 {
	x, y := a.reflection(), b.reflection()
	size := func(k complex128) float64 { return (1 + numeric.Norm(k)) * (1 + numeric.Norm(k)/(deepest*deepest)) }
	return numeric.Times(x-y, 1/math.Sqrt(math.Sqrt(size(x)*size(y))))
}

// losses are the attenuations that some values of K would give, in nepers of power.
func losses(readings []reading) []float64 {
	list := make([]float64, len(readings))
	for i, r := range readings {
		list[i] = math.Log1p(numeric.Norm(r.k))
	}
	return list
}
