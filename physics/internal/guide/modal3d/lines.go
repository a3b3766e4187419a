package modal3d

import (
	"math"

	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/numeric/lanes"
)

// line is one TE or TM mode of one section, as a transmission line.
type line struct {
	indices
	tm     bool
	ex, ey float64 // the direction of its electric field, in Vx and Vy
	square float64 // kc²; 0 for a line that only pads a list
	series float64 // the side walls add d times this to the series impedance
	shunt  float64 // and take d times this from the shunt admittance
	mutual float64 // of a TM line: the series impedance, over d, that it shares with the TE line before it
}

// lines is some modes of a section, in an even number. The TE and the TM line of the same indices are
// one of its pairs.
type lines struct {
	list []line
	// voltages holds each end's table of the voltage that each aperture function gives each line, as
	// the coefficients of 1, d and d·k².
	voltages [2][]float64
}

const voltageTerms = 3

// set lists the lines of some modes, and keeps its storage.
func (ls *lines) set(s *section, modes []indices) {
	ls.list = ls.list[:0]
	for _, paired := range [...]bool{true, false} {
		for _, m := range modes {
			kx, ky := s.x.wavenumber(s.number, m.i), s.y.wavenumber(s.number, m.j)
			if paired != (kx > 0 && ky > 0) {
				continue
			}
			var narrow, broad float64
			if !s.port {
				narrow, broad = s.x.walls(s.number, m.i), s.y.walls(s.number, m.j)
			}
			square := kx*kx + ky*ky
			cx, cy := kx/math.Sqrt(square), ky/math.Sqrt(square)
			ls.list = append(ls.list, line{indices: m, ex: -cy, ey: cx, square: square,
				series: narrow*cy*cy + broad*cx*cx, shunt: (narrow + broad) * square})
			if paired {
				ls.list = append(ls.list, line{indices: m, tm: true, ex: cx, ey: cy, square: square,
					series: narrow*cx*cx + broad*cy*cy, mutual: (broad - narrow) * cx * cy})
			}
		}
	}
	if len(ls.list)%2 != 0 {
		ls.list = append(ls.list, line{})
	}
	for e, end := range s.ends {
		if end != nil {
			ls.voltages[e] = numeric.Resize(ls.voltages[e], end.size*len(ls.list)*voltageTerms)
			end.tabulate(ls.list, ls.voltages[e], s.lossy && !s.port)
		}
	}
}

// tabulate fills the table of an end's voltages. The package comment has the terms in d.
func (e *end) tabulate(list []line, table []float64, lossy bool) {
	clear(table)
	x, y := e.x, e.y
	for row, f := range e.functions {
		curl := e.curl(f)
		for column := range list {
			m := &list[column]
			if m.square == 0 || m.i >= x.count || m.j >= y.count {
				continue
			}
			i, j := f.p*x.count+m.i, f.q*y.count+m.j
			out := table[(row*len(list)+column)*voltageTerms:][:voltageTerms]
			if f.vertical {
				out[0] = m.ey * x.tangential[i] * y.normal[j]
			} else {
				out[0] = m.ex * x.normal[i] * y.tangential[j]
			}
			if !lossy {
				continue
			}
			out[1] = curl * (m.ex*y.k[m.j]*x.normal[i]*y.crossed[j] - m.ey*x.k[m.i]*x.crossed[i]*y.normal[j])
			if f.vertical {
				out[2] = -m.ey * x.tangential[i] * y.crossed[j]
			} else {
				out[2] = -m.ex * x.crossed[i] * y.tangential[j]
			}
		}
	}
}

// waves is the frequencies in the lanes.
type waves struct {
	square [lanes.Count]float64    // k²
	depth  [lanes.Count]complex128 // d
	// doubt is the sum of solved.doubt over the lines that have been weighed.
	doubt [lanes.Count]float64
}

// The admittances of a line: at its near end, from one end to the other, and at its far end.
const (
	nearEnd = iota
	through
	farEnd
)

// admittances is the 2 × 2 matrices of a pair of lines, for nearEnd, through and farEnd.
type admittances [3][4]lanes.Complex

// solved is a line at one frequency.
type solved struct {
	y          [3]complex128
	overGamma  complex128
	coth, csch complex128 // of γ·l
	overFaces  complex128 // by how much the faces' impedances scale the admittances
}

// solve gives a line's admittances, with the impedances of the faces in series at its ends.
func (m *line) solve(s *section, square float64, d complex128) (r solved) {
	series := 1 + numeric.Times(d, m.series)
	shunt := complex(m.squareGamma(square), 0) - numeric.Times(d, m.shunt)
	if m.tm {
		series = complex(-m.squareGamma(square)/square, 0) + numeric.Times(d, m.series)
		shunt = complex(-square, 0)
	}
	gamma := root(series * shunt)
	r.overGamma = inverse(gamma)
	y := shunt * r.overGamma
	r.coth = 1
	if !s.port {
		r.coth, r.csch = hyperbolic(numeric.Times(gamma, s.length))
	}
	own := y * r.coth
	near, far := numeric.Times(d, s.faces[0]), numeric.Times(d, s.faces[1])
	r.overFaces = inverse(1 + (near+far)*own + near*far*y*y)
	r.y[nearEnd] = (own + far*y*y) * r.overFaces
	r.y[through] = -y * r.csch * r.overFaces
	r.y[farEnd] = (own + near*y*y) * r.overFaces
	return r
}

