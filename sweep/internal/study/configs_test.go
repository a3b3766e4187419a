package study

import (
	"io/fs"
	"strings"
	"testing"

	"filtersweep/configs"
	"filtersweep/physics"
)

// Each example loads without a warning, and of points spread through its grid most are ok.
func TestExamples(t *testing.T) {
	names, _ := fs.Glob(configs.Studies, "*.yaml")
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			s := mustLoad(t, "../../../configs/"+name)
			if s.Name+".yaml" != name || s.Warnings != nil {
				t.Errorf("it is named %s, and warns %q", s.Name, s.Warnings)
			}
			if testing.Short() {
				return // the designs are made one after another, so the race detector has nothing to find
			}
			const tries = 16
			const stride = 1_000_003 // a prime, so that it keeps step with no axis
			var rows, ok int
			for i := range min(tries, s.Size()) {
				row, _ := evaluate(t, s, i*stride%s.Size())
				switch status := row.Get("status"); status.Text {
				case "":
					continue
				case "ok":
					ok++
				case "error":
					t.Errorf("point %v: %s", row.Get("point").Number, row.Get("message").Text)
				}
				rows++
			}
			if 2*ok <= rows {
				t.Errorf("%d of %d rows are ok", ok, rows)
			}
		})
	}
}

func TestEachFamilyHasACommentedExample(t *testing.T) {
	for _, d := range physics.Families() {
		text, err := configs.Studies.ReadFile(d.Name + ".yaml")
		if err != nil {
			t.Error(err)
		} else if s := load(t, string(text)); s.Declaration.Name != d.Name || !strings.HasPrefix(string(text), "#") {
			t.Errorf("%s.yaml is of the family %s, or does not start with a comment", d.Name, s.Declaration.Name)
		}
	}
}

func TestTheStandardStudy(t *testing.T) {
	var got []string
	s := mustLoad(t, "../../../configs/standard.yaml")
	for _, a := range s.Axes() {
		got = append(got, a.Values)
	}
	const want = "WR-75; 3 mm to 7 mm in 41 values; 12 GHz; 14.5 GHz to 16.5 GHz in 11 values; 20 dB to 30 dB in 11 values; 9 to 31 in 12 values"
	if s.Size() != 59532 || strings.Join(got, "; ") != want {
		t.Errorf("%d points: %q", s.Size(), got)
	}
}
