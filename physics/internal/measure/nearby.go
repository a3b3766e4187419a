package measure

import (
	"math"
	"math/cmplx"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
)

// edgeNearby finds an edge that is within a span of the prototype's frequency, without a look far up the
// stopband. In full wave such a look would cost more than all the rest.
func (m *Meter) edgeNearby(side float64, omega family.Interval) (float64, bool) {
	const cells = 40
	m.t = m.t[:0]
	for i := range cells + 1 {
		m.t = append(m.t, m.at(side*(omega.From+(omega.To-omega.From)*float64(i)/cells)))
	}
	m.expect(m.t[0], m.t[cells])
	for round := range 4 {
		levels := m.levels(m.t)
		// The skirt starts after the last sample that is within the ripple.
		last := len(levels) - 1
		for last >= 0 && !(levels[last] <= 1) {
			last--
		}
		if last < 0 || last == len(levels)-1 {
			return 0, false
		}
		if round == 0 && (last > cells-6 || !slices.IsSorted(levels[last:min(last+7, len(levels))]) || slices.Max(levels[last:]) < leastSkirt) {
			return 0, false // it may be only a lobe
		}
		from, to := m.t[last], m.t[last+1]
		if round == 3 {
			return from + (to-from)*(1-levels[last])/(levels[last+1]-levels[last]), true
		}
		m.t = append(m.t[:0], from, (3*from+to)/4, (from+to)/2, (from+3*to)/4, to)
	}
	return 0, false
}

// reflecting is K, in the meter's own storage. A model that radiates has no one K: its ripple is that of its
// reflection, and its half-power points are those of its transmission. Its K is given the size that it would
// have in a lossless two-port with the same one of those.
func (m *Meter) reflecting(w []float64) []complex128 {
	m.k = numeric.Resize(m.k, len(w))
	m.reflectingInto(w, m.k)
	return m.k
}

func (m *Meter) reflectingInto(w []float64, k []complex128) {
	if _, ok := m.model.(family.Radiating); !ok {
		m.solveInto(characteristic, w, k)
		return
	}
	m.pairs = numeric.Resize(m.pairs, 2*len(w))
	m.solveInto(losslessScatter, w, m.pairs)
	for i := range w {
		s11, s21 := m.pairs[2*i], m.pairs[2*i+1]
		reflected := min(numeric.Norm(s11), 1)
		if m.goal.Epsilon == 1 && m.goal.Order == 0 {
			reflected = max(1-numeric.Norm(s21), 0)
		}
		k[i] = cmplx.Rect(math.Sqrt(reflected/max(1-reflected, leastK)), cmplx.Phase(s11)-cmplx.Phase(1i*s21))
	}
}

// levels are the sizes of reflecting, over the goal's ripple.
func (m *Meter) levels(w []float64) []float64 {
	m.y = numeric.Resize(m.y, len(w))
	for i, k := range m.reflecting(w) {
		m.y[i] = size(k) / m.goal.Epsilon
	}
	return m.y
}
