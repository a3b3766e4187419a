package comb

import (
	"context"
	"fmt"
	"math"
	"slices"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/prototype"
)

type spec struct {
	planar.Spec
	Family
	tapped       bool
	impedance    float64 // the resonators'
	spacing, via float64
}

// Resolve implements family.Family.
func (f Family) Resolve(v family.Values) (family.Spec, error) {
	onBoard, err := planar.ResolveSpec(v, family.Bandpass)
	if err != nil {
		return nil, err
	}
	s := &spec{Spec: onBoard, Family: f, tapped: v.Word(feed) != planar.Coupled}
	s.Stop = 2 * s.Center() // before an interdigital filter's second passband
	if f.folded {
		s.Stop = 1.5 * s.Center()
	}
	s.fillSizes(v)
	return s, nil
}

// fillSizes reads the resonators' cross-section, whose defaults follow from the board and the wavelength.
// Where the board has no such lines it leaves them, and Design says so.
func (s *spec) fillSizes(v family.Values) {
	b, err := s.Board()
	if err != nil {
		return
	}
	height := b.Height
	if b.Medium == lines.Stripline {
		height /= 3 // a strip this wide has about the impedance of a microstrip as wide as its board is high
	}
	wavelength := 2 * math.Pi / b.Port.Beta()
	usual := b.Strip(max(min(height, b.Port.Width, wavelength/30), family.SmallestFeature))
	s.impedance = v.Fill(planar.ResonatorImpedance, family.Round(usual.Nominal().Impedance))
	resonator, err := b.StripOf(s.impedance)
	switch {
	case err != nil:
	case s.folded:
		s.spacing = v.Fill(armSpacing, max(family.Round(max(resonator.Width, min(2*height, wavelength/20))), family.SmallestFeature))
	default:
		s.via = v.Fill(planar.ViaDiameter, usualVia(min(b.Height, resonator.Width)/2))
	}
}

// usualVia is a drill of no more than some diameter, in steps of 0.05 mm where it is as large as that.
func usualVia(most float64) float64 {
	const step = 0.05e-3
	if most < step {
		return max(family.Round(0.9*most), family.SmallestFeature)
	}
	return family.Digits(step*math.Floor(most/step), 3)
}

// design is one design under way. It is symmetric in every order.
type design struct {
	*spec
	layout    layout
	board     *planar.Board
	resonator *planar.Strip
	// The prototype asks for these coupling coefficients between neighbours, and this external Q.
	couplings []float64
	q         float64
	// lineCouplings has (Zeven − Zodd)/(Zeven + Zodd) for each gap up to the middle.
	lineCouplings []float64
}

func (s *spec) Design(ctx context.Context) (family.Geometry, family.Outcome) {
	curve := s.Curve(false)
	g := curve.G()
	d := &design{spec: s}
	outcome := family.Outcome{Status: family.OK}
	err := d.synthesise(g)
	if err == nil && s.Stage >= family.Compensation {
		d.compensate()
		d.tuning(curve).Pin(ctx)
	}
	if err == nil && s.Stage == family.Optimization {
		outcome = d.tuning(curve).Run(ctx).Outcome("take a thinner substrate, a higher resonator_impedance or the other feed")
	}
	var geometry family.Geometry
	if err != nil {
		outcome = family.Fail(family.Unrealizable, "%v", err)
	} else {
		geometry = d.board.Geometry(&d.layout)
	}
	outcome.G = g
	outcome.Inverters = prototype.Inverters(g, s.Fraction(), s.slope())
	return geometry, outcome
}

// slope is a resonator's susceptance slope at its open end, over its line's admittance.
func (s *spec) slope() float64 {
	if s.folded {
		return prototype.HalfWaveSlope
	}
	return prototype.QuarterWaveSlope
}

// quarter is a quarter wave on the resonators.
func (d *design) quarter() float64 { return math.Pi / 2 / d.resonator.Beta() }

// synthesise draws each resonator as if it were alone. With the fraction δ, neighbours couple by
// k = δ/√(gᵢ·gᵢ₊₁), and the feeds load the end resonators to Q = g₀·g₁/δ (UNMDP 2023).
func (d *design) synthesise(g []float64) (err error) {
	if err := checkOrder(d.Order); err != nil {
		return err
	}
	if d.board, err = d.Board(); err != nil {
		return err
	}
	if d.resonator, err = d.board.StripOf(d.impedance); err != nil {
		return fmt.Errorf("resonator_impedance: %w", err)
	}
	k, q := prototype.Couplings(g)
	d.q = q[0] / d.Fraction()
	for _, k := range k {
		d.couplings = append(d.couplings, k*d.Fraction())
	}
	d.drawResonators()
	if d.tapped {
		d.drawTap()
	} else {
		d.drawCoupledFeed()
	}
	// A quarter wave of coupled lines is an inverter of J·Z = c/√(1 − c²), and k = J·Z/slope.
	for _, k := range d.couplings[:d.Order/2] {
		d.lineCouplings = append(d.lineCouplings, math.Sin(math.Atan(k*d.slope())))
	}
	return d.cutGaps()
}

func (d *design) drawResonators() {
	l, width := &d.layout, d.resonator.Width
	length := d.quarter() - d.resonator.OpenEnd()
	if d.folded {
		length += width - bendLength(d.board, width, d.spacing)/2
		l.spacings = slices.Repeat([]float64{d.spacing}, d.Order)
	} else {
		l.via = d.via
		length -= d.nullToFoot()
	}
	l.widths = slices.Repeat([]float64{width}, d.Order)
	l.lengths = slices.Repeat([]float64{length}, d.Order)
}

// nullToFoot is the length of line that a resonator has between its voltage null and its foot.
func (d *design) nullToFoot() float64 {
	if d.folded {
		return bendLength(d.board, d.resonator.Width, d.spacing)/2 - d.resonator.Width
	}
	reactance := 2 * math.Pi * d.board.Reference * d.board.Via(d.resonator.Line, d.via).Inductance
	return math.Atan(reactance/d.impedance) / d.resonator.Beta()
}

// cutGaps gives each gap its coupling.
func (d *design) cutGaps() error {
	count := d.Order + 1
	if d.tapped {
		count -= 2
	}
	d.layout.gaps = make([]float64, count)
	for i, c := range d.lineCouplings {
		gap, err := d.resonator.SideGap(c)
		if err != nil {
			return fmt.Errorf("gap %d: %w: change bandwidth, resonator_impedance or feed", i+1, err)
		}
		d.layout.gaps[i] = gap
	}
	family.Mirror(d.layout.gaps)
	if err := d.layout.fits(d.board); err != nil {
		return fmt.Errorf("%w: take a thinner substrate, a narrower band or a higher resonator_impedance", err)
	}
	return nil
}
