// Package kicad writes a planar filter as a KiCad footprint.
//
// The file has the format of KiCad 6, which later versions read too. The filter's copper is polygons
// that belong to no net, between the pads 1 and 2, and each via is a pad 3. Keywords that start with
// "net tie" tell KiCad 6 that such copper may join the pads. Later versions turn them into a net-tie
// group of all the pads (LEGACY_NET_TIES in KiCad's source).
//
// The tests in interop put each footprint on a board with tracks and a ground, and run KiCad's rule check.
package kicad

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"filtersweep/internal/export/artwork"
	"filtersweep/internal/export/design"
)

const mm = artwork.MM

const (
	// openMargin, in substrate heights, is how far other copper and the mask keep from an open microstrip.
	openMargin = 3
	// setBack is from the keep-out to each port's pad, so that a track's round end stays out of it.
	setBack = mm / 4
	// courtyardGrid and the sizes of lines and letters are those of KiCad's own libraries.
	courtyardGrid = mm / 100
)

// footprint is the file as it is written. Its origin is the middle of the filter's copper.
type footprint struct {
	bytes.Buffer
	board  *artwork.Board
	origin artwork.Point
	signal string // the copper's layer
	// clear is the area that the filter needs for itself. The pads lie just beyond its ends.
	clear artwork.Rectangle
	pads  [2]artwork.Point
}

// Encode writes a design that artwork.Suits. The error says why it cannot be made.
func Encode(d *design.Design) ([]byte, error) {
	b, err := artwork.New(d)
	if err != nil {
		return nil, err
	}
	f := &footprint{board: b, origin: b.Extent.Center(), signal: "F.Cu", clear: b.Walls}
	if b.Stripline {
		f.signal = "In1.Cu"
	}
	if !b.Closed() {
		margin := max(openMargin*b.Height, mm/2)
		f.clear = b.Extent.Grown(margin, margin)
	}
	source, load := b.Ports[0], b.Ports[1]
	f.pads[0] = artwork.Point{X: f.clear.Left - setBack - source.Width/2, Y: source.Y}
	f.pads[1] = artwork.Point{X: f.clear.Right + setBack + load.Width/2, Y: load.Y}

	fmt.Fprintf(f, "(footprint %s (version 20211014) (generator filtersweep)\n", quote(b.Name()))
	f.line(`(layer "F.Cu")`)
	f.line("(descr %s)", quote(strings.Join(b.Provenance(), "; ")+"; "+strings.Join(f.notes(), " ")))
	f.line("(tags %s)", quote("net tie RF "+design.Title(d)))
	f.line("(attr exclude_from_pos_files exclude_from_bom)")
	f.drawings()
	f.copper()
	f.keepOut()
	f.WriteString(")\n")
	return f.Bytes(), nil
}

// notes say what the board under the footprint must be.
func (f *footprint) notes() []string {
	ground := "The next copper layer must be unbroken ground."
	if f.board.Stripline {
		ground = "The strip and its pads are on In1.Cu. F.Cu and In2.Cu must be unbroken ground."
	}
	return slices.Concat(f.board.StackUp(), []string{ground}, f.board.Finest())
}

// drawings writes the courtyard, the outline for assembly, and the texts.
func (f *footprint) drawings() {
	b := f.board
	courtyard := f.courtyard()
	above := artwork.Point{X: f.origin.X, Y: courtyard.Top + mm}
	below := artwork.Point{X: f.origin.X, Y: courtyard.Bottom - mm}
	f.text(`reference "REF**"`, above, "F.SilkS", mm, "")
	f.text("value "+quote(b.Name()), below, "F.Fab", mm, "")
	f.text(`user "${REFERENCE}"`, f.origin, "F.Fab", mm, "")
	for i, note := range f.notes() {
		at := artwork.Point{X: courtyard.Left, Y: below.Y - artwork.Length(i+2)*mm*4/5}
		f.text("user "+quote(note), at, "Cmts.User", mm/2, " (justify left)")
	}
	f.rectangle(courtyard, "F.CrtYd", mm/20)
	f.rectangle(b.Extent, "F.Fab", mm/10)
	if b.Boxed {
		f.rectangle(b.Walls, "F.Fab", mm/10)
	}
	// A dot by pad 1 marks the source.
	dot := artwork.Point{X: f.pads[0].X, Y: f.pads[0].Y + b.Ports[0].Width/2 + mm/2}
	rim := artwork.Point{X: dot.X + mm/10, Y: dot.Y}
	f.line(`(fp_circle (center %s) (end %s) (layer "F.Fab") (width 0.1) (fill solid))`, f.place(dot), f.place(rim))
}

