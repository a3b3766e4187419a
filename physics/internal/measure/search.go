package measure

import (
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
)

// sought is the function of frequency whose least size a search looks for.
type sought int

const (
	plainK   sought = iota
	inverseK        // whose spikes are the passband's notches
	// These have loss or radiation in them, and so are never zero.
	inverseS11
	inverseS21
	inverseLosslessS21
	inverseTransmission
)

func (what sought) damped() bool { return what >= inverseS11 }

// search is the samples of one band, in rising order.
type search struct {
	band    family.Interval
	what    sought
	counter family.Resonant
	// everySpike goes on after the first zero, until the top of each spike has a sample.
	everySpike bool

	samples []sample
	least   float64 // of the sizes, or 0 once a zero is known
	leastAt float64 // its w
	counts  []int
}

type sample struct {
	w, size    float64
	k          complex128
	resonances int
}

func (s *search) restart(band family.Interval, what sought, counter family.Resonant) {
	*s = search{band: band, what: what, counter: counter, least: mostK, samples: s.samples[:0], counts: s.counts}
}

// seek finds the least size of K, or of its inverse, over a band.
//
// A spike of transmission can be narrower than any grid. It shows in four ways: |K| dips toward
// it, K changes sign across it, a resonance of the structure lies in it, and it hides among poles.
// Each is followed up.
func (m *Meter) seek(band family.Interval, what sought) {
	to := m.toW(band.To)
	from := max(m.toW(band.From), 1e-6*to)
	m.search.restart(band, what, m.counter(to))
	m.expect(from, to)
	m.stopbandGrid(from, to)
	m.takeSamples(&m.search)
	m.refine(&m.search)
}

// refine halves each cell that may hide something lower, until there is none.
func (m *Meter) refine(s *search) {
	for range 200 {
		s.plan(m)
		if len(m.w) == 0 || len(s.samples) > 4*mostCells {
			return
		}
		m.takeSamples(s)
	}
}

// counter is the model, if it can count its resonances and may have some below w.
func (m *Meter) counter(w float64) family.Resonant {
	if !(m.overmoded(w) || m.traits.Trapping) || m.traits.Slow {
		return nil
	}
	counter, _ := m.model.(family.Resonant)
	return counter
}

// values is the function that is sought at each of m.w, in the meter's own storage. It also counts
// the resonances, if the search does.
func (m *Meter) values(s *search) []complex128 {
	s.counts = numeric.Zeros(s.counts, len(m.w))
	var y []complex128
	switch {
	case s.what == inverseS11:
		y = everyOther(m.solve(scatter, m.w))
	case s.what == inverseS21:
		y = everyOther(m.solve(scatter, m.w)[1:])
	case s.what == inverseLosslessS21:
		y = everyOther(m.solve(losslessScatter, m.w)[1:])
	case s.what == inverseTransmission:
		y = m.solve(transmission, m.w)
	case s.counter != nil && m.err == nil:
		m.k = numeric.Resize(m.k, len(m.w))
		m.err = s.counter.Resonances(m.ctx, m.frequencies(m.w), m.k, s.counts)
		m.voidIfFailed(m.k)
		y = m.k
	default:
		y = m.characteristic(m.w)
	}
	if s.what != plainK {
		invert(y)
	}
	return y
}

// everyOther moves the first, third and so on of a list to its front.
func everyOther(y []complex128) []complex128 {
	count := (len(y) + 1) / 2
	for i := range count {
		y[i] = y[2*i]
	}
	return y[:count]
}

// takeSamples evaluates the model at m.w, which rises, and merges the results into the search.
func (m *Meter) takeSamples(s *search) {
	y := m.values(s)
	old := len(s.samples) - 1
	s.samples = slices.Grow(s.samples, len(m.w))[:len(s.samples)+len(m.w)]
	for i := len(m.w) - 1; i >= 0; i-- {
		for ; old >= 0 && s.samples[old].w > m.w[i]; old-- {
			s.samples[old+i+1] = s.samples[old]
		}
		fresh := sample{m.w[i], size(y[i]), y[i], s.counts[i]}
		s.samples[old+i+1] = fresh
		if fresh.size <= s.least {
			s.leastAt = fresh.w
		}
		s.least = min(s.least, fresh.size)
	}
}

