package iq

import (
	"math"
	"math/cmplx"

	"beaconbench/device"
	"beaconbench/internal/radio/dsp"
)

const (
	// coverage turns a standard deviation into an uncertainty. It is wider than
	// the usual 2, since a burst has ten figures and none may fail it by chance.
	coverage = 3
	// settled is how much of the middle of a half-bit, in bits, is taken as free of its edges.
	settled = 0.16
	// anyClockPPM is allowed for in times and rates where the clock's accuracy is not stated.
	anyClockPPM = 100
)

// A figure is a value and the half-width of the interval that holds the truth.
type figure struct{ value, doubt float64 }

// A meter measures a burst whose bits are known.
type meter struct {
	*demodulation
	cfg     Config
	tuned   float64 // the frequency that was mixed to zero
	clipped bool

	// wide is the burst in a wide band, with the track taken out.
	wide dsp.Signal
	// high and low are the settled signal in the two halves of each bit.
	high, low []complex128
	// swing is half the angle between them, and cn0 is in hertz.
	swing dsp.Estimate
	cn0   float64

	measurements []device.Measurement
}

// measure gives b its measurements and the plot of its phase, from a wide band of the signal.
func (m *meter) measure(wide dsp.Signal, b *device.Burst) {
	// A longer reach than reading wants takes in the whole of a slow edge.
	m.retime(400e-6)
	m.retime(400e-6)
	m.settle(wide)
	m.centreTrack()
	m.settle(wide)
	phases := m.phases()
	m.frequency(phases)
	m.add(device.CN0, figure{10 * math.Log10(m.cn0), 1.2}, math.Inf(1))

	middle := m.midpoint(phases)
	shape := m.shape(middle)
	// An edge that is shorter than a sample is placed only to the nearest one.
	var grain float64
	if !shape.resolved {
		grain = 1 / m.cfg.Rate
	}
	clockError := anyClockPPM / 1e6
	if m.cfg.ClockPPM > 0 {
		clockError = m.cfg.ClockPPM / 1e6
	}
	m.lengths(grain, clockError)
	rate := 1 / m.period
	m.add(device.BitRate, figure{rate, rate * (rate*(1.2*coverage*m.periodSigma+grain/float64(m.bits)) + clockError)}, 2)

	// Clipping bends the phase by up to 45°.
	if !m.clipped {
		doubt := math.Hypot(coverage*m.swing.Sigma, middle.doubt) + shape.unsettled + 0.003
		m.add(device.PhasePositive, figure{middle.value + m.swing.Value, doubt}, 0.2)
		m.add(device.PhaseNegative, figure{middle.value - m.swing.Value, doubt}, 0.2)
		m.add(device.Rise, figure{shape.rise.value * 1e6, shape.rise.doubt * 1e6}, 70)
		m.add(device.Fall, figure{shape.fall.value * 1e6, shape.fall.doubt * 1e6}, 70)
		m.add(device.Symmetry, figure{shape.symmetry.value, shape.symmetry.doubt + 2*grain*rate}, 0.045)
	}
	b.Measurements = m.measurements
	b.Phase = m.phasePlot(middle.value)
}

// add reports a figure, unless its doubt is over the most that is of any use.
func (m *meter) add(q device.Quantity, f figure, most float64) {
	if f.doubt <= most && !math.IsNaN(f.value) && !math.IsInf(f.value, 0) {
		m.measurements = append(m.measurements, f.measurement(q))
	}
}

// addIfTelling reports a figure whose doubt is small, or that lies
// clear below or above the range of sizes in which its limits are.
func (m *meter) addIfTelling(q device.Quantity, f figure, small, below, above float64) {
	if size := math.Abs(f.value); size+f.doubt < below || size-f.doubt > above {
		small = math.Inf(1)
	}
	m.add(q, f, small)
}

func (f figure) measurement(q device.Quantity) device.Measurement {
	value, doubt := dsp.Rounded(f.value, f.doubt)
	return device.Measurement{Quantity: q, Value: value, Uncertainty: doubt}
}

// settle reads the middle of every half-bit, and from them the swing and the noise.
func (m *meter) settle(wide dsp.Signal) {
	m.wide, m.high, m.low = wide.Unwind(m.track.phase), nil, nil
	var high, low complex128
	var samples int
	for i, soft := range m.soft[:m.bits] {
		read := func(place float64) complex128 {
			part := m.wide.Between(m.time(place-settled/2), m.time(place+settled/2))
			samples += len(part.Samples)
			return part.Mean()
		}
		h, l := read(float64(i)+0.5-sign(soft)/4), read(float64(i)+0.5+sign(soft)/4)
		m.high, m.low = append(m.high, h), append(m.low, l)
		high, low = high+h, low+l
	}
	// The last bit is left out, as the power may be falling in it.
	var steps float64
	for i := 1; i < m.bits-1; i++ {
		steps += dsp.Power(m.high[i]-m.high[i-1]) + dsp.Power(m.low[i]-m.low[i-1])
	}
	n := float64(m.bits)
	power := (dsp.Power(high) + dsp.Power(low)) / (2 * n * n)
	noise := max(steps/(4*(n-2))/power, 1e-9)
	m.cn0 = m.wide.Rate * 2 * n / float64(samples) / noise
	m.swing = dsp.Estimate{Value: (cmplx.Phase(high) - cmplx.Phase(low)) / 2, Sigma: math.Sqrt(noise / (4 * n))}
}

