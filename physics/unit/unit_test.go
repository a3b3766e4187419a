package unit_test

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"filtersweep/physics/unit"
)

var all = []unit.Unit{
	unit.None, unit.GHz, unit.MM, unit.MM2, unit.DB, unit.Ohm, unit.Degree, unit.Percent,
	unit.NH, unit.PF, unit.NS, unit.SPerM, unit.Volt, unit.Watt, unit.GHzMM, unit.VPerFD, unit.Ampere, unit.PPMPerK,
}

func TestToSI(t *testing.T) {
	for u, want := range map[unit.Unit]float64{
		unit.None: 2, unit.GHz: 2e9, unit.MM: 2e-3, unit.MM2: 2e-6, unit.DB: 2, unit.Ohm: 2, unit.Degree: math.Pi / 90,
		unit.Percent: 0.02, unit.NH: 2e-9, unit.PF: 2e-12, unit.NS: 2e-9, unit.SPerM: 2, unit.Volt: 2, unit.Watt: 2,
		unit.GHzMM: 2e9 * 1e-3, unit.VPerFD: 2 / (1e9 * 1e-3),
	} {
		if got := u.ToSI(2); math.Abs(got/want-1) > 1e-15 {
			t.Errorf("2 %s is %g in SI, want %g", u, got, want)
		}
	}
}

func TestADecimalSurvivesATripThroughSI(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		u := rapid.SampledFrom(all).Draw(t, "unit")
		for range 100 {
			text := fmt.Sprintf("%d.%de%d", rapid.IntRange(1, 9).Draw(t, "whole"), rapid.Int64Range(0, 1e13-1).Draw(t, "fraction"), rapid.IntRange(-7, 13).Draw(t, "exponent"))
			x, _ := strconv.ParseFloat(text, 64)
			if got := u.FromSI(u.ToSI(x)); got != x {
				t.Fatalf("%s %s came back as %v", text, u, got)
			}
			if got := u.FromSI(u.ToSI(-x)); got != -x {
				t.Fatalf("-%s %s came back as %v", text, u, got)
			}
		}
	})
}

func TestFromSIMovesNoNumberFar(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64().Draw(t, "x")
		if got := unit.None.FromSI(x); math.Abs(got-x) > 6e-15*math.Abs(x) {
			t.Fatalf("%v became %v", x, got)
		}
	})
	if !math.IsNaN(unit.MM.FromSI(math.NaN())) || !math.IsInf(unit.MM.FromSI(math.Inf(-1)), -1) {
		t.Error("a number that is not finite became one that is")
	}
}

func TestEachUnitReadsItsOwnSymbolAndSuffix(t *testing.T) {
	for _, u := range all {
		for _, symbol := range []string{string(u), u.Suffix()} {
			if x, got, err := unit.Parse("1.5 " + symbol); x != 1.5 || got != u {
				t.Errorf("1.5 %s is %v %s, %v", symbol, x, got, err)
			}
		}
	}
}

