package study

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics/table"
)

const cleanGeometry = "family: corrugated\ngeometry: {width_mm: 19.05, height_mm: 4, heights_mm: [3.4, 4.5, 3.4], lengths_mm: [5.5, 6.3, 5.5]}\n"

func TestLoadGeometry(t *testing.T) {
	for file, text := range map[string]string{
		"clean.yaml": cleanGeometry,
		"typed.yaml": "Family: Corrugated\nGeometry:\n  Width: 0.75 in\n  height (µm): 4000\n  heights:\n  - 3,4 mm\n  - 4500 um\n  - 3.4mm\n  LENGTHS-MM: [5.5,6.3,5.5]\n",
		"a.toml":     "family = 'corrugated'\n[geometry]\nwidth_mm = 19.05\nheight_mm = 4\nheights_mm = [3.4, 4.5, 3.4]\nlengths_mm = [5.5, 6.3, 5.5]\n",
	} {
		for how, saved := range savings(t, text) {
			g, err := LoadGeometry(write(t, file, saved))
			if err != nil {
				t.Fatalf("%s, %s: %v", file, how, err)
			}
			for column, want := range map[string]table.Value{
				"width_mm":       {Kind: table.Number, Number: 19.05},
				"height_mm":      {Kind: table.Number, Number: 4},
				"heights_mm":     {Kind: table.Numbers, Numbers: []float64{3.4, 4.5, 3.4}},
				"lengths_mm":     {Kind: table.Numbers, Numbers: []float64{5.5, 6.3, 5.5}},
				"symmetry":       {Kind: table.Text, Text: "symmetric"},
				"load_height_mm": {},
			} {
				if got := g.Row.Get(column); g.Family != "corrugated" || !reflect.DeepEqual(got, want) {
					t.Errorf("%s, %s: %s is %v", file, how, column, got)
				}
			}
		}
	}
}

func TestFaultsOfAGeometry(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"lengths_mm", "lenghts_mm", ":2: geometry.lenghts_mm: the key is unknown: did you mean lengths_mm?"},
		{"width_mm", "width", "19.05 has no unit"},
		{"19.05", "[19, 20]", "one value"},
		{"19.05", "-1", "limits"},
		{"[3.4, 4.5, 3.4]", "[3,4, 4,5, 3,4]", "ambiguous"},
		{"4.5", "4.5 GHz", "wrong kind of unit"},
		{"4.5", ".inf", "not a number"},
		{"geometry:", "extends: other.yaml\ngeometry:", "extends: this is a key of a study"},
		{"corrugated", "bord", "did you mean board?"},
		{"geometry", "parameters", "filtersweep run"},
		{"family: corrugated\n", "", "the family is missing"},
	} {
		if _, err := LoadGeometry(write(t, "g.yaml", strings.Replace(cleanGeometry, c.old, c.new, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.new, err, c.want)
		}
	}
}

const cleanBoard = `family: board
geometry:
  permittivity: 3.55
  substrate_height_mm: 0.813
  metal_thickness: 35 µm
  rectangles_mm: [[0, -0.9, 3, 12.7]]
  vias_mm: [[1.5, 11.2, 0.4]]
  feeds_mm: [[0, -0.9, 0.9], [3, -0.9, 0.9]]
`

func TestABoardInEverySpelling(t *testing.T) {
	const rectangles = "rectangles_mm: [[0, -0.9, 3, 12.7]]"
	files := map[string]string{
		"clean.yaml": cleanBoard,
		"upper.yaml": strings.ToUpper(strings.Replace(cleanBoard, "µ", "u", 1)),
		"block.yaml": strings.Replace(cleanBoard, rectangles, "rectangles (mm):\n  - - 0\n    - -0,9\n    - 3\n    - 12,7", 1),
		"units.yaml": strings.Replace(cleanBoard, rectangles, "rectangles: [[0, –900 µm, 0.3 cm, 500 mil]]", 1),
		"tight.yaml": strings.Replace(cleanBoard, rectangles, "rectangles-um: [[0,-900, 3000,12700],]", 1),
		"a.toml": "family = 'board'\n[geometry]\npermittivity = 3.55\nsubstrate_height_mm = 0.813\nrectangles_mm = [[0, -0.9, 3, 12.7]]\n" +
			"vias_mm = [[1.5, 11.2, 0.4]]\nfeeds_mm = [[0, -0.9, 0.9], [3, -0.9, 0.9]]\n",
		"a.json": `{"family": "board", "geometry": {"permittivity": 3.55, "substrate_height_mm": 0.813, "rectangles_mm": [[0,-0.9,3,12.7]],` +
			`"vias_mm": [[1.5,11.2,0.4]], "feeds_mm": [[0,-0.9,0.9],[3,-0.9,0.9]]}}`,
	}
	want := map[string][]float64{"rectangles_mm": {0, -0.9, 3, 12.7}, "vias_mm": {1.5, 11.2, 0.4}, "feeds_mm": {0, -0.9, 0.9, 3, -0.9, 0.9}}
	for file, text := range files {
		for how, saved := range savings(t, text) {
			g, err := LoadGeometry(write(t, file, saved))
			if err != nil {
				t.Fatalf("%s, %s: %v", file, how, err)
			}
			for column, numbers := range want {
				if got := g.Row.Get(column).Numbers; !slices.Equal(got, numbers) {
					t.Errorf("%s, %s: %s is %v", file, how, column, got)
				}
			}
		}
	}
	_, err := LoadGeometry(write(t, "g.yaml", strings.Replace(cleanBoard, "[1.5, 11.2, 0.4]", "[1,5, 11,2, 0,4]", 1)))
	if err == nil || !strings.Contains(err.Error(), "write 1.5 for one value") {
		t.Errorf("decimal commas in an entry gave %v", err)
	}
}
