package bench

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/prose"
)

// A Record is all that happened in one job. It is what the logbook stores, so
// its JSON keys may be added to but never changed.
type Record struct {
	// Number and Proof are given by the logbook that holds the record.
	Number int   `json:"-"`
	Proof  Proof `json:"-"`

	Task    Task    `json:"task"`
	Verdict Verdict `json:"verdict"`
	// IDOnly is set if no burst was seen with its BCH, so that only IDs were compared.
	IDOnly    bool `json:"id_only"`
	Simulated bool `json:"simulated"`
	// Alarm is set if a burst had normal sync, outside a shielded enclosure.
	Alarm    bool `json:"alarm,omitempty"`
	Shielded bool `json:"shielded,omitempty"`
	// NoBurst is set if the technician states that the self-test sent nothing.
	NoBurst bool `json:"no_burst,omitempty"`
	// Stopped says why the job did not run to its end.
	Stopped prose.Text `json:"stopped,omitzero"`
	// Refused is set if that was because the code does not fit the beacon.
	// Nothing was done, so the record is not kept.
	Refused  bool      `json:"refused,omitempty"`
	Started  time.Time `json:"started"`
	Finished time.Time `json:"finished,omitzero"`

	Details
	Aircraft Aircraft `json:"aircraft,omitzero"`
	Coding   Coding   `json:"coding,omitzero"`

	// AddressGiven is set if the aircraft's address was given, and not only taken from the ID.
	AddressGiven bool `json:"address_given,omitempty"`
	// OnShelf is set if the beacon was tested as being in no aircraft, so that nothing is said of whose it is.
	OnShelf bool `json:"no_aircraft,omitempty"`
	// Unfitted is set if the technician said that the beacon was on the bench, which is also the stage if nothing is said.
	Unfitted bool     `json:"unfitted,omitempty"`
	Handover Handover `json:"to_register,omitzero"`

	// Remembered are the details that came from earlier records.
	Remembered []Memory `json:"remembered,omitempty"`
	// Retyped says which of the values that are checked were put right before signing, and what they were.
	Retyped []string `json:"retyped,omitempty"`

	// IntendedID is the one heard, if the task examines. Intended is not set if only an ID was expected.
	IntendedID frame.ID      `json:"hex_id"`
	Intended   frame.Message `json:"intended,omitzero"`
	// Old is what the beacon held before, or OldNote why that is not known.
	Old      frame.Message `json:"old,omitzero"`
	OldNote  string        `json:"old_note,omitempty"`
	Write    Progress      `json:"write,omitempty"`
	ReadBack frame.Message `json:"read_back,omitzero"`

	Programmer device.Info `json:"programmer,omitzero"`
	Tester     device.Info `json:"tester,omitzero"`
	// HomerTester is the radio that measured the homer, if one did.
	HomerTester device.Info `json:"homer_tester,omitzero"`
	// Meter is the instrument that took the power, if one did.
	Meter device.Info `json:"meter,omitzero"`
	// Wanted is how many bursts the job needed, and Bursts are those it judged.
	Wanted int            `json:"bursts_wanted"`
	Bursts []device.Burst `json:"bursts,omitempty"`
	// Unjudged are bursts that came before the self-test was asked for, or after those
	// wanted, or broke off. They prove nothing, but a live one among them raises the alarm.
	Unjudged []device.Burst `json:"unjudged_bursts,omitempty"`
	// Fed is the position that was sent to the beacon's navigation input.
	// With OwnFix it was not sent, and the beacon had to find it.
	Fed    *frame.Position `json:"fed_position,omitempty"`
	OwnFix bool            `json:"own_fix,omitempty"`

	// Report is set if the tester gave one, which is then attached.
	Report      *Report      `json:"report,omitempty"`
	Performance *Performance `json:"performance,omitempty"`
	// ListedModel is the catalogue's name for the model that was given, however that was spelt.
	ListedModel string `json:"listed_model,omitempty"`
	// ListedBattery is the part number that the model's manual has. Nobody has said that it is the one fitted.
	ListedBattery string `json:"listed_battery_part,omitempty"`

	Readings []Reading `json:"readings,omitempty"`
	Checks   []Check   `json:"checks"`
	// BenchRecord is the number of the bench record that an installed check follows.
	BenchRecord int `json:"bench_record,omitempty"`
	// Due is what falls due after a pass.
	Due []history.Due `json:"due,omitempty"`
	// Amends is set in an entry that corrects or voids another.
	Amends *Amendment `json:"amends,omitempty"`
	// Notices are for the technician, and concern the bench and not the beacon. They are not kept.
	Notices []string `json:"-"`
}

// Notify adds notices, but none twice.
func (r *Record) Notify(notices ...string) {
	for _, notice := range notices {
		if !slices.Contains(r.Notices, notice) {
			r.Notices = append(r.Notices, notice)
		}
	}
}

// A Verdict is how a job ended.
type Verdict string

// The verdicts.
const (
	Pass       Verdict = "pass"
	Fail       Verdict = "fail"
	Incomplete Verdict = "incomplete"
	// Void is no job's verdict. It marks the entry that withdraws a record.
	Void Verdict = "void"
	// Recorded is that of an entry with no self-test, such as a removal. It says nothing of the beacon's health.
	Recorded Verdict = "recorded"
)

