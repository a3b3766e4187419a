// Package unit reads quantities as people type them, names the units that columns are written in,
// and converts between those and SI.
package unit

import "math"

// Unit is the unit of a column. Its value is the symbol that a file's metadata carries.
type Unit string

// The units of columns. Decibels are their own SI unit; a percentage becomes a fraction and an
// angle radians, and a temperature kelvins.
const (
	None    Unit = ""
	GHz     Unit = "GHz"
	MM      Unit = "mm"
	MM2     Unit = "mm²"
	DB      Unit = "dB"
	Ohm     Unit = "ohm"
	Degree  Unit = "deg"
	Percent Unit = "%"
	NH      Unit = "nH"
	PF      Unit = "pF"
	NS      Unit = "ns"
	SPerM   Unit = "S/m"
	Volt    Unit = "V"
	Ampere  Unit = "A"
	Watt    Unit = "W"
	GHzMM   Unit = "GHz·mm"
	VPerFD  Unit = "V/(GHz·mm)"
	Celsius Unit = "°C"
	PPMPerK Unit = "ppm/K"
)

// definition gives the ending of a column's name, and the unit's size as a ratio of exact numbers.
func (u Unit) definition() (suffix string, numerator, denominator float64) {
	switch u {
	case GHz:
		return "_ghz", 1e9, 1
	case MM:
		return "_mm", 1, 1e3
	case MM2:
		return "_mm2", 1, 1e6
	case DB:
		return "_db", 1, 1
	case Ohm:
		return "_ohm", 1, 1
	case Degree:
		return "_deg", math.Pi, 180
	case Percent:
		return "_pct", 1, 100
	case NH:
		return "_nh", 1, 1e9
	case PF:
		return "_pf", 1, 1e12
	case NS:
		return "_ns", 1, 1e9
	case SPerM:
		return "_s_per_m", 1, 1
	case Volt:
		return "_v", 1, 1
	case Ampere:
		return "_a", 1, 1
	case Watt:
		return "_w", 1, 1
	case GHzMM:
		return "_ghz_mm", 1e6, 1
	case VPerFD:
		return "_v_per_ghz_mm", 1, 1e6
	case Celsius:
		return "_c", 1, 1
	case PPMPerK:
		return "_ppm_per_k", 1, 1e6
	default:
		return "", 1, 1
	}
}

// icePoint is 0 °C in kelvins.
const icePoint = 273.15

// Suffix is the ending of the name of a column in this unit, such as "_ghz".
func (u Unit) Suffix() string {
	suffix, _, _ := u.definition()
	return suffix
}

// ToSI converts a number in this unit to SI.
func (u Unit) ToSI(x float64) float64 {
	_, numerator, denominator := u.definition()
	if u == Celsius {
		return x + icePoint
	}
	return x * numerator / denominator
}

// FromSI converts an SI number to this unit. It keeps 15 significant digits, so that a decimal
// such as 3.1 mm comes back from a trip through metres as the same float.
func (u Unit) FromSI(x float64) float64 {
	_, numerator, denominator := u.definition()
	if u == Celsius {
		const beyondRounding = 1e15
		if math.Abs(x) > beyondRounding {
			return x - icePoint
		}
		return math.Round((x-icePoint)*1e9) / 1e9
	}
	return fifteenDigits(x * denominator / numerator)
}

var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// fifteenDigits rounds numbers from 1e-8 to 1e15, where the scale is an exact float, and leaves
// the rest alone.
func fifteenDigits(x float64) float64 {
	exponent := int(math.Float64bits(x)>>52&0x7ff) - 1023
	places := 14 - exponent*1233>>12 // 1233/4096 is log10(2)
	if places < 1 || places >= len(powersOfTen) {
		return x
	}
	if math.Abs(x)*powersOfTen[places] >= 1e15 {
		places--
	}
	const integer = 3 << 51 // adding it leaves no fraction
	return (float64(x*powersOfTen[places]) + integer - integer) / powersOfTen[places]
}
