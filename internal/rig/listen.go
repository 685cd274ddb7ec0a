package rig

import (
	"context"
	"errors"
	"sync/atomic"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/radio"
	"beaconbench/internal/rig/meter"
	"beaconbench/internal/rig/port"
	"beaconbench/internal/rig/resume"
)

// A Listener is a tester that listens on when a pulled cable returns.
type Listener struct {
	device.Tester
	open atomic.Pointer[bench.Devices]
	line atomic.Pointer[port.Port]
}

// Listen opens the tester alone. tell hears when it is lost, and when it is back.
func (s Setup) Listen(ctx context.Context, tell func(news string)) (*Listener, error) {
	l := &Listener{}
	s.Tester = s.Hearer()
	s.Programmer = Device{}
	s.Meter = meter.Spec{}
	s.onLine, s.listens = l.line.Store, true
	reopen := func(ctx context.Context) (device.Tester, error) {
		devices, err := s.Open(ctx)
		if err != nil {
			return nil, err
		}
		lost := l.open.Swap(&devices)
		if lost != nil {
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

// Baud returns the rate at which a text receiver is being heard, or zero for any other tester.
func (l *Listener) Baud() int {
	if p := l.line.Load(); p != nil {
		return p.Baud()
	}
	return 0
}

// Advice implements [device.Adviser].
func (l *Listener) Advice() string {
	if a, ok := l.Tester.(device.Adviser); ok {
		return a.Advice()
	}
	return ""
}

// radio returns the tester if it is one that has the signal's samples, and else nil.
func (l *Listener) radio() *radio.Tester {
	t, _ := l.open.Load().Tester.(*radio.Tester)
	return t
}

// Level returns the meter of a radio's input, or nil for any other tester.
func (l *Listener) Level() bench.Level { return l.open.Load().Level }

// Homer returns what a radio has measured of a homer so far. Their origin is the
// one given, unless the simulator made the signal.
func (l *Listener) Homer(origin device.Origin) ([]device.Measurement, device.Origin) {
	t := l.radio()
	switch {
	case t == nil:
		return nil, origin
	case t.Simulated():
		origin = device.Simulated
	}
	return t.Homer(), origin
}

// Progress returns how far a radio has read into its file. total is zero if that is not known.
func (l *Listener) Progress() (done, total int64) {
	if t := l.radio(); t != nil {
		return t.Progress()
	}
	return 0, 0
}
