package spread

import (
	"math"
	"slices"

	"beaconbench/device"
	"beaconbench/internal/radio/dsp"
)

const (
	// coverage turns a standard deviation into an uncertainty, so widely that no figure fails a burst by chance.
	coverage = 3.5
	// anyClockPPM is allowed for in the burst's length where the clock's accuracy is not stated.
	anyClockPPM = 100
	// ownError is the most, in percent, that sampling and the filters add to the error vector.
	ownError = 1.5
)

// measure gives b the figures that the signal can support, and its plots.
func (d *reading) measure(cfg Config, clipped bool, b *device.Burst) {
	add := func(q device.Quantity, value, doubt, most float64, uncalibrated bool) {
		if doubt <= most && !math.IsNaN(value) && !math.IsInf(value, 0) {
			value, doubt = dsp.Rounded(value, doubt)
			b.Measurements = append(b.Measurements, device.Measurement{Quantity: q, Value: value, Uncertainty: doubt, Uncalibrated: uncalibrated})
		}
	}
	clock, unstated := cfg.ClockPPM/1e6, cfg.ClockPPM == 0
	frequency, doubt := d.carrier()
	if cfg.Center == 0 {
		add(device.FrequencyOffset, frequency, doubt, math.Inf(1), true)
	} else {
		add(device.Frequency, cfg.Center+frequency, doubt+carrier*clock, math.Inf(1), unstated || d.mirrored)
	}
	i, iScatter := d.level(0, bits, 2)
	q, qScatter := d.level(1, bits, 2)
	white := d.whiteNoise() / ((i + q) / 2)
	// A bit has half the power for 1/150 s. Beyond 65 dB-Hz, it is the signal's own ripple that would be measured.
	cn0 := symbols / (white * white)
	if decibels := 10 * math.Log10(cn0); decibels < 60 {
		add(device.CN0, decibels, 1.5, 2, false)
	}
	add(device.ChipRate, d.chips, chipRate*(coverage*d.rateSigma+clock)+0.07, math.Inf(1), unstated)
	if unstated {
		clock = anyClockPPM / 1e6
	}
	length, doubt := d.length()
	add(device.BurstLength, 1e3*length, 1e3*(doubt+clock), max(0.7, math.Abs(1e3*length-1000)/3), false)

	// Clipping bends all of these. Each is given only where its doubt leaves room for a verdict.
	if !clipped {
		// The edges of square chips are placed only to the nearest sample.
		grain := 0.003 * min(1, square(250e3/cfg.Rate))
		off := math.Abs(d.lag - 0.5)
		room := max(0.0085, off/3)
		if off < 0.008 { // So near to right, a doubt that reaches the limit is the samples' and not the beacon's.
			room = 0.0095 - off
		}
		add(device.IQOffset, d.lag, coverage*d.lagSigma+0.002+grain, room, false)
		balance := 100 * (i - q) / max(i, q)
		add(device.IQBalance, balance, 100*coverage*math.Hypot(iScatter/i, qScatter/q)/math.Sqrt(symbols)+2, max(8, math.Abs(balance)/3), false)
		// Noise that is white may be the receiver's or the beacon's, so the truth lies between none of it and all.
		total, chance := 100*math.Hypot(iScatter/i, qScatter/q)/math.Sqrt2, coverage/math.Sqrt(2*bits)
		most, least := total*(1+chance), math.Sqrt(max(square(total*(1-chance))-square(100*white*(1+chance))-ownError*ownError, 0))
		if 100*white < 1.8 || least > 2.5 {
			add(device.EVM, (most+least)/2, (most-least)/2+0.01, math.Inf(1), false)
		}
	}
	for bit := 0; bit < bits; bit += 2 {
		point := func(z complex128) float32 { return float32(math.Round(200*real(z)/(i+q)) / 100) }
		b.Constellation = append(b.Constellation, [2]float32{point(d.soft[bit]), point(d.soft[bit+1])})
	}
	b.Spectrum = d.spectrum()
}

func square(x float64) float64 { return x * x }

