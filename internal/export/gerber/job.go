package gerber

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"filtersweep/internal/export/artwork"
	"filtersweep/internal/export/design"
)

// These are the parts of a Gerber job file, under the names that it gives them. Sizes are in mm.
type (
	jobFile struct {
		Header struct {
			GenerationSoftware struct{ Vendor, Application, Version string }
		}
		GeneralSpecs struct {
			ProjectID      struct{ Name string } `json:"ProjectId"`
			Size           struct{ X, Y float64 }
			LayerNumber    int
			BoardThickness float64
		}
		FilesAttributes []jobEntry
		MaterialStackup []material
	}
	jobEntry struct{ Path, FileFunction, FilePolarity string }
	material struct {
		Type, Name         string
		Thickness          float64 `json:",omitempty"`
		Material           string  `json:",omitempty"`
		DielectricConstant float64 `json:",omitempty"`
		LossTangent        float64 `json:",omitempty"`
	}
)

// job gives a board house's software the size, the stack-up and the list of layers.
func (o *order) job(layers []file) (file, error) {
	var j jobFile
	software := &j.Header.GenerationSoftware
	software.Vendor = "filtersweep"
	software.Application = "filtersweep"
	software.Version = o.design.Version
	specs := &j.GeneralSpecs
	specs.ProjectID.Name = o.Name()
	specs.Size.X = o.size().X.InMM()
	specs.Size.Y = o.size().Y.InMM()
	specs.LayerNumber = len(o.copperLayers())
	specs.BoardThickness = (o.Height + 2*o.Thickness).InMM()
	for _, f := range layers {
		j.FilesAttributes = append(j.FilesAttributes, jobEntry{f.name, f.function, f.polarity})
	}
	dielectrics := []artwork.Length{o.Below}
	if o.Stripline {
		dielectrics = []artwork.Length{o.Above, o.Below}
	}
	for i, role := range o.copperLayers() {
		j.MaterialStackup = append(j.MaterialStackup, material{Type: "Copper", Name: role, Thickness: o.Thickness.InMM()})
		if i < len(dielectrics) {
			j.MaterialStackup = append(j.MaterialStackup, material{
				Type: "Dielectric", Name: "substrate", Thickness: dielectrics[i].InMM(),
				Material: o.Substrate, DielectricConstant: o.Permittivity, LossTangent: o.LossTangent,
			})
		}
	}
	contents, err := json.MarshalIndent(j, "", "  ")
	return file{name: o.Name() + "-job.gbrjob", purpose: "the size and the stack-up, as a Gerber job file", contents: append(contents, '\n')}, err
}

// note tells a person at the board house what to make.
func (o *order) note(files []file) file {
	var listing []string
	for _, f := range files {
		listing = append(listing, f.name+": "+f.purpose)
	}
	size := fmt.Sprintf("Size: %.3f mm by %.3f mm, with %d copper layers.", o.size().X.InMM(), o.size().Y.InMM(), len(o.copperLayers()))
	var w bytes.Buffer
	section := func(heading string, lines []string) {
		fmt.Fprintf(&w, "%s\n  %s\n\n", heading, strings.Join(lines, "\n  "))
	}
	section("BOARD", slices.Concat([]string{size}, o.StackUp(), o.Finest()))
	section("FABRICATION", o.instructions())
	section("FILES", listing)
	section("DESIGN", o.Provenance())
	return file{name: "README.txt", contents: w.Bytes()}
}

func (o *order) instructions() []string {
	lines := []string{
		"This is a microwave filter. Do not change the laminate or its thickness.",
		"The copper is drawn at its finished size, with no allowance for etching. Add no thieving, logo or order number to it.",
		"The feeds and the ground run to the board's edge on purpose. Do not pull them back.",
		"Apply no solder mask and no legend.",
	}
	if o.Stripline {
		lines = append(lines, "The feeds are on the inner layer. If the board is built with four layers, etch the spare inner one bare.")
	} else {
		lines = append(lines, "Use a finish without nickel, such as immersion silver or OSP, since nickel adds loss.")
	}
	if o.Boxed {
		lines = append(lines, "The edge is the inside of the box. Rout to it or just under it, and never over.")
	}
	if len(o.holes) > 0 {
		lines = append(lines, "Every hole is plated through and joins the ground. Its size is the drill's, before plating.")
	}
	row := o.design.Filter.Dimensions()
	for _, t := range tolerances {
		if limit := row.Get(t.column).Number; limit > 0 {
			lines = append(lines, "The design's yield assumes "+t.what+" within +/-"+design.Digits(limit, 4)+" "+t.unit+".")
		}
	}
	return lines
}

var tolerances = [...]struct{ column, what, unit string }{
	{"tolerance_mm", "each width, length and gap", "mm"},
	{"etch_tolerance_mm", "each edge of the copper", "mm"},
	{"substrate_height_tolerance_mm", "the substrate's thickness", "mm"},
	{"permittivity_tolerance_pct", "the permittivity", "%"},
}
