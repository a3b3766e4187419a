package measure_test

import (
	"context"
	"math"
	"testing"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/measure"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/prototype/shape"
)

// leaky reflects as its formula does, and radiates all but a thousandth of the rest. Its own K is then over
// thirty times the formula's.
type leaky struct {
	formula
	askedForK *int
}

func (m leaky) Characteristic(ctx context.Context, f []float64, k []complex128) error {
	*m.askedForK += len(f)
	err := m.formula.Characteristic(ctx, f, k)
	for i := range k {
		k[i] *= complex(math.Sqrt(1000), 0)
	}
	return err
}

func (m leaky) ScatterLossless(_ context.Context, f []float64, s []network.S) error {
	for i := range f {
		k := real(m.k(f[i]))
		passed := 1 / math.Hypot(1, k)
		s[i] = network.S{S11: complex(0, k*passed), S21: complex(passed/math.Sqrt(1000), 0)}
	}
	return nil
}

func TestTheEdgeOfAModelThatRadiatesComesFromItsReflectionAlone(t *testing.T) {
	goal := family.Goal{Band: family.Lowpass, Shape: shape.Chebyshev{}, Order: 5, Epsilon: 0.1, Upper: 1e9}
	// K is flat but for its last null, beside which it passes through the ripple in a small part of one cell.
	const null, width = 1.52e9, 5e6
	model := leaky{formula{k: func(f float64) complex128 {
		return complex(0.3*math.Tanh((f-null)/width)*max(1, math.Pow(f/2e9, 20)), 0)
	}}, new(int)}
	var meter measure.Meter
	meter.Attach(t.Context(), model, &goal, false)
	_, upper := meter.Edges()
	near(t, "the edge", upper, null+width*math.Atanh(goal.Epsilon/0.3), 1e3)
	if *model.askedForK > 0 {
		t.Errorf("%d frequencies were solved again for K", *model.askedForK)
	}
}
