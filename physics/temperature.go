package physics

import (
	"errors"
	"math"
	"slices"

	"filtersweep/physics/internal/catalog"
	"filtersweep/physics/internal/family"
)

// Temperatures is the range that a filter serves in, in kelvins. The zero value is none.
type Temperatures struct{ From, To float64 }

// Given reports whether there is a range.
func (t Temperatures) Given() bool { return t != Temperatures{} }

// workshopTemperature is 20 °C, at which the dimensions hold.
const workshopTemperature = 293.15

func (t Temperatures) check(d *Declaration) error {
	switch {
	case !t.Given():
		return nil
	case !TakesTemperature(*d):
		return errors.New("temperature applies to guides and coax, and not to " + d.Name + ": remove it")
	case !(0 <= t.From && t.From <= t.To) || math.IsInf(t.To, 1):
		return errors.New("the temperatures must rise, from absolute zero or above")
	}
	return nil
}

// TakesTemperature reports whether a family can be measured over a range of temperatures.
func TakesTemperature(d Declaration) bool { return slices.Contains(d.Parameters, family.Expansion) }

// fillExpansion gives a body the expansion of its metal, or else of aluminium, if it has none.
func fillExpansion(v family.Values) {
	metal, ok := catalog.Find(catalog.Metals, v.Word(family.MetalName))
	if !ok {
		metal = catalog.Aluminium
	}
	v.Fill(family.Expansion, metal.Expansion)
}

// sizes lists how large a body is, against its size at 20 °C: there, and at each end of the range.
//
// Maxwell's equations have no scale. So a structure that has grown s times does at the frequency f
// what it did before at s·f, and no geometry need be solved again. Its conductivity and permittivity
// are taken to stay as they are.
func (t Temperatures) sizes(expansion float64) []float64 {
	sizes := []float64{1}
	for _, end := range [...]float64{t.From, t.To} {
		if size := t.size(expansion, end); !slices.Contains(sizes, size) {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

// size is that of a body at one end of the range, or 1 if there is no range.
func (t Temperatures) size(expansion, end float64) float64 {
	if !t.Given() {
		return 1
	}
	return 1 + expansion*(end-workshopTemperature)
}

// expands reports whether the filter has other sizes in service than at 20 °C.
func (m *Mask) expands() bool { return len(m.sizes) > 1 }

// inService lists the bands over which the geometry at 20 °C does what the filter does over some
// bands at all its temperatures. They rise, and those that overlap are joined.
func (m *Mask) inService(bands ...Interval) []Interval {
	if !m.expands() {
		return bands
	}
	var joined []Interval
	for _, b := range bands {
		for _, size := range slices.Sorted(slices.Values(m.sizes)) {
			next := scaled(b, size)
			if n := len(joined); n > 0 && next.From <= joined[n-1].To {
				joined[n-1].From = min(joined[n-1].From, next.From)
				joined[n-1].To = max(joined[n-1].To, next.To)
			} else {
				joined = append(joined, next)
			}
		}
	}
	return joined
}

func scaled(b Interval, size float64) Interval { return Interval{From: b.From * size, To: b.To * size} }

// servedAt is the frequency in a band at which the filter, at one of its temperatures, does what
// the geometry at 20 °C does at f. Of several it takes that of 20 °C.
func (m *Mask) servedAt(f float64, band Interval) float64 {
	for _, size := range m.sizes {
		if at := f / size; band.From*(1-1e-12) <= at && at <= band.To*(1+1e-12) {
			return min(max(at, band.From), band.To)
		}
	}
	return min(max(f, band.From), band.To)
}
