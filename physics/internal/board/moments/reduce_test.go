package moments

import (
	"math"
	"slices"
	"testing"
)

// A true pole belongs to the copper, and a false one to its basis. So two bases that were grown for different
// bands must have the same poles where both hold. Without the probing of poles, each of these boards has false ones.
func TestEveryPoleOfTheSmallMatrixIsTheCoppersOwn(t *testing.T) {
	for _, name := range []string{"stepped", "shorted-stubs", "coupled"} {
		for _, open := range []bool{false, true} {
			p, _ := judged(t)[name].problem()
			if open {
				p.Lid = 0
			}
			band, count := probes(p.To/8, p.To, 200), 0
			var poles [2][][]float64
			for i, from := range []float64{0, p.To / 8} {
				p.From = from
				s := solved(t, p)
				for _, r := range []*reduced{s.board, s.ports[0].line} {
					for _, class := range r.classes {
						poles[i] = append(poles[i], class.poles(t.Context(), r.spectrum, band))
					}
				}
			}
			for class, found := range poles[0] {
				count += len(found)
				if !slices.EqualFunc(found, poles[1][class], func(a, b float64) bool { return math.Abs(a/b-1) < 1e-4 }) {
					t.Errorf("%s, open %v: one basis has poles at k0 = %.6g, and the other at %.6g", name, open, found, poles[1][class])
				}
			}
			if count < 3 {
				t.Errorf("%s, open %v, has only %d poles", name, open, count)
			}
		}
	}
}

func TestAnOpenBoardsPanelsGiveWhatItsModesDo(t *testing.T) {
	p, f := judged(t)["coupled"].problem()
	p.Lid, p.From, p.LossTangent, p.Conductivity = 0, 0, 0.002, 5.8e7
	board := solved(t, p).board
	for _, f := range []float64{p.To / 100, p.To / 7, p.To / 2, f[len(f)/2], p.To} {
		for _, lossy := range []bool{false, true} {
			k0 := []float64{wavenumber(f)}
			at := board.spectrum.query(k0, lossy)
			if at.panels == nil {
				t.Fatalf("%g Hz has no panel", f)
			}
			interpolated, _ := board.admittances(at)
			summed, _ := board.admittances(query{sample: board.spectrum.sample(k0, lossy)})
			for i, y := range summed[0] {
				if miss := math.Sqrt(norm(interpolated[0][i]-y) / norm(summed[0][0])); !(miss < 1e-6) {
					t.Errorf("at %g Hz, lossy %v, Y is off by %g", f, lossy, miss)
				}
			}
		}
	}
}
