package planar

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
)

// corrected is the solved response, moved as a circuit has moved from the nominal one.
type corrected struct {
	*surrogate
	moved *Circuit
}

// learn solves the frequencies that are not known yet. Trials mostly ask for the same ones.
func (s *surrogate) learn(ctx context.Context, f []float64, lossy bool) error {
	const mostKnown = 50_000
	if len(s.known) > mostKnown {
		clear(s.known)
	}
	fresh := slices.DeleteFunc(slices.Clone(f), func(f float64) bool {
		_, known := s.known[sampleKey{f, lossy}]
		return known
	})
	solved := make([]network.S, len(fresh))
	if err := s.solved.scatter(ctx, fresh, lossy, solved); err != nil {
		return err
	}
	for i, f := range fresh {
		s.known[sampleKey{f, lossy}] = sample{solved[i], s.nominal.damped(f, s.aligner.radiation, lossy)}
	}
	return nil
}

func (c *corrected) scatter(ctx context.Context, f []float64, lossy bool, s []network.S) error {
	if err := c.learn(ctx, f, lossy); err != nil {
		return err
	}
	for i := range f {
		s[i] = c.known[sampleKey{f[i], lossy}].follow(c.moved.damped(f[i], c.aligner.radiation, lossy))
	}
	return nil
}

// follow moves the solved response as the circuit's has moved. The transmission changes in proportion,
// unless it is well above the circuit's: the rest is then a leak that the dimensions do not change.
func (at sample) follow(moved network.S) network.S {
	const mostWeight = 1.5
	weight := complex(1, 0)
	if at.circuit.S21 != 0 && at.solved.S21 != 0 {
		weight = at.solved.S21 / at.circuit.S21
	}
	size := cmplx.Abs(weight)
	s := at.solved
	s.S21 += numeric.Times(weight, min(1, mostWeight/size)) * (moved.S21 - at.circuit.S21)
	reflect := func(solved, before, after complex128) complex128 {
		z := solved + numeric.Times(weight, 1/size)*(after-before)
		if passed := numeric.Norm(s.S21); passed < 0.25 && numeric.Norm(solved) > 0.5 && z != 0 {
			// In a stopband, the balance of power gives the reflection's size better than the sum does. On a
			// skirt, what is lost changes as quickly as what passes.
			lost := func(s11, s21 complex128) float64 { return 1 - numeric.Norm(s11) - numeric.Norm(s21) }
			loss := max(lost(solved, at.solved.S21)+lost(after, moved.S21)-lost(before, at.circuit.S21), 0)
			return numeric.Times(z, math.Sqrt(max(1-loss-passed, 0)/numeric.Norm(z)))
		}
		return z
	}
	s.S11 = reflect(s.S11, at.circuit.S11, moved.S11)
	s.S22 = reflect(s.S22, at.circuit.S22, moved.S22)
	return s
}

// Characteristic implements family.Model.
func (c *corrected) Characteristic(ctx context.Context, f []float64, k []complex128) error {
	return characteristics(ctx, c, f, k)
}

// Scatter implements family.Model.
func (c *corrected) Scatter(ctx context.Context, f []float64, s []network.S) error {
	return c.scatter(ctx, f, true, s)
}

// Traits implements family.Model.
func (c *corrected) Traits() family.Traits { return c.solved.Traits() }

// Warnings implements family.Model.
func (c *corrected) Warnings(asked family.AskedUpTo) []family.Warning {
	return c.solved.Warnings(asked)
}
