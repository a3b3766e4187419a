package planar

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/optimize"
)

// A tuning ends after mostSolves, or after patience of them in a row that are no better than the best.
const mostSolves, patience = 10, 4

// longestStep bounds what one round does to a width or a gap, in its scale. The circuit's slopes are no
// guide further than that.
const longestStep = 0.7

// edgeDoubt is about how far a finer basis moves an edge, as a share of its frequency. Each edge is aimed at least
// that far outward, since in a band of 0.5 % it is worth a decibel of return loss.
const edgeDoubt = 1e-4

// mapping tunes a layout in full wave, by space mapping. Each round solves the layout, aligns the circuit
// with that, tunes the aligned circuit, and moves the layout as the circuit moved. Broyden's update
// learns how the circuit's dimensions follow the layout's.
type mapping struct {
	*tuner
	aligner aligner
	// aim is a tuning toward a little more than the goal, so that a small error in the last round still
	// leaves the goal met.
	aim    *tuner
	margin float64    // by which its band is wider, in the prototype's frequency
	follow *mat.Dense // the change in the circuit's dimensions for one in the layout's, each over its scale
	// eased says that the last round had to give up the goal's shape for a mere ceiling. Once that has
	// happened with the passband in place, the tuning is relaxed, and asks only for the ceiling.
	eased, relaxed bool
	home           []float64 // the circuit's dimensions when it was last tuned
	coarse         []float64 // the closed forms' design
}

var widerBand = family.Warn("wider_band", "the passband had to be made over a quarter wider than asked to keep its return loss, which costs rejection")

// inFullWave goes on from a tuning of the closed forms. Its iterations are its solves.
func (t *tuner) inFullWave(ctx context.Context, coarse optimize.Result) optimize.Result {
	m := newMapping(t, coarse.X)
	t.Board.refused = nil
	x := slices.Clone(coarse.X)
	if t.FirstGuess != nil {
		m.guess(x)
	}
	best := optimize.Result{X: coarse.X, Miss: math.Inf(1)}
	var moved []float64
	for solves, gained := 1, 0; solves <= min(mostSolves, gained+patience); solves++ {
		layout := t.Layout(x)
		if layout == nil {
			break
		}
		fine := t.Board.fullWave(layout)
		verdict, err := m.judge(ctx, fine)
		if err != nil {
			if solves == 1 {
				t.Board.refused = err
			}
			break
		}
		best.Iterations = solves
		met := verdict.worst <= 1
		if verdict.worst < best.Miss || met {
			best = optimize.Result{X: slices.Clone(x), Miss: verdict.worst, Converged: met, Iterations: solves}
			if met && verdict.wide {
				best.Concession = widerBand
			}
			t.Board.tuned, gained = fine, solves
		}
		if met && (verdict.tight || m.eased) {
			break
		}
		if m.eased && fine.open() && verdict.worst < 1.5 {
			m.relaxed = true // the ceiling is in reach, and a return to equal ripple would undo that
		}
		expected, fitted := slices.Clone(m.aligner.z), m.aligner.fits()
		if err := m.aligner.align(ctx, fine, solves == 1 || verdict.worst*t.Goal.Epsilon > 2); err != nil {
			break
		}
		if fitted && m.aligner.fits() {
			m.learn(moved, expected)
		}
		moved = m.move(x, m.tuneAligned(ctx, x))
		if moved == nil {
			break
		}
	}
	return best
}

func newMapping(t *tuner, start []float64) *mapping {
	m := &mapping{tuner: t, margin: 0.003, home: start, coarse: start, follow: mat.NewDense(len(start), len(start), nil)}
	if t.Curve.Shape.Traits().EqualRipple {
		m.margin = min(0.3/float64(t.Goal.Order*t.Goal.Order), 0.005)
	}
	if t.Goal.Band == family.Bandpass {
		m.margin = max(m.margin, min(2*edgeDoubt/t.Goal.Fraction(), 0.1))
	}
	m.aim = t.aimedWider(1 + m.margin)
	skirts := m.edges(1.25)
	m.aligner = aligner{dimensions: t.dimensions, z: slices.Clone(start), runs: runs(t.Goal, slices.Min(skirts), slices.Max(skirts)), circuit: func(z []float64) *Circuit {
		if !t.build(z, &t.circuit) {
			return nil
		}
		return &t.circuit
	}}
	for j := range start {
		m.follow.Set(j, j, 1)
	}
	return m
}

