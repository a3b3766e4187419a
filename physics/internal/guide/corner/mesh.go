package corner

import (
	"math"

	"filtersweep/physics/internal/numeric"
)

// These keep the error in S near 1e-5.
const (
	// The degrees of the elements at a sharp edge, at a rounded one, and elsewhere.
	sharpDegree, roundDegree, outerDegree = 3, 5, 3
	// The elements at a deep step's sharp edge are this share of the low gap, and each of the next
	// is so many times larger.
	finestShare, growth = 0.015, 8
)

// shift is the σ of the matrix K + σM, which unlike the stiffness K is definite.
const shift = 1

// mesh is the finite elements of a shape. A function is the product of one along z and one along y.
type mesh struct {
	shape
	z, y axis
	lowY int   // the elements of y that lie within the low gap
	rank []int // each function's row, by y and then z; -1 if it is in the metal
	// first is where each row of the matrices starts.
	first []int
	// energy is K + σM.
	energy, mass skyline

	along, across products
	cell          [2][]float64
}

// grid lays the elements out, finely enough for some modes of each gap and for a phase constant.
func (m *mesh) grid(modes int, beta float64, finer bool) {
	// A shallow step's edge has a weaker field, and needs less.
	near := min(m.low, 1-m.low)
	finest := finestShare * m.low * math.Sqrt(m.low/near)
	degree := sharpDegree
	if m.edge.z < 0 {
		finest = min(-m.edge.z, 6*m.low)
		degree = roundDegree
	}
	// More modes than the table has mean deep slots. Those trap resonances, whose height magnifies the
	// error at a sharp edge, so that edge is graded as finely as the table's are.
	deep := modes > tabledModes[len(tabledModes)-1] && m.edge.z == 0
	if finer || deep {
		finest /= 6
	}
	if finer {
		degree += 2
	}
	top := math.Pi * float64(modes-1)
	m.y = m.y[:0].graded(m.low, 0, finest, degree, top/m.low)
	m.lowY = len(m.y)
	if m.low < 1 {
		m.y = m.y.graded(m.low, 1, finest, degree, top)
	}
	m.z = m.z[:0]
	if m.edge.z < 0 {
		throat := 2 * math.Sqrt(m.edge.radius*m.low) // the length in which a narrow gap trebles
		m.z = m.z.graded(m.edge.z, 0, throat, degree, max(beta, top/4))
	}
	if m.cutter.z < 0.1*finest && !finer {
		degree = 2
	}
	m.z = m.z.graded(0, m.cutter.z, finest, degree, max(beta, top/4))
}

// wall is the arc above an element of z.
func (m *mesh) wall(z *element) arc {
	if z.from < 0 {
		return m.edge
	}
	return m.cutter
}

// open reports whether some of a cell is inside the wall.
func (m *mesh) open(z, y *element) bool {
	wall := m.wall(z)
	level := wall.y
	if wall.radius != 0 {
		_, level = wall.at(wall.angleAtPlace(z.to))
	}
	return level > y.from+1e-6*(y.to-y.from)
}

// port is the rows of the functions of y in the plane at one end: 0 is the low gap's.
func (m *mesh) port(end int, rows []int) []int {
	nz := m.z.size()
	y := m.y
	if end == 0 {
		y = y[:m.lowY]
	}
	for i := range y.size() {
		rows = append(rows, m.rank[i*nz+end*(nz-1)])
	}
	return rows
}

// number gives each function a row. Those of the two planes come last, since a lead joins them all.
func (m *mesh) number() {
	const inner, onPlane = 1, 2
	nz := m.z.size()
	m.rank = numeric.Zeros(m.rank, nz*m.y.size())
	m.eachCell(func(z, y *element) {
		for j := y.first; j <= y.first+y.degree; j++ {
			for i := z.first; i <= z.first+z.degree; i++ {
				m.rank[j*nz+i] = inner
			}
		}
	})
	for j := range m.y.size() {
		m.rank[j*nz+nz-1] = onPlane
		if j < m.y[:m.lowY].size() {
			m.rank[j*nz] = onPlane
		}
	}
	rows := 0
	for _, kind := range [...]int{inner, onPlane} {
		for i, k := range m.rank {
			if k == kind {
				m.rank[i] = -1 - rows
				rows++
			}
		}
	}
	for i, k := range m.rank {
		m.rank[i] = -1 - k
	}
	m.first = numeric.Zeros(m.first, rows)
	for i := range m.first {
		m.first[i] = i
	}
	var small [64]int
	m.eachCell(func(z, y *element) { m.join(m.cellRows(z, y, small[:0])) })
	m.join(m.port(0, small[:0]))
	m.join(m.port(1, small[:0]))
}

