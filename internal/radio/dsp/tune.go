package dsp

import (
	"math"
	"math/cmplx"
)

// Passband is the share of its output rate that [Tune] keeps on each side, to 6 dB.
const Passband = 0.42

// Tune moves the frequency shift, in cycles a sample, to zero and keeps one
// sample in factor. It takes offset from every sample first. Output k lines up
// with input k*factor.
func Tune[C complex64 | complex128](x []C, offset complex128, shift float64, factor int) []complex128 {
	// The filter is moved to the signal, so that only the outputs need turning.
	taps := lowPass(factor)
	reach := len(taps) / 2
	var gain complex128
	for i := range taps {
		taps[i] *= Turn(-2 * math.Pi * shift * float64(i-reach))
		gain += taps[i]
	}
	out := make([]complex128, (len(x)+factor-1)/factor)
	turn, step := complex(1, 0), Turn(-2*math.Pi*shift*float64(factor))
	for k := range out {
		var sum complex128
		if from := k*factor - reach; from >= 0 && from+len(taps) <= len(x) {
			for i, z := range x[from : from+len(taps)] {
				sum += complex128(z) * taps[i]
			}
			sum -= offset * gain
		} else {
			for i := max(-from, 0); i < min(len(taps), len(x)-from); i++ {
				sum += (complex128(x[from+i]) - offset) * taps[i]
			}
		}
		out[k] = sum * turn
		turn *= step
	}
	return out
}

// lowPass returns a windowed sinc that is six output samples long.
func lowPass(factor int) []complex128 {
	if factor == 1 {
		return []complex128{1}
	}
	reach := 3*factor - 1
	taps := make([]complex128, 2*reach+1)
	var sum complex128
	for i := range taps {
		n, tap := float64(i-reach), 1.0
		if x := 2 * math.Pi * Passband * n / float64(factor); x != 0 {
			tap = math.Sin(x) / x
		}
		taps[i] = complex(tap*(1+math.Cos(math.Pi*n/float64(reach+1))), 0)
		sum += taps[i]
	}
	for i := range taps {
		taps[i] /= sum
	}
	return taps
}

// Unwrap returns the phases of x, without jumps of a whole turn.
func Unwrap(x []complex128) []float64 {
	phases := make([]float64, len(x))
	last := 0.0
	for i, z := range x {
		last += math.Remainder(cmplx.Phase(z)-last, 2*math.Pi)
		phases[i] = last
	}
	return phases
}
