package measure_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/measure"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/prototype/shape"
)

// formula is a model whose K is known in closed form.
type formula struct {
	k      func(f float64) complex128
	traits family.Traits
	// loss is an attenuation in dB on top of the mismatch.
	loss func(f float64) float64
	// resonance is the one frequency that Resonances counts.
	resonance float64
}

func (m formula) Characteristic(_ context.Context, f []float64, k []complex128) error {
	for i := range f {
		k[i] = m.k(f[i])
	}
	return nil
}

func (m formula) Resonances(ctx context.Context, f []float64, k []complex128, count []int) error {
	for i := range f {
		if count[i] = 0; f[i] > m.resonance {
			count[i] = 1
		}
	}
	return m.Characteristic(ctx, f, k)
}

func (m formula) Scatter(_ context.Context, f []float64, s []network.S) error {
	for i := range f {
		s[i].S21 = complex(math.Pow(10, -m.loss(f[i])/20)/math.Hypot(1, cmplx.Abs(m.k(f[i]))), 0)
	}
	return nil
}

func (m formula) Traits() family.Traits                    { return m.traits }
func (formula) Warnings(family.AskedUpTo) []family.Warning { return nil }

func attach(m formula, goal *family.Goal, tuned bool) *measure.Meter {
	var meter measure.Meter
	meter.Attach(context.Background(), m, goal, tuned)
	return &meter
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %.2g", what, got, want, tolerance)
	}
}

const epsilon = 0.1

var (
	returnLoss = 10 * math.Log10(1+1/(epsilon*epsilon))
	bands      = []family.Goal{
		{Band: family.Lowpass, Upper: 2},
		{Band: family.Highpass, Lower: 2, Upper: 20},
		{Band: family.Bandpass, Lower: 2, Upper: 2.002},
		{Band: family.Bandpass, Lower: 2, Upper: 5},
		{Band: family.Bandstop, Lower: 2, Upper: 2.2},
	}
)

func lossOf(k float64) float64 { return 10 * math.Log10(1+k*k) }

func chebyshev(order int, x float64) float64 {
	return real(cmplx.Cos(complex(float64(order), 0) * cmplx.Acos(complex(x, 0))))
}

// ideal is a Chebyshev filter with the goal's edges.
func ideal(g family.Goal) formula {
	return formula{k: func(f float64) complex128 {
		x := (f - g.Lower*g.Upper/f) / (g.Upper - g.Lower)
		x = map[family.Band]float64{family.Lowpass: f / g.Upper, family.Highpass: g.Lower / f, family.Bandpass: x, family.Bandstop: 1 / x}[g.Band]
		return complex(epsilon*chebyshev(g.Order, min(max(x, -500), 500)), 0)
	}}
}

func lowpass(order int) family.Goal {
	return family.Goal{Band: family.Lowpass, Upper: 1, Order: order, Epsilon: epsilon}
}

func TestEqualRippleInEveryBand(t *testing.T) {
	for _, g := range bands {
		for _, g.Order = range []int{1, 2, 3, 8, 31, 101} {
			for _, tuned := range []bool{true, false} {
				g.Epsilon = epsilon
				m, name := attach(ideal(g), &g, tuned), fmt.Sprint(g.Band, g.Upper, g.Order, tuned)
				for _, band := range g.Passband() {
					near(t, name+" return loss", m.ReturnLoss(band), returnLoss, 0.002)
				}
				lower, upper := m.Edges()
				if (g.Band == family.Lowpass) != math.IsNaN(lower) || (g.Band == family.Highpass) != math.IsNaN(upper) ||
					math.Abs(lower-g.Lower) > 1e-8 || math.Abs(upper-g.Upper) > 1e-8 {
					t.Errorf("%s has edges at %.10g and %.10g", name, lower, upper)
				}
			}
		}
	}
}