// doubt is about the most by which a line can falsify the count of resonances. Loss moves and broadens
// each pole of its admittance, whereas the count puts a pole back all at once, where it would be without
// loss. The admittance's phase shows how near a pole is.
func (r *solved) doubt(port bool) float64 {
	z := r.y[through]
	if port {
		z = r.overFaces
	}
	if imag(z) == 0 {
		return 0
	}
	return math.Abs(imag(z)) / (math.Abs(real(z)) + math.Abs(imag(z)))
}

// squareGamma is γ² without loss. It keeps clear of the cutoff, where a TM line's admittance is infinite.
func (m *line) squareGamma(square float64) float64 {
	difference := m.square - square
	if math.Abs(difference) < 1e-10*square {
		return 1e-10 * square
	}
	return difference
}

// weigh sets the admittances of a pair of lines.
func (a *admittances) weigh(s *section, pair []line, w *waves) {
	*a = admittances{}
	for lane, square := range w.square {
		d := w.depth[lane]
		first := pair[0].solve(s, square, d)
		var second solved
		if pair[1].square > 0 {
			second = pair[1].solve(s, square, d)
		}
		w.doubt[lane] += first.doubt(s.port) + second.doubt(s.port)
		for e := range a {
			a[e][0].Set(lane, first.y[e])
			a[e][3].Set(lane, second.y[e])
		}
		if pair[1].mutual == 0 {
			continue
		}
		// The integral of the two currents' product along the section, whose admittances multiply to −k².
		factor := numeric.Times(d, square*pair[1].mutual/2) * first.overFaces * second.overFaces
		own := factor * (numeric.Times(first.csch*second.csch, s.length) + first.coth*second.overGamma)
		across := -factor * second.csch * (numeric.Times(first.coth, s.length) + first.overGamma)
		for e, y := range [...]complex128{own, across, own} {
			a[e][1].Set(lane, y)
			a[e][2].Set(lane, y)
		}
	}
}

// blocks is where a section adds its admittances, for nearEnd, through and farEnd. The first and the
// last keep their lower triangles. The middle one has a row for each function of the far end.
type blocks [3]lanes.Matrix

// add adds the admittances of some lines to a section's blocks.
func (ls *lines) add(s *section, w *waves, to blocks, room *scratch) {
	count := len(ls.list)
	if count == 0 {
		return
	}
	var terms [voltageTerms]lanes.Complex
	for lane, d := range w.depth {
		terms[0].Set(lane, 1)
		terms[1].Set(lane, d)
		terms[2].Set(lane, numeric.Times(d, w.square[lane]))
	}
	var voltages [2]lanes.Matrix
	var sizes [2]int
	for e, end := range s.ends {
		if end != nil {
			sizes[e] = end.size
			voltages[e] = zeros(&room.voltages[e], end.size, count)
			lanes.Combine(voltages[e].Data, ls.voltages[e], terms[:])
		}
	}
	// Each block's currents come from the voltages of the end that numbers its columns.
	columns := [3]int{0, 0, 1}
	var currents blocks
	for b, e := range columns {
		room.currents[b] = numeric.Resize(room.currents[b], sizes[e]*count)
		currents[b] = lanes.Matrix{Data: room.currents[b], Stride: count}
	}
	var a admittances
	for first := 0; first < count; first += 2 {
		a.weigh(s, ls.list[first:], w)
		for b, e := range columns {
			if sizes[e] > 0 {
				lanes.SetStrip(currents[b].From(0, first), voltages[e].From(0, first), lanes.Matrix{Data: a[b][:], Stride: 2}, sizes[e], 2)
			}
		}
	}
	lanes.AddLower(to[nearEnd], voltages[0], currents[nearEnd], sizes[0], count)
	lanes.AddProduct(to[through], voltages[1], currents[through], sizes[1], sizes[0], count)
	lanes.AddLower(to[farEnd], voltages[1], currents[farEnd], sizes[1], count)
}

// poles is the number of resonances below k² that the section would have with both ends shorted.
func (ls *lines) poles(length, square float64) (count float64) {
	for i := range ls.list {
		m := &ls.list[i]
		if m.square == 0 || m.squareGamma(square) > 0 {
			continue
		}
		count += math.Floor(math.Sqrt(square-m.square) * length / math.Pi)
		if m.tm {
			count++
		}
	}
	return count
}

// halfPoles is poles for a port. A TM line's admittance is infinite at its cutoff, where it passes from
// a susceptance to a conductance, and so takes a quarter turn from the determinant's phase.
func (ls *lines) halfPoles(square float64) (count float64) {
	for i := range ls.list {
		if m := &ls.list[i]; m.tm && m.squareGamma(square) < 0 {
			count += 0.5
		}
	}
	return count
}
