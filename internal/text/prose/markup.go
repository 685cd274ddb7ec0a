package prose

import (
	"fmt"
	"io"
	"regexp"
	"strings"
)

// Markup is a Text as one string. It is how a record stores a text, and how one
// passes through a public package whose released type for it is a string.

const (
	opening = "‹"
	closing = "›"
	// escapedOpening is a bracket that begins no mention. The word joiner after it
	// is invisible, so stored text still reads as it was typed.
	escapedOpening = opening + "\u2060"
)

var mentionPattern = regexp.MustCompile(`‹([a-z][a-z0-9-]*)(?: ([^‹›]*))?›`)

func escape(words string) string { return strings.ReplaceAll(words, opening, escapedOpening) }

func unescape(markup string) string { return strings.ReplaceAll(markup, escapedOpening, opening) }

// Markup returns the string from which [Parse] gives the text back.
func (t Text) Markup() string {
	var out strings.Builder
	for _, p := range t.parts {
		if p.isMention() {
			out.WriteString(p.mention.String())
		} else {
			out.WriteString(escape(p.words))
		}
	}
	return out.String()
}

// Parse reads markup. It must never be given a user's text: see [Plain].
func Parse(markup string) Text {
	if !strings.Contains(markup, opening) {
		return Plain(markup)
	}
	var t Text
	done := 0
	for _, at := range mentionPattern.FindAllStringSubmatchIndex(markup, -1) {
		mention := Mention{Field: markup[at[2]:at[3]]}
		if at[4] >= 0 {
			mention.Value = markup[at[4]:at[5]]
		}
		t.add(part{words: unescape(markup[done:at[0]])}, part{mention: mention})
		done = at[1]
	}
	t.add(part{words: unescape(markup[done:])})
	return t
}

// ParseAll is [Parse] for each of a list.
func ParseAll(markups []string) []Text {
	var texts []Text
	for _, markup := range markups {
		texts = append(texts, Parse(markup))
	}
	return texts
}

// Markups is [Text.Markup] for each of a list.
func Markups(texts []Text) []string {
	var markups []string
	for _, t := range texts {
		markups = append(markups, t.Markup())
	}
	return markups
}

// MarshalText implements [encoding.TextMarshaler].
func (t Text) MarshalText() ([]byte, error) { return []byte(t.Markup()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (t *Text) UnmarshalText(markup []byte) error {
	*t = Parse(string(markup))
	return nil
}

// KeepingMentions returns the text with only the mentions that keep accepts. The
// others become the words that they were read from.
func (t Text) KeepingMentions(keep func(field string) bool) Text {
	var kept Text
	for _, p := range t.parts {
		if p.isMention() && !keep(p.mention.Field) {
			p = part{words: p.mention.String()}
		}
		kept.add(p)
	}
	return kept
}

// withMentions formats the arguments as markup, so that none can pass for a mention.
func withMentions(format string, args []any) Text {
	guarded := make([]any, len(args))
	for i, arg := range args {
		guarded[i] = argument{arg}
	}
	return Parse(fmt.Sprintf(strings.ReplaceAll(format, "%w", "%v"), guarded...))
}

// An argument formats a value as markup.
type argument struct{ value any }

// Format implements [fmt.Formatter].
func (a argument) Format(out fmt.State, verb rune) {
	var markup string
	switch value := a.value.(type) {
	case Text:
		markup = value.Markup()
	case error:
		markup = Of(value).Markup()
	default:
		markup = escape(fmt.Sprintf(fmt.FormatString(out, verb), value))
	}
	_, _ = io.WriteString(out, markup)
}
