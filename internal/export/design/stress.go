package design

import "strings"

// StressNote says what the figures of Stresses are.
const StressNote = "These are peak amplitudes over the passband, for 1 W into the filter and a matched load. " +
	"Multiply both by the root of the power in watts. A mismatched load can double them."

// Stresses is a row for each part of a lumped filter: its name, its value, its voltage and its current.
// There are none if the passband is not known.
func Stresses(d *Design) (rows [][]string) {
	if d.Filter == nil || d.MaskUnknown {
		return nil
	}
	stresses, err := d.Filter.Stresses(d.Mask.Passbands)
	if err != nil {
		return nil
	}
	for _, s := range stresses {
		value := Digits(s.Value*1e12, 5) + " pF"
		if strings.HasPrefix(s.Name, "L") {
			value = Digits(s.Value*1e9, 5) + " nH"
		}
		rows = append(rows, []string{s.Name, value, Digits(s.Volts, 4) + " V", Digits(s.Amperes, 4) + " A"})
	}
	return rows
}
