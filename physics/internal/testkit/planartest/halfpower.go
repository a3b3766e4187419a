package planartest

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"filtersweep/physics"
)

// HalfPower sweeps a band-pass between two frequencies. It gives the outermost ones at which the loss is
// 3 dB more than its least, and that least.
func HalfPower(t testing.TB, filter *physics.Filter, from, to float64) (edges [2]float64, least float64) {
	t.Helper()
	const steps = 200
	f, loss := make([]float64, steps+1), make([]float64, steps+1)
	for i := range f {
		f[i] = from + (to-from)*float64(i)/steps
	}
	s, err := filter.Response(f)
	if err != nil {
		t.Fatal(err)
	}
	for i := range s {
		loss[i] = -20 * math.Log10(cmplx.Abs(s[i].S21))
	}
	least = slices.Min(loss)
	var found []float64
	for i := range steps {
		if before, after := loss[i]-least-3, loss[i+1]-least-3; before*after < 0 {
			found = append(found, f[i]+(f[i+1]-f[i])*before/(before-after))
		}
	}
	if len(found) < 2 {
		t.Fatalf("the 3 dB points are %v", found)
	}
	return [2]float64{found[0], found[len(found)-1]}, least
}
