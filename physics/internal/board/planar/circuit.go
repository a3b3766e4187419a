package planar

import (
	"context"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
)

// Circuit is a cascade of elements between a board's ports. It is a family.Model.
type Circuit struct {
	Board    *Board
	Elements []Element
	// Mirrored says that Elements is only the first half. Middle follows it, if it is not nil, and
	// is itself symmetric; then comes the first half's mirror image.
	Mirrored bool
	Middle   Element
	// Array, if it is not nil, is the same circuit with its open ends coupled through the air.
	Array Array
	// Trapped, if it is not nil, counts the resonances below a frequency, give or take a constant. A circuit
	// needs it if it has several paths, since they can all but cancel a resonance's coupling to the ports.
	Trapped func(f float64) int

	// What Traits and Warnings report. Note keeps the first three.
	Delay   float64 // of every line in the whole circuit, summed
	Widest  float64 // the widest strip's width
	Caveats lines.Caveats
	Notes   []family.Warning // the family's own warnings

	side, whole []network.Lossless
}

// Reset empties the circuit, and keeps its storage.
func (c *Circuit) Reset(b *Board, mirrored bool) {
	*c = Circuit{Board: b, Mirrored: mirrored, Elements: c.Elements[:0], side: c.side, whole: c.whole}
}

// Add appends an element.
func (c *Circuit) Add(e Element) { c.Elements = append(c.Elements, e) }

// Place takes element i of count, all in their order. A mirrored circuit keeps those up to its middle.
func (c *Circuit) Place(e Element, i, count int) {
	switch {
	case !c.Keeps(i, count):
	case c.Mirrored && 2*i+1 == count:
		c.Middle = e
	default:
		c.Add(e)
	}
}

// Keeps reports whether Place would keep element i of count.
func (c *Circuit) Keeps(i, count int) bool { return !c.Mirrored || 2*i < count }

// AddStep appends the step from one strip to the next, if there is one.
func (c *Circuit) AddStep(from, to *Strip) {
	if s := c.Board.step(from, to); s.element != nil {
		c.Caveats |= s.caveats
		c.Add(s.element)
	}
}

// Note counts a length of strip toward the circuit's delay and warnings. In a mirrored circuit,
// note both halves.
func (c *Circuit) Note(s *Strip, length float64) {
	c.Delay += length * s.Static.Index / family.SpeedOfLight
	c.Widest = max(c.Widest, s.Width)
	c.Caveats |= s.Caveats()
}

// batch is how many frequencies are cascaded at once, which bounds the storage.
const batch = 256

// Characteristic implements family.Model.
func (c *Circuit) Characteristic(_ context.Context, f []float64, k []complex128) error {
	c.characteristic(f, k)
	return nil
}

func (c *Circuit) characteristic(f []float64, k []complex128) {
	z := c.Board.Impedance
	for len(f) > 0 {
		n := min(len(f), batch)
		for i, m := range c.cascade(f[:n]) {
			k[i] = m.Characteristic(z)
		}
		f, k = f[n:], k[n:]
	}
}

// directs is n two-ports that do nothing, in the given storage.
func directs(m []network.Lossless, n int) []network.Lossless {
	m = numeric.Resize(m, n)
	for i := range m {
		m[i] = network.Direct()
	}
	return m
}

func (c *Circuit) cascade(f []float64) []network.Lossless {
	c.whole = directs(c.whole, len(f))
	for n, e := range c.Elements {
		e.Extend(f, c.whole)
		if n%4 == 3 {
			for i := range c.whole {
				c.whole[i].Saturate()
			}
		}
	}
	return c.complete(f)
}

// complete turns c.whole from the cascade of Elements into that of the whole circuit.
func (c *Circuit) complete(f []float64) []network.Lossless {
	if !c.Mirrored {
		return c.whole
	}
	c.side = append(c.side[:0], c.whole...)
	if c.Middle != nil {
		c.Middle.Extend(f, c.whole)
	}
	for i, side := range c.side {
		m := c.whole[i].Then(side.Reversed())
		m.D = m.A // they differ by rounding alone, and K is to be real
		c.whole[i] = m
	}
	return c.whole
}

// Scatter implements family.Model.
func (c *Circuit) Scatter(_ context.Context, f []float64, s []network.S) error {
	for i := range f {
		s[i] = c.scatter(func(e Element) network.Chain { return e.Lossy(f[i]) })
	}
	return nil
}

// scatter cascades the elements at one frequency, given the matrix of each.
func (c *Circuit) scatter(chain func(Element) network.Chain) network.S {
	m := network.Through()
	for n, e := range c.Elements {
		m = m.Then(chain(e))
		if n%4 == 3 {
			m.Saturate()
		}
	}
	if c.Mirrored {
		back := m.Reversed()
		if c.Middle != nil {
			m = m.Then(chain(c.Middle))
		}
		m = m.Then(back)
	}
	return m.Scatter(c.Board.Impedance, c.Board.Impedance)
}

// Traits implements family.Model.
func (c *Circuit) Traits() family.Traits {
	return family.Traits{Delay: c.Delay, Lossy: c.Board.Lossy(), Trapping: c.Trapped != nil, Source: c.Board.Impedance, Load: c.Board.Impedance}
}

// Resonances implements family.Resonant.
func (c *Circuit) Resonances(_ context.Context, f []float64, k []complex128, count []int) error {
	c.characteristic(f, k)
	clear(count)
	for i := 0; i < len(f) && c.Trapped != nil; i++ {
		count[i] = c.Trapped(f[i])
	}
	return nil
}

// Warnings implements family.Model.
func (c *Circuit) Warnings(r family.AskedUpTo) []family.Warning {
	port := c.Board.Port
	list := append(c.Board.Warnings(c.Caveats|port.Caveats(), max(c.Widest, port.Width), r.Highest()), c.Notes...)
	if c.Board.setting.Boxed {
		list = append(list, family.Warn("box_left_out", "the closed forms leave out the box: set model or measure to full-wave"))
	}
	return list
}
