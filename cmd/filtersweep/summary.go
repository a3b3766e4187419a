package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"

	"filtersweep/physics"
	"filtersweep/sinks"
	"filtersweep/sweep"
)

// printSummary tells a user what a run has made, and what to type next.
func printSummary(w io.Writer, s *sweep.Summary, shard sweep.Shard) {
	title := printable(s.Name)
	if shard.Count > 0 {
		title += ", shard " + shard.String()
	}
	computed := s.Points - s.Resumed
	switch {
	case s.Parts == 0:
		fmt.Fprintf(w, "%s: nothing to do, since the study has fewer parts than shards\n", title)
		return
	case computed == 0:
		fmt.Fprintf(w, "%s: nothing to do, %s finished already\n", title, counted(s.Points, "point"))
	default:
		fmt.Fprintf(w, "%s: %s in %s, %s a second on %s\n", title, counted(computed, "point"), timeSpan(s.Elapsed.Seconds()),
			rounded(float64(computed)/max(s.Elapsed.Seconds(), 1e-3)), counted(int64(s.Workers), "worker"))
		if s.Resumed > 0 {
			printFact(w, "resumed", "%s finished already", counted(s.Resumed, "point"))
		}
	}
	if s.Reused > 0 {
		printFact(w, "reused", "%s: %s copied whole, %s measured again", counted(s.Reused, "design"), commas(s.Reused-s.Remeasured), commas(s.Remeasured))
	}
	for _, fault := range s.Repaired[:min(len(s.Repaired), mostListed)] {
		printFact(w, "replaced", "%s", fault)
	}
	printStrays(w, s.Stray)
	designs := s.Rows.Plus(s.Dropped)
	if skipped := s.Points - designs.Total(); skipped > 0 {
		printFact(w, "where", "left out %s", counted(skipped, "point"))
	}
	printFact(w, "status", "%s", byStatus(designs))
	printFact(w, "meets spec", "%s", commas(s.MeetsSpec))
	if s.Dropped.Total() > 0 {
		printFact(w, "keep", "left out %s", counted(s.Dropped.Total(), "design"))
	}
	switch rows := counted(s.Rows.Total(), "row"); {
	case s.Path == sinks.Stream:
		printFact(w, "output", "%s in an Arrow stream", rows)
	case sinks.FormatOf(s.Path) != "":
		printFact(w, "output", "%s in %s", rows, s.Path)
	default:
		printFact(w, "output", "%s in %s, %s", rows, s.Path, counted(s.Parts, s.Format+" part"))
	}
	printTally(w, &s.Tally)
	printBest(w, &s.Tally)
	printNext(w, s, shard)
}

// mostListed is the length of a list that is only there to give the idea.
const mostListed = 5

func printTally(w io.Writer, t *sweep.Tally) {
	list := func(title string, remarks sweep.Remarks, most int, example bool) {
		if len(remarks) == 0 {
			return
		}
		fmt.Fprintf(w, "\n%s:\n", title)
		remarks = remarks.Commonest(most)
		for _, r := range remarks {
			fmt.Fprintf(w, "  %*s  %s", len(commas(remarks[0].Count)), commas(r.Count), printable(r.Text))
			if example && r.Count > 1 {
				fmt.Fprintf(w, " (point %d, and the like)", r.Point)
			} else if example {
				fmt.Fprintf(w, " (point %d)", r.Point)
			}
			fmt.Fprintln(w)
		}
	}
	list("Commonest failures", t.Failures, mostListed, true)
	list("Warnings", t.Warnings, len(t.Warnings), true)
	list("Requirements missed", t.Unmet, len(t.Unmet), false)
	if t.ClosedForms > 0 {
		fmt.Fprintf(w, "\n%s\n", physics.ClosedFormNotice)
	}
}

// goalOf is the objective by which a tally's best designs are ranked: the study's, or else their size.
func goalOf(t *sweep.Tally) physics.Objective {
	first := t.Best[0]
	switch {
	case first.Objective != nil:
		return physics.Objective{Column: first.Objective.Column, Maximize: first.Objective.Maximize}
	case first.AreaMM2 != nil:
		return physics.Objective{Column: "area_mm2"}
	case first.LengthMM != nil:
		return physics.Objective{Column: "length_mm"}
	}
	return physics.Objective{Column: "filter_order"}
}

