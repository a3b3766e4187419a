package gapcoupled

import (
	"math"
	"slices"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
)

// layout is the resonators from source to load, on one centre line, and the gaps around them. It
// holds the gaps' circuits, which on ideal lines are bare capacitors of no length.
type layout struct {
	sizes, lengths []float64
	gaps           []lines.Gap
}

// Restore implements family.Family.
func (Family) Restore(v family.Values) (family.Geometry, error) {
	b, err := planar.RestoreBoard(v)
	if err != nil {
		return nil, err
	}
	l := &layout{}
	if l.lengths, err = v.Dimensions(family.Sections, -1); err != nil {
		return nil, err
	}
	if l.sizes, err = b.RestoreSizes(v, planar.Widths, planar.Impedances, len(l.lengths)); err != nil {
		return nil, err
	}
	gaps, err := b.RestoreSizes(v, planar.Gaps, family.CouplingCapacitances, len(l.lengths)+1)
	if err != nil {
		return nil, err
	}
	run := slices.Concat([]float64{b.Port.Size}, l.sizes, []float64{b.Port.Size})
	for i, size := range gaps {
		l.gaps = append(l.gaps, gapOf(b, b.Strip(run[i]), b.Strip(run[i+1]), size))
	}
	return b.Geometry(l), nil
}

// gapOf is the gap of the given size: its length, or on ideal lines its capacitance.
func gapOf(b *planar.Board, from, to *planar.Strip, size float64) lines.Gap {
	if b.Ideal() {
		return lines.Gap{Series: size}
	}
	return b.Gap(from.Line, to.Line, size)
}

// element is a gap as a planar.Element.
type element lines.Gap

func (g *element) after(m network.Lossless, f float64) network.Lossless {
	omega := 2 * math.Pi * f
	return m.Shunt(omega * g.Before).Series(-1 / max(omega*g.Series, 1e-100)).Shunt(omega * g.After)
}

func (g *element) Extend(f []float64, m []network.Lossless) {
	for i := range f {
		m[i] = g.after(m[i], f[i])
	}
}

func (g *element) Lossy(f float64) network.Chain { return g.after(network.Direct(), f).Chain() }

func (l *layout) symmetric() bool {
	// A gap's mirror image has its two capacitances to ground swapped, so the gaps are no palindrome.
	for i, g := range l.gaps {
		if image := l.gaps[len(l.gaps)-1-i]; g.Length != image.Length || g.Series != image.Series {
			return false
		}
	}
	return family.Palindrome(l.sizes, l.lengths)
}

// longGap is the warning for a gap of more than a tenth of a wavelength, or a fifth of a resonator.
var longGap = family.Warn("long_gap",
	"a gap is longer than a tenth of a wavelength, where its static model does not hold: take a thinner substrate")

func (l *layout) Build(b *planar.Board, c *planar.Circuit) {
	n := len(l.lengths)
	c.Reset(b, l.symmetric())
	c.Array = l
	shortest := slices.Min(l.lengths)
	// Gaps and resonators take turns.
	for place := range 2*n + 1 {
		var e planar.Element
		if i := place / 2; place%2 == 0 {
			e = (*element)(&l.gaps[i])
			c.Caveats |= l.gaps[i].Caveats
			if l.gaps[i].Length > shortest/5 && c.Notes == nil {
				c.Notes = []family.Warning{longGap}
			}
		} else {
			strip := b.Strip(l.sizes[i])
			e = planar.Section{Strip: strip, Length: l.lengths[i]}
			c.Note(strip, l.lengths[i])
		}
		c.Place(e, place, 2*n+1)
	}
}

// Draw leaves the first and last islands empty: they are the feeds.
func (l *layout) Draw(b *planar.Board) planar.Copper {
	c := planar.Copper{Islands: make([][]planar.Patch, len(l.lengths)+2), Narrowest: slices.Min(l.sizes), Length: l.gaps[0].Length}
	for i, length := range l.lengths {
		c.Islands[i+1] = []planar.Patch{planar.Centred(c.Length, length, 0, l.sizes[i])}
		c.Length += length + l.gaps[i+1].Length
	}
	c.PassesUpTo = 2.2 * b.Port.QuarterWave(slices.Max(l.lengths))
	return c
}

func (l *layout) Record(b *planar.Board, v family.Values) {
	b.RecordSections(v, l.sizes, l.lengths)
	capacitances := make([]float64, len(l.gaps))
	gaps := make([]float64, len(l.gaps))
	for i, g := range l.gaps {
		capacitances[i], gaps[i] = g.Series, g.Length
	}
	v.SetList(family.CouplingCapacitances, capacitances)
	if !b.Ideal() {
		v.SetList(planar.Gaps, gaps)
		v.Set(family.MinGap, slices.Min(gaps))
	}
}
