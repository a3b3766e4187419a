package chart

import (
	"context"
	"fmt"
	"slices"

	"filtersweep/internal/export/design"
	"filtersweep/physics"
	"filtersweep/physics/unit"
)

// DelayVariation is the passband's limit on its group delay, as the column unmet names it.
const DelayVariation = "passband.group_delay_variation"

// Delay is a design's group delay across its passband. Each temperature's is taken above its own least,
// so that the limit on the variation is a level line. Frequencies are in Hz, and levels in ns.
type Delay struct {
	Curves []DelayCurve `json:"curves"`
	Limit  float64      `json:"limit"` // 0 if there is none
	Worst  Worst        `json:"worst"`
	Note   string       `json:"note"`
}

// DelayCurve is that of one passband at one temperature.
type DelayCurve struct {
	// Temperature is empty at 20 °C.
	Temperature string    `json:"temperature,omitempty"`
	Frequencies []float64 `json:"frequencies"`
	Levels      []float64 `json:"levels"`
}

// delayOf is nil unless the study asks about the delay, and the passband has one.
func delayOf(ctx context.Context, d *design.Design) (*Delay, error) {
	if d.Mask.DelayVariation == 0 && !d.Mask.ReportDelay {
		return nil, nil
	}
	curves, err := d.Filter.DelayCurves(ctx, d.Mask)
	if err != nil || len(curves) == 0 {
		return nil, err
	}
	least := map[float64]float64{} // by temperature
	for _, c := range curves {
		if known, ok := least[c.Kelvins]; !ok || slices.Min(c.Delays) < known {
			least[c.Kelvins] = slices.Min(c.Delays)
		}
	}
	nominal := curves[0].Kelvins
	delay := &Delay{Note: fmt.Sprintf("The group delay is drawn above its least in the passband, which is %s ns.", design.Digits(unit.NS.FromSI(least[nominal]), 4))}
	for _, c := range curves {
		curve := DelayCurve{Frequencies: c.Frequencies}
		if c.Kelvins != nominal {
			curve.Temperature = Celsius(c.Kelvins)
		}
		for i, tau := range c.Delays {
			level := unit.NS.FromSI(tau - least[c.Kelvins])
			curve.Levels = append(curve.Levels, level)
			if level >= delay.Worst.Level {
				delay.Worst = Worst{Frequency: c.Frequencies[i], Level: level, Where: curve.Temperature}
			}
		}
		delay.Curves = append(delay.Curves, curve)
	}
	delay.Worst.Requirement, delay.Limit = delayLimit(&d.Mask)
	delay.Worst.Missed = slices.Contains(d.Row.Get("unmet").Texts, delay.Worst.Requirement)
	return delay, nil
}

// delayLimit is the stricter of the passband's own limit and a ceiling on the column, in ns.
func delayLimit(m *physics.Mask) (requirement string, limit float64) {
	requirement, limit = DelayVariation, unit.NS.FromSI(m.DelayVariation)
	for _, l := range m.Limits {
		if l.Ceiling && l.Column == "group_delay_variation_ns" && (limit == 0 || l.Value < limit) {
			requirement, limit = l.Name(), l.Value
		}
	}
	return requirement, limit
}
