package physics

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"filtersweep/physics/internal/family"
)

// level gives some response in dB, at rising frequencies.
type level func(f []float64) ([]float64, error)

// deepest is the level in dB below which a curve's shape is of no interest.
const deepest = -150

// levelOf solves a model for some quantity, and takes its level.
func levelOf[T any](ctx context.Context, solve func(context.Context, []float64, []T) error, inDecibels func(T) float64) level {
	return func(f []float64) ([]float64, error) {
		values := make([]T, len(f))
		if err := solve(ctx, f, values); err != nil {
			return nil, err
		}
		levels := make([]float64, len(f))
		for i, v := range values {
			levels[i] = inDecibels(v)
		}
		if slices.ContainsFunc(levels, math.IsNaN) {
			return nil, family.OutOfRange("the model's response is not a number")
		}
		return levels, nil
	}
}

// passed is the power that reaches the load, as measure.Meter.ActualRejection counts it.
func passed(ctx context.Context, model family.Model) level {
	converting, converts := model.(family.Converting)
	switch lossy := model.Traits().Lossy; {
	case lossy && converts:
		return levelOf(ctx, converting.Transmission, decibels)
	case lossy:
		return levelOf(ctx, model.Scatter, func(s S) float64 { return decibels(s.S21) })
	}
	return levelOf(ctx, model.Characteristic, func(k complex128) float64 { return -family.LossOf(min(cmplx.Abs(k), 1e150)) })
}

// reflectedWithoutLoss is S11, as measure.Meter.ReturnLoss counts it.
func reflectedWithoutLoss(ctx context.Context, model family.Model) level {
	if open, ok := model.(family.Radiating); ok {
		return levelOf(ctx, open.ScatterLossless, func(s S) float64 { return decibels(s.S11) })
	}
	return levelOf(ctx, model.Characteristic, func(k complex128) float64 { return -family.ReturnLossOf(max(cmplx.Abs(k), 1e-15)) })
}

// risingAbove sorts frequencies, and leaves each that is above a cutoff once.
func risingAbove(f []float64, cutoff float64) []float64 {
	f = slices.DeleteFunc(slices.Clone(f), func(x float64) bool { return !(x > cutoff) })
	slices.Sort(f)
	return slices.CompactFunc(f, func(a, b float64) bool { return max(a, b) < min(a, b)*(1+1e-14) })
}

// add merges some rising samples into the curve.
func (c *Curve) add(f, levels []float64) {
	old := *c
	c.Frequencies = make([]float64, 0, len(old.Levels)+len(f))
	c.Levels = make([]float64, 0, len(old.Levels)+len(f))
	next := 0
	keepUpTo := func(limit float64) {
		for ; next < len(old.Levels) && old.Frequencies[next] <= limit; next++ {
			c.Frequencies = append(c.Frequencies, old.Frequencies[next])
			c.Levels = append(c.Levels, old.Levels[next])
		}
	}
	for i, x := range f {
		keepUpTo(x)
		if next == 0 || old.Frequencies[next-1] != x {
			c.Frequencies = append(c.Frequencies, x)
			c.Levels = append(c.Levels, levels[i])
		}
	}
	keepUpTo(math.Inf(1))
}

// trace gives the curve a level at some rising frequencies, and at the top of each peak that they show.
func (c *Curve) trace(of level, f []float64) error {
	levels, err := of(f)
	if err != nil {
		return err
	}
	c.add(f, levels)
	return c.addExtremes(of, peaks)
}

// addExtremes gives the curve a level at each of the peaks, or of the dips, that its samples show.
func (c *Curve) addExtremes(of level, sign float64) error {
	f, err := c.extremes(of, sign, anywhere)
	if err != nil || len(f) == 0 {
		return err
	}
	levels, err := of(f)
	if err != nil {
		return err
	}
	c.add(f, levels)
	return nil
}

// The two kinds of extreme, as the sign of the level that is greatest there.
const peaks, dips = +1, -1

func anywhere(float64) bool { return true }

// valley is three samples, of which the middle one is the lowest.
type valley struct {
	f, y  [3]float64
	next  float64 // the frequency to sample
	moved bool
}

// plan aims at the bottom of the parabola through the samples, and reports whether that is worth a sample.
func (v *valley) plan() bool {
	const precision = 1e-4 // of the power: 0.0004 dB
	left := (v.y[1] - v.y[0]) / (v.f[1] - v.f[0])
	right := (v.y[2] - v.y[1]) / (v.f[2] - v.f[1])
	bend := (right - left) / (v.f[2] - v.f[0])
	v.next = (v.f[0]+v.f[1])/2 - left/(2*bend)
	fall := bend * (v.next - v.f[1]) * (v.next - v.f[1])
	return fall > precision*v.y[1] && v.f[0] < v.next && v.next < v.f[2]
}

// narrow takes in the sample at next.
func (v *valley) narrow(y float64) {
	side := 0
	if v.next > v.f[1] {
		side = 2
	}
	if y >= v.y[1] {
		v.f[side], v.y[side] = v.next, y
		return
	}
	v.f[2-side], v.y[2-side] = v.f[1], v.y[1]
	v.f[1], v.y[1] = v.next, y
	v.moved = true
}

// extremes lists the frequencies, between the curve's samples, of the peaks or the dips that those show.
// It fits parabolas to the power at a dip, and to its reciprocal at a peak, which is exact for a resonance.
func (c *Curve) extremes(of level, sign float64, wanted func(f float64) bool) ([]float64, error) {
	const mostRounds = 20
	depth := func(level float64) float64 { return math.Pow(10, -sign*level/10) }
	var all []*valley
	for i := 1; i+1 < len(c.Levels); i++ {
		y := c.Levels[i-1 : i+2]
		if sign*y[1] > sign*y[0] && sign*y[1] >= sign*y[2] && y[1] > deepest && wanted(c.Frequencies[i]) {
			all = append(all, &valley{f: [3]float64(c.Frequencies[i-1 : i+2]), y: [3]float64{depth(y[0]), depth(y[1]), depth(y[2])}})
		}
	}
	open := slices.Clone(all)
	for range mostRounds {
		open = slices.DeleteFunc(open, func(v *valley) bool { return !v.plan() })
		if len(open) == 0 {
			break
		}
		slices.SortFunc(open, func(a, b *valley) int { return cmp.Compare(a.next, b.next) })
		f := make([]float64, len(open))
		for i, v := range open {
			f[i] = v.next
		}
		levels, err := of(f)
		if err != nil {
			return nil, err
		}
		for i, v := range open {
			v.narrow(depth(levels[i]))
		}
	}
	var found []float64
	for _, v := range all {
		if v.moved {
			found = append(found, v.f[1])
		}
	}
	return risingAbove(found, 0), nil
}
