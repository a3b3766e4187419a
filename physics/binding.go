package physics

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

var bindingColumn = &table.Field{Name: "binding", Kind: table.Texts, Doc: "the requirements and limits that the optimum presses against"}

// conclude gives the measured row of a free design its status, its message and what binds it.
func (p Point) conclude() {
	v, mask := p.values, p.mask()
	binding := slices.Concat(p.bindingBands(mask), p.bindingLimits(mask))
	v.SetWords(bindingColumn, binding)
	missed := slices.DeleteFunc(slices.Clone(v.Row.Get(unmetColumn.Name).Texts), func(name string) bool {
		return slices.ContainsFunc(mask.Limits, func(l Limit) bool { return l.Name() == name && !p.designer.request.Steers(l) })
	})
	if len(missed) == 0 {
		p.adviseOnMargin()
		v.SetWord(statusColumn, string(family.OK))
		return
	}
	p.dropNoMargin()
	// A design that misses its mask has no yield, and no floor on the yield is to blame for that.
	if slices.ContainsFunc(missed, func(name string) bool { return !mask.hasLimit(name) }) {
		isYieldFloor := func(name string) bool { return name == Limit{Column: yieldColumn.Name}.Name() }
		missed = slices.DeleteFunc(missed, isYieldFloor)
		binding = slices.DeleteFunc(slices.Clone(binding), isYieldFloor)
	}
	var misses []string
	for _, name := range missed {
		misses = append(misses, p.describeMiss(mask, name))
	}
	loosen := []string{"the mask"}
	for _, l := range mask.Limits {
		if slices.Contains(binding, l.Name()) {
			loosen = append(loosen, l.Name())
		}
	}
	v.SetWord(messageColumn, fmt.Sprintf("nothing found meets every requirement, and the nearest has %s: loosen %s, or %s",
		strings.Join(misses, " and "), strings.Join(loosen, " or "), p.remedy(binding)))
}

// remedy is what to change in a free design that misses something, other than its requirements.
func (p Point) remedy(binding []string) string {
	freedom := p.designer.family.(family.Freer).Freedom()
	for _, figure := range freedom.Figures {
		if remedy, ok := freedom.Remedies[figure]; ok && slices.Contains(binding, Limit{Column: figure.Name}.Name()) {
			return remedy
		}
	}
	switch {
	case p.given.Count(family.Order) != 0:
		return "change order"
	case p.values.Count(family.Order) < p.values.Count(family.MaxOrder)-1:
		return "take another family, since higher orders gain nothing"
	}
	return "raise max_order"
}

// adviseOnMargin gives each warning of no margin the remedy of a free design, which no prototype's parameter changes.
func (p Point) adviseOnMargin() {
	texts := p.values.Row.Get(warningsColumn.Name).Texts
	for i, kind := range p.values.Row.Get(warningKindsColumn.Name).Texts {
		if strings.HasPrefix(kind, "no_margin") {
			finding, _, _ := strings.Cut(texts[i], ": ")
			texts[i] = finding + ": give at_least.yield_pct a floor, which steers the design"
		}
	}
}

// dropNoMargin removes the warnings of no margin from a row whose message says what it misses.
func (p Point) dropNoMargin() {
	var texts, kinds []string
	given := p.values.Row.Get(warningsColumn.Name).Texts
	for i, kind := range p.values.Row.Get(warningKindsColumn.Name).Texts {
		if !strings.HasPrefix(kind, "no_margin") {
			texts = append(texts, given[i])
			kinds = append(kinds, kind)
		}
	}
	if len(texts) < len(given) {
		p.values.SetWords(warningsColumn, texts)
		p.values.SetWords(warningKindsColumn, kinds)
	}
}

func (m *Mask) hasLimit(name string) bool {
	return slices.ContainsFunc(m.Limits, func(l Limit) bool { return l.Name() == name })
}

// describeMiss says how a row falls short of one requirement.
func (p Point) describeMiss(mask *Mask, name string) string {
	v := p.values
	against := func(what string, column *table.Field, asked float64) string {
		return fmt.Sprintf("%s of %s for %s", what, family.Show(v.Number(column), column.Unit), family.Show(asked, column.Unit))
	}
	switch name {
	case returnLossKey:
		return against("a return loss", p.judgedReturnLoss(mask), mask.ReturnLoss)
	case insertionLossKey:
		return against("an insertion loss", insertionLoss, mask.InsertionLoss)
	case delayVariationKey:
		return against("a group delay variation", delayVariation, mask.DelayVariation)
	}
	for i, s := range mask.Stopbands {
		if s.Name == name {
			return against("a rejection", p.designer.stopbands[i].actual, s.Rejection) + " in stopband " + name
		}
	}
	for _, l := range mask.Limits {
		if figure := v.Row.Get(l.Column); l.Name() == name && figure.Kind != table.Null {
			return fmt.Sprintf("%s %s for %s", l.Column, family.Show(figure.Number, unit.None), family.Show(l.Value, unit.None))
		}
	}
	return "no figure for " + name
}

func (p Point) judgedReturnLoss(mask *Mask) *table.Field {
	if mask.OwnReturnLoss {
		return returnLoss
	}
	return actualReturnLoss
}

// bindingBands names the mask's requirements that have no margin left. Where the margin is what was
// sought, or is negative, they are those that have the least.
func (p Point) bindingBands(mask *Mask) (names []string) {
	const pressed = 0.03 // dB
	v := p.values
	level := min(v.Number(marginColumn), 0)
	if p.designer.request.Objective.Column == marginColumn.Name {
		level = v.Number(marginColumn)
	}
	if v.Number(p.judgedReturnLoss(mask))-mask.ReturnLoss < level+pressed {
		names = append(names, returnLossKey)
	}
	if limit := mask.InsertionLoss; limit > 0 && v.Has(insertionLoss) && limit-v.Number(insertionLoss) < level+min(pressed, limit/100) {
		names = append(names, insertionLossKey)
	}
	if limit := mask.DelayVariation; limit > 0 && v.Number(delayVariation) > 0.99*limit {
		names = append(names, delayVariationKey)
	}
	for i, s := range mask.Stopbands {
		if actual := p.designer.stopbands[i].actual; s.Rejection > 0 && v.Has(actual) && v.Number(actual)-s.Rejection < level+pressed {
			names = append(names, s.Name)
		}
	}
	return names
}

// bindingLimits names the limits that steer and that the design has reached.
func (p Point) bindingLimits(mask *Mask) (names []string) {
	for _, l := range mask.Limits {
		pressed := 0.005 * math.Abs(l.Value)
		if l.Column == yieldColumn.Name {
			pressed = 5 // a yield moves by whole trials
		}
		if figure := p.values.Row.Get(l.Column); figure.Kind != table.Null && l.Value > 0 && l.Margin(figure.Number) <= pressed && p.designer.request.Steers(l) {
			names = append(names, l.Name())
		}
	}
	return names
}
