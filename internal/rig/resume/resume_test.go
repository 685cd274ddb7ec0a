package resume_test

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/device"
	"beaconbench/internal/rig/resume"
)

var errPulled = errors.New("pulled")

// A fake gives one burst, if it has one, and then its error.
type fake struct {
	origin      device.Origin
	burst       string
	mute, err   error
	closes, ran int
}

func (f *fake) Identify(context.Context) (device.Info, error) {
	return device.Info{Origin: f.origin}, f.mute
}
func (f *fake) SelfTest(context.Context) error { f.ran++; return nil }
func (f *fake) Close() error                   { f.closes++; return nil }

func (f *fake) Next(context.Context) (b device.Burst, err error) {
	if b.Raw, f.burst = f.burst, ""; b.Raw == "" {
		err = f.err
	}
	return b, err
}

func TestListeningResumes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		first, booting, back := &fake{burst: "one", err: errPulled}, &fake{mute: errors.New("mute")}, &fake{burst: "two", err: io.EOF}
		attempts := []*fake{nil, nil, booting, back}
		var told []string
		r := resume.Tester(first, func(context.Context) (device.Tester, error) {
			next := attempts[0]
			if attempts = attempts[1:]; next == nil {
				return nil, errors.New("absent")
			}
			return next, nil
		}, func(text string) { told = append(told, text) })
		for _, want := range []string{"one", "two"} {
			if b, err := r.Next(t.Context()); b.Raw != want {
				t.Fatalf("got %q, %v; want %s", b.Raw, err, want)
			}
		}
		if _, err := r.Next(t.Context()); !errors.Is(err, io.EOF) {
			t.Errorf("at the end: %v", err)
		}
		if err := errors.Join(r.(device.SelfTester).SelfTest(t.Context()), r.Close(), r.Close()); err != nil || back.ran != 1 {
			t.Errorf("%d self-tests, %v", back.ran, err)
		}
		if first.closes != 1 || booting.closes != 1 || back.closes != 1 {
			t.Errorf("closed %d, %d and %d times", first.closes, booting.closes, back.closes)
		}
		if len(told) != 4 || !strings.Contains(told[0], "pulled") || !strings.Contains(told[3], "is reconnected") {
			t.Errorf("told %q", told)
		}
	})
}

func TestWaitingEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := resume.Tester(&fake{err: errPulled}, func(context.Context) (device.Tester, error) { return nil, errPulled }, func(string) {})
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		if _, err := r.Next(ctx); !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(r.(device.Adviser).Advice(), "cable") {
			t.Errorf("at the deadline: %v", err)
		}
		time.AfterFunc(time.Minute, func() { _ = r.Close() })
		if _, err := r.Next(t.Context()); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("on Close: %v", err)
		}
	})
}

func TestAFileIsNotReadAgain(t *testing.T) {
	r := resume.Tester(&fake{origin: device.Replayed, err: errPulled},
		func(context.Context) (device.Tester, error) { return &fake{burst: "again"}, nil }, func(string) {})
	_, _ = r.Identify(t.Context())
	if b, err := r.Next(t.Context()); !errors.Is(err, errPulled) {
		t.Errorf("got %q, %v", b.Raw, err)
	}
}
