package family

import (
	"fmt"
	"strconv"

	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Values is a family's view of a row: it reads and writes SI, and the row holds column units.
// A column that the row lacks reads as null, and writing to it does nothing.
type Values struct{ Row *table.Row }

func (v Values) cell(f *table.Field) *table.Value {
	if i := v.Row.Schema.Index(f.Name); i >= 0 {
		return &v.Row.Values[i]
	}
	return nil
}

func (v Values) given(f *table.Field) *table.Value {
	if c := v.cell(f); c != nil && c.Kind != table.Null {
		return c
	}
	return nil
}

// Has reports whether the column has a value.
func (v Values) Has(f *table.Field) bool { return v.given(f) != nil }

// Number is a column's value, or 0 if it is null.
func (v Values) Number(f *table.Field) float64 {
	if c := v.given(f); c != nil && c.Kind != table.Text {
		return f.Unit.ToSI(c.Number)
	}
	return 0
}

// Count is a whole-number column's value, or 0 if it is null or "auto".
func (v Values) Count(f *table.Field) int { return int(v.Number(f)) }

// Word is a text column's value, or "" if it is null.
func (v Values) Word(f *table.Field) string {
	if c := v.given(f); c != nil && c.Kind == table.Text {
		return c.Text
	}
	return ""
}

// List is a copy of a list column's value, or nil if it is null.
func (v Values) List(f *table.Field) []float64 {
	c := v.given(f)
	if c == nil {
		return nil
	}
	list := make([]float64, len(c.Numbers))
	for i, x := range c.Numbers {
		list[i] = f.Unit.ToSI(x)
	}
	return list
}

// Entries is List, but reads a column of one number as a list of one.
func (v Values) Entries(f *table.Field) []float64 {
	if f.Kind == table.Number && v.Has(f) {
		return []float64{v.Number(f)}
	}
	return v.List(f)
}

// SetEntries writes what Entries reads.
func (v Values) SetEntries(f *table.Field, entries []float64) {
	if f.Kind == table.Number {
		v.Set(f, entries[0])
		return
	}
	v.SetList(f, entries)
}

// Set writes a number. One that is not finite becomes null.
func (v Values) Set(f *table.Field, x float64) {
	if c := v.cell(f); c != nil {
		c.Kind, c.Number = f.Kind, f.Unit.FromSI(x)
		if c.Number-c.Number != 0 {
			c.Kind = table.Null
		}
	}
}

// Fill writes a number if the column is null, and returns what the column then holds. What the
// user gave therefore stays exactly as it was typed.
func (v Values) Fill(f *table.Field, x float64) float64 {
	if v.Has(f) {
		return v.Number(f)
	}
	v.Set(f, x)
	return x
}

// SetWord writes text.
func (v Values) SetWord(f *table.Field, word string) {
	if c := v.cell(f); c != nil {
		c.Kind, c.Text = table.Text, word
	}
}

// SetList writes a list of numbers. A list with one that is not finite becomes null.
func (v Values) SetList(f *table.Field, list []float64) {
	c := v.cell(f)
	if c == nil {
		return
	}
	c.Kind, c.Numbers = table.Numbers, append(c.Numbers[:0], list...)
	for i, x := range list {
		x = f.Unit.FromSI(x)
		if x-x != 0 {
			c.Kind = table.Null
		}
		c.Numbers[i] = x
	}
}

// SetWords writes a list of texts.
func (v Values) SetWords(f *table.Field, words []string) {
	if c := v.cell(f); c != nil {
		c.Kind, c.Texts = table.Texts, append(c.Texts[:0], words...)
	}
}

// Clear makes a column null.
func (v Values) Clear(f *table.Field) {
	if c := v.cell(f); c != nil {
		c.Kind = table.Null
	}
}

// Dimensions reads a list that Restore needs. It must have count entries, or any number of them
// but none if count is negative, and each must be above zero.
func (v Values) Dimensions(f *table.Field, count int) ([]float64, error) {
	list := v.List(f)
	switch {
	case list == nil && count != 0, len(list) == 0 && count < 0:
		return nil, fmt.Errorf("%s is missing", f.Name)
	case count >= 0 && len(list) != count:
		return nil, fmt.Errorf("%s has %d entries, and needs %d", f.Name, len(list), count)
	}
	for i, x := range list {
		if !Positive.Admits(x) {
			return nil, fmt.Errorf("%s has %s at position %d: every entry must be above zero", f.Name, Show(x, f.Unit), i+1)
		}
	}
	return list, nil
}

// Dimension reads a number that Restore needs. It must be above zero.
func (v Values) Dimension(f *table.Field) (float64, error) {
	x := v.Number(f)
	if !Positive.Admits(x) {
		return 0, fmt.Errorf("%s is missing, or not above zero", f.Name)
	}
	return x, nil
}

// Show writes an SI number for a message, in a column's unit and to five digits.
func Show(x float64, u unit.Unit) string {
	text := strconv.FormatFloat(u.FromSI(x), 'g', 5, 64)
	if u == unit.None {
		return text
	}
	return text + " " + string(u)
}
