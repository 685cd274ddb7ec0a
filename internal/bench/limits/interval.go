package limits

import (
	"math"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
)

// Interval is the time between two live bursts. No device reports it: a job works it out.
const Interval device.Quantity = "interval_s"

// lateness is how much the arrival of a report may move an interval, in seconds.
const lateness = 0.25

// A phase is a part of a beacon's schedule: so many bursts, so far apart.
type phase struct {
	bursts    int
	low, high float64
}

// scheduleOf follows C/S T.001 2.2.1 and C/S T.018 2.2.1.
func scheduleOf(m frame.Message) (phases []phase, source string) {
	tracking := []phase{{24, 4.8, 5}, {18, 9.8, 10}, {math.MaxInt32, 27, 30}}
	switch second := m.Protocol() == frame.SecondGeneration; {
	case m.Protocol() == frame.ELTDT:
		return tracking, t001
	case second && m.Code().Beacon == frame.BeaconELTDT:
		return tracking, t018
	case second:
		return []phase{{6, 4.8, 5}, {59, 25, 35}, {math.MaxInt32, 115, 125}}, t018
	}
	return []phase{{math.MaxInt32, 47.5, 52.5}}, t001
}

// Silence returns how long a beacon must send nothing to show that it has stopped.
func Silence(m frame.Message) time.Duration {
	phases, _ := scheduleOf(m)
	const least, margin = time.Minute, 5
	return max(least, time.Duration(phases[len(phases)-1].high+margin)*time.Second)
}

// nearestPhase returns the limit on an interval of which it is not known when it came.
func nearestPhase(seconds float64, m frame.Message) Limit {
	phases, source := scheduleOf(m)
	nearest := phases[0]
	for _, p := range phases {
		if math.Abs(seconds-p.high) < math.Abs(seconds-nearest.high) {
			nearest = p
		}
	}
	return Limit{Low: nearest.low, High: nearest.high, Source: source}
}

// A Timing is the limit on one interval, and how the interval stands to it.
type Timing struct {
	Limit
	Seconds float64
	Holds   bool
	// Missed is set if it is as long as two, and the others show the beacon to keep time.
	Missed bool
}

func (p phase) holds(seconds float64, periods int) bool {
	return seconds >= float64(periods)*p.low-lateness && seconds <= float64(periods)*p.high+lateness
}

// Timings holds the intervals of a beacon against its schedule. The first follows its first burst.
func Timings(intervals []float64, m frame.Message) []Timing {
	phases, source := scheduleOf(m)
	timings := make([]Timing, len(intervals))
	// sent counts the bursts of the present phase, and sinceExtra those since the last that carried an operator's code.
	sent, sinceExtra, kept := 1, math.MaxInt32, 0
	for i := 0; i < len(intervals); i++ {
		// The interval between two phases may be that of either.
		if sent > phases[0].bursts || sent == phases[0].bursts && !phases[0].holds(intervals[i], 1) {
			phases, sent = phases[1:], sent-phases[0].bursts
		}
		now := phases[0]
		t := Timing{Limit: Limit{Low: now.low, High: now.high, Source: source}, Holds: now.holds(intervals[i], 1)}
		t.Missed = now.holds(intervals[i], 2)
		// A first-generation ELT(DT) may send that code halfway through every sixth interval of 10 s.
		halfway := phase{low: 4.5, high: 5.5}
		extra := m.Protocol() == frame.ELTDT && now.high == 10 && sinceExtra >= 5 && halfway.holds(intervals[i], 1)
		if extra && (i+1 == len(intervals) || now.holds(intervals[i]+intervals[i+1], 1)) {
			t, sinceExtra = Timing{Limit: Limit{Low: halfway.low, High: halfway.high, Source: source}, Holds: true}, -1
			timings[i] = t
			i = min(i+1, len(intervals)-1)
		}
		timings[i] = t
		sent, sinceExtra = sent+1, sinceExtra+1
		if t.Missed {
			sent++
		}
		if t.Holds {
			kept++
		}
	}
	for i := range timings {
		timings[i].Seconds = intervals[i]
		timings[i].Missed = timings[i].Missed && 2*kept >= len(timings)
	}
	return timings
}
