package study

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/sweep/internal/document"
)

// checkOutcome holds whatever was loaded to what Load promises: faults with a place, or a study
// whose values are all within their limits.
func checkOutcome(t *testing.T, s *Study, err error) {
	if faults := (Faults)(nil); err != nil {
		if !errors.As(err, &faults) || len(faults) == 0 || slices.ContainsFunc(faults, func(f Fault) bool { return f.File == "" || f.Message == "" }) {
			t.Fatalf("the error is %#v", err)
		}
		return
	}
	if s.Size() < 1 || s.Size() > MaxPoints {
		t.Fatalf("%d points", s.Size())
	}
	for _, point := range []int64{0, s.Size() / 3, s.Size() - 1} {
		row := table.NewRow(s.Designer.Schema())
		_ = s.grid.Put(point, 0, row)
		for i, f := range row.Schema.Fields() {
			v := row.Values[i]
			if (v.Kind == table.Number || v.Kind == table.Integer) && (!f.Limits.Admits(v.Number) || (f.Kind == table.Integer && v.Number != math.Trunc(v.Number))) {
				t.Fatalf("%s is %v at point %d", f.Name, v.Number, point)
			}
		}
		_, _, _ = s.Resolve(point, row)
	}
	if stored, err := ParseJSON(s.JSON()); err != nil || !reflect.DeepEqual(stored.Request, s.Request) {
		t.Fatalf("%s gave %+v, %v", s.JSON(), stored, err)
	}
}

// scratch returns a function that writes over a file in one directory, which is quicker than a new one.
func scratch(f *testing.F) func(t *testing.T, name, text string) string {
	dir := f.TempDir()
	return func(t *testing.T, name, text string) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
}

func FuzzLoad(f *testing.F) {
	for _, text := range []string{kuBand, trillion, guide + "points:\n- &a {order: 3, ripple: 1}\n- {<<: *a, label: x}\noutput: {omit: [message]}"} {
		f.Add(text, uint8(0))
	}
	for _, text := range []string{masked, etched, trapped, "extends: s.yaml\n" + masked} {
		f.Add(text, uint8(0))
	}
	f.Add(maskedTOML, uint8(1))
	f.Add(maskedJSON, uint8(2))
	f.Add(kuBandTOML, uint8(1))
	f.Add(kuBandJSON, uint8(2))
	save := scratch(f)
	f.Fuzz(func(t *testing.T, text string, format uint8) {
		s, err := Load(save(t, []string{"s.yaml", "s.toml", "s.json"}[format%3], text), nil)
		if checkOutcome(t, s, err); err != nil {
			return
		}
		frozen, err := s.settings.YAML()
		if err != nil {
			t.Fatal(err)
		}
		if len(frozen) <= document.MaxSize {
			sameStudy(t, string(frozen), save(t, "frozen.yaml", string(frozen)), s)
		}
	})
}

// FuzzSet reaches the reader of ranges without having to keep a whole study sound.
func FuzzSet(f *testing.F) {
	for _, set := range []string{
		"height={from: 3 mm, to: 0,3 in, step: 10 mil}", "order={from: 2, to: 16, count: 4, scale: log}", "return_loss={from:-20,to:-30,count:7}",
		"passband_from={from: 0, to: 1e3 MHz, count: 1e9}", "stopbands.a={at: 1 GHz, modes: [TE20]}", "points=[{first: [low, high]}]", "order.step=4",
		"temperature={from: 233.15 K, to: 185 °F}", "maximise=margin", "at_least.min_gap=[1 mm, 60 mil]", "at_most.insertion_loss_db={from: -1, to: -2}",
		"passband.return_loss={from: 20, to: 26, step: 3}", "passband.group_delay_variation=report", "stopbands.uplink.modes=[TE01, 'TM1,12', all]",
		"stopbands.uplink.rejection=[50, 60]", "width_tolerance=±20um", "expansion=23e-6/K",
	} {
		f.Add(set, "sample.seed=1")
		f.Add(set, "name=a")
	}
	path := write(f, "s.yaml", kuBand)
	f.Fuzz(func(t *testing.T, first, second string) {
		s, err := Load(path, []string{first, second})
		checkOutcome(t, s, err)
	})
}

func FuzzPointsFile(f *testing.F) {
	f.Add(cleanCSV)
	f.Add("A title\n\nCutoff (MHz);Ripple;Order\n12000;0,5;09\n;;\n\"11.500\";1,250;auto\n")
	f.Add("cutoff,ripple,order,notes\n(MHz),dB,-\n12000,0.5,9,x\n")
	f.Add("Cutoff (GHz);Ripple;Order;Expansion (ppm/°C);Width tolerance (mil)\n12;0,5;9;23,1;±1\n")
	f.Add("\xff\xfeo\x00r\x00d\x00e\x00r\x00\n\x003\x00")
	save := scratch(f)
	f.Fuzz(func(t *testing.T, text string) {
		save(t, "p.csv", text)
		s, err := Load(save(t, "s.yaml", withPoints), nil)
		checkOutcome(t, s, err)
	})
}

// FuzzGeometry goes as far as the filter and its outline, since only a family checks its dimensions.
func FuzzGeometry(f *testing.F) {
	f.Add(cleanGeometry)
	f.Add(cleanBoard)
	exported, _ := filepath.Glob("../../testdata/format1-later/geometries/*.yaml")
	if len(exported) == 0 {
		f.Fatal("there are no stored geometry files")
	}
	for _, path := range exported {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(regexp.MustCompile("(?m)^#.*\n").ReplaceAll(text, nil)))
	}
	f.Add("family: ladder\ngeometry:\n  impedance: 50 Ω\n  inductances: [0, 1 µH]\n  capacitances_pf: [1,5, 0]\n")
	save := scratch(f)
	f.Fuzz(func(t *testing.T, text string) {
		g, err := LoadGeometry(save(t, "g.yaml", text))
		if err != nil {
			checkOutcome(t, nil, err)
			return
		}
		for i, field := range g.Row.Schema.Fields() {
			v := g.Row.Values[i]
			if (v.Kind != table.Null && v.Kind != field.Kind) || slices.ContainsFunc(append(v.Numbers, v.Number), func(x float64) bool { return x-x != 0 }) {
				t.Fatalf("%s is %+v", field.Name, v)
			}
		}
		filter, err := physics.Restore(g.Family, g.Row)
		if err != nil {
			return
		}
		filter.Outline()
		if _, err := physics.Restore(g.Family, filter.Dimensions()); err != nil {
			t.Fatalf("the filter's own dimensions are refused: %v", err)
		}
	})
}