// courtyard holds the clear area, the pads and any fence, with a margin.
func (f *footprint) courtyard() artwork.Rectangle {
	const margin = mm / 4
	halfLength := max(f.origin.X-f.pads[0].X+f.board.Ports[0].Width/2, f.pads[1].X-f.origin.X+f.board.Ports[1].Width/2)
	halfWidth := f.clear.Top - f.origin.Y
	for _, v := range f.board.Fence() {
		halfWidth = max(halfWidth, v.Y+v.Land/2-f.origin.Y)
	}
	onGrid := func(l artwork.Length) artwork.Length { return (l + courtyardGrid - 1) / courtyardGrid * courtyardGrid }
	middle := artwork.Rectangle{Left: f.origin.X, Right: f.origin.X, Bottom: f.origin.Y, Top: f.origin.Y}
	return middle.Grown(onGrid(halfLength+margin), onGrid(halfWidth+margin))
}

// copper writes the filter, its opening in the mask, and the pads.
func (f *footprint) copper() {
	b := f.board
	for _, p := range b.Copper(f.pads[0].X, f.pads[1].X) {
		f.polygon(p, f.signal)
	}
	if !b.Stripline {
		f.polygon(f.clear.Corners(), "F.Mask")
	}
	// Nothing is soldered to a port, so it has no paste, and lies under the mask as its track does.
	for i, port := range b.Ports {
		f.line(`(pad "%d" smd rect (at %s) (size %v %v) (layers "%s"))`, i+1, f.place(f.pads[i]), port.Width, port.Width, f.signal)
	}
	// A via joins a ground plane all round (zone_connect 2), since thermal spokes would add inductance.
	for _, v := range slices.Concat(b.Vias, b.Fence()) {
		f.line(`(pad "3" thru_hole circle (at %s) (size %v %v) (drill %v) (layers "*.Cu") (zone_connect 2))`, f.place(v.Point), v.Land, v.Land, v.Drill)
	}
	f.twins()
}

// twins writes a second pad within each of the filter's highest-numbered ones, which adds no copper.
// KiCad 9 reports a short where a polygon touches only the last pad of a net tie, as the load's feed
// of a coupled filter does, or an interdigital resonator. With a twin, one of the two is not the last.
func (f *footprint) twins() {
	b := f.board
	for _, v := range b.Vias {
		f.line(`(pad "3" smd circle (at %s) (size %v %v) (layers "F.Cu") (zone_connect 2))`, f.place(v.Point), v.Land, v.Land)
	}
	if len(b.Vias) == 0 && b.Fence() == nil {
		f.line(`(pad "2" smd circle (at %s) (size %v %v) (layers "%s"))`, f.place(f.pads[1]), b.Ports[1].Width/2, b.Ports[1].Width/2, f.signal)
	}
}

// keepOut bars tracks, vias and pours from the clear area. KiCad 6 does not check a track against a net tie's copper.
func (f *footprint) keepOut() {
	f.line(`(zone (net 0) (net_name "") (layer "%s") (hatch edge 0.5)`, f.signal)
	f.line("  (keepout (tracks not_allowed) (vias not_allowed) (pads allowed) (copperpour not_allowed) (footprints allowed))")
	f.line("  (polygon %s))", f.points(f.clear.Corners()))
}

func (f *footprint) line(format string, arguments ...any) {
	fmt.Fprintf(f, "  "+format+"\n", arguments...)
}

// place gives a point in KiCad's axes, whose Y runs down.
func (f *footprint) place(p artwork.Point) string {
	return fmt.Sprintf("%v %v", p.X-f.origin.X, f.origin.Y-p.Y)
}

func (f *footprint) points(p artwork.Polygon) string {
	var list strings.Builder
	for _, corner := range p {
		fmt.Fprintf(&list, "\n      (xy %s)", f.place(corner))
	}
	return "(pts" + list.String() + ")"
}

// polygon has a border of no width, which would otherwise make the copper larger.
func (f *footprint) polygon(p artwork.Polygon, layer string) {
	f.line(`(fp_poly %s (layer "%s") (width 0) (fill solid))`, f.points(p), layer)
}

func (f *footprint) rectangle(r artwork.Rectangle, layer string, width artwork.Length) {
	corners := r.Corners()
	f.line(`(fp_rect (start %s) (end %s) (layer "%s") (width %v) (fill none))`, f.place(corners[3]), f.place(corners[1]), layer, width)
}

func (f *footprint) text(kindAndWords string, at artwork.Point, layer string, size artwork.Length, justify string) {
	f.line(`(fp_text %s (at %s) (layer "%s") (effects (font (size %v %v) (thickness %v))%s))`,
		kindAndWords, f.place(at), layer, size, size, size*15/100, justify)
}

// escaper also spells out an opening brace, by which KiCad knows a variable, ${…}, or markup, such as ~{…}.
var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "{", `\\x7b`)

// quote makes a string of KiCad's from printable ASCII.
func quote(text string) string { return `"` + escaper.Replace(text) + `"` }
