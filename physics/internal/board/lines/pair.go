package lines

import (
	"fmt"
	"math"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/unit"
)

// Pair is two like strips side by side.
type Pair struct {
	Strip *Line // either of them, were it alone
	Gap   float64

	even, odd  Wave    // static, at a gap no wider than the models reach
	fade       float64 // the share of that coupling which is left at the real gap
	dispersion pairDispersion
	metal      [2]conductor
}

// Pair is this line and its twin, a gap apart. The board is not Ideal.
func (l *Line) Pair(gap float64) *Pair {
	p := &Pair{}
	p.set(l, gap)
	return p
}

func (p *Pair) set(l *Line, gap float64) {
	b := l.board
	*p = Pair{Strip: l, Gap: gap}
	var g float64
	g, p.fade = b.nearestModelled(gap / b.Height)
	u, t := l.Width/b.Height, b.Thickness/b.Height
	if b.Medium == Stripline {
		n := l.Static.Index
		even, odd := b.coupledStripline(u, g, t, eta0/(l.Static.Impedance*n))
		p.even, p.odd = Wave{eta0 / (even * n), n}, Wave{eta0 / (odd * n), n}
		return
	}
	airEven, airOdd := coupledMicrostrip(u, g, t, 1, eta0/(l.Static.Impedance*l.Static.Index))
	even, odd := coupledMicrostrip(u, g, t, b.Permittivity, l.Static.Capacitance()/eps0)
	p.even = Wave{eta0 / math.Sqrt(even*airEven), math.Sqrt(even / airEven)}
	p.odd = Wave{eta0 / math.Sqrt(odd*airOdd), math.Sqrt(odd / airOdd)}
	p.dispersion.set(l.dispersion.u, g, b.Permittivity, p.odd.Impedance/l.Static.Impedance)
}

// nearestModelled gives the nearest gap over height that the models of a pair cover, and the share of
// the coupling there that is left at g. Far apart, microstrips couple as dipoles, and striplines
// by the first mode between the grounds.
func (b *Board) nearestModelled(g float64) (nearest, fade float64) {
	switch {
	case b.Medium == Stripline && g > 2:
		return 2, math.Exp(-math.Pi * (g - 2))
	case g > 10:
		return 10, square(10 / g)
	}
	return g, 1
}

// At is the pair's even and odd waves at the frequency f.
func (p *Pair) At(f float64) (even, odd Wave) {
	return p.at(p.Strip.board.normalised(f), p.Strip.At(f))
}

// exact is At without the interpolation of the single strip's wave.
func (p *Pair) exact(t *frequencyTerms) (even, odd Wave) { return p.at(t.fn, p.Strip.exact(t)) }

func (p *Pair) at(fn float64, alone Wave) (even, odd Wave) {
	even, odd = p.even, p.odd
	if p.Strip.board.Medium == Microstrip {
		even, odd = p.dispersion.at(fn, even, odd, p.Strip.Static, alone)
	}
	return p.faded(even, alone), p.faded(odd, alone)
}

func (p *Pair) faded(w, alone Wave) Wave {
	if p.fade == 1 {
		return w
	}
	return Wave{alone.Impedance + p.fade*(w.Impedance-alone.Impedance), alone.Index + p.fade*(w.Index-alone.Index)}
}

// PairOf is the pair that has the given impedances at the frequency f, which may be 0. The error is
// a *PairOutOfReach if that takes a width or gap under family.SmallestFeature, or over 1000 times
// the height.
func (b *Board) PairOf(even, odd, f float64) (*Pair, error) {
	fault := &PairOutOfReach{Even: even, Odd: odd}
	if !(odd > 0 && even > odd) || math.IsInf(even, 1) {
		return nil, fault
	}
	if b.Medium == Ideal {
		n, z := math.Sqrt(b.Permittivity), math.Sqrt(even*odd)
		return &Pair{Strip: &Line{Static: Wave{z, n}, board: b}, even: Wave{even, n}, odd: Wave{odd, n}, fade: 1}, nil
	}
	s := pairSearch{board: b, frequency: newFrequencyTerms(b.normalised(f)), even: even, odd: odd, pair: &Pair{}}
	if s.broyden() || s.nested() {
		return s.pair, nil
	}
	e, o := s.pair.exact(&s.frequency)
	fault.Width = s.strip.Width
	fault.Gap = s.pair.Gap
	fault.NearestEven = e.Impedance
	fault.NearestOdd = o.Impedance
	return nil, fault
}

// PairOutOfReach says that no pair of strips on a board has some even and odd impedances.
type PairOutOfReach struct {
	Even, Odd float64
	// The pair at which the search met a limit; zero if the impedances are not those of any pair.
	Width, Gap, NearestEven, NearestOdd float64
}

func (e *PairOutOfReach) Error() string {
	asked := fmt.Sprintf("even and odd impedances of %s and %s", family.Show(e.Even, unit.Ohm), family.Show(e.Odd, unit.Ohm))
	if e.Width == 0 {
		return "no coupled lines have " + asked
	}
	return fmt.Sprintf("%s are out of reach, as strips %s wide and %s apart have %s and %s", asked,
		family.Show(e.Width, unit.MM), family.Show(e.Gap, unit.MM),
		family.Show(e.NearestEven, unit.Ohm), family.Show(e.NearestOdd, unit.Ohm))
}

// SideGap is the gap at which two such strips have the static coupling (Zeven − Zodd)/(Zeven + Zodd). The error
// says that there is none within the board's Limits, and the gap is then the nearer of those.
func (l *Line) SideGap(coupling float64) (gap float64, err error) {
	var pair Pair
	lo, hi := l.board.Limits()
	x, found := zeroOfFalling(func(x float64) float64 {
		pair.set(l, math.Exp(x))
		even, odd := pair.faded(pair.even, l.Static), pair.faded(pair.odd, l.Static)
		return math.Log(max(even.Impedance-odd.Impedance, 1e-300) / (even.Impedance + odd.Impedance) / coupling)
	}, math.Log(l.board.Height/2), -0.7, lo, hi)
	gap = math.Exp(x)
	switch width := family.Show(l.Width, unit.MM); {
	case found:
		return gap, nil
	case gap < l.board.Height:
		return gap, fmt.Errorf("strips %s wide couple too weakly even at a gap of %s", width, family.Show(gap, unit.MM))
	default:
		return gap, fmt.Errorf("strips %s wide couple too strongly even at a gap of %s", width, family.Show(gap, unit.MM))
	}
}
