package synth

import (
	"errors"
	"math"
	"math/big"
	"math/cmplx"

	"beaconbench/frame"
)

// A Spread is a second-generation transmission: C/S T.018 2.2 and 2.3.
type Spread struct {
	// Start is when the first chip begins, in seconds.
	Start float64
	// Frequency is in hertz, and ChipRate in chips a second.
	Frequency, ChipRate float64
	// Lag is how long Q comes after I, in chips, and Balance its amplitude against I's.
	Lag, Balance float64
	// Ripple is the depth of a slow change in the amplitude, which spoils the constellation.
	Ripple float64
	// Overrun is the seconds for which a bare carrier follows the last chip.
	Overrun float64
	// Pulse gives a chip's shape, so many chips from its middle, and Reach is how far that goes.
	Pulse func(chips float64) float64
	Reach float64

	arms [2][]float64
}

// Chips returns the first n chips of the generator x²³+x¹⁸+1 from an initial
// state, which is written from cell 22 to cell 0 as in Table 2.2.
func Chips(state string, n int) []byte {
	chips := make([]byte, n+len(state))
	for i := range chips {
		if i < len(state) {
			chips[i] = state[len(state)-1-i] - '0'
		} else {
			chips[i] = chips[i-23] ^ chips[i-5]
		}
	}
	return chips[:n]
}

// The initial states for I and Q.
var (
	NormalCode   = [2]string{"00000000000000000000001", "00110101100000111111100"}
	SelfTestCode = [2]string{"10100101100100111110000", "01111001110100100101000"}
)

// HalfSine is the pulse that keeps the envelope constant.
func HalfSine(chips float64) float64 { return math.Cos(math.Pi * chips) }

// NewSpread returns the burst of a sound transmitter that sends m, with the code that its sync calls for.
func NewSpread(m frame.Message) (Spread, error) {
	const digits, bits, preambleBits, chipsPerBit = 63, 250, 25, 256
	message, ok := new(big.Int).SetString(m.String(), 16)
	if !ok || len(m.String()) != digits {
		return Spread{}, errors.New("only a whole second-generation message can be made into a signal")
	}
	s, states := Spread{Frequency: 406_050_120, ChipRate: 38_400, Lag: 0.5, Balance: 1, Pulse: HalfSine, Reach: 0.5}, NormalCode
	if m.Sync() == frame.SyncSelfTest {
		states = SelfTestCode
	}
	for arm, state := range states {
		for i, chip := range Chips(state, (preambleBits+bits/2)*chipsPerBit) {
			// The odd bits, counting from 1, are on I.
			if n := 2*(i/chipsPerBit-preambleBits) + arm + 1; n > 0 {
				chip ^= byte(message.Bit(bits - n))
			}
			s.arms[arm] = append(s.arms[arm], 1-2*float64(chip))
		}
	}
	return s, nil
}

// Carrier returns the burst's frequency.
func (s Spread) Carrier() float64 { return s.Frequency }

// End returns when the power goes.
func (s Spread) End() float64 {
	return s.Start + (float64(len(s.arms[0]))+s.Lag)/s.ChipRate + s.Overrun
}

// At returns the amplitude and the phase at a time.
func (s Spread) At(t float64) (amplitude, phase float64) {
	if t < s.Start || t > s.End() {
		return 0, 0
	}
	if t > s.End()-s.Overrun {
		return 1, 0
	}
	arm := func(chips []float64, at float64) (sum float64) {
		for k := max(int(math.Ceil(at-s.Reach)), 0); k < len(chips) && float64(k) < at+s.Reach; k++ {
			sum += chips[k] * s.Pulse(at-float64(k))
		}
		return sum
	}
	at := (t-s.Start)*s.ChipRate - 0.5
	amplitude, phase = cmplx.Polar(complex(arm(s.arms[0], at), s.Balance*arm(s.arms[1], at-s.Lag)))
	return amplitude * (1 + s.Ripple*math.Sin(2*math.Pi*11*t)), phase
}
