package planar

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/numeric"
)

// Space mapping lets the circuit stand in for the full-wave solver. The circuit's dimensions z are
// fitted until its K is that which the solver found for the true dimensions x. What is left over is
// added to it as a function of frequency. It then agrees with the solver at x, and nearly so nearby.

// A dimension is one that tuning or fitting may move. Scale is as in an optimize.Problem.
type dimension struct {
	scale, lower, upper float64
	length              bool // along a line, so that it sets the frequency
	// rest is the value toward which every fit pulls it. If that is 0, each pulls it toward where it was.
	rest float64
}

// An aligner fits a circuit to a full-wave response.
type aligner struct {
	dimensions []dimension
	circuit    func(z []float64) *Circuit // nil if there is none
	runs       [][]float64                // even steps of frequency over each passband, and a little beyond
	further    []float64                  // frequencies outside the runs that are fitted too

	z         []float64
	radiation Radiation
	// shift is the frequency of the solved response over that which the runs expect.
	shift  float64
	far    bool    // it was sought
	misfit float64 // the root mean square of the mismatch that is left
	// left is what the fit leaves over at each frequency of the runs in the reflection.
	left [][]complex128
}

// runs cover each of a goal's passbands, and the first of each skirt. That is out to the frequency lower
// beside the goal's lower edge, and out to upper beside its upper one.
func runs(g *family.Goal, lower, upper float64) [][]float64 {
	const nearDC = 0.02
	steps := 6*max(g.Order, 3) + 18
	switch g.Band {
	case family.Lowpass:
		return [][]float64{evenSteps(nearDC*upper, upper, steps)}
	case family.Bandstop:
		return [][]float64{evenSteps(nearDC*lower, lower, 2*steps), evenSteps(upper, (1+nearDC)*(g.Lower+g.Upper), 2*steps)}
	}
	return [][]float64{evenSteps(lower, upper, steps)}
}

// align fits the circuit, from the dimensions that it has, to a solved model. Far says that the solved
// passband may be out of place.
func (a *aligner) align(ctx context.Context, fine *fullWave, far bool) error {
	a.shift, a.far = 1, far
	if c := a.circuit(a.z); c != nil && c.Array != nil && (far || !a.radiation.coupled) {
		run := a.runs[0]
		a.radiation = c.estimatedRadiation(run[len(run)/2])
	}
	if far {
		if err := a.findShift(ctx, fine); err != nil {
			return err
		}
	}
	if err := a.search(ctx, fine); err != nil {
		return err
	}
	f := a.frequencies(1)
	solved, err := fine.read(ctx, f)
	if err != nil {
		return err
	}
	ours := make([]reading, len(f))
	if c := a.circuit(a.z); c != nil {
		c.read(f, a.radiation, ours)
	}
	a.left = a.left[:0]
	for _, run := range a.runs {
		left := make([]complex128, len(run))
		for i := 0; i < len(left) && a.fits(); i++ {
			// Up a skirt K is wrong by a factor, and its difference would swamp a passband that moved there.
			theirs, own := solved[i].reflection(), ours[i].reflection()
			height := max(numeric.Norm(theirs), numeric.Norm(own)) / (skirtHeight * skirtHeight)
			left[i] = numeric.Times(theirs-own, 1/(1+height*height))
		}
		a.left = append(a.left, left)
		solved, ours = solved[len(run):], ours[len(run):]
	}
	return ctx.Err()
}

// fits reports whether the circuit has come near enough for what is left over to mean anything.
func (a *aligner) fits() bool { return a.misfit < 0.4 }

// width is that of the runs, as a share of their highest frequency.
func (a *aligner) width() float64 {
	last := a.runs[len(a.runs)-1]
	return 1 - a.runs[0][0]/last[len(last)-1]
}

// skirtHeight is the |K| above which a response says little about its passband. A coupling that the circuit lacks
// bends the skirts most, and a fit that followed them would misplace the lobes.
const skirtHeight = 2

// A pass is one fit, over the runs stretched by some factor. Values of |K| beyond deepest count ever less in it.
type pass struct{ stretch, deepest float64 }

