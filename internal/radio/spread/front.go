package spread

import (
	"math"

	"beaconbench/internal/radio/dsp"
)

// A front brings samples to a frequency and, cheaply, through a filter that
// nearly matches a chip. It gives four values for each chip.
type front struct {
	turn, step complex128
	// quarter is the length of a quarter-chip, and left what remains of the present one, in samples.
	quarter, left float64
	sum           complex128
	last          [3]complex128
}

func newFront(rate, frequency, chips float64) *front {
	quarter := rate / chips / 4
	return &front{turn: 1, step: dsp.Turn(-2 * math.Pi * frequency / rate), quarter: quarter, left: quarter}
}

// middle returns how long after the first sample value k has its middle, in samples.
func (f *front) middle(k int) float64 { return float64(k-1)*f.quarter - 0.5 }

// write appends the values that samples complete, having taken a DC offset from them.
func (f *front) write(out []complex128, samples []complex64, dc complex128) []complex128 {
	turn, sum, left := f.turn, f.sum, f.left
	for _, sample := range samples {
		z := (complex128(sample) - dc) * turn
		turn *= f.step
		if left > 1 {
			sum, left = sum+z, left-1
			continue
		}
		rest := 1.0
		for ; rest >= left; sum, rest, left = 0, rest-left, f.quarter {
			sum += dsp.Scale(z, left)
			out = append(out, dsp.Scale(sum+f.last[2], 0.41)+f.last[0]+f.last[1])
			f.last = [3]complex128{sum, f.last[0], f.last[1]}
		}
		sum, left = dsp.Scale(z, rest), left-rest
	}
	f.turn, f.sum, f.left = dsp.Scale(turn, 1/math.Sqrt(dsp.Power(turn))), sum, left
	return out
}

// moments returns the mean of some samples, and their mean power.
func moments(samples []complex64) (mean complex128, power float64) {
	for _, sample := range samples {
		z := complex128(sample)
		mean, power = mean+z, power+dsp.Power(z)
	}
	n := float64(max(len(samples), 1))
	return dsp.Scale(mean, 1/n), power / n
}
