package bench

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"beaconbench/internal/history"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
)

// The entries that have no self-test.

// chooseRemoved refuses a removal unless it is clear which beacon is meant.
func (r *run) chooseRemoved() error {
	m := &r.memory
	var aboard []string
	for _, b := range m.Aboard {
		aboard = append(aboard, fmt.Sprintf("%s (%s)", cmp.Or(b.Serial.Value, "no serial number"), b.Place))
	}
	describedInFull := r.BeaconSerial != "" && r.BeaconModel != ""
	switch {
	case m.OnBoard:
		r.IntendedID = m.Beacon.ID.Value.ID()
	case m.Beacon.Craft.Known():
		return r.refuse("record %d shows that beacon on %s. Check the tail number and the serial number",
			m.Beacon.Craft.Record, m.Carrier)
	case m.Absence.Record != 0 && (len(aboard) == 0 || m.Returns):
		return r.refuse("the ELT of %s was already removed, in record %d. Record the next one with an Install job",
			r.Aircraft, m.Absence.Record)
	case len(aboard) > 0 && !describedInFull:
		return r.refuse("it is not clear which beacon of %s is meant: it has %s. "+
			"Use ‹beacon-serial› or ‹kind› to choose one; for a beacon that is not listed, "+
			"use ‹beacon-serial› and ‹beacon-model›", r.Aircraft, strings.Join(aboard, ", "))
	}
	return nil
}

// dueBack returns the date by which an ELT must be back, if the country sets one. A raft or a PLB has none.
func (e *evidence) dueBack() []history.Due {
	days := e.rules.Removal.Days
	kind := cmp.Or(e.Aircraft.Kind, e.memory.Beacon.Place.Kind, beacon.Fixed)
	if days == 0 || e.Aircraft.Mark == "" || kind != beacon.Fixed && kind != beacon.Portable {
		return nil
	}
	return []history.Due{{
		Kind: history.RemovalDue,
		What: fmt.Sprintf("ELT back in the aircraft (%d days from its removal)", days),
		Date: calendar.Of(e.Started.AddDate(0, 0, days)),
	}}
}

// Note returns an entry that only says something of a craft, such as that it is no longer a customer.
func Note(task Task, craft Aircraft, details Details, now time.Time) Record {
	details.Stage = OnBench
	return Record{
		Task: task, Verdict: Recorded, Started: now, Finished: now,
		Aircraft: craft, Details: details, Checks: []Check{},
	}
}
