package report

import (
	"context"
	"strconv"

	"filtersweep/internal/export/datasheet"
	"filtersweep/internal/export/design"
	"filtersweep/internal/export/outline"
	"filtersweep/internal/export/picture"
	"filtersweep/physics/table"
)

// sheet is all that the page knows of one design. Its words are those of the show command.
type sheet struct {
	Study   int   `json:"study"`
	Outcome int   `json:"outcome"` // a place in Study.Counts
	Values  []any `json:"values"`  // by the report's columns

	Title      string      `json:"title"`
	Verdict    string      `json:"verdict"`
	Method     string      `json:"method,omitempty"` // what the figures come from
	Message    string      `json:"message,omitempty"`
	Warnings   []string    `json:"warnings,omitempty"`
	Omitted    []string    `json:"omitted,omitempty"`
	Figures    [][8]string `json:"figures,omitempty"` // name, band, achieved, asked, margin, verdict, requirement, and "binds" or nothing
	Inputs     [][]string  `json:"inputs,omitempty"`
	Results    [][]string  `json:"results,omitempty"`
	Dimensions [][]string  `json:"dimensions,omitempty"`
	Prototype  [][]string  `json:"prototype,omitempty"`

	Response *response `json:"response,omitempty"`
	Undrawn  string    `json:"undrawn,omitempty"` // why a design with a geometry has no response: spared, or the model's error
	Drawing  *drawing  `json:"drawing,omitempty"`
	Endings  []string  `json:"endings,omitempty"` // of the files to suggest in the export command
}

// drawing is an outline to scale, or with no size, a schematic.
type drawing struct {
	SVG    string  `json:"svg"`
	View   string  `json:"view"`
	Width  float64 `json:"width,omitempty"` // mm
	Height float64 `json:"height,omitempty"`
}

// spared is the Undrawn of a design whose response there was no time for.
const spared = "spared"

func sheetOf(ctx context.Context, r *Report, e Entry) sheet {
	d := e.Design
	s := sheet{
		Study: e.Study, Title: design.Title(d), Verdict: d.Verdict(), Method: design.Method(d),
		Message: d.Row.Get("message").Text, Warnings: d.Row.Get("warnings").Texts, Omitted: d.Omitted,
	}
	switch {
	case d.Filter == nil && d.Omitted == nil:
		s.Outcome = 2
	case d.Row.Get("meets_spec").Number == 0:
		s.Outcome = 1
	}
	for _, c := range r.Columns {
		s.Values = append(s.Values, plain(d.Row.Get(c.Name), c.Input))
	}
	for _, f := range design.Figures(d) {
		binds := ""
		if f.Binds {
			binds = "binds"
		}
		s.Figures = append(s.Figures, [8]string{f.Name, f.Band, f.Achieved, f.Asked, f.Margin, f.Verdict, f.Requirement, binds})
	}
	s.Inputs, s.Results, s.Dimensions, s.Prototype = datasheet.Sections(d)
	if d.Filter == nil {
		return s
	}
	s.Endings = []string{".s2p"}
	var err error
	if !e.Spared && ctx.Err() == nil {
		s.Response, err = responseOf(ctx, d)
	}
	switch {
	case s.Response == nil && (e.Spared || ctx.Err() != nil):
		s.Undrawn = spared
		s.Endings = append(s.Endings, ".png")
	case err != nil:
		s.Undrawn = err.Error()
	}
	if o, ok := d.Filter.Outline(); ok {
		low, high := outline.Bounds(o.Loops...)
		s.Drawing = &drawing{outline.SVG(o), o.View, round(high.X-low.X, 5), round(high.Y-low.Y, 5)}
		s.Endings = append(s.Endings, ".dxf")
	} else if n, ok := d.Filter.Netlist(); ok {
		s.Drawing = &drawing{SVG: picture.Circuit(d, n)}
		s.Endings = append(s.Endings, ".cir")
	}
	return s
}

// plain is a cell for JSON. A result keeps more digits than any screen shows, and an input all of
// them, so that it stays equal to its value in Axis.Values.
func plain(v table.Value, input bool) any {
	switch {
	case v.Kind == table.Null:
		return nil
	case v.Kind == table.Text:
		return v.Text
	case v.Kind == table.Number && !input:
		return round(v.Number, 7)
	}
	return v.Number
}

func round(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(design.Digits(x, digits), 64)
	return x
}