// middles returns each bit's settled signal with the modulation taken out.
func (m *meter) middles() []complex128 {
	turn, middles := dsp.Turn(m.swing.Value), make([]complex128, m.bits-1)
	for i := range middles {
		middles[i] = m.high[i]/turn + m.low[i]*turn
	}
	return middles
}

// centreTrack moves the track to midway between the settled phases. It followed
// the means of whole half-bits, which asymmetry pulls to one side.
func (m *meter) centreTrack() {
	centred := newTrack(m.middles(), m.time(0.5), m.period, 2*trackReach)
	for i := range centred.phases {
		centred.phases[i] += m.track.phase(m.time(float64(i) + 0.5))
	}
	m.track = centred
}

// A reading is the phase, at one time, of the preamble or of the middle of the modulation.
type reading struct{ at, phase, weight float64 }

// phases returns the course of the phase through the burst, in order.
func (m *meter) phases() []reading {
	const guard = 0.012 // of the carrier's start, while it settles
	from, _ := m.extent()
	var preamble []complex128
	for bit := -1.5; m.time(bit) > max(from+guard, m.wide.Start); bit-- {
		preamble = append(preamble, m.wide.Between(m.time(bit), m.time(bit+1)).Mean())
	}
	var readings []reading
	smooth := dsp.Unwrap(dsp.Smooth(preamble, 4))
	for i := len(preamble) - 1; i >= 0; i-- {
		t := m.time(-1 - float64(i))
		readings = append(readings, reading{t, m.track.phase(t) + smooth[i] + cmplx.Phase(preamble[i]*dsp.Turn(-smooth[i])), 1})
	}
	middles := m.middles()
	size := real(dsp.Signal{Samples: middles}.Mean())
	for i, z := range middles {
		t := m.time(float64(i) + 0.5)
		readings = append(readings, reading{t, m.track.phase(t) + imag(z)/size, math.Sqrt(2 * settled)})
	}
	return readings
}

// fitPhase fits a drifting carrier to the readings within reach of the time
// about. The terms are the phase, its slope, its curve, and, if there are
// readings enough before it, its step at the start of the modulation.
func fitPhase(readings []reading, start, about, reach float64) (dsp.Solution, bool) {
	const least = 4
	stepped := len(readings) > least && readings[least-1].at < start
	var fit dsp.Fit
	for _, r := range readings {
		t, w := r.at-about, r.weight
		switch {
		case math.Abs(t) > reach:
		case stepped:
			fit.Add(w*r.phase, w, w*t, w*t*t, w*max(sign(r.at-start), 0))
		case r.at > start:
			fit.Add(w*r.phase, w, w*t, w*t*t)
		}
	}
	return fit.Solve()
}

// midpoint returns the phase midway between the two of the modulation, from
// that of the preamble. A long stretch averages the noise, but a real carrier
// wanders from any curve, so it takes the stretch that leaves the least doubt.
func (m *meter) midpoint(readings []reading) figure {
	// Without a preamble, the two sides are taken as equal to this much.
	best := figure{0, 0.4}
	// Wander shows as scatter beyond the noise, and moves the step by several times that.
	const wanderGain = 9
	noise := 1 / (2 * m.cn0 * m.period)
	for _, reach := range []float64{0.03, 0.06, 0.12, 0.5} {
		fit, ok := fitPhase(readings, m.start, m.start, reach)
		if !ok || len(fit.Weights) < 4 {
			break
		}
		chance := 1 + 2*math.Sqrt(2*m.period/min(reach, 0.15))
		wander := math.Sqrt(max(fit.Variance-chance*noise, 0))
		step := fit.Weights[3]
		if doubt := math.Hypot(coverage*step.Sigma, wanderGain*wander); doubt < best.doubt {
			best = figure{step.Value, doubt}
		}
	}
	return best
}

// frequency reports the carrier at the middle of the burst. Its doubt takes in
// the drift from there to the preamble, where other instruments measure.
func (m *meter) frequency(readings []reading) {
	first, last := readings[0].at, readings[len(readings)-1].at
	about := (first + last) / 2
	fit, ok := fitPhase(readings, m.start, about, math.Inf(1))
	if !ok {
		return
	}
	terms, sense := fit.Weights, 1/(2*math.Pi)
	if m.inverted {
		sense = -sense
	}
	drift := m.carrier.drift + 2*sense*terms[2].Value
	f := figure{
		m.tuned + m.carrier.frequency + m.carrier.drift*(about-m.carrier.at) + sense*terms[1].Value,
		coverage*terms[1].Sigma/(2*math.Pi) + math.Abs(drift)*(last-first)/3 + 0.2,
	}
	calibrated := m.cfg.Center != 0 && m.cfg.ClockPPM > 0 && !m.inverted
	f.value += m.cfg.Center
	if m.cfg.Center != 0 {
		f.doubt += f.value * m.cfg.ClockPPM / 1e6
	}
	found := f.measurement(device.Frequency)
	found.Uncalibrated = !calibrated
	if m.cfg.Center == 0 {
		found.Quantity = device.FrequencyOffset
	}
	m.measurements = append(m.measurements, found)
	m.addIfTelling(device.Drift, figure{drift, 2*coverage*terms[2].Sigma/math.Pi + 1}, 2, 25, 25)
}
