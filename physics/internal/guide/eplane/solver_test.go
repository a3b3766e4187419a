package eplane

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"filtersweep/physics/internal/guide/corner"
	"filtersweep/physics/internal/network"
)

// structure is what a sharp and a rounded solver share.
type structure interface {
	Unknowns() int
	SetLengths([]float64)
	Refine(basis, modes int)
	Solve([]float64, []complex128) bool
	Derivatives(int, []complex128, int)
	Scatter([]float64, []network.S)
	Characteristic([]float64, []complex128)
	Resonances([]float64, []complex128, []int)
	Isolated(int, float64) network.S
}

// sample is a random guide, with lengths in units of its own.
type sample struct {
	gaps    Profile
	lengths []float64
	radii   corner.Radii
}

func (s sample) solver() structure {
	if s.radii.Sharp() {
		return s.gaps.Solver(s.lengths, 0)
	}
	return (&Rounded{Profile: s.gaps, Radii: s.radii}).Solver(s.lengths, 0)
}

func (s sample) at(beta float64) network.S { return scatter(s.solver(), beta) }

func scatter(s structure, beta float64) network.S {
	out := make([]network.S, 1)
	s.Scatter([]float64{beta}, out)
	return out[0]
}

// samples are sharp and rounded, with and without mirror symmetry.
func samples() (all []sample) {
	r := rand.New(rand.NewPCG(1, 2))
	radii := []corner.Radii{{}, {}, {Cutter: 0.6}, {Edge: 0.3}, {Cutter: 0.4, Edge: 0.1}}
	count := 20
	if testing.Short() {
		count = 6
	}
	for i := range count {
		s := sample{gaps: make(Profile, 3+2*r.IntN(3)), radii: radii[i%len(radii)]}
		s.lengths = make([]float64, len(s.gaps)-2)
		for j := range s.gaps {
			s.gaps[j] = 0.4 + 2.6*r.Float64()
		}
		for j := range s.lengths {
			s.lengths[j] = 1.3 + 4*r.Float64()
		}
		for _, list := range [][]float64{s.gaps, s.lengths} {
			for j := range len(list) / 2 * (i % 2) {
				list[len(list)-1-j] = list[j]
			}
		}
		all = append(all, s)
	}
	return all
}

func distance(a, b network.S) float64 {
	return max(cmplx.Abs(a.S11-b.S11), cmplx.Abs(a.S21-b.S21), cmplx.Abs(a.S22-b.S22))
}

func TestEnergyReciprocityAndScaling(t *testing.T) {
	for i, s := range samples() {
		turned := sample{slices.Clone(s.gaps), slices.Clone(s.lengths), s.radii}
		slices.Reverse(turned.gaps)
		slices.Reverse(turned.lengths)
		shrunk := sample{slices.Clone(s.gaps), slices.Clone(s.lengths), corner.Radii{Cutter: s.radii.Cutter / 1024, Edge: s.radii.Edge / 1024}}
		for _, list := range [][]float64{shrunk.gaps, shrunk.lengths} {
			for j := range list {
				list[j] /= 1024
			}
		}
		const beta = 0.7
		a, b := s.at(beta), turned.at(beta)
		if power := math.Hypot(cmplx.Abs(a.S11), cmplx.Abs(a.S21)); math.Abs(power-1) > 1e-12 {
			t.Errorf("guide %d passes on %v of the power", i, power)
		}
		if d := distance(a, network.S{S11: b.S22, S21: b.S21, S22: b.S11}); d > 1e-7 {
			t.Errorf("guide %d differs by %.1e when it is turned round", i, d)
		}
		if d := distance(a, shrunk.at(1024*beta)); d > 1e-7 {
			t.Errorf("guide %d differs by %.1e when it is scaled", i, d)
		}
		k := make([]complex128, 1)
		if s.solver().Characteristic([]float64{beta}, k); cmplx.Abs(k[0]-a.S11/(1i*a.S21)) > 1e-9*(1+cmplx.Abs(k[0])) {
			t.Errorf("guide %d has K = %v, and S = %v", i, k[0], a)
		}
	}
}

