package forms

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/prose"
)

// A Beacon is what is known of one beacon. The zero Beacon knows nothing.
type Beacon struct {
	id frame.ID
	// message may be only an ID. seen is set unless it was worked out from the rules.
	message frame.Message
	seen    bool

	aircraft bench.Aircraft
	details  bench.Details
	// rules are the ISO letters of those under which it was judged, and warnings what came of that.
	rules    string
	warnings []prose.Text

	// record is nil unless it comes from one.
	record *bench.Record
}

// FromRecord returns the beacon of a record. Each form says whether it takes a record with that result.
func FromRecord(record *bench.Record) Beacon {
	r := *record
	r.Inspections = slices.Clone(r.Inspections)
	for i, inspection := range r.Inspections {
		r.Inspections[i] = checklist.Completed(inspection)
	}
	b := Beacon{
		id: r.IntendedID, message: cmp.Or(r.Intended, r.IntendedID.Message()), record: &r,
		aircraft: r.Aircraft, details: r.Details, rules: r.Coding.Rules, warnings: r.Coding.Warnings,
	}
	heard, _ := r.Heard()
	if !r.Verdict.Sound() {
		// What a rescue centre would be sent is what was received, whatever was intended.
		b.id = heard.Message.ID()
		return b
	}
	for _, m := range []frame.Message{r.ReadBack, heard.Message} {
		if m.BCH1() == frame.BCHOK && m.ID().Matches(b.id) {
			b.message, b.seen = m, true
		}
	}
	// A 23 Hex ID is registered whole, even if only its short form was expected.
	if whole := b.message.ID(); whole != whole.Short() {
		b.id = whole
	}
	return b
}

// refusal says why a form cannot be filled from the beacon, if it cannot. What a beacon holds is
// in doubt after a job that did not pass, and so is a record that no longer stands.
func (b *Beacon) refusal(f *Form) error {
	r := b.record
	switch {
	case r == nil && f.needs == anySound:
		return nil
	case r == nil:
		return f.lacksRecord()
	case r.Proof.Voided:
		return fmt.Errorf("record %d was voided by record %d. Verify the beacon again, and use that record", r.Number, r.Proof.AmendedBy)
	case r.Proof.AmendedBy != 0:
		return fmt.Errorf("record %d was corrected by record %d. Use that one", r.Number, r.Proof.AmendedBy)
	case f.needs == failed && r.Verdict != bench.Fail:
		return fmt.Errorf("record %d is %s, and lists no discrepancy. Only a job that failed has any", r.Number, r.Headline())
	case f.needs == failed:
		return nil
	case r.Verdict == bench.Fail && f == entry:
		return prose.Errorf("record %d is FAIL, not a pass. For the owner, use form discrepancy. "+
			"For an entry that says that it failed, use records show with ‹entry›", r.Number)
	case r.Verdict != bench.Pass && !(r.Verdict.Sound() && b.removed()):
		return fmt.Errorf("record %d is %s, not a pass, so its ID may not be the beacon's. Program or verify the beacon again, and use that record",
			r.Number, r.Headline())
	case f.needs == removal && !b.removed():
		return f.lacksRecord()
	case f.needs == anySound && b.removed():
		return fmt.Errorf("record %d is a removal, so only the placard and logbook-entry forms apply", r.Number)
	}
	return nil
}

func (f *Form) lacksRecord() error {
	if f.needs == removal {
		return prose.Errorf("a placard says that an ELT was removed, so it needs the removal record. Use ‹record›")
	}
	return prose.Errorf("form %s describes a job, so it needs that job's record. Use ‹record›", f.Name)
}

