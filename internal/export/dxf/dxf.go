// Package dxf writes a design's outline as a drawing in the DXF of AutoCAD 2000, the oldest version
// that can state its unit.
package dxf

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"filtersweep/internal/export/design"
	"filtersweep/internal/export/outline"
	"filtersweep/physics"
)

// Encode writes each loop as a closed polyline or a circle, in millimetres, on a layer named for
// what it encloses. Words are only in comments, so that a solver or a mill imports nothing but shapes.
func Encode(d *design.Design, o physics.Outline) []byte {
	body := &writer{}
	body.section("CLASSES", body.classes)
	var model, paper string
	body.section("TABLES", func() { model, paper = body.tables(o) })
	body.section("BLOCKS", func() {
		body.block(modelSpace, model)
		body.block(paperSpace, paper)
	})
	body.section("ENTITIES", func() {
		for _, loop := range o.Loops {
			body.loop(loop, model)
		}
	})
	body.section("OBJECTS", body.objects)
	body.tags(0, "EOF")

	w := &writer{}
	for _, line := range append(design.Comments(d, 0), design.ASCII(o.View)+", in mm", design.ASCII(strings.Join(design.Particulars(d), ", "))) {
		const longest = 255
		for part := range slices.Chunk([]byte(line), longest) {
			w.tags(999, string(part))
		}
	}
	low, high := outline.Bounds(o.Loops...)
	w.section("HEADER", func() {
		w.tags(9, "$ACADVER", 1, "AC1015", 9, "$DWGCODEPAGE", 3, "ANSI_1252", 9, "$HANDSEED", 5, body.handle())
		w.tags(9, "$INSUNITS", 70, 4, 9, "$MEASUREMENT", 70, 1) // millimetres; metric
		w.tags(9, "$EXTMIN", 10, low.X, 20, low.Y, 30, 0.0, 9, "$EXTMAX", 10, high.X, 20, high.Y, 30, 0.0)
	})
	return append(w.Bytes(), body.Bytes()...)
}

type writer struct {
	bytes.Buffer
	handles int
}

// tags writes pairs of a group code and its value.
func (w *writer) tags(pairs ...any) {
	for pair := range slices.Chunk(pairs, 2) {
		value := pair[1]
		if x, ok := value.(float64); ok {
			value = strconv.FormatFloat(math.Round(x*1e12)/1e12+0, 'f', -1, 64)
		}
		fmt.Fprintf(w, "%3d\r\n%v\r\n", pair[0], value)
	}
}

// handle is a new object's identity, above those that the skeleton fixes.
func (w *writer) handle() string {
	w.handles++
	return fmt.Sprintf("%X", 0x20+w.handles)
}

func (w *writer) section(name string, contents func()) {
	w.tags(0, "SECTION", 2, name)
	contents()
	w.tags(0, "ENDSEC")
}

func (w *writer) entity(kind, owner, layer, class string) {
	w.tags(0, kind, 5, w.handle(), 330, owner, 100, "AcDbEntity", 8, layer, 100, class)
}

func layerOf(loop physics.Loop) string { return strings.ToUpper(string(loop.Layer)) }

func (w *writer) loop(loop physics.Loop, owner string) {
	sides := slices.Collect(outline.Segments(loop))
	// A drill is chosen for a circle, and not for two half circles.
	if v := loop.Vertices; len(v) == 2 && math.Abs(v[0].Bulge) == 1 && v[1].Bulge == v[0].Bulge {
		w.entity("CIRCLE", owner, layerOf(loop), "AcDbCircle")
		w.tags(10, sides[0].Center.X, 20, sides[0].Center.Y, 30, 0.0, 40, sides[0].Radius)
		return
	}
	w.entity("LWPOLYLINE", owner, layerOf(loop), "AcDbPolyline")
	w.tags(90, len(sides), 70, 1) // closed
	for _, s := range sides {
		w.tags(10, s.From.X, 20, s.From.Y)
		if s.Sweep != 0 {
			w.tags(42, math.Tan(s.Sweep/4))
		}
	}
}
