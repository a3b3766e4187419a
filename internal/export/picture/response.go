package picture

import (
	"context"
	"errors"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"filtersweep/internal/export/chart"
	"filtersweep/internal/export/design"
	"filtersweep/physics"
)

var (
	transmission = color.RGBA{0x17, 0x5a, 0xa8, 0xff}
	reflection   = color.RGBA{0xd9, 0x62, 0x0a, 0xff}
	modeColors   = []color.RGBA{
		{0x1a, 0x9a, 0x6c, 0xff}, {0xa3, 0x47, 0x9b, 0xff}, {0x3f, 0xb3, 0xd4, 0xff}, {0xb8, 0xa0, 0x00, 0xff},
		{0x5b, 0x5f, 0xc7, 0xff}, {0xe0, 0x67, 0x9a, 0xff}, {0x6b, 0x8e, 0x23, 0xff}, {0x8c, 0x56, 0x4b, 0xff},
	}
	dashes = []vg.Length{4, 2}
)

// chartOf has the response at some frequencies, and in the passband's close-up.
func chartOf(d *design.Design, frequencies []float64) (*chart.Chart, error) {
	if frequencies[0] == frequencies[len(frequencies)-1] {
		return nil, errors.New("a picture needs a span of two frequencies or more")
	}
	return chart.Of(context.Background(), d, slices.Concat(frequencies, closeUp(d).Frequencies()))
}

// responsePlots makes the plots of one design. Their frequencies are in some unit.
type responsePlots struct {
	*chart.Chart
	design *design.Design
	symbol string
	unit   float64
}

// responsePanels are the plots of a response that is shown over some band, and their key.
func responsePanels(d *design.Design, c *chart.Chart, shown physics.Interval) []panel {
	r := responsePlots{Chart: c, design: d}
	r.symbol, r.unit = design.FrequencyUnit(max(d.Mask.Passbands[0].To, shown.To/5))
	panels := []panel{r.levelsPanel(shown), keyPanel(c)}
	if c.Delay != nil {
		panels = append(panels, r.delayPanel())
	}
	return panels
}

// levelsPanel has the whole response on the left, and the passband closer up on the right.
func (r responsePlots) levelsPanel(shown physics.Interval) panel {
	whole, s11, s21 := r.whole(shown), r.reflection(), r.loss()
	return panel{responseHeight, func(c draw.Canvas) {
		c = draw.Crop(c, 0, 0, 4, 0)
		split := c.Size().X * 0.6
		whole.Draw(draw.Crop(c, 0, split-c.Size().X, 0, 0))
		cells := plot.Align([][]*plot.Plot{{s11}, {s21}}, draw.Tiles{Rows: 2, Cols: 1, PadY: 6}, draw.Crop(c, split+16, 0, 0, 0))
		s11.Draw(cells[0][0])
		s21.Draw(cells[1][0])
	}}
}

func (r responsePlots) frequencyLabel() string { return "frequency (" + r.symbol + ")" }

// returnLoss is the greater of that asked and that achieved.
func (r responsePlots) returnLoss() float64 {
	return max(r.design.Mask.ReturnLoss, min(r.design.Row.Get("achieved_return_loss_db").Number, 60))
}

func (r responsePlots) whole(shown physics.Interval) *plot.Plot {
	depth := min(max(80, r.returnLoss()+20), max(5-slices.Min(r.Curves[1].Levels), r.returnLoss()+20))
	limits := r.reflectionLimits()
	var names bandNames
	for _, s := range r.design.Mask.Stopbands {
		limits = append(limits, limit{from: s.From / r.unit, to: s.To / r.unit, level: -s.Rejection, side: +1, color: transmission})
		depth = max(depth, s.Rejection+20)
		if from, to := max(s.From, shown.From), min(s.To, shown.To); from <= to {
			names = append(names, bandName{chart.BandLabel(s), (from + to) / 2 / r.unit, transmission})
		}
	}
	for _, w := range r.Worst {
		depth = max(depth, min(10-w.Level, 120))
	}
	depth = 10 * math.Ceil(depth/10)
	p := axes("Response", r.frequencyLabel(), "magnitude (dB)", shown.From/r.unit, shown.To/r.unit, -depth, depth/50)
	p.Add(limits...)
	p.Add(r.lines(chart.Reflection, chart.Transmission, chart.Lossless, chart.Mode, chart.FreeMode)...)
	p.Add(names, r.worst(func(name string) bool { return name != chart.ReturnLoss && name != chart.InsertionLoss }))
	return p
}

func (r responsePlots) reflection() *plot.Plot {
	near := closeUp(r.design)
	p := axes("Passband", "", "|S11| (dB)", near.From/r.unit, near.To/r.unit, -10*math.Ceil(r.returnLoss()/10+1.5), 0)
	p.Add(r.reflectionLimits()...)
	p.Add(r.lines(chart.Reflection, chart.Lossless)...)
	p.Add(r.worst(func(name string) bool { return name == chart.ReturnLoss }))
	return p
}

func (r responsePlots) reflectionLimits() (limits []plot.Plotter) {
	for _, b := range r.design.Mask.Passbands {
		limits = append(limits, limit{b.From / r.unit, b.To / r.unit, -r.design.Mask.ReturnLoss, +1, reflection, r.Has(chart.Lossless)})
	}
	return limits
}