// aimedWider is a tuning toward a little more return loss, over a band that is wider by some factor.
func (t *tuner) aimedWider(factor float64) *tuner {
	goal := *t.Goal
	if t.Curve.Shape.Traits().EqualRipple {
		goal.Epsilon *= 0.96
	}
	edges := t.edges(factor)
	goal.Upper = slices.Max(edges)
	if goal.Band != family.Lowpass {
		goal.Lower = slices.Min(edges)
	}
	aim := &tuner{response: response{Tuning: t.Tuning}}
	aim.Goal = &goal
	aim.Omega = func(f float64) float64 { return t.Omega(f) / factor }
	aim.Frequency = func(omega float64) float64 { return t.Frequency(omega * factor) }
	return aim
}

// guess moves the layout x to the family's first guess, and takes the slopes of that guess too.
func (m *mapping) guess(x []float64) {
	const step = 0.01
	moved := slices.Clone(x)
	for j, d := range m.dimensions {
		moved[j] += step * d.scale
	}
	m.FirstGuess(x)
	m.FirstGuess(moved)
	for j, d := range m.dimensions {
		m.follow.Set(j, j, step*d.scale/(moved[j]-x[j]))
	}
}

// edges are the frequencies at which the prototype's is ±omega.
func (t *tuner) edges(omega float64) []float64 {
	if t.Goal.Band == family.Lowpass {
		return []float64{t.Frequency(omega)}
	}
	return []float64{t.Frequency(-omega), t.Frequency(omega)}
}

// verdict is how a solved layout stands against the goal.
type verdict struct {
	worst float64 // the greatest reflection in the passband, over the goal's
	tight bool    // the band's edges are where they were aimed
	wide  bool    // the band is over a quarter too wide
}

func (m *mapping) judge(ctx context.Context, fine *fullWave) (v verdict, err error) {
	near, far := m.edges(1.005+3*m.margin), m.edges(1.25)
	f := slices.Concat(near, far)
	for _, band := range optimize.Passbands(m.Goal) {
		// Lobes crowd toward the edges as the cosine of an even angle does. Twenty samples to each
		// miss its top by under 0.03 dB, which is within what a row's verdict allows.
		steps := 20*band.Lobes + 10
		for i := range steps + 1 {
			f = append(f, band.From+(band.To-band.From)*(1-math.Cos(math.Pi*float64(i)/float64(steps)))/2)
		}
	}
	readings, err := fine.read(ctx, f)
	if err != nil {
		return v, err
	}
	v.tight = true
	for i, r := range readings {
		share := cmplx.Abs(r.reflection()) / m.Goal.Epsilon
		switch {
		case i < len(near):
			v.tight = v.tight && share > 0.97
		case i < len(near)+len(far):
			v.wide = v.wide || share < 1
		default:
			v.worst = max(v.worst, share)
		}
	}
	return v, nil
}

// learn is Broyden's update, after the layout has moved and the circuit did not end where expected.
func (m *mapping) learn(moved, expected []float64) {
	if moved == nil {
		return
	}
	step := mat.NewVecDense(len(moved), moved)
	surprise := mat.NewVecDense(len(moved), nil)
	for j, d := range m.dimensions {
		surprise.SetVec(j, (m.aligner.z[j]-expected[j])/d.scale)
	}
	// A surprise as great as the step is the fit's own noise more than a slope.
	size := mat.Norm(step, 2)
	trust := min(1, 0.6*size/mat.Norm(surprise, 2))
	m.follow.RankOne(m.follow, trust/(size*size), surprise, step)
}

