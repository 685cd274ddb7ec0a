package receiver

import (
	"bytes"
	"errors"
	"io"
	"time"

	"beaconbench/device"
	"beaconbench/internal/wire/dialect"
)

// A chunk is the result of one read.
type chunk struct {
	data []byte
	err  error
}

// read has a goroutine to itself, since not every stream's Read can be interrupted.
func read(src io.Reader, chunks chan<- chunk, closed <-chan struct{}) {
	buf := make([]byte, 32<<10)
	for {
		n, err := src.Read(buf)
		var (
			out   = chunks
			retry <-chan time.Time
		)
		if n == 0 && err == nil { // as a serial port reports a time-out
			out, retry = nil, time.After(5*time.Millisecond)
		}
		select {
		case out <- chunk{bytes.Clone(buf[:n]), err}:
		case <-retry:
		case <-closed:
			return
		}
		if err != nil {
			return
		}
	}
}

// A queue holds the bursts that have been found and not yet taken.
type queue struct {
	chunks  <-chan chunk
	scanner *dialect.Scanner
	traffic *traffic
	bursts  []device.Burst
	err     error // why the stream ended
}

type drained struct {
	bursts []device.Burst
	err    error
}

// add queues the bursts that data gave.
func (q *queue) add(data []byte, bursts []device.Burst) {
	q.bursts = append(q.bursts, bursts...)
	q.traffic.note(data, len(bursts), q.scanner.Advice())
}

func (q *queue) feed(c chunk) {
	q.add(c.data, q.scanner.Feed(c.data, time.Now()))
	if q.err = c.err; errors.Is(q.err, io.EOF) {
		q.add(nil, q.scanner.End())
	} else if q.err != nil {
		q.add(nil, q.scanner.Break())
	}
}

// tick tells the scanner of a silence, unless it was only this program that was slow.
func (q *queue) tick() {
	select {
	case c := <-q.chunks:
		q.feed(c)
	default:
		q.add(nil, q.scanner.Tick(time.Now()))
	}
}

func (q *queue) drain() drained {
	for end, paused := time.Now().Add(drainLimit), false; q.err == nil && !paused && time.Now().Before(end); {
		select {
		case c := <-q.chunks:
			q.feed(c)
		case <-time.After(drainPause):
			paused = true
		}
	}
	for end := time.Now().Add(alarmLimit); q.err == nil && q.scanner.Alarming() && time.Now().Before(end); {
		select {
		case c := <-q.chunks:
			q.feed(c)
		case <-time.After(drainPause):
			q.tick()
		}
	}
	q.add(nil, q.scanner.Drain())
	d := drained{q.bursts, q.err}
	q.bursts = nil
	return d
}
