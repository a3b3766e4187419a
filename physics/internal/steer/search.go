package steer

import (
	"cmp"
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/optimize/sqp"
)

// search looks for the best filter of one order.
type search struct {
	programme
	order int
	best  *design // the best that has been measured, or nil
	// ends holds where each start ended on the first samples, the best first.
	ends     []optimum
	shaking  bool // the start under way is a changed copy of an earlier optimum
	lastGain int  // the number of starts when the best design was found
	// leaders holds each design that has been the best to meet everything, but for those that tie.
	leaders []*design
	spikes  int     // the optima that were dropped for a spike
	idle    int     // the optima that have been polished since the last clear gain
	started int     // the seeded starts so far
	bound   float64 // no cost is below it
}

// design is a geometry that has been measured.
type design struct {
	lists  family.Lists
	order  int
	search *search // that found it
	met    bool    // it meets the mask and every limit
	figure float64 // the objective
	cost   float64 // as in an optimum
	// firstCost is that of the optimum on the first samples, from which it was polished.
	firstCost float64
	sigmas    float64 // as in the programme
	margin    float64 // in dB
	excess    float64 // the logarithm of the ratio by which it misses its worst limit, or 0
}

// sameCost is the difference in cost within which two optima count as one.
const sameCost = 1e-3

// beats reports whether a design is a better answer than another, which may be nil, by more than a tie.
// Of two that miss, the one that keeps its limits is better, and then the one of more margin.
func (d *design) beats(other *design, tie float64) bool {
	switch {
	case d == nil || other == nil:
		return d != nil
	case d.met != other.met:
		return d.met
	case d.met:
		return d.cost < other.cost-tie
	case math.Abs(d.excess-other.excess) > sameCost && min(d.margin, other.margin) > -1:
		return d.excess < other.excess
	case (d.excess > sameCost) != (other.excess > sameCost):
		return d.excess < other.excess
	}
	return d.margin > other.margin+tie*decibelsPerNeper
}

func (s *search) met() bool { return s.best != nil && s.best.met }

// newSearch readies the search of one order. Mirrored is false to let go of a family's symmetry.
func newSearch(ctx context.Context, task *Task, order int, mirrored bool) (*search, error) {
	goal, row := task.Goal, family.Values{Row: task.Point.Row.Clone()}
	goal.Order = order
	row.Set(family.Order, float64(order))
	space, err := task.Family.Free(row, &goal)
	if err != nil {
		return nil, err
	}
	if task.omitting {
		space.Omit()
	}
	s := &search{order: order, bound: math.Inf(-1)}
	s.ctx, s.objective, s.solver = ctx, task.Objective, new(sqp.Solver)
	s.layout = newLayout(task, space, row, mirrored && space.Mirrored)
	for _, limit := range task.Limits {
		if g, bounded := newGauge(space, limit); !bounded && limit.Quantity != Yield {
			s.gauges = append(s.gauges, g)
		}
	}
	if loss := task.Mask.InsertionLoss; loss > 0 {
		s.gauges = append(s.gauges, gauge{Limit: Limit{Figure{Quantity: InsertionLoss}, loss}, inMask: true, bias: 1})
	}
	if q := task.Objective.Quantity; q != Margin && q != Yield {
		g, _ := newGauge(space, Limit{Figure: task.Objective})
		s.gauges = append(s.gauges, g)
		if g.formula != nil && g.Column == family.Length && !g.Raise {
			s.bound = math.Log(slices.Max(g.formula(s.lists, nil))) // every dimension is at its least
		}
	}
	return s, nil
}

// prepare makes a start fit together, and reports whether it then has a model. The first one that
// does sets the samples.
func (s *search) prepare(lists family.Lists) (x []float64, ok bool) {
	x = s.unknownsOf(lists)
	s.place(x)
	if fit := s.space.Clearances; fit != nil && slices.ContainsFunc(fit(s.lists, nil), func(ratio float64) bool { return ratio < 1 }) {
		s.fitOnly = true
		x = s.solve(x, effort{radius: 0.5, tolerance: 1, slack: 1e-7, iterations: 30}).x
		s.fitOnly = false
	}
	model, err := s.layout.model()
	if err != nil {
		s.err = err
		return nil, false
	}
	if s.bands == nil {
		s.bands = bandsOf(s.task, s.order, model)
		s.probe.lossy = hasLossThatSteers(model)
		s.realK = s.mirrored && !s.probe.lossy
		cells := 5
		if slices.ContainsFunc(s.gauges, func(g gauge) bool { return g.Quantity == DelayVariation }) {
			cells = 11
		}
		for i := range s.bands {
			if s.bands[i].passes() {
				s.meter.f = s.bands[i].sample(s.meter.f, cells)
			}
			if b := s.bands[i]; b.passes() && s.probe.lossy && !s.mirrored {
				b.reverse, b.f = true, slices.Clone(b.f)
				s.bands = append(s.bands, b)
			}
		}
	}
	s.sigmas = 0
	for i := range s.bands {
		b := &s.bands[i]
		b.f, b.spread, b.bias = b.f[:b.count], nil, 0
	}
	for i := range s.gauges {
		s.gauges[i].bias, s.gauges[i].spread = 1, nil
	}
	return x, true
}

