package report

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ledongthuc/pdf"
)

var errPDF = errors.New("its text cannot be read. It may be a scan, damaged or locked. Save the report as HTML or text")

func isPDF(data []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(data), []byte("%PDF-")) }

// pdfRows gives the library a goroutine, since it panics on some files and may loop on others.
func pdfRows(data []byte) ([]row, error) {
	const patience = 10 * time.Second
	read := make(chan []row, 1)
	go func() {
		var rows []row
		defer func() {
			_ = recover()
			read <- rows
		}()
		rows = pageRows(data)
	}()
	select {
	case rows := <-read:
		if slices.ContainsFunc(rows, func(r row) bool { return r != nil }) {
			return rows, nil
		}
	case <-time.After(patience):
	}
	return nil, errPDF
}

// pageRows returns nothing unless it has read every page.
func pageRows(data []byte) []row {
	const mostPages = 100
	file, err := pdf.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil || file.NumPage() > mostPages {
		return nil
	}
	var rows []row
	room := int64(MaxSize)
	for n := range file.NumPage() {
		page := file.Page(n + 1)
		if room -= unpacked(page.V.Key("Contents"), room); room < 0 {
			return nil
		}
		rows = append(rows, lineUp(placedCells(page.Content().Text))...)
	}
	return rows
}

// unpacked returns the size of a page's content, or something more than most.
func unpacked(content pdf.Value, most int64) (size int64) {
	if content.Kind() == pdf.Stream {
		size, _ = io.Copy(io.Discard, io.LimitReader(content.Reader(), most+1)) // The library meets any error again.
	}
	for i := 0; i < content.Len() && size <= most; i++ {
		size += unpacked(content.Index(i), most-size)
	}
	return size
}

// A placed is a cell with the height at which it stands, and the size of its type.
type placed struct {
	cell
	y, size float64
}

// placedCells joins letters in the order in which they are drawn. Many fonts give no widths, which are then estimated.
func placedCells(letters []pdf.Text) []placed {
	var cells []placed
	var lastX float64
	for _, l := range letters {
		size := max(math.Abs(l.FontSize), 1)
		width, space := math.Abs(l.W), 0.18*size
		if width == 0 {
			width, space = size/2, 0.55*size
		}
		var c *placed
		if n := len(cells); n > 0 && math.Abs(cells[n-1].y-l.Y) < size/2 && l.X >= lastX-size/2 {
			c = &cells[n-1]
		}
		switch standsStill := l.X-lastX < size/10; {
		case l.S == "\n":
			continue
		case c == nil || l.X-c.to > size:
			cells = append(cells, placed{cell{l.S, l.X, l.X + width}, l.Y, size})
		case standsStill:
			c.text, c.to = c.text+l.S, c.to+width
		// An estimated width may reach past the start of what follows.
		case l.X-c.to > space, l.W == 0 && l.X-lastX > 2*size:
			c.text, c.to = c.text+" "+l.S, l.X+width
		default:
			c.text, c.to = c.text+l.S, l.X+width
		}
		lastX = l.X
	}
	return cells
}

func lineUp(cells []placed) []row {
	slices.SortStableFunc(cells, func(a, b placed) int { return cmp.Compare(b.y, a.y) })
	var rows []row
	for len(cells) > 0 {
		first, n := cells[0], 1
		for n < len(cells) && first.y-cells[n].y < first.size/2 {
			n++
		}
		var r row
		for _, c := range slices.SortedStableFunc(slices.Values(cells[:n]),
			func(a, b placed) int { return cmp.Compare(a.from, b.from) }) {
			// Text in a fixed-width font has its own spaces between cells.
			text := tidy(c.text)
			each := (c.to - c.from) / float64(max(len([]rune(text)), 1))
			for _, part := range spacedRow(strings.ReplaceAll(text, "|", " ")) {
				r = append(r, cell{part.text, c.from + each*part.from, c.from + each*part.to})
			}
		}
		if r != nil {
			rows = append(rows, r)
		}
		cells = cells[n:]
	}
	return rows
}
