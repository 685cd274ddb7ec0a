package prose

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// openers are the ordinary words with which messages begin. Any other first word
// may be the name of a file, a program or a device, whose case must not change.
var openers = strings.Fields(`a address an another audio bytes channel clearing closing column country digit enter
	entry every field give it its jobs line mark no nobody none nothing one only opening port position printing
	record recording records samples serial some standard tail that the there this too tuned two unit use what`)

// Sentence returns the text with a full stop, and with a capital if it begins
// with an ordinary word.
func (t Text) Sentence() Text {
	if t.IsZero() {
		return t
	}
	sentence := Concat(t.WithoutStop(), Plain("."))
	first := &sentence.parts[0]
	word, _, _ := strings.Cut(first.words, " ")
	if slices.Contains(openers, word) {
		first.words = strings.ToUpper(word[:1]) + first.words[1:]
	}
	return sentence
}

// WithoutStop returns the text without its final full stop.
func (t Text) WithoutStop() Text {
	var trimmed Text
	for i, p := range t.parts {
		if i == len(t.parts)-1 {
			p.words = strings.TrimSuffix(p.words, ".")
		}
		trimmed.add(p)
	}
	return trimmed
}

var clauseEnd = regexp.MustCompile(`[.;] `)

// WithoutAdvice returns the text for a reader who cannot give any field. Clauses
// that mention one are left out, except the first, which says what the rest is about.
func (t Text) WithoutAdvice() Text {
	clauses := t.clauses()
	var kept []Text
	for i, clause := range clauses {
		if i == 0 || !slices.ContainsFunc(clause.parts, part.isMention) {
			kept = append(kept, clause)
		}
	}
	text := Concat(kept...)
	if len(kept) == len(clauses) {
		return text
	}
	last := &text.parts[len(text.parts)-1]
	if strings.HasSuffix(last.words, " ") {
		last.words = strings.TrimRight(last.words, ".; ") + "."
	}
	return text
}

// clauses divides the text after each full stop and semicolon.
func (t Text) clauses() []Text {
	clauses := []Text{{}}
	for _, p := range t.parts {
		done := 0
		for _, end := range clauseEnd.FindAllStringIndex(p.words, -1) {
			clauses[len(clauses)-1].add(part{words: p.words[done:end[1]]})
			clauses = append(clauses, Text{})
			done = end[1]
		}
		p.words = p.words[done:]
		clauses[len(clauses)-1].add(p)
	}
	return clauses
}

// Tidy undoes what word processors and pasting do to a value that should be
// plain text: odd spaces and dashes, and invisible marks.
func Tidy(typed string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r <= unicode.MaxASCII:
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Pd, r) || r == '−':
			return '-'
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, typed))
}

// Key returns a serial number, a mark or a name as it is compared and searched:
// people vary the case, the spaces and the hyphens.
func Key[Typed ~string](text Typed) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) || unicode.In(r, unicode.Pd, unicode.Cf) {
			return -1
		}
		return unicode.ToUpper(r)
	}, string(text))
}

// IsYes reports whether text is one of the ways in which people say yes in a box or a cell.
func IsYes(text string) bool {
	return slices.Contains([]string{"yes", "y", "true", "1", "x"}, strings.ToLower(text))
}
