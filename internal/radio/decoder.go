package radio

import (
	"slices"
	"time"

	"beaconbench/device"
	"beaconbench/internal/radio/fm"
	"beaconbench/internal/radio/homer"
	"beaconbench/internal/radio/iq"
	"beaconbench/internal/radio/samples"
	"beaconbench/internal/radio/spread"
)

// A decoder finds the bursts and the homer in interleaved samples.
type decoder interface {
	write(values []float32) []device.Burst
	flush() []device.Burst
	homer() []device.Measurement
}

func newDecoder(kind samples.Kind, h samples.Header, clockPPM float64) (decoder, error) {
	if kind == samples.IQ {
		return newIQDecoder(h, clockPPM)
	}
	return newAudioDecoder(h)
}

// An iqDecoder looks only for what its tuning may hold: the other parts are nil.
type iqDecoder struct {
	receiver *iq.Receiver
	spread   *spread.Receiver
	analyser *homer.IQ
	pairs    []complex64
	// quiet counts the samples since the tail of a second-generation burst, of tail samples, was over.
	quiet, tail int64
}

func newIQDecoder(h samples.Header, clockPPM float64) (d *iqDecoder, err error) {
	d = &iqDecoder{tail: int64(1.5 * h.Rate)}
	if h.Center == 0 || homer.Nominal(h.Rate, h.Center) != 0 {
		d.analyser = homer.NewIQ(h.Rate, h.Center, clockPPM)
	}
	if coversBand(h.Rate, h.Center) {
		if d.receiver, err = iq.New(iq.Config{Rate: h.Rate, Center: h.Center, ClockPPM: clockPPM}); err != nil {
			return nil, err
		}
	}
	if cfg := (spread.Config{Rate: h.Rate, Center: h.Center, ClockPPM: clockPPM}); cfg.Covers() {
		d.spread = spread.New(cfg)
	}
	return d, nil
}

func (d *iqDecoder) write(values []float32) (bursts []device.Burst) {
	d.pairs = slices.Grow(d.pairs[:0], len(values)/2)[:len(values)/2]
	for i := range d.pairs {
		d.pairs[i] = complex(values[2*i], values[2*i+1])
	}
	if d.analyser != nil {
		d.analyser.Write(d.pairs)
	}
	d.quiet += int64(len(d.pairs))
	if d.spread != nil {
		bursts = d.spread.Write(d.pairs)
	}
	if d.receiver == nil {
		return bursts
	}
	return d.join(d.receiver.Write(d.pairs), bursts)
}

// join gives the bursts of both generations. A bare carrier
// that follows a second-generation burst is that burst's tail.
func (d *iqDecoder) join(first, second []device.Burst) []device.Burst {
	if len(second) > 0 {
		d.quiet = -d.tail
	}
	if d.quiet < 0 {
		first = slices.DeleteFunc(first, func(b device.Burst) bool { return b.Message.IsZero() })
	}
	return append(first, second...)
}

func (d *iqDecoder) flush() (bursts []device.Burst) {
	if d.analyser != nil {
		d.analyser.Flush()
	}
	if d.spread != nil {
		bursts = d.spread.Flush()
	}
	if d.receiver == nil {
		return bursts
	}
	return d.join(d.receiver.Flush(), bursts)
}

func (d *iqDecoder) homer() []device.Measurement {
	if d.analyser == nil {
		return nil
	}
	return d.analyser.Measurements()
}

// An audioDecoder listens to each channel apart. Mixed, two in opposite phase would cancel.
type audioDecoder struct {
	rate     float64
	channels []audioChannel
	one      []float32
	frames   int64
	merger   merger
}

type audioChannel struct {
	receiver *fm.Receiver
	analyser *homer.Audio
}

func newAudioDecoder(h samples.Header) (*audioDecoder, error) {
	d := &audioDecoder{rate: h.Rate}
	for range h.Channels {
		receiver, err := fm.New(h.Rate)
		if err != nil {
			return nil, err
		}
		d.channels = append(d.channels, audioChannel{receiver, homer.NewAudio(h.Rate, h.Center)})
	}
	return d, nil
}

func (d *audioDecoder) write(values []float32) []device.Burst {
	if len(d.channels) == 1 {
		d.channels[0].analyser.Write(values)
		return d.channels[0].receiver.Write(values)
	}
	frames := len(values) / 2
	d.one = slices.Grow(d.one[:0], frames)[:frames]
	for side, c := range d.channels {
		for i := range d.one {
			d.one[i] = values[2*i+side]
		}
		c.analyser.Write(d.one)
		bursts := c.receiver.Write(d.one)
		d.merger.add(bursts, c.receiver.Starts())
	}
	d.frames += int64(frames)
	return d.merger.take(time.Duration(float64(d.frames) / d.rate * float64(time.Second)))
}

func (d *audioDecoder) flush() []device.Burst {
	for _, c := range d.channels {
		c.analyser.Flush()
		bursts := c.receiver.Flush()
		d.merger.add(bursts, c.receiver.Starts())
	}
	return d.merger.take(forever)
}

func (d *audioDecoder) homer() []device.Measurement {
	for _, c := range d.channels {
		if found := c.analyser.Measurements(); found != nil {
			return found
		}
	}
	return nil
}
