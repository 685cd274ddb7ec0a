package profile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

// A line carries commands to an instrument, or to a recording of one.
type line interface {
	// send drops what has come so far, which cannot be the reply, and sends body
	// with a tag in place of its {tag}.
	send(body string, deadline time.Time) (tag string, err error)
	// receive returns more bytes, or errSilent at the deadline.
	receive(deadline time.Time) ([]byte, error)
	pause(ctx context.Context, d time.Duration) error
	io.Closer
}

var (
	errSilent = errors.New("gave no usable answer")
	errClosed = errors.New("has been closed")
)

// A wire is a line to a live instrument. Goroutines of its own do the reading
// and the writing, as either may block for good.
type wire struct {
	framing *framing
	conn    io.Writer
	tag     byte
	in      chan []byte
	closed  chan struct{}
	close   func() error
	// alive ends, with the cause, when the connection fails or is closed.
	alive context.Context
	end   context.CancelCauseFunc
}

func newWire(f *framing, conn io.ReadWriteCloser) *wire {
	w := &wire{framing: f, conn: conn, in: make(chan []byte, 64), closed: make(chan struct{})}
	w.alive, w.end = context.WithCancelCause(context.Background())
	w.close = sync.OnceValue(func() error {
		w.end(errClosed)
		close(w.closed)
		return conn.Close()
	})
	go w.read(conn)
	return w
}

func (w *wire) Close() error { return w.close() }

func (w *wire) fail(err error) {
	// From a Tester, io.EOF would mean that a source had come to its proper end.
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrClosedPipe) {
		w.end(errors.New("was disconnected; check the cable"))
	} else {
		w.end(fmt.Errorf("was lost: %w", err))
	}
}

func (w *wire) read(r io.Reader) {
	buffer := make([]byte, maxFrame)
	for w.alive.Err() == nil {
		n, err := r.Read(buffer)
		if n > 0 {
			select {
			case w.in <- bytes.Clone(buffer[:n]):
			case <-w.alive.Done():
			}
		}
		if err != nil {
			w.fail(err)
		}
	}
}

func (w *wire) send(body string, deadline time.Time) (string, error) {
	w.tag++
	tag := fmt.Sprintf("%02X", w.tag)
	sealed, err := w.framing.seal(strings.ReplaceAll(body, tagSlot, tag))
	if err != nil {
		return "", fmt.Errorf("cannot be sent this: %w", err)
	}
	for len(w.in) > 0 && time.Now().Before(deadline) {
		<-w.in
	}
	if w.alive.Err() != nil {
		return "", context.Cause(w.alive)
	}
	written := make(chan error, 1)
	go func() {
		_, err := w.conn.Write(sealed)
		written <- err
	}()
	select {
	case err := <-written:
		if err == nil {
			return tag, nil
		}
		w.fail(err)
	case <-time.After(max(time.Until(deadline), time.Second)):
		// Left open, the port could still deliver a write that has been given up.
		w.end(errors.New("accepts no data; check the cable and its power"))
		_ = w.close()
	case <-w.closed:
	}
	return "", context.Cause(w.alive)
}

func (w *wire) receive(deadline time.Time) ([]byte, error) {
	left := time.Until(deadline)
	if left <= 0 {
		return nil, errSilent
	}
	select {
	case data := <-w.in:
		return data, nil
	case <-time.After(left):
		return nil, errSilent
	case <-w.alive.Done():
		if len(w.in) > 0 {
			return <-w.in, nil
		}
		return nil, context.Cause(w.alive)
	}
}

func (w *wire) pause(ctx context.Context, d time.Duration) error {
	if d == 0 {
		return nil
	}
	select {
	case <-time.After(d):
		return nil
	case <-w.alive.Done():
		return context.Cause(w.alive)
	case <-ctx.Done():
		return ctx.Err()
	}
}
