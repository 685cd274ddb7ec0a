// Package fm reads first-generation bursts from the audio of an FM receiver.
//
// Whatever a receiver's filters have done, each bit leaves the same pulse in
// the audio, upright or inverted. Around 400 Hz and 1200 Hz that is binary
// phase-shift keying, which can be searched for the sync without knowing the
// pulse. The bit rate is then fitted to the whole burst, and the bits are
// decided by an equaliser trained on the burst itself. Unfiltered audio near
// the FM threshold is instead integrated back into the carrier's phase, where
// its clicks are whole turns and do no harm.
//
// The BCH fields choose between demodulators, but never change a bit. Audio
// supports no calibrated measurement, so a burst has none.
//
// A [Receiver] takes one channel. For stereo, run one on each channel and merge
// what they hear by [Receiver.Starts].
package fm

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"beaconbench/device"
)

// The message, from C/S T.001 2.2.4. Slices of bits count from 0.
const (
	bitRate   = 400
	onesBits  = 15
	syncBits  = 24
	pdf1End   = 106
	shortBits = 112
	longBits  = 144
)

const (
	minRate = 6000
	maxRate = 1e6
	// squelchBits is how much of the bit sync a squelch may eat.
	squelchBits = 8
	// rateRange is how far from 400 bit/s the search goes, as a fraction.
	rateRange = 0.055
	// behind and ahead are the bit periods kept on each side of the search.
	behind = patience + 2*syncBits
	ahead  = 162
	// patience is how many bit periods a faint sync waits for a better one, and
	// tries is how many of those that waited together are followed up.
	patience = 96
	tries    = 5
)

// A Receiver finds and reads the bursts in a stream of audio, in constant
// memory. It is not safe for concurrent use.
type Receiver struct {
	retuner retuner
	tape    tape
	bands   [2]band
	next    int // the step at which to look for a first bit
	waiting []candidate
	// held is a flawed burst, kept back in case a better reading overlaps it.
	held   *reading
	bursts []device.Burst
	starts []time.Duration
}

// New returns a Receiver for audio of rate samples a second.
func New(rate float64) (*Receiver, error) {
	if !(rate >= minRate && rate <= maxRate) {
		return nil, fmt.Errorf("audio at %g samples a second cannot be read; record at 8000 to 192000", rate)
	}
	r := &Receiver{tape: newTape(rate)}
	r.rewind(0)
	return r, nil
}

// Write takes the next samples, of which full scale is 1, and returns the
// bursts that they complete. A sound burst comes 0.41 s after its first bit,
// and a weak or flawed one up to half a second later than that.
func (r *Receiver) Write(samples []float32) []device.Burst {
	r.bursts, r.starts = nil, nil
	for len(samples) > 0 {
		n := min(len(samples), 4096*r.tape.factor)
		part := samples[:n]
		if r.tape.factor == 1 { // A faster discriminator's range is too wide for a carrier to be near its end.
			part = r.retuner.retune(part)
		}
		r.tape.record(part)
		samples = samples[n:]
		r.search(r.tape.end() - ahead)
	}
	return r.bursts
}

// Flush ends the recording and returns the bursts that were still in hand.
// Samples written later are taken as a new recording that follows it.
func (r *Receiver) Flush() []device.Burst {
	r.bursts, r.starts = nil, nil
	r.search(r.tape.end() - syncBits)
	r.resolve()
	r.release()
	r.tape.forget(r.tape.end())
	r.rewind(r.tape.end())
	return r.bursts
}

// Starts gives, for each burst that the latest Write or Flush returned, the
// time from the start of the stream to its first bit.
func (r *Receiver) Starts() []time.Duration { return r.starts }

// rewind starts the search afresh, early enough for a recording that begins at
// the given time to begin within the bit sync.
func (r *Receiver) rewind(at float64) {
	r.next = int(at-squelchBits) * stepsPerBit
	first := r.next - behind*stepsPerBit
	r.bands = [...]band{newBand(1, first), newBand(3, first)}
}

// search looks for bursts that start before the given time.
func (r *Receiver) search(until float64) {
	last := int(math.Floor(until * stepsPerBit))
	if last < r.next+stepsPerBit {
		return
	}
	for i := range r.bands {
		r.bands[i].extend(&r.tape, last+(ahead-2)*stepsPerBit)
	}
	for ; r.next < last; r.next++ {
		plain := false
		for i := range r.bands {
			if c, ok := r.bands[i].candidate(r.next, r.tape.end()); ok {
				r.waiting = append(r.waiting, c)
				plain = plain || c.score >= plainSync
			}
		}
		if plain || len(r.waiting) > 0 && r.next-r.waiting[0].step > patience*stepsPerBit {
			r.resolve()
		}
		if r.held != nil && r.next > r.held.end() {
			r.resolve()
			r.release()
		}
	}
	keep := min(r.next, last) - behind*stepsPerBit
	r.tape.forget(float64(keep) / stepsPerBit)
	for i := range r.bands {
		r.bands[i].forget(keep)
	}
}

// resolve reads the likeliest of the waiting candidates, until one is sound.
func (r *Receiver) resolve() {
	slices.SortStableFunc(r.waiting, func(a, b candidate) int { return cmp.Compare(b.promise, a.promise) })
	likeliest := r.waiting[:min(tries, len(r.waiting))]
	r.waiting = r.waiting[:0]
	for _, c := range likeliest {
		got := read(&r.tape, c)
		if got.grade > nothing && (r.held == nil || got.beats(*r.held)) {
			r.held = &got
		}
		if got.grade == sound {
			r.next = max(r.next, got.end())
			r.release()
			return
		}
	}
}

func (r *Receiver) release() {
	if r.held == nil {
		return
	}
	start := max(0, r.held.clock.at(0)-0.5) / bitRate
	r.bursts = append(r.bursts, r.held.burst)
	r.starts = append(r.starts, time.Duration(start*float64(time.Second)))
	r.held = nil
}
