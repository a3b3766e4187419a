package optimize

import (
	"context"
	"math"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/prototype/shape"
)

// Bandpass is the goal of a symmetric filter of resonators and inverters.
type Bandpass struct {
	*family.Goal
	// Omega is the prototype's frequency for a real one, along which a response with no lobes is to
	// follow its curve.
	Omega func(f float64) float64
	// Frequency is about where the structure has the prototype's frequency omega, from −3 to 1.
	Frequency func(omega float64) float64
	// Warm says that the start is a tuned design. Nothing less than equal ripple is then accepted,
	// since the caller still has its own start to fall back on.
	Warm bool
}

// TuneBandpass tunes to equal ripple, or to the curve of a shape that has no lobes. Such a filter has
// one dimension for each of Chebyshev's extrema, so either is first sought by fixing K at just those
// points.
func (p Problem) TuneBandpass(ctx context.Context, b Bandpass) Result {
	if !b.Shape.Traits().EqualRipple {
		return p.followCurve(ctx, b)
	}
	points := make([]Extremum, b.Order+1)
	for i, omega := range (shape.Chebyshev{}).Extrema(b.Order) {
		points[i] = Extremum{F: b.Frequency(omega), Sign: float64(1 - 2*(i%2)), Edge: i == 0 || i == b.Order}
	}
	ripple := p.Tune(ctx, &EqualRipple{Epsilon: b.Epsilon, Points: points, Probe: b.probe(), Warm: b.Warm})
	if b.Warm {
		return ripple
	}
	ceiling := Attempt{Tune: func(from []float64) Result {
		return p.From(from).Tune(ctx, Ceiling(b.Epsilon, Passbands(b.Goal)...))
	}}
	return ripple.OrElse(ctx, ceiling)
}

// curve is the shape's K, with the sign that it has below the band.
func (b Bandpass) curve(f float64) float64 { return b.Epsilon * b.Shape.At(b.Order, -b.Omega(f)) }

// probe is below the band, where there is no other passband to stray into.
func (b Bandpass) probe() float64 { return b.Frequency(-3) }

// PinBandpass brings K onto the shape's curve at the frequencies of Chebyshev's extrema. It follows no
// lobes, so it converges from further away than a tuning to equal ripple does.
func (p Problem) PinBandpass(ctx context.Context, b Bandpass) Result {
	through := &crossing{probe: b.probe(), epsilon: b.Epsilon}
	for _, omega := range (shape.Chebyshev{}).Extrema(b.Order) {
		f := b.Frequency(omega)
		through.f = append(through.f, f)
		through.k = append(through.k, b.curve(f))
	}
	return p.Tune(ctx, through)
}

// followCurve brings K onto the shape's curve at some points, and then near it between them.
func (p Problem) followCurve(ctx context.Context, b Bandpass) Result {
	atPoints := p.PinBandpass(ctx, b)
	if !atPoints.Converged {
		return atPoints
	}
	everywhere := p.From(atPoints.X).Tune(ctx, Follow(b.curve, Passbands(b.Goal)...))
	everywhere.Iterations += atPoints.Iterations
	if everywhere.Converged {
		return everywhere
	}
	// The inverters' change with frequency tilts the response, and a few resonators cannot level it.
	atPoints.Iterations = everywhere.Iterations
	atPoints.Concession = family.Warn("inexact_shape", "the edges are as asked, but between them |S11| strays more than 0.01 from %v's curve", b.Shape)
	return atPoints
}

// crossing asks that a real K passes through some points, with the sign that is positive at probe.
type crossing struct {
	f, k           []float64
	probe, epsilon float64
	sign           float64
}

func (c *crossing) begin(r Response, x []float64) bool {
	k := make([]complex128, 1)
	ok := r.Characteristic(x, []float64{c.probe}, k)
	c.sign = math.Copysign(1, real(k[0]))
	return ok
}

func (c *crossing) frequencies() ([]float64, int) { return c.f, len(c.f) }

func (c *crossing) err(i int, k complex128) float64 { return (c.sign*real(k) - c.k[i]) / c.epsilon }

func (c *crossing) conditions(k []complex128, to []condition) []condition {
	for i := range c.f {
		to = append(to, condition{at: i, weight: [3]complex128{complex(c.sign/c.epsilon, 0)}, err: c.err(i, k[i])})
	}
	return to
}

func (c *crossing) accept(k []complex128) (miss float64, done bool) {
	for i := range c.f {
		miss = max(miss, math.Abs(c.err(i, k[i])))
	}
	return miss, miss < rippleTolerance
}

func (*crossing) relax() bool { return false }

func (*crossing) linear() bool { return true }
