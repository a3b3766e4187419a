package steer

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
)

// Design finds the best filter of the goal's order or, if that is 0, of any order up to highest.
// If none meets the mask and the limits, it is the nearest miss.
func (t *Task) Design(ctx context.Context, highest int) Result {
	o := &orders{ctx: ctx, task: t, searches: map[int]*search{}}
	defer o.release()
	var s *search
	if t.Goal.Order > 0 {
		s = o.given(t.Goal.Order)
	} else {
		s = o.choose(highest)
	}
	if s == nil || len(s.ends) == 0 {
		return Result{Err: cmp.Or(o.err(), errors.New("no start has a response"))}
	}
	s = o.withoutPart(s)
	best := s.best
	switch {
	case !s.met():
		best = o.nearestMiss(s)
	case t.Objective.Quantity == Dimension:
		best = o.spendOnMargin(s)
	}
	if s.space.Simplify != nil && best != nil {
		best = o.restoreDetail(best)
	}
	if s.space.Standard != nil && best != nil {
		best = o.standardize(s, best)
	}
	if best == nil {
		return Result{Err: cmp.Or(o.err(), errors.New("no start could be measured"))}
	}
	result := Result{Order: best.order}
	best.search.simplify(false)
	build := best.search.build
	if final := best.search.space.Final; final != nil {
		build = final
	}
	result.Geometry, result.Err = build(best.lists)
	for _, each := range o.all {
		result.Iterations += each.iterations
	}
	return result
}

// withoutPart searches an order again without the part that its family can omit, if size may be what
// matters. It gives the better search, and later variants then have the form of that one.
func (o *orders) withoutPart(s *search) *search {
	if s.space.Omit == nil || (s.met() && o.task.Objective.Quantity != Dimension) {
		return s
	}
	task := *o.task
	task.omitting = true
	bare, _ := newSearch(o.ctx, &task, s.order, s.mirrored)
	o.all = append(o.all, bare)
	bare.best = s.best
	bare.try(s.leader())
	bare.run(min(bare.thorough(), scouts))
	if bare.best == s.best || !bare.met() {
		return s
	}
	bare.run(bare.thorough())
	o.task = &task
	return bare
}

// variant is a search of the same order, for another objective or within other limits.
func (o *orders) variant(of *search, objective Figure, limits []Limit) *search {
	task := *o.task
	task.Objective, task.Limits = objective, limits
	s, _ := newSearch(o.ctx, &task, of.order, of.mirrored)
	o.all = append(o.all, s)
	return s
}

var greatestMargin = Figure{Column: &table.Field{}, Quantity: Margin, Raise: true}

// spendOnMargin serves a design whose objective is held by its limits alone, such as one whose sections are
// all as short as they may be. The mask then leaves its other dimensions some freedom, which goes to the margin.
func (o *orders) spendOnMargin(s *search) *design {
	const (
		leeway     = 2e-6 // above the optimiser's aim
		worthwhile = 0.05 // dB
	)
	if o.task.steersYield() || s.space.Align != nil || s.space.Standard != nil || s.space.Simplify != nil {
		return s.best
	}
	kept := Limit{Figure: o.task.Objective, Value: s.best.figure * (1 + leeway)}
	if kept.Raise {
		kept.Value = s.best.figure * (1 - leeway)
	}
	task := *o.task
	task.Objective, task.Limits = greatestMargin, append(slices.Clip(task.Limits), kept)
	wider, _ := newSearch(o.ctx, &task, s.order, family.Palindrome(s.best.lists...))
	o.all = append(o.all, wider)
	if x, ok := wider.prepare(s.best.lists); ok {
		wider.polish(optimum{x: x, cost: -s.best.margin / decibelsPerNeper})
	}
	if !wider.met() || wider.best.margin < s.best.margin+worthwhile {
		return s.best
	}
	// The dimensions that make up the objective have moved by no more than the leeway, and go back.
	before, after := slices.Concat(s.best.lists...), slices.Concat(wider.best.lists...)
	for i, size := range after {
		if math.Abs(size/before[i]-1) < 50*leeway {
			size = before[i]
		}
		wider.flat[i] = size
	}
	if d, _, ok := wider.measure(false); ok && d.met {
		return d
	}
	return s.best
}

// nearestMiss is the answer of a search that has met nothing. It is the design of the greatest margin
// within the limits on its dimensions. If that meets the mask, some other limit stands in the way, and
// the answer is the design that meets the mask and comes nearest to that limit.
func (o *orders) nearestMiss(s *search) *design {
	const leads = 4
	var dimensions, others []Limit
	for _, limit := range o.task.Limits {
		if limit.Quantity == Dimension {
			dimensions = append(dimensions, limit)
		} else {
			others = append(others, limit)
		}
	}
	widest := s
	if s.objective.Quantity != Margin || len(others) > 0 {
		widest = o.variant(s, greatestMargin, dimensions)
		for _, end := range s.ends[:min(len(s.ends), leads)] {
			s.place(end.x)
			widest.try(s.copyOfLists())
		}
		widest.run(widest.thorough() / 6)
	}
	if widest.best == nil && len(widest.ends) > 0 {
		widest.place(widest.ends[0].x)
		widest.best, _, _ = widest.measure(false)
	}
	if !widest.met() {
		if s.best != nil && s.best.excess == 0 && s.best.beats(widest.best, 0) {
			return s.best
		}
		return cmp.Or(widest.best, s.best)
	}

	// The mask can be met, so this start is worth another try.
	nearest := widest.best
	s.try(nearest.lists)
	if s.met() {
		return s.best
	}
	kept := dimensions
	for _, limit := range others {
		closer := o.variant(s, limit.Figure, kept)
		closer.try(nearest.lists)
		closer.run(closer.thorough() / 6)
		if !closer.met() {
			break
		}
		nearest = closer.best
		if limit.excess(nearest.figure) > 0 {
			return nearest
		}
		kept = append(slices.Clip(kept), limit)
	}
	s.try(nearest.lists)
	if s.met() {
		return s.best
	}
	return nearest
}
