package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Fields are the boxes of a form, in rows of the given number.
type Fields struct {
	Across int
	Fields []Field
}

// A Field is a labelled box. One with no Text has room to be written in.
type Field struct {
	Label, Text string
	// Code sets the text in the fixed-width face.
	Code bool
}

func (f Fields) strips(p *pen, width float64) (strips []strip) {
	const size, pad, top = 10.0, 4.0, 12.5
	for row := range slices.Chunk(f.Fields, max(f.Across, 1)) {
		each, depth := width/float64(len(row)), 1
		inks, texts := make([]ink, len(row)), make([][]line, len(row))
		for i, field := range row {
			if inks[i] = (ink{regular, size, black}); field.Code {
				inks[i].face = mono | bold
			}
			texts[i] = p.shape(field.Text, inks[i]).wrap(each - 2*pad)
			depth = max(depth, len(texts[i]))
		}
		tall := top + float64(depth)*size*leading + pad
		strips = append(strips, strip{height: tall, draw: func(x, y float64) {
			y -= 1.2 // so that the top edge lies on a heading's rule
			for i, field := range row {
				left, room := x+float64(i)*each+pad, each-2*pad
				p.outline(left-pad, y, each, tall, 0.4)
				p.place(left, y+9, room, 0, field.Label, ink{regular, 7.5, dark})
				for n, l := range texts[i] {
					p.write(left, y+top+(0.95+float64(n)*leading)*size, l, inks[i])
				}
			}
		}})
	}
	return strips
}

func (f Fields) lines() []string {
	const labelWidth = 34
	var t Table
	for _, field := range f.Fields {
		// Padded labels line up the values of one block with those of the next.
		t.Add(Cell{Text: fmt.Sprintf("%-*s", labelWidth, field.Label)}, Cell{Text: cmp.Or(field.Text, Blank)})
	}
	return t.lines()
}

// A Slip is lines in a frame, in the fixed-width face, to be copied as they are.
type Slip []string

func (s Slip) strips(p *pen, width float64) []strip {
	const pad, step = 12.0, 16.0
	in := ink{mono, 11, black}
	lines := p.shape(strings.Join(s, "\n"), in).wrap(width - 2*pad)
	tall := 2*pad + step*float64(len(lines))
	return []strip{{height: tall + pad, draw: func(x, y float64) {
		p.outline(x, y+pad/2, width, tall, 0.8)
		for i, l := range lines {
			p.write(x+pad, y+1.5*pad+step*float64(i)+in.size, l, in)
		}
	}}}
}

func (s Slip) lines() []string { return Paragraph{Text: strings.Join(s, "\n")}.lines() }

// A Label is cut out and stuck on a case. It is set in two sizes, side by side.
type Label struct {
	Heading string
	// Alert takes the heading's place, white on black.
	Alert string
	// Grouped is printed large, and Code as a Code 128 barcode.
	Grouped, Code string
	// Lines go beneath, each with a part at the left and one at the right.
	Lines [2][2]string
}

const millimetre = 72 / 25.4

func (l Label) strips(p *pen, width float64) []strip {
	const wide, tall, small, around = 85 * millimetre, 36 * millimetre, 60.0 / 85, 22.0
	return []strip{{height: tall + 2*around, draw: func(x, y float64) {
		x += (width - wide*(1+small) - 2*around) / 2
		l.draw(p, x, y+around, wide, tall, 1)
		l.draw(p, x+wide+2*around, y+around, wide*small, tall*small, small)
	}}}
}

func (l Label) draw(p *pen, x, y, width, height, scale float64) {
	p.cutMarks(x, y, width, height)
	pad := 8 * scale
	left, room := x+pad, width-2*pad
	text := func(baseline, align, share float64, s string, f face, size float64, shade int) {
		p.place(left+align*room*(1-share), y+baseline*scale, room*share, align, s, ink{f, size * scale, shade})
	}
	if l.Alert != "" {
		p.fill(left, y+5*scale, room, 12*scale, black)
		text(14.3, 0.5, 0.96, l.Alert, bold, 9, white)
	} else {
		text(14, 0.5, 1, l.Heading, bold, 8, black)
	}
	text(37, 0.5, 1, l.Grouped, mono|bold, 21, black)
	p.barcode(left, y+43*scale, room, 27*scale, l.Code)
	text(83, 0, 0.48, l.Lines[0][0], mono|bold, 11, black)
	text(83, 1, 0.5, l.Lines[0][1], bold, 9, black)
	text(94, 0, 0.62, l.Lines[1][0], regular, 7.5, black)
	text(94, 1, 0.36, l.Lines[1][1], regular, 7.5, black)
}

// cutMarks stand off from the corners, so that none is left on what is cut out.
func (p *pen) cutMarks(x, y, width, height float64) {
	const off, long, weight = 3.0, 10.0, 0.4
	for _, edge := range []float64{x, x + width} {
		p.fill(edge-weight/2, y-off-long, weight, long, black)
		p.fill(edge-weight/2, y+height+off, weight, long, black)
	}
	for _, edge := range []float64{y, y + height} {
		p.fill(x-off-long, edge-weight/2, long, weight, black)
		p.fill(x+width+off, edge-weight/2, long, weight, black)
	}
}

func (l Label) lines() []string {
	const inside = 60
	rule := "+" + strings.Repeat("-", inside+2) + "+"
	lines := []string{"", rule}
	for _, text := range []string{cmp.Or(l.Alert, l.Heading), "", l.Grouped, "", join(l.Lines[0][:]...), join(l.Lines[1][:]...)} {
		for _, part := range typed(Cell{Text: text}).wrap(inside) {
			lines = append(lines, "| "+part.String()+strings.Repeat(" ", max(0, inside-int(part.width())))+" |")
		}
	}
	return append(lines, rule)
}
