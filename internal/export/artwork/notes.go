package artwork

import (
	"fmt"
	"math"
	"strings"

	"filtersweep/internal/export/design"
	"filtersweep/physics"
)

// rounded gives a length to the micrometre, with its unit.
func rounded(l Length) string { return design.Exact(math.Round(l.InMM()*1e3)/1e3) + " mm" }

// Provenance says what the design is, where it came from, and what its figures are. Like the other
// notes, its lines are printable ASCII in which a user's text is quoted.
func (b *Board) Provenance() []string {
	lines := design.Comments(b.design, 0)
	for i, line := range lines {
		if figure, ok := strings.CutPrefix(line, "measured: "); ok {
			lines[i] = "computed: " + figure // a board house would take it for a test that was made
		}
	}
	if note := design.MarginNote(b.design); note != "" {
		lines = append(lines, "warning: "+note)
	}
	if physics.FromClosedForms(b.design.Row) {
		lines = append(lines, strings.Split(physics.ClosedFormNotice, "\n")...)
	}
	return lines
}

// StackUp says which layers and which enclosure the figures hold for.
func (b *Board) StackUp() []string {
	substrate := "Substrate: "
	if b.Substrate != "" {
		substrate += design.Quote(b.Substrate) + ", "
	}
	substrate += "permittivity " + design.Digits(b.Permittivity, 5) + ", loss tangent " + design.Digits(b.LossTangent, 4) + "."
	line := "Microstrip, " + b.Height.String() + " mm above its ground."
	if b.Stripline {
		line = fmt.Sprintf("Stripline, %v mm from ground to ground: %v mm above the strip and %v mm below it.", b.Height, b.Above, b.Below)
	}
	return []string{substrate, line, b.metal(), b.enclosure()}
}

func (b *Board) metal() string {
	metal := design.ASCII(b.row.Get("metal").Text)
	if metal == "" {
		metal = design.Digits(b.row.Get("conductivity_s_per_m").Number/1e6, 4) + " MS/m"
	}
	if b.Thickness == 0 {
		return "Metal: " + metal + ". The design takes it to have no thickness, so use the thinnest on offer."
	}
	return "Metal: " + metal + ", " + design.Digits(1e3*b.Thickness.InMM(), 4) + " um thick when finished."
}

func (b *Board) enclosure() string {
	size := rounded(b.Walls.Right-b.Walls.Left) + " by " + rounded(b.Walls.Top-b.Walls.Bottom)
	switch {
	case b.Boxed && b.Stripline:
		return "Enclosure: a metal box, " + size + " inside, which touches both grounds."
	case b.Boxed:
		return "Enclosure: a metal box, " + size + " inside, with its lid " + rounded(lengthIn(b.row, "box_height_mm")) + " above the substrate."
	case b.Stripline:
		return "Enclosure: none. A row of vias on each side joins the two grounds."
	}
	return "Enclosure: none. A lid or a wall near the copper changes the response."
}

// NarrowestGap is the least distance between two edges of a design's copper that face each other, or 0 if
// none do. The design must be one that Suits.
func NarrowestGap(d *design.Design) Length {
	b := &Board{design: d}
	b.readCopper()
	_, gap := finest(b.borders)
	return gap
}

// Finest says what the board house must be able to etch and drill.
func (b *Board) Finest() []string {
	strip, gap := finest(b.fedFrom(b.Walls.Left, b.Walls.Right))
	etching := "Narrowest strip: " + rounded(strip) + "."
	if gap > 0 {
		etching += " Narrowest gap: " + rounded(gap) + "."
	}
	vias := append(b.Fence(), b.Vias...)
	if len(vias) == 0 {
		return []string{etching}
	}
	drill, ring := vias[0].Drill, widestRing
	for _, v := range vias {
		drill = min(drill, v.Drill)
		ring = min(ring, (v.Land-v.Drill)/2)
	}
	return []string{etching, "Smallest drill: " + rounded(drill) + ", before plating. Annular rings: at least " + rounded(ring) + "."}
}
