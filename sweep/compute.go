package sweep

import (
	"context"
	"fmt"
	"math/bits"
	"sync"

	"filtersweep/internal/pool"
	"filtersweep/internal/storage/batch"
	"filtersweep/internal/storage/dataset"
	"filtersweep/physics/table"
	"filtersweep/sweep/internal/study"
	"filtersweep/sweep/internal/tally"
)

// computation turns points into stored rows, in two pools. In the first, the workers design a chunk
// of points each. The chunks reach the store in order, and its own pool encodes and writes them.
type computation struct {
	study    *study.Study
	output   *dataset.Output
	summary  *Summary
	progress func(Progress)
	method   study.Method // nil for the study's own
	failFast bool

	columns tally.Columns
	from    []int // where each column of the output is in a designer's row

	// A group of rows ends only where a block of points does, and a chunk divides a block. So the
	// files are the same for any size of chunk, which depends on the number of workers.
	block, chunk int64

	rows, batches sync.Pool
	store         *store
	part          Tally // of the part that is being stored
}

// run writes some parts, and adds them to the summary.
func (c *computation) run(ctx context.Context, parts []int64) error {
	const (
		blockBytes      = 512 << 10
		waitingBytes    = 24 << 20 // lets the others run ahead of a slow point, or of a slow disk
		chunksPerWorker = 64       // at least, so that the workers finish together
	)
	s, output, summary := c.study, c.output, c.summary
	if output.Metadata.Name != s.Name {
		renamed := *s
		renamed.Name, s = output.Metadata.Name, &renamed
	}
	schema, workers, rowBytes := s.Designer.Schema(), summary.Workers, mostRowBytes(s)
	c.study = s
	c.columns, c.from = tally.ColumnsOf(schema, s.Spec(), s.Request.Objective), positions(output.Schema, schema)
	c.block = powerOfTwo(blockBytes / rowBytes)
	c.chunk = min(c.block, powerOfTwo((summary.Points-summary.Done)/int64(chunksPerWorker*workers)))
	c.rows.New = func() any { return table.NewRow(schema) }
	c.batches.New = func() any { return batch.New(output.Schema) }
	window := max(workers+workers/2+1, int(min(waitingBytes/(c.chunk*rowBytes), 256)))
	if size := output.Metadata.Identity.PointsPerPart; size > 0 && size <= 2*c.chunk {
		window *= 3 // the start and the end of each part take a place too
	}

	return withStore(ctx, output, 1+workers/8, func(ctx context.Context, store *store) error {
		c.store = store
		return pool.Run(ctx, workers, window, func(_ context.Context, submit pool.Submit) error {
			for _, part := range parts {
				if err := c.submitPart(ctx, part, submit); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

// mostRowBytes is about the memory that a row of the highest order takes in a batch.
func mostRowBytes(s *study.Study) int64 {
	const cell, list = 16, 8 * 101
	n := traceBytes * s.Request.Traces.Count
	for _, f := range s.Designer.Schema().Fields() {
		if n += cell; f.Kind == table.Numbers {
			n += list
		}
	}
	return int64(n)
}

// powerOfTwo is the greatest that does not exceed n, or 1.
func powerOfTwo(n int64) int64 { return 1 << (bits.Len64(uint64(max(n, 1))) - 1) }

// submitPart has a part computed. The context outlives the workers' pool, as the part's file must.
func (c *computation) submitPart(ctx context.Context, part int64, submit pool.Submit) error {
	id := c.output.Metadata.Identity
	inTurn := func(step func() error) error {
		return submit(func(context.Context) (func() error, error) { return step, nil })
	}
	if p, ok := c.output.Finished(ctx, part); ok { // the same shard is running elsewhere
		return inTurn(func() error {
			c.summary.found(id, p)
			return nil
		})
	}
	err := inTurn(func() error { return c.store.begin(ctx, part) })
	first, end := id.Span(part)
	for from := first; from < end && err == nil; from += c.chunk {
		err = submit(c.design(from, min(from+c.chunk, end), (from-first)%c.block == 0))
	}
	if err != nil {
		return err
	}
	return inTurn(func() error {
		t := c.part
		c.part = Tally{}
		c.summary.Merge(&t)
		return c.store.end(&t)
	})
}

// design is the job for a chunk of points.
func (c *computation) design(from, to int64, startsBlock bool) pool.Job {
	return func(ctx context.Context) (func() error, error) {
		row, rows := c.rows.Get().(*table.Row), c.batches.Get().(*batch.Batch)
		defer c.rows.Put(row)
		rows.Reset()
		var t Tally
		for point := from; point < to; point++ {
			keep, err := c.study.EvaluateBy(ctx, point, row, c.method)
			if err != nil {
				return nil, err
			}
			if c.failFast && row.Get("status").Text == "error" {
				// It is reported in its turn, so that it is the first and the parts before it are kept.
				failure := fmt.Errorf("stopped at point %d, which has the status error: %s", point, row.Get("message").Text)
				return func() error { return c.store.stop(failure) }, nil
			}
			if c.columns.Add(&t, row, keep); keep {
				rows.Append(row.Values, c.from)
			}
		}
		return func() error {
			if startsBlock {
				if err := c.store.makeRoom(0); err != nil {
					return err
				}
			}
			c.store.add(rows)
			c.batches.Put(rows)
			c.part.Merge(&t)
			c.summary.Done += to - from
			c.progress(c.summary.Progress)
			return nil
		}, nil
	}
}
