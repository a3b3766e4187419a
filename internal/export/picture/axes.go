package picture

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

func axes(title, xLabel, yLabel string, left, right, bottom, top float64) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text, p.Title.TextStyle, p.Title.Padding = title, aligned(style(10, ink), draw.XCenter, draw.YTop), 4
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	if left > 0 && left < right/200 {
		left = 0
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = left, right, bottom, top
	for _, a := range []*plot.Axis{&p.X, &p.Y} {
		a.Label.TextStyle.Font, a.Tick.Label.Font = style(9, ink).Font, style(9, ink).Font
		a.Padding, a.Label.Padding, a.Tick.Length = 0, 3, 3
		a.LineStyle, a.Tick.LineStyle = pen(0.6, ink), pen(0.6, ink)
		a.Tick.Marker = ticks(6)
	}
	if title == "Response" {
		p.X.Tick.Marker, p.Y.Tick.Marker = ticks(10), ticks(10)
	}
	grid := plotter.NewGrid()
	grid.Vertical, grid.Horizontal = pen(0.4, color.Gray{0xdd}), pen(0.4, color.Gray{0xdd})
	p.Add(grid)
	return p
}

// ticks marks round numbers, at most this many steps of them.
type ticks float64

// Ticks implements plot.Ticker.
func (most ticks) Ticks(from, to float64) (marks []plot.Tick) {
	step := roundUp((to - from) / float64(most))
	decimals := max(0, int(math.Ceil(-math.Log10(step)-1e-9)))
	for i := math.Ceil(from/step - 1e-9); i*step <= to+step*1e-9; i++ {
		label := strings.Replace(strconv.FormatFloat(i*step+0, 'f', decimals, 64), "-", "−", 1)
		marks = append(marks, plot.Tick{Value: min(max(i*step, from), to), Label: label})
	}
	return marks
}

// roundUp is the least of 1, 2 and 5 times a power of ten that is not below x.
func roundUp(x float64) float64 {
	decade := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, m := range [...]float64{1, 2, 5} {
		if m*decade >= x {
			return m * decade
		}
	}
	return 10 * decade
}
