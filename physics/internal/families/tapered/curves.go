package tapered

import (
	"context"

	"filtersweep/physics/internal/family"
)

// Spikes implements family.Charted.
func (m *model) Spikes(ctx context.Context, band family.Interval, modes []family.Mode, within, enough float64) ([]family.Weakest, error) {
	peaks, err := m.Search.Peaks(ctx, band, modes, within, enough)
	spikes := make([]family.Weakest, len(peaks))
	for i, p := range peaks {
		spikes[i] = family.Weakest{DB: p.Rejection(), Frequency: p.Frequency, Mode: p.Mode}
	}
	return spikes, err
}

// Passed implements family.Charted.
func (m *model) Passed(ctx context.Context, f []float64, modes []family.Mode) ([][]float64, error) {
	return m.Search.Passed(ctx, f, modes)
}
