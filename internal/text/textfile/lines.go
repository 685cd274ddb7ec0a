package textfile

import (
	"bufio"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// MaxLine is the longest line that [Lines] returns, in bytes.
const MaxLine = 4096

var errLongLine = fmt.Errorf("the line is longer than %d bytes", MaxLine)

// Lines reads a list of hex line by line, in constant memory. A line that is
// too long is an error of that line alone.
type Lines struct {
	scanner *bufio.Scanner
	number  int
	long    bool
}

// NewLines reads r, which may be in any encoding that [NewReader] takes.
func NewLines(r io.Reader) *Lines {
	l := &Lines{scanner: bufio.NewScanner(NewReader(r))}
	l.scanner.Buffer(make([]byte, 64<<10), 0)
	l.scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, line, err := ScanLines(data, atEOF)
		if advance == 0 && len(data) > MaxLine+1 {
			// The last byte stays, since it may be the CR that ends the line.
			l.long = true
			return len(data) - 1, nil, nil
		}
		return advance, line, err
	})
	return l
}

// Next moves to the next line, and reports whether there is one.
func (l *Lines) Next() bool {
	l.long = false
	l.number++
	return l.scanner.Scan()
}

// Number returns the number of the line, from 1.
func (l *Lines) Number() int { return l.number }

// Text returns the line. One that is not UTF-8 is read as Windows-1251: the
// Windows code pages agree on spaces and dashes, and only that one has letters
// that pass for hex.
func (l *Lines) Text() (string, error) {
	line := l.scanner.Bytes()
	switch {
	case l.long || len(line) > MaxLine:
		return "", errLongLine
	case !utf8.Valid(line):
		return charmap.Windows1251.NewDecoder().String(string(line))
	}
	return string(line), nil
}

// Err returns the error that ended the reading, if it was not the end of the input.
func (l *Lines) Err() error { return l.scanner.Err() }
