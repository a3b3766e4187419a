package modal

import (
	"math"
	"math/cmplx"
	"sync"

	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/numeric"
	"filtersweep/physics/internal/numeric/kernel"
)

// Joints is the cross-sections of a run of steps between parallel plates, each with a length of its
// own. They are numbered as a Profile's are.
type Joints interface {
	Gaps() []float64
	// Reach is about how far step j runs into its lower section, and into its taller.
	Reach(j int) (low, tall float64)
	// Joint sets out to step j as a number of modes of each section see it, for phase constants up to
	// beta at least.
	Joint(j, modes int, beta float64, out *Joint)
	// JointSlopes sets out to the derivatives of that joint's terms and reach, by its low gap and by
	// its tall one.
	JointSlopes(j, modes int, beta float64, joint *Joint, out *[2]Joint)
}

// Jointed is a run of joints. Its methods take the lengths between the planes of the steps. Its chain
// is in the Impedance form, with a node at each end of each joint, whose unknowns are the first modes
// of the magnetic field there. One goroutine uses it at a time.
type Jointed struct {
	Chain
	joints        Joints
	gaps, lengths []float64
	arcs          []float64 // how much of each length its two steps take
	unknowns      int

	resolution
	made    []Joint // up to the middle of a mirrored structure
	madeFor float64 // the phase constant that they were asked for, or 0 if they are not current

	jointSlopes    [][2]Joint
	overlaps, room []float64
	spareWeights   []kernel.Vec
}

// A mode is taken exactly unless it decays by this many nepers between two steps, and β is below this
// share of its cutoff. An arc counts for this share of its length in that distance.
const jointDecay, jointBelowCutoff, arcShare = 6.5, 0.3, 0.4

// More modes than manyModes cost a hundred times as much, and modes so high are weakly excited, by the
// edges alone. So they need decay only by this many nepers, over a slot's whole length. That keeps the
// error in S under 5e-5 a step.
const manyModes, weakDecay = 6, 4.7

// A sketch takes no more than manyModes, unless β is above this share of the next one's cutoff.
const sketchBelowCutoff = 0.5

var spareJointed = sync.Pool{New: func() any { return new(Jointed) }}

// NewJointed is New for joints.
func NewJointed(joints Joints, lengths []float64, mirrored bool, beta float64) *Jointed {
	j, n := spareJointed.Get().(*Jointed), len(lengths)
	j.owner, j.joints = j, joints
	j.form = kernel.Impedance
	j.mirrored = mirrored && n%2 == 1
	j.unknowns = n
	if j.mirrored {
		j.unknowns = (n + 1) / 2
	}
	j.resolution = resolution{level: 1, beta: beta}
	j.lengths = numeric.Resize(j.lengths, n)
	j.Reshape()
	j.SetLengths(lengths)
	return j
}

// Release gives the storage to the next Jointed.
func (j *Jointed) Release() {
	j.joints, j.gaps = nil, nil
	spareJointed.Put(j)
}

// Unknowns is the number of lengths that can be set on their own.
func (j *Jointed) Unknowns() int { return j.unknowns }

// Sections is the number of sections between the ports.
func (j *Jointed) Sections() int { return len(j.lengths) }

// Length is the length of a section. The first after the source's port is section 1.
func (j *Jointed) Length(section int) float64 { return j.lengths[section-1] }

// Gaps is those of the joints.
func (j *Jointed) Gaps() []float64 { return j.gaps }

// SetLengths changes the sections' lengths. It reads the first Unknowns of them.
func (j *Jointed) SetLengths(lengths []float64) {
	for i, l := range lengths[:j.unknowns] {
		j.lengths[i] = l
		if j.mirrored {
			j.lengths[len(j.lengths)-1-i] = l
		}
	}
	j.planned = false
}

// Reshape says that the gaps have changed.
func (j *Jointed) Reshape() {
	j.gaps = j.joints.Gaps()
	j.arcs = numeric.Zeros(j.arcs, j.unknowns)
	for step := range j.unknowns + 1 {
		var reach [2]float64
		reach[0], reach[1] = j.joints.Reach(step)
		left := j.leftEnd(step)
		if step > 0 {
			j.arcs[step-1] += reach[left]
		}
		if step < j.unknowns {
			j.arcs[step] += reach[1-left]
		}
	}
	j.planned = false
	j.madeFor = 0
}

