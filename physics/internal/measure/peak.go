package measure

import (
	"math"
	"math/cmplx"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/prototype"
)

// ReturnLoss is the worst return loss in dB of the lossless structure over a band, ends included.
func (m *Meter) ReturnLoss(band family.Interval) float64 {
	if _, ok := m.model.(family.Radiating); ok {
		return m.worstReflection(band, losslessScatter)
	}
	worst := family.ReturnLossOf(m.peak(band, 100, 0.7, func(w, y []float64) {
		for i, k := range m.characteristic(w) {
			y[i] = size(k)
		}
	}))
	if m.counter(m.toW(band.To)) != nil {
		return min(worst, m.deepestNotch(band))
	}
	return worst
}

// Samples lists frequencies across a band, several to each lobe, in the meter's own storage.
func (m *Meter) Samples(band family.Interval) []float64 {
	m.w = m.w[:0]
	m.eachStretch(band, func(s stretch) { m.w = m.fill(m.w, s) })
	return m.frequencies(m.w)
}

// stretch is part of a band, with a variable t in which its lobes are about evenly spread.
type stretch struct {
	from, to float64 // in w
	t0, t1   float64
	mapped   bool // t is the angle whose sine is the prototype's frequency; else it is w itself
	cells    int
}

// mostCells bounds the work on a band that is absurdly wide for its structure.
const mostCells = 1 << 17

// eachStretch cuts a band at the goal's edges.
func (m *Meter) eachStretch(band family.Interval, visit func(stretch)) {
	to := m.toW(band.To)
	// No model is asked about DC or a guide's cutoff: far below the lowest edge will do.
	edge := m.goal.Lower
	if m.goal.Band == family.Lowpass {
		edge = m.goal.Upper
	}
	from := max(m.toW(band.From), 1e-4*min(to, edge))
	if edge == 0 {
		from = max(from, 1e-9*to)
	}
	m.expect(from, to)
	for _, cut := range [...]float64{m.goal.Lower, m.goal.Upper} {
		if m.goal.Order > 0 && cut > from*(1+1e-12) && cut < to*(1-1e-12) {
			visit(m.stretch(from, cut))
			from = cut
		}
	}
	visit(m.stretch(from, to))
}

func (m *Meter) stretch(from, to float64) stretch {
	s := stretch{from: from, to: to, t0: from, t1: to}
	density, lobes := 64.0, 8.0
	if g := &m.goal; g.Order > 0 {
		lobes = float64(g.Order)
		if math.Abs(prototype.Omega(g, (from+to)/2)) < 1 {
			angle := func(w float64) float64 { return math.Asin(min(max(prototype.Omega(g, w), -1), 1)) }
			s.t0, s.t1, s.mapped = angle(from), angle(to), true
			density, lobes = 4, lobes*math.Abs(s.t1-s.t0)/math.Pi
			// A band that may be wider than asked does not have the prototype's lobes.
			if m.rough || g.WiderBandAllowed || g.Narrowed() || m.overmoded(to) {
				density = 12
			}
		} else {
			// A band that only just runs over an edge, as it does in the heat, holds few lobes.
			lobes *= min(1, 4*(to-from)/min(g.Upper-g.Lower, to))
		}
	}
	cells := density*max(lobes, 1.3*m.halfWaves(from, to)) + 3
	// The last lobe is about as wide as the nearest transmission zero is far, and the angle goes as its root.
	if crowding := (to - from) / m.nearestZero(from, to); s.mapped {
		cells = max(cells, 10*math.Abs(s.t1-s.t0)*math.Sqrt(crowding))
	} else {
		cells = max(cells, 10*crowding)
	}
	s.cells = int(min(cells, mostCells))
	return s
}

// nearestZero is the distance from a band to the nearest transmission zero outside it, or infinity.
func (m *Meter) nearestZero(from, to float64) float64 {
	nearest := math.Inf(1)
	for _, w := range m.zeros {
		if w < from || w > to {
			nearest = min(nearest, max(from-w, w-to))
		}
	}
	return nearest
}

func (m *Meter) overmoded(w float64) bool {
	return m.traits.Overmoded > 0 && w > m.toW(m.traits.Overmoded)
}

func (m *Meter) locate(s stretch, t float64) float64 {
	if s.mapped {
		t = m.at(math.Sin(t))
	}
	return min(max(t, s.from), s.to)
}

// fill appends the w of a stretch's samples.
func (m *Meter) fill(w []float64, s stretch) []float64 {
	w = append(w, s.from)
	step := (s.t1 - s.t0) / float64(s.cells)
	if s.mapped {
		turn, z := cmplx.Rect(1, step), cmplx.Rect(1, s.t0)
		for range s.cells - 1 {
			z *= turn
			w = append(w, m.at(imag(z)))
		}
	} else {
		for i := 1; i < s.cells; i++ {
			w = append(w, s.from+step*float64(i))
		}
	}
	return append(w, s.to)
}

