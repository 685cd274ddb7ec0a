// Package sound records from the computer's sound inputs, without cgo.
package sound

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// Rate is the samples a second of every stream. They are mono, signed, of 16 bits, and little-endian.
const Rate = 48_000

// patience is how long an input may give nothing.
const patience = 3 * time.Second

// An Input is something to record from.
type Input struct {
	// ID finds it again, and Name is what the system calls it.
	ID, Name string
	// Playback is set if it only hears what the computer plays.
	Playback bool
}

// A Stream is an input's samples. It takes them as they come, whatever its reader is doing.
type Stream struct {
	Name string

	pieces   chan []byte
	rest     []byte
	received atomic.Int64
	behind   atomic.Bool
	// first and last are when the samples began, and when they last came.
	first, last atomic.Pointer[mark]
	open        context.Context
	fail        context.CancelCauseFunc
	stop        func()
}

// A mark is how many samples had come by a time.
type mark struct {
	at      time.Time
	samples int64
}

// Open records from the input with the given ID, name or part of a name, or from the usual one.
func Open(name string) (*Stream, error) {
	const backlog = 1024
	input, err := find(name)
	if err != nil {
		return nil, err
	}
	s := &Stream{Name: input.Name, pieces: make(chan []byte, backlog)}
	s.open, s.fail = context.WithCancelCause(context.Background())
	stop, err := record(input, s)
	if err != nil {
		return nil, fmt.Errorf("the sound input cannot be recorded: %w", err)
	}
	s.stop = sync.OnceFunc(stop)
	return s, nil
}

func find(name string) (Input, error) {
	if name == "" {
		return Input{Name: "the default sound input"}, nil
	}
	inputs, err := Inputs()
	if err != nil {
		return Input{}, err
	}
	var like []Input
	var names []string
	for _, in := range inputs {
		if in.ID == name || in.Name == name {
			return in, nil
		}
		if names = append(names, strconv.Quote(in.ID)); strings.Contains(strings.ToLower(in.ID+" "+in.Name), strings.ToLower(name)) {
			like = append(like, in)
		}
	}
	if len(like) != 1 {
		return Input{}, fmt.Errorf("%d sound inputs are named like %q. Plug it in, or name one of: %s", len(like), name, cmp.Or(strings.Join(names, ", "), "(there are none)"))
	}
	return like[0], nil
}

// Write takes samples from the system, and never waits.
func (s *Stream) Write(samples []byte) (int, error) {
	select {
	case s.pieces <- slices.Clone(samples):
		now := &mark{time.Now(), s.received.Add(int64(len(samples))) / 2}
		s.last.Store(now)
		s.first.CompareAndSwap(nil, now)
	default:
		s.behind.Store(true)
	}
	return len(samples), nil
}

// Read never gives [io.EOF]: a live input has no end but a failure.
func (s *Stream) Read(p []byte) (int, error) {
	for len(s.rest) == 0 {
		select {
		case s.rest = <-s.pieces:
		case <-s.open.Done():
			return 0, context.Cause(s.open)
		case <-time.After(patience):
			return 0, fmt.Errorf("%s has stopped sending audio. Check that it is plugged in, and that no other program is using it", s.Name)
		}
	}
	n := copy(p, s.rest)
	s.rest = s.rest[n:]
	return n, nil
}

// Received returns how many samples have come, read or not.
func (s *Stream) Received(float64) int64 { return s.received.Load() / 2 }

// Pace returns the samples a second that have been coming, or zero if it is too soon to tell.
func (s *Stream) Pace() float64 {
	first, last := s.first.Load(), s.last.Load()
	if first == nil || last.at.Sub(first.at) < patience {
		return 0
	}
	return float64(last.samples-first.samples) / last.at.Sub(first.at).Seconds()
}

// Behind reports whether samples have ever been dropped.
func (s *Stream) Behind() bool { return s.behind.Load() }

// Close stops recording.
func (s *Stream) Close() error {
	s.fail(fs.ErrClosed)
	s.stop()
	return nil
}
