// Package picture draws one design on a sheet: its response against the mask, its outline or its
// circuit, and its numbers.
package picture

import (
	"bytes"
	"image/color"
	"slices"
	"strconv"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"filtersweep/internal/export/datasheet"
	"filtersweep/internal/export/design"
	"filtersweep/physics"
)

// The sheet, in points.
const (
	sheetWidth     = 760
	margin         = 18
	headingHeight  = 40
	responseHeight = 290
	lineHeight     = 12
)

var (
	ink   = color.Gray{0x22}
	faint = color.Gray{0x66}
	rule  = color.Gray{0xbb}
	green = color.RGBA{0x1b, 0x6e, 0x3c, 0xff}
	red   = color.RGBA{0xb3, 0x26, 0x1e, 0xff}
)

// panel is a strip across the sheet.
type panel struct {
	height vg.Length
	draw   func(draw.Canvas)
}

// Encode draws the sheet as PNG, or else as SVG, with the response at the given frequencies.
func Encode(d *design.Design, frequencies []float64, png bool) ([]byte, error) {
	c, err := chartOf(d, frequencies)
	if err != nil {
		return nil, err
	}
	shown := physics.Interval{From: frequencies[0], To: frequencies[len(frequencies)-1]}
	panels := append([]panel{heading(d)}, responsePanels(d, c, shown)...)
	inputs, results, dimensions, _ := datasheet.Sections(d)
	results = slices.DeleteFunc(results, func(pair []string) bool { return pair[0] == "binding" }) // the figures say it
	panels = append(panels, figuresPanel(d))
	if n, ok := d.Filter.Netlist(); ok {
		panels = append(panels, circuitPanel(d, n))
	} else {
		if o, ok := d.Filter.Outline(); ok {
			panels = append(panels, outlinePanel(d, o))
		}
		panels = append(panels, listsPanel(dimensions))
	}
	panels = append(panels, pairsPanel("Results", results), pairsPanel("Inputs", inputs), notes(d, c, shown.To))

	height := vg.Length(2 * margin)
	for _, p := range panels {
		height += p.height
	}
	var canvas vg.CanvasWriterTo = vgsvg.New(sheetWidth, height)
	if png {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(sheetWidth, height), vgimg.UseDPI(144))}
	}
	sheet := draw.New(canvas)
	sheet.SetColor(color.White)
	sheet.Fill(sheet.Path())
	rest := draw.Crop(sheet, margin, -margin, margin, -margin)
	for _, p := range panels {
		p.draw(draw.Crop(rest, 0, 0, rest.Size().Y-p.height, 0))
		rest.Max.Y -= p.height
	}
	var b bytes.Buffer
	if _, err := canvas.WriteTo(&b); err != nil || png {
		return b.Bytes(), err
	}
	return withFallbackFonts(b.Bytes()), nil
}

// Circuit is a lumped filter's schematic alone, as SVG.
func Circuit(d *design.Design, n physics.Netlist) string {
	p := circuitPanel(d, n)
	const narrowest = 480 // a small circuit is shown larger, so that its values can be read
	width := vg.Length(2 * portRoom)
	for _, b := range ladderOf(n) {
		width += b.width()
	}
	canvas := vgsvg.New(min(max(width, narrowest), sheetWidth-2*margin), p.height)
	p.draw(draw.New(canvas))
	var b bytes.Buffer
	_, _ = canvas.WriteTo(&b) // to memory
	return string(withFallbackFonts(b.Bytes()))
}

// withFallbackFonts names Arial, which has the same widths, and is there where Liberation Sans is not.
func withFallbackFonts(svg []byte) []byte {
	const family = `style="font-family:Liberation Sans`
	return bytes.ReplaceAll(svg, []byte(family+";font-variant:normal"), []byte(family+",Arial,sans-serif"))
}

// style is text of a size, whose anchor is at its left and its baseline.
func style(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

func aligned(s text.Style, x text.XAlignment, y text.YAlignment) text.Style {
	s.XAlign, s.YAlign = x, y
	return s
}

func pen(width vg.Length, c color.Color) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

// fit cuts a text short at a width.
func fit(s text.Style, words string, width vg.Length) string {
	const longest = 300 // more than a line holds
	r := []rune(words)
	for n := min(len(r), longest); n > 0 && (len(r) > longest || s.Width(words) > width); n-- {
		r = r[:n]
		words = string(r[:n-1]) + "…"
	}
	return words
}

// wrap breaks a text into lines across the sheet, at its spaces.
func wrap(s text.Style, words string) (lines []string) {
	const width = sheetWidth - 2*margin
	for word := range strings.FieldsSeq(words) {
		if last := len(lines) - 1; last >= 0 && s.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, fit(s, word, width))
		}
	}
	return lines
}

func heading(d *design.Design) panel {
	return panel{headingHeight, func(c draw.Canvas) {
		title, small := style(15, ink), style(10, faint)
		title.Font.Weight = xfont.WeightBold
		name := design.Title(d)
		c.FillText(title, vg.Point{X: c.Min.X, Y: c.Max.Y - 15}, strings.ToUpper(name[:1])+name[1:])
		c.FillText(small, vg.Point{X: c.Min.X, Y: c.Max.Y - 30}, fit(small, design.Origin(d, strconv.Quote), c.Size().X))
		verdict := aligned(style(11, green), draw.XRight, draw.YBottom)
		if d.Verdict() != "meets the spec" {
			verdict.Color = red
		}
		c.FillText(verdict, vg.Point{X: c.Max.X, Y: c.Max.Y - 15}, design.Printable(d.Verdict()))
	}}
}