func TestAPlainGuideIsALine(t *testing.T) {
	for _, radii := range []corner.Radii{{}, {Cutter: 1, Edge: 1}} {
		for _, beta := range []float64{0.01, 0.5, math.Pi / 4, 1.2} { // the third makes a section a half wave
			got := sample{Profile{2, 2, 2, 2}, []float64{4, 3}, radii}.at(beta)
			if d := distance(got, network.S{S21: cmplx.Rect(1, -7*beta)}); d > 3*1e-6 {
				t.Errorf("with %v at β = %g, S is off by %.1e", radii, beta, d)
			}
		}
	}
}

// The capacitance of a step at DC is known in closed form, by conformal mapping.
func TestAStepsCapacitance(t *testing.T) {
	const beta = 1e-3
	for _, alpha := range []float64{0.003, 0.1, 0.5, 0.9, 0.99} {
		want := 2 / math.Pi * (math.Log((1-alpha*alpha)/(4*alpha)) + (alpha+1/alpha)/2*math.Log((1+alpha)/(1-alpha)))
		for radii, allowed := range map[corner.Radii]float64{{}: 1e-6, {Cutter: 1e-9}: 2e-4 / alpha} {
			s11 := sample{Profile{1, alpha, 1}, []float64{100}, radii}.solver().Isolated(0, beta).S11
			if got := imag((1-s11)/(1+s11)) / beta; math.Abs(got-want) > allowed {
				t.Errorf("with %v, a step to %g has %.7f, and should have %.7f", radii, alpha, got, want)
			}
		}
	}
}

func TestTheResolutionIsEnough(t *testing.T) {
	for i, s := range samples() {
		for _, beta := range []float64{0.2, 0.6} {
			fine := s.solver()
			fine.Refine(map[bool]int{true: 16, false: 10}[s.radii.Sharp()], 64)
			d := distance(s.at(beta), scatter(fine, beta)) / float64(len(s.gaps)-1)
			if allowed := map[bool]float64{true: 3e-6, false: 5e-5}[s.radii.Sharp()]; d > allowed {
				t.Errorf("guide %d with %v at β = %g is off by %.1e for each step", i, s.radii, beta, d)
			}
		}
	}
}

// A deep slot is solved with the fewest modes that will do, since more are not in the table. So is a short
// landing on a steep flight of steps, which needs no rule of its own as it does between sharp ones.
func TestTheResolutionOfDeepRoundedSlots(t *testing.T) {
	for _, s := range []sample{
		{Profile{1, 7, 1}, []float64{1.76}, corner.Radii{Cutter: 0.5}},
		{Profile{2.5, 7, 2}, []float64{1.76}, corner.Radii{Cutter: 0.87}},
		{Profile{1, 7, 1}, []float64{2}, corner.Radii{Cutter: 0.5, Edge: 0.3}},
		{Profile{0.5, 7, 0.5}, []float64{1.1}, corner.Radii{Cutter: 0.5}},
		{Profile{1.5, 4.7, 5.6}, []float64{1.37}, corner.Radii{Cutter: 0.03}},
		{Profile{0.75, 4, 7}, []float64{0.95}, corner.Radii{Cutter: 0.1}},
		{Profile{0.75, 3.1, 7}, []float64{1}, corner.Radii{Cutter: 0.8}},
	} {
		fine := s.solver()
		fine.Refine(16, 0)
		for _, beta := range []float64{0.1, 0.45} {
			if d := distance(s.at(beta), scatter(fine, beta)) / 2; d > 5e-5 {
				t.Errorf("%v at β = %g is off by %.1e for each step", s, beta, d)
			}
		}
	}
}

// Deep slots trap a resonance half a megahertz wide, whose height magnifies the error at each sharp edge.
// For this WR-75 filter, reference/fem.py has its top at 23.0823 GHz and 49.76 dB.
func TestASpikeBetweenDeepRoundedSlots(t *testing.T) {
	gaps := Profile{
		9.525, 3.4399552, 10.3980584, 10.2951043, 1.505828, 13.3733865, 1.5, 14, 1.6668938,
		14, 1.5, 13.4474704, 1.7307394, 11.1478088, 11.0374311, 3.891597, 9.525,
	}
	for i := range gaps {
		gaps[i] /= 2 // it is symmetric about its middle
	}
	lengths := []float64{1, 2.9120361, 1.1450177, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2.8134474, 1.0936212, 1}
	solver, top := sample{gaps, lengths, corner.Radii{Cutter: 0.8}}.solver(), 0.0
	for ghz := 23.081; ghz < 23.083; ghz += 4e-5 {
		k, cutoff := 2*math.Pi*ghz/299.792458, math.Pi/19.05
		top = max(top, cmplx.Abs(scatter(solver, math.Sqrt(k*k-cutoff*cutoff)).S21))
	}
	if db := -20 * math.Log10(top); math.Abs(db-49.76) > 0.15 {
		t.Errorf("the spike rejects %.2f dB", db)
	}
}

