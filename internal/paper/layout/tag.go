package layout

import (
	"cmp"
	"slices"
	"strings"
)

// A Tag is something to be stuck on: in a logbook, on a case, in a cockpit. It is in black alone.
// In a [Document] it is to be cut out, and [Labels] makes it fill a label printer's page.
type Tag []Line

// A Line is one statement of a tag. It wraps, unless it is a Display or a Barcode.
type Line struct {
	Kind LineKind
	// Label goes before the text, in bold.
	Label, Text string
	// Scale is its size beside the others'. Zero is the same.
	Scale float64
}

// A LineKind is how a line is set.
type LineKind int

// The kinds of line.
const (
	Statement LineKind = iota
	Centred
	Heading   // Centred, and bold
	Warning   // a Heading, white on black
	Display   // one line in the fixed-width face, to be read character by character
	Barcode   // Code 128
	Signature // room to write, after the label
	Rule      // a thin line across
)

// Blank stands in a text where something is to be written in by hand.
const Blank = "______________"

const (
	// dot is what a thermal printer can draw, at 203 to the inch.
	dot = 72.0 / 203
	// leastType is the smallest size that stays legible in such dots.
	leastType = 6.0
	// leastModule is the narrowest bar that scans reliably from such a printer.
	leastModule = 2 * dot
)

// A setting is a tag measured for one width and one size of type.
type setting struct {
	strips []strip
	// least is the narrowest that it can be at this size.
	least float64
}

func (t Tag) set(p *pen, width, size float64) setting {
	// Labels get a column of their own if that leaves the text most of the width.
	column := 0.0
	for _, l := range t {
		if l.Kind == Statement && l.Label != "" {
			column = max(column, p.shape(l.Label, ink{bold, size, black})[0].width()+size)
		}
	}
	if width-column < 24*size {
		column = 0
	}
	var s setting
	for _, l := range t {
		one, least := l.set(p, width, size*cmp.Or(l.Scale, 1), column)
		s.strips, s.least = append(s.strips, one), max(s.least, least)
	}
	return s
}

func (l Line) set(p *pen, width, size, column float64) (s strip, least float64) {
	switch l.Kind {
	case Display:
		in := ink{mono | bold, size, black}
		// It may shrink to fit the width, but stays the largest line of its tag.
		least = p.shape(l.Text, ink{in.face, max(1.2*leastType, 0.7*size), black})[0].width()
		_, in = p.fitted(l.Text, in, width)
		return strip{height: in.size * leading, draw: func(x, y float64) { p.place(x, y+0.95*in.size, width, 0.5, l.Text, in) }}, least
	case Barcode:
		return p.dotBarcode(l.Text, width, size)
	case Signature:
		return l.signature(p, width, size)
	case Rule:
		return strip{height: size / 2, draw: func(x, y float64) { p.fill(x, y+size/4, width, 1.5*dot, black) }}, 0
	case Centred, Heading, Warning:
		return l.heading(p, width, size)
	default:
		return l.statement(p, width, size, column)
	}
}

// unbroken returns the width that a text needs for none of its words to be broken, other than an endless one.
func unbroken(text passage, size float64) (width float64) {
	for _, l := range text {
		width = max(width, min(l.longestWord(), 16*size))
	}
	return width
}

func (l Line) heading(p *pen, width, size float64) (strip, float64) {
	in, pad := ink{bold, size, black}, 0.0
	if l.Kind == Warning {
		in.shade, pad = white, size/5
	}
	if l.Kind == Centred {
		in.face = regular
	}
	text := p.shape(l.Text, in)
	lines := text.wrap(width - 2*pad)
	tall := float64(len(lines))*size*leading + 2*pad
	return strip{height: tall + size/6, draw: func(x, y float64) {
		if l.Kind == Warning {
			p.fill(x, y, width, tall, black)
		}
		for i, one := range lines {
			p.write(x+(width-one.width())/2, y+pad+(0.95+float64(i)*leading)*size, one, in)
		}
	}}, unbroken(text, size) + 2*pad
}

func (l Line) statement(p *pen, width, size, column float64) (strip, float64) {
	in := ink{regular, size, black}
	text, label := p.shape(l.Text, in), line(nil)
	switch {
	case l.Label == "":
		column = 0
	case column > 0:
		label = p.shape(l.Label, ink{bold, size, black})[0]
	default:
		text = p.shape(l.Label+": "+l.Text, in)
		for i := range len([]rune(l.Label)) + 1 {
			level := text[0][i].level
			text[0][i] = p.glyph(text[0][i].char, bold, size)
			text[0][i].level = level
		}
	}
	lines := text.wrap(width - column)
	// A hand needs more room than type.
	steps := make([]float64, len(lines))
	for i, one := range lines {
		steps[i] = size * leading
		if strings.Contains(one.String(), Blank[:4]) {
			steps[i] = max(steps[i], 4*millimetre)
		}
	}
	return strip{height: sum(steps) + size/8, draw: func(x, y float64) {
		p.write(x, y+steps[0]-size/4, label, in)
		for i, one := range lines {
			y += steps[i]
			p.write(x+column, y-size/4, one, in)
		}
	}}, unbroken(text, size)
}

func (l Line) signature(p *pen, width, size float64) (strip, float64) {
	in := ink{bold, size, black}
	label, tall := p.shape(l.Label+" ", in)[0], max(7*millimetre, 2.5*size)
	return strip{height: tall, draw: func(x, y float64) {
		p.write(x, y+tall-size/4, label, in)
		p.fill(x+label.width(), y+tall-size/4, width-label.width(), 2*dot, black)
	}}, label.width() + 20*millimetre
}

// strips sets the tag between marks to cut along: as wide as a logbook's page if it is to be signed, or else as a beacon.
func (t Tag) strips(p *pen, width float64) []strip {
	const pad, around, size, tallest = 8.0, 22.0, 8.5, 560.0
	wide := 70 * millimetre
	if slices.ContainsFunc(t, func(l Line) bool { return l.Kind == Signature }) {
		wide = 125 * millimetre
	}
	inside := t.set(p, wide-2*pad, size).strips
	tall := height(inside) + 2*pad
	if tall > tallest {
		// What is too long to cut out is printed across the page, and may go on to the next.
		return t.set(p, width, size).strips
	}
	return []strip{{height: tall + 2*around, draw: func(x, y float64) {
		x, y = x+(width-wide)/2, y+around
		p.cutMarks(x, y, wide, tall)
		drawAll(inside, x+pad, y+pad)
	}}}
}

func (t Tag) lines() []string {
	labelWidth := 0
	for _, l := range t {
		labelWidth = max(labelWidth, len([]rune(l.Label)))
	}
	blocks := Stack{}
	for _, l := range slices.DeleteFunc(slices.Clone(t), func(l Line) bool { return l.Kind == Barcode }) {
		if l.Kind == Signature {
			l.Text = Blank + Blank
		}
		switch {
		case l.Kind == Rule:
			blocks = append(blocks, Paragraph{Text: strings.Repeat("-", 40)})
		case l.Kind == Warning:
			blocks = append(blocks, Notice{Text: l.Text, Alert: true})
		case l.Label == "":
			blocks = append(blocks, Paragraph{Text: l.Text})
		default:
			// Padded labels line up the values of one row with those of the next.
			padded := l.Label + strings.Repeat(" ", labelWidth-len([]rune(l.Label)))
			blocks = append(blocks, Table{Rows: []Row{{{Text: padded}, {Text: l.Text}}}})
		}
	}
	return append([]string{""}, blocks.lines()...)
}