// plan puts into m.w the middle of each cell that may hide something lower.
func (s *search) plan(m *Meter) {
	const (
		finest = 1e-13
		// Poles closer than onePole differ by a tuning's noise, and no line has the Q to part them.
		onePole = 1e-4
		// A sample with a size under nearTop is within 0.4 dB of the top of its spike.
		nearTop = 0.3
	)
	m.w = m.w[:0]
	if s.least <= 1e-3 {
		s.least = 0 // under 0.00001 dB counts as none
	}
	if math.IsNaN(s.least) || (s.least == 0 && !s.everySpike) {
		return
	}
	p := s.samples
	for i := 0; i+1 < len(p); i++ {
		a, b := &p[i], &p[i+1]
		if s.least == 0 && min(a.size, b.size) < nearTop && max(a.resonances-b.resonances, b.resonances-a.resonances) <= 1 {
			continue
		}
		narrow := b.w-a.w < finest*b.w
		split := a.resonances != b.resonances && b.w-a.w > 1e-10*b.w
		if !s.what.damped() && flips(a.k, b.k) {
			zero, pole := s.crossing(i, narrow)
			if zero && !s.everySpike {
				s.least, s.leastAt = 0, m.zeroBetween(*a, *b)
				m.w = m.w[:0]
				return
			}
			split = split || !pole
		}
		if !s.what.damped() && s.counter == nil && b.w-a.w > onePole*b.w {
			split = split || s.hidesPoles(i-1) || s.hidesPoles(i) || s.hidesPoles(i+1) || s.hidesPoles(i+2)
		}
		switch {
		case narrow:
		case a.resonances != b.resonances && split:
			// A resonance is followed down a long way, and a solver takes several frequencies for the price of one.
			m.w = append(m.w, a.w+(b.w-a.w)/4, (a.w+b.w)/2, b.w-(b.w-a.w)/4)
		case split || s.dips(i) || s.dips(i+1):
			m.w = append(m.w, (a.w+b.w)/2)
		}
	}
}

// zeroBetween is the w at which the real function that is sought, which runs nearly straight between
// two samples of opposite sign, is zero.
func (m *Meter) zeroBetween(a, b sample) float64 {
	var k [1]complex128
	w := a.w
	for range 4 {
		w = a.w + (b.w-a.w)*a.size/(a.size+b.size)
		m.solveInto(characteristic, []float64{w}, k[:])
		if m.search.what == inverseK {
			invert(k[:])
		}
		between := sample{w: w, size: size(k[0]), k: k[0]}
		switch {
		case !(between.size > 0.01):
			return w
		case flips(a.k, between.k):
			b = between
		default:
			a = between
		}
	}
	return w
}

func invert(k []complex128) {
	for i, x := range k {
		k[i] = reciprocal(x)
	}
}

// reciprocal stays finite at an exact zero.
func reciprocal(z complex128) complex128 {
	if z == 0 {
		return mostK
	}
	return 1 / z
}

// crossing says whether a change of sign in the cell after sample i is known to be a zero of a
// real K, or a pole: whether K, or 1/K, runs straight through the samples around it.
func (s *search) crossing(i int, narrow bool) (zero, pole bool) {
	p := s.samples
	if i == 0 || i+2 == len(p) {
		return false, false
	}
	straight := func(value func(complex128) complex128) bool {
		slope := func(j int) complex128 { return (value(p[j+1].k) - value(p[j].k)) / complex(p[j+1].w-p[j].w, 0) }
		return size(slope(i-1)/slope(i)-1) < 0.1 && size(slope(i+1)/slope(i)-1) < 0.1
	}
	if imag(p[i].k) == 0 && imag(p[i+1].k) == 0 {
		falling := p[i].size < p[i-1].size && p[i+1].size < p[i+2].size
		zero = (narrow && falling) || straight(func(k complex128) complex128 { return k })
	}
	return zero, !zero && straight(func(k complex128) complex128 { return 1 / k })
}

// hidesPoles reports whether |K| has a peak at sample i that the grid has not resolved. Like traps let
// spikes through between their poles, which look like one pole from afar.
func (s *search) hidesPoles(i int) bool {
	p := s.samples
	if i < 1 || i+1 >= len(p) {
		return false
	}
	end, inner := 0, 2
	if i > 1 {
		end, inner = i+1, i-1
	}
	if (end == 0 || end == len(p)-1) && p[end].size > p[i].size {
		// A pole just beyond the band makes |K| far steeper at the end than across the last cell.
		steepness := (p[end].size/p[i].size - 1) * (p[i].w - p[inner].w) / (p[end].w - p[i].w)
		return steepness > 0.3+2*math.Abs(math.Log(p[i].size/p[inner].size))
	}
	c := min(max(i, 2), len(p)-3) // an end and the sample just inside it are as one
	return p[i].size >= max(p[i-1].size, p[i+1].size) && p[i].size > 1.3*min(p[c-1].size, p[c+1].size)
}

// dips reports whether |K| is least at sample i among its neighbours, and may fall beside it to
// below the least so far.
func (s *search) dips(i int) bool {
	const flat = 1e-4
	p := s.samples
	if i == 0 || i+1 == len(p) || p[i-1].size < p[i].size || p[i+1].size < p[i].size {
		return false
	}
	// |K| is convex near its least, so it cannot fall below the lines through the samples.
	left, right := p[i].w-p[i-1].w, p[i+1].w-p[i].w
	fall := max((p[i-1].size-p[i].size)*right/left, (p[i+1].size-p[i].size)*left/right)
	return p[i].size-2*fall < s.least*(1-flat)
}
