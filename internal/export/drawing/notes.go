package drawing

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"filtersweep/internal/export/design"
	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// notes says what the views and tables cannot.
func (p *part) notes() []string {
	notes := []string{p.sizesNote(), p.datumNote(), p.toleranceNote()}
	switch p.form {
	case "board":
		notes = append(notes, p.boardNotes()...)
	case "coaxial":
		notes = append(notes, p.coaxNotes()...)
	default:
		notes = append(notes, p.guideNotes()...)
	}
	return append(notes, p.responseNotes()...)
}

func (p *part) sizesNote() string {
	finish := "after any plating"
	if p.form == "board" {
		finish = "with no allowance for etching"
	}
	return "Dimensions are in mm, at 20 °C, and are those of the finished part, " + finish + "."
}

func (p *part) datumNote() string {
	if p.free() {
		return "X and Y are the design's own, and datum B is Y = 0. The copper is all of the rectangles and feeds together. Each feed runs outward from its X."
	}
	a := "the plane of the first step"
	switch {
	case p.has("post"):
		a = "the centre of the first post"
	case p.has("stub"):
		a = "the outer edge of the first stub, or of its via's pad if it has one"
	case p.form == "board":
		a = "the end of the source's feed"
	}
	b := "Every section is centred on the axis, datum B."
	switch {
	case p.flatFloor():
		b = "Datum B is the flat wall, from which every height is measured."
	case p.has("post"):
		b = "Every post is centred on datum B, the middle of the guide."
	case p.form == "board" && p.source.Y != 0:
		b = "Y is measured from datum B, the upper edge of that feed."
	case p.form == "board":
		b = "Y is measured from datum B, on which the feeds and sections are centred."
	}
	return "X is measured from datum A, " + a + ". " + b
}

// sharedTolerances are the limits of errors that a whole guide or board shares, with what they apply to.
var sharedTolerances = []struct{ column, what, unit string }{
	{"width_tolerance_mm", "the width of the whole guide", " mm"},
	{"etch_tolerance_mm", "the place of every copper edge", " mm"},
	{"substrate_height_tolerance_mm", "the substrate's thickness", " mm"},
	{"permittivity_tolerance_pct", "the permittivity", " %"},
}

func (p *part) given(column string) bool { return p.row.Get(column).Kind != table.Null }

func (p *part) limit(column string) string { return "±" + design.Digits(p.number(column), 4) }

// tolerance is the title block's entry.
func (p *part) tolerance() string {
	switch {
	case p.given("tolerance_mm"):
		return p.limit("tolerance_mm") + " mm"
	case p.given("etch_tolerance_mm"):
		return p.limit("etch_tolerance_mm") + " mm per edge"
	}
	return unspecified
}

const unspecified = "NOT SPECIFIED"

func (p *part) toleranceNote() string {
	note := "The design gives no tolerance for its sizes: agree one before making the part."
	if p.given("tolerance_mm") {
		note = "Each size has a tolerance of " + p.tolerance() + "."
	} else if p.given("etch_tolerance_mm") {
		note = ""
	}
	for _, t := range sharedTolerances {
		if p.given(t.column) {
			note += " Hold " + t.what + " to " + p.limit(t.column) + t.unit + "."
		}
	}
	return note + " Dimensions in brackets are for reference, and are rounded from the exact sums."
}

// metal names the conductor, or is empty if the design has none.
func (p *part) metal() string {
	if conductivity := p.number("conductivity_s_per_m"); p.word("metal") == "" && conductivity > 0 {
		return "metal of " + design.Digits(conductivity/1e6, 4) + " MS/m"
	}
	return p.word("metal")
}

// substrate names a board's dielectric.
func (p *part) substrate() string {
	if name := p.word("substrate"); name != "" {
		return shortened(name)
	}
	return "substrate of εr " + design.Digits(p.number("permittivity"), 5)
}

// material is the title block's entry.
func (p *part) material() string {
	switch {
	case p.form == "board":
		return p.substrate() + ", " + design.Digits(p.number("substrate_height_mm"), 5) + " mm; " + p.metal()
	case p.permittivity() > 1:
		return cmp.Or(p.metal(), "metal "+unspecified) + "; dielectric of εr " + design.Digits(p.permittivity(), 5)
	}
	return cmp.Or(p.metal(), unspecified)
}

func (p *part) metalNote() string {
	note := "The design names no metal, and its figures have no loss in the walls."
	if p.metal() != "" {
		note = "The surfaces that carry current are " + p.metal() + ", solid or plated. The computed loss is that of smooth metal."
	}
	if p.given("expansion_ppm_per_k") {
		note += " The body expands by " + design.Digits(p.number("expansion_ppm_per_k"), 4) + " ppm/K."
	}
	return note
}

func (p *part) dielectric(permittivity float64) string {
	text := "a relative permittivity of " + design.Digits(permittivity, 5)
	if tangent := p.number("loss_tangent"); tangent > 0 {
		text += " and a loss tangent of " + design.Digits(tangent, 4)
	}
	return text
}

// responseNotes gives the figures that a finished part can be checked against, and the design's warnings.
func (p *part) responseNotes() (notes []string) {
	var results []string
	for _, f := range design.Figures(p.design) {
		if f.Achieved == "" {
			continue
		}
		result := strings.TrimSuffix(f.Name+" "+f.Achieved+", "+f.Band, ", ")
		if f.Verdict == "MISSED" {
			result += " (MISSES " + f.Asked + ")"
		}
		results = append(results, result)
	}
	lead := "Computed response: "
	if t := p.design.Mask.Temperature; t.Given() {
		lead = fmt.Sprintf("Computed response, the worst from %g °C to %g °C: ", unit.Celsius.FromSI(t.From), unit.Celsius.FromSI(t.To))
	}
	if len(results) > 0 {
		notes = append(notes, lead+strings.Join(results, "; ")+".")
	}
	if physics.FromClosedForms(p.design.Row) {
		notes = append(notes, physics.ClosedFormNotice)
	}
	if message := p.design.Row.Get("message").Text; message != "" {
		notes = append(notes, "WARNING: "+message+".")
	}
	if note := design.MarginNote(p.design); note != "" {
		notes = append(notes, "WARNING: "+note+".")
	}
	for _, w := range p.design.Warnings(0) {
		notes = append(notes, "WARNING: "+w+".")
	}
	return notes
}

func notesHeading(c *canvas) block {
	return block{captionRoom - 2, func(topLeft point) { c.caption(topLeft, "NOTES", 0) }}
}

// noteBlocks numbers and wraps the notes. A long one is several blocks, so that any column holds it.
func noteBlocks(c *canvas, notes []string) (blocks []block) {
	const indent, lineHeight, mostLines = 6.0, 3.7, 8
	style := figures.anchored(0)
	for i, note := range notes {
		number := strconv.Itoa(i+1) + "."
		for lines := range slices.Chunk(c.wrap(style, note, columnWidth-indent), mostLines) {
			label := number
			number = ""
			blocks = append(blocks, block{float64(len(lines))*lineHeight + 0.8, func(topLeft point) {
				c.text(style, xy(topLeft.X, topLeft.Y-lineHeight/2), label)
				for j, line := range lines {
					c.text(style, xy(topLeft.X+indent, topLeft.Y-(float64(j)+0.5)*lineHeight), line)
				}
			}})
		}
	}
	return blocks
}