func TestParse(t *testing.T) {
	for _, c := range []struct {
		want  float64
		unit  unit.Unit
		texts string
	}{
		{12.5, unit.GHz, "12.5 GHz|12.5GHz|12,5 GHz|12500 MHz|12 500 mhz|12'500 MHZ|1.25e10 Hz|1,25E+10Hz|12,500,000 kHz|12.500.000 kHz|12,500.0 MHz|12.500,0 MHz|+12.5\u00a0GHz|\t12.50\u202fghz |0.0125 THz"},
		{19.05, unit.MM, `0.75 in|0.75"|.75 inch|3/4 in|750 mil|750 mils|750 thou|1.905 cm|0.01905 m|19050 µm|19050 μm|19050 um|19050 ΜM|19.05 MM|0,750 in`},
		{1.524, unit.MM, "60 mil|0.06 in"},
		{0.79375, unit.MM, "1/32 in"},
		{0.0011, unit.GHz, "1.1 MHz|1100 kHz"},
		{50, unit.Ohm, "50 ohm|50 Ohms|50 \u03a9|50\u2126|0.05 kΩ"},
		{45, unit.Degree, "45°|45 deg|45. degrees"},
		{10, unit.Percent, "10 %|10%"},
		{-25, unit.DB, "-25 dB|−25 DB|–25db|- 25 dB"},
		{9, unit.None, "09|9.0|9,0|9.|+9|0.9e1"},
		{12, unit.None, "012"},
		{1000, unit.None, "1_000|1 000|1e3"},
		{1, unit.None, "1.000"},
		{25e6, unit.SPerM, "25 MS/m|2.5e7 S/m"},
		{-40, unit.Celsius, "-40 °C|−40 ℃|—40 ºC|‐40 ˚C|-40 deg C|-40 degrees Celsius|233.15 K|233,15 °K|-40 °F"},
		{85, unit.Celsius, "185 °F|185 ºF|185 degF|185 ℉"},
		{23, unit.PPMPerK, "23 ppm|23 ppm/˚C|23 ppm K⁻¹|23e-6/℃|23e-6 1/K|2.3e-5 K^-1|23 µm/(m·K)"},
		{645.16, unit.MM2, "1 in²|1 sq in|645.16 mm^2|645.16 sq. mm|6.4516 cm²"},
		{0.5, unit.NS, "500 ps|0.5 nsec|5e-10 s"},
		{2000, unit.Watt, "2 kW|2000 watts"},
		{1000, unit.NH, "1 µH"},
		{0, unit.None, "0|-0|0e999999999999999999999"},
	} {
		for text := range strings.SplitSeq(c.texts, "|") {
			if x, u, err := unit.Parse(text); math.Float64bits(x) != math.Float64bits(c.want) || u != c.unit || err != nil {
				t.Errorf("%q is %v %s, %v; want %v %s", text, x, u, err, c.want, c.unit)
			}
		}
	}
}

func TestParseNamesTheCause(t *testing.T) {
	for cause, texts := range map[string]string{
		"write 1000 or 1.000": "1,000 MHz",
		"not a number":        "|GHz|.nan|NaN|inf|-|.|1/0 in|--1",
		"not one number":      "1,2,3|10 20 GHz|1.2.3|10-12 GHz|20/25 dB|2024-01-02|0x10|1,5 GHz, 2 GHz|1 1/2 in|1.000 000",
		"unknown unit":        "12 GHzz|3 furlongs|12 G|1e",
		"exponent":            "1e999|1e-999 mm|1e99999999999999999999 in",
		"too long":            strings.Repeat("1", 1000),
	} {
		for text := range strings.SplitSeq(texts, "|") {
			if x, _, err := unit.Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%.30q gave %v, %v; want %q", text, x, err, cause)
			}
		}
	}
}

func TestABareNumberIsTakenOnlyWhereOneUnitIsPossible(t *testing.T) {
	for _, u := range all {
		_, err := u.Parse("12")
		if want := u == unit.None || u == unit.DB || u == unit.Ohm || u == unit.VPerFD || u == unit.PPMPerK; (err == nil) != want {
			t.Errorf("12 as %q: %v", u, err)
		}
		if _, err := u.Parse("0"); err != nil {
			t.Errorf("0 as %q: %v", u, err)
		}
	}
	if _, err := unit.GHz.Parse("12 mm"); err == nil {
		t.Error("a length was taken for a frequency")
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"12,5 GHz", "1,000 MHz", "3/4 in", "-1.5e-3 µm", "1 000.5", "10 %", ".5", "1e", "−40 ℃", "1e300 K", "185 °F", "23e-6 1/K", "1 in²"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, u, err := unit.Parse(text)
		if err != nil {
			return
		}
		if x-x != 0 {
			t.Fatalf("%q is %v", text, x)
		}
		if plain, err := strconv.ParseFloat(text, 64); err == nil && (plain != x || u != unit.None) {
			t.Fatalf("%q is %v %s, and Go reads %v", text, x, u, plain)
		}
		if again, err := u.Parse(strconv.FormatFloat(x, 'g', -1, 64) + " " + string(u)); again != x {
			t.Fatalf("%q is %v %s, which reads back as %v, %v", text, x, u, again, err)
		}
	})
}
