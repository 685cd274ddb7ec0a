package bench

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// What a record gives to the history: all that a person said or an instrument showed in
// that job, and nothing that it only remembered.

// Subject returns the craft and the beacon that the job is about.
func (r *Record) Subject() history.Subject {
	s := history.Subject{
		Action:      r.Task.Definition().Action,
		Examined:    r.Task.Examines(),
		Owner:       given(r, recalledOwner, r.Owner),
		Maker:       given(r, recalledMaker, r.BeaconMaker),
		Model:       meant(given(r, recalledModel, r.BeaconModel)),
		ListedModel: r.ListedModel,
		Serial:      meant(given(r, recalledSerial, r.BeaconSerial)),
		Place:       r.place(),
		OldID:       history.HexOf(r.Old.ID()),
	}
	if r.Report != nil && r.Report.Saved {
		s.Report = r.Report.File.SHA256
	}
	if !r.Task.Has(Removes) {
		s.ID = history.HexOf(r.IntendedID)
	}
	s.Craft = string(r.Aircraft.Mark.Stem())
	if s.Craft != "" || r.OnShelf {
		return s
	}
	s.CodedAddress = r.Aircraft.Address
	if vessel := cmp.Or(r.Aircraft.Vessel, CodedVessel(r.IntendedID)); vessel != "" && s.CodedAddress == 0 {
		s.Craft, s.Vessel = vessel, true
		s.Place.Kind = cmp.Or(s.Place.Kind, beacon.EPIRB)
	}
	return s
}

// meant returns "" for what people write where a label cannot be read.
func meant(text string) string {
	placeholders := []string{"", "UNKNOWN", "UNK", "TBD", "TBA", "N/A", "NA", "NONE", "UNREADABLE", "ILLEGIBLE", "MISSING"}
	if slices.Contains(placeholders, strings.Trim(prose.Key(text), "?.")) {
		return ""
	}
	return text
}

// place leaves out the kind and the unit that a new code has only for want of others.
func (r *Record) place() history.Place {
	p := history.Place{Kind: given(r, recalledKind, r.Aircraft.Kind), Unit: r.Aircraft.Unit}
	if !r.Intended.IsZero() && p.Kind == beacon.Fixed && r.Coding.Ordered[encoder.Kind] == "" {
		p.Kind = ""
	}
	if !r.Intended.IsZero() && p.Unit == 1 {
		p.Unit = 0
	}
	return p
}

// Entry returns the event of a finished record, with its place among the others.
func (r *Record) Entry() history.Entry {
	entry := history.Entry{
		Event: r.Event(), Signer: r.Proof.Fingerprint, Sequence: r.Proof.Printed, Digest: r.Proof.Digest,
		Voids: r.Verdict == Void, Made: r.Finished, Simulated: r.Simulated,
	}
	if r.Amends != nil {
		entry.Amends = r.Amends.Digest
	}
	return entry
}

// Event returns all that the record gives to the history.
func (r *Record) Event() history.Event {
	e := history.Event{Record: r.Number, Time: r.Started}
	if r.Verdict == Void || r.Task.Writes() && r.Write == "" && !r.opensDefects() {
		return e
	}
	e.Subject = r.Subject()
	e.Tie, e.Passed, e.IDOnly = r.tie(), r.Verdict == Pass, r.IDOnly
	e.InCraft, e.OnBench = r.showsFitted(), r.Stage == OnBench
	e.Phone = given(r, recalledPhone, r.Phone)
	e.Email = given(r, recalledEmail, r.Email)
	e.CraftType = given(r, recalledAircraftType, r.AircraftType)
	e.Battery = given(r, recalledBattery, r.BatteryExpiry)
	e.BatteryPart = given(r, recalledBatteryPart, r.BatteryPart)
	e.Release = given(r, recalledRelease, r.ReleaseExpiry)
	e.VesselName = given(r, recalledVesselName, r.VesselName)
	e.Registered = history.HexOf(given(r, recalledRegistered, r.Registered))
	e.Country, e.Why = given(r, recalledCountry, r.Aircraft.Country), r.Reason
	if r.AddressGiven {
		e.Address = r.Aircraft.Address
	}
	e.Dates = append(r.ownDates(), r.directiveDates()...)
	e.NewBattery, e.Transmitted, e.Readings = r.ChangedBattery(), r.Performance.Used(), r.sample()
	if r.opensDefects() {
		e.Found = r.failedChecks()
	}
	e.Cleared = r.clearedChecks()
	switch {
	case r.result(placeCheck) == NotChecked:
		// All that was said was of the beacon that was meant, which was not the one heard.
		e.Tie, e.ID, e.Registered, e.Cleared = history.Unproven, "", "", nil
	case e.Tie == history.Proven:
	case r.Task.Writes() && r.Write == "":
		e.Action, e.ID = history.Tested, e.OldID
	case r.Task.Writes():
		// Only the read-back says what the beacon now holds.
		e.ID = history.HexOf(r.ReadBack.ID())
	case e.Craft == "" && e.Registered != "":
		// With no craft, the registration says which beacon was meant.
		e.ID, e.CodedAddress = e.Registered, 0
	}
	return e
}

// showsFitted reports whether the job shows the beacon to be in its craft.
func (r *Record) showsFitted() bool {
	periodic := slices.ContainsFunc(r.Inspections, func(i Inspection) bool { return i.Months > 0 && !i.Partial() })
	return r.Stage == Installed || r.Task.Has(Periodic) && periodic && !r.Unfitted
}

