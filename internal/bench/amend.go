package bench

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"beaconbench/internal/text/calendar"
)

// A finished record never changes. It is corrected or voided by a new entry that refers to it.

// A Correctable is a detail that a correction may change. The evidence and the verdict are not among them.
type Correctable struct {
	// Name is that of its flag.
	Name, Label string
	Of          func(*Details) *string
}

// Correctables lists the details that can be corrected.
var Correctables = []Correctable{
	{"technician", "Technician", func(d *Details) *string { return &d.Technician }},
	{"owner", "Owner", func(d *Details) *string { return &d.Owner }},
	{"work-order", "Work order", func(d *Details) *string { return &d.WorkOrder }},
	{"reason", "Reason for work", func(d *Details) *string { return &d.Reason }},
	{"beacon-maker", "Beacon maker", func(d *Details) *string { return &d.BeaconMaker }},
	{"beacon-model", "Beacon model", func(d *Details) *string { return &d.BeaconModel }},
	{"beacon-serial", "Beacon serial", func(d *Details) *string { return &d.BeaconSerial }},
	{"battery-expiry", "Battery expiry", func(d *Details) *string { return (*string)(&d.BatteryExpiry) }},
}

// amend returns a copy of r that refers to it.
func (r *Record) amend(why, by string, now time.Time) (Record, error) {
	switch {
	case strings.TrimSpace(why) == "":
		return Record{}, errors.New("the reason is missing. Give it with --why")
	case r.Verdict == Void:
		return Record{}, fmt.Errorf("record %d is itself a voiding, and stays. Do the job again instead", r.Number)
	case r.Proof.AmendedBy != 0:
		return Record{}, fmt.Errorf("record %d has been amended already, by record %d", r.Number, r.Proof.AmendedBy)
	}
	next := *r
	next.Number, next.Proof, next.Notices, next.Finished = 0, Proof{}, nil, now
	next.Amends = &Amendment{Record: r.Proof.Printed, Digest: r.Proof.Digest, Why: why, By: by}
	return next, nil
}

// Voiding returns the entry that withdraws r.
func (r *Record) Voiding(why, by string, now time.Time) (Record, error) {
	next, err := r.amend(why, by, now)
	return Record{
		Task: r.Task, Verdict: Void, Simulated: r.Simulated, Started: now, Finished: now, Amends: next.Amends,
		IntendedID: r.IntendedID, Aircraft: r.Aircraft, Checks: []Check{},
		Details: Details{Shop: r.Shop, Stage: r.Stage, Technician: by, Owner: r.Owner, BeaconModel: r.BeaconModel, BeaconSerial: r.BeaconSerial},
	}, err
}

// Correction returns the entry that takes r's place, with the details given by
// name. Its Finished time is that of the correction.
func (r *Record) Correction(details map[string]string, why, by string, now time.Time) (Record, error) {
	next, err := r.amend(why, by, now)
	if err != nil {
		return Record{}, err
	}
	for _, c := range Correctables {
		text, given := details[c.Name]
		if given && c.Name == "battery-expiry" {
			if text, err = r.correctedExpiry(text, now); err != nil {
				return Record{}, err
			}
		}
		if old := c.Of(&next.Details); given && text != *old {
			next.Amends.Changes = append(next.Amends.Changes, fmt.Sprintf("%s was %q, and is %q", c.Label, *old, text))
			*old = text
		}
	}
	if next.Amends.Changes == nil {
		return Record{}, errors.New("nothing would change. Give the right value of a detail, such as --owner")
	}
	next.Due = slices.DeleteFunc(slices.Clone(r.Due), func(d Due) bool { return d.Kind == BatteryDue })
	if next.BatteryExpiry != "" && next.Verdict == Pass && next.Task != Erase {
		next.Due = slices.Insert(next.Due, 0, batteryDue(next.BatteryExpiry))
	}
	return next, nil
}

// correctedExpiry refuses a date that would have changed the checks.
func (r *Record) correctedExpiry(text string, now time.Time) (string, error) {
	date, err := calendar.Of(now).Coming(text)
	expired := func(d calendar.Date) bool { return d != "" && d < calendar.Of(r.Started) }
	if err == nil && date != r.BatteryExpiry && (expired(date) || expired(r.BatteryExpiry)) {
		err = errors.New("an expired battery bears on the checks, which a correction cannot change. Void the record and do the job again")
	}
	return string(date), err
}
