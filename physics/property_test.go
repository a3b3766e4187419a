package physics_test

import (
	"cmp"
	"context"
	"flag"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"filtersweep/physics"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/modal"
	dt "filtersweep/physics/internal/testkit/designtest"
	"filtersweep/physics/table"
)

var specifications = flag.Uint64("specifications", 32, "how many random specifications of each family to test")

// Each specification is a subtest, named by its seed. The slow ones run only if -specifications is given.
// To repeat one:
//
//	go test ./physics -run 'Random/post/^1234$' -specifications 1235
func TestRandomSpecifications(t *testing.T) {
	count, withSlow := *specifications, false
	flag.Visit(func(f *flag.Flag) { withSlow = withSlow || f.Name == "specifications" })
	if testing.Short() {
		count /= 8
	}
	for _, d := range physics.Families() {
		t.Run(d.Name, func(t *testing.T) {
			statuses, ran := map[string]int{}, 0
			for _, seed := range seedsOf(d.Name, count) {
				t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
					s := draw(d, seed)
					if s.slow() && !withSlow {
						t.SkipNow()
					}
					r := dt.Design(t, s.request, s.in)
					statuses[r.Word("status")]++
					ran++
					if checkRow(t, s, r); t.Failed() {
						t.Logf("%s %q\n%v\n%+v", r.Word("status"), r.Warnings(), s.in, s.request)
					}
				})
			}
			if t.Log(statuses); ran >= 24 && statuses["ok"] < ran/8 {
				t.Error("too few specifications are ok to test much: give this family's parameters their ranges in drawing.value")
			}
		})
	}
}

// seedsOf lists a family's first seeds, and then later ones that have shown a fault.
func seedsOf(family string, count uint64) (seeds []uint64) {
	for seed := range count {
		seeds = append(seeds, seed)
	}
	telling := map[string]uint64{
		"coax":    43,  // a sleeve's permittivity has more digits than a row's list keeps
		"hairpin": 46,  // the open taps resonate at the top of a lobe
		"iris":    68,  // gaps of 40 µm leave rounding in the phase
		"stub":    58,  // the objective is the gap beside a lone stub
		"tapered": 125, // the width is constant, and the trials have no errors
	}
	if seed, ok := telling[family]; ok && seed >= count {
		seeds = append(seeds, seed)
	}
	return seeds
}

func checkRow(t *testing.T, s *drawing, r dt.Row) {
	checkCells(t, r)
	status := r.Word("status")
	if (status == "ok") != (r.Word("message") == "") || status == "error" {
		t.Errorf("the status is %s, with the message %q", status, r.Word("message"))
	}
	if s.in["filter_order"] == "auto" && status != "invalid" {
		checkOrder(t, s.request, s.in, r)
	}
	if status != "ok" && status != "not_converged" {
		if r.Number("meets_spec") != 0 || !math.IsNaN(r.Number("achieved_return_loss_db")) {
			t.Error("a row with no geometry has figures")
		}
		return
	}
	mask, err := physics.MaskOf(s.request, r.Row)
	filter, fault := physics.Restore(s.Name, r.Row)
	if err != nil || fault != nil {
		t.Errorf("the row gives no mask or no geometry back: %v, %v", err, fault)
		return
	}
	checkVerdict(t, mask, r)
	checkYield(t, s, r)
	checkWorstModes(t, mask, r, filter.Model())
	checkObjective(t, s, r)
	checkEnergy(t, mask, filter)
	// Past its finest resolution the solver takes minutes over a sweep, and the row disowns its figures.
	if !slices.Contains(r.Warnings(), modal.CoarseWarning.Text) {
		checkFigures(t, mask, r, filter.Model())
		checkEdges(t, s.request, r, filter.Model())
		checkDelay(t, mask, r, filter)
		checkActualFigures(t, mask, r, filter)
	}
}

func checkCells(t *testing.T, r dt.Row) {
	for i, f := range r.Schema.Fields() {
		v := r.Values[i]
		numbers := map[table.Kind][]float64{table.Number: {v.Number}, table.Integer: {v.Number}, table.Numbers: v.Numbers}[v.Kind]
		signed := slices.Contains([]string{"margin_db", "s11_db", "s21_db", "group_delay_ns"}, f.Name)
		if v.Kind != table.Null && v.Kind != f.Kind || slices.ContainsFunc(numbers, func(x float64) bool { return x-x != 0 || x < 0 && !signed }) {
			t.Errorf("%s is %+v", f.Name, v)
		}
	}
}

