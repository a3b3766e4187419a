package measure

import (
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/prototype"
)

// Edges finds where the loss rises through the goal's ripple into the main stopband, below and
// above the band. One that the goal's band does not have, or that does not exist, is NaN.
func (m *Meter) Edges() (lower, upper float64) {
	lower, upper = math.NaN(), math.NaN()
	switch m.goal.Band {
	case family.Lowpass:
		upper = m.edge(1)
	case family.Highpass:
		lower = m.edge(-1)
	case family.Bandpass:
		lower, upper = m.edge(-1), m.edge(1)
	case family.Bandstop:
		lower, upper = m.edge(1), m.edge(-1)
	}
	if lower > upper {
		return math.NaN(), math.NaN() // they belong to two bands
	}
	return math.Hypot(lower, m.traits.Cutoff), math.Hypot(upper, m.traits.Cutoff)
}

// edge is the w of the edge that the prototype has at omega = side.
func (m *Meter) edge(side float64) float64 {
	if m.traits.Costly {
		for _, span := range [...]family.Interval{{From: 0.9, To: 1.15}, {From: 0.5, To: 1.5}} {
			if w, ok := m.edgeNearby(side, span); ok {
				return w
			}
		}
	}
	if !m.rough {
		if w, ok := m.edgeInPlace(side); ok {
			return w
		}
	}
	// Look further afield only if need be: a distributed filter has other passbands there.
	for _, reach := range [...]float64{3, 12, 100} {
		if reach > 12 && m.goal.Stop > 0 {
			break
		}
		if reach > 3 && m.traits.Costly && (m.goal.Band != family.Bandpass || reach*m.goal.Fraction() > 0.6) {
			break
		}
		w := math.NaN()
		cut := m.afield(func(share float64) {
			m.pathTo(side, 1+share*(reach-1))
			m.expect(m.t[0], m.t[len(m.t)-1])
			w = m.skirt()
		})
		if cut || !math.IsNaN(w) {
			return w
		}
	}
	return math.NaN()
}

// edgeInPlace finds an edge that is where the goal put it, with a steady rise beyond.
func (m *Meter) edgeInPlace(side float64) (float64, bool) {
	n := float64(m.goal.Order)
	for _, w := range m.zeros {
		// A transmission zero near the edge makes the skirt as steep as a higher order's.
		if beyond := math.Abs(prototype.Omega(&m.goal, w)) - 1; beyond > 0 {
			n = max(n, 3.5/math.Sqrt(beyond))
		}
	}
	m.w = m.w[:0]
	for _, u := range [...]float64{0, 0.03, 1.5, 3.5} {
		// Chebyshev's K is near ε·cosh(u) there.
		m.w = append(m.w, m.at(side*(1+min(u*u/(2*n*n), 0.1*u))))
	}
	k := m.reflecting(m.w)
	for i := range 3 {
		if !(size(k[i+1]) > size(k[i])) || flips(k[i], k[i+1]) {
			return 0, false
		}
	}
	share := (m.goal.Epsilon - size(k[0])) / (size(k[1]) - size(k[0]))
	return m.w[0] + share*(m.w[1]-m.w[0]), math.Abs(share) < 4
}

// pathTo fills m.t with the w of a path that starts in or before the passband, and runs over the
// edge at omega = side to reach times as far.
func (m *Meter) pathTo(side, reach float64) {
	g := m.goal
	from, to := 1e-3*side, reach*side
	switch g.Band {
	case family.Lowpass:
		if g.Stop > 0 {
			to = min(to, g.Stop/g.Upper*reach/3)
		}
		if g.Narrowed() {
			from = max(from, 2*g.Lower/g.Upper-1) // its lobes crowd into the passband
		}
	case family.Bandpass:
		if g.Stop > 0 && side > 0 {
			to = min(to, prototype.Omega(&g, g.Stop)*reach/3)
		}
		from = -to
	case family.Bandstop:
		from = -to
	}
	cells := 48 + 8*g.Order
	m.t = m.t[:0]
	for i := range cells + 1 {
		omega := from + (to-from)*float64(i)/float64(cells)
		if g.Band == family.Bandstop {
			// A straight run through the stopband, which may have moved off the centre.
			m.t = append(m.t, m.at(-1/(omega+1e-9)))
		} else {
			m.t = append(m.t, m.at(omega))
		}
	}
}

