// Package datasheet writes one design as text for a terminal.
package datasheet

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"filtersweep/internal/export/design"
	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Text is the design's verdict, inputs, figures against the spec, dimensions and warnings. Values
// go by their columns' names, which are the names to use in a query.
func Text(d *design.Design) string {
	var p page
	head := design.Title(d)
	if verdict := d.Verdict(); verdict != "" {
		head += ": " + verdict
	}
	p.line(design.Printable(head))
	if origin := design.Origin(d, strconv.Quote); origin != "" {
		p.line(origin)
	}
	if t := d.Mask.Temperature; t.Given() {
		p.line(fmt.Sprintf("from %g °C to %g °C, with dimensions at 20 °C", unit.Celsius.FromSI(t.From), unit.Celsius.FromSI(t.To)))
	}
	if note := design.FreeNote(d); note != "" {
		p.paragraph("", note)
	}
	if message := d.Row.Get("message").Text; message != "" {
		p.line("")
		p.paragraph("", design.Printable(message))
	}

	figures := design.Figures(d)
	c := sortColumns(d, figures)
	p.pairs("Inputs", c.inputs)
	p.figures(figures)
	p.pairs("Results", c.results)
	if slices.ContainsFunc(c.results, func(pair []string) bool { return pair[0] == "achieved_return_loss_db" }) {
		p.paragraph("  ", "Here the return loss and the rejections are without loss, and at 20 °C.")
	}
	p.lists("Dimensions, from source to load", c.dimensions)
	for _, parts := range c.copper {
		p.lists(parts.heading, parts.lists)
	}
	p.stresses(design.Stresses(d))
	p.runs("Prototype", c.prototype)
	if warnings := d.Row.Get("warnings").Texts; len(warnings) > 0 {
		p.heading("Warnings")
		for _, w := range warnings {
			p.paragraph("  - ", design.Printable(w))
		}
	}
	if physics.FromClosedForms(d.Row) {
		p.heading("Model")
		p.paragraph("  ", strings.ReplaceAll(physics.ClosedFormNotice, "\n", " "))
	}
	return p.String()
}

// columns are a row's values that are not null, as text, each after its name.
type columns struct {
	inputs, results, dimensions, prototype [][]string
	copper                                 []partedList
}

// partedList is a column whose entries have several parts, as a list of each part.
type partedList struct {
	heading string
	lists   [][]string
}

func parted(f *table.Field, numbers []float64) partedList {
	p := partedList{heading: f.Name}
	for i, name := range f.Parts {
		texts := []string{name}
		for entry := range slices.Chunk(numbers, len(f.Parts)) {
			texts = append(texts, strconv.FormatFloat(entry[i], 'f', 4, 64))
		}
		p.lists = append(p.lists, texts)
	}
	return p
}

func sortColumns(d *design.Design, figures []design.Figure) (c columns) {
	elsewhere := []string{
		"point", "study", "family", "label", "status", "message", "warnings", "warning_kinds", "meets_spec", "unmet", "margin_db",
		"frequencies_ghz", "s11_db", "s21_db", "group_delay_ns",
	}
	for _, f := range figures {
		elsewhere = append(elsewhere, f.Columns...)
	}
	for i, f := range d.Row.Schema.Fields() {
		v := d.Row.Values[i]
		if v.Kind == table.Null || slices.Contains(elsewhere, f.Name) {
			continue
		}
		switch {
		case v.Kind == table.Numbers && len(v.Numbers) == 0:
		case len(f.Parts) > 0:
			c.copper = append(c.copper, parted(f, v.Numbers))
		case v.Kind == table.Numbers && f.Unit == unit.None && f.Name != "permittivities":
			run := []string{f.Name}
			for _, x := range v.Numbers {
				run = append(run, design.Digits(x, 5))
			}
			c.prototype = append(c.prototype, run)
		case v.Kind == table.Numbers:
			c.dimensions = append(c.dimensions, list(f, v.Numbers))
		case f.Key != "":
			c.inputs = append(c.inputs, []string{f.Name, scalar(f, v)})
		default:
			c.results = append(c.results, []string{f.Name, scalar(f, v)})
		}
	}
	return c
}

