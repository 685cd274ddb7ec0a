package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/prose"
)

// describe lists all that is on a record, from top to bottom.
func describe(r *bench.Record) layout.Document {
	r = withSourcesCited(r)
	d := layout.Document{
		Title:     "406 MHz beacon test record",
		Reference: reference(r),
		Watermark: watermark(r),
		Footer:    prose.List(" · ", reference(r), r.Headline(), prose.Labelled("ID ", r.IntendedID.String()), moment(r.Started), "beaconbench"),
		Date:      cmp.Or(r.Finished, r.Started),
		Issuer:    IssuerOf(r.Shop),
		Plates:    plates(r),
		Files:     attached(r),
	}
	if r.Verdict == bench.Void {
		d.Title, d.Blocks = "Voiding of a test record", voiding(r)
		return d
	}
	if r.Verdict == bench.Recorded {
		d.Title = "406 MHz beacon record: " + strings.ToLower(r.Work())
		d.Blocks = untested(r)
		return d
	}
	if r.Proof.AmendedBy != 0 {
		// Above the verdict, which must not be read without it.
		d.Blocks = layout.Stack{layout.Notice{Text: r.AmendmentNote(), Alert: true}, layout.Space(7)}
	}
	d.Blocks = append(d.Blocks,
		banner(r),
		notices(r),
		layout.Columns{Left: subject(r), Right: job(r), Share: 0.5},
		identities(r),
		messages(r),
		layout.Columns{Left: checks(r, false), Right: layout.Stack{nextDue(r), instruments(r)}, Share: 0.66},
		checklists(r),
		layout.Columns{Left: fields(r), Right: layout.Stack{readings(r), coding(r)}, Share: 0.42},
		layout.Stack{warmUp(r), signal(r)},
		closing(r),
	)
	// The bits are in the message, and the plots and what passed in the attached record.
	d.Brief = append(slices.Clone(d.Blocks[:len(d.Blocks)-5]),
		checks(r, true),
		layout.Columns{Left: layout.Stack{checklists(r), nextDue(r), instruments(r)}, Right: layout.Stack{readings(r), coding(r)}, Share: 0.5},
		warmUp(r),
		closing(r))
	return d
}

// IssuerOf returns a shop as it heads its own papers.
func IssuerOf(s bench.Shop) layout.Issuer {
	return layout.Issuer{Name: s.Name, Note: prose.List(" · ", prose.Labelled("Approval ", s.Approval), s.Address), Logo: layout.Picture(s.Logo)}
}

// untested is the short page of an entry with no self-test.
func untested(r *bench.Record) (blocks layout.Stack) {
	if r.Proof.AmendedBy != 0 {
		blocks = layout.Stack{layout.Notice{Text: r.AmendmentNote(), Alert: true}, layout.Space(7)}
	}
	return append(blocks,
		banner(r),
		notices(r),
		layout.Columns{Left: subject(r), Right: job(r), Share: 0.5},
		nextDue(r),
		closing(r))
}

func watermark(r *bench.Record) string {
	var words []string
	if r.Proof.Voided {
		words = append(words, "VOID")
	} else if r.Proof.AmendedBy != 0 {
		words = append(words, "SUPERSEDED")
	}
	if r.Simulated {
		words = append(words, "SIMULATED")
	}
	return prose.List(" · ", words...)
}

func banner(r *bench.Record) layout.Banner {
	b := layout.Banner{Word: strings.ToUpper(string(r.Verdict)), Alert: !r.Verdict.Sound(), Struck: r.Proof.Voided}
	if r.IDOnly {
		b.Qualifier = "ID check only"
	}
	id, what := headID(r)
	b.Label, b.Code = "Hex ID "+what, id
	if r.Verdict == bench.Recorded {
		b.Qualifier = "no self-test"
	}
	if id == "" {
		b.Label = "No hex ID was received"
	}
	b.QR = scanned(r, b.Code)
	return b
}

