package gapcoupled

import (
	"math"
	"math/cmplx"

	"filtersweep/physics/internal/board/planar"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric/dense"
)

// The strips' ends all lie on one line, so each is in the main beam of every other. In a band of 1 % or less, that
// couples distant resonators about as strongly as the gaps couple neighbours. The circuit is then no cascade,
// and is solved by its nodes: 2·i and 2·i + 1 are the two sides of gap i. Those face opposite ways, so they act
// as one slot, with the voltage between them.

// Coupled implements planar.Array.
func (l *layout) Coupled(b *planar.Board, f float64, r planar.Radiation) network.S {
	nodes := 2 * len(l.gaps)
	y := make([]complex128, nodes*nodes) // over the ports' admittance
	join := func(i, j int, own, between complex128) {
		y[i*nodes+i] += own
		y[j*nodes+j] += own
		y[i*nodes+j] += between
		y[j*nodes+i] += between
	}
	perFarad := 2 * math.Pi * f * b.Impedance
	middles := make([]float64, len(l.gaps))
	for i, g := range l.gaps {
		across := complex(r.Conductance(), perFarad*g.Series)
		join(2*i, 2*i+1, across, -across)
		y[2*i*(nodes+1)] += complex(0, perFarad*g.Before)
		y[(2*i+1)*(nodes+1)] += complex(0, perFarad*g.After)
		if i == 0 {
			continue
		}
		line := planar.Section{Strip: b.Strip(l.sizes[i-1]), Length: l.lengths[i-1]}.Lossy(f)
		series := complex(b.Impedance, 0) / line.B
		join(2*i-1, 2*i, line.A*series, -series)
		middles[i] = middles[i-1] + l.lengths[i-1] + (l.gaps[i-1].Length+g.Length)/2
	}
	for i := range l.gaps {
		for j := range i {
			distant := r.Mutual(b, f, i-j, middles[i]-middles[j])
			for _, side := range [2]int{0, 1} {
				join(2*i+side, 2*j+side, 0, distant)
				join(2*i+side, 2*j+1-side, 0, -distant)
			}
		}
	}
	return scatter(nodes, y)
}

// scatter gives the S-parameters of a nodal matrix whose ports are its first and last nodes.
func scatter(nodes int, y []complex128) network.S {
	last := nodes - 1
	y[0]++
	y[last*nodes+last]++
	volts := make([]complex128, 2*nodes) // a column for each port that is driven
	volts[0] = 2
	volts[2*last+1] = 2
	if err := dense.SolveComplex(nodes, y, volts); err != nil {
		return network.S{S11: cmplx.NaN(), S21: cmplx.NaN(), S22: cmplx.NaN()}
	}
	return network.S{S11: volts[0] - 1, S21: volts[2*last], S22: volts[2*last+1] - 1}
}
