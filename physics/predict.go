package physics

import (
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/screen"
)

// predictor is a watch's margin to first order in a workshop's errors.
//
// In a passband the numbers that it takes as linear are the real and imaginary parts of S11/(j·S21).
// In a stopband they are the logarithms of the power that passes.
type predictor struct {
	*watch
	model *screen.Model
	base  []float64 // the ratios without errors, in a stopband
}

// slightLoss is the dB of dissipation up to which its change from trial to trial does not count.
const slightLoss = 0.3

// newPredictor takes the derivatives by the dimensions from the model if it has them, and any others
// from differences.
func (t *trials) newPredictor(ctx context.Context, w *watch) (*predictor, error) {
	p := &predictor{watch: w, model: screen.NewModel(w.numbers(), t.sources())}
	model := w.modelOf(t.nominal)
	first := 0 // source that is still to be found
	if exact, ok := model.(family.Differentiable); ok {
		first = len(t.dimensions)
		if err := p.differentiate(ctx, model, exact, t); err != nil {
			return nil, err
		}
	} else {
		if err := w.solve(ctx, model, w.f); err != nil {
			return nil, err
		}
		p.keepNominal()
	}
	if first == t.sources() {
		return p, nil
	}
	// The difference spans a good share of the limit, so that a solver's own noise is small beside it.
	const step = 0.2
	errors, before := make([]float64, t.sources()), make([]float64, w.numbers())
	if err := t.with(ctx, errors, func(e *evaluation) error { return p.read(ctx, e, before) }); err != nil {
		return nil, err
	}
	for j := first; j < len(errors); j++ {
		if j < len(t.limits) && t.limits[j] == 0 {
			continue
		}
		slopes := p.model.Slopes(j)
		errors[j] = step
		if err := t.with(ctx, errors, func(e *evaluation) error { return p.read(ctx, e, slopes) }); err != nil {
			return nil, err
		}
		errors[j] = 0
		for i := range slopes {
			slopes[i] = (slopes[i] - before[i]) / step
		}
	}
	return p, nil
}

func (w *watch) numbers() int {
	if w.what == transmission {
		return len(w.f)
	}
	return 2 * len(w.f)
}

// read solves a geometry for the numbers that are taken as linear.
func (p *predictor) read(ctx context.Context, e *evaluation, numbers []float64) error {
	if _, err := p.measure(ctx, p.modelOf(e)); err != nil {
		return err
	}
	for i, k := range p.k {
		if p.what == transmission {
			numbers[i] = math.Log(max(p.ratios[i], 1e-300))
		} else {
			numbers[2*i], numbers[2*i+1] = real(k), imag(k)
		}
	}
	return nil
}

// keepNominal takes the watch's last solution as that without errors.
func (p *predictor) keepNominal() {
	if p.what == transmission {
		p.base = slices.Clone(p.ratios)
		return
	}
	p.kept = make([]float64, len(p.f))
	nominal := p.model.Nominal()
	for i, k := range p.k {
		p.kept[i] = numeric.Norm(p.s[i].S11) + numeric.Norm(p.s[i].S21)
		nominal[2*i], nominal[2*i+1] = real(k), imag(k)
	}
}

// differentiate fills the model from the exact derivatives of the lossless K.
func (p *predictor) differentiate(ctx context.Context, model family.Model, exact family.Differentiable, t *trials) error {
	n := t.dimensionCount
	k, dk := make([]complex128, len(p.f)), make([]complex128, len(p.f)*n)
	// K must be in the trials' own basis. That of a guide of constant width grows once its widths
	// differ, as they do in its derivatives.
	var err error
	if slices.ContainsFunc(t.limits, func(limit float64) bool { return limit > 0 }) {
		err = exact.Gradient(ctx, p.f, k, dk)
	} else {
		err = model.Characteristic(ctx, p.f, k)
	}
	if err != nil {
		return err
	}
	for j, limit := range t.limits {
		slopes := p.model.Slopes(j)
		for i, z := range k {
			d := numeric.Times(dk[i*n+j], limit)
			if p.what == transmission {
				slopes[i] = -2 * (real(z)*real(d) + imag(z)*imag(d)) / (1 + numeric.Norm(z))
			} else {
				slopes[2*i], slopes[2*i+1] = real(d), imag(d)
			}
		}
	}
	p.shift = make([]complex128, len(k))
	if p.what == transmission {
		return p.findStopbandLoss(ctx, model, k)
	}
	if err := p.solve(ctx, model, p.f); err != nil {
		return err
	}
	p.keepNominal()
	for i := range k {
		p.shift[i] = p.k[i] - k[i]
	}
	p.slight = p.what == reflection && -10*math.Log10(slices.Min(p.kept)) < slightLoss
	return nil
}

// findStopbandLoss sets the ratios without errors. It solves for the loss only near the weakest point.
func (p *predictor) findStopbandLoss(ctx context.Context, model family.Model, k []complex128) error {
	const near = 0.25 // of the greatest ratio
	p.kept = slices.Repeat([]float64{1}, len(k))
	p.base = make([]float64, len(k))
	for i, z := range k {
		p.base[i] = p.ratio(i, numeric.Norm(z))
	}
	p.slight = true
	if !model.Traits().Lossy {
		return nil
	}
	var f []float64
	var at []int
	greatest := slices.Max(p.base)
	for i, ratio := range p.base {
		if ratio >= near*greatest {
			f, at = append(f, p.f[i]), append(at, i)
		}
	}
	if err := p.solve(ctx, model, f); err != nil {
		return err
	}
	for j, i := range at {
		p.kept[i] = p.ratios[j] / p.base[i]
		p.base[i] = p.ratios[j]
		p.slight = p.slight && math.Abs(10*math.Log10(p.kept[i])) < slightLoss
	}
	return nil
}

// predict is the margin with some errors.
func (p *predictor) predict(errors []float64) float64 {
	x := p.model.Predict(errors)
	if p.what != transmission {
		for i := range p.ratios {
			p.ratios[i] = p.ratio(i, x[2*i]*x[2*i]+x[2*i+1]*x[2*i+1])
		}
		return p.margin()
	}
	// The amplitude is taken as linear where it rises, and its inverse where it falls. Beside a
	// transmission zero, where the logarithm's slope has no bound, an exponential would run away.
	for i, change := range x {
		factor := 1 + math.Abs(change)/2
		factor *= factor
		if change < 0 {
			factor = 1 / factor
		}
		p.ratios[i] = p.base[i] * factor
	}
	return p.margin()
}
