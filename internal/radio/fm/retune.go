package fm

import (
	"math"
	"math/cmplx"
)

const (
	// retuneBlock is how many samples are taken stock of together.
	retuneBlock = 256
	// farthest is how far off tune a carrier is followed, as a part of the range.
	// At the very edge it cannot be told from a square wave.
	farthest = 0.95
)

// A retuner undoes the harm of being off tune in a bare discriminator.
//
// Such a discriminator gives each step of phase as an angle, which wraps round
// at the ends of its range. The nearer a carrier is to one end, the more often
// noise or an edge carries it over, with a click. Wrapping the angles afresh
// about the carrier gives what the receiver would have given on tune.
//
// A bare discriminator is known by its noise, which is white and fills its range
// evenly. Any other audio is left as it is.
type retuner struct {
	limit  float64 // the end of the range, or 0 if it is not known to wrap
	centre float64 // the carrier, in the audio's units
	last   float64
	block  tally
	out    []float32
}

// A tally sums up a block of samples.
type tally struct {
	n                  int
	peak, sum, squares float64
	neighbours         float64    // the sum of each sample times the one before
	angles             complex128 // the sum of the samples as unit vectors
}

// retune returns the samples wrapped about the carrier, in a slice that the next call reuses.
func (r *retuner) retune(samples []float32) []float32 {
	r.out = r.out[:0]
	for _, sample := range samples {
		v, b := float64(sample), &r.block
		b.n++
		b.peak = max(b.peak, math.Abs(v))
		b.sum += v
		b.squares += v * v
		b.neighbours += v * r.last
		r.last = v
		if r.limit > 0 && b.peak <= 1.05*r.limit {
			r.limit = max(r.limit, b.peak)
			b.angles += phasor(math.Pi * v / r.limit)
			if away := v - r.centre; math.Abs(away) > r.limit {
				v -= math.Copysign(2*r.limit, away)
			}
		} else {
			r.limit = 0
		}
		if r.out = append(r.out, float32(v)); b.n == retuneBlock {
			r.takeStock()
		}
	}
	return r.out
}

func (r *retuner) takeStock() {
	b := r.block
	r.block, r.centre = tally{}, 0
	if r.limit == 0 && b.even() {
		r.limit = b.peak
	}
	if part := cmplx.Phase(b.angles) / math.Pi; cmplx.Abs(b.angles) > 0.3*retuneBlock && math.Abs(part) < farthest {
		r.centre = part * r.limit
	}
}

// even reports whether the block is white noise, spread evenly about zero. Its
// mean square is then a third of its peak's; Gaussian noise has about a ninth.
func (b tally) even() bool {
	fill := b.squares / retuneBlock / square(b.peak)
	return fill > 0.29 && fill < 0.38 && math.Abs(b.neighbours) < 0.12*b.squares && math.Abs(b.sum) < 0.08*retuneBlock*b.peak
}
