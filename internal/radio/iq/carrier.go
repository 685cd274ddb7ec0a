package iq

import (
	"math"
	"math/cmplx"

	"beaconbench/internal/radio/dsp"
)

const (
	// pullIn is how far, in hertz, a carrier may be from its sighting.
	pullIn = 50
	// Drift is searched to maxDrift, in hertz a second.
	maxDrift, driftStep = 120, 4
)

// A carrier is a frequency that drifts evenly.
type carrier struct{ at, frequency, drift float64 }

func (c carrier) phase(t float64) float64 {
	t -= c.at
	return 2 * math.Pi * t * (c.frequency + c.drift*t/2)
}

// findCarrier returns the carrier that best fits the burst sighted at a time.
// Modulation by 1.1 rad leaves a fifth of the power in it, so the whole burst counts.
func findCarrier(s dsp.Signal, sighted float64) carrier {
	const step, points, padded = 0.004, 120, 512
	area := s.Integral()
	from := sighted - hop
	middle := from + step*points/2
	means := make([]complex128, points)
	for i := range means {
		t := from + float64(i)*step
		means[i] = area.Mean(t-step/2, t+step/2)
	}
	fft, x := dsp.NewFFT(padded), make([]complex128, padded)
	var best carrier
	var most float64
	for drift := float64(-maxDrift); drift <= maxDrift; drift += driftStep {
		clear(x)
		for i, z := range means {
			x[i] = z * dsp.Turn(-carrier{at: middle, drift: drift}.phase(from+float64(i)*step))
		}
		fft.Transform(x)
		// Where the signal leaves it open, little drift is likelier than much.
		prior := 1 - 0.15*math.Sqrt(math.Abs(drift)/maxDrift)
		for k, z := range x {
			f := math.Remainder(float64(k), padded) / (padded * step)
			if p := prior * dsp.Power(z); p > most && math.Abs(f+drift*(sighted-middle)) <= pullIn {
				best, most = carrier{middle, f, drift}, p
			}
		}
	}
	return best
}

// A track is what is left of the carrier's phase, at even steps of time.
type track struct {
	start, step float64
	phases      []float64
}

// newTrack smooths noisy readings of a carrier over reach steps on each side.
func newTrack(readings []complex128, start, step float64, reach int) track {
	return track{start, step, dsp.Unwrap(dsp.Smooth(dsp.Smooth(readings, reach/2), reach/2))}
}

// residualTrack follows the carrier without knowing the bits: biphase-L has no
// power near it.
func residualTrack(s dsp.Signal) track {
	const step, reach = 0.0025, 28
	// Smoothing before sampling keeps the bit rate from folding onto the carrier.
	smooth := dsp.Signal{Samples: dsp.Smooth(s.Samples, int(step*s.Rate)), Start: s.Start, Rate: s.Rate}.Integral()
	readings := make([]complex128, int((s.End()-s.Start)/step)+1)
	for i := range readings {
		t := s.Start + float64(i)*step
		readings[i] = smooth.Mean(t-step/2, t+step/2)
	}
	return newTrack(readings, s.Start, step, reach)
}

func (k track) phase(t float64) float64 {
	last := len(k.phases) - 1
	x := min(max((t-k.start)/k.step, 0), float64(last))
	i := int(x)
	return k.phases[i] + (x-float64(i))*(k.phases[min(i+1, last)]-k.phases[i])
}

// level turns z, seen at time t, so that the carrier lies along the real axis.
func (k track) level(z complex128, t float64) complex128 { return z * dsp.Turn(-k.phase(t)) }

// mirror reverses the sense of the phase of s, in place.
func mirror(s dsp.Signal) {
	for i, z := range s.Samples {
		s.Samples[i] = cmplx.Conj(z)
	}
}