func TestReturnLossTakesInTheEnds(t *testing.T) {
	g := lowpass(9)
	for _, goal := range []*family.Goal{&g, nil} {
		m := attach(ideal(g), goal, true)
		for _, c := range []struct{ from, to, worstAt float64 }{
			{0, 1.01, 1.01},    // past the edge
			{0.5, 0.6, 0.5},    // from the top of a lobe
			{0.55, 0.7, 0.55},  // across a null
			{0.52, 0.9, 0.766}, // over the lobe at cos 40°
			{0.3, 0.3, 0.3},
		} {
			want := lossOf(1 / (epsilon * chebyshev(9, c.worstAt)))
			near(t, fmt.Sprint(c), m.ReturnLoss(family.Interval{From: c.from, To: c.to}), want, 0.002)
		}
	}
}

// Lobes of unequal heights, away from where the goal has them, against brute force.
func TestReturnLossOfDetunedLobes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		g := lowpass(2 + random.IntN(20))
		roots := make([]complex128, g.Order)
		for i := range roots {
			angle := math.Pi * (float64(i) + 0.5 + 0.3*random.NormFloat64()) / float64(g.Order)
			roots[i] = cmplx.Cos(complex(angle, 0.2*random.NormFloat64()/float64(g.Order)))
		}
		model := formula{k: func(f float64) complex128 {
			k := complex(epsilon/2, 0)
			for _, root := range roots {
				k *= 2 * (complex(f, 0) - root)
			}
			return k
		}}
		band, most := family.Interval{From: 0.1, To: 0.9 + 0.1*random.Float64()}, 0.0
		for i := range 4001 {
			most = max(most, cmplx.Abs(model.k(band.From+(band.To-band.From)*float64(i)/4000)))
		}
		for _, tuned := range []bool{true, false} {
			near(t, fmt.Sprint(roots, tuned), attach(model, &g, tuned).ReturnLoss(band), lossOf(1/most), 0.005)
		}
	}
}

func TestInsertionLossAddsTheMismatch(t *testing.T) {
	g := lowpass(7)
	model := ideal(g)
	model.loss = func(f float64) float64 { return 0.3 - 0.001*(f-0.6235)*(f-0.6235) } // greatest at a lobe
	near(t, "the loss", attach(model, &g, true).InsertionLoss(family.Interval{To: 1}), 0.3+lossOf(epsilon), 1e-4)
}

func TestEdgesAwayFromTheGoal(t *testing.T) {
	for _, asked := range bands {
		for _, asked.Order = range []int{2, 5, 12} {
			for _, shift := range []float64{-0.3, -0.02, 0.004, 0.4} {
				for _, tuned := range []bool{true, false} {
					asked.Epsilon = epsilon
					made, by := asked, shift*min(asked.Upper-asked.Lower, 2)
					made.Lower, made.Upper = made.Lower+by, made.Upper+by
					lower, upper := attach(ideal(made), &asked, tuned).Edges()
					name := fmt.Sprint(asked.Band, asked.Upper, asked.Order, shift, tuned)
					if asked.Band != family.Lowpass {
						near(t, name+" lower", lower, made.Lower, 1e-3*math.Abs(by))
					}
					if asked.Band != family.Highpass {
						near(t, name+" upper", upper, made.Upper, 1e-3*math.Abs(by))
					}
				}
			}
		}
	}
}

func TestEdgeIsTheSkirtAndNotAHighLobe(t *testing.T) {
	// Lobes of three times the ripple: the last crossing is where the polynomial is a third.
	g := lowpass(9)
	_, upper := attach(formula{k: func(f float64) complex128 { return 3 * ideal(g).k(f) }}, &g, false).Edges()
	near(t, "the edge", upper, math.Cos(math.Acos(1.0/3)/9), 1e-8)

	if _, upper = attach(formula{k: func(float64) complex128 { return 0.01 }}, &g, true).Edges(); !math.IsNaN(upper) {
		t.Errorf("a filter with no stopband has an edge at %g", upper)
	}
}

