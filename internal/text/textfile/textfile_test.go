package textfile

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
)

func TestNewReader(t *testing.T) {
	for _, c := range []struct {
		name, in, want string
		byteWise       bool
	}{
		{"empty", "", "", true},
		{"plain", "45°\r\n", "45°\r\n", true},
		{"not text", "\xFF\x00\xE9\x00\x00\x00FF", "\xFF\x00\xE9\x00\x00\x00FF", true},
		{"part of a mark", "\xEF\xBB", "\xEF\xBB", true},
		{"UTF-8 mark", "\xEF\xBB\xBFAB", "AB", true},
		{"little-endian", "\xFF\xFE4\x00\xB0\x00\x3D\xD8\xE9\xDE", "4°🛩", true},
		{"big-endian", "\xFE\xFF\x004\x00\xB0", "4°", true},
		{"little-endian, no mark", "A\x00B\x00\n\x00", "AB\n", false},
		{"big-endian, no mark", "\x00A\x00B\x00\n", "AB\n", false},
	} {
		sources := []io.Reader{strings.NewReader(c.in), iotest.DataErrReader(strings.NewReader(c.in))}
		if c.byteWise {
			sources = append(sources, iotest.OneByteReader(strings.NewReader(c.in)))
		}
		for _, src := range sources {
			if got, err := io.ReadAll(NewReader(src)); string(got) != c.want || err != nil {
				t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
			}
		}
	}
}

func TestNewReaderKeepsAnEarlyError(t *testing.T) {
	src := iotest.TimeoutReader(iotest.OneByteReader(strings.NewReader("\xEF\xBB\xBF")))
	if _, err := io.ReadAll(NewReader(src)); !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("got %v", err)
	}
}

func TestNewReaderDoesNotWaitOnAPipe(t *testing.T) {
	for _, in := range []string{"A", "\xEF\xBB\xBFA", "\xFF\xFEA\x00"} {
		synctest.Test(t, func(t *testing.T) { // A wait would end as a deadlock.
			r, w := io.Pipe()
			go func() { _, _ = io.WriteString(w, in) }()
			buf := make([]byte, 64)
			if n, err := NewReader(r).Read(buf); string(buf[:n]) != "A" || err != nil {
				t.Errorf("%q: got %q, %v", in, buf[:n], err)
			}
		})
	}
}

func TestScanLines(t *testing.T) {
	const text = "a\rb\nc\r\n\r\n\rd"
	want := []string{"a", "b", "c", "", "", "d"}
	for _, end := range []string{"", "\r", "\n", "\r\n"} {
		lines := bufio.NewScanner(iotest.OneByteReader(strings.NewReader(text + end)))
		lines.Split(ScanLines)
		var got []string
		for lines.Scan() {
			got = append(got, lines.Text())
		}
		if !slices.Equal(got, want) {
			t.Errorf("ending in %q: got %q", end, got)
		}
	}
}
