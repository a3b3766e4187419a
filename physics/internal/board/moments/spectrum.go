package moments

import (
	"math"
	"math/cmplx"

	"filtersweep/physics/internal/numeric/dense"
)

// A spectrum is the modes below the fit's cut, where the Gaussians are not the whole of the kernels.
type spectrum struct {
	*fit
	along, across path
	// index[m][n] is the place in points of the wavenumbers along.k[m] and across.k[n], or -1.
	index  [][]int
	points []point
	// components is 1 if the modes are real, as in a box, and 2 if they have imaginary parts.
	components int
	used       int // how many of the kernels
	panels     map[panelKey]*panel
}

// A point is one transverse wavenumber, with what the Gaussians give there.
type point struct {
	k, squared complex128
	fitted     [parts]kernels
	metal      complex128 // what they leave out of the metal's kernel
}

// A path is the wavenumbers along one axis. On an open board each has its step dk in a Fourier integral.
type path struct{ k, dk []complex128 }

// step is the distance between the wavenumbers of an axis of the given size.
func (s Stack) step(size, top float64) float64 {
	if s.open() {
		return min(0.4*top, 3.3/size)
	}
	return math.Pi / size
}

// path runs along the real axis in a box. On an open board it passes above the branch point at k0 and
// the poles of the surface waves. A higher path would magnify the errors of a long board.
func (f *fit) path(size float64) (p path) {
	step := f.step(size, f.top)
	if !f.open() {
		for m := 0.0; m*step < f.cut; m++ {
			p.k = append(p.k, complex(m*step, 0))
		}
		return p
	}
	for m := 0.5; m*step < f.cut; m++ {
		u := m * step / f.top
		bump := min(0.8, 6/(f.top*size)) * math.Exp(-u*u/2)
		p.k = append(p.k, scale(complex(1, bump), m*step))
		p.dk = append(p.dk, scale(complex(1, bump*(1-u*u)), step))
	}
	return p
}

// lowModes estimates the real numbers that hold one source's amplitudes in the low modes.
func (p *plan) lowModes() float64 {
	top := wavenumber(p.To)
	count := math.Pi / 4 * p.cut(top) / p.step(p.board.x.size, top) * p.cut(top) / p.step(p.board.y.size, top)
	if p.open() {
		return 8 * count // a sine and a cosine each way, and each is complex
	}
	return count
}

// spectra are those of the board and of the feeds' lines. With no walls, one serves both.
func (p *plan) spectra(f *fit) (board, lines *spectrum) {
	length, width := p.board.x.size, p.board.y.size
	if p.open() {
		board = newSpectrum(f, max(length, p.lines[0].x.size), width, true)
		return board, board
	}
	return newSpectrum(f, length, width, len(p.board.vias) > 0), newSpectrum(f, p.lines[0].x.size, width, false)
}

func newSpectrum(f *fit, length, width float64, vias bool) *spectrum {
	s := &spectrum{fit: f, along: f.path(length), across: f.path(width), components: 1, used: chargeVia, panels: map[panelKey]*panel{}}
	if f.open() {
		s.components = 2
	}
	if vias {
		s.used = kernelCount
	}
	s.index = make([][]int, len(s.along.k))
	for m, kx := range s.along.k {
		for _, ky := range s.across.k {
			kk := kx*kx + ky*ky
			k := cmplx.Sqrt(kk)
			if kk == 0 || real(k) >= f.cut {
				s.index[m] = append(s.index[m], -1)
				continue
			}
			s.index[m] = append(s.index[m], len(s.points))
			p := point{k: k, squared: kk, fitted: f.at(kk)}
			if f.Conductivity > 0 {
				p.metal = f.walls(k) - p.fitted[lossPart][currentCurrent]
			}
			s.points = append(s.points, p)
		}
	}
	return s
}

