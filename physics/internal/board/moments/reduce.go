package moments

import (
	"context"
	"fmt"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric/dense"
)

// The basis grows until the correction to the currents at every probe is under tolerance. The
// admittances are stationary, so their error is about its square. A tolerance of 1e-2 can stop before a
// narrow resonance is found. No tolerance rules out a false resonance between two probes: see poles.go.
const (
	tolerance   = 1e-5
	boardProbes = 12
	lineProbes  = 6
	largestBase = 160
)

// probes are wavenumbers over a band, which crowd toward its ends.
func probes(from, to float64, count int) []float64 {
	k0 := make([]float64, count)
	for i := range k0 {
		k0[i] = wavenumber(from + (to-from)*(1-math.Cos(math.Pi*float64(i)/float64(count-1)))/2)
	}
	return k0
}

// reduced is a grid's admittances over a band.
type reduced struct {
	spectrum *spectrum
	classes  []projection
	gaps     int // the ports and the taps
	images   int // the grid's symmetries
}

// A projection is one class's M in a small basis of currents.
type projection struct {
	// terms has a row for each entry of the lower triangle, and a column for each of the spectrum's terms.
	// It may be very large, so each growth of the basis adds a slab of rows, and none is copied.
	terms  []dense.Matrix
	drives dense.Matrix            // a row for each current of the basis, and a column for each gap
	panels map[*panel]dense.Matrix // the entries at each one's nodes
}

func reduce(ctx context.Context, g *grid, s *spectrum, k0 []float64) (*reduced, error) {
	r := &reduced{spectrum: s, gaps: 2 + len(g.taps), images: len(g.symmetries)}
	at := s.sample(k0, false)
	along, across := g.x.waves(s.along), g.y.waves(s.across)
	for _, p := range g.parities() {
		if p.y && slices.Contains(g.symmetries, symmetry{y: true}) {
			continue // every gap is even across such a board
		}
		m, err := newSystem(ctx, newClass(g, p), s, along, across)
		if err != nil {
			return nil, err
		}
		b := newBasis(m)
		if err := b.grow(ctx, at); err != nil {
			return nil, err
		}
		r.classes = append(r.classes, b.projection)
	}
	return r, nil
}

// admittances are the matrix Y between the gaps at each frequency, by rows.
func (r *reduced) admittances(at query) ([][]complex128, error) {
	y := make([][]complex128, len(at.k0))
	for f := range y {
		y[f] = make([]complex128, r.gaps*r.gaps)
	}
	for _, p := range r.classes {
		currents, err := p.solve(at)
		if err != nil {
			return nil, err
		}
		for f, k0 := range at.k0 {
			factor := k0 / family.VacuumImpedance / float64(r.images)
			for i := range p.drives.Rows {
				for a, drive := range p.drives.Row(i) {
					for b, current := range currents[f][i*r.gaps:][:r.gaps] {
						y[f][a*r.gaps+b] += 1i * scale(current, factor*drive)
					}
				}
			}
		}
	}
	return y, nil
}

// solve gives M⁻¹ times the drives at each frequency, in the layout of the drives.
func (p *projection) solve(at query) ([][]complex128, error) {
	n, gaps := p.drives.Rows, p.drives.Cols
	entries := p.entries(at)
	matrix := make([]complex128, n*n)
	currents := make([][]complex128, len(at.k0))
	for f := range currents {
		currents[f] = make([]complex128, n*gaps)
		entry := 0
		for i := range n {
			for j := range i + 1 {
				z := complex(entries.At(2*f, entry), entries.At(2*f+1, entry))
				matrix[i*n+j], matrix[j*n+i] = z, z
				entry++
			}
			for gap, drive := range p.drives.Row(i) {
				currents[f][i*gaps+gap] = complex(drive, 0)
			}
		}
		if err := dense.SolveComplex(n, matrix, currents[f]); err != nil {
			return nil, fmt.Errorf("the full-wave solve failed: %w", err)
		}
	}
	return currents, nil
}

// triangle is the number of entries in the first rows of a lower triangle.
func triangle(rows int) int { return rows * (rows + 1) / 2 }

// termsOf are the terms between the currents i and j, where j is no greater.
func (p *projection) termsOf(i, j int) []float64 {
	entry, slab := triangle(i)+j, 0
	for ; entry >= p.terms[slab].Rows; slab++ {
		entry -= p.terms[slab].Rows
	}
	return p.terms[slab].Row(entry)
}
