// Package trace saves the traffic of a port as text, and plays it back.
//
// Each line has a time, a port, and an event:
//
//	2026-03-01T09:00:00.000Z "COM3" open profile
//	2026-03-01T09:00:00.002Z "COM3" > "ID?\r\n"
//	2026-03-01T09:00:00.031Z "COM3" < "Model 0\r\n"
//	2026-03-01T09:00:04.500Z "COM3" close
//
// The host sent what follows >, and the device what follows <.
package trace

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

// A Kind is the protocol spoken on a port.
type Kind string

// The kinds of port.
const (
	Receiver Kind = "receiver"
	Link     Kind = "link"
	Profile  Kind = "profile"
	Feed     Kind = "feed"
)

// A Header says whose traffic follows.
type Header struct {
	Kind Kind
	Port string
}

const (
	opened   = "open"
	sent     = ">"
	received = "<"
	failed   = "error"
	closed   = "close"

	timeLayout = "2006-01-02T15:04:05.000Z07:00"
	// maxChunk keeps a line within what [Read] takes.
	maxChunk = 4096
)

// writing keeps whole the lines of ports that share a writer.
var writing sync.Mutex

// Record returns conn, with its traffic written to w as it happens. Several
// ports may share w. If w fails the traffic goes on, and Close reports it.
func Record(conn io.ReadWriteCloser, w io.Writer, h Header) io.ReadWriteCloser {
	r := &recorder{conn: conn, w: w, port: quote(h.Port)}
	r.log(opened + " " + string(h.Kind))
	return r
}

type recorder struct {
	conn io.ReadWriteCloser
	port string

	// The rest is guarded by writing. After Close, w is nil.
	w   io.Writer
	err error
}

func (r *recorder) Read(p []byte) (int, error) {
	n, err := r.conn.Read(p)
	r.logBytes(received, p[:n])
	r.logError(err)
	return n, err
}

// Write logs first, or a quick reply could be logged before its request.
func (r *recorder) Write(p []byte) (int, error) {
	r.logBytes(sent, p)
	n, err := r.conn.Write(p)
	r.logError(err)
	return n, err
}

func (r *recorder) Close() error {
	r.log(closed)
	writing.Lock()
	r.w = nil
	err := r.err
	writing.Unlock()
	return errors.Join(r.conn.Close(), err)
}

func (r *recorder) logBytes(direction string, p []byte) {
	for ; len(p) > 0; p = p[min(len(p), maxChunk):] {
		r.log(direction + " " + quote(string(p[:min(len(p), maxChunk)])))
	}
}

func (r *recorder) logError(err error) {
	if err != nil {
		r.log(failed + " " + quote(err.Error()))
	}
}

func (r *recorder) log(event string) {
	writing.Lock()
	defer writing.Unlock()
	if r.w == nil || r.err != nil {
		return
	}
	if _, err := fmt.Fprintln(r.w, time.Now().UTC().Format(timeLayout), r.port, event); err != nil {
		r.err = fmt.Errorf("the trace is incomplete: %w", err)
	}
}

// quote differs from strconv.QuoteToASCII in showing bytes, never runes.
func quote(s string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, c := range []byte(s) {
		switch {
		case c == '\r':
			b.WriteString(`\r`)
		case c == '\n':
			b.WriteString(`\n`)
		case c == '"' || c == '\\':
			b.Write([]byte{'\\', c})
		case c < ' ' || c > '~':
			fmt.Fprintf(&b, `\x%02X`, c)
		default:
			b.WriteByte(c)
		}
	}
	b.WriteByte('"')
	return b.String()
}
