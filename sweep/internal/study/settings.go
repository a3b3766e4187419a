package study

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/viper"

	"filtersweep/sweep/internal/document"
	"filtersweep/sweep/internal/spell"
)

// settings is a study as Viper holds it: the files that it extends as defaults, then its own file,
// and the command line laid over them all.
//
// Viper's own decoders lose lines, case, repeated keys and the text of numbers, all in silence. So
// it is given this type as its decoder, and every value that it holds is a document.Entry, under
// its folded key. A section such as `parameters` is a map of them, so that one key can be replaced.
type settings struct {
	viper  *viper.Viper
	file   string
	format string
	faults *Faults
	set    map[string]bool // the keys that the command line gave
	layers layers
}

const (
	// delimiter is in no key, whereas Viper's dot would split a key that has one.
	delimiter = "\x00"
	// heading is the key, which no typed key folds to, of a section's own entry.
	heading = "-"
)

func newSettings(file string, faults *Faults) *settings {
	s := &settings{file: file, faults: faults, set: map[string]bool{}}
	s.viper = viper.NewWithOptions(viper.KeyDelimiter(delimiter), viper.WithDecoderRegistry(s))
	return s
}

// read loads the file, and reports whether it could be parsed.
func (s *settings) read(data []byte) bool {
	s.viper.SetConfigType(document.Format(s.file))
	return s.viper.ReadConfig(bytes.NewReader(data)) == nil
}

// Decoder implements viper.DecoderRegistry.
func (s *settings) Decoder(format string) (viper.Decoder, error) {
	s.format = format
	return s, nil
}

var errUnreadable = errors.New("see the faults")

// Decode implements viper.Decoder.
func (s *settings) Decode(data []byte, into map[string]any) error {
	root := document.Parse(data, s.format, s.file, s.faults)
	if root == nil {
		return errUnreadable
	}
	if root.Kind != document.Map {
		s.faults.Add(root.Place, "", "the file has no keys: write a line such as `family: corrugated` for each, or start from `filtersweep init FAMILY`")
		return errUnreadable
	}
	for _, e := range root.Entries {
		// A lone stopband or substrate may be a map, and is still one value.
		if key := viperKey(e.Key); e.Value.Kind != document.Map || isNamedList(key) {
			into[key] = e
			continue
		}
		section := map[string]any{heading: e}
		for _, inner := range e.Value.Entries {
			section[viperKey(inner.Key)] = inner
		}
		into[viperKey(e.Key)] = section
	}
	return nil
}

func isNamedList(key string) bool { return key == "stopbands" || key == "substrates" }

func viperKey(typed string) string { return strings.ReplaceAll(spell.Fold(typed), delimiter, "?") }

// override applies one KEY=VALUE. KEY is a parameter, or a dotted path from a key of the study.
// Its faults are placed at the argument, after the flag if there is one.
func (s *settings) override(flag, argument string) {
	at := document.Place{File: flag + argument}
	key, text, ok := strings.Cut(argument, "=")
	path := strings.Split(strings.TrimSpace(key), ".")
	if !ok || slices.ContainsFunc(path, func(part string) bool { return spell.Fold(part) == "" }) {
		s.faults.Add(at, "", "this is not KEY=VALUE: write it as in cutoff=12GHz, in quotes if it has spaces")
		return
	}
	if _, ok := spell.Find(path[0], studyKeys); !ok {
		path = slices.Insert(path, 0, "parameters")
	}
	whole := viperKey(strings.Join(path, "."))
	if s.set[whole] {
		s.faults.Add(at, key, "the key is given twice: keep one, or sweep it with a list such as %s=[A, B]", key)
		return
	}
	s.set[whole] = true
	value := document.ParseArgument(text, at.File, s.faults)
	if value == nil {
		return
	}
	slot := viperKey(path[0])
	old, leaf := s.viper.Get(slot).(document.Entry)
	named := isNamedList(slot)
	if !leaf && !named && len(path) > 1 {
		slot, path = slot+delimiter+viperKey(path[1]), path[1:]
		old, _ = s.viper.Get(slot).(document.Entry)
	}
	if named && len(path) > 1 && (old.Value == nil || old.Value.Kind != document.List) {
		list := &document.Node{Place: at, Kind: document.List}
		if old.Value != nil && old.Value.Kind == document.Map { // a lone item, without its list
			list.Items = []*document.Node{old.Value}
		}
		old.Value = list
	}
	if len(path) == 1 || old.Key == "" {
		old.Key = path[0]
	}
	s.viper.Set(slot, document.Entry{Place: at, Key: old.Key, Value: replaced(old.Value, path[1:], value)})
}

// replaced is a copy of a tree with a new value at a path. An item of a list goes by its name.
func replaced(n *document.Node, path []string, value *document.Node) *document.Node {
	if len(path) == 0 {
		return value
	}
	is := func(name string) bool { return spell.Fold(name) == spell.Fold(path[0]) }
	if n != nil && n.Kind == document.List {
		c := *n
		c.Items = slices.Clone(n.Items)
		i := slices.IndexFunc(c.Items, func(item *document.Node) bool {
			return slices.ContainsFunc(item.Entries, func(e document.Entry) bool { return spell.Fold(e.Key) == "name" && is(e.Value.Text) })
		})
		if i < 0 {
			i, c.Items = len(c.Items), append(c.Items, nil)
		}
		name := &document.Node{Place: value.Place, Kind: document.Scalar, Text: path[0]}
		if c.Items[i] = replaced(c.Items[i], path[1:], value); c.Items[i].Kind == document.Map && (len(path) == 1 || i == len(n.Items)) {
			c.Items[i] = replaced(c.Items[i], []string{"name"}, name)
		}
		return &c
	}
	c := document.Node{Place: value.Place, Kind: document.Map}
	if n != nil {
		c.Entries = slices.Clone(n.Entries)
	}
	i := slices.IndexFunc(c.Entries, func(e document.Entry) bool { return is(e.Key) })
	if i < 0 {
		i, c.Entries = len(c.Entries), append(c.Entries, document.Entry{Key: path[0]})
	}
	c.Entries[i].Place, c.Entries[i].Value = value.Place, replaced(c.Entries[i].Value, path[1:], value)
	return &c
}

// tree is the study that results, with the file's keys in the order of their lines.
func (s *settings) tree() *document.Node {
	root := assemble(s.viper.AllSettings(), "").Value
	if s.layers != nil { // a geometry file extends nothing, so there the key stays to be refused
		root.Entries = slices.DeleteFunc(root.Entries, func(e document.Entry) bool { return viperKey(e.Key) == extendsKey })
	}
	if len(s.layers) > 1 {
		dropEmptied(root)
	}
	if s.file != "" {
		root.Place = document.Place{File: s.file, Line: 1}
	}
	return root
}

func assemble(held any, key string) document.Entry {
	section, ok := held.(map[string]any)
	if !ok {
		return held.(document.Entry)
	}
	n := &document.Node{Kind: document.Map}
	for inner, value := range section {
		if inner != heading {
			n.Entries = append(n.Entries, assemble(value, inner))
		}
	}
	slices.SortFunc(n.Entries, func(a, b document.Entry) int {
		return cmp.Or(cmp.Compare(uint(a.Line-1), uint(b.Line-1)), cmp.Compare(a.Key, b.Key)) // line 0 last
	})
	own, ok := section[heading].(document.Entry)
	if !ok {
		own.Key = key
		if len(n.Entries) > 0 {
			own.Place = n.Entries[0].Place
		}
	}
	n.Place, own.Value = own.Place, n
	return own
}
