package synth

import (
	"encoding/hex"
	"errors"
	"math"
	"math/cmplx"

	"beaconbench/frame"
)

// A Burst is a first-generation transmission: C/S T.001 2.2 and 2.3. Times are in seconds.
type Burst struct {
	// Start is when the power reaches 90 %, and Preamble is the plain carrier that follows.
	Start, Preamble float64
	// Frequency is in hertz, and BitRate in bits a second.
	Frequency, BitRate float64
	// Deviation is the phase on each side of the carrier, in radians.
	Deviation float64
	// Rise is the time between nine tenths of the two phases, either way (Figure 2.6).
	Rise float64
	// PowerRise is from a tenth of the power to nine tenths, and Overrun is how long the carrier outlasts the last bit.
	PowerRise, Overrun float64
	// Drift is in hertz a second, and Spur is the amplitude of a tone 15 kHz above the carrier, against the carrier's.
	Drift, Spur float64

	message []byte
}

// NewBurst returns the burst of a sound transmitter on channel D, which sends m
// from its bit sync to its last bit.
func NewBurst(m frame.Message) (Burst, error) {
	const short, long = 112 / 8, 144 / 8
	message, err := hex.DecodeString(m.String())
	if err != nil || len(message) != short && len(message) != long {
		return Burst{}, errors.New("only a whole first-generation message can be made into a signal")
	}
	return Burst{Preamble: 0.160, Frequency: 406_031_120, BitRate: 400, Deviation: 1.1, Rise: 120e-6, PowerRise: 0.32e-3, message: message}, nil
}

// Carrier returns the burst's frequency.
func (b Burst) Carrier() float64 { return b.Frequency }

// End returns when the power falls to 90 %.
func (b Burst) End() float64 {
	return b.Start + b.Preamble + float64(8*len(b.message))/b.BitRate + b.Overrun
}

// At returns the amplitude and the phase at a time.
func (b Burst) At(t float64) (amplitude, phase float64) {
	const keying = 0.5e-3 // from all the power to none
	amplitude = min(math.Sqrt(0.9)+min((t-b.Start)*(math.Sqrt(0.9)-math.Sqrt(0.1))/b.PowerRise, (b.End()-t)/keying), 1)
	if amplitude <= 0 {
		return 0, 0
	}
	// Each edge is half a sine wave, centred between two half-bits.
	halves := (t - b.Start - b.Preamble) * 2 * b.BitRate
	edge := math.Round(halves)
	before, after := b.half(int(edge)-1), b.half(int(edge))
	angle := (halves - edge) / (2 * b.BitRate) / b.Rise * 2 * math.Asin(0.9)
	swing := math.Copysign(1, angle)
	if math.Abs(angle) < math.Pi/2 {
		swing = math.Sin(angle)
	}
	phase = b.Deviation * (before + after + (after-before)*swing) / 2
	if b.Spur != 0 {
		const spurAt = 15e3
		amplitude, phase = cmplx.Polar(cmplx.Rect(amplitude, phase) + cmplx.Rect(amplitude*b.Spur, 2*math.Pi*spurAt*t))
	}
	return amplitude, phase + math.Pi*b.Drift*math.Pow(t-(b.Start+b.End())/2, 2)
}

// half returns the sense of a half-bit in biphase-L: a one is an advance and then a lag (Figure 2.5).
func (b Burst) half(n int) float64 {
	if n < 0 {
		return 0
	}
	n = min(n, 16*len(b.message)-1)
	if bit := int(b.message[n/16] >> (7 - n/2%8) & 1); bit != n%2 {
		return 1
	}
	return -1
}