// leastSkirt is the least |K|, over the ripple's, that is taken for a skirt and not for a lobe.
const leastSkirt = 1.5

// skirt follows the path in m.t up into the main stopband, and returns the w at which |K| last
// rose through the ripple on the way.
func (m *Meter) skirt() float64 {
	epsilon := m.goal.Epsilon
	k := m.reflecting(m.t)
	start := 0
	switch m.goal.Band {
	case family.Lowpass:
		// Below a passband that does not start at DC, a lobe may be as high as a stopband.
		start, _ = slices.BinarySearch(m.t, m.goal.Lower)
	case family.Bandpass:
		start = m.passbandOn(k)
		if start < 0 {
			return math.NaN()
		}
	}
	highest := 0.0
	for _, z := range k[start:] {
		highest = max(highest, size(z))
	}
	// No lobe of a passband, however detuned, is as high as this.
	high := min(math.Sqrt(highest*epsilon), 300*max(epsilon, 1))
	if m.goal.Band == family.Bandpass {
		// A band may be so much wider than the goal's that the path holds only its lobes.
		high = max(high, leastSkirt*epsilon)
	}
	top := start + slices.IndexFunc(k[start:], func(z complex128) bool { return size(z) >= high })
	if !(highest > epsilon) || top < start {
		return math.NaN()
	}
	// The K of an asymmetric filter can turn round between two samples with no null there. The way
	// down then goes on along the path, from below that cell.
	path, onPath := slices.Clone(m.t), slices.Clone(k)
	for top > 0 {
		below := m.descend(path, onPath, top)
		if below == 0 {
			break
		}
		m.t = append(m.t[:0], path...)
		if w := m.closeIn(onPath, below, top); !math.IsNaN(w) {
			return w
		}
		top = below - 1
	}
	return math.NaN()
}

// descend goes down a path from the sample top, and returns the last sample before |K| may be under the ripple.
func (m *Meter) descend(t []float64, k []complex128, top int) int {
	i := top
	for i > 0 && size(k[i-1]) > m.goal.Epsilon && (!flips(k[i-1], k[i]) || m.pole(t[i-1], t[i], k[i-1], k[i])) {
		i--
	}
	return i
}

// closeIn finds where |K| rises through the ripple, in the cell of m.t before sample i. It
// is NaN if it does not.
func (m *Meter) closeIn(k []complex128, i, top int) float64 {
	epsilon := m.goal.Epsilon
	for range 12 {
		if i == 0 {
			return math.NaN()
		}
		if in, out := size(k[i-1]), size(k[i]); in <= epsilon && math.Abs(m.t[i]/m.t[i-1]-1)*(out/in-1) < 1e-10 {
			return m.t[i-1] + (m.t[i]-m.t[i-1])*(epsilon-in)/(out-in)
		}
		// A cell further out may have stepped over a pair of nulls, so take it in too.
		const cells = 15
		from, to := m.t[i-1], m.t[min(i+1, top)]
		m.t, top = m.t[:0], cells
		for j := range cells + 1 {
			m.t = append(m.t, from+(to-from)*float64(j)/cells)
		}
		k = m.reflecting(m.t)
		i = m.descend(m.t, k, top)
	}
	return m.t[top/2]
}

// pole reports whether K, which is ka at a and kb at b, changes sign between them by way of a
// transmission zero and not of a null: whether it grows as the change is closed in on.
func (m *Meter) pole(a, b float64, ka, kb complex128) bool {
	before := min(size(ka), size(kb))
	k := make([]complex128, 1)
	for range 8 {
		w := (a + b) / 2
		m.reflectingInto([]float64{w}, k)
		if flips(ka, k[0]) {
			b, kb = w, k[0]
		} else {
			a, ka = w, k[0]
		}
	}
	return min(size(ka), size(kb)) > 4*before
}

// passbandOn is the sample nearest the middle of a path that is in a passband or just before a
// null, or -1.
func (m *Meter) passbandOn(k []complex128) int {
	middle := len(k) / 2
	for off := range middle {
		for _, i := range [...]int{middle - off, middle + off} {
			if size(k[i]) <= m.goal.Epsilon || (flips(k[i], k[i+1]) && size(k[i]) < size(k[i-1])) {
				return i
			}
		}
	}
	return -1
}
