package bench

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/text/calendar"
)

// Details are what the technician and the shop say of a job. Their text is kept
// as typed. They are copied into each record, so that a reprint says what the
// first print said whatever has changed in the shop.
type Details struct {
	Shop       Shop   `json:"shop,omitzero"`
	Stage      Stage  `json:"stage"`
	Technician string `json:"technician,omitempty"`
	// Certificate is the number of the technician's certificate, or the station's.
	Certificate string `json:"certificate,omitempty"`
	// CertificateKind is such as A&P or AME.
	CertificateKind string `json:"certificate_kind,omitempty"`
	Owner           string `json:"owner,omitempty"`
	Phone           string `json:"phone,omitempty"`
	Email           string `json:"email,omitempty"`
	AircraftType    string `json:"aircraft_type,omitempty"`
	WorkOrder       string `json:"work_order,omitempty"`
	// TotalTime is the aircraft's time in service, in hours, as it was typed.
	TotalTime  string `json:"total_time,omitempty"`
	VesselName string `json:"vessel_name,omitempty"`
	// Reason is why the work was done.
	Reason string `json:"reason,omitempty"`

	BeaconMaker   string        `json:"beacon_maker,omitempty"`
	BeaconModel   string        `json:"beacon_model,omitempty"`
	BeaconSerial  string        `json:"beacon_serial,omitempty"`
	BatteryExpiry calendar.Date `json:"battery_expiry,omitempty"`
	BatteryPart   string        `json:"battery_part,omitempty"`
	// ReleaseExpiry is the date on an EPIRB's hydrostatic release.
	ReleaseExpiry calendar.Date `json:"release_expiry,omitempty"`
	// NewBattery is set if the battery was replaced in a job of another kind than Battery.
	NewBattery bool `json:"new_battery,omitempty"`
	// Flashes is what the beacon itself signalled, as in 6 or 3+1.
	Flashes    string       `json:"flashes,omitempty"`
	Directives []Compliance `json:"directives,omitempty"`
	// Label and Registered are the IDs on the beacon's case and in the register.
	Label      frame.ID `json:"label_id,omitzero"`
	Registered frame.ID `json:"registered_id,omitzero"`
	// RegisteredOn is when the registration was made or last renewed.
	RegisteredOn calendar.Date `json:"registered_on,omitempty"`

	Instruments []Instrument `json:"instruments,omitempty"`
	Inspections []Inspection `json:"inspections,omitempty"`
	Photos      []Attachment `json:"photos,omitempty"`
}

// Licence returns the certificate's kind and number, as in "A&P 1234567".
func (d *Details) Licence() string { return strings.TrimSpace(d.CertificateKind + " " + d.Certificate) }

// A Shop is who did the work.
type Shop struct {
	Name     string     `json:"name,omitempty"`
	Approval string     `json:"approval,omitempty"`
	Address  string     `json:"address,omitempty"`
	Phone    string     `json:"phone,omitempty"`
	Logo     Attachment `json:"logo,omitzero"`
}

// An Attachment is a JPEG or PNG picture, or a tester's report. A record holds only
// its digest, and the logbook keeps each once.
type Attachment struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
	// Data is nil in a record that was listed, not fetched by its number.
	Data []byte `json:"-"`
}

// Attachments returns the logo, if there is one, and the photographs.
func (d *Details) Attachments() []*Attachment {
	var all []*Attachment
	if d.Shop.Logo.SHA256 != "" {
		all = append(all, &d.Shop.Logo)
	}
	for i := range d.Photos {
		all = append(all, &d.Photos[i])
	}
	return all
}

// An Instrument is a calibrated piece of the shop's equipment.
type Instrument struct {
	Name           string        `json:"name"                      toml:"name"`
	Serial         string        `json:"serial,omitempty"          toml:"serial,omitempty"`
	Calibrated     calendar.Date `json:"calibrated,omitempty"      toml:"calibrated,omitempty"`
	CalibrationDue calendar.Date `json:"calibration_due,omitempty" toml:"calibration_due,omitempty"`
}

