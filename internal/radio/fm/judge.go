package fm

import (
	"encoding/hex"
	"fmt"
	"math"

	"beaconbench/device"
	"beaconbench/frame"
)

// An estimate is what one demodulator makes of a burst.
type estimate struct {
	clock  clock
	heard  int // the bits before the end of the recording
	lost   int // the bits at the start that were not heard clearly
	levels levels
	noise  float64 // the variance of a level
	// shortFinal and longFinal are the levels of bits 112 and 144 if nothing
	// follows them, and finalNoise is their variance.
	shortFinal, longFinal, finalNoise float64
	// unfiltered is set if the audio has the treble of a bare discriminator.
	unfiltered bool
	// struck marks the bits that a click or the like has put out of shape.
	struck [longBits]bool
}

// A grade ranks the readings of one burst.
type grade int

const (
	nothing    grade = iota
	unreadable       // a burst was there
	flawed           // its sync or BCH-1 is wrong
	identified       // those hold, but the rest is wrong or in doubt
	sound
)

// A reading is a burst, with what is needed to choose between versions of it.
type reading struct {
	burst device.Burst
	grade grade
	clock clock
	bits  int
	noise float64
}

// end returns the step from which another burst could start.
func (r reading) end() int {
	return int(r.clock.at(max(r.bits, shortBits)-squelchBits) * stepsPerBit)
}

func (r reading) beats(other reading) bool {
	// Where no BCH field can settle a difference, the better fit does, and not
	// the reading that saw less to doubt.
	if min(r.grade, other.grade) >= identified {
		switch {
		case r.bits == shortBits && other.bits == longBits:
			return r.grade >= other.grade && other.noise > quiet && r.noise < other.noise/2
		case r.bits == shortBits && r.burst.Message != other.burst.Message:
			return r.noise < other.noise
		}
	}
	return r.grade > other.grade || r.grade == other.grade && r.noise < other.noise
}

// maxSyncErrors is the most wrong bits with which a sync is still recognised.
// With more, a burst read a few bits early could pass: BCH-1 is a cyclic code.
const maxSyncErrors = 2

// sureOdds is the natural logarithm of the odds at which a bit is beyond doubt.
const sureOdds = 12

// judge turns levels into a burst, and says what is in doubt. Coherence is
// that of the lock.
func (e estimate) judge(coherence float64) reading {
	wrongSync := e.levels.syncErrors()
	if wrongSync > maxSyncErrors || !(e.noise < 0.4) {
		return reading{}
	}
	r := reading{clock: e.clock, noise: e.noise, grade: flawed}
	r.burst.Caution = e.restoreOnes()
	m := e.message(shortBits)
	if !e.convincing(m, wrongSync, coherence) {
		return reading{}
	}
	if e.heard < shortBits {
		r.grade, r.burst = unreadable, device.Burst{Damage: cutShort(e.heard)}
		return r
	}
	r.bits = shortBits
	if m.Corrected().Long() {
		r.bits, r.burst.Damage = e.length()
	}
	if r.bits == shortBits {
		e.levels[shortBits-1] = e.shortFinal
	} else {
		e.levels[longBits-1] = e.longFinal
	}
	m = e.message(r.bits)
	r.burst.Message = m
	if r.burst.Damage == "" {
		r.burst.Damage = e.doubt(m, r.bits)
	}
	if m.BCH1() == frame.BCHOK && e.levels.synced() {
		r.grade = identified
		if r.burst.Damage == "" && (r.bits == shortBits || m.BCH2() == frame.BCHOK) {
			r.grade = sound
		}
	}
	return r
}

func cutShort(bits int) string {
	return fmt.Sprintf("the burst is cut short: the recording ends at bit %d; record for longer", bits)
}

// convincing tells a burst from the speech and tones that can imitate a sync.
// The less of it is right, the clearer it has to be.
func (e *estimate) convincing(m frame.Message, wrongSync int, coherence float64) bool {
	switch {
	case wrongSync == 0 && e.noise < quiet:
		return true
	case m.BCH1() == frame.BCHOK:
		return e.levels.repetition(e.heard) < 0.9
	case m.BCH1() == frame.BCHCorrected:
		return wrongSync == 0 && coherence > 0.55 && e.noise < 0.25 && e.levels.repetition(e.heard) < 0.65
	}
	return wrongSync == 0 && coherence > 0.7 && e.noise < 0.2 && e.levels.repetition(e.heard) < 0.5
}

// restoreOnes fills in the start of the bit sync where the audio lacks it, and
// returns a caution if that is more than a filter's settling. Zeros that were
// plainly sent stay.
func (e *estimate) restoreOnes() string {
	lost := 0
	for k, y := range e.levels[:squelchBits] {
		if square(math.Abs(y)-1) > 0.1+9*e.noise || y <= 0 && (e.noise > quiet || e.struck[k]) {
			lost = k + 1
		}
	}
	if e.lost = lost; lost == 0 {
		return ""
	}
	// The last of a squelch's noise may happen to look like bits.
	for k := range min(lost+2, squelchBits) {
		e.levels[k] = 1
	}
	if lost <= 2 {
		return ""
	}
	return fmt.Sprintf("the first %d bits of the bit sync were not received clearly and are assumed to be ones; open the squelch", lost)
}

