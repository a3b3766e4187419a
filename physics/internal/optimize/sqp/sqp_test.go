package sqp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// formulas is Functions, differenced.
type formulas struct {
	values   func(x, c []float64) float64
	up, down []float64
}

func (f *formulas) Values(x, c []float64) (float64, bool) { return f.values(x, c), true }

func (f *formulas) Slopes(x, g, a []float64) bool {
	const h = 1e-6
	for j, at := range x {
		x[j] = at + h
		above := f.values(x, f.up)
		x[j] = at - h
		g[j] = (above - f.values(x, f.down)) / (2 * h)
		x[j] = at
		for i := range f.up {
			a[i*len(x)+j] = (f.up[i] - f.down[i]) / (2 * h)
		}
	}
	return true
}

func problemOf(n, m int, bound float64, values func(x, c []float64) float64) Problem {
	return Problem{
		Functions: &formulas{values, make([]float64, m), make([]float64, m)}, Constraints: m,
		Lower: slices.Repeat([]float64{-bound}, n), Upper: slices.Repeat([]float64{bound}, n),
		Radius: 0.2, Tolerance: 1e-12, Slack: 1e-9, Iterations: 300,
	}
}

// minimax asks for the monic polynomial of a degree with the least peak over −1 to 1. The last unknown is the peak.
func minimax(degree int) Problem {
	samples := 8*degree + 1
	return problemOf(degree+1, 2*samples, 10, func(x, c []float64) float64 {
		for i := range samples {
			t, p := math.Cos(math.Pi*float64(i)/float64(samples-1)), 1.0
			for _, coefficient := range x[:degree] {
				p = p*t + coefficient
			}
			c[2*i], c[2*i+1] = x[degree]-p, x[degree]+p
		}
		return x[degree]
	})
}

func TestKnownOptima(t *testing.T) {
	for name, c := range map[string]struct {
		problem     Problem
		start, want []float64
	}{
		"Rosenbrock's valley": {problemOf(2, 0, 5, func(x, _ []float64) float64 {
			across, along := x[1]-x[0]*x[0], 1-x[0]
			return 100*(across*across) + along*along
		}), []float64{-1.2, 1}, []float64{1, 1}},
		"a plane over a ball": {problemOf(3, 1, 5, func(x, c []float64) float64 {
			c[0] = 1 - dot(x, x)
			return x[0] + 2*x[1] + 2*x[2]
		}), []float64{3, 3, -4}, []float64{-1. / 3, -2. / 3, -2. / 3}},
		"a multiplier above the first penalty": {problemOf(1, 1, 5, func(x, c []float64) float64 {
			c[0] = (x[0] - 1) / 20
			return x[0]
		}), []float64{3}, []float64{1}},
		"the box of most volume for its surface is a cube": {problemOf(3, 1, 3, func(x, c []float64) float64 {
			c[0] = math.Log(3 / (math.Exp(x[0]+x[1]) + math.Exp(x[1]+x[2]) + math.Exp(x[0]+x[2])))
			return -x[0] - x[1] - x[2]
		}), []float64{2, -1, 0.5}, []float64{0, 0, 0}},
		"a bound and a constraint twice over": {problemOf(2, 2, 1, func(x, c []float64) float64 {
			c[0], c[1] = 1.5-x[0]-x[1], 1.5-x[0]-x[1]
			return -2*x[0] - x[1]
		}), []float64{0, 0}, []float64{1, 0.5}},
		"Chebyshev's T5/16": {minimax(5), make([]float64, 6), []float64{0, -1.25, 0, 0.3125, 0, 0.0625}},
	} {
		x := slices.Clone(c.start)
		result := new(Solver).Minimize(t.Context(), c.problem, x)
		for j := range x {
			if math.Abs(x[j]-c.want[j]) > 1e-4 || result.Violation > 1e-9 {
				t.Errorf("%s: got %.6g with %+v, want %.6g", name, x, result, c.want)
				break
			}
		}
	}
}

