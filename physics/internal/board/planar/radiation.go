package planar

import (
	"math"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
)

// The open end of a microstrip acts on the air as a short slot does, with the strip's voltage across it. The slot
// is as long as a parallel-plate line of the strip's impedance is wide. On an open board it radiates, and in a
// box it excites the box's lowest mode, below its cutoff. Either way it couples to distant ends.

// Radiation is what a circuit is given to stand for that. It is fitted to a full-wave response.
type Radiation struct {
	// damping is the attenuation along the lines, over their phase constant, that would lose as much.
	damping float64
	// coupled says that the circuit is taken as an Array.
	coupled bool
	// excess is by what share the coupling between slots exceeds its estimate, as a real and an imaginary
	// part. The first pair is for neighbours, and the last for all that are further apart.
	excess [6]float64
}

// Array is a circuit whose open ends stand in a row, and couple to each other.
type Array interface {
	// Coupled is the whole circuit's response with that coupling, and with the board's loss.
	Coupled(b *Board, f float64, r Radiation) network.S
}

// slotLength is that at the end of a feed.
func (b *Board) slotLength() float64 {
	return family.VacuumImpedance * b.Height / (b.Impedance * b.Port.Static.Index)
}

// estimatedRadiation is where a fit of the circuit starts, for a band about the frequency f.
func (c *Circuit) estimatedRadiation(f float64) Radiation {
	b := c.Board
	if c.Array == nil || b.Medium != lines.Microstrip {
		return Radiation{}
	}
	if b.Boxed() {
		// These are about what fits find in the usual box, whose higher modes weaken the nearer couplings.
		return Radiation{coupled: true, excess: [6]float64{-0.75, 0, -0.55, 0, -0.25, 0}}
	}
	// A slot of length l in a ground plane has a conductance of (k0·l)²/(3π·η).
	angle := 2 * math.Pi * f * b.slotLength() / family.SpeedOfLight
	conductance := angle * angle / (3 * math.Pi * family.VacuumImpedance) * b.Impedance
	return Radiation{coupled: true, damping: conductance * 2 / math.Pi}
}

// weakened has only a share of the coupling between slots.
func (r Radiation) weakened(share float64) Radiation {
	for i := 0; i < len(r.excess); i += 2 {
		r.excess[i] = share*(1+r.excess[i]) - 1
		r.excess[i+1] *= share
	}
	return r
}

// Conductance is that of one slot, over the ports' admittance. Two damp a half wave as much as damping does.
func (r *Radiation) Conductance() float64 { return r.damping * math.Pi / 2 }

// Mutual is the admittance between two slots that face the same way along the board, over the ports'. They are
// so many places apart in their row, and at the given distance.
func (r *Radiation) Mutual(b *Board, f float64, places int, distance float64) complex128 {
	k0 := 2 * math.Pi * f / family.SpeedOfLight
	pair := r.excess[min(2*places, len(r.excess))-2:]
	if !b.Boxed() {
		// This is the field of a Hertzian dipole in its equatorial plane.
		u := k0 * distance
		sin, cos := math.Sincos(u)
		field := complex(cos, -sin) * complex(1/(u*u), (u*u-1)/(u*u*u))
		return numeric.Times(field, 1.5*r.Conductance()) * complex(1+pair[0], pair[1])
	}
	// The mode is the TE10 of a guide whose two layers are capacitors in series. Its wave admittance is α/(j·k0·η).
	width, height := b.Port.Width+2*b.setting.Clearance, b.Height+b.setting.Lid
	permittivity := height / (b.Height/b.Permittivity + b.setting.Lid)
	alpha := math.Sqrt(max(math.Pi*math.Pi/(width*width)-permittivity*k0*k0, 0))
	share := b.slotLength() * b.slotLength() / (width * height)
	return complex(0, -(1+pair[0])*share*alpha*b.Impedance/(k0*family.VacuumImpedance)*math.Exp(-alpha*distance))
}

// damped is the circuit's response with some radiation. Unless it is an Array, that lies evenly along its lines.
func (c *Circuit) damped(f float64, r Radiation, lossy bool) network.S {
	b := c.Board
	b.Perfect = !lossy
	defer func() { b.Perfect, b.Damping = false, 0 }()
	if r.coupled {
		return c.Array.Coupled(b, f, r)
	}
	b.Damping = r.damping
	return c.scatter(func(e Element) network.Chain { return e.Lossy(f) })
}
