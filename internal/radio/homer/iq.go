package homer

import (
	"math"
	"math/cmplx"

	"beaconbench/device"
	"beaconbench/internal/radio/dsp"
)

const (
	// channelRate is the least rate, and so the width in hertz, of the channel around the carrier.
	channelRate = 24_000
	// reach is how far from its nominal frequency a homer is looked for: eight times its tolerance.
	reach = 50_000
	// A search looks at searchTime seconds in every searchEvery, for a line
	// whose power is prominence times the mean.
	searchTime, searchEvery, prominence = 0.004, 0.05, 25
	// drift is how far the strongest line may be from the tuning, and still be
	// the same carrier or its sideband.
	drift = 5000
	// linger is the seconds for which a channel is kept after its line was last seen.
	linger = 0.5
)

// An IQ measures a homer in I/Q samples. Until there is a carrier it only takes
// a short spectrum now and then.
type IQ struct {
	rate, center, nominal, clockPPM float64

	fft     *dsp.FFT
	snatch  []complex128 // the samples for the next search
	skip    int          // samples until then
	missed  int          // searches since the line was seen
	channel *channel     // nil while there is no carrier
	found   result
}

// NewIQ returns an analyser for samples around a centre, which is zero if it is
// not known. The carrier's frequency is measured only if it is, and is marked
// uncalibrated without clockPPM, the accuracy of the receiver's clock.
func NewIQ(rate, center, clockPPM float64) *IQ {
	size := dsp.PowerOfTwo(max(rate*searchTime, 128))
	return &IQ{
		rate: rate, center: center, nominal: Nominal(rate, center), clockPPM: clockPPM,
		fft: dsp.NewFFT(size), snatch: make([]complex128, 0, size),
	}
}

// Write takes the next samples.
func (h *IQ) Write(samples []complex64) {
	for len(samples) > 0 {
		n := min(len(samples), h.skip)
		if h.skip -= n; n == 0 {
			n = min(len(samples), cap(h.snatch)-len(h.snatch))
			for _, z := range samples[:n] {
				h.snatch = append(h.snatch, complex128(z))
			}
		}
		if h.channel != nil {
			h.channel.write(samples[:n])
		}
		if samples = samples[n:]; len(h.snatch) == cap(h.snatch) {
			h.search()
			h.skip, h.snatch = max(int(searchEvery*h.rate)-len(h.snatch), 0), h.snatch[:0]
		}
	}
}

func (h *IQ) search() {
	offset, seen := h.strongest()
	switch {
	case seen && h.channel != nil && math.Abs(offset-h.channel.offset) < drift:
		h.missed = 0
	case seen:
		h.Flush()
		h.channel, h.missed = newChannel(h.rate, offset), 0
	default:
		if h.missed++; float64(h.missed) > linger/searchEvery {
			h.Flush()
		}
	}
}

// strongest returns the strongest line's distance from the centre, if it stands out.
func (h *IQ) strongest() (offset float64, seen bool) {
	var peak, total float64
	h.fft.Transform(h.snatch)
	for i, z := range h.snatch {
		power := dsp.Power(z)
		if total += power; power <= peak {
			continue
		}
		if f := math.Remainder(float64(i)/float64(len(h.snatch)), 1) * h.rate; h.nominal == 0 || math.Abs(h.center+f-h.nominal) < reach {
			peak, offset = power, f
		}
	}
	return offset, peak > prominence*(total-peak)/float64(len(h.snatch))
}

// Flush ends the stream.
func (h *IQ) Flush() {
	if h.channel != nil {
		h.channel.tone.track.end()
		h.found, h.channel = h.latest(), nil
	}
}

func (h *IQ) latest() result {
	if h.channel == nil || h.channel.tone.track.best.sweeps == 0 {
		return h.found
	}
	r := h.channel.tone.track.best
	r.carrier.value += h.channel.offset
	return r
}

// Measurements returns the figures of the latest homer heard, or nil.
func (h *IQ) Measurements() []device.Measurement {
	r := h.latest()
	figures := r.measurements(h.nominal)
	if figures == nil || h.nominal == 0 {
		return figures
	}
	// A receiver's DC spike, if it is in the channel, pulls the mean towards
	// itself. One 17 dB under the homer is allowed for.
	pull := 0.0
	if math.Abs(r.carrier.value) < 2*channelRate {
		pull = 0.02 * math.Abs(r.carrier.value)
	}
	carrier := figure{h.center + r.carrier.value, 1 + r.carrier.within + pull + h.clockPPM*1e-6*h.nominal}.as(device.HomerFrequency)
	if carrier.Uncalibrated = h.clockPPM == 0; h.nominal == UHF {
		carrier.Quantity = device.Homer243Frequency
	}
	return append([]device.Measurement{carrier}, figures...)
}

// A channel is an AM receiver on one carrier.
type channel struct {
	offset float64
	// taps turn the samples of one sum back to the carrier's phase at its start.
	taps []complex64
	// advance undoes the carrier's step from one sum to the next.
	advance complex64

	sum, last complex64
	summed    int
	envelope  []float32
	turns     []complex64
	tone      tone
}

func newChannel(rate, offset float64) *channel {
	factor := max(int(rate/channelRate), 1)
	back := func(samples int) complex64 { return complex64(cmplx.Rect(1, -2*math.Pi*offset/rate*float64(samples))) }
	c := &channel{offset: offset, advance: back(factor), tone: newTone(rate / float64(factor))}
	for i := range factor {
		c.taps = append(c.taps, back(i))
	}
	return c
}

func (c *channel) write(samples []complex64) {
	c.envelope, c.turns = c.envelope[:0], c.turns[:0]
	for len(samples) > 0 {
		taps := c.taps[c.summed:]
		n := min(len(taps), len(samples))
		re, im := real(c.sum), imag(c.sum)
		for i, z := range samples[:n] { // By hand, since Go multiplies complex64 in double precision.
			w := taps[i]
			re += real(z)*real(w) - imag(z)*imag(w)
			im += real(z)*imag(w) + imag(z)*real(w)
		}
		c.sum, c.summed, samples = complex(re, im), c.summed+n, samples[n:]
		if c.summed == len(c.taps) {
			c.envelope = append(c.envelope, float32(math.Sqrt(float64(re*re+im*im))))
			c.turns = append(c.turns, c.sum*complex(real(c.last), -imag(c.last))*c.advance)
			c.last, c.sum, c.summed = c.sum, 0, 0
		}
	}
	c.tone.write(c.envelope, c.turns)
}
