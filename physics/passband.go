package physics

import (
	"math"

	"filtersweep/physics/internal/family"
)

// The passband's requirements, as the column unmet names them.
const (
	returnLossKey     = "passband.return_loss"
	insertionLossKey  = "passband.insertion_loss"
	delayVariationKey = "passband.group_delay_variation"
)

// measureReturnLoss finds the return loss without loss, at 20 °C.
func (e *evaluation) measureReturnLoss() { e.returnLoss = e.worstReturnLoss(e.mask.Passbands) }

func (e *evaluation) worstReturnLoss(bands []Interval) float64 {
	worst := math.Inf(1)
	for _, band := range bands {
		worst = min(worst, e.meter.ReturnLoss(band))
	}
	return worst
}

// ideal reports whether the filter in service is just the lossless one at 20 °C.
func (e *evaluation) ideal() bool { return !e.traits.Lossy && !e.mask.expands() }

// carried lists the parts of the passbands in service that lie above the ports' cutoff.
func (e *evaluation) carried() (bands []Interval) {
	for _, band := range e.mask.inService(e.mask.Passbands...) {
		if band.To > e.traits.Cutoff {
			bands = append(bands, band)
		}
	}
	return bands
}

// measureActualReturnLoss finds the return loss with loss and at the worst temperature, once.
func (e *evaluation) measureActualReturnLoss() {
	switch {
	case !math.IsNaN(e.actualReturnLoss):
	case e.ideal() && !math.IsNaN(e.returnLoss):
		e.actualReturnLoss = e.returnLoss
	default:
		lossless, lossy := e.matchedBands()
		e.actualReturnLoss = e.worstReturnLoss(lossless)
		for _, band := range lossy {
			e.actualReturnLoss = min(e.actualReturnLoss, e.meter.ActualReturnLoss(band))
		}
	}
}

// matchedBands parts the carried passbands into where the actual return loss is taken without loss, and the rest.
func (e *evaluation) matchedBands() (lossless, lossy []Interval) {
	lossy = e.carried()
	if !e.unbounded() || !e.traits.Lossy {
		return nil, lossy
	}
	for i, band := range lossy {
		edge := min(band.To, nearCutoff*e.traits.Cutoff)
		lossless = append(lossless, Interval{From: band.From, To: edge})
		lossy[i].From = edge
	}
	return lossless, lossy
}

// nearCutoff is how far above a guide's cutoff, as a factor, the return loss of a passband that
// starts there is taken without loss. No lossy guide is matched at its cutoff.
const nearCutoff = 1.01

// unbounded reports whether the passband starts at a guide's cutoff. A watt takes ever more volts
// toward it, and the loss and the delay grow with them.
func (e *evaluation) unbounded() bool {
	return e.traits.Cutoff > 0 && e.mask.Passbands[0].From <= e.traits.Cutoff*(1+1e-9)
}

// measureInsertionLoss finds the insertion loss of a model that has some loss or radiation, once.
func (e *evaluation) measureInsertionLoss() {
	_, radiates := e.model.(family.Radiating)
	if !math.IsNaN(e.insertionLoss) || (!e.traits.Lossy && !radiates) {
		return
	}
	e.insertionLoss = 0
	for _, band := range e.carried() {
		e.insertionLoss = max(e.insertionLoss, e.meter.InsertionLoss(band))
	}
}

// measureDelayVariation finds how far the group delay varies over the passband, at the worst
// temperature, once. A structure that has grown s times has s times the delay.
func (e *evaluation) measureDelayVariation() {
	if !math.IsNaN(e.delayVariation) || e.unbounded() {
		return
	}
	e.delayVariation = 0
	for _, size := range e.mask.sizes {
		least, most := math.Inf(1), math.Inf(-1)
		for _, band := range e.mask.Passbands {
			low, high := e.meter.DelayRange(scaled(band, size))
			least, most = min(least, low), max(most, high)
		}
		e.delayVariation = max(e.delayVariation, size*(most-least))
	}
}

// judgePassband starts the verdict with what the mask asks of the passband. Loss is costly, so a
// figure that is not judged waits for the one design that is recorded.
func (e *evaluation) judgePassband() {
	e.margin, e.shortfall, e.unmet = math.Inf(1), 0, e.unmet[:0]
	m := e.mask
	switch {
	case m.OwnReturnLoss:
		e.judge(returnLossKey, e.returnLoss-m.ReturnLoss, returnLossSlack)
	case m.ReturnLoss > 0:
		e.measureActualReturnLoss()
		e.judge(returnLossKey, e.actualReturnLoss-m.ReturnLoss, returnLossSlack)
	case math.IsNaN(e.returnLoss):
		e.margin = math.NaN()
	}
	if m.InsertionLoss > 0 {
		e.judge(insertionLossKey, m.InsertionLoss-e.wholeInsertionLoss(), 0)
	}
	if m.DelayVariation > 0 {
		e.measureDelayVariation()
		if !(e.delayVariation <= m.DelayVariation) {
			e.unmet = append(e.unmet, delayVariationKey)
		}
	}
}

// wholeInsertionLoss is the insertion loss, which is mismatch alone in a lossless filter.
func (e *evaluation) wholeInsertionLoss() float64 {
	e.measureInsertionLoss()
	if !math.IsNaN(e.insertionLoss) {
		return e.insertionLoss
	}
	e.measureActualReturnLoss()
	return family.LossOf(1 / family.CharacteristicOf(e.actualReturnLoss))
}

// warnOfActualReturnLoss says so if a return loss that was judged without loss is far worse in service.
func (e *evaluation) warnOfActualReturnLoss() {
	const worse = 3 // dB
	if e.mask.OwnReturnLoss && e.actualReturnLoss < min(e.returnLoss, e.mask.ReturnLoss)-worse {
		e.warn(family.Warn("actual_return_loss",
			"in service the return loss is %.1f dB, and only the lossless %.1f dB is judged: give passband.return_loss to judge the actual one",
			e.actualReturnLoss, e.returnLoss))
	}
}
