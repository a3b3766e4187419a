package measure

import (
	"math"
	"math/cmplx"
	"slices"

	"filtersweep/physics/internal/family"
)

// Beside is the two frequencies, a small step either side of f, between which the phase of S21 is
// differenced for the group delay.
func Beside(f float64, traits family.Traits) (below, above float64) {
	scale := f
	// Toward DC a model's rounding grows, and at last it holds its response still. The delay is level there,
	// so the step keeps its size, and is taken no lower than where the structure is a thousandth of a wave long.
	if traits.Cutoff == 0 && traits.Delay > 0 {
		scale = max(f, 1/traits.Delay)
		f = max(f, 1e-3/traits.Delay)
	}
	h := min(1e-7*scale, 1e-3*(f-traits.Cutoff))
	return f - h, f + h
}

// Delay is the group delay −dφ/dω in seconds, from S21 at two frequencies that are width apart.
func Delay(below, above complex128, width float64) float64 {
	if width <= 0 {
		return 0
	}
	// The phase jumps by half a turn at a transmission zero, which is no delay.
	turn := math.Remainder(cmplx.Phase(below)-cmplx.Phase(above), math.Pi)
	return turn / (2 * math.Pi * width)
}

// DelayRange is the least and the greatest group delay over a band, with whatever loss the model has.
func (m *Meter) DelayRange(band family.Interval) (least, most float64) {
	m.Samples(band)
	grid := make([]float64, len(m.w))
	m.delays(m.w, grid)
	least, most = slices.Min(grid), slices.Max(grid)
	// The peaks are climbed from a base that lies under the noise of the differences.
	base := 1e-3 * math.Abs(most)
	beyond := func(level, sign float64) float64 {
		return m.peak(band, math.Inf(1), 0.7, func(w, y []float64) {
			m.delays(w, y)
			for i := range y {
				y[i] = max(0, sign*(y[i]-level)) + base
			}
		}) - base
	}
	return most - beyond(most, -1), least + beyond(least, +1)
}

// delays sets tau to the group delay at each w.
func (m *Meter) delays(w, tau []float64) {
	beside := make([]float64, 2*len(w))
	for i, f := range m.frequencies(w) {
		below, above := Beside(f, m.traits)
		beside[2*i], beside[2*i+1] = m.toW(below), m.toW(above)
	}
	s := m.remembered(scatter, beside)
	f := m.frequencies(beside)
	for i := range w {
		tau[i] = Delay(s[4*i+1], s[4*i+3], f[2*i+1]-f[2*i])
	}
}
