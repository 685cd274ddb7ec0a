package simulator

import (
	"context"
	"math"
	"math/rand/v2"

	"beaconbench/frame"
	"beaconbench/internal/radio/rtltcp"
	"beaconbench/internal/radio/samples"
	"beaconbench/internal/radio/synth"
)

// A dongle is an RTL-SDR wired to the beacon, as one client of rtl_tcp sees it.
type dongle struct {
	*Simulator
	heard    speaker
	receiver synth.Receiver
	burst    transmission  // on the air, if any is
	held     frame.Message // in the beacon when the burst began
	due      float64       // when the beacon next tests itself unasked
}

func (s *Simulator) plugDongle(connected context.Context) rtltcp.Antenna {
	s.beacon.newClient()
	d := &dongle{
		Simulator: s, heard: make(speaker, queueSize), due: selfTestInterval.Seconds() / 2,
		receiver: synth.Receiver{Noise: noiseLevel, Seed: rand.Uint64()},
	}
	context.AfterFunc(connected, s.beacon.tune(d.heard))
	return d.tick
}

func (d *dongle) tick(t rtltcp.Tuning) []byte {
	r := &d.receiver
	if d.fault == Unplug && r.Now >= d.due {
		return nil
	}
	// A write cuts a self-test short, so the old code is never sent after the new one is in.
	if d.burst != nil && (r.Now > d.burst.End()+quiet/3 || d.beacon.read() != d.held) {
		d.burst = nil
	}
	if d.burst == nil {
		d.key()
	}
	signals := d.fault.homers()
	if d.burst != nil {
		signals = append(signals, d.burst)
	}
	r.Rate, r.Center, r.Level = t.Rate, t.Center*(1-t.PPM/1e6), signalLevel*math.Pow(10, min(t.Gain, 50)/20)
	return samples.U8.Append(nil, r.IQ(rtltcp.Tick.Seconds(), signals...))
}

// key starts the self-test that was asked for, or one that is due.
func (d *dongle) key() {
	var m frame.Message
	now := d.receiver.Now
	d.held = d.beacon.read()
	select {
	case m = <-d.heard:
	default:
		if now < d.due {
			return
		}
		m, _ = d.beacon.selfTestAlone() // A beacon that cannot send is a silent one, to a receiver.
	}
	d.due = now + selfTestInterval.Seconds()
	if b, err := d.fault.burst(m, now+rtltcp.Tick.Seconds()); err == nil {
		d.burst = b
	}
}
