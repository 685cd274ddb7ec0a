// Package pdffile reads back what is attached to a PDF, whichever program saved it last.
package pdffile

import (
	"bytes"
	"compress/zlib"
	"encoding/ascii85"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
)

// maxEmbedded is the most that the files attached to one PDF may hold together.
const maxEmbedded = 64 << 20

// What is looked for in a stream's dictionary: ISO 32000-1, 7.3.8 and 7.11.4.
var (
	streamStart  = regexp.MustCompile(`>>\s*stream(?:\r\n|\n|\r)`)
	streamEnd    = regexp.MustCompile(`(?:\r\n|\n|\r)endstream`)
	attachedFile = regexp.MustCompile(`/Type\s*/EmbeddedFile\b|/Params\b`)
	streamLength = regexp.MustCompile(`/Length\s+(\d+)\s*[/>]`)
	streamFilter = regexp.MustCompile(`/(\w+)Decode\b`)
	encrypted    = regexp.MustCompile(`/Encrypt\s*(?:<<|\d+\s+\d+\s+R)`)
)

// Embedded returns the contents of the files attached to a PDF, in the order in
// which it stores them. A PDF with none gives none, and no error.
//
// It walks the streams and not the cross-reference table, which each program
// that saves a PDF writes in its own way, while a stream always lies in the open.
// So a file that a later revision replaced is returned as well.
func Embedded(pdf []byte) ([][]byte, error) {
	if !bytes.Contains(pdf[:min(len(pdf), 1024)], []byte("%PDF-")) {
		return nil, errors.New("this is not a PDF file")
	}
	var files [][]byte
	room := maxEmbedded
	for rest := pdf; ; {
		at := streamStart.FindIndex(rest)
		if at == nil {
			return files, nil
		}
		dictionary := rest[max(0, bytes.LastIndex(rest[:at[0]], []byte("obj"))) : at[0]+len(">>")]
		var stream []byte
		if stream, rest = cutStream(dictionary, rest[at[1]:]); !attachedFile.Match(dictionary) {
			continue
		}
		file, err := decodeStream(dictionary, stream, room)
		switch {
		case err != nil && encrypted.Match(pdf):
			return nil, errors.New("the PDF is encrypted, so its attached files cannot be read. Ask for a copy without a password")
		case err != nil:
			return nil, fmt.Errorf("a file attached to the PDF cannot be read: %w. Ask for the original PDF, or for an export", err)
		}
		files, room = append(files, file), room-len(file)
	}
}

// CutShort reports whether a PDF lacks the mark that ends one: ISO 32000-1, 7.5.5.
func CutShort(pdf []byte) bool {
	return !bytes.HasSuffix(bytes.TrimRight(pdf, "\x00\t\n\f\r "), []byte("%%EOF"))
}

// cutStream parts a stream's data from what follows. Its length is taken from
// the dictionary only if that gives it outright, and rightly.
func cutStream(dictionary, data []byte) (stream, rest []byte) {
	if m := streamLength.FindSubmatch(dictionary); m != nil {
		n, err := strconv.Atoi(string(m[1]))
		if err == nil && n <= len(data) && bytes.Contains(data[n:min(len(data), n+len("\r\nendstream"))], []byte("endstream")) {
			return data[:n], data[n:]
		}
	}
	if attachedFile.Match(dictionary) && !streamFilter.Match(dictionary) {
		// A record may hold the word, but never at the start of a line.
		if end := streamEnd.FindIndex(data); end != nil {
			return data[:end[0]], data[end[1]:]
		}
		return data, nil
	}
	stream, rest, _ = bytes.Cut(data, []byte("endstream"))
	return stream, rest
}

func decodeStream(dictionary, stream []byte, room int) ([]byte, error) {
	const mostFilters = 2 // one to compress, and one to make that text
	filters := streamFilter.FindAllSubmatch(dictionary, mostFilters+1)
	if len(filters) > mostFilters {
		return nil, errors.New("it has too many layers of encoding")
	}
	var r io.Reader = bytes.NewReader(stream)
	for i, filter := range filters {
		switch name := string(filter[1]); {
		case name == "ASCII85" && i == 0:
			text, _, _ := bytes.Cut(stream, []byte("~>"))
			r = ascii85.NewDecoder(bytes.NewReader(text))
		case name == "Flate" && i == len(filters)-1:
			var err error
			if r, err = zlib.NewReader(r); err != nil {
				return nil, err
			}
		default:
			return nil, fmt.Errorf("its encoding, %.20s, is not supported", name)
		}
	}
	file, err := io.ReadAll(io.LimitReader(r, int64(room)+1))
	if len(file) > room {
		return nil, fmt.Errorf("the attached files hold more than %d MiB", maxEmbedded>>20)
	}
	// The copy has no spare capacity, which many small files would multiply.
	return bytes.Clone(file), err
}
