package steer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"filtersweep/physics/internal/family"
)

// fine is the effort of a solution that is to be measured.
var fine = effort{radius: 0.02, tolerance: 1e-5, slack: 5e-7, iterations: 40, resume: true}

// clearGain is a difference in cost that is worth some seconds more.
const clearGain = 0.01

// outOfReach is the violation that a few more rounds for a yield do not remove.
const outOfReach = 0.2

// solvesEachYield reports whether a yield steers by a surrogate, so that every round takes several slow solutions.
func (s *search) solvesEachYield() bool { return s.space.Align != nil && s.task.steersYield() }

// polish turns an optimum on the first samples into a measured design. It corrects the programme by
// what each measurement finds, until the two agree.
func (s *search) polish(end optimum) {
	mostRounds := 8
	switch {
	case s.space.Align != nil:
		mostRounds = 16 // a surrogate is true only near where it was aligned, so each round moves less far
	case s.detailed():
		mostRounds = 20 // few designs get this far, and a round takes only some decibels off a spike
	}
	firstCost := end.cost
	yield := newYieldControl(s)
	gainRound := 0 // the last that gave a clearly better design
	for round := 0; round < mostRounds && s.ctx.Err() == nil; round++ {
		before := end
		end = s.refine(end, yield)
		hopeless := end.violation > nearlyFeasible && s.space.Align == nil
		if hopeless && yield != nil && yield.closingIn(end.violation) {
			continue
		}
		if hopeless && yield != nil && yield.retreat() {
			end = before
			continue
		}
		if math.IsInf(end.violation, 1) || hopeless || (yield == nil && !s.couldWin(end.cost)) {
			return
		}
		d, verdict, ok := s.measure(true)
		if !ok {
			return
		}
		d.firstCost = firstCost
		if d.beats(s.best, clearGain) {
			gainRound = round
		}
		if d.beats(s.best, sameCost) {
			s.lastGain = s.started
			if d.met {
				s.leaders = append(s.leaders, d)
			}
		}
		if d.beats(s.best, 0) {
			s.best = d
		}
		if s.solvesEachYield() && round >= gainRound+3 && (s.met() || end.violation > outOfReach) {
			return
		}
		misled := yield != nil && yield.misled(end.violation)
		settled, curable := s.correct(verdict)
		if s.detailed() && round >= 2 && s.objective.Quantity != Margin {
			s.overreach(verdict)
		}
		switch {
		case misled && !d.met:
			settled = false
		case yield != nil:
			settled = yield.next(d, verdict)
		}
		if !curable {
			s.spikes++
		}
		if !curable || (settled && (d.met || s.objective.Quantity == Margin)) {
			return
		}
	}
}

// refine adds each band's worst frequencies to its samples and solves again, until a fine sweep finds
// none that breaks the mask.
func (s *search) refine(end optimum, yield *yieldControl) optimum {
	const (
		mostPasses = 6
		far        = 0.1 // in a dimension's logarithm
	)
	stale := false // the first solution for a yield has moved far from where its spread was found
	for pass := range mostPasses {
		s.place(end.x)
		if s.read(true, true) != nil {
			return optimum{violation: math.Inf(1)}
		}
		margin, broken := maskAim/2, pass == 0 || stale
		if s.objective.Quantity == Margin {
			margin = -end.cost*decibelsPerNeper - maskAim
		}
		for i := range s.bands {
			b := &s.bands[i]
			level := b.level(margin)
			if pass == 0 {
				level *= 0.5 // a lobe that is near the limit may well reach it
			}
			peaks, _ := s.probe.peaks(s.ctx, b, s.model, level, nil)
			for _, f := range peaks {
				broken = b.add(f) || broken
			}
		}
		if !broken {
			break
		}
		e := fine
		if pass == 0 && s.space.Simplify != nil {
			e.radius = 0.1
		}
		if yield != nil {
			yield.spread()
			e.radius, e.iterations, e.reach = 0.1, 80, yield.reach
		}
		from := end.x
		end = s.solve(from, e)
		stale = yield != nil && yield.rounds == 0 && floats.Distance(from, end.x, math.Inf(1)) > far
		if end.violation > nearlyFeasible || (yield == nil && !s.couldWin(end.cost)) {
			break
		}
		// A spread is slow to find, and that of a surrogate is true only where it was aligned.
		if yield != nil && (pass > 0 || s.space.Align != nil) {
			break
		}
	}
	return end
}