// headID returns the ID that was heard, since that is what a rescue centre would
// be sent. Only if none was does it return the intended one. what says which it is.
func headID(r *bench.Record) (id, what string) {
	heard, ok := r.Heard()
	switch {
	case r.Verdict == bench.Void:
		return r.IntendedID.String(), "intended in the record withdrawn"
	case !ok && r.IntendedID.IsZero():
		return "", "none was received"
	case r.Verdict == bench.Recorded:
		return r.IntendedID.String(), "on record (not tested)"
	case !ok:
		return r.IntendedID.String(), "intended (none was received)"
	}
	id, what = heard.Message.ID().String(), "transmitted"
	switch {
	case !sound(heard):
		what = "read from a faulty burst"
	case !heard.Message.ID().Matches(r.IntendedID) && !r.Task.Examines():
		what += ", which is NOT the intended one"
	case len(r.IntendedID.String()) > len(id):
		what += ", in its 15-digit form"
	}
	return id, what
}

const simulatedText = "SIMULATED. This record is not evidence about any real beacon."

func notices(r *bench.Record) (blocks layout.Stack) {
	if r.Alarm {
		blocks = append(blocks, layout.Notice{Text: bench.AlarmText, Alert: true})
	}
	if r.MayBeOn() {
		blocks = append(blocks, layout.Notice{Text: "This test did not show that the ELT had stopped transmitting.", Alert: true})
	}
	if r.Simulated {
		blocks = append(blocks, layout.Notice{Text: simulatedText})
	}
	if r.Proof.AmendedBy == 0 {
		blocks = append(blocks, layout.Notice{Text: r.AmendmentNote()})
	}
	blocks = append(blocks, layout.Notice{Text: r.Extent()})
	summary, state := Finding(r.Summary()), r.BeaconState()
	if r.Verdict == bench.Pass {
		return append(blocks, layout.Notice{Text: strings.TrimSpace(summary + " " + state)})
	}
	blocks = append(blocks, layout.Notice{Text: summary})
	if stopped := Finding(r.Stopped); stopped != summary {
		blocks = append(blocks, layout.Notice{Text: stopped})
	}
	return append(blocks, layout.Notice{Text: state})
}

func subject(r *bench.Record) layout.Block {
	var t layout.Table
	a := r.Aircraft
	if a.Mark != "" {
		t.Add(quiet("Aircraft registration"), layout.Cell{Text: string(a.Mark), Style: layout.ID})
	}
	t.Pair("Vessel", r.Vessel())
	t.Pair("Aircraft type", r.AircraftType)
	t.Pair("Total time", hours(r.TotalTime))
	if a.Address != 0 {
		t.Add(quiet("24-bit address"), layout.Cell{Text: a.Address.String(), Style: layout.Code})
	}
	t.Pair("Owner", r.Owner)
	t.Pair("Make and model", prose.List(", ", r.BeaconMaker, r.BeaconModel))
	t.Pair("Beacon serial", r.BeaconSerial)
	if lapsed(r.BatteryExpiry, r) {
		t.Add(quiet("Battery expiry"), layout.Cell{Text: string(r.BatteryExpiry) + ": EXPIRED", Style: layout.Strong})
	} else {
		t.Pair("Battery expiry", cmp.Or(string(r.BatteryExpiry), "not checked"))
	}
	t.Pair("Battery part number", r.BatteryPart)
	if lapsed(r.ReleaseExpiry, r) {
		t.Add(quiet("Hydrostatic release"), layout.Cell{Text: string(r.ReleaseExpiry) + ": EXPIRED", Style: layout.Strong})
	} else {
		t.Pair("Hydrostatic release", prose.Labelled("expires ", string(r.ReleaseExpiry)))
	}
	unit := ""
	if a.Unit > 0 {
		unit = "unit " + strconv.Itoa(a.Unit)
	}
	t.Pair("Carried as", prose.List(", ", string(a.Kind), unit))
	t.Pair("From earlier records", r.Recalled())
	return layout.Titled("Aircraft and beacon", t)
}

