package dsp

import "math"

// A Tape holds the latest samples in one piece, in memory of a fixed size.
type Tape struct {
	Samples []complex64
	Rate    float64
	first   int64 // the number of Samples[0] in the input
	keep    int
}

// NewTape returns a tape that holds at least so many seconds.
func NewTape(rate, seconds float64) Tape {
	keep := int(rate * seconds)
	return Tape{Samples: make([]complex64, 0, 2*keep), keep: keep, Rate: rate}
}

// End returns how many samples have been written.
func (t *Tape) End() int64 { return t.first + int64(len(t.Samples)) }

// Now returns the time just past the last sample.
func (t *Tape) Now() float64 { return float64(t.End()) / t.Rate }

// Write takes at most what the tape holds, and returns it as it was kept. Values that
// are not numbers, or that no receiver gives, become silence, as one would spoil every sum.
func (t *Tape) Write(samples []complex64) []complex64 {
	if len(t.Samples)+len(samples) > cap(t.Samples) {
		old := len(t.Samples) - t.keep
		t.Samples = t.Samples[:copy(t.Samples, t.Samples[old:])]
		t.first += int64(old)
	}
	t.Samples = append(t.Samples, samples...)
	added := t.Samples[len(t.Samples)-len(samples):]
	for i, z := range added {
		if !(real(z)*real(z)+imag(z)*imag(z) < 1e24) {
			added[i] = 0
		}
	}
	return added
}

// Between returns what the tape has between two times, and when that starts.
func (t *Tape) Between(from, to float64) ([]complex64, float64) {
	index := func(at float64) int64 { return min(max(int64(at*t.Rate), t.first), t.End()) - t.first }
	i := index(from)
	return t.Samples[i:max(i, index(to))], float64(t.first+i) / t.Rate
}

// Tune returns the signal about a frequency, less a DC offset, at no more than twice the given rate.
func (t *Tape) Tune(from, to, frequency, rate float64, dc complex128) Signal {
	samples, start := t.Between(from, to)
	factor := max(int(t.Rate/rate), 1)
	return Signal{Samples: Tune(samples, dc, frequency/t.Rate, factor), Start: start, Rate: t.Rate / float64(factor)}
}

// Spectrum returns the mean power in each bin of frames of the given length, of
// which there is one each hop. A tone keeps its power, and the first bin is at zero.
func Spectrum[C complex64 | complex128](x []C, length, hop int) []float64 {
	n := PowerOfTwo(float64(length))
	fft, window, frame, powers := NewFFT(n), Hann(length), make([]complex128, n), make([]float64, n)
	frames := float64((len(x)-length)/hop + 1)
	for at := 0; at+length <= len(x); at += hop {
		clear(frame[length:])
		for i, w := range window {
			frame[i] = Scale(complex128(x[at+i]), w)
		}
		fft.Transform(frame)
		for i, z := range frame {
			powers[i] += Power(z) / frames
		}
	}
	return powers
}

// Crossing returns the place in x, which rises, that best parts what is below a level from what is above it.
func Crossing(x []float64, level float64) (place int) {
	sum, least := 0.0, math.Inf(1)
	for i, v := range x {
		if sum < least {
			place, least = i, sum
		}
		sum += v - level
	}
	return place
}

// Clipped reports whether samples lie along the sides of
// a square. A carrier that only just reaches full scale traces a circle.
func Clipped(samples []complex64) bool {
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
