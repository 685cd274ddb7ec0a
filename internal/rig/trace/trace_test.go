package trace

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
)

// loop is a device that sends back what it is sent.
type loop struct{ bytes.Buffer }

func (*loop) Close() error { return nil }

func TestPortsShareAFile(t *testing.T) {
	var file strings.Builder
	a, b := Record(&loop{}, &file, Header{Link, "COM3"}), Record(&loop{}, &file, Header{Receiver, "my \x1bport"})
	_, _ = io.WriteString(a, "\x1b[2J\"é\\\r\n")
	_, _ = io.WriteString(b, "B")
	_, _ = a.Read(make([]byte, 2))
	_ = a.Close()
	_, _ = a.Read(make([]byte, 2))
	want := `"COM3" open link
"my \x1Bport" open receiver
"COM3" > "\x1B[2J\"\xC3\xA9\\\r\n"
"my \x1Bport" > "B"
"COM3" < "\x1B["
"COM3" close
`
	if got := regexp.MustCompile(`(?m)^\S+Z `).ReplaceAllString(file.String(), ""); got != want {
		t.Errorf("got\n%s", got)
	}
	streams, err := Read(strings.NewReader(file.String()))
	if err != nil || len(streams) != 2 || string(streams[0].Received()) != "\x1b[" || streams[1].Header != (Header{Receiver, "my \x1bport"}) {
		t.Errorf("read %+v, %v", streams, err)
	}
}

func TestFullDiskDoesNotStopTheJob(t *testing.T) {
	r, w := io.Pipe()
	_ = r.Close()
	conn := Record(&loop{}, w, Header{Link, "COM3"})
	if _, err := io.WriteString(conn, "A"); err != nil {
		t.Error(err)
	}
	if err := conn.Close(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("Close gave %v", err)
	}
}

const (
	at     = `2026-03-01T09:00:00.000Z "COM3" `
	script = at + "open profile\n" + at + `< "boot "` + "\n" + at + `> "ID?"` + "\n" + at + `< "Zed"` + "\n"
)

func TestPlay(t *testing.T) {
	for _, c := range []struct{ sent, heard, closing string }{
		{"I D?", "boot Zed", ""},
		{"I X", "boot ", `the host sent "X" where line 3 of the trace has "D?"`},
	} {
		conn, err := Play(strings.NewReader(script))
		if err != nil {
			t.Fatal(err)
		}
		for part := range strings.FieldsSeq(c.sent) {
			_, _ = io.WriteString(conn, part)
		}
		heard, _ := io.ReadAll(conn)
		closing := ""
		if err := conn.Close(); err != nil {
			closing = err.Error()
		}
		if string(heard) != c.heard || closing != c.closing {
			t.Errorf("%s: heard %q, closed with %q", c.sent, heard, closing)
		}
	}
}

func TestBadTraces(t *testing.T) {
	for text, want := range map[string]string{
		"":                         "is empty",
		"FFFED0":                   "line 1 of the trace is not",
		at + `< "A"`:               `before its port's "open"`,
		script + at + `< "A`:       "line 5 of the trace is cut short",
		script + at + "jump":       "unknown event",
		script + script:            "2 times",
		`noon "COM3" open link`:    "not a time",
		strings.Repeat("A", 1<<17): "cannot be read",
	} {
		if _, err := Play(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzTrace(f *testing.F) {
	f.Add([]byte(script))
	f.Add(bytes.Repeat([]byte("\x00\xFF\"\\\x9B"), 1000))
	f.Fuzz(func(t *testing.T, data []byte) {
		if conn, err := Play(bytes.NewReader(data)); err == nil {
			_, _ = conn.Write(data)
			_ = conn.Close()
		}
		var file strings.Builder
		conn := Record(&loop{}, &file, Header{Link, "COM3"})
		_, _ = conn.Write(data)
		_, _ = io.ReadAll(conn)
		if strings.ContainsFunc(file.String(), func(r rune) bool { return r != '\n' && r < ' ' || r > '~' }) {
			t.Errorf("not plain text: %q", file.String())
		}
		if streams, err := Read(strings.NewReader(file.String())); err != nil || !bytes.Equal(streams[0].Received(), data) {
			t.Errorf("not read back: %v", err)
		}
	})
}
