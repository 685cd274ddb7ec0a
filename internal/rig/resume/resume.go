// Package resume keeps a tester listening through a pulled cable. It is for
// listening only: a job that loses its tester must end incomplete.
package resume

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"sync"
	"time"

	"beaconbench/device"
)

// retry is the pause before each attempt to reopen.
const retry = 500 * time.Millisecond

// Tester returns a tester that hears through first until that fails, and then
// through what reopen gives, which must outlive the context that it is passed.
// tell is called from Next, with a sentence for the technician.
//
// The end of a source is no failure, and a file is never read again. The result
// is also a [device.SelfTester] and a [device.Adviser].
func Tester(first device.Tester, reopen func(context.Context) (device.Tester, error), tell func(text string)) device.Tester {
	return &tester{current: first, reopen: reopen, tell: tell, closed: make(chan struct{})}
}

type tester struct {
	reopen func(context.Context) (device.Tester, error)
	tell   func(string)
	closed chan struct{}

	mu      sync.Mutex
	current device.Tester // nil while it is away, and after Close
	away    error         // why
}

var (
	_ device.SelfTester = (*tester)(nil)
	_ device.Adviser    = (*tester)(nil)
)

func (t *tester) state() (device.Tester, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.current, t.away
}

// swap changes the device, and closes the one that is left over.
func (t *tester) swap(next device.Tester, away error) error {
	t.mu.Lock()
	spare := next
	if !t.isClosed() {
		spare, t.current, t.away = t.current, next, away
	}
	t.mu.Unlock()
	if spare == nil {
		return nil
	}
	return spare.Close()
}

func (t *tester) isClosed() bool {
	select {
	case <-t.closed:
		return true
	default:
		return false
	}
}

func (t *tester) Identify(ctx context.Context) (device.Info, error) {
	current, away := t.state()
	if current == nil {
		return device.Info{}, away
	}
	info, err := current.Identify(ctx)
	if info.Origin == device.Replayed || info.Origin == device.Typed {
		t.mu.Lock()
		t.reopen = nil
		t.mu.Unlock()
	}
	return info, err
}

func (t *tester) Next(ctx context.Context) (device.Burst, error) {
	for {
		current, _ := t.state()
		if current == nil {
			if err := t.await(ctx); err != nil {
				return device.Burst{}, err
			}
			continue
		}
		b, err := current.Next(ctx)
		if err == nil || errors.Is(err, io.EOF) || ctx.Err() != nil || t.isClosed() || t.reopen == nil {
			return b, err
		}
		_ = t.swap(nil, err) // What has failed may well fail to close.
		t.tell("The tester is disconnected: " + err.Error() + ". Nothing is received until it is reconnected")
	}
}

// await reopens the device. It tells of each new obstacle, since a port may
// come back busy or forbidden.
func (t *tester) await(ctx context.Context) error {
	told := map[string]bool{}
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-t.closed:
			return fs.ErrClosed
		case <-time.After(retry):
		}
		next, err := t.open(ctx)
		if err == nil {
			t.tell("The tester is reconnected. Repeat any self-test made while it was disconnected")
			return t.swap(next, nil)
		}
		if ctx.Err() == nil && !told[err.Error()] {
			told[err.Error()] = true
			t.tell("Waiting for the tester: " + err.Error())
		}
	}
}

func (t *tester) open(ctx context.Context) (device.Tester, error) {
	next, err := t.reopen(ctx)
	if err != nil {
		return nil, err
	}
	if _, err := next.Identify(ctx); err != nil {
		_ = next.Close()
		return nil, err
	}
	return next, nil
}

func (t *tester) SelfTest(ctx context.Context) error {
	current, away := t.state()
	if current == nil {
		return away
	}
	if s, ok := current.(device.SelfTester); ok {
		return s.SelfTest(ctx)
	}
	return errors.ErrUnsupported
}

func (t *tester) Advice() string {
	current, _ := t.state()
	if a, ok := current.(device.Adviser); ok {
		return a.Advice()
	}
	if current == nil && !t.isClosed() {
		return "The tester was disconnected, and has not come back. Check its cable"
	}
	return ""
}

func (t *tester) Close() error {
	t.mu.Lock()
	current := t.current
	if !t.isClosed() {
		close(t.closed)
	}
	t.current, t.away = nil, fs.ErrClosed
	t.mu.Unlock()
	if current == nil {
		return nil
	}
	return current.Close()
}