// checkVerdict works the margin and the misses out again from the row's own figures.
func checkVerdict(t *testing.T, mask physics.Mask, r dt.Row) {
	var unmet []string
	margin := r.Number("actual_return_loss_db") - mask.ReturnLoss
	if mask.OwnReturnLoss {
		margin = r.Number("achieved_return_loss_db") - mask.ReturnLoss
	}
	if margin < -0.05 {
		unmet = append(unmet, "passband.return_loss")
	}
	if mask.DelayVariation > 0 && !(r.Number("group_delay_variation_ns") <= 1e9*mask.DelayVariation) {
		unmet = append(unmet, "passband.group_delay_variation")
	}
	for _, b := range mask.Stopbands {
		if over := r.Number(b.Name+"_rejection_actual_db") - b.Rejection; !math.IsNaN(over) {
			if margin = min(margin, over); over < 0 {
				unmet = append(unmet, b.Name)
			}
		}
	}
	unmet = append(unmet, missedLimits(mask, r)...)
	dt.Near(t, "margin_db", r.Number("margin_db"), margin, 1e-6)
	if !slices.Equal(unmet, r.Get("unmet").Texts) || (len(unmet) == 0) != (r.Number("meets_spec") == 1) {
		t.Errorf("unmet is %q and meets_spec %g, want %q", r.Get("unmet").Texts, r.Number("meets_spec"), unmet)
	}
}

// checkEnergy holds that no filter gains power, and that a lossless one keeps it while its ports
// carry one mode.
func checkEnergy(t *testing.T, mask physics.Mask, filter *physics.Filter) {
	edges := mask.Edges()
	f := physics.Span{From: edges[0], To: edges[len(edges)-1], Count: 60}.Frequencies()
	f = slices.DeleteFunc(f, func(f float64) bool { return f <= filter.Cutoff()*(1+1e-9) })
	response, err := filter.Response(f)
	if err != nil {
		t.Fatal(err)
	}
	for i, s := range response {
		for _, reflected := range [...]complex128{s.S11, s.S22} {
			power := math.Pow(cmplx.Abs(reflected), 2) + math.Pow(cmplx.Abs(s.S21), 2)
			// A warning says where a port carries a higher mode away, or a model ends.
			if power > 1+1e-6 || (math.IsNaN(power) || !filter.Lossy() && power < 1-1e-6) && len(filter.Warnings(f[i])) == 0 {
				t.Errorf("%g of the power comes out at %g Hz", power, f[i])
				return
			}
		}
	}
}

func checkFigures(t *testing.T, mask physics.Mask, r dt.Row, model family.Model) {
	worst := 0.0
	for _, b := range mask.Passbands {
		worst = max(worst, extreme(highest, model, b.From, b.To))
	}
	agree := func(what string, got, swept float64, model family.Model, from, to float64) {
		// The row may have found a spike that no sweep would: where a higher mode resonates, among
		// countless lobes, or beside a transmission zero.
		spiky := func() bool {
			traits := model.Traits()
			return traits.Overmoded > 0 && to > traits.Overmoded || to*traits.Delay > 100 || got == 0 && extreme(highest, model, from, to) > 1e9
		}
		if got, swept = min(got, 150), min(swept, 150); !(got < swept+0.05) || got < swept-0.05 && !spiky() {
			t.Errorf("%s is %.3f, and a sweep finds %.3f", what, got, swept)
		}
	}
	last := mask.Passbands[len(mask.Passbands)-1]
	agree("achieved_return_loss_db", r.Number("achieved_return_loss_db"), family.ReturnLossOf(worst), model, last.From, last.To)
	if _, ok := model.(family.Rejecter); ok {
		return // its rejection has the walls' loss in it, and checkActualFigures holds that
	}
	for _, b := range mask.Stopbands {
		least, weakest := math.Inf(1), model
		for _, mode := range askedModes(b, model, b.To) {
			own := model
			if mode != family.TEm0(1) {
				own = model.(family.Multimoded).Mode(mode)
			}
			least = min(least, extreme(lowest, own, b.From, b.To))
			if r.Word(b.Name+"_worst_mode") == mode.String() {
				weakest = own
			}
		}
		if got := r.Number(b.Name + "_rejection_db"); !math.IsNaN(got) || !math.IsInf(least, 1) {
			agree(b.Name+"_rejection_db", got, family.LossOf(least), weakest, b.From, b.To)
		}
	}
}

