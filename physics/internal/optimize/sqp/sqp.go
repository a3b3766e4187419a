// Package sqp finds a local minimum of f(x), subject to c(x) ≥ 0 and to bounds on x. It is the
// optimiser behind a study's objective, and knows nothing of filters.
//
// The method is sequential quadratic programming in a trust region, on an exact penalty function.
// With v the worst violation of any constraint, the merit of a point is
// f + ρ·(v + v²/2). Each step d minimises a model of the merit within a box, in which c is linear
// and the curvature is B, a damped BFGS estimate of the Lagrangian's Hessian. A step that curved
// constraints have spoilt gets second-order corrections, which need no derivatives.
//
// The tests hold it to problems whose optima are known in closed form, and hold its steps to the
// Karush–Kuhn–Tucker conditions. It is deterministic, and a Solver that has been used allocates nothing.
package sqp

import (
	"context"
	"math"

	"filtersweep/physics/internal/numeric"
)

// Functions is an objective and its constraints. They should be scaled so that a change of 1 is
// large in each of them, and in each unknown.
type Functions interface {
	// Values sets c, and returns f. It reports false if they do not exist at x.
	Values(x, c []float64) (f float64, ok bool)
	// Slopes sets g[j] to ∂f/∂x[j] and a[i*len(x)+j] to ∂c[i]/∂x[j]. It follows a call of Values at
	// the same x.
	Slopes(x, g, a []float64) (ok bool)
}

// Problem is what to minimise, and how hard to try.
type Problem struct {
	Functions   Functions
	Constraints int
	// Firm counts the first constraints, beyond which the functions may not exist. Once they hold, no
	// step gives them up for the sake of the others.
	Firm         int
	Lower, Upper []float64 // the bounds on x
	// Radius is the most that the first step changes any unknown by.
	Radius float64
	// Tolerance is the gain in f that is not worth a step, and Slack the violation that counts as none.
	Tolerance, Slack float64
	Iterations       int
	// Rival, unless it is nil, is an f that has been reached elsewhere. A run ends early if its model
	// of the problem promises far less than it would take to match that.
	Rival *float64
	// Resume keeps the curvature that the Solver learnt in its last problem, which had the same unknowns.
	Resume bool
}

// Result is where a minimisation ended.
type Result struct {
	F          float64
	Violation  float64 // the worst of any constraint; infinite if the functions do not exist at the start
	Iterations int
}

const (
	firstPenalty, highestPenalty = 4.0, 1000.0
	widestRadius, leastRadius    = 0.5, 1e-9
	// A step is taken if it gains this share of what the model promised, and is good at the greater share.
	takenShare, goodShare = 0.02, 0.6
	mostCorrections       = 3
	// Under 30 plans take the radius from its widest to its least. But where B is all but singular, rounding
	// carries a step beyond the trust region, whose radius follows the step and so never gets there.
	mostPlans = 100
	// A run ends once it has gained next to nothing in this many steps.
	patience = 8
)

// Solver holds the storage of a minimisation. One goroutine uses it at a time.
type Solver struct {
	problem     Problem
	step        quadratic
	here, trial point
	hessian     []float64 // B
	radius      float64

	g, a          []float64
	weights       []float64 // the multiplier of each constraint in the last step
	moved, turned []float64 // the last step, and the change that it made to the Lagrangian's gradient
	product       []float64
	merits        []float64
}

// point is the functions' values at some x.
type point struct {
	x, c         []float64
	f, violation float64
}

func (s *Solver) merit(f, violation float64) float64 {
	return f + s.step.rho*violation*(1+violation/2)
}

// Minimize moves x to a local minimum or, if it finds no feasible point, to where the violation is
// locally least. It returns early once the context is done.
func (s *Solver) Minimize(ctx context.Context, p Problem, x []float64) Result {
	s.begin(p, x)
	if !s.evaluate(&s.here) {
		return Result{F: math.Inf(1), Violation: math.Inf(1)}
	}
	iterations := 0
	for iterations < p.Iterations && ctx.Err() == nil && s.differentiate(iterations > 0) {
		iterations++
		if !s.advance() || s.stalled() {
			break
		}
	}
	copy(x, s.here.x)
	s.problem.Functions = nil
	return Result{F: s.here.f, Violation: s.here.violation, Iterations: iterations}
}

