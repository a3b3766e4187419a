package steer

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"filtersweep/physics/internal/family"
)

// start is the dimensions of one of the seeded starts, or nil if it gives none. It depends on the
// point, the start's number, and what the earlier starts have found.
//
// The first is the point's own prototype. After it come combs, prototypes with some margin, and
// shaken copies of the best so far, in turn.
func (s *search) start(number int) (lists family.Lists, shaken bool) {
	draw := s.draw(number)
	switch {
	case s.costly():
		return s.proposed(number), false
	case number == 0:
		return s.prototype(family.Draw{}), false
	case number > 5 && number%2 == 0 && s.leader() != nil:
		if s.interchangeable() && number%6 != 0 {
			return s.rearranged(s.leader(), draw), true
		}
		return s.shaken(s.leader(), draw.Between(0.1, 0.6), draw), true
	case s.space.Comb != nil && number%16 != 5:
		lists := s.blank()
		s.space.Comb(&s.task.Brief, draw, lists)
		if s.interchangeable() && number > 4 && number%4 == 3 {
			lists = s.rearranged(lists, draw)
		}
		return lists, false
	}
	return s.prototype(draw), false
}

// interchangeable reports whether the filter is a run of sections, each of which could be any other.
func (s *search) interchangeable() bool {
	for _, list := range s.space.Lists {
		if len(list.Least) != s.order || slices.Min(list.Least) != slices.Max(list.Least) {
			return false
		}
	}
	return s.space.Alternating && s.order > 2
}

// rearranged is a run of sections with one of them left out and another one split in two. The optima of
// such a run differ in where its teeth and slots are, which no small change moves.
func (s *search) rearranged(lists family.Lists, draw family.Draw) family.Lists {
	count := s.order
	if s.mirrored {
		count = (count + 1) / 2
	}
	dropped, split := draw.Random.IntN(count), draw.Random.IntN(count-1)
	if draw.Share() < 0.5 {
		dropped = count - 1
	}
	var kept family.Lists
	for _, list := range lists {
		kept = append(kept, slices.Delete(slices.Clone(list[:count]), dropped, dropped+1))
	}
	return s.spliced(kept, split, draw)
}

// spliced is a run of sections with one of them split in two that differ a little. In a mirrored
// filter, so is its image.
func (s *search) spliced(lists family.Lists, at int, draw family.Draw) family.Lists {
	changed := s.blank()
	for i, list := range lists {
		copy(changed[i], slices.Insert(slices.Clone(list), at, list[at]*math.Exp(0.25*draw.Random.NormFloat64())))
	}
	return changed
}

// borrow starts from the best of another order, in up to so many ways.
func (s *search) borrow(other *search, ways int) {
	if other == nil || other.leader() == nil {
		return
	}
	lists := other.leader()
	try := func(start family.Lists) {
		if !s.atBound() && s.ctx.Err() == nil {
			s.shaking = true
			s.try(start)
			s.shaking = false
		}
	}
	for _, place := range []float64{0.6, 1, 0.2}[:min(ways, 3)] {
		try(s.refit(lists, place))
	}
	added, places := 1, other.order
	if s.mirrored {
		added, places = 2, (other.order+1)/2
	}
	if !other.met() || !s.interchangeable() || s.order != other.order+added {
		return
	}
	draw := s.draw(-other.order)
	for _, at := range draw.Random.Perm(places)[:min(places, 2*ways)] {
		try(s.spliced(lists, at, draw))
	}
}

// draw is the seeded choices of one start.
func (s *search) draw(number int) family.Draw {
	return family.Draw{Random: rand.New(rand.NewPCG(uint64(s.order), uint64(number)))}
}

// prototype designs one of the family's prototypes. With the zero Draw it has the point's own parameters.
func (s *search) prototype(draw family.Draw) family.Lists {
	task := s.task
	v := family.Values{Row: task.Given.Row.Clone()}
	if draw.Random != nil {
		for _, f := range slices.Concat(task.Family.Freedom().Prototype, family.Placing()) {
			if i := v.Row.Schema.Index(f.Name); i >= 0 {
				v.Row.Values[i] = v.Row.Schema.Fields()[i].Default
			}
		}
	}
	v.Set(family.Order, float64(s.order))
	if s.space.Simplify != nil {
		s.space.Simplify(v)
	}
	if err := task.Family.Suggest(v, &task.Brief, draw); err != nil {
		s.err = err
		return nil
	}
	spec, err := task.Family.Resolve(v)
	if err != nil {
		s.err = err
		return nil
	}
	spec.Aim().Rough = true
	geometry, outcome := spec.Design(s.ctx)
	if geometry == nil {
		s.err = cmp.Or(s.err, errors.New(outcome.Message))
		return nil
	}
	defer release(geometry)
	geometry.Record(v)
	lists, _ := s.listsIn(v)
	return lists
}

// shaken is some dimensions, each moved at random by about a share of itself. A band-pass gets less, since
// its resonators lose each other under a small change.
func (s *search) shaken(lists family.Lists, reach float64, draw family.Draw) family.Lists {
	bands := s.task.Mask.Passbands
	if s.task.Goal.Band == family.Bandpass {
		reach *= min(1, 1-bands[0].From/bands[0].To)
	}
	shaken := s.split(slices.Concat(lists...))
	for _, list := range shaken {
		for i := range list {
			list[i] *= math.Exp(reach * draw.Random.NormFloat64())
		}
	}
	return shaken
}