func TestTwoDiscsThatDoNotMeetEndMidwayBetweenThem(t *testing.T) {
	p := problemOf(2, 2, 9, func(x, c []float64) float64 {
		c[0], c[1] = 1-math.Hypot(x[0]-2, x[1]), 1-math.Hypot(x[0]+2, x[1])
		return 0
	})
	x := []float64{4, 3}
	result := new(Solver).Minimize(t.Context(), p, x)
	if math.Abs(result.Violation-1) > 0.01 || result.Iterations > 40 {
		t.Errorf("got %v with %+v, want a violation of 1, soon", x, result)
	}
}

func TestAStepMeetsTheKarushKuhnTuckerConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	normal := func(count int) []float64 {
		list := make([]float64, count)
		for i := range list {
			list[i] = random.NormFloat64()
		}
		return list
	}
	for range 300 {
		n, m := 1+random.IntN(12), random.IntN(40)
		root, b := normal(n*n), make([]float64, n*n)
		for i := range n {
			for j := range n {
				b[i*n+j] = dot(root[i*n:][:n], root[j*n:])
			}
			b[i*n+i] += 0.01
		}
		q := quadratic{
			n: n, g: normal(n), a: normal(m * n), c: normal(m), rho: 4,
			lower: slices.Repeat([]float64{-0.7}, n), upper: slices.Repeat([]float64{0.4}, n),
		}
		for i := range m {
			q.c[i] += float64(n % 3)
			q.rows = append(q.rows, i)
		}
		if !q.factor(b) || !q.solve() {
			t.Fatalf("no solution for %d unknowns and %d constraints", n, m)
		}
		residual := append(slices.Clone(q.g), q.rho*(1+q.d[n]))
		for j := range n {
			residual[j] += dot(q.d[:n], b[j*n:])
		}
		for place, k := range q.active {
			u := q.multiplier[place]
			if u < -1e-9 || math.Abs(q.slackOf(k)) > 1e-8 {
				t.Fatalf("constraint %d has the multiplier %g and the slack %g", k, u, q.slackOf(k))
			}
			switch {
			case k < m:
				addScaled(residual[:n], -u, q.a[k*n:])
				residual[n] -= u
			case k < m+n:
				residual[k-m] -= u
			case k < m+2*n:
				residual[k-m-n] += u
			default:
				residual[n] -= u
			}
		}
		for k := range m + 2*n + 1 {
			if q.slackOf(k) < -1e-8 {
				t.Fatalf("constraint %d is violated by %g", k, -q.slackOf(k))
			}
		}
		if size := math.Sqrt(dot(residual, residual)); size > 1e-7 {
			t.Fatalf("the Lagrangian's gradient is %g", size)
		}
	}
}

func TestAUsedSolverAllocatesNothingAndRemembersNothing(t *testing.T) {
	var fresh, used Solver
	p, want, x := minimax(6), make([]float64, 7), make([]float64, 7)
	fresh.Minimize(t.Context(), p, want)
	used.Minimize(t.Context(), minimax(9), make([]float64, 10))
	ctx := t.Context()
	allocations := testing.AllocsPerRun(3, func() {
		clear(x)
		used.Minimize(ctx, p, x)
	})
	if allocations != 0 || !slices.Equal(x, want) {
		t.Errorf("%g allocations, and %v for %v", allocations, x, want)
	}
}

// No step promises anything here, so none is taken, and none shrinks the trust region either.
func TestARunEndsWhereItsTrustRegionDoesNotShrink(t *testing.T) {
	calls := 0
	p := problemOf(2, 0, 1, func(_, _ []float64) float64 {
		if calls++; calls > 1000 {
			t.Fatal("it does not end")
		}
		return 1
	})
	p.Tolerance = 0
	if result := new(Solver).Minimize(t.Context(), p, []float64{0.5, 0.5}); result.F != 1 {
		t.Errorf("got %+v", result)
	}
}
