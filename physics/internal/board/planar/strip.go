package planar

import (
	"hash/maphash"
	"math"
	"sync/atomic"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/family"
)

// Strip is a line that its board remembers, so that changing a length costs no dispersion formula.
type Strip struct {
	*lines.Line
	// Size is the one number that defines the strip on its board: its width, or on ideal lines,
	// which have none, its impedance.
	Size float64

	reference float64
	nominal   lines.Wave
	steps     [2]step // the last two that led into it
}

// rememberedStrips bounds a board's memory through a long tuning.
const rememberedStrips = 8 * family.HighestOrder

// Strip is the strip of the given size, which is above zero.
func (b *Board) Strip(size float64) *Strip {
	if s := b.strips[math.Float64bits(size)]; s != nil {
		return s
	}
	if b.Ideal() {
		line, _ := b.LineOf(size, 0) // it fails only for an impedance that is not above zero
		return b.keep(line, size)
	}
	return b.keep(b.Line(size), size)
}

// StripOf is the strip whose impedance is z at the reference frequency. The error names z.
func (b *Board) StripOf(z float64) (*Strip, error) {
	asked := askedLine{b.Stack, z, b.Reference}
	slot := &foundWidths[maphash.Comparable(widthSeed, asked)%uint64(len(foundWidths))]
	if found := slot.Load(); found != nil && found.askedLine == asked {
		return b.keep(b.Line(found.width), found.width), nil
	}
	line, err := b.LineOf(z, b.Reference)
	switch {
	case err != nil:
		return nil, err
	case b.Ideal():
		return b.Strip(z), nil
	}
	slot.Store(&foundWidth{asked, line.Width})
	return b.keep(line, line.Width), nil
}

// askedLine is an impedance at a frequency, on some board.
type askedLine struct {
	stack                lines.Stack
	impedance, frequency float64
}

type foundWidth struct {
	askedLine
	width float64
}

// foundWidths keeps some of the widths that have been searched for, since the points of a grid ask for the
// same few. A width is the same whoever finds it, so results do not depend on the order of the work.
var (
	foundWidths [1024]atomic.Pointer[foundWidth]
	widthSeed   = maphash.MakeSeed()
)

func (b *Board) keep(line *lines.Line, size float64) *Strip {
	if len(b.strips) >= rememberedStrips {
		clear(b.strips)
	}
	s := &Strip{Line: line, Size: size, reference: b.Reference}
	b.strips[math.Float64bits(size)] = s
	return s
}

// step is the way into a strip from another. Its element is nil if there is no step between them.
type step struct {
	from    *Strip
	element Element
	caveats lines.Caveats
}

func (b *Board) step(from, to *Strip) step {
	for _, s := range to.steps {
		if s.from == from {
			return s
		}
	}
	s := step{from: from}
	if circuit := b.Step(from.Line, to.Line); circuit != (lines.Step{}) {
		s.element = Step(circuit)
		s.caveats = circuit.Caveats
	}
	to.steps = [2]step{s, to.steps[0]}
	return s
}

// StepInto is the circuit of the step from one strip to the next.
func (b *Board) StepInto(from, to *Strip) Step {
	circuit, _ := b.step(from, to).element.(Step)
	return circuit
}

// Nominal is the wave at the board's reference frequency.
func (s *Strip) Nominal() lines.Wave {
	if s.nominal.Index == 0 {
		s.nominal = s.At(s.reference)
	}
	return s.nominal
}

// Beta is the phase constant at the board's reference frequency.
func (s *Strip) Beta() float64 { return s.Nominal().Beta(s.reference) }

// QuarterWave is the frequency at which a length of the strip is a quarter wave, without dispersion.
func (s *Strip) QuarterWave(length float64) float64 {
	return family.SpeedOfLight / (4 * s.Static.Index * length)
}
