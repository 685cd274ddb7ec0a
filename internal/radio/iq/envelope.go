package iq

import (
	"math"
	"math/cmplx"

	"beaconbench/device"
	"beaconbench/internal/radio/dsp"
)

// lengths reports the preamble and the burst, which C/S T.001 2.2.2 and 2.2.3
// time from the 90 % power points. grain is the doubt that sampling adds.
func (m *meter) lengths(grain, clockError float64) {
	// The outermost samples are dimmed by the filter that made them.
	margin := 3 / m.signal.Rate
	envelope := m.signal.Between(m.signal.Start+margin, m.signal.End()-margin)
	powers := make([]complex128, len(envelope.Samples))
	for i, z := range envelope.Samples {
		powers[i] = complex(dsp.Power(z), 0)
	}
	envelope.Samples = powers

	from, to := m.extent()
	on := m.powerPoint(envelope, min(from+0.02, m.start-0.025), -1)
	off := m.powerPoint(envelope, to-0.01, 1)
	report := func(q device.Quantity, length, doubt float64) {
		m.add(q, figure{1e3 * length, 1e3 * (doubt + grain + length*clockError)}, 10)
	}
	// The clock marks the middle of the first step of phase, not its foot.
	const halfEdge = 100e-6
	report(device.Preamble, m.start-on.value, math.Hypot(on.doubt, coverage*m.startSigma)+halfEdge)
	report(device.BurstLength, off.value-on.value, on.doubt+off.doubt)
	if math.IsNaN(off.value) {
		m.add(device.Overrun, figure{1e3 * m.overrun(to), 5}, 5)
	}
	// Clipping hides the top of the rise.
	if rise := powerRise(envelope.Between(from-0.04, from+0.08), m.cn0); !m.clipped {
		m.addIfTelling(device.PowerRise, figure{1e3 * rise.value, 1e3 * rise.doubt}, 0.5, 2, 5)
	}
}

// overrun returns for how long the carrier is seen to stay on after
// a time, if that is to the end of the signal. Otherwise it is NaN.
func (m *meter) overrun(after float64) float64 {
	const block, least = 0.005, 0.03
	seen := m.signal.End() - after
	if seen < least {
		return math.NaN()
	}
	// Modulation that goes on leaves cos 1.1, or 0.45, of the carrier.
	for t := after; t+2*block <= m.signal.End(); t += block {
		if cmplx.Abs(m.area.Mean(t, t+2*block)) < 0.33*cmplx.Abs(m.one) {
			return math.NaN()
		}
	}
	// A carrier that was there before the burst is not the beacon's.
	if from, _ := m.extent(); from-2*block > m.signal.Start && cmplx.Abs(m.area.Mean(m.signal.Start, m.signal.Start+block)) > 0.33*cmplx.Abs(m.one) {
		return math.NaN()
	}
	return seen
}

// powerRise returns the time from 10 % of the power to 90 %, in an envelope that ends with
// 50 ms of full power: C/S T.001 2.3.2. It is NaN if the foot of the rise was not recorded.
func powerRise(envelope dsp.Signal, cn0 float64) figure {
	powers := make([]float64, len(envelope.Samples))
	for i, z := range envelope.Samples {
		powers[i] = real(z)
	}
	full := real(envelope.Between(envelope.End()-0.05, envelope.End()).Mean())
	quiet := min(dsp.Crossing(powers, full/2)/3, int(0.01*envelope.Rate))
	floor := real(dsp.Signal{Samples: envelope.Samples[:quiet]}.Mean())
	foot, top := dsp.Crossing(powers, floor+0.1*(full-floor)), dsp.Crossing(powers, floor+0.9*(full-floor))
	if float64(quiet) < 0.001*envelope.Rate || floor > full/4 || foot <= quiet {
		return figure{math.NaN(), math.NaN()}
	}
	rise := float64(top-foot) / envelope.Rate
	// Noise moves a crossing by the cube root of its density over the square of the slope.
	return figure{rise, 4*math.Cbrt(2/cn0*rise*rise) + 100/cn0 + 2/envelope.Rate}
}

// powerPoint returns when the power passes 90 %, at the end of the burst that
// lies outward (-1 or +1) of a time inside it. It is NaN if that end was not recorded.
func (m *meter) powerPoint(envelope dsp.Signal, inside, outward float64) figure {
	const plateau = 0.05
	area, step := envelope.Integral(), 0.5/envelope.Rate
	mean := func(a, b float64) float64 { return real(area.Mean(min(a, b), max(a, b))) }
	around := func(t, width float64) float64 { return mean(t-width/2, t+width/2) }
	recorded := func(t float64) bool { return t > envelope.Start && t < envelope.End()-2*step }
	unknown := figure{math.NaN(), math.NaN()}

	full := mean(inside, inside-outward*plateau)
	// unrest is the variance of the power, as a share of it, when averaged for a
	// second. Taking it from the burst counts interference along with noise.
	const block = 0.0025
	var unrest float64
	for t := 0.0; t < plateau-block/2; t += block {
		unrest += math.Pow(around(inside-outward*(t+block/2), block)/full-1, 2) * block * block / plateau
	}
	unrest = max(unrest, 2/m.cn0)
	width := max(unrest/(0.04*0.04), 4*step)
	if width > plateau/2 {
		return unknown
	}
	quiet := inside
	for ; around(quiet, width) > full/4; quiet += outward * step {
		if !recorded(quiet + outward*width/2) {
			return unknown
		}
	}
	floor := min(envelope.Rate/m.cn0, 0.2) * full
	passes := func(share, width float64) float64 {
		t := quiet + outward*width/2
		for around(t, width) < floor+share*(full-floor) && (t-inside)*outward > -plateau {
			t -= outward * step
		}
		return t
	}
	// A slow ramp bears more smoothing, and needs it.
	width = max(width, math.Abs(passes(0.9, width)-passes(0.5, width))/3)
	half := passes(0.5, width)
	seen := math.Abs(passes(0.9, width) - half)
	// Smoothing alone puts the two points 0.4 of its width apart.
	ramp := math.Sqrt(max(seen*seen-0.16*width*width, 0))
	sigma := math.Sqrt(unrest/width + unrest/plateau)
	doubt := math.Hypot(0.45*width, 4*coverage*sigma*ramp) + step
	if m.clipped {
		// The top of the ramp, which may last 5 ms, cannot be seen.
		doubt += 0.004
	}
	return figure{half - outward*ramp, doubt}
}
