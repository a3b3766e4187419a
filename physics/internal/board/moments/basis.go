package moments

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"filtersweep/physics/internal/numeric/dense"
)

// A basis is orthonormal currents, with what M makes of them. Each matrix has a row for each.
type basis struct {
	*system
	projection
	pushes    dense.Matrix // a row for each gap
	distinct  []int        // the gaps whose drives are neither zero nor those of an earlier one
	currents  dense.Matrix
	strengths dense.Matrix             // of the sources
	fields    [len(nodes)]dense.Matrix // at the sources, from each node's Gaussians
	modal     [kinds]dense.Matrix      // the amplitudes of each kind of source in the low modes
}

func newBasis(m *system) *basis {
	b := &basis{system: m, currents: dense.New(0, len(m.divergence)), strengths: dense.New(0, len(m.sources))}
	b.projection = projection{drives: dense.New(0, len(m.drives)), panels: map[*panel]dense.Matrix{}}
	for node := range b.fields {
		b.fields[node] = dense.New(0, len(m.sources))
	}
	for kind := range b.modal {
		b.modal[kind] = dense.New(0, m.amplitudes.Cols)
	}
	b.pushes = dense.New(len(m.drives), len(m.divergence))
	for gap, drive := range m.drives {
		row := b.pushes.Row(gap)
		for _, t := range drive {
			row[t.index] += t.factor
		}
		repeats := func(other int) bool { return dense.Dot(row, b.pushes.Row(other)) != 0 }
		if dense.Dot(row, row) > 0 && !slices.ContainsFunc(b.distinct, repeats) {
			b.distinct = append(b.distinct, gap)
		}
	}
	return b
}

// grow adds the corrections that one factorisation, in the middle of the band, gives at all the probes,
// and then at the poles.
func (b *basis) grow(ctx context.Context, at sample) error {
	middle := len(at.k0) / 2
	factors, err := b.precondition(ctx, at.k0[middle], at.remainders[middle])
	if err != nil {
		return fmt.Errorf("the full-wave solve failed: %w", err)
	}
	candidates := dense.New(len(b.distinct), len(b.divergence))
	for i, gap := range b.distinct {
		copy(candidates.Row(i), b.pushes.Row(gap))
	}
	factors.Solve(candidates.T())
	for i := range candidates.Rows {
		normalise(candidates.Row(i))
	}
	for b.currents.Rows <= largestBase {
		if err := ctx.Err(); err != nil {
			return err
		}
		fresh := b.choose(candidates)
		if fresh.Rows == 0 && b.currents.Rows > 0 {
			poles := b.poles(ctx, b.spectrum, at.k0)
			if candidates, err = b.corrections(factors, b.spectrum.sample(poles, false)); err != nil {
				return err
			}
			fresh = b.choose(candidates)
		}
		if fresh.Rows == 0 && b.currents.Rows > 0 {
			b.projectLoss()
			return ctx.Err()
		}
		if fresh.Rows == 0 {
			break
		}
		b.extend(fresh)
		if candidates, err = b.corrections(factors, at); err != nil {
			return err
		}
	}
	return errors.New("the full-wave solve did not converge, as the board resonates too often in the band: ask for lower frequencies, or take a smaller box")
}

// corrections are the currents that the factorisation makes of the residuals at some frequencies, by rows.
func (b *basis) corrections(factors *dense.LDL, at sample) (dense.Matrix, error) {
	if len(at.k0) == 0 {
		return dense.New(0, len(b.divergence)), nil
	}
	residuals, err := b.residuals(at)
	if err != nil {
		return dense.Matrix{}, err
	}
	factors.Solve(residuals)
	corrections := dense.New(residuals.Cols, residuals.Rows)
	corrections.Copy(residuals.T())
	return corrections, nil
}

func normalise(x []float64) {
	size := math.Sqrt(dense.Dot(x, x))
	for i := range x {
		x[i] /= size
	}
}

