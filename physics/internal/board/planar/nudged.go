package planar

import (
	"context"
	"math"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
)

// Nudging gives a space a circuit whose slopes are quick to take by differences. It serves a family whose
// elements are all Immutable, and comes before Mapped.
func (w *Workshop) Nudging(f family.Family, space *family.Space) *family.Space {
	row := family.Values{Row: w.v.Row.Clone()}
	n := &nudged{}
	space.Surrogate = func(x family.Lists) (family.Model, error) {
		for i, list := range space.Lists {
			row.SetEntries(list.Column, x[i])
		}
		restored, err := f.Restore(row)
		if err != nil {
			return nil, err
		}
		n.moveTo(x, restored.(interface{ onBoard() geometry }).onBoard())
		return n, nil
	}
	return space
}

func (g geometry) onBoard() geometry { return g }

// nudged is the circuit of a search's dimensions. A search asks for a base, and then for each dimension
// in turn nudged from there. A nudge changes only a few elements, so the cascades before and after
// those are worked out once for the base.
type nudged struct {
	Circuit
	board *Board // lasts through the search, so that a strip that has not moved is the same strip
	base  Circuit
	x     []float64 // the base's dimensions
	moves int       // counts the circuits so far

	lossless sweeps[network.Lossless, withoutLoss]
	lossy    sweeps[network.Chain, withLoss]
}

// moveTo makes the circuit that of a geometry, which has the dimensions x. Unless they are a nudge from
// the base's, it becomes the base.
func (n *nudged) moveTo(x family.Lists, g geometry) {
	if n.board == nil {
		n.board = g.board
	}
	g.layout.Build(n.board, &n.Circuit)
	n.moves++
	if n.isNudge(x) {
		return
	}
	n.x = n.x[:0]
	for _, list := range x {
		n.x = append(n.x, list...)
	}
	n.base.Elements = append(n.base.Elements[:0], n.Elements...)
	n.base.Middle = n.Middle
	n.lossless = n.lossless[:0]
	n.lossy = n.lossy[:0]
}

func (n *nudged) isNudge(x family.Lists) bool {
	const farthest = 1e-6 // as a share of a dimension
	if n.x == nil {
		return false
	}
	base := n.x
	for _, list := range x {
		for i, size := range list {
			if math.Abs(size-base[i]) > farthest*size {
				return false
			}
		}
		base = base[len(list):]
	}
	return true
}

// Characteristic implements family.Model.
func (n *nudged) Characteristic(_ context.Context, f []float64, k []complex128) error {
	for i, m := range n.lossless.at(f, &n.base).cascade(n) {
		k[i] = m.Characteristic(n.board.Impedance)
	}
	return nil
}

// Scatter implements family.Model.
func (n *nudged) Scatter(_ context.Context, f []float64, s []network.S) error {
	for i, m := range n.lossy.at(f, &n.base).cascade(n) {
		s[i] = m.Scatter(n.board.Impedance, n.board.Impedance)
	}
	return nil
}

var (
	_ algebra[network.Lossless] = withoutLoss{}
	_ algebra[network.Chain]    = withLoss{}
)
