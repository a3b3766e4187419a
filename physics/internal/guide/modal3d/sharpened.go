package modal3d

import (
	"context"

	"filtersweep/physics/internal/family"
)

// Sharpened is the model of another family's filter, for a mode that varies across the height. That
// family's own solver has no such modes, and this one has only sharp corners.
type Sharpened struct {
	Model
	// Stepped is the dimension that changes from section to section.
	Stepped Dimension
	// Radii names the parameters whose rounding is left out, or is empty if the filter is sharp.
	Radii string
}

// Sharpened is such a model of this guide.
func (g *Guide) Sharpened(mode family.Mode, stepped Dimension, radii string) Sharpened {
	return Sharpened{Model{Search: g.Search(Normal), Incident: mode}, stepped, radii}
}

// Gradient implements family.Differentiable.
func (m Sharpened) Gradient(ctx context.Context, f []float64, k, dk []complex128) error {
	return m.Model.Gradient(ctx, f, k, dk, m.Stepped, Lengths)
}

// Warnings implements family.Model.
func (m Sharpened) Warnings(family.AskedUpTo) []family.Warning {
	if m.Radii == "" {
		return nil
	}
	return []family.Warning{family.Warn("sharp_profile",
		"the modes that vary across the height, such as TE01, are measured on the sharp profile, without %s", m.Radii)}
}
