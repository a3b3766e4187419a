// Package spell matches names as people type them, and suggests the right one for a slip.
package spell

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"filtersweep/physics/table"
)

// american has the spelling of each key that is spelt in two ways.
var american = map[string]string{"minimise": "minimize", "maximise": "maximize", "centre": "center"}

// Fold leaves what tells one name from another: no case, spaces, hyphens, underscores or British spelling.
func Fold(name string) string {
	folded := strings.Map(func(r rune) rune {
		if '！' <= r && r <= '～' { // the full-width forms of an East Asian keyboard
			r -= '！' - '!'
		}
		if r == '_' || r == '−' || unicode.IsSpace(r) || unicode.Is(unicode.Dash, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
	return cmp.Or(american[folded], folded)
}

// Find is the name that the typed word spells.
func Find(typed string, names []string) (string, bool) {
	typed = Fold(typed)
	for _, name := range names {
		if Fold(name) == typed {
			return name, true
		}
	}
	return "", false
}

// Choose is the choice that the typed word names, by its name or an alias.
func Choose(typed string, choices []table.Choice) (string, error) {
	var names, all []string
	for _, c := range choices {
		if _, ok := Find(typed, c.Aliases); ok || Fold(typed) == Fold(c.Name) {
			return c.Name, nil
		}
		names, all = append(names, c.Name), append(all, c.Aliases...)
	}
	hint := Hint(typed, names)
	if alias := Nearest(typed, all); alias != "" && Nearest(typed, append(names, alias)) == alias {
		hint = "did you mean " + alias + "?"
	}
	return "", fmt.Errorf("%s is unknown: %s", Quote(typed), hint)
}

// Quote quotes a user's text for a message, and cuts it short if it is long.
func Quote(typed string) string {
	const longest = 60
	if cut := fmt.Sprintf("%.*s", longest, typed); len(cut) < len(typed) {
		typed = cut + "…"
	}
	return fmt.Sprintf("%q", typed)
}

// Hint is the remedy for an unknown word: the nearest name, or else all of them.
func Hint(typed string, names []string) string {
	if near := Nearest(typed, names); near != "" {
		return "did you mean " + near + "?"
	}
	return "use one of " + strings.Join(names, ", ")
}

// Nearest is the name that the typed word is most likely a slip for, or "" if none is close.
func Nearest(typed string, names []string) string {
	const longest = 64
	typed = Fold(typed)
	if typed == "" || len(typed) > longest {
		return ""
	}
	best, least := "", 0.0
	for _, name := range names {
		folded := Fold(name)
		cost := float64(distance(typed, folded)) / float64(max(len(typed), len(folded), 3))
		if min(len(typed), len(folded)) >= 3 && (strings.Contains(folded, typed) || strings.Contains(typed, folded)) {
			cost = min(cost, 0.2+cost/5)
		}
		if cost <= 0.4 && (best == "" || cost < least) {
			best, least = name, cost
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
