package steer

import (
	"math"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
)

// layout ties the optimiser's unknowns to the lists of a family's space, and builds their geometries.
type layout struct {
	task     *Task
	space    *family.Space
	mirrored bool
	unknowns []unknown
	lists    family.Lists  // the dimensions last placed
	flat     []float64     // the storage of those lists, end to end
	row      family.Values // that geometries are built from
	// trueRow is the point itself, and simpleRow the same after the space has simplified it.
	trueRow, simpleRow family.Values
	// toleranced says that flat is the geometry's dimensions, as Adjust and Gradient count them.
	toleranced bool
	sketching  bool            // the models need only be good enough for a start
	geometry   family.Geometry // the last trial's
}

// unknown is the logarithm of one dimension, and of its mirror image.
type unknown struct {
	at, image    int // in flat; equal if it has no image
	least, most  float64
	lower, upper float64 // the logarithms of those
}

func newLayout(task *Task, space *family.Space, row family.Values, mirrored bool) *layout {
	l := &layout{task: task, space: space, row: row, mirrored: mirrored}
	l.trueRow, l.simpleRow = row, row
	if space.Simplify != nil {
		l.simpleRow.Row = row.Row.Clone()
		space.Simplify(l.simpleRow)
		l.row = l.simpleRow
	}
	for _, list := range space.Lists {
		first, count := len(l.flat), len(list.Least)
		l.flat = append(l.flat, list.Least...)
		for i, least := range list.Least {
			u := unknown{at: first + i, image: first + i, least: least, most: list.Most[i]}
			if mirrored {
				u.image = first + count - 1 - i
			}
			if u.least < u.most && u.at <= u.image {
				u.lower, u.upper = math.Log(u.least), math.Log(u.most)
				l.unknowns = append(l.unknowns, u)
			}
		}
	}
	l.lists = l.split(l.flat)
	l.toleranced = space.Build == nil && slices.EqualFunc(space.Lists, task.Toleranced,
		func(list family.FreeList, column *table.Field) bool { return list.Column.Name == column.Name })
	return l
}

// simplify says whether the geometries that follow are the simplified ones, as they are at first.
func (l *layout) simplify(simple bool) {
	row := l.trueRow
	if simple {
		row = l.simpleRow
	}
	if row != l.row {
		l.release()
		l.row = row
	}
}

// detailed reports whether the geometries are the true ones of a space that can simplify them.
func (l *layout) detailed() bool { return l.row != l.simpleRow }

// split cuts dimensions that lie end to end into the space's lists.
func (l *layout) split(flat []float64) (lists family.Lists) {
	for _, list := range l.space.Lists {
		count := len(list.Least)
		lists = append(lists, flat[:count:count])
		flat = flat[count:]
	}
	return lists
}

// blank is lists of the space's lengths, with storage of their own.
func (l *layout) blank() family.Lists { return l.split(make([]float64, len(l.flat))) }

// place sets the lists from the unknowns. One that is on its bound takes exactly that value.
func (l *layout) place(x []float64) {
	const onBound = 1e-9
	for j, u := range l.unknowns {
		switch {
		case math.Abs(x[j]-u.lower) < onBound:
			l.set(u, u.least)
		case math.Abs(x[j]-u.upper) < onBound:
			l.set(u, u.most)
		default:
			l.set(u, math.Exp(x[j]))
		}
	}
}

func (l *layout) set(u unknown, dimension float64) {
	l.flat[u.at] = dimension
	l.flat[u.image] = dimension
}

// tidy moves each dimension that is within a millionth of a number of four digits onto it. The
// optimiser aims just inside its limits, and a drawing should say 2 mm and not 2.000001.
func (l *layout) tidy() {
	for _, u := range l.unknowns {
		size := l.flat[u.at]
		round := family.Digits(size, 4)
		if math.Abs(round/size-1) < 1e-6 && round >= u.least && round <= u.most {
			l.set(u, round)
		}
	}
}

// unknownsOf is the unknowns that come nearest to some lists.
func (l *layout) unknownsOf(lists family.Lists) []float64 {
	flat := slices.Concat(lists...)
	x := make([]float64, len(l.unknowns))
	for j, u := range l.unknowns {
		x[j] = math.Log(min(max(flat[u.at], u.least), u.most))
	}
	return x
}

// copyOfLists is the dimensions last placed, with storage of their own.
func (l *layout) copyOfLists() family.Lists { return l.split(slices.Clone(l.flat)) }

// build makes a new geometry of some dimensions.
func (l *layout) build(lists family.Lists) (family.Geometry, error) {
	if l.space.Build != nil {
		return l.space.Build(lists)
	}
	for i, list := range l.space.Lists {
		l.row.SetEntries(list.Column, lists[i])
	}
	return l.task.Family.Restore(l.row)
}

// trial is the geometry of the dimensions last placed. It holds until the next call.
func (l *layout) trial() (family.Geometry, error) {
	if adjustable, ok := l.geometry.(family.Adjustable); ok && l.toleranced {
		return l.geometry, adjustable.Adjust(l.flat)
	}
	l.release()
	geometry, err := l.build(l.lists)
	if err == nil {
		l.geometry = geometry
	}
	return geometry, err
}

// model is what the search steers by, for the dimensions last placed. It holds until the next call.
func (l *layout) model() (family.Model, error) {
	if l.space.Surrogate != nil {
		return l.space.Surrogate(l.lists)
	}
	geometry, err := l.trial()
	if err != nil {
		return nil, err
	}
	model := geometry.Model()
	// A geometry that was worth simplifying is too slow to steer by in full. Its measurements correct the sketch.
	if sketcher, ok := model.(family.Sketcher); ok && (l.sketching || l.detailed()) {
		sketcher.Sketch()
	}
	return model, nil
}

// release gives up the last trial's geometry.
func (l *layout) release() {
	release(l.geometry)
	l.geometry = nil
}

func release(g family.Geometry) {
	if r, ok := g.(family.Releaser); ok {
		r.Release()
	}
}

// listsIn reads the space's lists from a row, and reports whether they have the space's lengths.
func (l *layout) listsIn(row family.Values) (lists family.Lists, ok bool) {
	for _, list := range l.space.Lists {
		entries := row.Entries(list.Column)
		if len(entries) != len(list.Least) {
			return nil, false
		}
		lists = append(lists, entries)
	}
	return lists, true
}

// refit makes a start from the lists of another order. Entries are repeated or left out at a place,
// which runs from 0 at the source to 1 at the middle. Where the entries are of two kinds in turn,
// that is done by pairs, and an odd one is added or dropped at the load.
func (l *layout) refit(other family.Lists, place float64) family.Lists {
	lists := l.blank()
	for i, list := range lists {
		old := slices.Clone(other[i])
		period := 1
		if l.space.Alternating {
			period = 2
		}
		if len(old) < period {
			copy(list, slices.Repeat(append(old, l.space.Lists[i].Least...), len(list)))
			continue
		}
		for len(old) != len(list) {
			at := min(int(place*float64(len(old)/2)), len(old)-period)
			switch excess := len(old) - len(list); {
			case excess >= period:
				old = slices.Delete(old, at, at+period)
			case excess <= -period:
				old = slices.Insert(old, at, slices.Clone(old[at:at+period])...)
			case excess > 0:
				old = old[:len(list)]
			default:
				old = append(old, old[max(len(old)-period, 0)])
			}
		}
		copy(list, old)
	}
	return lists
}
