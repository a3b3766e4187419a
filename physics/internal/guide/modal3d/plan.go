package modal3d

import (
	"math"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/unit"
)

// tier is a range of k² over which one set-up serves. The tiers are fixed by the source port's width,
// so that the response at a frequency does not depend on what else was asked.
type tier struct{ from, to float64 }

// tierOf is the tier of k². The first three hold a standard guide's band and its next two harmonics.
func (g *Guide) tierOf(square float64) tier {
	cutoff := math.Pi / g.Widths[0]
	t := tier{0, 4 * cutoff * cutoff}
	for top := 3.5 * cutoff; square > t.to; top *= 1.5 {
		t = tier{t.to, top * top}
	}
	return t
}

// plan is every choice that shapes the system of one class in one tier. A slightly changed guide
// that is set up by the same plan has a slightly changed system, which is how derivatives are found.
type plan struct {
	tier
	class      Class
	guide      *Guide
	x, y       axis
	apertures  []aperture
	resolution Resolution
}

// aperture is the unknowns of one junction.
type aperture struct {
	x, y      basis
	functions []function
	size      int // their number, rounded up to be even
}

// function is one unknown: the product of function p along x and q along y, in Ex or in Ey.
type function struct {
	p, q     int
	vertical bool
}

// The limits of a plan, which bound its memory and time.
const (
	mostFunctions = 14      // along an axis
	mostModes     = 1200    // summed along an axis
	mostEntries   = 400_000 // the squares of the apertures' sizes, summed
)

// newPlan makes a plan. Along an axis that is edged, it gives an edge even to a junction that has no step.
func newPlan(g *Guide, class Class, t tier, r Resolution, edged [2]bool) (*plan, error) {
	p := &plan{tier: t, class: class, guide: g, resolution: r}
	p.x = newAxis(g.Widths, class.M, uniform(g.Widths) && !edged[0], false)
	p.y = newAxis(g.Heights, class.N, uniform(g.Heights) && !edged[1], g.Flat)
	entries := 0
	for j := range len(g.Widths) - 1 {
		x, xFits := p.basis(&p.x, j, r.Width, edged[0])
		y, yFits := p.basis(&p.y, j, r.Height, edged[1])
		a := newAperture(&p.x, &p.y, x, y)
		p.apertures = append(p.apertures, a)
		entries += a.size * a.size
		if !xFits || !yFits || entries > mostEntries {
			return nil, p.tooLarge(j, xFits && yFits)
		}
	}
	return p, nil
}

// tooLarge says why the plan ends at a junction, which may by itself be resolved.
func (p *plan) tooLarge(junction int, resolved bool) error {
	switch {
	case p.from > 0:
		return family.OutOfRange("above %s the guide carries too many modes to be solved in three dimensions: check the units, or ask about lower frequencies",
			family.Show(family.Frequency(math.Sqrt(p.from), 0), unit.GHz))
	case resolved:
		return family.OutOfRange("the guide has %d sections, and the limit is %d for sections of their size: take fewer",
			len(p.guide.Lengths), junction-1)
	}
	return family.OutOfRange("section %d is so much larger than the ports that it carries too many modes to be solved in three dimensions: check its units",
		min(junction+1, len(p.guide.Lengths)))
}

// basis chooses the functions and the modes along one axis of a junction, and reports whether they
// resolve the wavelength.
func (p *plan) basis(a *axis, junction, least int, edged bool) (b basis, fits bool) {
	if a.single {
		return basis{functions: 1, modes: [2]int{1, 1}}, true
	}
	terms, spare := p.resolution.Terms, p.resolution.Spare
	opening := min(a.sizes[junction], a.sizes[junction+1])
	widest := max(a.sizes[junction], a.sizes[junction+1])
	shortest := min(p.length(junction), p.length(junction+1))
	perLength := math.Sqrt(p.to) / (2 * math.Pi)
	if 1.5*widest*perLength > mostFunctions {
		return b, false
	}
	// A function's order must exceed k·opening/2 for it to follow a wave. With fewer, false spikes appear.
	pairs := max(float64(least), 1.5*opening*perLength+spare, min(0.9*math.Sqrt(opening/shortest), mostFunctions/2))
	b.functions = int(math.Ceil(pairs)) + 1 - a.first
	b.edged = edged || !same(opening, widest)
	for side := range b.modes {
		b.modes[side] = b.functions
		if b.edged {
			// The series must run well past the highest function's order, and past the dynamic modes.
			count := float64(max(terms, 6*b.functions)) * a.sizes[junction+side] / opening
			// It must also run past the wavelength of a small step, though the smaller that is the less it matters.
			if step := 1 - opening/widest; step > 1e-3 {
				count = max(count, float64(terms)*min(0.1/step, 3))
			}
			b.modes[side] = int(math.Round(min(count, mostModes)))
		}
	}
	return b, true
}

