package steer

import (
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/optimize/sqp"
)

// programme is a filter of one order as the optimiser sees it. It is an sqp.Functions.
//
// Its unknowns are the layout's and then, unless the objective is one smooth term, the objective t
// itself: the margin in nepers, the yield's number of standard deviations, or a figure's logarithm.
// Its constraints are the clearances, the gauges' rows and the bands' rows, in that order.
type programme struct {
	ctx context.Context // of the solution under way
	*layout
	objective Figure
	bands     []band
	gauges    []gauge // the limits', and then the objective's if it is a figure
	probe     probe
	meter     meter
	realK     bool    // the bands' values are real
	direct    bool    // the objective is its gauge's one term, and there is no t
	sigmas    float64 // the standard deviations of room that each sample keeps for the sake of the yield
	fitOnly   bool    // only the clearances are wanted

	model      family.Model // of the last Values
	clearances []float64
	shapeRows  int          // the rows before the bands'
	weights    []complex128 // for each row of a band: a change dv in its value changes it by Re(conj(weight)·dv)
	c, other   []float64
	value, dk  []complex128
	solver     *sqp.Solver
	iterations int
	err        error // why the last start that had no geometry had none
}

// decibelsPerNeper is 20·log10(e).
const decibelsPerNeper = 20 / math.Ln10

// The optimiser aims this far inside each limit, since the verdict has no allowance.
const (
	maskAim      = 0.002 // dB
	modelAim     = 2e-4  // as a share of a figure that comes from the model
	dimensionAim = 3e-7  // as a share of a dimension
)

// room is a constraint that is not negative where a ratio is at most 1, and has the slope −1 there.
func room(ratio float64) (row, slope float64) {
	const asinhOfOne = 0.881373587019543
	root := math.Sqrt(1 + ratio*ratio)
	return math.Sqrt2 * (asinhOfOne - math.Copysign(math.Log(math.Abs(ratio)+root), ratio)), -math.Sqrt2 / root
}

// objectiveGauge is the gauge of the objective, or nil if that is the margin or the yield.
func (p *programme) objectiveGauge() *gauge {
	if p.objective.Quantity == Margin || p.objective.Quantity == Yield {
		return nil
	}
	return &p.gauges[len(p.gauges)-1]
}

// t is the objective's own unknown, or 0 if there is none.
func (p *programme) t(x []float64) float64 {
	if len(x) == len(p.unknowns) {
		return 0
	}
	return x[len(x)-1]
}

// Values implements sqp.Functions.
func (p *programme) Values(x, c []float64) (f float64, ok bool) {
	p.place(x)
	if p.read(true, true) != nil {
		return 0, false
	}
	f = p.assemble(p.t(x))
	return f, copy(c, p.c) == len(p.c)
}

// read takes the terms for the dimensions last placed, and the bands' values if they are wanted.
func (p *programme) read(bands, modelGauges bool) (err error) {
	if p.space.Clearances != nil {
		p.clearances = p.space.Clearances(p.lists, p.clearances[:0])
	}
	if p.fitOnly {
		return nil
	}
	if bands || modelGauges {
		if p.model, err = p.layout.model(); err != nil {
			return err
		}
	}
	for i := len(p.bands) - 1; i >= 0 && bands; i-- {
		b := &p.bands[i]
		b.value = numeric.Resize(b.value, len(b.f))
		if err := p.probe.values(p.ctx, b, p.model, b.f, b.value); err != nil {
			return err
		}
	}
	for i := range p.gauges {
		if err := p.meter.read(p.ctx, &p.gauges[i], p.layout, p.model); err != nil {
			return err
		}
	}
	return nil
}

// assemble sets every row from what has been read, and returns the objective.
func (p *programme) assemble(t float64) float64 {
	var f float64
	p.c, f = p.shape(t, p.c[:0])
	p.shapeRows, p.weights = len(p.c), p.weights[:0]
	if p.fitOnly {
		return f
	}
	margin := maskAim
	if p.objective.Quantity == Margin {
		margin = t * decibelsPerNeper
	}
	for i := range p.bands {
		p.assembleBand(&p.bands[i], margin, p.sigmasAt(t))
	}
	return f
}

// sigmasAt is the standard deviations of room that each sample keeps, given the objective's own unknown.
func (p *programme) sigmasAt(t float64) float64 {
	if p.objective.Quantity == Yield {
		return t
	}
	return p.sigmas
}