// bracket is three samples in the order of their grid, around a peak.
type bracket struct {
	t, y [3]float64
	top  float64 // where the parabola through them peaks
}

// vertex sets b.top, and returns the parabola's height there: at most that of the highest sample
// if it has no peak between them.
func (b *bracket) vertex() float64 {
	left, right := (b.y[1]-b.y[0])/(b.t[1]-b.t[0]), (b.y[2]-b.y[1])/(b.t[2]-b.t[1])
	bend := (right - left) / (b.t[2] - b.t[0])
	b.top = (b.t[0]+b.t[1])/2 - left/(2*bend)
	if !(bend < 0) || (b.top-b.t[0])*(b.top-b.t[2]) >= 0 {
		return 0
	}
	return b.y[1] - bend*(b.top-b.t[1])*(b.top-b.t[1])
}

// at is the parabola's height at t.
func (b *bracket) at(t float64) float64 {
	left, right := (b.y[1]-b.y[0])/(b.t[1]-b.t[0]), (b.y[2]-b.y[1])/(b.t[2]-b.t[1])
	return b.y[0] + (t-b.t[0])*(left+(t-b.t[1])*(right-left)/(b.t[2]-b.t[0]))
}

// narrow takes the sample at b.top in, and drops the one furthest from the highest.
func (b *bracket) narrow(y float64) {
	side := 0
	if (b.top-b.t[1])*(b.t[2]-b.t[1]) > 0 {
		side = 2
	}
	if y < b.y[1] {
		b.t[side], b.y[side] = b.top, y
		return
	}
	b.t[2-side], b.y[2-side] = b.t[1], b.y[1]
	b.t[1], b.y[1] = b.top, y
}

// peak is the greatest value over a band of a function that is not negative. It is NaN if any is.
// Once a value is more than enough, it does not matter by how much. A lobe is climbed if its samples
// promise more than the share rival of the greatest.
func (m *Meter) peak(band family.Interval, enough, rival float64, fn func(w, y []float64)) (most float64) {
	m.eachStretch(band, func(s stretch) {
		for range 4 {
			top, smooth := m.climb(s, enough, rival, fn)
			most = max(most, top)
			if smooth || s.cells >= mostCells || most > enough {
				return
			}
			s.cells *= 3
		}
	})
	return most
}

// climb samples a stretch, and then the top of each lobe that could be the highest. It reports
// whether the lobes were as smooth as the grid assumed.
func (m *Meter) climb(s stretch, enough, rival float64, fn func(w, y []float64)) (most float64, smooth bool) {
	const precision = 1e-4 // of the value: under 0.001 dB
	if s.from >= s.to {
		m.w, m.y = append(m.w[:0], s.to), numeric.Resize(m.y, 1)
		fn(m.w, m.y)
		return m.y[0], true
	}
	m.w = m.fill(m.w[:0], s)
	m.y = numeric.Resize(m.y, len(m.w))
	fn(m.w, m.y)
	y, step := m.y, (s.t1-s.t0)/float64(s.cells)
	for _, v := range y {
		most = max(most, v)
	}
	m.peaks = m.peaks[:0]
	for i := 1; i < s.cells; i++ {
		atEnd := (i == 1 && y[0] >= y[1]) || (i == s.cells-1 && y[i+1] >= y[i])
		if atEnd || (y[i] > y[i-1] && y[i] >= y[i+1]) {
			t := s.t0 + step*float64(i)
			b := bracket{t: [3]float64{t - step, t, t + step}, y: [3]float64(y[i-1 : i+2])}
			if top := b.vertex(); (top > rival*most || m.overmoded(s.to)) && top > max(y[i-1], y[i], y[i+1])*(1+precision/10) {
				m.peaks = append(m.peaks, b)
			}
		}
	}
	smooth = true
	for round := 0; len(m.peaks) > 0 && round < 40 && most <= enough; round++ {
		m.w, m.y = m.w[:0], m.y[:len(m.peaks)]
		for i := range m.peaks {
			m.w = append(m.w, m.locate(s, m.peaks[i].top))
		}
		fn(m.w, m.y)
		open := m.peaks[:0]
		for i, b := range m.peaks {
			v := m.y[i]
			most = max(most, v)
			surprise := math.Abs(v/b.at(b.top) - 1)
			smooth = smooth && surprise < 0.05
			b.narrow(v)
			switch top := b.vertex(); {
			case surprise > 0.02 && b.y[1] >= max(b.y[0], b.y[2]):
				// This is no parabola: halve the wider side.
				b.top = (b.t[0] + b.t[1]) / 2
				if math.Abs(b.t[2]-b.t[1]) > math.Abs(b.t[1]-b.t[0]) {
					b.top = (b.t[1] + b.t[2]) / 2
				}
				open = append(open, b)
			case top > b.y[1]*(1+precision) && top > most*(1-4*surprise):
				open = append(open, b)
			}
		}
		m.peaks = open
	}
	return most, smooth
}
