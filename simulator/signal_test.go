package simulator

import (
	"context"
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/radio"
)

// replay records a self-test, and listens to the file.
func replay(t *testing.T, cfg Config, r Recording) (bursts []device.Burst, homer []device.Measurement, err error) {
	t.Helper()
	r.Path = filepath.Join(t.TempDir(), "signal.wav")
	_, err = simulate(t, cfg).Record(r, nil)
	check(t, err)
	open := radio.OpenAudio
	if r.Dialect == iq {
		open = radio.OpenIQ
	}
	tester, err := open(r.Path, radio.Options{})
	check(t, err)
	defer tester.Close()
	for {
		b, err := tester.Next(t.Context())
		if errors.Is(err, io.EOF) {
			return bursts, tester.Homer(), nil
		} else if err != nil {
			return bursts, nil, err
		}
		bursts = append(bursts, b)
	}
}

func shows(figures []device.Measurement, q device.Quantity, want, within float64) bool {
	return slices.ContainsFunc(figures, func(m device.Measurement) bool { return m.Quantity == q && math.Abs(m.Value-want) <= within })
}

func TestRecordingsCarryTheMessagesFaults(t *testing.T) {
	m := parse(t, long)
	for fault, want := range map[Fault]func([]device.Burst) bool{
		"": func(b []device.Burst) bool {
			return len(b) == 1 && b[0].Message == m.WithSync(frame.SyncSelfTest) && b[0].Simulated
		},
		LiveBurst: func(b []device.Burst) bool { return len(b) == 1 && b[0].FrameSync() == frame.SyncNormal },
		BadBCH1:   func(b []device.Burst) bool { return len(b) == 1 && b[0].Message.BCH1() == frame.BCHBad },
		TwoIDs: func(b []device.Burst) bool {
			return len(b) == 2 && b[0].Message.ID() != m.ID() && b[1].Message.ID() == m.ID()
		},
		Silent: func(b []device.Burst) bool { return len(b) == 0 },
		Unplug: func(b []device.Burst) bool { return len(b) == 0 },
	} {
		for _, d := range []Dialect{audio, iq} {
			bursts, _, err := replay(t, Config{Fault: fault, Holds: m}, Recording{Dialect: d, Rate: 24000})
			if !want(bursts) || (err != nil) != (fault == Unplug) {
				t.Errorf("%q as %s: %d bursts, %v", fault, d, len(bursts), err)
			}
		}
	}
}

// The values are those that the faults' descriptions promise.
func TestRecordingsCarryTheTransmittersFaults(t *testing.T) {
	for _, c := range []struct {
		fault        Fault
		quantity     device.Quantity
		want, within float64
	}{
		{OffFrequency, device.Frequency, 406_055_300, 1},
		{SlowBitRate, device.BitRate, 392, 0.1},
		{LowDeviation, device.PhaseNegative, -0.8, 0.02},
		{SlowEdges, device.Rise, 400, 15},
		{ShortPreamble, device.Preamble, 150, 0.3},
		{StuckCarrier, device.Overrun, 300, 150},
		{SlowPower, device.PowerRise, 12, 0.5},
		{Spur, device.MaskMargin, -20, 1.5},
		{Drift, device.Drift, 100, 1},
		{OffChipRate, device.ChipRate, 38_403, 0.1},
		{OffIQOffset, device.IQOffset, 0.4, 0.01},
		{WeakQ, device.IQBalance, 30, 2},
		{HighEVM, device.EVM, 7, 0.5},
	} {
		cfg := Config{Fault: c.fault}
		if strings.HasPrefix(c.fault.Describe(), "second generation") {
			cfg.Holds = parse(t, "8BB840055BE3F83E07FFC1F2AF5C6DB8AA47FFF003FFFFFFE508CA2B781BE79")
		}
		bursts, _, err := replay(t, cfg, Recording{Dialect: iq})
		if err != nil || len(bursts) != 1 {
			t.Errorf("%s: %d bursts, %v", c.fault, len(bursts), err)
		} else if !shows(bursts[0].Measurements, c.quantity, c.want, c.within) {
			t.Errorf("%s: measured %v", c.fault, bursts[0].Measurements)
		}
	}
	for _, d := range []Dialect{audio, iq} {
		_, homer, err := replay(t, Config{Fault: FastSweep}, Recording{Dialect: d, Rate: 48000, Center: 121.5e6})
		if !shows(homer, device.SweepRate, 5, 0.05) || !shows(homer, device.SweepDirection, -1, 0) {
			t.Errorf("the homer as %s: %v, %v", d, homer, err)
		}
	}
}

func TestBadRecordings(t *testing.T) {
	for want, r := range map[string]Recording{
		"only the dialects":  {Dialect: rtlTCP, Path: "a.wav"},
		"no known extension": {Dialect: audio, Path: "a.mp3"},
		"not audio":          {Dialect: audio, Path: "a.cu8"},
		"samples a second":   {Dialect: iq, Path: "a.cu8", Rate: 2.4},
		"pick up neither":    {Dialect: iq, Path: "a.cu8", Center: 433e6},
	} {
		r.Path = filepath.Join(t.TempDir(), r.Path)
		if _, err := simulate(t, Config{}).Record(r, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDongleHearsWhatWasWritten(t *testing.T) {
	s, m := simulate(t, Config{}), parse(t, short)
	ctx, stop := context.WithCancel(t.Context())
	address, served := make(chan string, 1), make(chan error)
	go func() { served <- s.Serve(ctx, "rtl_tcp", func(p Ports) { address <- p.Main }) }()
	tester, err := radio.Dial(ctx, <-address, radio.Options{Rate: 240_000})
	check(t, err)
	defer tester.Close()
	if info, _ := tester.Identify(ctx); info.Origin != device.Simulated || !strings.HasPrefix(info.Place, "127.0.0.1:") {
		t.Errorf("it is %+v", info)
	}
	check(t, dial(t, s).Write(ctx, m.WithSync(frame.SyncNormal)))
	_, err = tester.Drain(ctx)
	check(t, err)
	b, err := tester.Next(ctx)
	if b.Message != m.WithSync(frame.SyncSelfTest) || !b.Simulated || !shows(b.Measurements, device.Frequency, 406_031_120, 1) {
		t.Errorf("heard %v with %v, %v", b.Message, b.Measurements, err)
	}
	stop()
	check(t, <-served)
}
