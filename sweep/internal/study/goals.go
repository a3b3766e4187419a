package study

import (
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"filtersweep/internal/bands"
	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
	"filtersweep/sweep/internal/document"
	"filtersweep/sweep/internal/grid"
	"filtersweep/sweep/internal/spell"
)

// goals is what every point has in common, in the units of the columns. Each file carries it.
type goals struct {
	Family      string       `json:"family"`
	Given       []string     `json:"given"`
	Passband    passband     `json:"passband,omitzero"`
	Stopbands   []stopband   `json:"stopbands,omitempty"`
	Substrates  []substrate  `json:"substrates,omitempty"`
	Traces      traces       `json:"traces,omitzero"`
	Temperature *temperature `json:"temperature,omitempty"`
	Limits      []limit      `json:"limits,omitempty"`
	Objective   *objective   `json:"objective,omitempty"`
}

type passband struct {
	From           float64 `json:"from_ghz,omitempty"`
	To             float64 `json:"to_ghz,omitempty"`
	ReturnLoss     float64 `json:"return_loss_db,omitempty"`
	InsertionLoss  float64 `json:"insertion_loss_db,omitempty"`
	DelayVariation float64 `json:"group_delay_variation_ns,omitempty"`
	ReportDelay    bool    `json:"report_delay,omitempty"`
}

type temperature struct {
	From float64 `json:"from_c"`
	To   float64 `json:"to_c"`
}

type stopband struct {
	Name      string  `json:"name"`
	From      float64 `json:"from_ghz"`
	To        float64 `json:"to_ghz"`
	Rejection float64 `json:"rejection_db,omitempty"`
	Modes     []int   `json:"modes,omitempty"` // as in physics.Stopband
}

type substrate struct {
	Name         string  `json:"name"`
	Permittivity float64 `json:"permittivity"`
	LossTangent  float64 `json:"loss_tangent"`
}

type traces struct {
	From  float64 `json:"from_ghz"`
	To    float64 `json:"to_ghz"`
	Count int     `json:"count"`
}

// yieldSeed is the same for every study, so a point's yield depends on its number and design alone.
const yieldSeed = 1

func (g *goals) request() physics.Request {
	hz := unit.GHz.ToSI
	r := physics.Request{
		Family: g.Family,
		Given:  g.Given,
		Passband: physics.Passband{
			From: hz(g.Passband.From), To: hz(g.Passband.To), ReturnLoss: g.Passband.ReturnLoss, InsertionLoss: g.Passband.InsertionLoss,
			DelayVariation: unit.NS.ToSI(g.Passband.DelayVariation), ReportDelay: g.Passband.ReportDelay,
		},
		Traces: physics.Span{From: hz(g.Traces.From), To: hz(g.Traces.To), Count: g.Traces.Count},
		Seed:   yieldSeed,
	}
	for _, s := range g.Stopbands {
		r.Stopbands = append(r.Stopbands, physics.Stopband{Name: s.Name, From: hz(s.From), To: hz(s.To), Rejection: s.Rejection, Modes: s.Modes})
	}
	if t := g.Temperature; t != nil {
		r.Temperature = physics.Temperatures{From: unit.Celsius.ToSI(t.From), To: unit.Celsius.ToSI(t.To)}
	}
	if o := g.Objective; o != nil {
		r.Objective = physics.Objective(*o)
	}
	for _, l := range g.Limits {
		r.Limits = append(r.Limits, physics.Limit{Column: l.Column, Ceiling: l.Ceiling})
	}
	for _, s := range g.Substrates {
		r.Substrates = append(r.Substrates, physics.Substrate(s))
	}
	return r
}

// mostNamed limits the stopbands, the modes of each, the substrates and the conditions of `require`.
const mostNamed = 1000

// named reads a list of them.
func (r *reader) named(of item) []item {
	all := r.list(of)
	if len(all) > mostNamed {
		r.fault(of, "the list is past the limit of %d entries: shorten it", mostNamed)
		return nil
	}
	return all
}