// tuneAligned finds the dimensions at which the aligned circuit has the aimed response, within the bounds
// that the layout x leaves them.
func (m *mapping) tuneAligned(ctx context.Context, x []float64) []float64 {
	a := &m.aligner
	p := m.problem(a.z)
	p.Iterations = 25
	for j, d := range m.dimensions {
		p.Lower[j] = max(d.lower, d.lower+a.z[j]-x[j])
		p.Upper[j] = min(d.upper, d.upper+a.z[j]-x[j])
	}
	if a.far {
		copy(p.Start, m.home)
		m.relaxed = false
	}
	whole := optimize.Func(func(z, f []float64, k []complex128) bool {
		exists := a.reflection(z, f, k)
		m.unskew(f, k, 1)
		return exists
	})
	if !m.relaxed {
		p.Response = m.withoutRadiation(whole)
		shaped := p.Tune(ctx, m.aim.shape())
		if shaped.Miss < 1 {
			p.Start = shaped.X
		}
	}
	p.Response = whole
	r := p.Tune(ctx, m.ceiling())
	for _, factor := range [...]float64{1, 1.2, 1.5, 2} {
		if r.Miss < 0.1 || !a.radiation.coupled {
			break
		}
		if gradual := m.coupleGradually(ctx, p, factor); gradual.Miss < r.Miss {
			r = gradual
		}
	}
	m.eased = m.relaxed || m.distance(p.Start, r.X) > 0.003
	m.relaxed = m.relaxed || m.eased && !a.far
	m.home = r.X
	return r.X
}

// coupleGradually tunes an Array from the closed forms' design of a band some factor wider, while its distant couplings grow from nothing.
// Those bring a transmission zero toward the passband, which gives way to it. A tuning that starts with the zero
// inside the band cannot get it out. A wider band's stronger couplings keep it further off.
func (m *mapping) coupleGradually(ctx context.Context, p optimize.Problem, factor float64) optimize.Result {
	const steps = 8
	whole := m.aligner.radiation
	r := m.problem(m.coarse).Tune(ctx, m.aimedWider(factor).shape())
	for step := range steps {
		m.aligner.radiation = whole.weakened(math.Pow(0.65, float64(steps-1-step)))
		r = p.From(r.X).Tune(ctx, m.ceiling())
	}
	m.aligner.radiation = whole
	return r
}

// withoutRadiation leaves out the imaginary part of a symmetric circuit's K. It comes from radiation,
// and fills in the nulls, so no dimension removes it. Where radiation is heavy it bends the real part
// too, and the plain circuit is the better guide.
func (m *mapping) withoutRadiation(whole optimize.Func) optimize.Func {
	return func(z, f []float64, k []complex128) bool {
		if m.aligner.radiation.damping > m.aligner.width()/40 {
			return m.Characteristic(z, f, k)
		}
		if !whole(z, f, k) {
			return false
		}
		for i := range f {
			if m.circuit.Mirrored {
				k[i] = complex(real(k[i]), 0)
			}
		}
		return true
	}
}

// ceiling asks only for the aim's return loss over its band.
func (m *mapping) ceiling() optimize.Target {
	return optimize.Within(m.aim.Goal.Epsilon, optimize.Passbands(m.aim.Goal)...)
}

// shape is the goal's equal ripple, or its curve.
func (t *tuner) shape() optimize.Target {
	if t.Curve.Shape.Traits().EqualRipple {
		target := t.equalRipple()
		target.Warm = true
		return target
	}
	curve := func(f float64) float64 { return t.Curve.K(t.Omega(f)) }
	return t.withSkirt(optimize.FollowWithin(0.02, curve, optimize.Passbands(t.Goal)...))
}

// distance is the greatest difference between two sets of dimensions, each over its scale.
func (m *mapping) distance(a, b []float64) (most float64) {
	for j, d := range m.dimensions {
		most = max(most, math.Abs(a[j]-b[j])/d.scale)
	}
	return most
}

// move changes the layout x so that the circuit should go to the dimensions z. It returns the step, over
// the scales, or nil if there is none to take.
func (m *mapping) move(x, z []float64) []float64 {
	if m.distance(z, m.aligner.z) < 1e-5 {
		return nil
	}
	wanted := mat.NewVecDense(len(x), nil)
	for j, d := range m.dimensions {
		wanted.SetVec(j, (z[j]-m.aligner.z[j])/d.scale)
	}
	var step mat.VecDense
	if err := step.SolveVec(m.follow, wanted); err != nil {
		return nil
	}
	moved := make([]float64, len(x))
	for j, d := range m.dimensions {
		by := step.AtVec(j)
		if !d.length {
			by = min(max(by, -longestStep), longestStep)
		}
		to := min(max(x[j]+by*d.scale, d.lower), d.upper)
		moved[j] = (to - x[j]) / d.scale
		x[j] = to
	}
	wanted.MulVec(m.follow, mat.NewVecDense(len(x), moved))
	for j, d := range m.dimensions {
		m.aligner.z[j] = min(max(m.aligner.z[j]+wanted.AtVec(j)*d.scale, d.lower), d.upper)
	}
	return moved
}
