package spread

import (
	"math"
	"math/cmplx"
	"slices"

	"beaconbench/internal/radio/dsp"
)

// A burst that is far off its frequency or its chip rate is not where the search
// looks. If it is strong, its power gives it away: its spectrum then says roughly
// where it is, and the two lines in its square say exactly, and give its chip rate.

// A gate watches a power for a rise that lasts most of a burst.
type gate struct {
	floor float64
	// since is when the rise began, if open.
	since float64
	open  bool
}

// watch takes the power of the stretch that starts at a time, and reports whether a rise has just lasted long enough.
func (g *gate) watch(power, at float64) bool {
	const rise, lasting = 1.12, 0.85
	if high := g.floor != 0 && power > rise*g.floor; !high {
		if g.open = false; g.floor == 0 || power < g.floor/rise {
			g.floor = power + 1e-60
		}
		g.floor += (power - g.floor) / 8
		return false
	}
	if !g.open {
		g.open, g.since = true, at
	}
	if at-g.since < lasting {
		return false
	}
	// If it stays, it is the new floor.
	g.open, g.floor = false, power
	return true
}

// stray looks for a burst that began at about a time.
func (r *Receiver) stray(began float64) (lock, bool) {
	body, _ := r.tape.Between(began+2*stretch, began+0.9)
	if float64(len(body)) < 0.3*r.tape.Rate {
		return lock{}, false
	}
	dc, _ := moments(body)
	frequency, ok := r.hump(body)
	if !ok {
		return lock{}, false
	}
	quarters := newFront(r.tape.Rate, frequency, chipRate).write(nil, body, dc)
	off, chips := lines(quarters)
	frequency += off

	head, start := r.tape.Between(began-2*stretch, began+0.4)
	f := newFront(r.tape.Rate, frequency, chips)
	halves := halve(make([]complex128, lead), f.write(nil, head, dc))
	for _, mirrored := range []bool{false, true} {
		if found, ok := r.searcher.search(halves); ok {
			l := lock{code: found.code, strength: found.strength, chips: chips, mirrored: mirrored}
			l.start = start + f.middle(2*(found.at-lead))/r.tape.Rate
			l.frequency = frequency + l.sense()*found.turn*2*chips
			return l, true
		}
		for k, z := range halves {
			halves[k] = cmplx.Conj(z)
		}
	}
	return lock{}, false
}

// hump returns the middle of the widest rise in the spectrum. It goes by
// logarithms, so that a carrier or a DC spike counts for little.
func (r *Receiver) hump(samples []complex64) (frequency float64, ok bool) {
	const farthest, least = 60e3, 0.05
	n := dsp.PowerOfTwo(r.tape.Rate / 500)
	powers := dsp.Spectrum(samples, n, n)
	floor := slices.Max(powers)*1e-4 + 1e-60
	for k, p := range powers {
		powers[k] = math.Log(p + floor)
	}
	bin := r.tape.Rate / float64(n)
	reach := int(0.7 * chipRate / bin)
	highest, lowest := math.Inf(-1), math.Inf(1)
	for k := -n / 2; k < n/2; k++ {
		var sum float64
		for i := -reach; i <= reach; i++ {
			sum += powers[(k+i)&(n-1)] * (1 - math.Abs(float64(i))/float64(reach)) / float64(reach)
		}
		if lowest = min(lowest, sum); sum > highest && (r.cfg.Center == 0 || math.Abs(float64(k)*bin-r.nominal) < farthest) {
			frequency, highest = float64(k)*bin, sum
		}
	}
	return frequency, highest-lowest > least
}

// lines finds the tones that squaring leaves of offset QPSK: a chip rate on each side of twice the carrier.
func lines(quarters []complex128) (frequency, chips float64) {
	const points, reach, farthest = 1 << 17, 12e3, 0.03 * chipRate
	const bin = 4.0 * chipRate / points
	x := make([]complex128, points)
	for k, z := range quarters[:min(len(quarters), points)] {
		x[k] = z * z
	}
	dsp.NewFFT(points).Transform(x)
	strongest := func(about, reach float64) (at, most float64) {
		for k := int((about - reach) / bin); k <= int((about+reach)/bin); k++ {
			if p := dsp.Power(x[k&(points-1)]); p > most {
				at, most = float64(k)*bin, p
			}
		}
		return at, most
	}
	upper, above := strongest(chipRate, reach)
	lower, below := strongest(-chipRate, reach)
	if above > below {
		lower, _ = strongest(upper-2*chipRate, 2*farthest)
	} else {
		upper, _ = strongest(lower+2*chipRate, 2*farthest)
	}
	return (upper + lower) / 4, min(max((upper-lower)/2, chipRate-farthest), chipRate+farthest)
}
