package steer

import (
	"cmp"
	"slices"

	"filtersweep/physics/internal/family"
)

// restoreDetail takes a search that has been run on simplified geometries on to the true ones. Those are
// slow to solve, so only the few best designs are polished again.
func (o *orders) restoreDetail(simple *design) (best *design) {
	const (
		mostPolished = 5
		closeBehind  = 0.02 // in cost
	)
	rivals := []*design{simple}
	for _, s := range o.all {
		// A given order has had its neighbours searched too, but only for starts.
		allowed := o.task.Goal.Order == 0 || s.order == o.task.Goal.Order
		if allowed && simple.met && s.task == o.task && s.task == simple.search.task {
			rivals = append(rivals, s.leaders...)
		}
	}
	slices.SortStableFunc(rivals, func(a, b *design) int { return cmp.Compare(a.cost, b.cost) })
	rivals = slices.CompactFunc(rivals, func(a, b *design) bool {
		return a.order == b.order && b.cost-a.cost < sameCost && a.cost-b.cost < sameCost
	})
	for _, rival := range rivals[:min(len(rivals), mostPolished)] {
		if best != nil && best.met && rival.cost > simple.cost+closeBehind {
			break
		}
		if d := o.polishTrue(rival.search.task, rival); d.beats(best, sameCost) {
			best = d
		}
	}
	if best != nil && best.met && simple.search.task == o.task {
		return best
	}

	// One of the two shapes misses what is asked. The true one's nearest miss is the answer, or a start.
	if best == nil || (!best.met && simple.search.objective.Quantity != Margin) {
		widest := *simple.search.task
		widest.Objective = greatestMargin
		if d := o.polishTrue(&widest, cmp.Or(best, simple)); d.beats(best, 0) {
			best = d
		}
		best = cmp.Or(best, simple)
	}
	if best.met {
		if d := o.polishTrue(o.task, best); d != nil && d.met {
			return d
		}
	}
	return best
}

// polishTrue polishes a design on its true geometry, for some task. It is nil if that breaks a constraint.
func (o *orders) polishTrue(task *Task, start *design) *design {
	s, _ := newSearch(o.ctx, task, start.order, family.Palindrome(start.lists...))
	o.all = append(o.all, s)
	s.simplify(false)
	if x, ok := s.prepare(start.lists); ok {
		s.polish(optimum{x: x, cost: -start.margin / decibelsPerNeper})
	}
	return s.best
}
