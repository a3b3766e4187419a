package physics

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"filtersweep/physics/internal/family"
)

// PropagatingModes stands, in Stopband.Modes, for every TE and TM mode that the source port carries in the band.
const PropagatingModes = -1

// The number of TEmn is m + n·perN, and that of TMmn is forTM more. So TEm0 is m.
const perN, forTM = 1000, 1_000_000

func numberOf(mode family.Mode) int {
	number := mode.M + perN*mode.N
	if mode.Kind == family.TM {
		number += forTM
	}
	return number
}

func modeOf(number int) family.Mode {
	mode := family.Mode{Kind: family.TE, M: number % perN, N: number % forTM / perN}
	if number >= forTM {
		mode.Kind = family.TM
	}
	return mode
}

// The last form is TEm0 with two digits and no comma.
var modePattern = regexp.MustCompile(`^(te|h|tm|e)(?:([0-9]{1,2}),([0-9]{1,2})|([0-9])([0-9])|([1-9][0-9])(0))$`)

// ParseMode is the number in Stopband.Modes of all, of propagating, or of a mode of a rectangular
// guide such as TE01 or TM11. A comma parts indices of two digits. H and E may stand for TE and TM.
func ParseMode(name string) (number int, ok bool) {
	name = strings.ToLower(name)
	switch name {
	case "all":
		return AllModes, true
	case "propagating":
		return PropagatingModes, true
	}
	parts := modePattern.FindStringSubmatch(name)
	if parts == nil {
		return 0, false
	}
	mode := family.Mode{Kind: family.TE}
	mode.M, _ = strconv.Atoi(parts[2] + parts[4] + parts[6])
	mode.N, _ = strconv.Atoi(parts[3] + parts[5] + parts[7])
	if parts[1] == "tm" || parts[1] == "e" {
		mode.Kind = family.TM
		return numberOf(mode), mode.M > 0 && mode.N > 0
	}
	return numberOf(mode), mode.M+mode.N > 0
}

// ModeName is the inverse of ParseMode.
func ModeName(number int) string {
	switch number {
	case AllModes:
		return "all"
	case PropagatingModes:
		return "propagating"
	}
	return modeOf(number).String()
}

// tests reports whether a stopband that lists modes is measured in this one.
func (s *Stopband) tests(mode family.Mode) bool {
	return slices.ContainsFunc(s.Modes, func(number int) bool {
		return number == PropagatingModes || (number == AllModes && mode.IsTEm0()) || (number > 0 && modeOf(number) == mode)
	})
}

// carriedBelow lists the modes of a guide's ports among which a stopband's own are to be found.
func (s *Stopband) carriedBelow(f float64, guide family.Multimoded) []family.Mode {
	rectangular, ok := guide.(family.Rectangular)
	if ok && slices.ContainsFunc(s.Modes, func(number int) bool { return number == PropagatingModes || number >= perN }) {
		port := rectangular.Port()
		return family.RectangularModes(port.Width, port.Height, f)
	}
	return guide.Modes(f)
}