func hours(figure string) string {
	if figure == "" {
		return ""
	}
	return figure + " hours"
}

func address(r *bench.Record) string {
	if r.Aircraft.Address == 0 {
		return ""
	}
	return r.Aircraft.Address.String()
}

func work(r *bench.Record) string {
	stage := map[bench.Stage]string{bench.OnBench: "on the bench", bench.Installed: "as installed"}[r.Stage]
	if r.Verdict == bench.Recorded {
		stage = ""
	}
	if r.Shielded {
		stage = prose.List(", ", stage, "in a shielded enclosure")
	}
	return prose.List(", ", r.Work(), stage)
}

func job(r *bench.Record) layout.Block {
	var t layout.Table
	t.Pair("Work", work(r))
	t.Pair("Reason", r.Reason)
	if r.BenchRecord > 0 {
		t.Pair("Follows", fmt.Sprintf("bench record %d", r.BenchRecord))
	}
	t.Pair("Work order", r.WorkOrder)
	t.Pair("Technician", r.Technician)
	t.Pair("Certificate", r.Licence())
	t.Pair("Corrected before signing", strings.Join(r.Retyped, "; "))
	t.Pair("Started", moment(r.Started))
	if r.Amends != nil {
		t.Pair("Corrected", prose.List(", ", moment(r.Finished), prose.Labelled("by ", r.Amends.By)))
	} else {
		t.Pair("Finished", cmp.Or(moment(r.Finished), "not recorded"))
	}
	t.Pair("Registered on", string(r.RegisteredOn))
	if r.Fed != nil && r.OwnFix {
		t.Pair("Known position", r.Fed.String())
	} else if r.Fed != nil {
		t.Pair("Position sent", r.Fed.String())
	}
	return layout.Titled("Job", t)
}

// checks lists the findings. In brief, those that passed and left nothing out are only named.
func checks(r *bench.Record, brief bool) layout.Block {
	var t layout.Table
	var passed []string
	for _, c := range r.Checks {
		if brief && c.Result == bench.Passed && !c.Partial {
			passed = append(passed, c.Title())
		} else {
			t.Add(result(c.Result), plain(c.Title()), plain(Finding(c.Detail)))
		}
	}
	if passed != nil {
		t.Add(result(bench.Passed), plain("Other checks"), plain(strings.Join(passed, ", ")+"."))
	}
	return layout.Titled("Checks", t)
}

func coding(r *bench.Record) layout.Block {
	var t layout.Table
	t.Pair("Rules", prose.List(": ", r.Coding.Rules, r.Coding.Source))
	t.Pair("Coding", r.Coding.Reason)
	// A check that warns of the coding has given these already.
	given := slices.ContainsFunc(r.Checks, func(c bench.Check) bool {
		return c.ID == bench.CodingCheck && c.Result == bench.Warned
	})
	if !given {
		for _, warning := range r.Coding.Warnings {
			t.Pair("Warning", Finding(warning))
		}
	}
	return layout.Titled("Rules followed", t)
}

// moment gives the zone as an offset, which is all that a stored record keeps of it.
func moment(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format("2006-01-02 15:04:05 UTC-07:00")
}

func result(r bench.Result) layout.Cell {
	switch r {
	case bench.Failed:
		return layout.Cell{Text: "FAIL", Style: layout.Alert}
	case bench.Warned, bench.Undecided:
		return layout.Cell{Text: strings.ToUpper(r.Words()), Style: layout.Strong}
	case bench.Passed:
		return plain("pass")
	case bench.NotChecked, bench.NotApplicable, bench.Noted:
	}
	return quiet(r.Words())
}

func plain(text string) layout.Cell { return layout.Cell{Text: text} }
func quiet(text string) layout.Cell { return layout.Cell{Text: text, Style: layout.Quiet} }
