package printable

import (
	"regexp"
	"strings"
)

var mention = regexp.MustCompile(`‹([a-z][a-z0-9-]*)(?: ([^‹›]*))?›`)

// Mentions rewords each field that a text mentions. Advice is written once, with
// ‹name› or ‹name value› for a field, and each face words that its own way: as a
// flag, a box or a column.
func Mentions(text string, word func(name, value string) string) string {
	if !strings.Contains(text, "‹") {
		return text
	}
	return mention.ReplaceAllStringFunc(text, func(found string) string {
		parts := mention.FindStringSubmatch(found)
		return word(parts[1], parts[2])
	})
}

// Plainly words a text's mentions for paper, which has neither flags nor boxes.
func Plainly(text string) string {
	return Mentions(text, func(name, value string) string {
		return strings.TrimSpace("the " + strings.ReplaceAll(name, "-", " ") + " " + value)
	})
}
