package fm

import (
	"math"
	"math/cmplx"
	"slices"
)

// deviation is the phase of each half of a bit in radians: C/S T.001 2.3.6.
const deviation = 1.1

// phasors holds one turn of the unit circle.
var phasors = func() (p [256]complex128) {
	for i := range p {
		p[i] = cmplx.Rect(1, 2*math.Pi*float64(i)/float64(len(p)))
	}
	return p
}()

func phasor(radians float64) complex128 {
	const n = len(phasors)
	return phasors[int(radians*(float64(n)/2/math.Pi))&(n-1)]
}

// A carrier is the radio signal as rebuilt from unfiltered discriminator audio.
// The running sum of that audio is the signal's phase times an unknown gain. At
// the right gain a click is a whole turn, and vanishes.
type carrier struct {
	// sums is the running sum less its trend, at even steps through each bit.
	sums [longBits][24]float64
	bits levels // the latest decisions
}

// rebuild demodulates the rebuilt carrier coherently, and reports whether the
// audio fits that treatment. The lock must be on the fundamental.
func rebuild(t *tape, l lock, c clock, rough levels) (estimate, bool) {
	w := &carrier{bits: rough.decided()}
	// The subcarrier peaks at the step in the middle of each bit. Which of its
	// peaks and troughs that is, only the rough clock can say.
	cycles := c.first + (l.phase+l.drift*(c.first-l.from))/(2*math.Pi)
	c.first -= math.Remainder(cycles, 0.5) * c.period
	w.load(t, c)

	// Clicks shrink the modulation as the audio has it, so this gain is high.
	nominal := deviation / w.swing()
	if math.IsInf(nominal, 0) || math.IsNaN(nominal) {
		return estimate{}, false
	}
	strength := func(log float64) float64 {
		_, s := w.tune(nominal * math.Exp(log))
		return s
	}
	gain := nominal * math.Exp(peak(strength, peak(strength, -0.3, 0.08, 7), 0.02, 2))
	offset, _ := w.tune(gain)

	e := estimate{clock: c, heard: c.heard(t.end())}
	var halves [2 * longBits]complex128
	w.halves(halves[:], gain, offset)
	for range 3 {
		w.detect(&e, &halves)
	}
	e.noise = scatter(e.levels[squelchBits : min(e.heard, shortBits)-2])
	e.shortFinal, e.longFinal, e.finalNoise = e.levels[shortBits-1], e.levels[longBits-1], e.noise
	return e, e.noise < 0.08
}

func (w *carrier) load(t *tape, c clock) {
	from, to := c.at(squelchBits), c.at(pdf1End)
	base := t.at(from)
	trend := (t.at(to) - base) / (to - from)
	for k := range w.sums {
		for i := range w.sums[k] {
			time := c.at(k) + ((float64(i)+0.5)/float64(len(w.sums[k]))-0.5)*c.period
			// Interpolating across a click would make up a phase.
			time = math.Round(time*t.perBit) / t.perBit
			w.sums[k][i] = t.at(time) - base - trend*(time-from)
		}
	}
}

// swing returns the deviation in the units of the sums, with the audio's sign.
func (w *carrier) swing() (mean float64) {
	const n = len(w.sums[0])
	for k := squelchBits; k < pdf1End; k++ {
		for i := range n / 2 {
			mean += (w.sums[k][i] - w.sums[k][n-1-i]) * w.bits[k]
		}
	}
	return mean / float64(n*(pdf1End-squelchBits))
}

// halves fills out with the signal in each half bit, at a gain and less an
// offset of frequency in radians a bit.
func (w *carrier) halves(out []complex128, gain, offset float64) {
	const n = len(w.sums[0]) / 2
	for h := range out {
		var sum complex128
		for i, v := range w.sums[h/2][h%2*n:][:n] {
			sum += phasor(v*gain - offset*float64(h*n+i)/float64(2*n))
		}
		out[h] = sum
	}
}

// sent returns the signal that half bit h should be, by the latest decisions.
func (w *carrier) sent(h int) complex128 {
	return phasor(deviation * w.bits[h/2] * float64(1-h%2*2))
}

// tune returns the offset and strength of the tone that remains at a gain once
// the modulation is taken off. It adds the power of short pieces, since a gain
// that is nearly right leaves the phase wandering.
func (w *carrier) tune(gain float64) (offset, strength float64) {
	const piece, pieces, skip = 24, 8, 2 * squelchBits
	var halves [skip + piece*pieces]complex128
	w.halves(halves[:], gain, 0)
	for h := range halves {
		halves[h] *= cmplx.Conj(w.sent(h))
	}
	tone := halves[skip:]
	// Each lag gives the turn in a half bit more finely, but more ambiguously.
	var turn float64
	for _, lag := range [...]int{1, 2, 4, 10} {
		var sum complex128
		for h, z := range tone[lag:] {
			sum += z * cmplx.Conj(tone[h])
		}
		turn += math.Remainder(cmplx.Phase(sum)-turn*float64(lag), 2*math.Pi) / float64(lag)
	}
	for part := range slices.Chunk(tone, piece) {
		var sum complex128
		for h, z := range part {
			sum += z * phasor(-turn*float64(h))
		}
		strength += power(sum)
	}
	return 2 * turn, strength
}

// detect decides each bit against the phase of its neighbours.
func (w *carrier) detect(e *estimate, halves *[2 * longBits]complex128) {
	const reach = 6
	var bare [longBits]complex128
	for h, z := range halves {
		bare[h/2] += z * cmplx.Conj(w.sent(h))
	}
	var size, strength float64
	var weaker levels // the half of each bit that is less like what was decided
	for k := range e.levels {
		end := longBits
		if k < shortBits { // The burst may stop there.
			end = shortBits
		}
		reference := -bare[k]
		for _, z := range bare[max(0, k-reach):min(end, k+reach+1)] {
			reference += z
		}
		reference = cmplx.Conj(unit(reference))
		e.levels[k] = imag((halves[2*k] - halves[2*k+1]) * reference)
		step := cmplx.Rect(1, math.Copysign(deviation, e.levels[k]))
		early, late := real(halves[2*k]*reference*cmplx.Conj(step)), real(halves[2*k+1]*reference*step)
		weaker[k] = min(early, late)
		if k >= squelchBits && k < pdf1End {
			size += math.Abs(e.levels[k]) / (pdf1End - squelchBits)
			strength += (early + late) / 2 / (pdf1End - squelchBits)
		}
	}
	for k := range e.levels {
		e.levels[k] /= size
	}
	// A click that filters have smeared is not a clean turn, and weakens its half.
	for k := range e.struck {
		e.struck[k] = weaker[k] < 0.6*strength
	}
	w.bits = e.levels.decided()
}
