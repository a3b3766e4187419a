package steer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
)

// gauge follows a figure that is the least or the greatest of some smooth terms, and holds it to a limit.
type gauge struct {
	Limit
	least bool
	// formula is a dimension's terms, if the family has a formula for them.
	formula func(family.Lists, []float64) []float64
	// inMask says that the limit is the mask's insertion loss, which counts toward the margin.
	inMask bool
	bias   float64 // the measured figure over the one that the terms give
	terms  []float64
	spread []float64 // each term's standard deviation in the workshop, if a yield steers and it is in the mask
}

// newGauge is the gauge of a limit. Bounded says that the space's bounds keep that limit already.
func newGauge(space *family.Space, limit Limit) (g gauge, bounded bool) {
	g = gauge{Limit: limit, bias: 1}
	switch limit.Quantity {
	case BreakdownPower, MultipactorPower, FrequencyGap:
		g.least = true
	case Dimension:
		for _, e := range space.Figures {
			if e.Column.Name == limit.Column.Name {
				g.least, g.formula, bounded = e.Least, e.Terms, e.Bounded && e.Least == limit.Raise
			}
		}
	}
	return g, bounded
}

// ofModel reports whether the terms take a solution of the model.
func (g *gauge) ofModel() bool { return g.Quantity != Dimension }

// value is the figure that the terms give.
func (g *gauge) value() float64 {
	if g.least {
		return slices.Min(g.terms)
	}
	return slices.Max(g.terms)
}

// rows appends the constraints that hold the figure to a limit. A floor on a least binds every
// term, and so does a ceiling on a greatest. The other limits bind only the extreme term.
func (g *gauge) rows(limit float64, to []float64) []float64 {
	// A dimension's row is steeper than the mask's, so that a far start gives way in the mask first.
	const steepness = 4
	terms := g.terms
	if g.least != g.Raise {
		terms = []float64{g.value()}
	}
	for _, term := range terms {
		ratio := term * g.bias / limit
		if g.Raise {
			ratio = 1 / ratio
		}
		if g.ofModel() {
			row, _ := room(ratio)
			to = append(to, row)
		} else {
			to = append(to, -steepness*math.Log(ratio))
		}
	}
	return to
}

// spreadRows is rows for the mask's insertion loss, which keeps some standard deviations under its limit.
func (g *gauge) spreadRows(limit, sigmas float64, to []float64) []float64 {
	for k, term := range g.terms {
		row, _ := room((term*g.bias + sigmas*g.spread[k]) / limit)
		to = append(to, row)
	}
	return to
}

// meter finds the terms of the figures that come from a model, over a few frequencies of the passbands.
type meter struct {
	f, beside []float64
	s         []network.S
	volts     []float64
}

// read sets a gauge's terms for the dimensions last placed. The model may be nil for a dimension.
func (m *meter) read(ctx context.Context, g *gauge, l *layout, model family.Model) (err error) {
	g.terms = g.terms[:0]
	switch g.Quantity {
	case Dimension:
		return readDimension(g, l)
	case InsertionLoss:
		m.s = numeric.Resize(m.s, len(m.f))
		err = model.Scatter(ctx, m.f, m.s)
		for _, s := range m.s {
			g.terms = append(g.terms, -10*math.Log10(max(square(s.S21), 1e-300)))
		}
		return err
	case DelayVariation:
		return m.readDelay(ctx, g, model)
	}
	guide, ok := model.(family.PowerHandling)
	if !ok {
		return errors.New("the model has no gap voltages")
	}
	return m.readPower(ctx, g, l.task, guide)
}

func readDimension(g *gauge, l *layout) error {
	if g.formula != nil {
		g.terms = g.formula(l.lists, g.terms)
	}
	if len(g.terms) > 0 {
		return nil
	}
	geometry, err := l.build(l.lists)
	if err != nil {
		return err
	}
	geometry.Record(l.row)
	release(geometry)
	if !l.row.Has(g.Column) {
		return fmt.Errorf("this filter has no %s", g.Column.Name)
	}
	g.terms = append(g.terms, l.row.Number(g.Column))
	return nil
}

// readDelay takes the difference in group delay between each two frequencies.
func (m *meter) readDelay(ctx context.Context, g *gauge, model family.Model) error {
	const step = 1e-5
	m.beside = m.beside[:0]
	for _, f := range m.f {
		m.beside = append(m.beside, f, f*(1+step))
	}
	m.s = numeric.Resize(m.s, len(m.beside))
	err := model.Scatter(ctx, m.beside, m.s)
	delay := m.beside[:len(m.f)]
	for i, f := range m.f {
		turn := math.Remainder(cmplx.Phase(m.s[2*i].S21)-cmplx.Phase(m.s[2*i+1].S21), math.Pi)
		delay[i] = turn / (2 * math.Pi * step * f)
	}
	for i, one := range delay {
		for _, other := range delay[:i] {
			g.terms = append(g.terms, one-other, other-one)
		}
	}
	return err
}

// readPower takes a term for each gap at each frequency, by the formulas of the power columns.
func (m *meter) readPower(ctx context.Context, g *gauge, task *Task, guide family.PowerHandling) error {
	gaps := guide.Gaps()
	if g.Quantity == FrequencyGap {
		for _, gap := range gaps {
			g.terms = append(g.terms, gap*m.f[0])
		}
		return nil
	}
	m.volts = numeric.Resize(m.volts, len(m.f)*len(gaps))
	err := guide.Voltages(ctx, m.f, m.volts)
	threshold := task.Point.Number(family.MultipactorThreshold)
	for i, f := range m.f {
		for j, gap := range gaps {
			volts := m.volts[i*len(gaps)+j]
			switch g.Quantity {
			case BreakdownPower:
				ratio := family.AirBreakdown * gap / volts
				g.terms = append(g.terms, ratio*ratio)
			case MultipactorPower:
				ratio := threshold * f * gap / volts
				g.terms = append(g.terms, ratio*ratio)
			default:
				g.terms = append(g.terms, volts)
			}
		}
	}
	return err
}
