package physics

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
)

// Curve is one line of a plot against a mask.
type Curve struct {
	// Name is S11 or S21, with whatever loss was given; "lossless S11"; or an incident mode such as TE20,
	// whose level is that of the power that reaches the load in all modes.
	Name string
	// Requirements names the requirements whose figures are read from this curve, as the column unmet
	// names them, whether or not the mask sets them a limit.
	Requirements []string
	// Frequencies rise, and Levels has the level in dB at each, at 20 °C.
	Frequencies, Levels []float64
	// Cold and Hot multiply the frequencies at the two ends of the mask's range of temperatures. They
	// are 1 if there is none, or if the curve is judged at 20 °C alone.
	Cold, Hot float64
}

// Curves gives what a plot needs if it is to show every figure of a mask: S11 and S21 first, and then
// any other curve that a figure is read from. S11 and S21 have the given frequencies, the edges of the
// bands, and the top of every lobe and spike that is found in the bands. Beyond the highest band, they
// end where the model's range does. A stopband that cannot be measured is among no curve's Requirements.
func (f *Filter) Curves(ctx context.Context, m Mask, frequencies []float64) ([]Curve, error) {
	if err := f.carries(frequencies...); err != nil {
		return nil, err
	}
	p, err := f.plotter(ctx, m)
	if err != nil {
		return nil, err
	}
	p.s11 = Curve{Name: "S11"}
	p.s21 = Curve{Name: "S21", Requirements: []string{insertionLossKey}}

	p.markPassbands()
	for i := range m.Stopbands {
		err := p.plotStopband(ctx, &m.Stopbands[i])
		if _, outside := errors.AsType[family.RangeError](err); err != nil && !outside {
			return nil, err
		}
	}
	if err := cmp.Or(p.meter.TakeErr(), p.plotScatter(ctx, frequencies)); err != nil {
		return nil, err
	}
	curves := append([]Curve{p.s11, p.s21}, p.modes...)
	for i := range curves {
		curves[i].Cold = 1 / m.Temperature.size(p.expansion, m.Temperature.From)
		curves[i].Hot = 1 / m.Temperature.size(p.expansion, m.Temperature.To)
	}
	if !m.OwnReturnLoss || p.ideal() {
		curves[0].Requirements = []string{returnLossKey}
		return curves, nil
	}
	lossless, err := p.losslessReflection(ctx)
	return append(curves, lossless), err
}

// plotter gathers the curves of one filter.
type plotter struct {
	*evaluation
	expansion float64
	marks     []float64 // the frequencies that S11 and S21 must have
	s11, s21  Curve
	modes     []Curve
	plotted   []Interval // the stopband of each of those
	onS21     []Interval // the stopbands whose dominant mode is read from S21
}

func (f *Filter) plotter(ctx context.Context, m Mask) (p *plotter, err error) {
	if len(m.Passbands) == 0 {
		return nil, errors.New("the mask has no passband")
	}
	if _, refines := f.model.(family.Preparer); refines {
		if f, err = f.apart(); err != nil {
			return nil, err
		}
	}
	conditions := family.Values{Row: f.row.Clone()}
	if m.Temperature.Given() {
		fillExpansion(conditions)
	}
	expansion := conditions.Number(family.Expansion)
	m.sizes = m.Temperature.sizes(expansion)
	goal := f.goal(m.Passbands)
	// The evaluation is not released, since the filter keeps its geometry.
	return &plotter{evaluation: newEvaluation(ctx, f.geometry, &m, &goal, family.Outcome{}), expansion: expansion}, nil
}

// edges lists the ends of a band at every temperature, for ports with some cutoff. An end that they do
// not carry gives way to the lowest frequency that is measured.
func (p *plotter) edges(band Interval, cutoff float64) (ends []float64) {
	for _, size := range p.mask.sizes {
		served := scaled(band, size)
		if served.To > cutoff {
			lowest := math.Hypot(cutoff, 1e-4*math.Sqrt(served.To*served.To-cutoff*cutoff))
			ends = append(ends, max(served.From, lowest), served.To)
		}
	}
	return ends
}

