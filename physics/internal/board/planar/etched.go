package planar

import (
	"slices"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/table"
)

// EtchedParameters is Parameters for a family that exists only as copper. It has no ideal lines, and is
// tuned in full wave unless a point says otherwise.
func EtchedParameters() []*table.Field {
	onCopper, fullWaveFirst := *medium, *model
	onCopper.Choices = slices.DeleteFunc(slices.Clone(medium.Choices), func(c table.Choice) bool { return c.Name == string(lines.Ideal) })
	fullWaveFirst.Default.Text = inFullWave
	list := Parameters()
	list[slices.Index(list, medium)] = &onCopper
	list[slices.Index(list, model)] = &fullWaveFirst
	return list
}

// EtchedKeys is Keys for such a family.
func EtchedKeys(own ...*table.Field) []*table.Field {
	return append(append(EtchedParameters(), portWidth), own...)
}
