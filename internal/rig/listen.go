package rig

import (
	"context"
	"errors"
	"sync/atomic"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/resume"
)

// A Listener is a tester that listens on when a pulled cable returns.
type Listener struct {
	device.Tester
	open atomic.Pointer[bench.Devices]
}

// Listen opens the tester alone. tell hears when it is lost, and when it is back.
func (s Setup) Listen(ctx context.Context, tell func(news string)) (*Listener, error) {
	s.Programmer, s.Tester = "", s.spec(tester)
	l := &Listener{}
	reopen := func(ctx context.Context) (device.Tester, error) {
		devices, err := s.Open(ctx)
		if err != nil {
			return nil, err
		}
		if lost := l.open.Swap(&devices); lost != nil {
			_ = lost.Close()
		}
		return devices.Tester, nil
	}
	first, err := reopen(ctx)
	if err != nil {
		return nil, err
	}
	l.Tester = resume.Tester(first, reopen, tell)
	return l, nil
}

// Close closes the tester, and all that was opened with it.
func (l *Listener) Close() error {
	_ = l.Tester.Close()
	return l.open.Load().Close()
}

// SelfTest implements [device.SelfTester].
func (l *Listener) SelfTest(ctx context.Context) error {
	if s, ok := l.open.Load().Tester.(device.SelfTester); ok {
		return s.SelfTest(ctx)
	}
	return errors.ErrUnsupported
}

// Advice implements [device.Adviser].
func (l *Listener) Advice() string {
	if a, ok := l.Tester.(device.Adviser); ok {
		return a.Advice()
	}
	return ""
}

// A meter is a tester that has the signal's samples.
type meter interface {
	Level() (dbfs float64, overloaded bool)
	Homer() []device.Measurement
	Progress() (done, total int64)
}

// Level returns the strength of a radio's input. ok is false for any other tester.
func (l *Listener) Level() (dbfs float64, overloaded, ok bool) {
	m, ok := l.open.Load().Tester.(meter)
	if ok {
		dbfs, overloaded = m.Level()
	}
	return dbfs, overloaded, ok
}

// Homer returns what a radio has measured of a homer so far.
func (l *Listener) Homer() []device.Measurement {
	if m, ok := l.open.Load().Tester.(meter); ok {
		return m.Homer()
	}
	return nil
}

// Progress returns how far a radio has read into its file. total is zero if that is not known.
func (l *Listener) Progress() (done, total int64) {
	if m, ok := l.open.Load().Tester.(meter); ok {
		return m.Progress()
	}
	return 0, 0
}