// carrier returns the frequency at the middle of the burst, from the centre of the samples.
func (d *reading) carrier() (frequency, doubt float64) {
	var fit dsp.Fit
	for bit, z := range d.soft {
		t := d.middle(bit) - d.middle(symbols)
		fit.Add(d.track[bit/2]+math.Atan(imag(z)/real(z)), 1, t, t*t)
	}
	found, ok := fit.Solve()
	if !ok {
		return math.NaN(), 0
	}
	slope := found.Weights[1]
	return d.frequency + d.sense()*(d.offset+slope.Value/(2*math.Pi)), coverage*slope.Sigma/(2*math.Pi) + math.Abs(d.drift)/4 + 0.2
}

// whiteNoise returns the deviation that a bit would have from the scatter within it alone.
func (d *reading) whiteNoise() float64 {
	const parts = 8
	var squares float64
	for bit, whole := range d.soft {
		place, step := d.chip(bit)
		turn, k := dsp.Turn(-d.track[bit/2]), bit/2*halvesPerSymbol+bit%2
		for range parts {
			var sum complex128
			for range chipsPerBit / parts {
				sum += d.code.despread(d.at(place), k)
				k, place = k+2, place+step
			}
			squares += math.Pow(real(sum*turn)-real(whole)/parts, 2)
		}
	}
	return math.Sqrt(squares / bits * parts / (parts - 1))
}

// length returns the time between the 90 % points of the power. It is NaN if an end was not recorded.
func (d *reading) length() (seconds, doubt float64) {
	const inside = 0.03
	powers := func(from, to float64) (p []float64) {
		for _, z := range d.matched.Between(from, to).Samples {
			p = append(p, dsp.Power(z))
		}
		return p
	}
	head, tail := powers(d.matched.Start, d.start+inside), powers(d.end()-inside, d.matched.End())
	slices.Reverse(tail)
	on, onDoubt := d.edge(head)
	off, offDoubt := d.edge(tail)
	return d.end() - d.start - 2*inside + on + off, math.Hypot(onDoubt, offDoubt)
}

// edge returns how long before the end of some powers they have risen to 90 %.
func (d *reading) edge(powers []float64) (seconds, doubt float64) {
	rate := d.matched.Rate
	mean := func(x []float64) (sum float64) {
		for _, v := range x {
			sum += v / float64(len(x))
		}
		return sum
	}
	plateau := powers[len(powers)-int(0.02*rate):]
	full := mean(plateau)
	quiet := dsp.Crossing(powers, (full+mean(powers[:int(0.001*rate)]))/2) - int(0.001*rate)
	floor := mean(powers[:max(quiet, int(0.001*rate))])
	switch overrun := float64(len(powers))/rate - 0.03; {
	case quiet >= 0 && floor < 0.8*full:
	case overrun > 0.005 && d.strength > 1200:
		// A strong burst that is still on lasts at least this long.
		return float64(len(powers)) / rate, 0.001
	default:
		return math.NaN(), 0
	}
	// unrest is the variance of the power, as a share of the step, when it is averaged for a second.
	var unrest float64
	const block = 0.0005
	for part := range slices.Chunk(plateau[:len(plateau)/int(block*rate)*int(block*rate)], int(block*rate)) {
		unrest += math.Pow((mean(part)-full)/(full-floor), 2) * block * block / 0.02
	}
	// The top of the rise is lost in the signal's own ripple, so its middle is carried on to it.
	low, high := dsp.Crossing(powers, floor+0.3*(full-floor)), dsp.Crossing(powers, floor+0.7*(full-floor))
	ramp := float64(high-low) / rate
	return float64(len(powers)-high)/rate - ramp/2, 60*unrest + ramp/3 + 0.00004
}

// spectrum draws the burst's mean spectrum, in decibels below its peak.
func (d *reading) spectrum() device.Plot {
	const reach, floor = 64e3, -100
	n := dsp.PowerOfTwo(d.wide.Rate / 1000)
	powers := dsp.Spectrum(d.wide.Between(d.start, d.end()).Samples, n, n)
	step, peak := d.wide.Rate/float64(n), slices.Max(powers)
	bins := min(int(reach/step), n/2-1)
	plot := device.Plot{Start: -float64(bins) * step, Step: step}
	for k := -bins; k <= bins; k++ {
		plot.Values = append(plot.Values, float32(max(math.Round(100*math.Log10(powers[k&(n-1)]/peak))/10, floor)))
	}
	return plot
}
