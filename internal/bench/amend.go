package bench

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"beaconbench/internal/history"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// A finished record never changes. It is corrected or voided by a new entry that refers to it.

// amend returns a copy of r that refers to it.
func (r *Record) amend(why, by string, now time.Time) (Record, error) {
	switch {
	case strings.TrimSpace(why) == "":
		return Record{}, prose.Errorf("the reason is missing. Use ‹why› to enter it")
	case r.Verdict == Void:
		return Record{}, fmt.Errorf("record %d voids another record, and cannot be changed. Do the job again instead",
			r.Number)
	case r.Proof.AmendedBy != 0:
		return Record{}, fmt.Errorf("record %d has already been amended by record %d", r.Number, r.Proof.AmendedBy)
	}
	next := *r
	next.Number, next.Proof = 0, Proof{}
	next.Notices = nil
	next.Finished = now
	next.Amends = &Amendment{Record: r.Proof.Printed, Digest: r.Proof.Digest, Why: why, By: by}
	return next, nil
}

// Voiding returns the entry that withdraws r.
func (r *Record) Voiding(why, by string, now time.Time) (Record, error) {
	next, err := r.amend(why, by, now)
	if err != nil {
		return Record{}, err
	}
	return Record{
		Task:       r.Task,
		Verdict:    Void,
		Simulated:  r.Simulated,
		Started:    now,
		Finished:   now,
		Amends:     next.Amends,
		IntendedID: r.IntendedID,
		Aircraft:   r.Aircraft,
		Checks:     []Check{},
		Details: Details{
			Shop:         r.Shop,
			Stage:        r.Stage,
			Technician:   by,
			Owner:        r.Owner,
			BeaconModel:  r.BeaconModel,
			BeaconSerial: r.BeaconSerial,
		},
	}, nil
}

// Correction returns the entry that takes r's place, with other details and the
// changes that made them. Its Finished time is that of the correction.
func (r *Record) Correction(details Details, changes []string, why, by string, now time.Time) (Record, error) {
	next, err := r.amend(why, by, now)
	expired := func(d calendar.Date) bool { return d != "" && d < calendar.Of(r.Started) }
	switch {
	case err != nil:
		return Record{}, err
	case changes == nil:
		return Record{}, prose.Errorf("nothing would change. Enter the correct value of a detail, for example with ‹owner›")
	case details.BatteryExpiry != r.BatteryExpiry && (expired(details.BatteryExpiry) || expired(r.BatteryExpiry)):
		return Record{}, errors.New("an expired battery affects the checks, which a correction cannot change. " +
			"Void the record and do the job again")
	}
	if details.BeaconModel != r.BeaconModel {
		if r.result(FlashesCheck) == Warned || r.result(figuresCheck) == Warned {
			return Record{}, errors.New("the model decides what this record's flashes or figures mean, and a correction " +
				"cannot change the checks. Void the record and do the job again")
		}
		next.ListedModel, next.ListedBattery = "", ""
	}
	next.Details = details
	next.Remembered = slices.DeleteFunc(slices.Clone(r.Remembered), next.outdates)
	next.Amends.Changes = changes
	next.Due = slices.DeleteFunc(slices.Clone(r.Due), func(d history.Due) bool { return d.Kind == history.BatteryDue })
	if next.BatteryExpiry != "" && next.Verdict == Pass && !next.Task.Erases() {
		next.Due = slices.Insert(next.Due, 0, history.BatteryChange(next.BatteryExpiry))
	}
	return next, nil
}

// outdates reports whether a correction has given a detail that was remembered.
func (r *Record) outdates(m Memory) bool {
	value, correctable := map[Recallable]string{
		recalledOwner: r.Owner, recalledPhone: r.Phone, recalledEmail: r.Email, recalledAircraftType: r.AircraftType,
		recalledMaker: r.BeaconMaker, recalledModel: r.BeaconModel, recalledSerial: r.BeaconSerial,
		recalledBattery: string(r.BatteryExpiry), recalledBatteryPart: r.BatteryPart, recalledVesselName: r.VesselName,
	}[m.Field]
	return correctable && value != m.Value
}
