package iq

import (
	"math"

	"beaconbench/internal/radio/dsp"
)

// A tape holds the latest samples in one piece, in memory of a fixed size.
type tape struct {
	samples []complex64
	first   int64 // the number of samples[0] in the input
	keep    int
	rate    float64
}

func newTape(rate, seconds float64) tape {
	keep := int(rate * seconds)
	return tape{samples: make([]complex64, 0, keep+keep/2), keep: keep, rate: rate}
}

func (t *tape) end() int64   { return t.first + int64(len(t.samples)) }
func (t *tape) now() float64 { return float64(t.end()) / t.rate }

// write takes at most one frame of the detector. Values that are not numbers,
// or that no receiver gives, become silence, as one would spoil every sum.
func (t *tape) write(samples []complex64) {
	if len(t.samples)+len(samples) > cap(t.samples) {
		old := len(t.samples) - t.keep
		t.samples = t.samples[:copy(t.samples, t.samples[old:])]
		t.first += int64(old)
	}
	t.samples = append(t.samples, samples...)
	added := t.samples[len(t.samples)-len(samples):]
	for i, z := range added {
		if !(real(z)*real(z)+imag(z)*imag(z) < 1e24) {
			added[i] = 0
		}
	}
}

// between returns what the tape has between two times, and when that starts.
func (t *tape) between(from, to float64) ([]complex64, float64) {
	index := func(at float64) int64 { return min(max(int64(at*t.rate), t.first), t.end()) - t.first }
	i := index(from)
	return t.samples[i:max(i, index(to))], float64(t.first+i) / t.rate
}

// tune returns the signal about a frequency, less a DC offset, at no more than
// twice the given rate.
func (t *tape) tune(from, to, frequency, rate float64, dc complex128) dsp.Signal {
	samples, start := t.between(from, to)
	factor := max(int(t.rate/rate), 1)
	return dsp.Signal{Samples: dsp.Tune(samples, dc, frequency/t.rate, factor), Start: start, Rate: t.rate / float64(factor)}
}

// offsetAround returns the DC offset just before and after a span of time. It
// is 0 if the tape holds too little there, or if it is lost in the noise.
func (t *tape) offsetAround(from, to float64) complex128 {
	const reach, least = 0.2, 0.01
	before, _ := t.between(from-reach, from)
	after, _ := t.between(to, to+reach)
	var best complex128
	quietest := math.Inf(1)
	for _, side := range [][]complex64{before, after} {
		n := float64(len(side))
		if n < least*t.rate {
			continue
		}
		var mean complex128
		var power float64
		for _, z := range side {
			mean += dsp.Scale(complex128(z), 1/n)
			power += dsp.Power(complex128(z)) / n
		}
		// The louder side may hold another burst.
		if power < quietest {
			best, quietest = mean, power
			if dsp.Power(mean) < 5*(power-dsp.Power(mean))/n {
				best = 0
			}
		}
	}
	return best
}

// clipped reports whether the samples between two times lie along the sides of
// a square. A carrier that only just reaches full scale traces a circle.
func (t *tape) clipped(from, to float64) bool {
	samples, _ := t.between(from, to)
	var left, right, top, bottom float32
	for _, z := range samples {
		left, right = max(left, -real(z)), max(right, real(z))
		bottom, top = max(bottom, -imag(z)), max(top, imag(z))
	}
	rail := max(left, right, top, bottom)
	if fullScale := rail > 0.97 && rail < 1.01; !fullScale && (min(left, right, top, bottom) < 0.98*rail || rail < 0.1) {
		return false
	}
	pinned, limit := 0, 0.98*rail*rail
	for _, z := range samples {
		i, q := real(z)*real(z), imag(z)*imag(z)
		if (i > limit || q > limit) && i+q > 1.15*limit {
			pinned++
		}
	}
	return pinned > len(samples)/100
}
