package dataset

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"

	"filtersweep/internal/pool"
)

// Found is a dataset, or a single file, that is there to be read.
type Found struct {
	// Description is that of most of the parts. It has no schema if there is no readable part.
	Description
	path    string
	single  bool
	listing listing
}

// Survey judges each file of a dataset, in order, against the study that most of them belong to,
// which it describes; with no readable part, the description has no schema. To verify is to read
// every byte against its checksum; otherwise only damage to a file's length or end is noticed.
func Survey(ctx context.Context, path string, verify bool, visit func(Part) error) (Description, error) {
	found, err := Find(ctx, path)
	if err != nil {
		return Description{}, err
	}
	return found.Description, found.Survey(ctx, verify, visit)
}

// Find looks at a directory or a file. It opens only a few of the parts.
func Find(ctx context.Context, path string) (*Found, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, Refuse("there are no results at %s", path)
	} else if err != nil {
		return nil, err
	}
	f := &Found{path: path, single: !info.IsDir()}
	if f.single {
		return f, f.describeSingle(ctx)
	}
	if f.listing, err = list(path); err != nil {
		return nil, err
	}
	// Where the sample is all damaged, some other part may not be.
	for _, entries := range [][]entry{f.listing.sample(), f.listing.parts} {
		if err := f.describeCommonest(ctx, entries); err != nil || f.Schema != nil {
			return f, err
		}
	}
	return f, nil
}

func (f *Found) describeSingle(ctx context.Context) error {
	if !IsTable(f.path) {
		return Refuse("%s cannot be read as results: give a dataset's directory, or a .parquet or .arrow file", f.path)
	}
	p, err := examine(ctx, f.path, false)
	switch {
	case err != nil:
		return err
	case p.State == Damaged:
		return fmt.Errorf("%s %s", p.Path, p.Fault)
	case p.State > Damaged:
		return Refuse("%s %s", p.Path, p.Fault)
	}
	d, index, err := describe(ctx, f.path)
	f.Description, f.listing.parts = d, []entry{{index, d.Format}}
	return err
}

func (f *Found) describeCommonest(ctx context.Context, entries []entry) error {
	var known []Part
	votes := map[string]int{}
	for _, e := range entries {
		p, err := examine(ctx, e.in(f.path), false)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return err
		case p.State == Foreign:
			return Refuse("%s %s", p.Path, p.Fault)
		case p.digest != "":
			p.Note = nil
			known = append(known, p)
			votes[p.digest]++
		}
	}
	slices.SortStableFunc(known, func(a, b Part) int { return votes[b.digest] - votes[a.digest] })
	for _, p := range known {
		d, _, err := describe(ctx, p.Path)
		if errors.As(err, &Refusal{}) {
			return err
		}
		if err == nil && d.digest() == p.digest {
			f.Description = d
			break
		}
	}
	return nil
}

// Survey judges each file that stands in a part's place, in order. To verify is to read every
// byte against its checksum; otherwise only damage to a file's length or end is noticed.
func (f *Found) Survey(ctx context.Context, verify bool, visit func(Part) error) error {
	return f.survey(ctx, f.listing.parts, verify, visit)
}

func (f *Found) survey(ctx context.Context, entries []entry, verify bool, visit func(Part) error) error {
	var o owner
	if f.Schema != nil {
		o = ownerFor(f.Description)
	}
	judge := func(ctx context.Context, e entry) (Part, error) {
		path := f.path
		if !f.single {
			path = e.in(f.path)
		}
		if f.Schema != nil {
			return o.judge(ctx, path, e.index, verify)
		}
		p, err := examine(ctx, path, true)
		p.Index = e.index
		if p.State < Damaged {
			p = p.with(Damaged, "has a damaged footer")
		}
		return p, err
	}
	workers := min(2*runtime.GOMAXPROCS(0), 16) // they mostly wait for the file system
	return pool.Run(ctx, workers, 16*workers, func(_ context.Context, submit pool.Submit) error {
		for _, e := range entries {
			err := submit(func(ctx context.Context) (func() error, error) {
				p, err := judge(ctx, e)
				if errors.Is(err, fs.ErrNotExist) { // removed since the listing
					return func() error { return nil }, nil
				}
				return func() error { return visit(p) }, err
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// IsSealed reports whether a file is one of ours as it was published, or was until it was damaged.
func IsSealed(ctx context.Context, path string) (bool, error) {
	file, contents, err := open(path)
	if err != nil {
		return false, err
	}
	defer func() { _ = file.Close() }()
	if s, err := readSeal(ctx, formats[readableFormat(path)], contents); s != nil || err != nil {
		return s != nil, err
	}
	return showsSeal(contents)
}