// opensDefects reports whether a fail is the beacon's or the aircraft's affair. An attempt
// on the bench that fails is only repeated.
func (r *Record) opensDefects() bool {
	return r.Verdict == Fail && (r.inspects() || r.result(FlashesCheck) == Failed || r.NoBurst || r.Stage == Installed)
}

// ownDates leaves out the dates that are the beacon's, a renewal that was only carried on,
// and the date that an earlier release set after a partial inspection.
func (r *Record) ownDates() []history.Due {
	newID := r.Task.Has(Recodes) && !r.Old.ID().Matches(r.IntendedID)
	return slices.DeleteFunc(slices.Clone(r.Due), func(d history.Due) bool {
		carried := d.Kind == history.RegistrationDue && !d.Assumed && r.RegisteredOn == "" && !newID
		return d.Kind == history.BatteryDue || d.Kind == history.ReleaseDue || d.Kind == history.DirectiveDue ||
			carried || r.PartialOn(d.Checklist)
	})
}

func (r *Record) result(id CheckID) Result {
	if i := slices.IndexFunc(r.Checks, func(c Check) bool { return c.ID == id }); i >= 0 {
		return r.Checks[i].Result
	}
	return ""
}

// whoseChecks are those that fail a job on whose beacon it heard.
var whoseChecks = []CheckID{identityCheck, hexIDCheck, oneIDCheck, RegisteredCheck, installedCheck}

func (r *Record) tie() history.Tie {
	switch {
	case slices.ContainsFunc(whoseChecks, func(id CheckID) bool { return r.result(id) == Failed }):
		return history.Disproven
	case r.Verdict == Pass, r.result(identityCheck) == Passed, r.result(hexIDCheck) == Passed:
		return history.Proven
	case r.OnShelf && !r.IntendedID.IsZero():
		return history.Proven
	}
	return history.Unproven
}

// The keys of what several checks together show.
const (
	burstKey   history.CheckKey = "burst"
	messageKey history.CheckKey = "message"
)

// provenChecks are those whose defect is mended when the same check passes.
var provenChecks = []CheckID{
	heardCheck, syncCheck, LabelCheck, positionCheck, checklistCheck, FlashesCheck, stoppedCheck,
}

// keyOf returns what must pass to mend the defect that a check has found.
func keyOf(id CheckID) history.CheckKey {
	switch {
	case slices.Contains(whoseChecks, id):
		return history.Identity
	case id == heardCheck:
		return burstKey
	case slices.Contains(provenChecks, id), slices.Contains([]CheckID{BatteryCheck, releaseCheck, useCheck}, id):
		return history.CheckKey(id)
	}
	return messageKey
}

func itemKey(i Inspection, a Answer) history.CheckKey { return history.CheckKey(i.Name + "/" + a.Key) }

func readingKey(q device.Quantity) history.CheckKey { return history.CheckKey("reading/" + q) }

// failedChecks names each item of a checklist and each reading for itself, since another's pass does not mend it.
func (r *Record) failedChecks() []history.Finding {
	var failed []history.Finding
	add := func(key history.CheckKey, what string) {
		if !slices.ContainsFunc(failed, func(f history.Finding) bool { return f.Check == key }) {
			failed = append(failed, history.Finding{Check: key, What: what})
		}
	}
	for _, i := range r.Inspections {
		for _, a := range i.Answers {
			if a.Failed() && a.Defect != "" {
				add(itemKey(i, a), a.Finding())
			} else if a.Failed() {
				add(itemKey(i, a), strings.TrimSuffix(a.Key+", "+a.Note, ", "))
			}
		}
	}
	itemFailed := len(failed) > 0
	for _, reading := range r.Readings {
		if reading.Result == Failed {
			add(readingKey(reading.Quantity), reading.Label())
		}
	}
	for _, c := range r.Checks {
		switch {
		case c.Result != Failed, c.ID == transmitterCheck, c.ID == checklistCheck && itemFailed:
		case r.NoBurst && c.ID == heardCheck:
			add(burstKey, "no burst")
		case c.ID == FlashesCheck:
			add(keyOf(c.ID), "fault code "+r.Flashes)
		case c.ID == stoppedCheck:
			add(keyOf(c.ID), "does not stop transmitting")
		case keyOf(c.ID) == history.Identity:
			add(history.Identity, "wrong ID")
		default:
			add(keyOf(c.ID), c.Title())
		}
	}
	return failed
}

// clearedChecks returns what the job has tested, and found sound.
func (r *Record) clearedChecks() []history.CheckKey {
	var cleared []history.CheckKey
	add := func(passed bool, key history.CheckKey) {
		if passed && !slices.Contains(cleared, key) {
			cleared = append(cleared, key)
		}
	}
	for _, id := range provenChecks {
		add(r.result(id) == Passed, keyOf(id))
	}
	add(r.tie() == history.Proven && !r.OnShelf, history.Identity)
	add(r.result(bch1Check) == Passed, messageKey)
	add(r.BatteryExpiry >= calendar.Of(r.Started), keyOf(BatteryCheck))
	add(r.ReleaseExpiry >= calendar.Of(r.Started), keyOf(releaseCheck))
	add(r.tie() == history.Proven, keyOf(useCheck))
	for _, i := range r.Inspections {
		for _, a := range i.Answers {
			add(a.Result == Passed, itemKey(i, a))
		}
	}
	for _, reading := range r.Readings {
		add(reading.Result == Passed, readingKey(reading.Quantity))
	}
	// One burst may pass what another fails.
	for _, f := range r.failedChecks() {
		cleared = slices.DeleteFunc(cleared, func(key history.CheckKey) bool { return key == f.Check })
	}
	return cleared
}
