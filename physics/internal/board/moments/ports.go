package moments

import (
	"math/cmplx"

	"filtersweep/physics/internal/network"
)

// A port is calibrated with a plain length of its feed, which has the same port at each end and three
// taps about its middle. The even and the odd standing wave of that line give its impedance and its phase
// constant, and the chain matrix from the port to its middle.
type port struct {
	line          *reduced
	probe, beyond float64 // as in the plan
}

// feedLine is a port's calibration at one frequency.
type feedLine struct {
	impedance, beta complex128
	own, far        complex128 // the line's Y11 and Y12
	// odd is the current at the middle for opposite voltages at the ports. Even is the voltage there, over
	// the impedance, for equal ones.
	odd, even complex128
	turn      complex128 // the delay from the middle of the line to the feed's plane
}

// calibrate reads the first row of the line's Y. Spurious is the part of the attenuation that is the
// ports' own radiation, and no property of the feed.
func (p *port) calibrate(y []complex128, spurious float64) feedLine {
	before, middle, after := y[2], y[3], y[4]
	angle := p.angle(y) - complex(0, spurious)
	l := feedLine{own: y[0], far: y[1], odd: 2 * middle, beta: scale(angle, 1/p.probe)}
	l.even = (before - after) / (1i * cmplx.Sin(angle))
	l.impedance = -2 * l.far / (l.odd * l.even)
	l.turn = cmplx.Exp(scale(-1i*l.beta, p.beyond))
	return l
}

// angle is the line's electrical length between two taps.
func (p *port) angle(y []complex128) complex128 { return cmplx.Acos((y[2] + y[4]) / (2 * y[3])) }

// admittances are the board's Y at each frequency, and each port's calibration.
func (s *Solution) admittances(k0 []float64, lossy bool) (y [][]complex128, feeds [2][]feedLine, err error) {
	lossy = lossy && s.board.spectrum.lossy()
	at := s.board.spectrum.query(k0, lossy)
	if y, err = s.board.admittances(at); err != nil {
		return nil, feeds, err
	}
	modes := s.ports[0].line.spectrum
	if modes != s.board.spectrum {
		at = modes.query(k0, lossy)
	}
	radiatesToo := lossy && modes.open()
	var perfect query
	if radiatesToo {
		perfect = modes.query(k0, false)
	}
	var line, lossless [][]complex128
	for i, p := range s.ports {
		if i == 0 || p.line != s.ports[0].line {
			if line, err = p.line.admittances(at); err != nil {
				return nil, feeds, err
			}
			lossless = line
			if radiatesToo {
				if lossless, err = p.line.admittances(perfect); err != nil {
					return nil, feeds, err
				}
			}
		}
		for f := range k0 {
			spurious := 0.0
			if modes.open() {
				spurious = imag(p.angle(lossless[f]))
			}
			feeds[i] = append(feeds[i], p.calibrate(line[f], spurious))
		}
	}
	return y, feeds, nil
}

// deembed turns the board's Y between its ports into S at the feeds' planes.
func deembed(y []complex128, feeds [2]feedLine) network.S {
	var incident, reflected [2][2]complex128 // at each plane, for a volt at each port
	for plane, l := range feeds {
		root := cmplx.Sqrt(l.impedance)
		for driven := range 2 {
			var volts complex128
			if driven == plane {
				volts = 1
			}
			current := y[2*driven+plane]
			v := ((l.own-l.far)*volts - current) / l.odd
			i := (current - (l.own+l.far)*volts) / l.even
			incident[plane][driven] = (v + i) * l.turn / root
			reflected[plane][driven] = (v - i) / l.turn / root
		}
	}
	a, b := incident, reflected
	determinant := a[0][0]*a[1][1] - a[0][1]*a[1][0]
	return network.S{
		S11: (b[0][0]*a[1][1] - b[0][1]*a[1][0]) / determinant,
		S21: (b[1][0]*a[1][1] - b[1][1]*a[1][0]) / determinant,
		S22: (b[1][1]*a[0][0] - b[1][0]*a[0][1]) / determinant,
	}
}
