package layout

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"beaconbench/internal/text/printable"
)

const (
	textWidth = 80
	textGap   = "  "
)

// Text returns the document as plain text within 80 columns, safe for a
// terminal. Right-to-left text is left in reading order, for the terminal to turn.
func (d Document) Text() string {
	lines := Paragraph{Text: join(d.Watermark, d.Title, d.Reference)}.lines()
	lines = append(lines, Paragraph{Text: join(d.Issuer.Name, d.Issuer.Note)}.lines()...)
	lines = append(lines, strings.Repeat("=", textWidth))
	lines = append(lines, d.Blocks.lines()...)
	for _, plate := range d.Plates {
		lines = append(lines, plate.Caption.lines()...)
	}
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return strings.Join(lines, "\n") + "\n"
}

func (s Stack) lines() (lines []string) {
	for _, b := range s {
		lines = append(lines, b.lines()...)
	}
	return lines
}

func (t Together) lines() []string { return Stack(t).lines() }

func (Space) lines() []string { return nil }

// typed measures a cell in a terminal's columns.
func typed(c Cell) (measured passage) {
	for _, paragraph := range paragraphs(c.Text) {
		var l line
		for rest, state := printable.Line(paragraph), -1; rest != ""; {
			var cluster string
			var width int
			cluster, rest, width, state = uniseg.FirstGraphemeClusterInString(rest, state)
			for _, r := range cluster {
				l, width = append(l, glyph{char: r, width: float64(width)}), 0
			}
		}
		measured = append(measured, l)
	}
	return measured.mark(c.Marked)
}

// carets returns what points at the line's marked characters from beneath.
func (l line) carets() line {
	under := slices.Clone(l)
	for i, g := range l {
		if under[i].char = ' '; g.marked {
			under[i].char = '^'
		}
	}
	return under
}

func (t Table) lines() (lines []string) {
	if len(t.Rows) == 0 {
		return nil
	}
	g := t.measure(typed, 24)
	widths, whole := g.widths(float64(textWidth - len(textGap)*(len(g.most)-1)))
	if !whole {
		return t.list()
	}
	for row := range g.rows {
		cells, depth := g.wrap(row, widths)
		for n := range depth {
			var text, under strings.Builder
			for i, cell := range cells {
				var l line
				if n < len(cell) {
					l = cell[n]
				}
				pad := strings.Repeat(" ", max(0, int(widths[i]-l.width()))) + textGap
				text.WriteString(l.String() + pad)
				under.WriteString(l.carets().String() + pad)
			}
			if lines = append(lines, text.String()); strings.Contains(under.String(), "^") {
				lines = append(lines, under.String())
			}
		}
	}
	return lines
}

// list gives each cell its own line, for a table whose words do not fit side by side.
func (t Table) list() (lines []string) {
	for _, row := range t.Rows {
		prefix := ""
		for _, cell := range row {
			lines = append(lines, prefixed(prefix, cell)...)
			prefix = textGap
		}
	}
	return lines
}

func prefixed(prefix string, c Cell) (lines []string) {
	if c.Text == "" {
		return nil
	}
	for _, l := range typed(c).wrap(float64(textWidth - len(prefix))) {
		lines = append(lines, prefix+l.String())
		if under := l.carets().String(); strings.Contains(under, "^") {
			lines = append(lines, prefix+under)
		}
	}
	return lines
}

func (t Paragraph) lines() []string { return prefixed("", Cell(t)) }

func (s Section) lines() []string {
	body := s.Blocks.lines()
	if len(body) == 0 {
		return nil
	}
	return slices.Concat([]string{""}, Paragraph{Text: strings.ToUpper(s.Heading)}.lines(), body)
}

func (c Columns) lines() []string { return Stack{c.Left, c.Right}.lines() }

func (b Banner) lines() []string {
	word := b.Word
	if b.Qualifier != "" {
		word += " (" + b.Qualifier + ")"
	}
	return Stack{Paragraph{Text: word}, Paragraph{Text: b.Label + ": " + b.Code}}.lines()
}

func (n Notice) lines() []string {
	if n.Alert {
		return prefixed("!! ", Cell{Text: n.Text})
	}
	return Paragraph{Text: n.Text}.lines()
}

func (b Boxes) lines() (lines []string) {
	for _, label := range b {
		lines = append(lines, "")
		lines = append(lines, Paragraph{Text: label + ": " + strings.Repeat("_", 30)}.lines()...)
	}
	return lines
}
