// Package gerber writes a planar filter as a board of its own, in an archive that a board house takes:
// layers in Gerber X2, holes in Excellon, a Gerber job file and a note.
//
// The tests in interop read each layer back with gerbv.
package gerber

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"time"

	"filtersweep/internal/export/artwork"
	"filtersweep/internal/export/design"
)

const mm = artwork.MM

const (
	// leastFeed leaves room for an edge connector on a board that has no box.
	leastFeed = 5 * mm
	// beyondFence is from the land of a fence's via to the board's edge.
	beyondFence = mm / 2
)

// order is a board with its edge. Its files have their origin at the edge's lower left corner.
type order struct {
	*artwork.Board
	design *design.Design
	edge   artwork.Rectangle
	holes  []artwork.Via
}

// file is a member of the archive.
type file struct {
	name, purpose      string
	function, polarity string // as a job file lists them; empty if it does not
	contents           []byte
}

// Encode writes a design that artwork.Suits. A design always gives the same bytes. The error says why
// it cannot be made.
func Encode(d *design.Design) ([]byte, error) {
	b, err := artwork.New(d)
	if err != nil {
		return nil, err
	}
	o := &order{Board: b, design: d, edge: edgeOf(b), holes: slices.Concat(b.Vias, b.Fence())}
	files := o.layers()
	job, err := o.job(files)
	if err != nil {
		return nil, err
	}
	if len(o.holes) > 0 {
		files = append(files, o.drills())
	}
	files = append(files, job)
	return pack(append(files, o.note(files)))
}

// edgeOf is the inside of a board's box. A board that has none is as large, with room for connectors and any fence.
func edgeOf(b *artwork.Board) artwork.Rectangle {
	if b.Boxed {
		return b.Walls
	}
	edge := b.Walls.Grown(max(0, leastFeed-(b.Walls.Right-b.Extent.Right)), 0)
	if fence := b.Fence(); fence != nil {
		return edge.Grown(0, fence[0].Land+beyondFence)
	}
	return edge
}

// copperLayers names the layers of metal from the top down.
func (o *order) copperLayers() []string {
	if o.Stripline {
		return []string{"ground", "signal", "ground"}
	}
	return []string{"signal", "ground"}
}

// layers draws the Gerber files. They have the names and endings that KiCad gives, which board houses know.
func (o *order) layers() (files []file) {
	roles := o.copperLayers()
	for i, role := range roles {
		name, side := "In1_Cu.g2", "Inr"
		switch i {
		case 0:
			name, side = "F_Cu.gtl", "Top"
		case len(roles) - 1:
			name, side = "B_Cu.gbl", "Bot"
		}
		l := o.newLayer(fmt.Sprintf("Copper,L%d,%s", i+1, side), "Positive")
		if role == "signal" {
			l.regions("Conductor", o.Copper(o.edge.Left, o.edge.Right)...)
		} else {
			l.regions("Conductor", o.edge.Corners())
		}
		l.lands(o.holes)
		files = append(files, l.close(name, fmt.Sprintf("copper layer %d: %s", i+1, role)))
	}
	// The model has no mask on the filter, and a ground must touch its box or its connectors.
	for _, mask := range [...]struct{ name, side, word string }{{"F_Mask.gts", "Top", "top"}, {"B_Mask.gbs", "Bot", "bottom"}} {
		l := o.newLayer("Soldermask,"+mask.side, "Negative")
		l.regions("Material", o.edge.Corners())
		files = append(files, l.close(mask.name, mask.word+" solder mask: one opening, as large as the board"))
	}
	l := o.newLayer("Profile,NP", "Positive")
	l.profile(o.edge.Corners())
	return append(files, l.close("Edge_Cuts.gm1", "the board's edge, along the middle of the line"))
}

// place gives a point from the files' origin.
func (o *order) place(p artwork.Point) artwork.Point {
	return artwork.Point{X: p.X - o.edge.Left, Y: p.Y - o.edge.Bottom}
}

func (o *order) size() artwork.Point { return o.place(artwork.Point{X: o.edge.Right, Y: o.edge.Top}) }

func pack(files []file) ([]byte, error) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, f := range files {
		// The date is fixed, a day after the earliest that the format has, so that it is valid in every zone.
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: time.Date(1980, 1, 2, 0, 0, 0, 0, time.UTC)}
		header.SetMode(0o644)
		member, err := w.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := member.Write(f.contents); err != nil {
			return nil, err
		}
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	return archive.Bytes(), nil
}
