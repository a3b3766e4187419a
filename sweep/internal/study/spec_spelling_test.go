package study

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
	"filtersweep/sweep/internal/spell"
)

// masked has every key of the spec.
const masked = `family: corrugated
parameters:
  waveguide: WR-75
  order: 9
  metal: silver
  expansion: 23 ppm/K
  width_tolerance: 25.4 µm
passband: {from: 10.7 GHz, to: 11.7 GHz, return_loss: [20 dB, 23 dB], group_delay_variation: 0.5 ns}
stopbands: [{name: rx, from: 14 GHz, to: 14.5 GHz, rejection: {from: 50 dB, to: 60 dB, step: 5 dB}, modes: [TE10, TM11]}]
temperature: {from: -40 °C, to: 85 °C}
at_least: {min_gap_mm: [1.5, 2], breakdown_power_w: 2000, yield_pct: 95}
at_most: {max_height_mm: 12.7, insertion_loss_db: 0.3}
minimize: length_mm
`

const maskedTOML = `family = "corrugated"
minimize = "length_mm"
temperature = {from = "-40 °C", to_c = 85}
at_least = {min_gap_mm = [1.5, 2], breakdown_power_w = 2_000, yield_pct = 95}
at_most.max_height = "0.5 in"
at_most.insertion_loss_db = 0.3
parameters = {waveguide = "WR-75", order = 9, metal = "silver", expansion = 23, width_tolerance = "±25.4 µm"}
passband = {from_ghz = 10.7, to_ghz = 11.7, return_loss = [20, 23], group_delay_variation_ns = 0.5}

[[stopbands]]
name = "rx"
from_ghz = 14
to_ghz = 14.5
rejection = {from = 50, to = 60, step = 5}
modes = ["TE10", "TM11"]
`

const maskedJSON = `{
	"family": "corrugated", "minimize": "length_mm",
	"parameters": {"waveguide": "WR-75", "order": 9, "metal": "silver", "expansion": "2.3e-5 /K", "width_tolerance": "25.4 \u00b5m"},
	"passband": {"from_ghz": 10.7, "to_ghz": 11.7, "return_loss": [20, 23], "group_delay_variation": "500 ps"},
	"stopbands": [{"name": "rx", "from_ghz": 14, "to_ghz": 14.5, "rejection": [50, 55, 60], "modes": ["TE10", "TM11"]}],
	"temperature": {"from": "\u221240 \u2103", "to": "85 °C"},
	"at_least": {"min_gap_mm": [1.5, 2], "breakdown_power_w": 2e3, "yield_pct": 95},
	"at_most": {"max_height_mm": 12.7, "insertion_loss_db": 0.3}
}`

// etched has the keys of a board, and trapped those of an elliptic ladder.
const (
	etched = `family: hairpin
parameters:
  {substrate: RO4003C, substrate_height: 32 mil, center: 2.44 GHz, bandwidth: 7 %, return_loss: 20, order: 3, model: full-wave,
   measure: closed-form, enclosure: box, box_clearance: 2.54 mm, box_height: 5 mm, feed: coupled, resonator_impedance: 60 ohm,
   arm_spacing: 2 mm, permittivity_tolerance: 1.5 %, etch_tolerance: 25.4 µm, substrate_height_tolerance: 0.05 mm}
at_most: {area_mm2: 645.16}
`
	trapped = `family: ladder
parameters: {response: elliptic, cutoff: 150 MHz, stopband_attenuation: 60 dB, return_loss: 20, order: 5, inductor_capacitance: 0.2 pF}
at_most: {max_part_voltage_v: 500, max_part_current_a: 0.5}
`
)

func TestEveryFormatAndEncodingGivesTheSameSpec(t *testing.T) {
	want := load(t, masked)
	for file, text := range map[string]string{"a.yaml": masked, "a.toml": maskedTOML, "a.json": maskedJSON} {
		for how, saved := range savings(t, text) {
			sameStudy(t, file+", "+how, write(t, file, saved), want)
			sameStudy(t, "extending "+file+", "+how, write(t, "s.yaml", "Extends: "+file, file, saved), want)
		}
	}
}

