package steer

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"filtersweep/physics/internal/family"
)

// standardize is the best design whose parts can be bought. An order does no better with those than with
// exact parts, so the orders are taken by their exact designs, until one cannot win.
func (o *orders) standardize(leader *search, exact *design) (best *design) {
	const mostOrders = 4
	searches := []*search{leader}
	for _, s := range o.all {
		if o.task.Goal.Order == 0 && s != leader && s == o.searches[s.order] && s.met() {
			searches = append(searches, s)
		}
	}
	slices.SortStableFunc(searches[1:], func(a, b *search) int { return cmp.Compare(a.best.cost, b.best.cost) })
	for i, s := range searches[:min(len(searches), mostOrders)] {
		if i > 0 {
			exact = s.best
		}
		if best != nil && best.met && exact.cost >= best.cost {
			break
		}
		objective := o.task.Objective
		if objective.Quantity == Yield || !exact.met {
			objective = greatestMargin
		}
		if d := o.pick(exact, objective); d.beats(best, 0) {
			best = d
		}
	}
	if best != nil && !best.met && exact.met {
		if d := o.pick(exact, greatestMargin); d.beats(best, 0) {
			best = d
		}
	}
	return best
}

// picker chooses standard values for one order. The two halves of the filter may differ.
type picker struct {
	*search
	parts []unknown // every free part
}

// choice is a value for every part, and its cost with a penalty for what it violates.
type choice struct {
	flat  []float64
	merit float64
}

func byMerit(a, b choice) int { return cmp.Compare(a.merit, b.merit) }

const penalty = 20

// pick finds standard values near an exact design, steering by some objective. Its rivals are the
// family's own prototypes, which have standard values too.
func (o *orders) pick(exact *design, objective Figure) (best *design) {
	const prototypes, improved = 40, 6
	task := *o.task
	task.Objective = objective
	s, _ := newSearch(o.ctx, &task, exact.order, false)
	o.all = append(o.all, s)
	if _, ok := s.prepare(exact.lists); !ok {
		return nil
	}
	for i := range s.bands {
		b := &s.bands[i]
		b.f = b.sample(b.f[:0], 2*b.count)
	}
	if objective.Quantity != Margin && task.steersYield() {
		newYieldControl(s).spread()
		s.sigmas = exact.sigmas
	}
	p := picker{search: s, parts: slices.Clone(s.unknowns)}
	choices := p.dive(p.plan())
	for i := range prototypes {
		if lists := s.prototype(family.Draw{Random: rand.New(rand.NewPCG(uint64(i), 0))}); lists != nil {
			choices = append(choices, p.nearest(lists))
		}
	}
	slices.SortStableFunc(choices, byMerit)
	choices = slices.CompactFunc(choices, func(a, b choice) bool { return slices.Equal(a.flat, b.flat) })
	task.Objective = o.task.Objective
	for _, c := range choices[:min(len(choices), improved)] {
		copy(s.flat, p.improve(c).flat)
		if d, _, _ := s.measure(true); d.beats(best, 0) {
			best = d
		}
	}
	return best
}

// weigh is the choice that has been placed.
func (p *picker) weigh() choice {
	c := choice{flat: slices.Clone(p.flat), merit: math.Inf(1)}
	if p.read(true, true) == nil {
		t, _, _, _ := p.firstT()
		c.merit = p.assemble(t) - penalty*min(slices.Min(p.c), 0)
	}
	return c
}

// around is the standard values on either side of a size, of those within a part's bounds if any are.
func (p *picker) around(u unknown, size float64) []float64 {
	below, above := p.space.Standard(size)
	inside := slices.DeleteFunc([]float64{below, above}, func(x float64) bool { return x < u.least*(1-1e-9) || x > u.most*(1+1e-9) })
	if len(inside) == 0 {
		return []float64{below}
	}
	return inside
}

// nearest is the choice of standard values that comes nearest to some lists.
func (p *picker) nearest(lists family.Lists) choice {
	flat := slices.Concat(lists...)
	for _, u := range p.parts {
		size := min(max(flat[u.at], u.least), u.most)
		p.set(u, slices.MinFunc(p.around(u, size), func(a, b float64) int { return cmp.Compare(max(a/size, size/a), max(b/size, size/b)) }))
	}
	return p.weigh()
}

// improve moves one part, or two together, to a neighbouring standard value for as long as that gains.
func (p *picker) improve(best choice) choice {
	const mostPasses = 8
	type move struct {
		part unknown
		up   bool
	}
	var moves []move
	for _, u := range p.parts {
		moves = append(moves, move{u, false}, move{u, true})
	}
	apply := func(m move) {
		size := p.flat[m.part.at]
		if m.up {
			p.set(m.part, slices.Max(p.around(m.part, size)))
		} else {
			p.set(m.part, slices.Min(p.around(m.part, max(0.999*size, m.part.least))))
		}
	}
	for pass, gained := 0, true; gained && pass < mostPasses && p.ctx.Err() == nil; pass++ {
		gained = false
		for i, first := range moves {
			for j, second := range moves[:i+1] {
				copy(p.flat, best.flat)
				apply(first)
				if j < i {
					apply(second)
				}
				if c := p.weigh(); c.merit < best.merit-1e-9 {
					best, gained = c, true
				}
			}
		}
	}
	return best
}
