package iq

import (
	"cmp"
	"math"
	"slices"

	"beaconbench/internal/radio/dsp"
)

const (
	// A frame of the detector lasts from minFrame to twice that, and one starts
	// each hop. A carrier of 35 dB-Hz then stands 16 dB or more above the noise
	// in its bin, in three frames of its preamble.
	minFrame, hop = 0.027, 0.04
	// threshold is in amplitudes of the noise, which passes it once in 10⁸ bins.
	threshold = 4.3
	// floorBins is how many bins share one estimate of the noise.
	floorBins = 128
	// maxSightings is the most that one frame may give.
	maxSightings = 8
	// offsetFrames is how many frames the DC offset is the median of.
	offsetFrames = 63
)

// A sighting is a spectral line that was not there before.
type sighting struct{ at, frequency, power float64 }

// A detector looks for new lines in the spectrum.
type detector struct {
	due    int64 // the length of the input at which the next frame is whole
	rate   float64
	lowBin int
	fft    *dsp.FFT
	window []float64
	frame  []complex128
	// Each of these has a value for each bin searched. usual learns too slowly
	// to follow a burst, so it holds the noise and the steady carriers.
	power, last, beforeLast, usual []float64
	noise                          []float64 // for each floorBins bins
	meansI, meansQ                 []float64 // of the latest frames
}

func newDetector(rate, low, high float64) *detector {
	n := dsp.PowerOfTwo(rate * minFrame)
	lowBin := int(math.Floor(low / rate * float64(n)))
	blocks := (int(math.Ceil(high/rate*float64(n))) - lowBin + floorBins - 1) / floorBins
	bins := blocks * floorBins
	return &detector{
		due: int64(n), rate: rate, lowBin: lowBin,
		fft: dsp.NewFFT(n), window: dsp.Hann(n), frame: make([]complex128, n),
		power: make([]float64, bins), last: make([]float64, bins), beforeLast: make([]float64, bins),
		usual: make([]float64, bins), noise: make([]float64, blocks),
	}
}

// offset returns the DC offset of the receiver, as far as it is known.
func (d *detector) offset() complex128 {
	return complex(dsp.Median(d.meansI), dsp.Median(d.meansQ))
}

// look examines the frame with which the tape ends.
func (d *detector) look(t *tape) []sighting {
	n := len(d.frame)
	d.due += int64(hop * d.rate)
	peak := d.transform(t.Samples[len(t.Samples)-n:])
	var seen []sighting
	for block := range d.noise {
		from := block * floorBins
		// Samples without noise still have the dust of rounding.
		noise := max(d.updateNoise(block), peak*1e-8)
		for k := from; k < from+floorBins; k++ {
			p := d.power[k]
			if p > threshold*threshold*noise && d.isNew(k, noise) {
				seen = append(seen, sighting{t.Now() - float64(n)/2/d.rate, float64(d.lowBin+k) * d.rate / float64(n), p})
			}
			if limit := 3 * (d.usual[k] + noise); p > limit {
				p = limit
			}
			d.usual[k] += (p - d.usual[k]) / 64
		}
	}
	slices.SortFunc(seen, func(a, b sighting) int { return cmp.Compare(b.power, a.power) })
	return seen[:min(len(seen), maxSightings)]
}

// transform sets d.power to the spectrum of samples, and returns its peak.
func (d *detector) transform(samples []complex64) (peak float64) {
	dc := d.offset()
	frame, window := d.frame[:len(samples)], d.window[:len(samples)]
	for i, z := range samples {
		frame[i] = dsp.Scale(complex128(z)-dc, window[i])
	}
	d.fft.Transform(d.frame)
	mean, old := d.frame[0]+dc, max(len(d.meansI)+1-offsetFrames, 0)
	d.meansI = append(slices.Delete(d.meansI, 0, old), real(mean))
	d.meansQ = append(slices.Delete(d.meansQ, 0, old), imag(mean))

	d.power, d.last, d.beforeLast = d.beforeLast, d.power, d.last
	power, low := d.power, d.lowBin
	for k := range power {
		p := dsp.Power(frame[(low+k)&(len(frame)-1)])
		if power[k] = p; p > peak {
			peak = p
		}
	}
	return peak
}

// updateNoise returns the mean power of the noise in one block of bins.
func (d *detector) updateNoise(block int) float64 {
	// Lines are left out by dropping what is over four times the mean, which
	// drops this share of the mean of noise too.
	const cut, dropped = 4, 0.075
	bins := d.power[block*floorBins:][:floorBins]
	mean := math.Inf(1)
	for range 4 {
		sum, n, limit := 0.0, 0, cut*mean
		for _, p := range bins {
			if p <= limit {
				sum += p
				n++
			}
		}
		before := mean
		if mean = sum / float64(max(n, 1)) / (1 - dropped); mean > 0.7*before {
			break
		}
	}
	// The estimate is steadied over time, but follows a change of level at once.
	if steady := d.noise[block]; mean < 1.5*steady && mean > steady/1.5 {
		mean = steady + (mean-steady)/8
	}
	d.noise[block] = mean
	return mean
}

// isNew reports whether bin k is a peak that has just risen, and by more than a
// steady carrier there would in noise.
func (d *detector) isNew(k int, noise float64) bool {
	p := d.power[k]
	around := func(power []float64) float64 { return slices.Max(power[max(k-1, 0):min(k+2, len(power))]) }
	steady := math.Sqrt(max(d.usual[k]-1.5*noise, 0))
	return p >= around(d.power) && p > 2.5*min(around(d.last), around(d.beforeLast)) &&
		math.Sqrt(p) > steady+threshold*math.Sqrt(noise)
}
