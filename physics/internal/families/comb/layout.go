package comb

import (
	"fmt"
	"math"
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/unit"
)

// layout is the resonators from source to load. Each runs along Y from its foot, which is the outside of
// its bend or the centre of its via. The first stands on Y = 0, and every second one hangs from Y = span.
type layout struct {
	widths, lengths []float64
	gaps            []float64 // with coupled feeds, the first and the last are those of the feeds' strips
	spacings        []float64 // between each hairpin's arms; nil in an interdigital filter
	via             float64   // the diameter; 0 in a hairpin filter
	tap             float64   // from the end resonators' feet; 0 if the feeds are coupled
	neck            neck
}

// neck is a line between each feed and the strip that it drives. Without a length there is none.
type neck struct{ width, length float64 }

func (l *layout) folded() bool { return l.via == 0 }

func (l *layout) tapped() bool { return l.tap > 0 }

func (l *layout) symmetric() bool { return family.Palindrome(l.widths, l.lengths, l.gaps, l.spacings) }

// span is the distance between the two rows of feet: the length of the middle resonator.
func (l *layout) span() float64 {
	n := len(l.lengths)
	return (l.lengths[(n-1)/2] + l.lengths[n/2]) / 2
}

// overhang is how far a via's pad stands out from each side of a strip that is too narrow for the via.
func (l *layout) overhang(width float64) float64 { return max(l.via-width/2, 0) }

// A foot is how a strip ends on the side away from its open tip.
type foot int

const (
	openFoot foot = iota // the strip is a coupled feed
	viaFoot
	bendToNext
	bendFromLast
)

// strip is an interdigital resonator, one arm of a hairpin, or a coupled feed.
type strip struct {
	width, length float64
	gap           float64 // to the next strip
	foot          foot
	hanging       bool
}

// y is the place at some distance from the strip's foot.
func (s strip) y(distance, span float64) float64 {
	if s.hanging {
		return span - distance
	}
	return distance
}

// strips lists the strips from source to load. A coupled feed has the size of the arm beside it.
func (l *layout) strips() (list []strip) {
	gaps := append(slices.Clone(l.gaps), 0)
	add := func(s strip) {
		s.gap, gaps = gaps[0], gaps[1:]
		list = append(list, s)
	}
	if !l.tapped() {
		add(strip{width: l.widths[0], length: l.lengths[0]})
	}
	var s strip
	for i, width := range l.widths {
		s = strip{width: width, length: l.lengths[i], foot: viaFoot, hanging: i%2 == 1}
		if l.folded() {
			s.foot, s.gap = bendToNext, l.spacings[i]
			list = append(list, s)
			s.foot = bendFromLast
		}
		add(s)
	}
	if !l.tapped() {
		s.foot = openFoot
		add(s)
	}
	return list
}

// lead is the width of the line that touches the first and the last strip.
func (l *layout) lead(b *planar.Board) float64 {
	if l.neck.length > 0 {
		return l.neck.width
	}
	return b.Port.Width
}

// drivenAt is the distance from an outer strip's foot to its feed's centre line. A coupled feed is driven
// at its tip, beside the resonator's open end.
func (l *layout) drivenAt(b *planar.Board, s strip) float64 {
	if l.tapped() {
		return l.tap
	}
	return s.length - l.lead(b)/2
}

// clearances are the gaps between neighbours' copper, which a via's pad may narrow, and then those in the hairpins.
func (l *layout) clearances() []float64 {
	list := slices.Clone(l.gaps)
	first := 1 // the gap after the first resonator
	if l.tapped() {
		first = 0
	}
	for i := range list {
		before, after := max(i-first, 0), min(i-first+1, len(l.widths)-1)
		list[i] -= l.overhang(min(l.widths[before], l.widths[after]))
	}
	return append(list, l.spacings...)
}

// feedGaps are those that a feed leaves beside the strip that it drives: across the neck, and toward a via's pad.
func (l *layout) feedGaps(b *planar.Board) (gaps []float64) {
	for _, width := range [...]float64{l.widths[0], l.widths[len(l.widths)-1]} {
		overhang := l.overhang(width)
		padded := l.tapped() && overhang > 0
		if l.lead(b) < b.Port.Width*(1-1e-9) {
			gaps = append(gaps, l.neck.length)
			if padded && l.tap-b.Port.Width/2 < l.via {
				gaps = append(gaps, l.neck.length-overhang)
			}
		}
		if padded {
			gaps = append(gaps, l.tap-l.lead(b)/2-l.via)
		}
	}
	return slices.DeleteFunc(gaps, func(gap float64) bool { return gap <= 0 }) // the copper is joined there
}

