// Package synth computes what a receiver would give on hearing a beacon: I/Q
// samples or audio, in memory. It follows C/S T.001 and ICAO Annex 10, and
// shares nothing with the demodulators that it is used to try.
package synth

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// A Signal is a transmission.
type Signal interface {
	// Carrier returns its frequency, in hertz.
	Carrier() float64
	// At returns its amplitude, from 0 to 1, and its phase, so many seconds into the scene.
	At(t float64) (amplitude, phase float64)
}

// A Receiver hears signals, one stretch of time after another.
type Receiver struct {
	// The rate is in samples a second, and the tuning in hertz.
	Rate, Center float64
	// Level is the amplitude of a signal against full scale, and Noise is the
	// RMS amplitude of the white noise.
	Level, Noise float64
	// Seed chooses the noise.
	Seed uint64
	// Now is the time of the next sample, in seconds.
	Now float64

	random *rand.Rand
	last   complex128
}

// IQ returns the next seconds of samples, I and Q interleaved. A signal outside
// the passband is not heard.
func (r *Receiver) IQ(seconds float64, signals ...Signal) []float32 {
	if r.random == nil {
		r.random = rand.New(rand.NewPCG(r.Seed, 406))
	}
	values := make([]float32, 2*int(math.Round(seconds*r.Rate)))
	for i := range values {
		values[i] = float32(r.random.NormFloat64() * r.Noise / math.Sqrt2)
	}
	for _, s := range signals {
		offset := s.Carrier() - r.Center
		if math.Abs(offset) >= r.Rate/2 {
			continue
		}
		for i := 0; i < len(values); i += 2 {
			t := r.Now + float64(i/2)/r.Rate
			if amplitude, phase := s.At(t); amplitude > 0 {
				_, turns := math.Modf(offset * t)
				sin, cos := math.Sincos(phase + 2*math.Pi*turns)
				values[i] += float32(r.Level * amplitude * cos)
				values[i+1] += float32(r.Level * amplitude * sin)
			}
		}
	}
	r.Now += float64(len(values)/2) / r.Rate
	return values
}

// FM returns the next seconds of a discriminator's output, with the squelch open.
func (r *Receiver) FM(seconds float64, signals ...Signal) []float32 {
	return r.detect(seconds, signals, func(z complex128) float64 {
		step := cmplx.Phase(z * cmplx.Conj(r.last))
		r.last = z
		return 0.9 * step / math.Pi
	})
}

// AM returns the next seconds of an envelope detector's output, through a capacitor.
func (r *Receiver) AM(seconds float64, signals ...Signal) []float32 {
	const corner = 30 // hertz
	return r.detect(seconds, signals, func(z complex128) float64 {
		out := cmplx.Abs(z) - real(r.last)
		r.last += complex(out*2*math.Pi*corner/r.Rate, 0)
		return out
	})
}

func (r *Receiver) detect(seconds float64, signals []Signal, detector func(complex128) float64) []float32 {
	values := r.IQ(seconds, signals...)
	audio := make([]float32, len(values)/2)
	for i := range audio {
		audio[i] = float32(detector(complex(float64(values[2*i]), float64(values[2*i+1]))))
	}
	return audio
}
