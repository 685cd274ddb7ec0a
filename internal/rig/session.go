package rig

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/radio"
	"beaconbench/internal/rig/meter"
	"beaconbench/internal/rig/port"
	"beaconbench/simulator"
)

// A session is a setup being opened, with what its devices share.
type session struct {
	Setup
	simulator *simulator.Simulator
	traceFile io.Writer
	releases  []func() error
}

// onRelease adds something to do after the devices are closed. The last added is done first.
func (s *session) onRelease(release func() error) { s.releases = append(s.releases, release) }

func (s *session) release() error {
	var errs []error
	for _, release := range slices.Backward(s.releases) {
		errs = append(errs, release())
	}
	s.releases = nil
	return errors.Join(errs...)
}

// Open opens the devices. After an error, none is left open.
func (s Setup) Open(ctx context.Context) (bench.Devices, error) {
	if err := s.Check(); err != nil {
		return bench.Devices{}, err
	}
	opening := &session{Setup: s}
	devices := bench.Devices{Release: opening.release}
	if err := opening.open(ctx, &devices); err != nil {
		_ = devices.Close()
		return bench.Devices{}, err
	}
	return devices, nil
}

// Read opens the programmer alone, and returns what the beacon holds.
func (s Setup) Read(ctx context.Context) (frame.Message, error) {
	s.Fault, s.Intended, s.Old, s.Ask = "", frame.Message{}, frame.Message{}, nil
	opening := &session{Setup: s}
	defer func() { _ = opening.release() }()
	p, err := open[device.Programmer](ctx, opening, programmer)
	if err != nil {
		return frame.Message{}, err
	}
	defer p.Close()
	if _, err := p.Identify(ctx); err != nil {
		return frame.Message{}, err
	}
	return p.Read(ctx)
}

func (s *session) open(ctx context.Context, devices *bench.Devices) (err error) {
	if s.Programmer != "" {
		if devices.Programmer, err = open[device.Programmer](ctx, s, programmer); err != nil {
			return err
		}
	}
	if both, ok := devices.Programmer.(device.Tester); ok && s.spec(tester) == s.Programmer {
		devices.Tester = both
	} else if devices.Tester, err = open[device.Tester](ctx, s, tester); err != nil {
		return err
	}
	_, argument, _ := strings.Cut(s.Tester, ":")
	devices.Piped = isPipe(argument)
	if s.Homer != "" {
		devices.Homer = func(ctx context.Context) (device.Info, []device.Measurement, error) {
			// One dongle may have to serve for both.
			_ = devices.Tester.Close()
			return s.measureHomer(ctx)
		}
	}
	if t, ok := devices.Tester.(*radio.Tester); ok {
		devices.Level = t.Level
	}
	if _, ok := devices.Tester.(*guidedTester); ok {
		devices.Prompt = func(ctx context.Context, text string) error {
			_, err := s.Ask(ctx, Sheet{Instruction: text, Questions: []Question{{Label: "Press Enter when it is over", Check: func(string) error { return nil }}}})
			return err
		}
	}
	if err := s.openMeter(ctx, devices); err != nil {
		return err
	}
	return s.startFeed(ctx)
}

func (s *session) openMeter(ctx context.Context, devices *bench.Devices) error {
	if s.Meter == "" {
		return nil
	}
	spec, err := meter.Parse(s.Meter, s.Meters)
	if err != nil {
		return err
	}
	m, err := spec.Open(ctx, func(name string, baud int) (io.ReadWriteCloser, error) { return port.Open(name, baud) })
	if err != nil {
		return fmt.Errorf("the meter cannot be used: %w", err)
	}
	devices.Meter = m
	s.onRelease(func() error { _ = m.Close(); return nil }) // Its readings are in by then.
	return nil
}

func open[D io.Closer](ctx context.Context, s *session, r role) (D, error) {
	var none D
	d, argument, err := s.find(r)
	if err != nil {
		return none, err
	}
	opened, err := d.open(ctx, s, argument)
	if err != nil {
		return none, err
	}
	playing, ok := opened.(D)
	if !ok {
		return none, errors.Join(fmt.Errorf("%s cannot be the %s", s.spec(r), r), opened.Close())
	}
	return playing, nil
}