// checkEdges holds that the loss crosses the ripple at each reported edge, and that a finished
// design which is ok has the edges and the return loss that were asked, or has a reason and warns.
func checkEdges(t *testing.T, request physics.Request, r dt.Row, model family.Model) {
	floor := model.Traits().Cutoff
	width := r.Number("bandwidth_ghz") * 1e9
	epsilon, misses := family.CharacteristicOf(r.Number("ripple_db")), false
	names := []string{"lower_edge_ghz", "upper_edge_ghz"}
	if math.IsNaN(width) {
		width, names = r.Number("cutoff_ghz")*1e9-floor, []string{"cutoff_ghz"}
	}
	for _, name := range names {
		f := r.Number("achieved_"+name) * 1e9
		// The band of a tapered guide, of a board in full wave or of a ladder of real coils may be wider than was asked.
		if math.IsNaN(r.Number("passband_to_ghz")) && r.Word("measure") != "full-wave" && !(r.Number("inductor_capacitance_pf") > 0) {
			misses = misses || !(math.Abs(f-r.Number(name)*1e9) <= 0.002*width)
		}
		if f > floor {
			size := sizesOfK(model, []float64{f - min(2e-4*width, (f-floor)/2), f, f + 2e-4*width}, true)
			spike := size[1] < 1e-3*min(size[0], size[2]) // all that is left of a detuned passband
			if !spike && (slices.Min(size) > 1.01*epsilon || slices.Max(size) < epsilon) {
				t.Errorf("|K| is %g around achieved_%s, %g, and the ripple's is %g", size, name, f/1e9, epsilon)
			}
		}
	}
	if r.Word("status") != "ok" || r.Word("stage") != "optimization" || request.Objective.Given() {
		return
	}
	own, _ := physics.MaskOf(physics.Request{Family: request.Family}, r.Row)
	for _, b := range own.Passbands {
		misses = misses || family.ReturnLossOf(extreme(highest, model, b.From, b.To)) < min(r.Number("return_loss_db"), 150)-0.06
	}
	exact := slices.Contains([]string{"", "exact"}, r.Word("part_series")) && slices.Contains([]string{"", "full-wave"}, r.Word("model"))
	if misses && (exact || len(r.Warnings()) == 0) {
		t.Error("the row is ok, and misses its return loss or an edge")
	}
}

// sizesOfK is |K| at some frequencies. Of a model that radiates, it is that of the lossless two-port
// with the same reflection, or else with the same transmission.
func sizesOfK(model family.Model, f []float64, byReflection bool) []float64 {
	y := make([]float64, len(f))
	radiating, ok := model.(family.Radiating)
	if !ok {
		for i, k := range dt.Characteristic(model, f) {
			y[i] = cmplx.Abs(k)
		}
		return y
	}
	s := make([]physics.S, len(f))
	if err := radiating.ScatterLossless(context.Background(), f, s); err != nil {
		return slices.Repeat([]float64{math.NaN()}, len(f))
	}
	for i := range s {
		reflected := math.Pow(cmplx.Abs(s[i].S11), 2)
		if !byReflection {
			reflected = 1 - math.Pow(cmplx.Abs(s[i].S21), 2)
		}
		y[i] = math.Sqrt(max(reflected, 0) / max(1-reflected, 1e-30))
	}
	return y
}

// The two ends of the range of |K| that extreme looks for.
const lowest, highest = -1.0, 1.0

// extreme is the least or the greatest |K| over a band.
func extreme(sign float64, model family.Model, from, to float64) float64 {
	floor := model.Traits().Cutoff
	if to <= floor {
		return math.Inf(1)
	}
	from = max(from, floor+1e-9*(to-floor))
	sweep := func(f []float64) []float64 {
		y := sizesOfK(model, f, sign == highest)
		floats.Scale(sign, y)
		return y
	}
	return sign * greatest(sweep, from, to)
}

// greatest is the most that a function reaches over a band: from a dense sweep, and then from sweeps
// that close in on its few best samples.
func greatest(sweep func(f []float64) []float64, from, to float64) float64 {
	f := make([]float64, 600)
	for i := range f {
		f[i] = from + (to-from)*(1-math.Cos(math.Pi*float64(i)/float64(len(f)-1)))/2
	}
	y := sweep(f)
	var tops []int
	for i := range y {
		if y[i] >= y[max(i-1, 0)] && y[i] >= y[min(i+1, len(y)-1)] {
			tops = append(tops, i)
		}
	}
	slices.SortFunc(tops, func(i, j int) int { return cmp.Compare(y[j], y[i]) })
	best := slices.Max(y)
	for _, i := range tops[:min(len(tops), 8)] {
		for f, y, round := f, y, 0; round < 18 && math.Abs(slices.Min(y)/y[i]-1) > 1e-3; round++ {
			f = physics.Span{From: f[max(i-1, 0)], To: f[min(i+1, len(f)-1)], Count: 9}.Frequencies()
			y = sweep(f)
			i = slices.Index(y, slices.Max(y))
			best = max(best, y[i])
		}
	}
	return best
}