// shape appends the rows of the clearances and of the gauges, and returns the objective.
func (p *programme) shape(t float64, to []float64) (_ []float64, f float64) {
	for _, ratio := range p.clearances {
		to = append(to, math.Log(ratio)-dimensionAim)
	}
	if p.fitOnly {
		return to, 0
	}
	f = t
	objective := p.objectiveGauge()
	for i := range p.gauges {
		g := &p.gauges[i]
		aim := dimensionAim
		if g.ofModel() {
			aim = modelAim
		}
		switch {
		case g == objective && p.direct:
			f = math.Log(g.terms[0])
		case g == objective:
			to = g.rows(math.Exp(t), to)
		case g.inMask && p.objective.Quantity == Margin:
			for _, loss := range g.terms {
				to = append(to, (g.Value-loss*g.bias)/decibelsPerNeper-t)
			}
		case g.spread != nil:
			to = g.spreadRows(g.Value*(1-aim), p.sigmasAt(t), to)
		case g.Raise:
			to = g.rows(g.Value*(1+aim), to)
		default:
			to = g.rows(g.Value*(1-aim), to)
		}
	}
	if p.objective.Raise {
		f = -f
	}
	return to, f
}

// assembleBand appends a band's rows. A real value has one for each sign. A complex one must keep
// within a circle, whose row says nothing where the value is small, so in a passband it also keeps
// within the square around that circle.
func (p *programme) assembleBand(b *band, margin, sigmas float64) {
	if b.peaks != nil {
		p.assemblePeaks(b, margin, sigmas)
		return
	}
	scale := 1 / b.level(margin)
	sides := [...]complex128{1, -1, 1i, -1i}
	count := p.rowsPerSample(b)
	for i, value := range b.value {
		u, extra := times(value, scale), 0.0
		if len(b.spread) > 0 {
			extra = sigmas * b.spread[i] * scale
		}
		for _, side := range sides[:count&^1] {
			row, slope := room(along(side, u) + extra)
			p.c, p.weights = append(p.c, row), append(p.weights, times(side, slope*scale))
		}
		if count%2 == 1 {
			size := math.Sqrt(square(u)) + 1e-100
			reach := max(size+extra, 0)
			row, slope := room(reach * reach)
			p.c, p.weights = append(p.c, row/2), append(p.weights, times(u, slope*scale*reach/size))
		}
	}
}

func (p *programme) rowsPerSample(b *band) int {
	switch {
	case p.realK && !b.converts:
		return 2
	case b.passes():
		return 5
	}
	return 1
}

// step is the change in a logarithm over which a slope is differenced.
const step = 2e-7

// Slopes implements sqp.Functions. It takes the bands' from the model if that has them, and
// differences the rest.
func (p *programme) Slopes(x, g, a []float64) bool {
	n := len(x)
	_, exact := p.model.(family.Differentiable)
	exact = exact && p.toleranced && !p.probe.lossy && (p.space.Surrogate == nil || p.costly()) && !p.fitOnly
	if exact && !p.exactSlopes(a, n) {
		return false
	}
	p.value = p.value[:0]
	for i := range p.bands {
		p.value = append(p.value, p.bands[i].value...)
	}
	t := p.t(x)
	if n > len(p.unknowns) {
		f := p.assemble(t + step)
		p.other = append(p.other[:0], p.c...)
		g[n-1] = (f - p.assemble(t)) / step
		for i, c := range p.c {
			a[i*n+n-1] = (p.other[i] - c) / step
		}
	}
	_, here := p.shape(t, p.other[:0])
	modelGauges := slices.ContainsFunc(p.gauges, func(g gauge) bool { return g.ofModel() })
	for j, u := range p.unknowns {
		size, h := p.flat[u.at], step
		if x[j]+h > u.upper {
			h = -h
		}
		p.set(u, size*math.Exp(h))
		err := p.read(!exact, modelGauges)
		if err != nil {
			h = -h
			p.set(u, size*math.Exp(h))
			err = p.read(!exact, modelGauges)
		}
		p.set(u, size)
		var f float64
		p.other, f = p.shape(t, p.other[:0])
		if err != nil || len(p.other) != p.shapeRows {
			return false
		}
		g[j] = (f - here) / h
		for i, c := range p.other {
			a[i*n+j] = (c - p.c[i]) / h
		}
		if !exact && !p.fitOnly {
			p.differenceBands(a[p.shapeRows*n+j:], n, h)
		}
	}
	return true
}

