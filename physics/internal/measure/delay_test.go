package measure_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/measure"
)

// A single resonance of half width b has S21 = 1/(1 + j·δ/b), and the delay b/(2π·(b² + δ²)).
func TestGroupDelayOfAResonance(t *testing.T) {
	const centre = 1e9
	random := rand.New(rand.NewPCG(1, 1))
	for name, c := range map[string]struct {
		halfWidth, tolerance float64
		fault                func(f float64) float64 // in the phase
	}{
		"broad":       {1e8, 1e-6, func(float64) float64 { return 0 }},
		"narrow":      {5e4, 1e-4, func(float64) float64 { return 0 }},
		"rounded off": {1e8, 2e-3, func(float64) float64 { return 1e-7 * (2*random.Float64() - 1) }},
		"with a seam": {1e8, 2e-3, func(f float64) float64 { return math.Copysign(1e-3, f-centre) }},
	} {
		transmission := func(f []float64) (s21 []complex128) {
			for _, x := range f {
				s21 = append(s21, cmplx.Rect(1, c.fault(x))/complex(1, (x-centre)/c.halfWidth))
			}
			return s21
		}
		for _, share := range []float64{-1, -0.3, -1e-4, 0, 1e-4, 0.5, 1} {
			detuning := share * c.halfWidth
			got := measure.GroupDelays([]float64{centre + detuning}, family.Traits{Lossy: true}, transmission)[0]
			want := c.halfWidth / (2 * math.Pi * (c.halfWidth*c.halfWidth + detuning*detuning))
			near(t, fmt.Sprintf("%s: the delay at %g Hz off", name, detuning), got, want, c.tolerance*want)
		}
	}
}