// remainders are what the Gaussians leave out of the kernels at each point.
func (s *spectrum) remainders(k0 float64, lossy bool) []kernels {
	blend, resistance := s.blend(k0), s.resistance(k0)
	left := make([]kernels, len(s.points))
	for i := range s.points {
		p := &s.points[i]
		left[i] = s.kernels(p.squared, k0, lossy)
		for node, share := range blend {
			for kernel := range s.used {
				left[i][kernel] -= scale(p.fitted[node][kernel], share)
			}
		}
		if lossy {
			left[i][chargeCharge] -= 1i * p.fitted[lossPart][chargeCharge]
			left[i][currentCurrent] += 1i * scale(p.metal, resistance)
		}
	}
	return left
}

// At any frequency, M is a sum of fixed terms with complex factors. The terms are its values at the
// nodes, the two losses, and then each component of each kernel at each point.
const (
	dielectricTerm = len(nodes) + iota
	metalTerm
	firstModalTerm
)

func (s *spectrum) terms() int { return s.term(len(s.points), 0) }

func (s *spectrum) term(point, kernel int) int {
	return firstModalTerm + (point*s.used+kernel)*s.components
}

// A sample is the frequencies at which M is wanted, and what it needs there.
type sample struct {
	k0         []float64
	remainders [][]kernels
	factors    dense.Matrix // of the terms. Each frequency has a row of real parts and one of imaginary.
}

func (s *spectrum) sample(k0 []float64, lossy bool) sample {
	at := sample{k0: k0, factors: dense.New(2*len(k0), s.terms())}
	for f := range k0 {
		re, im := at.factors.Row(2*f), at.factors.Row(2*f+1)
		blend, left := s.blend(k0[f]), s.remainders(k0[f], lossy)
		at.remainders = append(at.remainders, left)
		copy(re, blend[:])
		if lossy {
			im[dielectricTerm] = 1
			im[metalTerm] = s.resistance(k0[f])
		}
		for i := range left {
			for kernel, z := range left[i][:s.used] {
				t := s.term(i, kernel)
				re[t], im[t] = real(z), imag(z)
				if s.components == 2 {
					re[t+1], im[t+1] = -imag(z), real(z)
				}
			}
		}
	}
	return at
}

// A wave is one sine along an axis, with the amplitude in it of each shape and each rooftop.
type wave struct {
	index        int // in its path
	odd          bool
	charge, roof []complex128
}

func (a *axis) waves(p path) []wave {
	list := a.boxedWaves
	if p.dk != nil {
		list = a.openWaves
	}
	waves := list(p)
	for f := range a.feet {
		first, shares := a.spread(a.shapes + f)
		for m := range waves {
			var sum complex128
			for i, share := range shares {
				sum += scale(waves[m].charge[first+i], share)
			}
			waves[m].charge = append(waves[m].charge, sum)
		}
	}
	return waves
}

func (a *axis) boxedWaves(p path) []wave {
	column := func(series dense.Matrix, m int) []complex128 {
		amplitudes := make([]complex128, series.Rows)
		for i := range amplitudes {
			amplitudes[i] = complex(series.At(i, m), 0)
		}
		return amplitudes
	}
	charges, roofs := a.standingWaves(len(p.k))
	waves := make([]wave, len(p.k))
	for m := range waves {
		waves[m] = wave{m, m%2 == 0, column(charges, m), column(roofs, m)}
	}
	return waves
}

// openWaves are a sine and a cosine about the middle of the axis, for each wavenumber.
func (a *axis) openWaves(p path) (waves []wave) {
	for m, k := range p.k {
		odd, even := make([]complex128, a.shapes), make([]complex128, a.shapes)
		weight := cmplx.Sqrt(p.dk[m]/math.Pi) / k
		for _, n := range a.nodes {
			forward := cmplx.Exp(scale(1i*k, n.x-a.size/2))
			backward := inverse(forward)
			cos, sin := (forward+backward)*weight*0.5, (forward-backward)*weight*-0.5i
			for i, jump := range n.jumps {
				odd[n.first+i] += scale(cos, jump)
				even[n.first+i] -= scale(sin, jump)
			}
		}
		for side, charge := range [2][]complex128{odd, even} {
			roof, perK := make([]complex128, a.shapes+1), 1/k
			for i, q := range charge {
				roof[i] += q * perK
				roof[i+1] -= q * perK
			}
			waves = append(waves, wave{m, side == 0, charge, roof})
		}
	}
	return waves
}
