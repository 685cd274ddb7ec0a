package homer

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	// narrowest is the least range, in hertz, that is taken for a sweep.
	narrowest = 100
	// fewestPeriods is how long the tone must last to show that it repeats.
	fewestPeriods = 2.2
	// clockError is allowed for the sample clock of a sound card or a dongle.
	clockError = 2e-4
	// coverage turns a standard error into an interval that all but surely holds the truth.
	coverage = 3
)

// A leap is a passage of the pitch from one end of its range to the other,
// between the cycles of these numbers.
type leap struct {
	from, to int
	sign     float64
}

// analyse measures the sweeps in a run. rate is that of the carrier's steps.
func analyse(run []cycle, rate float64) result {
	if len(run) == 0 {
		return result{}
	}
	pitch := smooth(run)
	flybacks := findFlybacks(run, pitch)
	if len(flybacks) < 2 {
		return result{}
	}
	at := func(i int) float64 { return run[flybacks[i].to].start }
	var periods []float64
	for i := range len(flybacks) - 1 {
		periods = append(periods, at(i+1)-at(i))
	}
	period := median(periods)
	if run[len(run)-1].end()-run[0].start < fewestPeriods*period {
		return result{}
	}

	r := result{direction: -flybacks[0].sign}
	var (
		firsts, lasts, carriers []figure
		total                   float64
		spans                   int // unbroken rows of sound sweeps
		wasSound                bool
	)
	for i, p := range periods {
		from, to := flybacks[i].to, flybacks[i+1].from+1
		sound := math.Abs(p-period) < 0.1*period && to > from && isSweep(pitch[from:to], r.direction)
		if sound {
			first, last := ends(run[from:to], pitch[from:to])
			firsts, lasts = append(firsts, first), append(lasts, last)
			carriers = append(carriers, carrier(run[from:to], rate))
			total += p
			if r.sweeps++; !wasSound {
				spans++
			}
		}
		wasSound = sound
	}
	if 2*r.sweeps <= len(periods) {
		return result{}
	}
	r.low, r.high, r.carrier = combine(firsts), combine(lasts), combine(carriers)
	if r.direction < 0 {
		r.low, r.high = r.high, r.low
	}
	// A flyback is placed to within a cycle of the lowest tone, and its neighbours.
	blur := 1.5/r.low.value + 1/r.high.value
	r.rate.value = float64(r.sweeps) / total
	r.rate.within = r.rate.value * (float64(spans)*blur/total + clockError)
	slip := (r.high.value - r.low.value) * r.rate.value * blur
	r.low.within += slip + r.low.value*clockError
	r.high.within += slip + r.high.value*clockError
	return r
}

// smooth returns the pitch of each cycle as a median of five, which keeps a leap and drops a click.
func smooth(run []cycle) []float64 {
	pitch := make([]float64, len(run))
	for i := range run {
		var near [5]float64
		for j := range near {
			near[j] = run[min(max(i+j-2, 0), len(run)-1)].length
		}
		slices.Sort(near[:])
		pitch[i] = 1 / near[2]
	}
	return pitch
}

// findFlybacks returns the quick leaps, if all go one way and the sweeps go slowly the other.
func findFlybacks(run []cycle, pitch []float64) []leap {
	sorted := slices.Sorted(slices.Values(pitch))
	low, high := sorted[len(sorted)/50], sorted[len(sorted)-1-len(sorted)/20]
	width := high - low
	if width < narrowest {
		return nil
	}
	var (
		leaps   = map[float64][]leap{}
		lengths = map[float64][]float64{}
		side    float64
		left    int // the last cycle on that side
	)
	for i, p := range pitch {
		if math.Abs(p-(low+high)/2) < width/5 {
			continue
		}
		now := math.Copysign(1, p-(low+high)/2)
		if now == -side {
			leaps[now] = append(leaps[now], leap{left, i, now})
			lengths[now] = append(lengths[now], run[i].middle()-run[left].middle())
		}
		side, left = now, i
	}
	if len(leaps) < 2 {
		return nil
	}
	for _, sign := range []float64{-1, 1} {
		sweep := median(lengths[-sign])
		if median(lengths[sign]) > sweep/4 {
			continue
		}
		for i := range leaps[sign] {
			l := &leaps[sign][i]
			steep := func(i int) bool { return sign*(pitch[i+1]-pitch[i]) > width/25 }
			for l.from > 0 && steep(l.from-1) {
				l.from--
			}
			for l.to < len(pitch)-1 && steep(l.to) {
				l.to++
			}
		}
		return leaps[sign]
	}
	return nil
}

