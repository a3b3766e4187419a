package report

import (
	"context"
	"math"
	"slices"

	"filtersweep/internal/export/chart"
	"filtersweep/internal/export/design"
	"filtersweep/physics"
)

// response is a design's curves and its mask, packed small. Frequencies are in Hz.
type response struct {
	From   float64       `json:"from"` // the span to show
	Top    float64       `json:"top"`
	Curves []curve       `json:"curves"`
	Worst  []chart.Worst `json:"worst"`
	Notes  []string      `json:"notes,omitempty"`
	Delay  *chart.Delay  `json:"delay,omitempty"`
	// Temperatures names the two ends of the range, if there is one.
	Temperatures []string `json:"temperatures,omitempty"`

	Passbands     [][2]float64 `json:"passbands"`
	ReturnLoss    float64      `json:"returnLoss"`
	InsertionLoss float64      `json:"insertionLoss"`
	Stopbands     []stopband   `json:"stopbands"`
}

// curve is a chart.Curve in small whole numbers.
type curve struct {
	Label        string     `json:"label"`
	Kind         chart.Kind `json:"kind"`
	Requirements []string   `json:"requirements"`
	// Shifts are the factors on the frequencies at the two ends of the range of temperatures.
	Shifts []float64 `json:"shifts,omitempty"`
	// Frequencies are second differences, in frequencyUnits of Top. If there are none, they are the last curve's.
	Frequencies []int `json:"frequencies,omitempty"`
	Levels      []int `json:"levels"` // first differences: see level
}

type stopband struct {
	Name      string  `json:"name"`
	Label     string  `json:"label"`
	From      float64 `json:"from"`
	To        float64 `json:"to"`
	Rejection float64 `json:"rejection"`
}

const frequencyUnit = 1e-7

// responseOf is nil if there is no band to show.
func responseOf(ctx context.Context, d *design.Design) (*response, error) {
	span := d.Filter.Span(d.Mask)
	if span.Count < 2 {
		return nil, nil
	}
	c, err := chart.Of(ctx, d, frequencies(d, span))
	if err != nil {
		return nil, err
	}
	m := &d.Mask
	r := &response{From: span.From, Top: span.To, Worst: c.Worst, Notes: c.Notes, ReturnLoss: m.ReturnLoss, InsertionLoss: m.InsertionLoss}
	for i := range r.Worst {
		r.Worst[i].Frequency = round(r.Worst[i].Frequency, 8)
		r.Worst[i].Level = round(r.Worst[i].Level, 5)
	}
	r.Delay = rounded(c.Delay)
	for _, b := range m.Passbands {
		r.Passbands = append(r.Passbands, [2]float64{math.Round(b.From), math.Round(b.To)})
	}
	for _, s := range m.Stopbands {
		r.Stopbands = append(r.Stopbands, stopband{s.Name, chart.BandLabel(s), s.From, s.To, s.Rejection})
	}
	if m.Temperature.Given() {
		r.Temperatures = []string{chart.Celsius(m.Temperature.From), chart.Celsius(m.Temperature.To)}
	}
	for i, v := range c.Curves {
		packed := curve{Label: v.Label, Kind: v.Kind, Requirements: v.Requirements, Levels: differences(v.Levels, 1, level)}
		if i == 0 || !slices.Equal(v.Frequencies, c.Curves[i-1].Frequencies) {
			packed.Frequencies = differences(v.Frequencies, 2, func(f float64) int { return int(math.Round(f / r.Top / frequencyUnit)) })
		}
		if len(v.Shifts()) > 1 {
			packed.Shifts = []float64{round(v.Cold, 10), round(v.Hot, 10)}
		}
		r.Curves = append(r.Curves, packed)
	}
	return r, nil
}

// rounded drops the digits of a delay that no plot shows. It may be nil.
func rounded(delay *chart.Delay) *chart.Delay {
	if delay == nil {
		return nil
	}
	for _, c := range delay.Curves {
		for i := range c.Levels {
			c.Frequencies[i] = round(c.Frequencies[i], 8)
			c.Levels[i] = round(c.Levels[i], 5)
		}
	}
	return delay
}

// differences makes whole numbers of a list, and takes their differences some number of times.
func differences(list []float64, times int, whole func(float64) int) []int {
	steps := make([]int, len(list))
	for i, x := range list {
		steps[i] = whole(x)
	}
	for range times {
		for i := len(steps) - 1; i > 0; i-- {
			steps[i] -= steps[i-1]
		}
	}
	return steps
}

// level is 400 times the root of the loss in dB, as a whole number. That is good to 0.0006 dB in a
// ripple of 0.05 dB and to 0.02 dB at 60 dB.
func level(decibels float64) int {
	return int(math.Round(400 * math.Sqrt(min(max(-decibels, 0), 200))))
}

// frequencies has a few even steps from each knot to the next. The steps are whole numbers of the
// frequencyUnit, so that most second differences are zero.
func frequencies(d *design.Design, span physics.Span) []float64 {
	const steps = 6
	unit := frequencyUnit * span.To
	var all []float64
	at := math.Ceil(span.From / unit)
	for _, knot := range knots(d, span) {
		step := math.Floor((knot/unit - at) / steps)
		for i := 0; i < steps && step > 0; i++ {
			all = append(all, at*unit)
			at += step
		}
	}
	return append(all, span.To)
}

// knots are spread over the span, and crowd where the response turns: a lobe's width apart in the
// design's own passband, and on the skirts beside it.
func knots(d *design.Design, span physics.Span) []float64 {
	const overall, skirt = 32, 5
	own, err := physics.MaskOf(physics.Request{}, d.Row)
	if err != nil {
		own = d.Mask
	}
	all := append(d.Mask.Edges(), span.From, span.To)
	for i := range overall {
		f := span.From + (span.To-span.From)*float64(i)/overall
		if !slices.ContainsFunc(own.Passbands, func(b physics.Interval) bool { return b.From < f && f < b.To }) {
			all = append(all, f)
		}
	}
	lobes := max(12, 3*int(d.Row.Get("filter_order").Number)/2)
	for i, b := range own.Passbands {
		width := b.To - b.From
		for k := range lobes + 1 {
			share := (1 - math.Cos(math.Pi*float64(k)/float64(lobes))) / 2
			if len(own.Passbands) == 1 && b.From > 0 && b.To >= 5*b.From { // a high-pass's lobes crowd in 1/f
				all = append(all, 1/(1/b.From+share*(1/b.To-1/b.From)))
			} else {
				all = append(all, b.From+share*width)
			}
		}
		if len(own.Passbands) > 1 { // a band-stop's skirts are as wide as its gap
			width = own.Passbands[1].From - own.Passbands[0].To
			if i == 0 {
				all = append(all, b.To+width/2)
			}
		}
		for k := range skirt {
			reach := width * math.Pow(3, -float64(k))
			all = append(all, b.From-reach, b.From+reach/10, b.To-reach/10, b.To+reach)
		}
	}
	slices.Sort(all)
	return slices.DeleteFunc(all, func(f float64) bool { return f < span.From || f > span.To })
}
