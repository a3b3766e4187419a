package planar

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"filtersweep/physics/internal/board/copper"
	"filtersweep/physics/internal/board/moments"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
)

// fullWave is the model of some copper by the method of moments. Its S-parameters are normalised to the
// feeds.
//
// A solve holds over a band, and costs more the higher that reaches. So the frequencies are cut into
// tiers, and each is solved when it is first asked for. The tiers depend on the copper alone, so a
// figure never depends on what else was asked.
type fullWave struct {
	setting Setting
	layout  copper.Layout
	top     float64 // of the first tier, which starts at zero
	delay   float64
	tiers   map[int]*moments.Solution // which the models of one layout share
}

// tierRatio is that of the two ends of each tier after the first.
const tierRatio = 1.6

// newFullWave takes the frequency up to which the first solve should hold.
func newFullWave(s Setting, layout copper.Layout, passesUpTo, delay float64) *fullWave {
	// A substrate a tenth of a wavelength thick is as far as a filter is of any use.
	top := min(passesUpTo, 0.1*family.SpeedOfLight/(s.Height*math.Sqrt(s.Permittivity)))
	// Round it, so that the basis stays as it is while tuning moves the dimensions a little.
	top = math.Exp2(math.Ceil(8*math.Log2(top)) / 8)
	return &fullWave{setting: s, layout: layout, top: top, delay: delay, tiers: map[int]*moments.Solution{}}
}

// fullWave is the model of a layout on this board. It may have been solved already.
func (b *Board) fullWave(l Layout) *fullWave {
	var c Circuit
	fresh := b.fresh()
	l.Build(fresh, &c)
	drawn := l.Draw(fresh)
	m := newFullWave(b.setting, drawn.layout(fresh.Port.Width), drawn.PassesUpTo, c.Delay)
	if t := b.tuned; t != nil && t.layout.Equal(m.layout) {
		m.tiers = t.tiers
	}
	if b.tuned == nil {
		b.tuned = m
	}
	return m
}

// model is also a family.Radiating if the board is open.
func (m *fullWave) model() family.Model {
	if m.open() {
		return openBoard{radiating{m}, m}
	}
	return m
}

func (m *fullWave) open() bool { return m.setting.layers().Lid == 0 }

func (m *fullWave) tierOf(f float64) int {
	if f <= m.top {
		return 0
	}
	return int(math.Ceil(math.Log(f/m.top) / math.Log(tierRatio)))
}

func (m *fullWave) problem(tier int) moments.Problem {
	p := moments.Problem{Stack: m.setting.layers(), Layout: m.layout, To: m.top * math.Pow(tierRatio, float64(tier))}
	if tier > 0 {
		p.From = p.To / tierRatio
	}
	return p
}

func (m *fullWave) solution(ctx context.Context, tier int) (*moments.Solution, error) {
	if m.tiers[tier] != nil {
		return m.tiers[tier], nil
	}
	s, err := moments.Solve(ctx, m.problem(tier))
	if err != nil {
		return nil, refusal(ctx, err)
	}
	m.tiers[tier] = s
	return s, nil
}

// refusal is the solver's error as a model gives it.
func refusal(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return family.RangeError(err.Error())
}

func (m *fullWave) scatter(ctx context.Context, f []float64, lossy bool, s []network.S) error {
	if len(f) == 0 {
		return nil
	}
	// If the highest tier is too large, say so before any work is done on the others.
	if _, err := m.solution(ctx, m.tierOf(slices.Max(f))); err != nil {
		return err
	}
	for first := 0; first < len(f); {
		tier, last := m.tierOf(f[first]), first+1
		for last < len(f) && m.tierOf(f[last]) == tier {
			last++
		}
		solution, err := m.solution(ctx, tier)
		if err != nil {
			return err
		}
		if err := solution.Scatter(ctx, f[first:last], lossy, s[first:last]); err != nil {
			return refusal(ctx, err)
		}
		first = last
	}
	return nil
}

// Characteristic implements family.Model.
func (m *fullWave) Characteristic(ctx context.Context, f []float64, k []complex128) error {
	return characteristics(ctx, m, f, k)
}

// scatterer is a model that finds S-parameters first, with or without the loss of its materials.
type scatterer interface {
	family.Model
	scatter(ctx context.Context, f []float64, lossy bool, s []network.S) error
}

func characteristics(ctx context.Context, m scatterer, f []float64, k []complex128) error {
	s := make([]network.S, len(f))
	if err := m.scatter(ctx, f, false, s); err != nil {
		return err
	}
	for i := range s {
		k[i] = characteristicOf(s[i])
	}
	return nil
}

func characteristicOf(s network.S) complex128 {
	const least = 1e-150 // a gap passes nothing at zero frequency
	if cmplx.Abs(s.S21) < least {
		return s.S11 / least
	}
	return s.S11 / (1i * s.S21)
}

// Scatter implements family.Model.
func (m *fullWave) Scatter(ctx context.Context, f []float64, s []network.S) error {
	return m.scatter(ctx, f, true, s)
}

// Traits implements family.Model.
func (m *fullWave) Traits() family.Traits {
	s := m.setting
	lossy := s.LossTangent > 0 || s.Conductivity > 0 || m.open()
	return family.Traits{
		Delay: m.delay, Lossy: lossy, Costly: true, Continued: m.problem(0).Lowest(), Source: s.Impedance, Load: s.Impedance,
	}
}

// radiating is the model of an open board.
type radiating struct{ scatterer }

// openBoard is the solved model of an open board.
type openBoard struct {
	radiating
	family.Approximable
}

// ScatterLossless implements family.Radiating.
func (m radiating) ScatterLossless(ctx context.Context, f []float64, s []network.S) error {
	return m.scatter(ctx, f, false, s)
}
