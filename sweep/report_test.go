package sweep

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"filtersweep/internal/export/report"
	"filtersweep/physics/table"
)

// page is a report's data, as its script finds them.
type page struct {
	report.Report
	text    []byte
	designs []pageDesign
}

type pageDesign struct {
	Outcome  int
	Values   []any
	Omitted  []string
	Undrawn  string
	Response *struct {
		Top    float64
		Curves []struct{ Frequencies, Levels []int }
	}
}

func pageOf(t *testing.T, options ReportOptions, paths ...string) *page {
	t.Helper()
	options.To = filepath.Join(t.TempDir(), "report.html")
	summary, err := Report(t.Context(), paths, options)
	noError(t, err)
	p := &page{}
	p.text, err = os.ReadFile(options.To)
	noError(t, err)
	_, data, _ := bytes.Cut(p.text, []byte(`<div id="data" hidden>`))
	data, _, _ = bytes.Cut(data, []byte("<"))
	zip, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, bytes.NewReader(data)))
	noError(t, err)
	lines := json.NewDecoder(zip)
	noError(t, lines.Decode(&p.Report))
	for lines.More() {
		var d pageDesign
		noError(t, lines.Decode(&d))
		p.designs = append(p.designs, d)
	}
	if summary.Designs != len(p.designs) || summary.Bytes != len(p.text) {
		t.Errorf("the summary %+v is not that of %d designs in %d bytes", summary, len(p.designs), len(p.text))
	}
	return p
}

func (p *page) number(d pageDesign, column string) float64 {
	x, _ := d.Values[slices.IndexFunc(p.Columns, func(c report.Column) bool { return c.Name == column })].(float64)
	return x
}

func TestReportCountsEveryRowAndKeepsTheFront(t *testing.T) {
	dir := resultsOf(t, strings.NewReplacer("step: 0.1 GHz", "count: 120", "part: 7", "part: 500").Replace(butterworths), "first=shunt")
	p, rows := pageOf(t, ReportOptions{Designs: 20}, dir), everyRow(t, dir)
	if len(p.designs) != 20 || p.X != "filter_order" || p.Y != "parts" {
		t.Fatalf("the page has %d designs, and opens on %s against %s", len(p.designs), p.Y, p.X)
	}
	byOrder, missed := make([]int64, 3*6), int64(0)
	for _, row := range rows {
		order, outcome := row.Get("filter_order").Number, 0
		if butterworthLoss(row.Get("cutoff_ghz").Number, order) < 25 {
			outcome, missed = 1, missed+1
		}
		byOrder[3*int(order-3)+outcome]++
	}
	study := p.Studies[0]
	if study.Counts != [3]int64{720 - missed, missed, 0} || len(study.Reasons) != 1 || study.Reasons[0].Count != missed {
		t.Errorf("the counts are %v and the reasons %+v, with %d misses", study.Counts, study.Reasons, missed)
	}
	cutoffs, orders := study.Axes[0], study.Axes[1]
	if !slices.Equal(orders.Counts, byOrder) {
		t.Errorf("the counts by order are %v, want %v", orders.Counts, byOrder)
	}
	for bin := range cutoffs.Values { // too many for a bin each: 20 ranges of 6 cutoffs
		if n := cutoffs.Counts[3*bin] + cutoffs.Counts[3*bin+1]; n != 36 {
			t.Errorf("the cutoffs %v have %d rows, want 36", cutoffs.Values[bin], n)
		}
	}

	// The page and best name the same designs, and the sample has both outcomes.
	c, err := Best(t.Context(), []string{dir}, BestOptions{Goals: []Goal{{Column: "parts"}}, By: []string{"order"}})
	noError(t, err)
	noError(t, c.Each(t.Context(), nil, func(_ string, row *table.Row) error {
		point := row.Get("point").Number
		if !slices.ContainsFunc(p.designs, func(d pageDesign) bool { return p.number(d, "point") == point }) {
			t.Errorf("the page lacks point %g, the best of its order", point)
		}
		if row.Get("parts").Number == 5 && study.Lead != int64(point) {
			t.Errorf("the page leads with point %d, and best with %g", study.Lead, point)
		}
		return nil
	}))
	if !slices.ContainsFunc(p.designs, func(d pageDesign) bool { return d.Outcome == 1 }) {
		t.Error("the sample has no design that misses the spec")
	}
	if again := pageOf(t, ReportOptions{Designs: 20}, dir); !bytes.Equal(again.text, p.text) {
		t.Error("the same rows give another page")
	}
}

func TestReportDrawsButterworthsCurve(t *testing.T) {
	p := pageOf(t, ReportOptions{Where: "cutoff_ghz == 1.2 and first == 'shunt'"}, resultsOf(t, butterworths))
	if len(p.designs) != 6 {
		t.Fatalf("--where leaves %d designs, want 6", len(p.designs))
	}
	for _, d := range p.designs {
		r := d.Response
		var spacing, place, level int
		for i, step := range r.Curves[1].Levels {
			spacing += r.Curves[0].Frequencies[i]
			place += spacing
			level += step
			ghz := float64(place) * 1e-7 * r.Top / 1e9
			got, want := math.Pow(float64(level)/400, 2), butterworthLoss(2*1.2/ghz, p.number(d, "filter_order"))
			if math.Abs(got-want) > 0.03 {
				t.Fatalf("the loss at %g GHz is drawn as %g dB, want %g", ghz, got, want)
			}
		}
	}
}

func TestReportWhereNothingMeetsTheSpec(t *testing.T) {
	p := pageOf(t, ReportOptions{Designs: 1}, resultsOf(t, strings.Replace(butterworths, "25 dB", "90 dB", 1)))
	if got, want := p.number(p.designs[0], "margin_db"), butterworthLoss(1, 8)-90; p.Y != "margin_db" || math.Abs(got-want) > 1e-4 {
		t.Errorf("the page plots %s, and leads with a margin of %g dB, want %g", p.Y, got, want)
	}
}

func TestReportDrawsNoFilterThatItCannotRestore(t *testing.T) {
	p := pageOf(t, ReportOptions{Designs: 1}, resultsOf(t, strings.Replace(butterworths, "points_per_part: 7", "omit: [capacitances_pf]", 1)))
	if d := p.designs[0]; d.Response != nil || d.Outcome != 0 || !slices.Equal(d.Omitted, []string{"capacitances_pf"}) {
		t.Errorf("the design is %+v", d)
	}
}

func TestReportSaysOnceThatFiguresComeFromClosedForms(t *testing.T) {
	const boards = `family: stepped
parameters: {substrate: RO4003C, substrate_height: 0.813 mm, metal_thickness: 0 mm, enclosure: box, low_impedance: 20 ohm,
  high_impedance: 100 ohm, cutoff: 2.5 GHz, return_loss: 20 dB, order: [3, 5]}`
	for model, want := range map[string]int{"closed-form": 1, "full-wave": 0} {
		p := pageOf(t, ReportOptions{}, resultsOf(t, boards, "model="+model))
		if got := strings.Count(strings.Join(p.Caveats, " "), "come from closed forms"); got != want {
			t.Errorf("with the model %s, the caveats are %q", model, p.Caveats)
		}
	}
}
