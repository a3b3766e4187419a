package physics

import (
	"context"
	"fmt"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/measure"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Filter is a structure of given dimensions, with its family's most accurate model. Frequencies
// are in Hz and losses in dB. One goroutine uses a Filter at a time.
type Filter struct {
	kind     family.Family
	family   string
	row      *table.Row
	geometry family.Geometry
	model    family.Model
}

// Restore makes the filter that a row describes. The row needs only the columns that the family's
// Declaration.GeometryKeys lists, so it may be a study's result or dimensions that a user measured.
func Restore(familyName string, row *table.Row) (f *Filter, err error) {
	kind, ok := lookup(familyName)
	if !ok {
		return nil, fmt.Errorf("there is no family %q", familyName)
	}
	d := describe(kind)
	inputs := d.GeometryKeys()
	fields := slices.Clone(inputs)
	for _, c := range append([]*table.Field{family.Length}, kind.Describe().Columns...) {
		if !slices.ContainsFunc(fields, func(g *table.Field) bool { return g.Name == c.Name }) {
			fields = append(fields, c)
		}
	}
	v := family.Values{Row: table.NewRow(table.NewSchema(fields))}
	for i, field := range inputs {
		cell := row.Get(field.Name)
		if cell.Kind == table.Null {
			continue
		}
		if field.Key != "" && field.Key != family.Substrate.Key {
			if err := checkValue(field, &cell); err != nil {
				return nil, err
			}
		}
		v.Row.Values[i] = cell
	}
	v.Row = v.Row.Clone()
	for i, field := range inputs {
		given := func(g *table.Field) bool { return g.Key == field.Key && v.Has(g) }
		if field.Default.Kind != table.Null && !slices.ContainsFunc(inputs, given) {
			v.Row.Values[i] = field.Default
		}
	}
	if err := fillConditions(v, tolerancesOf(kind, &d), nil); err != nil {
		return nil, err
	}
	geometry, err := kind.Restore(v)
	if err != nil {
		return nil, err
	}
	geometry.Record(v)
	return &Filter{kind: kind, family: familyName, row: v.Row, geometry: geometry, model: geometry.Model()}, nil
}

// Dimensions is the filter's geometry columns, and those that follow from them, such as length_mm.
func (f *Filter) Dimensions() *table.Row { return f.row.Clone() }

// Cutoff is the frequency at or below which the ports carry nothing: a guide's cutoff, else 0.
func (f *Filter) Cutoff() float64 { return f.model.Traits().Cutoff }

// Ports gives the reference impedances in ohms. They are 0 where S is normalised to a guide's mode.
func (f *Filter) Ports() (source, load float64) {
	t := f.model.Traits()
	return t.Source, t.Load
}

func (f *Filter) carries(frequencies ...float64) error {
	for _, x := range frequencies {
		if !(x > f.Cutoff()) || math.IsInf(x, 1) {
			return fmt.Errorf("the ports carry nothing at %s: stay above %s", family.Show(x, unit.GHz), family.Show(f.Cutoff(), unit.GHz))
		}
	}
	return nil
}

// Response is the S-parameters, with whatever loss was given, at frequencies above Cutoff.
func (f *Filter) Response(frequencies []float64) ([]S, error) {
	if err := f.carries(frequencies...); err != nil {
		return nil, err
	}
	s := make([]S, len(frequencies))
	if err := f.model.Scatter(context.Background(), frequencies, s); err != nil {
		return nil, err
	}
	return s, nil
}

// checkBand says why a band cannot be measured. Its top must be above Cutoff.
func (f *Filter) checkBand(b Interval) error {
	if !(b.From <= b.To) {
		return fmt.Errorf("a band from %g GHz to %g GHz does not rise", b.From/1e9, b.To/1e9)
	}
	return f.carries(b.To)
}

// figure measures one figure over a band.
func (f *Filter) figure(ctx context.Context, b Interval, of func(*measure.Meter, Interval) float64) (float64, error) {
	if err := f.checkBand(b); err != nil {
		return 0, err
	}
	var meter measure.Meter
	meter.Attach(ctx, f.model, nil, false)
	x := of(&meter, b)
	return x, meter.TakeErr()
}

// ReturnLoss is the worst return loss of the lossless structure over a band.
func (f *Filter) ReturnLoss(from, to float64) (float64, error) {
	return f.figure(context.Background(), Interval{From: from, To: to}, (*measure.Meter).ReturnLoss)
}

// InsertionLoss is the worst insertion loss over a band, with whatever loss was given.
func (f *Filter) InsertionLoss(from, to float64) (float64, error) {
	return f.figure(context.Background(), Interval{From: from, To: to}, (*measure.Meter).InsertionLoss)
}

// Rejection is the least attenuation of the lossless structure over a band, in the dominant mode.
// In the family tapered it includes the walls' loss, as a row's does.
func (f *Filter) Rejection(from, to float64) (float64, error) {
	if searcher, ok := f.model.(family.Rejecter); ok {
		band := Interval{From: from, To: to}
		if err := f.checkBand(band); err != nil {
			return 0, err
		}
		weakest, err := searcher.Rejection(context.Background(), band, []family.Mode{family.TEm0(1)})
		return weakest.DB, err
	}
	return f.figure(context.Background(), Interval{From: from, To: to}, func(m *measure.Meter, b Interval) float64 {
		return m.Rejection(b).Least
	})
}

// Warnings names the models that are outside their range, and the higher modes that propagate,
// up to a frequency.
func (f *Filter) Warnings(highest float64) (texts []string) {
	for _, w := range f.model.Warnings(family.AskedUpTo{Traces: highest}) {
		texts = append(texts, w.Text)
	}
	return texts
}

// Outline is the filter's shape. A lumped filter has none.
func (f *Filter) Outline() (Outline, bool) {
	if o, ok := f.geometry.(family.Outliner); ok {
		outline := o.Outline()
		return outline, len(outline.Loops) > 0
	}
	return Outline{}, false
}

// Netlist is a lumped filter's circuit. Other filters have none.
func (f *Filter) Netlist() (Netlist, bool) {
	if n, ok := f.geometry.(family.Netlister); ok {
		return n.Netlist(), true
	}
	return Netlist{}, false
}
