package sinks

import (
	"cmp"
	"fmt"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"filtersweep/internal/export/artwork"
	"filtersweep/internal/export/design"
	"filtersweep/internal/export/drawing"
	"filtersweep/internal/export/dxf"
	"filtersweep/internal/export/geometryfile"
	"filtersweep/internal/export/gerber"
	"filtersweep/internal/export/kicad"
	"filtersweep/internal/export/picture"
	"filtersweep/internal/export/spice"
	"filtersweep/internal/export/step"
	"filtersweep/internal/export/touchstone"
	"filtersweep/internal/storage/dataset"
	"filtersweep/internal/wholefile"
	"filtersweep/physics"
)

// form is a kind of file that a design can be written as.
type form struct {
	ending, name string
	lacks        string // what a filter has not, if suits refuses it
	suits        func(*physics.Filter) bool
	encode       func(*Design, sampling) ([]byte, error)
}

func always(*physics.Filter) bool { return true }

const noCopper = "no copper on a board, which only microstrip and stripline have"

var forms = []form{
	{".s2p", "Touchstone", "", always, func(d *Design, s sampling) ([]byte, error) { return touchstone.Encode(d, s.frequencies) }},
	{
		".dxf", "outline", "no outline to cut",
		func(f *physics.Filter) bool { _, ok := f.Outline(); return ok },
		func(d *Design, _ sampling) ([]byte, error) {
			o, _ := d.Filter.Outline()
			return dxf.Encode(d, o), nil
		},
	},
	{
		".step", "solid", "no solid, which only guides and coax have", step.Suits,
		func(d *Design, _ sampling) ([]byte, error) { return step.Encode(d), nil },
	},
	{
		".pdf", "workshop drawing", "no outline to draw", drawing.Suits,
		func(d *Design, _ sampling) ([]byte, error) { return drawing.Encode(d, time.Now()) },
	},
	{
		".kicad_mod", "KiCad footprint", noCopper, artwork.Suits,
		func(d *Design, _ sampling) ([]byte, error) { return kicad.Encode(d) },
	},
	{
		".zip", "Gerber layers and drills", noCopper, artwork.Suits,
		func(d *Design, _ sampling) ([]byte, error) { return gerber.Encode(d) },
	},
	{".svg", "picture", "", always, func(d *Design, s sampling) ([]byte, error) { return picture.Encode(d, s.frequencies, false) }},
	{".png", "picture", "", always, func(d *Design, s sampling) ([]byte, error) { return picture.Encode(d, s.frequencies, true) }},
	{
		".cir", "SPICE netlist", "no lumped circuit",
		func(f *physics.Filter) bool { _, ok := f.Netlist(); return ok },
		func(d *Design, s sampling) ([]byte, error) {
			n, _ := d.Filter.Netlist()
			return spice.Encode(d, n, s.span), nil
		},
	},
	{".yaml", "geometry", "", always, func(d *Design, _ sampling) ([]byte, error) { return geometryfile.Encode(d), nil }},
}

// ExportEndings lists the endings of the files that Export writes.
func ExportEndings() (endings []string) {
	for _, f := range forms {
		endings = append(endings, f.ending)
	}
	return endings
}

// Export writes a design to files, each in the form that its ending names, and each whole or not
// at all. It replaces a file that is there, but for a YAML file, which may hold a user's own work.
//
// The response is taken over the span, less what the ports do not carry. The zero span stands for
// physics.Filter.Span with the mask's Landmarks added. If the error is a Refusal, nothing was written.
func Export(d *Design, span physics.Span, paths ...string) error {
	s, err := sample(d, span)
	if err != nil {
		return err
	}
	contents := make([][]byte, len(paths))
	for i, path := range paths {
		f, err := formOf(d, path)
		if err != nil {
			return err
		}
		if contents[i], err = f.encode(d, s); err != nil {
			return dataset.Refuse("%s: %v", path, err)
		}
		if f.ending != ".yaml" {
			continue
		}
		if old, err := os.ReadFile(path); err == nil && !slices.Equal(old, contents[i]) {
			return dataset.Refuse("%s exists already, and may be a study or dimensions that you typed: choose another name, or remove it", path)
		}
	}
	for i, path := range paths {
		if err := wholefile.Write(path, contents[i]); err != nil {
			return err
		}
	}
	return nil
}

func formOf(d *Design, path string) (form, error) {
	var suitable []string
	for _, f := range forms {
		if f.suits(d.Filter) {
			suitable = append(suitable, fmt.Sprintf("%s (%s)", f.ending, f.name))
		}
	}
	remedy := "end the name in " + strings.Join(suitable[:len(suitable)-1], ", ") + " or " + suitable[len(suitable)-1]
	ending := strings.NewReplacer(".yml", ".yaml", ".stp", ".step").Replace(strings.ToLower(filepath.Ext(path)))
	i := slices.IndexFunc(forms, func(f form) bool { return f.ending == ending })
	switch info, err := os.Stat(path); {
	case i < 0:
		return form{}, dataset.Refuse("%s is not a kind of file that a design can be written as: %s", path, remedy)
	case !forms[i].suits(d.Filter):
		return form{}, dataset.Refuse("%s: this %s filter has %s: %s", path, design.Family(d), forms[i].lacks, remedy)
	case err == nil && !info.Mode().IsRegular():
		return form{}, dataset.Refuse("%s is not a plain file: choose another name", path)
	}
	return forms[i], dataset.CheckOutside(path)
}

// sampling is where a response is taken: an even span, and its frequencies with any others among them.
type sampling struct {
	span        physics.Span
	frequencies []float64
}

func sample(d *Design, span physics.Span) (s sampling, err error) {
	if len(d.Omitted) > 0 {
		return s, dataset.Refuse("the program that saved the table or the study's output.omit left out %s, so the filter cannot be made again from its row: "+
			"keep those columns, or give the row's inputs to `filtersweep design`", strings.Join(d.Omitted, ", "))
	}
	if d.Filter == nil {
		return s, dataset.Refuse("this design is %s, and has no geometry: %s", d.Row.Get("status").Text, design.Printable(d.Row.Get("message").Text))
	}
	floor := d.Filter.Cutoff()
	beneath := func(f float64) bool { return f <= floor*(1+1e-12) }
	f := slices.DeleteFunc(cmp.Or(span, d.Filter.Span(d.Mask)).Frequencies(), beneath)
	if len(f) == 0 {
		return s, dataset.Refuse("the ports carry nothing up to %s GHz, which leaves none of the span: raise it", design.Digits(floor/1e9, 5))
	}
	s.span = physics.Span{From: f[0], To: f[len(f)-1], Count: len(f)}
	if span == (physics.Span{}) {
		f = append(f, slices.DeleteFunc(d.Filter.Landmarks(d.Mask), beneath)...)
		slices.Sort(f)
	}
	s.frequencies = slices.CompactFunc(f, func(a, b float64) bool { return max(a, b) < min(a, b)*(1+1e-13) })
	response, err := d.Filter.Response(s.frequencies)
	for i, r := range response {
		if sum := r.S11 + r.S21 + r.S22; cmplx.IsNaN(sum) || cmplx.IsInf(sum) {
			return s, dataset.Refuse("the model has no answer at %s GHz: keep the span nearer to the passband", design.Digits(s.frequencies[i]/1e9, 5))
		}
	}
	return s, err
}
