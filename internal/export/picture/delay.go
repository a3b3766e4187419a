package picture

import (
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"filtersweep/internal/export/chart"
)

// delayPanel has the group delay across the passband, against the limit on its variation.
func (r responsePlots) delayPanel() panel {
	const height = 150
	bands, delay := r.design.Mask.Passbands, r.Delay
	from, to := bands[0].From, bands[len(bands)-1].To
	beside := max(to-from, to/1e6) / 30
	top := 1.25 * max(delay.Worst.Level, delay.Limit, 1e-6)
	p := axes("Group delay", r.frequencyLabel(), "above the least (ns)", max(from-beside, 0)/r.unit, (to+beside)/r.unit, -top/25, top)
	for _, b := range bands {
		p.Add(limit{from: b.From / r.unit, to: b.To / r.unit, level: delay.Limit, side: +1, color: transmission})
	}
	for _, c := range delay.Curves {
		line := curve{style: pen(1.1, transmission)}
		if c.Temperature != "" {
			line.style.Width = 0.3
		}
		for i, f := range c.Frequencies {
			line.points = append(line.points, plotter.XY{X: f / r.unit, Y: c.Levels[i]})
		}
		p.Add(line)
	}
	p.Add(worstPoints{[]chart.Worst{delay.Worst}, r.symbol, r.unit, "%.4g ns"})
	return panel{height, func(c draw.Canvas) { p.Draw(draw.Crop(c, 0, 0, 4, -6)) }}
}
