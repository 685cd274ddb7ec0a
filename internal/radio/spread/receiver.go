// Package spread finds second-generation 406 MHz bursts in I/Q samples, reads
// them, and measures the transmitter as C/S T.018 2.2 and 2.3 define it.
//
// The samples are searched all the time for the preamble of each spreading code.
// A burst that is found is read whole from the last two seconds: its chips are
// timed, its carrier is tracked, and each bit is decided coherently. The code that
// was found, and no bit of the message, says whether it is a self-test.
package spread

import (
	"math"
	"slices"

	"beaconbench/device"
	"beaconbench/internal/radio/dsp"
)

// Config describes the samples.
type Config struct {
	// Rate is in samples a second.
	Rate float64
	// The tuning, in hertz. If it is 0, a weak burst must be at the centre.
	Center float64
	// ClockPPM is the accuracy of the receiver's clock, or 0 if it is not stated.
	ClockPPM float64
}

// Covers reports whether the samples have room for a burst.
func (c Config) Covers() bool {
	const leastRate, leastRoom = 76e3, 20e3
	return c.Rate >= leastRate && (c.Center == 0 || math.Abs(carrier-c.Center) < c.Rate/2-leastRoom)
}

const (
	// stretch is the seconds of samples that are taken at a time.
	stretch = 0.05
	// beside is how many seconds on each side of a burst are read with it.
	beside = 0.15
	// lead is the silence, in half-chips, that is put before samples, which may begin with a burst.
	lead = 256
)

// A lock is a burst that has been found, and not yet read.
type lock struct {
	code *code
	// start is the middle of its first chip, in seconds.
	start, frequency, chips float64
	strength                float64
	// mirrored is set if I and Q are swapped.
	mirrored bool
}

func (l lock) end() float64 { return l.start + chipRate/l.chips }

func (l lock) sense() float64 {
	if l.mirrored {
		return -1
	}
	return 1
}

// A Receiver turns samples into bursts. It is not safe for concurrent use.
type Receiver struct {
	cfg      Config
	nominal  float64 // where the carrier should be, from the centre
	tape     dsp.Tape
	taken    int64 // how much of the tape has gone through the front
	dc       complex128
	front    *front
	searcher *searcher
	// halves are still to be searched, and passed is how many went before them.
	quarters, halves []complex128
	passed           int
	// One gate watches the beacon's band, and the other all of the samples.
	gates [2]gate
	// opened is set once the start of the samples, which may be in a burst already, has been looked at.
	opened bool
	// locks are waiting for the rest of their bursts. last is the latest that was read.
	locks []lock
	last  lock
}

// New returns a Receiver for samples that cfg describes, and that it covers.
func New(cfg Config) *Receiver {
	r := &Receiver{cfg: cfg, tape: dsp.NewTape(cfg.Rate, 1.7), searcher: newSearcher(), halves: make([]complex128, lead), passed: -lead}
	if cfg.Center != 0 {
		r.nominal = carrier - cfg.Center
	}
	r.front = newFront(cfg.Rate, r.nominal, chipRate)
	return r
}

// Write takes the next samples, whose full scale is 1, and returns the bursts
// that they complete. A burst comes out about 0.2 s after its end.
func (r *Receiver) Write(samples []complex64) (bursts []device.Burst) {
	whole := int64(stretch * r.cfg.Rate)
	for len(samples) > 0 {
		n := min(len(samples), int(r.taken+whole-r.tape.End()))
		if r.tape.Write(samples[:n]); r.tape.End() == r.taken+whole {
			r.advance()
			bursts = append(bursts, r.readUntil(r.tape.Now()-beside)...)
		}
		samples = samples[n:]
	}
	return bursts
}

// Flush returns the bursts that are still held at the end of the input.
func (r *Receiver) Flush() []device.Burst {
	r.advance()
	if len(r.halves) > preambleHalves {
		r.search()
	}
	for _, g := range r.gates {
		if g.open {
			r.follow(g.since)
		}
	}
	if !r.opened {
		r.follow(0)
	}
	return r.readUntil(math.Inf(1))
}

// advance looks through what is new on the tape.
func (r *Receiver) advance() {
	fresh, at := r.tape.Samples[len(r.tape.Samples)-int(r.tape.End()-r.taken):], float64(r.taken)/r.cfg.Rate
	if len(fresh) == 0 {
		return
	}
	mean, power := moments(fresh)
	r.dc += dsp.Scale(mean-r.dc, max(stretch/(at+stretch), 0.05))
	r.taken, r.quarters = r.tape.End(), r.front.write(r.quarters, fresh, r.dc)
	var powers [2]float64
	for _, z := range r.quarters {
		powers[0] += dsp.Power(z)
	}
	if r.cfg.Center == 0 {
		powers[1] = max(power-dsp.Power(mean), 0) + dsp.Power(mean-r.dc)
	}
	powers[0] /= float64(max(len(r.quarters), 1))
	r.halves = halve(r.halves, r.quarters)
	if r.quarters = append(r.quarters[:0], r.quarters[len(r.quarters)&^1:]...); len(r.halves) >= blockHalves {
		r.search()
	}
	for i, power := range powers {
		if g := &r.gates[i]; g.watch(power, at) {
			r.follow(g.since)
		}
	}
	if !r.opened && at > 0.9 {
		r.opened = true
		r.follow(0)
	}
}

// halve appends the first of each whole pair of quarters.
func halve(halves, quarters []complex128) []complex128 {
	for k := 0; k+1 < len(quarters); k += 2 {
		halves = append(halves, quarters[k])
	}
	return halves
}

func (r *Receiver) search() {
	if f, ok := r.searcher.search(r.halves[:min(len(r.halves), blockHalves)]); ok {
		r.keep(lock{code: f.code, strength: f.strength, start: r.front.middle(2*(r.passed+f.at)) / r.cfg.Rate, frequency: r.nominal + f.turn*2*chipRate, chips: chipRate})
	}
	n := min(len(r.halves), blockStarts)
	r.halves, r.passed = slices.Delete(r.halves, 0, n), r.passed+n
}

// follow looks into a rise of power, unless that is a burst which is firmly held already.
func (r *Receiver) follow(began float64) {
	const firm = 1000
	if !slices.ContainsFunc(r.locks, func(l lock) bool { return math.Abs(l.start-began) < 2*stretch && l.strength > firm }) {
		if l, ok := r.stray(began); ok {
			r.keep(l)
		}
	}
}

// keep notes a lock, unless a stronger one overlaps it. The codes are parts of one
// sequence, which is sparse in places, so a strong burst has faint likenesses.
func (r *Receiver) keep(l lock) {
	overlaps := func(other lock) bool { return other.code != nil && math.Abs(other.start-l.start) < 0.95 }
	i := slices.IndexFunc(r.locks, overlaps)
	switch {
	case overlaps(r.last) && r.last.strength > l.strength:
	case i < 0:
		r.locks = append(r.locks, l)
	case l.strength > r.locks[i].strength:
		r.locks[i] = l
	}
}

// readUntil reads the bursts that have ended by a time.
func (r *Receiver) readUntil(now float64) (bursts []device.Burst) {
	for len(r.locks) > 0 && r.locks[0].end() <= now {
		l := r.locks[0]
		r.locks = r.locks[1:]
		if b, ok := r.read(l); ok {
			bursts, r.last = append(bursts, b), l
		}
	}
	return bursts
}
