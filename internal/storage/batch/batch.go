// Package batch holds rows column by column, and says what a file format does with them.
package batch

import (
	"slices"

	"filtersweep/physics/table"
)

// Batch is some rows, stored by column.
type Batch struct {
	Schema  *table.Schema
	Columns []Column // one for each field of the schema
	Len     int      // the count of rows
}

// Column is the values of one field.
//
// Row i of a number, an integer or a bool (as 0 or 1) is Numbers[i], and of a text Texts[i]; a null
// holds the zero value there. Row i of a list is the items from Offsets[i] up to Offsets[i+1].
type Column struct {
	Kind    table.Kind
	Valid   []bool // false for a null
	Numbers []float64
	Texts   []string
	Offsets []int32
}

// New makes a batch with no rows.
func New(s *table.Schema) *Batch {
	b := &Batch{Schema: s, Columns: make([]Column, len(s.Fields()))}
	for i, f := range s.Fields() {
		b.Columns[i].Kind = f.Kind
	}
	b.Reset()
	return b
}

// Reset removes the rows, and keeps their storage.
func (b *Batch) Reset() {
	b.Len = 0
	for i := range b.Columns {
		c := &b.Columns[i]
		c.Valid, c.Numbers, c.Texts = c.Valid[:0], c.Numbers[:0], c.Texts[:0]
		if c.IsList() {
			c.Offsets = append(c.Offsets[:0], 0)
		}
	}
}

// Append copies in a row whose value for column i is values[from[i]]. A number that is not finite
// becomes null, and -0 becomes 0.
func (b *Batch) Append(values []table.Value, from []int) {
	for i := range b.Columns {
		c, v := &b.Columns[i], &values[from[i]]
		valid := v.Kind != table.Null
		switch c.Kind {
		case table.Text:
			text := ""
			if valid {
				text = v.Text
			}
			c.Texts = append(c.Texts, text)
		case table.Numbers:
			if valid {
				c.Numbers = append(c.Numbers, v.Numbers...)
			}
			c.Offsets = append(c.Offsets, int32(len(c.Numbers)))
		case table.Texts:
			if valid {
				c.Texts = append(c.Texts, v.Texts...)
			}
			c.Offsets = append(c.Offsets, int32(len(c.Texts)))
		default:
			x := 0.0
			valid = valid && v.Number-v.Number == 0
			if valid && v.Number != 0 {
				x = v.Number
			}
			c.Numbers = append(c.Numbers, x)
		}
		c.Valid = append(c.Valid, valid)
	}
	b.Len++
}

// Extend copies in the rows of a batch with the same schema.
func (b *Batch) Extend(more *Batch) {
	for i := range b.Columns {
		c, m := &b.Columns[i], &more.Columns[i]
		if c.IsList() {
			base := c.Offsets[b.Len]
			for _, end := range m.Offsets[1:] {
				c.Offsets = append(c.Offsets, base+end)
			}
		}
		c.Valid, c.Numbers, c.Texts = extend(c.Valid, m.Valid), extend(c.Numbers, m.Numbers), extend(c.Texts, m.Texts)
	}
	b.Len += more.Len
}

// extend is append that doubles, where append would add a quarter and leave four times the garbage.
func extend[T any](s, more []T) []T {
	if len(s)+len(more) > cap(s) {
		s = slices.Grow(s, len(s)+len(more))
	}
	return append(s, more...)
}

// Bytes is about the memory that the rows take.
func (b *Batch) Bytes() int {
	n := 0
	for i := range b.Columns {
		c := &b.Columns[i]
		n += len(c.Valid) + 8*len(c.Numbers) + 16*len(c.Texts) + 4*len(c.Offsets)
	}
	return n
}

// Row is a copy of row i.
func (b *Batch) Row(i int) *table.Row {
	row := table.NewRow(b.Schema)
	for j := range b.Columns {
		v := b.Columns[j].Value(i)
		v.Numbers, v.Texts = slices.Clone(v.Numbers), slices.Clone(v.Texts)
		row.Values[j] = v
	}
	return row
}

// IsList reports whether each row holds a list.
func (c *Column) IsList() bool { return c.Kind == table.Numbers || c.Kind == table.Texts }

// Value is the cell in row i. A list shares the column's storage.
func (c *Column) Value(i int) table.Value {
	if !c.Valid[i] {
		return table.Value{}
	}
	v := table.Value{Kind: c.Kind}
	switch c.Kind {
	case table.Text:
		v.Text = c.Texts[i]
	case table.Numbers:
		v.Numbers = slices.Clip(c.Numbers[c.Offsets[i]:c.Offsets[i+1]])
	case table.Texts:
		v.Texts = slices.Clip(c.Texts[c.Offsets[i]:c.Offsets[i+1]])
	default:
		v.Number = c.Numbers[i]
	}
	return v
}
