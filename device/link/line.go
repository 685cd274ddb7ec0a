package link

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"beaconbench/internal/wire/benchlink"
)

// The times of docs/developer/bench-link.md.
const (
	resendInterval = 100 * time.Millisecond
	replyPatience  = 3 * time.Second
	// Opening a port resets many boards, which then sit in a boot loader.
	helloPatience = 5 * time.Second
	busyPatience  = 60 * time.Second
)

var errClosed = errors.New("has been closed")

// A line carries packets over a connection. Goroutines of its own do the reading
// and the writing, as either may block where a context cannot reach it.
type line struct {
	out   chan []byte
	in    chan benchlink.Packet
	close func() error
	// alive ends, with the cause, when the connection fails or is closed.
	alive context.Context
}

func newLine(conn io.ReadWriteCloser) *line {
	alive, end := context.WithCancelCause(context.Background())
	l := &line{out: make(chan []byte), in: make(chan benchlink.Packet), alive: alive}
	l.close = sync.OnceValue(func() error {
		end(errClosed)
		return conn.Close()
	})
	go func() { end(disconnected(l.receive(conn))) }()
	go func() { end(disconnected(l.transmit(conn))) }()
	return l
}

func disconnected(cause error) error {
	// From a Tester, io.EOF would mean that a source had come to its proper end.
	if errors.Is(cause, io.EOF) || errors.Is(cause, io.ErrClosedPipe) {
		return errors.New("was disconnected; check the cable")
	}
	return fmt.Errorf("was lost: %w", cause)
}

func (l *line) receive(r io.Reader) error {
	decoder := benchlink.NewDecoder(r)
	for {
		p, err := decoder.Next()
		if err != nil {
			return err
		}
		select {
		case l.in <- p:
		case <-l.alive.Done():
			return errClosed
		}
	}
}

func (l *line) transmit(w io.Writer) error {
	for {
		select {
		case wire := <-l.out:
			if _, err := w.Write(wire); err != nil {
				return err
			}
		case <-l.alive.Done():
			return errClosed
		}
	}
}

// exchange sends request until it has an answer other than BUSY. Sending it
// again is safe: the device knows it by its sequence number, and acts once.
func (l *line) exchange(ctx context.Context, request benchlink.Packet) (benchlink.Packet, error) {
	var none benchlink.Packet
	wire, err := request.Encode()
	if err != nil {
		return none, fmt.Errorf("cannot be sent this: %w", err)
	}
	// A select chooses at random, and could send a write that was already called off.
	if err := errors.Join(ctx.Err(), context.Cause(l.alive)); err != nil {
		return none, err
	}
	patience, cure := replyPatience, "check the cable and its power"
	if request.Type == benchlink.Hello {
		patience, cure = helloPatience, "check that this is the right port, and that the device is on and supports Bench Link"
	}
	silence := time.NewTimer(patience)
	defer silence.Stop()
	started := time.Now()

	out := l.out // nil while a copy is on its way
	var resend <-chan time.Time
	for {
		select {
		case out <- wire:
			out, resend = nil, time.After(resendInterval)
		case <-resend:
			out = l.out
		case reply := <-l.in:
			switch {
			case !reply.Answers(request):
			case reply.Type != benchlink.Busy:
				return reply, nil
			case time.Since(started) >= busyPatience:
				return none, fmt.Errorf("is still busy with %v after %v; check the programming lead and restart the device", request.Type, busyPatience)
			default:
				silence.Reset(patience)
			}
		case <-silence.C:
			return none, fmt.Errorf("did not answer %v in %v; %s", request.Type, patience, cure)
		case <-l.alive.Done():
			return none, context.Cause(l.alive)
		case <-ctx.Done():
			return none, ctx.Err()
		}
	}
}
