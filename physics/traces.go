package physics

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/measure"
)

// recordTraces writes the response over a span. It is null if the span runs past the model's range.
func (e *evaluation) recordTraces(ctx context.Context, v family.Values, span Span) {
	cutoff := e.traits.Cutoff
	f := slices.DeleteFunc(span.Frequencies(), func(f float64) bool { return f <= cutoff })
	s := make([]S, len(f))
	delay, err := groupDelay(ctx, e.model, f)
	if err == nil {
		err = e.model.Scatter(ctx, f, s)
	}
	var outside family.RangeError
	if errors.As(err, &outside) {
		e.warn(family.Warn("unmeasured_traces", "there are no traces: %v", outside))
		return
	}
	e.note(err)
	s11, s21 := make([]float64, len(f)), make([]float64, len(f))
	for i := range s {
		s11[i], s21[i] = decibels(s[i].S11), decibels(s[i].S21)
	}
	v.SetList(traceFrequencies, f)
	v.SetList(traceS11, s11)
	v.SetList(traceS21, s21)
	v.SetList(traceDelay, delay)
}

// decibels stays finite at an exact null.
func decibels(s complex128) float64 { return 20 * math.Log10(max(cmplx.Abs(s), 1e-150)) }

// groupDelay is a model's, at each frequency.
func groupDelay(ctx context.Context, model family.Model, f []float64) (delay []float64, err error) {
	delay = measure.GroupDelays(f, model.Traits(), func(f []float64) []complex128 {
		s, s21 := make([]S, len(f)), make([]complex128, len(f))
		if err == nil {
			err = model.Scatter(ctx, f, s)
		}
		for i := range s {
			s21[i] = s[i].S21
		}
		return s21
	})
	if err != nil {
		return nil, err
	}
	return delay, nil
}
