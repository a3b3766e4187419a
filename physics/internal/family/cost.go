package family

// Cost is about how long a point takes, in seconds of one core of a present-day server. A dataset's
// parts are sized by it, so it needs to be right only within a factor of three or so, and should
// rather be too high. BenchmarkDeclaredCost in package sweep compares it with the clock.
type Cost struct {
	Design   float64 // to design one order, and to measure its passband
	Analysis float64 // to measure the passband of a geometry that is given, as a trial of the yield does
	Solve    float64 // the part of Design that a given geometry needs too, once, before any analysis
}

// Costed is a Family that declares what its points cost. Any other is taken to be slow.
type Costed interface {
	// Cost reads a point's resolved inputs, and nothing else, so that every shard finds the same.
	Cost(v Values, order int) Cost
}

// CostBySection is the cost of a family whose design takes some seconds for each section or
// resonator, of which measuring takes about half.
func CostBySection(seconds float64, order int) Cost {
	design := seconds * float64(order)
	return Cost{Design: design, Analysis: design / 2}
}
