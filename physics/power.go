package physics

import (
	"context"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
)

// recordPower writes the greatest gap voltage over the passband, and the powers that follow from it.
func (e *evaluation) recordPower(ctx context.Context, v family.Values, guide family.PowerHandling) {
	warn := func(why string) {
		e.warn(family.Warn("passband_start", "the passband starts at %s: give passband_from or passband.from", why))
	}
	if e.unbounded() {
		v.Clear(insertionLoss)
		warn("the guide's cutoff, where loss and voltage have no bound")
		return
	}
	gaps := guide.Gaps()
	var voltage, field, overFD float64 // the greatest of each, for 1 W
	for _, band := range e.mask.Passbands {
		f := e.meter.Samples(band)
		e.volts = numeric.Resize(e.volts, len(f)*len(gaps))
		e.note(guide.Voltages(ctx, f, e.volts))
		for i := range f {
			var strongest float64
			for j, u := range e.volts[i*len(gaps):][:len(gaps)] {
				if !(u <= voltage) {
					voltage = max(voltage, u)
				}
				if !(u <= strongest*gaps[j]) {
					strongest = max(strongest, u/gaps[j])
				}
			}
			field, overFD = max(field, strongest), max(overFD, strongest/f[i])
		}
	}
	v.Set(family.GapVoltage, voltage)
	v.Set(family.BreakdownPower, family.AirBreakdown*family.AirBreakdown/(field*field))
	v.Set(family.MinFD, e.mask.Passbands[0].From*slices.Min(gaps))
	if v.Has(family.MultipactorThreshold) {
		threshold := v.Number(family.MultipactorThreshold)
		v.Set(family.MultipactorPower, threshold*threshold/(overFD*overFD))
	}
	if e.mask.Passbands[0].From <= 0 {
		v.Clear(family.MinFD)
		v.Clear(family.MultipactorPower)
		if v.Has(family.MultipactorThreshold) {
			warn("DC, where multipactor figures have no meaning")
		}
	}
}

// recordStress writes the greatest voltage and current of a lumped filter's parts over the passband.
func (e *evaluation) recordStress(v family.Values, circuit family.Stressed) {
	var volts, amperes float64
	for _, band := range e.mask.Passbands {
		u, i := e.meter.Stress(band, circuit)
		volts, amperes = max(volts, u), max(amperes, i)
	}
	v.Set(family.PartVoltage, volts)
	v.Set(family.PartCurrent, amperes)
}
