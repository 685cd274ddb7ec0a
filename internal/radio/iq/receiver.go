// Package iq finds first-generation 406 MHz bursts in I/Q samples, reads them,
// and measures the transmitter as C/S T.001 2.2 and 2.3 define it.
//
// A detector watches the spectrum for carriers that appear. Each is mixed down
// from the last two seconds of samples and read as a whole: the carrier is
// tracked, the bit clock fitted, and each bit decided coherently. With the bits
// known, the burst is measured from a wider band.
package iq

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/radio/dsp"
)

// Config describes the samples.
type Config struct {
	// Rate is in samples a second.
	Rate float64
	// The frequency, in hertz, to which the receiver was tuned. If it
	// is 0, the whole bandwidth is searched.
	Center float64
	// ClockPPM is the accuracy of the receiver's clock, or 0 if it is not stated.
	ClockPPM float64
}

const (
	minRate, maxRate  = 9600, 3.2e6
	bandLow, bandHigh = 406.0e6, 406.1e6
	// bandMargin, in hertz, allows for a receiver whose clock is 25 ppm out.
	bandMargin = 10e3
)

// Times, in seconds, about the moment at which a carrier is sighted.
const (
	lookBack  = 0.3
	lookAhead = 0.8
	// gather is how long sightings are collected, so that the strongest is read first.
	gather = 0.3
	kept   = lookBack + gather + lookAhead + 0.2
)

// maxMisses bounds the work spent on one gathering that holds no burst.
const maxMisses = 8

// A Receiver turns samples into bursts. It is not safe for concurrent use.
type Receiver struct {
	cfg       Config
	tape      tape
	detector  *detector
	sightings []sighting // not yet read, oldest first
	recent    []heard
}

// New returns a Receiver for samples that cfg describes.
func New(cfg Config) (*Receiver, error) {
	if !(cfg.Rate >= minRate && cfg.Rate <= maxRate) {
		return nil, fmt.Errorf("a rate of %.0f samples a second is outside %d to %.0f; enter the sample rate in hertz", cfg.Rate, minRate, maxRate)
	}
	if !(cfg.ClockPPM >= 0 && cfg.ClockPPM <= 1000) {
		return nil, fmt.Errorf("a clock accuracy of %g ppm is outside 0 to 1000; enter the accuracy of the receiver's oscillator", cfg.ClockPPM)
	}
	low, high := -cfg.Rate/2, cfg.Rate/2
	if cfg.Center != 0 {
		if !(cfg.Center+high > bandLow && cfg.Center+low < bandHigh) {
			return nil, fmt.Errorf("the samples cover %.4f to %.4f MHz, and beacons send between 406.0 and 406.1 MHz; enter the centre frequency in hertz, or tune nearer",
				(cfg.Center+low)/1e6, (cfg.Center+high)/1e6)
		}
		low, high = max(low, bandLow-bandMargin-cfg.Center), min(high, bandHigh+bandMargin-cfg.Center)
	}
	return &Receiver{cfg: cfg, tape: tape{dsp.NewTape(cfg.Rate, kept)}, detector: newDetector(cfg.Rate, low, high)}, nil
}

// Write takes the next samples, whose full scale is 1, and returns the bursts
// that they complete. A burst comes out about 0.6 s after its end.
func (r *Receiver) Write(samples []complex64) []device.Burst {
	var bursts []device.Burst
	for len(samples) > 0 {
		n := int(min(int64(len(samples)), r.detector.due-r.tape.End()))
		r.tape.Write(samples[:n])
		samples = samples[n:]
		if r.tape.End() < r.detector.due {
			break
		}
		r.sightings = append(r.sightings, r.detector.look(&r.tape)...)
		for len(r.sightings) > 0 && r.sightings[0].at+gather+lookAhead <= r.tape.Now() {
			bursts = append(bursts, r.readGathering()...)
		}
	}
	return bursts
}

