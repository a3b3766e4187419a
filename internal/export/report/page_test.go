package report

import (
	"bytes"
	"crypto/rand"
	"errors"
	"strings"
	"testing"
	"time"

	"filtersweep/internal/export/design"
	"filtersweep/physics"
	"filtersweep/physics/table"
)

// failedWith is a design that has a message and no geometry.
func failedWith(message string) Entry {
	row := table.NewRow(table.NewSchema([]*table.Field{{Name: "family", Kind: table.Text}, {Name: "message", Kind: table.Text}}))
	row.Set("family", table.Value{Kind: table.Text, Text: "ladder"})
	row.Set("message", table.Value{Kind: table.Text, Text: message})
	return Entry{Design: &design.Design{Row: row}}
}

func TestAPageStopsShortOfTenMegabytes(t *testing.T) {
	if testing.Short() {
		t.Skip("it packs 10 MB")
	}
	const offered = 2000
	page, w, err := Encode(t.Context(), &Report{}, Designs{Count: offered, Entry: func(int) (Entry, error) {
		var noise strings.Builder // which cannot be packed small
		for range 400 {
			noise.WriteString(rand.Text())
		}
		return failedWith(noise.String()), nil
	}})
	if err != nil || w.Designs >= offered || len(page) < 9e6 || len(page) >= 10e6 {
		t.Errorf("the page has %d designs in %d bytes: %v", w.Designs, len(page), err)
	}
}

func TestNamesAreNotMarkup(t *testing.T) {
	const name = `</title></script><b id="mine">`
	page, _, err := Encode(t.Context(), &Report{Studies: []Study{{Name: name, Path: name}}, Where: name},
		Designs{Count: 1, Entry: func(int) (Entry, error) { return failedWith(name), nil }})
	if err != nil || bytes.Contains(page, []byte("<b id=")) || !bytes.Contains(page, []byte("<h1>&lt;/title&gt;")) {
		t.Errorf("the name is not escaped, or %v", err)
	}
	if !bytes.Contains(page, []byte("Permission is hereby granted")) {
		t.Error("the page lacks Plotly's licence")
	}
}

func TestAnUnreadableDesignFailsThePage(t *testing.T) {
	fault := errors.New("unreadable")
	offered := Designs{Count: 3, Entry: func(int) (Entry, error) { return Entry{}, fault }}
	if _, _, err := Encode(t.Context(), &Report{}, offered); !errors.Is(err, fault) {
		t.Errorf("got %v", err)
	}
}

func TestALatePageKeepsItsDesignsAndTheFirstResponse(t *testing.T) {
	row := table.NewRow(table.NewSchema([]*table.Field{
		{Name: "family", Kind: table.Text}, {Name: "width_mm", Kind: table.Number}, {Name: "height_mm", Kind: table.Number},
		{Name: "post_diameters_mm", Kind: table.Numbers}, {Name: "spacings_mm", Kind: table.Numbers},
	}))
	row.Set("family", table.Value{Kind: table.Text, Text: "post"})
	row.Set("width_mm", table.Value{Kind: table.Number, Number: 22.86})
	row.Set("height_mm", table.Value{Kind: table.Number, Number: 10.16})
	row.Set("post_diameters_mm", table.Value{Kind: table.Numbers, Numbers: []float64{2, 2}})
	row.Set("spacings_mm", table.Value{Kind: table.Numbers, Numbers: []float64{17}})
	offered := Designs{Count: 5, Deadline: time.Unix(1, 0), Entry: func(int) (Entry, error) {
		filter, err := physics.Restore("post", row)
		mask := physics.Mask{Passbands: []physics.Interval{{From: 9.9e9, To: 10.1e9}}}
		return Entry{Design: &design.Design{Row: row, Filter: filter, Mask: mask}}, err
	}}
	if _, w, err := Encode(t.Context(), &Report{}, offered); err != nil || w.Designs != 5 || w.Drawn != 1 || w.Spared != 4 {
		t.Errorf("the page has %+v: %v", w, err)
	}
}
