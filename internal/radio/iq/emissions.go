package iq

import (
	"math"
	"slices"

	"beaconbench/device"
	"beaconbench/internal/radio/dsp"
)

const (
	// frameTime gives a Hann window the mask's bandwidth of 100 Hz: C/S T.001 Figure 2.4.
	frameTime = 0.015
	// maskReach is how far from the carrier, in hertz, spurs are looked for.
	maskReach = 75e3
	// maskDoubt, in decibels, is mostly what a tone loses between two bins.
	maskDoubt = 1.5
)

// mask returns the most power, as a share of the carrier's, that is allowed so many hertz from it.
func mask(offset float64) float64 { return math.Pow(10, dsp.Mask(offset)/10) }

// A survey is the spectrum of a burst at the full rate of its samples, in shares of its carrier's power.
type survey struct {
	rate, carrier float64
	// mean is over the whole burst, and steady is what each third of it has.
	mean, steady []float64
	// ambient is what is there without the burst, or nil if that was not recorded, and noise is its median.
	ambient []float64
	noise   float64
}

// emissions gives a burst its spectrum and, where the samples can support one, its margin to the mask.
func (t *tape) emissions(h *heard, inverted, clipped bool) {
	s, ok := t.survey(h)
	if !ok {
		return
	}
	h.burst.Spectrum = s.plot(inverted)
	if margin, ok := s.margin(); ok && !clipped {
		h.burst.Measurements = append(h.burst.Measurements, figure{margin, maskDoubt}.measurement(device.MaskMargin))
	}
}

func (t *tape) survey(h *heard) (survey, bool) {
	const guard, reach = 0.02, 0.15
	length := int(frameTime * t.Rate)
	spectrum := func(from, to float64) []float64 {
		samples, _ := t.Between(from, to)
		if len(samples) < length {
			return nil
		}
		powers := dsp.Spectrum(samples, length, length)
		for i := range powers {
			powers[i] /= h.power
		}
		return powers
	}
	s := survey{rate: t.Rate, carrier: h.frequency}
	third := (h.to - h.from - guard) / 3
	for i := range 3 {
		from := h.from + 0.75*guard + float64(i)*third
		part := spectrum(from, from+third)
		if part == nil {
			return s, false
		}
		if i == 0 {
			s.mean, s.steady = make([]float64, len(part)), slices.Clone(part)
		}
		for k, p := range part {
			s.mean[k], s.steady[k] = s.mean[k]+p/3, min(s.steady[k], p)
		}
	}
	for _, side := range [][]float64{spectrum(h.from-reach, h.from-guard), spectrum(h.to+guard, h.to+reach)} {
		// A side on which the carrier is still on, or at the DC spike, says nothing that the other does not.
		if side == nil || s.ambient != nil && side[s.bin(0)] > 0.1 {
			continue
		}
		for k, p := range s.ambient {
			side[k] = max(side[k], p)
		}
		s.ambient = side
	}
	if s.ambient != nil {
		s.noise = slices.Sorted(slices.Values(s.ambient))[len(s.ambient)/2]
	}
	return s, true
}

func (s survey) step() float64 { return s.rate / float64(len(s.mean)) }

// bin returns the place of a frequency that is so many hertz from the carrier.
func (s survey) bin(offset float64) int {
	return int(math.Round((s.carrier+offset)/s.step())) & (len(s.mean) - 1)
}

// span returns how far below and above the carrier the samples go, up to a reach.
func (s survey) span(reach float64) (low, high float64) {
	return max(-reach, -0.49*s.rate-s.carrier), min(reach, 0.49*s.rate-s.carrier)
}

// isReceivers reports whether what is at an offset may be the receiver's own
// work: its DC spike, an image, or a harmonic of an input that is driven hard.
func (s survey) isReceivers(offset float64) bool {
	const width, faint = 400, 3e-3
	bin := s.bin(offset)
	for _, harmonic := range []float64{0, -1, -3, 2, -2, 3, 5, -7} {
		strong := harmonic == 0 || harmonic == -1 || harmonic == -3
		if math.Abs(math.Remainder(s.carrier+offset-harmonic*s.carrier, s.rate)) < width && (strong || s.mean[bin] < faint) {
			return true
		}
	}
	return s.mean[-bin&(len(s.mean)-1)] > 10*s.mean[bin]
}

// own returns the beacon's share of a power at an offset.
func (s survey) own(powers []float64, offset float64) float64 {
	if s.isReceivers(offset) {
		return 0
	}
	// A neighbour may wander by a bin, and fade.
	return powers[s.bin(offset)] - 4*max(s.noise, s.ambient[s.bin(offset-s.step())], s.ambient[s.bin(offset)], s.ambient[s.bin(offset+s.step())])
}

// margin returns the decibels by which the worst emission is below the mask. Only what lasts through
// the whole burst, and is not there without it, can be over the mask: the rest may be another's.
func (s survey) margin() (decibels float64, ok bool) {
	if s.ambient == nil {
		return 0, false
	}
	worst := func(powers []float64, share float64) float64 {
		for offset, high := s.span(maskReach); offset < high; offset += s.step() {
			if most := mask(offset); most < 1 {
				share = max(share, s.own(powers, offset)/most)
			}
		}
		return -10 * math.Log10(share)
	}
	if steady := worst(s.steady, 0); steady < -maskDoubt {
		return steady, true
	}
	low, high := s.span(maskReach)
	mean := worst(s.mean, s.noise/mask(maskReach)) // No more margin can be shown than the noise leaves.
	return mean, mean > 2*maskDoubt && !math.IsInf(mean, 0) && low < -20e3 && high > 20e3
}

// plot draws the peaks of the spectrum, less the lines that are not the beacon's.
func (s survey) plot(inverted bool) device.Plot {
	const reach, step, floor = 30e3, 250, 1e-10
	low, high := s.span(reach)
	plot := device.Plot{Start: math.Ceil(low/step) * step, Step: step}
	for at := plot.Start; at <= high; at += step {
		peak := max(s.noise, floor)
		for offset := at - step/2; offset <= at+step/2; offset += s.step() {
			if p := s.mean[s.bin(offset)]; s.ambient == nil || math.Abs(offset) < 3e3 || s.own(s.mean, offset) > 0 {
				peak = max(peak, p)
			}
		}
		plot.Values = append(plot.Values, float32(math.Round(100*math.Log10(peak))/10))
	}
	if inverted {
		slices.Reverse(plot.Values)
		plot.Start = -plot.Start - step*float64(len(plot.Values)-1)
	}
	return plot
}
