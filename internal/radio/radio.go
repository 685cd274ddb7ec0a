// Package radio makes a tester of a receiver's samples: audio or I/Q from a
// file or a pipe, a sound input, or an RTL-SDR behind rtl_tcp. It only ever receives.
package radio

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/radio/homer"
	"beaconbench/internal/radio/rtltcp"
	"beaconbench/internal/radio/samples"
	"beaconbench/internal/radio/sound"
	"beaconbench/internal/text/prose"
)

// Options say what the samples cannot. A zero value is one not given.
type Options struct {
	// The rate is in samples a second, and the tuning in hertz.
	Rate, Center float64
	// ClockPPM is the accuracy of the receiver's clock, as the shop states it.
	ClockPPM float64
	// Format overrules a file's ending.
	Format string
	// Gain is an RTL-SDR's, in decibels. Without it, the lowest is used.
	Gain *float64
	// Stdin is what a file named - reads, in place of [os.Stdin].
	Stdin io.Reader
}

func (o Options) label(kind samples.Kind) samples.Label {
	return samples.Label{Kind: kind, Rate: o.Rate, Center: o.Center, Format: o.Format}
}

func (o Options) checkClock() error {
	if !(o.ClockPPM >= 0) || math.IsInf(o.ClockPPM, 0) {
		return fmt.Errorf("%g ppm is not a valid clock accuracy. Enter a value such as 0.5", o.ClockPPM)
	}
	return nil
}

// OpenAudio reads a receiver's audio from a file, or from standard input if path is "-".
func OpenAudio(path string, o Options) (*Tester, error) { return open(path, samples.Audio, o) }

// OpenIQ reads I/Q samples from a file, or from standard input if path is "-".
func OpenIQ(path string, o Options) (*Tester, error) { return open(path, samples.IQ, o) }

// CheckAudio finds what would stop [OpenAudio]. It takes nothing from a pipe,
// so what is wrong with a pipe's samples is left to [Tester.Next].
func CheckAudio(path string, o Options) error { return check(path, samples.Audio, o) }

// CheckIQ is [CheckAudio] for [OpenIQ].
func CheckIQ(path string, o Options) error { return check(path, samples.IQ, o) }

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func check(path string, kind samples.Kind, o Options) error {
	if err := o.checkClock(); err != nil {
		return err
	}
	if isPipe(path) {
		return o.label(kind).CheckPipe()
	}
	s, err := samples.Open(path, o.label(kind))
	if err != nil {
		return err
	}
	return s.Close()
}

func open(path string, kind samples.Kind, o Options) (*Tester, error) {
	if err := check(path, kind, o); err != nil {
		return nil, err
	}
	info := device.Info{Name: "Receiver audio", Place: path, Origin: device.Replayed}
	if kind == samples.IQ {
		info.Name = "I/Q samples"
	}
	source := func() (*samples.Stream, error) { return samples.Open(path, o.label(kind)) }
	if path == "-" {
		info.Place = "standard input"
		source = func() (*samples.Stream, error) {
			return samples.OpenPipe(cmp.Or[io.Reader](o.Stdin, os.Stdin), info.Place, o.label(kind))
		}
	}
	return start(&Tester{info: info, kind: kind, clockPPM: o.ClockPPM, piped: isPipe(path)}, source), nil
}

// The band of the 406 MHz beacons, in hertz.
const bandLow, bandHigh = 406.0e6, 406.1e6

// coversBand reports whether any of the band is in the samples, or may be.
func coversBand(rate, center float64) bool {
	return center == 0 || center+rate/2 > bandLow && center-rate/2 < bandHigh
}

// CheckServer finds what would stop [Dial], short of connecting.
func CheckServer(address string, o Options) error {
	_, err := o.tuning()
	return cmp.Or(rtltcp.CheckAddress(address), err)
}

// tuning puts the centre, where a dongle has its DC spike, just under the band.
// It keeps to the user's centre only for a homer.
func (o Options) tuning() (rtltcp.Tuning, error) {
	t := rtltcp.Tuning{Rate: math.Round(cmp.Or(o.Rate, 1_024_000)), Center: math.Round(o.Center)}
	if o.Gain != nil {
		t.Gain = *o.Gain
	}
	if err := cmp.Or(t.Check(), o.checkClock()); err != nil {
		return t, err
	}
	switch {
	case coversBand(t.Rate, t.Center):
		spare := t.Rate/2 - (bandHigh - bandLow)
		t.Center = math.Round(bandLow - min(spare/2, 50e3))
	case homer.Nominal(t.Rate, t.Center) == 0:
		return t, prose.Errorf("tuned to %.0f Hz, the dongle would receive no beacon. Leave out ‹center› for 406 MHz, or use 121450000 for the homer", o.Center)
	}
	return t, nil
}

// Dial listens through the rtl_tcp server at HOST:PORT. The tester outlives ctx.
func Dial(ctx context.Context, address string, o Options) (*Tester, error) {
	return dongle(ctx, rtltcp.Dial, address, o)
}

// CheckDongle finds what is wrong with the options for [Launch].
func CheckDongle(o Options) error {
	_, err := o.tuning()
	return err
}

// Launch is [Dial] with a server of its own, for the dongle with the given index or serial number, or the first.
func Launch(ctx context.Context, which string, o Options) (*Tester, error) {
	return dongle(ctx, rtltcp.Launch, which, o)
}

// Record listens to a receiver on the named sound input, or on the usual one.
func Record(name string) (*Tester, error) {
	in, err := sound.Open(name)
	if err != nil {
		return nil, err
	}
	stream := samples.NewStream(in, samples.Header{Rate: sound.Rate, Channels: 1, Encoding: samples.S16})
	t := &Tester{info: device.Info{Name: "FM receiver", Place: in.Name, Origin: device.Instrument}, kind: samples.Audio, live: in, header: stream.Header}
	return start(t, func() (*samples.Stream, error) { return stream, nil }), nil
}

func dongle(ctx context.Context, connect func(context.Context, string, rtltcp.Tuning) (*rtltcp.Client, error), address string, o Options) (*Tester, error) {
	tuning, err := o.tuning()
	if err != nil {
		return nil, err
	}
	client, err := connect(ctx, address, tuning)
	if err != nil {
		return nil, err
	}
	info := device.Info{Name: strings.TrimSpace("RTL-SDR " + client.Tuner), Place: address, Origin: device.Instrument}
	if client.Simulated {
		info.Name, info.Origin = "Simulated RTL-SDR", device.Simulated
	}
	stream := samples.NewStream(client, samples.Header{
		Rate: tuning.Rate, Center: tuning.Center, Channels: 2, Encoding: samples.U8, Simulated: client.Simulated,
	})
	// A dongle tunes in steps, and has been found 95 Hz low here.
	const step = 150
	t := &Tester{info: info, kind: samples.IQ, clockPPM: o.ClockPPM, tuningError: step, live: client, header: stream.Header}
	return start(t, func() (*samples.Stream, error) { return stream, nil }), nil
}
