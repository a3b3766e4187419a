// Package artwork is a planar filter as a board house sees it: copper, holes, layers and notes. The
// KiCad and Gerber writers share it. It reads only a filter's outline, its ports and its board's
// parameters, so it serves every planar family.
package artwork

import (
	"cmp"
	"fmt"
	"slices"

	"filtersweep/internal/export/design"
	"filtersweep/physics"
	"filtersweep/physics/table"
)

// Board is a filter's copper on its substrate. Its places are those of the filter's outline.
type Board struct {
	Stack
	// Extent holds the copper and the feeds' planes. The feeds run on beyond its left and right.
	Extent Rectangle
	Ports  [2]Port // the source's, and the load's
	Vias   []Via   // the filter's own
	// Walls are the inside of the metal that the model has round the copper, if it is Closed.
	Walls Rectangle
	Boxed bool

	design  *design.Design
	row     *table.Row // the filter's dimensions and materials
	borders []Polygon  // with a stump of each feed
}

// Port is where a feed runs along X.
type Port struct{ Y, Width Length }

// Via is a plated hole to ground. Its Land is the diameter of a ring that lies within the copper.
type Via struct {
	Point
	Drill, Land Length
}

// Stack is the board's layers.
type Stack struct {
	Stripline bool
	// Substrate is the user's own text, or empty.
	Substrate                 string
	Permittivity, LossTangent float64
	// Height is the substrate's; in stripline, from ground to ground.
	Height Length
	// Below and Above are the dielectric between the strip and each ground. Microstrip has none above.
	Below, Above Length
	Thickness    Length // of the copper; 0 if the design leaves it out
}

// The model's walls, in substrate heights from the copper: at each end, and at each side unless a box sets it.
const endWalls, sideWalls = 8, 5

// largest is the size of the largest board. KiCad counts nanometres in 32 bits, and no board house has such a panel.
const largest = 2000 * MM

// widestRing is as much of the copper round a via as is called its land.
const widestRing = MM / 4

// Suits reports whether a filter is copper on a board.
func Suits(f *physics.Filter) bool {
	w, ok := f.Workpiece()
	return ok && w.Form == "board"
}

// New lays out a design that Suits. The error says why it cannot be made.
func New(d *design.Design) (*Board, error) {
	b := &Board{design: d, row: d.Filter.Dimensions()}
	b.Stack = stackOf(b.row)
	b.readCopper()
	for i := range b.Vias {
		v := &b.Vias[i]
		v.Land = min(2*room(b.borders, v.Point), v.Drill+2*widestRing)
		if v.Land < v.Drill+MM/1000 {
			return nil, fmt.Errorf("via %d, at x = %v and y = %v mm, has no ring of copper round its hole of %v mm, so it cannot be plated: "+
				"give it a pad, or a smaller diameter", i+1, v.X, v.Y, v.Drill)
		}
	}
	b.Boxed = b.row.Get("enclosure").Text == "box"
	clearance := sideWalls * b.Height
	if b.Boxed {
		clearance = cmp.Or(lengthIn(b.row, "box_clearance_mm"), clearance)
	}
	b.Walls = b.Extent.Grown(endWalls*b.Height, clearance)
	if size := max(b.Walls.Right-b.Walls.Left, b.Walls.Top-b.Walls.Bottom); size > largest {
		return nil, fmt.Errorf("the board would be %s across, and at most %s can be written: write a .dxf, or design a ladder", rounded(size), rounded(largest))
	}
	return b, nil
}

func lengthIn(row *table.Row, column string) Length { return fromMM(row.Get(column).Number) }

func stackOf(row *table.Row) Stack {
	s := Stack{
		Stripline:    row.Get("medium").Text == "stripline",
		Substrate:    row.Get("substrate").Text,
		Permittivity: row.Get("permittivity").Number,
		LossTangent:  row.Get("loss_tangent").Number,
		Height:       lengthIn(row, "substrate_height_mm"),
		Thickness:    lengthIn(row, "metal_thickness_mm"),
	}
	s.Below = s.Height
	if s.Stripline {
		s.Below = cmp.Or(lengthIn(row, "strip_height_mm"), (s.Height-s.Thickness)/2)
		s.Above = s.Height - s.Thickness - s.Below
	}
	return s
}

// readCopper sets the borders, the vias, the ports and the extent.
func (b *Board) readCopper() {
	fromSI := func(metres float64) Length { return fromMM(1e3 * metres) }
	o, _ := b.design.Filter.Outline()
	for _, loop := range o.Loops {
		var p Polygon
		for _, v := range loop.Vertices {
			p = append(p, Point{fromSI(v.X), fromSI(v.Y)})
		}
		if loop.Layer == "hole" { // two half circles
			from, to := loop.Vertices[0], loop.Vertices[1]
			b.Vias = append(b.Vias, Via{Point: Point{fromSI((from.X + to.X) / 2), p[0].Y}, Drill: fromSI(to.X - from.X)})
		} else {
			b.borders = append(b.borders, slices.Compact(p))
		}
	}
	w, _ := b.design.Filter.Workpiece()
	source, load := w.Features[0], w.Features[len(w.Features)-1]
	b.Ports = [2]Port{{fromSI(source.Y), fromSI(source.Width)}, {fromSI(load.Y), fromSI(load.Width)}}

	corners := slices.Concat(b.borders...)
	stumps := corners.bounds()
	corners = slices.DeleteFunc(corners, func(c Point) bool { return c.X == stumps.Left || c.X == stumps.Right })
	b.Extent = append(corners, Point{fromSI(source.X), stumps.Bottom}, Point{fromSI(load.X), stumps.Top}).bounds()
}

// Closed reports whether the model has metal at the Walls, as a box and any stripline have.
func (b *Board) Closed() bool { return b.Boxed || b.Stripline }

// Copper is the signal layer, with its feeds run out to X = left and X = right, beyond the Extent.
// The polygons may overlap, and none is a window.
func (b *Board) Copper(left, right Length) []Polygon { return withoutWindows(b.fedFrom(left, right)) }

func (b *Board) fedFrom(left, right Length) (borders []Polygon) {
	for _, p := range b.borders {
		p = slices.Clone(p)
		for i, c := range p {
			if c.X < b.Extent.Left {
				p[i].X = left
			} else if c.X > b.Extent.Right {
				p[i].X = right
			}
		}
		borders = append(borders, p)
	}
	return borders
}

// Fence is a row of vias behind each side wall of a stripline that has no box, which joins its two
// grounds as the model's walls do. Its pitch is the grounds' spacing, which is well under half a
// wavelength wherever the line carries one mode, but no less than can be drilled. Other boards have none.
func (b *Board) Fence() (fence []Via) {
	if !b.Stripline || b.Boxed {
		return nil
	}
	const size = MM / 10 // drills come in steps of this
	drill := max(4*size, b.Height/4/size*size)
	land := drill + 2*widestRing
	line := b.Walls.Grown(-land, land/2)
	spans := max(1, (line.Right-line.Left)/max(b.Height, MM))
	for _, y := range [...]Length{line.Bottom, line.Top} {
		for i := range spans + 1 {
			fence = append(fence, Via{Point{line.Left + (line.Right-line.Left)*i/spans, y}, drill, land})
		}
	}
	return fence
}

// Name is the family and the point's number. It holds nothing that a user typed, so it is safe as a file's name.
func (b *Board) Name() string {
	name := design.Declaration(b.design).Name + "-filter"
	if point := b.design.Row.Get("point"); point.Kind != table.Null {
		name += fmt.Sprintf("-%.0f", point.Number)
	}
	return name
}
