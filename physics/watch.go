package physics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
)

// watched is what a watch limits.
type watched int

const (
	reflection   watched = iota // |S11|² over the passband
	attenuation                 // 1/|S21|² over the passband
	transmission                // the power that passes in one mode of a stopband
)

// watch is one limit of a mask, as the trials of a yield meet it: a power ratio at some frequencies,
// whose greatest must stay under a ceiling.
type watch struct {
	what     watched
	ceiling  float64 // in dB
	lossless bool    // it is judged without loss
	stopband *Stopband
	mode     family.Mode
	bands    []Interval // in service
	// urgency is the design's own margin, or a guess at it. The least is tried first.
	urgency float64

	f      []float64 // rising, through each band in turn
	beta   []float64 // the ports' phase constants there, in which the response is smooth
	starts []int     // of each band in f, and then the end

	// Where the loss is slight, it is taken to be the same in every trial. A trial then needs only its K:
	// with loss, S11/(j·S21) is K + shift, and the share of the power that is not dissipated is kept.
	slight bool
	shift  []complex128
	kept   []float64

	k      []complex128
	s      []S
	ratios []float64
}

// watches lists the limits that an evaluation's mask sets, the likeliest to be missed first.
func (e *evaluation) watches() (all []*watch) {
	m := e.mask
	switch {
	case m.OwnReturnLoss:
		all = append(all, &watch{
			what: reflection, ceiling: returnLossSlack - m.ReturnLoss, lossless: true, bands: m.Passbands, urgency: e.returnLoss - m.ReturnLoss,
		})
	case m.ReturnLoss > 0:
		ceiling, urgency := returnLossSlack-m.ReturnLoss, e.actualReturnLoss-m.ReturnLoss
		lossless, lossy := e.matchedBands()
		all = append(all, &watch{what: reflection, ceiling: ceiling, bands: lossy, urgency: urgency})
		if lossless != nil {
			all = append(all, &watch{what: reflection, ceiling: ceiling, lossless: true, bands: lossless, urgency: urgency})
		}
	}
	if m.InsertionLoss > 0 {
		all = append(all, &watch{what: attenuation, ceiling: m.InsertionLoss, bands: e.carried(), urgency: m.InsertionLoss - e.wholeInsertionLoss()})
	}
	for i := range m.Stopbands {
		s, figures := &m.Stopbands[i], e.stopbands[i]
		if s.Rejection == 0 {
			continue
		}
		bands := m.inService(Interval{From: s.From, To: s.To})
		for _, mode := range e.testedModes(s, bands) {
			w := &watch{what: transmission, ceiling: -s.Rejection, stopband: s, mode: mode, bands: bands, urgency: figures.actual.DB - s.Rejection}
			if mode != figures.actual.Mode && mode.M > 0 {
				w.urgency += 10
			}
			all = append(all, w)
		}
	}
	slices.SortStableFunc(all, func(a, b *watch) int { return cmp.Compare(a.urgency, b.urgency) })
	return all
}

// gridError bounds, in dB, what a watch's grid misses of a smooth response.
const gridError = 0.03

// modelOf is the model of a geometry in the watch's mode.
func (w *watch) modelOf(e *evaluation) family.Model {
	if guide, ok := e.model.(family.Multimoded); ok && w.what == transmission {
		return guide.Mode(w.mode)
	}
	return e.model
}

// layOut sets the frequencies: eight to each lobe, so that a parabola finds its top within gridError.
func (w *watch) layOut(e *evaluation) {
	traits := w.modelOf(e).Traits()
	w.starts = append(w.starts[:0], 0)
	for _, band := range w.bands {
		switch {
		case band.To <= traits.Cutoff:
			continue
		case w.what == transmission:
			w.beta = appendStopbandGrid(w.beta, band, traits)
		default:
			for i, f := range slices.Compact(e.meter.Samples(band)) {
				beta := family.Wavenumber(f, traits.Cutoff)
				if i > 0 {
					w.beta = append(w.beta, (w.beta[len(w.beta)-1]+beta)/2)
				}
				w.beta = append(w.beta, beta)
			}
		}
		w.starts = append(w.starts, len(w.beta))
	}
	w.f = make([]float64, len(w.beta))
	for i, beta := range w.beta {
		w.f[i] = max(family.Frequency(beta, traits.Cutoff), traits.Cutoff*(1+1e-15))
	}
	w.k, w.s, w.ratios = make([]complex128, len(w.f)), make([]S, len(w.f)), make([]float64, len(w.f))
}

// appendStopbandGrid samples a band evenly in the ports' phase constant, but closer toward its ends.
func appendStopbandGrid(betas []float64, band Interval, traits family.Traits) []float64 {
	const mostCells = 4000
	to := family.Wavenumber(band.To, traits.Cutoff)
	from := max(family.Wavenumber(max(band.From, traits.Cutoff), traits.Cutoff), 1e-4*to)
	if from >= to {
		return append(betas, to)
	}
	lobes := (to - from) * family.SpeedOfLight * traits.Delay / math.Pi
	if traits.Delay == 0 {
		lobes = max(4*math.Log(to/from), 2)
	}
	cells := int(min(8*lobes+7, mostCells))
	for i := range cells + 1 {
		x := float64(i) / float64(cells)
		x *= 0.5 + x*(1.5-x)
		beta := from + (to-from)*x
		if traits.Delay == 0 {
			beta = from * math.Pow(to/from, x)
		}
		betas = append(betas, beta)
	}
	return betas
}

