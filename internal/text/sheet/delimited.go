package sheet

import (
	"fmt"
	"strings"
)

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// readText reads with the separator that the file states, or else the one that gives the best header.
func readText(text string, o Options) (*Table, error) {
	text = lineEnds.Replace(strings.TrimSuffix(text, "\x1a"))
	separators := ",;\t|"
	// A spreadsheet does not show a sep= line, so it is no row.
	first, rest, _ := strings.Cut(text, "\n")
	if stated, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `" `)), "sep="); ok && stated != "" {
		separators, text = stated[:1], rest
	}
	best, most := separators[0], 0
	for _, separator := range []byte(separators) {
		// Under the wrong separator an error is likely, and the rows before it still count.
		top, _ := split(text, separator, headerDepth)
		if _, known := top.header(o); known > most {
			best, most = separator, known
		}
	}
	all, err := split(text, best, len(text))
	if err != nil {
		return nil, err
	}
	return all.table(o, false)
}

// split reads up to limit filled rows. encoding/csv will not do: it hides blank
// rows, and once it allows a stray quote, an unclosed one swallows the rows after it.
func split(text string, separator byte, limit int) (c collector, err error) {
	var cells []string
	s := scanner{text: text, ends: string([]byte{separator, '\n'})}
	for number := 1; s.text != "" && len(c.rows) < limit && err == nil; number++ {
		cells = cells[:0]
		for last := false; !last; {
			cell, ok := s.cell()
			if !ok {
				return c, fmt.Errorf("row %d has a quotation mark that is not closed. Close it, or delete it", number)
			}
			// One filled cell past the limit is enough to refuse the row.
			if len(cells) < MaxColumns || len(cells) == MaxColumns && trim(cell) != "" {
				cells = append(cells, plain(cell))
			}
			last = s.text == "" || s.text[0] == '\n'
			s.text = s.text[min(1, len(s.text)):]
		}
		err = c.add(number, cells)
	}
	return c, err
}

type scanner struct{ text, ends string }

// cell reads up to the next separator or line end that is not in quotes.
func (s *scanner) cell() (cell string, ok bool) {
	inner, quoted := strings.CutPrefix(strings.TrimLeft(s.text, " \u00a0"), `"`)
	if !quoted {
		return s.bare(), true
	}
	for end := 0; ; end += 2 {
		next := strings.IndexByte(inner[end:], '"')
		if next < 0 {
			return "", false
		}
		if end += next; !strings.HasPrefix(inner[end:], `""`) {
			s.text = inner[end+1:]
			cell, tail := strings.ReplaceAll(inner[:end], `""`, `"`), s.bare()
			// Text after the close, lines later, means that this quote opened another cell.
			return cell + tail, trim(tail) == "" || !strings.Contains(cell, "\n")
		}
	}
}

func (s *scanner) bare() (cell string) {
	end := 0
	for end < len(s.text) && s.text[end] != s.ends[0] && s.text[end] != s.ends[1] {
		end++
	}
	cell, s.text = s.text[:end], s.text[end:]
	return cell
}
