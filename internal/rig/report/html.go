package report

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

var markup = regexp.MustCompile(`(?i)<(?:!doctype html|html|body|table|t[rd]|br|p|pre|div|h[1-6]|dl|li)[\s/>]`)

func isHTML(text string) bool { return markup.MatchString(text) }

// A page is an HTML report on its way to being rows.
type page struct {
	rows []row
	// line has the finished cells of the row, and text what there is of the next.
	line row
	text strings.Builder
	// column is the next cell's, and span how many that takes up.
	column, span int
	// above has, for each column, the cell from an earlier row that reaches down into this one.
	above    map[int]spanning
	rowsDown int
}

type spanning struct {
	text     string
	rowsLeft int
}

var (
	unshown = []atom.Atom{atom.Script, atom.Style, atom.Title, atom.Svg, atom.Template, atom.Sup}
	blocks  = []atom.Atom{atom.P, atom.Div, atom.Br, atom.Li, atom.Dt, atom.Caption, atom.Section, atom.Legend}
	parts   = []atom.Atom{atom.Table, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Hr}
)

// htmlRows goes through the tags in order, and builds no tree, so that no nesting is too deep.
func htmlRows(text string) []row {
	p := page{span: 1, above: map[int]spanning{}}
	var hidden atom.Atom
	preformatted := false
	for tokens := html.NewTokenizer(strings.NewReader(text)); tokens.Next() != html.ErrorToken; {
		t := tokens.Token()
		opens := t.Type != html.EndTagToken
		switch {
		case hidden != 0:
			if !opens && t.DataAtom == hidden {
				hidden = 0
			}
		case t.Type == html.TextToken:
			p.text.WriteString(t.Data)
		case t.Type == html.StartTagToken && slices.Contains(unshown, t.DataAtom):
			hidden = t.DataAtom
		case t.DataAtom == atom.Pre && !opens && preformatted:
			p.rows, preformatted = append(p.rows, textRows(p.text.String())...), false
			p.text.Reset()
		case preformatted && t.DataAtom == atom.Br:
			p.text.WriteString("\n")
		case preformatted:
		case t.DataAtom == atom.Pre:
			p.endRow()
			preformatted = opens
		default:
			p.tag(t, opens)
		}
	}
	if preformatted {
		return append(p.rows, textRows(p.text.String())...)
	}
	p.endRow()
	return p.rows
}

func (p *page) tag(t html.Token, opens bool) {
	inCell := p.rowsDown > 0
	switch {
	case (t.DataAtom == atom.Td || t.DataAtom == atom.Th) && opens:
		p.endCell()
		p.skipSpanned()
		p.span, p.rowsDown = count(t, "colspan"), count(t, "rowspan")
	case t.DataAtom == atom.Td, t.DataAtom == atom.Th, t.DataAtom == atom.Dd && opens:
		p.endCell()
	case t.DataAtom == atom.Tr:
		p.endRow()
	case slices.Contains(parts, t.DataAtom):
		p.endRow()
		p.rows = append(p.rows, nil)
		clear(p.above)
	case t.DataAtom == atom.Dt && !opens:
	case slices.Contains(blocks, t.DataAtom) && inCell:
		p.text.WriteString(LineEnd)
	case slices.Contains(blocks, t.DataAtom):
		p.endRow()
	case t.DataAtom == atom.Input:
		p.text.WriteString(" " + attribute(t, "value") + " ")
	case t.DataAtom == atom.Span && !opens, t.DataAtom == atom.Label && !opens:
		// A style may set two of these apart that have no space between them.
		p.text.WriteString(softGap)
	}
}

// softGap parts two words, but not two groups of one number.
const softGap = "\x00"

var withinNumber = regexp.MustCompile(`([[:xdigit:].,])\x00+([\d.,]|[[:xdigit:]]{2,}\b)`)

func attribute(t html.Token, name string) string {
	if i := slices.IndexFunc(t.Attr, func(a html.Attribute) bool { return a.Key == name }); i >= 0 {
		return t.Attr[i].Val
	}
	return ""
}

func count(t html.Token, name string) int {
	const most = 50
	n, _ := strconv.Atoi(attribute(t, name)) // With none, it is one.
	return min(max(n, 1), most)
}

func (p *page) endCell() {
	const longest = 4096
	text := p.text.String()
	text = withinNumber.ReplaceAllString(strings.ToValidUTF8(text[:min(len(text), longest)], ""), "$1$2")
	text = strings.Trim(strings.Join(strings.Fields(tidy(text)), " "), LineEnd+" ")
	p.text.Reset()
	if text != "" {
		p.line = append(p.line, cell{text: text, from: float64(p.column), to: float64(p.column+p.span) - 0.1})
	}
	if p.rowsDown > 1 {
		p.above[p.column] = spanning{text, p.rowsDown - 1}
	}
	if text != "" || p.rowsDown > 0 {
		p.column += p.span
	}
	p.span, p.rowsDown = 1, 0
}

// skipSpanned repeats the cells from above that stand in the way.
func (p *page) skipSpanned() {
	for s := p.above[p.column]; s.rowsLeft > 0; s = p.above[p.column] {
		p.above[p.column] = spanning{s.text, s.rowsLeft - 1}
		if s.text != "" {
			p.line = append(p.line, cell{text: s.text, from: float64(p.column), to: float64(p.column) + 0.9})
		}
		p.column++
	}
}

// endRow gives a cell that has several lines, each with its label, a row for each.
func (p *page) endRow() {
	p.endCell()
	var rest row
	for _, c := range p.line {
		if strings.Contains(c.text, LineEnd) && strings.ContainsAny(c.text, ":=") {
			p.rows = append(p.rows, textRows(c.text)...)
			continue
		}
		c.text = strings.Join(strings.Fields(strings.ReplaceAll(c.text, LineEnd, " ")), " ")
		rest = append(rest, c)
	}
	if rest != nil {
		p.rows = append(p.rows, rest)
	}
	p.line, p.column = nil, 0
}
