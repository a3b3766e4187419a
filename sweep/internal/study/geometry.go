package study

import (
	"cmp"
	"slices"
	"strings"

	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
	"filtersweep/sweep/internal/document"
)

var geometryFileKeys = keysOf(
	word("family", "the kind of filter"),
	nested("geometry", "the dimensions, under the names of their columns"),
	word("name", "a note for the reader"),
	nested("passband", "as in a study; for a band-stop, a list of two"),
	nested("stopbands", "as in a study"),
	nested("temperature", "as in a study"),
	nested("at_least", "as in a study"),
	nested("at_most", "as in a study"),
)

// builtPassbandKeys are those of a geometry file's passband.
var builtPassbandKeys = keysOf(append(slices.Clip(passbandKeys.fields),
	quantity("lossless_return_loss", unit.DB, losses, "in place of return_loss: the least without loss and at 20 °C, as a study judges a design's own"))...)

// Geometry is what a geometry file holds.
type Geometry struct {
	Family, Name string
	// Row has the columns of the family's Declaration.GeometryKeys. Those that the file does not give have
	// their defaults, or are null: it is for physics.Restore to say which it needs.
	Row *table.Row
	// Mask has the bands that the file gives. An end of a passband that it leaves out is 0.
	Mask physics.Mask
}

// LoadGeometry reads a geometry file, which may be typed in all the ways that a study may. The
// error is Faults.
func LoadGeometry(path string) (*Geometry, error) {
	l := &loader{Study: &Study{}, single: true}
	settings := newSettings(path, &l.faults)
	data := document.ReadFile(path, document.MaxSize, document.Place{File: path}, "", &l.faults)
	if data == nil || !settings.read(data) {
		return nil, l.faults.Err()
	}
	root := settings.tree()
	file := item{Node: root, at: root.Place}
	known := *geometryFileKeys
	known.elsewhere = func(typed string) string {
		if slices.Contains(studyKeys, typed) {
			return "this is a key of a study, not of a geometry file: delete it, or give this file to `filtersweep run`"
		}
		return ""
	}
	top := l.items(file, &known)
	l.require(file, top, "geometry: {heights_mm: [3.4, 4.5, 3.4], …}", "geometry")
	g := &Geometry{Name: l.text(top["name"])}
	if l.readFamily(file, top["family"], physics.Analysable()) {
		g.Family, g.Row = l.Declaration.Name, l.readGeometry(top["geometry"], l.Declaration)
	}
	g.Mask = l.readMask(top, g.Row)
	if err := l.faults.Err(); err != nil {
		return nil, err
	}
	return g, nil
}

// readMask reads what a geometry file asks of its filter. The geometry is nil after a fault.
func (l *loader) readMask(top map[string]item, geometry *table.Row) (m physics.Mask) {
	asked := false
	for _, it := range l.named(top["passband"]) {
		found := l.readPassband(it, builtPassbandKeys)
		passband := l.goals.request().Passband
		if own := found["lossless_return_loss"]; own.given() {
			passband.ReturnLoss, m.OwnReturnLoss = l.cell(own).Number, true
		}
		asked = asked || found["return_loss"].given()
		if asked && m.OwnReturnLoss {
			l.fault(it, "return_loss and lossless_return_loss are both given: keep one")
		}
		m.AddPassband(passband)
	}
	for _, it := range l.named(top["stopbands"]) {
		l.readStopband(it)
	}
	l.readTemperature(top["temperature"])
	request := l.goals.request()
	m.Stopbands, m.Temperature = request.Stopbands, request.Temperature
	if geometry == nil {
		return m
	}
	l.goals.Family = l.Declaration.Name
	for i, f := range geometry.Schema.Fields() {
		if f.Key != "" && geometry.Values[i].Kind != table.Null {
			l.goals.Given = append(l.goals.Given, f.Key)
		}
	}
	for _, one := range l.readLimits(top) {
		if one.values != nil {
			one.Value = one.values.At(0, 0).Number
			m.Limits = append(m.Limits, one.Limit)
		}
	}
	return m
}

func (r *reader) readGeometry(geometry item, d physics.Declaration) *table.Row {
	keys := d.GeometryKeys()
	// Each column is a key of its own here: a row has both a metal and its conductivity.
	fields := keyedByName(keys)
	for i, f := range fields {
		f.Auto = false
		if keys[i].Key == "substrate" { // the study that named it may have had its own
			f.Choices = nil
		}
	}
	found := r.items(geometry, keysOf(fields...))
	row := table.NewRow(table.NewSchema(keys))
	for i, f := range fields {
		it, ok := found[f.Key]
		it.key.symbol = cmp.Or(it.key.symbol, unitOfName(f))
		switch {
		case !ok:
		case len(f.Parts) > 0:
			row.Values[i] = r.readEntries(it, f.Parts)
		case f.Kind == table.Numbers:
			row.Values[i] = r.readNumbers(it)
		default:
			r.cell(it).Put(row)
		}
	}
	for i, f := range keys {
		given := func(o *table.Field) bool { return o.Key == f.Key && row.Get(o.Name).Kind != table.Null }
		if f.Default.Kind != table.Null && !slices.ContainsFunc(keys, given) {
			row.Values[i] = f.Default
		}
	}
	return row
}

// unitOfName is the unit of a field that goes by its column's whole name.
func unitOfName(f *table.Field) string {
	if f.Key == f.Name {
		return string(f.Unit)
	}
	return ""
}

// readEntries reads a list of lists, each of which has a number for each of some parts.
func (r *reader) readEntries(it item, parts []string) table.Value {
	const mostEntries = 2000
	v := table.Value{Kind: table.Numbers, Numbers: []float64{}}
	form := "[" + strings.Join(parts, ", ") + "]"
	if len(it.Items) > mostEntries {
		r.fault(it, "the list is past the limit of %d entries: shorten it", mostEntries)
		return v
	}
	for _, entry := range r.list(it) {
		if entry.Kind != document.List {
			r.fault(it, "this is a list of lists: write it as [%s, …]", form)
			break
		}
		if len(entry.Items) != len(parts) {
			if len(entry.Items) < len(parts) || r.unglued(entry) {
				r.fault(entry, "this entry has %d numbers: write it as %s", len(entry.Items), form)
			}
			continue
		}
		for _, number := range r.list(entry) {
			v.Numbers = append(v.Numbers, r.cell(number).Number)
		}
	}
	return v
}

func (r *reader) readNumbers(it item) table.Value {
	const mostEntries = 10_000
	v := table.Value{Kind: table.Numbers, Numbers: []float64{}}
	if len(it.Items) > mostEntries {
		r.fault(it, "the list is past the limit of %d entries: shorten it", mostEntries)
	} else if r.unglued(it) {
		for _, entry := range r.list(it) {
			v.Numbers = append(v.Numbers, r.cell(entry).Number)
		}
	}
	return v
}
