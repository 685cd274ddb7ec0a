package bench

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/prose"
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
	recalledEmail        Recallable = "email"
	recalledAddress      Recallable = "address"
	recalledAircraftType Recallable = "aircraft-type"
	recalledRegistered   Recallable = "registered"
	recalledMaker        Recallable = "beacon-maker"
	recalledModel        Recallable = "beacon-model"
	recalledSerial       Recallable = "beacon-serial"
	recalledBattery      Recallable = "battery-expiry"
	recalledBatteryPart  Recallable = "battery-part"
	recalledRelease      Recallable = "release-expiry"
	recalledVesselName   Recallable = "vessel"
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
	return strings.ReplaceAll(prose.Term(field), "-", " ")
}

// RememberCraft fills in what r lacks of its craft and the owner.
func (r *Record) RememberCraft(m *history.Memory) {
	recall(r, recalledOwner, &r.Owner, m.Owner.Name)
	recall(r, recalledPhone, &r.Phone, m.Owner.Phone)
	recall(r, recalledEmail, &r.Email, m.Owner.Email)
	recall(r, recalledAircraftType, &r.AircraftType, m.Type)
	recall(r, recalledVesselName, &r.VesselName, m.VesselName)
}

// RememberBeacon fills in what r lacks of its beacon. No finding is carried over.
func (r *Record) RememberBeacon(m *history.Memory) {
	if r.Task.Examines() && !r.OnShelf {
		registered := history.Fact[frame.ID]{Value: m.Registered.Value.ID(), Record: m.Registered.Record}
		recall(r, recalledRegistered, &r.Registered, registered)
	}
	recall(r, recalledMaker, &r.BeaconMaker, m.Beacon.Maker)
	recall(r, recalledModel, &r.BeaconModel, m.Beacon.Model)
	recall(r, recalledSerial, &r.BeaconSerial, m.Beacon.Serial)
	if !r.ChangedBattery() {
		recall(r, recalledBattery, &r.BatteryExpiry, m.Beacon.Battery)
		// A battery with another date is another battery.
		if r.BatteryExpiry == m.Beacon.Battery.Value {
			recall(r, recalledBatteryPart, &r.BatteryPart, m.Beacon.BatteryPart)
		}
	}
	recall(r, recalledRelease, &r.ReleaseExpiry, m.Beacon.Release)
}

// recall gives one of r's details a value that is known, unless it has one already.
func recall[T comparable](r *Record, field Recallable, detail *T, fact history.Fact[T]) {
	var none T
	if *detail != none || fact.Value == none {
		return
	}
	*detail = fact.Value
	r.Remembered = append(r.Remembered, Memory{Field: field, Value: fmt.Sprint(fact.Value), Record: fact.Record})
}

// source returns the record from which a detail was remembered, or zero if it was not.
func (r *Record) source(field Recallable) int {
	if i := slices.IndexFunc(r.Remembered, func(m Memory) bool { return m.Field == field }); i >= 0 {
		return r.Remembered[i].Record
	}
	return 0
}

// RegisteredFrom returns the record from which the registered ID was remembered. If
// that is not zero, nobody looked at the registration for this job.
func (r *Record) RegisteredFrom() int { return r.source(recalledRegistered) }

// given returns a detail, unless it was only remembered. A correction may have put another in its place.
func given[T comparable](r *Record, field Recallable, value T) T {
	for _, m := range r.Remembered {
		if m.Field == field && m.Value == fmt.Sprint(value) {
			var none T
			return none
		}
	}
	return value
}

// remember fills in the record from the history. Only an ID or a serial number shows which beacon a job was done on.
func (r *run) remember() {
	if r.Task.Erases() {
		return
	}
	if !r.OnShelf {
		r.RememberCraft(&r.memory)
	}
	heard, _ := r.Heard()
	if heard.Message.ID().Matches(r.IntendedID) || r.Task.Has(Removes) {
		r.RememberBeacon(&r.memory)
	}
}

// recallFacts takes from the history what the technician once had to tell the judge: the country of
// a mark that shows none, the address that is in the ID, and the kind of a beacon that is not the fixed ELT.
func (r *run) recallFacts() {
	m, facts := &r.memory, r.job.Known.Facts
	if address := m.Address.Value; !r.audit.Confirmed && address != 0 && address == r.IntendedID.Message().Code().Address {
		r.recallFact(recalledAddress, address.String(), m.Address.Record)
	}
	if !facts.gives(encoder.Rules, encoder.Country) && r.job.Known.Address == 0 {
		r.recallFact(recalledCountry, m.Country.Value, m.Country.Record)
	}
	if m.Kind.Value != beacon.Fixed {
		r.recallFact(recalledKind, string(m.Kind.Value), m.Kind.Record)
	}
}

func (r *run) recallFact(field Recallable, value string, record int) {
	item := encoder.Item(field)
	if value == "" || r.job.Known.Facts.gives(item) {
		return
	}
	if known, err := r.job.Known.with(item, value); err == nil {
		r.job.Known = known
		r.Remembered = append(r.Remembered, Memory{Field: field, Value: value, Record: record})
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