// Consult warns if the history no longer bears out what a record says of its beacon.
func (b *Beacon) Consult(state *history.State) {
	if !b.Tested() || b.simulated() || !b.record.Verdict.Sound() {
		return
	}
	r := b.record
	warn := func(format string, args ...any) {
		b.warnings = append(slices.Clip(b.warnings), prose.Sprintf(format, args...))
	}
	now := state.Recall(r.Subject())
	if b.removed() {
		if b.dueBack() != "" && now.Absence.Record == 0 {
			warn("An ELT has been installed since the removal of record %d", r.Number)
		}
		return
	}
	if _, recodedBy := state.LastPass(history.HexOf(b.id)); recodedBy != 0 {
		warn("Record %d shows that the beacon of record %d no longer has the ID %s", recodedBy, r.Number, b.id)
		return
	}
	known := &now.Beacon
	if later := known.Battery; r.BatteryExpiry != "" && later.Known() && later.Value != r.BatteryExpiry {
		warn("Record %d has the battery expiry date %s, but record %d has %s", r.Number, r.BatteryExpiry, later.Record, later.Value)
	}
	for _, m := range r.Remembered {
		if state.Withdrawn[m.Record] && !r.Proof.Imported {
			warn("Record %d took details from record %d, which has since been corrected or voided. Check them", r.Number, m.Record)
			return
		}
	}
}

func (b *Beacon) removed() bool   { return b.Tested() && b.record.Task.Has(bench.Removes) }
func (b *Beacon) simulated() bool { return b.Tested() && b.record.Simulated }

// day returns that of the beacon's record.
func (b *Beacon) day() string { return b.record.Started.Format(time.DateOnly) }

func (b *Beacon) handover() bench.Handover {
	if !b.Tested() {
		return bench.Handover{}
	}
	return b.record.Handover
}

// FromPlan returns a beacon that is to hold a planned code.
func FromPlan(p encoder.Plan) Beacon {
	return Beacon{
		id: p.Message.ID(), message: p.Message, warnings: prose.ParseAll(p.Warnings),
		aircraft: bench.AircraftOf(p), rules: p.Rules,
	}
}

// FromHex returns the beacon that has a typed ID or message.
func FromHex(text string) (Beacon, error) {
	m, err := frame.Parse(text)
	if err != nil {
		return Beacon{}, err
	}
	if !m.Sound() {
		return Beacon{}, fmt.Errorf("%s is not a valid beacon code. Look for a wrong digit, or see beaconbench decode %[1]s", m)
	}
	return Beacon{id: m.ID(), message: m, seen: true}, nil
}

// Tested reports whether the beacon comes from a record.
func (b *Beacon) Tested() bool { return b.record != nil }

// source says where the beacon's code came from.
func (b *Beacon) source() string {
	if !b.Tested() {
		return fmt.Sprintf("%s is not from a test record: nothing here shows that a beacon holds it.", b.id)
	}
	verdict := "passed"
	switch {
	case b.removed():
		return fmt.Sprintf("This is from record %d of %s, which had no self-test.", b.record.Number, b.day())
	case !b.record.Verdict.Sound():
		verdict = "did not pass"
	case b.simulated():
		verdict = "was simulated"
	case b.record.IDOnly:
		verdict = "passed as an ID check only"
	}
	return fmt.Sprintf("%s is from record %d of %s, which %s.", b.id, b.record.Number, b.day(), verdict)
}

// beaconType returns the type of beacon, or "". A PLB may hold an aircraft's
// code, so what the technician said comes first.
func (b *Beacon) beaconType() frame.Beacon {
	if said := b.aircraft.Kind; said != "" && !said.IsELT() {
		return said.Type()
	}
	return beacon.TypeOf(b.message.Code())
}

// codedMark returns the mark in the code, without a suffix such as Sweden's /2.
func (b *Beacon) codedMark() string {
	stem, _ := aircraft.Split(aircraft.Mark(b.message.Code().Mark))
	return string(stem)
}

// sendsPosition returns yes or no, or "" where an ID alone does not tell.
func (b *Beacon) sendsPosition() string {
	switch {
	case b.message.IsZero():
		return ""
	case b.message.Resolution() > 0:
		return "yes"
	case b.message.IDOnly():
		return ""
	}
	return "no"
}
