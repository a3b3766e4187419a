package planar

import (
	"fmt"
	"slices"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/prototype"
	"filtersweep/physics/table"
)

// Spec is a goal on a board. A family's spec embeds it.
type Spec struct {
	family.Goal
	Setting Setting
}

// ResolveSpec reads a point's goal and its board.
func ResolveSpec(v family.Values, band family.Band) (s Spec, err error) {
	if s.Goal, err = family.ResolveGoal(v, band, 0); err != nil {
		return s, err
	}
	s.Setting, err = resolveSetting(v)
	if err != nil {
		return s, err
	}
	s.WiderBandAllowed = s.Setting.MeasureInFullWave
	if wavelengths := s.Setting.Height * s.Upper / family.SpeedOfLight; wavelengths > 100 && s.Setting.Medium != lines.Ideal {
		return s, fmt.Errorf("the substrate is %.3g wavelengths thick: check the units of substrate_height and of the band", wavelengths)
	}
	return s, nil
}

// Curve is the goal's prototype. With equalPorts, an even-order Chebyshev gives up some rejection
// for a load that equals the source.
func (s *Spec) Curve(equalPorts bool) prototype.Curve {
	c := prototype.Curve{Shape: s.Shape, Order: s.Order, Epsilon: s.Epsilon}
	if equalPorts {
		c.Shape = c.Shape.EqualPorts()
	}
	return c
}

// HalfWave declares a band-pass of half-wave resonators that couple across gaps. It is given the
// family's own columns, and the columns that stand for widths and gaps on ideal lines.
func HalfWave(name, summary string, columns, ideal []*table.Field, models ...string) family.Declaration {
	dimensions := []*table.Field{Widths, Gaps, family.Sections}
	return family.Declaration{
		Name:       name,
		Summary:    summary,
		Parameters: slices.Concat(Parameters(), family.BandEdges(), family.Common(family.Response)),
		Rules:      append(Rules(), family.BandEdgesRule()),
		Columns: slices.Concat([]*table.Field{family.AchievedLowerEdge, family.AchievedUpperEdge}, Columns(),
			columns, []*table.Field{Gaps, family.MinGap}, family.Prototype()),
		Geometry:   Keys(slices.Concat(ideal, dimensions)...),
		Toleranced: dimensions,
		Models:     Models(models...),
		Numerics:   4,
	}
}
