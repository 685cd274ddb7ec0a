package radio

import (
	"math"

	"beaconbench/internal/radio/samples"
)

const (
	// overloadHold is the seconds for which clipping is remembered: long enough
	// for the burst that caused it to be read.
	overloadHold = 2
	// floor is the level of silence, in dBFS.
	floor = -120
	// Values between these are at the rails. Floats that go beyond have none.
	railLow, railHigh = 0.99, 1.01
)

// A meter watches the level of the samples.
type meter struct {
	kind     samples.Kind
	rate     float64
	channels int

	frames         int64
	power, loudest float64 // of the latest block, and of any
	clippedAt      int64   // the frame of the latest clipping, or zero
	first          [2]float32
	varied         bool // whether any frame has differed from the first
	distinct       bool // whether the two channels have carried different signals
}

func (m *meter) write(block []float32) {
	if len(block) == 0 {
		return
	}
	frames := len(block) / m.channels
	if m.frames == 0 {
		copy(m.first[:], block[:m.channels])
	}
	m.frames += int64(frames)
	for i := 0; !m.varied && i < len(block); i++ {
		m.varied = block[i] != m.first[i%m.channels]
	}

	// A few hundred frames tell a level. The stride is odd so as not to keep step with a carrier.
	var (
		sum, left, right, product float64
		seen, clipped             int
		unbounded                 bool
	)
	for i, stride := 0, (frames/256|1)*m.channels; i < len(block); i += stride {
		a, b := float64(block[i]), 0.0
		if m.channels == 2 {
			b = float64(block[i+1])
		}
		power, peak := a*a+b*b, max(math.Abs(a), math.Abs(b))
		// A carrier that only touches full scale stays on the unit circle.
		if peak >= railLow && (m.kind == samples.Audio || power > 1.1) {
			clipped++
		}
		unbounded = unbounded || peak > railHigh
		sum, left, right, product = sum+power, left+a*a, right+b*b, product+a*b
		seen++
	}
	if m.power = sum / float64(seen); m.kind == samples.Audio {
		m.power = max(left, right) / float64(seen)
	}
	m.loudest = max(m.loudest, m.power)
	m.distinct = m.distinct || product*product < 0.9*left*right && min(left, right) > 0.01*max(left, right)
	if !unbounded && clipped*50 > seen {
		m.clippedAt = m.frames
	}
}

func (m *meter) overloaded() bool {
	return m.clippedAt > 0 && float64(m.frames-m.clippedAt) < overloadHold*m.rate
}

func decibels(power float64) float64 { return max(10*math.Log10(power), floor) }
