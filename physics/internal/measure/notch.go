package measure

import "filtersweep/physics/internal/family"

// deepestNotch is the worst return loss over a band in which a higher or a trapped mode may resonate. A notch
// can be narrower than any grid, and it is a spike of the response that has 1/K for K.
func (m *Meter) deepestNotch(band family.Interval) float64 {
	band.From = max(band.From, m.traits.Overmoded)
	if !m.Resolves(band) {
		return 0
	}
	m.seek(band, inverseK)
	return family.LossOf(m.search.least)
}
