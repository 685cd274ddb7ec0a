// Package prose holds sentences that mention the fields of an order.
//
// Advice such as "give the mark" is written once, and each face words the field
// in its own way: as a flag, a box or a column. In a format, a field is written
// ‹mark›, or with a value ‹mark 4X-NIV›. Only the format is searched for those.
// Its arguments may be a user's text, and are kept exactly as they are.
package prose

import (
	"fmt"
	"slices"
	"strings"
)

// A Text is words, and mentions of fields between them. The zero Text is empty.
type Text struct{ parts []part }

// A part is either words or a mention.
type part struct {
	words   string
	mention Mention
}

func (p part) isMention() bool { return p.mention.Field != "" }

// A Mention is a field that a text refers to.
type Mention struct {
	Field string
	// Value is what the field should be given, if the text says.
	Value string
	// Together is set if the mention directly follows another, with which it must be given.
	Together bool
}

// String returns the mention as a format writes it.
func (m Mention) String() string {
	if m.Value == "" {
		return opening + m.Field + closing
	}
	return opening + m.Field + " " + m.Value + closing
}

// Plain returns a text that mentions no field, whatever its words look like.
func Plain(words string) Text {
	if words == "" {
		return Text{}
	}
	return Text{[]part{{words: words}}}
}

// PlainAll is [Plain] for each of a list.
func PlainAll(all []string) []Text {
	var texts []Text
	for _, words := range all {
		texts = append(texts, Plain(words))
	}
	return texts
}

// Field returns a text that only mentions a field.
func Field[Name ~string](name Name) Text {
	return Text{[]part{{mention: Mention{Field: string(name)}}}}
}

// Sprintf formats as [fmt.Sprintf] does. Mentions come from the format, and from
// any argument that is a Text or an error made by [Errorf].
func Sprintf(format string, args ...any) Text {
	words := fmt.Sprintf(format, args...)
	if !strings.Contains(words, opening) {
		return Plain(words)
	}
	return withMentions(format, args)
}

// Join puts a separator between texts.
func Join(texts []Text, separator string) Text {
	var joined Text
	for i, t := range texts {
		if i > 0 {
			joined.add(part{words: separator})
		}
		joined.add(t.parts...)
	}
	return joined
}

// Concat joins texts with nothing between them.
func Concat(texts ...Text) Text { return Join(texts, "") }

// add appends parts, and keeps adjacent words in one.
func (t *Text) add(parts ...part) {
	for _, p := range parts {
		last := len(t.parts) - 1
		switch {
		case p.isMention():
			p.mention.Together = last > 0 && t.parts[last].words == " " && t.parts[last-1].isMention()
			t.parts = append(t.parts, p)
		case p.words == "":
		case last >= 0 && !t.parts[last].isMention():
			t.parts[last].words += p.words
		default:
			t.parts = append(t.parts, p)
		}
	}
}

// IsZero reports whether the text is empty.
func (t Text) IsZero() bool { return len(t.parts) == 0 }

// Equal reports whether two texts have the same words and mentions.
func (t Text) Equal(other Text) bool { return slices.Equal(t.parts, other.parts) }

// Mentions reports whether the text mentions a field.
func (t Text) Mentions(field string) bool {
	return slices.ContainsFunc(t.parts, func(p part) bool { return p.isMention() && p.mention.Field == field })
}

// A Wording is how one face words a mention.
type Wording func(Mention) string

// Worded returns the text with each mention put into a face's words.
func (t Text) Worded(word Wording) string {
	if len(t.parts) == 1 && !t.parts[0].isMention() {
		return t.parts[0].words
	}
	var out strings.Builder
	for _, p := range t.parts {
		if p.isMention() {
			out.WriteString(word(p.mention))
		} else {
			out.WriteString(p.words)
		}
	}
	return out.String()
}

// String returns the text with its mentions as a format writes them. It is for
// a program's logs and tests; a face calls [Text.Worded].
func (t Text) String() string { return t.Worded(Mention.String) }

// Term returns what a message calls a field. That is its name, unless the trade has another word for it.
func Term[Name ~string](field Name) string {
	switch field {
	case "mark":
		return "tail number"
	case "beacon-maker":
		return "beacon manufacturer"
	}
	return string(field)
}

// OnPaper is the [Wording] for a page, which has neither flags nor boxes.
func OnPaper(m Mention) string {
	name := strings.ReplaceAll(m.Field, "-", " ")
	if m.Field == "mark" {
		name = "aircraft registration"
	}
	return strings.TrimSpace("the " + name + " " + m.Value)
}

// InPlace returns the [Wording] of a face on which each field has a place to be
// filled in, as in "IL in the Rules box".
func InPlace(place func(field string) string) Wording {
	return func(m Mention) string {
		words := place(m.Field)
		if m.Value != "" {
			words = m.Value + " in " + words
		}
		if m.Together {
			words = "with " + words
		}
		return words
	}
}
