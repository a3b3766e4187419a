// Package steer designs a filter to its mask. Every dimension is free, and the search is for the
// best value of one figure, the objective, among the geometries that meet the mask and the limits.
//
// The unknowns are the logarithms of the dimensions. The mask is sampled: with K = S11/(j·S21), a
// passband asks that |K/ε| ≤ 1 and a stopband that |K₀/K| ≤ 1, where ε and K₀ follow from the return
// loss and the rejection. Each such ratio u enters as asinh(1) − asinh(u) ≥ 0, which is smooth through
// the zeros of reflection and of transmission, and keeps a far start well scaled. Package sqp takes a
// start to a local optimum, of which there are many, so there are several seeded starts.
//
// The samples only steer. A promising optimum gets more samples at its worst frequencies, and is then
// measured by the caller. Whatever the measurement finds that the samples did not, such as loss or a
// spike, corrects the problem, which is solved again. Only a measured geometry is ever an answer.
//
// The tests of package physics hold the results to the shortest known filters, to sampled
// prototypes, and to Chebyshev's bound on a ladder.
package steer

import (
	"context"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
)

// Family is a family whose dimensions can be set free.
type Family interface {
	family.Family
	family.Freer
}

// Task is one point's design. Its numbers are in SI units, with losses in dB.
type Task struct {
	Family     Family
	Toleranced []*table.Field // as the family declares them
	// Given is the point as the study gave it, and Point the same after Suggest and Resolve.
	Given, Point family.Values
	Goal         family.Goal
	Brief        family.Brief
	Mask         Mask
	Objective    Figure
	Limits       []Limit // those that steer

	// Measure is the judge. The verdict holds until the next call. It releases the geometry.
	Measure func(ctx context.Context, g family.Geometry, order int, withYield bool) (Verdict, error)
	// Trials visits some of the geometries that a workshop might build for this one.
	Trials func(ctx context.Context, g family.Geometry, count int, visit func(family.Geometry))

	omitting bool // the part that family.Space.Omit leaves out
}

// Mask is the bands, widened by whatever temperature does to them, and the limits there.
type Mask struct {
	Passbands     []family.Interval
	ReturnLoss    float64
	InsertionLoss float64 // 0 for no limit
	Stopbands     []Stopband
}

// Stopband is a band that asks for some rejection.
type Stopband struct {
	family.Interval
	Rejection float64
	// Tests says which modes it holds for. If it is nil, that is the dominant one.
	Tests func(family.Mode) bool
}

// Quantity says where a figure comes from.
type Quantity int

// The quantities.
const (
	Dimension Quantity = iota // one of the family's Freedom.Figures
	Margin                    // the least margin over the mask
	Yield
	InsertionLoss
	DelayVariation
	GapVoltage
	BreakdownPower
	MultipactorPower
	FrequencyGap // the passband's lowest frequency times the narrowest gap
)

// Figure is a column, and which way it is pressed.
type Figure struct {
	Column   *table.Field
	Quantity Quantity
	Raise    bool // it is maximised, or has a floor
}

// Limit is a floor or a ceiling.
type Limit struct {
	Figure
	Value float64
}

// Verdict is what the judge measured, with the filter's loss and at its worst temperature.
type Verdict struct {
	MeetsMask     bool
	Margin        float64
	ReturnLoss    float64
	InsertionLoss float64
	Stopbands     []family.Weakest // one for each of the mask's
	Row           family.Values    // has the objective's column, and each limit's
}

// Result is the best design that was found.
type Result struct {
	// Geometry is nil if no start could be built, and Err then says why.
	Geometry   family.Geometry
	Err        error
	Order      int
	Iterations int
}
