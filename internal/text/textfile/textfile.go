// Package textfile reads text as other programs save it: with a byte order
// mark, in UTF-16 as PowerShell writes it, and with any system's line ends.
package textfile

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding/unicode"
)

var (
	markUTF8   = []byte{0xEF, 0xBB, 0xBF}
	markLittle = []byte{0xFF, 0xFE}
	markBig    = []byte{0xFE, 0xFF}
)

// NewReader returns the text of r without a byte order mark, and with UTF-16
// turned into UTF-8. Any other bytes pass unchanged. The encoding is told from
// what the first read brings, so a slow pipe is not kept waiting.
func NewReader(r io.Reader) io.Reader {
	return &reader{src: r}
}

type reader struct {
	src  io.Reader
	text io.Reader // nil until the encoding is known
}

func (r *reader) Read(p []byte) (int, error) {
	if r.text == nil {
		r.text = decode(r.src)
	}
	return r.text.Read(p)
}

func decode(src io.Reader) io.Reader {
	head, err := readHead(src)
	if err != nil {
		src = failedReader{err}
	}
	from := func(i int) io.Reader { return io.MultiReader(bytes.NewReader(head[i:]), src) }
	utf16 := func(order unicode.Endianness) io.Reader {
		return unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(from(0))
	}
	switch {
	case bytes.HasPrefix(head, markUTF8):
		return from(len(markUTF8))
	case bytes.HasPrefix(head, markLittle), plainlyUTF16(head, 1):
		return utf16(unicode.LittleEndian)
	case bytes.HasPrefix(head, markBig), plainlyUTF16(head, 0):
		return utf16(unicode.BigEndian)
	}
	return from(0)
}

// readHead reads once, and again only while it has part of a byte order mark.
func readHead(src io.Reader) ([]byte, error) {
	head := make([]byte, 0, 512)
	partOf := func(mark []byte) bool { return len(head) < len(mark) && bytes.HasPrefix(mark, head) }
	for partOf(markUTF8) || partOf(markLittle) || partOf(markBig) {
		n, err := src.Read(head[len(head):cap(head)])
		head = head[:len(head)+n]
		if err != nil {
			return head, err
		}
	}
	return head, nil
}

// plainlyUTF16 reports whether most of head is Latin characters of two bytes,
// with the zero byte at offset high in each.
func plainlyUTF16(head []byte, high int) bool {
	units, latin := len(head)/2, 0
	for i := range units {
		if head[2*i+high] == 0 && head[2*i+1-high] != 0 {
			latin++
		}
	}
	return units >= 2 && 4*latin >= 3*units
}

// failedReader repeats an error that its source may give only once.
type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

var _ bufio.SplitFunc = ScanLines

// ScanLines is a [bufio.SplitFunc] for lines that end in CR, LF or CR LF. To
// keep line numbers right, a line that ends in CR is returned only once the
// next byte, or the end of the input, has come.
func ScanLines(data []byte, atEOF bool) (advance int, token []byte, err error) {
	i := bytes.IndexAny(data, "\r\n")
	switch {
	case i < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case i < 0, data[i] == '\r' && i+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[i:], []byte("\r\n")):
		return i + 2, data[:i], nil
	}
	return i + 1, data[:i], nil
}
