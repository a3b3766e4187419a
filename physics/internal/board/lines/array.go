package lines

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Array is any number of strips side by side, as the static modes of a multiconductor line.
//
// With the capacitance matrices C on the board and C₀ in air, the modes are the solutions of
// C·v = n²·C₀·v, where n is a mode's index. Each is scaled to be a line of unit impedance.
type Array struct {
	Index []float64 // of each mode
	// Voltage and Current have a row for each strip and a column for each mode. Each is the inverse of
	// the other's transpose.
	Voltage, Current *mat.Dense
	Caveats          Caveats
}

// Array is some strips, with the gaps between them. The board is not Ideal.
func (b *Board) Array(strips []*Line, gaps []float64) *Array {
	n := len(strips)
	a := &Array{Voltage: &mat.Dense{}, Current: &mat.Dense{}}
	onBoard, inAir := b.capacitances(strips, gaps, &a.Caveats)

	// With C₀ = R·Rᵀ, the matrix R⁻¹·C·R⁻ᵀ is symmetric, and its eigenvalues are n². Neither step can
	// fail, since each strip's capacitance to ground is above zero.
	var cholesky mat.Cholesky
	cholesky.Factorize(inAir)
	var root, inverse mat.TriDense
	cholesky.LTo(&root)
	_ = inverse.InverseTri(&root)
	var reduced mat.Dense
	reduced.Product(&inverse, onBoard, inverse.T())
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(n, reduced.RawMatrix().Data), true)
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)

	a.Current.Mul(&root, &vectors)
	a.Voltage.Mul(inverse.T(), &vectors)
	for m, squared := range eigen.Values(nil) {
		a.Index = append(a.Index, math.Sqrt(squared))
		scale := math.Sqrt(c0 * a.Index[m])
		for i := range n {
			a.Current.Set(i, m, a.Current.At(i, m)*scale)
			a.Voltage.Set(i, m, a.Voltage.At(i, m)/scale)
		}
	}
	return a
}

// capacitances builds the matrices of an array from its strips in pairs. A neighbour takes as much of a strip's
// capacitance to ground as it does in the even mode of that pair alone. What couples a strip to those beyond
// comes out of the rest.
func (b *Board) capacitances(strips []*Line, gaps []float64, caveats *Caveats) (onBoard, inAir *mat.SymDense) {
	n := len(strips)
	matrices := [2]*mat.SymDense{mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)}
	taken, distant := make([][2]float64, n), make([][2]float64, n)
	for i, left := range strips {
		between, open := 0.0, 0.0                                            // the distance from strip i to strip j, and how much of it is gaps
		for j := i + 1; j < n && (j == i+1 || b.Medium == Microstrip); j++ { // a stripline's neighbours screen it
			between += gaps[j-1]
			open += gaps[j-1]
			ofLeft := left.Pair(between)
			ofRight := ofLeft
			if strips[j].Width != left.Width {
				ofRight = strips[j].Pair(between)
			}
			leftMutual, leftTaken := ofLeft.coupling()
			rightMutual, rightTaken := ofRight.coupling()
			for k, c := range matrices {
				mutual := math.Sqrt(leftMutual[k] * rightMutual[k])
				if j == i+1 {
					*caveats |= ofLeft.Caveats() | ofRight.Caveats()
					taken[i][k] += leftTaken[k]
					taken[j][k] += rightTaken[k]
				} else {
					mutual *= b.unscreened(open / float64(j-i))
					distant[i][k] += mutual
					distant[j][k] += mutual
				}
				c.SetSym(i, j, -mutual)
			}
			between += strips[j].Width
		}
	}
	for k, c := range matrices {
		kept := make([]float64, n) // of a strip's distant coupling, so that some capacitance to ground is always left
		for i, strip := range strips {
			alone := strip.Static.capacitances()[k]
			ground := max(alone-taken[i][k], alone/20)
			kept[i] = ground / (ground + distant[i][k])
			c.SetSym(i, i, ground)
			for j := range i {
				if j == i-1 {
					c.SetSym(i, i, c.At(i, i)-c.At(i, j))
					c.SetSym(j, j, c.At(j, j)-c.At(i, j))
				} else {
					c.SetSym(i, j, c.At(i, j)*kept[i]*kept[j])
				}
			}
		}
	}
	return matrices[0], matrices[1]
}

// unscreened is the share of two microstrips' coupling that gets past the strips between them, whose gaps
// have some mean size. It is a rough fit to static solutions of four thin strips, 0.2 to 2.2 times as wide
// as the board is high.
func (b *Board) unscreened(gap float64) float64 {
	g := square(gap / b.Height)
	return 0.22 + 0.78*g/(g+1.4)
}

// coupling is a pair's static mutual capacitance, and how much less each strip has to ground than if it
// were alone. Each is given on the board, and then in air.
func (p *Pair) coupling() (mutual, taken [2]float64) {
	even := p.faded(p.even, p.Strip.Static).capacitances()
	odd := p.faded(p.odd, p.Strip.Static).capacitances()
	for k, alone := range p.Strip.Static.capacitances() {
		mutual[k] = max(odd[k]-even[k], 0) / 2
		taken[k] = alone - even[k]
	}
	return mutual, taken
}

// capacitances are a line's per metre on its board, and in air.
func (w Wave) capacitances() [2]float64 {
	return [2]float64{w.Capacitance(), w.Capacitance() / square(w.Index)}
}
