// Package layout sets a described document as PDF or as plain text.
//
// A Document is a list of blocks: headings, tables, paragraphs and a few more.
// It says what is on the page and nothing of where. Text wraps and is never
// cut, and whatever it holds is drawn, not obeyed. Lengths are in points.
package layout

import "time"

// A Document begins on a new page, and numbers its own pages.
type Document struct {
	// Title heads the first page, with Reference opposite.
	Title, Reference string
	// Footer is on every page, so that a loose one can be put back.
	Footer string
	// Watermark is written across every page, and as text in its head and foot.
	Watermark string
	// Date is the date of the PDF file. The clock is never read.
	Date time.Time
	// Issuer shares the head of the first page with the title.
	Issuer Issuer
	Blocks Stack
	// Brief takes the place of Blocks if only that fits on one page.
	Brief Stack
	// Scale enlarges a document that has little on it. With zero, it is as large as fits.
	Scale float64
	// Plates follow the blocks, a page each.
	Plates []Plate
	// Files are attached to the PDF.
	Files []File
}

// An Issuer is whose document it is. Note goes beneath the name.
type Issuer struct {
	Name, Note string
	Logo       Picture
}

// A File is carried in a PDF, from which any viewer can save it.
type File struct {
	Name    string
	Content []byte
}

// A Block is one part of a document.
type Block interface {
	// strips sets the block for the page.
	strips(p *pen, width float64) []strip
	// lines sets it as plain text.
	lines() []string
}

// A Style is how a cell's text looks. No style needs colour to be told apart.
type Style int

// The styles.
const (
	Plain  Style = iota
	Strong       // bold
	Quiet        // for labels and notes
	Code         // fixed width; a line is broken in it only as a last resort
	ID           // Code, larger and bold
	Alert        // white on black
)

// A Cell is some text in one style. Hex IDs and messages within it are set in
// the fixed-width face whatever the style.
type Cell struct {
	Text  string
	Style Style
	// Marked are the places, from 0, of the characters to point at.
	Marked []int
}

// A Row is one row of a table. It may have fewer cells than the others.
type Row []Cell

// A Table has columns as wide as their text needs. Its Head, if it has one, is
// repeated on each page.
type Table struct {
	Head []string
	Rows []Row
}

// Add adds a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Pair adds a labelled value, unless the value is empty.
func (t *Table) Pair(label, value string) {
	if value != "" {
		t.Add(Cell{Text: label, Style: Quiet}, Cell{Text: value})
	}
}

// A Paragraph is text across the whole width.
type Paragraph Cell

// A Section is blocks under a heading. It is left out if they are all empty.
type Section struct {
	Heading string
	Blocks  Stack
}

// Titled returns a Section.
func Titled(heading string, blocks ...Block) Section { return Section{heading, blocks} }

// A Stack is blocks one after another, where one block is wanted.
type Stack []Block

// Together is a Stack that is not parted between pages, nor from the line before it.
type Together []Block

// A Space is a gap of that height. Plain text leaves it out.
type Space float64

// Columns puts two blocks side by side. Where one is empty, or they are too
// long for that, and in plain text, one follows the other.
type Columns struct {
	Left, Right Block
	// Share is the part of the width that Left takes.
	Share float64
}

// A Banner is what must be seen from across the room.
type Banner struct {
	// Word is the outcome, and Qualifier goes beneath it.
	Word, Qualifier string
	// Alert sets them white on black.
	Alert bool
	// Struck draws a line through Word, which no longer holds.
	Struck bool
	// Code is printed large under its Label, and as a Code 128 barcode.
	Label, Code string
	// QR, if there is any, goes beside them as a QR code.
	QR string
}

// A Notice is a paragraph that must not be missed. An Alert one is white on black.
type Notice struct {
	Text  string
	Alert bool
}

// Boxes are labelled spaces in a row, to be written or stamped in.
type Boxes []string
