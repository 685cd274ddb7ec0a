package rig

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/radio"
)

func (s Setup) radioOptions() radio.Options {
	o := s.Radio
	o.Stdin = s.Stdin
	return o
}

func checkAudio(s Setup, path string, _ role) error { return radio.CheckAudio(path, s.radioOptions()) }
func checkIQ(s Setup, path string, _ role) error    { return radio.CheckIQ(path, s.radioOptions()) }

func checkServer(s Setup, address string, _ role) error {
	return radio.CheckServer(address, s.radioOptions())
}

func openAudio(_ context.Context, s *session, path string) (io.Closer, error) {
	return radio.OpenAudio(path, s.radioOptions())
}

func openIQ(_ context.Context, s *session, path string) (io.Closer, error) {
	return radio.OpenIQ(path, s.radioOptions())
}

func openServer(ctx context.Context, s *session, address string) (io.Closer, error) {
	return radio.Dial(ctx, address, s.radioOptions())
}

func checkDongle(s Setup, _ string, _ role) error { return radio.CheckDongle(s.radioOptions()) }

func openDongle(ctx context.Context, s *session, which string) (io.Closer, error) {
	return radio.Launch(ctx, which, s.radioOptions())
}

func openSound(_ context.Context, _ *session, name string) (io.Closer, error) {
	return radio.Record(name)
}

// homerSetup returns the setup whose tester is the homer's receiver.
func (s Setup) homerSetup() (Setup, error) {
	// A dongle has a spike at its centre, which is kept off the homer.
	const belowHomer = 121.45e6
	homer := Setup{Tester: s.Homer, Stdin: s.Stdin, Radio: s.Radio}
	homer.Radio.Center = s.HomerCenter
	switch kind, _, _ := strings.Cut(strings.ToLower(s.Homer), ":"); kind {
	case "rtltcp", "rtlsdr":
		homer.Radio.Center = cmp.Or(s.HomerCenter, belowHomer)
	case "audio", "iq", "soundcard":
	default:
		return homer, fmt.Errorf("%q cannot measure a homer. Use rtlsdr, soundcard, audio:FILE, iq:FILE or rtltcp:HOST:PORT", s.Homer)
	}
	return homer, homer.Check()
}

// measureHomer listens until a homer has been measured, or to the end of a recording.
func (s Setup) measureHomer(ctx context.Context) (device.Info, []device.Measurement, error) {
	setup, err := s.homerSetup()
	if err != nil {
		return device.Info{}, nil, err
	}
	listener, err := setup.Listen(ctx, func(string) {})
	if err != nil {
		return device.Info{}, nil, err
	}
	defer listener.Close()
	info, err := listener.Identify(ctx)
	live := info.Origin != device.Replayed
	for err == nil && ctx.Err() == nil {
		_, err = bench.Next(ctx, listener, time.Second)
		if measured, origin := listener.Homer(info.Origin); measured != nil && (live || errors.Is(err, io.EOF)) {
			info.Origin = origin
			return info, measured, nil
		}
		if errors.Is(err, context.DeadlineExceeded) {
			err = nil
		}
	}
	if err == nil || errors.Is(err, io.EOF) {
		err = errors.New("no swept tone was heard. Check the tuning, and that the receiver is set to AM")
	}
	return info, nil, err
}
