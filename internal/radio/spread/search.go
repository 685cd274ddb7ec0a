package spread

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"beaconbench/internal/radio/dsp"
)

// The preamble is sought in the products of each half-chip with the few before
// it. Those hardly turn with the carrier's frequency, so one correlation serves
// for all the frequencies that a beacon may have.
const (
	lagPairs = 4
	// blockHalves are correlated at once, and hold the start of a preamble at any of the first blockStarts.
	blockHalves = 1 << 16
	blockStarts = blockHalves - preambleHalves
	// suspicion is the score, in deviations of noise, that is followed up. Noise reaches it every ten seconds or so.
	suspicion = 4.8
	// proof is the power of the despread preamble, against noise, that makes it one. Noise passes once in 10¹⁰ tries.
	proof = 32
)

// products puts the product at an even lag in the real part, and that at the odd
// lag before it in the imaginary. Each is the part in which the codes show.
func products(out, halves []complex128, pair int) {
	even := 2*pair + 2
	clear(out[:even])
	clear(out[len(halves):])
	for k := even; k < len(halves); k++ {
		z, a, b := halves[k], halves[k-even], halves[k-even+1]
		out[k] = complex(real(z)*real(a)+imag(z)*imag(a), imag(z)*real(b)-real(z)*imag(b))
	}
}

// templates are the transforms of the preambles' own products.
var templates = sync.OnceValue(func() (all [2][lagPairs][]complex64) {
	fft, x, preamble := dsp.NewFFT(blockHalves), make([]complex128, blockHalves), make([]complex128, preambleHalves)
	for i, c := range codes() {
		for k := range preamble {
			preamble[k] = cmplx.Conj(c.despread(1, k))
		}
		for pair := range lagPairs {
			products(x, preamble, pair)
			fft.Transform(x)
			all[i][pair] = make([]complex64, blockHalves)
			for k, z := range x {
				all[i][pair][k] = complex64(z)
			}
		}
	}
	return all
})

// A searcher has the memory for searching one block after another.
type searcher struct {
	fft         *dsp.FFT
	level, work []complex128
	sums        [2][]complex128
}

func newSearcher() *searcher {
	block := func() []complex128 { return make([]complex128, blockHalves) }
	return &searcher{dsp.NewFFT(blockHalves), block(), block(), [2][]complex128{block(), block()}}
}

// A find is a preamble among half-chips.
type find struct {
	code *code
	at   int
	// turn is its frequency, in cycles a half-chip, and strength its power against the noise.
	turn, strength float64
}

// search returns the strongest preamble that starts in a block, which may be short.
func (s *searcher) search(halves []complex128) (best find, ok bool) {
	level := s.levelled(halves)
	clear(s.sums[0])
	clear(s.sums[1])
	for pair := range lagPairs {
		products(s.work, level, pair)
		s.fft.Transform(s.work)
		t0, t1 := templates()[0][pair][:blockHalves], templates()[1][pair][:blockHalves]
		sum0, sum1 := s.sums[0][:blockHalves], s.sums[1][:blockHalves]
		for k, z := range s.work[:blockHalves] {
			z = complex(real(z), -imag(z))
			sum0[k], sum1[k] = sum0[k]+z*complex128(t0[k]), sum1[k]+z*complex128(t1[k])
		}
	}
	starts := min(blockStarts, len(level)-preambleHalves/2)
	var suspects []find
	for i, scores := range s.sums {
		s.fft.Transform(scores) // Of a conjugate, that is the conjugate of the inverse.
		// The imaginary part has the same noise, and nothing else.
		var noise float64
		for _, z := range scores[:max(starts, 0)] {
			noise += imag(z) * imag(z)
		}
		noise /= float64(starts)
		for k := 1; k <= starts; k++ {
			if v := real(scores[k]); v > 0 && v*v > suspicion*suspicion*noise && v >= real(scores[k-1]) && v > real(scores[k+1]) {
				suspects = append(suspects, find{code: codes()[i], at: k, strength: v})
			}
		}
	}
	slices.SortFunc(suspects, func(a, b find) int { return cmp.Compare(b.strength, a.strength) })
	for _, f := range suspects[:min(len(suspects), 3)] {
		if f.prove(level[f.at:]); f.strength > max(best.strength, proof) {
			best, ok = f, true
		}
	}
	return best, ok
}

// levelled brings every few milliseconds to one power, so that nothing loud counts for more than noise.
func (s *searcher) levelled(halves []complex128) []complex128 {
	level := s.level[:copy(s.level, halves)]
	for part := range slices.Chunk(level, halvesPerSymbol) {
		power := 1e-60
		for _, z := range part {
			power += dsp.Power(z)
		}
		gain := math.Sqrt(float64(len(part)) / power)
		for k, z := range part {
			part[k] = dsp.Scale(z, gain)
		}
	}
	return level
}

// prove despreads the preamble, and finds the tone that is left.
func (f *find) prove(halves []complex128) {
	const summed, points = 8, 4096
	x := make([]complex128, points)
	for k, z := range halves[:min(len(halves), preambleHalves)] {
		x[k/summed] += f.code.despread(z, k)
	}
	dsp.NewFFT(points).Transform(x)
	var total, most float64
	for k, z := range x {
		if total += dsp.Power(z); dsp.Power(z) > most {
			f.turn, most = math.Remainder(float64(k), points)/(points*summed), dsp.Power(z)
		}
	}
	f.strength = most / (total/points + 1e-60)
}
