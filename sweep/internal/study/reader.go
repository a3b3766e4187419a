package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"filtersweep/physics/table"
	"filtersweep/physics/unit"
	"filtersweep/sweep/internal/document"
	"filtersweep/sweep/internal/grid"
	"filtersweep/sweep/internal/spell"
)

// reader walks a document, and collects every fault on the way.
type reader struct {
	faults Faults
	layers layers
}

// item is a value with the key that it was given under. The zero item was not given.
type item struct {
	*document.Node
	at   document.Place // of the key
	path string         // for messages
	key  key
}

func (it item) given() bool { return it.Node != nil }

// holding is the item with another value, such as one from its list.
func (it item) holding(n *document.Node) item {
	it.Node, it.at = n, n.Place
	return it
}

func (r *reader) fault(it item, format string, args ...any) {
	r.faults.Add(it.at, it.path, format, args...)
}

// items reads a map whose keys must be among the known ones. A misspelt key is a fault, and is then
// read as the nearest, with no value, so that the right key is not also reported as missing.
func (r *reader) items(of item, known *keys) map[string]item {
	found := map[string]item{}
	if !of.given() || of.key.guessed {
		return found
	}
	if of.Kind != document.Map {
		r.fault(of, "keys and values are needed here: indent them under it, or write {%s: …}", known.names[0])
		return found
	}
	r.dropReplaced(of.Node, known)
	var guessed []item
	for _, e := range of.Entries {
		if r.faults.Full() {
			break
		}
		it := item{Node: e.Value, at: e.Place, path: document.Join(of.path, e.Key)}
		var err error
		if it.key, err = known.find(e.Key); err != nil {
			r.fault(it, "%v", err)
			guessed = append(guessed, it)
		} else if first, twice := found[it.key.name]; twice {
			r.fault(it, "%s is given twice, first as %s at %s: keep one", it.key.name, first.path, first.at)
		} else {
			found[it.key.name] = it
		}
	}
	for _, it := range guessed {
		if _, ok := found[it.key.name]; !ok && it.key.name != "" {
			it.Node, it.key.guessed = &document.Node{Place: it.at}, true
			found[it.key.name] = it
		}
	}
	return found
}

// dropReplaced takes out of a map each key that the command line, or a study that extends the key's
// own, gives in another spelling, as it may with cutoff and cutoff_ghz.
func (r *reader) dropReplaced(n *document.Node, known *keys) {
	if len(r.layers) <= 1 && !slices.ContainsFunc(n.Entries, func(e document.Entry) bool { return e.Line == 0 }) {
		return
	}
	highest := map[string]int{}
	for _, e := range n.Entries {
		name, height := known.nameOf(e.Key), r.layers.height(e.Place)
		if other, ok := highest[name]; !ok || height > other {
			highest[name] = height
		}
	}
	n.Entries = slices.DeleteFunc(n.Entries, func(e document.Entry) bool {
		name := known.nameOf(e.Key)
		return name != "" && r.layers.height(e.Place) < highest[name]
	})
}

// list reads a list. One value stands for a list of one.
func (r *reader) list(of item) []item {
	switch {
	case !of.given() || of.key.guessed:
		return nil
	case of.Kind != document.List:
		return []item{of}
	}
	all := make([]item, len(of.Items))
	for i, n := range of.Items {
		all[i] = of.holding(n)
	}
	return all
}

// text reads one value. It gives "" if there is none, or after a fault.
func (r *reader) text(it item) string {
	switch {
	case !it.given() || it.key.guessed:
	case it.Kind == document.Scalar:
		return it.Text
	case it.Kind == document.Empty:
		r.fault(it, "the value is missing: give one, or delete the key")
	default:
		r.fault(it, "one value is needed here, not a list or a map: give one, in quotes if it has a colon or brackets")
	}
	return ""
}

// cell reads one value of a key that has fields. It gives the zero Cell if there is none, or after a fault.
func (r *reader) cell(it item) grid.Cell {
	text := r.text(it)
	if text == "" {
		return grid.Cell{}
	}
	if it.at.Line == 0 && twoNumbers.MatchString(text) {
		a, b, _ := strings.Cut(text, ",")
		r.fault(it, "%s is ambiguous on a command line: write [%s, %s] for two values, or %[2]s.%[3]s for one", text, a, b)
		return grid.Cell{}
	}
	c, err := it.key.parse(text)
	if err != nil {
		r.fault(it, "%v", err)
	}
	return c
}

var (
	twoNumbers     = regexp.MustCompile(`^\d+,\d+$`)
	startsAsNumber = regexp.MustCompile(`^[\p{Nd}\p{Sm}\p{Pd}.]`)
	plusOrMinus    = regexp.MustCompile(`^(±|\+/?[−\p{Pd}])\s*`)
)

// require reports the keys that a map lacks, and whether it has them all.
func (r *reader) require(of item, found map[string]item, example string, names ...string) bool {
	complete := true
	for _, name := range names {
		if !found[name].given() {
			if complete = false; of.Kind == document.Map {
				r.fault(of, "%s is missing: write it as in %s", name, example)
			}
		}
	}
	return complete
}

