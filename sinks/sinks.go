// Package sinks reads the results of a study, and writes one design as a file for other tools.
//
// [Open] reads a dataset, or a single Parquet or Arrow file: [Results.Scan] passes over some
// columns of every row, and [Results.Rows] fetches whole rows. [Export] writes a [Design] as
// Touchstone, DXF, STEP, SPICE, a workshop drawing, a KiCad footprint, Gerber layers, a picture or a
// geometry file, and [Datasheet] as text. Package sweep makes the results and the designs.
package sinks

import "filtersweep/internal/storage/dataset"

// FormatVersion is the version of the files that are written, and the newest that can be read.
const FormatVersion = dataset.FormatVersion

// Stream is the path that stands for an Arrow stream.
const Stream = dataset.Stream

type (
	// Metadata is what a file says about its rows: the study's Name, Family and resolved Study as
	// JSON, the program's Version, the Models used, and the Identity that tells one study from another.
	Metadata = dataset.Metadata

	// Refusal is the error for a path that cannot be used as asked. Nothing has been written.
	Refusal = dataset.Refusal
)

// FormatOf is the format of the single file or stream that a path names, or "" for a dataset's.
func FormatOf(path string) string { return dataset.FormatOf(path) }