// choose makes new currents of the largest parts of the candidates that lie outside the basis, by
// Gram and Schmidt's method with pivoting. There are none if all are within the tolerance.
func (b *basis) choose(candidates dense.Matrix) dense.Matrix {
	b.orthogonalise(candidates)
	fresh, floor := dense.New(0, candidates.Cols), tolerance
	for range candidates.Rows {
		best, largest := 0, 0.0
		for i := range candidates.Rows {
			if size := math.Sqrt(dense.Dot(candidates.Row(i), candidates.Row(i))); size > largest {
				best, largest = i, size
			}
		}
		if largest < floor {
			break
		}
		if fresh.Rows == 0 {
			floor = max(tolerance/3, largest/300)
		}
		fresh = fresh.Grow(1)
		next := fresh.Row(fresh.Rows - 1)
		addMultiple(next, 1/largest, candidates.Row(best))
		for i := range candidates.Rows {
			addMultiple(candidates.Row(i), -dense.Dot(next, candidates.Row(i)), next)
		}
	}
	b.orthogonalise(fresh) // once more, for what rounding left
	return fresh
}

func (b *basis) orthogonalise(rows dense.Matrix) {
	rows.AddProduct(-1, dense.Product(rows, b.currents.T()), b.currents)
}

// extend adds currents to the basis, and their rows to the projection.
func (b *basis) extend(fresh dense.Matrix) {
	first, last := b.currents.Rows, b.currents.Rows+fresh.Rows
	grown := func(m *dense.Matrix) dense.Matrix {
		*m = m.Grow(fresh.Rows)
		return m.RowRange(first, last)
	}
	grown(&b.currents).Copy(fresh)
	grown(&b.projection.drives).AddProduct(1, fresh, b.pushes.T())
	strengths := grown(&b.strengths)
	strengths.Copy(b.spread(fresh))
	b.terms = append(b.terms, dense.New(triangle(last)-triangle(first), b.spectrum.terms()))
	for node := range b.fields {
		fields := grown(&b.fields[node])
		for i := range b.blocks {
			b.blocks[i].push(fields, strengths, node)
		}
		b.project(node, fields)
	}
	for kind, s := range b.ofKind {
		grown(&b.modal[kind]).AddProduct(1, strengths.ColRange(s.first, s.last), b.amplitudes.RowRange(s.first, s.last))
	}
	for i := first; i < last; i++ {
		for j := range i + 1 {
			b.projectModes(b.termsOf(i, j), i, j)
		}
	}
}

// project sets one term of the projection's last rows, from the fields of the last currents.
func (b *basis) project(term int, fields dense.Matrix) {
	entries, first := dense.Product(b.strengths, fields.T()), b.strengths.Rows-fields.Rows
	for i := first; i < b.strengths.Rows; i++ {
		for j := range i + 1 {
			b.termsOf(i, j)[term] = entries.At(j, i-first)
		}
	}
}

// projectModes finds the modal terms between currents i and j.
func (b *basis) projectModes(terms []float64, i, j int) {
	add := func(kernel int, x, y []float64) {
		for n, point := range b.modes {
			z, t := b.get(x, n)*b.get(y, n), b.spectrum.term(point, kernel)
			terms[t] += real(z)
			if b.spectrum.components == 2 {
				terms[t+1] += imag(z)
			}
		}
	}
	for _, c := range couplings {
		if c.kernel >= b.spectrum.used {
			continue
		}
		add(c.kernel, b.modal[c.row].Row(i), b.modal[c.column].Row(j))
		if c.row != c.column {
			add(c.kernel, b.modal[c.row].Row(j), b.modal[c.column].Row(i))
		}
	}
}

// projectLoss adds the two terms of loss. The lossless currents serve as their basis, which errs only by
// the square of what the loss changes in them.
func (b *basis) projectLoss() {
	if !b.spectrum.lossy() {
		return
	}
	fields := dense.New(b.strengths.Rows, b.strengths.Cols)
	b.blocks[0].push(fields, b.strengths, lossPart)
	b.project(dielectricTerm, fields)
	fields.Clear()
	b.blocks[1].push(fields, b.strengths, lossPart)
	b.blocks[2].push(fields, b.strengths, lossPart)
	for _, v := range b.vias {
		s := source{footing, v.x, v.y}
		if at, found := slices.BinarySearchFunc(b.sources, s, source.compare); found {
			for i := range fields.Rows {
				fields.Set(i, at, v.squares*b.coincident(s)*b.strengths.At(i, at))
			}
		}
	}
	b.project(metalTerm, fields)
}