func (r responsePlots) loss() *plot.Plot {
	m, near, s21 := &r.design.Mask, closeUp(r.design), &r.Curves[1]
	loss := max(m.InsertionLoss, r.design.Row.Get("insertion_loss_db").Number, 1e-3)
	for i, f := range s21.Frequencies {
		if f >= near.From && slices.ContainsFunc(m.Passbands, func(b physics.Interval) bool { return b.From <= f && f <= b.To }) {
			loss = max(loss, -s21.Levels[i])
		}
	}
	p := axes("", r.frequencyLabel(), "|S21| (dB)", near.From/r.unit, near.To/r.unit, -2*loss, loss/20)
	for _, b := range m.Passbands {
		p.Add(limit{from: b.From / r.unit, to: b.To / r.unit, level: -m.InsertionLoss, side: -1, color: transmission})
	}
	p.Add(r.lines(chart.Transmission)...)
	p.Add(r.worst(func(name string) bool { return name == chart.InsertionLoss }))
	return p
}

// lines draws the curves of some kinds, and thinly those of the other temperatures.
func (r responsePlots) lines(kinds ...chart.Kind) (lines []plot.Plotter) {
	for _, c := range r.Curves {
		if !slices.Contains(kinds, c.Kind) {
			continue
		}
		for _, shift := range c.Shifts() {
			line := curve{style: penOf(r.Chart, c)}
			if shift != 1 {
				line.style.Width = 0.3
			}
			for i, f := range c.Frequencies {
				line.points = append(line.points, plotter.XY{X: shift * f / r.unit, Y: c.Levels[i]})
			}
			lines = append(lines, line)
		}
	}
	return lines
}

func (r responsePlots) worst(wanted func(requirement string) bool) worstPoints {
	unwanted := func(w chart.Worst) bool { return !wanted(w.Requirement) }
	return worstPoints{slices.DeleteFunc(slices.Clone(r.Worst), unwanted), r.symbol, r.unit, "%.2f dB"}
}

// legend lists a curve for each label, in their order.
func legend(c *chart.Chart) (first []chart.Curve) {
	for _, v := range c.Curves {
		if !slices.ContainsFunc(first, func(other chart.Curve) bool { return other.Label == v.Label }) {
			first = append(first, v)
		}
	}
	return first
}

// penOf gives each mode a colour, and a pattern of dashes once the colours run out.
func penOf(c *chart.Chart, v chart.Curve) draw.LineStyle {
	switch v.Kind {
	case chart.Reflection:
		return pen(1.1, reflection)
	case chart.Transmission:
		return pen(1.1, transmission)
	case chart.Lossless:
		return draw.LineStyle{Color: reflection, Width: 0.8, Dashes: dashes}
	}
	place := slices.IndexFunc(legend(c)[2:], func(other chart.Curve) bool { return other.Label == v.Label })
	style := pen(0.8, modeColors[place%len(modeColors)])
	style.Dashes = [][]vg.Length{nil, dashes, {6, 1.5, 1.5, 1.5}}[place/len(modeColors)%3]
	if v.Kind == chart.FreeMode {
		style.Dashes = []vg.Length{1, 1.5}
	}
	return style
}

// keyPanel names the curves and the rings, in as many lines as they need.
func keyPanel(c *chart.Chart) panel {
	const indent, sample, gap = 40, 18, 12
	s := aligned(style(textSize, ink), draw.XLeft, draw.YCenter)
	next := vg.Point{X: indent, Y: -lineHeight / 2} // from the top left corner
	var entries []func(draw.Canvas)
	add := func(label string, mark func(sheet draw.Canvas, at vg.Point)) {
		width := sample + 3 + s.Width(label)
		if next.X+width > sheetWidth-2*margin {
			next = vg.Point{X: indent, Y: next.Y - lineHeight}
		}
		place := next
		entries = append(entries, func(sheet draw.Canvas) {
			at := place.Add(vg.Point{X: sheet.Min.X, Y: sheet.Max.Y})
			mark(sheet, at)
			sheet.FillText(s, at.Add(vg.Point{X: sample + 3}), label)
		})
		next.X += width + gap
	}
	for _, v := range legend(c) {
		add(v.Label, func(sheet draw.Canvas, at vg.Point) { sheet.StrokeLine2(penOf(c, v), at.X, at.Y, at.X+sample, at.Y) })
	}
	add("a band's worst point", func(sheet draw.Canvas, at vg.Point) { ring(sheet, at.Add(vg.Point{X: sample - 5}), false) })
	return panel{lineHeight - next.Y, func(sheet draw.Canvas) {
		for _, entry := range entries {
			entry(sheet)
		}
	}}
}

// closeUp is the passband and a little of its skirts.
func closeUp(d *design.Design) physics.Span {
	bands, floor := d.Mask.Passbands, d.Filter.Cutoff()
	from, to := bands[0].From, bands[len(bands)-1].To
	if len(bands) > 1 { // the lobes crowd toward a narrow notch
		gap := bands[1].From - bands[0].To
		from, to = max(from, bands[0].To-4*gap), min(to, bands[1].From+4*gap)
	}
	beside := max(to-from, to/1e6) / 12
	from, to = from-beside, to+beside
	return physics.Span{From: max(from, floor+(to-floor)/2000), To: to, Count: 801}
}
