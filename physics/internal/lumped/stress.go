package lumped

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"filtersweep/physics/internal/numeric"
)

// Stress implements family.Stressed. It starts from 1 V across the load and works back to the
// source, and then scales the whole to a wave of 1 W, whose peak is √(2·R) volts.
func (c *Circuit) Stress(f []float64, to []float64) []float64 {
	parts := c.lossyParts()
	for _, x := range f {
		parts.omega = 2 * math.Pi * x
		first := len(to)
		v, i := complex(1, 0), complex(1/c.Load, 0)
		for j := len(c.Branches) - 1; j >= 0; j-- {
			b := &c.Branches[j]
			shared := parts.ofBranch(b) // by both arms: a shunt branch's current, or a series branch's voltage
			if b.Shunt {
				shared *= v
				i += shared
			} else {
				shared *= i
				v += shared
			}
			to = parts.stress(to, b.arm(), numeric.Norm(shared), !b.Shunt)
			if b.Trapped() {
				to = parts.stress(to, b.trap(), numeric.Norm(shared), !b.Shunt)
			}
		}
		floats.Scale(2*c.Source/numeric.Norm((v+i*complex(c.Source, 0))/2), to[first:])
	}
	return to
}

// StressedParts implements family.Stressed.
func (c *Circuit) StressedParts() (names []string) {
	add := func(a arm, id string) {
		if a.l != 0 {
			names = append(names, "L"+id)
		}
		if a.c != 0 {
			names = append(names, "C"+id)
		}
	}
	for j, b := range slices.Backward(c.Branches) {
		id := strconv.Itoa(j + 1)
		add(b.arm(), id)
		if b.Trapped() {
			add(b.trap(), "T"+id)
		}
	}
	return names
}

// stress appends the squared voltage and current of each part of an arm, from the square of the
// voltage across the arm, or else of the current through it.
func (p *lossyParts) stress(to []float64, a arm, shared float64, isVoltage bool) []float64 {
	// Parts in parallel share a voltage, and parts in series a current. A lone part has what the arm has.
	if a.l != 0 && a.c != 0 && isVoltage != a.parallel {
		shared *= numeric.Norm(p.ofArm(a, isVoltage))
		isVoltage = a.parallel
	}
	if a.l != 0 {
		across := shared
		if !isVoltage {
			across *= numeric.Norm(p.coil(a.l))
		}
		to = append(to, across, across/numeric.Norm(p.bare(a.l)))
	}
	switch admittance := numeric.Norm(p.capacitor(a.c)); {
	case a.c == 0:
		return to
	case isVoltage:
		return append(to, shared, shared*admittance)
	default:
		return append(to, shared/admittance, shared)
	}
}