// join makes room for the entries between some rows.
func (m *mesh) join(rows []int) {
	least := rows[0]
	for _, r := range rows {
		least = min(least, r)
	}
	for _, r := range rows {
		m.first[r] = min(m.first[r], least)
	}
}

func (m *mesh) eachCell(visit func(z, y *element)) {
	for j := range m.y {
		for i := range m.z {
			if m.open(&m.z[i], &m.y[j]) {
				visit(&m.z[i], &m.y[j])
			}
		}
	}
}

func (m *mesh) cellRows(z, y *element, rows []int) []int {
	nz := m.z.size()
	for j := y.first; j <= y.first+y.degree; j++ {
		rows = append(rows, m.rank[j*nz+z.first:][:z.degree+1]...)
	}
	return rows
}

// assemble fills the matrices of the rounded part.
func (m *mesh) assemble() {
	m.energy.shape(m.first)
	m.mass.shape(m.first)
	var small [64]int
	m.eachCell(func(z, y *element) {
		rows := m.cellRows(z, y, small[:0])
		n := len(rows)
		m.cell[0], m.cell[1] = numeric.Zeros(m.cell[0], n*n), numeric.Zeros(m.cell[1], n*n)
		m.integrate(z, y)
		for a, i := range rows {
			for b, j := range rows[:a+1] {
				m.energy.add(max(i, j), min(i, j), m.cell[0][a*n+b])
				m.mass.add(max(i, j), min(i, j), m.cell[1][a*n+b])
			}
		}
	})
}

// integrate fills m.cell. The wall rises with z, so a cell has a part that the wall cuts, which is
// taken column by column, and to the right of that a part of full height.
func (m *mesh) integrate(z, y *element) {
	wall := m.wall(z)
	full := z.from
	along, across := &m.along, &m.across
	if wall.radius != 0 {
		left, right := wall.angleAtPlace(z.from), wall.angleAtPlace(z.to)
		within := func(level float64) float64 {
			return min(max(wall.angleAtLevel(level), min(left, right)), max(left, right))
		}
		if from, to := within(y.from), within(y.to); from != to {
			full, _ = wall.at(to)
			for _, g := range gauss()[z.degree+y.degree] {
				angle := from + (to-from)*g.place
				place, level := wall.at(angle)
				along.clear(z.degree)
				along.addPoint(z, place, (to-from)*g.weight*wall.radius*math.Cos(angle))
				across.integrate(y, y.from, level)
				m.addProduct(z, y, along, across)
			}
		}
	}
	if z.to-full > 1e-12*(z.to-z.from) {
		along.integrate(z, full, z.to)
		across.integrate(y, y.from, y.to)
		m.addProduct(z, y, along, across)
	}
	// Within a sliver, the functions are nearly alike. This keeps their matrix definite.
	for i, n := 0, (z.degree+1)*(y.degree+1); i < n && full != z.from; i++ {
		m.cell[0][i*n+i] *= 1 + 1e-11
	}
}

// addProduct adds the lower half of a rectangle's matrices to m.cell.
func (m *mesh) addProduct(z, y *element, along, across *products) {
	nz := z.degree + 1
	n := nz * (y.degree + 1)
	for j := range y.degree + 1 {
		for l := range j + 1 {
			mass := across.mass[j][l]
			energy := across.stiffness[j][l] + shift*mass
			for i := range nz {
				at := (j*nz+i)*n + l*nz
				toEnergy := m.cell[0][at:][:nz]
				toMass := m.cell[1][at:][:nz]
				stiffness := along.stiffness[i][:nz]
				for k, x := range along.mass[i][:nz] {
					toEnergy[k] += x*energy + stiffness[k]*mass
					toMass[k] += x * mass
				}
			}
		}
	}
}
