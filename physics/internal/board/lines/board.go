// Package lines models planar transmission lines and their discontinuities in closed form.
//
// A Board is a stack of dielectric and metal. A Line is one strip on it, and a Pair two coupled
// strips. Each is made from its dimensions or from its impedances, works out once what does not
// depend on frequency, and then gives a Wave at any frequency. They remember what they have
// worked out, so one goroutine uses them at a time. All numbers are in SI units.
//
// The formulas work in ratios to the substrate's height h:
//
//	u   a strip's width over h
//	g   a gap over h
//	t   the metal's thickness over h
//	fn  the frequency times h, in GHz·mm
//	er  the substrate's relative permittivity
//
// Single lines, steps, tees and vias follow published formulas. We cite those papers second-hand,
// and for microstrip through Jahn and Margraf, whose symbols the code keeps. Coupled lines and
// gaps are fitted to field solutions. The tests compare single lines with scikit-rf, and the fits
// with field solutions at points that were not fitted. docs/lines.md gives each model's range,
// docs/accuracy.md its error, and docs/bibliography.md lists the sources.
package lines

import (
	"math"

	"filtersweep/physics/internal/family"
)

// The vacuum's constants.
const (
	c0   = family.SpeedOfLight
	mu0  = 1.25663706127e-6
	eta0 = mu0 * c0
	eps0 = 1 / (eta0 * c0)
)

// Medium is a kind of line, as the medium column spells it.
type Medium string

// The media.
const (
	Microstrip Medium = "microstrip"
	Stripline  Medium = "stripline"
	// Ideal lines have an impedance and the dielectric's speed and loss, but no cross-section:
	// their widths, their metal loss and all of their parasitics are zero.
	Ideal Medium = "ideal"
)

// Stack describes a board.
type Stack struct {
	Medium    Medium
	Height    float64 // of the substrate; in stripline from ground to ground
	Thickness float64 // of the strips; in stripline it must be less than Height
	// Offset places a stripline's strips: from −1 on the lower ground, through 0 in the middle, to 1.
	Offset       float64
	Permittivity float64 // relative, and at least 1
	LossTangent  float64
	Conductivity float64 // 0 for a perfect conductor
}

// Board is a stack, with what its models need of it.
type Board struct {
	Stack
	// Damping is a further loss of every wave, in nepers to the radian. Perfect sets that of the metal and
	// the dielectric aside.
	Perfect   bool
	Damping   float64
	substrate substrate // in microstrip
}

// New prepares a board.
func New(s Stack) *Board {
	b := &Board{Stack: s}
	if s.Medium == Microstrip {
		b.substrate = newSubstrate(s.Permittivity)
	}
	return b
}

// Lossy reports whether any line on the board has loss.
func (b *Board) Lossy() bool {
	return b.LossTangent > 0 || b.resistive()
}

// Wave is a mode of a lossless line at one frequency.
type Wave struct {
	Impedance float64
	Index     float64 // √εeff: the speed of light over the wave's
}

// Beta is the phase constant of a wave whose frequency is f.
func (w Wave) Beta(f float64) float64 { return 2 * math.Pi / c0 * f * w.Index }

// Inductance is the line's inductance per metre.
func (w Wave) Inductance() float64 { return w.Impedance * w.Index / c0 }

// Capacitance is the line's capacitance per metre.
func (w Wave) Capacitance() float64 { return w.Index / (w.Impedance * c0) }

// pow is x^y for x ≥ 0 and a y that is not 0. It is several times as fast as math.Pow.
func pow(x, y float64) float64 { return math.Exp(y * math.Log(x)) }

func square(x float64) float64 { return x * x }

func cube(x float64) float64 { return x * x * x }