func (l *loader) readGoals(top map[string]item) {
	l.readPassband(top["passband"], passbandKeys)
	for _, it := range l.named(top["stopbands"]) {
		l.readStopband(it)
	}
	for _, it := range l.named(top["substrates"]) {
		l.readSubstrate(it)
	}
	l.readTraces(top["traces"])
	l.readTemperature(top["temperature"])
}

// rising reports a band whose edges are in the wrong order.
func (r *reader) rising(it item, from, to float64) {
	if to != 0 && from >= to {
		r.fault(it, "from, %s, is not below to, %s: swap them, or check their units", show(from, unit.GHz), show(to, unit.GHz))
	}
}

// readPassband returns the keys that it found.
func (l *loader) readPassband(it item, known *keys) map[string]item {
	found := l.items(it, known)
	p := passband{From: l.cell(found["from"]).Number, To: l.cell(found["to"]).Number}
	p.ReturnLoss = l.readLevel(found["return_loss"], physics.AskedReturnLoss())
	p.InsertionLoss = l.cell(found["insertion_loss"]).Number
	delay := l.cell(found["group_delay_variation"])
	p.DelayVariation, p.ReportDelay = delay.Number, delay.Text != ""
	l.rising(it, p.From, p.To)
	l.goals.Passband = p
	return found
}

// readLevel reads the decibels that a band asks for. If they are swept, they become an axis with
// the given column, and the result is 0.
func (l *loader) readLevel(it item, column *table.Field) float64 {
	if !it.given() || it.key.guessed {
		return 0
	}
	it.key.forms = []*table.Field{column}
	a := l.readAsked(it)
	if list, ok := a.values.(grid.List); ok && len(list) == 1 {
		return list[0].Number
	}
	if a.values == nil {
		return 1 // after a fault, an objective must not also find the level missing
	}
	l.asked = append(l.asked, a)
	return 0
}

func (l *loader) readTemperature(it item) {
	if !it.given() || it.key.guessed {
		return
	}
	if l.Declaration.Name != "" && !physics.TakesTemperature(l.Declaration) {
		l.fault(it, "only a guide or a coax is measured over temperature, and %s is neither: delete the key, and allow for the drift in a tolerance", l.Declaration.Name)
		return
	}
	const example = "{from: -40 °C, to: 85 °C}"
	if it.Kind != document.Map {
		l.fault(it, "a range is needed here: write it as in %s, with both ends the same for one temperature", example)
		return
	}
	found := l.items(it, temperatureKeys)
	l.require(it, found, example, "from", "to")
	from, to := l.cell(found["from"]), l.cell(found["to"])
	switch {
	case from.Field == nil || to.Field == nil:
	case from.Number > to.Number:
		l.fault(it, "from, %s, is above to, %s: swap them, or check their signs", show(from.Number, unit.Celsius), show(to.Number, unit.Celsius))
	default:
		l.goals.Temperature = &temperature{from.Number, to.Number}
	}
}

func (l *loader) readStopband(it item) {
	const example = "{name: uplink, from: 13.75 GHz, to: 14.5 GHz}, or with `at` for one frequency"
	found := l.items(it, stopbandKeys)
	l.require(it, found, example, "name")
	name, named := bands.Name(l.text(found["name"]))
	s := stopband{Name: name, From: l.cell(found["from"]).Number, To: l.cell(found["to"]).Number}
	s.Rejection = l.readLevel(found["rejection"], physics.Stopband{Name: name}.Asked())
	s.Modes = l.readModes(found["modes"])
	switch at := found["at"]; {
	case !at.given():
		if l.require(it, found, example, "from", "to"); s.From != s.To {
			l.rising(it, s.From, s.To)
		}
	case found["from"].given() || found["to"].given():
		l.fault(at, "at is given beside from or to: keep either at, or from and to")
	default:
		s.From = l.cell(at).Number
		s.To = s.From
	}
	if p := l.goals.Passband; s.From > 0 && p.From > 0 && s.From <= p.To && s.To >= p.From && !hasParameter(l.Declaration, "band") {
		l.warn("%s: the stopband %s overlaps the passband", it.at, s.Name)
	}
	switch {
	case s.Name == "":
	case !named:
		l.fault(found["name"], "%s cannot start a column's name: use up to 100 letters, digits and underscores, from a letter, as in second_harmonic", spell.Quote(s.Name))
	case slices.ContainsFunc(l.goals.Stopbands, func(o stopband) bool { return o.Name == s.Name }):
		l.fault(found["name"], "two stopbands are named %s: rename one", s.Name)
	default:
		if s.From <= 0 || s.To < s.From { // after a fault, its column must still be known to `require`
			s.From, s.To = 1, 1
		}
		l.goals.Stopbands = append(l.goals.Stopbands, s)
	}
}