func TestGuideIsMeasuredAboveItsCutoff(t *testing.T) {
	// Chebyshev in √(f² − 9), which is 4 at the edge.
	g := family.Goal{Band: family.Lowpass, Lower: 3, Upper: 5, Order: 7, Epsilon: epsilon}
	m := attach(formula{traits: family.Traits{Cutoff: 3}, k: func(f float64) complex128 {
		if f <= 3 {
			t.Errorf("the model is asked about %g", f)
		}
		return complex(epsilon*chebyshev(7, math.Sqrt(f*f-9)/4), 0)
	}}, &g, true)
	near(t, "the return loss", m.ReturnLoss(family.Interval{From: 1, To: 5}), returnLoss, 0.002)
	_, upper := m.Edges()
	near(t, "the edge", upper, 5, 1e-8)
	least := m.Rejection(family.Interval{From: 1, To: 8}).Least
	near(t, "the rejection across the passband", least, 0, 0)
}

func TestRejectionOfASkirtIsAtItsEnd(t *testing.T) {
	g := lowpass(7)
	for _, to := range []float64{1.5, 1.6, 100} {
		a := attach(ideal(g), &g, true).Rejection(family.Interval{From: 1.5, To: to})
		least, atFrom, atTo := a.Least, a.AtFrom, a.AtTo
		want := lossOf(epsilon * math.Cosh(7*math.Acosh(1.5)))
		near(t, "the least", least, want, 1e-9)
		near(t, "the near end", atFrom, want, 1e-9)
		near(t, "the far end", atTo, lossOf(epsilon*math.Cosh(7*math.Acosh(to))), 1e-9)
	}
}

func TestRejectionFindsWhatNoGridWould(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	band, g := family.Interval{From: 2, To: 3}, lowpass(5)
	for range 200 {
		at, width := 2.001+0.998*random.Float64(), math.Pow(10, -3-5*random.Float64())
		for name, c := range map[string]struct {
			formula
			want float64
		}{
			// A symmetric filter's spike is whole, and an asymmetric one's stops short.
			"a spike":      {formula{k: func(f float64) complex128 { return complex((f-at)/width, 0) }}, 0},
			"a short one":  {formula{k: func(f float64) complex128 { return complex((f-at)/width, 3) }}, 10},
			"a double one": {formula{k: func(f float64) complex128 { return complex((f-at)*(f-at)/width+3, 0) }}, 10},
			// K changes sign at a transmission zero too, and that is no spike.
			"a notch": {formula{k: func(f float64) complex128 { return complex(100/(f-at), 0) }}, lossOf(100 / max(at-2, 3-at))},
			"a spike between notches": {formula{k: func(f float64) complex128 {
				return complex(100*(f-at)/((f-at)*(f-at)-1e-6*at*at), 0)
			}}, 0},
			"a spike among four notches": {formula{k: func(f float64) complex128 {
				x, w := (f-at)*(f-at), 1e-6*at*at
				return complex(100*(x-4*w)/((x-w)*(x-9*w)), 0)
			}}, 0},
			"a cusp": {formula{
				k:      func(f float64) complex128 { return complex(3+1000*f*math.Tanh(math.Sqrt(math.Abs(f-at)/width)), 0) },
				traits: family.Traits{Overmoded: 1.9, NextCutoff: at, Delay: 1},
			}, 10},
			// They lie 0.05 and 0.15 % below it, so one is in the band even where the cutoff is not.
			"two spikes below a port's next cutoff": {formula{
				k: func(f float64) complex128 {
					off := math.Sqrt(max(0, 1-f/(at+0.004)))/0.01 - 3
					return complex(1000-2000*math.Exp(-off*off), 0)
				},
				traits: family.Traits{Overmoded: 1.9, NextCutoff: at + 0.004, Delay: 1},
			}, 0},
			// A spike with a notch beside it leaves no trace a little way off.
			"a trapped mode": {formula{
				k:      func(f float64) complex128 { return complex(1000*(f-at-width)/(f-at), 0) },
				traits: family.Traits{Overmoded: 1.9, Delay: 1}, resonance: at,
			}, 0},
		} {
			least := attach(c.formula, &g, true).Rejection(band).Least
			near(t, fmt.Sprint(name, " at ", at, " of width ", width), least, c.want, 0.01)
		}
	}
}

