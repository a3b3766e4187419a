package moments

import (
	"math"
	"math/cmplx"

	"filtersweep/physics/internal/family"
)

// The metal's loss is Rs·∫|H|² over the copper's two faces, the ground and the lid. The side walls' is
// left out, and so is the metal's inner reactance.
//
// Each of those fields follows from the sheet's current J by a static kernel, so the loss is one more
// kernel between currents. Its main part, ½·∫J², grows without bound at the edge of a thin sheet. Lewin's
// remedy is to stop the integral a distance Δ short of the edge, with Δ about t/290 for a square one.
// The basis is not that fine. But the current near an edge is A/√distance, so each octave of k holds
// the same share of the integral, and the octaves out to Δ can be counted at one that the basis resolves.

// nominalThickness, over the substrate's height, stands in for a thickness of zero, as it does in the
// closed forms.
const nominalThickness = 0.01

// thickShare is the share of those octaves that is left to count on thick copper, whose flanks already
// crowd the current toward the edge. It is fitted to Wheeler's rule of incremental inductance.
const thickShare = 0.68

// twoFaced is the share of a line's loss that lies in equal currents on the copper's two faces. The rest is
// mostly the ground's. It is fitted to finite elements, for strips from 0.7 to 5 skin depths thick.
const twoFaced = 0.6

// resistance is the factor of the metal's kernel in M. Where the copper is x skin depths thick, equal currents
// on its two faces meet Rs·Re[(1 + j)·coth((1 + j)·x/2)], as in any slab.
func (s Stack) resistance(k0 float64) float64 {
	if s.Conductivity == 0 {
		return 0
	}
	surface := math.Sqrt(k0 * family.VacuumImpedance / (2 * s.Conductivity))
	if s.Thickness > 0 {
		depths := min(s.Thickness*s.Conductivity*surface, 40)
		slab := real((1 + 1i) / cmplx.Tanh(complex(depths/2, depths/2)))
		surface *= twoFaced*slab + 1 - twoFaced
	}
	return k0 * surface / family.VacuumImpedance
}

// walls is the smooth part of the metal's kernel: the currents in the ground and the lid, and the
// unequal shares of the copper's two faces.
func (s Stack) walls(k complex128) complex128 {
	down, up := gammaCoth(k*k, s.Height), gammaCoth(k*k, s.Lid)
	under := down / (down + up) // the share of J that flows on the underside
	through := func(share complex128, d float64) complex128 {
		decay := cmplx.Exp(scale(k, -d))
		return share * 2 * decay / (1 + decay*decay)
	}
	ground := through(under, s.Height)
	sum := (2*under-1)*(2*under-1)/2 + ground*ground
	if !s.open() {
		lid := through(1-under, s.Lid)
		sum += lid * lid
	}
	return sum
}

// faces is the kernel of ½·∫J², as weights of Gaussians of the given falling widths.
func (s Stack) faces(widths []float64) []float64 {
	weights := make([]float64, len(widths))
	add := func(width, weight float64) {
		at := min(max(math.Log(widths[0]/width)/widthStep, 0), float64(len(widths))-1.001)
		g, beyond := math.Modf(at)
		weights[int(g)] += weight * (1 - beyond)
		weights[int(g)+1] += weight * beyond
	}
	width, share := s.Thickness, thickShare
	if s.Thickness == 0 {
		width, share = nominalThickness*s.substrate(), 1
	}
	// A Gaussian as wide as the copper is thick stops the integral at 0.187·t.
	octaves := share * math.Log2(0.187*290)
	add(width, (1+octaves)/2)
	add(2*width, -octaves/2)
	return weights
}

// squares is a via's resistance over Rs.
func (s Stack) squares(diameter float64) float64 { return s.viaLength() / (math.Pi * diameter) }
