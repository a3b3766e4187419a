package study

import (
	"slices"
	"strings"
	"testing"

	"filtersweep/physics"
)

const guideStudy = `family: corrugated
parameters: {waveguide: WR-75, height: 4 mm, cutoff: 12 GHz, max_attenuation_at: 16 GHz, return_loss: 25 dB, order: [9, 11]}
`

func TestBadSpecsAreFaultsWithTheirLines(t *testing.T) {
	for _, c := range []struct{ text, place, cause string }{
		{"temperature: {from: 85 °C, to: -40 °C}", "3: temperature", "swap them"},
		{"temperature: {from: -40, to: 85 °C}", "3: temperature.from", "no unit"},
		{"temperature: {from: -300 °C, to: 85 °C}", "3: temperature.from", "limits"},
		{"temperature: {from: -40 mm, to: 85 °C}", "3: temperature.from", "°C, °F or K"},
		{"temperature: {from: -40 °C}", "3: temperature", "to is missing"},
		{"temperature: [-40 °C, 85 °C]", "3: temperature", "{from: -40 °C, to: 85 °C}"},
		{"temperature: {from: -40 Cel, to: 85 °C}", "3: temperature.from", "give it in °C, °F or K"},
		{"at_least: {min_gapp_mm: 2}", "3: at_least.min_gapp_mm", "did you mean min_gap_mm?"},
		{"at_least: {nonsense: 2}", "3: at_least.nonsense", "use one of"},
		{"at_least: {status: 2}", "3: at_least.status", "under require"},
		{"at_least: {heights_mm: 2}", "3: at_least.heights_mm", "is a list"},
		{"at_most: {height_mm: 2}", "3: at_most.height_mm", "is an input"},
		{"at_most: {order: 9}", "3: at_most.order", "under parameters"},
		{"at_least: {yield_pct: 90}", "3: at_least.yield_pct", "without tolerance"},
		{"points: absent.csv\nat_least: {yield_pct: 90}\nrequire: floor_yield_pct > 1", "3: points", "cannot be read"},
		{"at_least: {breakdown_power_w: 90}", "3: at_least.breakdown_power_w", "without metal"},
		{"at_least: {min_gap: 2}", "3: at_least.min_gap", "name the key min_gap_mm"},
		{"at_least: {min_gap: [1, 2] mm}", "3", "a unit cannot follow a list"},
		{"at_least:\n  min_gap: [1, 2] µm", "4", "a unit cannot follow a list"},
		{"at_most: {actual_return_loss_db: -20}", "3: at_most.actual_return_loss_db", "as at_least.actual_return_loss_db"},
		{"stopbands: {name: a, at: 15 GHz}\nat_most: {a_rejection_db: [−50, −60]}", "4: at_most.a_rejection_db", "as at_least.a_rejection_db"},
		{"at_least: {insertion_loss_db: {from: -1, to: -2, count: 2}}", "3: at_least.insertion_loss_db", "as at_most.insertion_loss_db"},
		{"at_least: {min_gap_mm: 2 GHz}", "3: at_least.min_gap_mm", "wrong kind"},
		{"at_least: {min_gap_mm: {from: 1, to: 2}}", "3: at_least.min_gap_mm", "no step or count"},
		{"at_least: [min_gap_mm]", "3: at_least", "keys and values"},
		{"at_least: {length_mm: [60, 70]}\nat_most: {length: 5 cm}", "3: at_least.length_mm", "floor of 60 mm is above the ceiling of 50 mm"},
		{"passband: {group_delay_variation: reprot}", "3: passband.group_delay_variation", "did you mean report?"},
		{"passband: {group_delay_variation: 2 dB}", "3: passband.group_delay_variation", "wrong kind"},
		{"passband: {group_delay_variation: ±1 ns}", "3: passband.group_delay_variation", "not a number"},
		{"passband: {from: 11 GHz, to: 12 GHz, return_loss: [20,5, 23]}\nminimize: length", "3: passband.return_loss", "ambiguous"},
		{"passband: {return_loss: [20 dB, 0 dB]}", "3: passband.return_loss", "limits"},
		{"stopbands: [{name: a, at: 15 GHz, rejection: []}]", "3: stopbands.rejection", "empty"},
	} {
		faults := faultsOf(t, write(t, "s.yaml", guideStudy+c.text+"\n"))
		if len(faults) != 1 || !strings.HasPrefix(faults[0].String(), "s.yaml:"+c.place) || !strings.Contains(faults[0].Message, c.cause) {
			t.Errorf("%s: %v", c.text, faults)
		}
	}
	faults := faultsOf(t, write(t, "s.yaml", "family: ladder\nparameters: {cutoff: 1 GHz, ripple: 0.1, order: 3}\ntemperature: {from: 0 °C, to: 50 °C}\n"))
	if len(faults) != 1 || !strings.Contains(faults[0].Message, "only a guide or a coax") {
		t.Errorf("a ladder with a temperature: %v", faults)
	}
}