func (e *estimate) message(bits int) frame.Message {
	packed := make([]byte, bits/8)
	for k, y := range e.levels[:bits] {
		if y > 0 {
			packed[k/8] |= 0x80 >> (k % 8)
		}
	}
	m, _ := frame.Parse(hex.EncodeToString(packed)) // Any 28 or 36 digits parse.
	return m
}

// length returns how many bits there are of a message whose format flag says
// long, and any damage. A self-test may stop at bit 112: C/S T.001 4.5.4.
func (e *estimate) length() (bits int, damage string) {
	const slack = 3 // bits of noise that may pass for signal
	tail := e.levels[shortBits:e.heard]
	if len(tail) <= slack {
		return shortBits, cutShort(e.heard)
	}
	// Add up the odds of each level being a bit, against noise of the tail's own
	// strength. They climb for as long as the signal lasts.
	signal, other := 1.5*e.noise+0.02, dot(tail, tail)/float64(len(tail))+0.01
	var odds, most, run, bestRun float64
	lasted := 0
	for k, y := range tail {
		bit := -square(math.Abs(y)-1)/(2*signal) - math.Log(4*signal)/2
		gain := max(-4, min(2, bit+y*y/(2*other)+math.Log(other)/2))
		odds += gain
		run = max(0, run+gain)
		bestRun = max(bestRun, run)
		if odds > most {
			most, lasted = odds, k+1
		}
	}
	stopped := odds < most-8
	switch {
	case stopped && (lasted <= slack || most < 2) && bestRun < 9: // It does not come back.
		return shortBits, ""
	case e.heard < longBits:
		return shortBits, cutShort(e.heard)
	case stopped:
		return longBits, fmt.Sprintf("the signal is lost after about bit %d of 144", shortBits+lasted)
	}
	return longBits, ""
}

func sure(level, noise float64) bool {
	size := math.Abs(level)
	return size > 0.3 && 2*size > sureOdds*noise && size < 1.8+3*math.Sqrt(noise)
}

// unsure counts the doubtful bits from one index up to another, in a message
// of the given length.
func (e *estimate) unsure(from, to, bits int) (n int) {
	for k := from; k < to; k++ {
		noise := e.noise
		if k == bits-1 {
			noise = e.finalNoise
		}
		if !sure(e.levels[k], noise) || e.struck[k] {
			n++
		}
	}
	return n
}

// doubt says why m may not be what was sent. A wrong BCH field or sync whose
// bits are all beyond doubt is the beacon's own fault, and no damage.
func (e *estimate) doubt(m frame.Message, bits int) string {
	const retry = "; improve the signal and test again"
	wrong := m.BCH1() != frame.BCHOK || bits == longBits && m.BCH2() != frame.BCHOK
	switch {
	case !e.levels.synced() && (wrong || e.noise > quiet || e.levels.syncErrors() > 1 || e.unsure(squelchBits, syncBits, bits) > 0):
		return "the sync is wrong, and noise may be the cause" + retry
	case wrong && (e.noise > quiet || e.unsure(syncBits, bits, bits) > 0):
		return "a BCH field is wrong, and noise may be the cause" + retry
	case e.lost > 1 && e.strikes(squelchBits, syncBits) > maxSyncErrors:
		// Clicks can forge a sync a few bits early, and BCH-1 may hold there too.
		return "noise makes it unclear where the message starts" + retry
	case e.syncOdds() < 2*sureOdds:
		return "noise makes it unclear whether the burst was a self-test" + retry
	case bits == shortBits && (e.unsure(pdf1End, shortBits, bits) > 0 || e.ragged()):
		return "noise makes bits 107-112 uncertain, and no BCH field protects them" + retry
	case bits == longBits && scatter(e.levels[shortBits:longBits-1]) > 0.33:
		// Noise alone satisfies BCH-2 once in 4096 tries, and silence always.
		return "bits 113-144 are too noisy to trust" + retry
	}
	return ""
}

// ragged reports whether clicks are about, and the levels of bits 107-112 are
// uneven enough to hide one.
func (e *estimate) ragged() bool {
	return e.strikes(squelchBits, pdf1End) >= 2 && e.noise > 2*quiet && scatter(e.levels[pdf1End:shortBits]) > 0.07
}

// strikes counts the struck bits from one index up to another.
func (e *estimate) strikes(from, to int) (n int) {
	for _, struck := range e.struck[from:to] {
		if struck {
			n++
		}
	}
	return n
}

// syncOdds returns the log odds of the likelier frame sync against the other.
// They differ in bits 17-24.
func (e *estimate) syncOdds() float64 {
	var sum float64
	for k := onesBits + 1; k < syncBits; k++ {
		if !e.struck[k] {
			sum += limit(e.levels[k], 1) * syncs[0][k]
		}
	}
	return 2 * math.Abs(sum) / max(e.noise, 0.05)
}
