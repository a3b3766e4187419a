package gerber

import (
	"bytes"
	"fmt"
	"slices"

	"filtersweep/internal/export/artwork"
)

// drills writes the holes in Excellon. Every number has its decimal point, so no reader has to guess
// which zeros were left out. The comments that start with #@! are Gerber's attributes.
func (o *order) drills() file {
	var tools []artwork.Length
	for _, v := range o.holes {
		tools = append(tools, v.Drill)
	}
	slices.Sort(tools)
	tools = slices.Compact(tools)

	var w bytes.Buffer
	fmt.Fprintf(&w, "M48\n; #@! TF.FileFunction,Plated,1,%d,PTH\nMETRIC\n", len(o.copperLayers()))
	for i, diameter := range tools {
		fmt.Fprintf(&w, "; #@! TA.AperFunction,Plated,PTH,ViaDrill\nT%02dC%.4f\n", i+1, diameter.InMM())
	}
	w.WriteString("%\nG05\n")
	for i, diameter := range tools {
		fmt.Fprintf(&w, "T%02d\n", i+1)
		for _, v := range o.holes {
			if v.Drill == diameter {
				at := o.place(v.Point)
				fmt.Fprintf(&w, "X%.4fY%.4f\n", at.X.InMM(), at.Y.InMM())
			}
		}
	}
	w.WriteString("M30\n")
	return file{name: o.Name() + "-PTH.drl", purpose: fmt.Sprintf("%d plated holes, in Excellon", len(o.holes)), contents: w.Bytes()}
}
