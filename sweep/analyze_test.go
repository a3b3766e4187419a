package sweep

import (
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"filtersweep/internal/export/design"
	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/sinks"
	"filtersweep/sweep/internal/study"
)

func designed(t *testing.T, command string) *sinks.Design {
	t.Helper()
	words := strings.Fields(command)
	d, err := Design(t.Context(), words[0], words[1:]...)
	if err != nil {
		t.Fatal(err)
	}
	if d.Filter == nil {
		t.Fatal(d.Row.Get("message").Text)
	}
	return d
}

// analyzedAgain exports a design's geometry, with or without its bands, and analyses that file.
func analyzedAgain(t *testing.T, d *sinks.Design, bands bool) *sinks.Design {
	t.Helper()
	path := filepath.Join(t.TempDir(), "g.yaml")
	if err := sinks.Export(d, physics.Span{}, path); err != nil {
		t.Fatal(err)
	}
	if !bands {
		text, _ := os.ReadFile(path)
		bare, _, _ := strings.Cut(string(text), "\npassband:")
		if err := os.WriteFile(path, []byte(bare), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	again, err := Analyze(t.Context(), path, AnalyzeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return again
}

// Monerris's thesis tunes a circuit model to 25 dB. An independent modal solution of its Table 5.3
// leaves 19.06 dB at the band edge.
func TestThesisTable53(t *testing.T) {
	d, err := Analyze(t.Context(), "testdata/thesis-table-5.3.yaml", AnalyzeOptions{Passbands: []physics.Passband{{To: 11e9}}})
	if err != nil {
		t.Fatal(err)
	}
	s, err := d.Filter.Response([]float64{11e9})
	if err != nil {
		t.Fatal(err)
	}
	for what, got := range map[string]float64{"at 11 GHz": -physics.Decibels(s[0].S11), "up to 11 GHz": d.Row.Get("achieved_return_loss_db").Number} {
		if math.Abs(got-19.06) > 0.05 {
			t.Errorf("the return loss %s is %.3f dB, want 19.06", what, got)
		}
	}
}

// With nothing but the dimensions of an exact design, the passband found is the one that was asked for.
func TestAnalyzeFindsTheDesignedBands(t *testing.T) {
	const board = " substrate=RO4003C substrate_height=0.813mm"
	for _, command := range []string{
		"ladder cutoff=1GHz ripple=1 order=5",
		"ladder cutoff=3kHz ripple=0.5 order=4 impedance=600",
		"ladder cutoff=2GHz response=butterworth order=7",
		"ladder cutoff=2GHz response=butterworth order=1",
		"ladder cutoff=4GHz ripple=3 order=3",
		"ladder cutoff=1GHz return_loss=30 order=41",
		"ladder band=highpass cutoff=30MHz return_loss=20 order=7",
		"ladder band=highpass cutoff=30MHz return_loss=20 order=6",
		"ladder band=highpass cutoff=30MHz response=butterworth order=3",
		"ladder band=bandpass center=100MHz bandwidth=0.01% return_loss=20 order=5",
		"ladder band=bandpass center=100MHz bandwidth=150% return_loss=20 order=4",
		"ladder band=bandpass center=100MHz bandwidth=5% response=butterworth order=2",
		"ladder band=bandstop center=100MHz bandwidth=0.1% return_loss=20 order=5",
		"ladder band=bandstop center=100MHz bandwidth=40% response=butterworth order=3",
		"resonator center=10MHz bandwidth=10% ripple=0.1 order=3 inductance=1uH",
		"post waveguide=WR-90 center=10GHz bandwidth=0.5% return_loss=22 order=5",
		"stepped cutoff=2GHz return_loss=20 order=7 low_impedance=20 high_impedance=110" + board,
		"stub cutoff=3GHz ripple=0.1 order=5 medium=ideal",
		"stub band=bandpass center=2GHz bandwidth=60% return_loss=20 order=5 medium=ideal",
		"stub band=bandpass termination=open center=2GHz bandwidth=30% return_loss=20 order=3 medium=ideal",
		"stub band=bandstop center=2GHz bandwidth=60% return_loss=20 order=3 medium=ideal",
		"corrugated waveguide=WR-75 height=4mm cutoff=12GHz max_attenuation_at=15GHz return_loss=25 order=21",
	} {
		t.Run(command, func(t *testing.T) {
			d := designed(t, command)
			found := analyzedAgain(t, d, false)
			want, got := d.Mask.Passbands, found.Mask.Passbands
			width := want[0].To - want[0].From
			if len(want) == 2 {
				width = want[1].From - want[0].To
			}
			near := func(a, b physics.Interval) bool {
				return max(math.Abs(a.From-b.From), math.Abs(a.To-b.To)) < 2e-3*width
			}
			if !slices.EqualFunc(want, got, near) {
				t.Errorf("found the passband %v, want %v", got, want)
			}
			if loss := found.Row.Get("achieved_return_loss_db").Number; math.Abs(loss-d.Mask.ReturnLoss) > 0.05 {
				t.Errorf("its return loss is %.3f dB, want %.3f", loss, d.Mask.ReturnLoss)
			}
			if found.Verdict() != "" || len(found.Found) != 1+len(found.Mask.Stopbands) {
				t.Errorf("nothing was asked, yet the verdict is %q, and only %v are marked as found", found.Verdict(), found.Found)
			}
			if len(found.Mask.Stopbands) == 0 && !strings.HasSuffix(command, "order=1") {
				t.Error("no stopband was found")
			}
			for _, s := range found.Mask.Stopbands {
				least := found.Row.Get(s.Name + "_rejection_db").Number
				if !slices.ContainsFunc([]float64{10, 20, 40}, func(level float64) bool { return math.Abs(least-level) < 0.01 }) {
					t.Errorf("%+v rejects %.3f dB", s, least)
				}
			}
		})
	}
}

// A Chebyshev low-pass reaches |K| = k at cosh(acosh(k/ε)/N) times its cutoff.
func TestAnalyzeFindsTheSkirt(t *testing.T) {
	found := analyzedAgain(t, designed(t, "ladder cutoff=1GHz ripple=1 order=5"), false)
	reaches := func(k float64) float64 { return math.Cosh(math.Acosh(k/math.Sqrt(math.Pow(10, 0.1)-1)) / 5) }
	if got := found.Row.Get("upper_3db_ghz").Number; math.Abs(got-reaches(1)) > 1e-6 {
		t.Errorf("the half-power point is at %.7f GHz, want %.7f", got, reaches(1))
	}
	if got, want := found.Mask.Stopbands[0].From/1e9, reaches(math.Sqrt(9999)); math.Abs(got-want) > 1e-6 {
		t.Errorf("40 dB is reached at %.7f GHz, want %.7f", got, want)
	}
}

func TestEveryFamilyReadsItsGeometryBack(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs on one goroutine, so the race detector would only slow its full-wave solves")
	}
	for _, family := range physics.Families() {
		t.Run(family.Name, func(t *testing.T) {
			s, err := study.Load("../configs/"+family.Name+".yaml", nil)
			if err != nil {
				t.Fatal(err)
			}
			stored, _ := study.ParseJSON(s.JSON())
			checked := 0
			for point := s.Size() - 1; point >= 0 && checked < 2; point -= 1 + s.Size()/7 {
				row := table.NewRow(s.Designer.Schema())
				if _, err := s.Evaluate(t.Context(), point, row); err != nil || row.Get("status").Text != "ok" {
					continue
				}
				d, err := designOf(row, stored)
				if err != nil {
					t.Fatal(err)
				}
				compareDesigns(t, d, analyzedAgain(t, d, true))
				checked++
			}
			if checked == 0 {
				t.Error("the example study has no design that is ok")
			}
		})
	}
}

func compareDesigns(t *testing.T, d, again *sinks.Design) {
	t.Helper()
	span := d.Filter.Span(d.Mask)
	span.Count = 21
	want, _ := d.Filter.Response(span.Frequencies())
	got, err := again.Filter.Response(span.Frequencies())
	if err != nil || !slices.EqualFunc(want, got, func(a, b physics.S) bool {
		return cmplx.Abs(a.S11-b.S11)+cmplx.Abs(a.S21-b.S21)+cmplx.Abs(a.S22-b.S22) < 1e-9
	}) {
		t.Errorf("after a trip through YAML the response is %v (%v), want %v", got, err, want)
	}
	for _, f := range design.Figures(d) {
		for _, column := range f.Columns {
			if a, b := d.Row.Get(column), again.Row.Get(column); a.Kind != b.Kind || math.Abs(a.Number-b.Number) > 0.01 {
				t.Errorf("%s is %v in the row, and %v by analysis", column, a.Number, b.Number)
			}
		}
	}
}

func TestBandStopKeepsBothPassbands(t *testing.T) {
	d := designed(t, "ladder band=bandstop lower_edge=90MHz upper_edge=110MHz response=butterworth ripple=0.5 order=3 inductor_q=80")
	again := analyzedAgain(t, d, true)
	if want := []physics.Interval{{To: 90e6}, {From: 110e6, To: 200e6}}; !slices.Equal(again.Mask.Passbands, want) {
		t.Errorf("the passbands are %v, want %v", again.Mask.Passbands, want)
	}
	compareDesigns(t, d, again)
}

// A lossless symmetric filter passes everything at a spike, however narrow it is.
func TestLandmarksHoldTheSpikeThatAGridMisses(t *testing.T) {
	d := designed(t, "corrugated waveguide=WR-75 height=7mm cutoff=12GHz max_attenuation_at=20GHz return_loss=22 order=13 "+
		"stopbands.far.from=16GHz stopbands.far.to=21.5GHz")
	leastLoss := func(frequencies []float64) float64 {
		response, err := d.Filter.Response(slices.DeleteFunc(frequencies, func(f float64) bool { return f < 16e9 || f > 21.5e9 }))
		if err != nil {
			t.Fatal(err)
		}
		least := math.Inf(1)
		for _, s := range response {
			least = min(least, -physics.Decibels(s.S21))
		}
		return least
	}
	if grid, marks := leastLoss(d.Filter.Span(d.Mask).Frequencies()), leastLoss(d.Filter.Landmarks(d.Mask)); grid < 3 || marks > 0.002 {
		t.Errorf("the least loss is %.3f dB on the grid and %.3f dB at the landmarks, want over 3 and 0", grid, marks)
	}
}
