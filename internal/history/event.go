// Package history works out what is true now from what has happened: each aircraft or vessel,
// its owner, its beacons and where each is installed, the open defects, and what falls due.
//
// A [State] is a pure function of the events that stand, in order. Each event is what one signed
// record says of its own knowledge, so a value that a job only remembered is never a source.
package history

import (
	"cmp"
	"strings"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
)

// An Action is what an event did.
type Action int

// The actions.
const (
	// Tested heard a beacon, or tried to.
	Tested Action = iota
	// Installed tested a beacon that was newly fitted.
	Installed
	// Coded and Erased wrote to a beacon, or began to.
	Coded
	Erased
	Removed
	// Closed took an aircraft off the due list.
	Closed
	// Listed copied a row of the shop's customer list, which proves nothing.
	Listed
)

// A Tie says how far a job showed that the beacon which it heard is its craft's.
type Tie int

// The ties.
const (
	// Unproven is also for a job that heard nothing.
	Unproven Tie = iota
	Proven
	// Disproven is for a job that failed on whose beacon it heard.
	Disproven
)

// A HexID is a [frame.ID] in a form that can be stored. The zero HexID is none.
type HexID string

// HexOf returns an ID as a HexID.
func HexOf(id frame.ID) HexID { return HexID(id.String()) }

// ID returns the ID itself.
func (h HexID) ID() frame.ID {
	var id frame.ID
	_ = id.UnmarshalText([]byte(h)) // It was an ID, or is none.
	return id
}

// short returns the first 15 digits, which some sources give for a second-generation ID.
func (h HexID) short() HexID { return h[:min(len(h), 15)] }

// Matches reports whether two IDs are both there, and are the same as far as both go.
func (h HexID) Matches(other HexID) bool {
	a, b := string(h), string(other)
	return a != "" && b != "" && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a))
}

// travels reports whether an ID names no craft, and so stays with its beacon wherever that goes.
func (h HexID) travels() bool {
	c := h.ID().Message().Code()
	return h != "" && !c.Test && c.Mark == "" && c.Address == 0 && c.MMSI == 0 && c.CallSign == ""
}

// A Place is where a beacon is carried on its craft. The zero Place is that of the first fixed ELT.
type Place struct {
	// Kind is the zero Kind, and Unit zero, where nobody has said.
	Kind beacon.Kind
	Unit int
}

func (p Place) fixed() bool { return p.Kind == "" || p.Kind == beacon.Fixed }

func (p Place) same(other Place) bool {
	return (p.Kind == other.Kind || p.fixed() && other.fixed()) && max(p.Unit, 1) == max(other.Unit, 1)
}

// Excludes reports whether what is said of a place shows that it is not another.
func (p Place) Excludes(other Place) bool {
	return p != Place{} && !Place{Kind: cmp.Or(p.Kind, other.Kind), Unit: cmp.Or(p.Unit, other.Unit)}.same(other)
}

// exclusive reports whether only one beacon can be in the place. A craft may have any number of unnumbered rafts.
func (p Place) exclusive() bool { return p.fixed() || p.Unit > 1 }

// A Subject is the craft and the beacon that a job is about, as far as it was told or has seen.
type Subject struct {
	Action Action
	// Examined is set if the job asks whose the beacon is, and so has no code in mind for it.
	Examined bool
	// Craft is an aircraft's mark, a vessel's MMSI or call sign, or "".
	Craft  string
	Vessel bool
	// CodedAddress is the address in the ID, which finds an aircraft whose mark was not given.
	CodedAddress frame.Address
	Owner        string
	Place        Place

	// ID is the one that the beacon has after the job, and OldID the one that it had before a write.
	ID, OldID            HexID
	Maker, Model, Serial string
	// ListedModel is the catalogue's name for that model, which may have been given by its part number.
	ListedModel string
	// Report is the digest of the file that the tester saved, if it did.
	Report string
}

// An Event is what one record says of its own knowledge.
type Event struct {
	Subject
	// Record is its number in this logbook.
	Record int
	Time   time.Time
	Tie    Tie
	Passed bool
	IDOnly bool
	// InCraft is set if the job shows the beacon to be fitted.
	// OnBench is set if it is a test with which a later one on board is to be compared.
	InCraft, OnBench bool

	Phone, Email, CraftType string
	// Country is the one given for a mark that shows none.
	Country string
	Address frame.Address
	// Why is the reason for a removal or a closing.
	Why string

	Battery, Release        calendar.Date
	BatteryPart, VesselName string
	Registered              HexID
	// NewBattery is set if it fitted one, and Transmitted is how long it ran on it.
	NewBattery  bool
	Transmitted time.Duration
	// Readings are the main ones, in words.
	Readings string
	// Dates are those that the job set, but for the battery's and the hydrostatic release's.
	Dates []Due
	// Found are the defects that it found, and Cleared the checks that it passed.
	Found   []Finding
	Cleared []CheckKey
}

// A CheckKey names what must pass for a defect to be mended.
type CheckKey string

// Identity is the check of whose beacon was heard. Its defect is the aircraft's.
const Identity CheckKey = "identity"

// A Finding is a check that failed.
type Finding struct {
	Check CheckKey
	// What says it in a few words.
	What string
}

// A Due is something that must be done by a date.
type Due struct {
	Kind DueKind       `json:"kind"`
	What string        `json:"what"`
	Date calendar.Date `json:"date"`
	// Checklist is the name of the one to which an inspection is due, or of a directive.
	Checklist string `json:"checklist,omitempty"`
	// Assumed is set where the true date is not known, and this is the latest it can be.
	Assumed bool `json:"assumed,omitempty"`
}

// When returns the date in words, as in "2028-12-24 at the latest".
func (d Due) When() string {
	if d.Assumed {
		return string(d.Date) + " at the latest"
	}
	return string(d.Date)
}

// Qualified adds to some words on what is due that its date is only the latest that it can be, if that is so.
func (d Due) Qualified(what string) string {
	if d.Assumed {
		return what + ", at the latest"
	}
	return what
}

// A DueKind is a kind of thing that falls due.
type DueKind string

// The kinds.
const (
	BatteryDue      DueKind = "battery"
	InspectionDue   DueKind = "inspection"
	RegistrationDue DueKind = "registration"
	ReleaseDue      DueKind = "hydrostatic-release"
	// PerformanceDue and DirectiveDue are the beacon's, and go with it from one craft to another.
	PerformanceDue DueKind = "performance"
	DirectiveDue   DueKind = "directive"
	// CalibrationDue is of one of the shop's instruments. It comes from the settings, and from no record.
	CalibrationDue DueKind = "calibration"
	// RemovalDue is the end of the time for which an aircraft may fly without its ELT.
	RemovalDue DueKind = "removal"
)

// BatteryChange returns what falls due when a battery expires.
func BatteryChange(expiry calendar.Date) Due {
	return Due{Kind: BatteryDue, What: "Battery change", Date: expiry}
}

// ReleaseChange returns what falls due when a hydrostatic release expires.
func ReleaseChange(expiry calendar.Date) Due {
	return Due{Kind: ReleaseDue, What: "Hydrostatic release change", Date: expiry}
}
