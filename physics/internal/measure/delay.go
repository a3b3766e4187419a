package measure

import (
	"math"
	"math/cmplx"
	"slices"

	"filtersweep/physics/internal/family"
)

// GroupDelays is −dφ/dω in seconds at each of f. Transmission gives a model's S21 at any frequencies.
//
// It is a central difference over a very narrow step, which holds at any Q. But a solver of loss or of a
// board rounds its phase by up to 1e-7, which such a step magnifies. So there the result is kept between
// the mean delays over a wider step on either side. Those bracket the truth, and a seam between two
// pieces of a model can spoil only one of the three.
func GroupDelays(f []float64, traits family.Traits, transmission func(f []float64) []complex128) []float64 {
	const (
		narrow, widest = 1e-7, 1e-4 // as shares of the frequency
		change         = 5e-4       // of ln S21 over the wider step
	)
	near := make([]float64, 2*len(f))
	for i := range f {
		near[2*i], near[2*i+1] = beside(f[i], narrow, traits)
	}
	inner := transmission(near)
	tau := make([]float64, len(f))
	for i := range tau {
		tau[i] = meanDelay(inner[2*i], inner[2*i+1], near[2*i+1]-near[2*i])
	}
	if !traits.Lossy && !traits.Costly {
		return tau
	}

	far := make([]float64, 2*len(f))
	for i := range f {
		step := widest
		if overNarrow := cmplx.Abs(inner[2*i+1]/inner[2*i]-1) / 2; overNarrow > 0 {
			step = min(max(narrow*change/overNarrow, 2*narrow), widest)
		}
		far[2*i], far[2*i+1] = beside(f[i], step, traits)
	}
	outer := transmission(far)
	for i := range tau {
		if far[2*i] == near[2*i] {
			continue // beside a guide's cutoff there is no room
		}
		below := meanDelay(outer[2*i], inner[2*i], near[2*i]-far[2*i])
		above := meanDelay(inner[2*i+1], outer[2*i+1], far[2*i+1]-near[2*i+1])
		tau[i] = min(max(tau[i], min(below, above)), max(below, above))
	}
	return tau
}

// beside is the two frequencies at some share of f on either side of it.
func beside(f, share float64, traits family.Traits) (below, above float64) {
	scale := f
	// Toward DC a model's rounding grows, and at last it holds its response still. The delay is level there,
	// so the step keeps its size, and is taken no lower than where the structure is a thousandth of a wave long.
	if traits.Cutoff == 0 && traits.Delay > 0 {
		scale = max(f, 1/traits.Delay)
		f = max(f, 1e-3/traits.Delay, 1.002*traits.Continued)
	}
	h := min(share*scale, 1e-3*(f-traits.Cutoff))
	return f - h, f + h
}

// meanDelay is the mean group delay between two frequencies that are width apart, from S21 at each.
func meanDelay(below, above complex128, width float64) float64 {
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
	copy(tau, GroupDelays(slices.Clone(m.frequencies(w)), m.traits, func(f []float64) []complex128 {
		at := make([]float64, len(f))
		for i := range f {
			at[i] = m.toW(f[i])
		}
		return everyOther(slices.Clone(m.remembered(scatter, at)[1:]))
	}))
}
