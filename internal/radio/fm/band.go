package fm

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	stepsPerBit  = 4
	cellsPerStep = 3
	// bandTaps spans two bits, so that its Hann window has nulls at DC and at
	// the other harmonics of the bit rate.
	bandTaps = 2 * stepsPerBit * cellsPerStep
)

// Thresholds on the match to the sync, which is 1 at best and has a standard
// deviation of 0.15 in noise.
const (
	faintSync = 0.3
	plainSync = 0.9
)

// A band is the audio around one harmonic of the bit rate, moved down to 0 Hz.
type band struct {
	harmonic int
	taps     [bandTaps]complex128
	first    int // the step of z[0]
	z        []complex128
	// turn is the change of phase since one bit before, as a unit vector: near
	// 1 between like bits and -1 between unlike, whatever the level or polarity.
	turn  []complex128
	cells []float64
}

func newBand(harmonic, first int) band {
	b := band{harmonic: harmonic, first: first}
	for i := range b.taps {
		t := (float64(i)+0.5)/(bandTaps/2) - 1
		b.taps[i] = cmplx.Rect(1+math.Cos(math.Pi*t), -2*math.Pi*float64(harmonic)*t) / 2
	}
	return b
}

// extend brings the band up to a step.
func (b *band) extend(t *tape, until int) {
	from := b.first + len(b.z)
	if until <= from {
		return
	}
	n := (until-from-1)*cellsPerStep + bandTaps
	b.cells = slices.Grow(b.cells[:0], n)[:n]
	t.sample(b.cells, float64(from)/stepsPerBit-1, 1.0/(stepsPerBit*cellsPerStep))
	mixer := [stepsPerBit]complex128{1, -1i, -1, 1i}
	for step := from; step < until; step++ {
		cells := (*[bandTaps]float64)(b.cells[(step-from)*cellsPerStep:])
		var re, im float64
		for i := range bandTaps / 2 { // The taps are conjugate-symmetric.
			early, late := cells[i], cells[bandTaps-1-i]
			re += (early + late) * real(b.taps[i])
			im += (early - late) * imag(b.taps[i])
		}
		z := complex(re, im) * mixer[(step*b.harmonic)&(stepsPerBit-1)]
		var turn complex128
		if len(b.z) >= stepsPerBit {
			turn = unit(z * cmplx.Conj(b.z[len(b.z)-stepsPerBit]))
		}
		b.z, b.turn = append(b.z, z), append(b.turn, turn)
	}
}

func (b *band) forget(before int) {
	if n := before - b.first; n > len(b.z)/2 {
		b.z, b.turn = slices.Delete(b.z, 0, n), slices.Delete(b.turn, 0, n)
		b.first = before
	}
}

// at returns the band's value at a time.
func (b *band) at(time float64) complex128 {
	x := time*stepsPerBit - float64(b.first)
	i := int(x)
	if x < 0 || i+1 >= len(b.z) {
		return 0
	}
	return b.z[i] + scale(b.z[i+1]-b.z[i], x-float64(i))
}

// syncScore measures how well the sync fits with its first bit at a step. The
// two frame syncs have the same turns but for one, which is left out. Turns
// that reverse are few, and have extra weight so that a tone scores little.
func (b *band) syncScore(step int) float64 {
	const s = stepsPerBit
	t := (*[syncBits * s]complex128)(b.turn[step-b.first:])
	like := t[5*s] + t[6*s] + t[7*s] + t[8*s] + t[9*s] + t[10*s] + t[11*s] + t[12*s] + t[13*s] + t[14*s] +
		t[17*s] + t[21*s] + t[22*s] + t[23*s]
	unlike := t[15*s] + t[18*s] + t[19*s] + t[20*s]
	sum := scale(like, 0.6/14) - scale(unlike, 0.4/4)
	if real(sum) < faintSync/2 {
		return 0
	}
	return math.Sqrt(power(sum))
}

// A candidate is a step at which a band has something like a sync.
type candidate struct {
	band  *band
	step  int
	score float64
	// promise also counts whether keying starts here, since the data of a burst
	// can look more like a sync than its own noisy sync does.
	promise float64
}

// candidate reports whether a burst may start at a step. The audio stops at the
// time end.
func (b *band) candidate(step int, end float64) (candidate, bool) {
	score := b.syncScore(step)
	if score < faintSync {
		return candidate{}, false
	}
	for near := 1; near <= 2; near++ {
		if b.syncScore(step-near) >= score || b.syncScore(step+near) > score {
			return candidate{}, false
		}
	}
	heard := min(pdf1End, int(end)-step/stepsPerBit)
	before, after := b.keying(step, -syncBits, 0), b.keying(step, squelchBits, heard)
	c := candidate{band: b, step: step, score: score, promise: score + (after-before)/2}
	return c, score >= plainSync || after >= 0.15 && after+score >= 0.75
}

// keying measures how well some bits, counted from a step, keep to two opposite
// phases: doubling the angle of each turn makes those one. It is 1 at best.
func (b *band) keying(step, from, to int) float64 {
	var doubled complex128
	for k := from; k < to; k++ {
		turn := b.turn[step-b.first+k*stepsPerBit]
		doubled += turn * turn
	}
	return math.Sqrt(power(doubled)) / float64(to-from)
}

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// unit returns z with a length of 1, or 0 for what is only rounding error.
func unit(z complex128) complex128 {
	p := power(z)
	if p < 1e-40 {
		return 0
	}
	return scale(z, 1/math.Sqrt(p))
}
