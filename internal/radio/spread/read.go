package spread

import (
	"encoding/hex"
	"fmt"
	"math"
	"math/cmplx"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/radio/dsp"
)

const bits = 2 * symbols

// A reading is one burst being read. Its bits are in the order sent, I and Q in turn, from the start of the preamble.
type reading struct {
	lock
	// wide is the signal about the lock's frequency, and matched that through the filter of a chip.
	wide, matched dsp.Signal
	// lag is how long Q comes after I, in chips.
	lag float64
	// These are the doubts of the chip rate, as a share of it, and of the lag.
	rateSigma, lagSigma float64
	// prompt is each bit despread, and slope and curve say how that changes with the timing.
	prompt, slope, curve [bits]complex128
	// offset and drift are those of the carrier that has been taken out of matched,
	// and track is the phase that is left at each symbol.
	offset, drift float64
	track         []float64
	// soft is each bit against the track, positive for a zero.
	soft [bits]complex128
	// heard is how many of the bits the samples hold.
	heard int
}

func (r *Receiver) read(l lock) (device.Burst, bool) {
	const wideRate = 250e3
	samples, _ := r.tape.Between(l.start-beside, l.end()+beside)
	dc, _ := moments(samples)
	d := &reading{lock: l, lag: 0.5, wide: r.tape.Tune(l.start-beside, l.end()+beside, l.frequency, wideRate, dc)}
	if l.mirrored {
		for i, z := range d.wide.Samples {
			d.wide.Samples[i] = cmplx.Conj(z)
		}
	}
	d.matched = match(d.wide, l.chips)
	// A bit may lack its last tenth.
	d.heard = 2 * min(symbols, int((d.wide.End()-l.start)*l.chips/chipsPerBit+0.1))
	if d.heard < 2*preambleSymbols {
		return device.Burst{}, false
	}
	// The clock is fitted to ever more of the burst, so that it is never far out.
	for _, span := range []int{50, 50, 100, 200, bits} {
		d.despread(min(span, d.heard))
		d.retime(min(span, d.heard), false)
	}
	d.findCarrier()
	d.matched = d.matched.Unwind(d.course)
	for range 2 {
		d.despread(d.heard)
		d.decide()
		d.retime(d.heard, true)
	}
	d.despread(d.heard)
	d.decide()

	b, ok := d.message()
	if ok && d.heard == bits {
		clipped := dsp.Clipped(samples)
		d.measure(r.cfg, clipped, &b)
		if clipped {
			b.Caution = "the receiver is overloaded; add attenuation or lower its gain"
		}
	}
	return b, ok
}

// match filters a signal with half a sine of one chip, which is near enough to any
// pulse that is allowed. It gives eight values for each chip, whatever the rate.
func match(s dsp.Signal, chips float64) dsp.Signal {
	out := dsp.Signal{Start: s.Start, Rate: 8 * chips}
	out.Samples = make([]complex128, int((s.End()-s.Start)*out.Rate))
	reach := s.Rate / chips / 2
	for k := range out.Samples {
		middle := float64(k) * s.Rate / out.Rate
		var re, im float64
		for i := max(int(middle-reach)+1, 0); i <= min(int(middle+reach), len(s.Samples)-1); i++ {
			u := (float64(i) - middle) / reach
			weight := (1 - u*u) * (1 - 0.225*u*u) // cos(πu/2)
			re, im = re+weight*real(s.Samples[i]), im+weight*imag(s.Samples[i])
		}
		out.Samples[k] = complex(re, im)
	}
	return out
}

// middle returns the time of the middle of a bit.
func (d *reading) middle(bit int) float64 {
	return d.start + (float64(bit/2)+0.5)*chipsPerBit/d.chips
}

// chip returns the place in matched of a bit's first chip, and the step to the next.
func (d *reading) chip(bit int) (place, step float64) {
	t := d.start + (float64(bit/2*chipsPerBit)+float64(bit%2)*d.lag)/d.chips
	return (t - d.matched.Start) * d.matched.Rate, d.matched.Rate / d.chips
}

// at returns the matched signal at a place, between its values.
func (d *reading) at(place float64) complex128 {
	i := int(place)
	if place < 0 || i+1 >= len(d.matched.Samples) {
		return 0
	}
	return d.matched.Samples[i] + dsp.Scale(d.matched.Samples[i+1]-d.matched.Samples[i], place-float64(i))
}

// despread sums the chips of the first n bits: on time, and a quarter-chip each side.
func (d *reading) despread(n int) {
	for bit := range n {
		var early, prompt, late complex128
		place, step := d.chip(bit)
		first := bit/2*halvesPerSymbol + bit%2
		for k := first; k < first+halvesPerSymbol; k, place = k+2, place+step {
			sign := d.code.halves[k]
			early += dsp.Scale(d.at(place-2), sign)
			prompt += dsp.Scale(d.at(place), sign)
			late += dsp.Scale(d.at(place+2), sign)
		}
		arm := [2]complex128{1, -1i}[bit%2]
		d.prompt[bit], d.slope[bit], d.curve[bit] = prompt*arm, (late-early)*arm, (2*prompt-late-early)*arm
	}
}