func newAperture(xAxis, yAxis *axis, x, y basis) aperture {
	a := aperture{x: x, y: y}
	for p := range x.functions {
		for q := range y.functions {
			if yAxis.order(q) > 0 {
				a.functions = append(a.functions, function{p, q, false})
			}
			if xAxis.order(p) > 0 {
				a.functions = append(a.functions, function{p, q, true})
			}
		}
	}
	a.size = even(len(a.functions))
	return a
}

func even(n int) int { return n + n%2 }

func (p *plan) isPort(section int) bool { return section == 0 || section == len(p.apertures) }

// length is a section's, which is infinite for a port.
func (p *plan) length(section int) float64 {
	if section == 0 || section > len(p.guide.Lengths) {
		return math.Inf(1)
	}
	return p.guide.Lengths[section-1]
}

// indices is a mode's place along each axis. It stands for TE, and for TM where that exists.
type indices struct{ i, j int }

// modes lists a section's dynamic modes, which are computed at every frequency, and its smooth ones.
// The rest are its tail.
func (p *plan) modes(section int) (dynamic, smooth []indices) {
	// A pole this far above the tier spoils a cubic in k² by about 2e-4 of its own term.
	dynamicBelow := p.to + 1.7*(p.to-p.from)
	lowest := math.Hypot(p.x.wavenumber(section, 0), p.y.wavenumber(section, 0))
	decay := math.Sqrt(max(lowest*lowest-p.to, 0)) + p.resolution.Reach/p.length(section)
	smoothBelow := max(12*p.to, p.to+decay*decay)

	var across, up int
	if section > 0 {
		before := &p.apertures[section-1]
		across, up = before.x.modes[1], before.y.modes[1]
	}
	if section < len(p.apertures) {
		after := &p.apertures[section]
		across, up = max(across, after.x.modes[0]), max(up, after.y.modes[0])
	}
	for i := range min(across, p.x.below(section, math.Sqrt(smoothBelow))) {
		for j := range min(up, p.y.below(section, math.Sqrt(smoothBelow))) {
			kx, ky := p.x.wavenumber(section, i), p.y.wavenumber(section, j)
			switch square := kx*kx + ky*ky; {
			case square == 0:
			case square < dynamicBelow:
				dynamic = append(dynamic, indices{i, j})
			case square < smoothBelow:
				smooth = append(smooth, indices{i, j})
			}
		}
	}
	return dynamic, smooth
}

// face is the multiple of d that a junction's face puts in series with the modes of the section on one
// side: 1 on the larger side and −1 on the smaller. Where one section is the wider and the other the
// taller, the lesser of the two faces is counted by its share of the dominant mode's current.
func (p *plan) face(junction, side int) float64 {
	g := p.guide
	var beside, above [2]float64 // the shares of each cross-section's |H|² that fall on metal
	var besideArea, aboveArea float64
	for s := range 2 {
		own, other := junction+s, junction+1-s
		strip := max(1-g.Widths[other]/g.Widths[own], 0)
		beside[s] = strip - math.Sin(math.Pi*strip)/math.Pi
		above[s] = max(1-g.Heights[other]/g.Heights[own], 0)
		besideArea += beside[s] * g.Widths[own] * g.Heights[own]
		aboveArea += above[s] * g.Widths[own] * g.Heights[own]
	}
	greater, lesser := above, beside
	if besideArea > aboveArea {
		greater, lesser = beside, above
	}
	switch {
	case greater[side] > 0:
		return 1
	case greater[1-side] > 0:
		return 2*lesser[side] - 1
	}
	return 0
}
