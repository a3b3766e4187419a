package drawing

import (
	"fmt"
	"slices"
	"strings"

	"filtersweep/internal/export/artwork"
	"filtersweep/internal/export/design"
	"filtersweep/physics/table"
)

func (p *part) guideNotes() []string {
	const joint = " A joint does least harm halfway across the width, where no current of TE10 crosses it."
	notes := []string{p.metalNote()}
	scope := "Only the interior is defined. The outside, the flanges and the length of each port are free."
	if name := p.word("waveguide"); name != "" {
		scope += " The ports have the width of " + name + "."
	}
	switch p.form {
	case "e-plane":
		scope += " The width is " + p.mm(p.source.Width) + " throughout, and every step runs across all of it." + joint
	case "centred":
		scope += joint
	case "h-plane":
		scope += " The height is " + p.mm(p.source.Height) + " throughout."
	}
	notes = append(notes, scope, p.cornersNote())
	if p.has("post") {
		notes = append(notes, "Each post runs the full height, and must make contact all round with both broad walls.")
	}
	return notes
}

func (p *part) cornersNote() string {
	const sharp = "sharp: a radius or a chamfer changes the response."
	cutter, edge, short := p.corners()
	var radii []string
	if cutter.Sweep != 0 {
		radii = append(radii, "the inside corner has R"+p.mm(cutter.Radius))
	}
	if edge.Sweep != 0 {
		radii = append(radii, "the edge has R"+p.mm(edge.Radius))
	}
	if len(radii) == 0 {
		note := "All corners and edges are " + sharp
		if slices.ContainsFunc(design.Declaration(p.design).Parameters, func(f *table.Field) bool { return f.Key == "cutter_radius" }) {
			note += " If a cutter must leave a radius in the section, ask for a design with that cutter_radius."
		}
		return note
	}
	note := "At every step in the section " + strings.Join(radii, " and ") + ". Lengths run between the planes of the steps, as if they were sharp."
	if short {
		note += " Where a step is too shallow for a quarter circle, the arc stays tangent to its section's wall and ends in the plane of the step."
	}
	return note + " All other corners and edges are " + sharp
}

func (p *part) coaxNotes() []string {
	notes := []string{
		p.metalNote(),
		"The bore is Ø" + p.mm(p.source.Width) + " throughout. The outside, the connectors and the length of each port are free.",
		p.cornersNote(),
	}
	switch {
	case p.permittivity() <= 1:
		return append(notes, "The line is filled with air. The design has no support for the inner conductor, and any that is added changes the response.")
	case p.sleeved():
		return append(notes, "Each shaded sleeve is as long as its section, and fills the space from that section to the bore with no air gap. It has "+
			p.dielectric(p.permittivity())+". Everything else is air.")
	}
	return append(notes, "The shaded dielectric fills the whole line and its ports, with no air gap. It has "+p.dielectric(p.permittivity())+".")
}

func (p *part) boardNotes() []string {
	thickness := " " + design.Digits(p.number("metal_thickness_mm"), 4) + " mm thick when finished"
	if p.number("metal_thickness_mm") == 0 {
		thickness = ", which the design takes to have no thickness: agree one before making the part"
	}
	notes := []string{
		fmt.Sprintf("The lines are %s, of %s%s. The substrate is %s mm thick, and is taken to have %s.",
			p.word("medium"), p.metal(), thickness, design.Digits(p.number("substrate_height_mm"), 5), p.dielectric(p.number("permittivity"))),
		"Copper is shaded. Keep the ground unbroken under it, and keep solder mask, legend and other copper off the filter.",
		p.enclosureNote(),
	}
	const plated = "Each via is plated through to ground. Its diameter is that of the drill, before plating."
	if p.given("min_width_mm") {
		least := "The narrowest strip is " + p.mm(min(p.number("min_width_mm"), p.source.Width))
		if gap := artwork.NarrowestGap(p.design); gap > 0 {
			least += ", and the narrowest gap " + p.mm(float64(gap)/float64(artwork.MM))
		}
		notes = append(notes, least+".")
	}
	if p.free() {
		if p.has("via") {
			notes = append(notes, plated)
		}
		return notes
	}
	if p.features[0].Gap > 0 {
		notes = append(notes, "A coupled section is two strips of one width, with its gap between them. Its Y is the middle of that gap.")
	}
	if p.has("stub") {
		notes = append(notes, "A section's length runs from the centre of one stub to that of the next. A stub's runs from datum B to its open end, or to the centre of its via.")
	}
	if p.has("via") {
		notes = append(notes, plated+" It has the number of its stub, which runs on for one such diameter past the via's centre.")
	}
	return notes
}

func (p *part) enclosureNote() string {
	if p.word("enclosure") != "box" {
		return "The design has no housing. The edge of the board and the length of each feed are free."
	}
	note := "The board lies in a metal box, with each side wall " + p.mm(p.number("box_clearance_mm")) + " from the outermost copper"
	if p.word("medium") != "stripline" {
		note += " and the lid " + p.mm(p.number("box_height_mm")) + " above the substrate"
	}
	return note + ". The box is not drawn."
}
