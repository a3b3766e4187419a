package picture

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"filtersweep/internal/export/chart"
	"filtersweep/internal/export/design"
)

// curve is a trace that leaves the axes' ranges alone.
type curve struct {
	points plotter.XYs
	style  draw.LineStyle
}

// Plot implements plot.Plotter. It leaves out the points that lie in line with their neighbours.
func (v curve) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	all := make([]vg.Point, len(v.points))
	for i, q := range v.points {
		all[i] = vg.Point{X: x(q.X), Y: y(max(q.Y, 2*p.Y.Min))}
	}
	if len(all) <= 3 { // a stopband of one frequency
		for _, at := range all {
			c.DrawGlyph(draw.GlyphStyle{Color: v.style.Color, Radius: 1.5, Shape: draw.CircleGlyph{}}, at)
		}
		return
	}
	c.StrokeLines(v.style, c.ClipLinesXY(append(simplify(nil, all), all[len(all)-1]))...)
}

// simplify appends a path but for its last point, within a twentieth of a point (Douglas and Peucker).
func simplify(kept, path []vg.Point) []vg.Point {
	chord := path[len(path)-1].Sub(path[0])
	furthest, most := 0, 0.05*math.Hypot(float64(chord.X), float64(chord.Y))
	for i, p := range path {
		if off := p.Sub(path[0]); math.Abs(float64(off.X*chord.Y-off.Y*chord.X)) > most {
			furthest, most = i, math.Abs(float64(off.X*chord.Y-off.Y*chord.X))
		}
	}
	if furthest == 0 || furthest == len(path)-1 {
		return append(kept, path[0])
	}
	return simplify(simplify(kept, path[:furthest+1]), path[furthest:])
}

// limit shades where a trace must not go: over a band, on one side of a level. A band with no level
// is only tinted.
type limit struct {
	from, to, level, side float64
	color                 color.RGBA
	dashed                bool // it holds only a dashed curve, so it is a line with no shading
}

// Plot implements plot.Plotter.
func (l limit) Plot(c draw.Canvas, p *plot.Plot) {
	if l.to < p.X.Min || l.from > p.X.Max {
		return
	}
	x, y := p.Transforms(&c)
	left, right := x(max(l.from, p.X.Min)), x(min(l.to, p.X.Max))
	if right-left < 3 { // a single frequency
		left, right = (left+right)/2-1.5, (left+right)/2+1.5
	}
	near, far, tint := y(max(l.level, p.Y.Min)), c.Max.Y, color.NRGBA{l.color.R, l.color.G, l.color.B, 0x2c}
	switch {
	case l.level == 0 || l.dashed:
		near, tint = c.Min.Y, color.NRGBA{0x80, 0x80, 0x80, 0x16}
	case l.side < 0:
		far = c.Min.Y
	}
	c.FillPolygon(tint, []vg.Point{{X: left, Y: near}, {X: right, Y: near}, {X: right, Y: far}, {X: left, Y: far}})
	edge := pen(0.8, ink)
	if l.dashed {
		edge.Dashes = dashes
	}
	if level := y(max(l.level, p.Y.Min)); l.level != 0 {
		c.StrokeLine2(edge, left, level, right, level)
	}
}

// bandName is a stopband's label, and the middle of the band.
type bandName struct {
	text  string
	x     float64
	color color.Color
}

// bandNames sets labels along the foot of a plot. One that would cover another goes a line higher.
type bandNames []bandName

// Plot implements plot.Plotter.
func (names bandNames) Plot(c draw.Canvas, p *plot.Plot) {
	x, _ := p.Transforms(&c)
	var taken labels
	for _, name := range names {
		taken.set(c, style(8, name.color), name.text, vg.Point{X: x(name.x), Y: c.Min.Y + 7}, +1)
	}
}

// labels are the places that a plot's labels have taken.
type labels []vg.Rectangle

// set centres a label as near to a place as the plot's frame allows, and moves it up or down until it covers no other.
func (taken *labels) set(c draw.Canvas, s text.Style, words string, at vg.Point, way vg.Length) {
	words = fit(s, words, c.Size().X-6)
	half := vg.Point{X: s.Width(words)/2 + 2, Y: 5}
	at.X = min(max(at.X, c.Min.X+half.X+1), c.Max.X-half.X-1)
	covers := func(r vg.Rectangle) bool {
		return at.X-half.X < r.Max.X && r.Min.X < at.X+half.X && at.Y-half.Y < r.Max.Y && r.Min.Y < at.Y+half.Y
	}
	for slices.ContainsFunc(*taken, covers) {
		at.Y += way * (2*half.Y + 1)
	}
	if !c.ContainsY(at.Y) {
		return
	}
	box := vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}
	*taken = append(*taken, box)
	c.SetColor(color.NRGBA{0xff, 0xff, 0xff, 0xd8})
	c.Fill(box.Path())
	c.FillText(aligned(s, draw.XCenter, draw.YCenter), at, words)
}

// worstPoints rings the points at which the figures are read, and spells out those that miss their limits.
type worstPoints struct {
	points []chart.Worst
	symbol string // of the unit of frequency
	unit   float64
	format string // of a level
}

// Plot implements plot.Plotter.
func (w worstPoints) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	var taken labels
	for _, point := range w.points {
		at := vg.Point{X: x(point.Frequency / w.unit), Y: y(point.Level)}
		if !c.Contains(at) {
			continue
		}
		ring(c, at, point.Missed)
		if point.Missed {
			words := fmt.Sprintf("%s at %s %s, %s", fmt.Sprintf(w.format, point.Level), design.Digits(point.Frequency/w.unit, 5), w.symbol, point.Where)
			words = strings.Replace(strings.TrimSuffix(words, ", "), "-", "−", 1)
			s := style(8, red)
			aside := s.Width(words)/2 + 7 // toward the middle, so as not to cover a spike
			if at.X > c.Center().X {
				aside = -aside
			}
			taken.set(c, s, words, at.Add(vg.Point{X: aside, Y: -8}), -1)
		}
	}
}

func ring(c draw.Canvas, at vg.Point, missed bool) {
	const radius = 3.5
	c.SetLineStyle(pen(0.8, ink))
	if missed {
		c.SetLineStyle(pen(1.5, red))
	}
	var circle vg.Path
	circle.Move(at.Add(vg.Point{X: radius}))
	circle.Arc(at, radius, 0, 2*math.Pi)
	circle.Close()
	c.Stroke(circle)
}
