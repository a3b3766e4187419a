package measure

import (
	"math"

	"filtersweep/physics/internal/family"
)

// Spikes lists the frequencies that a plot of the transmission over a band must have: the top of each
// lobe and spike of the lossless structure, and the point that ActualRejection finds. The meter must
// resolve the band.
func (m *Meter) Spikes(band family.Interval) []float64 {
	m.Rejection(band)
	weakest := m.ActualRejection(band).Frequency
	return append(m.everyTop(), weakest)
}

// Notches is Spikes for the reflection over a passband. There are none unless a higher or a trapped
// mode may resonate there.
func (m *Meter) Notches(band family.Interval) []float64 {
	band.From = max(band.From, m.traits.Overmoded)
	if m.counter(m.toW(band.To)) == nil || !m.Resolves(band) {
		return nil
	}
	m.seek(band, inverseK)
	deepest := m.search.leastAt
	if m.traits.Lossy {
		deepest = m.seekDamped(inverseS11).leastAt
	}
	return append(m.everyTop(), math.Hypot(deepest, m.traits.Cutoff))
}

// everyTop carries the last lossless search on to every spike, and lists their frequencies. One that is
// narrow comes with some beside it, which give it its shape, and among which the walls' reactance moves it.
func (m *Meter) everyTop() []float64 {
	// As shares of the frequency.
	const (
		narrow = 1e-3 // between the samples on either side of a top
		// Closer than this to a resonance that hardly reaches the ports, a solver gives only its rounding.
		// No resonance with loss is so narrow, so a sample just beside it stands for it.
		rounding = 1e-7
	)
	if !m.search.everySpike {
		m.search.everySpike = true
		m.refine(&m.search)
	}
	var lowest []int // of the samples in each dip
	p := m.search.samples
	for i := 1; i+1 < len(p); i++ {
		last := len(lowest) - 1
		switch {
		case p[i].size > p[i-1].size || p[i].size >= p[i+1].size:
		case last < 0 || p[i].w-p[lowest[last]].w > rounding*p[i].w:
			lowest = append(lowest, i)
		case p[i].size < p[lowest[last]].size:
			lowest[last] = i
		}
	}
	var tops []float64
	for _, i := range lowest {
		top := math.Hypot(p[i].w, m.traits.Cutoff)
		width := (p[i+1].w - p[i-1].w) / p[i].w
		if m.traits.Lossy && width < rounding/10 {
			top *= 1 + rounding
		}
		tops = append(tops, top)
		if width < narrow {
			tops = append(tops, Flanks(top)...)
		}
	}
	return tops
}

// Flanks lists some frequencies on both sides of a spike, at rising distances.
func Flanks(top float64) (beside []float64) {
	for _, shift := range [...]float64{3e-5, 3e-4} {
		beside = append(beside, top*(1-shift), top*(1+shift))
	}
	return beside
}
