package bench

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"beaconbench/frame"
	"beaconbench/internal/text/calendar"
)

// The checks that hold a job against the logbook. Simulated records count for
// nothing here, except to a job that is itself simulated.

// Key returns a serial number, a mark or a name as it is compared and searched:
// people vary the case, the spaces and the hyphens.
func Key(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) || unicode.In(r, unicode.Pd, unicode.Cf) {
			return -1
		}
		return unicode.ToUpper(r)
	}, text)
}

// sameBeacon reports whether two records name one beacon by its serial number.
// Makers number their beacons apart, so differing models are differing beacons.
func sameBeacon(a, b *Record) bool {
	models := a.BeaconModel == "" || b.BeaconModel == "" || Key(a.BeaconModel) == Key(b.BeaconModel)
	return a.BeaconSerial != "" && Key(a.BeaconSerial) == Key(b.BeaconSerial) && models
}

// Holder returns the newest of records, which are passes and newest first, to
// show id still standing in a real beacon that has another serial number.
func Holder(records []Record, id frame.ID, serial string) (Record, bool) {
	seen := map[string]bool{"": true, Key(serial): true}
	for _, past := range records {
		key := Key(past.BeaconSerial)
		if past.Simulated || seen[key] {
			continue
		}
		// Only a beacon's latest record says what it holds now.
		if seen[key] = true; past.IntendedID.Matches(id) {
			return past, true
		}
	}
	return Record{}, false
}

func checkUnique(e *evidence) finding {
	holder, ok := Holder(e.history, e.IntendedID, e.BeaconSerial)
	switch {
	case !ok || e.Task == Erase:
		return finding{}
	case e.BeaconSerial == "":
		return found(Warned, "Record %d has this ID in the beacon with serial %s. If this is another beacon, one of them must be recoded.", holder.Number, holder.BeaconSerial)
	}
	return found(Warned, "This ID already stands under another beacon, serial %s (record %d). Two beacons must never share an ID: erase or recode that one.", holder.BeaconSerial, holder.Number)
}

func checkMoved(e *evidence) finding {
	// An ID that holds no aircraft's identity travels with its beacon.
	for past := range e.earlier {
		if e.Task != Erase && moved(past.Aircraft, e.Aircraft) {
			return found(Warned, "This beacon has moved from %s (record %d) to %s, and must be registered again.", past.Aircraft, past.Number, e.Aircraft)
		}
		break
	}
	return finding{}
}

// earlier yields this beacon's real records, newest first: by its serial number,
// or by its ID where one of the two has none.
func (e *evidence) earlier(yield func(*Record) bool) {
	for i := range e.history {
		past := &e.history[i]
		same := sameBeacon(past, e.Record) || (past.BeaconSerial == "" || e.BeaconSerial == "") && past.IntendedID.Matches(e.IntendedID)
		if same && !past.Simulated && !yield(past) {
			return
		}
	}
}

// checkRecordedBattery only warns, since the battery may have been changed elsewhere.
func checkRecordedBattery(e *evidence) finding {
	for past := range e.earlier {
		if past.BatteryExpiry == "" {
			continue
		}
		if past.BatteryExpiry < calendar.Of(e.Started) && e.Task != Erase {
			return found(Warned, "By record %d, the battery expired on %s. Replace it, or give the new one's expiry.", past.Number, past.BatteryExpiry)
		}
		break
	}
	return finding{}
}

// recordedRenewal returns the renewal that the logbook has for the beacon under its present ID, if any.
func (e *evidence) recordedRenewal() Due {
	for past := range e.earlier {
		if !past.IntendedID.Matches(e.IntendedID) {
			break
		}
		if i := slices.IndexFunc(past.Due, func(d Due) bool { return d.Kind == RegistrationDue }); i >= 0 {
			return past.Due[i]
		}
	}
	return Due{}
}

func moved(from, to Aircraft) bool {
	if from.Mark != "" && to.Mark != "" {
		return Key(from.Mark) != Key(to.Mark)
	}
	return from.Address != 0 && to.Address != 0 && from.Address != to.Address
}

// String names the aircraft by its mark, or else its address.
func (a Aircraft) String() string {
	if a.Mark == "" && a.Address != 0 {
		return "address " + a.Address.String()
	}
	return a.Mark
}

// benchRecord returns the latest bench record of this beacon: by its serial
// number, or failing that by its ID or its place on the aircraft.
func (e *evidence) benchRecord() *Record {
	unnumbered := func(past *Record) bool { return past.BeaconSerial == "" || e.BeaconSerial == "" }
	for _, same := range []func(*Record) bool{
		func(past *Record) bool { return sameBeacon(past, e.Record) },
		func(past *Record) bool {
			a, b := past.Aircraft, e.Aircraft
			return unnumbered(past) && (past.IntendedID.Matches(e.IntendedID) ||
				a.Mark != "" && Key(a.Mark) == Key(b.Mark) && a.Kind == b.Kind && a.Unit == b.Unit)
		},
	} {
		for i := range e.history {
			if past := &e.history[i]; past.Stage == OnBench && (!past.Simulated || e.Simulated) && same(past) {
				return past
			}
		}
	}
	return nil
}

// inAircraft reports whether the beacon is one that is wired into an aircraft.
func (e *evidence) inAircraft() bool {
	sender := e.IntendedID.Message()
	if heard, ok := e.Heard(); ok && trusted(heard) && heard.Message.ID().Matches(e.IntendedID) {
		sender = heard.Message
	}
	return !slices.Contains([]string{"plb", "epirb", "survival"}, cmp.Or(otherThanELT(sender.Code()), e.Aircraft.Kind))
}

func checkInstalled(e *evidence) finding {
	if e.Stage != Installed {
		if e.Task == Erase || !e.inAircraft() || e.IntendedID.IsZero() {
			return finding{}
		}
		return found(NotChecked, "Still owed: verify the beacon again once it is installed, since a dongle in the aircraft can rewrite it.")
	}
	before := e.benchRecord()
	if before == nil {
		return found(NotChecked, "The logbook has no bench record of this beacon to compare with.")
	}
	heard := false
	for _, b := range e.Bursts {
		if !trusted(b) {
			continue
		}
		if e.Task.Examines() && !b.Message.ID().Matches(before.IntendedID) {
			return finding{} // checkChanged tells of it
		}
		// A beacon that is recoded in place is meant to differ from its bench record.
		if heard = true; !b.Message.ID().Matches(before.IntendedID) && e.Task == Verify {
			return found(Failed, "The ID has changed since bench record %d: %s.", before.Number, Difference(before.IntendedID, b.Message.ID()))
		}
	}
	switch {
	case !heard:
		return found(NotChecked, "There is no burst to compare with bench record %d.", before.Number)
	case !before.IntendedID.Matches(e.IntendedID):
		return found(Warned, "The beacon was recoded in place; bench record %d has %s.", before.Number, before.IntendedID)
	}
	return found(Passed, "The ID is as it was in bench record %d.", before.Number)
}
