package bench

import (
	"fmt"
	"slices"

	"beaconbench/device"
	"beaconbench/frame"
)

// Recheck works out the ID and the BCH fields again from a record's bursts, and
// returns the ways in which they do not bear out a pass. It keeps to what makes
// any pass, so that a later, stricter version does not disown an old record.
func (r *Record) Recheck() []string {
	if r.Verdict != Pass {
		return nil
	}
	var problems []string
	claim := func(holds bool, format string, args ...any) {
		if !holds {
			problems = append(problems, "it says pass, but "+fmt.Sprintf(format, args...))
		}
	}
	claim(len(r.Bursts) > 0, "has no burst")
	claim(r.firstFailure() == nil, "a check has failed")
	bchSeen := slices.ContainsFunc(r.Bursts, func(b device.Burst) bool { return b.Message.BCH1() == frame.BCHOK })
	claim(bchSeen || r.IDOnly || len(r.Bursts) == 0, "no burst has its BCH, and it is not marked as an ID check only")
	for i, b := range r.Bursts {
		m := b.Message
		intact := func(state frame.BCH) bool { return state == frame.BCHOK || state == frame.BCHAbsent }
		claim(b.Damage == "" && intact(m.BCH1()) && intact(m.BCH2()) && !m.Filler(), "burst %d is damaged", i+1)
		claim(m.ID().Matches(r.IntendedID), "burst %d has the ID %s, not %s", i+1, m.ID(), r.IntendedID)
		claim(r.Shielded || !Live(b), "burst %d is a live distress burst", i+1)
	}
	return problems
}
