package paper

import (
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/calendar"
)

// An Entry is the short entry for the aircraft's logbook. It says only what its record holds.
type Entry struct {
	Title, Reference string
	// Cautions are the reasons for which it must not be read as a plain pass.
	Cautions []string
	Lines    []EntryLine
}

// An EntryLine is one statement of an entry.
type EntryLine struct{ Label, Text string }

func (e *Entry) add(label, text string) {
	if text != "" {
		e.Lines = append(e.Lines, EntryLine{Label: label, Text: text})
	}
}

// Text returns the entry as plain text within 80 columns, with lines to sign on.
func (e Entry) Text() string {
	d := layout.Document{Title: e.Title, Reference: e.Reference}
	for _, caution := range e.Cautions {
		d.Blocks = append(d.Blocks, layout.Notice{Text: caution, Alert: true})
	}
	var t layout.Table
	for _, line := range e.Lines {
		t.Pair(line.Label, line.Text)
	}
	d.Blocks = append(d.Blocks, t, layout.Boxes{"Signature", "Licence number and date"})
	return d.Text()
}

// LogbookEntry returns the entry for a record.
func LogbookEntry(r *bench.Record) Entry {
	r = withSourcesCited(r)
	e := Entry{Title: "Logbook entry: 406 MHz beacon", Reference: reference(r), Cautions: cautions(r)}
	e.add("Date", string(calendar.Of(r.Started)))
	e.add("Aircraft", list(", ", string(r.Aircraft.Mark), r.AircraftType, labelled("address ", address(r))))
	e.add("Beacon", list(", ", list(" ", r.BeaconMaker, r.BeaconModel), labelled("serial ", r.BeaconSerial)))
	if r.Verdict != bench.Void {
		e.add("Work", list(". ", work(r), labelled("Reason: ", r.Reason)))
	}
	id, what := headID(r)
	e.add("Hex ID", list(", ", id, what))
	if old := r.Old.ID(); !r.Old.IsZero() && r.Write != "" && old != r.IntendedID {
		e.add("Old hex ID", old.String())
	}
	if r.Verdict == bench.Recorded {
		e.add("Result", r.Done())
	} else {
		e.add("Result", list(" ", r.Headline()+".", Finding(r.Explanation()), r.BeaconState()))
	}
	for _, warning := range Warnings(r) {
		e.add("Warning", warning)
	}
	e.add("Battery expiry", string(r.BatteryExpiry))
	e.add("From earlier records", r.Recalled())
	// Unlike the record, an entry is written today, so a withdrawn record releases nothing.
	stands := r.Verdict.Sound() && r.Proof.AmendedBy == 0
	for _, i := range r.Inspections {
		e.add("Checklist", list(": ", list(", ", i.Title, i.Source), i.Tally()))
		if stands {
			e.add("Release", i.Release)
		}
	}
	for _, due := range r.DueByDate() {
		if stands && due.Kind != history.BatteryDue {
			e.add("Next due", due.What+": "+due.When())
		}
	}
	e.add("Work order", r.WorkOrder)
	e.add("Shop", list(", ", r.Shop.Name, labelled("approval ", r.Shop.Approval)))
	e.add("Technician", list(", ", r.Technician, labelled("certificate ", r.Licence())))
	if r.Proof.AmendedBy == 0 {
		e.add("Correction", r.AmendmentNote())
	}
	return e
}

// cautions are the reasons for which an entry must not be read as a plain pass.
func cautions(r *bench.Record) (all []string) {
	if r.Proof.AmendedBy != 0 {
		all = append(all, r.AmendmentNote())
	}
	if r.Simulated {
		all = append(all, simulatedText)
	}
	if r.Alarm {
		all = append(all, bench.AlarmText)
	}
	switch r.Verdict {
	case bench.Pass, bench.Recorded:
	case bench.Void:
		all = append(all, "VOID. This entry withdraws a record, and reports no work.")
	case bench.Fail:
		all = append(all, "FAILED. The beacon did not pass.")
	case bench.Incomplete:
		fallthrough
	default:
		all = append(all, "INCOMPLETE. The job was not finished, and the beacon did not pass.")
	}
	if r.IDOnly {
		all = append(all, "ID CHECK ONLY. The message and its BCH were not checked.")
	}
	return all
}
