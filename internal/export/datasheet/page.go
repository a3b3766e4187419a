package datasheet

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// width is the terminal's that paragraphs and pairs are laid out for.
const width = 80

// page lays out text.
type page struct{ strings.Builder }

func (p *page) line(text string) { p.WriteString(strings.TrimRight(text, " ") + "\n") }

func (p *page) heading(text string) { p.line("\n" + text) }

// paragraph wraps a text, with a hanging indent as wide as its lead.
func (p *page) paragraph(lead, text string) {
	line := lead
	for word := range strings.FieldsSeq(text) {
		if len(line) > len(lead) && utf8.RuneCountInString(line+word) > width {
			p.line(line)
			line = strings.Repeat(" ", len(lead))
		}
		line += word + " "
	}
	p.line(line)
}

// table aligns cells in columns, to the right where asked.
func (p *page) table(rows [][]string, right func(column int) bool) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			if pad := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell)); right(i) {
				line += "  " + pad + cell
			} else {
				line += "  " + cell + pad
			}
		}
		p.line(line)
	}
}

// pairs sets names and values in two columns, which read downward, or in one if two are too wide.
func (p *page) pairs(heading string, pairs [][]string) {
	if len(pairs) == 0 {
		return
	}
	p.heading(heading)
	rows := make([][]string, (len(pairs)+1)/2)
	for i, pair := range pairs {
		if i >= len(rows) {
			rows[i-len(rows)] = append(rows[i-len(rows)], "", pair[0], pair[1])
		} else {
			rows[i] = pair
		}
	}
	left := func(int) bool { return false }
	var trial page
	trial.table(rows, left)
	for line := range strings.Lines(trial.String()) {
		if utf8.RuneCountInString(line) > width+len("\n") {
			rows = pairs
		}
	}
	p.table(rows, left)
}

// runs sets each list after its name, as running text.
func (p *page) runs(heading string, lists [][]string) {
	if len(lists) > 0 {
		p.heading(heading)
	}
	for _, list := range lists {
		p.paragraph(fmt.Sprintf("  %-12s ", list[0]), strings.Join(list[1:], " "))
	}
}

// lists sets lists side by side under their names, with their entries numbered. Those that do not
// fit go in another table below.
func (p *page) lists(heading string, lists [][]string) {
	if len(lists) > 0 {
		p.heading(heading)
	}
	for len(lists) > 0 {
		rows, used := [][]string{{"#"}}, len("  101")
		for n := 0; len(lists) > 0 && (n == 0 || used+2+len(lists[0][0]) <= width); n++ {
			for i, cell := range lists[0] {
				if i == len(rows) {
					rows = append(rows, []string{strconv.Itoa(i)})
				}
				rows[i] = append(append(rows[i], make([]string, n+1-len(rows[i]))...), cell)
			}
			used, lists = used+2+len(lists[0][0]), lists[1:]
		}
		p.table(rows, func(int) bool { return true })
		if len(lists) > 0 {
			p.line("")
		}
	}
}
