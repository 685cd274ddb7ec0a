package layout

import (
	"slices"
	"strings"
)

// A glyph is one character, measured for the page or for the terminal.
type glyph struct {
	char   rune
	width  float64
	face   face
	marked bool
	// borrowed is set for a character from another font than ours.
	borrowed *borrowed
	// level is the bidirectional embedding level: odd runs right to left.
	level int
}

// A line is glyphs in the order in which they are read.
type line []glyph

func (l line) width() (sum float64) {
	for _, g := range l {
		sum += g.width
	}
	return sum
}

func (l line) String() string {
	var b strings.Builder
	for _, g := range l {
		b.WriteRune(g.char)
	}
	return b.String()
}

// slack keeps rounding from breaking text that was measured to fit exactly.
const slack = 1e-6

// wrap breaks l at spaces, and inside a word only if that is wider than a line.
func (l line) wrap(width float64) []line {
	var lines []line
	for {
		end, space, used := 0, 0, 0.0
		for ; end < len(l); end++ {
			if l[end].char == ' ' {
				space = end
			}
			if used += l[end].width; used > width+slack && end > 0 && l[end].width > 0 {
				break
			}
		}
		if end == len(l) {
			return append(lines, l)
		}
		if space > 0 {
			end = space
		}
		lines, l = append(lines, l[:end]), l[end:]
		for len(l) > 0 && l[0].char == ' ' {
			l = l[1:]
		}
		if len(l) == 0 {
			return lines
		}
	}
}

// longestWord returns the width of the widest run of l without a space.
func (l line) longestWord() float64 {
	var longest, word float64
	for _, g := range l {
		if word += g.width; g.char == ' ' {
			word = 0
		}
		longest = max(longest, word)
	}
	return longest
}

// A passage is a cell's text, measured: a line for each of its paragraphs.
type passage []line

func (p passage) wrap(width float64) (lines []line) {
	for _, l := range p {
		lines = append(lines, l.wrap(width)...)
	}
	return lines
}

var plainSpacing = strings.NewReplacer("\r\n", "\n", "\t", " ")

func paragraphs(text string) []string {
	return strings.Split(plainSpacing.Replace(text), "\n")
}

// A grid is a table, measured.
type grid struct {
	rows  []Row
	cells [][]passage
	// least is the width at which no word of a column is broken, and most that
	// at which no line is.
	least, most []float64
}

// measure measures a table, with its head as the first row. A word of prose
// claims no more than longWord, so that one without end cannot crush the rest.
func (t Table) measure(shape func(Cell) passage, longWord float64) grid {
	g := grid{rows: t.Rows}
	if len(t.Head) > 0 {
		head := make(Row, len(t.Head))
		for i, text := range t.Head {
			head[i] = Cell{Text: text, Style: Quiet}
		}
		g.rows = slices.Concat([]Row{head}, t.Rows)
	}
	for _, row := range g.rows {
		cells := make([]passage, len(row))
		for i, cell := range row {
			if i == len(g.most) {
				g.least, g.most = append(g.least, 0), append(g.most, 0)
			}
			cells[i] = shape(cell)
			for _, l := range cells[i] {
				word := l.longestWord()
				if cell.Style != Code && cell.Style != ID {
					word = min(word, longWord)
				}
				g.least[i], g.most[i] = max(g.least[i], word), max(g.most[i], l.width())
			}
		}
		g.cells = append(g.cells, cells)
	}
	return g
}

// widths shares out room, taking from the widest columns first. whole is false
// if words have to be broken.
func (g grid) widths(room float64) (widths []float64, whole bool) {
	least := g.least
	if whole = sum(least) <= room; !whole {
		least = make([]float64, len(g.most))
	}
	widths = slices.Clone(g.most)
	for limit := room; sum(widths) > room && limit > 0; limit-- {
		for i := range widths {
			widths[i] = max(least[i], min(g.most[i], limit-1))
		}
	}
	return widths, whole
}

// wrap breaks the cells of one row, and returns how many lines the longest has.
func (g grid) wrap(row int, widths []float64) (cells [][]line, depth int) {
	for i, cell := range g.cells[row] {
		cells = append(cells, cell.wrap(widths[i]))
		depth = max(depth, len(cells[i]))
	}
	return cells, depth
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
