package unit

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// symbol is a unit that people type: factor·10^exponent of a column's unit.
type symbol struct {
	unit     Unit
	factor   int64
	exponent int
}

var inch = symbol{MM, 254, -1}

// These are read as units of their own, and then moved to the scale of Celsius.
const (
	kelvin     Unit = "K"
	fahrenheit Unit = "°F"
)

// symbols holds each spelling, as symbolRune leaves it. Case means nothing, so "mhz" is megahertz:
// no filter is specified in millihertz, or in megahenries.
var symbols = func() map[string]symbol {
	all := map[string]symbol{"": {None, 1, 0}}
	for s, spellings := range map[symbol]string{
		{GHz, 1, -9}:       "hz hertz",
		{GHz, 1, -6}:       "khz kilohertz",
		{GHz, 1, -3}:       "mhz megahertz",
		{GHz, 1, 0}:        "ghz gigahertz",
		{GHz, 1, 3}:        "thz",
		{MM, 1, -6}:        "nm",
		{MM, 1, -3}:        "um micron microns micrometre micrometres micrometer micrometers",
		{MM, 1, 0}:         "mm millimetre millimetres millimeter millimeters",
		{MM, 1, 1}:         "cm",
		{MM, 1, 3}:         "m metre metres meter meters",
		{MM, 254, -4}:      "mil mils thou",
		inch:               `in inch inches " ″ ” ''`,
		{MM2, 1, 0}:        "mm2 sqmm",
		{MM2, 1, 2}:        "cm2 sqcm",
		{MM2, 64516, -2}:   "in2 sqin",
		{DB, 1, 0}:         "db",
		{Ohm, 1, 0}:        "ohm ohms ω",
		{Ohm, 1, 3}:        "kohm kohms kω",
		{Degree, 1, 0}:     "deg degree degrees °",
		{Percent, 1, 0}:    "% pct percent",
		{NH, 1, -3}:        "ph",
		{NH, 1, 0}:         "nh",
		{NH, 1, 3}:         "uh",
		{NH, 1, 6}:         "mh",
		{NH, 1, 9}:         "h",
		{PF, 1, -3}:        "ff",
		{PF, 1, 0}:         "pf",
		{PF, 1, 3}:         "nf",
		{PF, 1, 6}:         "uf",
		{PF, 1, 12}:        "f",
		{NS, 1, -3}:        "ps psec",
		{NS, 1, 0}:         "ns nsec",
		{NS, 1, 3}:         "us usec",
		{NS, 1, 9}:         "s sec",
		{SPerM, 1, 0}:      "s/m s_per_m",
		{SPerM, 1, 6}:      "ms/m ms_per_m",
		{Volt, 1, 0}:       "v volt volts",
		{Volt, 1, 3}:       "kv",
		{Ampere, 1, -3}:    "ma",
		{Ampere, 1, 0}:     "a amp amps",
		{Watt, 1, 0}:       "w watt watts",
		{Watt, 1, 3}:       "kw",
		{GHzMM, 1, 0}:      "ghzmm",
		{VPerFD, 1, 0}:     "v/ghzmm v/ghz/mm v_per_ghz_mm",
		{Celsius, 1, 0}:    "c °c ℃ degc degreesc celsius degreescelsius",
		{kelvin, 1, 0}:     "k °k kelvin",
		{fahrenheit, 1, 0}: "°f ℉ degf degreesf fahrenheit degreesfahrenheit",
		{PPMPerK, 1, 0}:    "ppm ppm/k ppm/c ppm/°c ppm/℃ ppm/degc ppmk-1 ppm_per_k um/m/k um/mk um/m/°c um/m°c",
		{PPMPerK, 1, 6}:    "/k /c /°c /℃ 1/k 1/°c k-1",
	} {
		for spelling := range strings.FieldsSeq(spellings) {
			all[strings.Map(symbolRune, spelling)] = s
		}
	}
	return all
}()

// symbolRune leaves only what tells one unit from another.
func symbolRune(r rune) rune {
	switch r = unicode.ToLower(r); r {
	case ' ', '_', '(', ')', '·', '⋅', '*', '.', '^':
		return -1
	case '\u00b5', '\u03bc': // the micro sign and the Greek letter
		return 'u'
	case 'º', '˚': // the ordinal sign and the ring, which keyboards offer for a degree
		return '°'
	case '⁻':
		return '-'
	case '¹':
		return '1'
	case '²':
		return '2'
	}
	return r
}

func unknownSymbol(symbol string) error {
	if strings.ContainsAny(symbol, "0123456789") {
		return errSeveral
	}
	if strings.HasPrefix(strings.ToLower(symbol), "oz") {
		return errors.New("is a weight of copper: give its thickness, which is 35 µm for each ounce")
	}
	return unknownUnit(symbol)
}

// unknownUnit is a symbol that names no unit.
type unknownUnit string

func (u unknownUnit) Error() string {
	return fmt.Sprintf("has the unknown unit %q: use one such as GHz, MHz, mm, µm, mil, in, dB, ohm, deg, %%, nH, pF or MS/m", string(u))
}

// spellings lists the usual units of a kind, for a message.
func (u Unit) spellings() string {
	switch u {
	case GHz:
		return "Hz, kHz, MHz or GHz"
	case MM:
		return "µm, mm, cm, m, mil or in"
	case NH:
		return "pH, nH or µH"
	case PF:
		return "fF, pF or nF"
	case Celsius:
		return "°C, °F or K"
	case MM2:
		return "mm², cm² or in²"
	case NS:
		return "ps, ns or µs"
	case Watt:
		return "W or kW"
	case SPerM:
		return "S/m or MS/m"
	default:
		return string(u)
	}
}
