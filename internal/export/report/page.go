package report

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"html/template"
	"io/fs"
	"runtime"
	"strings"

	"filtersweep/internal/pool"
)

//go:embed page plotly
var files embed.FS

// mostData is the size of the packed data at which no more designs are added. As base64, and with
// the script, that makes a page of 9.5 MB.
const mostData = 6_100_000

// Encode makes the page, with as many of the designs as there is room for, from the first.
func Encode(ctx context.Context, r *Report, offered Designs) (page []byte, w Written, err error) {
	data, w, err := pack(ctx, r, offered)
	if err != nil {
		return nil, w, err
	}
	var names []string
	for _, s := range r.Studies {
		names = append(names, s.Name)
	}
	plotly, script := read("plotly/*.js"), `"use strict";`+read("page/*.js")
	var b bytes.Buffer
	err = template.Must(template.ParseFS(files, "page/page.html")).Execute(&b, map[string]any{
		"Title": strings.Join(names, ", "),
		// The browser runs these two scripts and no other, and lets the page reach nothing outside itself.
		"Policy":  "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; script-src " + hash(plotly) + " " + hash(script),
		"Style":   template.CSS(read("page/page.css")),
		"Plotly":  template.JS(plotly),
		"Script":  template.JS(script),
		"Licence": read("plotly/LICENSE"),
		"Data":    template.HTML(base64.StdEncoding.EncodeToString(data)),
	})
	w.Bytes = b.Len()
	return b.Bytes(), w, err
}

// read joins the embedded files that match a pattern. Lines end as a browser makes them end before
// it takes a hash, whatever a checkout on Windows has done to them.
func read(pattern string) string {
	names, _ := fs.Glob(files, pattern)
	var b strings.Builder
	for _, name := range names {
		text, _ := files.ReadFile(name)
		b.Write(text)
	}
	return strings.ReplaceAll(b.String(), "\r\n", "\n")
}

func hash(script string) string {
	sum := sha256.Sum256([]byte(script))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

var errFull = errors.New("the page is full")

// pack is gzipped lines of JSON: the report, and then each design until the page is full.
// Users' text reaches the script only this way, so none of it is ever parsed as HTML.
func pack(ctx context.Context, r *Report, offered Designs) (data []byte, w Written, err error) {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	if err := json.NewEncoder(zip).Encode(r); err != nil {
		return nil, w, err
	}
	add := func(s *sheet, line []byte) error {
		if packed.Len() >= mostData {
			return errFull
		}
		w.Designs++
		if s.Response != nil {
			w.Drawn++
		}
		if s.Undrawn == spared {
			w.Spared++
		}
		_, err := zip.Write(append(line, '\n'))
		return err
	}
	workers := runtime.GOMAXPROCS(0)
	err = pool.Run(ctx, workers, 8*workers, func(_ context.Context, submit pool.Submit) (err error) {
		for i := 0; i < offered.Count && err == nil; i++ {
			err = submit(func(ctx context.Context) (func() error, error) {
				e, err := offered.Entry(i)
				if err != nil {
					return nil, err
				}
				if i > 0 && !offered.Deadline.IsZero() {
					var cancel context.CancelFunc
					ctx, cancel = context.WithDeadline(ctx, offered.Deadline)
					defer cancel()
				}
				s := sheetOf(ctx, r, e)
				line, err := json.Marshal(s)
				return func() error { return add(&s, line) }, err
			})
		}
		return err
	})
	if err != nil && !errors.Is(err, errFull) {
		return nil, w, err
	}
	err = cmp.Or(ctx.Err(), zip.Close())
	return packed.Bytes(), w, err
}
