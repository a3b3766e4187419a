package dataset

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"filtersweep/internal/storage/batch"
	"filtersweep/physics/table"
)

// FormatVersion is the version of the files' layout and metadata.
const FormatVersion = 1

// Metadata is what a file says about its rows.
type Metadata struct {
	Name, Family string
	Version      string          // of the program that wrote it
	Study        json.RawMessage // the resolved study
	Models       []string        // the methods behind the figures
	Identity     Identity
}

// Identity decides, with the columns, whether two files belong to one study.
type Identity struct {
	// Meaning has the canonical form of each setting that the rows depend on, by name.
	Meaning       map[string]string `json:"meaning"`
	Numerics      int               `json:"numerics"` // the version of the family's numerics
	Points        int64             `json:"points"`
	PointsPerPart int64             `json:"points_per_part"` // 0 in a single file
}

// Parts is the number of files in the finished output.
func (id Identity) Parts() int64 {
	if id.PointsPerPart <= 0 {
		return 1
	}
	return (id.Points + id.PointsPerPart - 1) / id.PointsPerPart
}

// Span gives a part's first point, and the one after its last.
func (id Identity) Span(part int64) (from, to int64) {
	if id.PointsPerPart <= 0 {
		return 0, id.Points
	}
	return part * id.PointsPerPart, min((part+1)*id.PointsPerPart, id.Points)
}

// Description is all that the files of one output have in common.
type Description struct {
	Format   string // "parquet", "arrow" or "csv"
	Schema   *table.Schema
	Metadata Metadata
}

const prefix = "filtersweep."

func (d Description) header(part int64) (batch.Header, error) {
	m := d.Metadata
	models, err1 := json.Marshal(m.Models)
	identity, err2 := json.Marshal(m.Identity)
	return batch.Header{Schema: d.Schema, Metadata: map[string]string{
		prefix + "format":   strconv.Itoa(FormatVersion),
		prefix + "version":  m.Version,
		prefix + "name":     m.Name,
		prefix + "family":   m.Family,
		prefix + "study":    string(m.Study),
		prefix + "models":   string(models),
		prefix + "identity": string(identity),
		prefix + "part":     strconv.FormatInt(part, 10),
		prefix + "parts":    strconv.FormatInt(m.Identity.Parts(), 10),
	}}, errors.Join(err1, err2)
}

// ErrNotOurs is the error for a file that has none of our metadata.
var ErrNotOurs = errors.New("not written by filtersweep")

// describe reads what a file says of itself, and which part it claims to be.
func describe(ctx context.Context, path string) (d Description, part int64, err error) {
	h, err := ReadHeader(ctx, path)
	if err != nil {
		return d, 0, err
	}
	return Describe(path, h)
}

// ReadHeader reads the columns and the metadata of a file for which IsTable holds.
func ReadHeader(ctx context.Context, path string) (batch.Header, error) {
	r, err := OpenFile(ctx, path, nil)
	if err != nil {
		return batch.Header{}, err
	}
	defer r.Close()
	return r.Header()
}

// Describe reads our metadata in a file's header, and which part the file claims to be.
func Describe(path string, h batch.Header) (d Description, part int64, err error) {
	get := func(key string) string { return h.Metadata[prefix+key] }
	version, err := strconv.Atoi(get("format"))
	if err != nil {
		return d, 0, ErrNotOurs
	}
	if version > FormatVersion {
		return d, 0, Refuse("%s has format %d, from filtersweep %s, and this version knows only format %d: upgrade filtersweep",
			path, version, get("version"), FormatVersion)
	}
	m := Metadata{Name: get("name"), Family: get("family"), Version: get("version"), Study: json.RawMessage(get("study"))}
	part, err = strconv.ParseInt(get("part"), 10, 64)
	err = errors.Join(err, json.Unmarshal([]byte(get("models")), &m.Models), json.Unmarshal([]byte(get("identity")), &m.Identity))
	if err != nil {
		return d, 0, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return Description{readableFormat(path), h.Schema, m}, part, nil
}

// digest is the same for the parts of one dataset, and differs from that of any other.
// It is stored in files, so its recipe belongs to the format.
func (d Description) digest() string {
	id, h := d.Metadata.Identity, sha256.New()
	fmt.Fprintln(h, d.Format, id.Numerics, id.Points, id.PointsPerPart)
	for _, key := range slices.Sorted(maps.Keys(id.Meaning)) {
		fmt.Fprintln(h, len(key), key, len(id.Meaning[key]), id.Meaning[key])
	}
	for _, f := range d.Schema.Fields() {
		fmt.Fprintln(h, f.Name)
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:16])
}

// differences says why the rows that d describes cannot join those found. Columns that only d has
// are no difference: where the meaning is the same, a later release has added them.
func (d Description) differences(found Description) []string {
	var list []string
	differ := func(what string, there, here any) {
		if there != here {
			list = append(list, fmt.Sprintf("%s is %s there, and %s here", what, brief(there), brief(here)))
		}
	}
	ours, theirs := d.Metadata.Identity, found.Metadata.Identity
	differ("family", found.Metadata.Family, d.Metadata.Family)
	if list != nil {
		return list
	}
	settings := maps.Clone(ours.Meaning)
	maps.Insert(settings, maps.All(theirs.Meaning))
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		differ(key, theirs.Meaning[key], ours.Meaning[key])
	}
	if list == nil { // else these would only echo the settings
		differ("the number of points", theirs.Points, ours.Points)
		differ("points_per_part", theirs.PointsPerPart, ours.PointsPerPart)
		for _, f := range found.Schema.Fields() {
			if i := d.Schema.Index(f.Name); i < 0 || d.Schema.Fields()[i].Kind != f.Kind {
				list = append(list, fmt.Sprintf("the column %s is there, and not here", f.Name))
			}
		}
	}
	differ("the format", found.Format, d.Format)
	if theirs.Numerics != ours.Numerics {
		list = append(list, fmt.Sprintf("the family's numerics are version %d there (filtersweep %s), and %d here, which give other numbers",
			theirs.Numerics, found.Metadata.Version, ours.Numerics))
	}
	return list
}

// brief shortens a setting to its two ends.
func brief(setting any) string {
	const end = 45
	s := []rune(fmt.Sprint(setting))
	switch {
	case len(s) == 0:
		return "not given"
	case len(s) > 2*end:
		return string(s[:end]) + " … " + string(s[len(s)-end:])
	}
	return string(s)
}
