package aircraft

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"beaconbench/internal/text/prose"
)

// A Mark is an aircraft's registration in upper case, as written or as coded:
// with or without its hyphen, and with any suffix such as /2. The zero Mark is none.
type Mark string

// ParseMark reads a mark as people type it. The error completes a sentence that
// begins with the text.
func ParseMark(text string) (Mark, error) {
	text = strings.ReplaceAll(strings.ToUpper(prose.Tidy(text)), " ", "")
	for _, r := range text {
		if unicode.In(r, unicode.Cyrillic, unicode.Greek) {
			return "", fmt.Errorf("contains %q (%U), which is not a Latin letter, even if it looks like one. "+
				"Type it again in the Latin letters A-Z", r, r)
		}
		if !strings.ContainsRune(letters+digits+"-/", r) {
			return "", fmt.Errorf("contains %q, which a beacon cannot send. Use the Latin letters A-Z, digits, hyphen and /", r)
		}
	}
	if strings.Trim(text, "-/") == "" {
		return "", errors.New("has no letter or digit")
	}
	return Mark(text), nil
}

// Stem returns the mark without the suffix that numbers a further beacon.
func (m Mark) Stem() Mark {
	stem, _, _ := strings.Cut(string(m), "/")
	return Mark(stem)
}

// Suffixed reports whether the mark has such a suffix.
func (m Mark) Suffixed() bool { return m.Stem() != m }

// Bare returns the mark without its hyphen.
func (m Mark) Bare() Mark { return Mark(strings.ReplaceAll(string(m), "-", "")) }

// Hyphenated reports whether the mark has a hyphen.
func (m Mark) Hyphenated() bool { return strings.Contains(string(m), "-") }

// String returns the mark as it was written.
func (m Mark) String() string { return string(m) }
