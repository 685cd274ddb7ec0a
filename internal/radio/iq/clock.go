package iq

import (
	"math"

	"beaconbench/internal/radio/dsp"
)

// The message of C/S T.001 2.2.4.
const (
	nominalRate         = 400
	shortBits, longBits = 112, 144
	bitSyncBits         = 15
	syncBits            = 24
	// The last eight bits of the self-test sync are those of normalSync, inverted.
	normalSync   = 0xFFFE2F
	sharedSync   = 16
	protectedEnd = 106
)

// rateReach is the share by which the bit rate may be out and still be found.
const rateReach = 0.11

// A clock says when each bit is sent. Bits are counted from 0 here.
type clock struct{ start, period float64 }

func (c clock) time(bit float64) float64 { return c.start + bit*c.period }

// syncSign returns +1 if the normal sync has a one at bit i, and -1 if a zero.
func syncSign(i int) float64 { return float64(uint32(normalSync)>>(syncBits-1-i)&1)*2 - 1 }

// matched returns the output of the biphase-L matched filter for a bit that starts at t.
func matched(area dsp.Integral, t, period float64) float64 {
	return imag(2*area.To(t+period/2)-area.To(t)-area.To(t+period)) / period
}

// findClock returns the clock that draws the most energy from the matched
// filter between two times. The carrier must lie along the real axis.
func findClock(area dsp.Integral, from, to float64) clock {
	const slots = 12 // for each bit
	const step = 1.0 / nominalRate / slots
	energy := make([]float64, max(int((to-from)/step), 0))
	var best clock
	most, filtered := -1.0, 0.0
	for rate := nominalRate * (1 - rateReach); rate < nominalRate*(1+rateReach); rate += 0.3 {
		if rate > filtered*1.02 {
			filtered = rate * 1.02
			for i := range energy {
				m := matched(area, from+float64(i)*step, 1/filtered)
				energy[i] = m * m
			}
		}
		var sums [slots]float64
		stride := 1 / rate / step
		for x := 0.5; int(x)+slots <= len(energy); x += stride {
			for slot, e := range energy[int(x):][:slots] {
				sums[slot] += e
			}
		}
		for slot, sum := range sums {
			// A faster clock fits more bits into the same time.
			if sum /= rate; sum > most {
				best, most = clock{from + float64(slot)*step, 1 / rate}, sum
			}
		}
	}
	return best
}

// findStart moves c to the first bit of the likeliest message, and reports
// whether that is inverted. A run of equal bits fits a clock that is half a bit
// out as well as the true one, so both are tried.
func findStart(area dsp.Integral, c clock, to float64) (best clock, inverted bool) {
	halves := make([]float64, max(2*int((to-c.start)/c.period), 0)+2*longBits)
	for i := range halves {
		halves[i] = matched(area, c.time(float64(i)/2-1), c.period)
	}
	var level float64
	for i := range len(halves) - 2*syncBits {
		var sum float64
		for bit := range syncBits {
			sum += math.Abs(halves[i+2*bit])
		}
		level = max(level, sum/syncBits)
	}
	best, most := c, math.Inf(-1)
	for i := range len(halves) - 2*longBits {
		var shared, rest, run, longest float64
		for bit := range longBits {
			switch m := halves[i+2*bit]; {
			case bit < sharedSync:
				shared += m * syncSign(bit)
			case bit < syncBits:
				rest += m * syncSign(bit)
			default:
				run += math.Abs(m) - level/2
				longest = max(longest, run)
			}
		}
		// Modulation just before the start shows a likeness of the sync in the data.
		var before float64
		for j := i - 2; j >= max(i-16, 0); j -= 2 {
			before += max(math.Abs(halves[j])-level/2, 0)
		}
		if score := math.Abs(shared) + math.Abs(rest) + longest - 2*before; score > most {
			best, most, inverted = clock{c.time(float64(i)/2 - 1), c.period}, score, shared < 0
		}
	}
	return best, inverted
}

// An edge is a change of phase. Its place is in bits, and its sign is +1 for a rise.
type edge struct{ place, sign float64 }

// edgesOf lists the edges between the halves of the bits that soft gives.
func edgesOf(soft []float64) []edge {
	var edges []edge
	for i, m := range soft {
		if i > 0 && (m > 0) == (soft[i-1] > 0) {
			edges = append(edges, edge{float64(i), sign(m)})
		}
		edges = append(edges, edge{float64(i) + 0.5, -sign(m)})
	}
	return edges
}

func sign(x float64) float64 {
	if x > 0 {
		return 1
	}
	return -1
}

// A timing is a clock fitted to the edges of a burst.
type timing struct {
	clock
	// skew is how late the rises are, and how early the falls.
	skew                    float64
	startSigma, periodSigma float64
}

// retime fits the clock to the edges again. The area within reach of where an
// edge should be is in proportion to how late it is.
func (d *demodulation) retime(reach float64) {
	var fit dsp.Fit
	for _, e := range edgesOf(d.soft[:d.bits]) {
		t := d.time(e.place) + e.sign*d.skew
		mean := imag(d.track.level(d.area.Mean(t-reach, t+reach), t))
		fit.Add(-e.sign*mean/imag(d.one)*reach, 1, e.place, e.sign)
	}
	solution, ok := fit.Solve()
	if late := solution.Weights; ok && math.Abs(late[0].Value)+longBits*math.Abs(late[1].Value) < d.period {
		d.timing = timing{
			clock{d.start + late[0].Value, d.period + late[1].Value},
			min(max(d.skew+late[2].Value, -d.period/6), d.period/6), late[0].Sigma, late[1].Sigma,
		}
	}
}