func TestEverySpellingGivesTheSameSpec(t *testing.T) {
	for clean, spellings := range map[string]map[string]string{
		masked: {
			"minimize":                "minimise|MINIMISE|Minimize",
			"length_mm":               "Length|length (mm)|length-mm",
			"at_least":                "at least|At-Least|atLeast",
			"min_gap_mm: [1.5, 2]":    "min_gap: [1.5 mm, 2 mm]|Min gap (µm): [1500, 2000]|min_gap_mm: {from: 1.5, to: 2, step: 0,5}",
			"breakdown_power_w: 2000": "breakdown_power: 2 kW|breakdown_power_kw: 2|breakdown_power: 2 000 watts",
			"yield_pct: 95":           "yield: 95 %|yield (%): 95",
			"max_height_mm: 12.7":     "max_height: 500 mil|max_height_mm: 12,7|max_height_in: 0.5",
			"insertion_loss_db: 0.3":  "insertion_loss: 0,3 dB|insertion_loss_db: −0.3",
			"-40 °C":                  "−40 ℃|–40ºC|233,15 K|-40 °F|-40 degrees C",
			"to: 85 °C":               "to: +85 °C|to (°F): 185|to_k: 358.15",
			"23 ppm/K":                "23|23 ppm/°C|23e-6 /K|23e-6 1/K|23 µm/(m·K)",
			"25.4 µm":                 "±1 mil|+/- 0.001 in|+-1 mil|+/−0,0254 mm",
			"0.5 ns":                  "500 ps|0,5 ns|０.５ ns|5e-10 s",
			"[20 dB, 23 dB]":          "[20,23]|[-20, −23]|{from: 20, to: 23, count: 2}",
			"[TE10, TM11]":            "[tm11, te10]|[TE 10, TM_11]|[TE₁₀, TM₁₁]|[H10, E11]|['TE1,0', TM11, TE10]",
		},
		etched: {
			"center":           "centre|Centre",
			"full-wave":        "Full Wave|fullwave|full_wave",
			"2.54 mm":          "100 mil|0,1 in",
			"60 ohm":           "60|60 Ω",
			"1.5 %":            "±1,5 %",
			"area_mm2: 645.16": "area: 1 in²|area: 645.16 mm^2|Area (mm²): 645.16",
		},
		trapped: {
			"60 dB":                   "60|-60 dB",
			"0.2 pF":                  "200 fF|0,2 pF",
			"max_part_current_a: 0.5": "max_part_current: 500 mA",
		},
	} {
		want := load(t, clean)
		sameStudy(t, "upper case", write(t, "a.yaml", strings.ToUpper(clean)), want)
		for old, news := range spellings {
			if !strings.Contains(clean, old) {
				t.Errorf("the study has no %s", old)
			}
			for text := range strings.SplitSeq(news, "|") {
				sameStudy(t, text, write(t, "a.yaml", strings.Replace(clean, old, text, 1)), want)
			}
		}
	}
}

func TestABritishObjectiveReplacesTheOneBeneathIt(t *testing.T) {
	s := mustLoad(t, write(t, "s.yaml", masked), "maximise=margin")
	if want := (physics.Objective{Column: "margin_db", Maximize: true}); s.Request.Objective != want {
		t.Errorf("the objective is %+v", s.Request.Objective)
	}
}

func TestANumberOnAnotherScaleIsNotTakenInSilence(t *testing.T) {
	for _, c := range []struct{ clean, old, new, want string }{
		{masked, "23 ppm/K", "23e-6", "write 23e-6 /K"},
		{masked, "23 ppm/K", "{from: 0, to: 0.000023, count: 2}", "write 0.000023 /K"},
		{etched, "1.5 %", "±0.05", "work it out as a percentage"},
	} {
		faults := faultsOf(t, write(t, "s.yaml", strings.Replace(c.clean, c.old, c.new, 1)))
		if len(faults) != 1 || !strings.Contains(faults[0].Message, c.want) {
			t.Errorf("%s gave %v", c.new, faults)
		}
	}
	s := load(t, strings.Replace(masked, "yield_pct: 95", "yield_pct: 0.95", 1))
	if len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "0.95 %, and not a fraction") {
		t.Errorf("a yield of 0.95 warns %q", s.Warnings)
	}
}

// A shell offers these keys. Each is given a value that is no good, and the fault must be the value's.
func TestEveryKeyThatIsOfferedCanBeSet(t *testing.T) {
	for _, d := range physics.Families() {
		var pairs []string
		for _, f := range slices.Concat(d.Parameters, SpecKeys(d)) {
			pair := strings.Replace(f.Key, "<name>", spell.Fold(f.Name), 1) + "=?x"
			if f.Key != extendsKey && f.Key != "maximize" && !slices.Contains(pairs, pair) {
				pairs = append(pairs, pair)
			}
		}
		for some := range slices.Chunk(pairs, 20) {
			_, err := Single(d.Name, some)
			var faults Faults
			if !errors.As(err, &faults) {
				t.Fatalf("%s: %q gave %v", d.Name, some, err)
			}
			for _, pair := range some {
				blames := func(f Fault) bool {
					return f.File == pair && (strings.Contains(f.Message, `"?x"`) || strings.Contains(f.Message, "give that parameter too"))
				}
				if !slices.ContainsFunc(faults, blames) {
					t.Errorf("%s: %s gave\n%v", d.Name, pair, err)
				}
			}
		}
	}
}
