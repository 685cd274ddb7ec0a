package fm

import (
	"math"
	"math/cmplx"
	"slices"
)

// The sync as levels, from C/S T.001 2.2.4.1 and 2.2.4.2.
var syncs = [...][syncBits]float64{
	{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, 1, -1, 1, 1, 1, 1},
	{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, 1, 1, -1, 1, -1, -1, -1, -1},
}

// levels holds a value for each bit: near 1 for a one, and -1 for a zero.
type levels [longBits]float64

// syncErrors counts the bits, past those that a squelch may eat, that differ
// from the nearer sync.
func (v *levels) syncErrors() int {
	fewest := syncBits
	for _, sync := range syncs {
		n := 0
		for k := squelchBits; k < syncBits; k++ {
			if v[k]*sync[k] <= 0 {
				n++
			}
		}
		fewest = min(fewest, n)
	}
	return fewest
}

// synced reports whether all the bit sync and one of the frame syncs are right.
func (v *levels) synced() bool {
	return v.syncErrors() == 0 && slices.Min(v[:squelchBits]) > 0
}

// decided returns the nearest bits, for a demodulator to train on.
func (v *levels) decided() (bits levels) {
	for k := range v {
		bits[k] = 1
		if k >= onesBits && v[k] < 0 {
			bits[k] = -1
		}
	}
	return bits
}

// repetition returns the greatest correlation of the heard bits of the first
// field with themselves a few places on. It is near 1 for a tone.
func (v *levels) repetition(heard int) (most float64) {
	bits := v.decided()
	field := bits[syncBits:min(heard, pdf1End)]
	for lag := 1; lag <= 16; lag++ {
		most = max(most, math.Abs(dot(field[lag:], field))/float64(len(field)-lag))
	}
	return most
}

// scatter returns the mean square distance of some levels from the nearest bit.
func scatter(v []float64) float64 {
	var sum float64
	for _, y := range v {
		sum += square(math.Abs(y) - 1)
	}
	return sum / float64(len(v))
}

func square(x float64) float64 { return x * x }

// A clock gives the time of the middle of each bit.
type clock struct {
	first, period float64
	wander        *levels // how late each bit is, if they are not evenly spaced
}

func (c clock) at(bit int) float64 {
	time := c.first + float64(bit)*c.period
	if c.wander != nil {
		time += c.wander[max(0, min(bit, longBits-1))]
	}
	return time
}

func (c clock) shifted(by float64) clock {
	c.first += by
	return c
}

// heard counts the bits that come before a time.
func (c clock) heard(end float64) int {
	return min(longBits, int((end-c.first)/c.period+1.25))
}

// A lock is a band's subcarrier, fitted to one burst.
type lock struct {
	band  *band
	from  float64 // the time to which phase refers
	phase float64
	drift float64 // radians in a period
	level float64 // the amplitude in the sync
	// coherence is 1 if the phase keeps to two opposite values, and about 0.2 in noise.
	coherence float64
}

// newLock fits the subcarrier of the burst whose first bit is near a step.
// Squaring removes the keying and leaves a tone at twice the drift.
func newLock(b *band, step int) lock {
	const stride = 2
	l := lock{band: b, from: float64(step)/stepsPerBit + squelchBits}
	z := b.z[step-b.first+squelchBits*stepsPerBit:]
	for k := range syncBits - squelchBits {
		l.level += math.Sqrt(power(z[k*stepsPerBit])) / (syncBits - squelchBits)
	}
	var squares [(pdf1End - squelchBits) * stepsPerBit / stride]complex128
	var total float64
	for i := range squares {
		v := z[i*stride]
		squares[i] = scale(v*v, 1/(power(v)+square(l.level)/2)) // No click counts for much.
		total += math.Sqrt(power(squares[i]))
	}
	tone := func(drift float64) complex128 {
		turn := cmplx.Rect(1, -2*drift*stride/stepsPerBit)
		twice := turn * turn
		var even, odd complex128
		for i := len(squares) - 2; i >= 0; i -= 2 {
			even, odd = even*twice+squares[i], odd*twice+squares[i+1]
		}
		return even + odd*turn
	}
	strength := func(drift float64) float64 { return power(tone(drift)) }
	const grid = 0.7 * math.Pi / pdf1End
	l.drift = peak(strength, 0, grid, int(l.radians()*rateRange/grid))
	l.drift = peak(strength, l.drift, grid/4, 2)
	l.drift = peak(strength, l.drift, grid/16, 2)
	l.phase = cmplx.Phase(tone(l.drift)) / 2
	l.coherence = cmplx.Abs(tone(l.drift)) / total
	return l
}

// peak returns where f is greatest, of the n steps on each side of centre.
func peak(f func(float64) float64, centre, step float64, n int) float64 {
	best, most := centre, math.Inf(-1)
	for i := -n; i <= n; i++ {
		x := centre + float64(i)*step
		if v := f(x); v > most {
			best, most = x, v
		}
	}
	return best
}

// radians returns how far the subcarrier turns in a bit.
func (l lock) radians() float64 { return 2 * math.Pi * float64(l.band.harmonic) }

// period returns the length of a bit, since the subcarrier is its harmonic.
func (l lock) period() float64 {
	return 1 / (1 + l.drift/l.radians())
}

// levels returns rough levels at the ticks of c, with the bit sync positive.
func (l lock) levels(c clock) (v levels) {
	carrier := cmplx.Rect(1/l.level, -l.phase-l.drift*(c.first-l.from))
	turn := cmplx.Rect(1, -l.drift*c.period)
	for k := range v {
		z := l.band.at(c.at(k)) * carrier
		if c.wander != nil {
			z *= cmplx.Rect(1, l.radians()*c.wander[k])
		}
		v[k] = real(z)
		carrier *= turn
	}
	var ones float64
	for _, y := range v[squelchBits-3 : onesBits] {
		ones += limit(y, 1)
	}
	if ones < 0 {
		for k := range v {
			v[k] = -v[k]
		}
	}
	return v
}

// clock finds the middles of the bits, where the levels are furthest from 0.
func (l lock) clock(wander *levels) clock {
	c := clock{period: l.period(), wander: wander}
	// The search took the rate as nominal, and was ruled by the frame sync.
	const anchor = 18
	c.first = l.from - squelchBits + anchor - c.at(anchor)
	return c.shifted(peak(func(shift float64) (open float64) {
		v := l.levels(c.shifted(shift))
		for _, y := range v[squelchBits:pdf1End] {
			open += min(math.Abs(y), 1)
		}
		return open
	}, 0, 0.1, 4))
}

// follow returns how far the bits stray from c, as they do from a beacon with a
// failing oscillator or a generator timed by software.
func (l lock) follow(c clock) *levels {
	const reach = 5
	var squares [longBits]complex128
	for k := range squares {
		z := l.band.at(c.at(k)) * cmplx.Rect(1/l.level, -l.phase-l.drift*(c.at(k)-l.from))
		squares[k] = scale(z*z, 1/(square(power(z))+1)) // Loud noise counts for as little as silence.
	}
	var wander levels
	var phase float64
	for k := range wander {
		var sum complex128
		for _, z := range squares[max(0, k-reach):min(longBits, k+reach+1)] {
			sum += z
		}
		phase += math.Remainder(cmplx.Phase(sum)-phase, 2*math.Pi)
		wander[k] = -phase / 2 / l.radians()
	}
	return &wander
}

func limit(x, to float64) float64 { return max(-to, min(to, x)) }
