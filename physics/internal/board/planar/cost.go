package planar

import (
	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/family"
)

// Cost is that of a board whose design with closed forms takes some seconds for each order.
func Cost(v family.Values, order int, seconds float64) family.Cost {
	const solves = 5 // in a tuning
	solve := 0.1     // seconds for each order, to solve the copper over one band
	if v.Word(enclosure) != box && v.Word(medium) != string(lines.Stripline) {
		solve *= 3 // for the radiation
	}
	cost := family.CostBySection(seconds, order)
	if v.Word(model) == inFullWave {
		cost.Design += solves * solve * float64(order)
	}
	// Whatever else is measured comes from the same solution, or from the circuit that is aligned to it.
	if v.Word(measured) == inFullWave {
		cost.Solve = 2 * solve * float64(order)
		cost.Design += cost.Solve
	}
	return cost
}