// residuals are the voltages that the basis's solutions leave over, for a current of unit size. There is
// a column for each component of each distinct drive at each probe.
func (b *basis) residuals(at sample) (dense.Matrix, error) {
	solutions, err := b.solve(query{sample: at})
	if err != nil {
		return dense.Matrix{}, err
	}
	components, gaps := b.spectrum.components, b.pushes.Rows
	each := len(b.distinct) * components
	mixes := dense.New(len(at.k0)*each, b.currents.Rows)
	driven := dense.New(gaps, mixes.Rows)
	for column := 0; column < mixes.Rows; column += components {
		solution, gap := solutions[column/each], b.distinct[column%each/components]
		size := 0.0
		for i := range mixes.Cols {
			size += norm(solution[i*gaps+gap])
		}
		size = math.Sqrt(size)
		driven.Set(gap, column, 1/size)
		for i := range mixes.Cols {
			mixes.Set(column, i, real(solution[i*gaps+gap])/size)
			if components == 2 {
				mixes.Set(column+1, i, imag(solution[i*gaps+gap])/size)
			}
		}
	}
	fields := dense.New(len(b.sources), mixes.Rows)
	blended := dense.New(mixes.Rows, mixes.Cols)
	for node := range b.fields {
		blended.Clear()
		for column := range mixes.Rows {
			addMultiple(blended.Row(column), at.factors.At(2*(column/each), node), mixes.Row(column))
		}
		fields.AddProduct(1, b.fields[node].T(), blended.T())
	}
	b.addModalFields(fields, mixes, func(column int) []kernels { return at.remainders[column/each] })
	volts := b.collect(fields)
	volts.AddProduct(-1, b.pushes.T(), driven)
	return volts, nil
}

// addModalFields adds what the low modes' remainders make of some mixes of the basis.
func (b *basis) addModalFields(fields, mixes dense.Matrix, remainders func(column int) []kernels) {
	var amplitudes [kinds]dense.Matrix
	for kind, s := range b.ofKind {
		if s.size() > 0 {
			amplitudes[kind] = dense.Product(mixes, b.modal[kind])
		}
	}
	weighted := dense.New(mixes.Rows, b.amplitudes.Cols)
	for kind, s := range b.ofKind {
		if s.size() == 0 {
			continue
		}
		weighted.Clear()
		for _, c := range couplings {
			other := c.row + c.column - kind
			if (c.row != kind && c.column != kind) || amplitudes[other].Rows == 0 {
				continue
			}
			for column := 0; column < mixes.Rows; column += b.spectrum.components {
				b.weigh(weighted, amplitudes[other], column, remainders(column), c.kernel)
			}
		}
		fields.RowRange(s.first, s.last).AddProduct(1, b.amplitudes.RowRange(s.first, s.last), weighted.T())
	}
}

// weigh adds a kernel times one mix's amplitudes. On an open board the mix has a second row for its
// imaginary part, and the products are laid out so that real sums over the modes give complex ones.
func (b *basis) weigh(weighted, amplitudes dense.Matrix, row int, remainders []kernels, kernel int) {
	re, toRe := amplitudes.Row(row), weighted.Row(row)
	if b.spectrum.components == 1 {
		for n, point := range b.modes {
			toRe[n] += real(remainders[point][kernel]) * re[n]
		}
		return
	}
	im, toIm := amplitudes.Row(row+1), weighted.Row(row+1)
	for n, point := range b.modes {
		z := remainders[point][kernel] * complex(re[2*n]-im[2*n+1], re[2*n+1]+im[2*n])
		toRe[2*n] += real(z)
		toRe[2*n+1] -= imag(z)
		toIm[2*n] += imag(z)
		toIm[2*n+1] += real(z)
	}
}