// An Inspection is a checklist, answered.
type Inspection struct {
	Name   string `json:"name"`
	Title  string `json:"title"`
	Source string `json:"source,omitempty"`
	// Months is the interval to the next one, if there is one. With
	// CalendarMonths it runs to the end of that month.
	Months         int      `json:"months,omitempty"`
	CalendarMonths bool     `json:"calendar_months,omitempty"`
	Answers        []Answer `json:"answers"`
	// Country is the only one in which the interval and the release hold, if there is one.
	Country string `json:"country,omitempty"`
	// Beacons are the types that the checklist is for. With none it is for any.
	Beacons []frame.Beacon `json:"beacons,omitempty"`
	// Entry names the work in a logbook entry. Records of earlier releases lack it.
	Entry string `json:"entry,omitempty"`
	// Release is the statement that the rules want beside the signature, if any.
	Release string `json:"release,omitempty"`
}

// An Answer is one item of a checklist. Its Result is Passed, Failed or NotApplicable,
// or NotChecked if the job was stopped before it was answered.
type Answer struct {
	Key    string `json:"key"`
	Text   string `json:"text"`
	Source string `json:"source,omitempty"`
	Result Result `json:"result"`
	Note   string `json:"note,omitempty"`
	// Measured is set for an item that was answered with a figure. Its Result may also be Noted or Warned.
	Measured Measured `json:"measured,omitzero"`
	// Optional, OnAircraft and ForNewBattery are as the checklist has the item.
	Optional      bool `json:"optional,omitempty"`
	OnAircraft    bool `json:"on_aircraft,omitempty"`
	ForNewBattery bool `json:"for_new_battery,omitempty"`
	// Defect names what is wrong, and Action what to do about it, if the item may have failed and its checklist says.
	Defect string `json:"defect,omitempty"`
	Action string `json:"action,omitempty"`
}

// Failed reports whether the answer is a fail. One that cannot be understood passes nothing.
func (a Answer) Failed() bool {
	return !slices.Contains([]Result{Passed, NotApplicable, NotChecked, Noted, Warned}, a.Result)
}

// Finding states the defect of an item that has failed, as in "Battery corrosion: white crust on cell 2".
func (a Answer) Finding() string {
	defect := cmp.Or(a.Defect, `Requirement not met, "`+strings.TrimSuffix(a.Text, ".")+`"`)
	if a.Remark() == "" {
		return defect
	}
	return defect + ": " + strings.TrimSuffix(a.Remark(), ".")
}

// Remark returns the item's figure with its limits, and its note, as far as it has them.
func (a Answer) Remark() string { return strings.Trim(a.Measured.String()+"; "+a.Note, "; ") }

// A Handover says that a job has left its beacon in need of registering.
type Handover struct {
	Purpose Purpose `json:"purpose"`
	// Replaces is the ID whose registration is to be cancelled, if that is another.
	Replaces frame.ID `json:"replaces,omitzero"`
}

// A Purpose is why a beacon is registered, as a registration form has it.
type Purpose string

// The purposes.
const (
	NewRegistration Purpose = "new"
	NewOwner        Purpose = "change-of-ownership"
	Replacement     Purpose = "replacement"
)

// An Amendment says that a record corrects or voids an earlier one.
type Amendment struct {
	// Record is the earlier one's number, as printed on it, and Digest its digest.
	Record int    `json:"record"`
	Digest string `json:"digest"`
	Why    string `json:"why"`
	By     string `json:"by,omitempty"`
	// Changes say what was corrected, as in `owner: "A" to "B"`.
	Changes []string `json:"changes,omitempty"`
}

// A Proof is what the logbook adds to a record. It is not itself signed.
type Proof struct {
	// Entry is the record as signed: one line of JSON, which a PDF embeds.
	Entry []byte
	// Digest is the SHA-256 of what was signed, in hex, and Fingerprint that of the key, in short.
	Digest, Fingerprint string
	// Printed is the number that the record has on paper. It differs from the
	// record's Number only if it was imported from another logbook.
	Printed  int
	Imported bool
	// AmendedBy is the number of the entry that corrects the record, or with Voided voids it.
	AmendedBy int
	// Amended is the number here of the record that it amends, or 0. It may have been printed with another.
	Amended int
	Voided  bool
}

// String returns the instrument with its serial number and its calibration, as far as they are known.
func (i Instrument) String() string {
	parts := []string{i.Name}
	add := func(label, value string) {
		if value != "" {
			parts = append(parts, label+" "+value)
		}
	}
	add("serial", i.Serial)
	add("calibrated", string(i.Calibrated))
	add("next due", string(i.CalibrationDue))
	return strings.Join(parts, ", ")
}
