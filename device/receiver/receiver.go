// Package receiver is a [device.Tester] for anything that prints bursts as
// text: a receiver on a serial port, a decoder's pipe, or a saved log.
//
// It reads the WTE MT-RX-3, SarsatJRX, Sarduino, the F4DVK decoder and dec406
// V7 and v10 with no setting to choose among them, and finds messages in hex in
// any other text. The formats follow public descriptions, and none has been
// tried on hardware.
package receiver

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"sync"
	"time"

	"beaconbench/device"
	"beaconbench/internal/wire/dialect"
)

const (
	// maxQueue is how many bursts may wait before the stream is left unread.
	maxQueue = 1024
	// A drain takes what the system has buffered: it reads until the stream
	// pauses for drainPause, or for drainLimit if it never does.
	drainPause = 10 * time.Millisecond
	drainLimit = 250 * time.Millisecond
	// alarmLimit is how long it waits beyond that for the rest of a live burst, since the port may be closed next.
	alarmLimit = 2 * time.Second
)

// A Receiver finds bursts in a stream of text, and never writes to it. Its
// methods may be called from several goroutines.
type Receiver struct {
	src    io.Reader
	info   device.Info
	bursts chan device.Burst // closed after the last
	err    error             // why the stream ended; set before bursts is closed
	drains chan chan<- drained
	closed chan struct{}
	done   chan struct{} // closed with bursts
	close  func() error

	traffic traffic
}

var (
	_ device.Tester  = (*Receiver)(nil)
	_ device.Drainer = (*Receiver)(nil)
	_ device.Adviser = (*Receiver)(nil)
)

// New starts to read src, which it closes when it is closed itself.
//
// If info.Origin is [device.Instrument] the stream is live: each burst has the
// time of its arrival, and a silence ends a line as a line end does.
func New(src io.ReadCloser, info device.Info) *Receiver {
	r := &Receiver{
		src:    src,
		info:   info,
		bursts: make(chan device.Burst),
		drains: make(chan chan<- drained),
		closed: make(chan struct{}),
		done:   make(chan struct{}),
	}
	r.close = sync.OnceValue(func() error {
		close(r.closed)
		return src.Close()
	})
	chunks := make(chan chunk)
	go read(src, chunks, r.closed)
	scanner := dialect.NewScanner(r.live())
	if r.live() {
		scanner.Opened(time.Now())
	}
	go r.serve(&queue{chunks: chunks, scanner: scanner, traffic: &r.traffic})
	return r
}

// Identify returns the Info given to [New], since a receiver is asked nothing.
func (r *Receiver) Identify(context.Context) (device.Info, error) { return r.info, nil }

// Next waits for a burst. After the last it returns [io.EOF] or the stream's
// error, and after Close, [fs.ErrClosed].
func (r *Receiver) Next(ctx context.Context) (device.Burst, error) {
	if err := r.stopped(ctx); err != nil {
		return device.Burst{}, err
	}
	select {
	case b, ok := <-r.bursts:
		if !ok {
			return device.Burst{}, r.err
		}
		return b, nil
	case <-ctx.Done():
		return device.Burst{}, ctx.Err()
	}
}

// Drain returns the bursts that a live stream has brought so far, with the
// stream's error if it has failed. A burst that is only partly in is dropped
// when the rest comes, unless it has normal sync: then it is waited for. A stream that is not live has
// nothing stale in it, and is left as it is.
func (r *Receiver) Drain(ctx context.Context) ([]device.Burst, error) {
	if err := r.stopped(ctx); err != nil || !r.live() {
		return nil, err
	}
	var d drained
	reply := make(chan drained, 1)
	select {
	case r.drains <- reply:
		d = <-reply // It comes soon; to leave now would lose its bursts.
	case <-r.done:
		d.err = r.err
	case <-ctx.Done():
		d.err = ctx.Err()
	}
	if errors.Is(d.err, io.EOF) {
		d.err = nil
	}
	return d.bursts, d.err
}

// Close closes the stream. Further calls do nothing more.
func (r *Receiver) Close() error { return r.close() }

func (r *Receiver) live() bool { return r.info.Origin == device.Instrument }

func (r *Receiver) stopped(ctx context.Context) error {
	select {
	case <-r.closed:
		return fs.ErrClosed
	default:
		return ctx.Err()
	}
}

// serve owns q until the stream has ended and its last burst is taken.
func (r *Receiver) serve(q *queue) {
	defer close(r.done)
	defer close(r.bursts)
	for q.err == nil || len(q.bursts) > 0 {
		var (
			in    <-chan chunk
			due   <-chan time.Time
			out   chan<- device.Burst
			first device.Burst
		)
		if q.err == nil && len(q.bursts) < maxQueue {
			in = q.chunks
			if deadline := q.scanner.Deadline(); !deadline.IsZero() {
				due = time.After(time.Until(deadline))
			}
		}
		if len(q.bursts) > 0 {
			out, first = r.bursts, q.bursts[0]
		}
		select {
		case c := <-in:
			q.feed(c)
		case <-due:
			q.tick()
		case out <- first:
			q.bursts = q.bursts[1:]
		case reply := <-r.drains:
			reply <- q.drain()
		case <-r.closed:
			r.err = fs.ErrClosed
			return
		}
	}
	if r.err = r.stopped(context.Background()); r.err == nil {
		r.err = q.err
	}
}
