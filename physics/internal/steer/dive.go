package steer

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// This file fixes a filter's parts at standard values, one after another. Parts can make up for each other:
// a tank's inductor may take any of several values, but its capacitor then has only one. So the dive always
// fixes the part that has the least play left, and tries every value within that play.

// fixing is one step of a dive.
type fixing struct {
	part unknown
	// play is how far the part's logarithm may move, if those that are fixed later follow it.
	play float64
	// follow is how far the logarithm of each dimension then moves, for a move of 1.
	follow []float64
}

// samples is the value at each frequency of each band, for the dimensions last placed. It is nil if they have no model.
func (p *picker) samples() (values []complex128) {
	if p.read(true, true) != nil {
		return nil
	}
	for i := range p.bands {
		values = append(values, p.bands[i].value...)
	}
	return values
}

// sensitivities is, for each part, the slope of every sample by the part's logarithm, over that sample's limit.
func (p *picker) sensitivities() (slopes [][]complex128) {
	const nudge = 1e-5
	here, margin := p.samples(), 0.0
	if p.objective.Quantity == Margin {
		t, _, _, _ := p.firstT()
		margin = t * decibelsPerNeper
	}
	var limits []float64
	for i := range p.bands {
		b := &p.bands[i]
		limits = append(limits, slices.Repeat([]float64{b.level(margin)}, len(b.f))...)
	}
	for _, u := range p.parts {
		size := p.flat[u.at]
		p.set(u, size*(1+nudge))
		moved := p.samples()
		p.set(u, size)
		own := make([]complex128, len(limits))
		for k := range min(len(moved), len(here)) {
			own[k] = times(moved[k]-here[k], 1/(nudge*limits[k]))
		}
		slopes = append(slopes, own)
	}
	return slopes
}

// covariance is that of the parts' logarithms, among the filters whose response is near that of the one
// last placed. With J the sensitivities, it is the inverse of JᴴJ/(samples·near²) + 1/mostPlay².
func (p *picker) covariance() *mat.SymDense {
	const (
		near     = 0.1  // the root mean square of the change in a sample, over its limit
		mostPlay = 0.15 // of a part on which nothing depends
	)
	n, slopes := len(p.parts), p.sensitivities()
	precision := mat.NewSymDense(n, nil)
	for i, own := range slopes {
		for j, other := range slopes[:i+1] {
			sum := 0.0
			for k, slope := range own {
				sum += along(slope, other[k])
			}
			precision.SetSym(i, j, sum/(float64(len(own))*near*near))
		}
		precision.SetSym(i, i, precision.At(i, i)+1/(mostPlay*mostPlay))
	}
	var factor mat.Cholesky
	covariance := mat.NewSymDense(n, nil)
	if !factor.Factorize(precision) || factor.InverseTo(covariance) != nil {
		covariance.Zero() // no part has any play
	}
	return covariance
}

// plan orders the parts of the filter last placed.
func (p *picker) plan() (steps []fixing) {
	const leastVariance = 1e-12
	if len(p.parts) == 0 {
		return nil
	}
	covariance := p.covariance()
	var free []int
	for i := range p.parts {
		free = append(free, i)
	}
	for len(free) > 0 {
		next := slices.MinFunc(free, func(i, j int) int { return cmp.Compare(covariance.At(i, i), covariance.At(j, j)) })
		free = slices.DeleteFunc(free, func(i int) bool { return i == next })
		variance := max(covariance.At(next, next), leastVariance)
		step := fixing{part: p.parts[next], play: math.Sqrt(variance), follow: make([]float64, len(p.flat))}
		for _, i := range free {
			step.follow[p.parts[i].at] = covariance.At(next, i) / variance
		}
		steps = append(steps, step)
		// What is left is the covariance of the others, given this one.
		covariance.SymRankOne(covariance, -1/variance, mat.NewVecDense(len(p.parts), mat.Col(nil, next, covariance)))
	}
	return steps
}

// candidates is the standard values on either side of a size, and some more within a part's play.
func (p *picker) candidates(step fixing, size float64) []float64 {
	const mostEachWay = 3
	values := p.around(step.part, size)
	for range mostEachWay - 1 {
		below := slices.Min(p.around(step.part, max(0.999*slices.Min(values), step.part.least)))
		above := slices.Max(p.around(step.part, slices.Max(values)))
		for _, value := range [...]float64{below, above} {
			if math.Abs(math.Log(value/size)) < step.play && !slices.Contains(values, value) {
				values = append(values, value)
			}
		}
	}
	return values
}

// dive fixes one part after another at each of its candidates, and each time solves for the rest
// again. It keeps the best few choices at each depth.
func (p *picker) dive(steps []fixing) []choice {
	width := min(max(2400/max(len(steps)*len(steps), 1), 2), 12)
	p.unknowns = nil
	for _, step := range steps {
		p.unknowns = append(p.unknowns, step.part)
	}
	beam := []choice{p.weigh()}
	for _, step := range steps {
		var next []choice
		p.unknowns = p.unknowns[1:]
		for _, c := range beam {
			size := c.flat[step.part.at]
			for _, value := range p.candidates(step, size) {
				for at, share := range step.follow {
					p.flat[at] = c.flat[at] * math.Pow(value/size, share)
				}
				p.set(step.part, value)
				if len(p.unknowns) > 0 && p.ctx.Err() == nil {
					p.solve(p.unknownsOf(p.lists), effort{radius: 0.1, tolerance: 3e-4, slack: 1e-3, iterations: 12})
				}
				next = append(next, p.weigh())
			}
		}
		slices.SortStableFunc(next, byMerit)
		beam = next[:min(len(next), width)]
	}
	return beam
}
