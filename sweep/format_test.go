package sweep

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/sinks"
)

// storedRow is a row as pyarrow read it.
type storedRow map[string]any

// storedStudies lists the studies whose datasets are kept. Every family has one.
func storedStudies(t *testing.T) []string {
	first, _ := filepath.Glob("testdata/format1/*.yaml")
	if len(first) != 10 {
		t.Fatalf("the first release had ten families, and %d are stored", len(first))
	}
	later, _ := filepath.Glob("testdata/format1-later/*.yaml")
	studies := slices.Concat(first, later)
	for _, d := range physics.Families() {
		if !slices.ContainsFunc(studies, func(path string) bool { return filepath.Base(path) == d.Name+".yaml" }) {
			t.Errorf("no dataset of the family %s is stored", d.Name)
		}
	}
	return studies
}

func storedRows(t *testing.T, dir string) (rows []storedRow) {
	data, err := os.ReadFile(dir + ".json")
	succeeds(t, err)
	succeeds(t, json.Unmarshal(data, &rows))
	return rows
}

func TestDatasetsOfFormat1(t *testing.T) {
	for _, study := range storedStudies(t) {
		dir := strings.TrimSuffix(study, ".yaml")
		t.Run(strings.TrimPrefix(filepath.ToSlash(dir), "testdata/"), func(t *testing.T) {
			rows := storedRows(t, dir)
			merged := filepath.Join(t.TempDir(), "merged.parquet")
			_, err := Merge(t.Context(), dir, MergeOptions{To: merged})
			succeeds(t, err)
			opensWhole(t, dir, rows)
			opensWhole(t, merged, rows)
			rows = slices.DeleteFunc(rows, func(r storedRow) bool { return r["status"] != "ok" })
			isQueried(t, dir, rows)
			isExported(t, dir, rows[len(rows)-1])
			isRecognised(t, study, dir)
		})
	}
}

func TestStoredGeometryFilesGiveTheFiguresOfTheirRows(t *testing.T) {
	studies, _ := filepath.Glob("testdata/format1-later/*.yaml")
	for _, study := range studies {
		d, err := Analyze(t.Context(), filepath.Join(filepath.Dir(study), "geometries", filepath.Base(study)), AnalyzeOptions{})
		succeeds(t, err)
		row := storedRows(t, strings.TrimSuffix(study, ".yaml"))[0]
		for _, column := range []string{"meets_spec", "actual_return_loss_db", "insertion_loss_db", "stop_rejection_actual_db"} {
			got := asJSON(d.Row.Get(column))
			if number, ok := got.(float64); got != row[column] && !(ok && math.Abs(number-row[column].(float64)) < 0.05) {
				t.Errorf("%s: %s is %v, and its row says %v", study, column, got, row[column])
			}
		}
	}
}

// Old rows are reused unless the numerics have changed, and are refined with their own dimensions.
func TestLaterDatasetsAreReusedAndRefined(t *testing.T) {
	studies, _ := filepath.Glob("testdata/format1-later/*.yaml")
	for _, study := range studies {
		dir := strings.TrimSuffix(study, ".yaml")
		t.Run(filepath.Base(dir), func(t *testing.T) {
			s, err := Load(study)
			succeeds(t, err)
			old, err := sinks.Open(t.Context(), dir)
			succeeds(t, err)
			summary := mustRun(t, s, RunOptions{Reuse: []string{dir}})
			if current := old.Metadata.Identity.Numerics == s.inner.Declaration.Numerics; current != (summary.Reused == summary.Points) {
				t.Errorf("%d of %d points were reused, and it is %v that the numerics are the same", summary.Reused, summary.Points, current)
			}
			rows := tableAt(t, dir)
			for i, row := range tableAt(t, summary.Path)[:summary.Reused] {
				if got, want := row.Get("length_mm").Number, rows[i].Get("length_mm").Number; math.Abs(got-want) > 1e-9 {
					t.Errorf("point %d is %v mm long, and was %v mm", i, got, want)
				}
			}
			for _, row := range refining(t, dir, RefineOptions{}) {
				for _, f := range s.inner.Declaration.Geometry {
					if was := fromSource(rows, row).Get(f.Name); !slices.Equal(row.Get(f.Name).Numbers, was.Numbers) {
						t.Errorf("%s is %v, and was %v", f.Name, row.Get(f.Name).Numbers, was.Numbers)
					}
				}
			}
		})
	}
}

