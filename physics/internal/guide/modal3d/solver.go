package modal3d

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/numeric/lanes"
)

// Solver solves one class of a guide. One goroutine uses it at a time.
type Solver struct {
	guide      *Guide
	class      Class
	resolution Resolution
	planned    *Guide // whose dimensions make the plan's choices: this guide, or one near it
	// edged gives an edge to every junction along an axis, so that its sizes can change one by one.
	edged    [2]bool
	lossless bool
	systems  *[keptTiers]*system // of the tiers last used, the latest first
}

// keptTiers bounds a solver's memory. It is enough for a passband and two harmonics.
const keptTiers = 3

// Solver makes a solver. The work of setting it up waits for the first frequency.
func (g *Guide) Solver(class Class, r Resolution) *Solver {
	return &Solver{guide: g, planned: g, class: class, resolution: r, systems: new([keptTiers]*system)}
}

// Lossless is the same solver with perfect walls. The two share their set-up.
func (s *Solver) Lossless() *Solver {
	perfect := *s
	perfect.lossless = true
	return &perfect
}

// workspace is the storage of one call.
type workspace struct {
	scratch
	elimination
	fields    [2]field
	terminals [lanes.Count][]terminal
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func (s *Solver) system(t tier, room *scratch) (*system, error) {
	i := slices.IndexFunc(s.systems[:], func(s *system) bool { return s != nil && s.tier == t })
	if i < 0 {
		p, err := newPlan(s.planned, s.class, t, s.resolution, s.edged)
		if err != nil {
			return nil, err
		}
		i = keptTiers - 1
		s.systems[i] = newSystem(p, s.guide, room)
	}
	latest := s.systems[i]
	copy(s.systems[1:], s.systems[:i])
	s.systems[0] = latest
	return latest, nil
}

func squareWavenumber(f float64) float64 {
	k := 2 * math.Pi / family.SpeedOfLight * f
	return k * k
}

// batch is up to four frequencies of one tier, solved.
type batch struct {
	*system
	*workspace
	places []int // in the caller's list, by lane
}

// solve eliminates the system at each frequency, tier by tier. With keep, the batches can give fields.
func (s *Solver) solve(ctx context.Context, f []float64, keep bool, visit func(batch)) error {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	var tiers []tier
	places := map[tier][]int{}
	for i := range f {
		if !family.Positive.Admits(squareWavenumber(f[i])) {
			return family.OutOfRange("a frequency of %g Hz cannot be solved", f[i])
		}
		t := s.guide.tierOf(squareWavenumber(f[i]))
		if places[t] == nil {
			tiers = append(tiers, t)
		}
		places[t] = append(places[t], i)
	}
	for _, t := range tiers {
		system, err := s.system(t, &w.scratch)
		if err != nil {
			return err
		}
		for chunk := range slices.Chunk(places[t], lanes.Count) {
			if err := ctx.Err(); err != nil {
				return err
			}
			for lane := range lanes.Count {
				square := squareWavenumber(f[chunk[min(lane, len(chunk)-1)]])
				w.square[lane] = square
				w.depth[lane] = 0
				if !s.lossless {
					w.depth[lane] = s.guide.skinDepth(math.Sqrt(square))
				}
				w.terminals[lane] = system.terminals(w.terminals[lane][:0], square, w.depth[lane])
			}
			system.eliminate(&w.elimination, keep, &w.scratch)
			visit(batch{system, w, chunk})
		}
	}
	return nil
}

// Response is the scattering matrix at one frequency, between the planes of the first and the last
// junction. It may not be kept after the call that it is passed to.
type Response struct {
	batch
	lane int
}

// Sweep passes the response at each f[i] to visit, in no fixed order.
func (s *Solver) Sweep(ctx context.Context, f []float64, visit func(i int, r Response)) error {
	return s.solve(ctx, f, false, func(b batch) {
		for lane, i := range b.places {
			visit(i, Response{b, lane})
		}
	})
}

// Port is one end of a guide.
type Port int

// The ports.
const (
	Source Port = iota
	Load
)

// row is that of a port's mode, or −1 if the mode does not propagate there.
func (r Response) row(port Port, mode family.Mode) int {
	i := slices.Index(r.named[port], mode)
	if i < 0 {
		return -1
	}
	i += int(port) * len(r.named[Source])
	if r.workspace.terminals[r.lane][i].coupling == 0 {
		return -1
	}
	return i
}

// carried is the number of modes that propagate in the two ports.
func (r Response) carried() (count int) {
	for _, t := range r.workspace.terminals[r.lane] {
		if t.coupling != 0 {
			count++
		}
	}
	return count
}

func (r Response) entry(i, j int) complex128 {
	if i < 0 || j < 0 {
		return 0
	}
	t := r.workspace.terminals[r.lane]
	s := 2i * t[i].coupling * t[j].coupling * r.impedance(&r.elimination, r.lane, i, j)
	if i == j {
		s += t[i].direct
	}
	return s
}

// S is the wave that leaves a port in a mode, for a unit wave into a port in the same mode. It is 0
// where the mode does not propagate.
func (r Response) S(out, in Port, mode family.Mode) complex128 {
	return r.entry(r.row(out, mode), r.row(in, mode))
}

// Power is the share of a wave into the source that leaves a port in any mode.
func (r Response) Power(out Port, incident family.Mode) (share float64) {
	in := r.row(Source, incident)
	for i := range r.named[out] {
		share += numeric.Norm(r.entry(i+int(out)*len(r.named[Source]), in))
	}
	return share
}

// Wave has the phase of S from the source to a port, and its squared size is Power.
func (r Response) Wave(out Port, incident family.Mode) complex128 {
	size := math.Sqrt(r.Power(out, incident))
	own := r.S(out, Source, incident)
	if own == 0 {
		return complex(size, 0)
	}
	return numeric.Times(own, size/cmplx.Abs(own))
}

// Resonances is the number of the class's resonances below the frequency, give or take a constant.
// It rises smoothly across each one's width. It is the phase of the system's determinant in half
// turns, with the poles put back, as in the count of Wittrick and Williams.
func (r Response) Resonances() float64 { return r.turns[r.lane] }

// countError is about the most by which Resonances may be off. It is small but within some megahertz of a pole.
func (r Response) countError() float64 { return r.doubt[r.lane] }

// drive sets one lane of a field to that of waves into the ports, which amplitude gives for each row.
func (r Response) drive(f *field, amplitude func(row int) complex128) {
	for i, t := range r.workspace.terminals[r.lane] {
		f.terminal(r.system, i).Set(r.lane, -t.coupling*amplitude(i))
	}
}

// unitWave is the amplitudes of a wave in one row alone.
func unitWave(row int) func(int) complex128 {
	return func(i int) complex128 {
		if i == row {
			return 1
		}
		return 0
	}
}
