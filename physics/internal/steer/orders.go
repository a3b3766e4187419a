package steer

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// orders holds a task's searches, of which there is one for each order that has been tried.
type orders struct {
	ctx      context.Context
	task     *Task
	searches map[int]*search // nil for an order that the family does not have
	all      []*search       // those and their variants, as they were made
	refused  error           // why an order had no search
}

// at is the search of an order, or nil.
func (o *orders) at(order int) *search {
	s, known := o.searches[order]
	if known || order < 1 {
		return s
	}
	s, err := newSearch(o.ctx, o.task, order, true)
	o.searches[order] = s
	if err != nil {
		o.refused = err
		return nil
	}
	o.all = append(o.all, s)
	return s
}

func (o *orders) release() {
	for _, s := range o.all {
		s.release()
	}
}

// err says why there is no geometry.
func (o *orders) err() error {
	for _, s := range o.all {
		if s.err != nil {
			return s.err
		}
	}
	return o.refused
}

// given searches one order. Its starts are its own, and the best of its neighbours.
func (o *orders) given(order int) *search {
	s := o.at(order)
	if s == nil {
		return nil
	}
	if start := o.task.Goal.Start; start.Row != nil {
		if lists, ok := s.listsIn(start); ok {
			s.try(lists)
		}
	}
	s.run(s.thorough())
	if s.space.Starts > 0 {
		return s
	}
	// A run of sections may have more of them than it needs, and is then best made from fewer.
	undecided := s.started == s.thorough()
	var others []int
	if undecided || s.interchangeable() {
		others = append(others, order-2)
	}
	if !s.mirrored {
		others = append(others, order-1, order+1)
	} else if undecided && !s.met() {
		others = append(others, order+2)
	}
	for _, other := range others {
		if neighbour := o.at(other); neighbour != nil && !s.atBound() {
			neighbour.run(min(neighbour.thorough(), scouts))
			if neighbour.met() || undecided {
				s.borrow(neighbour, 3)
			}
		}
	}
	// A better design that came late deserves some changed copies of its own.
	if s.lastGain == s.started {
		s.run(s.started + patience)
	}
	o.breakSymmetry(s)
	return s
}

// breakSymmetry serves a symmetric filter whose best optima have had spikes. Two like resonators pass
// everything at one frequency, and two unlike ones do not.
func (o *orders) breakSymmetry(s *search) {
	const (
		leads     = 3
		mostLeads = 24  // while the best design lies far behind the optima that had spikes
		far       = 0.3 // in cost
	)
	if !s.mirrored || s.spikes == 0 || s.atBound() || (s.met() && s.ends[0].cost > s.best.firstCost-0.01) {
		return
	}
	free, _ := newSearch(o.ctx, o.task, s.order, false)
	o.all = append(o.all, free)
	free.best = s.best
	// follow starts from a changed copy of one of the best symmetric optima, which take turns.
	follow := func(lead int, change float64) {
		s.place(s.ends[lead%min(len(s.ends), 2*leads)].x)
		free.try(s.shaken(s.lists, change, s.draw(-lead)))
	}
	for lead := range min(len(s.ends), leads) {
		follow(lead, 0.05)
	}
	if fewer := o.at(s.order - 1); fewer != nil {
		fewer.borrow(s, 3)
		fewer.run(min(fewer.thorough(), scouts))
		free.borrow(fewer, 1)
	}
	free.run(min(free.thorough(), patience))
	for lead := leads; lead < mostLeads && o.ctx.Err() == nil; lead++ {
		if s.ends[0].violation > nearlyFeasible || (free.met() && free.best.cost < s.ends[0].cost+far) {
			break
		}
		follow(lead, 0.15)
	}
	s.best = free.best
}

// scouts is the number of starts that give a first idea of an order.
const scouts = 5

// standing is how far an order has got: its cost if it has met everything, else its violation.
func (s *search) standing() (met bool, score float64) {
	switch {
	case s.met():
		return true, s.best.cost
	case s.objective.Quantity == Margin && s.best != nil && s.best.excess == 0:
		return false, s.best.cost
	case len(s.ends) == 0:
		return false, math.Inf(1)
	case s.objective.Quantity == Margin:
		return false, 100 + s.ends[0].violation
	}
	return false, s.ends[0].violation
}

// leads reports whether an order does better than another, which may be nil. A tie goes to the lower.
func (s *search) leads(other *search) bool {
	if other == nil {
		return true
	}
	met, score := s.standing()
	otherMet, otherScore := other.standing()
	if met != otherMet {
		return met
	}
	tie := sameCost
	if !met {
		tie = 0.02
	}
	if math.Abs(score-otherScore) < tie {
		return s.order < other.order
	}
	return score < otherScore
}

// choose finds the order with the best objective. A few starts at each order, from 1 upward, find
// where the best must lie. The orders around it are then searched as thoroughly as a given one.
func (o *orders) choose(highest int) *search {
	if s := o.at(1); s != nil && s.costly() {
		return o.chooseCostly(highest)
	}
	var best *search
	sinceGain := 0
	for order := 1; order <= highest && o.ctx.Err() == nil; order++ {
		s := o.at(order)
		if s == nil || (s.space.Alternating && !s.mirrored && highest > 2) {
			continue // an order without symmetry costs eight times as much, and does about as its neighbours do
		}
		if best != nil && best.met() && s.bound > best.best.cost {
			break
		}
		s.borrow(cmp.Or(o.searches[order-2], o.searches[order-1]), 1)
		s.run(min(scouts, s.thorough()/3))
		sinceGain++
		if s.leads(best) {
			best, sinceGain = s, 0
		}
		enough := 5
		if best.met() {
			enough = 2
		}
		if sinceGain >= enough || (best.atBound() && best.objective.Quantity == Yield) {
			break
		}
	}
	var searched []int
	for best != nil && o.ctx.Err() == nil {
		next := slices.DeleteFunc([]int{best.order, best.order - 2, best.order - 1, best.order + 1, best.order + 2},
			func(order int) bool { return order > highest || slices.Contains(searched, order) })
		if len(next) == 0 {
			break
		}
		searched = append(searched, next[0])
		s := o.at(next[0])
		if s == nil || (best.met() && s.bound > best.best.cost-sameCost && s.order > best.order) {
			continue
		}
		if s != best {
			s.borrow(best, 3)
		}
		if s == best || best.met() {
			o.given(s.order)
		}
		if s.leads(best) {
			best = s
		}
	}
	return best
}