// differenceBands fills one column of the bands' slopes, from their values after a step h.
func (p *programme) differenceBands(column []float64, n int, h float64) {
	row, before := 0, p.value
	for i := range p.bands {
		b := &p.bands[i]
		count := p.rowsPerSample(b)
		for k, value := range b.value {
			for range count {
				column[row*n] = along(p.weights[row], value-before[k]) / h
				row++
			}
		}
		before = before[len(b.value):]
	}
}

// exactSlopes fills the bands' slopes from the model's gradient.
func (p *programme) exactSlopes(a []float64, n int) bool {
	row, dimensions := 0, len(p.flat)
	for i := range p.bands {
		b := &p.bands[i]
		if b.peaks != nil {
			if !p.peakSlopes(b, row, a, n) {
				return false
			}
			row += len(b.value)
			continue
		}
		model, ok := b.modelOf(p.model).(family.Differentiable)
		p.value, p.dk = numeric.Resize(p.value, len(b.f)), numeric.Resize(p.dk, len(b.f)*dimensions)
		if !ok || model.Gradient(p.ctx, b.f, p.value, p.dk) != nil {
			return false
		}
		count := p.rowsPerSample(b)
		for k, value := range b.value {
			dk := p.dk[k*dimensions:][:dimensions]
			for range count {
				weight := p.weights[row]
				if !b.passes() {
					slope := -value * value // of 1/K by K
					weight *= complex(real(slope), -imag(slope))
				}
				slopes := a[(p.shapeRows+row)*n:][:n]
				for j, u := range p.unknowns {
					change := dk[u.at]
					if u.image != u.at {
						change += dk[u.image]
					}
					slopes[j] = along(weight, change) * p.flat[u.at]
				}
				row++
			}
		}
	}
	return true
}

// optimum is where a solution ended.
type optimum struct {
	x         []float64 // the layout's unknowns
	cost      float64   // the objective, as it is minimised: a logarithm, or minus a margin in nepers
	violation float64
	shaken    bool // it began near an earlier one, so that it is no independent witness of it
}

// effort is how hard one solution tries.
type effort struct {
	radius, tolerance, slack float64
	iterations               int
	resume                   bool
	rival                    *float64
	reach                    float64 // how far each unknown may end from its start, or 0 for no limit
}

// solve runs the optimiser from a start, and leaves the programme read at the optimum.
func (p *programme) solve(start []float64, e effort) optimum {
	if p.costly() {
		e = e.thrifty()
	}
	failed := optimum{x: start, cost: math.Inf(1), violation: math.Inf(1)}
	p.place(start)
	if err := p.read(true, true); err != nil {
		p.err = err
		return failed
	}
	x := slices.Clone(start)
	problem := sqp.Problem{
		Functions: p, Firm: len(p.clearances),
		Radius: e.radius, Tolerance: e.tolerance, Slack: e.slack, Iterations: e.iterations, Resume: e.resume, Rival: e.rival,
	}
	for j, u := range p.unknowns {
		lower, upper := u.lower, u.upper
		if e.reach > 0 {
			lower, upper = max(lower, x[j]-e.reach), min(upper, x[j]+e.reach)
		}
		problem.Lower, problem.Upper = append(problem.Lower, lower), append(problem.Upper, upper)
	}
	if t, lower, upper, ok := p.firstT(); ok {
		x = append(x, t)
		problem.Lower, problem.Upper = append(problem.Lower, lower), append(problem.Upper, upper)
	}
	p.assemble(p.t(x))
	problem.Constraints = len(p.c)
	result := p.solver.Minimize(p.ctx, problem, x)
	p.iterations += result.Iterations
	p.place(x)
	if p.read(true, true) != nil {
		return failed
	}
	return optimum{x: x[:len(start)], cost: result.F, violation: result.Violation}
}

// firstT is the objective's own unknown as the programme has been read, and its bounds.
func (p *programme) firstT() (t, lower, upper float64, ok bool) {
	const mostSigmas = 6
	g := p.objectiveGauge()
	p.direct = g != nil && len(g.terms) == 1
	switch {
	case p.direct || p.fitOnly:
		return 0, 0, 0, false
	case g != nil:
		return math.Log(max(g.value()*g.bias, 1e-30)), math.Inf(-1), math.Inf(1), true
	case p.objective.Quantity == Yield:
		return 0, 0, mostSigmas, true
	}
	margin := math.Inf(1)
	for i := range p.bands {
		b := &p.bands[i]
		margin = min(margin, b.worst()+b.bias-b.asked)
	}
	return margin / decibelsPerNeper, -50, 50, true
}
