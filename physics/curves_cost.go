package physics

import (
	"cmp"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
)

// CostOfCurves is about how many seconds of one core Filter.Curves takes for a row of a study, at some
// hundreds of frequencies. Like Point.Cost it is never timed, so it is the same on every machine.
func CostOfCurves(r Request, row *table.Row) float64 {
	// In analyses of one geometry.
	const (
		ofScatter = 10
		ofLoss    = 30
		ofModes   = 60 // a stopband that lists modes
	)
	// Modes that vary across the height need the full vector solver in any family: seconds for each order.
	const vectorSearch = 0.01
	kind, known := lookup(cmp.Or(r.Family, row.Get(familyColumn.Name).Text))
	if !known || row.Get(returnLoss.Name).Kind == table.Null {
		return 0
	}
	v := family.Values{Row: row}
	order := v.Count(family.Order)
	cost := undeclaredCost
	if costed, ok := kind.(family.Costed); ok {
		cost = costed.Cost(v, order)
	}
	analyses := float64(ofScatter)
	if v.Has(family.Conductivity) {
		analyses += ofLoss
	}
	if r.wantsDelay() {
		analyses *= 2
	}
	seconds := cost.Solve + analyses*cost.Analysis
	for _, s := range r.Stopbands {
		acrossHeight := func(number int) bool { return number == PropagatingModes || number >= perN }
		switch {
		case slices.ContainsFunc(s.Modes, acrossHeight):
			seconds += max(ofModes*cost.Analysis, vectorSearch*float64(order))
		case len(s.Modes) > 0:
			seconds += ofModes * cost.Analysis
		}
	}
	return seconds
}
