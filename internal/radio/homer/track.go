package homer

import "math"

const (
	// longestGap is the seconds without a cycle that end a run.
	longestGap = 2.0 / lowest
	// A run is analysed after so many seconds, and each time that they double.
	firstReview = 1.0
	// longestRun bounds the memory, and how long a change goes unnoticed.
	longestRun = 3.9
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
	due      float64 // the age of the run at its next review
	best     result
}

func (t *track) add(c cycle) {
	if c.length > longestGap || c.length <= 0 {
		t.end()
		return
	}
	if n := len(t.run); n == 0 {
		t.due = firstReview
	} else if !c.follows(t.run[n-1]) {
		t.unsteady++
	} else {
		t.unsteady = max(t.unsteady-forgiveness, 0)
	}
	t.run = append(t.run, c)
	switch age := c.start - t.run[0].start; {
	case t.unsteady > unsteadiest || age > longestRun:
		t.end()
	case age > t.due:
		t.due *= 2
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
	r := analyse(trim(t.run), t.rate)
	if r.sweeps > 0 && (r.sweeps >= t.best.sweeps || !r.agrees(t.best) || !r.carrier.agrees(t.best.carrier)) {
		t.best = r
	}
}

// follows reports whether c keeps the pitch of the cycle before it.
func (c cycle) follows(before cycle) bool {
	return math.Abs(c.length-before.length) < 0.3*before.length && c.length*highest > 1
}

// trim takes the noise off both ends of a run, where it would pass for a flyback.
func trim(run []cycle) []cycle {
	const steady = 10
	first, last, row := -1, -1, 0
	for i := 1; i < len(run); i++ {
		if row++; !run[i].follows(run[i-1]) {
			row = 0
		}
		if row >= steady {
			if last = i; first < 0 {
				first = i
			}
		}
	}
	return run[first+1 : max(last-steady, first+1)]
}