func TestDerivatives(t *testing.T) {
	beta := []float64{0.1, 0.25, 0.3, 0.45, 0.5}
	for i, s := range samples() {
		solver := s.solver()
		n, k, up, down := solver.Unknowns(), make([]complex128, 5), make([]complex128, 5), make([]complex128, 5)
		dk := make([]complex128, 5*n)
		solver.Solve(beta, k)
		solver.Derivatives(5, dk, n)
		for j := range n {
			const h = 1e-4
			for sign, to := range map[float64][]complex128{1: up, -1: down} {
				lengths := slices.Clone(s.lengths)
				lengths[j] += sign * h
				solver.SetLengths(lengths)
				solver.Characteristic(beta, to)
			}
			for f := range beta {
				if want := (up[f] - down[f]) / (2 * h); cmplx.Abs(dk[f*n+j]-want) > 1e-5*(1+cmplx.Abs(want)) {
					t.Errorf("guide %d: ∂K/∂l%d at β = %g is %v, and by differences %v", i, j, beta[f], dk[f*n+j], want)
				}
			}
		}
	}
}

// Where a port's next mode nears its cutoff, the solver turns to complex numbers. Nothing jumps
// there, and above the cutoff some power leaves in that mode.
func TestPortsThatCarryAHigherMode(t *testing.T) {
	for i, s := range samples() {
		solver, onset := s.solver(), math.Pi/max(s.gaps[0], s.gaps[len(s.gaps)-1])
		beyond := scatter(solver, 1.2*onset)
		if d := distance(scatter(solver, 0.98*onset*(1-1e-8)), scatter(solver, 0.98*onset*(1+1e-8))); d > 1e-4 {
			t.Errorf("guide %d jumps by %.1e", i, d)
		}
		if power := math.Hypot(cmplx.Abs(beyond.S11), cmplx.Abs(beyond.S21)); !(power < 1) {
			t.Errorf("guide %d keeps %v of the power in its dominant mode", i, power)
		}
	}
}

// K takes the reflected power and the transmitted power each from its own modes. What it counts as
// transmitted is then what is not reflected, only if energy is conserved among them all. A source of
// one mode has all of its reflection in S11.
func TestRejectionCountsEveryMode(t *testing.T) {
	for _, radii := range []corner.Radii{{}, {Cutter: 0.3}} {
		s := sample{Profile{0.5, 2, 0.7, 1.6, 3}, []float64{2, 1.5, 2.5}, radii}
		beta := []float64{0.9, 1.04, 1.2, 1.9, 2.3, 3.3}
		k, out := make([]complex128, len(beta)), make([]network.S, len(beta))
		s.solver().Characteristic(beta, k)
		s.solver().Scatter(beta, out)
		for i, b := range beta {
			transmitted := 1 / (1 + math.Pow(cmplx.Abs(k[i]), 2))
			if sum := transmitted + math.Pow(cmplx.Abs(out[i].S11), 2); math.Abs(sum-1) > 1e-9 {
				t.Errorf("with %v at β = %g, %v of the power leaves", radii, b, sum)
			}
			if dominant := math.Pow(cmplx.Abs(out[i].S21), 2); (b > math.Pi/3) != (transmitted > 1.001*dominant) {
				t.Errorf("with %v at β = %g, %g of the power passes, and %g in the dominant mode", radii, b, transmitted, dominant)
			}
		}
	}
}

// A plain line with open ends resonates wherever it is a whole number of half waves.
func TestResonancesAreCounted(t *testing.T) {
	beta := []float64{0.1, 0.3, 0.5, 0.7, 1}
	for _, radii := range []corner.Radii{{}, {Cutter: 1}} {
		count := make([]int, len(beta))
		sample{Profile{1, 1, 1, 1, 1}, []float64{3, 9, 3}, radii}.solver().Resonances(beta, make([]complex128, len(beta)), count)
		for i, b := range beta {
			if want := int(15 * b / math.Pi); count[i]-count[0] != want {
				t.Errorf("with %v, %d resonances are below β = %g, not %d", radii, count[i]-count[0], b, want)
			}
		}
	}
}
