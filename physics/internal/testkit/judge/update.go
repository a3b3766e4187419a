package judge

import (
	"cmp"
	"encoding/json"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/testkit"
	"filtersweep/physics/internal/testkit/designtest"
	"filtersweep/physics/table"
)

// update draws the cases, and has reference/judge.py solve those that the file lacks. The variable
// PYTHON names the interpreter. The file is replaced only when every case is solved.
func (s Spread) update(t *testing.T) {
	t.Helper()
	known, _ := read(s.File) // with no such file, every case is new
	random := rand.New(rand.NewPCG(s.Seed, 0))
	var records []record
	drawn := 0
	for len(records) < s.Count {
		drawn++
		if drawn > 20*s.Count {
			t.Fatalf("only %d of %d points are ok", len(records), drawn-1)
		}
		var point Point
		if s.Points != nil {
			point = s.Points[len(records)]
		} else {
			point = s.Draw(random)
		}
		row := s.design(t, point)
		if row.Get("status").Text != string(family.OK) || (s.Keep != nil && !s.Keep(row)) {
			if s.Points != nil {
				t.Fatalf("case %d is %s: %s", len(records)+1, row.Get("status").Text, row.Get("message").Text)
			}
			t.Logf("passed over %v: %s", point.Columns, row.Get("message").Text)
			continue
		}
		for name, list := range point.Dimensions {
			if !row.Set(name, table.Value{Kind: table.Numbers, Numbers: list}) {
				t.Fatalf("there is no column %s", name)
			}
		}
		r := record{Point: point, Geometry: s.geometryOf(row)}
		r.Samples = s.choose(point, row, s.restore(t, row.Schema, r.Geometry).Model())
		if i := slices.IndexFunc(known, r.asks); i >= 0 {
			r.Samples = known[i].Samples
		}
		records = append(records, r)
	}
	data, err := json.Marshal(records)
	must(t, err)
	draft := filepath.Join(t.TempDir(), "cases.json")
	must(t, os.WriteFile(draft, data, 0o600))
	command := exec.Command(cmp.Or(os.Getenv("PYTHON"), "python3"), testkit.Script(t, "judge.py"), draft)
	command.Stderr = os.Stderr
	must(t, command.Run())
	data, err = os.ReadFile(draft)
	must(t, err)
	must(t, os.MkdirAll(filepath.Dir(s.File), 0o755))
	must(t, os.WriteFile(s.File, data, 0o644))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// asks reports whether another case has the same geometry and frequencies.
func (r record) asks(other record) bool {
	return reflect.DeepEqual(r.Geometry, other.Geometry) &&
		slices.EqualFunc(r.Samples, other.Samples, func(a, b sample) bool { return a.Band == b.Band && a.GHz == b.GHz })
}

// geometryOf is a row's geometry and materials, in the types that JSON reads back.
func (s Spread) geometryOf(row *table.Row) map[string]any {
	columns := map[string]any{}
	for _, f := range slices.Concat(s.Family.Describe().Geometry, []*table.Field{family.Conductivity, family.LossTangent}) {
		switch v := row.Get(f.Name); v.Kind {
		case table.Text:
			columns[f.Name] = v.Text
		case table.Number, table.Integer:
			columns[f.Name] = v.Number
		case table.Numbers:
			list := make([]any, len(v.Numbers))
			for i, x := range v.Numbers {
				list[i] = math.Round(x*1e7) / 1e7
			}
			columns[f.Name] = list
		}
	}
	return columns
}

// choose picks the frequencies that decide a row's figures, from a fine sweep of its model: in the
// passband both edges, the worst lobe and the three nearest each edge; in a stopband both ends and
// the weakest point. A listed case keeps every lobe, and has an even grid that owes nothing to the model.
func (s Spread) choose(p Point, row *table.Row, model family.Model) (samples []sample) {
	add := func(band string, f ...float64) {
		for i := range f {
			f[i] = math.Round(f[i]) / 1e9
		}
		slices.Sort(f)
		for _, ghz := range slices.Compact(f) {
			samples = append(samples, sample{Band: band, GHz: ghz})
		}
	}
	v := family.Values{Row: row}
	from, to := v.Number(family.LowerEdge), v.Number(family.UpperEdge)
	if v.Has(family.Cutoff) {
		from, to = v.Number(family.PassbandFrom), v.Number(family.Cutoff)
	}
	floor := model.Traits().Cutoff
	f, k := sweep(model, max(from, floor+0.001*(to-floor)), to)
	var lobes []float64
	for i := 1; i < len(f)-1; i++ {
		if k[i] > k[i-1] && k[i] >= k[i+1] {
			lobes = append(lobes, f[i])
		}
	}
	if s.Points != nil {
		const cells = 20
		for i := 1; i < cells; i++ {
			lobes = append(lobes, from+(to-from)*float64(i)/cells)
		}
	} else if len(lobes) > 6 {
		lobes = slices.Delete(lobes, 3, len(lobes)-3)
	}
	add(passband, append(lobes, f[0], to, f[slices.Index(k, slices.Max(k))])...)

	for i, band := range p.Stopbands {
		from, to = band[0]*1e9, band[1]*1e9
		f, k = sweep(model, from, to)
		add(stopbandName(i), from, to, f[slices.Index(k, slices.Min(k))])
		for _, x := range spike(model, f, k, row.Get(stopbandName(i)+"_rejection_db").Number) {
			samples = append(samples, sample{Band: stopbandName(i), GHz: math.Round(x) / 1e9, Spike: true})
		}
	}
	return samples
}

// spike looks more closely at the dips of a sweep that has missed the reported rejection. It lists
// frequencies across the top of the lowest, among which the judge can find its own.
func spike(model family.Model, f, k []float64, reported float64) (across []float64) {
	least := family.LossOf(slices.Min(k)) - 0.1
	for i := 1; i < len(f)-1 && least > reported; i++ {
		if k[i] > k[i-1] || k[i] > k[i+1] {
			continue
		}
		closer, size := sweep(model, f[i-1], f[i+1])
		if loss := family.LossOf(slices.Min(size)); loss < least {
			first := slices.IndexFunc(size, func(x float64) bool { return family.LossOf(x) < loss+3 })
			top := closer[slices.Index(size, slices.Min(size))]
			least, across = loss, nil
			for j := -6.0; j <= 6; j++ {
				across = append(across, top+(top-closer[first])*j/4)
			}
		}
	}
	return across
}

// sweep is |S11/S21| at many frequencies, which crowd toward both ends as a filter's lobes do.
func sweep(model family.Model, from, to float64) (f, size []float64) {
	const count = 4001
	f, size = make([]float64, count), make([]float64, count)
	for i := range f {
		f[i] = from + (to-from)*(1-math.Cos(math.Pi*float64(i)/(count-1)))/2
	}
	k := designtest.Characteristic(model, f)
	for i := range k {
		size[i] = cmplx.Abs(k[i])
	}
	return f, size
}
