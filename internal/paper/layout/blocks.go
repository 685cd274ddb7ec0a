package layout

import (
	"slices"
	"strings"
)

// A strip is a slice of the page that cannot be broken.
type strip struct {
	height float64
	// draw is given the top left corner. It is nil for a gap.
	draw func(x, y float64)
	// keep asks for the next strip to be on the same page, and follows for the one before.
	keep, follows bool
	// head is drawn first if the strip comes at the top of a page.
	head []strip
}

func height(strips []strip) (total float64) {
	for _, s := range strips {
		total += s.height
	}
	return total
}

func drawAll(strips []strip, x, y float64) {
	for _, s := range strips {
		if s.draw != nil {
			s.draw(x, y)
		}
		y += s.height
	}
}

func (s Stack) strips(p *pen, width float64) (strips []strip) {
	for _, b := range s {
		strips = append(strips, b.strips(p, width)...)
	}
	return strips
}

func (t Together) strips(p *pen, width float64) []strip {
	strips := Stack(t).strips(p, width)
	if height(strips) <= tallestColumns {
		for i := range strips {
			strips[i].follows = true
		}
	}
	return strips
}

func (s Space) strips(*pen, float64) []strip { return []strip{{height: float64(s)}} }

const (
	leading   = 1.2 // line height, in ems
	rowPad    = 1.0
	columnGap = 8.0
	gutter    = 16.0
	// A row of up to shortRow lines is never split between pages.
	shortRow = 8
	// Nor is a section of up to this height.
	shortSection = 150.0
	// Columns taller than this would leave too much of a page empty.
	tallestColumns = 420.0
)

func (t Table) strips(p *pen, width float64) (strips []strip) {
	if len(t.Rows) == 0 {
		return nil
	}
	g := t.measure(p.shapeCell, 16*bodySize)
	room := width - columnGap*float64(len(g.most)-1)
	widths, _ := g.widths(room)
	// Some of the spare room airs the columns; the last has the rest.
	spare := min((room-sum(widths))/float64(len(widths)), 2*columnGap)
	for i := range widths {
		widths[i] += spare
	}
	var head []strip
	for i := range g.rows {
		row := g.row(p, i, widths)
		row = append(row, strip{height: rowPad, draw: func(x, y float64) { p.fill(x, y+rowPad-0.15, width, 0.3, hairline) }})
		for j := range row {
			row[j].head = head
		}
		if i == 0 && len(t.Head) > 0 {
			row[len(row)-1].keep = true
			head = row
		}
		strips = append(strips, row...)
	}
	return strips
}

// row returns a strip for each line of a row, so that even a cell longer than a page breaks.
func (g grid) row(p *pen, index int, widths []float64) []strip {
	cells, depth := g.wrap(index, widths)
	size := bodySize
	for _, c := range g.rows[index] {
		size = max(size, c.Style.ink().size)
	}
	strips := []strip{{height: rowPad, keep: true}}
	for n := range depth {
		draw := func(x, y float64) {
			for i, lines := range cells {
				if n < len(lines) {
					style, l, at := g.rows[index][i].Style, lines[n], x
					if len(lines) > 1 && g.cells[index][i][0].readsLeftward() {
						at += widths[i] - l.width()
					}
					if style == Alert {
						p.fill(at-2, y, l.width()+4, size*leading, black)
					}
					p.write(at, y+0.95*size, l, style.ink())
				}
				x += widths[i] + columnGap
			}
		}
		strips = append(strips, strip{height: size * leading, draw: draw, keep: depth <= shortRow || n == 0 || n >= depth-2})
	}
	return strips
}

func (t Paragraph) strips(p *pen, width float64) []strip {
	if t.Text == "" {
		return nil
	}
	g := Table{Rows: []Row{{Cell(t)}}}.measure(p.shapeCell, width)
	return append(g.row(p, 0, []float64{width}), strip{height: rowPad})
}

func (s Section) strips(p *pen, width float64) []strip {
	body := s.Blocks.strips(p, width)
	if len(body) == 0 {
		return nil
	}
	heading := func(text string) strip {
		return strip{height: 19, keep: true, draw: func(x, y float64) {
			p.place(x, y+14.5, width, 0, text, ink{bold, bodySize, black})
			p.fill(x, y+17.4, width, 0.8, black)
		}}
	}
	title := strings.ToUpper(s.Heading)
	continued := []strip{heading(title + " (continued)")}
	short := height(body) <= shortSection
	for i := range body {
		body[i].keep = body[i].keep || short && i < len(body)-1
		body[i].head = slices.Concat(continued, body[i].head)
	}
	return append([]strip{heading(title)}, body...)
}

func (c Columns) strips(p *pen, width float64) []strip {
	leftWidth := (width - gutter) * c.Share
	left, right := c.Left.strips(p, leftWidth), c.Right.strips(p, width-gutter-leftWidth)
	tallest := max(height(left), height(right))
	if len(left) == 0 || len(right) == 0 || tallest > tallestColumns {
		return Stack{c.Left, c.Right}.strips(p, width)
	}
	return []strip{{height: tallest, draw: func(x, y float64) {
		drawAll(left, x, y)
		drawAll(right, x+leftWidth+gutter, y)
	}}}
}

func (n Notice) strips(p *pen, width float64) []strip {
	if n.Text == "" {
		return nil
	}
	in, pad := ink{bold, bodySize + 1, black}, 0.5
	if n.Alert {
		in, pad = ink{bold, bodySize + 3, white}, 4
	}
	const indent = 8
	lines := p.shape(n.Text, in).wrap(width - 2*indent)
	strips := []strip{{height: 2.5, keep: true}}
	for i, l := range lines {
		above, below := 0.0, 0.0
		if i == 0 {
			above = pad
		}
		if i == len(lines)-1 {
			below = pad
		}
		tall := above + in.size*leading + below
		strips = append(strips, strip{height: tall, draw: func(x, y float64) {
			bar := 3.0
			if n.Alert {
				bar = width
			}
			// The overlap leaves no seam between lines.
			p.fill(x, y, bar, tall+0.3, black)
			p.write(x+indent, y+above+0.95*in.size, l, in)
		}})
	}
	return strips
}

func (b Boxes) strips(p *pen, width float64) []strip {
	if len(b) == 0 {
		return nil
	}
	const above, tall = 8.0, 46.0
	each := width / float64(len(b))
	// A signature alone on a page would vouch for nothing.
	return []strip{{height: above + tall, follows: true, draw: func(x, y float64) {
		for i, label := range b {
			left := x + float64(i)*each
			p.outline(left, y+above, each, tall, 0.6)
			p.place(left+4, y+above+10, each-8, 0, label, Quiet.ink())
		}
	}}}
}
