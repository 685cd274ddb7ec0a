package forms

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/paper"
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

	// These are set if it comes from a record.
	record int
	task   bench.Task
	// done is what the entry says of the work, beside the self-test and the checklists.
	done              string
	remarks           []string
	handover          bench.Handover
	due               []history.Due
	tested            time.Time
	simulated, idOnly bool
}

// FromRecord returns the beacon of a record. A record that did not pass is
// refused, since what that beacon holds is in doubt. So is one that no longer stands.
func FromRecord(r *bench.Record) (Beacon, error) {
	switch {
	case r.Proof.Voided:
		return Beacon{}, fmt.Errorf("record %d was voided by record %d. Verify the beacon again, and use that record", r.Number, r.Proof.AmendedBy)
	case r.Proof.AmendedBy != 0:
		return Beacon{}, fmt.Errorf("record %d was corrected by record %d. Use that one", r.Number, r.Proof.AmendedBy)
	case r.Verdict != bench.Pass && !(r.Verdict.Sound() && r.Task.Has(bench.Removes)):
		return Beacon{}, fmt.Errorf("record %d is %s, not a pass, so its ID may not be the beacon's. Program or verify the beacon again, and use that record",
			r.Number, r.Headline())
	}
	b := Beacon{
		id: r.IntendedID, message: cmp.Or(r.Intended, r.IntendedID.Message()),
		aircraft: r.Aircraft, details: r.Details, rules: r.Coding.Rules, warnings: r.Coding.Warnings,
		handover: r.Handover, due: r.DueByDate(), done: r.Done(),
		record: r.Number, task: r.Task, remarks: paper.Warnings(r), tested: r.Started, simulated: r.Simulated, idOnly: r.IDOnly,
	}
	heard, _ := r.Heard()
	for _, m := range []frame.Message{r.ReadBack, heard.Message} {
		if m.BCH1() == frame.BCHOK && m.ID().Matches(b.id) {
			b.message, b.seen = m, true
		}
	}
	// A 23 Hex ID is registered whole, even if only its short form was expected.
	if whole := b.message.ID(); whole != whole.Short() {
		b.id = whole
	}
	return b, nil
}

// Consult warns if the history shows that a record's beacon has been given another ID since.
func (b *Beacon) Consult(state *history.State) {
	_, recodedBy := state.LastPass(history.HexOf(b.id))
	if b.Tested() && !b.simulated && !b.removed() && recodedBy != 0 {
		b.warnings = append(slices.Clip(b.warnings),
			prose.Sprintf("Record %d shows that the beacon of record %d no longer has the ID %s", recodedBy, b.record, b.id))
	}
}

func (b *Beacon) removed() bool { return b.task.Has(bench.Removes) }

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

// Tested reports whether a record shows that the beacon holds its code.
func (b *Beacon) Tested() bool { return !b.tested.IsZero() }

// source says where the beacon's code came from.
func (b *Beacon) source() string {
	if !b.Tested() {
		return fmt.Sprintf("%s is not from a test record: nothing here shows that a beacon holds it.", b.id)
	}
	verdict := "passed"
	switch {
	case b.removed():
		return fmt.Sprintf("This is from record %d of %s, which had no self-test.", b.record, b.tested.Format(time.DateOnly))
	case b.simulated:
		verdict = "was simulated"
	case b.idOnly:
		verdict = "passed as an ID check only"
	}
	return fmt.Sprintf("%s is from record %d of %s, which %s.", b.id, b.record, b.tested.Format(time.DateOnly), verdict)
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
