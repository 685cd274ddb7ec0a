package rig

import (
	"cmp"
	"context"
	"errors"
	"io"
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

func checkAudio(s Setup, d Device, _ Role) error {
	return radio.CheckAudio(d.argument, s.radioOptions())
}
func checkIQ(s Setup, d Device, _ Role) error { return radio.CheckIQ(d.argument, s.radioOptions()) }
func checkServer(s Setup, d Device, _ Role) error {
	return radio.CheckServer(d.argument, s.radioOptions())
}
func checkDongle(s Setup, _ Device, _ Role) error { return radio.CheckDongle(s.radioOptions()) }

func openAudio(_ context.Context, s *session, d Device) (io.Closer, error) {
	return radio.OpenAudio(d.argument, s.radioOptions())
}

func openIQ(_ context.Context, s *session, d Device) (io.Closer, error) {
	return radio.OpenIQ(d.argument, s.radioOptions())
}

func openServer(ctx context.Context, s *session, d Device) (io.Closer, error) {
	return radio.Dial(ctx, d.argument, s.radioOptions())
}

func openDongle(ctx context.Context, s *session, d Device) (io.Closer, error) {
	return radio.Launch(ctx, d.argument, s.radioOptions())
}

func openSound(_ context.Context, _ *session, d Device) (io.Closer, error) {
	return radio.Record(d.argument)
}

// homerSetup returns the setup whose tester is the homer's receiver.
func (s Setup) homerSetup() Setup {
	// A dongle has a spike at its centre, which is kept off the homer.
	const belowHomer = 121.45e6
	homer := Setup{Tester: s.Homer, Stdin: s.Stdin, Radio: s.Radio}
	homer.Radio.Center = s.HomerCenter
	if s.Homer.is(tunable) {
		homer.Radio.Center = cmp.Or(s.HomerCenter, belowHomer)
	}
	return homer
}

// measureHomer listens until a homer has been measured, or to the end of a recording.
func (s Setup) measureHomer(ctx context.Context) (device.Info, []device.Measurement, error) {
	listener, err := s.homerSetup().Listen(ctx, func(string) {})
	if err != nil {
		return device.Info{}, nil, err
	}
	defer listener.Close()
	info, err := listener.Identify(ctx)
	live := info.Origin != device.Replayed
	for err == nil && ctx.Err() == nil {
		_, err = bench.Next(ctx, listener, time.Second)
		measured, origin := listener.Homer(info.Origin)
		// A recording is measured as a whole.
		if measured != nil && (live || errors.Is(err, io.EOF)) {
			info.Origin = origin
			return info, measured, nil
		}
		if errors.Is(err, context.DeadlineExceeded) {
			err = nil
		}
	}
	if err == nil || errors.Is(err, io.EOF) {
		err = errors.New("no swept tone was received. Check the tuning, and that the receiver is set to AM")
	}
	return info, nil, err
}
