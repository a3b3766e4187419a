package study

import (
	"slices"
	"strings"

	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/sweep/internal/spell"
)

// objective is a study's minimize or maximize, as a file's metadata has it.
type objective struct {
	Column   string `json:"column"`
	Maximize bool   `json:"maximize,omitempty"`
}

// objectiveKey declares minimize or maximize, for the objectives that a test admits.
func objectiveKey(maximize bool, admits func(physics.Objective) bool) *table.Field {
	doc := "a column to make as small as the mask and the limits allow, with every dimension but the ports free"
	if maximize {
		doc = "a column to make as great as the mask and the limits allow, in place of minimize"
	}
	f := word(physics.Objective{Maximize: maximize}.Key(), doc)
	for _, o := range physics.Objectives() {
		if o.Maximize == maximize && admits(o) {
			f.Choices = append(f.Choices, table.Choice{Name: o.Column})
		}
	}
	return f
}

func anyObjective(physics.Objective) bool { return true }

// objectiveKeys declares minimize and maximize with the columns that a family has.
func objectiveKeys(d physics.Declaration) []*table.Field {
	has := func(o physics.Objective) bool { return slices.Contains(physics.ObjectivesOf(d), o) }
	return []*table.Field{objectiveKey(false, has), objectiveKey(true, has)}
}

// readObjective reads minimize or maximize, and relaxes the family's rules to suit it. It returns the
// objective's place in the file, for checkObjective.
func (l *loader) readObjective(top map[string]item) (it item, o physics.Objective) {
	least, most := top["minimize"], top["maximize"]
	it = least
	if most.given() {
		it, o.Maximize = most, true
	}
	if !it.given() {
		return it, o
	}
	// After a fault, the prototype's parameters must still not be asked for.
	l.Declaration.Rules = physics.Objectives()[0].Rules(l.Declaration)
	if least.given() && most.given() {
		l.fault(most, "minimize and maximize are both given: keep one, and hold the other column with at_least or at_most")
		return it, physics.Objective{}
	}
	o.Column = objectiveColumn(l.text(it))
	return it, o
}

// objectiveColumn is the objective that a word names in any spelling, with its unit or without. It is
// the word itself if there is none.
func objectiveColumn(typed string) string {
	folded := spell.Fold(strings.NewReplacer("(", "", ")", "", "[", "", "]", "", "%", "pct", "²", "2").Replace(typed))
	for _, o := range physics.Objectives() {
		withoutUnit := o.Column[:strings.LastIndexByte(o.Column, '_')]
		if folded == spell.Fold(o.Column) || folded == spell.Fold(withoutUnit) {
			return o.Column
		}
	}
	return typed
}

// checkObjective gives the study its objective, unless that lacks something. It warns of each limit
// that only judges. The goals must be complete.
func (l *loader) checkObjective(it item, o physics.Objective) {
	if !o.Given() || l.pointsUnknown {
		return
	}
	request := l.goals.request()
	request.Objective = o
	if err := request.CheckObjective(); err != nil {
		l.fault(it, "%v", err)
		return
	}
	l.goals.Objective = &objective{o.Column, o.Maximize}
	for _, limit := range request.Limits {
		if !request.Steers(limit) {
			l.warn("%s only judges the rows, and does not steer their design", limit.Name())
		}
	}
	asks := func(s physics.Stopband) bool { return s.Rejection > 0 || slices.Contains(request.Given, s.Asked().Key) }
	if !slices.ContainsFunc(request.Stopbands, asks) {
		l.warn("%s: no stopband has a rejection, so the best design need not reject anything", it.at)
	}
}
