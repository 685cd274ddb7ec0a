package iq

import (
	"math"
	"math/cmplx"

	"beaconbench/internal/radio/dsp"
)

// trackReach is how many bits on each side go into the phase of the carrier.
const trackReach = 24

// A demodulation is the best reading of a signal as a burst, which it may not be.
type demodulation struct {
	timing
	carrier carrier
	// signal has the carrier taken out, and is mirrored if it came inverted.
	signal   dsp.Signal
	area     dsp.Integral
	inverted bool
	// track follows the phase midway between the two of the modulation.
	track track
	// soft is the matched filter's output for each bit, positive for a one.
	// bits is how many of them are modulated.
	soft [longBits]float64
	bits int
	// one is the mean of the first half of a one, about the track.
	one complex128
	// noise is the deviation of the filter's output across the modulation, where
	// there is no signal, and scatter that of the soft values themselves.
	noise, scatter float64
}

// demodulate reads the burst that was sighted in s at a time.
func demodulate(s dsp.Signal, sighted float64) *demodulation {
	d := &demodulation{carrier: findCarrier(s, sighted)}
	d.signal = s.Unwind(d.carrier.phase)
	d.track = residualTrack(d.signal)
	level := d.signal.Unwind(d.track.phase).Integral()
	// A later start than this would be the next burst's.
	latest := min(sighted+0.4, s.End())
	d.clock, d.inverted = findStart(level, findClock(level, s.Start, min(sighted+0.65, s.End())), latest)
	if d.inverted {
		mirror(d.signal)
		d.track = residualTrack(d.signal)
	}
	d.area = d.signal.Integral()
	d.decide()
	for _, reach := range []float64{400e-6, 300e-6, 200e-6, 200e-6} {
		d.retrack()
		d.decide()
		d.retime(reach)
	}
	d.decide()
	d.realign()
	return d
}

// realign takes the start of a clear burst from that of its modulation, if its
// frame sync is too wrong to have shown it.
func (d *demodulation) realign() {
	wrong := d.syncErrors()
	if !d.isClear() || len(wrong) == 0 || wrong[len(wrong)-1] < bitSyncBits {
		return
	}
	modulated := func(bit int) bool {
		first, second := d.halves(bit)
		return cmplx.Abs(first-second) > imag(d.one)
	}
	const farthest = 8
	shift := 0
	for shift < farthest && !modulated(shift) {
		shift++
	}
	for shift > -farthest && modulated(shift-1) {
		shift--
	}
	d.start = d.time(float64(shift))
	d.decide()
}

// halves returns the mean of the signal over each half of a bit.
func (d *demodulation) halves(bit int) (first, second complex128) {
	t := d.time(float64(bit))
	return d.area.Mean(t, t+d.period/2), d.area.Mean(t+d.period/2, t+d.period)
}

// decide filters every bit, and finds where the modulation stops.
func (d *demodulation) decide() {
	var along, across [longBits]float64
	var level float64
	for i := range d.soft {
		first, second := d.halves(i)
		turn := d.track.level(0.5, d.time(float64(i)+0.5))
		swing := (first - second) * turn
		d.soft[i], across[i], along[i] = imag(swing), real(swing), real((first+second)*turn)
		if i < 2*syncBits {
			level += math.Abs(d.soft[i]) / (2 * syncBits)
		}
	}
	var run, most float64
	d.bits = syncBits
	for i := syncBits; i < longBits; i++ {
		if run += math.Abs(d.soft[i]) - 0.45*level; run > most {
			d.bits, most = i+1, run
		}
	}
	var one complex128
	var noise, power float64
	for i, m := range d.soft[:d.bits] {
		one += complex(along[i], math.Abs(m))
		noise += across[i] * across[i]
		power += m * m
	}
	n := float64(d.bits)
	d.one = dsp.Scale(one, 1/n)
	d.noise, d.scatter = math.Sqrt(noise/n), math.Sqrt(max(power/n-imag(d.one)*imag(d.one), 0))
}

// retrack follows the carrier again with the modulation taken out, which gives
// it all the power of the burst.
func (d *demodulation) retrack() {
	readings := make([]complex128, d.bits)
	for i := range readings {
		high, low := d.halves(i)
		if d.soft[i] <= 0 {
			high, low = low, high
		}
		readings[i] = high*cmplx.Conj(d.one) + low*d.one
	}
	d.track = newTrack(readings, d.time(0.5), d.period, trackReach)
}

// unwind does to s, a wider band of the same signal, what was done to d.signal.
func (d *demodulation) unwind(s dsp.Signal) dsp.Signal {
	s = s.Unwind(d.carrier.phase)
	if d.inverted {
		mirror(s)
	}
	return s
}

// extent returns the times at which the carrier starts and the modulation
// stops, to some milliseconds.
func (d *demodulation) extent() (from, to float64) {
	const step = 0.005
	var run, most float64
	from = d.start
	for t := d.start; t > d.signal.Start; t -= step {
		if run += cmplx.Abs(d.area.Mean(t-step, t)) - 0.6*cmplx.Abs(d.one); run > most {
			from, most = t-step, run
		}
	}
	return from, d.time(float64(d.bits))
}

// trackedFrequency returns the frequency of the carrier during the sync.
func (d *demodulation) trackedFrequency() float64 {
	from, to := d.start, d.time(syncBits)
	return d.frequency(d.track.phase(to)-d.track.phase(from), from, to)
}

// frequency returns the frequency, as received, of a phase that turned through
// an angle in d.signal between two times.
func (d *demodulation) frequency(angle, from, to float64) float64 {
	if d.inverted {
		angle = -angle
	}
	return (angle + d.carrier.phase(to) - d.carrier.phase(from)) / (2 * math.Pi * (to - from))
}

// meanFrequency returns the mean frequency of the signal between two times,
// which is its carrier's, or 0 if it is too noisy for its turns to be counted.
func (d *demodulation) meanFrequency(from, to float64) float64 {
	part := d.signal.Between(from, to)
	var turned, likeness, power, counted float64
	for _, z := range part.Samples {
		power += dsp.Power(z)
	}
	for i := 1; i < len(part.Samples); i++ {
		step := part.Samples[i] * cmplx.Conj(part.Samples[i-1])
		likeness += real(step)
		// The quiet before or after the burst does not count.
		if cmplx.Abs(step) > power/float64(4*len(part.Samples)) {
			turned += cmplx.Phase(step)
			counted++
		}
	}
	if likeness <= 0.7*power || counted == 0 {
		return 0
	}
	return d.frequency(turned/counted*float64(len(part.Samples)), part.Start, part.End())
}
