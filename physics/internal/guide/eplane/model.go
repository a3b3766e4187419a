package eplane

import (
	"context"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/corner"
	"filtersweep/physics/internal/guide/modal"
	"filtersweep/physics/unit"
)

// Method is how a stepped guide is analysed, for family.Declaration.Models.
const Method = "full-wave Galerkin analysis of E-plane steps, with edge-singular aperture functions"

// Solver makes a solver of the profile, for phase constants up to about beta.
func (p Profile) Solver(lengths []float64, beta float64) *modal.Solver {
	return modal.New(p, lengths, family.Palindrome(p) && family.Palindrome(lengths), beta)
}

func solverOf(p Profile, lengths []float64, radii corner.Radii) modal.Structure {
	if radii.Sharp() {
		return p.Solver(lengths, 0)
	}
	return (&Rounded{Profile: p, Radii: radii}).Solver(lengths, 0)
}

// model is a guide as one of its TEm0 modes sees it.
type model struct {
	modal.Model
	guide *Guide
}

// Model implements family.Geometry.
func (g *Guide) Model() family.Model {
	if g.Solver == nil {
		g.Solver = solverOf(g.Profile(), g.Lengths, g.Radii)
	}
	return &model{modal.Model{Solver: g.Solver, Cutoff: family.Guide{Width: g.Width}.Cutoff(), Index: 1}, g}
}

// Sketch implements family.Sketcher.
func (m *model) Sketch() {
	if solver, ok := m.Solver.(family.Sketcher); ok {
		solver.Sketch()
	}
}

// Gradient implements family.Differentiable.
func (m *model) Gradient(_ context.Context, f []float64, k, dk []complex128) error {
	m.Solver.Equations().Gradient(m.Betas(f), k, dk, 2*len(m.guide.Lengths), m.guide.share())
	return nil
}

// Transmission implements family.Converting.
func (m *model) Transmission(ctx context.Context, f []float64, t []complex128) error {
	return m.Model.Transmission(ctx, m, f, t)
}

// Modes implements family.Multimoded.
func (m *model) Modes(below float64) []family.Mode { return family.TEm0Modes(m.Cutoff, below) }

// Mode implements family.Multimoded. Every TEm0 mode sees the same steps, at its own β.
func (m *model) Mode(mode family.Mode) family.Model {
	if !mode.IsTEm0() {
		return m.guide.vectorModel(mode)
	}
	higher := *m
	higher.Cutoff *= float64(mode.M)
	return &higher
}

// SpuriousPassband implements family.Spurious. At a constant width TEm0 sees the same filter as
// TE10, so it passes from its own cutoff up to where it has the phase constant of the band's edge.
func (m *model) SpuriousPassband(mode family.Mode, edge float64) (family.Interval, bool) {
	from := float64(mode.M) * m.Cutoff
	to := family.Frequency(family.Wavenumber(edge, m.Cutoff), from)
	return family.Interval{From: from, To: to}, mode.IsTEm0() && mode.M > 1
}

// Warnings implements family.Model.
func (m *model) Warnings(asked family.AskedUpTo) (warnings []family.Warning) {
	h := m.guide.Heights
	if te20 := 2 * m.Cutoff; asked.Unmoded > te20 {
		warnings = append(warnings, family.Warn("te20_in_stopband",
			"TE20 propagates above %s, and a stopband there is measured in TE10 alone: give it modes: all", family.Show(te20, unit.GHz)))
	} else if asked.Passband > te20 {
		warnings = append(warnings, family.Warn("te20_in_passband", "TE20 propagates above %s, which is in the passband", family.Show(te20, unit.GHz)))
	}
	if asked.Highest() > m.Onset(m.guide.share()*max(h[0], h[len(h)-1])) {
		warnings = append(warnings, family.Warn("mode_conversion",
			"the ports carry a higher mode that the steps excite, at some frequencies asked about; rejection there counts the power that leaves in every mode, without the walls' loss, and S21 only that in the mode that came in"))
	}
	if asked.Passband > m.Onset(m.guide.share()*slices.Max(h)) {
		warnings = append(warnings, family.Warn("overmoded_section", "the tallest section carries a higher mode in the passband"))
	}
	if m.Solver.Coarse() {
		warnings = append(warnings, modal.CoarseWarning)
	}
	return warnings
}
