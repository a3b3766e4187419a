package sweep

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"filtersweep/internal/export/report"
	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/sweep/internal/stack"
	"filtersweep/sweep/internal/study"
	"filtersweep/sweep/internal/trade"
)

// ReportDesigns is the most designs that a report shows, unless told otherwise.
const ReportDesigns = 3000

// The limits on the responses of a report whose size the user has left open.
const (
	drawingBudget = 10 // seconds of one core, by the families' declared costs
	// drawingTime counts from the start. Only a very slow machine, or costs far above the declared, reach it.
	drawingTime = 25 * time.Second
)

// ReportOptions says where a report goes, and what it is about.
type ReportOptions struct {
	To    string // a path that ends in .html
	Where string // an expression that a row must meet; "" for none
	// Designs is the most designs that the page holds. Fewer are taken if more would make it too
	// large to mail. For 0 it is ReportDesigns, and if they are slow to solve, only the most
	// important have their responses drawn.
	Designs int
	// Quote writes a dataset's path for the user's shell, in the commands that the page offers.
	// If it is nil, paths stand as they are.
	Quote func(path string) string
}

// ReportSummary says what went into a report.
type ReportSummary struct {
	Rows    int64 // that the page's counts and fronts are taken over
	Designs int   // that it shows
	Bytes   int
	Caveats []string // which datasets are not whole, and whether some responses are left out
}

// Report writes the trade study of some datasets or files as one HTML page, which needs nothing else.
func Report(ctx context.Context, paths []string, options ReportOptions) (*ReportSummary, error) {
	const mostDesigns = 20_000
	started := time.Now()
	if options.Designs < 0 || options.Designs > mostDesigns {
		return nil, refuse("--designs is %d: give a number from 1 to %d", options.Designs, mostDesigns)
	}
	if err := report.CheckPath(options.To); err != nil {
		return nil, err
	}
	s, err := stack.Open(ctx, paths, options.Where)
	if err != nil {
		return nil, err
	}
	page, refs, err := trade.Survey(ctx, s, cmp.Or(options.Designs, ReportDesigns))
	if err != nil {
		return nil, err
	}
	page.Version = Version()
	summary := &ReportSummary{Caveats: page.Caveats}
	for i := range page.Studies {
		shown := &page.Studies[i]
		shown.Argument = shown.Path
		if !filepath.IsAbs(shown.Path) {
			page.Folder, _ = os.Getwd() // without it, the page names no folder
		}
		if options.Quote != nil {
			shown.Argument = options.Quote(shown.Path)
		}
		for _, n := range shown.Counts {
			summary.Rows += n
		}
	}
	switch {
	case summary.Rows == 0 && options.Where != "":
		return nil, refuse("no row passes --where, so there is nothing to report: loosen it")
	case summary.Rows == 0:
		return nil, refuse("there are no rows to report: loosen the study's where or output.keep")
	}

	// The page takes its own responses.
	rows, err := s.Rows(ctx, refs, func(column string) bool { return !slices.Contains(study.TraceColumns, column) })
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(rows, physics.FromClosedForms) {
		page.Caveats = append(slices.Clip(page.Caveats), physics.ClosedFormNotice)
	}
	offered, drawn := report.Designs{Count: len(rows)}, len(rows)
	if options.Designs == 0 {
		drawn = affordable(rows, func(i int) physics.Request { return s.Datasets[refs[i].Dataset].Study.Request })
		offered.Deadline = started.Add(drawingTime)
	}
	offered.Entry = func(i int) (report.Entry, error) {
		d, err := designOf(rows[i], s.Datasets[refs[i].Dataset].Study)
		return report.Entry{Study: refs[i].Dataset, Design: d, Spared: i >= drawn}, err
	}
	written, err := report.Write(ctx, options.To, page, offered)
	summary.Designs, summary.Bytes = written.Designs, written.Bytes
	if written.Spared > 0 {
		summary.Caveats = append(slices.Clip(summary.Caveats), fmt.Sprintf(
			"These designs are slow to solve, so the page has the responses of only the leading %d. To draw them all, give --designs %d.", written.Drawn, written.Designs))
	}
	return summary, err
}

// affordable is how many of the rows, from the first, can have their responses drawn within the budget.
// The first always can. Nothing is timed, so it is the same on every machine.
func affordable(rows []*table.Row, request func(i int) physics.Request) int {
	spent := 0.0
	for i, row := range rows {
		spent += physics.CostOfCurves(request(i), row)
		if spent > drawingBudget && i > 0 {
			return i
		}
	}
	return len(rows)
}
