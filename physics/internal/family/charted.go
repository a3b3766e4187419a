package family

import "context"

// Charted is a Rejecter that can also give a plot the curves of many modes, for the price of a few.
type Charted interface {
	Rejecter
	// Spikes finds the local minima of a band's rejection that are under enough dB, or within some
	// decibels of the least.
	Spikes(ctx context.Context, band Interval, modes []Mode, within, enough float64) ([]Weakest, error)
	// Passed gives, for each incident mode and each frequency, the share of the power that reaches the
	// load in all modes. It is 0 below the incident mode's cutoff.
	Passed(ctx context.Context, f []float64, modes []Mode) ([][]float64, error)
}
