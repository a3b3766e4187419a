package tally

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/sweep/internal/spec"
)

func TestKindsOfMessage(t *testing.T) {
	for pair, want := range map[string]bool{
		"a gap of 0.5 mm|a gap of 12.25 mm":     true,
		"at -3e-05 dB|at 7 dB":                  true,
		"order 3|order 31":                      true,
		"a gap of 1 mm|a width of 1 mm":         false,
		"section 1|section 1 is low":            false,
		"stopband h2 is low|stopband h3 is low": false,
		"TE20 at 1 GHz|TE30 at 1 GHz":           false,
		"|a":                                    false,
	} {
		a, b, _ := strings.Cut(pair, "|")
		if SameButForNumbers(a, b) != want || SameButForNumbers(b, a) != want {
			t.Errorf("%q: want %v", pair, want)
		}
	}
}

func TestTalliesMergeAsTheirRowsAdd(t *testing.T) {
	var fields []*table.Field
	for name := range strings.FieldsSeq("point filter_order status message warnings warning_kinds meets_spec unmet margin_db achieved_return_loss_db length_mm actual_return_loss_db insertion_loss_db") {
		fields = append(fields, &table.Field{Name: name})
	}
	schema := table.NewSchema(fields)
	at := ColumnsOf(schema, spec.Of(physics.Request{Stopbands: []physics.Stopband{{Name: "h3", Rejection: 9}}}, nil, schema, func(string) bool { return true }), physics.Objective{})
	x := func(n float64) table.Value { return table.Value{Kind: table.Number, Number: n} }
	word := func(s string) table.Value { return table.Value{Kind: table.Text, Text: s} }
	list := func(s ...string) table.Value { return table.Value{Kind: table.Texts, Texts: s} }
	var null table.Value
	rows := [][]table.Value{
		{x(0), x(3), word("ok"), null, list(), list(), x(0), list("h2", "h3"), x(-9), x(20), x(10)},
		{x(1), x(5), word("ok"), null, list("TE20 at 15 GHz", "h2 is open"), list("te20", "open:h2"), x(0), list("h3"), x(-1), x(20), x(20)},
		{x(2), x(9), word("ok"), null, list("TE20 from 16 GHz", "h2 is open"), list("te20", "open:h3"), x(1), list(), x(0), x(20), x(40)},
		{x(3), x(7), word("invalid"), word("5 GHz is low"), list(), list(), x(0), list(), null, null, null},
		{x(4), x(7), word("error"), word("a bug"), list(), list(), x(0), list(), null, null, null},
		{x(5), x(7), word("invalid"), word("6.5 GHz is low"), list(), list(), x(0), list(), null, null, null}, // dropped
		{x(6), x(7), null, null, null, null, null, null, null, null, null},                                    // fails `where`
		{x(7), x(7), word("ok"), null, list(), list(), x(1), list(), x(0), x(20), x(30)},
	}
	want := Tally{
		Rows: Counts{OK: 4, Invalid: 1, Error: 1}, Dropped: Counts{Invalid: 1}, MeetsSpec: 2,
		Failures: Remarks{{"5 GHz is low", "", 3, 2}, {"a bug", "", 4, 1}},
		Warnings: Remarks{{"TE20 at 15 GHz", "te20", 1, 2}, {"h2 is open", "open:h2", 1, 1}, {"h2 is open", "open:h3", 2, 1}},
		Unmet:    Remarks{{"h2", "", 0, 1}, {"h3", "", 0, 2}},
		Best: []Design{
			{Point: 7, MeetsSpec: true, Order: 7, LengthMM: new(30.0), ReturnLossDB: 20},
			{Point: 2, MeetsSpec: true, Order: 9, LengthMM: new(40.0), ReturnLossDB: 20},
			{Point: 1, Order: 5, LengthMM: new(20.0), ReturnLossDB: 20, MarginDB: -1, Distance: [3]float64{1}},
		},
	}
	for split := range rows {
		var halves [2]Tally
		for i, row := range rows {
			at.Add(&halves[min(i/max(split, 1), 1)], &table.Row{Schema: schema, Values: append(row, null, null)}, i != 5)
		}
		if halves[0].Merge(&halves[1]); !reflect.DeepEqual(halves[0], want) {
			t.Errorf("split at %d: %+v", split, halves[0])
		}
	}
}

func TestTheBestAreRankedByTheObjective(t *testing.T) {
	var fields []*table.Field
	for name := range strings.FieldsSeq("point filter_order status meets_spec achieved_return_loss_db length_mm min_gap_mm insertion_loss_db " +
		"message warnings warning_kinds unmet margin_db actual_return_loss_db") {
		fields = append(fields, &table.Field{Name: name})
	}
	schema := table.NewSchema(fields)
	designs := []struct{ order, meets, length, gap, loss float64 }{
		{5, 1, 10, 1, 0.4}, {9, 1, 40, 3, 0.3}, {3, 0, 5, 9, 0.01}, {7, 1, 30, 3, 0.1}, {7, 1, 20, 2, 0.2},
	}
	for goal, want := range map[physics.Objective][]int64{
		{}:                                     {0, 4, 3},
		{Column: "length_mm"}:                  {0, 4, 3},
		{Column: "insertion_loss_db"}:          {3, 4, 1},
		{Column: "min_gap_mm", Maximize: true}: {3, 1, 4}, // a tie goes to the lower order
	} {
		at := ColumnsOf(schema, spec.Of(physics.Request{}, nil, schema, func(string) bool { return true }), goal)
		var whole Tally
		for point, d := range designs {
			row := table.NewRow(schema)
			for i, x := range []float64{float64(point), d.order, 0, d.meets, 20, d.length, d.gap, d.loss} {
				row.Values[i] = table.Value{Kind: table.Number, Number: x}
			}
			row.Values[2] = table.Value{Kind: table.Text, Text: "ok"}
			// Each point is a part of its own, whose tally is stored and read back.
			var part, stored Tally
			at.Add(&part, row, true)
			data, _ := json.Marshal(part)
			if err := json.Unmarshal(data, &stored); err != nil {
				t.Fatal(err)
			}
			whole.Merge(&stored)
		}
		var got []int64
		for _, d := range whole.Best {
			got = append(got, d.Point)
		}
		if !slices.Equal(got, want) || goal.Given() != (whole.ByObjective == 4) {
			t.Errorf("%+v: the best are %v, of %d by the objective; want %v", goal, got, whole.ByObjective, want)
		}
	}
}
