package report

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"filtersweep/internal/storage/dataset"
	"filtersweep/internal/wholefile"
)

// CheckPath gives a dataset.Refusal for a path that Write will not write.
func CheckPath(path string) error {
	if ending := strings.ToLower(filepath.Ext(path)); ending != ".html" && ending != ".htm" {
		return dataset.Refuse("a report is a web page, and %q is not named as one: end the name in .html", path)
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return dataset.Refuse("%s is not a plain file: choose another name", path)
	}
	return dataset.CheckOutside(path)
}

// Write writes a page, whole or not at all, with as many of the designs as keep it under 10 MB,
// from the first.
func Write(ctx context.Context, path string, r *Report, offered Designs) (Written, error) {
	if err := CheckPath(path); err != nil {
		return Written{}, err
	}
	page, written, err := Encode(ctx, r, offered)
	if err != nil {
		return Written{}, err
	}
	return written, wholefile.Write(path, page)
}
