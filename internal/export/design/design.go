// Package design is one filter as the exports see it, and the words that they share.
package design

import (
	"fmt"
	"slices"
	"strings"

	"filtersweep/physics"
	"filtersweep/physics/table"
)

// Design is one filter, with what was asked of it. Package sinks exports it, so its fields and its
// methods are promised; what only the writers need is a function.
type Design struct {
	// Row is a study's row, or what physics.Filter.Measure gave.
	Row *table.Row
	// Filter is nil if the row has no geometry, or if the study has Omitted columns that it needs.
	Filter  *physics.Filter
	Omitted []string
	Mask    physics.Mask
	// MaskUnknown is set for a row from a table that has lost its metadata. The Mask then has only the
	// design's own passband, to draw it by, and the row may have been measured over another.
	MaskUnknown bool
	Require     []string // the study's conditions, as they were typed
	// Name is what the user called the study or the geometry, if anything.
	Name string
	// Found names the bands of the mask that were not given, but found in the response.
	Found   []string
	Version string // of the program that exports it
}

// Family is the name of the design's family.
func Family(d *Design) string { return d.Row.Get("family").Text }

// Declaration is the family's declaration.
func Declaration(d *Design) physics.Declaration {
	all := physics.Analysable()
	if i := slices.IndexFunc(all, func(f physics.Declaration) bool { return f.Name == Family(d) }); i >= 0 {
		return all[i]
	}
	return physics.Declaration{}
}

// Title says what kind of filter it is. It holds nothing that a user typed.
func Title(d *Design) string {
	title := Declaration(d).Name + " filter"
	if order := d.Row.Get("filter_order"); order.Kind == table.Integer {
		title += fmt.Sprintf(" of order %.0f", order.Number)
	}
	return title
}

// Origin says where the design came from, or is empty. It has the user's names, passed through quote.
func Origin(d *Design, quote func(string) string) string {
	if d.Name == "" {
		return ""
	}
	point := d.Row.Get("point")
	if point.Kind == table.Null {
		return "geometry " + quote(d.Name)
	}
	origin := fmt.Sprintf("study %s, point %.0f", quote(d.Name), point.Number)
	if label := d.Row.Get("label"); label.Kind == table.Text {
		origin += ", label " + quote(label.Text)
	}
	return origin
}

func (d *Design) failed() bool { return d.Filter == nil && len(d.Omitted) == 0 }

// Verdict says in a few words how the design went, or is empty if nothing was asked of it.
func (d *Design) Verdict() string {
	status, meets := d.Row.Get("status").Text, d.Row.Get("meets_spec")
	verdict := "meets the spec"
	switch {
	case d.failed():
		return status
	case meets.Kind == table.Null:
		return ""
	case meets.Number == 0:
		verdict = "does not meet the spec"
	}
	if status != "" && status != "ok" {
		return status + ", " + verdict
	}
	return verdict
}

// Method says what kind of model the design's figures come from, or is empty if it has no Filter.
func Method(d *Design) string {
	if d.Filter == nil {
		return ""
	}
	_, lumped := d.Filter.Netlist()
	switch {
	case lumped:
		return "a lumped circuit"
	case physics.FromClosedForms(d.Row):
		return "closed forms"
	case d.Row.Get("measure").Text == "full-wave" && d.Row.Get("model").Text == "closed-form":
		return "full wave, after a design by closed forms"
	case d.Row.Get("medium").Text == "ideal":
		return "ideal lines"
	}
	return "full wave"
}

// FreeNote says how to read the inputs of a design to a mask. It is empty for any other.
func FreeNote(d *Design) string {
	if !d.has("binding") {
		return ""
	}
	return "It is designed to the mask, with every dimension free. A prototype's inputs, such as response, gave only one start of the search."
}

// MarginNote warns of a design to a mask that has too little margin to be made as it is. It is empty for any other.
func MarginNote(d *Design) string {
	const little, fairYield = 0.5, 50 // dB and %
	margin := d.Row.Get("margin_db").Number
	if !d.has("binding") || d.Row.Get("meets_spec").Number == 0 || margin >= little || d.Row.Get("yield_pct").Number >= fairYield {
		return ""
	}
	return fmt.Sprintf("the design presses against its mask, with %.2f dB of margin, which even the rounding of its dimensions may use up: "+
		"give it a tolerance and a floor on yield_pct before it is made", max(margin, 0))
}

// Particulars lists the inputs that are part of the geometry, such as a guide's width or a board's
// substrate, which a flat drawing cannot show. Words are quoted.
func Particulars(d *Design) (list []string) {
	row := d.Filter.Dimensions()
	for _, f := range Declaration(d).Geometry {
		switch v := row.Get(f.Name); {
		case f.Key == "" || v.Kind == table.Null:
		case v.Kind == table.Text:
			list = append(list, f.Key+" "+Quote(v.Text))
		case v.Number != 0 && (f.Key != "metal" || row.Get("metal").Kind == table.Null):
			list = append(list, strings.TrimSpace(f.Key+" "+Digits(v.Number, 6)+" "+string(f.Unit)))
		}
	}
	return list
}

// Warnings are the row's, and after them any more that a response up to some frequency calls for.
func (d *Design) Warnings(highest float64) []string {
	all := slices.Clone(d.Row.Get("warnings").Texts)
	if d.Filter == nil || highest == 0 {
		return all
	}
	for _, w := range d.Filter.Warnings(highest) {
		if !slices.Contains(all, w) {
			all = append(all, w)
		}
	}
	return all
}

// Comments are the lines that head a file. They are printable ASCII, and each starts with words of
// our own, so no name can end a comment or pass for a directive. Highest is the top of the
// file's response, or 0 if it has none.
func Comments(d *Design, highest float64) []string {
	lines := []string{Title(d) + ", from filtersweep " + d.Version}
	add := func(lead, text string) {
		if text != "" {
			lines = append(lines, lead+text)
		}
	}
	add("", Origin(d, Quote))
	add("verdict: ", d.Verdict())
	add("message: ", d.Row.Get("message").Text)
	for _, f := range Figures(d) {
		if f.Achieved != "" {
			add("measured: ", strings.TrimSuffix(fmt.Sprintf("%s %s, %s", f.Name, f.Achieved, f.Band), ", "))
		}
	}
	for _, w := range d.Warnings(highest) {
		add("warning: ", w)
	}
	for i := range lines {
		lines[i] = ASCII(lines[i])
	}
	return lines
}
