package forms

import (
	"cmp"
	"fmt"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/history"
	"beaconbench/internal/paper"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/prose"
)

// What an entry says was done. It names a rule only where all of its checklist was done.

// stands reports whether the record shows sound work, and has been neither voided nor corrected.
func (b *Beacon) stands() bool { return b.record.Verdict.Sound() && b.record.Proof.AmendedBy == 0 }

// complete reports whether the beacon has passed, with nothing left out and nothing left to put right.
func (b *Beacon) complete() bool {
	r := b.record
	return b.stands() && r.Verdict == bench.Pass && !r.Partial() && r.Reservations() == nil && !(r.OnShelf && r.Inspections != nil)
}

// noun is what to call the beacon, as in "ELT" or "Survival ELT".
func (b *Beacon) noun() string {
	noun := cmp.Or(string(b.beaconType()), "Beacon")
	if kind := b.aircraft.Kind; kind.IsELT() && kind != beacon.Fixed && kind != "" {
		noun = strings.ToUpper(kind.Title()[:1]) + kind.Title()[1:]
	}
	if b.aircraft.Unit > 1 {
		return fmt.Sprintf("%s %d", noun, b.aircraft.Unit)
	}
	return noun
}

func (b *Beacon) work() string {
	r := b.record
	switch {
	case r.Verdict == bench.Void:
		return paper.Finding(r.Explanation())
	case r.Verdict == bench.Recorded:
		return prose.List(" ", r.Done(), sentence(prose.Labelled("Reason: ", r.Reason)), prose.Labelled("An ELT must be reinstalled by ", sentence(b.dueBack())))
	case r.Verdict == bench.Fail:
		var defects []string
		for _, d := range r.Discrepancies() {
			defects = append(defects, sentence(paper.Finding(d.Defect)))
		}
		return prose.List(" ", r.Work()+": FAILED.", prose.List(" ", defects...), r.BeaconState())
	case r.Verdict != bench.Pass:
		return prose.List(" ", r.Work()+": not finished.", paper.Finding(r.Stopped), r.BeaconState())
	}
	done := []string{r.Done()}
	for _, i := range r.Inspections {
		done = append(done, inspected(i))
	}
	for _, c := range r.Directives {
		done = append(done, c.String())
	}
	return prose.List(" ", append(done, selfTest(r), sentence(prose.Labelled("Reason: ", r.Reason)))...)
}

func sentence(text string) string {
	if text == "" {
		return ""
	}
	return strings.TrimSuffix(text, ".") + "."
}

func inspected(i bench.Inspection) string {
	if !i.Partial() {
		return i.Entry + ": passed."
	}
	var passed, leftOut []string
	for _, a := range i.Answers {
		item := prose.List(", ", strings.ReplaceAll(a.Key, "-", " "), checklist.Cited(a.Source))
		if a.LeftOut() {
			leftOut = append(leftOut, item+" ("+strings.TrimSuffix(a.Note, ".")+")")
		} else if a.Result == bench.Passed {
			passed = append(passed, item)
		}
	}
	text := fmt.Sprintf("PARTIAL %s. Passed: %s. NOT DONE: %s.", i.Title, prose.List("; ", passed...), prose.List("; ", leftOut...))
	if i.Months > 0 {
		text += " This sets no next date."
	}
	return text
}

func selfTest(r *bench.Record) string {
	where := map[bench.Stage]string{bench.OnBench: " on the bench", bench.Installed: " as installed"}[r.Stage]
	switch {
	case r.Performance != nil && r.IDOnly:
		return "Tested in a shield. Hex ID read from the tester; BCH not checked."
	case r.Performance != nil:
		return "Tested in a shield, with " + history.Minutes(r.Performance.Used()) + " of transmission."
	case r.IDOnly:
		return "ID check only" + where + ": passed. Hex ID read from the tester; BCH not checked."
	case r.OnShelf:
		return "Self-test received" + where + ": no errors. Its ID was not compared with any aircraft."
	}
	return "Self-test received" + where + ", and its ID checked: passed."
}

func (b *Beacon) dueBack() string {
	for _, due := range b.record.Due {
		if due.Kind == history.RemovalDue && b.stands() {
			return string(due.Date)
		}
	}
	return ""
}

// cautions are the reasons for which an entry must not be read as a plain pass.
func (b *Beacon) cautions() []string {
	var all []string
	add := func(holds bool, text string) {
		if holds {
			all = append(all, text)
		}
	}
	r := b.record
	add(r.Proof.AmendedBy != 0, r.AmendmentNote())
	add(r.Simulated, "SIMULATED. Not for a real logbook.")
	add(r.Alarm, "A LIVE DISTRESS BURST was received during this job.")
	add(r.Verdict == bench.Void, "VOID. This withdraws a record, and reports no work.")
	add(r.Verdict == bench.Fail, "FAILED. The beacon did not pass.")
	add(!r.Verdict.Sound() && r.Verdict != bench.Void && r.Verdict != bench.Fail, "INCOMPLETE. The beacon did not pass.")
	return all
}
