package sheet

import (
	"fmt"
	"io"
	"strings"

	"beaconbench/internal/text/prose"
)

// pieceBytes is how much is read at a time of a file from which rows are picked.
const pieceBytes = 1 << 20

// readText reads a file piece by piece. If all its rows are to be kept, the one
// piece is the whole file, so that all of it helps to tell its code page.
func readText(r io.Reader, o Options) (*Table, error) {
	d, err := newDecoder(r, o.Encoding)
	if err != nil {
		return nil, err
	}
	size := MaxBytes + 1
	if o.Pick != nil {
		size = pieceBytes
	}
	var s splitter
	for last := false; !last; {
		var text string
		if text, last, err = d.next(size); err != nil {
			return nil, err
		}
		switch {
		case !last && o.Pick == nil:
			return nil, prose.Errorf("the file is over the limit of %d MB. %s", MaxBytes>>20, pickSome)
		case s.separator == 0:
			if text, err = s.begin(text, o); err != nil {
				return nil, err
			}
		}
		if err := s.split(text, MaxCells); err != nil {
			return nil, err
		}
		if s.open != "" && last || len(s.open) > pieceBytes {
			return nil, fmt.Errorf("row %d has a quotation mark that is not closed. Close it, or delete it", s.number+1)
		}
	}
	t, err := s.table(o, false)
	if err == nil {
		t.Warnings = d.warnings
	}
	return t, err
}

// A splitter cuts text into rows. encoding/csv will not do: it hides blank rows,
// and once it allows a stray quote, an unclosed one swallows the rows after it.
type splitter struct {
	collector
	separator byte
	number    int // of the last whole row
	// open is the text from the start of a row whose quotes have not been closed.
	open string
}

// begin takes the separator that the file states, or else the one that gives the best
// header. It returns the text less any such statement, which a spreadsheet shows as no row.
func (s *splitter) begin(text string, o Options) (string, error) {
	separators := ",;\t|"
	first, rest, _ := strings.Cut(text, "\n")
	if stated, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `" `)), "sep="); ok && stated != "" {
		separators, text = stated[:1], rest
	}
	s.separator = separators[0]
	var header Row
	most := 0
	for _, separator := range []byte(separators) {
		// Under the wrong separator an error is likely, and the rows before it still count.
		top := splitter{separator: separator}
		_ = top.split(text, headerDepth)
		if place, known := top.header(o); known > most {
			s.separator, header, most = separator, top.rows[place], known
		}
	}
	if most == 0 && o.Pick != nil {
		return "", ErrNoHeader
	}
	return text, s.pickUnder(header, o)
}

// split reads the next whole lines, until there are limit filled rows.
func (s *splitter) split(text string, limit int) error {
	var cells []string
	in := scanner{text: s.open + text, ends: string([]byte{s.separator, '\n'})}
	for s.open = ""; in.text != "" && len(s.rows) < limit; s.number++ {
		row := in.text
		cells = cells[:0]
		for last := false; !last; {
			cell, ok := in.cell()
			if !ok {
				s.open = row
				return nil
			}
			// One filled cell past the limit is enough to refuse the row.
			if len(cells) < MaxColumns || len(cells) == MaxColumns && trim(cell) != "" {
				cells = append(cells, plain(cell))
			}
			last = in.text == "" || in.text[0] == '\n'
			in.text = in.text[min(1, len(in.text)):]
		}
		if err := s.add(s.number+1, cells); err != nil {
			return err
		}
	}
	return nil
}

type scanner struct{ text, ends string }

// cell reads up to the next separator or line end that is not in quotes.
func (s *scanner) cell() (cell string, ok bool) {
	start := strings.TrimLeft(s.text, " ")
	if strings.HasPrefix(start, "\u00a0") {
		start = strings.TrimLeft(start, " \u00a0")
	}
	inner, quoted := strings.CutPrefix(start, `"`)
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
