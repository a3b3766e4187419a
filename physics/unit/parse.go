package unit

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
)

// Parse reads a quantity as people type it: "12 GHz", "12,5ghz", "60 mils", "1/32 in", "10 %".
// The result is in the one column unit of its kind, such as MM for any length, or in None for a
// bare number. The conversion is decimal, so "0.75 in" gives the same float as "19.05 mm".
func Parse(text string) (float64, Unit, error) {
	const longest = 200
	if len(text) > longest {
		return 0, None, fmt.Errorf("%.20q… is too long for a number: write at most %d characters", text, longest)
	}
	n, symbol, err := scanNumber(strings.TrimSpace(strings.Map(plainRune, text)))
	if err != nil {
		return 0, None, fmt.Errorf("%q %w", text, err)
	}
	s, ok := symbols[strings.Map(symbolRune, symbol)]
	if !ok {
		return 0, None, fmt.Errorf("%q %w", text, unknownSymbol(strings.TrimSpace(symbol)))
	}
	x := n.times(s)
	if math.IsInf(x, 0) || (x == 0 && strings.Trim(n.digits, "0") != "") {
		return 0, None, fmt.Errorf("%q is too large or too small: check its exponent", text)
	}
	switch s.unit {
	case kelvin:
		return Celsius.FromSI(x), Celsius, nil
	case fahrenheit:
		return Celsius.FromSI(icePoint + (x-32)/1.8), Celsius, nil
	default:
		return x, s.unit, nil
	}
}

// Parse reads a quantity that must be of this unit's kind, and converts it to this unit. A bare
// number is taken only if it is zero, or if nobody writes this kind in another unit.
func (u Unit) Parse(text string) (float64, error) {
	x, got, err := Parse(text)
	var unknown unknownUnit
	switch {
	case errors.As(err, &unknown) && u != None:
		return 0, fmt.Errorf("%q has the unknown unit %q: give it in %s", text, string(unknown), u.spellings())
	case err != nil:
		return 0, err
	case got == u, got == None && (x == 0 || u == DB || u == Ohm || u == VPerFD || u == PPMPerK):
		return x, nil
	case got == None && u == Percent && math.Abs(x) < 1: // it may be a fraction, or an amount in the whole's own unit
		return 0, fmt.Errorf("%s has no unit: work it out as a percentage, and write it as in 5 %% for one part in twenty", strings.TrimSpace(text))
	case got == None:
		return 0, fmt.Errorf("%s has no unit: write one, as in %s %s", strings.TrimSpace(text), strings.TrimSpace(text), u)
	case u == None:
		return 0, fmt.Errorf("%q has a unit: write a plain number", text)
	}
	return 0, fmt.Errorf("%q has the wrong kind of unit: give it in %s", text, u.spellings())
}

// plainRune undoes what word processors and keyboards do to spaces, signs and digits.
func plainRune(r rune) rune {
	switch {
	case r == '−' || unicode.Is(unicode.Pd, r): // every hyphen and dash
		return '-'
	case '！' <= r && r <= '～': // the full-width forms of an East Asian keyboard
		return r - ('！' - '!')
	case r == '’':
		return '\''
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}

// decimal is ±digits·10^exponent/divisor.
type decimal struct {
	negative bool
	digits   string
	exponent int
	divisor  int64
}

// times is the float nearest to the number in the symbol's column unit.
func (n decimal) times(s symbol) (x float64) {
	text := n.digits + "e" + strconv.Itoa(n.exponent+s.exponent)
	if s.factor == 1 && n.divisor == 1 {
		x, _ = strconv.ParseFloat(text, 64) // the caller sees an overflow as infinity
	} else {
		exact, _ := new(big.Rat).SetString(text)
		x, _ = exact.Mul(exact, big.NewRat(s.factor, n.divisor)).Float64()
	}
	if n.negative && x != 0 {
		return -x
	}
	return x
}

var errNotANumber = errors.New("is not a number: write one such as 12.5, followed by its unit if it has one")

func isDigit(text string, i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }

func countDigits(text string) (n int) {
	for isDigit(text, n) {
		n++
	}
	return n
}

// scanNumber reads the number that starts the text, and returns what follows it.
func scanNumber(text string) (n decimal, rest string, err error) {
	n.divisor = 1
	if text, n.negative = strings.CutPrefix(text, "-"); !n.negative {
		text = strings.TrimPrefix(text, "+")
	}
	if n.negative {
		text = strings.TrimPrefix(text, " ")
	}
	end := 0
	for isDigit(text, end) || (end < len(text) && strings.IndexByte(".,"+groupMarks, text[end]) >= 0 && isDigit(text, end+1)) {
		end++
	}
	whole, fraction, err := splitDigits(text[:end])
	if err != nil {
		return n, "", err
	}
	n.digits, n.exponent, rest = whole+fraction, -len(fraction), text[end:]
	if fraction == "" {
		rest = strings.TrimPrefix(rest, ".")
	}
	if len(rest) < 2 {
		return n, rest, nil
	}
	switch rest[0] {
	case 'e', 'E':
		start := 1
		if rest[1] == '+' || rest[1] == '-' {
			start++
		}
		if end := start + countDigits(rest[start:]); end > start {
			const beyondFloats = 1000
			exponent, _ := strconv.Atoi(rest[1:end]) // it saturates
			n.exponent, rest = n.exponent+max(-beyondFloats, min(exponent, beyondFloats)), rest[end:]
		}
	case '/':
		// Only inches come in fractions. Elsewhere "20/25" is more likely two values.
		end := 1 + countDigits(rest[1:])
		if symbols[strings.Map(symbolRune, rest[end:])] != inch {
			break
		}
		if n.divisor, err = strconv.ParseInt(rest[1:end], 10, 64); err != nil || n.divisor == 0 {
			return n, "", errNotANumber
		}
		rest = rest[end:]
	}
	return n, rest, nil
}

// groupMarks can only separate thousands. A point or a comma may also be the decimal mark.
const groupMarks = " _'"

// splitDigits finds the decimal mark in digits and marks, and takes out the marks of thousands.
func splitDigits(text string) (whole, fraction string, err error) {
	if text == "" {
		return "", "", errNotANumber
	}
	whole = text
	if i := strings.LastIndexAny(text, ".,"); i >= 0 && strings.IndexByte(text, text[i]) == i {
		whole, fraction = text[:i], text[i+1:]
		if text[i] == ',' && len(fraction) == 3 && startsThousands(whole) {
			return "", "", fmt.Errorf("is ambiguous, as its comma may mark thousands or decimals: write %s%s or %[1]s.%[2]s", whole, fraction)
		}
	}
	if countDigits(fraction) != len(fraction) {
		return "", "", errSeveral
	}
	first := countDigits(whole)
	if first == len(whole) {
		return whole, fraction, nil
	}
	groups := strings.Split(whole, whole[first:first+1])
	for i, g := range groups {
		if (i == 0 && !startsThousands(g)) || (i > 0 && (len(g) != 3 || countDigits(g) != 3)) {
			return "", "", errSeveral
		}
	}
	return strings.Join(groups, ""), fraction, nil
}

var errSeveral = errors.New("is not one number: write several as a list, such as [1, 2, 3], and a range as {from: 1, to: 3, step: 1}")

func startsThousands(digits string) bool {
	return len(digits) >= 1 && len(digits) <= 3 && digits[0] != '0' && countDigits(digits) == len(digits)
}
