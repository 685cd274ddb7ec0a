package sheet

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"beaconbench/internal/text/prose"
)

// The limits of what is read. Text from which rows are picked may be of any length.
const (
	MaxBytes   = 32 << 20
	MaxRows    = 200_000
	MaxColumns = 256
	// MaxCells bounds the memory that a file of little but separators can take.
	MaxCells = 5_000_000
	// MaxUnpacked is the most that an XLSX file may unpack to.
	MaxUnpacked = 96 << 20

	// headerDepth is how many filled rows are searched for the header.
	headerDepth = 30
	// sampleRows is how many of the rows that are not picked are kept all the same.
	sampleRows = 200
)

// ErrNoHeader matches the error for a file in which no row has a known heading.
var ErrNoHeader = errors.New("no row names the columns")

// Options say how to read a table.
type Options struct {
	// Known reports whether a cell is a heading. The header is the row with the most.
	Known func(heading string) bool
	// Exact picks the columns of a workbook that are read as stored, not as shown.
	Exact func(heading string) bool
	// Encoding is that of a text file. If empty, it is found from the file.
	Encoding string
	// Sheet is that of a workbook. If empty, it is the one with the best header.
	Sheet string
	// Pick, if set, is given the header, and says what a row must meet to be kept.
	Pick func(header []string) ([]Condition, error)
}

// A Condition is on the cell of one column.
type Condition struct {
	Column int
	Holds  func(cell string) bool
}

// A Table is a header and the filled rows beneath it, all of one width.
type Table struct {
	Header   []string
	Rows     []Row
	Warnings []prose.Text
	// Passed are the first of the rows that were not picked, which show what the columns hold.
	Passed []Row

	top int // the header's number
}

// A Row is one row of a table. Its cells have no space around them.
type Row struct {
	// Number is the one that a spreadsheet shows beside the row.
	Number int
	Cells  []string
	// Numeric lists the Exact columns in which a workbook stores a number, not text.
	Numeric []int
	// Spills is set if a row of text has more filled cells than the header has cells.
	Spills bool

	hidden bool
}

// Read reads CSV, TSV or XLSX, whichever the content is.
func Read(r io.Reader, o Options) (*Table, error) {
	in := bufio.NewReader(r)
	switch head, err := in.Peek(4); {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case string(head) == "PK\x03\x04":
		return readXLSX(in, o)
	case string(head) == "\xD0\xCF\x11\xE0":
		return nil, errors.New("this is an old XLS workbook, or one with a password. Save it as XLSX or CSV, with no password")
	}
	return readText(in, o)
}

// A collector gathers the filled rows of a file, within the limits.
type collector struct {
	rows  []Row
	cells int
	// The conditions are on the rows beneath the one numbered top.
	conditions []Condition
	top        int
	passed     []Row
}

func (c *collector) pickUnder(header Row, o Options) (err error) {
	if o.Pick != nil {
		c.top = header.Number
		c.conditions, err = o.Pick(header.Cells)
	}
	return err
}

func (c *collector) picks(number int, cells []string) bool {
	return number <= c.top || !slices.ContainsFunc(c.conditions, func(want Condition) bool {
		return want.Column >= len(cells) || !want.Holds(trim(cells[want.Column]))
	})
}

// add keeps a copy of cells.
func (c *collector) add(number int, cells []string) error {
	picked := c.picks(number, cells)
	if !picked && len(c.passed) == sampleRows {
		return nil
	}
	filled := 0
	for i, cell := range cells {
		if cells[i] = trim(cell); cells[i] != "" {
			filled = i + 1
		}
		if c.conditions != nil { // The piece of the file that holds it can then be let go.
			cells[i] = strings.Clone(cells[i])
		}
	}
	// A list pasted from a chat may come in a Markdown fence.
	if filled == 0 || filled == 1 && strings.HasPrefix(cells[0], "```") {
		return nil
	}
	cells = cells[:max(filled, min(len(cells), MaxColumns))]
	if !picked {
		c.passed = append(c.passed, Row{Number: number, Cells: slices.Clone(cells)})
		return nil
	}
	c.cells += len(cells)
	switch {
	case filled > MaxColumns:
		return fmt.Errorf("row %d is over the limit of %d columns. Delete those that are not needed", number, MaxColumns)
	case len(c.rows) >= MaxRows+headerDepth:
		return errRows
	case c.cells > MaxCells:
		return errCells
	}
	c.rows = append(c.rows, Row{Number: number, Cells: slices.Clone(cells)})
	return nil
}

var (
	errRows  = prose.Errorf("the list is over the limit of %d rows. %s", MaxRows, pickSome)
	errCells = prose.Errorf("the list is over the limit of %d cells. %s, or delete columns that are not needed", MaxCells, pickSome)
)

func trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
	})
}

// header returns the place of the first row with the most known headings, and how many.
func (c *collector) header(o Options) (place, most int) {
	for i, row := range c.rows[:min(len(c.rows), headerDepth)] {
		known := 0
		for _, cell := range row.Cells {
			if o.Known(cell) {
				known++
			}
		}
		if known > most {
			place, most = i, known
		}
	}
	return place, most
}

// table drops what is above the header, and any repeat of it. In ragged rows,
// as a workbook gives them, a cell beyond the header is no sign of a mistake.
func (c *collector) table(o Options, ragged bool) (*Table, error) {
	place, known := c.header(o)
	switch {
	case len(c.rows) == 0:
		return nil, fmt.Errorf("it is empty, so %w", ErrNoHeader)
	case known == 0:
		return nil, ErrNoHeader
	}
	t := &Table{Header: c.rows[place].Cells, Passed: c.passed, top: c.rows[place].Number}
	t.Rows = slices.DeleteFunc(c.rows[place+1:], func(r Row) bool { return slices.Equal(r.Cells, t.Header) })
	width := filledWidth(t.Header)
	for i := range t.Rows {
		filled := filledWidth(t.Rows[i].Cells)
		t.Rows[i].Spills = !ragged && filled > len(t.Header)
		width = max(width, filled)
	}
	switch {
	case len(t.Rows) > MaxRows:
		return nil, errRows
	case width*len(t.Rows) > MaxCells:
		return nil, errCells
	}
	t.Header = resize(t.Header, width)
	for i := range t.Rows {
		t.Rows[i].Cells = resize(t.Rows[i].Cells, width)
	}
	return t, nil
}

func filledWidth(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}

func resize(cells []string, width int) []string {
	return append(cells, make([]string, max(0, width-len(cells)))...)[:width]
}

var pickSome = prose.Sprintf("Use ‹only› or ‹where› to pick some of its rows")
