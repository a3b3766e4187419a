package moments

import (
	"context"
	"math"

	"filtersweep/physics/internal/numeric/dense"
)

// M is indefinite, so a small basis can hold a mix of charges and loops of current that resonates where the
// copper does not. Such a false pole may be far too narrow to show at any fixed probe. So every pole of the
// small matrix is found, and probed too. A true one's current leaves no residual, and a false one's
// correction joins the basis.
//
// By Foster's theorem the eigenvalues of a lossless M fall with frequency, so the number of negative ones
// rises by one at each pole, and none is missed. On an open board that is counted for the real part of M,
// which is all that a narrow pole has.

// poleTolerance is how closely a pole is found, as a share of its frequency.
const poleTolerance = 1e-10

// inertia describes the real part of the small matrix at one frequency.
type inertia struct {
	k0        float64
	negatives int     // of its eigenvalues
	logSize   float64 // of its determinant
}

// inertias come from the pivots of L·D·Lᵀ, by Sylvester's law.
func (p *projection) inertias(s *spectrum, k0 ...float64) []inertia {
	entries, n := p.entries(s.query(k0, false)), p.drives.Rows
	found := make([]inertia, len(k0))
	lower, pivots, scaled := make([]float64, triangle(n)), make([]float64, n), make([]float64, n)
	for f := range found {
		found[f].k0 = k0[f]
		for i := range n {
			row := lower[triangle(i):][:i+1]
			for j := range i {
				scaled[j] = entries.At(2*f, triangle(i)+j) - dense.Dot(scaled[:j], lower[triangle(j):])
				row[j] = scaled[j] / pivots[j]
			}
			pivots[i] = entries.At(2*f, triangle(i)+i) - dense.Dot(scaled[:i], row)
			if pivots[i] < 0 {
				found[f].negatives++
			}
			found[f].logSize += math.Log(math.Abs(pivots[i]))
		}
	}
	return found
}

// poles are the wavenumbers between the first and the last of some probes at which the small matrix is all but singular.
func (p *projection) poles(ctx context.Context, s *spectrum, probes []float64) (found []float64) {
	var isolate func(below, above inertia)
	isolate = func(below, above inertia) {
		switch count := above.negatives - below.negatives; {
		case count <= 0 || ctx.Err() != nil:
		case count == 1 || above.k0-below.k0 < poleTolerance*above.k0:
			found = append(found, p.closeIn(s, below, above))
		default:
			middle := p.inertias(s, (below.k0+above.k0)/2)[0]
			isolate(below, middle)
			isolate(middle, above)
		}
	}
	at := p.inertias(s, probes...)
	for i := range len(at) - 1 {
		isolate(at[i], at[i+1])
	}
	return found
}

// closeIn finds the zero of the determinant between two frequencies, by false position with Anderson and
// Björck's damping of the end that stays. It stops just short, where the matrix can still be solved.
func (p *projection) closeIn(s *spectrum, kept, last inertia) float64 {
	for range 40 {
		logRatio := kept.logSize - last.logSize
		if math.Abs(kept.k0-last.k0) > last.k0/20 {
			logRatio = min(max(logRatio, -2), 2) // over so wide a span the determinant is far from straight
		}
		k0 := last.k0 + (kept.k0-last.k0)/(1+math.Exp(logRatio))
		if !(math.Abs(k0-last.k0) > poleTolerance*k0) {
			break
		}
		next := p.inertias(s, k0)[0]
		if next.negatives == last.negatives {
			kept.logSize += math.Log(max(1-math.Exp(next.logSize-last.logSize), 0.1))
		} else {
			kept = last
		}
		last = next
	}
	return last.k0 * (1 - 2*poleTolerance)
}
