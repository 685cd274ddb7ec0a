package dialect

import (
	"regexp"
	"strings"
	"unicode"
)

// fieldEnds are what may close a value in a line of words, CSV or JSON.
const fieldEnds = " \t\"',;|)]}"

var (
	// otherField matches the start of a label, a level, a decimal, a time or a date.
	otherField = regexp.MustCompile(`^(?:[A-Za-z_]{2,}"?[=:]|[-+]\d{1,3}\b|\d{1,3} ?dB|\d+(?:[.:/-]\d+)+)`)
	hexWord    = regexp.MustCompile(`^(?:0[xX])?[[:xdigit:]]+(?:$|[\s"',;|)\]}])`)
	byteGaps   = strings.NewReplacer(" ", "", ",", "", "0x", "")
)

// mayGoOn reports whether the text after r, a message that stops at bit 112,
// could be bits 113-144 after a fault on the line. If so, a bad PDF-2 might
// hide there.
func (r run) mayGoOn(line string) bool {
	after := line[r.end():]
	rest := strings.TrimLeft(after, fieldEnds)
	garbled := func(c rune) bool { return c == unicode.ReplacementChar || c != '\t' && !unicode.IsPrint(c) }
	switch {
	case rest == "":
		return false
	case rest == after, strings.ContainsFunc(rest, garbled):
		return true
	case r.end()-r.start() == len(r.digits) && otherField.MatchString(rest):
		return false // After spaced bytes, one stray character could make these of a byte.
	case hexWord.MatchString(rest):
		return true
	}
	const lost = longBody - shortBody
	rest = byteGaps.Replace(rest)
	return countHex(rest[:min(len(rest), lost+1)]) >= lost-2
}

func countHex(text string) int {
	count := 0
	for i := range len(text) {
		if isHex(text[i]) {
			count++
		}
	}
	return count
}