// isSweep reports whether the pitch moves one way throughout, and by no great steps.
func isSweep(pitch []float64, direction float64) bool {
	const parts, fewest = 6, 5
	if len(pitch) < parts*fewest {
		return false
	}
	var levels [parts]float64
	for i := range levels {
		levels[i] = direction * median(pitch[i*len(pitch)/parts:(i+1)*len(pitch)/parts])
	}
	width := levels[parts-1] - levels[0]
	for i := range parts - 1 {
		if step := levels[i+1] - levels[i]; step <= 0 || step > 0.6*width {
			return false
		}
	}
	return true
}

// ends returns the pitch at which a sweep starts and stops. Lines through a
// tenth and a fifth of it differ by more than its curve misleads the first.
func ends(sweep []cycle, pitch []float64) (first, last figure) {
	const (
		guard  = 2 // cycles, which the flyback may have touched
		fewest = 6
	)
	start, stop := sweep[0].start, sweep[len(sweep)-1].end()
	var clean []cycle
	for i := guard; i < len(sweep)-guard; i++ {
		if math.Abs(sweep[i].pitch()-pitch[i]) < 0.25*pitch[i] {
			clean = append(clean, sweep[i])
		}
	}
	end := func(at float64) figure {
		n := 0
		for n < len(clean)/2 && (n < fewest || math.Abs(clean[n].middle()-at) < (stop-start)/10) {
			n++
		}
		near, wide := extrapolate(clean[:n], at), extrapolate(clean[:2*n], at)
		near.within += math.Abs(near.value - wide.value)
		return near
	}
	first = end(start)
	slices.Reverse(clean)
	return first, end(stop)
}

// extrapolate fits a line to the pitch of cycles, and returns it at a time.
func extrapolate(cycles []cycle, at float64) figure {
	n := float64(len(cycles))
	var t0, p0, tt, tp, squares float64
	for _, c := range cycles {
		t0, p0 = t0+c.middle()/n, p0+c.pitch()/n
	}
	for _, c := range cycles {
		t := c.middle() - t0
		tt, tp = tt+t*t, tp+t*(c.pitch()-p0)
	}
	line := func(t float64) float64 { return p0 + tp/tt*(t-t0) }
	for _, c := range cycles {
		miss := c.pitch() - line(c.middle())
		squares += miss * miss
	}
	variance := squares / (n - 2)
	// Jitter in a cycle's length raises the mean of its pitch, by the second term.
	return figure{line(at), coverage*math.Sqrt(variance*(1/n+(at-t0)*(at-t0)/tt)) + variance/p0}
}

// carrier returns the mean frequency of the carrier during a sweep. Amplitude
// modulation leaves its phase alone.
func carrier(sweep []cycle, rate float64) figure {
	const parts = 8
	var (
		turns [parts]complex128
		all   complex128
	)
	for i, c := range sweep {
		turns[i*parts/len(sweep)] += c.turn
		all += c.turn
	}
	var squares float64
	for _, turn := range turns {
		miss := cmplx.Phase(turn * cmplx.Conj(all))
		squares += miss * miss
	}
	hertz := rate / (2 * math.Pi)
	return figure{hertz * cmplx.Phase(all), hertz * (coverage + 1) * math.Sqrt(squares/(parts-1)/parts)}
}

// combine takes the median of the sweeps' figures. Their errors may be alike,
// so more of them do not narrow the interval.
func combine(figures []figure) figure {
	var values, withins []float64
	for _, f := range figures {
		values, withins = append(values, f.value), append(withins, f.within)
	}
	return figure{median(values), median(withins)}
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
