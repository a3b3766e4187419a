package physics

import (
	"context"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/measure"
)

// PartStress is what one inductor or capacitor must withstand: its greatest peak amplitudes, for 1 W
// into the filter and a matched load. Both go as the root of the power.
type PartStress struct {
	Name           string  // as in the netlist
	Value          float64 // in henries or farads
	Volts, Amperes float64
}

// Stresses gives each part of a lumped filter over some bands, from the source to the load. Other filters have none.
func (f *Filter) Stresses(bands []Interval) ([]PartStress, error) {
	circuit, ok := f.model.(family.Stressed)
	if !ok || len(bands) == 0 {
		return nil, nil
	}
	var pieces []Interval
	for _, band := range bands {
		if err := f.checkBand(band); err != nil {
			return nil, err
		}
		pieces = append(pieces, crowdedAtTheEdges(band)...)
	}
	one := &onePart{circuit: circuit, names: circuit.StressedParts()}
	netlist, _ := f.Netlist()
	var stresses []PartStress
	for _, part := range netlist.Parts {
		// The others stand for a part's loss or winding.
		if slices.Contains(one.names, part.Name) {
			stresses = append(stresses, PartStress{Name: part.Name, Value: part.Value})
		}
	}
	var meter measure.Meter
	meter.Attach(context.Background(), f.model, nil, false)
	for _, piece := range pieces {
		for i := range stresses {
			s := &stresses[i]
			one.place = slices.Index(one.names, s.Name)
			volts, amperes := meter.Stress(piece, one)
			s.Volts = max(s.Volts, volts)
			s.Amperes = max(s.Amperes, amperes)
		}
	}
	return stresses, meter.TakeErr()
}

// crowdedAtTheEdges cuts a band into pieces that are shortest at its edges, where a part's peaks are
// narrowest. A meter without a goal would not know to look there.
func crowdedAtTheEdges(band Interval) (pieces []Interval) {
	const count = 16
	from := band.From
	for i := 1.0; i <= count; i++ {
		to := band.To - (band.To-band.From)*(1+math.Cos(math.Pi*i/count))/2
		pieces = append(pieces, Interval{From: from, To: to})
		from = to
	}
	return pieces
}

// onePart is a circuit that reports on only one of its parts. Each part is asked about the same grid
// of frequencies, so the last grid's solution is kept.
type onePart struct {
	circuit      family.Stressed
	names        []string
	place        int
	grid, solved []float64
}

func (p *onePart) Stress(f []float64, to []float64) []float64 {
	solved := p.solved
	if !slices.Equal(f, p.grid) {
		solved = p.circuit.Stress(f, nil)
		if len(f) > 1 {
			p.grid = slices.Clone(f)
			p.solved = solved
		}
	}
	for all := range slices.Chunk(solved, 2*len(p.names)) {
		to = append(to, all[2*p.place], all[2*p.place+1])
	}
	return to
}

func (p *onePart) StressedParts() []string { return p.names[p.place : p.place+1] }
