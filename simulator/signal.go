package simulator

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/radio/samples"
	"beaconbench/internal/radio/synth"
	"beaconbench/internal/text/safefile"
)

const (
	// The beacon and the noise, against a receiver's full scale.
	signalLevel, noiseLevel = 0.25, 0.01
	// quiet is the seconds of noise on each side of a burst.
	quiet = 0.3
	// homerTime is the seconds of a homer's recording.
	homerTime = 2
	// fastSweep is the sweeps a second of the fault of that name.
	fastSweep = 5
	// overrun is the seconds for which a stuck carrier stays on.
	overrun = 0.6
)

// A transmission is a burst of either generation.
type transmission interface {
	synth.Signal
	End() float64
}

// burst returns the signal of m, with the figures that a Bench Link tester would report.
func (f Fault) burst(m frame.Message, start float64) (transmission, error) {
	if m.Protocol() == frame.SecondGeneration {
		return f.spread(m, start)
	}
	b, err := synth.NewBurst(m)
	if b.Start = start; f == StuckCarrier {
		b.Overrun = overrun
	}
	for _, figure := range f.skew(measure(m)) {
		switch figure.Quantity { //nolint:exhaustive // the others follow from these
		case device.Frequency:
			b.Frequency = figure.Value
		case device.Preamble:
			b.Preamble = figure.Value / 1e3
		case device.BitRate:
			b.BitRate = figure.Value
		case device.PhasePositive:
			b.Deviation = figure.Value
		case device.Rise:
			b.Rise = figure.Value / 1e6
		case device.PowerRise:
			b.PowerRise = figure.Value / 1e3
		case device.MaskMargin:
			const mask = -35 // dBc, at the spur's distance
			b.Spur = math.Pow(10, (mask-figure.Value)/20)
		case device.Drift:
			b.Drift = figure.Value
		}
	}
	return b, err
}

func (f Fault) spread(m frame.Message, start float64) (synth.Spread, error) {
	b, err := synth.NewSpread(m)
	if b.Start = start; f == StuckCarrier {
		b.Overrun = overrun
	}
	for _, figure := range f.skew(measure(m)) {
		switch figure.Quantity { //nolint:exhaustive // the others follow from these
		case device.Frequency:
			b.Frequency = figure.Value
		case device.ChipRate:
			b.ChipRate = figure.Value
		case device.IQOffset:
			b.Lag = figure.Value
		case device.IQBalance:
			b.Balance = 1 - figure.Value/100
		case device.EVM:
			b.Ripple = figure.Value / 100 * math.Sqrt2
		}
	}
	return b, err
}

// homers returns the homer on 121.5 MHz and on 243 MHz.
func (f Fault) homers() []synth.Signal {
	vhf := synth.NewHomer()
	if f == FastSweep {
		vhf.Rate = fastSweep
	}
	if f == Silent {
		vhf.Stop = 0
	}
	uhf := vhf
	uhf.Frequency *= 2
	return []synth.Signal{vhf, uhf}
}

// A Recording describes a file of what a receiver gives on a self-test.
type Recording struct {
	// Dialect is "audio" or "iq".
	Dialect Dialect
	// The rate is in samples a second, and the tuning in hertz. Zero
	// chooses one that suits the burst. At 121.5 or 243 MHz the homer is heard.
	Rate, Center float64
	// Path is the file, whose ending tells its format: .wav, .sigmf, or a raw
	// one such as .cu8 or .s16, which has no room to say that it is simulated.
	Path string
}

// Record writes a recording, and returns it with its rate and tuning filled in.
// If out is not nil, a WAV is written there instead.
func (s *Simulator) Record(r Recording, out io.Writer) (Recording, error) {
	label, err := r.label()
	if err != nil {
		return r, err
	}
	signals, seconds, err := s.scene()
	if err != nil {
		return r, err
	}
	if s.beacon.read().Protocol() == frame.SecondGeneration && (label.Center == 0 || label.Center > 400e6) && (label.Kind != samples.IQ || label.Rate < 100e3) {
		return r, errors.New("a second-generation burst is 80 kHz wide, and an FM receiver cannot receive it. Use the dialect iq, at 100000 samples a second or more")
	}
	if label.Center == 0 {
		label.Center = s.tuningFor(label)
	}
	r.Rate, r.Center = label.Rate, label.Center
	inReach := func(s synth.Signal) bool { return math.Abs(s.Carrier()-r.Center) < r.Rate/2 }
	receiver := synth.Receiver{Rate: r.Rate, Center: r.Center, Level: signalLevel, Noise: noiseLevel}
	hear := receiver.FM
	if homers := s.fault.homers(); inReach(homers[0]) || inReach(homers[1]) {
		signals, seconds, hear = homers, homerTime, receiver.AM
	} else if len(signals) > 0 && !inReach(signals[0]) {
		return r, fmt.Errorf("tuned to %.0f Hz, a receiver would pick up neither the burst at %.0f Hz nor the homer at 121500000. Tune nearer, or leave out the tuning",
			r.Center, signals[0].Carrier())
	}
	if label.Kind == samples.IQ {
		hear = receiver.IQ
	}
	if out != nil {
		label.Format = "wav"
	}
	files, err := samples.Simulated(r.Path, label, hear(seconds, signals...))
	if err != nil {
		return r, err
	}
	if s.fault == Unplug { // The recording stops in the carrier.
		files[0].Data = files[0].Data[:len(files[0].Data)/3|1]
	}
	return r, save(files, out)
}

func (r Recording) label() (samples.Label, error) {
	label := samples.Label{Rate: cmp.Or(r.Rate, 48_000), Center: r.Center}
	switch d, _ := ParseDialect(string(r.Dialect)); d {
	case audio:
	case iq:
		label.Kind, label.Rate = samples.IQ, cmp.Or(r.Rate, 240_000)
	default:
		return label, errors.New("only the dialects audio and iq are written to a file; the others are served")
	}
	return label, label.Check()
}

// scene returns the bursts of a recording, and its length in seconds.
func (s *Simulator) scene() (bursts []synth.Signal, seconds float64, err error) {
	s.beacon.newClient()
	selfTests := 1
	if s.fault == TwoIDs {
		selfTests = 2
	}
	for range selfTests {
		m, err := s.beacon.selfTestAlone()
		if err != nil || m.IsZero() {
			return nil, 1, err
		}
		b, err := s.fault.burst(m, seconds+quiet)
		if err != nil {
			return nil, 0, err
		}
		bursts, seconds = append(bursts, b), b.End()+quiet
	}
	return bursts, seconds, nil
}

// tuningFor is the foot of the band if the samples then cover all of it, and else the burst's own kilohertz.
func (s *Simulator) tuningFor(label samples.Label) float64 {
	if label.Kind == samples.IQ && label.Rate > 200_000 {
		return 406e6
	}
	b, _ := s.fault.burst(s.beacon.read(), 0) // The frequency is known even of a burst that cannot be made.
	return math.Round(b.Carrier()/1e3) * 1e3
}

func save(files []samples.File, out io.Writer) error {
	for _, f := range files {
		fill := func(w io.Writer) error {
			_, err := w.Write(f.Data)
			return err
		}
		if out != nil {
			return fill(out)
		}
		if err := safefile.Write(f.Path, fill); err != nil {
			return err
		}
	}
	return nil
}