func TestLevelsAndLimitsAreTheFastestAxes(t *testing.T) {
	s := load(t, guideStudy+`passband: {from: 10.7 GHz, return_loss: [20 dB, -26 dB]}
stopbands: [{name: rx, at: 15 GHz, rejection: {from: 10 dB, to: 30 dB, step: 20 dB}}]
at_most: {length_mm: 50}
at_least: {min_gap: [1 mm, 100 mil], margin_db: -30}
`)
	if s.Size() != 16 {
		t.Fatalf("%d points on the axes %v", s.Size(), s.Axes())
	}
	for point := range s.Size() {
		row, _ := evaluate(t, s, point)
		x := func(column string) float64 { return row.Get(column).Number }
		want := []float64{[]float64{9, 11}[point/8], []float64{20, 26}[point/4%2], []float64{10, 30}[point/2%2], []float64{1, 2.54}[point%2], 50, -30}
		got := []float64{x("filter_order"), x("asked_return_loss_db"), x("rx_asked_db"), x("floor_min_gap_mm"), x("ceiling_length_mm"), x("floor_margin_db")}
		var unmet []string
		for name, missed := range map[string]bool{
			"passband.return_loss": x("actual_return_loss_db") < want[1], "rx": x("rx_rejection_actual_db") < want[2],
			"at_least.min_gap_mm": x("min_gap_mm") < want[3], "at_most.length_mm": x("length_mm") > 50,
		} {
			if missed {
				unmet = append(unmet, name)
			}
		}
		if !slices.Equal(got, want) || !slices.Equal(slices.Sorted(slices.Values(unmet)), slices.Sorted(slices.Values(row.Get("unmet").Texts))) {
			t.Errorf("point %d has %v and misses %q, want %v and %q", point, got, row.Get("unmet").Texts, want, unmet)
		}
		stored, err := ParseJSON(s.JSON())
		mask, fault := physics.MaskOf(stored.Request, row)
		if err != nil || fault != nil || mask.ReturnLoss != want[1] || mask.Stopbands[0].Rejection != want[2] || len(mask.Limits) != 3 {
			t.Errorf("point %d gives back the mask %+v: %v, %v", point, mask, err, fault)
		}
	}
}

func TestLimitsCanBeSampledAndSet(t *testing.T) {
	s := load(t, guideStudy+"sample: {count: 8}\nat_least: {min_gap_mm: {from: 1, to: 2}}\npassband: {return_loss: {from: 10 dB, to: 20 dB}}\n",
		"at_most.group_delay_variation=2ns", "temperature.from=233.15K", "temperature.to=85degC", "width_tolerance=±20um")
	gaps, levels := inputs(s, "floor_min_gap_mm"), inputs(s, "asked_return_loss_db")
	independent := false
	for i := range gaps {
		if gaps[i].Number < 1 || gaps[i].Number > 2 {
			t.Errorf("a floor of %g was drawn", gaps[i].Number)
		}
		independent = independent || (gaps[i].Number < 1.5) != (levels[i].Number < 15)
	}
	if !independent || *s.goals.Temperature != (temperature{-40, 85}) {
		t.Errorf("the floors are %v, the levels %v and the temperatures %v", gaps, levels, s.Request.Temperature)
	}
	for _, column := range []string{"group_delay_variation_ns", "ceiling_group_delay_variation_ns", "yield_pct"} {
		if s.Designer.Schema().Index(column) < 0 {
			t.Errorf("there is no column %s", column)
		}
	}
}

func TestTemperaturesMeanTheSameInEveryUnit(t *testing.T) {
	want := load(t, guideStudy+"temperature: {from: -40 °C, to: 85 °C}").Meaning()
	for _, typed := range []string{"{from: -40C, to: 85 degC}", "{from: 233.15 K, to: 358.15 K}", "{from_c: −40, to: +85 ℃}"} {
		if got := load(t, guideStudy+"temperature: "+typed).Meaning(); !slices.Equal(got, want) {
			t.Errorf("%s means %v", typed, got)
		}
	}
	if slices.Equal(load(t, guideStudy).Meaning(), want) {
		t.Error("the temperature is no part of the study's meaning")
	}
}
