package picture

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"filtersweep/internal/export/chart"
	"filtersweep/internal/export/design"
	"filtersweep/physics"
)

const (
	textSize  = 8.5
	mostLines = 24 // of figures, and of notes
)

// entry is a text in a table, anchored at a distance from the left margin.
type entry struct {
	text  string
	x     vg.Length
	align draw.XAlignment
	color color.Color
}

// tablePanel sets lines of entries under a heading. With no lines, it takes no room.
func tablePanel(heading string, lines [][]entry) panel {
	if len(lines) == 0 {
		return panel{0, func(draw.Canvas) {}}
	}
	const top = 21
	return panel{vg.Length(top + lineHeight*len(lines) + 4), func(c draw.Canvas) {
		caption(c, heading)
		for i, line := range lines {
			for _, e := range line {
				if e.text != "" {
					at := vg.Point{X: c.Min.X + e.x, Y: c.Max.Y - vg.Length(top+lineHeight*(i+1))}
					c.FillText(aligned(style(textSize, e.color), e.align, draw.YBottom), at, e.text)
				}
			}
		}
	}}
}

func shortened(lines [][]entry) [][]entry {
	if len(lines) <= mostLines {
		return lines
	}
	return append(lines[:mostLines], []entry{{fmt.Sprintf("and %d more lines", len(lines)-mostLines), 0, draw.XLeft, faint}})
}

// figuresPanel sets the measured figures against the spec.
func figuresPanel(d *design.Design) panel {
	s := style(textSize, ink)
	line := func(f design.Figure, c, verdict color.Color) []entry {
		room := vg.Length(270)
		if f.Achieved == "" && f.Asked == "" { // a condition
			room = 490
		}
		return []entry{
			{fit(s, f.Name, 170), 0, draw.XLeft, c},
			{fit(s, f.Band, room), 181, draw.XLeft, c},
			{f.Achieved, 510, draw.XRight, c},
			{f.Asked, 582, draw.XRight, c},
			{f.Margin, 650, draw.XRight, c},
			{f.Verdict, sheetWidth - 2*margin, draw.XRight, verdict},
		}
	}
	figures, head := design.Figures(d), design.Figure{Band: "band", Achieved: "achieved"}
	if slices.ContainsFunc(figures, func(f design.Figure) bool { return f.Asked != "" }) {
		head.Asked, head.Margin = "asked", "margin"
	}
	lines := [][]entry{line(head, faint, faint)}
	for _, f := range figures {
		missed := f.Verdict == "MISSED"
		if f.Binds {
			f.Verdict += ", binds"
		}
		if missed {
			lines = append(lines, line(f, red, red))
		} else {
			lines = append(lines, line(f, ink, green))
		}
	}
	return tablePanel("Figures", shortened(lines))
}

// listsPanel sets lists of dimensions, each a name and its entries, across the sheet under their numbers.
func listsPanel(lists [][]string) panel {
	s := style(textSize, ink)
	var names, column vg.Length
	longest := 0
	for _, list := range lists {
		names, longest = max(names, s.Width(list[0])), max(longest, len(list)-1)
		for _, text := range list[1:] {
			column = max(column, s.Width(text)+10)
		}
	}
	var lines [][]entry
	if longest > 0 {
		most := max(1, int((sheetWidth-2*margin-names)/column))
		runs := (longest + most - 1) / most
		across := (longest + runs - 1) / runs
		column = min(70, (sheetWidth-2*margin-names)/vg.Length(across))
		for first := 1; first <= longest; first += across {
			run := make([][]entry, 1+len(lists))
			for i := first; i < first+across && i <= longest; i++ {
				x := names + column*vg.Length(i-first+1)
				run[0] = append(run[0], entry{strconv.Itoa(i), x, draw.XRight, faint})
				for j, list := range lists {
					if i == first && i < len(list) {
						run[j+1] = []entry{{list[0], 0, draw.XLeft, faint}}
					}
					if i < len(list) {
						run[j+1] = append(run[j+1], entry{list[i], x, draw.XRight, ink})
					}
				}
			}
			lines = append(lines, run...)
		}
	}
	return tablePanel("Dimensions, from source to load", lines)
}

// pairsPanel sets names and values in four columns, which read downward.
func pairsPanel(heading string, pairs [][]string) panel {
	const columns, width, name = 4, (sheetWidth - 2*margin) / 4, 108
	s := style(textSize, ink)
	lines := make([][]entry, (len(pairs)+columns-1)/columns)
	for i, pair := range pairs {
		x, line := vg.Length(i/len(lines)*width), &lines[i%len(lines)]
		key := fit(s, pair[0], width-30)
		tab := max(name, s.Width(key)+4)
		*line = append(*line, entry{key, x, draw.XLeft, faint}, entry{fit(s, pair[1], width-tab-2), x + tab, draw.XLeft, ink})
	}
	return tablePanel(heading, lines)
}

// notes says how to read the sheet, and gives the warnings for a response up to some frequency.
func notes(d *design.Design, curves *chart.Chart, highest float64) panel {
	var lines [][]entry
	add := func(c color.Color, text string) {
		for _, line := range wrap(style(textSize, c), design.Printable(text)) {
			lines = append(lines, []entry{{line, 0, draw.XLeft, c}})
		}
	}
	add(red, d.Row.Get("message").Text)
	own := len(d.Warnings(0))
	for i, w := range d.Warnings(highest) {
		if i < own {
			add(ink, "Warning: "+w+".")
		} else {
			add(faint, "Of the plot beyond the mask: "+w+".")
		}
	}
	if physics.FromClosedForms(d.Row) {
		add(ink, strings.ReplaceAll(physics.ClosedFormNotice, "\n", " "))
	} else {
		add(faint, "The figures come from "+design.Method(d)+".")
	}
	add(faint, design.FreeNote(d))
	add(faint, strings.Join(curves.Notes, " "))
	if curves.Delay != nil {
		add(faint, curves.Delay.Note)
	}
	return tablePanel("Notes", shortened(lines))
}
