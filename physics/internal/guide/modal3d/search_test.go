package modal3d

import (
	"math"
	"testing"

	"filtersweep/physics/internal/family"
)

// shortHarmonicFilter has a resonance at 32.29 GHz, just under the cutoff of its ports' TM12.
func shortHarmonicFilter() *Guide {
	return &Guide{
		Widths: metres(19.05, 20.587, 23.4, 22.6354, 23.4, 23.3993, 23.3892, 22.8054, 23.3947, 22.527, 22.1791, 21.4887, 20.3791, 19.6632,
			20.0866, 19.3853, 18.3417, 16.3696, 16.5313, 15.9443, 15.0896, 15.5792, 16.4969, 15.0827, 15.0422, 17.4274, 19.05),
		Heights: metres(9.525, 7.4997, 4.7338, 6.791, 3.8002, 8.4886, 3.3387, 8.937, 3.0328, 9.0427, 2.9495, 9.4191, 2.7149, 8.7868,
			2.5688, 8.7865, 2.2064, 8.3874, 2.116, 7.0877, 2.0715, 7.11, 2.199, 5.9495, 3.1602, 6.3582, 9.525),
		Lengths: metres(8.1448, 2.919, 4.2716, 2.5086, 4.068, 1.9558, 3.977, 1.8358, 3.9497, 1.7347, 3.9145, 1.8282, 3.9277, 1.859,
			3.7796, 2.0233, 3.8878, 2.1833, 3.7939, 2.2368, 3.6452, 2.3147, 3.9128, 2.2579, 8.5182),
		Conductivity: 38.16e6,
	}
}

// The determinant's phase falls at the cutoff of a port's TM mode, by as much as a resonance raises it.
func TestTheCountDoesNotFallAtAPortsCutoff(t *testing.T) {
	g := shortHarmonicFilter()
	for _, mode := range []family.Mode{named("TM12"), named("TM21"), named("TM22")} {
		cutoff := g.Cutoff(0, mode)
		var counts [2]float64
		sweep(t, g, mode, []float64{cutoff - 1e6, cutoff + 1e6}, func(i int, r Response) { counts[i] = r.Resonances() })
		if rise := counts[1] - counts[0]; math.Abs(rise) > 0.2 {
			t.Errorf("the count changes by %.2f at the cutoff of %v", rise, mode)
		}
	}
}

func TestSearchFindsAPeakBesideAPortsCutoff(t *testing.T) {
	g := shortHarmonicFilter()
	band := family.Interval{From: 32.1e9, To: 38.25e9}
	for _, modes := range [][]family.Mode{{named("TE10")}, {named("TE10"), named("TE30"), named("TE12"), named("TM12")}} {
		search := g.Search(Normal)
		peaks, err := search.Peaks(t.Context(), band, modes, 0, 0)
		if err != nil {
			t.Fatal(err)
		}
		err = search.Solver(modes[0]).Sweep(t.Context(), []float64{32.29e9}, func(_ int, r Response) {
			if seen := (Peak{Power: r.Power(Load, modes[0])}); peaks[0].Power < 0.999*seen.Power {
				t.Errorf("%v: the search finds %.2f dB, but 32.29 GHz has %.2f dB", modes, peaks[0].Rejection(), seen.Rejection())
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

// No count may fall by more than its stated error, or the search could take it for the lack of a resonance.
func TestTheCountFallsOnlyWithinItsError(t *testing.T) {
	g := shortHarmonicFilter()
	var f []float64
	for x := 34.0e9; x < 35.4e9; x += 10e6 {
		f = append(f, x)
	}
	counts, errors := make([]float64, len(f)), make([]float64, len(f))
	for _, mode := range everyClass {
		sweep(t, g, mode, f, func(i int, r Response) {
			counts[i] = r.Resonances()
			errors[i] = r.countError()
		})
		for i := 1; i < len(f); i++ {
			if fall := counts[i-1] - counts[i]; fall > errors[i-1]+errors[i]+0.05 {
				t.Errorf("%v: the count falls by %.2f at %g Hz, where its errors are %.2f and %.2f", mode, fall, f[i], errors[i-1], errors[i])
			}
		}
	}
}
