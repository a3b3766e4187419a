package lines

import (
	"encoding/csv"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"filtersweep/physics/internal/testkit"
)

const (
	mm  = 1e-3
	mil = 25.4e-6
	ghz = 1e9
)

// sample is a row that reference/strip_judge.py wrote, on a board 1 mm high.
type sample struct {
	*Board
	at map[string]float64
}

func samples(t *testing.T, name string) []sample {
	t.Helper()
	file, err := os.Open(testkit.Numbers(t, "lines", name+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 20 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	var list []sample
	for _, row := range rows[1:] {
		at, medium := map[string]float64{}, Microstrip
		for i, key := range rows[0] {
			if key == "medium" {
				medium = Medium(row[i])
			} else if at[key], err = strconv.ParseFloat(row[i], 64); err != nil {
				t.Fatal(err)
			}
		}
		list = append(list, sample{New(Stack{Medium: medium, Height: mm, Thickness: at["t"] * mm, Permittivity: at["er"]}), at})
	}
	return list
}

func (s sample) line() *Line { return s.Line(s.at["u"] * mm) }

// tally checks relative errors, and logs the worst of each kind: the figures of docs/accuracy.md.
func tally(t *testing.T) func(s sample, kind string, got, want, tolerance float64) {
	worst := map[string]float64{}
	t.Cleanup(func() {
		for _, kind := range slices.Sorted(maps.Keys(worst)) {
			t.Logf("%s: %.3f %%", kind, 100*worst[kind])
		}
	})
	return func(s sample, kind string, got, want, tolerance float64) {
		t.Helper()
		kind = string(s.Medium) + " " + kind
		miss := math.Abs(got/want - 1)
		if worst[kind] = max(worst[kind], miss); !(miss <= tolerance) {
			t.Errorf("%s is %.5g, want %.5g, at %v", kind, got, want, s.at)
		}
	}
}

func TestMicrostripAgreesWithScikitRF(t *testing.T) {
	check := tally(t)
	for _, s := range samples(t, "microstrip") {
		w := s.line().At(s.at["fn"] * ghz)
		check(s, "impedance", w.Impedance, s.at["z"], 0.003)
		check(s, "εeff", square(w.Index), s.at["e"], 0.003)
	}
}

func coupling(even, odd float64) float64 { return (even - odd) / (even + odd) }

func TestPairsAgreeWithFiniteElements(t *testing.T) {
	check := tally(t)
	for _, s := range samples(t, "pairs") {
		even, odd := s.line().Pair(s.at["g"] * mm).At(0)
		check(s, "impedance", even.Impedance, s.at["ze"], 0.02)
		check(s, "impedance", odd.Impedance, s.at["zo"], 0.02)
		check(s, "εeff", square(even.Index), s.at["ee"], 0.02)
		check(s, "εeff", square(odd.Index), s.at["eo"], 0.02)
		// A filter's bandwidth rests on the impedances' small difference.
		if k := coupling(s.at["ze"], s.at["zo"]); k > 0.01 {
			check(s, "coupling", coupling(even.Impedance, odd.Impedance), k, 0.03)
		}
	}
}

func TestPairsAgreeWithFullWave(t *testing.T) {
	check := tally(t)
	for _, s := range samples(t, "dispersion") {
		even, odd := s.line().Pair(s.at["g"] * mm).At(s.at["fn"] * ghz)
		at := " at " + strconv.Itoa(int(s.at["fn"])) + " GHz·mm"
		check(s, "impedance"+at, even.Impedance, s.at["ze"], 0.02)
		check(s, "impedance"+at, odd.Impedance, s.at["zo"], 0.02)
		check(s, "εeff"+at, square(even.Index), s.at["ee"], 0.02)
		check(s, "εeff"+at, square(odd.Index), s.at["eo"], 0.02)
		if k := coupling(s.at["ze"], s.at["zo"]); k > 0.03 && s.at["u"] <= 3 {
			check(s, "coupling", coupling(even.Impedance, odd.Impedance), k, 0.05)
		} else if k > 0.03 {
			check(s, "coupling of the widest strips", coupling(even.Impedance, odd.Impedance), k, 0.1)
		}
	}
}

func TestGapsAndOpenEndsAgreeWithStaticFields(t *testing.T) {
	check := tally(t)
	for _, s := range samples(t, "gaps") {
		l := s.line()
		g, end := s.Gap(l, l, s.at["g"]*mm), s.at["end"]
		check(s, "series capacitance", g.Series/(eps0*mm), s.at["series"], 0.03)
		// The capacitance to ground vanishes with the gap, so it is judged against an open end's.
		check(s, "shunt capacitance", g.Before/(eps0*mm)-s.at["shunt"]+end, end, 0.03)
		check(s, "open end", l.OpenEnd()*l.Static.Capacitance()/(eps0*mm), end, 0.03)
	}
}
