package comb

import (
	"math"

	"filtersweep/physics/internal/board/planar"
)

// tapFor is the tap that gives the external Q, where the feed presents the conductance g.
func (d *design) tapFor(g float64) float64 {
	return planar.TapAngle(d.q, d.slope(), d.impedance, g)/d.resonator.Beta() - d.nullToFoot()
}

// lowestTap keeps a feed's centre line on its resonator, and off the via.
func (d *design) lowestTap() float64 { return d.layout.footHeight(d.resonator.Width) / 2 }

// drawTap joins the feeds straight to the resonators if they then clear the bend or the via. A narrow band
// on a thick board leaves no room for that. A narrower line, the neck, then makes room, and its inductance
// weakens the feed so that the tap can stand further from the null.
func (d *design) drawTap() {
	l, port := &d.layout, d.board.Port
	foot := l.footHeight(d.resonator.Width)
	beside := l.overhang(d.resonator.Width)
	if beside > 0 { // a via's pad keeps as far from the feed as its ring is wide
		foot += l.via / 2
		beside += l.via / 2
	}
	l.tap = d.tapFor(1 / d.board.Impedance)
	if l.tap-port.Width/2 >= foot {
		return
	}
	const longest = math.Pi / 4 // a neck's electrical length
	for _, share := range [...]float64{1, 0.5, 0.25} {
		line := d.board.Strip(max(share*min(d.resonator.Width, port.Width), min(d.resonator.Width, d.board.Height/10)))
		// Through a line of impedance Z and angle φ, a port Z₀ has the conductance 1/(Z₀·(1 + (Z²/Z₀² − 1)·sin²φ)).
		ratio := line.Nominal().Impedance / d.board.Impedance
		shortest := min(max((port.Width-line.Width)/2, beside)*line.Beta(), longest)
		for step := range 21 {
			angle := shortest + (longest-shortest)*float64(step)/20
			sin := math.Sin(angle)
			l.neck = neck{line.Width, angle / line.Beta()}
			l.tap = d.tapFor(1 / (d.board.Impedance * (1 + (ratio*ratio-1)*sin*sin)))
			if l.tap >= foot+line.Width/2 {
				return
			}
		}
	}
	l.tap = max(l.tap, d.lowestTap())
}

// drawCoupledFeed lays a strip beside each end resonator. The pair is an inverter J between two quarter
// waves of impedance Z, so Q = slope·Z₀/(Z·(J·Z)²). A neck keeps a wide feed's end away from the pair.
func (d *design) drawCoupledFeed() {
	inverter := math.Sqrt(d.slope() * d.board.Impedance / (d.impedance * d.q))
	d.lineCouplings = []float64{math.Sin(math.Atan(inverter))}
	if shoulder := (d.board.Port.Width - d.resonator.Width) / 2; shoulder > d.resonator.Width/4 {
		d.layout.neck = neck{d.resonator.Width, shoulder}
	}
}