// ratio is the watched power ratio at the ith frequency, given |S11/S21|² there.
func (w *watch) ratio(i int, square float64) float64 {
	switch w.what {
	case reflection:
		return w.kept[i] * square / (1 + square)
	case attenuation:
		return (1 + square) / w.kept[i]
	}
	return w.kept[i] / (1 + square)
}

// solve sets the ratios of a model, with whatever loss counts. In a passband it also sets w.k to
// S11/(j·S21).
func (w *watch) solve(ctx context.Context, model family.Model, f []float64) (err error) {
	k, s := w.k[:len(f)], w.s[:len(f)]
	radiating, radiates := model.(family.Radiating)
	converting, converts := model.(family.Converting)
	switch lossy := model.Traits().Lossy && !w.lossless; {
	case !lossy && !radiates:
		err = model.Characteristic(ctx, f, k)
		for i := range k {
			through := 1 / math.Sqrt(1+numeric.Norm(k[i]))
			s[i] = S{S11: k[i] * complex(0, through), S21: complex(through, 0)}
		}
	case !lossy:
		err = radiating.ScatterLossless(ctx, f, s)
	case converts && w.what == transmission:
		err = converting.Transmission(ctx, f, k)
		for i := range k {
			s[i] = S{S21: k[i]}
		}
	default:
		err = model.Scatter(ctx, f, s)
	}
	for i := range s {
		through := max(numeric.Norm(s[i].S21), 1e-300)
		k[i] = numeric.Times(s[i].S11*complex(-imag(s[i].S21), -real(s[i].S21)), 1/through)
		w.ratios[i] = [...]float64{reflection: numeric.Norm(s[i].S11), attenuation: 1 / through, transmission: through}[w.what]
	}
	return err
}

// measure is a model's margin in dB, on the watch's frequencies alone.
func (w *watch) measure(ctx context.Context, model family.Model) (float64, error) {
	if !w.slight {
		err := w.solve(ctx, model, w.f)
		return w.margin(), err
	}
	err := model.Characteristic(ctx, w.f, w.k)
	for i, k := range w.k {
		w.ratios[i] = w.ratio(i, numeric.Norm(k+w.shift[i]))
	}
	return w.margin(), err
}

// margin is how far in dB the greatest of the ratios lies under the ceiling.
func (w *watch) margin() float64 {
	var worst float64
	for _, y := range w.ratios {
		if !(y <= worst) {
			worst = max(worst, y)
		}
	}
	sampled := worst
	for b, start := range w.starts[:len(w.starts)-1] {
		x, y := w.beta[start:w.starts[b+1]], w.ratios[start:w.starts[b+1]]
		for i := 1; i+1 < len(y); i++ {
			beside := (i == 1 && y[0] > y[1]) || (i+2 == len(y) && y[i+1] > y[i])
			if y[i] > 0.6*sampled && (beside || (y[i] >= y[i-1] && y[i] >= y[i+1])) {
				worst = max(worst, top(x[i-1:], y[i-1:]))
			}
		}
	}
	return w.ceiling - 10*math.Log10(max(worst, 1e-300))
}

// top is the peak of the parabola through the first three samples, or 0 if it has none between them.
func top(x, y []float64) float64 {
	left, right := (y[1]-y[0])/(x[1]-x[0]), (y[2]-y[1])/(x[2]-x[1])
	bend := (right - left) / (x[2] - x[0])
	at := (x[0]+x[1])/2 - left/(2*bend)
	if !(bend < 0 && x[0] < at && at < x[2]) {
		return 0
	}
	return y[1] - bend*(at-x[1])*(at-x[1])
}

// search is a trial's margin in dB as a row's own is measured, with every spike and notch followed up.
// Where that is above zero, it may say less.
func (w *watch) search(ctx context.Context, trial *evaluation) (float64, error) {
	switch {
	case w.what == attenuation:
		return w.ceiling - trial.wholeInsertionLoss(), trial.meter.TakeErr()
	case w.what == reflection && trial.mask.OwnReturnLoss:
		trial.measureReturnLoss()
		return w.ceiling + trial.returnLoss, trial.meter.TakeErr()
	case w.what == reflection:
		trial.measureActualReturnLoss()
		return w.ceiling + trial.actualReturnLoss, trial.meter.TakeErr()
	}
	meter := &trial.modeMeter
	meter.Attach(ctx, w.modelOf(trial), nil, false)
	margin := math.Inf(1)
	for _, band := range w.bands {
		if !meter.Carries(band) {
			continue
		}
		found := w.ceiling + meter.Rejection(band).Least
		if found < 0 || !w.slight { // a slight loss only adds attenuation
			found = w.ceiling + meter.ActualRejection(band).Least
		}
		margin = min(margin, found)
	}
	return margin, meter.TakeErr()
}
