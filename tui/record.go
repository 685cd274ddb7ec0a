package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/device"
	"beaconbench/internal/bench"
)

// A recordScreen shows a record: the result of a job, or one from the logbook.
type recordScreen struct {
	scroll
	app    *app
	record bench.Record
	// unsaved is why the logbook does not have the record, if it does not.
	unsaved error
	// past is set for a record from the logbook, whose alarm is history.
	past    bool
	actions []binding
}

func (s *recordScreen) title() string {
	if s.past {
		return fmt.Sprintf("Record %d", s.record.Number)
	}
	return strings.TrimSpace(taskTitle(s.record.Task)+" "+s.record.Aircraft.String()) + ": result"
}

func (*recordScreen) help() string {
	return "PASS: a burst was heard with the intended ID, or in an inspection with a lawful one, and every check made holds. Warnings may stand.\n" +
		"FAIL: a check does not hold.\n" +
		"INCOMPLETE: no burst came, a device or the disk failed, or the job was stopped.\n\n" +
		"\"ID check only\" means that the tester gave an ID but not the message. What was not checked is listed as such.\n\n" +
		"PDF saves the record in the current folder, sticker the entry for the aircraft's logbook, and forms has the registration papers and a new label. " +
		"More has the printer (s), the entry for the aircraft's logbook (l), and correcting (c) and voiding (v). After a job, repeat runs the same one again, with the same answers; " +
		"next beacon clears the aircraft and the beacon's own numbers, and keeps the rest."
}

func (s *recordScreen) bindings() []binding {
	keys := append([]binding{{"p", "PDF", func() tea.Cmd { return s.app.print(s.record) }}}, s.actions...)
	sticker := binding{"k", "sticker", func() tea.Cmd { return s.app.quickForm("logbook-entry", &s.record) }}
	switch r := &s.record; {
	case !r.Verdict.Sound() || r.Proof.AmendedBy != 0:
	case r.Task.Has(bench.Removes):
		keys = append(keys, sticker, binding{"f", "placard", func() tea.Cmd { return s.app.quickForm("placard", r) }})
	case r.Task.Examines() && r.Handover == bench.Handover{}:
		keys = append(keys, sticker)
	case r.Verdict == bench.Pass:
		keys = append(keys, binding{"f", "forms", func() tea.Cmd { return s.app.papers(&s.record) }})
	}
	more := func() tea.Cmd { return s.app.push(&actionsScreen{of: s, list: list[binding]{items: s.rarer()}}) }
	return append(keys, binding{"m", "more", more}, scrollHint)
}

func (s *recordScreen) input(key tea.KeyMsg) tea.Cmd {
	if b, ok := bound(s.rarer(), pressed(key)); ok {
		return b.do()
	}
	return s.scroll.input(key)
}

func (s *recordScreen) view(width, height int) string {
	head := s.verdict(width)
	if width >= wideWidth {
		heard, _ := s.record.Heard()
		body := abreast(width,
			func(width int) string { return stack(s.findings(width), s.checks(width)) },
			func(width int) string { return bitFields(cmp.Or(heard.Message, s.record.Intended).Fields(), width) },
			func(width int) string {
				return stack(strong.Render("Last burst"), wrap(cmp.Or(heard.Message.String(), "None was heard"), width), s.measurements(width), gap, s.particulars(width))
			})
		return stack(head, s.scroll.view(body, below(head, height)))
	}
	return stack(head, s.scroll.view(stack(s.findings(width), s.checks(width), s.measurements(width), gap, s.particulars(width), s.asHeard(width)), below(head, height)))
}

// verdict is the part that never scrolls away.
func (s *recordScreen) verdict(width int) string {
	r := &s.record
	style, word := verdictStyle(r.Verdict), strings.ToUpper(string(r.Verdict))
	// A verdict that no longer stands must not be read from across the bench.
	if r.Proof.AmendedBy != 0 {
		style, word = faint, ""
	}
	kept := fmt.Sprintf("Record %d", r.Number)
	if s.unsaved != nil {
		kept = bad.Render("RECORD NOT SAVED")
	}
	if r.Simulated {
		kept += doubt.Render("  SIMULATED")
	}
	var warned, alarm string
	if n := len(slices.DeleteFunc(slices.Clone(r.Checks), func(c bench.Check) bool { return c.Result != bench.Warned })); n > 0 {
		warned = doubt.Render(fmt.Sprintf("Warnings: %d", n))
	}
	switch {
	case r.Alarm && s.past:
		alarm = bad.Render("! A live distress burst was heard during this job.")
	case r.Alarm:
		alarm = banner(bad, bench.AlarmText, width)
	}
	words := stack(style.Render(clean(r.Headline())), kept, warned)
	if word == "" {
		return stack(alarm, banner(doubt, fmt.Sprintf("%s: see record %d", strings.ToUpper(fate(r)), r.Proof.AmendedBy), width), words)
	}
	return stack(alarm, beside(style.Render(large(word)), "  ", words))
}

