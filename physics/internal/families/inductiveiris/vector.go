package inductiveiris

import (
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/modal3d"
)

// Port implements family.Rectangular.
func (m *model) Port() family.Guide { return m.Guide }

// vectorModel is the irises as a mode sees them that varies across the height.
func (g *geometry) vectorModel(mode family.Mode) family.Model {
	port := []float64{g.Width}
	solid := &modal3d.Guide{
		Widths: slices.Concat(port, g.Widths, port), Heights: slices.Repeat([]float64{g.Height}, len(g.Widths)+2),
		Lengths: slices.Clone(g.Lengths), Conductivity: g.conductivity,
	}
	radii := ""
	if g.Radius > 0 {
		radii = "cutter_radius"
	}
	return solid.Sharpened(mode, modal3d.Widths, radii)
}