func (s *Solver) begin(p Problem, x []float64) {
	n, m := len(x), p.Constraints
	s.problem, s.radius, s.merits = p, p.Radius, s.merits[:0]
	for _, at := range [...]*point{&s.here, &s.trial} {
		at.x, at.c = append(at.x[:0], x...), numeric.Resize(at.c, m)
	}
	for j := range x {
		s.here.x[j] = min(max(x[j], p.Lower[j]), p.Upper[j])
	}
	s.g, s.a, s.weights = numeric.Resize(s.g, n), numeric.Resize(s.a, m*n), numeric.Resize(s.weights, m)
	s.moved, s.turned, s.product = numeric.Resize(s.moved, n), numeric.Resize(s.turned, n), numeric.Resize(s.product, n)
	q := &s.step
	resume := p.Resume && q.n == n
	q.n, q.g, q.a, q.active = n, s.g, s.a, q.active[:0]
	q.c, q.lower, q.upper = numeric.Resize(q.c, m), numeric.Resize(q.lower, n), numeric.Resize(q.upper, n)
	if !resume {
		q.rho = firstPenalty
		s.forget()
	}
}

// forget makes B the identity.
func (s *Solver) forget() {
	n := s.step.n
	s.hessian = numeric.Resize(s.hessian, n*n)
	clear(s.hessian)
	for j := range n {
		s.hessian[j*n+j] = 1
	}
}

// evaluate fills in a point's values, and reports whether they are finite.
func (s *Solver) evaluate(at *point) bool {
	f, ok := s.problem.Functions.Values(at.x, at.c)
	sum, least := f, 0.0
	for _, c := range at.c {
		sum += c
		if c < least {
			least = c
		}
	}
	at.f, at.violation = f, -least
	return ok && sum-sum == 0
}

// differentiate takes the slopes here, and learns from their change over the last step if there was one.
func (s *Solver) differentiate(afterStep bool) bool {
	if afterStep {
		clear(s.turned)
		s.addLagrangian(-1)
	}
	if !s.problem.Functions.Slopes(s.here.x, s.g, s.a) {
		return false
	}
	if afterStep {
		s.addLagrangian(1)
		s.learn()
	}
	if s.step.factor(s.hessian) {
		return true
	}
	s.forget()
	return s.step.factor(s.hessian)
}

// addLagrangian adds the Lagrangian's gradient, times a sign, to s.turned.
func (s *Solver) addLagrangian(sign float64) {
	addScaled(s.turned, sign, s.g)
	for i, weight := range s.weights {
		if weight != 0 {
			addScaled(s.turned, -sign*weight, s.a[i*len(s.g):])
		}
	}
}

// learn updates B by the BFGS formula, with Powell's damping to keep it positive definite.
func (s *Solver) learn() {
	n := s.step.n
	for j := range n {
		s.product[j] = dot(s.moved, s.hessian[j*n:])
	}
	expected, found := dot(s.moved, s.product), dot(s.moved, s.turned)
	if !(expected > 0) || found-found != 0 {
		return
	}
	if found < 0.2*expected {
		share := 0.8 * expected / (expected - found)
		scale(s.turned, share)
		addScaled(s.turned, 1-share, s.product)
		found = 0.2 * expected
	}
	for j := range n {
		row := s.hessian[j*n:][:n]
		addScaled(row, s.turned[j]/found, s.turned)
		addScaled(row, -s.product[j]/expected, s.product)
	}
}

// advance takes one step that lowers the merit, and reports whether one was worth taking.
func (s *Solver) advance() bool {
	q := &s.step
	for plans := 0; s.radius > leastRadius && plans < mostPlans; plans++ {
		promised, ok := s.plan()
		if !ok {
			s.radius /= 4
			continue
		}
		length := s.stepLength()
		if s.here.violation <= s.problem.Slack && promised < s.problem.Tolerance {
			return false
		}
		if s.outclassed(promised, length) {
			return false
		}
		if promised < 1e-4*q.rho*s.here.violation {
			// The objective may be buying violation at the penalty's price. Otherwise nothing lessens it.
			if q.rho >= highestPenalty || s.here.violation > 0.5 {
				return false
			}
			q.rho *= 8
			s.merits = s.merits[:0]
			continue
		}
		share := s.try(promised)
		if share >= goodShare {
			s.radius = min(max(s.radius, 2*length), widestRadius)
		} else if share < 0.2 {
			s.radius = length / 2.5
		}
		if share >= takenShare {
			s.accept()
			return true
		}
	}
	return false
}

