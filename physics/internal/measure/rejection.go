package measure

import (
	"math"
	"slices"

	"filtersweep/physics/internal/family"
)

// Attenuation is how a stopband fares, in dB.
type Attenuation struct {
	Least, AtFrom, AtTo float64
	Frequency           float64 // where it is least
}

// Rejection is the attenuation of the lossless structure over a band. The part below the ports'
// cutoff is left out, and must not be all. A band that the meter cannot resolve is claimed to have
// no rejection, at no known frequency.
func (m *Meter) Rejection(band family.Interval) Attenuation {
	if !m.Resolves(band) {
		return Attenuation{Frequency: math.NaN()}
	}
	m.seek(band, plainK)
	if _, ok := m.model.(family.Radiating); ok {
		return m.attenuation(m.seekDamped(inverseLosslessS21), decibels)
	}
	return m.attenuation(&m.search, family.LossOf)
}

// attenuation is the result of a search, given the loss in dB that a size stands for.
func (m *Meter) attenuation(s *search, loss func(float64) float64) Attenuation {
	return Attenuation{
		Least:     loss(s.least),
		AtFrom:    loss(s.samples[0].size),
		AtTo:      loss(s.samples[len(s.samples)-1].size),
		Frequency: math.Hypot(s.leastAt, m.traits.Cutoff),
	}
}

// Carries reports whether the ports carry some part of a band.
func (m *Meter) Carries(band family.Interval) bool { return band.To > m.traits.Cutoff }

// Resolves reports whether a band has few enough lobes to be searched. One that has more is absurdly
// wide for its structure, and all but surely holds another passband. So does one that lies where a port
// carries scores of modes, which is what a slip from MHz to GHz gives.
func (m *Meter) Resolves(band family.Interval) bool {
	most, to := 20000.0, m.toW(band.To)
	if m.overmoded(to) {
		most = 400 // each sample costs a thousand times as much
	}
	if m.traits.NextCutoff > 0 && band.To > 50*m.traits.NextCutoff {
		return false
	}
	return m.halfWaves(m.toW(band.From), to) <= most
}

// stopbandGrid fills m.w. The samples crowd toward the ends, where a passband may be near.
// One more just inside each end tells a skirt from the far side of a dip.
func (m *Meter) stopbandGrid(from, to float64) {
	m.w = append(m.w[:0], from)
	if from >= to {
		return
	}
	lobes := m.halfWaves(from, to)
	if m.traits.Delay == 0 || m.goal.Order == 0 {
		span := to / from
		if m.traits.Cutoff > 0 {
			span = min(span, 5) // a guide's band that starts at its cutoff has no more lobes for that
		}
		lobes = max(lobes, 4*math.Log(span), 1)
	}
	density := 6.0
	if m.overmoded(to) {
		density = 16
	}
	cells := int(density*lobes + 3)
	for i := range cells + 1 {
		x := min(max(float64(i)/float64(cells), 1e-6), 1-1e-6)
		x *= 0.5 + x*(1.5-x)
		if m.traits.Delay == 0 {
			m.w = append(m.w, from*math.Pow(to/from, x))
		} else {
			m.w = append(m.w, from+(to-from)*x)
		}
	}
	m.w = append(m.w, to)
	m.addBetweenZeros(from, to)
	// Resonances crowd toward the cutoff of a port's higher mode, where they cannot be counted. They
	// are about evenly spread in that mode's own propagation constant.
	if onset := m.toW(m.traits.NextCutoff); onset > from/1.03 && onset < to*1.03 {
		for j := -32.0; j <= 32; j++ {
			if w := onset * (1 + 0.025*j*math.Abs(j)/1024); w > from && w < to {
				m.w = append(m.w, w)
			}
		}
		slices.Sort(m.w)
		m.w = slices.Compact(m.w)
	}
}

// addBetweenZeros adds to m.w some samples of each lobe between two transmission zeros.
func (m *Meter) addBetweenZeros(from, to float64) {
	if len(m.zeros) == 0 {
		return
	}
	for i := 1; i < len(m.zeros); i++ {
		for _, share := range [...]float64{0.1, 0.3, 0.5, 0.7, 0.9} {
			if w := m.zeros[i-1] * math.Pow(m.zeros[i]/m.zeros[i-1], share); from < w && w < to {
				m.w = append(m.w, w)
			}
		}
	}
	slices.Sort(m.w)
	m.w = slices.Compact(m.w)
}
