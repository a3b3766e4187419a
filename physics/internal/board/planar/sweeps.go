package planar

import (
	"math"
	"slices"

	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
)

// algebra cascades two-ports of one kind, each of which has a matrix for every frequency.
type algebra[M any] interface {
	// through sets m to the two-port that does nothing.
	through(m []M)
	// element sets m to an element.
	element(m []M, e Element, f []float64)
	// join sets m to one two-port followed by another. It may be either of them.
	join(m, first, second []M)
	// mirror follows m with the mirror image of a two-port, which makes it symmetric.
	mirror(m, side []M)
}

// sweeps is the base at each list of frequencies that has been asked for.
type sweeps[M any, A algebra[M]] []sweep[M, A]

// sweep is the base at one list of frequencies.
type sweep[M any, A algebra[M]] struct {
	f []float64
	// own[n] is the base's element n, heads[n] the cascade of its first n elements, and tails[n] that of its
	// last n. The tails are found when they are first needed.
	own, heads, tails [][]M
	middle            []M

	whole, side, spare []M
	move               int // of the circuit whose cascade is whole
}

// at finds the sweep of some frequencies, or makes it.
func (all *sweeps[M, A]) at(f []float64, base *Circuit) *sweep[M, A] {
	for i := range *all {
		if s := &(*all)[i]; slices.Equal(s.f, f) {
			return s
		}
	}
	*all = slices.Grow(*all, 1)[:len(*all)+1]
	s := &(*all)[len(*all)-1]
	s.begin(f, base)
	return s
}

// twoPorts is count two-ports at the sweep's frequencies, in the given storage.
func (s *sweep[M, A]) twoPorts(storage [][]M, count int) [][]M {
	storage = slices.Grow(storage[:0], count)[:count]
	for i := range storage {
		storage[i] = numeric.Resize(storage[i], len(s.f))
	}
	return storage
}

func (s *sweep[M, A]) begin(f []float64, base *Circuit) {
	var a A
	s.f = append(s.f[:0], f...)
	s.move = 0
	s.own = s.twoPorts(s.own, len(base.Elements))
	s.heads = s.twoPorts(s.heads, len(base.Elements)+1)
	s.tails = s.tails[:0]
	s.spare = numeric.Resize(s.spare, len(f))
	a.through(s.heads[0])
	for i, e := range base.Elements {
		a.element(s.own[i], e, f)
		a.join(s.heads[i+1], s.heads[i], s.own[i])
	}
	if base.Middle != nil {
		s.middle = numeric.Resize(s.middle, len(f))
		a.element(s.middle, base.Middle, f)
	}
}

// tail is the cascade of the base's last count elements.
func (s *sweep[M, A]) tail(count int) []M {
	var a A
	if n := len(s.own); len(s.tails) == 0 {
		s.tails = s.twoPorts(s.tails, n+1)
		a.through(s.tails[0])
		for i := range n {
			a.join(s.tails[i+1], s.own[n-1-i], s.tails[i])
		}
	}
	return s.tails[count]
}

// cascade is the whole of the circuit in hand, from what it shares with the base.
func (s *sweep[M, A]) cascade(n *nudged) []M {
	if s.move == n.moves {
		return s.whole
	}
	s.move = n.moves
	var a A
	head, tail := sharedEnds(n.base.Elements, n.Elements)
	s.whole = append(s.whole[:0], s.heads[head]...)
	for i := head; i < len(n.Elements)-tail; i++ {
		own := s.spare
		if i < len(s.own) && same(n.base.Elements[i], n.Elements[i]) {
			own = s.own[i]
		} else {
			a.element(own, n.Elements[i], s.f)
		}
		a.join(s.whole, s.whole, own)
	}
	if tail > 0 {
		a.join(s.whole, s.whole, s.tail(tail))
	}
	if !n.Mirrored {
		return s.whole
	}
	s.side = append(s.side[:0], s.whole...)
	if same(n.base.Middle, n.Middle) {
		a.join(s.whole, s.whole, s.middle)
	} else if n.Middle != nil {
		a.element(s.spare, n.Middle, s.f)
		a.join(s.whole, s.whole, s.spare)
	}
	a.mirror(s.whole, s.side)
	return s.whole
}

// same reports whether two elements are known to be alike.
func same(a, b Element) bool {
	immutable, ok := a.(Immutable)
	return ok && immutable.Same(b)
}

// sharedEnds counts the elements that two circuits share at their beginning, and then at their end.
func sharedEnds(a, b []Element) (head, tail int) {
	most := min(len(a), len(b))
	for head < most && same(a[head], b[head]) {
		head++
	}
	for head+tail < most && same(a[len(a)-1-tail], b[len(b)-1-tail]) {
		tail++
	}
	return head, tail
}

type withoutLoss struct{}

func (withoutLoss) through(m []network.Lossless) { directs(m, len(m)) }

func (withoutLoss) element(m []network.Lossless, e Element, f []float64) {
	e.Extend(f, directs(m, len(m)))
}

func (withoutLoss) join(m, first, second []network.Lossless) {
	for i := range m {
		m[i] = first[i].Then(second[i])
		m[i].Saturate()
	}
}

func (withoutLoss) mirror(m, side []network.Lossless) {
	for i := range m {
		m[i] = m[i].Then(side[i].Reversed())
		m[i].D = m[i].A // they differ by rounding alone, and K is to be real
	}
}

type withLoss struct{}

func (withLoss) through(m []network.Chain) {
	for i := range m {
		m[i] = network.Through()
	}
}

func (withLoss) element(m []network.Chain, e Element, f []float64) {
	for i := range m {
		m[i] = e.Lossy(f[i])
	}
}

func (withLoss) join(m, first, second []network.Chain) {
	const safe = 1e60 // far from overflow, and quicker to check than a matrix's size
	for i := range m {
		m[i] = first[i].Then(second[i])
		if b := m[i].B; math.Abs(real(b))+math.Abs(imag(b)) > safe {
			m[i].Saturate()
		}
	}
}

func (withLoss) mirror(m, side []network.Chain) {
	for i := range m {
		m[i] = m[i].Then(side[i].Reversed())
	}
}