func (p *plotter) markPassbands() {
	for _, band := range p.mask.Passbands {
		p.marks = append(p.marks, p.edges(band, p.traits.Cutoff)...)
	}
	for _, band := range p.carried() {
		p.marks = append(p.marks, p.meter.Notches(band)...)
	}
}

// plotScatter makes S11 and S21. It solves what lies above the mask last, since a modal solver refines
// itself for the highest frequency that it has been asked, and the figures were measured without those.
func (p *plotter) plotScatter(ctx context.Context, frequencies []float64) error {
	if len(p.marks) == 0 {
		return errors.New("the ports carry none of the mask's bands")
	}
	top := slices.Max(p.marks)
	within := append(slices.Clone(p.marks), top*(1-1e-5)) // which tells a skirt from the far side of a lobe
	var beyond []float64
	for _, f := range frequencies {
		if f <= top {
			within = append(within, f)
		} else {
			beyond = append(beyond, f)
		}
	}
	if err := p.addScatter(ctx, within); err != nil {
		return err
	}
	passbands := p.carried()
	inPassband := func(f float64) bool {
		return slices.ContainsFunc(passbands, func(b Interval) bool { return b.From <= f && f <= b.To })
	}
	reflection := func(f []float64) ([]float64, error) {
		s11, _, err := p.scatter(ctx, f)
		return s11, err
	}
	transmission := func(f []float64) ([]float64, error) {
		_, s21, err := p.scatter(ctx, f)
		return s21, err
	}
	lobes, lobesErr := p.s11.extremes(reflection, peaks, anywhere)
	spikes, spikesErr := p.s21.extremes(transmission, peaks, anywhere)
	ripple, rippleErr := p.s21.extremes(transmission, dips, inPassband)
	if err := cmp.Or(lobesErr, spikesErr, rippleErr, p.addScatter(ctx, slices.Concat(lobes, spikes, ripple))); err != nil {
		return err
	}
	err := p.addScatter(ctx, beyond)
	if _, outside := errors.AsType[family.RangeError](err); outside {
		return nil
	}
	return err
}

func (p *plotter) addScatter(ctx context.Context, f []float64) error {
	f = risingAbove(f, p.traits.Cutoff)
	s11, s21, err := p.scatter(ctx, f)
	if err == nil {
		p.s11.add(f, s11)
		p.s21.add(f, s21)
	}
	return err
}

// scatter is S11 and S21 in dB, at rising frequencies. Where the return loss is taken without loss, next
// to a guide's cutoff, so is S11.
func (p *plotter) scatter(ctx context.Context, f []float64) (s11, s21 []float64, err error) {
	if len(f) == 0 {
		return nil, nil, nil
	}
	s := make([]S, len(f))
	if err := p.model.Scatter(ctx, f, s); err != nil {
		return nil, nil, err
	}
	for _, at := range s {
		s11 = append(s11, decibels(at.S11))
		s21 = append(s21, decibels(at.S21))
	}
	if near, _ := slices.BinarySearch(f, nearCutoff*p.traits.Cutoff); near > 0 && p.unbounded() && p.traits.Lossy {
		lossless, err := reflectedWithoutLoss(ctx, p.model)(f[:near])
		if err != nil {
			return nil, nil, err
		}
		copy(s11, lossless)
	}
	if slices.ContainsFunc(s11, math.IsNaN) || slices.ContainsFunc(s21, math.IsNaN) {
		return nil, nil, family.OutOfRange("the model's response is not a number")
	}
	return s11, s21, nil
}

// losslessReflection is the curve that a design's own return loss is judged on.
func (p *plotter) losslessReflection(ctx context.Context) (Curve, error) {
	c := Curve{Name: "lossless S11", Requirements: []string{returnLossKey}, Cold: 1, Hot: 1}
	bands := p.mask.Passbands
	from, to := bands[0].From, bands[len(bands)-1].To
	beside := (to - from) / 10
	f := slices.DeleteFunc(slices.Clone(p.s11.Frequencies), func(f float64) bool {
		return f < from-beside || f > min(to+beside, slices.Max(p.marks))
	})
	err := c.trace(reflectedWithoutLoss(ctx, p.model), f)
	return c, err
}
