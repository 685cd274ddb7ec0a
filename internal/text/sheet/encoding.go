package sheet

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/textfile"
)

// A decoder gives a file as UTF-8, with each line ended by a line feed.
type decoder struct {
	in       *bufio.Reader
	encoding string
	// page is the one named or guessed. A byte order mark outranks one that is named.
	page     *textfile.Page
	marked   bool
	buffer   bytes.Buffer
	lines    int
	warnings []prose.Text
}

func newDecoder(r io.Reader, encoding string) (*decoder, error) {
	name, page := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(encoding)), textfile.PageNamed(encoding)
	if page == nil && name != "" && name != "utf8" && !strings.HasPrefix(name, "utf16") {
		return nil, fmt.Errorf("encoding %q is not one of: utf-8, utf-16, 1250, 1251, 1252, 1255", encoding)
	}
	raw := bufio.NewReader(r)
	head, _ := raw.Peek(512)
	before := string(head[:min(len(head), 4)])
	d := &decoder{in: bufio.NewReader(textfile.NewReader(raw)), encoding: encoding, page: page}
	head, _ = d.in.Peek(4)
	d.marked = string(head) != before
	return d, nil
}

// next returns whole lines, of up to size bytes in all, and whether they are the last.
func (d *decoder) next(size int) (text string, last bool, err error) {
	if _, err = io.CopyN(&d.buffer, d.in, int64(size-d.buffer.Len())); err != nil && !errors.Is(err, io.EOF) {
		return "", false, err
	}
	data := d.buffer.Bytes()
	end := len(data)
	if last = err != nil; !last {
		end = cmp.Or(bytes.LastIndexByte(data, '\n')+1, bytes.LastIndexByte(data[:end-1], '\r')+1)
	}
	switch {
	case bytes.IndexByte(data, 0) >= 0:
		return "", false, errors.New("this is neither text nor an XLSX workbook. Save the list as CSV UTF-8 or XLSX")
	case end == 0 && !last:
		return "", false, fmt.Errorf("line %d is over the limit of %d MB. Check that the file is a list", d.lines+1, size>>20)
	}
	text = strings.TrimSuffix(string(d.buffer.Next(end)), "\x1a")
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, lineEnd, "\n")
	}
	text, err = d.decode(text)
	d.lines += strings.Count(text, "\n")
	return text, last, err
}

func (d *decoder) decode(text string) (string, error) {
	switch {
	case (d.page == nil || d.marked) && utf8.ValidString(text):
		return text, nil
	case d.page != nil:
		return d.page.Decode(text), nil
	case strings.TrimSpace(d.encoding) != "":
		return "", prose.Errorf("the file is not in %s. Use ‹encoding› to choose its code page: 1250, 1251, 1252 or 1255", d.encoding)
	case mostlyUTF8(text):
		if line := d.lines + 1 + strings.Count(text[:strings.IndexRune(text, utf8.RuneError)], "\n"); d.warnings == nil {
			d.warnings = []prose.Text{prose.Sprintf("The file is UTF-8 except for some bytes, first in line %d, which are shown as �. Type those cells again", line)}
		}
		return strings.ToValidUTF8(text, "\ufffd"), nil
	}
	guess, sample := textfile.GuessPage(text)
	if sample != "" {
		d.page = guess
		d.warnings = []prose.Text{prose.Sprintf("The file is not UTF-8, and was read as Windows-%s, which gives %q. If that is wrong, set ‹encoding› to 1250, 1251, 1252 or 1255", guess.Name, sample)}
	}
	return guess.Decode(text), nil
}

// mostlyUTF8 tells UTF-8 with stray bytes from a code page, which makes valid UTF-8 only by chance.
func mostlyUTF8(text string) bool {
	lead := 0
	for _, r := range text {
		if r == utf8.RuneError {
			lead--
		} else if r > unicode.MaxASCII {
			lead++
		}
	}
	return lead > 0
}
