package planar

import (
	"slices"

	"filtersweep/physics/internal/network"
)

// AddReversed appends the mirror image of what some function adds to an empty circuit.
func (c *Circuit) AddReversed(add func(*Circuit)) {
	far := &Circuit{Board: c.Board}
	add(far)
	for _, e := range slices.Backward(far.Elements) {
		c.Add(reversed{e})
	}
	c.Caveats |= far.Caveats
}

// reversed is an element with its ports swapped.
type reversed struct{ Element }

func (r reversed) Extend(f []float64, m []network.Lossless) {
	own := directs(nil, len(f))
	r.Element.Extend(f, own)
	for i := range m {
		m[i] = m[i].Then(own[i].Reversed())
	}
}

func (r reversed) Lossy(f float64) network.Chain { return r.Element.Lossy(f).Reversed() }
