// Package measure finds a filter's figures from its model alone: the worst return loss over a
// passband, the least attenuation over a stopband, and the band edges.
//
// The lossless figures come from the characteristic function K = S11/(j·S21): the return loss is
// 10·log(1 + 1/|K|²) and the attenuation 10·log(1 + |K|²). A band is sampled several times to each
// lobe, and each lobe or spike that could be the worst is then followed to its top. A slow model is
// first fitted over the band, and the fit is sampled in its place.
package measure

import (
	"context"
	"errors"
	"math"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/prototype"
)

// Meter measures one model at a time, and keeps its storage for the next.
//
// It samples evenly in w = √(f² − cutoff²), which is proportional to the ports' phase constant.
type Meter struct {
	ctx    context.Context
	err    error
	model  family.Model
	traits family.Traits
	// goal has its edges in w. It only guides the sampling, and its Order is 0 if none is known.
	goal family.Goal
	// rough is set where the lobes may be far from the goal's, and more samples are taken.
	rough bool
	zeros []float64 // the w of the transmission zeros that the model knows of

	expected family.Interval
	fitted   [quantities]fitted

	t, w, f, y     []float64
	k, pairs       []complex128
	s              []network.S
	peaks          []bracket
	search, damped search
	memory         memory
}

// Attach turns the meter to a model. The goal, which may be nil, says where the lobes should be;
// tuned says that they are thought to be there.
func (m *Meter) Attach(ctx context.Context, model family.Model, goal *family.Goal, tuned bool) {
	m.ctx, m.err = ctx, nil
	m.model, m.traits = model, model.Traits()
	m.goal, m.rough = family.Goal{}, !tuned
	m.expected, m.fitted = family.Interval{}, [quantities]fitted{}
	m.search.band = family.Interval{}
	m.memory.forget()
	m.zeros = m.zeros[:0]
	if notched, ok := model.(family.Notched); ok {
		for _, f := range notched.TransmissionZeros() {
			m.zeros = append(m.zeros, m.toW(f))
		}
	}
	if goal != nil {
		m.goal = *goal
		m.goal.Lower, m.goal.Upper, m.goal.Stop = m.toW(goal.Lower), m.toW(goal.Upper), m.toW(goal.Stop)
	}
}

// TakeErr is the model's first error since Attach, or since the last call. Every figure measured in
// between is NaN.
func (m *Meter) TakeErr() error {
	err := m.err
	if err != nil {
		m.err, m.search.band = nil, family.Interval{}
		m.memory.forget()
	}
	return err
}

// afield makes a search that goes as far as it likes, beyond what a user asked about. While that takes
// it past the model's range, it is made again with a smaller share of its reach. It reports whether
// the reach was cut. If no share will do, the search has found nothing, which is no error.
func (m *Meter) afield(search func(share float64)) (cut bool) {
	for share := 1.0; m.err == nil && share > 1e-3; share /= 2 {
		search(share)
		if _, outside := errors.AsType[family.RangeError](m.err); !outside {
			return share < 1
		}
		_ = m.TakeErr()
	}
	return true
}

func (m *Meter) toW(f float64) float64 {
	return math.Sqrt(max(0, (f-m.traits.Cutoff)*(f+m.traits.Cutoff)))
}

// frequencies converts from w, into the meter's own storage.
func (m *Meter) frequencies(w []float64) []float64 {
	m.f = append(m.f[:0], w...)
	if c := m.traits.Cutoff; c > 0 {
		for i, x := range w {
			m.f[i] = max(math.Sqrt(x*x+c*c), c*(1+1e-15))
		}
	}
	return m.f
}

// characteristic is K at each w, in the meter's own storage.
func (m *Meter) characteristic(w []float64) []complex128 { return m.solve(characteristic, w) }

// at is the w of a frequency of the goal's low-pass prototype.
func (m *Meter) at(omega float64) float64 { return prototype.Frequency(&m.goal, omega) }

// halfWaves is how many more half waves the structure holds at one w than at another. Its response
// cannot turn much more often than that, unless it resonates.
func (m *Meter) halfWaves(from, to float64) float64 { return 2 * (to - from) * m.traits.Delay }

// The ends of the range of |K|: figures stay finite even at an exact zero or pole.
const leastK, mostK = 1e-15, 1e150

// size is |K|, within its range. It is NaN if K is.
func size(k complex128) float64 {
	if imag(k) == 0 {
		return min(max(math.Abs(real(k)), leastK), mostK)
	}
	return min(max(math.Hypot(real(k), imag(k)), leastK), mostK)
}

// flips reports whether K turns by more than a right angle from a to b.
func flips(a, b complex128) bool { return real(a)*real(b)+imag(a)*imag(b) < 0 }
