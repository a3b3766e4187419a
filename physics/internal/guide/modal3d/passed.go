package modal3d

import (
	"context"

	"filtersweep/physics/internal/family"
)

// Passed gives, for each incident mode and each frequency, the share of the power that reaches the load
// in all modes. Each class is solved once.
func (s *Search) Passed(ctx context.Context, f []float64, modes []family.Mode) ([][]float64, error) {
	powers := make([][]float64, len(modes))
	for first, mode := range modes {
		if powers[first] != nil {
			continue
		}
		solver := s.Solver(mode)
		var class []int
		for j := first; j < len(modes); j++ {
			if s.Solver(modes[j]) == solver {
				class = append(class, j)
				powers[j] = make([]float64, len(f))
			}
		}
		err := solver.Sweep(ctx, f, func(i int, r Response) {
			for _, j := range class {
				powers[j][i] = r.Power(Load, modes[j])
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return powers, nil
}
