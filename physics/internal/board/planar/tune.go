package planar

import (
	"cmp"
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/measure"
	"filtersweep/physics/internal/optimize"
	"filtersweep/physics/internal/prototype"
)

// Tuning finds the dimensions at which a layout has a goal's response.
type Tuning struct {
	Board *Board
	Goal  *family.Goal
	Curve prototype.Curve
	// Omega is the prototype's frequency at a real one, and Frequency its inverse. By default they
	// are the lumped transforms.
	Omega     func(f float64) float64
	Frequency func(omega float64) float64
	// Skew is the delay of the matched line that an ideal design has more at its source than at its
	// load. It turns K with frequency, which the tuning undoes.
	Skew float64
	// Inverters says that the layout is a symmetric band-pass of resonators and inverters, with a
	// dimension for each.
	Inverters bool
	// Layout is the layout with the dimensions x, or nil if there is none. It may reuse its storage.
	Layout func(x []float64) Layout
	// FirstGuess may change the closed forms' dimensions before they are first solved in full wave.
	FirstGuess func(x []float64)

	start      []float64
	dimensions []dimension
}

// Vary adds a dimension to x. Its numbers are those of an optimize.Problem.
func (t *Tuning) Vary(start, scale, lower, upper float64) {
	t.start = append(t.start, start)
	t.dimensions = append(t.dimensions, dimension{scale: scale, lower: lower, upper: upper})
}

// VaryLength is Vary for the length of a line, which shrinks as the whole response moves up.
func (t *Tuning) VaryLength(start, scale, lower, upper float64) {
	t.Vary(start, scale, lower, upper)
	t.dimensions[len(t.dimensions)-1].length = true
}

// tuner is a tuning under way.
type tuner struct {
	response
	meter measure.Meter
}

// Run tunes to equal ripple, or to the curve of a shape that has no lobes. Where that is out of
// reach, it settles for the asked return loss and edges with another shape between them. A board
// that is tuned in full wave goes on from there. The last call of Layout is with the result.
func (t Tuning) Run(ctx context.Context) optimize.Result {
	u := t.begin(ctx)
	var r optimize.Result
	if t.Curve.Shape.Traits().EqualRipple {
		r = u.toEqualRipple(ctx)
	} else {
		r = u.toCurve(ctx)
	}
	if t.Board.setting.TuneInFullWave && !t.Goal.Rough {
		r = u.inFullWave(ctx, r)
	}
	t.Layout(r.X)
	return r
}

func (t Tuning) begin(ctx context.Context) *tuner {
	if t.Omega == nil {
		t.Omega = func(f float64) float64 { return prototype.Omega(t.Goal, f) }
		t.Frequency = func(omega float64) float64 { return prototype.Frequency(t.Goal, omega) }
	}
	return &tuner{response: response{Tuning: t, done: ctx.Done()}}
}

// Pin moves the start of a band-pass of Inverters to where its circuit has the prototype's K at the
// prototype's extrema, if it finds such dimensions. The last call of Layout is with the start.
func (t *Tuning) Pin(ctx context.Context) {
	u := t.begin(ctx)
	r := u.problem(t.start).PinBandpass(ctx, optimize.Bandpass{Goal: u.Goal, Omega: u.Omega, Frequency: u.Frequency})
	if r.Converged {
		t.start = r.X
	}
	t.Layout(t.start)
}

func (t *tuner) problem(start []float64) optimize.Problem {
	n := len(start)
	storage := make([]float64, 4*n)
	p := optimize.Problem{Response: t, Start: storage[:n], Scale: storage[n : 2*n], Lower: storage[2*n : 3*n], Upper: storage[3*n:]}
	copy(p.Start, start)
	for j, d := range t.dimensions {
		p.Scale[j] = d.scale
		p.Lower[j] = d.lower
		p.Upper[j] = d.upper
	}
	return p
}

// tune has converged only if the target says so, and a measurement of the whole passband agrees.
func (t *tuner) tune(ctx context.Context, start []float64, target optimize.Target) optimize.Result {
	r := t.problem(start).Tune(ctx, target)
	r.Converged = r.Converged && t.meetsGoal(ctx, r.X)
	return r
}

// toCurve follows the shape's curve as closely as the structure can. Lines are not lumped parts, so
// a wide band or a low order may have no dimensions that come within 0.01 of it.
func (t *tuner) toCurve(ctx context.Context) optimize.Result {
	curve := func(f float64) float64 { return t.Curve.K(t.Omega(f)) }
	within := func(tolerance float64, from []float64) optimize.Result {
		return t.tune(ctx, from, t.withSkirt(optimize.FollowWithin(tolerance, curve, optimize.Passbands(t.Goal)...)))
	}
	start := optimize.Result{X: t.start}
	if t.Inverters {
		// Fixing K at as many points as there are dimensions is surer than a mask on its size.
		r := t.problem(t.start).TuneBandpass(ctx, optimize.Bandpass{Goal: t.Goal, Omega: t.Omega, Frequency: t.Frequency})
		start.Iterations = r.Iterations
		if r.Converged {
			start.X = r.X
		}
	}
	r := within(0.01, start.X)
	r.Iterations += start.Iterations
	if r.Converged {
		return r
	}
	var looser []optimize.Attempt
	for _, tolerance := range [...]float64{0.02, 0.04, 0.08} {
		looser = append(looser, optimize.Attempt{
			Tune:       func(from []float64) optimize.Result { return within(tolerance, from) },
			Concession: family.Warn("inexact_shape", "|S11| follows %v's curve only within %g", t.Curve.Shape, tolerance),
		})
	}
	return r.OrElse(ctx, looser...)
}

