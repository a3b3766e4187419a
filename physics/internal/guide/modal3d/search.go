package modal3d

import (
	"cmp"
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
)

// Peak is a local maximum of the power that a guide transmits, in all modes, from one of some incident modes.
type Peak struct {
	Probe
	Power float64 // as a share of the incident power
}

// Rejection is a peak's attenuation in dB. It stays finite.
func (p Peak) Rejection() float64 { return max(0, -10*math.Log10(max(p.Power, 1e-300))) }

// Search looks for the weakest points of the stopbands of a guide that has wall loss.
//
// A trapped mode makes a spike far narrower than any affordable grid, but two things bound it. The
// count of resonances shows which cells of the grid hold one. And no resonance is narrower than the
// walls' loss allows, so a spike can rise only so far above the samples beside it. Every cell that
// holds a resonance and could hide the greatest power is halved, until it is as narrow as a spike.
// The classes are searched together, so that one which rejects far more than another costs little.
type Search struct {
	guide      *Guide
	resolution Resolution
	planned    *Guide // or nil
	solvers    map[Class]*Solver
}

// Search makes a search.
func (g *Guide) Search(r Resolution) *Search { return g.SearchLike(nil, r) }

// SearchLike makes a search whose solvers choose their functions and modes as they would for another
// guide, which has the same ports and is within about a tenth of this one. The response is then a
// smooth function of every dimension, as an optimiser needs it.
func (g *Guide) SearchLike(planned *Guide, r Resolution) *Search {
	return &Search{g, r, planned, map[Class]*Solver{}}
}

// Solver is the solver of a mode's class, which is kept for the next use.
func (s *Search) Solver(mode family.Mode) *Solver {
	edged := [2]bool{s.planned != nil, s.planned != nil}
	c := s.guide.classOf(mode, edged)
	if s.solvers[c] == nil {
		solver := s.guide.Solver(c, s.resolution)
		solver.planned, solver.edged = cmp.Or(s.planned, s.guide), edged
		s.solvers[c] = solver
	}
	return s.solvers[c]
}

// sample is the greatest power of a class's modes at one frequency.
type sample struct {
	Peak
	resonances float64
	countError float64
}

// trace is the samples of one class, in rising order.
type trace struct {
	solver  *Solver
	modes   []family.Mode
	samples []sample
	next    []float64 // the frequencies to sample next
}

// mostSamples bounds the work on a band that is absurdly wide for its guide.
const mostSamples = 20000

// Peaks finds every peak in a band whose rejection is within some decibels of the least, or is under
// enough dB. The weakest comes first. There are none if the source carries none of the modes there.
func (s *Search) Peaks(ctx context.Context, band family.Interval, modes []family.Mode, within, enough float64) ([]Peak, error) {
	traces, err := s.traces(band, modes)
	if err != nil {
		return nil, err
	}
	narrowest := s.guide.leastHalfWidth(band.From)
	var floor float64 // the power under which nothing matters
	for open := true; open; {
		most := 0.0
		for _, t := range traces {
			if err := t.take(ctx); err != nil {
				return nil, err
			}
			for _, p := range t.samples {
				most = max(most, p.Power)
			}
		}
		floor = most * math.Pow(10, -within/10)
		if enough > 0 {
			floor = min(floor, math.Pow(10, -enough/10))
		}
		open = false
		for _, t := range traces {
			if len(t.samples) > mostSamples {
				return nil, errTooWide
			}
			t.plan(floor, narrowest)
			open = open || len(t.next) > 0
		}
	}
	var peaks []Peak
	for _, t := range traces {
		for i, p := range t.samples {
			if !(p.Power < floor) && t.isPeak(i) {
				peaks = append(peaks, p.Peak)
			}
		}
	}
	slices.SortStableFunc(peaks, func(a, b Peak) int { return cmp.Compare(-a.Power, -b.Power) })
	return peaks, nil
}

var errTooWide = family.OutOfRange("it holds too many resonances to search: check its units, or narrow it")

// leastHalfWidth is half the width of the narrowest resonance that the walls allow. A cavity's Q is
// about twice its volume over its area times the skin depth, and no cavity here has more volume for
// its area than an endless guide of the largest section. Half as much again is allowed for.
func (g *Guide) leastHalfWidth(f float64) float64 {
	skin := 2 * real(g.skinDepth(math.Sqrt(squareWavenumber(f))))
	q := 0.0
	for i, a := range g.Widths {
		b := g.Heights[i]
		q = max(q, 1.5*a*b/((a+b)*skin))
	}
	return f * max(0.5/q, 1e-11)
}

