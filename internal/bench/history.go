package bench

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/prose"
)

// The checks that hold a job against what the history knows.

func checkUnique(e *evidence) finding {
	twin := e.memory.Twin
	switch {
	case twin.Number == 0 || e.Task.Erases():
		return finding{}
	case e.BeaconSerial == "":
		return found(Warned, "Record %d has this ID in the beacon with serial %s. "+
			"If this is another beacon, one of them must be recoded.", twin.ID.Record, twin.Serial.Value)
	}
	return found(Warned, "This ID is already recorded for another beacon, serial %s (record %d). "+
		"Two beacons must never share an ID: erase or recode that one.", twin.Serial.Value, twin.ID.Record)
}

func checkMoved(e *evidence) finding {
	from := e.memory.From
	if !from.Known() || e.Task.Erases() {
		return finding{}
	}
	return found(Warned, "This beacon has moved from %s (record %d) to %s, and must be registered again.",
		from.Value, from.Record, e.Aircraft)
}

// formerID returns the ID that the beacon, or else the one in its place, had before this job, if that is another.
func (e *evidence) formerID() history.Fact[history.HexID] {
	before := e.memory.Beacon
	if before.Number == 0 || e.Task.Has(Installs) {
		before = e.memory.Replaces
	}
	if before.Erased || before.ID.Value.Matches(history.HexOf(e.IntendedID)) {
		return history.Fact[history.HexID]{}
	}
	return before.ID
}

// checkChanged points out an ID that this aircraft's beacon did not have before.
// That of one newly fitted is expected to differ.
func checkChanged(e *evidence) finding {
	before := e.formerID()
	if !e.Task.Examines() || e.Task.Has(Installs) || e.audit == nil || !before.Known() {
		return finding{}
	}
	return found(Warned, "The ID has changed: record %d has %s. The new ID must be registered. "+
		"If this is an additional beacon, use ‹kind› or ‹unit›.",
		before.Record, IDAndOwner(before.Value.ID().Message()))
}

// handover returns why the beacon must now be registered, if it must.
func (e *evidence) handover() Handover {
	m := &e.memory
	recoded := e.Task.Has(Recodes) && e.Write == Done && e.Old.Sound() && !e.Old.ID().Matches(e.IntendedID)
	h := Handover{Replaces: e.formerID().Value.ID()}
	if recoded && !e.Old.Code().Test {
		h.Replaces = e.Old.ID()
	}
	anotherBeacon := m.Replaces.Serial.Known() && e.BeaconSerial != "" && !m.OnBoard
	newlyFitted := (e.Task.Has(Installs) || e.Task.Examines() && anotherBeacon) && !m.OnBoard && !m.Returns
	switch {
	case e.Task.Erases(), e.OnShelf, e.IntendedID.IsZero(), e.audit != nil && e.audit.Fault != nil:
		return Handover{}
	case m.Seller.Known():
		h.Purpose = NewOwner
	case !h.Replaces.IsZero() && (recoded || e.Task.Examines() && !m.Returns), newlyFitted && m.Replaces.Number != 0:
		h.Purpose = Replacement
	case newlyFitted, recoded:
		h.Purpose = NewRegistration
	default:
		return Handover{}
	}
	return h
}

// checkHandover tells of a registration that is now owed. After a write that is a matter of course, and no warning.
func checkHandover(e *evidence) finding {
	h := e.handover()
	var cancel prose.Text
	if !h.Replaces.IsZero() {
		cancel = prose.Sprintf(" Any registration of %s should be cancelled, unless another beacon now has that ID.",
			h.Replaces)
	}
	switch seller := e.memory.Seller; {
	case h.Purpose == "", e.RegisteredOn != "":
		return finding{}
	case h.Purpose == NewOwner:
		return found(Warned, "The owner was %s (record %d). The new owner must register the beacon, "+
			"and the old registration should be cancelled.%s", seller.Value, seller.Record, cancel)
	case e.Task.Writes():
		return found(NotChecked, "The owner must register the new ID.%s", cancel)
	case !e.Task.Has(Installs) && !h.Replaces.IsZero():
		// checkChanged tells of it.
		return finding{}
	}
	return found(Warned, "This beacon is new to %s, so the owner must register it.%s", e.Aircraft, cancel)
}

func (e *evidence) openDefects() []history.Defect {
	return slices.Concat(e.memory.Beacon.Unmended, e.memory.Defects)
}

// checkUnmended recalls what is still wrong with the beacon, or was when it last left a craft.
func checkUnmended(e *evidence) finding {
	if !e.Task.Examines() {
		return finding{}
	}
	tested := e.clearedChecks()
	for _, f := range e.failedChecks() {
		tested = append(tested, f.Check)
	}
	var whats []string
	record := 0
	for _, d := range e.openDefects() {
		if !slices.Contains(tested, d.Check) {
			whats, record = append(whats, d.What), d.Record
		}
	}
	if whats == nil {
		return finding{}
	}
	// On board, the defect is on the due list already.
	result := Warned
	if e.memory.OnBoard {
		result = NotChecked
	}
	return found(result, "This beacon failed in record %d, and this job did not retest the defect: %s.",
		record, strings.Join(whats, "; "))
}

// checkAbsence points out a job that leaves the aircraft on record as having no ELT.
func checkAbsence(e *evidence) finding {
	absence := e.memory.Absence
	if absence.Record == 0 || !e.Task.Examines() || e.Task.Has(Transmits) || e.showsFitted() {
		return finding{}
	}
	return found(Warned, "The ELT of %s was removed on %s (record %d), and this job does not reinstall one. "+
		"When an ELT is fitted, record it with an Install job.", e.Aircraft, absence.Since, absence.Record)
}

// wiredIn reports whether the beacon is of a kind that is wired into an aircraft.
func (e *evidence) wiredIn() bool {
	sender := e.IntendedID.Message()
	if heard, ok := e.Heard(); ok && trusted(heard) && heard.Message.ID().Matches(e.IntendedID) {
		sender = heard.Message
	}
	kind := cmp.Or(beacon.KindOf(sender.Code()), e.Aircraft.Kind, beacon.Fixed)
	return kind == beacon.Fixed || kind == beacon.Portable
}

func checkInstalled(e *evidence) finding {
	if e.Stage != Installed {
		if e.Task.Erases() || e.OnShelf || !e.wiredIn() || e.IntendedID.IsZero() {
			return finding{}
		}
		return found(NotChecked, "Not yet tested in the aircraft. Verify the beacon again after installation, "+
			"because a dongle in the aircraft can reprogram it.")
	}
	if !e.memory.Bench.Known() {
		return found(NotChecked, "There is no bench record of this beacon to compare with.")
	}
	return e.compareWithBench(e.memory.Bench.Value.ID(), e.memory.Bench.Record)
}

func (e *evidence) compareWithBench(before frame.ID, record int) finding {
	for _, b := range e.Bursts {
		changed := trusted(b) && !b.Message.ID().Matches(before)
		if changed && e.Task.Examines() {
			// checkChanged or checkHandover reports it.
			return finding{}
		}
		// A beacon that is recoded in place is meant to differ from its bench record.
		if changed && !e.Task.Writes() {
			return found(Failed, "The ID has changed since bench record %d: %s.", record, Difference(before, b.Message.ID()))
		}
	}
	switch {
	case !slices.ContainsFunc(e.Bursts, trusted):
		return found(NotChecked, "There is no burst to compare with bench record %d.", record)
	case !before.Matches(e.IntendedID):
		return found(Warned, "The beacon was recoded while installed; bench record %d has %s.", record, before)
	}
	return found(Passed, "The ID is the same as in bench record %d.", record)
}
