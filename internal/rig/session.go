package rig

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/radio"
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

// closeOnRelease is for something whose failure to close spoils nothing, since its work is done by then.
func (s *session) closeOnRelease(c io.Closer) {
	s.onRelease(func() error {
		_ = c.Close()
		return nil
	})
}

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
	if err := s.checkDevice(s.Programmer, Programmer); err != nil {
		return frame.Message{}, err
	}
	// This is only a look at the beacon: nobody is asked, and the simulator has no fault.
	s.Ask, s.Fault = nil, ""
	s.Intended, s.Old = frame.Message{}, frame.Message{}
	opening := &session{Setup: s}
	defer func() { _ = opening.release() }()
	p, err := open[device.Programmer](ctx, opening, s.Programmer)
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
	if !s.Programmer.IsZero() {
		devices.Programmer, err = open[device.Programmer](ctx, s, s.Programmer)
		if err != nil {
			return err
		}
	}
	if err := s.openTester(ctx, devices); err != nil {
		return err
	}
	if s.Hearer().Simulated() {
		simulated := newPanel(s.simulator, cmp.Or(s.Speed, DefaultSpeed))
		devices.Panel = simulated
		if s.SwitchedOn {
			s.closeOnRelease(devices.Tester)
			devices.Tester = simulated
		}
	}
	if !s.Homer.IsZero() {
		s.addHomer(devices)
	}
	if err := s.openMeter(ctx, devices); err != nil {
		return err
	}
	return s.startFeed(ctx)
}

func (s *session) addHomer(devices *bench.Devices) {
	tester, isRadio := devices.Tester.(*radio.Tester)
	devices.Homer = func(ctx context.Context) (device.Info, []device.Measurement, error) {
		// One dongle may have to serve for both.
		if isRadio {
			_ = tester.Close()
		}
		return s.measureHomer(ctx)
	}
	if isRadio {
		devices.Reopen = func(ctx context.Context) (device.Tester, error) { return open[device.Tester](ctx, s, s.Hearer()) }
	}
}

func (s *session) openTester(ctx context.Context, devices *bench.Devices) (err error) {
	hearer := s.Hearer()
	if both, ok := devices.Programmer.(device.Tester); ok && hearer == s.Programmer {
		devices.Tester = both
		return nil
	}
	devices.Tester, err = open[device.Tester](ctx, s, hearer)
	if err != nil {
		return err
	}
	devices.Piped, devices.Awaited = hearer.piped(), hearer.awaited()
	if t, ok := devices.Tester.(*radio.Tester); ok {
		devices.Level = t.Level
	}
	if hearer.ByHand() {
		devices.Prompt = s.prompt
	}
	return nil
}

// prompt has the technician do something, and waits until they say that it is done.
func (s *session) prompt(ctx context.Context, instruction string) error {
	_, err := s.Ask(ctx, Doing(instruction))
	return err
}

func (s *session) await(ctx context.Context, instruction string, must bool) error {
	if s.Ask == nil {
		return bench.ErrUnattended
	}
	sheet := Doing(instruction)
	sheet.Questions[0].Optional = !must
	_, err := s.Ask(ctx, sheet)
	return err
}

func (s *session) openMeter(ctx context.Context, devices *bench.Devices) error {
	if s.Meter.IsZero() {
		return nil
	}
	m, err := s.Meter.Open(ctx, func(name string, baud int) (io.ReadWriteCloser, error) {
		return port.Open(name, baud)
	})
	if err != nil {
		return fmt.Errorf("the meter cannot be used: %w", err)
	}
	devices.Meter, devices.Await = m, s.await
	s.closeOnRelease(m)
	return nil
}

// open opens a device that has been checked, as a programmer or as a tester.
func open[D io.Closer](ctx context.Context, s *session, d Device) (D, error) {
	var none D
	opened, err := d.driver.open(ctx, s, d)
	if err != nil {
		return none, err
	}
	playing, ok := opened.(D)
	if !ok {
		return none, errors.Join(fmt.Errorf("the driver of %s cannot do what its row says", d), opened.Close())
	}
	return playing, nil
}
