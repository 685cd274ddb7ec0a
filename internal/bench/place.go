package bench

// checkPlace points out that another of the craft's beacons was tested than the one that was meant.
func checkPlace(e *evidence) finding {
	meant, known := e.place(), e.memory.Beacon.Place
	oneOfSeveral := e.memory.OnBoard && len(e.memory.Aboard) > 1
	if !e.Task.Examines() || e.Task.Has(Installs) || !oneOfSeveral || !meant.Excludes(known) {
		return finding{}
	}
	return found(Warned, "By record %d, this beacon is the %s of %s, and not its %s. "+
		"Check that you tested the right one, or correct ‹kind› and ‹unit›.",
		e.memory.Beacon.Craft.Record, known, e.Aircraft, meant)
}