// Sound reports whether the work was done, and nothing was found wrong.
func (v Verdict) Sound() bool { return v == Pass || v == Recorded }

// A Stage is where the beacon was when it was checked.
type Stage string

// The stages.
const (
	OnBench   Stage = "bench"
	Installed Stage = "installed"
)

// Progress is how far a write got. The zero Progress is not begun.
type Progress string

// The steps of a write.
const (
	Begun Progress = "begun"
	Done  Progress = "done"
)

// Aircraft is what the beacon is on board of, and as what.
type Aircraft struct {
	Mark    aircraft.Mark `json:"mark,omitempty"`
	Address frame.Address `json:"address,omitempty"`
	Kind    beacon.Kind   `json:"kind,omitempty"`
	Unit    int           `json:"unit,omitempty"`
	// Vessel is the MMSI or the call sign of a craft that is a ship.
	Vessel string `json:"vessel,omitempty"`
	// Country has the ISO letters that an inspection was given for a mark that shows no country.
	Country string `json:"country,omitempty"`
}

// AircraftOf returns the aircraft for which a code was planned.
func AircraftOf(plan encoder.Plan) Aircraft {
	return Aircraft{Mark: aircraft.Mark(plan.Mark), Address: plan.Address, Kind: beacon.Kind(plan.Kind), Unit: plan.Unit}
}

// String names the aircraft by its mark, or else its address.
func (a Aircraft) String() string {
	if a.Mark == "" && a.Address != 0 {
		return "address " + a.Address.String()
	}
	return cmp.Or(string(a.Mark), a.Vessel)
}

func vesselName(mmsi frame.MMSI, callSign string) string {
	switch {
	case mmsi != 0:
		return fmt.Sprintf("MMSI %09d", mmsi)
	case callSign != "":
		return "call sign " + callSign
	}
	return ""
}

// Coding says how the intended code was arrived at.
type Coding struct {
	Rules    string       `json:"rules,omitempty"`
	Reason   string       `json:"reason,omitempty"`
	Source   string       `json:"source,omitempty"`
	Warnings []prose.Text `json:"warnings,omitempty"`
	// Ordered is what was asked for outside the ID, as in [encoder.Plan].
	Ordered map[encoder.Item]string `json:"ordered,omitempty"`
}

// IsZero reports whether nothing is known of the coding.
func (c Coding) IsZero() bool {
	return c.Rules == "" && c.Reason == "" && c.Source == "" && len(c.Warnings) == 0 && len(c.Ordered) == 0
}

// CodingOf returns how a plan was arrived at.
func CodingOf(plan encoder.Plan) Coding {
	return Coding{
		Rules:    plan.Rules,
		Reason:   plan.Reason,
		Source:   plan.Source,
		Warnings: prose.ParseAll(plan.Warnings),
		Ordered:  plan.Ordered,
	}
}

// A Check is one finding.
type Check struct {
	ID     CheckID    `json:"id,omitempty"`
	Name   string     `json:"name"`
	Result Result     `json:"result"`
	Detail prose.Text `json:"detail"`
	// Partial is set for a pass that leaves part of its subject unjudged, as Detail says.
	Partial bool `json:"partial,omitempty"`
}

// Title returns the check's name as people read it. Its Name is what scripts match.
func (c Check) Title() string { return cmp.Or(checkTitles[c.ID], c.Name) }

// A Result is the outcome of a check. Only Failed decides a verdict.
type Result string

// The results.
const (
	Passed     Result = "pass"
	Failed     Result = "fail"
	Warned     Result = "warning"
	NotChecked Result = "not checked"
	// Undecided is for a measurement whose uncertainty straddles its limit.
	Undecided Result = "not decided"
	// NotApplicable is for an item of a checklist.
	NotApplicable Result = "not applicable"
	// Noted is for an item's figure that has no limit.
	Noted Result = "recorded"
)

// Words returns the result as people read it. The value itself is what scripts match.
func (r Result) Words() string {
	if r == Undecided {
		return "too close to tell"
	}
	return string(r)
}

// A Reading is a measurement, with its limit and what came of it.
type Reading struct {
	device.Measurement
	Origin device.Origin `json:"origin"`
	// Burst counts from 1. It is zero for a reading that belongs to no burst.
	Burst int    `json:"burst,omitempty"`
	Limit string `json:"limit,omitempty"`
	Basis string `json:"basis,omitempty"`
	// Read is the power that the instrument showed behind a pad of Attenuation dB, which Value has added.
	Read        float64 `json:"read,omitempty"`
	Attenuation float64 `json:"attenuation_db,omitempty"`
	// OverAir is set for a power that came through an antenna, and so cannot be judged.
	OverAir bool `json:"over_air,omitempty"`
	// WarmUp is set for one that came before the beacon was warm, and so is not judged.
	WarmUp bool `json:"warm_up,omitempty"`
	// Instrument names the meter, if the tester did not take the reading.
	Instrument string `json:"instrument,omitempty"`
	Result     Result `json:"result"`
}
