// Package moments finds the S-parameters of copper on a board in full wave, by Galerkin's method of
// moments. The board is microstrip or stripline, in a box or open, with thick copper, vias and loss.
//
// # The equations
//
// The unknowns are the currents on the copper. Their tangential electric field vanishes there, which
// in mixed potentials is M·I = j·(k0/η)·V with the symmetric matrix
//
//	M = ⟨∇·J, K_charge ∇·J⟩ + ⟨J, K_current J⟩.
//
// The kernels K are known in closed form against the transverse wavenumber k (kernels.go).
//
//	k0, s    the wavenumber in vacuum, and its square
//	h, t     the height of the copper above the ground, and its thickness
//	γ        the rate at which a wave of wavenumber k decays away from the copper: γ² = k² − ε·s
//	η        the vacuum's impedance
//
// # The method
//
// The copper's own edges cut each axis into intervals, so no dimension is snapped to a grid (grid.go).
// An interval carries a few shapes of charge: polynomials, and 1/√distance at an edge. Thick copper has
// one more on its top and one up its side (axis.go). A cell is an x shape times a y shape, a rooftop
// moves charge from one cell to the next, and a via is one even current. A symmetric board splits into
// classes of even and odd currents, which are solved one at a time (unknowns.go).
//
// Above three times the dielectric's wavenumber, each kernel is fitted by about 24 Gaussians in k
// (gaussians.go). A Gaussian separates in x and y, so the infinite sum over the box's modes becomes a
// short sum of products of small tables (overlaps.go, matrix.go). The modes below that wavenumber are
// added exactly at every frequency. On an open board they become a Fourier integral, which holds the
// radiation (spectrum.go).
//
// One factorisation preconditions the growth of a small basis of currents for the whole band, and each
// frequency is solved in that basis (reduce.go). Each pole of the small matrix is checked against the whole
// one (poles.go). On an open board the small matrix is interpolated in frequency (panels.go). Loss enters
// it in full. The ports are calibrated with a plain length of each feed (ports.go).
//
// # The checks
//
// The tests compare boxed filters with openEMS, lines with scikit-rf and with the exact impedance of
// stripline, and an open filter with the measurements of one that was built. They also check the
// conservation of energy, that symmetry changes nothing, and that a finer basis changes little.
package moments

import (
	"context"
	"math"

	"filtersweep/physics/internal/board/copper"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
)

// Stack is a board's layers and its enclosure.
type Stack struct {
	Permittivity, LossTangent float64
	Height                    float64 // from the ground to the copper's underside
	Thickness                 float64 // of the copper, which may be 0
	Conductivity              float64 // of the copper, the ground and the lid; 0 is a perfect conductor
	// Lid is the distance from the copper's underside to the lid. It is 0 on an open board, which has no
	// walls either.
	Lid       float64
	Clearance float64 // from the outermost copper to each side wall
	// Filled says that the dielectric reaches the lid, and the vias too. That is stripline.
	Filled bool
}

func (s Stack) open() bool { return s.Lid == 0 }

func (s Stack) lossy() bool { return s.LossTangent > 0 || s.Conductivity > 0 }

// nearest is the distance from the copper to the nearer of the ground and the lid. The charge changes
// over such a distance from an edge.
func (s Stack) nearest() float64 {
	if s.open() {
		return s.Height
	}
	return min(s.Height, s.Lid-s.Thickness)
}

// substrate is the dielectric's height.
func (s Stack) substrate() float64 {
	if s.Filled {
		return s.Lid + s.Height
	}
	return s.Height
}

// Resolution is the distance within which two edges of the copper are taken as one.
func (s Stack) Resolution() float64 { return s.nearest() / 2000 }

// Problem is a board to solve.
type Problem struct {
	Stack
	Layout copper.Layout
	// From and To are the band in which the solution is to hold. From may be 0. The unknowns grow
	// with To.
	From, To float64
	// Refine adds shapes to every interval. The default of 0 puts a filter's edges within 0.1 %.
	Refine int

	ignoreSymmetry bool
}