func scalar(f *table.Field, v table.Value) string {
	switch {
	case v.Kind == table.Text:
		return design.Printable(v.Text)
	case v.Kind == table.Texts:
		return design.Printable(strings.Join(v.Texts, ", "))
	case v.Kind == table.Bool:
		return strconv.FormatBool(v.Number != 0)
	case v.Kind == table.Integer, f.Key != "" && design.Digits(v.Number, 8) == design.Exact(v.Number): // as it was typed
		return design.Exact(v.Number)
	case f.Unit == unit.MM:
		return strconv.FormatFloat(v.Number, 'f', places(f, []float64{v.Number}), 64)
	}
	return design.Digits(v.Number, 6)
}

// list is a column's name, and then its entries with their points in line.
func list(f *table.Field, numbers []float64) []string {
	texts, n := []string{f.Name}, places(f, numbers)
	for _, x := range numbers {
		if x == 0 && f.Unit != unit.MM {
			texts = append(texts, "-") // a branch that has no such part
		} else {
			texts = append(texts, strconv.FormatFloat(x, 'f', n, 64))
		}
	}
	return texts
}

// places is the decimals that give a length to 0.1 µm, and the least of other numbers five digits.
func places(f *table.Field, numbers []float64) int {
	least, digits := 0, 5
	if f.Unit == unit.MM {
		least, digits = 4, 3
	}
	for _, x := range numbers {
		if x != 0 {
			least = max(least, digits-1-int(math.Floor(math.Log10(math.Abs(x)))))
		}
	}
	return min(least, 15)
}

func (p *page) figures(figures []design.Figure) {
	if len(figures) == 0 {
		return
	}
	p.heading("Figures")
	rows := [][]string{{"", "band", "achieved", "asked", "margin", ""}}
	if !slices.ContainsFunc(figures, func(f design.Figure) bool { return f.Asked != "" }) {
		rows[0] = rows[0][:3]
	}
	for _, f := range figures {
		rows = append(rows, []string{f.Name, f.Band, f.Achieved, f.Asked, f.Margin, f.Verdict})
	}
	p.table(rows, func(column int) bool { return column >= 2 && column <= 4 })
}

func (p *page) stresses(parts [][]string) {
	if len(parts) == 0 {
		return
	}
	p.heading("What each part must withstand")
	p.table(append([][]string{{"part", "value", "voltage", "current"}}, parts...), func(column int) bool { return column > 0 })
	p.paragraph("  ", design.StressNote)
}

// Response is a table of the S-parameters and the group delay, with one word to each heading.
func Response(d *design.Design, frequencies []float64) (string, error) {
	response, err := d.Filter.Response(frequencies)
	if err != nil {
		return "", err
	}
	delays, err := d.Filter.GroupDelay(frequencies)
	if err != nil {
		return "", err
	}
	decimals := 0
	for _, f := range frequencies {
		_, fraction, _ := strings.Cut(design.Digits(f/1e9, 8), ".")
		decimals = max(decimals, len(fraction))
	}
	rows := [][]string{{"frequency_ghz", "s11_db", "s21_db", "s22_db", "group_delay_ns"}}
	level := func(s complex128) string { return fmt.Sprintf("%.4f", physics.Decibels(s)) }
	for i, s := range response {
		rows = append(rows, []string{
			fmt.Sprintf("%.*f", decimals, frequencies[i]/1e9), level(s.S11), level(s.S21), level(s.S22), fmt.Sprintf("%.5f", delays[i]*1e9),
		})
	}
	var p page
	p.heading("Response")
	p.table(rows, func(int) bool { return true })
	return p.String(), nil
}

// Sections gives what Text prints beside the figures, for another layout. An input or a result is
// a column's name and its value; a list of dimensions or of the prototype is a name and its entries.
func Sections(d *design.Design) (inputs, results, dimensions, prototype [][]string) {
	c := sortColumns(d, design.Figures(d))
	return c.inputs, c.results, c.dimensions, c.prototype
}
