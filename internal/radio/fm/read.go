package fm

import "beaconbench/device"

const (
	// fewestBits is the least of a burst on which the equaliser can be trained.
	fewestBits = 64
	// quiet is the scatter below which audio is taken to be free of clicks.
	quiet = 0.02
)

// read tries the demodulators on the burst that b shows at a step, the cheapest
// first, and returns the best reading.
func read(t *tape, b *band, step int, score float64) reading {
	l := newLock(b, step)
	centre := l.clock()
	var best reading
	consider := func(e estimate) {
		if r := e.judge(); r.beats(best) {
			best = r
		}
	}
	// Dispersion in a receiver's filters can mislead the clock.
	for _, shift := range [...]float64{0, -0.25, 0.25} {
		c := clock{centre.first + shift, centre.period}
		rough := l.levels(c)
		wrong := rough.syncErrors()
		if wrong == 0 && score >= plainSync && best.grade == nothing {
			best = reading{grade: unreadable, clock: c, noise: 1, burst: device.Burst{Damage: "a burst began, but was cut short or too noisy to read"}}
		}
		if wrong > 4 || shift != 0 && wrong > 2 && best.grade == nothing || c.heard(t.end()) < fewestBits {
			continue
		}
		e := equalise(t, c, rough)
		consider(e)
		if best.grade == sound && (best.noise < quiet || best.bits == longBits) {
			break
		}
		if b.harmonic == 1 && e.noise < 0.6 {
			if e, ok := rebuild(t, l, c, rough); ok {
				consider(e)
			}
		}
		if best.grade == sound {
			break
		}
	}
	return best
}
