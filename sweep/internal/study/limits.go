package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
	"filtersweep/sweep/internal/document"
	"filtersweep/sweep/internal/grid"
)

// limit is a floor or a ceiling, as a file's metadata has it. Its values are an axis of the grid.
type limit struct {
	Column  string `json:"column"`
	Ceiling bool   `json:"ceiling,omitempty"`
}

// limited is a limit with its values.
type limited struct {
	physics.Limit
	axis
}

// readLimits reads at_least and at_most, in the order of their columns. The goals and the
// parameters must be read already, since they decide which results there are.
func (l *loader) readLimits(top map[string]item) (all []limited) {
	if l.columnsUnknown() || (!top["at_least"].given() && !top["at_most"].given()) {
		return nil
	}
	request := l.goals.request()
	request.Passband.ReportDelay = true // a limit on it is enough to ask for it
	designer, err := physics.NewDesigner(request)
	if err != nil {
		return nil // the caller meets the same error
	}
	known := l.limitKeys(designer)
	for _, section := range []string{"at_least", "at_most"} {
		found := l.items(top[section], known)
		for _, name := range known.names {
			it, ok := found[name]
			if !ok || it.key.guessed {
				continue
			}
			column := it.key.forms[0]
			one := limited{Limit: physics.Limit{Column: column.Name, Ceiling: section == "at_most"}}
			it.key.forms = []*table.Field{{Name: one.Input(), Key: one.Name(), Kind: table.Number, Unit: column.Unit}}
			one.axis = l.readAsked(it)
			l.checkSense(one)
			all = append(all, one)
		}
	}
	l.checkFloors(all)
	return all
}

// checkSense finds a limit whose numbers would be taken otherwise than they were likely meant.
func (l *loader) checkSense(one limited) {
	if one.values == nil {
		return
	}
	f := fieldOf(one.values)
	// A minus sign on a loss is dropped. That keeps the meaning of "rejection of at least -50 dB", and
	// would turn that of "at most -50 dB" round.
	usualCeiling := strings.Contains(one.Column, "insertion_loss")
	if isLoss(f) && one.Ceiling != usualCeiling && hasMinus(one.item) {
		other := physics.Limit{Column: one.Column, Ceiling: usualCeiling}
		l.fault(one.item, "this column is a loss, which is above zero, and a minus sign turns a limit round: drop the sign, or give the limit as %s", other.Name())
	}
	if _, most := extent(one.values); f.Unit == unit.Percent && 0 < most && most <= 1 {
		l.warn("%s: %s is %s, and not a fraction: for nine in ten write 90", one.at, one.Name(), show(most, f.Unit))
	}
}

// hasMinus reports whether a value, or any in a list or at the ends of a range, is typed below zero.
func hasMinus(it item) bool {
	values := append([]*document.Node{it.Node}, it.Items...)
	for _, e := range it.Entries {
		if name := rangeKeys.nameOf(e.Key); name == "from" || name == "to" {
			values = append(values, e.Value)
		}
	}
	return slices.ContainsFunc(values, func(n *document.Node) bool { return negative(it.holding(n)) })
}

// limitKeys makes a key of each numeric result, and gives the remedy for every other column.
func (l *loader) limitKeys(designer *physics.Designer) *keys {
	columns := designer.Schema().Fields()
	numeric := numericResults(designer)
	known := keysOf(keyedByName(numeric)...)
	others := keysOf(keyedByName(slices.Concat(columns, l.Declaration.Columns))...)
	known.elsewhere = func(typed string) string {
		name := others.nameOf(typed)
		if name == "" {
			if slices.Contains(familiesWith(typed), l.Declaration.Name) {
				return "this is a parameter, and a limit is on a result: give its values under parameters"
			}
			return ""
		}
		switch f := others.forms[name][0]; {
		case f.Auto:
			return "the order is a parameter: give its values under parameters, or limit auto with max_order"
		case slices.Contains(namesOf(designer.Inputs()), f.Name):
			return fmt.Sprintf("%s is an input, and a limit is on a result: give its values under parameters, or leave points out with where", f.Name)
		case f.Kind == table.Numbers:
			return fmt.Sprintf("%s is a list, and a limit is on one number: take one of %s", f.Name, strings.Join(namesOf(numeric), ", "))
		case f.With != "":
			return fmt.Sprintf("there is no %s without %s: give that parameter too, or delete this", f.Name, f.With)
		default:
			return fmt.Sprintf("%s is not a number, and a limit is on one: write a condition on it under require", f.Name)
		}
	}
	return known
}

// numericResults lists the columns that can have a limit.
func numericResults(designer *physics.Designer) []*table.Field {
	results := slices.Clone(designer.Schema().Fields()[len(designer.Inputs()):])
	return slices.DeleteFunc(results, func(f *table.Field) bool { return !physics.CanLimit(f) })
}

// keyedByName copies some columns, each with its name as a key: without its unit, if no other has the same.
func keyedByName(columns []*table.Field) []*table.Field {
	fields := make([]*table.Field, len(columns))
	for i, f := range columns {
		c := *f
		c.Key = stem(f)
		if slices.ContainsFunc(columns, func(o *table.Field) bool { return o.Name != f.Name && stem(o) == c.Key }) {
			c.Key = f.Name
		}
		fields[i] = &c
	}
	return fields
}

func namesOf(fields []*table.Field) (names []string) {
	for _, f := range fields {
		names = append(names, f.Name)
	}
	return names
}

// readAsked reads the values of something that the spec asks for. A geometry file has one of each.
func (l *loader) readAsked(it item) axis {
	if l.single && it.Kind != document.Scalar && it.Kind != document.Empty {
		l.fault(it, "one value is needed here, as there is one filter: give one, or sweep it in a study")
		return axis{item: it}
	}
	return l.readAxis(it)
}

// checkFloors finds a floor that lies above the ceiling on the same column.
func (l *loader) checkFloors(all []limited) {
	for _, floor := range all {
		i := slices.IndexFunc(all, func(c limited) bool { return c.Ceiling && c.Column == floor.Column })
		if floor.Ceiling || i < 0 || floor.values == nil || all[i].values == nil {
			continue
		}
		u := fieldOf(floor.values).Unit
		lowestFloor, highestFloor := extent(floor.values)
		lowestCeiling, highestCeiling := extent(all[i].values)
		switch {
		case lowestFloor > highestCeiling:
			l.fault(floor.item, "the floor of %s is above the ceiling of %s at %s, so nothing can meet both: lower it, or raise %s",
				show(lowestFloor, u), show(highestCeiling, u), all[i].at, all[i].Name())
		case highestFloor > lowestCeiling:
			l.warn("%s: at some points %s is above %s, so they cannot meet the spec", floor.at, floor.Name(), all[i].Name())
		}
	}
}

// extent is the least and the greatest of an axis's numbers.
func extent(a grid.Axis) (least, most float64) {
	switch a := a.(type) {
	case *grid.Drawn:
		return min(a.From, a.To), max(a.From, a.To)
	case grid.List:
		least, most = math.Inf(1), math.Inf(-1)
		for _, c := range a {
			least, most = min(least, c.Number), max(most, c.Number)
		}
		return least, most
	}
	first, last := a.At(0, 0).Number, a.At(a.Len()-1, 0).Number
	return min(first, last), max(first, last)
}
