package iq

import (
	"math"

	"beaconbench/internal/radio/dsp"
)

type tape struct{ dsp.Tape }

// offsetAround returns the DC offset just before and after a span of time. It
// is 0 if the tape holds too little there, or if it is lost in the noise.
func (t *tape) offsetAround(from, to float64) complex128 {
	const reach, least = 0.2, 0.01
	before, _ := t.Between(from-reach, from)
	after, _ := t.Between(to, to+reach)
	var best complex128
	quietest := math.Inf(1)
	for _, side := range [][]complex64{before, after} {
		n := float64(len(side))
		if n < least*t.Rate {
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

func (t *tape) clipped(from, to float64) bool {
	samples, _ := t.Between(from, to)
	return dsp.Clipped(samples)
}
