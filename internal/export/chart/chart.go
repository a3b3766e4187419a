// Package chart works out what a plot of one design shows, for the report and the pictures alike: its
// curves with their names, the worst point of each band, and the notes that say how to read them.
package chart

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"filtersweep/internal/export/design"
	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// The passband's requirements, as the column unmet names them.
const (
	ReturnLoss    = "passband.return_loss"
	InsertionLoss = "passband.insertion_loss"
)

// Chart is a design's response against its mask. Frequencies are in Hz, and levels in dB.
type Chart struct {
	Curves []Curve // S11 and S21 come first
	Worst  []Worst
	Notes  []string
	Delay  *Delay // nil unless the study asks about it
}

// Kind says what a curve is of.
type Kind string

// The kinds of curve.
const (
	Reflection   Kind = "S11"
	Transmission Kind = "S21"
	Lossless     Kind = "lossless S11" // which alone is held to the design's own return loss
	Mode         Kind = "mode"         // one that a stopband's limit holds
	FreeMode     Kind = "free mode"    // one that is only reported
)

// Curve is a curve with its name in a legend. The curves of one mode in several stopbands have one Label.
type Curve struct {
	physics.Curve
	Kind  Kind
	Label string
}

// Shifts lists the factors on the curve's frequencies at which it is drawn: 1 for 20 °C, and then those of
// the other temperatures.
func (c *Curve) Shifts() []float64 {
	shifts := []float64{1}
	for _, shift := range [...]float64{c.Cold, c.Hot} {
		if !slices.Contains(shifts, shift) {
			shifts = append(shifts, shift)
		}
	}
	return shifts
}

// Worst is the point at which one of the design's figures is read.
type Worst struct {
	Requirement string  `json:"requirement"`
	Frequency   float64 `json:"frequency"`
	Level       float64 `json:"level"`
	Where       string  `json:"where,omitempty"` // the mode and the temperature, if there are several
	Missed      bool    `json:"missed,omitempty"`
}

// Of charts a design that has a Filter, with S11 and S21 at some frequencies at least.
func Of(ctx context.Context, d *design.Design, frequencies []float64) (*Chart, error) {
	curves, err := d.Filter.Curves(ctx, d.Mask, frequencies)
	if err != nil {
		return nil, err
	}
	c := &Chart{}
	for _, curve := range curves {
		c.Curves = append(c.Curves, named(d, curve))
	}
	if c.hasModes() && d.Filter.Cutoff() > 0 {
		c.Curves[1].Label += " in TE10"
	}
	c.markWorst(d, ReturnLoss, +1, d.Mask.Passbands...)
	if d.Mask.InsertionLoss > 0 || d.Row.Get("insertion_loss_db").Kind != table.Null {
		c.markWorst(d, InsertionLoss, -1, d.Mask.Passbands...)
	}
	for _, s := range d.Mask.Stopbands {
		c.markWorst(d, s.Name, +1, physics.Interval{From: s.From, To: s.To})
	}
	c.Notes = c.notes(d)
	c.Delay, err = delayOf(ctx, d)
	return c, err
}

func named(d *design.Design, c physics.Curve) Curve {
	switch kind := Kind(c.Name); kind {
	case Reflection, Transmission:
		return Curve{c, kind, "|" + c.Name + "|"}
	case Lossless:
		return Curve{c, kind, "|S11| without loss"}
	}
	curve := Curve{c, Mode, c.Name}
	if c.Name == "TE10" || c.Name == "TEM" {
		curve.Label += " into all modes"
	}
	limits := func(s physics.Stopband) bool { return s.Rejection > 0 && slices.Contains(c.Requirements, s.Name) }
	if !slices.ContainsFunc(d.Mask.Stopbands, limits) {
		curve.Kind = FreeMode
		curve.Label += ", no limit"
	}
	return curve
}

// Has reports whether there is a curve of some kind.
func (c *Chart) Has(kind Kind) bool {
	return slices.ContainsFunc(c.Curves, func(v Curve) bool { return v.Kind == kind })
}

func (c *Chart) hasModes() bool { return c.Has(Mode) || c.Has(FreeMode) }

// markWorst finds where a requirement's curves are highest in its bands, or for a sign of -1 lowest.
func (c *Chart) markWorst(d *design.Design, requirement string, sign float64, bands ...physics.Interval) {
	const (
		rounding = 1e-12
		same     = 1e-4 // dB; of curves that are as bad, the first is named
	)
	worst := Worst{Requirement: requirement, Level: -sign * math.Inf(1), Missed: slices.Contains(d.Row.Get("unmet").Texts, requirement)}
	for _, curve := range c.Curves {
		if !slices.Contains(curve.Requirements, requirement) {
			continue
		}
		for _, shift := range curve.Shifts() {
			for i, level := range curve.Levels {
				f := shift * curve.Frequencies[i]
				holds := func(b physics.Interval) bool { return b.From*(1-rounding) <= f && f <= b.To*(1+rounding) }
				if sign*level > sign*worst.Level+same && slices.ContainsFunc(bands, holds) {
					worst.Frequency, worst.Level = f, level
					worst.Where = c.where(d, &curve, shift)
				}
			}
		}
	}
	if worst.Frequency > 0 {
		c.Worst = append(c.Worst, worst)
	}
}

// where names the mode and the temperature of a curve.
func (c *Chart) where(d *design.Design, curve *Curve, shift float64) string {
	var words []string
	switch {
	case curve.Kind == Mode || curve.Kind == FreeMode:
		words = append(words, curve.Name)
	case curve.Kind == Transmission && c.hasModes() && d.Filter.Cutoff() > 0:
		words = append(words, "TE10")
	}
	switch shift {
	case 1:
	case curve.Cold:
		words = append(words, Celsius(d.Mask.Temperature.From))
	default:
		words = append(words, Celsius(d.Mask.Temperature.To))
	}
	return strings.Join(words, ", ")
}

// Celsius writes a temperature that is given in kelvins.
func Celsius(kelvins float64) string {
	return strings.Replace(design.Digits(math.Round(10*unit.Celsius.FromSI(kelvins))/10, 6), "-", "−", 1) + " °C"
}

// BandLabel is a stopband's name, with the modes that it lists.
func BandLabel(s physics.Stopband) string {
	if len(s.Modes) == 0 {
		return s.Name
	}
	return s.Name + ": " + design.ModeNames(s.Modes)
}

func (c *Chart) notes(d *design.Design) (notes []string) {
	if d.Filter.Lossy() {
		notes = append(notes, "The curves include loss.")
	}
	if c.hasModes() {
		notes = append(notes, "A mode's curve is all the power that reaches the load when that mode comes in.")
	}
	if c.Has(Lossless) {
		notes = append(notes, "The dashed limit is the design's own return loss, and holds only the dashed curve, which has no loss and is at 20 °C.")
	}
	if s21 := &c.Curves[1]; len(s21.Shifts()) > 1 {
		t, edge := d.Mask.Temperature, d.Mask.Passbands[len(d.Mask.Passbands)-1].To
		notes = append(notes, fmt.Sprintf("The bold curves are at 20 °C. The thin ones show the spread: at the passband's upper edge, the response moves by %s at %s and by %s at %s.",
			signed(edge*(s21.Cold-1)), Celsius(t.From), signed(edge*(s21.Hot-1)), Celsius(t.To)))
	}
	return notes
}

// signed writes a change of frequency.
func signed(change float64) string {
	symbol, size := design.FrequencyUnit(math.Abs(change))
	sign := "+"
	if change < 0 {
		sign = "−"
	}
	return sign + design.Digits(math.Abs(change)/size, 3) + " " + symbol
}
