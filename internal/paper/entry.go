package paper

import (
	"fmt"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/calendar"
)

// LogbookEntry returns the short entry for the aircraft's logbook, as plain text
// within 80 columns. It says only what r holds, and has lines to sign on.
func LogbookEntry(r *bench.Record) string {
	r = forInspector(r)
	d := layout.Document{Title: "Logbook entry: 406 MHz beacon", Reference: reference(r)}
	for _, caution := range cautions(r) {
		d.Blocks = append(d.Blocks, layout.Notice{Text: caution, Alert: true})
	}
	var t layout.Table
	t.Pair("Date", string(calendar.Of(r.Started)))
	t.Pair("Aircraft", list(", ", r.Aircraft.Mark, r.AircraftType, labelled("address ", address(r))))
	t.Pair("Beacon", list(", ", list(" ", r.BeaconMaker, r.BeaconModel), labelled("serial ", r.BeaconSerial)))
	if r.Verdict != bench.Void {
		t.Pair("Work", list(". ", work(r), labelled("Reason: ", r.Reason)))
	}
	label, id := headID(r)
	t.Pair("Hex ID", id+", "+strings.TrimPrefix(label, "Hex ID "))
	if old := r.Old.ID(); !r.Old.IsZero() && r.Write != "" && old != r.IntendedID {
		t.Pair("Old hex ID", old.String())
	}
	t.Pair("Result", list(" ", r.Headline()+".", r.Summary(), r.BeaconState()))
	for _, warning := range Warnings(r) {
		t.Pair("Warning", warning)
	}
	t.Pair("Battery expiry", string(r.BatteryExpiry))
	// Unlike the record, an entry is written today, so a withdrawn record releases nothing.
	stands := r.Verdict == bench.Pass && r.Proof.AmendedBy == 0
	for _, i := range r.Inspections {
		t.Pair("Checklist", list(": ", list(", ", i.Title, i.Source), tally(i)))
		if stands {
			t.Pair("Release", i.Release)
		}
	}
	for _, due := range r.Due {
		if stands && due.Kind != bench.BatteryDue {
			t.Pair("Next due", due.What+": "+dueDate(due))
		}
	}
	t.Pair("Work order", r.WorkOrder)
	t.Pair("Shop", list(", ", r.Shop.Name, labelled("approval ", r.Shop.Approval)))
	t.Pair("Technician", list(", ", r.Technician, labelled("certificate ", r.Certificate)))
	if r.Proof.AmendedBy == 0 {
		t.Pair("Correction", r.Standing())
	}
	d.Blocks = append(d.Blocks, t, layout.Boxes{"Signature", "Licence number and date"})
	return d.Text()
}

// cautions are the reasons for which an entry must not be read as a plain pass.
func cautions(r *bench.Record) (all []string) {
	if r.Proof.AmendedBy != 0 {
		all = append(all, r.Standing())
	}
	if r.Simulated {
		all = append(all, simulatedText)
	}
	if r.Alarm {
		all = append(all, bench.AlarmText)
	}
	switch r.Verdict {
	case bench.Pass:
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

// tally counts a checklist's answers, as in "5 passed, 1 not applicable".
func tally(i bench.Inspection) string {
	counts := map[bench.Result]int{}
	for _, a := range i.Answers {
		counts[a.Result]++
	}
	count := func(n int, what string) string {
		if n == 0 {
			return ""
		}
		return fmt.Sprintf("%d %s", n, what)
	}
	passed, spared := counts[bench.Passed], counts[bench.NotApplicable]
	return list(", ", count(len(i.Answers)-passed-spared, "NOT PASSED"), count(passed, "passed"), count(spared, "not applicable"))
}
