// Package tally sums up rows in bounded space: their statuses, the commonest reasons for failure,
// and the best designs. Each part keeps its own tally, so a dataset is summed without reading a row.
package tally

import (
	"cmp"
	"slices"

	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/sweep/internal/spec"
)

// Counts is a number of designs for each status.
type Counts struct {
	OK           int64 `json:"ok"`
	NotConverged int64 `json:"not_converged"`
	Unrealizable int64 `json:"unrealizable"`
	Invalid      int64 `json:"invalid"`
	Error        int64 `json:"error"`
}

// Total is the number of designs.
func (c Counts) Total() int64 { return c.OK + c.NotConverged + c.Unrealizable + c.Invalid + c.Error }

// Plus is the sum, status by status.
func (c Counts) Plus(d Counts) Counts {
	return Counts{c.OK + d.OK, c.NotConverged + d.NotConverged, c.Unrealizable + d.Unrealizable, c.Invalid + d.Invalid, c.Error + d.Error}
}

func (c *Counts) count(status string) {
	switch status {
	case "ok":
		c.OK++
	case "not_converged":
		c.NotConverged++
	case "unrealizable":
		c.Unrealizable++
	case "invalid":
		c.Invalid++
	default:
		c.Error++
	}
}

// Design is the headline figures of a row. A figure that the row lacks is nil.
type Design struct {
	Point        int64    `json:"point"`
	MeetsSpec    bool     `json:"meets_spec"`
	Order        int      `json:"filter_order"`
	LengthMM     *float64 `json:"length_mm"`
	AreaMM2      *float64 `json:"area_mm2,omitempty"`
	ReturnLossDB float64  `json:"achieved_return_loss_db"`
	MarginDB     float64  `json:"margin_db"`
	// The first release's parts have none of these.
	ActualReturnLossDB *float64   `json:"actual_return_loss_db,omitempty"`
	InsertionLossDB    *float64   `json:"insertion_loss_db,omitempty"`
	Distance           [3]float64 `json:"distance,omitzero"` // from the spec, if it is missed
	// Objective is nil unless the study has one and the design meets the spec. It is nil in the parts
	// of the first two releases too.
	Objective *Objective `json:"objective,omitempty"`
	// YieldPct is nil in those parts too.
	YieldPct *float64 `json:"yield_pct,omitempty"`
}

// Objective is the column that a study minimises or maximises, and a design's value in it.
type Objective struct {
	Column   string  `json:"column"`
	Maximize bool    `json:"maximize,omitempty"`
	Value    float64 `json:"value"`
}

// Rank puts first the designs that meet the spec, by the study's objective or else by their size, and
// then the simplest of them first. The rest follow by how nearly they meet it.
type Rank [6]float64

// RankOfMiss is the rank of a design that misses the spec.
func RankOfMiss(d spec.Distance, margin float64, point int64) Rank {
	return Rank{1, d[0], d[1], d[2], -margin, float64(point)}
}

func (d Design) rank() Rank {
	if !d.MeetsSpec {
		return RankOfMiss(d.Distance, d.MarginDB, d.Point)
	}
	if d.Objective != nil {
		return d.Objective.rank(d.Order, d.MarginDB, d.Point)
	}
	size := 0.0
	if given := cmp.Or(d.AreaMM2, d.LengthMM); given != nil {
		size = *given
	}
	return rankOfSuccess(size, d.Order, d.MarginDB, d.Point)
}

func rankOfSuccess(size float64, order int, margin float64, point int64) Rank {
	return Rank{0, size, float64(order), -margin, float64(point)}
}

func (o Objective) rank(order int, margin float64, point int64) Rank {
	cost := o.Value
	if o.Maximize {
		cost = -cost
	}
	return Rank{-1, cost, float64(order), -margin, float64(point)}
}

// Compare is negative if r comes before s.
func (r Rank) Compare(s Rank) int { return slices.Compare(r[:], s[:]) }

const mostBest = 3

// Tally sums up some points. It is stored in files as JSON.
type Tally struct {
	Rows      Counts `json:"rows"`
	Dropped   Counts `json:"dropped"` // the designs that output.keep left out
	MeetsSpec int64  `json:"meets_spec"`
	// ByObjective counts those of them that have been ranked by the study's objective.
	ByObjective int64 `json:"by_objective,omitempty"`
	// ClosedForms counts the rows of boards whose figures were not solved in full wave.
	ClosedForms int64 `json:"closed_forms,omitempty"`
	// These count every design, kept or not.
	Failures Remarks `json:"failures,omitempty"`
	Warnings Remarks `json:"warnings,omitempty"`
	Unmet    Remarks `json:"unmet,omitempty"`
	// Best is the best few rows, in order.
	Best []Design `json:"best,omitempty"`
}

// Columns is where a schema has the columns that a tally reads.
type Columns struct {
	spec                                        *spec.Spec
	point, order, status, message               int
	warnings, warningKinds                      int
	meetsSpec, unmet, margin                    int
	returnLoss, actualReturnLoss, insertionLoss int
	length                                      int
	area                                        int // -1 in a family that has none
	yield                                       int // -1 if the study has no tolerance
	goal                                        physics.Objective
	objective                                   int // -1 if the study has none
}

