package coupledline

import (
	"context"
	"fmt"
	"math"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/prototype"
	"filtersweep/physics/unit"
)

type spec struct {
	planar.Spec
	tapped    bool
	impedance float64 // that of the lines between the inverters
	oneWidth  bool    // every strip has that impedance when it is alone
}

// design is one design under way. Even orders are symmetric too, since the last inverter absorbs
// the prototype's unequal load, so it keeps only the sections up to the middle.
type design struct {
	*spec
	board    *planar.Board
	sections []section // the coupled ones
	// coupling is the logarithm of what sets each section's coupling: its gap, or on ideal lines its inverter.
	coupling []float64

	resonator  *planar.Strip // if every strip has one width
	outer, tap float64       // with tapped feeds, the first section's length, and the tap on it
}

func (s *spec) Design(ctx context.Context) (family.Geometry, family.Outcome) {
	curve := s.Curve(false)
	g := curve.G()
	inverters := prototype.Inverters(g, s.Fraction(), prototype.HalfWaveSlope)
	d := &design{spec: s}
	outcome := family.Outcome{Status: family.OK}
	err := d.synthesise(d.ownInverters(g, s.Fraction()))
	if err == nil && s.tapped {
		d.placeTap(g[0] * g[1] / s.Fraction())
	}
	if err == nil && s.Stage >= family.Compensation && len(d.sections) > 0 {
		d.compensate(g)
	}
	if err == nil {
		err = d.checkLengths()
	}
	if err == nil && s.Stage == family.Optimization {
		outcome = d.tune(ctx, curve)
	}
	if err != nil {
		return nil, family.Outcome{Status: family.Unrealizable, Message: err.Error(), G: g, Inverters: inverters}
	}
	outcome.G, outcome.Inverters = g, inverters
	return d.board.Geometry(d.layout()), outcome
}

// ownInverters are those of the coupled sections up to the middle, times the lines' impedance Z. The first
// is fed through a quarter wave of that, so it sees the port Z₀ as Z²/Z₀.
func (d *design) ownInverters(g []float64, fraction float64) []float64 {
	inverters := prototype.Inverters(g, fraction, prototype.HalfWaveSlope)[:d.Order/2+1]
	if d.tapped {
		return inverters[1:]
	}
	inverters[0] *= math.Sqrt(d.Setting.Impedance / d.impedance)
	return inverters
}

// first is the place of the first coupled section among all.
func (d *design) first() int {
	if d.tapped {
		return 1
	}
	return 0
}

// impedances gives the modes of the quarter-wave section that is the inverter J·Z₀:
// Z₀·(1 ± J·Z₀ + (J·Z₀)²) (Martínez and Sousa, equation 1).
func (d *design) impedances(j float64) (even, odd float64) {
	return d.impedance * (1 + j + j*j), d.impedance * (1 - j + j*j)
}

// synthesise gives each inverter a pair of strips, a quarter wave long at the mean of its modes' speeds.
func (d *design) synthesise(inverters []float64) (err error) {
	if d.board, err = d.Board(); err != nil {
		return err
	}
	if d.oneWidth && !d.board.Ideal() {
		if d.resonator, err = d.board.StripOf(d.impedance); err != nil {
			return fmt.Errorf("resonator_impedance: %w", err)
		}
	}
	f := d.board.Reference
	for i, j := range inverters {
		pair, err := d.pairFor(j)
		if err != nil {
			return fmt.Errorf("section %d: %w: change bandwidth, impedance or substrate_height", d.first()+i+1, err)
		}
		d.sections = append(d.sections, newSection(pair, math.Pi/2/beta(pair, f)))
		if d.board.Ideal() {
			d.coupling = append(d.coupling, math.Log(j))
		} else {
			d.coupling = append(d.coupling, math.Log(pair.Gap))
		}
	}
	return nil
}