// fits says why the layout cannot be drawn.
func (l *layout) fits(b *planar.Board) error {
	const least = 0.999 * family.SmallestFeature // a row's dimensions are rounded
	mm := func(x float64) string { return family.Show(x, unit.MM) }
	for i, clear := range l.clearances() {
		if !(clear >= least) {
			return fmt.Errorf("gap %d would leave %s between two strips or their vias' pads", i+1, mm(clear))
		}
	}
	for i, length := range l.lengths {
		if foot := l.footHeight(l.widths[i]); !(length-foot >= least) {
			return fmt.Errorf("resonator %d is %s long, and its bend or its via takes up %s", i+1, mm(length), mm(foot))
		}
	}
	if shorter := min(l.lengths[0], l.lengths[len(l.lengths)-1]); l.tap > shorter || !l.tapped() && l.lead(b) > shorter {
		return fmt.Errorf("a feed would miss its resonator, which is %s long", mm(shorter))
	}
	return nil
}

// footHeight is how much of a resonator's length its bend or its via's pad takes up.
func (l *layout) footHeight(width float64) float64 {
	if l.folded() {
		return width
	}
	return l.via
}

// Restore implements family.Family.
func (f Family) Restore(v family.Values) (family.Geometry, error) {
	b, err := planar.RestoreBoard(v)
	if err != nil {
		return nil, err
	}
	l := &layout{}
	if l.lengths, err = v.Dimensions(family.Sections, -1); err != nil {
		return nil, err
	}
	n := len(l.lengths)
	if err := checkOrder(n); err != nil {
		return nil, err
	}
	if l.widths, err = v.Dimensions(planar.Widths, n); err != nil {
		return nil, err
	}
	if f.folded {
		l.spacings, err = v.Dimensions(armSpacings, n)
	} else {
		l.via, err = v.Dimension(planar.ViaDiameter)
	}
	if err != nil {
		return nil, err
	}
	if err := l.restoreFeeds(v); err != nil {
		return nil, err
	}
	if err := l.fits(b); err != nil {
		return nil, err
	}
	return b.Geometry(l), nil
}

func checkOrder(n int) error {
	if n > mostResonators {
		return fmt.Errorf("%d resonators are too many, as the limit is %d: lower the order", n, mostResonators)
	}
	return nil
}

// restoreFeeds reads the tap, the gaps and the neck.
func (l *layout) restoreFeeds(v family.Values) (err error) {
	gaps := len(l.lengths) + 1
	if v.Word(feed) != planar.Coupled {
		gaps -= 2
		if l.tap, err = v.Dimension(planar.Tap); err != nil {
			return fmt.Errorf("%w: give it, or the feed coupled", err)
		}
	} else if v.Has(planar.Tap) {
		return fmt.Errorf("coupled feeds have no %s: leave it out, or take the feed tapped", planar.Tap.Name)
	}
	if l.gaps, err = v.Dimensions(planar.Gaps, gaps); err != nil {
		return err
	}
	if v.Number(neckLength) == 0 {
		return nil
	}
	if l.neck.length, err = v.Dimension(neckLength); err != nil {
		return err
	}
	l.neck.width, err = v.Dimension(neckWidth)
	return err
}

func (l *layout) Record(b *planar.Board, v family.Values) {
	b.RecordSections(v, l.widths, l.lengths)
	v.Set(planar.MaxWidth, slices.Max(l.widths))
	v.SetList(planar.Gaps, l.gaps)
	v.Set(family.MinGap, slices.Min(slices.Concat(l.clearances(), l.feedGaps(b), []float64{math.Inf(1)}))) // null for a lone tapped resonator
	v.Set(neckWidth, l.lead(b))
	v.Set(neckLength, l.neck.length)
	if l.folded() {
		v.SetList(armSpacings, l.spacings)
	}
	if l.tapped() {
		v.Set(planar.Tap, l.tap)
	}
}
