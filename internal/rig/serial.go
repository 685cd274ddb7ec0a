package rig

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"beaconbench/device"
	"beaconbench/device/link"
	"beaconbench/internal/rig/port"
	"beaconbench/internal/rig/profile"
	"beaconbench/internal/rig/trace"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/wire/baud"
)

// openPort opens a port, traced if that was asked for, and returns its real name.
func (s *session) openPort(
	name string, settings port.Settings, kind trace.Kind,
) (io.ReadWriteCloser, string, error) {
	p, err := port.OpenWith(name, settings)
	if err != nil {
		return nil, "", err
	}
	conn, err := s.traced(p, p.Name(), kind)
	return conn, p.Name(), err
}

func openLink(_ context.Context, s *session, d Device) (io.Closer, error) {
	conn, name, err := s.openPort(d.argument, port.Settings{Baud: link.Baud}, trace.Link)
	if err != nil {
		return nil, err
	}
	return link.New(conn, name), nil
}

// A receiverLine is a receiver's bytes, with what its advice needs to know of their rate.
type receiverLine struct {
	io.ReadCloser
	port   *port.Port
	hunter *port.Hunter // nil if the rate was given
}

func (l receiverLine) Baud() int    { return l.port.Baud() }
func (l receiverLine) Hunted() bool { return l.hunter != nil && l.hunter.Hunted() }

// Write is there for the trace's sake. A receiver is sent nothing.
func (receiverLine) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

// openSerial opens the instrument that the profile describes, or else a receiver that prints text.
func openSerial(_ context.Context, s *session, d Device) (io.Closer, error) {
	if s.hasProfileFor(d) {
		return s.openProfiled(d.argument)
	}
	return s.openReceiver(d.argument)
}

func (s *session) openReceiver(name string) (io.Closer, error) {
	line, name, err := s.openLine(name)
	if err != nil {
		return nil, err
	}
	return overhear(line, device.Info{Name: "Serial receiver", Place: name, Origin: device.Instrument}), nil
}

// openLine opens a port that is only listened to, and returns its real name.
func (s *session) openLine(name string) (io.ReadCloser, string, error) {
	p, err := port.Open(name, cmp.Or(s.Baud, baud.Usual))
	if err != nil {
		return nil, "", err
	}
	line := receiverLine{ReadCloser: p, port: p}
	if s.Baud == 0 {
		line.hunter = port.Hunt(p)
		line.ReadCloser = line.hunter
	}
	if s.onLine != nil {
		s.onLine(p)
	}
	line.ReadCloser, err = s.traced(line, p.Name(), trace.Receiver)
	return line, p.Name(), err
}

func checkSerial(s Setup, d Device, role Role) error {
	if !s.hasProfileFor(d) {
		return nil
	}
	p, err := profile.Load(s.Profile)
	switch {
	case err != nil:
		return err
	case role == Programmer && !p.Programs():
		return fmt.Errorf("the profile %s has no write command, so it cannot program. Use it with verify", s.Profile)
	case role == Tester && !p.Tests():
		return prose.Errorf("the profile %s has no fetch command, so it cannot receive a burst. "+
			"Use ‹tester› to choose another device",
			s.Profile)
	}
	return nil
}

func (s *session) openProfiled(name string) (io.Closer, error) {
	p, err := profile.Load(s.Profile)
	if err != nil {
		return nil, err
	}
	settings := p.Link
	settings.Baud = cmp.Or(s.Baud, settings.Baud)
	conn, name, err := s.openPort(name, port.Settings{
		Baud: settings.Baud, DataBits: settings.DataBits, Parity: port.Parity(settings.Parity),
		StopBits: settings.StopBits, DTR: &settings.DTR, RTS: &settings.RTS,
	}, trace.Profile)
	if err != nil {
		return nil, err
	}
	return profile.New(p, conn, name), nil
}
