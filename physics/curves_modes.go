package physics

import (
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/measure"
)

// plotStopband finds the curve of each mode that a stopband tests. That of the dominant mode is S21,
// unless some of its power leaves in other modes.
func (p *plotter) plotStopband(ctx context.Context, s *Stopband) error {
	band := Interval{From: s.From, To: s.To}
	inService := p.mask.inService(band)
	served := Interval{From: inService[0].From, To: inService[len(inService)-1].To}
	tested := p.testedModes(s, inService)
	if guide, ok := p.model.(family.Charted); ok && len(tested) > 0 {
		return p.plotTogether(ctx, guide, s, served, tested)
	}
	for _, mode := range tested {
		if err := p.plotMode(ctx, s, served, mode); err != nil {
			return err
		}
	}
	return nil
}

func (p *plotter) plotMode(ctx context.Context, s *Stopband, served Interval, mode family.Mode) error {
	band := Interval{From: s.From, To: s.To}
	name := mode.String()
	if mode == (family.Mode{}) { // of a model that has no others
		name = string(family.TEM)
	}
	for i := range p.modes {
		if c := &p.modes[i]; p.plotted[i] == band && c.Name == name {
			c.Requirements = append(c.Requirements, s.Name)
			return nil
		}
	}
	model, meter := p.model, &p.meter
	dominant := mode == family.Mode{} || mode == family.TEm0(1)
	if dominant && slices.Contains(p.onS21, band) {
		p.s21.Requirements = append(p.s21.Requirements, s.Name)
		return nil
	}
	if !dominant {
		model, meter = p.model.(family.Multimoded).Mode(mode), &p.modeMeter
		meter.Attach(ctx, model, nil, false)
	}
	if !meter.Carries(served) || !meter.Resolves(served) {
		return nil
	}
	traits := model.Traits()
	marks := risingAbove(append(p.edges(band, traits.Cutoff), meter.Spikes(served)...), traits.Cutoff)
	if err := meter.TakeErr(); err != nil {
		return err
	}
	if dominant {
		p.marks = append(p.marks, marks...)
		converts, err := p.converts(ctx, marks)
		if err != nil {
			return err
		}
		if !converts {
			p.onS21 = append(p.onS21, band)
			p.s21.Requirements = append(p.s21.Requirements, s.Name)
			return nil
		}
	}
	c := Curve{Name: name, Requirements: []string{s.Name}}
	f := slices.DeleteFunc(append(marks, acrossBand(served, traits)...), func(f float64) bool { return f < served.From || f > served.To })
	if err := c.trace(passed(ctx, model), risingAbove(f, traits.Cutoff)); err != nil {
		return err
	}
	p.modes = append(p.modes, c)
	p.plotted = append(p.plotted, band)
	return nil
}

// converts reports whether the dominant mode passes more power than S21 shows, at any of some frequencies.
func (p *plotter) converts(ctx context.Context, f []float64) (bool, error) {
	const visible = 0.01 // dB
	if _, ok := p.model.(family.Converting); !ok {
		return false, nil
	}
	_, s21, err := p.scatter(ctx, f)
	if err != nil {
		return false, err
	}
	all, err := passed(ctx, p.model)(f)
	for i := range all {
		if all[i] > max(s21[i]+visible, deepest) {
			return true, err
		}
	}
	return false, err
}

// plotTogether has a model search and solve all of a stopband's modes at once. Each spike costs many
// solutions, so it follows only those that break the limit or come near the worst.
func (p *plotter) plotTogether(ctx context.Context, guide family.Charted, s *Stopband, served Interval, modes []family.Mode) error {
	const nearWorst = 15 // dB
	spikes, err := guide.Spikes(ctx, served, modes, nearWorst, s.Rejection)
	if err != nil {
		return err
	}
	band := Interval{From: s.From, To: s.To}
	marks := p.edges(band, p.traits.Cutoff)
	f := append(acrossBand(served, p.traits), marks...)
	for _, spike := range spikes {
		near := append(measure.Flanks(spike.Frequency), spike.Frequency)
		near = slices.DeleteFunc(near, func(f float64) bool { return f < served.From || f > served.To })
		f = append(f, near...)
		if spike.Mode == family.TEm0(1) {
			marks = append(marks, near...)
		}
	}
	f = risingAbove(f, p.traits.Cutoff)
	powers, err := guide.Passed(ctx, f, modes)
	if err != nil {
		return err
	}
	p.marks = append(p.marks, marks...)
	for i, mode := range modes {
		c := Curve{Name: mode.String(), Requirements: []string{s.Name}}
		for j, power := range powers[i] {
			if power > 0 {
				c.Frequencies = append(c.Frequencies, f[j])
				c.Levels = append(c.Levels, 10*math.Log10(power))
			}
		}
		if len(c.Levels) > 0 {
			p.modes = append(p.modes, c)
			p.plotted = append(p.plotted, band)
		}
	}
	return nil
}

// acrossBand spreads frequencies over a band, several to each lobe. They are evenly spaced in the ports'
// phase constant, as the lobes are.
func acrossBand(band Interval, t family.Traits) (f []float64) {
	const perLobe, fewest, most = 8, 40, 400
	if band.To <= t.Cutoff {
		return nil
	}
	from := family.Wavenumber(max(band.From, t.Cutoff), t.Cutoff)
	to := family.Wavenumber(band.To, t.Cutoff)
	lobes := (to - from) * t.Delay * family.SpeedOfLight / math.Pi
	cells := math.Ceil(min(max(perLobe*lobes, fewest), most))
	for i := 1.0; i < cells; i++ {
		f = append(f, family.Frequency(from+(to-from)*i/cells, t.Cutoff))
	}
	return f
}
