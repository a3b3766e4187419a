package modal

import (
	"math"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/numeric/kernel"
)

// Bases lists the numbers of aperture functions that the solver takes.
var Bases = [...]int{2, 3, 4, 6, 10, 16}

// Counts lists the numbers of higher modes that it takes exactly.
var Counts = [...]int{0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512}

// What each of Bases resolves: an aperture's gap over the length of a section beside it, and the
// half waves across an aperture. These limits, and the two below, keep the error in S near 1e-6 per
// step; package eplane's tests hold them to that against the finest resolution.
var (
	mostSlenderness = [len(Bases)]float64{0.75, 1.6, 5, 40, 100, 160}
	mostHalfWaves   = [len(Bases)]float64{0.35, 0.7, 1.1, 2, 4.5, 8}
)

const (
	// A mode is taken exactly unless it decays by this many nepers along its section, and β is below
	// this share of its cutoff.
	enoughDecay, farBelowCutoff = 10, 0.25
	// A length may shrink to this share of its limit before the resolution rises.
	leeway = 0.9
)

// resolution is how finely the structure is modelled.
type resolution struct {
	sketch  bool    // see Sketch
	level   int     // in Bases
	beta    float64 // the highest asked for
	reach   float64 // the highest that the resolution serves
	planned bool
	coarse  bool
	afresh  bool // the next plan may be lower than the last
	// The chain has the current coefficients, and its modes have the current lengths.
	linked, scaled bool
}

// CoarseWarning is what a row says if its solver is Coarse.
var CoarseWarning = family.Warn("coarse_solution",
	"a section is too short, or a frequency too high, for the solver's finest resolution: the figures are less accurate")

// Coarse reports whether the structure, or some frequency so far, needed more than the finest
// resolution.
func (r *resolution) Coarse() bool { return r.coarse }

// Sketch spares a solver that has not yet been used its costliest resolution: that of steep landings
// between sharp steps, and that of deep slots between rounded ones.
func (r *resolution) Sketch() { r.sketch = true }

// Refine raises the resolution to at least one of Bases, and to a number of modes in each section.
func (s *Solver) Refine(basis, modes int) {
	for Bases[s.level] < basis {
		s.level++
	}
	for i := range s.sections {
		s.sections[i].modes = max(s.sections[i].modes, s.enough(float64(modes)))
	}
	s.planned, s.basis = false, 0
}

// Settle forgets the lengths and frequencies that tuning passed through, so that the response is that
// of a new solver of the same geometry. It keeps the faces that such a solver would have too.
func (s *Solver) Settle() {
	s.resolution = resolution{afresh: true, linked: s.linked}
}

// enough is the first of Counts that is no less than a number of modes, or the last.
func (s *Solver) enough(modes float64) int {
	for _, n := range &Counts {
		if float64(n) >= modes {
			return n
		}
	}
	s.coarse = true
	return Counts[len(Counts)-1]
}

// aperture is the wider of the apertures at the ends of a section between the ports.
func (s *Solver) aperture(i int) float64 { return min(s.gaps[i], max(s.gaps[i-1], s.gaps[i+1])) }

// isSteepLanding reports whether a short section lies between a wide aperture and a much narrower one. The
// narrow one's edge then throws detail onto the middle of the wide one, which takes ten functions to resolve.
func (s *Solver) isSteepLanding(i int) bool {
	narrow, wide := min(s.gaps[i-1], s.gaps[i], s.gaps[i+1]), s.aperture(i)
	return wide > 2*narrow && wide > 4*s.sections[i].length
}

// plan raises the resolution to what the lengths and a phase constant need, and brings the faces
// up to it.
func (s *Solver) plan(beta float64) {
	if s.planned && beta <= s.reach {
		return
	}
	s.beta = max(s.beta, beta)
	// The band edge of a long filter magnifies each step's error by the square of the order.
	strictness := max(1, math.Sqrt(math.Sqrt(float64(s.Sections())/31)))
	decay, below := enoughDecay*strictness, farBelowCutoff/strictness
	var widest, slenderness float64
	for i := 1; i <= s.unknowns; i++ {
		a := strictness * s.aperture(i)
		widest, slenderness = max(widest, a), max(slenderness, a/s.sections[i].length)
		if !s.sketch && s.isSteepLanding(i) {
			slenderness = max(slenderness, mostSlenderness[4])
		}
	}
	for slenderness > mostSlenderness[s.level] || s.beta*widest > math.Pi*mostHalfWaves[s.level] {
		if s.level == len(Bases)-1 {
			s.coarse = true
			break
		}
		s.level++
	}
	basis := s.profile.Basis(Bases[s.level])
	s.coarse = s.coarse || basis < Bases[s.level]
	s.reach = math.Pi * mostHalfWaves[s.level] / widest

	steps := len(s.sections) - 1
	if s.mirrored {
		steps = s.unknowns
	}
	s.faces = numeric.Resize(s.faces, 2*steps)
	before := false // the last section's modes have changed
	for i := 0; i <= steps; i++ {
		c := &s.sections[i]
		spacing := math.Pi / s.gaps[i]
		modes := s.enough(max(decay/c.length, s.beta/below)/spacing - 1)
		if !s.afresh {
			modes = max(modes, c.modes)
		}
		changed := modes != c.modes || basis != s.basis
		c.modes = modes
		next := spacing * float64(modes+1)
		s.reach = min(s.reach, below*next)
		if i > 0 && i <= s.unknowns {
			c.shortest = leeway * min(c.length, max(decay/next, strictness*s.aperture(i)/mostSlenderness[s.level]))
		}
		if i > 0 && (changed || before) {
			left, right := &s.faces[2*i-2], &s.faces[2*i-1]
			left.Size(basis, s.sections[i-1].modes)
			right.Size(basis, modes)
			s.profile.Step(i-1, basis, left, right)
			s.linked = false
		}
		before = changed
	}
	s.basis = basis
	s.reach = max(s.reach, s.beta)
	s.planned = true
	s.afresh = false
	s.scaled = false
}

// Size gives the lists the lengths for a basis and a number of higher modes.
func (f *Face) Size(basis, modes int) {
	f.Cutoffs = numeric.Resize(f.Cutoffs, modes+1)
	f.Overlaps = numeric.Resize(f.Overlaps, (modes+1)*basis)
	f.Moments = numeric.Resize(f.Moments, kernel.Powers*kernel.Triangle(basis))
}
