package rig

import (
	"cmp"
	"context"
	"io"

	"beaconbench/device"
	"beaconbench/device/link"
	"beaconbench/device/receiver"
	"beaconbench/internal/port"
)

// openPort opens a port, traced if that was asked for, and returns its real name.
func (s *session) openPort(name string, settings port.Settings, kind traffic) (io.ReadWriteCloser, string, error) {
	p, err := port.OpenWith(name, settings)
	if err != nil {
		return nil, "", err
	}
	conn, err := s.traced(p, p.Name(), kind)
	return conn, p.Name(), err
}

func openLink(_ context.Context, s *session, name string) (io.Closer, error) {
	conn, name, err := s.openPort(name, port.Settings{Baud: link.Baud}, linkTraffic)
	if err != nil {
		return nil, err
	}
	return link.New(conn, name), nil
}

// usualBaud is the rate of the open decoders.
const usualBaud = 115200

// A ratedStream is a receiver's bytes, with the rate that they are read at.
type ratedStream interface {
	io.ReadCloser
	Baud() int
}

func openReceiver(_ context.Context, s *session, name string) (io.Closer, error) {
	p, err := port.Open(name, cmp.Or(s.Baud, usualBaud))
	if err != nil {
		return nil, err
	}
	var stream ratedStream = p
	if s.Baud == 0 {
		stream = port.Hunt(p)
	}
	return receiver.New(stream, device.Info{Name: "Serial receiver", Place: p.Name(), Origin: device.Instrument}), nil
}