// ColumnsOf finds the columns in a designer's schema, whose rows are judged by a spec and ranked by an
// objective, if one is given.
func ColumnsOf(s *table.Schema, judged *spec.Spec, goal physics.Objective) Columns {
	return Columns{
		spec:  judged,
		point: s.Index("point"), order: s.Index("filter_order"), status: s.Index("status"), message: s.Index("message"),
		warnings: s.Index("warnings"), warningKinds: s.Index("warning_kinds"),
		meetsSpec: s.Index("meets_spec"), unmet: s.Index("unmet"), margin: s.Index("margin_db"),
		returnLoss: s.Index("achieved_return_loss_db"), actualReturnLoss: s.Index("actual_return_loss_db"), insertionLoss: s.Index("insertion_loss_db"),
		length: s.Index("length_mm"), area: s.Index("area_mm2"), yield: s.Index("yield_pct"),
		goal: goal, objective: s.Index(goal.Column),
	}
}

// Add counts a row in a tally. One with no status was never designed, and is ignored.
func (at *Columns) Add(t *Tally, whole *table.Row, kept bool) {
	row := whole.Values
	status := &row[at.status]
	if status.Kind == table.Null {
		return
	}
	point := int64(row[at.point].Number)
	if message := &row[at.message]; status.Text != "ok" && message.Kind != table.Null {
		t.Failures.addMessage(Remark{Text: message.Text, Point: point, Count: 1})
	}
	kinds := texts(&row[at.warningKinds])
	for i, text := range texts(&row[at.warnings]) {
		t.Warnings.addWarning(Remark{Text: text, Kind: kinds[i], Point: point, Count: 1})
	}
	unmet := texts(&row[at.unmet])
	for _, text := range unmet {
		t.Unmet.addName(Remark{Text: text, Point: point, Count: 1})
	}
	if !kept {
		t.Dropped.count(status.Text)
		return
	}
	t.Rows.count(status.Text)
	if at.area >= 0 && physics.FromClosedForms(whole) {
		t.ClosedForms++
	}
	d := Design{Point: point, MeetsSpec: number(&row[at.meetsSpec]) != 0, Order: int(number(&row[at.order])), MarginDB: number(&row[at.margin])}
	if d.MeetsSpec {
		t.MeetsSpec++
	}
	if row[at.returnLoss].Kind == table.Null {
		return
	}
	length, area := &row[at.length], &table.Value{}
	if at.area >= 0 {
		area = &row[at.area]
	}
	rank := rankOfSuccess(cmp.Or(number(area), number(length)), d.Order, d.MarginDB, point)
	var objective Objective
	switch {
	case !d.MeetsSpec:
		d.Distance = at.spec.Distance(whole, d.MarginDB, unmet)
		rank = d.rank()
	case at.objective >= 0 && row[at.objective].Kind != table.Null:
		objective = Objective{Column: at.goal.Column, Maximize: at.goal.Maximize, Value: number(&row[at.objective])}
		rank = objective.rank(d.Order, d.MarginDB, point)
		t.ByObjective++
	}
	if t.admits(rank) {
		if objective.Column != "" {
			d.Objective = new(objective)
		}
		d.LengthMM, d.AreaMM2 = optional(length), optional(area)
		d.ReturnLossDB = number(&row[at.returnLoss])
		d.ActualReturnLossDB, d.InsertionLossDB = optional(&row[at.actualReturnLoss]), optional(&row[at.insertionLoss])
		if at.yield >= 0 {
			d.YieldPct = optional(&row[at.yield])
		}
		t.admit(d)
	}
}

func optional(v *table.Value) *float64 {
	if v.Kind == table.Null {
		return nil
	}
	return new(number(v))
}

func texts(v *table.Value) []string {
	if v.Kind == table.Null {
		return nil
	}
	return v.Texts
}

// number is 0 for a null, and for what JSON cannot hold.
func number(v *table.Value) float64 {
	if v.Kind == table.Null || v.Number-v.Number != 0 {
		return 0
	}
	return v.Number
}

func (t *Tally) admits(r Rank) bool {
	return len(t.Best) < mostBest || r.Compare(t.Best[mostBest-1].rank()) < 0
}

func (t *Tally) admit(d Design) {
	t.Best = append(t.Best, d)
	slices.SortFunc(t.Best, func(a, b Design) int { return a.rank().Compare(b.rank()) })
	t.Best = t.Best[:min(len(t.Best), mostBest)]
}

// Merge adds the tally of some other points.
func (t *Tally) Merge(more *Tally) {
	t.Rows, t.Dropped, t.MeetsSpec = t.Rows.Plus(more.Rows), t.Dropped.Plus(more.Dropped), t.MeetsSpec+more.MeetsSpec
	t.ByObjective += more.ByObjective
	t.ClosedForms += more.ClosedForms
	for _, r := range more.Failures {
		t.Failures.addMessage(r)
	}
	for _, r := range more.Warnings {
		t.Warnings.addWarning(r)
	}
	for _, r := range more.Unmet {
		t.Unmet.addName(r)
	}
	for _, d := range more.Best {
		if t.admits(d.rank()) {
			t.admit(d)
		}
	}
}