// nearlyFeasible is the violation on the first samples up to which an optimum is worth measuring.
const nearlyFeasible = 0.01

// try takes one start to its optimum on the first samples, and polishes that if it is new and could
// be the best. More samples only add constraints, so polishing does not lower its cost.
func (s *search) try(lists family.Lists) {
	x, ok := s.prepare(lists)
	if !ok {
		return
	}
	if s.objective.Quantity == Yield {
		s.objective.Quantity = Margin // the yield's spread is not known until there is a design
	}
	rough := effort{radius: 0.3, tolerance: 1e-4, slack: 1e-3, iterations: 40 + 3*len(x)}
	if s.met() && !s.task.steersYield() {
		rough.rival = &s.best.cost
	}
	s.sketching = true
	end := s.solve(x, rough)
	s.sketching = false
	s.objective = s.task.Objective
	if math.IsInf(end.violation, 1) {
		return
	}
	end.shaken = s.shaking
	known := slices.ContainsFunc(s.ends, end.same)
	place, _ := slices.BinarySearchFunc(s.ends, end, compareOptima)
	s.ends = slices.Insert(s.ends, place, end)
	switch {
	case known || end.violation > nearlyFeasible:
	case s.objective.Quantity == Yield && place > 2:
	case s.task.steersYield() && s.met() && end.cost > s.best.firstCost+0.03:
		// A yield costs each optimum about as much, and is slow to measure.
	case s.task.steersYield() && s.met() && s.idle >= mostIdle && end.cost > s.best.firstCost-clearGain:
		// The margin that a yield needs has brought several such optima to one design.
	case s.solvesEachYield() && s.met() && end.cost > s.best.firstCost-10*clearGain:
		// Aligning the surrogate moves an optimum's cost by some percent, so this one is not new.
	case s.objective.Quantity == Yield || s.couldWin(end.cost):
		before := s.best
		s.polish(end)
		s.idle++
		if s.best.beats(before, clearGain/4) {
			s.idle = 0
		}
	}
}

// mostIdle is the number of optima that may be polished for a yield in vain, before only better ones are.
const mostIdle = 3

// couldWin reports whether a design of some cost would be the best so far.
func (s *search) couldWin(cost float64) bool {
	if s.objective.Quantity == Margin && s.best != nil && s.best.excess == 0 {
		return cost < s.best.cost-sameCost/10
	}
	return !s.met() || cost < s.best.cost-sameCost/10
}

// same reports whether two starts have ended in one optimum.
func (o optimum) same(other optimum) bool {
	if math.Abs(o.cost-other.cost) > sameCost || other.violation > nearlyFeasible {
		return false
	}
	for j, x := range o.x {
		if math.Abs(x-other.x[j]) > 0.05 {
			return false
		}
	}
	return true
}

// compareOptima puts the feasible first, by cost, and then the others by their violation.
func compareOptima(a, b optimum) int {
	return cmp.Or(cmp.Compare(max(a.violation, nearlyFeasible), max(b.violation, nearlyFeasible)), cmp.Compare(a.cost, b.cost))
}

// leader is the best dimensions so far: those that have been measured, or else the best end. It is
// nil if no start had a geometry.
func (s *search) leader() family.Lists {
	switch {
	case s.met():
		return s.best.lists
	case len(s.ends) == 0:
		return nil
	}
	s.place(s.ends[0].x)
	return s.copyOfLists()
}

// atBound reports whether the best design is known to be the best there is.
func (s *search) atBound() bool {
	full := s.objective.Quantity == Yield && s.met() && s.best.cost <= -1
	return full || (s.met() && s.best.cost < s.bound+1e-6)
}

// agreed counts the starts that have ended where the best design's did or, with no such design, at the
// least violation.
func (s *search) agreed() (count int) {
	for _, end := range s.ends {
		switch feasible := end.violation <= nearlyFeasible; {
		case end.shaken:
		case feasible && s.best != nil && (s.best.met || s.objective.Quantity == Margin):
			if math.Abs(end.cost-s.best.firstCost) < 2*sameCost {
				count++
			}
		case !feasible && s.ends[0].violation > 0.2 && end.violation < 1.03*s.ends[0].violation:
			count++
		}
	}
	return count
}

// patience is the number of starts that must follow the last gain, before a search may stop early.
const patience = 12

// run goes on through the seeded starts, up to a number of them in all. It stops sooner once several
// have found the same best design.
func (s *search) run(starts int) {
	const agreement = 4
	for s.started < starts && s.ctx.Err() == nil && !s.atBound() {
		if s.started >= s.lastGain+patience && s.agreed() >= agreement || s.costly() && s.met() {
			return
		}
		var lists family.Lists
		lists, s.shaking = s.start(s.started)
		if lists != nil {
			s.try(lists)
		}
		s.shaking = false
		s.started++
	}
}

// thorough is the number of starts of a whole search. A start's cost grows as the cube of the
// unknowns, so the largest filters get fewer.
func (s *search) thorough() int {
	share := 24 / float64(len(s.unknowns))
	return cmp.Or(s.space.Starts, int(min(max(48*(share*share), 6), 48)))
}