// titleOfBest says what a tally's best designs are.
func titleOfBest(t *sweep.Tally) string {
	goal := goalOf(t)
	switch {
	case !t.Best[0].MeetsSpec:
		return "No design meets the spec. The nearest"
	case goal.Column == "area_mm2":
		return "Smallest designs that meet the spec"
	case goal.Column == "length_mm":
		return "Shortest designs that meet the spec"
	case goal.Column == "filter_order":
		return "Lowest orders that meet the spec"
	case goal.Maximize:
		return "Designs of the greatest " + printable(goal.Column) + " that meet the spec"
	}
	return "Designs of the least " + printable(goal.Column) + " that meet the spec"
}

func printBest(w io.Writer, t *sweep.Tally) {
	if len(t.Best) == 0 {
		return
	}
	first := t.Best[0]
	fmt.Fprintf(w, "\n%s:\n", titleOfBest(t))
	grid := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	for i, d := range t.Best {
		// A study may mix ideal lines, which have no area, with real ones.
		sizedAlike := first.Objective != nil || (d.AreaMM2 == nil) == (first.AreaMM2 == nil)
		if d.MeetsSpec != first.MeetsSpec || (d.Objective == nil) != (first.Objective == nil) || !sizedAlike {
			break
		}
		names, cells := "point\tfilter_order\t", fmt.Sprintf("%d\t%d\t", d.Point, d.Order)
		// The first design decides which columns there are.
		figure := func(name string, ofFirst, x *float64) {
			switch {
			case ofFirst == nil:
				return
			case x != nil:
				cells += fmt.Sprintf("%.2f", math.Round(100**x)/100+0) // +0 turns -0 into 0
			}
			names, cells = names+name+"\t", cells+"\t"
		}
		figure("length_mm", first.LengthMM, d.LengthMM)
		figure("area_mm2", first.AreaMM2, d.AreaMM2)
		figure("actual_return_loss_db", first.ActualReturnLossDB, d.ActualReturnLossDB)
		if first.ActualReturnLossDB == nil {
			figure("achieved_return_loss_db", &first.ReturnLossDB, &d.ReturnLossDB)
		}
		figure("insertion_loss_db", first.InsertionLossDB, d.InsertionLossDB)
		figure("margin_db", &first.MarginDB, &d.MarginDB)
		figure("yield_pct", first.YieldPct, d.YieldPct)
		if o := first.Objective; o != nil && !strings.Contains(names, "\t"+o.Column+"\t") {
			figure(printable(o.Column), &o.Value, &d.Objective.Value)
		}
		if i == 0 {
			fmt.Fprintln(grid, names)
		}
		fmt.Fprintln(grid, cells)
	}
	_ = grid.Flush()
	if unranked := t.MeetsSpec - t.ByObjective; first.Objective != nil && unranked > 0 {
		fmt.Fprintf(w, "This leaves out %s from an earlier release. The command best ranks them all.\n", counted(unranked, "design"))
	}
}

func printNext(w io.Writer, s *sweep.Summary, shard sweep.Shard) {
	next := func(words ...string) { fmt.Fprintf(w, "  filtersweep %s\n", printable(commandLine(words...))) }
	if s.Path == sinks.Stream || s.Format == "csv" || (len(s.Best) == 0 && shard.Count <= 1) {
		return
	}
	fmt.Fprintln(w, "\nNext:")
	if shard.Count > 1 {
		next("status", s.Path)
		return
	}
	point := strconv.FormatInt(s.Best[0].Point, 10)
	next("show", s.Path, "--point", point)
	next("export", s.Path, "--point", point, "--to", "design.png")
	if goal := goalOf(&s.Tally); goal.Column != "filter_order" {
		next("best", s.Path, "--"+goal.Key(), goal.Column, "--by", "filter_order")
	} else {
		next("best", s.Path, "--"+goal.Key(), goal.Column)
	}
	next("report", s.Path, "--to", "report.html")
	if s.ClosedForms > 0 && s.Best[0].AreaMM2 != nil {
		tuned := strings.TrimSuffix(filepath.Clean(s.Path), "."+s.Format) + "-full-wave"
		next("refine", s.Path, "--point", point, "--set", "model=full-wave", "--out", tuned)
	}
}
