package planar

import (
	"slices"

	"filtersweep/physics/internal/family"
)

// Workpiece implements family.Manufacturable.
func (g etched) Workpiece() family.Workpiece {
	b := g.board.fresh()
	copper := g.layout.Draw(b)
	source := family.Feature{Kind: family.PortFeature, Y: copper.Source, Width: b.Port.Width}
	load := family.Feature{Kind: family.PortFeature, X: copper.Length, Y: copper.Load, Width: b.Port.Width}
	var vias []family.Feature
	for _, h := range copper.Holes {
		via := family.Feature{Kind: family.ViaFeature, X: h.X, Y: h.Y, Diameter: h.Diameter}
		if h.Padded {
			via.Width = 2 * h.Diameter
		}
		vias = append(vias, via)
	}
	features := slices.Concat([]family.Feature{source}, g.layout.Features(b), vias, []family.Feature{load})
	return family.Workpiece{Form: family.Board, Features: features}
}

// Rectangles lists the copper as features, for a layout that is no run of sections along X.
func (c Copper) Rectangles() (features []family.Feature) {
	for _, island := range c.Islands {
		for _, p := range island {
			features = append(features, p.feature())
		}
	}
	return features
}

func (p Patch) feature() family.Feature {
	return family.Feature{Kind: family.RectangleFeature, X: p.Left, Y: (p.Bottom + p.Top) / 2, Length: p.Right - p.Left, Width: p.Top - p.Bottom}
}
