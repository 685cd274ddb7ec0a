package layout

import (
	"slices"

	"golang.org/x/text/unicode/bidi"
)

func class(r rune) bidi.Class {
	properties, _ := bidi.LookupRune(r)
	return properties.Class()
}

func rightToLeft(g glyph) bool {
	if g.char < 0x590 {
		return false
	}
	c := class(g.char)
	return c == bidi.R || c == bidi.AL
}

// readsLeftward reports whether a paragraph's first letter is a right-to-left one.
func (l line) readsLeftward() bool {
	i := slices.IndexFunc(l, func(g glyph) bool { return rightToLeft(g) || class(g.char) == bidi.L })
	return i >= 0 && rightToLeft(l[i])
}

// resolve gives a paragraph's glyphs their levels, by UAX #9. Package bidi
// gives only each run's direction; without explicit embeddings, which are never
// obeyed here, the levels follow from that.
func (l line) resolve() {
	if !slices.ContainsFunc(l, rightToLeft) {
		return
	}
	var paragraph bidi.Paragraph
	if _, err := paragraph.SetString(l.forBidi()); err != nil {
		return
	}
	order, err := paragraph.Order()
	if err != nil {
		return
	}
	leftward := l.readsLeftward()
	for i := range order.NumRuns() {
		run := order.Run(i)
		first, last := run.Pos()
		part, level := l[first:last+1], 2
		switch {
		case run.Direction() == bidi.RightToLeft:
			level = 1
		case leftward:
		case i > 0:
			part = part[:part.leadingNumber()]
		default:
			continue
		}
		for j := range part {
			part[j].level = level
		}
	}
}

// forBidi returns l with letters in place of the digits that begin a word such
// as the mark 4X-NIV, which UAX #9 would take for a number and part from the rest.
func (l line) forBidi() string {
	chars := []rune(l.String())
	for i := len(chars) - 2; i >= 0; i-- {
		if class(chars[i]) == bidi.EN && class(chars[i+1]) == bidi.L {
			chars[i] = 'x'
		}
	}
	return string(chars)
}

// leadingNumber returns the length of the number that l begins with, which
// belongs to the right-to-left words before it.
func (l line) leadingNumber() (length int) {
	for i, g := range l {
		switch c := class(g.char); {
		case c == bidi.EN || c == bidi.AN || c == bidi.ET:
			length = i + 1
		case c != bidi.CS && c != bidi.ES:
			return length
		}
	}
	return length
}

// visual returns the line's glyphs from left to right: UAX #9, L2 and L4.
func (l line) visual() line {
	if !slices.ContainsFunc(l, func(g glyph) bool { return g.level > 0 }) {
		return l
	}
	l = slices.Clone(l)
	for level := 2; level > 0; level-- {
		for start := 0; start < len(l); start++ {
			end := start
			for end < len(l) && l[end].level >= level {
				end++
			}
			slices.Reverse(l[start:end])
			start = end
		}
	}
	for i, g := range l {
		if g.level == 1 {
			l[i].char = []rune(bidi.ReverseString(string(g.char)))[0]
		}
	}
	return l
}
