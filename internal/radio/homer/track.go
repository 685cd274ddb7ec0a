package homer

import "math"

const (
	// longestGap is the seconds without a cycle that end a run.
	longestGap = 2.0 / lowest
	// A run is analysed every so many seconds, and no longer one is kept.
	reviewEvery, longestRun = 0.5, 6.0
	// A flyback is a few unsteady cycles, and noise is nothing else. Each steady
	// one forgives a part of them.
	unsteadiest, forgiveness = 6, 0.25
)

// A track gathers cycles into runs of steady tone, and keeps the best result.
// Noise and speech break a run long before it is worth analysing.
type track struct {
	rate     float64 // of the carrier's steps
	run      []cycle
	unsteady float64
	reviewed float64 // when
	best     result
}

func (t *track) add(c cycle) {
	if c.length > longestGap || c.length <= 0 {
		t.end()
		return
	}
	if n := len(t.run); n == 0 {
		t.reviewed = c.start
	} else if last := t.run[n-1].length; math.Abs(c.length-last) > 0.2*last || c.length*highest < 1 {
		t.unsteady++
	} else {
		t.unsteady = max(t.unsteady-forgiveness, 0)
	}
	t.run = append(t.run, c)
	switch {
	case t.unsteady > unsteadiest || c.start-t.run[0].start > longestRun:
		t.end()
	case c.start-t.reviewed > reviewEvery:
		t.reviewed = c.start
		t.review()
	}
}

func (t *track) end() {
	t.review()
	t.run, t.unsteady = t.run[:0], 0
}

// review lets a new result stand unless it only repeats a better one: the beacon may have been changed.
func (t *track) review() {
	const fewestCycles = 100
	if len(t.run) < fewestCycles {
		return
	}
	r := analyse(t.run, t.rate)
	if r.sweeps > 0 && (r.sweeps >= t.best.sweeps || !r.agrees(t.best) || !r.carrier.agrees(t.best.carrier)) {
		t.best = r
	}
}
