// Package report makes the trade study's page: one HTML file with its script, style and data inside.
//
// The page is handed plain data. The script in page/ draws it with Plotly, whose basic bundle is in
// plotly/ as npm's plotly.js-basic-dist-min 4.2.0 has it.
package report

import (
	"time"

	"filtersweep/internal/export/design"
)

// Report is what the page says of its studies as a whole.
type Report struct {
	Studies []Study  `json:"studies"`
	Columns []Column `json:"columns"`
	X       string   `json:"x"` // the columns that the page opens on
	Y       string   `json:"y"`
	Where   string   `json:"where"` // the condition that chose the rows, if any
	Caveats []string `json:"caveats"`
	Version string   `json:"version"`
	Folder  string   `json:"folder"` // the one that the studies' paths start from, unless they are all absolute
}

// Column is a column that the reader can plot and filter by.
type Column struct {
	Name   string `json:"name"`
	Unit   string `json:"unit"`
	Suffix string `json:"suffix"` // the end of the name that stands for the unit
	Doc    string `json:"doc"`
	Text   bool   `json:"text"`
	Input  bool   `json:"input"`
	Better int    `json:"better"` // -1 if less is better, +1 if more is, else 0
}

// Study is one dataset. Its counts are over all of its rows, whether they are on the page or not.
type Study struct {
	Name       string      `json:"name"`
	Family     string      `json:"family"`
	Path       string      `json:"path"`
	Argument   string      `json:"argument"` // the path as it is typed in a shell
	Version    string      `json:"version"`
	Parameters [][2]string `json:"parameters"` // each key, and its values in words
	Spec       []string    `json:"spec"`
	Models     []string    `json:"models"`

	// Counts has the rows of each outcome: those that meet the spec, those that miss it, and those
	// with no geometry.
	Counts  [3]int64 `json:"counts"`
	Axes    []Axis   `json:"axes"`
	Reasons []Reason `json:"reasons"` // the commonest first
	Trades  []Trade  `json:"trades"`
	// Lead is the point of the design that meets the spec with the least in the column Size, or else
	// that of the nearest miss, or -1.
	Lead int64  `json:"lead"`
	Size string `json:"size"`
}

// Axis counts a study's outcomes along a swept input.
type Axis struct {
	Column string  `json:"column"`
	Values []any   `json:"values"` // by bin: a number, a text, nil, or the two ends of a range
	Counts []int64 `json:"counts"` // for each bin in turn, the rows of each outcome
}

// Reason counts the designs that miss one requirement, or have one kind of message.
type Reason struct {
	Status string    `json:"status"` // "" for a requirement
	Text   string    `json:"text"`
	Count  int64     `json:"count"`
	Counts [][]int64 `json:"counts"` // by the study's axes, and their bins
}

// Trade says that the page's first Needs designs hold a study's whole front of Y against X.
type Trade struct {
	X         string `json:"x"`
	Y         string `json:"y"`
	EachValue bool   `json:"eachValue"` // and the best in Y at each value of X
	Needs     int    `json:"needs"`
}

// Designs is the designs on offer to a page, the most important first.
type Designs struct {
	Count int
	Entry func(i int) (Entry, error) // several goroutines call it at once
	// Deadline, unless it is zero, is when the drawing of responses stops, but for the first design's.
	Deadline time.Time
}

// Written says what a page holds.
type Written struct {
	Designs, Bytes int
	Drawn, Spared  int // the designs that have their responses, and those that there was no time for
}

// Entry is one design on the page.
type Entry struct {
	Study  int // its place among the report's
	Design *design.Design
	Spared bool // its response is left out, to save time
}
