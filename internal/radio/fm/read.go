package fm

import "iter"

const (
	// fewestBits is the least of a burst on which the equaliser can be trained.
	fewestBits = 64
	// leastCoherence spares the demodulators most of what is not a burst.
	leastCoherence = 0.25
	// quiet is the scatter below which audio is taken to be free of clicks.
	quiet = 0.02
)

// clocks yields the timings that are worth trying, the likeliest first. Only a
// burst whose sync is plain is strong enough to be followed bit by bit.
func clocks(l lock, plain bool) iter.Seq[clock] {
	return func(yield func(clock) bool) {
		even := l.clock(nil)
		// Dispersion in a receiver's filters can put the best instant to one side.
		if yield(even) && yield(even.shifted(-0.25)) && yield(even.shifted(0.25)) && plain {
			yield(l.clock(l.follow(even)))
		}
	}
}

// read tries the demodulators on the burst that c may be, the cheapest
// first, and returns the best reading.
func read(t *tape, c candidate) reading {
	l := newLock(c.band, c.step)
	if !(l.coherence > leastCoherence) && c.score < plainSync {
		return reading{}
	}
	var best reading
	var unclicked bool
	consider := func(e estimate) {
		if r := e.judge(l.coherence); r.beats(best) {
			best = r
		}
	}
	for ticks := range clocks(l, c.score > 0.75) {
		rough, heard := l.levels(ticks), ticks.heard(t.end())
		wrong := rough.syncErrors()
		if wrong == 0 && c.score >= plainSync && scatter(rough[squelchBits:syncBits]) < 0.1 && best.grade == nothing {
			best = reading{grade: unreadable, clock: ticks, noise: 1}
			best.burst.Damage = "a burst began, but was cut short or too noisy to read"
		}
		if heard < fewestBits || wrong > 5 || wrong > 0 && rough.repetition(heard) > 0.8 {
			continue
		}
		e := equalise(t, ticks, rough)
		consider(e)
		if best.grade == sound && (best.noise < quiet/4 || best.bits == longBits) {
			break
		}
		if c.band.harmonic == 1 && e.unfiltered {
			if e, ok := rebuild(t, l, ticks, rough); ok {
				consider(e)
			}
		}
		// The end of a short message has no BCH to show that the equaliser was misled.
		if (best.grade < sound || best.bits == shortBits) && !unclicked && l.coherence > 0.55 && e.mayHaveClicks() {
			unclicked = true
			consider(unclick(t, e))
		}
		hopeless := best.grade == nothing && wrong > 2 && !e.unfiltered
		// With a good fit, another clock could only hide what is wrong.
		settled := best.grade == identified && best.bits == shortBits && best.noise < 0.05
		if best.grade == sound || hopeless || settled {
			break
		}
	}
	return best
}