// retime moves the start, the chip rate and the lag to where the first n bits peak.
// Until the carrier is tracked, each bit is its own reference for phase.
func (d *reading) retime(n int, tracked bool) {
	var curve float64
	errors := make([]float64, n)
	for bit := range n {
		reference := cmplx.Conj(d.prompt[bit])
		if tracked {
			reference = dsp.Scale(dsp.Turn(-d.track[bit/2]), math.Copysign(1, real(d.soft[bit])))
		}
		errors[bit] = real(d.slope[bit] * reference)
		// A chip through this filter has fallen by about a quarter at a quarter-chip.
		curve += max(real(d.curve[bit]*reference), 0.3*real(d.prompt[bit]*reference)) / float64(n)
	}
	var fit dsp.Fit
	for bit, e := range errors {
		fit.Add(e/(8*curve+1e-60), 1, float64(bit/2*chipsPerBit)/chipRate, float64(bit%2))
	}
	found, ok := fit.Solve()
	if !ok {
		return
	}
	// What noise alone could have given is only partly believed.
	believed := func(e dsp.Estimate, usual float64) float64 {
		return e.Value * usual * usual / (usual*usual + e.Sigma*e.Sigma)
	}
	late, slow, lag := found.Weights[0].Value, found.Weights[1].Value, found.Weights[2].Value
	d.rateSigma, d.lagSigma = found.Weights[1].Sigma/chipRate, found.Weights[2].Sigma
	if !tracked {
		slow, lag = believed(found.Weights[1], 1), believed(found.Weights[2], 0.05)
		late += (found.Weights[1].Value-slow)*float64(n)/bits/2 + (found.Weights[2].Value-lag)/2
	}
	d.start, d.chips, d.lag = d.start+late/d.chips, d.chips/(1+slow/chipRate), d.lag+lag
}

// findCarrier fits a drifting frequency to the squares of the bits, which have no data in them.
func (d *reading) findCarrier() {
	const points, mostDrift = 1024, 100
	period, middle := chipsPerBit/d.chips, d.middle(symbols)
	fft, x := dsp.NewFFT(points), make([]complex128, points)
	var most float64
	for drift := -float64(mostDrift); drift <= mostDrift; drift += 0.5 {
		clear(x)
		for bit, z := range d.prompt[:d.heard] {
			t := d.middle(bit) - middle
			x[bit/2] += z * z * dsp.Turn(-2*math.Pi*drift*t*t)
		}
		fft.Transform(x)
		for k, z := range x {
			if p := dsp.Power(z); p > most {
				// The lock has the frequency in the preamble, which settles what squaring leaves open.
				inPreamble := drift * (d.middle(preambleSymbols) - middle)
				most, d.drift, d.offset = p, drift, math.Remainder(float64(k)/(2*points*period)+inPreamble, 1/(2*period))-inPreamble
			}
		}
	}
}

// course is the phase of the carrier that was found.
func (d *reading) course(t float64) float64 {
	t -= d.middle(symbols)
	return 2 * math.Pi * t * (d.offset + d.drift*t/2)
}

// decide tracks what is left of the phase, and reads each bit against it.
func (d *reading) decide() {
	const reach = 5
	n := d.heard / 2
	bare := make([]complex128, n)
	for bit, z := range d.prompt[:d.heard] {
		bare[bit/2] += z * z
	}
	d.track = dsp.Unwrap(dsp.Smooth(dsp.Smooth(bare, reach), reach))
	// The preamble is all zeros, which says which way up the phase is.
	var upright float64
	for bit, z := range d.prompt[:2*preambleSymbols] {
		upright += real(z * dsp.Turn(-d.track[bit/2]/2))
	}
	for i := range d.track {
		if d.track[i] /= 2; upright < 0 {
			d.track[i] += math.Pi
		}
	}
	for bit, z := range d.prompt[:d.heard] {
		d.soft[bit] = z * dsp.Turn(-d.track[bit/2])
	}
}

// level returns the mean size of some bits, from one to another in steps, and their scatter about it.
func (d *reading) level(from, to, step int) (size, scatter float64) {
	var n, squares float64
	for bit := from; bit < to; bit += step {
		v := real(d.soft[bit])
		n, size, squares = n+1, size+math.Abs(v), squares+v*v
	}
	return size / n, math.Sqrt(max(squares/n-size*size/(n*n), 0))
}

// message returns the burst, unless the lock was of something else.
func (d *reading) message() (b device.Burst, ok bool) {
	const preamble, clearly = 2 * preambleSymbols, 6
	ones := 0
	for _, z := range d.soft[:preamble] {
		if real(z) < 0 {
			ones++
		}
	}
	// Two bits in front make whole digits, and the first says that it is a self-test.
	packed := make([]byte, 32)
	if b.Sync = frame.SyncNormal; d.code.selfTest {
		b.Sync, packed[0] = frame.SyncSelfTest, 0x80
	}
	for i, z := range d.soft[preamble:d.heard] {
		if real(z) < 0 {
			packed[(i+2)/8] |= 0x80 >> ((i + 2) % 8)
		}
	}
	first, _ := d.level(0, preamble, 1)
	size, scatter := d.level(d.heard-preamble, d.heard, 1)
	m, err := frame.Parse(hex.EncodeToString(packed)[:63])
	noisy := size < clearly*scatter
	switch {
	case ones > preamble/10 && m.BCH1() != frame.BCHOK:
		return b, false
	case d.heard < bits:
		b.Damage = fmt.Sprintf("the burst is cut short: the samples end at bit %d; record for longer", d.heard-preamble)
		return b, true
	case err != nil:
		b.Damage = "a burst was sent, but no message could be read from it"
		return b, true
	case m.BCH1() == frame.BCHBad && size < first/3:
		b.Damage = "the burst stops before its last bit"
	case m.BCH1() == frame.BCHBad && noisy:
		b.Damage = "too many bits were lost in noise; repeat the test with a stronger signal"
	case m.BCH1() == frame.BCHCorrected && noisy:
		b.Caution = "the signal is weak enough for noise to have caused the bit errors"
	case d.mirrored:
		b.Caution = "I and Q are swapped, which mirrors the frequency too, or the beacon modulates with the wrong polarity"
	}
	b.Message = m.WithSync(b.Sync)
	return b, true
}