var unequalRipple = family.Warn("unequal_ripple", "equal ripple was out of reach: some lobes are lower than asked, which costs rejection")

// toEqualRipple tunes to equal ripple, and failing that to lobes that are no higher. If all fails,
// the result is the one with the best return loss, which may be the start.
func (t *tuner) toEqualRipple(ctx context.Context) optimize.Result {
	target := t.equalRipple()
	r := t.problem(t.start).Tune(ctx, target)
	near, lobesLevel := r.X, r.Converged
	r.Converged = lobesLevel && t.meetsGoal(ctx, near)
	if lobesLevel && t.Goal.Band == family.Bandstop {
		r = r.OrElse(ctx, optimize.Attempt{Tune: func(from []float64) optimize.Result {
			target.Points = append(target.Points, t.topOfBandstop(from, target.Direction))
			return t.tune(ctx, from, target)
		}})
	}
	if r.Converged {
		return r
	}
	r.X = t.start
	r.Miss = t.shortfall(ctx, t.start)
	ceiling := func(tune func([]float64) optimize.Result) optimize.Attempt {
		return optimize.Attempt{Tune: tune, Concession: unequalRipple, Rival: true}
	}
	return r.OrElse(ctx,
		ceiling(func([]float64) optimize.Result { return t.underCeiling(ctx, near, 1) }),
		ceiling(func([]float64) optimize.Result { return t.underCeiling(ctx, t.start, 1) }),
		// A finer mask catches lobes that are sharper than the prototype's.
		ceiling(func(best []float64) optimize.Result { return t.underCeiling(ctx, best, 4) }),
	)
}

// topOfBandstop is the end of a band-stop's upper passband, where the prototype has a null. If the
// null has moved far, the end is one more peak.
func (t *tuner) topOfBandstop(x []float64, direction complex128) optimize.Extremum {
	top := t.Goal.Lower + t.Goal.Upper
	k := make([]complex128, 1)
	t.Characteristic(x, []float64{top}, k)
	return optimize.Extremum{F: top, Sign: math.Copysign(1, real(k[0]/direction)), Edge: true}
}

// underCeiling tunes to lobes that are no higher than asked, with so many times the usual samples.
// The result is judged by measurement alone, and its miss is its shortfall.
func (t *tuner) underCeiling(ctx context.Context, start []float64, fineness int) optimize.Result {
	bands := optimize.Passbands(t.Goal)
	for i := range bands {
		bands[i].Lobes *= fineness
	}
	r := t.problem(start).Tune(ctx, t.withSkirt(optimize.Ceiling(t.Goal.Epsilon, bands...)))
	r.Converged = t.meetsGoal(ctx, r.X)
	if !r.Converged {
		r.Miss = t.shortfall(ctx, r.X)
	}
	return r
}

// shortfall is how many dB a layout's return loss is below the goal's.
func (t *tuner) shortfall(ctx context.Context, x []float64) float64 {
	return t.Goal.ReturnLoss() - t.returnLoss(ctx, x)
}

// equalRipple places the prototype's edges and lobes.
func (t *tuner) equalRipple() *optimize.EqualRipple {
	e := &optimize.EqualRipple{Epsilon: t.Goal.Epsilon, Probe: t.Frequency(1.2), BothSides: true}
	for _, omega := range t.Curve.Extrema() {
		if omega > 0 || t.Goal.Band != family.Lowpass {
			e.Points = append(e.Points, optimize.Extremum{
				F: t.Frequency(omega), Sign: math.Copysign(1, t.Curve.K(omega)), Edge: math.Abs(omega) == 1,
			})
		}
	}
	slices.SortFunc(e.Points, func(a, b optimize.Extremum) int { return cmp.Compare(a.F, b.F) })
	return e
}

// withSkirt keeps each edge of a mask from becoming the side of a lobe: beyond it, |K| must have a
// third of the prototype's rise in decibels.
func (t *tuner) withSkirt(m *optimize.Mask) *optimize.Mask {
	for _, u := range [...]float64{0.7, 1.5, 2.5, 3.7} {
		omega := t.Curve.Shape.OmegaFor(t.Curve.Order, math.Cosh(u))
		omega = min(omega, 1+0.1*u)
		least := t.Goal.Epsilon * math.Cbrt(t.Curve.K(omega)/t.Goal.Epsilon)
		m.Skirt(t.Frequency(omega), least)
		if t.Goal.Band != family.Lowpass {
			m.Skirt(t.Frequency(-omega), least)
		}
	}
	return m
}

// returnLoss measures a layout's worst over the passband, and leaves the meter on that layout.
func (t *tuner) returnLoss(ctx context.Context, x []float64) float64 {
	if !t.build(x, &t.circuit) {
		return math.Inf(-1)
	}
	t.meter.Attach(ctx, &t.circuit, t.Goal, true)
	worst := math.Inf(1)
	for _, band := range t.Goal.Passband() {
		worst = min(worst, t.meter.ReturnLoss(band))
	}
	return worst
}

// meetsGoal reports whether a tuned layout has the asked return loss and edges. A target sees only some
// frequencies, and a structure far from its prototype may meet it with lobes to spare.
func (t *tuner) meetsGoal(ctx context.Context, x []float64) bool {
	const edgeTolerance = 5e-4 // of the bandwidth
	g := t.Goal
	if !(t.returnLoss(ctx, x) > g.ReturnLoss()-0.03) {
		return false
	}
	lower, upper := t.meter.Edges()
	if g.Band == family.Lowpass {
		return math.Abs(upper/g.Upper-1) < edgeTolerance
	}
	return max(math.Abs(lower-g.Lower), math.Abs(upper-g.Upper)) < edgeTolerance*(g.Upper-g.Lower)
}
