package coupledline

import (
	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
)

func (l *layout) Features(b *planar.Board) (features []family.Feature) {
	if l.tap > 0 {
		return l.Draw(b).Rectangles()
	}
	islands := l.Draw(b).Islands
	for i, s := range l.shapes {
		upper := islands[i+1][0]
		features = append(features, family.Feature{
			Kind: family.SectionFeature, X: upper.Left, Y: upper.Bottom - s.gap/2, Length: l.lengths[i], Width: s.width, Gap: s.gap,
		})
	}
	return features
}
