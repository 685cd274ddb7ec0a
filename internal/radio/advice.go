package radio

import (
	"fmt"
	"math"

	"beaconbench/internal/radio/homer"
	"beaconbench/internal/radio/samples"
)

const (
	overloadText = "The receiver is overloaded: its samples are clipped. Add attenuation, lower its gain or move it away from the beacon"
	behindText   = "This computer cannot keep up with the receiver, so samples may be missing. Close other programs, or for a dongle use ‹rate 240000›"
	// shortest is the seconds that the bits of a short message last.
	shortest = 0.28
	// faint is a level, in dBFS, at which a burst would be only a few steps of a converter.
	faint = -70
)

// caution says what may have spoilt the burst just read. Clipped audio spoils
// nothing, since nothing is measured from it. The caller holds t.mu.
func (t *Tester) caution() string {
	switch {
	case t.header.Doubt != "":
		return t.header.Doubt
	case t.kind == samples.IQ && t.meter.overloaded():
		return overloadText
	case t.live != nil && t.live.Behind():
		return behindText
	}
	return ""
}

// Advice says why no burst may have been heard, or returns "".
func (t *Tester) Advice() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	h, m, isIQ := t.header, &t.meter, t.kind == samples.IQ
	switch {
	case t.caution() != "":
		return t.caution()
	case t.read:
		return ""
	case m.frames == 0:
		return "No samples have arrived. Check the program that sends them"
	case t.homer != nil:
		return "A homer was received, but no 406 MHz burst: that needs a receiver tuned to 406 MHz"
	case isIQ && homer.Nominal(h.Rate, h.Center) != 0:
		return fmt.Sprintf("The receiver is tuned to %.3f MHz, where there are no bursts, and no homer sweep was received", h.Center/1e6)
	case isIQ && !coversBand(h.Rate, h.Center):
		return fmt.Sprintf("The samples cover %.3f to %.3f MHz, which is outside 406.0 to 406.1. Tune to the band, or correct ‹center›",
			(h.Center-h.Rate/2)/1e6, (h.Center+h.Rate/2)/1e6)
	case !m.varied || decibels(m.loudest) < faint:
		return "The samples are silent. Check the cable, the input that is recorded, and the receiver's volume, gain and squelch"
	case isIQ && m.clippedAt > 0:
		return overloadText
	}
	if t.live == nil {
		return recordingAdvice(t.kind, h, m)
	}
	// One lost buffer loses the burst.
	const leastShare = 0.98
	switch pace := t.live.Pace(); {
	case isIQ:
		return liveAdvice(pace, h.Rate)
	case pace != 0 && pace < leastShare*h.Rate:
		return fmt.Sprintf("Only %.0f samples arrive each second, not %.0f, so parts of the sound are being lost. "+
			"Close other programs. On macOS, install sox", pace, h.Rate)
	}
	return recordingAdvice(t.kind, h, m)
}

func liveAdvice(pace, rate float64) string {
	if pace != 0 && math.Abs(pace/rate-1) > 0.2 {
		return fmt.Sprintf("rtl_tcp sends %.0f samples a second, not the %.0f requested. Run it on this computer, or use ‹rate 240000›", pace, rate)
	}
	return "The dongle works, but received no burst. Check the cable and the attenuator, or raise ‹gain›"
}

func rawAdvice(kind samples.Kind, h samples.Header) string {
	return fmt.Sprintf("The samples were read as %s at %.0f a second, and a wrong rate or format hides every burst. Check ‹rate› and ‹format›", h.Encoding.Name(kind), h.Rate)
}

func recordingAdvice(kind samples.Kind, h samples.Header, m *meter) string {
	switch seconds := float64(m.frames) / h.Rate; {
	case seconds < shortest:
		return fmt.Sprintf("At %.0f samples a second there is only %.2f s, which is less than a burst. The recording is cut short, or its rate is wrong", h.Rate, seconds)
	case kind == samples.IQ && !m.distinct:
		return "The two channels have the same signal, so they are not I and Q. If this is a receiver's audio, read it with audio: instead"
	case kind == samples.IQ && h.Center != 0 && (h.Center-h.Rate/2 > bandLow+20e3 || h.Center+h.Rate/2 < bandLow+80e3):
		return fmt.Sprintf("The samples cover only %.4f to %.4f MHz. Check that the beacon's channel is in that range", (h.Center-h.Rate/2)/1e6, (h.Center+h.Rate/2)/1e6)
	case h.Raw:
		return rawAdvice(kind, h)
	case kind == samples.Audio && m.distinct:
		return "If the two channels are I and Q, read them with iq: instead"
	case kind == samples.Audio:
		return "Check that the receiver was in narrow FM, and on the beacon's channel"
	}
	return ""
}
