package planar

import (
	"slices"

	"filtersweep/physics/internal/board/lines"
)

// keptWide is the lines.Wide of a strip between two neighbours, at one length.
type keptWide struct {
	before, strip, after *Strip
	length               float64
	wide                 *lines.Wide
}

// WideOf is what a section has beyond its line, between two narrower strips. It never changes.
func (b *Board) WideOf(before *Strip, s Section, after *Strip) *lines.Wide {
	const mostKept = 32
	var alike *lines.Wide
	for _, k := range slices.Backward(b.wides) {
		if k.strip == s.Strip && k.before == before && k.after == after {
			if k.length == s.Length {
				return k.wide
			}
			alike = k.wide
		}
	}
	var wide lines.Wide
	if alike != nil {
		wide = alike.OfLength(s.Line, s.Length)
	} else {
		wide = b.Wide(before.Line, s.Line, after.Line, s.Length)
	}
	if len(b.wides) == mostKept {
		b.wides = slices.Delete(b.wides, 0, mostKept/4)
	}
	b.wides = append(b.wides, keptWide{before: before, strip: s.Strip, after: after, length: s.Length, wide: &wide})
	return &wide
}