func hasParameter(d physics.Declaration, key string) bool {
	return slices.ContainsFunc(d.Parameters, func(f *table.Field) bool { return f.Key == key })
}

func (l *loader) readModes(it item) (modes []int) {
	if !it.given() {
		return nil
	}
	if l.Declaration.Name != "" && !hasParameter(l.Declaration, "waveguide") {
		l.fault(it, "only a rectangular guide has such modes, and %s has none: delete the key", l.Declaration.Name)
		return nil
	}
	if it.Kind == document.List && len(it.Items) == 0 {
		l.fault(it, "the list is empty: write propagating, all or [TE10, TE20], or delete the key")
	}
	for _, mode := range l.named(it) {
		text := l.text(mode)
		plain := norm.NFKC.String(text) // without subscripts
		if number, ok := physics.ParseMode(spell.Fold(plain)); ok {
			modes = append(modes, number)
		} else if text != "" {
			l.fault(mode, "%s is not a mode of a rectangular guide: write propagating, all for every TEm0, or a list such as [TE20, TE01, TM11]", spell.Quote(text))
		}
	}
	if slices.Contains(modes, physics.PropagatingModes) {
		return []int{physics.PropagatingModes}
	}
	if slices.Contains(modes, physics.AllModes) {
		modes = slices.DeleteFunc(modes, func(number int) bool { return number != physics.AllModes && isTEm0(number) })
	}
	slices.Sort(modes)
	return slices.Compact(modes)
}

// isTEm0 reports whether a number in physics.Stopband.Modes is the m of a TEm0 mode.
func isTEm0(number int) bool {
	named, ok := physics.ParseMode("TE" + strconv.Itoa(number) + ",0")
	return ok && named == number
}

func (l *loader) readSubstrate(it item) {
	found := l.items(it, substrateKeys)
	l.require(it, found, "{name: mine, permittivity: 3.5, loss_tangent: 0.002}", "name", "permittivity")
	s := substrate{l.text(found["name"]), l.cell(found["permittivity"]).Number, l.cell(found["loss_tangent"]).Number}
	folded := spell.Fold(s.Name)
	if slices.ContainsFunc(l.goals.Substrates, func(o substrate) bool { return spell.Fold(o.Name) == folded }) {
		l.fault(found["name"], "two substrates are named %s: rename one", spell.Quote(s.Name))
	} else if s.Name != "" {
		l.goals.Substrates = append(l.goals.Substrates, s)
	}
}

func (l *loader) readTraces(it item) {
	if !it.given() {
		return
	}
	found := l.items(it, traceKeys)
	l.require(it, found, "{from: 8 GHz, to: 20 GHz, count: 201}", "from", "to", "count")
	t := traces{l.cell(found["from"]).Number, l.cell(found["to"]).Number, int(l.cell(found["count"]).Number)}
	switch {
	case t.Count != 1:
		l.rising(it, t.From, t.To)
	case t.From != t.To:
		l.fault(found["count"], "one frequency cannot hold both ends: give a count of 2 or more, or the same from and to")
	}
	t.Count = max(t.Count, 1) // after a fault, the columns must still be known to `omit`
	l.goals.Traces = t
}
