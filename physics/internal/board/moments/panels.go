package moments

import (
	"math"

	"filtersweep/physics/internal/numeric/dense"
)

// An open board has thousands of low modes, and summing them anew at each frequency would take most of the
// time. Its path keeps clear of the kernels' singularities, so M is smooth in frequency, however sharply the
// copper resonates. The band is therefore cut into panels. When a panel is first needed, the modes are
// summed at its Chebyshev points, and the small matrix is interpolated between those.
const (
	panelRatio     = 1.6  // of a panel's two ends
	panelTolerance = 1e-9 // of each mode's factor, over the largest
	mostPanelNodes = 48
)

// A panelKey numbers the panels from the top of the band down.
type panelKey struct {
	number int
	lossy  bool
}

// A panel is a part of the band, with the factors of M's terms at its nodes.
type panel struct {
	nodes   []float64
	factors dense.Matrix // as in a sample
}

// panelAt is the panel that holds k0. It is nil where the modes are summed at each frequency: in a box, and
// where a surface wave of a thick substrate comes too near the path.
func (s *spectrum) panelAt(k0 float64, lossy bool) *panel {
	if !s.open() || k0 > s.top {
		return nil
	}
	key := panelKey{int(math.Log(s.top/k0) / math.Log(panelRatio)), lossy}
	p, known := s.panels[key]
	if !known {
		to := s.top / math.Pow(panelRatio, float64(key.number))
		p = s.newPanel(to/panelRatio, to, lossy)
		s.panels[key] = p
	}
	return p
}

func (s *spectrum) newPanel(from, to float64, lossy bool) *panel {
	// The error falls by a factor ρ with each node, where ρ is the sum of the semi-axes of the largest ellipse
	// about the panel that holds no singularity. Those are at k0 = 0, and near each mode's own wavenumber.
	ellipse := func(k complex128) float64 {
		major := (math.Sqrt(norm(k-complex(from, 0))) + math.Sqrt(norm(k-complex(to, 0)))) / (to - from)
		return major + math.Sqrt(major*major-1)
	}
	rho := ellipse(0)
	for _, point := range s.points {
		rho = min(rho, ellipse(point.k))
	}
	estimate := math.Ceil(-math.Log(panelTolerance)/math.Log(rho)) + 1
	ends := s.sample([]float64{from, to}, lossy)
	for count := estimate; count <= mostPanelNodes; count = math.Ceil(1.4 * count) {
		p := &panel{nodes: make([]float64, int(count))}
		for i := range p.nodes {
			p.nodes[i] = from + (to-from)*(1-math.Cos(math.Pi*(float64(i)+0.5)/count))/2
		}
		p.factors = s.sample(p.nodes, lossy).factors
		if p.holds(ends) {
			return p
		}
	}
	return nil
}

// holds reports whether the panel interpolates a sample within the tolerance.
func (p *panel) holds(at sample) bool {
	found := dense.New(2, p.factors.Cols)
	for f, k0 := range at.k0 {
		p.interpolate(found, p.factors, k0)
		var largest, miss float64
		for part := range 2 {
			for t := firstModalTerm; t < found.Cols; t++ {
				largest = max(largest, math.Abs(at.factors.At(2*f+part, t)))
				miss = max(miss, math.Abs(at.factors.At(2*f+part, t)-found.At(part, t)))
			}
		}
		if !(miss <= panelTolerance*largest) {
			return false
		}
	}
	return true
}

// interpolate sets two rows to the real and the imaginary parts at k0 of some values, which have such a pair
// of rows for each node.
func (p *panel) interpolate(to, values dense.Matrix, k0 float64) {
	to.Clear()
	for i, node := range p.nodes {
		weight := 1.0 // Lagrange's
		for j, other := range p.nodes {
			if j != i {
				weight *= (k0 - other) / (node - other)
			}
		}
		addMultiple(to.Row(0), weight, values.Row(2*i))
		addMultiple(to.Row(1), weight, values.Row(2*i+1))
	}
}

// A query is some frequencies at which the small matrices are wanted. It has a panel for each, or else a sample.
type query struct {
	sample
	panels []*panel
}

func (s *spectrum) query(k0 []float64, lossy bool) query {
	panels := make([]*panel, len(k0))
	for f := range k0 {
		if panels[f] = s.panelAt(k0[f], lossy); panels[f] == nil {
			return query{sample: s.sample(k0, lossy)}
		}
	}
	return query{sample{k0: k0}, panels}
}

// entries are those of the small matrix's lower triangle. Each frequency has a row of real parts and one of imaginary.
func (p *projection) entries(at query) dense.Matrix {
	entries := dense.New(2*len(at.k0), triangle(p.drives.Rows))
	if at.panels == nil {
		p.sum(entries, at.factors, 0)
	}
	for f, panel := range at.panels {
		panel.interpolate(entries.RowRange(2*f, 2*f+2), p.atNodes(panel), at.k0[f])
	}
	return entries
}

// sum adds up the terms of the entries with each row of factors, but for some entries that are known.
func (p *projection) sum(entries, factors dense.Matrix, known int) {
	first := 0
	for _, slab := range p.terms {
		if first >= known {
			entries.ColRange(first, first+slab.Rows).Copy(dense.Product(slab, factors.T()).T())
		}
		first += slab.Rows
	}
}

// atNodes are the entries at a panel's nodes. Only those that the basis has gained since the last call are summed.
func (p *projection) atNodes(panel *panel) dense.Matrix {
	known, count := p.panels[panel], triangle(p.drives.Rows)
	if known.Cols == count {
		return known
	}
	values := dense.New(panel.factors.Rows, count)
	if known.Cols > 0 {
		values.ColRange(0, known.Cols).Copy(known)
	}
	p.sum(values, panel.factors, known.Cols)
	p.panels[panel] = values
	return values
}
