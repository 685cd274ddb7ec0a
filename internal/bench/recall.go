package bench

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/internal/rules/beacon"
)

// A Memory is a detail that a job was not given, and took from an earlier record.
type Memory struct {
	Field  Recallable `json:"field"`
	Value  string     `json:"value"`
	Record int        `json:"record"`
}

// A Recallable is a detail that can be remembered, named as its field is in an order.
type Recallable string

const (
	recalledOwner        Recallable = "owner"
	recalledPhone        Recallable = "phone"
	recalledAircraftType Recallable = "aircraft-type"
	recalledRegistered   Recallable = "registered"
	recalledMaker        Recallable = "beacon-maker"
	recalledModel        Recallable = "beacon-model"
	recalledSerial       Recallable = "beacon-serial"
	recalledBattery      Recallable = "battery-expiry"
	recalledCountry      Recallable = "rules"
	recalledKind         Recallable = "kind"
)

func (field Recallable) inWords() string {
	if field == recalledRegistered {
		return "registered ID"
	}
	if field == recalledCountry {
		return "country"
	}
	return strings.ReplaceAll(string(field), "-", " ")
}

// Recall fills in the details that r lacks from earlier records, newest first.
// Those of the craft come from any of its records. Those of the beacon come only
// from records of the same beacon, with the same ID. No finding is carried over.
// Simulated records count only in a rehearsal.
func (r *Record) Recall(records []Record, rehearsal bool) {
	// recoded has the serial numbers of beacons that have since been seen with another ID.
	recoded := map[string]bool{}
	// replaced is set once the records have gone back to another beacon with this ID.
	replaced := false
	for i := range records {
		past := &records[i]
		if past.Simulated && !rehearsal {
			continue
		}
		sameID := past.IntendedID.Matches(r.IntendedID)
		if !sameID && past.Verdict == Pass && past.BeaconSerial != "" {
			recoded[Key(past.BeaconSerial)] = true
		}
		sameCraft := Key(past.Aircraft.Mark) == Key(r.Aircraft.Mark) && (r.Aircraft.Mark != "" || sameID)
		if !sameCraft {
			continue
		}
		r.recallCraft(past)

		// Only a burst shows which beacon a job was done on.
		heard, _ := past.Heard()
		if !sameID || !heard.Message.ID().Matches(r.IntendedID) {
			continue
		}
		if past.Verdict == Pass {
			recall(r, past, recalledRegistered, &r.Registered, past.Registered)
		}
		another := differ(past.BeaconSerial, r.BeaconSerial) || differ(past.BeaconModel, r.BeaconModel)
		replaced = replaced || another || recoded[Key(past.BeaconSerial)]
		if !replaced {
			r.recallBeacon(past)
		}
	}
}

func (r *Record) recallCraft(past *Record) {
	recall(r, past, recalledOwner, &r.Owner, past.Owner)
	// Whom to call goes with the owner.
	if Key(past.Owner) == Key(r.Owner) {
		recall(r, past, recalledPhone, &r.Phone, past.Phone)
	}
	recall(r, past, recalledAircraftType, &r.AircraftType, past.AircraftType)
}

func (r *Record) recallBeacon(past *Record) {
	recall(r, past, recalledMaker, &r.BeaconMaker, past.BeaconMaker)
	recall(r, past, recalledModel, &r.BeaconModel, past.BeaconModel)
	recall(r, past, recalledSerial, &r.BeaconSerial, past.BeaconSerial)
	recall(r, past, recalledBattery, &r.BatteryExpiry, past.BatteryExpiry)
}

// recall gives one of r's details the value that it has in past, unless it has one already.
func recall[T comparable](r, past *Record, field Recallable, detail *T, value T) {
	var none T
	if *detail != none || value == none {
		return
	}
	*detail = value
	r.Remembered = append(r.Remembered, Memory{Field: field, Value: fmt.Sprint(value), Record: past.Number})
}

// recallFacts takes from the aircraft's passes what the technician once had to tell the
// judge: the country of a mark that shows none, and the kind of a beacon that is not its fixed ELT.
func (r *run) recallFacts() {
	for i := range r.history {
		past, facts := &r.history[i], r.job.Known.Facts
		if past.Simulated && !r.bench.Rehearsal || !sameMark(past.Aircraft, r.Aircraft) {
			continue
		}
		if !facts.gives(encoder.Rules, encoder.Country, encoder.Address) {
			r.recallFact(past, recalledCountry, past.Aircraft.Country)
		}
		sameBeacon := past.IntendedID.Matches(r.IntendedID) && !differ(past.BeaconSerial, r.BeaconSerial)
		kind := beacon.Kind(past.Coding.Ordered[encoder.Kind])
		if sameBeacon && kind == beacon.Fixed {
			return
		}
		if sameBeacon && facts[encoder.Kind] == "" {
			r.recallFact(past, recalledKind, string(kind))
		}
	}
}

func (r *run) recallFact(past *Record, field Recallable, value string) {
	known, err := r.job.Known.with(encoder.Item(field), value)
	if value != "" && err == nil {
		r.job.Known = known
		r.Remembered = append(r.Remembered, Memory{Field: field, Value: value, Record: past.Number})
	}
}

// Recalled says in a sentence what a record remembered, if it did.
func (r *Record) Recalled() string {
	if len(r.Remembered) == 0 {
		return ""
	}
	var fields []string
	var numbers []int
	for _, m := range r.Remembered {
		fields = append(fields, m.Field.inWords())
		numbers = append(numbers, m.Record)
	}
	slices.Sort(numbers)
	return fmt.Sprintf("%s, from record %s", strings.Join(fields, ", "), Runs(slices.Compact(numbers)))
}