// outclassed reports whether the planned step, which the trust region has not cut short, ends at a
// feasible point that is far behind the rival.
func (s *Solver) outclassed(promised, length float64) bool {
	rival := s.problem.Rival
	return rival != nil && length < s.radius && s.here.violation < 0.02 && 6*promised < s.here.f-*rival
}

// plan solves for a step within the trust region, and returns the gain in merit that it promises.
func (s *Solver) plan() (promised float64, ok bool) {
	q, n := &s.step, s.step.n
	for j, x := range s.here.x {
		q.lower[j] = max(s.problem.Lower[j]-x, -s.radius)
		q.upper[j] = min(s.problem.Upper[j]-x, s.radius)
	}
	copy(q.c, s.here.c)
	q.firm = s.problem.Firm
	for i, c := range q.c[:s.problem.Firm] {
		if c < -s.problem.Slack {
			q.firm = 0
		} else {
			q.c[i] = max(c, 0)
		}
	}
	q.rows = q.rows[:0]
	for i, c := range q.c {
		reach := 0.0
		for _, slope := range s.a[i*n:][:n] {
			reach += math.Abs(slope)
		}
		if c < reach*s.radius {
			q.rows = append(q.rows, i)
		}
	}
	if !q.solve() {
		return 0, false
	}
	clear(s.weights)
	for place, k := range q.active {
		if k < len(s.weights) {
			s.weights[k] = q.multiplier[place]
		}
	}
	d := q.d[:n]
	f := s.here.f + dot(d, s.g)
	for j := range d {
		f += d[j] * dot(d, s.hessian[j*n:]) / 2
	}
	return s.merit(s.here.f, s.here.violation) - s.merit(f, max(q.d[n], 0)), true
}

func (s *Solver) stepLength() (length float64) {
	for _, d := range s.step.d[:s.step.n] {
		length = max(length, math.Abs(d))
	}
	return length
}

// try evaluates the planned step, and returns the share of the promised gain that it makes. While
// that is poor and rising, it solves again with each constraint moved by the error of its linear model.
func (s *Solver) try(promised float64) (share float64) {
	q, n := &s.step, s.step.n
	last := math.Inf(-1)
	for corrections := 0; ; corrections++ {
		for j, x := range s.here.x {
			s.trial.x[j] = min(max(x+q.d[j], s.problem.Lower[j]), s.problem.Upper[j])
		}
		if !s.evaluate(&s.trial) {
			return math.Inf(-1)
		}
		share = (s.merit(s.here.f, s.here.violation) - s.merit(s.trial.f, s.trial.violation)) / promised
		if share >= 0.3 || corrections == mostCorrections || 1-share > 0.7*(1-last) {
			return share
		}
		last = share
		q.rows = q.rows[:0]
		for i, c := range s.trial.c {
			q.c[i] = c - dot(q.d[:n], s.a[i*n:])
			q.rows = append(q.rows, i)
		}
		if !q.solve() {
			return share
		}
	}
}

func (s *Solver) accept() {
	for j, x := range s.trial.x {
		s.moved[j] = x - s.here.x[j]
	}
	s.here, s.trial = s.trial, s.here
	s.merits = append(s.merits, s.merit(s.here.f, s.here.violation))
}

// stalled reports whether the last steps have gained too little: against the tolerance, or against
// the violation that is left.
func (s *Solver) stalled() bool {
	last := len(s.merits) - 1
	if last < patience {
		return false
	}
	gain := s.merits[last-patience] - s.merits[last]
	if s.here.violation > 0.02 {
		return gain < 0.04*s.step.rho*s.here.violation
	}
	if rival := s.problem.Rival; rival != nil && 3*gain < s.here.f-*rival {
		return true
	}
	return gain < 2*s.problem.Tolerance && s.here.violation <= s.problem.Slack
}
