package coupledline

import (
	"fmt"
	"math"
	"slices"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/unit"
)

// shape is a section's cross-section: its width and gap, or on ideal lines, which have neither,
// its even and odd impedances.
type shape struct{ width, gap, even, odd float64 }

func (s shape) on(b *planar.Board) *lines.Pair {
	if b.Ideal() {
		pair, _ := b.PairOf(s.even, s.odd, 0) // it fails only unless even > odd > 0
		return pair
	}
	return b.Strip(s.width).Pair(s.gap)
}

// layout is the sections from source to load. With a tap, the first and the last are single strips.
type layout struct {
	shapes  []shape
	lengths []float64
	tap     float64 // from the outer end of each of those; 0 if the feeds are coupled
}

// ends is the number of sections at each end that are not coupled.
func (l *layout) ends() int {
	if l.tap > 0 {
		return 1
	}
	return 0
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
	if err := l.restoreTap(b, v); err != nil {
		return nil, err
	}
	first, err := b.RestoreSizes(v, planar.Widths, evenImpedances, len(l.lengths))
	if err != nil {
		return nil, err
	}
	second, err := b.RestoreSizes(v, planar.Gaps, oddImpedances, len(l.lengths)-2*l.ends())
	if err != nil {
		return nil, err
	}
	if l.tap > 0 {
		second = slices.Concat([]float64{0}, second, []float64{0})
	}
	for i := range first {
		switch {
		case !b.Ideal():
			l.shapes = append(l.shapes, shape{width: first[i], gap: second[i]})
		case first[i] > second[i]:
			l.shapes = append(l.shapes, shape{even: first[i], odd: second[i]})
		default:
			return nil, fmt.Errorf("%s has %s at position %d, which must be above the odd impedance of %s",
				evenImpedances.Name, family.Show(first[i], unit.Ohm), i+1, family.Show(second[i], unit.Ohm))
		}
	}
	return b.Geometry(l), nil
}

func (l *layout) restoreTap(b *planar.Board, v family.Values) (err error) {
	switch {
	case v.Word(feed) != planar.Tapped && v.Has(planar.Tap):
		return fmt.Errorf("coupled feeds have no %s: leave it out, or take the feed tapped", planar.Tap.Name)
	case v.Word(feed) != planar.Tapped:
		return nil
	case b.Ideal():
		return errIdealTap
	case len(l.lengths) < 2:
		return fmt.Errorf("%s has one entry, and a tapped filter needs one for each half of a resonator", family.Sections.Name)
	}
	if l.tap, err = v.Dimension(planar.Tap); err != nil {
		return err
	}
	if outer := min(l.lengths[0], l.lengths[len(l.lengths)-1]); l.tap > outer {
		return fmt.Errorf("%s is %s, and must lie on the outer section, which is %s long", planar.Tap.Name, family.Show(l.tap, unit.MM), family.Show(outer, unit.MM))
	}
	return nil
}

// distinct is how many sections come before the rest mirror them.
func (l *layout) distinct() int {
	n := len(l.shapes)
	if !family.Palindrome(l.shapes) || !family.Palindrome(l.lengths) {
		return n
	}
	return (n + 1) / 2
}

func (l *layout) Build(b *planar.Board, c *planar.Circuit) {
	n, ends := len(l.shapes), l.ends()
	c.Reset(b, l.distinct() < n || n == 1)
	var sections []section
	for i := ends; i < min(l.distinct(), n-ends); i++ {
		sections = append(sections, newSection(l.shapes[i].on(b), l.lengths[i]))
	}
	before, after := b.Port, b.Port
	if l.tap > 0 {
		before, after = b.Strip(l.shapes[0].width), b.Strip(l.shapes[n-1].width)
		addTap(b, c, before.Width, l.lengths[0], l.tap)
	}
	last := addSections(b, c, before, sections, n-2*ends)
	if c.Mirrored {
		return
	}
	c.AddStep(last, after)
	if l.tap > 0 {
		c.AddReversed(func(far *planar.Circuit) { addTap(b, far, after.Width, l.lengths[n-1], l.tap) })
	}
}

