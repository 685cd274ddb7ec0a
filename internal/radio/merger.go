package radio

import (
	"cmp"
	"math"
	"slices"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
)

const (
	// together is how near in time two readings of one burst begin. No two bursts do.
	together = 100 * time.Millisecond
	// patience is how long after its first bit a flawed reading waits for a better one.
	patience = 2 * time.Second
	// memory is how long a burst is known, so that its twin is not counted.
	memory  = 10 * time.Second
	forever = time.Duration(math.MaxInt64)
)

// A merger makes one burst of the readings of two channels.
type merger struct{ readings []reading }

type reading struct {
	burst device.Burst
	start time.Duration
	taken bool
}

// merit is zero for a flawless reading, and lower for a worse one.
func merit(b device.Burst) (n int) {
	m := b.Message
	for _, flaw := range []bool{
		m.IsZero(), b.Damage != "", !m.Sound(), m.BCH1() == frame.BCHBad, m.BCH2() == frame.BCHBad,
		m.Sync() != frame.SyncNormal && m.Sync() != frame.SyncSelfTest,
	} {
		if flaw {
			n--
		}
	}
	return n
}

// rivals reports whether two flawless readings disagree on what matters, so that neither may be hidden.
func rivals(a, b device.Burst) bool {
	return merit(a) == 0 && merit(b) == 0 && (a.Message.ID() != b.Message.ID() || a.Message.Sync() != b.Message.Sync())
}

func (m *merger) add(bursts []device.Burst, starts []time.Duration) {
	for i, b := range bursts {
		twin := slices.IndexFunc(m.readings, func(r reading) bool {
			return (r.start-starts[i]).Abs() < together && !rivals(r.burst, b)
		})
		switch {
		case twin < 0:
			m.readings = append(m.readings, reading{burst: b, start: starts[i]})
		case merit(b) > merit(m.readings[twin].burst):
			m.readings[twin] = reading{burst: b, start: starts[i]}
		}
	}
}

// take returns, in order, the bursts that are settled at a time in the stream.
func (m *merger) take(now time.Duration) (bursts []device.Burst) {
	slices.SortStableFunc(m.readings, func(a, b reading) int { return cmp.Compare(a.start, b.start) })
	for i := range m.readings {
		r := &m.readings[i]
		if r.taken {
			continue
		}
		if merit(r.burst) < 0 && r.start > now-patience {
			break
		}
		r.taken, bursts = true, append(bursts, r.burst)
	}
	m.readings = slices.DeleteFunc(m.readings, func(r reading) bool { return r.taken && r.start < now-memory })
	return bursts
}
