package eplane

import (
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/modal3d"
)

// Port implements family.Rectangular.
func (m *model) Port() family.Guide {
	return family.Guide{Width: m.guide.Width, Height: m.guide.Heights[0]}
}

// vectorModel is the guide as a mode sees it that varies across the height.
func (g *Guide) vectorModel(mode family.Mode) family.Model {
	solid := &modal3d.Guide{
		Widths: slices.Repeat([]float64{g.Width}, len(g.Heights)), Heights: slices.Clone(g.Heights), Lengths: slices.Clone(g.Lengths),
		Conductivity: g.Conductivity, Flat: !g.Symmetric,
	}
	radii := ""
	if !g.Radii.Sharp() {
		radii = "cutter_radius and edge_radius"
	}
	return solid.Sharpened(mode, modal3d.Heights, radii)
}
