package bench

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
)

// The checks that hold a job against the logbook. Simulated records count for
// nothing here, except to a job that is itself simulated.

// Key returns a serial number, a mark or a name as it is compared and searched:
// people vary the case, the spaces and the hyphens.
func Key[Text ~string](text Text) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) || unicode.In(r, unicode.Pd, unicode.Cf) {
			return -1
		}
		return unicode.ToUpper(r)
	}, string(text))
}

// sameBeacon reports whether two records name one beacon by its serial number.
// Makers number their beacons apart, so differing models are differing beacons.
func sameBeacon(a, b *Record) bool {
	return a.BeaconSerial != "" && Key(a.BeaconSerial) == Key(b.BeaconSerial) && !differ(a.BeaconModel, b.BeaconModel)
}

// differ reports whether two names are both given, and are not the same.
func differ(a, b string) bool { return a != "" && b != "" && Key(a) != Key(b) }

func sameMark(a, b Aircraft) bool { return a.Mark != "" && Key(a.Mark) == Key(b.Mark) }

// SamePlace reports whether two beacons may have been carried as the same one of a craft's.
func SamePlace(a, b Aircraft) bool {
	sameKind := a.Kind == "" || b.Kind == "" || a.Kind == b.Kind
	return sameKind && max(a.Unit, 1) == max(b.Unit, 1)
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
		seen[key] = true
		if past.IntendedID.Matches(id) {
			return past, true
		}
	}
	return Record{}, false
}

func checkUnique(e *evidence) finding {
	holder, held := Holder(e.history, e.IntendedID, e.BeaconSerial)
	switch {
	case !held || e.Task.Erases():
		return finding{}
	case e.BeaconSerial == "":
		return found(Warned, "Record %d has this ID in the beacon with serial %s. "+
			"If this is another beacon, one of them must be recoded.", holder.Number, holder.BeaconSerial)
	}
	return found(Warned, "This ID already stands under another beacon, serial %s (record %d). "+
		"Two beacons must never share an ID: erase or recode that one.", holder.BeaconSerial, holder.Number)
}

// checkMoved is for an ID that holds no aircraft's identity, and so travels with its beacon.
func checkMoved(e *evidence) finding {
	earlier := e.earlier()
	if len(earlier) == 0 || e.Task.Erases() || !moved(earlier[0].Aircraft, e.Aircraft) {
		return finding{}
	}
	return found(Warned, "This beacon has moved from %s (record %d) to %s, and must be registered again.",
		earlier[0].Aircraft, earlier[0].Number, e.Aircraft)
}

func moved(from, to Aircraft) bool {
	if from.Mark != "" && to.Mark != "" {
		return !sameMark(from, to)
	}
	return from.Address != 0 && to.Address != 0 && from.Address != to.Address
}

// unnumbered reports whether this record or an earlier one lacks the beacon's serial number.
func (e *evidence) unnumbered(past *Record) bool {
	return past.BeaconSerial == "" || e.BeaconSerial == ""
}

// earlier returns this beacon's real records, newest first: by its serial number,
// or by its ID where one of the two has none.
func (e *evidence) earlier() []*Record {
	var records []*Record
	for i := range e.history {
		past := &e.history[i]
		same := sameBeacon(past, e.Record) || e.unnumbered(past) && past.IntendedID.Matches(e.IntendedID)
		if same && !past.Simulated {
			records = append(records, past)
		}
	}
	return records
}

// checkRecordedBattery only warns, since the battery may have been changed elsewhere.
func checkRecordedBattery(e *evidence) finding {
	earlier := e.earlier()
	i := slices.IndexFunc(earlier, func(past *Record) bool { return past.BatteryExpiry != "" })
	if i < 0 || e.Task.Erases() || earlier[i].BatteryExpiry >= calendar.Of(e.Started) {
		return finding{}
	}
	return found(Warned, "By record %d, the battery expired on %s. Replace it, or give the new one's expiry.",
		earlier[i].Number, earlier[i].BatteryExpiry)
}

// recordedRenewal returns the renewal that the logbook has for the beacon under its present ID, if any.
func (e *evidence) recordedRenewal() Due {
	for _, past := range e.earlier() {
		if !past.IntendedID.Matches(e.IntendedID) {
			break
		}
		if i := slices.IndexFunc(past.Due, func(d Due) bool { return d.Kind == RegistrationDue }); i >= 0 {
			return past.Due[i]
		}
	}
	return Due{}
}

// benchRecord returns the latest bench record of this beacon: by its serial
// number, or failing that by its ID or its place on the aircraft.
func (e *evidence) benchRecord() *Record {
	bySerial := func(past *Record) bool { return sameBeacon(past, e.Record) }
	byIDOrPlace := func(past *Record) bool {
		was, is := past.Aircraft, e.Aircraft
		samePlace := sameMark(was, is) && was.Kind == is.Kind && was.Unit == is.Unit
		return e.unnumbered(past) && (past.IntendedID.Matches(e.IntendedID) || samePlace)
	}
	return cmp.Or(e.latestOnBench(bySerial), e.latestOnBench(byIDOrPlace))
}

func (e *evidence) latestOnBench(same func(*Record) bool) *Record {
	for i := range e.history {
		past := &e.history[i]
		counts := !past.Simulated || e.Simulated
		if past.Stage == OnBench && counts && same(past) {
			return past
		}
	}
	return nil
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
		if e.Task.Erases() || !e.wiredIn() || e.IntendedID.IsZero() {
			return finding{}
		}
		return found(NotChecked, "Still owed: verify the beacon again once it is installed, "+
			"since a dongle in the aircraft can rewrite it.")
	}
	before := e.benchRecord()
	if before == nil {
		return found(NotChecked, "The logbook has no bench record of this beacon to compare with.")
	}
	for _, b := range e.Bursts {
		changed := trusted(b) && !b.Message.ID().Matches(before.IntendedID)
		if changed && e.Task.Examines() {
			// checkChanged reports it.
			return finding{}
		}
		// A beacon that is recoded in place is meant to differ from its bench record.
		if changed && !e.Task.Writes() {
			return found(Failed, "The ID has changed since bench record %d: %s.",
				before.Number, Difference(before.IntendedID, b.Message.ID()))
		}
	}
	switch {
	case !slices.ContainsFunc(e.Bursts, trusted):
		return found(NotChecked, "There is no burst to compare with bench record %d.", before.Number)
	case !before.IntendedID.Matches(e.IntendedID):
		return found(Warned, "The beacon was recoded in place; bench record %d has %s.", before.Number, before.IntendedID)
	}
	return found(Passed, "The ID is as it was in bench record %d.", before.Number)
}