// parse reads a word or a quantity as whichever of the key's forms it fits.
func (k key) parse(text string) (grid.Cell, error) {
	var words *table.Field
	numeric := false
	for _, f := range k.forms {
		switch {
		case f.Auto && strings.EqualFold(text, "auto"):
			return grid.Cell{Field: f, Text: "auto"}, nil
		case f.Kind == table.Text:
			words = f
		default:
			numeric = true
		}
	}
	if words == nil || (numeric && startsAsNumber.MatchString(text)) {
		c, err := k.quantity(text)
		if err != nil {
			return grid.Cell{}, err
		}
		if c.Number < 0 && isLoss(c.Field) {
			c.Number = -c.Number
		}
		if err := admit(c, text); err != nil {
			return grid.Cell{}, err
		}
		return c, nil
	}
	if len(words.Choices) == 0 {
		return grid.Cell{Field: words, Text: text}, nil
	}
	name, err := spell.Choose(text, words.Choices)
	if err != nil {
		return grid.Cell{}, cmp.Or(unknownGuide(words, text), err)
	}
	return grid.Cell{Field: words, Text: name}, nil
}

// isLoss reports whether people also write the field as an S-parameter, with a minus sign.
func isLoss(f *table.Field) bool {
	key := strings.TrimSuffix(f.Key, "_db")
	return f.Unit == unit.DB && (strings.HasSuffix(key, "_loss") || strings.HasSuffix(key, "_attenuation") || strings.Contains(key, "rejection"))
}

// quantity reads a number as the form that has its unit. It does not check the form's limits.
func (k key) quantity(text string) (grid.Cell, error) {
	if strings.HasSuffix(k.name, "tolerance") {
		text = plusOrMinus.ReplaceAllString(text, "")
	}
	x, u, err := unit.Parse(text)
	if err == nil && u == unit.None && k.symbol != "" {
		text += " " + k.symbol
		x, u, err = unit.Parse(text)
	}
	var units []string
	var first *table.Field
	for _, f := range k.forms {
		if f.Kind == table.Text {
			continue
		}
		if f.Unit == u && err == nil {
			return grid.Cell{Field: f, Number: x}, nil
		}
		units = append(units, string(f.Unit))
		first = cmp.Or(first, f)
	}
	if err != nil {
		if len(units) == 1 {
			_, err = first.Unit.Parse(text) // which names the units of this kind
		}
		if first.Auto {
			err = fmt.Errorf("%w, or auto", err)
		}
		return grid.Cell{}, err
	}
	if len(units) > 1 && (u != unit.None || x != 0) {
		return grid.Cell{}, fmt.Errorf("%s needs a unit such as %s: write one after the number", spell.Quote(text), strings.Join(units, " or "))
	}
	if x, err = first.Unit.Parse(text); err != nil {
		if u == unit.None {
			err = fmt.Errorf("%w, or name the key %s", err, keyWithUnit(first))
		}
		return grid.Cell{}, err
	}
	// Tables of materials give an expansion as 23e-6 too, and no metal's is under a thousandth of a ppm/K.
	if first.Unit == unit.PPMPerK && x != 0 && math.Abs(x) < 1e-3 {
		return grid.Cell{}, fmt.Errorf("%s has no unit, and is too small to be in ppm/K: write %[1]s /K", text)
	}
	return grid.Cell{Field: first, Number: x}, nil
}

// keyWithUnit is the key under which a field takes bare numbers. That of a limit is the column that it limits.
func keyWithUnit(f *table.Field) string {
	if _, column, isLimit := strings.Cut(f.Key, "."); isLimit {
		return column
	}
	return f.Name
}

// admit checks a number against its field's limits.
func admit(c grid.Cell, typed string) error {
	switch {
	case c.Field.Kind == table.Integer && c.Number != math.Trunc(c.Number):
		return errors.New(typed + " is not a whole number: give one, or a list such as [3, 5]")
	case !c.Field.Limits.Admits(c.Number):
		return fmt.Errorf("%s is past the limits: give a value %s", typed, DescribeLimits(c.Field))
	}
	return nil
}

// DescribeLimits says which numbers a parameter takes, as in "from 1 to 101". It is "" if it takes any.
func DescribeLimits(f *table.Field) string {
	l := f.Limits
	least, most := show(l.Min, f.Unit), show(l.Max, f.Unit)
	switch {
	case l == table.Limits{}:
		return ""
	case l.Max == math.MaxFloat64 && l.Open:
		return "above " + least
	case l.Max == math.MaxFloat64:
		return "of at least " + least
	case l.Open:
		return "above " + least + ", up to " + most
	}
	return "from " + least + " to " + most
}

// show writes a number so that it reads back the same, with its unit.
func show(x float64, u unit.Unit) string {
	format := byte('f')
	if size := math.Abs(x); size != 0 && (size < 1e-5 || size >= 1e15) {
		format = 'g'
	}
	return strings.TrimSpace(strconv.FormatFloat(x, format, -1, 64) + " " + string(u))
}