// Lowest is the lowest frequency that is solved. Toward zero the electric and the magnetic part of M
// drift too far apart, so the response is only continued.
func (p Problem) Lowest() float64 { return 0.01 * p.To }

// Solution is a board's response over a band.
type Solution struct {
	// Unknowns counts the currents on the copper, before symmetry divides them.
	Unknowns int

	lowest float64
	board  *reduced
	ports  [2]*port
}

// Check says at once why Solve would refuse the problem.
func (p Problem) Check() error {
	_, err := p.plan()
	return err
}

// Solve does the work that is common to every frequency of the band. The error is a *TooLarge, at once,
// if the problem is past the solver's limits.
func Solve(ctx context.Context, p Problem) (*Solution, error) {
	plan, err := p.plan()
	if err != nil {
		return nil, err
	}
	s := &Solution{Unknowns: plan.board.unknowns(), lowest: p.Lowest()}
	fit := fitKernels(p.Stack, wavenumber(p.To))
	from := max(p.From, s.lowest)
	for _, a := range [...]*axis{plan.board.x, plan.board.y, plan.lines[0].x} {
		if err := a.tabulate(ctx, fit.widths); err != nil {
			return nil, err
		}
	}
	boardModes, lineModes := plan.spectra(fit)
	if s.board, err = reduce(ctx, plan.board, boardModes, probes(from, p.To, boardProbes)); err != nil {
		return nil, err
	}
	for i, grid := range plan.lines {
		s.ports[i] = &port{probe: plan.probe, beyond: plan.beyond[i]}
		if i == 1 && grid == plan.lines[0] {
			s.ports[i].line = s.ports[0].line
		} else if s.ports[i].line, err = reduce(ctx, grid, lineModes, probes(from, p.To, lineProbes)); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func wavenumber(f float64) float64 { return 2 * math.Pi * f / family.SpeedOfLight }

// batch is the number of frequencies that are solved together.
const batch = 12

// Scatter puts the S-parameters at each frequency of f in out. They are at the feeds' planes, and
// normalised to the feeds. Unless lossy is set the materials are perfect, but an open board still radiates.
func (s *Solution) Scatter(ctx context.Context, f []float64, lossy bool, out []network.S) error {
	for first := 0; first < len(f); first += batch {
		if err := ctx.Err(); err != nil {
			return err
		}
		some := f[first:min(first+batch, len(f))]
		k0 := make([]float64, len(some))
		for i := range some {
			k0[i] = wavenumber(max(some[i], s.lowest))
		}
		y, feeds, err := s.admittances(k0, lossy)
		if err != nil {
			return err
		}
		for i := range some {
			out[first+i] = deembed(y[i], [2]feedLine{feeds[0][i], feeds[1][i]})
			if some[i] < s.lowest {
				out[first+i] = towardZero(out[first+i], some[i]/s.lowest)
			}
		}
	}
	return nil
}

// towardZero continues a response to a share of its frequency. Imaginary parts are odd in frequency, so
// they shrink in proportion. The greater of the reflection and the transmission takes up the power.
func towardZero(s network.S, share float64) network.S {
	shrink := func(z, other complex128) complex128 {
		re := real(z)
		if norm(z) > norm(other) {
			freed := (1 - share*share) * (imag(z)*imag(z) + imag(other)*imag(other))
			re = math.Copysign(math.Sqrt(re*re+freed), re)
		}
		return complex(re, imag(z)*share)
	}
	return network.S{S11: shrink(s.S11, s.S21), S21: shrink(s.S21, s.S11), S22: shrink(s.S22, s.S21)}
}

// Feeds gives the impedance and the propagation constant of each feed at the frequency f.
func (s *Solution) Feeds(f float64, lossy bool) (z, gamma [2]complex128, err error) {
	_, feeds, err := s.admittances([]float64{wavenumber(f)}, lossy)
	if err != nil {
		return z, gamma, err
	}
	for i, feed := range feeds {
		z[i] = feed[0].impedance
		gamma[i] = 1i * feed[0].beta
	}
	return z, gamma, nil
}
