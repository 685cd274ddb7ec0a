package report

import (
	"bytes"
	"encoding/csv"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"beaconbench/internal/text/textfile"
)

// A row is a line of text, or of a table. One with no cells is a gap between two parts.
type row []cell

// A cell is a piece of a row, with the place that it takes up. Only places in one report can be compared.
type cell struct {
	text     string
	from, to float64
}

func (r row) text() string {
	texts := make([]string, len(r))
	for i, c := range r {
		texts[i] = c.text
	}
	return strings.Join(strings.Fields(strings.Join(texts, " ")), " ")
}

// LineEnd stands for the end of a line in a screen that has been pasted into a box of one line.
const LineEnd = "¶"

func decode(data []byte) string {
	all, _ := io.ReadAll(textfile.NewReader(bytes.NewReader(data))) // Bytes in memory can be read.
	text := string(all)
	if !utf8.ValidString(text) {
		page, _ := textfile.GuessPage(text)
		text = page.Decode(text)
	}
	return text
}

var terminalCode = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]`)

// tidy gives the characters that word processors and other scripts vary their plain forms.
func tidy(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return r
		case r == '−' || unicode.Is(unicode.Pd, r):
			return '-'
		case r == 'μ':
			return 'µ'
		case r == '│' || r == '║':
			return '|'
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		case unicode.Is(unicode.Cf, r):
			return -1
		case unicode.IsSpace(r), unicode.IsControl(r):
			return ' '
		}
		return r
	}, terminalCode.ReplaceAllString(text, ""))
}

var (
	lineEnd = regexp.MustCompile("\r\n|[\r\n\f" + LineEnd + "]")
	// ruling is a line that only draws a table.
	ruling = regexp.MustCompile(`^[\s|+:=_*~#\x{2500}-\x{257F}-]{3,}$`)
	// spaced matches a cell of text that is lined up with spaces, and leader the dots that may stand for them.
	spaced = regexp.MustCompile(`\S+(?: \S+)*`)
	leader = regexp.MustCompile(`(?:\. ?){3,}|_{3,}`)
	// commaFirst matches a line in which a comma, and no decimal one, comes before any colon.
	commaFirst = regexp.MustCompile(`^(?:"[^"]*",|[^:=]*[^\d:=],|[^:=,]*,[^\d])`)
)

// textRows reads lines whose cells are parted by a character, or by spaces.
func textRows(text string) []row {
	const longestLine = 4096
	var rows []row
	// columns is how many cells the last line with commas had.
	columns := 0
	for _, line := range lineEnd.Split(text, -1) {
		line = tidy(strings.ToValidUTF8(line[:min(len(line), longestLine)], ""))
		if ruling.MatchString(line) {
			continue
		}
		var cells []string
		switch byComma := split(line, ','); {
		case strings.Contains(strings.TrimSpace(line), "\t"):
			cells = split(line, '\t')
		case strings.Contains(line, "|"):
			cells = strings.Split(strings.Trim(strings.TrimSpace(line), "|"), "|")
		case strings.Contains(line, ";"):
			cells = split(line, ';')
		case len(byComma) > 1 && (len(byComma) == columns || commaFirst.MatchString(line)):
			cells, columns = byComma, len(byComma)
		default:
			rows = append(rows, spacedRow(line))
			continue
		}
		rows = append(rows, numberedRow(cells))
	}
	return rows
}

func split(line string, separator rune) []string {
	r := csv.NewReader(strings.NewReader(line))
	r.Comma, r.LazyQuotes, r.TrimLeadingSpace = separator, true, separator != '\t'
	cells, err := r.Read()
	if err != nil {
		return strings.Split(line, string(separator))
	}
	return cells
}

// numberedRow places each cell by its column, and leaves out those that are blank.
func numberedRow(texts []string) row {
	var r row
	for column, text := range texts {
		if text = strings.TrimSpace(text); text != "" {
			r = append(r, cell{text: text, from: float64(column), to: float64(column) + 0.9})
		}
	}
	return r
}

func spacedRow(line string) row {
	line = leader.ReplaceAllStringFunc(line, func(dots string) string { return strings.Repeat(" ", len(dots)) })
	var r row
	for _, at := range spaced.FindAllStringIndex(line, -1) {
		text, from := line[at[0]:at[1]], utf8.RuneCountInString(line[:at[0]])
		r = append(r, cell{text: strings.Trim(text, `"`), from: float64(from), to: float64(from + utf8.RuneCountInString(text))})
	}
	return r
}
