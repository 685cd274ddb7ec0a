// Package rtltcp speaks both ends of the protocol of rtl_tcp, the server of
// osmocom's rtl-sdr: a greeting, then unsigned bytes of I and Q one way and
// five-byte commands the other.
//
// The client only ever tunes. It has no command for the bias tee, which would
// put a voltage on the cable to the beacon.
package rtltcp

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"beaconbench/internal/text/prose"
)

const (
	magic        = "RTL0"
	greetingSize = 12
	commandSize  = 5
	// simulatedTuner is "SIMU", the tuner type by which the simulator is known.
	simulatedTuner = 0x53494D55
)

// The commands.
const (
	setCenter   = 0x01
	setRate     = 0x02
	setGainMode = 0x03
	setGain     = 0x04
	setPPM      = 0x05
	setAGC      = 0x08
)

// A tuner is a dongle's chip, with the gains that librtlsdr lists for it, in tenths of a decibel.
type tuner struct {
	name  string
	gains []float64
}

var r82xx = []float64{0, 9, 14, 27, 37, 77, 87, 125, 144, 157, 166, 197, 207, 229, 254, 280, 297, 328, 338, 364, 372, 386, 402, 421, 434, 439, 445, 480, 496}

var tuners = map[uint32]tuner{
	1: {"E4000", []float64{-10, 15, 40, 65, 90, 115, 140, 165, 190, 215, 240, 290, 340, 420}},
	2: {"FC0012", []float64{-99, -40, 71, 179, 192}},
	3: {"FC0013", []float64{-99, -73, -65, -63, -60, -58, -54, 58, 61, 63, 65, 67, 68, 70, 71, 179, 181, 182, 184, 186, 188, 191, 197}},
	4: {"FC2580", []float64{0}},
	5: {"R820T", r82xx},
	6: {"R828D", r82xx},
}

// nearest returns a gain that the tuner has, since it may ignore any other. Zero asks for its lowest.
func (t tuner) nearest(decibels float64) float64 {
	switch {
	case t.gains == nil:
		return decibels
	case decibels == 0:
		return t.gains[0] / 10
	}
	return slices.MinFunc(t.gains, func(a, b float64) int { return cmp.Compare(math.Abs(a-10*decibels), math.Abs(b-10*decibels)) }) / 10
}

// A Tuning is what a receiver is set to.
type Tuning struct {
	// In samples a second, hertz and decibels.
	Rate, Center, Gain float64
	// PPM is the correction of the dongle's clock, which a server keeps from one client to the next.
	PPM float64
}

// Check finds what a dongle would refuse, since the server would not say.
func (t Tuning) Check() error {
	switch {
	case !validRate(t.Rate):
		return prose.Errorf("an RTL-SDR cannot take %.0f samples a second. Set ‹rate› to 225001 to 300000 or 900001 to 3200000, or leave it out", t.Rate)
	case !(t.Gain >= 0 && t.Gain <= 50):
		return prose.Errorf("an RTL-SDR cannot have a gain of %g dB. Set ‹gain› between 0 and 50", t.Gain)
	}
	return nil
}

func validRate(rate float64) bool {
	return rate > 225_000 && rate <= 300_000 || rate > 900_000 && rate <= 3_200_000
}

// commands turns both automatic gains off: they would swing as a burst begins.
func (t Tuning) commands() []byte {
	var out []byte
	for _, c := range []struct {
		number byte
		value  float64
	}{{setPPM, t.PPM}, {setRate, t.Rate}, {setCenter, t.Center}, {setGainMode, 1}, {setAGC, 0}, {setGain, t.Gain * 10}} {
		out = binary.BigEndian.AppendUint32(append(out, c.number), uint32(int64(math.Round(c.value))))
	}
	return out
}

// obey applies a command. Like the real server, it passes over what it cannot do.
func (t Tuning) obey(command [commandSize]byte) Tuning {
	switch value := binary.BigEndian.Uint32(command[1:]); command[0] {
	case setCenter:
		t.Center = float64(value)
	case setRate:
		if validRate(float64(value)) {
			t.Rate = float64(value)
		}
	case setPPM:
		t.PPM = float64(int32(value))
	case setGain:
		t.Gain = float64(int32(value)) / 10
	}
	return t
}
