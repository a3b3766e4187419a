package sweep

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"filtersweep/internal/storage/batch"
	"filtersweep/physics/table"
	"filtersweep/sweep/internal/cputime"
	"filtersweep/sweep/internal/study"
	"filtersweep/sweep/internal/tally"
)

// trial is some of a study's points, designed and timed.
type trial struct {
	seconds []float64 // of CPU, for each design in turn
	cutOff  float64   // the seconds of a last design, which was not finished
	tally   Tally
	rows    *batch.Batch
}

// runTrial designs points in turn, until it has enough or the context ends. It does not wait for a
// design that is slow to notice that.
func runTrial(ctx context.Context, s *study.Study, output *table.Schema, points []int64) (*trial, error) {
	type design struct {
		keep bool
		err  error
	}
	t, row := &trial{rows: batch.New(output)}, table.NewRow(s.Designer.Schema())
	asked, done := make(chan int64), make(chan design, 1)
	defer close(asked)
	go func() {
		for point := range asked {
			keep, err := s.Evaluate(ctx, point, row)
			done <- design{keep, err}
		}
	}()

	columns, from := tally.ColumnsOf(row.Schema, s.Spec(), s.Request.Objective), positions(output, row.Schema)
	whole := cputime.Start()
	for _, point := range points {
		watch := cputime.Start()
		asked <- point
		var d design
		select {
		case d = <-done:
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			t.cutOff = watch.Worked().Seconds()
			break
		}
		if d.err != nil {
			return nil, d.err
		}
		t.seconds = append(t.seconds, watch.Worked().Seconds())
		columns.Add(&t.tally, row, d.keep)
		if d.keep {
			t.rows.Append(row.Values, from)
		}
		if (len(t.seconds) >= enoughDesigns && whole.Elapsed() > designTime) || t.rows.Bytes() > groupBytes {
			break
		}
	}
	return t, nil
}

// extrapolate gives the seconds that so many designs should take, and the range that they may.
func (t *trial) extrapolate(designs int64) (least, likely, most float64) {
	spent, tried := floats.Sum(t.seconds), float64(len(t.seconds))
	rest := max(float64(designs)-tried, 0)
	if tried == 0 {
		return t.cutOff * rest, t.cutOff * rest, t.cutOff * rest
	}
	// The first designs fill the solvers' tables, which the rest of a run finds full.
	warm := t.seconds[len(t.seconds)/4:]
	mean := (floats.Sum(warm) + t.cutOff) / float64(len(warm))
	median := stat.Quantile(0.5, stat.Empirical, slices.Sorted(slices.Values(warm)), nil)
	var twoErrors float64 // of the mean
	if len(warm) > 1 {
		twoErrors = 2 * stat.StdErr(stat.StdDev(warm, nil), float64(len(warm)))
	}

	// A trial of n designs is likely to miss a kind that makes up 1/n of the study, and a tuning that
	// fails takes tens of times as long as one that does not. Likewise a short trial may have met
	// only slow designs, or cold tables.
	const failure, luck = 30, 30
	withCold := max(mean, (spent+t.cutOff)/tried) // one of the first may have been slow for another reason
	atMost := withCold + twoErrors + failure*withCold/tried
	atLeast := max(mean-twoErrors, min(median, mean)) / (1.25 + luck/(tried+2))
	return spent + rest*atLeast, spent + rest*mean, spent + rest*atMost
}
