package history

import (
	"slices"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// A Fact is a value with the record in which a person gave it, or an instrument showed it.
// The zero Fact is not known.
type Fact[T comparable] struct {
	Value  T
	Record int
	// Listed is set if that record only copies the shop's customer list.
	Listed bool
}

// Known reports whether there is a value.
func (f Fact[T]) Known() bool { return f.Record != 0 }

// take makes an event's value the fact, if it has one. A list never overrules a job.
func (f *Fact[T]) take(value T, e *Event) {
	var none T
	listed := e.Action == Listed
	if value != none && (!listed || !f.Known() || f.Listed) {
		*f = Fact[T]{Value: value, Record: e.Record, Listed: listed}
	}
}

// An Owner is whom to call. The phone and the e-mail are the owner's, and go when the owner does.
type Owner struct{ Name, Phone, Email Fact[string] }

// A Craft is an aircraft or a vessel.
type Craft struct {
	// Name is its mark as it was last written, or its MMSI or call sign, or else its address.
	Name string
	// Mark is the name, if that is a mark.
	Mark          string
	Owner         Owner
	Type, Country Fact[string]
	VesselName    Fact[string]
	Address       Fact[frame.Address]
	// Closed is why it is off the due list, if it is.
	Closed Fact[string]
	// Beacons are those on board.
	Beacons  []BeaconNumber
	Absences []Absence
	Upkeep
}

// Upkeep is what is owed on a craft, or on a beacon that is in none.
type Upkeep struct {
	Inspections []Inspection
	Defects     []Defect
}

// An Inspection is the date of the next one, for a place on a craft.
type Inspection struct {
	Due    Fact[Due]
	Place  Place
	Beacon BeaconNumber
}

// A Defect is a check that has failed, and has not passed since.
type Defect struct {
	Finding
	Record int
	Date   calendar.Date
	// Beacon is zero if it is not known which it was, or if the defect is the craft's.
	Beacon BeaconNumber
	Place  Place
	// These are as the failed job had them.
	ID                   HexID
	Serial, Owner, Phone string
}

// An Absence is a place from which the ELT has been removed.
type Absence struct {
	Record int
	Since  calendar.Date
	Place  Place
	Beacon BeaconNumber
	// Back is the date by which one must be there again, if the country sets one.
	Back Due
}

// A BeaconNumber counts the beacons from 1, in the order in which they became known.
type BeaconNumber int

// A Beacon is one piece of equipment, whatever its code and wherever it is.
type Beacon struct {
	Number               BeaconNumber
	ID                   Fact[HexID]
	Maker, Model, Serial Fact[string]
	// Battery and Release are the dates on its battery and on its hydrostatic release.
	Battery, Release Fact[calendar.Date]
	BatteryPart      Fact[string]
	// ListedModel is as a [Subject] has it.
	ListedModel string
	// Used is how long that battery has transmitted in tests.
	Used Fact[time.Duration]
	// Before is the battery that it had until the date last changed, since that may have been a typing mistake.
	Before PastBattery
	// Dates are those of its performance test and its directives. A directive that is settled has a blank one.
	Dates []Fact[Due]
	// Samples are its readings, oldest first.
	Samples []Sample
	// Erased is set while its ID is a test code that names nobody.
	Erased bool
	// Bench is the ID with which it last passed on the bench.
	Bench Fact[HexID]

	// Craft is the key of the one that it is on, or "". Former is that of the one which it last left.
	Craft, Former Fact[string]
	Place         Place
	// Kind is that of its place, as a job gave it.
	Kind Fact[beacon.Kind]
	// Registered holds for this stay on its craft, under this owner. Renewal outlasts a time away from that craft.
	Registered Fact[HexID]
	Renewal    Fact[Due]
	// Unmended are the defects with which it left a craft.
	Unmended []Defect

	// Holder and Upkeep are those of a beacon that has never been on a craft, such as a walker's PLB.
	Holder Owner
	Upkeep
}

// A Pass is the last time that an ID passed.
type Pass struct {
	ID     HexID
	Record int
	Time   time.Time
	IDOnly bool
	Beacon BeaconNumber
}

// A State is what is true after some events. The zero State knows nothing. It is not safe for
// concurrent use, and what its methods return is the caller's own.
type State struct {
	// These are exported only so that a State can be stored.
	Crafts  map[string]*Craft
	Beacons []*Beacon
	Passes  map[HexID]Pass
	// Listings has the digests of the customer list's rows that have been taken, even if they no longer stand.
	Listings map[uint64]bool
	// Reports has the first record that came to a verdict with each report.
	Reports map[string]int
	// Withdrawn has the numbers of the records that have been corrected or voided.
	Withdrawn map[int]bool

	// These index the beacons by every serial number and short ID that they have had.
	bySerial map[string][]BeaconNumber
	byID     map[HexID][]BeaconNumber
	// byAddress has the craft that each address was last given for.
	byAddress map[frame.Address]*Craft
}

// ready makes what a new or a stored State lacks.
func (s *State) ready() {
	if s.bySerial != nil {
		return
	}
	if s.Crafts == nil {
		s.Crafts = map[string]*Craft{}
	}
	if s.Passes == nil {
		s.Passes = map[HexID]Pass{}
	}
	if s.Reports == nil {
		s.Reports = map[string]int{}
	}
	if s.Listings == nil {
		s.Listings = map[uint64]bool{}
	}
	s.byAddress = map[frame.Address]*Craft{}
	for _, c := range s.Crafts {
		if c.Address.Known() {
			s.byAddress[c.Address.Value] = c
		}
	}
	s.bySerial = make(map[string][]BeaconNumber, len(s.Beacons))
	s.byID = make(map[HexID][]BeaconNumber, len(s.Beacons))
	for _, b := range s.Beacons {
		s.index(b)
	}
}

func (s *State) index(b *Beacon) {
	if serial := prose.Key(b.Serial.Value); serial != "" && !slices.Contains(s.bySerial[serial], b.Number) {
		s.bySerial[serial] = append(s.bySerial[serial], b.Number)
	}
	if id := b.ID.Value.short(); id != "" && !slices.Contains(s.byID[id], b.Number) {
		s.byID[id] = append(s.byID[id], b.Number)
	}
}

// beacon returns nil for the zero number.
func (s *State) beacon(n BeaconNumber) *Beacon {
	if n == 0 {
		return nil
	}
	return s.Beacons[n-1]
}

// those returns the beacons with the given numbers for which keep holds, in order.
func (s *State) those(numbers []BeaconNumber, keep func(*Beacon) bool) []*Beacon {
	var kept []*Beacon
	for _, n := range slices.Sorted(slices.Values(numbers)) {
		if b := s.beacon(n); keep(b) {
			kept = append(kept, b)
		}
	}
	return kept
}

// holders returns the beacons that have an ID now.
func (s *State) holders(id HexID) []*Beacon {
	return s.those(s.byID[id.short()], func(b *Beacon) bool { return !b.Erased && b.ID.Value.Matches(id) })
}

// aboard returns those of a craft's beacons for which keep holds. The craft may be nil.
func (s *State) aboard(c *Craft, keep func(*Beacon) bool) []*Beacon {
	if c == nil {
		return nil
	}
	return s.those(c.Beacons, keep)
}

func (c *Craft) key() string {
	if c == nil {
		return ""
	}
	return prose.Key(c.Name)
}

func (b *Beacon) number() BeaconNumber {
	if b == nil {
		return 0
	}
	return b.Number
}

// differ reports whether two names are both given, and are not the same.
func differ(a, b string) bool { return a != "" && b != "" && prose.Key(a) != prose.Key(b) }

// only returns the one beacon of a list, or nil if it has more or none.
func only(beacons []*Beacon) *Beacon {
	if len(beacons) != 1 {
		return nil
	}
	return beacons[0]
}

func where(beacons []*Beacon, keep func(*Beacon) bool) []*Beacon {
	return slices.DeleteFunc(slices.Clone(beacons), func(b *Beacon) bool { return !keep(b) })
}
