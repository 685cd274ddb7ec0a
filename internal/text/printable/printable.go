// Package printable keeps text from a device, a file or a record from acting
// on the terminal that shows it.
package printable

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line returns text as one line that a terminal will only draw. Line breaks and
// tabs become spaces; other controls and invalid bytes become U+FFFD.
func Line(text string) string {
	return clean(text, func(rune) rune { return ' ' })
}

// Text is [Line], but keeps line feeds and tabs.
func Text(text string) string {
	return clean(text, func(space rune) rune {
		if space == '\n' || space == '\t' {
			return space
		}
		return ' '
	})
}

func clean(text string, space func(rune) rune) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r <= '~':
			return r
		case r == '\n', r == '\r', r == '\t', r == '\u2028', r == '\u2029':
			return space(r)
		case Acts(r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// Acts reports whether r is a control, or one of the marks that reorder the
// rest of a line.
func Acts(r rune) bool {
	return unicode.IsControl(r) || r >= '\u202a' && r <= '\u202e' || r >= '\u2066' && r <= '\u2069'
}