// Refine raises the number of modes at each end of a joint to at least one of Bases.
func (j *Jointed) Refine(modes, _ int) {
	for Bases[j.level] < modes {
		j.level++
	}
	j.planned = false
}

// leftEnd is the end of a step's joint that faces the source: the low one (0) or the tall one (1).
func (j *Jointed) leftEnd(step int) int {
	if j.gaps[step] > j.gaps[step+1] {
		return 1
	}
	return 0
}

// Solve is the Chain's, and also reports false if a section is too short for its steps.
func (j *Jointed) Solve(beta []float64, k []complex128) bool {
	for i, arcs := range j.arcs {
		if j.lengths[i] < arcs {
			return false
		}
	}
	return j.Chain.Solve(beta, k)
}

// resolve raises the number of modes to what the lengths and the phase constant need.
func (j *Jointed) resolve() {
	widest := max(j.gaps[0], j.gaps[len(j.gaps)-1])
	var need, leastNeed float64
	for i, arcs := range j.arcs {
		l := j.lengths[i]
		widest = max(widest, j.gaps[i+1])
		need = max(need, jointDecay*j.gaps[i+1]/(l-(1-arcShare)*min(arcs, l)))
		if j.gaps[i+1] < max(j.gaps[i], j.gaps[i+2]) {
			l -= (1 - arcShare) * min(arcs, l)
		}
		leastNeed = max(leastNeed, weakDecay*j.gaps[i+1]/l)
	}
	if leastNeed <= manyModes*math.Pi {
		need = min(need, manyModes*math.Pi)
	} else {
		need = leastNeed
	}
	below := jointBelowCutoff
	if j.sketch {
		need = min(need, manyModes*math.Pi)
		below = sketchBelowCutoff
	}
	need = max(need, j.beta*widest/below) / math.Pi
	for float64(Bases[j.level]) < need {
		if j.level == len(Bases)-1 {
			j.coarse = j.coarse || need > 2*float64(Bases[j.level])
			break
		}
		j.level++
	}
	j.reach = below * math.Pi * float64(Bases[j.level]) / widest
}

// plan raises the resolution to what the lengths and a phase constant need, and brings the joints
// up to it.
func (j *Jointed) plan(beta float64) {
	if j.planned && beta <= j.reach {
		return
	}
	j.beta = max(j.beta, beta)
	j.resolve()
	current := j.madeFor > 0 && j.basis == Bases[j.level]
	for i := range j.made {
		current = current && j.beta <= j.made[i].Highest
	}
	if !current {
		j.makeJoints()
	}
	for i := range j.made {
		j.reach = min(j.reach, j.made[i].Highest)
	}
	j.reach = max(j.reach, j.beta)
	j.planned = true
	j.scaled = false
}

func (j *Jointed) makeJoints() {
	steps := j.unknowns
	if !j.mirrored {
		steps++
	}
	j.basis = Bases[j.level]
	j.made = numeric.Resize(j.made, steps)
	for i := range j.made {
		j.joints.Joint(i, j.basis, j.beta, &j.made[i])
	}
	j.madeFor = max(j.beta, math.SmallestNonzeroFloat64)
	j.linked = false
}

// Match implements Structure.
func (j *Jointed) Match(structure Structure, beta float64) {
	other := structure.(*Jointed)
	j.plan(beta)
	other.level, other.beta = max(other.level, j.level), max(other.beta, j.madeFor)
	other.plan(beta)
	if j.basis == other.basis && j.madeFor == other.madeFor {
		return
	}
	level, beta := max(j.level, other.level), max(j.beta, other.beta, beta)
	for _, each := range [...]*Jointed{j, other} {
		each.level, each.beta = level, beta
		each.planned, each.madeFor = false, 0
	}
}