// measure has the judge measure the dimensions last placed.
func (s *search) measure(withYield bool) (d *design, verdict Verdict, ok bool) {
	task := s.task
	s.tidy()
	d = &design{lists: s.copyOfLists(), order: s.order, search: s, sigmas: s.sigmas}
	geometry, err := s.build(d.lists)
	if err == nil && s.space.Align != nil {
		err = s.space.Align(s.ctx, d.lists, geometry)
	}
	if err == nil {
		verdict, err = task.Measure(s.ctx, geometry, s.order, withYield && task.steersYield())
	}
	if err != nil {
		s.err = err
		return nil, verdict, false
	}
	d.margin = verdict.Margin
	for _, limit := range task.Limits {
		if verdict.Row.Has(limit.Column) {
			d.excess = max(d.excess, limit.excess(verdict.Row.Number(limit.Column)))
		}
	}
	d.met = d.excess == 0 && verdict.MeetsMask
	d.figure = verdict.Row.Number(task.Objective.Column)
	switch task.Objective.Quantity {
	case Margin:
		d.cost = -verdict.Margin / decibelsPerNeper
	case Yield:
		d.cost = -d.figure
	default:
		d.cost = math.Log(d.figure)
		if task.Objective.Raise {
			d.cost = -d.cost
		}
	}
	return d, verdict, true
}

// excess is the logarithm of the ratio by which a figure misses the limit, or 0 if it keeps it.
func (l Limit) excess(figure float64) float64 {
	const rounding = 1e-10
	excess := math.Log(max(figure, 1e-300) / l.Value)
	if l.Raise {
		excess = -excess
	}
	if !(excess > rounding) {
		return 0
	}
	return excess
}

// correct sets each bias so that the programme agrees with a verdict on the dimensions last placed.
// Settled says that it all but did already. A spike of full transmission, as in every symmetric filter
// that traps a resonance, is not curable: a sample on it would only move it a little.
func (s *search) correct(verdict Verdict) (settled, curable bool) {
	const (
		agreement = 0.01 // dB
		spike     = 10   // dB
	)
	for i := range s.bands {
		b := &s.bands[i]
		if !b.passes() {
			if weakest := verdict.Stopbands[b.stopband]; weakest.DB < b.asked && b.carries(weakest.Mode) {
				b.add(weakest.Frequency)
			}
		}
	}
	sampled := s.sampled()
	if s.read(true, true) != nil {
		return false, false
	}
	settled, curable = true, true
	resampled := s.sampled()
	for i := range s.bands {
		b := &s.bands[i]
		measured := verdict.ReturnLoss
		if !b.passes() {
			measured = verdict.Stopbands[b.stopband].DB
		}
		before, bias := sampled[b.stopband+1], measured-resampled[b.stopband+1]
		if math.IsNaN(bias) {
			continue
		}
		if s.space.Align == nil && measured < min(before, b.asked)-spike {
			curable = curable && !s.mirrored && measured > spike
		}
		idle := min(measured, before+b.bias) > b.asked+agreement && s.objective.Quantity != Margin
		settled = settled && (idle || math.Abs(before+b.bias-measured) < agreement)
		b.bias = min(max(bias, -spike), spike)
	}
	for i := range s.gauges {
		g := &s.gauges[i]
		measured := verdict.InsertionLoss
		if !g.inMask {
			measured = verdict.Row.Number(g.Column)
		}
		if bias := measured / g.value(); g.ofModel() && bias > 0 && bias < math.Inf(1) {
			settled = settled && math.Abs(bias/g.bias-1) < 0.002
			g.bias = bias
		}
	}
	return settled, curable
}

// overreach makes the next solution aim as far beyond a stopband's rejection as a verdict fell short of it.
// A narrow spike slips from under each new sample and keeps some of its height, so it would otherwise
// come ever nearer to the mask, and never inside.
func (s *search) overreach(verdict Verdict) {
	const farthest = 1.5 // dB
	for i := range s.bands {
		if b := &s.bands[i]; !b.passes() {
			b.bias -= min(max(b.asked-verdict.Stopbands[b.stopband].DB, 0), farthest)
		}
	}
}

// sampled is the least return loss that the samples have, and then each stopband's least rejection.
func (s *search) sampled() []float64 {
	least := slices.Repeat([]float64{math.Inf(1)}, 1+len(s.task.Mask.Stopbands))
	for i := range s.bands {
		b := &s.bands[i]
		if !b.reverse {
			least[b.stopband+1] = min(least[b.stopband+1], b.worst())
		}
	}
	return least
}

// carries reports whether a mode that a verdict names is the band's.
func (b *band) carries(mode family.Mode) bool {
	return b.mode == mode || (b.mode.Kind == "" && (mode == family.TEm0(1) || mode.Kind == family.TEM))
}
