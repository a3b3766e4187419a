package modal3d

import (
	"math"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/numeric/lanes"
)

// system is one class of a guide, set up for one tier.
//
// Its matrix is bordered by a row for each port mode that may propagate, which holds that mode's
// overlaps. With every aperture eliminated, those rows are left with minus the impedance matrix of the
// terminated ports.
type system struct {
	*plan
	solved   *Guide // the plan's guide, or one near it
	sections []section
	ports    [2][]int         // the dynamic lines of each port that have such a row
	named    [2][]family.Mode // and their modes
}

func newSystem(p *plan, g *Guide, room *scratch) *system {
	s := &system{plan: p, solved: g, sections: p.sections(g, room)}
	for port := range Load + 1 {
		for i, m := range s.port(port).dynamic.list {
			if m.square > 0 && m.square < p.to {
				s.ports[port] = append(s.ports[port], i)
			}
		}
		s.named[port] = s.modes(port)
	}
	return s
}

func (s *system) port(port Port) *section { return &s.sections[int(port)*(len(s.sections)-1)] }

// modes names the rows of a port.
func (s *system) modes(port Port) []family.Mode {
	var modes []family.Mode
	for _, i := range s.ports[port] {
		m := s.port(port).dynamic.list[i]
		mode := family.Mode{Kind: family.TE, M: s.x.index(m.i), N: s.y.index(m.j)}
		if m.tm {
			mode.Kind = family.TM
		}
		modes = append(modes, mode)
	}
	return modes
}

// border writes a port's rows.
func (s *system) border(port Port, to lanes.Matrix) {
	ls := &s.port(port).dynamic
	for row, i := range s.ports[port] {
		for column := range s.port(port).ends[1-port].size {
			overlap := ls.voltages[1-port][(column*len(ls.list)+i)*voltageTerms]
			for lane := range lanes.Count {
				to.At(row, column).Re[lane] = overlap
			}
		}
	}
}

// size is the number of unknowns of a junction. The load's rows follow the last junction's.
func (s *system) size(junction int) int {
	if junction == len(s.apertures) {
		return even(len(s.ports[1]))
	}
	if junction > len(s.apertures) {
		return 0
	}
	return s.apertures[junction].size
}

func (s *system) sources() int { return even(len(s.ports[0])) }

// elimination is a sweep at the frequencies in the lanes.
//
// A junction's panel is its columns of the matrix: its own rows, the next junction's, and the source's.
type elimination struct {
	waves
	panels [2][]lanes.Complex
	// factors holds each panel times minus the inverse of its pivots. Only a sweep that keeps them all
	// can give the fields.
	factors [][]lanes.Complex
	near    []lanes.Complex // minus the impedances among the source's modes
	far     lanes.Matrix    // the last panel: those among the load's, and then from the load's to the source's
	// turns is the phase of the determinant, and the number of the shorted sections' resonances, in half turns.
	turns [lanes.Count]float64
	phase [lanes.Count]complex128 // what has yet to join turns
}

// eliminate sweeps from the source to the load.
func (s *system) eliminate(e *elimination, keep bool, room *scratch) {
	weights := s.staticWeights(&e.waves)
	sources := s.sources()
	panel := func(j int) lanes.Matrix { return zeros(&e.panels[j%2], s.size(j)+s.size(j+1)+sources, s.size(j)) }
	e.factors = numeric.Resize(e.factors, len(s.apertures))
	for lane, square := range e.square {
		e.turns[lane] = s.port(Source).dynamic.halfPoles(square) + s.port(Load).dynamic.halfPoles(square)
		e.doubt[lane] = 0
		e.phase[lane] = 1
	}
	near := zeros(&e.near, sources, sources)
	own := panel(0)
	s.sections[0].add(&e.waves, &weights, blocks{farEnd: own}, room)
	s.border(Source, own.From(s.size(0)+s.size(1), 0))
	for j := range s.apertures {
		size, nextSize := s.size(j), s.size(j+1)
		next := panel(j + 1)
		section := &s.sections[j+1]
		section.add(&e.waves, &weights, blocks{own, own.From(size, 0), next}, room)
		if section.port {
			s.border(Load, own.From(size, 0))
		}
		for lane, square := range e.square {
			if len(s.apertures[j].functions) < size {
				own.At(size-1, size-1).Set(lane, 1) // an unknown that only pads the list
			}
			if !section.port {
				e.turns[lane] += section.dynamic.poles(section.length, square)
			}
		}

		store := &e.factors[0]
		if keep {
			store = &e.factors[j]
		}
		*store = numeric.Resize(*store, len(own.Data))
		factors := lanes.Matrix{Data: *store, Stride: size}
		e.factor(own, factors, size+nextSize+sources)
		sourceRows := size + nextSize
		lanes.AddLower(next, factors.From(size, 0), own.From(size, 0), nextSize, size)
		lanes.AddProduct(next.From(nextSize+s.size(j+2), 0), factors.From(sourceRows, 0), own.From(size, 0), sources, nextSize, size)
		lanes.AddLower(near, factors.From(sourceRows, 0), own.From(sourceRows, 0), sources, size)
		own = next
	}
	e.far = own
	for lane, z := range e.phase {
		e.turns[lane] += math.Atan2(imag(z), real(z)) / math.Pi
	}
}

