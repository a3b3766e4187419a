package steer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
)

// yieldControl steers by yield. K is nearly linear in a workshop's errors, so a design keeps a yield
// if each sample keeps some number z of its own standard deviations inside the mask. The z that a
// floor needs is found from the measured yields.
type yieldControl struct {
	s     *search
	floor float64 // 0 if there is none
	// The greatest z that was measured to miss the floor, and the least that kept it or had no design.
	short, enough float64
	rounds        int
	violation     float64 // of the last solution that had no room for z
	reach         float64 // as in an effort
}

func (t *Task) yieldFloor() float64 {
	for _, limit := range t.Limits {
		if limit.Quantity == Yield && limit.Raise {
			return limit.Value
		}
	}
	return 0
}

func (t *Task) steersYield() bool { return t.Objective.Quantity == Yield || t.yieldFloor() > 0 }

// newYieldControl is nil unless the yield steers.
func newYieldControl(s *search) *yieldControl {
	if !s.task.steersYield() {
		return nil
	}
	y := &yieldControl{s: s, floor: s.task.yieldFloor(), enough: math.Inf(1), violation: math.Inf(1)}
	s.sigmas = sigmasFor(y.floor)
	if s.met() && s.objective.Quantity != Yield {
		s.sigmas = s.best.sigmas // another optimum needs about the same
	}
	return y
}

// sigmasFor is the z that gives a yield, if three independent lobes are at the limit.
func sigmasFor(yield float64) float64 {
	return distuv.UnitNormal.Quantile(math.Cbrt(min(max(yield, 0.13), 0.998)))
}

// spread finds the standard deviation of each sample, and of the mask's insertion loss, for the dimensions last placed.
func (y *yieldControl) spread() {
	const trials = 40
	s := y.s
	if s.read(true, true) != nil {
		return
	}
	for i := range s.bands {
		s.bands[i].spread = make([]float64, len(s.bands[i].f))
	}
	var losses []*gauge
	for i := range s.gauges {
		if g := &s.gauges[i]; g.inMask {
			g.spread = make([]float64, len(g.terms))
			losses = append(losses, g)
		}
	}
	geometry, err := s.build(s.lists)
	if err != nil {
		return
	}
	defer release(geometry)
	count := 0.0
	s.task.Trials(s.ctx, geometry, trials, func(built family.Geometry) {
		model := built.Model()
		count++
		for i := range s.bands {
			b := &s.bands[i]
			s.value = numeric.Resize(s.value, len(b.f))
			if s.probe.values(s.ctx, b, model, b.f, s.value) != nil {
				continue
			}
			for k, nominal := range b.value {
				b.spread[k] += squaredError(nominal, s.value[k], s.rowsPerSample(b))
			}
		}
		for _, g := range losses {
			trial := gauge{Limit: g.Limit}
			if s.meter.read(s.ctx, &trial, s.layout, model) != nil {
				continue
			}
			for k, nominal := range g.terms {
				change := trial.terms[k] - nominal
				g.spread[k] += change * change
			}
		}
	})
	for _, g := range losses {
		for k, sum := range g.spread {
			g.spread[k] = math.Sqrt(sum / max(count, 1))
		}
	}
	for i := range s.bands {
		for k, sum := range s.bands[i].spread {
			s.bands[i].spread[k] = math.Sqrt(sum / max(count, 1))
		}
	}
}

// squaredError is the square of the part of a value's change that moves it toward its limit.
func squaredError(nominal, built complex128, rows int) float64 {
	change := math.Sqrt(square(built)) - math.Sqrt(square(nominal))
	switch rows {
	case 2:
		change = real(built - nominal)
	case 5:
		return square(built-nominal) / 2
	}
	return change * change
}

// misled reports whether the design last measured has less room than z, now that a surrogate has been aligned
// with it. Its yield then says nothing about z. If it has less than its solution's violation foretold, the next
// round must move less far. Otherwise that round may move further, as it may have to for the room.
func (y *yieldControl) misled(foretold float64) bool {
	const (
		agreement  = 0.05 // of a sample's limit
		firstReach = 0.04
	)
	s := y.s
	if s.space.Align == nil || s.objective.Quantity == Yield || s.read(true, true) != nil {
		return false
	}
	t, _, _, _ := s.firstT()
	s.assemble(t)
	violation := -slices.Min(s.c)
	switch {
	case y.reach == 0:
		y.reach = firstReach
	case violation > foretold+agreement:
		y.reach = max(y.reach/2, firstReach/4)
	default:
		y.reach = min(2*y.reach, firstReach)
	}
	return violation > agreement
}

// closingIn reports whether a solution that has no room for the first z is worth another, with its own spread.
// A design without margin has its skirts at the bands' edges, where the spread is greatest.
func (y *yieldControl) closingIn(violation float64) bool {
	closer := y.short == 0 && violation < 0.9*y.violation
	y.violation = violation
	return closer
}

// retreat lowers a z that no design has room for, and reports whether any is left to try. Uniform errors
// have no tails, so a z that is little more than a yield needs may be out of reach.
func (y *yieldControl) retreat() bool {
	s := y.s
	if s.objective.Quantity == Yield || y.short == 0 || s.sigmas-y.short < 0.05 {
		return false
	}
	y.enough = s.sigmas
	s.sigmas = (y.short + y.enough) / 2
	return true
}

// next chooses z from a measured design, and reports whether the search for it is over.
func (y *yieldControl) next(d *design, verdict Verdict) (settled bool) {
	const closeEnough = 0.015
	s := y.s
	y.rounds++
	if s.objective.Quantity == Yield {
		return y.rounds > 2 || s.atBound()
	}
	i := slices.IndexFunc(s.task.Limits, func(l Limit) bool { return l.Quantity == Yield })
	measured := verdict.Row.Number(s.task.Limits[i].Column)
	if measured >= y.floor*(1-1e-10) {
		y.enough = s.sigmas
		if measured <= y.floor+closeEnough || y.enough-y.short < 0.05 {
			return true
		}
	} else {
		y.short = s.sigmas
	}
	s.sigmas += min(max(sigmasFor(y.floor+closeEnough/2)-sigmasFor(measured), -0.5), 1)
	if measured < y.floor {
		s.sigmas = max(s.sigmas, y.short+0.04*float64(y.rounds))
	}
	if s.sigmas <= y.short || (s.sigmas >= y.enough && y.short < y.enough) {
		s.sigmas = (y.short + y.enough) / 2
	}
	return d.met && d.cost > s.best.cost+0.03
}