func succeeds(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// asJSON is a cell in the types that encoding/json reads.
func asJSON(v table.Value) any {
	list := []any{}
	switch v.Kind {
	case table.Null:
		return nil
	case table.Bool:
		return v.Number != 0
	case table.Text:
		return v.Text
	case table.Numbers:
		for _, x := range v.Numbers {
			list = append(list, x)
		}
	case table.Texts:
		for _, x := range v.Texts {
			list = append(list, x)
		}
	default:
		return v.Number
	}
	return list
}

func opensWhole(t *testing.T, path string, want []storedRow) {
	results, err := sinks.Open(t.Context(), path)
	succeeds(t, err)
	var got []storedRow
	succeeds(t, results.Scan(t.Context(), nil, func(b *sinks.Batch) error {
		for i := range b.Len {
			row := storedRow{}
			for c, f := range b.Schema.Fields() {
				row[f.Name] = asJSON(b.Columns[c].Value(i))
			}
			got = append(got, row)
		}
		return nil
	}))
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s holds\n%v\nand pyarrow read\n%v", path, got, want)
	}
}

func isQueried(t *testing.T, dir string, ok []storedRow) {
	const goal = "stop_rejection_db"
	most := 0.0
	for _, row := range ok {
		most = max(most, row[goal].(float64))
	}
	choice, err := Best(t.Context(), []string{dir}, BestOptions{Goals: []Goal{{Column: goal, Maximize: true}}, Where: `status == "ok"`, All: true})
	succeeds(t, err)
	var best []float64
	succeeds(t, choice.Each(t.Context(), nil, func(_ string, row *table.Row) error {
		best = append(best, row.Get(goal).Number)
		return nil
	}))
	if !slices.Equal(best, []float64{most}) {
		t.Errorf("the best rejection is %v, not %v", best, most)
	}
	report, err := Report(t.Context(), []string{dir}, ReportOptions{To: filepath.Join(t.TempDir(), "report.html")})
	if succeeds(t, err); report.Designs < len(ok) {
		t.Errorf("the report shows %d of %d designs", report.Designs, len(ok))
	}
}

// corrected lists the datasets whose stored figures come from closed forms that field solvers show to be wrong.
// Their dimensions must come back as they are, with a warning that the figures may not.
var corrected = []string{"stepped", "stub"}

func keepsItsDimensions(t *testing.T, d *sinks.Design, row storedRow) {
	dimensions := d.Filter.Dimensions()
	for _, column := range []string{"widths_mm", "lengths_mm"} {
		var want []float64
		for _, x := range row[column].([]any) {
			want = append(want, x.(float64))
		}
		if got := dimensions.Get(column).Numbers; !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("%s is %v, and its row says %v", column, got, want)
		}
	}
}

func isWarnedOf(t *testing.T, dir string) {
	designs, err := Select(t.Context(), dir, Selection{})
	if succeeds(t, err); !strings.Contains(strings.Join(designs.Caveats, " "), "other numerics") {
		t.Errorf("the caveats are %q", designs.Caveats)
	}
}

func isExported(t *testing.T, dir string, row storedRow) {
	d, err := Show(t.Context(), dir, int64(row["point"].(float64)))
	succeeds(t, err)
	stop := d.Mask.Stopbands[0]
	rejection, err := d.Filter.Rejection(stop.From, stop.To)
	succeeds(t, err)
	if slices.Contains(corrected, filepath.Base(dir)) {
		keepsItsDimensions(t, d, row)
		isWarnedOf(t, dir)
	} else if want := row["stop_rejection_db"].(float64); !(math.Abs(rejection-want) < 0.05) {
		t.Errorf("the stored geometry rejects %v dB, and its row says %v", rejection, want)
	}
	endings := []string{".s2p", ".yaml", ".svg", ".dxf"}
	if _, lumped := d.Filter.Netlist(); lumped {
		endings[3] = ".cir"
	}
	for _, ending := range endings {
		path := filepath.Join(t.TempDir(), "filter"+ending)
		succeeds(t, sinks.Export(d, physics.Span{}, path))
		if info, err := os.Stat(path); err != nil || info.Size() == 0 {
			t.Errorf("nothing is in %s (%v)", path, err)
		}
	}
}

// isRecognised runs the study again on a copy of its dataset. Only other numerics may stand in the way.
func isRecognised(t *testing.T, study, dir string) {
	s, err := Load(study)
	succeeds(t, err)
	out := t.TempDir()
	succeeds(t, os.CopyFS(out, os.DirFS(dir)))
	summary, err := Run(t.Context(), s, RunOptions{Out: out})
	if err != nil && !strings.Contains(err.Error(), "numerics") {
		t.Error(err)
	} else if err == nil && summary.Resumed != summary.Points {
		t.Errorf("%d of %d points were kept", summary.Resumed, summary.Points)
	}
}
