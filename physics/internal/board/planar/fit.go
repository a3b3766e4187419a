package planar

import (
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/numeric/dense"
)

// unknowns are what a fit moves, and their values: the circuit's dimensions, an open board's damping, and an
// Array's excess of coupling.
func (a *aligner) unknowns(radiates bool) ([]dimension, []float64) {
	dimensions, values := slices.Clone(a.dimensions), slices.Clone(a.z)
	if radiates {
		dimensions = append(dimensions, dimension{scale: a.width() / 2, upper: min(max(a.width(), 2*a.radiation.damping), 0.05)})
		values = append(values, a.radiation.damping)
	}
	if a.radiation.coupled {
		for _, excess := range a.radiation.excess {
			dimensions = append(dimensions, dimension{scale: 2, lower: -4, upper: 4})
			values = append(values, excess)
		}
	}
	return dimensions, values
}

// radiationAt reads the radiation from some values of the unknowns.
func (a *aligner) radiationAt(values []float64, radiates bool) Radiation {
	r, rest := Radiation{coupled: a.radiation.coupled}, values[len(a.z):]
	if radiates {
		r.damping, rest = rest[0], rest[1:]
	}
	copy(r.excess[:], rest)
	return r
}

// fit moves the circuit's dimensions, and on an open board its radiation, by Levenberg and Marquardt's
// method. A pull toward the start settles the dimensions that the response says nothing about.
func (a *aligner) fit(ctx context.Context, f []float64, solved []reading, radiates bool, start []float64, deepest float64) {
	const pull, mostSteps = 0.02, 40
	dimensions, at := a.unknowns(radiates)
	ours := make([]reading, len(f))
	errorsAt := func(p, errors []float64) (cost float64) {
		c := a.circuit(p[:len(a.z)])
		if c == nil {
			return math.Inf(1)
		}
		c.read(f, a.radiationAt(p, radiates), ours)
		for i, s := range solved {
			miss := numeric.Times(mismatch(ours[i], s, deepest), 1/math.Sqrt(float64(len(f))))
			errors[3*i], errors[3*i+1] = real(miss), imag(miss)
			errors[3*i+2] = (1/math.Sqrt(ours[i].excess) - 1/math.Sqrt(s.excess)) / math.Sqrt(float64(len(f)))
		}
		for j, d := range dimensions {
			// The pull stiffens, so that no one dimension runs off to explain what all of them should.
			moved := (p[j] - start[j]) / d.scale
			errors[3*len(f)+j] = pull * moved * (1 + 4*moved*moved)
		}
		return dense.Dot(errors, errors)
	}
	errors, trialErrors := make([]float64, 3*len(f)+len(at)), make([]float64, 3*len(f)+len(at))
	slopes := dense.New(len(at), len(errors))
	cost, caution := errorsAt(at, errors), 1e-3
	for step := 0; step < mostSteps && ctx.Err() == nil && !math.IsInf(cost, 1); step++ {
		differentiate(slopes, dimensions, at, errors, errorsAt)
		before := cost
		for ; cost == before && caution < 1e6; caution *= 5 {
			trial := descend(ctx, slopes, errors, caution, dimensions, at)
			if trialCost := errorsAt(trial, trialErrors); trialCost < cost {
				at, cost = trial, trialCost
				errors, trialErrors = trialErrors, errors
				caution /= 25
			}
		}
		if cost > 0.995*before {
			break
		}
	}
	copy(a.z, at)
	a.misfit = math.Inf(1)
	if !math.IsInf(cost, 1) {
		a.misfit = math.Sqrt(dense.Dot(errors[:3*len(f)], errors))
	}
	a.radiation = a.radiationAt(at, radiates)
}

// differentiate sets each row of slopes to the derivative of the errors by one dimension over its scale.
func differentiate(slopes dense.Matrix, dimensions []dimension, at, errors []float64, errorsAt func(p, errors []float64) float64) {
	for j, d := range dimensions {
		row, moved, h := slopes.Row(j), slices.Clone(at), 1e-6
		if at[j]+h*d.scale > d.upper {
			h = -h
		}
		moved[j] += h * d.scale
		if math.IsInf(errorsAt(moved, row), 1) {
			clear(row)
			continue
		}
		for i := range row {
			row[i] = (row[i] - errors[i]) / h
		}
	}
}

// descend takes one damped Gauss–Newton step, within the bounds.
func descend(ctx context.Context, slopes dense.Matrix, errors []float64, caution float64, dimensions []dimension, from []float64) []float64 {
	normal := dense.Product(slopes, slopes.T())
	step := dense.Product(slopes, dense.Of(len(errors), 1, errors))
	for j := range from {
		normal.Set(j, j, normal.At(j, j)+caution)
	}
	to := slices.Clone(from)
	factors, err := dense.Factor(ctx, normal)
	if err != nil {
		return to
	}
	factors.Solve(step)
	for j, d := range dimensions {
		to[j] = min(max(from[j]-step.At(j, 0)*d.scale, d.lower), d.upper)
	}
	return to
}
