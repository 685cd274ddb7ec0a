package homer

import "math"

const (
	// toneRate is the least rate at which cycles are timed, if the audio has more.
	toneRate = 12_000
	// The tone is looked for between these, in hertz: well beyond the 300 to
	// 1600 of ICAO Annex 10, so that a bad homer is measured too.
	lowest, highest = 100, 2600
	// hysteresis is how far the tone must swing to count, against its mean size.
	hysteresis = 0.5
)

// A cycle is one period of the tone.
type cycle struct {
	start, length float64 // seconds
	// turn is the sum of the carrier's steps in phase during the cycle, each
	// weighted by its power. It is zero for audio.
	turn complex128
}

func (c cycle) pitch() float64  { return 1 / c.length }
func (c cycle) end() float64    { return c.start + c.length }
func (c cycle) middle() float64 { return c.start + c.length/2 }

// A tone finds the cycles in audio, by its rising crossings of its own mean.
type tone struct {
	factor int     // samples that are summed into one
	step   float64 // seconds between the sums
	// The coefficients of a Butterworth low-pass, and of the running mean and size.
	a1, a2, follow float64

	sum            float32
	summed         int
	n              int64
	s1, s2         float64 // the low-pass's state
	mean, size     float64
	previous       float64
	high           bool
	crossed, began float64
	turn           complex128

	track track
}

func newTone(rate float64) tone {
	factor := max(int(rate/toneRate), 1)
	step := float64(factor) / rate
	k := math.Tan(math.Pi * 2000 * step)
	scale := 1 + math.Sqrt2*k + k*k
	return tone{
		factor: factor, step: step, track: track{rate: rate},
		a1: 2 * (k*k - 1) / scale, a2: (1 - math.Sqrt2*k + k*k) / scale, follow: 2 * math.Pi * 25 * step,
	}
}

// write takes audio and, if it came from I/Q, the carrier's step at each sample.
func (t *tone) write(audio []float32, turns []complex64) {
	sum, summed := t.sum, t.summed
	for i, v := range audio {
		if turns != nil {
			t.turn += complex128(turns[i])
		}
		sum += v
		if summed++; summed == t.factor {
			t.take(float64(sum))
			sum, summed = 0, 0
		}
	}
	t.sum, t.summed = sum, summed
	if float64(t.n)*t.step-t.began > longestGap {
		t.track.end()
	}
}

func (t *tone) take(x float64) {
	const tiny = 1e-20 // keeps silence from decaying into subnormal numbers, which are slow
	s := x + tiny - t.a2*t.s2 - t.a1*t.s1
	y := s + 2*t.s1 + t.s2 - t.mean
	t.s1, t.s2 = s, t.s1
	t.mean += t.follow * y
	t.size += t.follow * (math.Abs(y) + tiny - t.size)
	t.n++

	switch threshold := hysteresis * t.size; {
	case t.high:
		t.high = y > -threshold
	case y > 0:
		if t.previous <= 0 {
			t.crossed = (float64(t.n) - y/(y-t.previous)) * t.step
		}
		if t.high = y > threshold; t.high {
			t.track.add(cycle{t.began, t.crossed - t.began, t.turn})
			t.began, t.turn = t.crossed, 0
		}
	}
	t.previous = y
}
