package planar

import (
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/board/copper"
	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/board/moments"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/unit"
)

// Warnings implements family.Model.
func (m *fullWave) Warnings(asked family.AskedUpTo) []family.Warning {
	board := lines.New(m.setting.Stack)
	list := m.setting.boxWarnings(m.layout, asked)
	widest := 0.0
	for _, feed := range m.layout.Feeds {
		widest = max(widest, feed.Top-feed.Bottom)
	}
	if onset := min(board.SubstrateOnset(), board.HigherModeOnset(widest)); asked.Highest() > onset {
		list = append(list, family.Warn("feed_modes",
			"the feeds or the substrate carry higher modes above %s, where the ports are not reliable", family.Show(onset, unit.GHz)))
	}
	if m.tiers[0] == nil {
		return list
	}
	if m.open() && asked.Passband > 0 {
		list = append(list, m.radiationWarnings(asked.Bands[0])...)
	}
	impedances, _, err := m.tiers[0].Feeds(m.top/10, false)
	if err != nil {
		return list
	}
	for _, z := range impedances {
		if math.Abs(real(z)/m.setting.Impedance-1) > 0.05 {
			return append(list, family.Warn("feed_impedance",
				"the figures are normalised to the feeds, and one has %.3g Ω where the ports have %s: change its width, or move the walls and the lid away",
				real(z), family.Show(m.setting.Impedance, unit.Ohm)))
		}
	}
	return list
}

// radiationWarnings says if the board radiates most of the power, on average over a passband that has been
// solved. Such a board has a good return loss for the reason that an antenna has.
func (m *fullWave) radiationWarnings(passband family.Interval) []family.Warning {
	const samples = 12
	radiated := 0.0
	s := make([]network.S, 1)
	for i := range samples {
		f := passband.From + (passband.To-passband.From)*(float64(i)+0.5)/samples
		solution := m.tiers[m.tierOf(f)]
		if solution == nil || solution.Scatter(context.Background(), []float64{f}, false, s) != nil {
			return nil
		}
		radiated += (1 - numeric.Norm(s[0].S11) - numeric.Norm(s[0].S21)) / samples
	}
	if !(radiated > 0.5) {
		return nil
	}
	return []family.Warning{family.Warn("radiation",
		"the open board radiates %.0f %% of the power in its passband: take the enclosure box, a thinner substrate or a wider band", 100*radiated)}
}

// boxWarnings names the first resonance of the box in a band that was asked about. A box that has
// resonances only between those bands, or below them, still guides a wave past the copper.
func (s Setting) boxWarnings(layout copper.Layout, asked family.AskedUpTo) []family.Warning {
	const shift = 1.03 // the most that copper moves a resonance
	const remedy = "lower box_clearance, or take an open board"
	resonances := moments.Problem{Stack: s.layers(), Layout: layout, To: shift * asked.Highest()}.Resonances()
	if len(resonances) == 0 {
		return nil
	}
	inBand := func(f float64) bool {
		holds := func(b family.Interval) bool { return b.From/shift <= f && f <= b.To*shift }
		return slices.ContainsFunc(asked.Bands, holds)
	}
	if i := slices.IndexFunc(resonances, inBand); i >= 0 {
		return []family.Warning{family.Warn("box_resonance",
			"the box resonates near %.3g GHz, in a band that was asked about, where the figures are not reliable: %s", unit.GHz.FromSI(resonances[i]), remedy)}
	}
	return []family.Warning{family.Warn("box_resonance",
		"the box resonates near %.3g GHz, and from there up it guides a wave, so the figures are not reliable: %s", unit.GHz.FromSI(resonances[0]), remedy)}
}