// Flush returns the bursts that are still held at the end of the input.
func (r *Receiver) Flush() []device.Burst {
	var bursts []device.Burst
	for len(r.sightings) > 0 {
		bursts = append(bursts, r.readGathering()...)
	}
	return bursts
}

// readGathering reads the oldest sighting and those just after it. It takes the
// strongest first, since a burst accounts for the sightings of its sidebands.
func (r *Receiver) readGathering() []device.Burst {
	first := r.sightings[0].at
	r.recent = slices.DeleteFunc(r.recent, func(h heard) bool { return h.to < first-kept })
	n := 1
	for n < len(r.sightings) && r.sightings[n].at <= first+gather {
		n++
	}
	gathered := slices.Clone(r.sightings[:n])
	r.sightings = slices.Delete(r.sightings, 0, n)
	slices.SortStableFunc(gathered, func(a, b sighting) int { return cmp.Compare(b.power, a.power) })

	var found, unread []heard
	var missed []sighting
	note := func(h heard) {
		if !slices.ContainsFunc(r.recent, h.echoes) {
			found = append(found, h)
		}
		r.recent = append(r.recent, h)
	}
	for _, s := range gathered {
		if slices.ContainsFunc(r.recent, s.isPartOf) || slices.ContainsFunc(missed, s.repeats) {
			continue
		}
		h, ok := r.read(s)
		if ok && !h.burst.Message.IsZero() {
			note(h)
			continue
		}
		if ok {
			unread = append(unread, h)
		}
		if missed = append(missed, s); len(missed) == maxMisses {
			break
		}
	}
	for _, h := range unread {
		note(h)
	}
	slices.SortStableFunc(found, func(a, b heard) int { return cmp.Compare(a.from, b.from) })
	bursts := make([]device.Burst, len(found))
	for i, h := range found {
		// What one beacon sends is no spur of another.
		if slices.ContainsFunc(r.recent, h.crowdedBy) {
			h.burst.Measurements = slices.DeleteFunc(h.burst.Measurements, func(m device.Measurement) bool { return m.Quantity == device.MaskMargin })
		}
		bursts[i] = h.burst
	}
	return bursts
}

// A heard is a burst with its place in time and frequency.
type heard struct {
	burst            device.Burst
	from, sync, to   float64
	frequency, power float64
}

// clean reports whether h was read without an error or a doubt.
func (h heard) clean() bool {
	m := h.burst.Message
	return h.burst.Damage == "" && m.BCH1() == frame.BCHOK && (m.BCH2() == frame.BCHOK || m.BCH2() == frame.BCHAbsent)
}

// crowdedBy reports whether another beacon was on the air with h.
func (h heard) crowdedBy(other heard) bool {
	return min(h.to, other.to) > max(h.from, other.from) && other.clean() && !other.echoes(h)
}

// echoes reports whether h is other again: a second reading of it, its image,
// or a harmonic that an overloaded receiver made.
func (h heard) echoes(other heard) bool {
	if min(h.to, other.to)-max(h.from, other.from) < 0.05 {
		return false
	}
	apart := math.Abs(h.frequency - other.frequency)
	weaker := h.power < other.power/4
	if !h.clean() {
		return apart < 2000 || weaker
	}
	return apart < 100 || weaker && math.Abs(h.sync-other.sync) < 0.002 && h.burst.Message.ID() == other.burst.Message.ID()
}

// isPartOf reports whether h is enough to account for s. The strongest
// sidebands are those of a run of equal bits, which fall as 1/f².
func (s sighting) isPartOf(h heard) bool {
	if s.at < h.from-hop || s.at > h.to+hop {
		return false
	}
	apart := s.frequency - h.frequency
	return s.power*apart*apart < h.power*nominalRate*nominalRate
}

// repeats reports whether reading s would only be reading other again.
func (s sighting) repeats(other sighting) bool {
	return math.Abs(s.frequency-other.frequency) < pullIn/2 && math.Abs(s.at-other.at) < 2.5*hop
}
