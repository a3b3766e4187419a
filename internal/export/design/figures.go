package design

import (
	"fmt"
	"slices"
	"strings"

	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// Figure is one measured figure beside its requirement, as text. A member that does not apply is empty.
type Figure struct {
	Name, Band, Asked, Achieved, Margin string
	Verdict                             string   // "met" or "MISSED"
	Columns                             []string // those of the row that it states
	// Requirement is its name in the columns unmet and binding, and Binds says that an optimum presses against it.
	Requirement string
	Binds       bool
}

// Figures lists the passband's figures, each stopband's, and the study's limits and conditions. They
// are the actual ones, unless the row is the first release's.
func Figures(d *Design) []Figure {
	if d.failed() {
		return nil
	}
	passband := d.band("passband", d.Mask.Passbands...)
	if d.MaskUnknown {
		passband = "in a passband that is not known"
	}
	figures := d.returnLoss(passband)
	if d.Mask.InsertionLoss > 0 || d.has("insertion_loss_db") {
		limit := physics.Limit{Column: "insertion_loss_db", Ceiling: true, Value: d.Mask.InsertionLoss}
		figures = append(figures, d.figure("insertion loss", passband, "passband.insertion_loss", limit))
	}
	if d.Mask.DelayVariation > 0 || d.has("group_delay_variation_ns") {
		limit := physics.Limit{Column: "group_delay_variation_ns", Ceiling: true, Value: unit.NS.FromSI(d.Mask.DelayVariation)}
		figures = append(figures, d.figure("delay variation", passband, "passband.group_delay_variation", limit))
	}
	for _, s := range d.Mask.Stopbands {
		figures = append(figures, d.rejection(s))
	}
	for _, l := range d.Mask.Limits {
		f := d.limited(l.Column, "", l.Name(), l)
		f.Columns = []string{l.Input()}
		figures = append(figures, f)
	}
	for _, condition := range d.Require {
		figures = append(figures, Figure{Name: "require", Band: Printable(condition), Verdict: d.verdict(condition)})
	}
	return figures
}

func (d *Design) has(column string) bool { return d.Row.Get(column).Kind != table.Null }

// returnLoss states the actual return loss, and beside it the lossless one if that is what was
// judged. The lossless one is left for the results otherwise, unless it is the same.
func (d *Design) returnLoss(passband string) []Figure {
	const requirement, lossless, actual = "passband.return_loss", "achieved_return_loss_db", "actual_return_loss_db"
	of := func(name, column string, asked float64) Figure {
		f := d.figure(name, passband, requirement, physics.Limit{Column: column, Value: asked})
		f.Columns = append(f.Columns, physics.AskedReturnLoss().Name)
		return f
	}
	switch {
	case !d.differ(actual, lossless):
		f := of("return loss", lossless, d.Mask.ReturnLoss)
		f.Columns = append(f.Columns, actual)
		return []Figure{f}
	case d.Mask.OwnReturnLoss:
		return []Figure{of("return loss", actual, 0), of("lossless return loss", lossless, d.Mask.ReturnLoss)}
	}
	return []Figure{of("return loss", actual, d.Mask.ReturnLoss)}
}

// differ reports whether the row has an actual figure, and it is not just the lossless one.
func (d *Design) differ(actual, lossless string) bool {
	return d.has(actual) && d.Row.Get(actual).Number != d.Row.Get(lossless).Number
}

func (d *Design) rejection(s physics.Stopband) Figure {
	lossless, actual := s.Name+"_rejection_db", s.Name+"_rejection_actual_db"
	band := d.band(s.Name, physics.Interval{From: s.From, To: s.To})
	if len(s.Modes) > 0 {
		band += " in " + ModeNames(s.Modes)
	}
	if mode := d.Row.Get(s.Name + "_worst_mode"); mode.Kind == table.Text && len(s.Modes) > 0 {
		band += ", worst in " + mode.Text
	}
	column := lossless
	if d.differ(actual, lossless) {
		column = actual
	}
	f := d.figure(s.Name+" rejection", band, s.Name, physics.Limit{Column: column, Value: s.Rejection})
	f.Columns = append(f.Columns, actual, s.Name+"_worst_mode", s.Asked().Name)
	return f
}

func (d *Design) band(name string, parts ...physics.Interval) string {
	texts := make([]string, len(parts))
	for i, b := range parts {
		texts[i] = Band(b)
	}
	text := strings.Join(texts, " and ")
	if slices.Contains(d.Found, name) {
		text += " (found)"
	}
	return text
}

// figure states a band's column against its limit, where a limit of 0 is none.
func (d *Design) figure(name, band, requirement string, limit physics.Limit) Figure {
	f := d.limited(name, band, requirement, limit)
	if limit.Value == 0 {
		f.Asked, f.Margin, f.Verdict, f.Binds = "", "", "", false
	}
	return f
}

// limited states a column against a floor or a ceiling.
func (d *Design) limited(name, band, requirement string, limit physics.Limit) Figure {
	u := unit.DB
	if i := d.Row.Schema.Index(limit.Column); i >= 0 {
		u = d.Row.Schema.Fields()[i].Unit
	}
	places, relation := 2, "≥"
	if limit.Ceiling {
		relation = "≤"
	}
	if limit.Ceiling || u != unit.DB {
		places = 3
	}
	withUnit := func(number string) string { return strings.TrimSpace(number + " " + string(u)) }
	f := Figure{Name: name, Band: band, Columns: []string{limit.Column}, Requirement: requirement}
	f.Binds = slices.Contains(d.Row.Get("binding").Texts, requirement)
	f.Asked, f.Verdict = relation+" "+withUnit(Digits(limit.Value, 4)), d.verdict(requirement)
	if v := d.Row.Get(limit.Column); v.Kind != table.Null {
		f.Achieved = withUnit(fmt.Sprintf("%.*f", places, v.Number))
		f.Margin = withUnit(strings.Replace(fmt.Sprintf("%+.2f", limit.Margin(v.Number)), "-0.00", "+0.00", 1))
	}
	return f
}

// verdict is the row's own, so that it agrees with meets_spec.
func (d *Design) verdict(requirement string) string {
	switch unmet := d.Row.Get("unmet"); {
	case unmet.Kind == table.Null:
		return ""
	case slices.Contains(unmet.Texts, requirement):
		return "MISSED"
	}
	return "met"
}

// ModeNames says which modes a stopband is measured in.
func ModeNames(modes []int) string {
	names := make([]string, len(modes))
	for i, number := range modes {
		switch number {
		case physics.AllModes:
			names[i] = "all TEm0"
		case physics.PropagatingModes:
			names[i] = "every mode"
		default:
			names[i] = physics.ModeName(number)
		}
	}
	return strings.Join(names, ", ")
}
