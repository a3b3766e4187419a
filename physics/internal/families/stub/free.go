package stub

import (
	"math"
	"slices"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
)

// The lists of the family's space.
const (
	freeSizes = iota
	freeLengths
	freeStubSizes
	freeStubLengths
)

// uncoupled is the distance beyond which neighbouring stubs hardly couple.
func uncoupled(b *planar.Board) float64 {
	if b.Medium == lines.Stripline {
		return b.Height
	}
	return 2 * b.Height
}

// Freedom implements family.Freer. By default the stubs stay too far apart to couple, which the model leaves out.
func (Family) Freedom() family.Freedom {
	f := planar.Freedom(planar.MaxWidth, planar.Floor(family.MinGap, func(w *planar.Workshop) float64 { return 1.05 * uncoupled(w.Board) }))
	f.Prototype = []*table.Field{electricalLength}
	return f
}

// Suggest implements family.Freer.
func (f Family) Suggest(v family.Values, b *family.Brief, d family.Draw) error {
	b.Place(v, f.Band(v), d)
	if f.Band(v) == family.Lowpass && d.Random != nil {
		stop := b.Above()
		v.Set(electricalLength, min(max(math.Pi/2*b.Passband.To/d.Between(stop.From, stop.To), 0.4), 1.3))
	}
	return nil
}

// Free implements family.Freer.
func (Family) Free(v family.Values, g *family.Goal) (*family.Space, error) {
	w, err := planar.ReadWorkshop(v, g)
	if err != nil {
		return nil, err
	}
	f := &freeLayout{Workshop: w, end: resolveEnd(v, w.Stack), apart: max(v.Floor(family.MinGap), w.Height/100)}
	space := &family.Space{
		Lists: []family.FreeList{
			freeSizes:       w.Strips(planar.Widths, planar.Impedances, planar.MaxWidth, g.Order-1),
			freeLengths:     w.Lines(family.Sections, g.Order-1, 0),
			freeStubSizes:   w.Strips(stubWidths, stubImpedances, planar.MaxWidth, g.Order),
			freeStubLengths: w.Lines(stubLengths, g.Order, 0),
		},
		Mirrored: true,
		Figures:  w.Outline(f.length, f.across, planar.MaxWidth, freeSizes, freeStubSizes),
	}
	if !w.Ideal() {
		space.Clearances = f.clearances
		space.Figures = append(space.Figures, family.Extreme{Column: family.MinGap, Least: true, Bounded: true, Terms: f.gaps})
	}
	if g.Band != family.Bandpass {
		space.Comb = func(b *family.Brief, d family.Draw, x family.Lists) { f.comb(g, space, b, d, x) }
	}
	return w.Mapped(Family{}, g, w.Nudging(Family{}, space)), nil
}

// freeLayout has the formulas of a layout's outline, from its lists.
type freeLayout struct {
	*planar.Workshop
	end
	apart float64 // the least gap between stubs
}

// breadth is as layout.breadth.
func (f *freeLayout) breadth(x family.Lists, i int) float64 {
	if f.Ideal() {
		return 0
	}
	return max(x[freeStubSizes][i], 2*f.via)
}

func (f *freeLayout) length(x family.Lists, to []float64) []float64 {
	to = family.Sum(freeLengths)(x, to)
	to[len(to)-1] += (f.breadth(x, 0) + f.breadth(x, len(x[freeLengths]))) / 2
	return to
}

// lineWidths is the widths of the through line, with the feeds.
func (f *freeLayout) lineWidths(x family.Lists) []float64 {
	return slices.Concat([]float64{f.Port.Width}, x[freeSizes], []float64{f.Port.Width})
}

// across is the distance from each stub's end to the far edge of each section.
func (f *freeLayout) across(x family.Lists, to []float64) []float64 {
	for _, width := range f.lineWidths(x)[1:] {
		for _, length := range x[freeStubLengths] {
			to = append(to, length+f.via+width/2)
		}
	}
	return to
}

func (f *freeLayout) gaps(x family.Lists, to []float64) []float64 {
	for i, length := range x[freeLengths] {
		to = append(to, length-(f.breadth(x, i)+f.breadth(x, i+1))/2)
	}
	return to
}

// clearances keeps the stubs apart, and makes each stand out from the through line by half the substrate.
func (f *freeLayout) clearances(x family.Lists, to []float64) []float64 {
	for i, length := range x[freeLengths] {
		to = append(to, length/(f.apart+(f.breadth(x, i)+f.breadth(x, i+1))/2))
	}
	widths := f.lineWidths(x)
	for i, length := range x[freeStubLengths] {
		for _, width := range widths[i : i+2] {
			to = append(to, length/(width/2+f.via+f.Height/2))
		}
	}
	return to
}

// comb has stubs of a quarter wave somewhere in the stopbands, along a line of high impedance.
func (f *freeLayout) comb(g *family.Goal, space *family.Space, b *family.Brief, d family.Draw, x family.Lists) {
	stop, impedance, angle := b.Above(), d.Between(0.5, 1.5), d.Between(0.3, 1)
	if g.Band == family.Bandstop {
		stop, impedance, angle = family.Interval{From: g.Lower, To: g.Upper}, d.Between(1, 3), d.Between(0.6, 1.7)
	}
	sizeOf := func(z float64, list family.FreeList) float64 {
		strip, err := f.StripOf(z * f.Impedance)
		if err != nil {
			return list.Least[0]
		}
		return strip.Size
	}
	for i := range x[freeStubLengths] {
		x[freeStubSizes][i] = sizeOf(impedance*d.Between(0.8, 1.25), space.Lists[freeStubSizes])
		x[freeStubLengths][i] = f.Wavelength / 4 * f.Reference / d.Between(stop.From, stop.To)
	}
	for i := range x[freeLengths] {
		x[freeSizes][i] = sizeOf(d.Between(1, 2.5), space.Lists[freeSizes])
		x[freeLengths][i] = f.Wavelength * angle / (2 * math.Pi)
	}
	if g.Band == family.Bandstop && d.Share() < 0.6 {
		f.crowd(space, d, x)
	}
}

// crowd turns a band-stop's comb into one whose stubs are as near as they may be, on the thinnest line.
// Above their resonance they are inductive, so every other one is cut short, and its capacitance matches
// the upper passband in place of the quarter waves between them.
func (f *freeLayout) crowd(space *family.Space, d family.Draw, x family.Lists) {
	firstShort := 1
	if d.Share() < 0.25 {
		firstShort = 0
	}
	thinnest := func(list family.FreeList, i int, reach float64) float64 {
		if f.Ideal() {
			return list.Most[i] / d.Between(1, reach) // an impedance
		}
		return list.Least[i] * d.Between(1, reach)
	}
	for i := range x[freeStubLengths] {
		x[freeStubSizes][i] = thinnest(space.Lists[freeStubSizes], i, 2)
		if i%2 == firstShort {
			x[freeStubSizes][i] = thinnest(space.Lists[freeStubSizes], i, 8)
			x[freeStubLengths][i] *= d.Between(0.35, 0.55)
		}
	}
	for i := range x[freeLengths] {
		x[freeSizes][i] = thinnest(space.Lists[freeSizes], i, 2)
		x[freeLengths][i] = max(f.apart+(f.breadth(x, i)+f.breadth(x, i+1))/2, f.Wavelength/50) * d.Between(1, 1.3)
	}
}
