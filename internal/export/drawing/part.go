package drawing

import (
	"math"
	"slices"
	"strconv"

	"filtersweep/internal/export/design"
	"filtersweep/internal/export/outline"
	"filtersweep/physics"
	"filtersweep/physics/table"
)

// part is the filter that is being drawn.
type part struct {
	design       *design.Design
	row          *table.Row // its dimensions, materials and tolerances
	form         string
	loops        []physics.Loop
	low, high    point // the outline's bounds
	source, load feature
	features     []feature // between the ports
	places       int       // the decimals of every dimension
}

// feature is a physics.Feature in millimetres, with the mark that keys it to its table.
type feature struct {
	physics.Feature
	mark   string
	leader float64 // the X at which its mark points to it
}

// markLetters start the marks of each kind of feature. Sections have bare numbers.
var markLetters = map[string]string{"post": "P", "stub": "S", "gap": "G", "via": "V", "rectangle": "R"}

func newPart(d *design.Design) *part {
	w, _ := d.Filter.Workpiece()
	o, _ := d.Filter.Outline()
	p := &part{design: d, row: d.Filter.Dimensions(), form: string(w.Form), loops: o.Loops}
	p.low, p.high = outline.Bounds(o.Loops...)

	var all []feature
	counts := map[string]int{}
	finest := math.Inf(1)
	for _, f := range w.Features {
		f.X *= 1e3
		f.Y *= 1e3
		for _, size := range []*float64{&f.Length, &f.Width, &f.Height, &f.Diameter, &f.Gap} {
			*size *= 1e3
			if *size > 0 {
				finest = min(finest, *size)
			}
		}
		kind := string(f.Kind)
		counts[kind]++
		marked := feature{Feature: f, mark: markLetters[kind] + strconv.Itoa(counts[kind])}
		marked.leader = marked.middle()
		if kind == "rectangle" { // several may have one middle, so the golden ratio scatters their leaders
			marked.leader = f.X + f.Length*(0.15+0.7*math.Mod(float64(counts[kind])*math.Phi, 1))
		}
		all = append(all, marked)
	}
	p.source = all[0]
	p.source.mark = "source"
	p.load = all[len(all)-1]
	p.load.mark = "load"
	p.features = all[1 : len(all)-1]

	// Dimensions are to the micrometre, or finer where rounding would take 1 % of a size or a tenth of the tolerance.
	unit := finest / 50
	if tolerance := p.number("tolerance_mm"); tolerance > 0 {
		unit = min(unit, tolerance/5)
	}
	p.places = min(max(3, int(math.Ceil(-math.Log10(unit)-1e-9))), 9)
	return p
}

func (p *part) number(column string) float64 { return p.row.Get(column).Number }

func (p *part) word(column string) string { return p.row.Get(column).Text }

// mm is a dimension as it is lettered.
func (p *part) mm(x float64) string {
	if math.Abs(x) < math.Pow10(-p.places)/2 {
		x = 0
	}
	return strconv.FormatFloat(x, 'f', p.places, 64)
}

// ofKind lists the features of one kind.
func (p *part) ofKind(kind string) []feature { return only(p.features, kind) }

func only(features []feature, kind string) []feature {
	return slices.DeleteFunc(slices.Clone(features), func(f feature) bool { return string(f.Kind) != kind })
}

// has reports whether there is a feature of a kind.
func (p *part) has(kind string) bool { return len(p.ofKind(kind)) > 0 }

// line lists the ports, and the sections between them.
func (p *part) line() []feature {
	return slices.Concat([]feature{p.source}, p.ofKind("section"), []feature{p.load})
}

// span is where a feature starts and ends along X. That of a post, a stub or a via is its centre.
func (f feature) span() (from, to float64) {
	if f.Kind == "stub" {
		return f.X, f.X
	}
	return f.X, f.X + f.Length
}

func (f feature) middle() float64 {
	from, to := f.span()
	return (from + to) / 2
}

// flatFloor reports whether only one broad wall of a guide is stepped. The other is then Y = 0.
func (p *part) flatFloor() bool { return p.form == "e-plane" && p.low.Y == 0 }

// free reports whether the part is copper that has its own origin and no run of sections, and is given as rectangles.
func (p *part) free() bool { return p.features[0].Kind == "rectangle" }

// sleeved reports whether a coax's filling changes along it.
func (p *part) sleeved() bool {
	return slices.ContainsFunc(p.line(), func(f feature) bool { return f.Permittivity != p.source.Permittivity })
}

// permittivity is that of a coax's dielectric, or 1 if it has only air.
func (p *part) permittivity() float64 {
	greatest := 1.0
	for _, f := range p.line() {
		greatest = max(greatest, f.Permittivity)
	}
	return greatest
}

// corners finds the longest arc that rounds an inside corner of a guide, as a cutter does, and the
// longest that rounds an edge. One that the guide has not is zero. It also says if any arc is cut short.
func (p *part) corners() (cutter, edge outline.Segment, short bool) {
	if p.form == "board" {
		return cutter, edge, false
	}
	for s := range outline.Segments(p.loops[0]) {
		short = short || (s.Sweep != 0 && math.Abs(s.Sweep) < math.Pi/2-1e-6)
		if s.Sweep > cutter.Sweep+1e-6 {
			cutter = s
		} else if s.Sweep < edge.Sweep-1e-6 {
			edge = s
		}
	}
	return cutter, edge, short
}