// search fits the circuit. The resonators of a narrow band may be tuned apart by more than its width, which shows
// only from further out. But distant couplings put poles of K out there, and those trap a fit. So one that ends
// badly is made again from the passband outward, and then from starts that are scattered about the first.
func (a *aligner) search(ctx context.Context, fine *fullWave) error {
	const attempts = 8
	everywhere := math.Inf(1)
	last := pass{1, skirtHeight}
	passes := []pass{last}
	switch {
	case a.far && a.width() < 0.04:
		passes = []pass{{4, everywhere}, {2, everywhere}, last}
	case a.far:
		passes = []pass{{1, everywhere}, last}
	}
	// An Array has all that the solver has, so it must fit closely.
	enough := 0.2
	if a.radiation.coupled {
		enough = 0.03
	}
	_, start := a.unknowns(fine.open())
	for j, d := range a.dimensions {
		start[j] = cmp.Or(d.rest, start[j])
	}
	first, best := *a, *a
	best.misfit = math.Inf(1)
	random := rand.New(rand.NewPCG(1, 1))
	readings := map[float64][]reading{}
	for attempt := range attempts {
		a.z, a.radiation = slices.Clone(first.z), first.radiation
		for j, d := range a.dimensions {
			if attempt > 1 {
				a.z[j] = min(max(a.z[j]+0.2*d.scale*random.NormFloat64(), d.lower), d.upper)
			}
		}
		for _, p := range passes {
			f := a.frequencies(p.stretch)
			if p.stretch == 1 {
				f = append(f, a.further...)
			}
			if readings[p.stretch] == nil {
				solved, err := fine.read(ctx, f)
				if err != nil {
					return err
				}
				readings[p.stretch] = solved
			}
			a.fit(ctx, f, readings[p.stretch], fine.open(), start, p.deepest)
		}
		if a.misfit < best.misfit {
			best = *a
		}
		if best.misfit < enough || a.width() > 0.2 {
			break
		}
		passes = []pass{{1, 1}, {1, 10}, {1, 100}, last}
	}
	*a = best
	return ctx.Err()
}

// frequencies are those of the runs, shifted, and stretched about their middle.
func (a *aligner) frequencies(stretch float64) []float64 {
	f := slices.Concat(a.runs...)
	middle := (f[0] + f[len(f)-1]) / 2
	for i := range f {
		f[i] = a.shift * (f[i] + (stretch-1)*(f[i]-middle))
	}
	return f
}

// findShift slides the solved response along the circuit's, and scales the circuit's lengths to the
// best match. A narrow band may have moved by more than its width, and a fit alone would not find it.
func (a *aligner) findShift(ctx context.Context, fine *fullWave) error {
	const reach = 0.12 // of the frequency, each way
	c := a.circuit(a.z)
	if c == nil {
		return nil
	}
	f := slices.Concat(a.runs...)
	ours := make([]reading, len(f))
	c.read(f, c.estimatedRadiation(f[len(f)/2]), ours)
	from, to := f[0]*(1-reach), f[len(f)-1]*(1+reach)
	if f[len(f)-1] < fine.top {
		to = min(to, fine.top) // a look beyond is not worth another solve
	}
	step := (f[len(f)-1] - f[0]) / 12
	if len(a.runs) > 1 {
		step = min(step, (a.runs[1][0]-a.runs[0][len(a.runs[0])-1])/6) // across a band-stop's gap
	}
	wide := evenSteps(from, to, int(min((to-from)/step, 600)))
	solved, err := fine.read(ctx, wide)
	if err != nil {
		return err
	}
	theirLoss, ourLoss := losses(solved), losses(ours)
	least := math.Inf(1)
	for _, shift := range evenSteps(1-reach, 1+reach, 240+4*len(wide)) {
		miss := 0.0
		for i := range f {
			at := (min(f[i]*shift, to) - from) / (wide[1] - wide[0])
			n := min(int(at), len(wide)-2)
			apart := theirLoss[n] + (at-float64(n))*(theirLoss[n+1]-theirLoss[n]) - ourLoss[i]
			miss += apart * apart
		}
		if miss < least {
			least, a.shift = miss, shift
		}
	}
	for j, d := range a.dimensions {
		if d.length {
			a.z[j] = min(max(a.z[j]/a.shift, d.lower), d.upper)
		}
	}
	return nil
}

func evenSteps(from, to float64, steps int) []float64 {
	f := make([]float64, steps+1)
	for i := range f {
		f[i] = from + (to-from)*float64(i)/float64(steps)
	}
	return f
}

// leftAt interpolates what the fit left over, by a cubic through the four nearest samples. Outside a
// run it is as at the run's end.
func (a *aligner) leftAt(f float64) (sum complex128) {
	r := 0
	for r+1 < len(a.runs) && 2*f > a.runs[r][len(a.runs[r])-1]+a.runs[r+1][0] {
		r++
	}
	run, left := a.runs[r], a.left[r]
	at := min(max((f-run[0])/(run[1]-run[0]), 0), float64(len(run)-1))
	first := min(max(int(at)-1, 0), len(run)-4)
	for i, weight := range cubicWeights(at - float64(first)) {
		sum += numeric.Times(left[first+i], weight)
	}
	return sum
}

// cubicWeights interpolate at t from the values at 0, 1, 2 and 3.
func cubicWeights(t float64) [4]float64 {
	return [...]float64{-(t - 1) * (t - 2) * (t - 3) / 6, t * (t - 2) * (t - 3) / 2, -t * (t - 1) * (t - 3) / 2, t * (t - 1) * (t - 2) / 6}
}

// reflection is the aligned circuit's, for the dimensions z. It reports false if there is no such circuit.
func (a *aligner) reflection(z, f []float64, k []complex128) bool {
	c := a.circuit(z)
	if c == nil {
		return false
	}
	ours := make([]reading, len(f))
	c.read(f, a.radiation, ours)
	for i, r := range ours {
		k[i] = r.reflection() + a.leftAt(f[i])
		if cmplx.IsNaN(k[i]) {
			return false
		}
	}
	return true
}
