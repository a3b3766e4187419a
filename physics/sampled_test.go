package physics_test

import (
	"encoding/json"
	"flag"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

var (
	loosen   = flag.Bool("loosen", false, "design to each mask of the survey again, with one limit looser at a time")
	resample = flag.Bool("resample", false, "design the survey's prototypes anew, and keep the best of each mask")
)

const (
	sampledFile = "testdata/sampled.json"
	prototypes  = 2000
)

// sampled is the best of a mask's prototypes, among those that meet it within the free design's limits.
type sampled struct {
	Met  int     `json:"met"`
	Best float64 `json:"best"`
}

// gain is how much better one value of the objective is than another, as a share. A margin counts as
// the ratio of amplitudes that it stands for.
func (s *surveyed) gain(x, over float64) float64 {
	switch o := s.request.Objective; {
	case o == mostMargin:
		return math.Pow(10, (x-over)/20) - 1
	case o.Maximize:
		return x/over - 1
	}
	return 1 - x/over
}

// limitsOf is the floors and ceilings of a row, with those that it has by default.
func limitsOf(r dt.Row) dt.Inputs {
	limits := dt.Inputs{}
	for _, f := range r.Schema.Fields() {
		if x := r.Number(f.Name); (strings.HasPrefix(f.Name, "floor_") || strings.HasPrefix(f.Name, "ceiling_")) && !math.IsNaN(x) {
			limits[f.Name] = x
		}
	}
	return limits
}

func (s *surveyed) sample(t *testing.T, limits dt.Inputs) (best sampled) {
	request, in := s.request, s.inputs.With(limits)
	request.Objective = physics.Objective{}
	d := dice{rand.New(rand.NewPCG(2000, 0))}
	design := dt.Prepare(t, limited(request, in), in)
	for range prototypes {
		r := design(in.With(s.prototype(d)))
		x := r.Number(s.request.Objective.Column)
		if r.Number("meets_spec") != 1 {
			continue
		}
		if best.Met == 0 || s.gain(x, best.Best) > 0 {
			best.Best = x
		}
		best.Met++
	}
	return best
}

// looser lists the mask with one thing eased at a time: the rejection, the return loss, and each limit
// that binds.
func (s *surveyed) looser(r dt.Row) map[string]surveyed {
	eased := map[string]surveyed{}
	other := *s
	other.request.Stopbands = slices.Clone(s.request.Stopbands)
	other.request.Stopbands[0].Rejection--
	eased["rejection"] = other
	other = *s
	other.request.Passband.ReturnLoss -= 0.5
	eased["return loss"] = other
	for name, x := range limitsOf(r) {
		kind, column, _ := strings.Cut(name, "_")
		limit := physics.Limit{Column: column, Ceiling: kind == "ceiling"}
		if slices.Contains(r.Get("binding").Texts, limit.Name()) {
			other = *s
			other.inputs = s.inputs.With(dt.Inputs{name: x.(float64) * map[bool]float64{false: 0.96, true: 1.04}[limit.Ceiling]})
			eased[limit.Name()] = other
		}
	}
	return eased
}

// quickly is the part of the survey that every run of the tests has: a mask of each family, at one order.
var quickly = map[int]int{3: 5, 9: 5, 11: 7, 16: 4, 17: 7, 19: 5, 23: 5, 24: 4, 26: 7, 30: 5, 33: 4, 35: 3, 36: 4}

func TestAFreeDesignBeatsEverySampledPrototype(t *testing.T) {
	known := map[string]sampled{}
	data, err := os.ReadFile(sampledFile)
	if err == nil {
		err = json.Unmarshal(data, &known)
	}
	if err != nil && !*resample {
		t.Fatal(err)
	}
	var pairs, within int
	for i, s := range survey() {
		if !*wholeSurvey && !*resample && quickly[i] == 0 {
			continue
		}
		t.Run(s.name, func(t *testing.T) {
			if *resample {
				known[s.name] = s.sample(t, limitsOf(designFree(t, s.request, s.inputs.With(dt.Inputs{"filter_order": 1}))))
				data, _ := json.MarshalIndent(known, "", " ")
				if err := os.WriteFile(sampledFile, append(data, '\n'), 0o644); err != nil {
					t.Fatal(err)
				}
				return
			}
			rival, ok := known[s.name]
			if !ok {
				t.Fatal("its prototypes have not been designed: run this test with -resample")
			}
			in := s.inputs
			if !*wholeSurvey {
				in = in.With(dt.Inputs{"filter_order": quickly[i]})
			}
			r := designFree(t, s.request, in)
			column := s.request.Objective.Column
			x := r.Number(column)
			t.Logf("%s is %.4g at order %g, and %s; the best of %d prototypes that meet the mask has %.4g",
				column, x, r.Number("filter_order"), r.Word("status"), rival.Met, rival.Best)
			if rival.Met > 0 {
				wantMet(t, r)
				if s.gain(x, rival.Best) < 0 {
					t.Errorf("a prototype is better")
				}
			}
			if !*loosen || r.Word("status") != "ok" {
				return
			}
			eased := s.looser(r)
			for _, what := range slices.Sorted(maps.Keys(eased)) {
				other := designFree(t, eased[what].request, eased[what].inputs)
				gain := s.gain(other.Number(column), x)
				pairs++
				if gain >= -0.01 {
					within++
				}
				t.Logf("a looser %s gains %.2f %%", what, 100*gain)
				if other.Word("status") != "ok" || gain < -0.05 {
					t.Errorf("with a looser %s it is %s, and %g", what, other.Word("status"), other.Number(column))
				}
			}
		})
	}
	t.Logf("%d of %d looser limits give a result within 1 %% or better", within, pairs)
	if float64(within) < 0.95*float64(pairs) {
		t.Error("that is under 95 %")
	}
}

// A tank's inductor can be chosen so that its capacitor falls on a standard value. Rounding each part on its
// own, by up to 1.2 %, would detune a band of 10 % by several decibels.
func TestStandardPartsCostAResonatorLittleMargin(t *testing.T) {
	s := survey()[31]
	in := s.inputs.With(dt.Inputs{"filter_order": 6})
	exact := designFree(t, s.request, in.With(dt.Inputs{"part_series": nil})).Number("margin_db")
	if standard := designFree(t, s.request, in).Number("margin_db"); !(standard > exact-1.5) {
		t.Errorf("the margin is %.2f dB with exact parts, and %.2f with E96", exact, standard)
	}
}
