package sweep

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// listed is a YAML list of entries that are made from their numbers.
func listed(count int, entry func(i float64) string) string {
	entries := make([]string, count)
	for i := range entries {
		entries[i] = entry(float64(i))
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

func repeated(count int, entry string) string {
	return listed(count, func(float64) string { return entry })
}

// isRefusedEarly holds that a refusal names its limit, and comes before the memory that the work would take.
func isRefusedEarly(t *testing.T, name, want string, try func() error) {
	t.Run(name, func(t *testing.T) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := try()
		runtime.ReadMemStats(&after)
		used := (after.TotalAlloc - before.TotalAlloc) >> 20
		if t.Logf("%d MiB", used); err == nil || !strings.Contains(err.Error(), want) || used > 64 {
			t.Errorf("it took %d MiB and gave %.300v, want %s", used, err, want)
		}
	})
}

func TestAGeometryPastALimitIsRefusedEarly(t *testing.T) {
	const stack, plate = "permittivity: 3.55, substrate_height_mm: 0.8, ", "[0, -25, 50, 25]"
	const lowBand, guideBand = "\npassband: {from: 1 GHz, to: 2 GHz}", "\npassband: {from: 11 GHz, to: 12 GHz}"
	board := func(rectangles, vias string) string {
		return "family: board\ngeometry: {" + stack + "feeds_mm: [[0, -1, 1], [50, -1, 1]], rectangles_mm: " + rectangles + ", vias_mm: " + vias + "}" + lowBand
	}
	stairs := func(count int) string {
		step := 50 / float64(count)
		return listed(count, func(i float64) string { return fmt.Sprintf("[%g, -1, %g, %g]", i*step, (i+1)*step, 1+i/10) })
	}
	tapered := func(count int, width string) string {
		heights := listed(count, func(i float64) string { return fmt.Sprint(3 + 3*(int(i)%2)) })
		return "family: tapered\ngeometry: {waveguide: WR-75, heights_mm: " + heights + ", widths_mm: " + repeated(count, width) + ", lengths_mm: " + repeated(count, "3") + "}" + guideBand
	}
	field := listed(2000, func(i float64) string { return fmt.Sprintf("[%d, %d, 0.4]", 1+int(i)%45, int(i)/45-24) })
	for name, c := range map[string]struct{ text, want string }{
		"rectangles": {board(repeated(2001, plate), "[]"), "limit of 2000"},
		"vias":       {board("["+plate+"]", repeated(2001, "[1, 0, 0.4]")), "limit of 2000"},
		"edges":      {board(stairs(601), "[]"), "the limit is 600"},
		"unknowns":   {board("["+plate+"]", field), "the limit is 5000"},
		"resonators": {"family: hairpin\ngeometry: {" + stack + "lengths_mm: " + repeated(16, "19") + "}" + lowBand, "the limit is 15"},
		"sections":   {"family: tapered\ngeometry: {lengths_mm: " + repeated(10_001, "3") + "}" + lowBand, "limit of 10000"},
		"apertures":  {tapered(1001, "19"), "has 1001 sections, and the limit is"},
		"overmoded":  {tapered(1, "190"), "section 1 is so much larger than the ports"},
	} {
		path := filepath.Join(t.TempDir(), "g.yaml")
		succeeds(t, os.WriteFile(path, []byte(c.text), 0o600))
		isRefusedEarly(t, name, c.want, func() error {
			_, err := Analyze(t.Context(), path, AnalyzeOptions{})
			return err
		})
	}
}

func TestAStudyPastALimitIsRefusedEarly(t *testing.T) {
	dir := t.TempDir()
	layer := func(i int) string { return filepath.Join(dir, fmt.Sprint(i, ".yaml")) }
	succeeds(t, os.WriteFile(layer(0), []byte(guides), 0o600))
	for i := range 32 {
		succeeds(t, os.WriteFile(layer(i+1), fmt.Appendf(nil, "extends: %d.yaml", i), 0o600))
	}
	study := filepath.Join(dir, "study.yaml")
	succeeds(t, os.WriteFile(study, []byte(guides), 0o600))
	_, err := Load(study, "extends="+layer(31))
	succeeds(t, err)
	for name, c := range map[string]struct{ set, want string }{
		"extends":     {"extends=" + layer(32), "limit of 32"},
		"modes":       {"stopbands.uplink.modes=" + repeated(1001, "TE10"), "limit of 1000"},
		"mode":        {"stopbands.uplink.modes=['TE100,1']", "not a mode"},
		"hot":         {"temperature={from: 0 °C, to: 1001 °C}", "up to 1000 °C"},
		"cold":        {"temperature={from: 0 K, to: 300 K}", "above -273.15 °C"},
		"expansion":   {"expansion=1001", "to 1000 ppm/K"},
		"level":       {"stopbands.uplink.rejection=[50, 1001]", "up to 1000 dB"},
		"swept limit": {"at_least.min_gap_mm={from: 1, to: 2, count: 1e12}", "limit of 10^12"},
	} {
		isRefusedEarly(t, name, c.want, func() error {
			_, err := Load(study, c.set)
			return err
		})
	}
}