// factor eliminates a panel's columns, two at a time.
func (e *elimination) factor(panel, factors lanes.Matrix, rows int) {
	var pivot [4]lanes.Complex
	for j := 0; j < panel.Stride; j += 2 {
		lanes.AddStrip(panel.From(j, j), factors.From(j, 0), panel.From(j, 0), rows-j, j)
		first, off, second := panel.At(j, j), panel.At(j+1, j), panel.At(j+1, j+1)
		for lane := range lanes.Count {
			a, b, c := first.At(lane), off.At(lane), second.At(lane)
			determinant := a*c - b*b
			over := inverse(determinant)
			pivot[0].Set(lane, -c*over)
			pivot[1].Set(lane, b*over)
			pivot[3].Set(lane, -a*over)
			e.turn(lane, a)
			e.turn(lane, determinant*complex(real(a), -imag(a)))
		}
		pivot[2] = pivot[1]
		if j+2 < rows {
			lanes.SetStrip(factors.From(j+2, j), panel.From(j+2, j), lanes.Matrix{Data: pivot[:], Stride: 2}, rows-j-2, 2)
		}
	}
}

// turn adds a pivot's phase, which in a passive system is between 0 and π.
func (e *elimination) turn(lane int, pivot complex128) {
	z := e.phase[lane] * complex(real(pivot), math.Abs(imag(pivot))+1e-12*math.Abs(real(pivot)))
	if imag(z) < 0 {
		z = -z
		e.turns[lane]++
	}
	if size := math.Abs(real(z)) + imag(z); size > 1e100 || size < 1e-100 {
		z = numeric.Times(z, 1/size)
	}
	e.phase[lane] = z
}

// impedance is an entry of the terminated ports' matrix. The source's modes come first.
func (s *system) impedance(e *elimination, lane, i, j int) complex128 {
	i, j = max(i, j), min(i, j)
	sources := len(s.ports[0])
	switch {
	case i < sources:
		return -e.near[i*s.sources()+j].At(lane)
	case j < sources:
		return -e.far.At(e.far.Stride+j, i-sources).At(lane)
	}
	return -e.far.At(i-sources, j-sources).At(lane)
}

// terminal is a port's mode at one frequency. With Z the impedance matrix,
// S[i][j] = 2j·coupling[i]·coupling[j]·Z[i][j], plus direct[i] on the diagonal.
// Both are 0 below the mode's cutoff.
type terminal struct{ coupling, direct complex128 }

// terminals appends those of the source's modes and the load's.
func (s *system) terminals(list []terminal, square float64, d complex128) []terminal {
	for port, rows := range s.ports {
		section := s.port(Port(port))
		for _, i := range rows {
			m := &section.dynamic.list[i]
			var t terminal
			if beta := math.Sqrt(-m.squareGamma(square)); beta > 0 {
				y := beta
				if m.tm {
					y = square / beta
				}
				face := numeric.Times(d, section.faces[1-port]) * complex(0, y)
				t = terminal{numeric.Times(inverse(1+face), math.Sqrt(y)), (face - 1) * inverse(1+face)}
			}
			list = append(list, t)
		}
	}
	return list
}

// field is a value for each row of the bordered matrix.
type field struct {
	source    []lanes.Complex
	junctions [][]lanes.Complex // and then the load's rows
}

// clear sizes a field, and makes it zero.
func (f *field) clear(s *system) {
	f.source = numeric.Zeros(f.source, s.sources())
	f.junctions = numeric.Resize(f.junctions, len(s.apertures)+1)
	for j := range f.junctions {
		f.junctions[j] = numeric.Zeros(f.junctions[j], s.size(j))
	}
}

// terminal is the entry of a port's mode. The source's come first.
func (f *field) terminal(s *system, i int) *lanes.Complex {
	if i < len(s.ports[0]) {
		return &f.source[i]
	}
	return &f.junctions[len(s.apertures)][i-len(s.ports[0])]
}

// substitute finds the apertures' field from the entries of the ports, which are minus the currents
// that drive them.
func (s *system) substitute(e *elimination, f *field) {
	for j := len(s.apertures) - 1; j >= 0; j-- {
		own := f.junctions[j]
		factors := lanes.Matrix{Data: e.factors[j], Stride: len(own)}
		row := len(own)
		for _, known := range [...][]lanes.Complex{f.junctions[j+1], f.source} {
			for i := range known {
				lanes.AddScaled(own, factors.From(row, 0).Data, &known[i])
				row++
			}
		}
		for i := len(own) - 1; i >= 2; i-- {
			lanes.AddScaled(own[:i-i%2], factors.From(i, 0).Data, &own[i])
		}
	}
}