// traces plans the first samples of each class.
func (s *Search) traces(band family.Interval, modes []family.Mode) (traces []*trace, err error) {
	g := s.guide
	// The lobes of a structure of this length are at least c/(2·length) apart, away from any cutoff.
	length := g.Widths[0]
	for _, l := range g.Lengths {
		length += l
	}
	step := min(family.SpeedOfLight/(6*length), band.To/100)
	for _, mode := range modes {
		cutoff := g.Cutoff(0, mode) * (1 + 1e-9)
		if cutoff >= band.To {
			continue
		}
		solver := s.Solver(mode)
		i := slices.IndexFunc(traces, func(t *trace) bool { return t.solver == solver })
		if i < 0 {
			i = len(traces)
			traces = append(traces, &trace{solver: solver})
		}
		traces[i].modes = append(traces[i].modes, mode)
		traces[i].next = append(traces[i].next, max(cutoff, band.From))
	}
	for _, t := range traces {
		from := slices.Min(t.next)
		cells := math.Ceil((band.To - from) / step)
		if cells > mostSamples {
			return nil, errTooWide
		}
		for i := 1.0; i <= cells; i++ {
			t.next = append(t.next, band.To-(band.To-from)*(cells-i)/cells)
		}
		slices.Sort(t.next)
		t.next = slices.Compact(t.next)
	}
	return traces, nil
}

// take solves the planned frequencies.
func (t *trace) take(ctx context.Context) error {
	err := t.solver.Sweep(ctx, t.next, func(i int, r Response) {
		p := sample{Peak{Probe{t.next[i], t.modes[0]}, 0}, r.Resonances(), r.countError()}
		for _, mode := range t.modes {
			if power := r.Power(Load, mode); !(power <= p.Power) {
				p.Power, p.Mode = power, mode
			}
		}
		t.samples = append(t.samples, p)
	})
	slices.SortFunc(t.samples, func(a, b sample) int { return cmp.Compare(a.Frequency, b.Frequency) })
	t.next = t.next[:0]
	return err
}

func (t *trace) isPeak(i int) bool {
	p := t.samples
	return !(i > 0 && p[i-1].Power > p[i].Power) && !(i+1 < len(p) && p[i+1].Power >= p[i].Power)
}

// plan halves each cell that may hold more power than floor.
func (t *trace) plan(floor, narrowest float64) {
	const precision = 1e-3 // of the power: 0.004 dB
	p := t.samples
	for i := 0; i+1 < len(p); i++ {
		a, b := &p[i], &p[i+1]
		width := b.Frequency - a.Frequency
		// A resonance in the middle of the cell is this many half-widths from both ends. The factor
		// of 2 in the power allows for its interference with the background.
		away := width / 2 / narrowest
		if away*away < precision || max(a.Power, b.Power)*2*(1+away*away) < floor {
			continue
		}
		// A resonance turns the count by a half within its own width, so where the count hardly moves
		// the cell is narrow against any that it holds.
		turned := math.Abs(b.resonances-a.resonances) + a.countError + b.countError
		hidden := away > 0.5 && turned > 0.25
		if hidden && turned < 0.5 {
			hidden = max(a.Power, b.Power)*4 >= floor
		}
		if hidden || t.mayRise(i, floor, precision) || t.mayRise(i+1, floor, precision) {
			t.next = append(t.next, (a.Frequency+b.Frequency)/2)
		}
	}
}

// mayRise reports whether sample i is a peak, beside which the power may be greater by more than
// some share, and above floor.
func (t *trace) mayRise(i int, floor, share float64) bool {
	p := t.samples
	if !t.isPeak(i) || len(p) < 3 {
		return false
	}
	// Near a resonance, 1/power is a parabola. At a band's end, the nearest three samples give it.
	c := min(max(i, 1), len(p)-2)
	x0, x1, x2 := p[c-1].Frequency-p[i].Frequency, p[c].Frequency-p[i].Frequency, p[c+1].Frequency-p[i].Frequency
	y0, y1, y2 := p[i].Power/p[c-1].Power, p[i].Power/p[c].Power, p[i].Power/p[c+1].Power
	var fall float64
	if c == i {
		// Being convex, it cannot fall below the lines through the samples.
		fall = max((y0-1)*x2/-x0, (y2-1)*-x0/x2) / 2
	} else {
		left, right := (y1-y0)/(x1-x0), (y2-y1)/(x2-x1)
		bend := (right - left) / (x2 - x0)
		if top := (x0+x1)/2 - left/(2*bend); bend > 0 && top > x0 && top < x2 {
			fall = bend * top * top
		}
	}
	return fall > share && p[i].Power > floor*(1-2*fall)
}
