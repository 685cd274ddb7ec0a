// Package homer measures the swept tone of a 121.5 or 243 MHz homer, from an AM
// receiver's audio or from I/Q.
//
// It times each cycle of the tone, which works for a square wave and a sine
// alike. The flybacks, where the pitch leaps, give the rate and the direction,
// and a line through the cycles on each side of them gives the ends of the sweep.
package homer

import (
	"math"

	"beaconbench/device"
)

// The homers' frequencies, in hertz.
const (
	VHF = 121.5e6
	UHF = 243e6
)

// Nominal returns the homer frequency that samples of this rate and tuning cover, or zero.
func Nominal(rate, center float64) float64 {
	for _, f := range []float64{VHF, UHF} {
		if math.Abs(center-f) < rate/2 {
			return f
		}
	}
	return 0
}

// An Audio measures a homer in one channel of an AM receiver's audio.
type Audio struct {
	tone    tone
	nominal float64
}

// NewAudio returns an analyser for audio from a receiver so tuned. If the
// tuning is not known it is zero, and the homer is taken to be on 121.5 MHz.
func NewAudio(rate, center float64) *Audio {
	return &Audio{tone: newTone(rate), nominal: Nominal(1e6, center)}
}

// Write takes the next samples.
func (a *Audio) Write(samples []float32) { a.tone.write(samples, nil) }

// Flush ends the stream.
func (a *Audio) Flush() { a.tone.track.end() }

// Measurements returns the figures of the latest homer heard, or nil.
func (a *Audio) Measurements() []device.Measurement {
	return a.tone.track.best.measurements(a.nominal)
}

// A figure is a value, and the half-width of the interval that holds the truth.
type figure struct{ value, within float64 }

func (f figure) agrees(g figure) bool { return math.Abs(f.value-g.value) <= f.within+g.within }

func (f figure) as(q device.Quantity) device.Measurement {
	return device.Measurement{Quantity: q, Value: f.value, Uncertainty: f.within}
}

// A result is what one unbroken run of sweeps showed. The zero result is none.
type result struct {
	sweeps          int
	low, high, rate figure
	direction       float64
	// carrier is in hertz from the centre of the I/Q.
	carrier figure
}

func (r result) agrees(s result) bool {
	return r.direction == s.direction && r.low.agrees(s.low) && r.high.agrees(s.high) && r.rate.agrees(s.rate)
}

func (r result) measurements(nominal float64) []device.Measurement {
	switch direction := (figure{value: r.direction}); {
	case r.sweeps == 0:
		return nil
	case nominal == UHF:
		return []device.Measurement{
			r.low.as(device.Sweep243Low), r.high.as(device.Sweep243High), r.rate.as(device.Sweep243Rate), direction.as(device.Sweep243Direction),
		}
	default:
		return []device.Measurement{
			r.low.as(device.SweepLow), r.high.as(device.SweepHigh), r.rate.as(device.SweepRate), direction.as(device.SweepDirection),
		}
	}
}