func (s *recordScreen) findings(width int) string {
	r := &s.record
	var unsaved string
	if s.unsaved != nil {
		unsaved = wrap(problem(s.unsaved), width)
	}
	heard := "nothing"
	if b, ok := r.Heard(); ok {
		heard = pointedAt(b.Message, r.IntendedID)
	} else if len(r.Bursts) > 0 {
		heard = "a burst that could not be read"
	}
	if r.Verdict == bench.Void || r.Verdict == bench.Recorded {
		heard = ""
	}
	var readBack string
	if !r.ReadBack.IsZero() && !r.ReadBack.ID().Matches(r.IntendedID) {
		readBack = pointedAt(r.ReadBack, r.IntendedID)
	}
	var intended string
	if !r.Task.Examines() && r.Verdict != bench.Recorded {
		intended = identity(cmp.Or(r.Intended, r.IntendedID.Message()))
	}
	return stack(unsaved, plainWarnings(r.Notices, width),
		wrap(doubt.Render(clean(r.AmendmentNote())), width),
		wrap(strong.Render(worded(r.Summary())), width), gap,
		fact("Intended", intended, width),
		fact("Read back", readBack, width),
		fact("Heard", heard, width),
		fact("Beacon", clean(r.BeaconState()), width),
		fact("Remembered", clean(r.Recalled()), width),
		dueDates(r, width))
}

// gravity orders the results, so that what needs attention is seen without scrolling.
var gravity = []bench.Result{bench.Failed, bench.Warned, bench.Undecided, bench.Passed, bench.NotChecked}

func outcome(result bench.Result) string {
	switch text := clean(string(result)); result {
	case bench.Failed:
		return bad.Render(strings.ToUpper(text))
	case bench.Warned, bench.Undecided:
		return doubt.Render(strings.ToUpper(text))
	case bench.Passed:
		return good.Render(text)
	case bench.NotApplicable:
		return "n/a"
	default:
		return text
	}
}

func (s *recordScreen) checks(width int) string {
	var checks []string
	for _, c := range slices.SortedStableFunc(slices.Values(s.record.Checks), func(a, b bench.Check) int {
		return slices.Index(gravity, a.Result) - slices.Index(gravity, b.Result)
	}) {
		checks = append(checks, fact(outcome(c.Result), strong.Render(clean(c.Name)+":")+" "+worded(c.Detail), width))
	}
	return stack(section("Checks", checks...), inspections(&s.record, width))
}

func (s *recordScreen) measurements(width int) string {
	heard, _ := s.record.Heard()
	return section("Measurements", append(readingRows(s.record.Readings, width), graphs(heard, width, 8))...)
}

func (s *recordScreen) asHeard(width int) string {
	heard, _ := s.record.Heard()
	return section("As heard", wrap(heard.Message.String(), width), bitFields(heard.Message.Fields(), width))
}

func readingRows(readings []bench.Reading, width int) []string {
	rows := make([]string, len(readings))
	several := slices.ContainsFunc(readings, func(r bench.Reading) bool { return r.Burst > 1 })
	for i, r := range readings {
		text := r.Label() + ": " + r.Figure()
		if by := cmp.Or(r.Instrument, string(r.Origin)); by != "" {
			text += " (" + by + ")"
		}
		if r.Limit != "" {
			text += "; limit " + r.Limit
		}
		if several && r.Burst > 0 {
			text += fmt.Sprintf("; burst %d", r.Burst)
		}
		rows[i] = fact(outcome(r.Result), clean(text), width)
	}
	return rows
}

func (s *recordScreen) particulars(width int) string {
	r := &s.record
	instrument := func(info device.Info) string {
		if info == (device.Info{}) {
			return ""
		}
		return bench.DescribeDevice(info)
	}
	old := r.OldNote
	if !r.Old.IsZero() {
		old = bench.IDAndOwner(r.Old)
	}
	rows := []string{strong.Render("Job")}
	for _, row := range [][2]string{
		{"Task", fmt.Sprintf("%s (%s)", r.Task, r.Stage)},
		{"Started", r.Started.Format("2006-01-02 15:04:05 -07:00")},
		{"Stopped", worded(r.Stopped)},
		{"Aircraft", r.Aircraft.String()},
		{"Aircraft type", r.AircraftType},
		{"Owner", strings.TrimSpace(r.Owner + " " + r.Phone)},
		{"Reason", r.Reason},
		{"Beacon maker", r.BeaconMaker},
		{"Beacon model", r.BeaconModel},
		{"Beacon serial", r.BeaconSerial},
		{"Battery until", string(r.BatteryExpiry)},
		{"Registered on", string(r.RegisteredOn)},
		{"Work order", r.WorkOrder},
		{"Shop", strings.TrimSpace(r.Shop.Name + " " + r.Shop.Approval)},
		{"Technician", strings.TrimSpace(r.Technician + " " + r.Certificate)},
		{"Programmer", instrument(r.Programmer)},
		{"Tester", instrument(r.Tester)},
		{"Meter", instrument(r.Meter)},
		{"Old code", old},
		{"Coding", r.Coding.Reason},
		{"Digest", r.Proof.Digest},
		{"Signed by key", r.Proof.Fingerprint},
	} {
		rows = append(rows, fact(row[0], clean(row[1]), width))
	}
	for _, i := range r.Instruments {
		rows = append(rows, fact("Instrument", clean(calibration(i)), width))
	}
	for _, photo := range r.Photos {
		rows = append(rows, fact("Photograph", clean(photo.Name), width))
	}
	return stack(rows...)
}

func calibration(i bench.Instrument) string {
	parts := []string{i.Name}
	for _, part := range [][2]string{{"serial ", i.Serial}, {"calibrated ", string(i.Calibrated)}, {"next due ", string(i.CalibrationDue)}} {
		if part[1] != "" {
			parts = append(parts, part[0]+part[1])
		}
	}
	return strings.Join(parts, ", ")
}

// fate says in a word what a later entry has made of a record, if one has.
func fate(r *bench.Record) string {
	switch {
	case r.Proof.Voided:
		return "voided"
	case r.Proof.AmendedBy != 0:
		return "superseded"
	}
	return ""
}