// addSections follows a strip with count coupled sections, and returns the last one's strip. A mirrored
// circuit is given only those up to its middle. It keeps them, so they must not change afterwards.
func addSections(b *planar.Board, c *planar.Circuit, previous *planar.Strip, sections []section, count int) *planar.Strip {
	for i := range sections {
		s := &sections[i]
		strip := b.Port
		copies := 1.0
		if !b.Ideal() {
			strip = b.Strip(s.pair.Strip.Width)
			c.AddStep(previous, strip)
		}
		c.Place(s, i, count)
		if c.Mirrored && 2*i+1 < count {
			copies = 2
		}
		c.Note(strip, 2*copies*s.length)
		c.Caveats |= s.pair.Caveats()
		previous = strip
	}
	return previous
}

// Draw steps up the board from source to load. Where two strips of unequal width meet, the narrower
// one's coupled edge runs straight on, so that the wider keeps clear of the open end beside it.
func (l *layout) Draw(b *planar.Board) planar.Copper {
	c := planar.Copper{Islands: make([][]planar.Patch, len(l.shapes)+1), Narrowest: math.Inf(1)}
	var upper planar.Patch
	for i, s := range l.shapes {
		lower := planar.Patch{Left: c.Length, Right: c.Length + l.lengths[i], Bottom: upper.Top - s.width, Top: upper.Top}
		if i > 0 && s.width > l.shapes[i-1].width {
			lower.Bottom = upper.Bottom
			lower.Top = upper.Bottom + s.width
		} else if i > 0 && s.width == l.shapes[i-1].width {
			lower.Bottom = upper.Bottom
		}
		upper = planar.Patch{Left: lower.Left, Right: lower.Right, Bottom: lower.Top + s.gap, Top: lower.Top + s.gap + s.width}
		c.Islands[i], c.Islands[i+1] = append(c.Islands[i], lower), append(c.Islands[i+1], upper)
		c.Length = lower.Right
		c.Narrowest = min(c.Narrowest, s.width)
	}
	c.Source, c.Load = -b.Port.Width/2, upper.Bottom+b.Port.Width/2
	c.PassesUpTo = 1.2 * b.Port.QuarterWave(slices.Max(l.lengths))
	if l.tap > 0 {
		return l.turned(c)
	}
	return c
}

func (l *layout) Record(b *planar.Board, v family.Values) {
	n := len(l.shapes)
	f := b.Reference
	column := func() []float64 { return make([]float64, n) }
	even := column()
	odd := column()
	mean := column()
	angles := column()
	widths := column()
	gaps := column()
	distinct, ends := l.distinct(), l.ends()
	for i, s := range l.shapes[:distinct] {
		var e, o lines.Wave
		if i < ends || i >= n-ends {
			e = b.Strip(s.width).At(f)
			o = e
		} else {
			e, o = s.on(b).At(f)
		}
		even[i] = e.Impedance
		odd[i] = o.Impedance
		mean[i] = math.Sqrt(e.Impedance * o.Impedance)
		angles[i] = (e.Beta(f) + o.Beta(f)) / 2 * l.lengths[i]
		widths[i] = s.width
		gaps[i] = s.gap
	}
	for _, list := range [...][]float64{even, odd, mean, angles, widths, gaps} {
		family.MirrorFrom(list, distinct)
	}
	v.SetList(evenImpedances, even[ends:n-ends])
	v.SetList(oddImpedances, odd[ends:n-ends])
	v.SetList(planar.Impedances, mean)
	v.SetList(family.Sections, l.lengths)
	if f > 0 {
		v.SetList(planar.Angles, angles)
	}
	if b.Ideal() {
		return
	}
	gaps = gaps[ends : n-ends]
	v.SetList(planar.Widths, widths)
	v.SetList(planar.Gaps, gaps)
	v.Set(planar.MaxWidth, slices.Max(widths))
	v.Set(family.MinGap, slices.Min(append(gaps, math.Inf(1)))) // null for a lone tapped resonator
	if l.tap > 0 {
		v.Set(planar.Tap, l.tap)
	}
}