func TestRejectionBetweenTransmissionZeros(t *testing.T) {
	// An inverse Chebyshev stopband has equal minima between its zeros.
	for order := 3; order <= 15; order++ {
		g := lowpass(order)
		model := formula{k: func(f float64) complex128 { return complex(1000/chebyshev(order, 2/f), 0) }}
		least := attach(model, &g, true).Rejection(family.Interval{From: 2.001, To: 20}).Least
		near(t, fmt.Sprint("order ", order), least, lossOf(1000), 0.005)
	}
}

func TestNaNIsNeverHidden(t *testing.T) {
	g := lowpass(5)
	m := attach(formula{k: func(f float64) complex128 { return complex(math.Sqrt((f-0.4)*(f-0.7))+1, 0) }}, &g, true)
	least := m.Rejection(family.Interval{From: 0.1, To: 1}).Least
	if got := m.ReturnLoss(family.Interval{To: 1}); !math.IsNaN(got) || !math.IsNaN(least) {
		t.Errorf("the return loss is %g and the rejection %g", got, least)
	}
}

func TestFindsBandsWithNoGoal(t *testing.T) {
	g := family.Goal{Band: family.Bandpass, Lower: 2, Upper: 2.02, Order: 5}
	m := attach(ideal(g), nil, false)
	found := m.FindPassbands(1.5, 3, 2)
	if len(found) != 1 {
		t.Fatalf("the passbands are %v", found)
	}
	near(t, "the lower edge", found[0].From, 2, 1e-6)
	near(t, "the upper edge", found[0].To, 2.02, 1e-6)
	stop, _ := m.FindStopband(2.02, 3)
	near(t, "the loss where the stopband starts", lossOf(cmplx.Abs(ideal(g).k(stop.From))), 40, 1e-6)
	near(t, "its end", stop.To, 3, 1e-9)
}

func TestEdgeIsNotTheLobeBelowAZolotarevPassband(t *testing.T) {
	// Chebyshev in f² from 0.9 to 1, which rises as steeply below that band as above it.
	g := family.Goal{Band: family.Lowpass, Shape: shape.Zolotarev{}, Lower: 0.9, Upper: 1, Order: 9, Epsilon: epsilon}
	model := formula{k: func(f float64) complex128 { return complex(epsilon*f*chebyshev(4, (2*f*f-1.81)/0.19), 0) }}
	_, upper := attach(model, &g, false).Edges()
	near(t, "the edge", upper, 1, 1e-8)
}

func TestPassbandOfManyDecadesHasItsLowerEnd(t *testing.T) {
	g := family.Goal{Band: family.Bandpass, Lower: 1e-6, Upper: 1, Order: 3, Epsilon: epsilon}
	got := attach(ideal(g), &g, true).ReturnLoss(family.Interval{From: 0.5e-6, To: 1})
	near(t, "the return loss", got, lossOf(1/(26*epsilon)), 0.002)
}

// A design to a mask may be far wider than its passband, with a lobe a little over the ripple inside it.
func TestALobeOfAWideBandIsNoEdge(t *testing.T) {
	const lobe = 1.1 * epsilon
	const centre, halfWidth = 0.985, 0.04
	model := formula{k: func(f float64) complex128 { return complex(lobe*chebyshev(2, (f-centre)/halfWidth), 0) }}
	goal := family.Goal{Band: family.Bandpass, Lower: 0.985, Upper: 1.015, Order: 2, Epsilon: epsilon}
	lower, upper := attach(model, &goal, false).Edges()
	reach := halfWidth * math.Sqrt((1+epsilon/lobe)/2)
	near(t, "the lower edge", lower, centre-reach, 1e-6)
	near(t, "the upper edge", upper, centre+reach, 1e-6)
}