// pairFor is the strips of one inverter. If their width is given, they have only its ratio of impedances.
func (d *design) pairFor(j float64) (*lines.Pair, error) {
	even, odd := d.impedances(j)
	if d.resonator == nil {
		return d.board.PairOf(even, odd, d.board.Reference)
	}
	gap, err := d.resonator.SideGap((even - odd) / (even + odd))
	return d.resonator.Pair(gap), err
}

// couple gives a section the coupling x, at the width that it has.
func (d *design) couple(s *section, x float64) {
	if d.board.Ideal() {
		even, odd := d.impedances(math.Exp(x))
		s.pair = shape{even: even, odd: odd}.on(d.board)
		return
	}
	s.pair = s.pair.Strip.Pair(math.Exp(x))
}

// limits bounds the couplings.
func (d *design) limits() (least, most float64) {
	if d.board.Ideal() {
		return math.Log(1e-14), math.Log(1e6)
	}
	return d.board.Limits()
}

// compensate moves each gap and length until the real section, with its open ends and its modes'
// unequal speeds, is the asked inverter between two quarter waves.
//
// It measures the bandwidth in phase, which allows for dispersion. Ideal lines would resonate at the
// arithmetic middle of the band; if coupling goes as f^p, the band lies p·(fraction/2)² above that.
func (d *design) compensate(g []float64) {
	f, middle := (d.Lower+d.Upper)/2, &d.sections[len(d.sections)-1]
	fraction := d.board.Port.PhaseFraction(d.Lower, d.Upper, f)
	d.resonate(middle, f)
	below, _ := middle.inverter(d.Lower, d.impedance)
	above, _ := middle.inverter(d.Upper, d.impedance)
	if shift := math.Log(above/below) * fraction / 4; math.Abs(shift) < fraction/8 {
		f *= 1 - shift
	}
	inverters := d.ownInverters(g, fraction)
	least, most := d.limits()
	for i := range d.sections {
		s, x := &d.sections[i], &d.coupling[i]
		slope := -1.0 // of ln J against x
		if d.board.Ideal() {
			slope = 1
		}
		miss := math.Log(d.resonate(s, f) / inverters[i])
		for tries := 0; math.Abs(miss) > 1e-3 && tries < 8; tries++ {
			step := min(max(-miss/slope, -0.5, least-*x), 0.5, most-*x)
			*x += step
			d.couple(s, *x)
			next := math.Log(d.resonate(s, f) / inverters[i])
			if !((next-miss)*step*slope > 0) {
				break
			}
			slope = (next - miss) / step
			miss = next
		}
	}
}

// resonate sets a section's length to give two quarter waves at f, and returns the inverter between them.
func (d *design) resonate(s *section, f float64) (j float64) {
	quarter := math.Pi / 2 / beta(s.pair, f)
	for range 4 {
		var excess float64
		j, excess = s.inverter(f, d.impedance)
		s.length = min(max(s.length-excess*quarter/(math.Pi/2), quarter/10), 1.5*quarter)
	}
	return j
}

func (d *design) checkLengths() error {
	for i, s := range d.sections {
		if !(s.length >= family.SmallestFeature) {
			return fmt.Errorf("section %d would be %s long, which is under 1 µm: lower the band", d.first()+i+1, family.Show(s.length, unit.MM))
		}
	}
	return nil
}

func (d *design) layout() *layout {
	l := &layout{shapes: make([]shape, d.Order+1), lengths: make([]float64, d.Order+1), tap: d.tap}
	if d.tapped {
		l.shapes[0], l.lengths[0] = shape{width: d.resonator.Width}, d.outer
	}
	for i, s := range d.sections {
		across := shape{width: s.pair.Strip.Width, gap: s.pair.Gap}
		if d.board.Ideal() {
			across.even, across.odd = d.impedances(math.Exp(d.coupling[i]))
		}
		l.shapes[d.first()+i], l.lengths[d.first()+i] = across, s.length
	}
	family.Mirror(l.shapes)
	family.Mirror(l.lengths)
	return l
}
