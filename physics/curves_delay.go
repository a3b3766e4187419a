package physics

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/measure"
)

// DelayCurve is the group delay across one passband, at one temperature.
type DelayCurve struct {
	Kelvins float64
	// Frequencies rise from one end of the band to the other, and Delays has the delay in seconds at each.
	Frequencies, Delays []float64
}

// DelayCurves gives the curves that group_delay_variation_ns is read from, with the top of each peak and
// the bottom of each dip: one for each passband at 20 °C, and then at each end of the mask's range of
// temperatures. A passband that starts at a guide's cutoff has none.
func (f *Filter) DelayCurves(ctx context.Context, m Mask) (curves []DelayCurve, err error) {
	p, err := f.plotter(ctx, m)
	if err != nil || p.unbounded() {
		return nil, err
	}
	temperatures := []float64{workshopTemperature}
	for _, end := range [...]float64{m.Temperature.From, m.Temperature.To} {
		if m.Temperature.Given() && !slices.Contains(temperatures, end) {
			temperatures = append(temperatures, end)
		}
	}
	for _, kelvins := range temperatures {
		size := m.Temperature.size(p.expansion, kelvins)
		for _, band := range m.Passbands {
			c, err := delayCurve(ctx, &p.meter, p.model, scaled(band, size))
			if err != nil {
				return nil, err
			}
			floats.Scale(1/size, c.Frequencies)
			floats.Scale(size, c.Delays)
			c.Kelvins = kelvins
			curves = append(curves, c)
		}
	}
	return curves, nil
}

// delayCurve is that of the geometry at 20 °C.
func delayCurve(ctx context.Context, meter *measure.Meter, model family.Model, band Interval) (DelayCurve, error) {
	const evenSamples = 41
	samples := meter.Samples(band)
	even := Span{From: slices.Min(samples), To: band.To, Count: evenSamples}.Frequencies()
	f := risingAbove(slices.Concat(samples, even), model.Traits().Cutoff)
	delays, err := groupDelay(ctx, model, f)
	if err != nil {
		return DelayCurve{}, err
	}
	least, variation := slices.Min(delays), slices.Max(delays)-slices.Min(delays)
	if !(variation > 0) {
		return DelayCurve{Frequencies: f, Delays: delays}, nil
	}

	// A Curve finds its extremes to 0.0004 in level, so the delay is traced as a share of its variation.
	toShares := func(delays []float64) []float64 {
		floats.AddConst(-least, delays)
		floats.Scale(1/variation, delays)
		return delays
	}
	shares := func(f []float64) ([]float64, error) {
		delays, err := groupDelay(ctx, model, f)
		return toShares(delays), err
	}
	c := Curve{Frequencies: f, Levels: toShares(delays)}
	for _, kind := range [...]float64{peaks, dips} {
		if err := c.addExtremes(shares, kind); err != nil {
			return DelayCurve{}, err
		}
	}
	floats.Scale(variation, c.Levels)
	floats.AddConst(least, c.Levels)
	return DelayCurve{Frequencies: c.Frequencies, Delays: c.Levels}, nil
}
