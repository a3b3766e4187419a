package stepped

import (
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/optimize"
)

var easedWarning = family.Warn("eased_impedances",
	"some sections have an impedance nearer the ports' than asked, as their steps and neighbours alone gave more than their elements")

// tune moves the lengths. If that fails with a section shrunk to nothing, it tries again with a
// smaller step to that section. If nothing helps, the asked impedances stay.
func (d *design) tune(ctx context.Context) family.Outcome {
	const remedy = "take a thinner substrate, a lower ripple, another first, or impedances further from the ports'"
	const mostEasings = 5
	first := d.tuneLengths(ctx)
	if first.Converged {
		return first.Outcome(remedy)
	}
	asked := layout{slices.Clone(d.layout.sizes), slices.Clone(d.layout.lengths)}
	eased := optimize.Attempt{Tune: func([]float64) optimize.Result {
		if !d.ease() {
			return optimize.Result{}
		}
		return d.tuneLengths(ctx)
	}}
	result := first.OrElse(ctx, slices.Repeat([]optimize.Attempt{eased}, mostEasings)...)
	outcome := result.Outcome(remedy)
	if result.Converged {
		outcome.Warnings = append(outcome.Warnings, easedWarning)
	} else {
		d.layout = asked
	}
	return outcome
}

// ease brings some sections nearer to the ports' impedance, and reports whether there was one. They are the
// wide ones that are nearly resonant across, or else those that have all but vanished.
func (d *design) ease() bool {
	const resonant = 2.0  // radians across a section. At π it blocks the line, as a pair of stubs.
	const vanished = 0.05 // of the short-line rule's length
	return d.easeEach(func(i int) bool { return d.isLow(i) && d.strips[i].Width*d.strips[i].Beta() > resonant }) ||
		d.easeEach(func(i int) bool { return d.layout.lengths[i] <= vanished*d.shortLine(i) })
}

func (d *design) easeEach(chosen func(i int) bool) (eased bool) {
	const kept = 0.7 // of the contrast in decibels
	for i := range d.layout.lengths {
		if !chosen(i) {
			continue
		}
		contrast := math.Pow(d.ladder.contrast[i], kept)
		z := d.board.Impedance * contrast
		if d.isLow(i) {
			z = d.board.Impedance / contrast
		}
		if strip, err := d.board.StripOf(z); err == nil {
			d.strips[i] = strip
			d.layout.sizes[i] = strip.Size
			d.ladder.contrast[i] = contrast
			eased = true
		}
	}
	return eased
}

// shortLine is section i's length by the short-line rule, up to a quarter wave.
func (d *design) shortLine(i int) float64 {
	return min(d.ladder.g[i]/d.ladder.contrast[i], math.Pi/2) / d.strips[i].Beta()
}

// tuneLengths starts, whichever rule was asked for, from one that always has an answer, and that
// allows for the steps.
func (d *design) tuneLengths(ctx context.Context) optimize.Result {
	const least = 0.1 // of the short-line rule's length
	theta := ladder{g: d.lessSteps(), contrast: d.ladder.contrast}.stretched()
	free := d.Order
	if d.Order%2 == 1 {
		free = (d.Order + 1) / 2
	}
	t := planar.Tuning{Board: d.board, Goal: &d.Goal, Curve: d.curve}
	for i := range free {
		short := d.shortLine(i)
		t.VaryLength(max(theta[i]/d.strips[i].Beta(), least*short), short, family.SmallestFeature, math.Inf(1))
	}
	t.Layout = func(x []float64) planar.Layout {
		copy(d.layout.lengths, x)
		family.MirrorFrom(d.layout.lengths, free)
		return &d.layout
	}
	return t.Run(ctx)
}

// lessSteps is the prototype's elements without the inductance or capacitance of the steps beside them.
func (d *design) lessSteps() []float64 {
	g := slices.Clone(d.ladder.g)
	omega := 2 * math.Pi * d.Upper
	port := d.board.Impedance
	run := slices.Concat([]*planar.Strip{d.board.Port}, d.strips, []*planar.Strip{d.board.Port})
	for i := range g {
		for _, neighbour := range [...]*planar.Strip{run[i], run[i+2]} {
			step := d.board.StepInto(neighbour, d.strips[i])
			if d.isLow(i) {
				g[i] -= omega * step.Capacitance * port
			} else {
				g[i] -= omega * (step.Before + step.After) / port
			}
		}
	}
	return g
}
