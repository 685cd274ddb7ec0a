package iq

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/radio/dsp"
)

// A burst is read at narrowRate and measured at wideRate, or up to twice these.
const narrowRate, wideRate = 12e3, 110e3

// nearDC is how close to the centre, in hertz, a carrier looks like a DC offset.
const nearDC = 200

// read tries a sighting as a burst. The sighting may be of a sideband, or of a
// DC offset, so a poor reading is repeated where it suggests that the carrier is.
func (r *Receiver) read(s sighting) (heard, bool) {
	h, d, ok := r.readAt(s)
	if ok && h.clean() {
		return h, true
	}
	var off float64
	if h.burst.Message.IsZero() {
		off = d.meanFrequency(s.at, s.at+0.25)
	} else {
		off = cmp.Or(d.meanFrequency(h.sync, h.to), d.trackedFrequency())
		s.at = h.sync - hop
	}
	if math.Abs(off) < pullIn/2 {
		return h, ok
	}
	s.frequency += off
	again, better, _ := r.readAt(s)
	if !again.burst.Message.IsZero() && (h.burst.Message.IsZero() || better.clarity() > 1.1*d.clarity()) {
		return again, true
	}
	return h, ok
}

func (r *Receiver) readAt(s sighting) (heard, *demodulation, bool) {
	from := s.at - lookBack
	for _, h := range r.recent {
		if math.Abs(h.frequency-s.frequency) < 2000 && h.to < s.at && h.power > s.power/100 {
			from = max(from, h.to)
		}
	}
	var wide dsp.Signal
	attempt := func(dc complex128) *demodulation {
		wide = r.tape.Tune(from, s.at+lookAhead, s.frequency, wideRate, dc)
		factor := max(int(wide.Rate/narrowRate), 1)
		narrow := dsp.Signal{Samples: dsp.Tune(wide.Samples, 0, 0, factor), Start: wide.Start, Rate: wide.Rate / float64(factor)}
		return demodulate(narrow, s.at)
	}
	dc := r.detector.offset()
	d := attempt(dc)
	// A burst at the centre of a short recording passes for an offset. The true
	// one is that of the quiet beside it.
	if math.Abs(s.frequency) < nearDC {
		start, end := s.at-2*hop, s.at+lookAhead
		if d.isBurst() {
			start, end = d.extent()
		}
		if quiet := r.tape.offsetAround(start-0.015, end+0.015); dsp.Power(quiet-dc) > s.power*1e-6 {
			d = attempt(quiet)
		}
	}

	h := heard{frequency: s.frequency + d.carrier.frequency, power: dsp.Power(d.one)}
	if !d.isBurst() {
		h, ok := r.unreadable(s, d)
		return h, d, ok
	}
	h.from, h.to = d.extent()
	h.sync = d.start
	h.burst.Message, h.burst.Damage = d.message()
	m := meter{demodulation: d, cfg: r.cfg, tuned: s.frequency, clipped: r.tape.clipped(h.from, h.to)}
	if d.bits > 2*syncBits {
		m.measure(d.unwind(wide.Between(h.from-0.01, h.to+0.01)), &h.burst)
		r.tape.emissions(&h, d.inverted, m.clipped)
	}
	h.burst.Caution = caution(h.burst.Message, d, m.clipped)
	return h, d, true
}

const overloaded = "the receiver is overloaded; add attenuation or lower its gain"

func caution(m frame.Message, d *demodulation, clipped bool) string {
	var cautions []string
	if clipped {
		cautions = append(cautions, overloaded)
	}
	if d.inverted {
		cautions = append(cautions, "the phase is inverted: either I and Q are swapped, which mirrors the frequency too, or the beacon modulates with the wrong polarity")
	}
	if !d.isClear() && (m.BCH1() == frame.BCHCorrected || m.BCH2() == frame.BCHCorrected) {
		cautions = append(cautions, "the signal is weak enough for noise to have caused the bit errors")
	}
	return strings.Join(cautions, "; ")
}

// unreadable reports a sighting that gave no message, if it is plainly a burst
// all the same: a strong carrier that lasts as long as one, or clear biphase-L
// data that stops.
func (r *Receiver) unreadable(s sighting, d *demodulation) (heard, bool) {
	const step, shortest = 0.01, 0.1
	var powers []float64
	for t := d.signal.Start; t+step <= d.signal.End(); t += step {
		block, sum := d.signal.Between(t, t+step).Samples, 0.0
		for _, z := range block {
			sum += dsp.Power(z)
		}
		powers = append(powers, sum/float64(len(block)))
	}
	first := int((s.at + hop/2 - d.signal.Start) / step)
	if first >= len(powers) {
		return heard{}, false
	}
	level, last := powers[first], first
	for first > 0 && powers[first-1] > level/2 {
		first--
	}
	for last < len(powers) && powers[last] > level/2 {
		last++
	}
	h := heard{from: d.signal.Start + float64(first)*step, to: d.signal.Start + float64(last)*step, frequency: s.frequency, power: level}
	starts, stops := first > 0, last < len(powers)
	inputEnds := r.tape.Now() < s.at+lookAhead
	pure := cmplx.Abs(d.area.Mean(h.from+step, h.from+5*step)) > 0.8*math.Sqrt(level)
	switch {
	case h.to-h.from < shortest || slices.Min(powers) > level/4:
		return heard{}, false
	case starts && pure && !stops && inputEnds:
		h.burst.Damage = "the samples end before the burst does; record for longer"
	case starts && pure && stops:
		h.burst.Damage = "a carrier was sent, but no message could be read from it"
	case stops && d.isModulated() && d.isClear():
		h.burst.Damage = "a burst was sent, but its sync was not received"
	default:
		return heard{}, false
	}
	if r.tape.clipped(h.from, h.to) {
		h.burst.Caution = overloaded
	}
	return h, true
}
