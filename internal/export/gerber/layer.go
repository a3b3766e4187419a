package gerber

import (
	"bytes"
	"fmt"
	"strings"

	"filtersweep/internal/export/artwork"
	"filtersweep/internal/export/design"
)

// layer is a Gerber file as it is written. Its coordinates are whole nanometres.
type layer struct {
	bytes.Buffer
	order              *order
	function, polarity string
	apertures          int
}

// A comment or an attribute ends at * or %, and a backslash starts an escape. A comma ends an attribute's field.
var (
	reserved      = []string{`\`, `\u005C`, "*", `\u002A`, "%", `\u0025`}
	commentEscape = strings.NewReplacer(reserved...)
	fieldEscape   = strings.NewReplacer(append([]string{",", `\u002C`}, reserved...)...)
)

func (o *order) newLayer(function, polarity string) *layer {
	l := &layer{order: o, function: function, polarity: polarity}
	l.command("TF.GenerationSoftware,filtersweep,filtersweep,%s", fieldEscape.Replace(design.ASCII(o.design.Version)))
	l.command("TF.Part,Single")
	l.command("TF.SameCoordinates")
	l.command("TF.FileFunction,%s", function)
	l.command("TF.FilePolarity,%s", polarity)
	for _, line := range o.Provenance() {
		fmt.Fprintf(l, "G04 %s*\n", commentEscape.Replace(line))
	}
	l.command("FSLAX46Y46")
	l.command("MOMM")
	l.command("LPD")
	l.WriteString("G01*\n")
	return l
}

// command writes an extended command.
func (l *layer) command(format string, arguments ...any) {
	fmt.Fprintf(l, "%%%s*%%\n", fmt.Sprintf(format, arguments...))
}

// The operations.
const draw, move, flash = "D01", "D02", "D03"

func (l *layer) operate(operation string, p artwork.Point) {
	p = l.order.place(p)
	fmt.Fprintf(l, "X%dY%d%s*\n", p.X, p.Y, operation)
}

func (l *layer) contour(p artwork.Polygon) {
	l.operate(move, p[0])
	for i := range p {
		l.operate(draw, p[(i+1)%len(p)])
	}
}

// aperture defines a circle, and selects it.
func (l *layer) aperture(function string, diameter artwork.Length) {
	const first = 10
	l.command("TA.AperFunction,%s", function)
	l.command("ADD%dC,%v", first+l.apertures, diameter)
	l.command("TD")
	fmt.Fprintf(l, "D%d*\n", first+l.apertures)
	l.apertures++
}

// regions fills some polygons.
func (l *layer) regions(function string, polygons ...artwork.Polygon) {
	// A region needs no aperture, but some readers take a file without one for the obsolete RS-274-D.
	l.aperture(function, mm/10)
	l.command("TA.AperFunction,%s", function)
	for _, p := range polygons {
		l.WriteString("G36*\n")
		l.contour(p)
		l.WriteString("G37*\n")
	}
	l.command("TD")
}

// lands flashes a pad at each via, by which a board house tells it from a component's hole.
func (l *layer) lands(vias []artwork.Via) {
	for i, v := range vias {
		if i == 0 || v.Land != vias[i-1].Land {
			l.aperture("ViaPad", v.Land)
		}
		l.operate(flash, v.Point)
	}
}

func (l *layer) profile(p artwork.Polygon) {
	l.aperture("Profile", mm/20)
	l.contour(p)
}

func (l *layer) close(name, purpose string) file {
	l.WriteString("M02*\n")
	return file{l.order.Name() + "-" + name, purpose, l.function, l.polarity, l.Bytes()}
}
