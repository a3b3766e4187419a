package study

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"filtersweep/sweep/internal/document"
)

const extendsKey = "extends"

// mostExtended limits the chain of files under a study.
const mostExtended = 32

// layers lists the files of a study, from its own to the last that is extended.
type layers []string

// height ranks a place: what is typed higher replaces what is typed lower. The command line is highest.
func (ls layers) height(at document.Place) int {
	if at.Line == 0 {
		return 1
	}
	return -max(slices.Index(ls, at.File), 0)
}

// apply lays the study over whatever it extends, and some KEY=VALUE arguments over the study.
// It reports whether every file could be read.
func (s *settings) apply(flag string, arguments []string) bool {
	isExtends := func(argument string) bool {
		key, _, _ := strings.Cut(argument, "=")
		return viperKey(key) == extendsKey
	}
	for _, argument := range arguments {
		if isExtends(argument) {
			s.override(flag, argument)
		}
	}
	s.layers = layers{s.file}
	if !s.extend(nil) {
		return false
	}
	for _, argument := range arguments {
		if !isExtends(argument) {
			s.override(flag, argument)
		}
	}
	return true
}

// extend makes the study that this one extends its defaults. Above are the files that extend this one.
func (s *settings) extend(above []string) bool {
	held := s.viper.Get(extendsKey)
	if held == nil {
		return true
	}
	e, r := assemble(held, extendsKey), reader{faults: *s.faults}
	path := r.path(item{Node: e.Value, at: e.Place, path: extendsKey})
	if *s.faults = r.faults; path == "" {
		return false
	}
	if path = filepath.FromSlash(path); !filepath.IsAbs(path) && e.Line != 0 { // on a command line it is relative to the shell
		path = filepath.Join(filepath.Dir(s.file), path)
	}
	chain := append(slices.Clip(above), s.file)
	if i := slices.IndexFunc(chain, func(file string) bool { return sameFile(file, path) }); i >= 0 {
		s.faults.Add(e.Place, extendsKey, "the studies extend each other in a circle (%s): delete one of the keys",
			strings.Join(append(chain[i:], path), " → "))
		return false
	}
	if len(chain) > mostExtended {
		s.faults.Add(e.Place, extendsKey, "the chain of studies under %s is past the limit of %d files: join some of them", chain[0], mostExtended)
		return false
	}
	base := newSettings(path, s.faults)
	base.layers = layers{path}
	data := document.ReadFile(path, document.MaxSize, e.Place, extendsKey, s.faults)
	if data == nil || !base.read(data) || !base.extend(chain) {
		return false
	}
	s.layers = append(s.layers, base.layers...)
	s.inherit(base.viper.AllSettings())
	return true
}

func sameFile(a, b string) bool {
	x, err1 := os.Stat(a)
	y, err2 := os.Stat(b)
	return err1 == nil && err2 == nil && os.SameFile(x, y)
}

// inherit makes another study's settings the defaults. Its name and the path of its output stay its
// own, so that no study writes over the results of the one that it extends.
func (s *settings) inherit(base map[string]any) {
	delete(base, "name")
	if output, ok := base["output"].(map[string]any); ok {
		delete(output, "path")
	}
	for key, value := range base {
		_, isSection := value.(map[string]any)
		own := s.viper.Get(key)
		_, overSection := own.(map[string]any)
		if own == nil || (isSection && overSection) {
			s.viper.SetDefault(key, value)
		}
	}
}

// dropEmptied takes out the keys that have no value, at the top and in each section. That is how a
// study does without something that it would inherit.
func dropEmptied(root *document.Node) {
	isEmpty := func(e document.Entry) bool { return e.Value.Kind == document.Empty }
	root.Entries = slices.DeleteFunc(root.Entries, isEmpty)
	for _, e := range root.Entries {
		e.Value.Entries = slices.DeleteFunc(e.Value.Entries, isEmpty)
	}
}

// displaceObjective lets minimize replace a maximize that it is laid over, and the other way round.
func (l *loader) displaceObjective(root *document.Node) {
	isObjective := func(e document.Entry) bool { return viperKey(e.Key) == "minimize" || viperKey(e.Key) == "maximize" }
	all := slices.Clone(root.Entries)
	root.Entries = slices.DeleteFunc(root.Entries, func(e document.Entry) bool {
		return isObjective(e) && slices.ContainsFunc(all, func(o document.Entry) bool {
			return isObjective(o) && l.layers.height(o.Place) > l.layers.height(e.Place)
		})
	})
}
