package bench

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/history"
	"beaconbench/internal/text/prose"
)

// The checks that the beacon, its label and its registration all have the intended ID.

func checkReadBack(e *evidence) finding {
	held := e.ReadBack
	rightID := held.ID().Matches(e.IntendedID)
	switch {
	case !e.Task.Writes():
		return finding{}
	case held.IsZero():
		return found(NotChecked, "The code was not read back.")
	case held == e.Old && !rightID:
		return found(Failed, "The beacon ignored the write, and still holds %s. "+
			"Check the cable and that the beacon is in programming mode.", IDAndOwner(held))
	case !rightID:
		return found(Failed, "The beacon does not hold the intended code: %s.", Difference(e.IntendedID, held.ID()))
	case !held.Sound() || held.Filler():
		return found(Failed, "The code in the beacon is damaged: %s.", strings.Join(held.Warnings(), "; "))
	case held.Sync() == frame.SyncSelfTest:
		return found(Failed, "The beacon is programmed with self-test sync in place of normal sync, "+
			"so its alert would be ignored.")
	case showsPosition(held):
		return found(Warned, "The programmer shows %s, which is the intended ID with a position in it. "+
			"Make sure that it was copied correctly.", held)
	case held.IDOnly():
		return found(Passed, "The ID that the programmer shows is the intended one (%s).", e.Programmer.Origin)
	case held.WithSync(frame.SyncNormal) == e.Intended:
		return found(Passed, "The beacon holds the intended message, bit for bit.")
	case e.departure(held) != "":
		return found(Failed, "The ID is correct, but the beacon does not hold the requested settings: %s.", e.departure(held))
	case held == e.Old && held.Code() != e.Intended.Code():
		return found(Failed, "The beacon ignored the write: its old message has the same ID, but is not the one written.")
	}
	return found(Warned, "The ID is correct, but the beacon holds %s where %s was written.", held, e.Intended)
}

// showsPosition reports whether m is an ID as some instruments show it, with the position left in.
func showsPosition(m frame.Message) bool { return m.IDOnly() && m.String() != m.ID().String() }

func checkID(e *evidence, m frame.Message) finding {
	id := m.ID()
	switch {
	case e.Task.Examines():
		return finding{}
	case m.BCH1() == frame.BCHBad:
		return found(NotChecked, "The bits that hold the ID cannot be trusted.")
	case !id.Matches(e.IntendedID):
		return found(Failed, "Wrong ID: %s.%s", Difference(e.IntendedID, id), e.explainWrongID(id))
	case m.BCH1() == frame.BCHCorrected:
		return found(NotChecked, "It is the intended ID only after correction.")
	case id != e.IntendedID:
		return found(Warned, "The first 15 digits match the intended ID. The rest of the vessel ID was not compared.")
	case showsPosition(m):
		return found(Passed, "%s is the intended ID; the tester shows it with position bits in it.", IDAndOwner(m))
	}
	return found(Passed, "%s is the intended ID.", IDAndOwner(m))
}

// explainWrongID returns further sentences on where a wrong ID may have come from.
func (e *evidence) explainWrongID(id frame.ID) string {
	var text string
	if known := e.stranger; known.Beacon.ID.Value.Matches(history.HexOf(id)) && known.Carrier != "" {
		text = fmt.Sprintf(" Record %d has that ID on %s.", known.Beacon.ID.Record, known.Carrier)
	}
	heldRightID := e.ReadBack.ID().Matches(e.IntendedID)
	if e.wiredIn() && (heldRightID || e.Stage == Installed) {
		text += " Look for a dongle or programming adapter that reprograms the beacon."
	}
	return text
}

func checkOneID(e *evidence) finding {
	var ids []frame.ID
	for _, b := range e.Bursts {
		if id := b.Message.ID(); trusted(b) && !slices.ContainsFunc(ids, id.Matches) {
			ids = append(ids, id)
		}
	}
	if len(ids) == 0 {
		return finding{}
	}
	if len(ids) > 1 {
		return found(Failed, "The bursts carry %d different IDs, among them %s and %s.", len(ids), ids[0], ids[1])
	}
	// Before a write, the beacon rightly sends its old ID.
	for _, b := range e.Unjudged[e.beforeWrite:] {
		// Some models send a fixed message when they are reset.
		atReset := e.Performance != nil && b.FrameSync() == frame.SyncSelfTest
		if trusted(b) && !atReset && !b.Message.ID().Matches(ids[0]) {
			return found(Warned, "An extra burst, which was not checked, has a different ID: %s. "+
				"Repeat the test with more bursts.", IDAndOwner(b.Message))
		}
	}
	if len(e.Bursts) > 1 {
		return found(Passed, "Every burst that could be read carries the same ID.")
	}
	return finding{}
}

func checkLabel(e *evidence) finding { return e.compareWritten("label", e.Label) }

func checkRegistered(e *evidence) finding {
	if record := e.RegisteredFrom(); record != 0 {
		return found(NotChecked, "The beacon registry was not checked in this job. This ID was found there in record %d.",
			record)
	}
	return e.compareWritten("beacon registry", e.Registered)
}

// compareWritten holds an ID that is written down somewhere against the intended one.
func (e *evidence) compareWritten(where string, id frame.ID) finding {
	switch {
	case id.IsZero(), e.IntendedID.IsZero():
		return finding{}
	case id.Matches(e.IntendedID) && e.Task.Examines():
		return found(Passed, "The %s has the ID that was received.", where)
	case id.Matches(e.IntendedID):
		return found(Passed, "The %s has the intended ID.", where)
	case id.Message().ID().Matches(e.IntendedID):
		return found(Failed, "The %s has %s, which differs from %s at %s. A hex ID has the default position there. "+
			"This one was copied wrongly, or taken from an instrument that shows the position.",
			where, id, e.IntendedID, characters(Differing(e.IntendedID, id)))
	}
	return found(Failed, "The %s has another ID: %s.", where, Difference(e.IntendedID, id))
}

// checkCoding judges the intended code itself. A forbidden one fails only under
// rules that were asked for. In an inspection, checkIdentity judges it instead.
func checkCoding(e *evidence) finding {
	warnings := e.Coding.Warnings
	// checkInService judges a code that is not for service, by where the beacon is.
	if e.audit != nil && (e.OnShelf || !e.Task.Examines()) && notForService(e.IntendedID.Message()) == "" {
		if e.audit.Fault != nil && !e.OnShelf && (e.audit.Stranger || e.Coding.Rules != "") {
			return found(Failed, "%s", prose.Of(e.audit.Fault).Sentence())
		}
		audit := *e.audit
		audit.Doubts, audit.beyond = warnings, nil
		warnings = audit.Objections()
	}
	if len(warnings) == 0 {
		return finding{}
	}
	return found(Warned, "%s.", prose.Join(warnings, ". "))
}