// reachInto is how far the joint at one end of a section runs into it.
func (j *Jointed) reachInto(section, end int) float64 {
	step := section - 1 + end
	if step >= len(j.made) {
		step, end = j.Sections()-step, 1-end
	}
	return j.made[step].Reach[j.leftEnd(step)^(1-end)]
}

func (j *Jointed) prepare(beta float64) {
	j.plan(beta)
	if !j.linked {
		j.link()
	}
	if !j.scaled {
		for i := range j.unknowns {
			straight := j.lengths[i] - j.reachInto(i+1, 0) - j.reachInto(i+1, 1)
			j.links[2*i+1].length = max(straight, 1e-6*j.gaps[i+1])
		}
		j.leastBeta = 5e-5 / j.lengths[0]
		j.scaleModes(j.reach)
		j.scaled = true
	}
}

// link writes the chain: a joint, then a section, and so on in turn.
func (j *Jointed) link() {
	p, n := j.basis, j.Sections()
	j.begin(len(j.made) + j.unknowns)
	j.jointTerms = JointPowers
	for i := range j.made {
		joint := &j.made[i]
		k := link{coefficients: len(j.coefficients), own: 1, all: joint.count(), joint: joint}
		if len(joint.Poles) > 0 {
			k.first = j.jointTerms
			j.jointTerms += k.all
		}
		j.links[2*i] = k
		joint.appendTo(&j.coefficients, p, j.leftEnd(i))
		if i < j.unknowns {
			j.links[2*i+1] = link{coefficients: len(j.coefficients), first: len(j.cutoffs), own: p, all: p}
			j.appendPlates(j.gaps[i+1])
		}
	}
	j.lastNode = 0 // every polynomial is empty
	j.overlaps = numeric.Zeros(j.overlaps, 2*(p+p*p))
	for side, gap := range [...]float64{j.gaps[0], j.gaps[n+1]} {
		own := j.overlaps[side*(p+p*p):][:p+p*p]
		j.ports[side] = port{cutoffs: own[:p], overlaps: own[p:]}
		for m := range p {
			own[m] = float64(m) * math.Pi / gap
			own[p+m*p+m] = math.Sqrt(gap)
		}
	}
	j.overhang = [2]float64{j.reachInto(0, 1), j.reachInto(n+1, 0)}
	j.findPortLimit()
	j.linked = true
}

// appendPlates adds the link of a straight section, whose modes are the nodes' own unknowns.
func (j *Jointed) appendPlates(gap float64) {
	p := j.basis
	tri, size := kernel.Triangle(p), kernel.RecordSize(p)
	records := extend(&j.coefficients, kernel.Powers*tri+p*size)
	clear(records)
	root := math.Sqrt(gap)
	for m := range p {
		j.cutoffs = append(j.cutoffs, float64(m)*math.Pi/gap)
		record, diagonal := records[kernel.Powers*tri+m*size:][:size], kernel.Triangle(m)+m
		record[diagonal], record[tri+diagonal], record[2*tri+m*p+m] = gap, gap, gap
		record[size-1-2*p+m], record[size-1-p+m] = root, root
		record[size-1] = 1 // see back
	}
}

// Isolated is the dominant mode's S-parameters at a step on its own, in the plane of the step. They
// are NaN where a higher mode propagates.
func (j *Jointed) Isolated(step int, beta float64) network.S {
	j.plan(beta)
	gaps := [2]float64{min(j.gaps[step], j.gaps[step+1]), max(j.gaps[step], j.gaps[step+1])}
	made := step
	if step >= len(j.made) {
		made = j.Sections() - step
	}
	s := j.made[made].isolated(j.basis, gaps, beta, &j.room)
	if j.leftEnd(step) == 1 {
		s.S11, s.S22 = s.S22, s.S11
	}
	return s
}

// Phases is how far the phase of a step's reflection, seen from its left and from its right, leads
// that of an ideal step.
func (j *Jointed) Phases(step int, beta float64) (toLeft, toRight float64) {
	s := j.Isolated(step, beta)
	rising := complex(float64(1-2*j.leftEnd(step)), 0)
	return cmplx.Phase(s.S11 * rising), cmplx.Phase(-s.S22 * rising)
}
