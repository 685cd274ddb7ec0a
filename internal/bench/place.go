package bench

import (
	"slices"

	"beaconbench/internal/history"
)

// mistaken reports whether another of the craft's beacons was heard than the one that was meant.
func (e *evidence) mistaken() bool {
	meant, m := e.place(), &e.memory
	inThatPlace := func(b history.Beacon) bool { return !meant.Excludes(b.Place) }
	return e.Task.Examines() && !e.Task.Has(Installs) && m.OnBoard &&
		meant.Excludes(m.Beacon.Place) && slices.ContainsFunc(m.Aboard, inThatPlace)
}

// checkPlace leaves such a job incomplete. Neither beacon has failed, and neither has been inspected.
func checkPlace(e *evidence) finding {
	if !e.mistaken() {
		return finding{}
	}
	return found(NotChecked, "Record %d shows that the beacon received is the %s of %s, and not its %s. "+
		"Test the right beacon, or correct ‹kind›. If it has been moved, record that with install.",
		e.memory.Beacon.Craft.Record, e.memory.Beacon.Place, e.Aircraft, e.place())
}
