package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// A resultScreen shows a record in brief: that of the job just done, or a past one.
type resultScreen struct {
	scroll
	app    *app
	record bench.Record
	// unsaved is why the record could not be saved, if it could not.
	unsaved error
	// past is set for an earlier record, whose alarm is history.
	past bool
	// held is set while an alarm that cut into the technician's typing has not been acknowledged.
	// No key that was meant for the screen before can then take it away.
	held    bool
	actions []binding
	// earlier are the records of the aircraft's other beacons in the same visit.
	earlier []*bench.Record
}

func (s *resultScreen) title() string {
	if s.past {
		return fmt.Sprintf("Record %d", s.record.Number)
	}
	return prose.List(" ", taskTitle(s.record.Task), s.record.Aircraft.String()) + ": result"
}

func (*resultScreen) help() string {
	return "PASS: the self-test was received with the right ID, and no check failed. There may be warnings.\n" +
		"FAIL: a check failed.\n" +
		"INCOMPLETE: no burst was received, something was missing, a device failed, or the job was stopped.\n\n" +
		"\"ID check only\" means that the tester gave the hex ID but not the whole message. " +
		"In a reading, the brackets are the limits and the square is the value.\n\n" +
		"The record and the logbook entry are saved as PDFs in the current folder, and sent to the printer in Settings. " +
		"Details has every check, the bits and the signature. More has the labels and the registration forms, " +
		"and corrects or voids the record."
}

func (s *resultScreen) bindings() []binding {
	a, r := s.app, &s.record
	if s.held {
		return []binding{{"ctrl+a", "the beacon is switched off", func() tea.Cmd { s.held = false; return nil }}, {key: "esc", do: a.ring}}
	}
	keys := []binding{{"p", "print", func() tea.Cmd { return a.printRecord(*r) }}}
	if r.Verdict.Sound() && r.Proof.AmendedBy == 0 {
		keys = append(keys, binding{"k", "logbook entry", func() tea.Cmd { return a.printForm("logbook-entry", r) }})
		if r.Task.Has(bench.Removes) && r.Aircraft.Mark != "" {
			keys = append(keys, binding{"f", "placard", func() tea.Cmd { return a.printForm("placard", r) }})
		} else if r.Verdict == bench.Pass && (r.Task.Has(bench.Recodes) || r.Handover != bench.Handover{}) {
			keys = append(keys, binding{"f", "forms", func() tea.Cmd { return a.papers(r) }})
		}
	}
	if r.Verdict == bench.Fail && r.Proof.AmendedBy == 0 && s.unsaved == nil {
		keys = append(keys, binding{"k", "list for the owner", func() tea.Cmd { return a.printForm("discrepancy", r) }})
	}
	keys = append(keys, binding{"d", "details", func() tea.Cmd { return a.push(&detailsScreen{record: r}) }})
	return slices.Concat(keys, s.actions, []binding{{"m", "more", s.more}})
}

func (s *resultScreen) input(key tea.KeyMsg) tea.Cmd {
	if b, ok := bound(s.rarer(), pressed(key)); ok && !s.held {
		return b.do()
	}
	return s.scroll.input(key)
}

func (s *resultScreen) view(width, height int) string {
	head := s.verdict(width)
	height = below(head, height)
	if width < wideWidth {
		return stack(head, s.findings(width, height))
	}
	const right = 44
	return stack(head, beside(
		panel("Result", width-right, height, s.findings),
		panel("Job", right, height, func(width, _ int) string { return particulars(&s.record, width) })))
}

// verdict is the part that never scrolls away.
func (s *resultScreen) verdict(width int) string {
	r := &s.record
	var alarm string
	switch {
	case r.Alarm && s.past:
		alarm = bad.Render("! A live distress burst was received during this job.")
	case r.Alarm:
		alarm = banner(bad, bench.AlarmText, width)
	case r.MayBeOn() && !s.past:
		alarm = banner(bad, bench.SwitchOffText, width)
	}
	// A verdict that no longer stands must not be read from across the bench.
	if r.Proof.AmendedBy != 0 {
		return stack(alarm, banner(doubt, fmt.Sprintf("%s: see record %d", strings.ToUpper(fate(r)), r.Proof.AmendedBy), width))
	}
	kept := fmt.Sprintf("Record %d", r.Number)
	if s.unsaved != nil {
		kept = "RECORD NOT SAVED"
	}
	if r.Simulated {
		kept = "SIMULATED  " + kept
	}
	subject := prose.List(" · ", r.Aircraft.String(), prose.List(" ", r.BeaconMaker, r.BeaconModel, r.BeaconSerial))
	bar := spread(" "+clean(spaced(r.Headline(), subject)), kept+" ", width)
	return stack(alarm, verdictStyle(r.Verdict).Reverse(true).Render(bar))
}

// findings leaves out what a pass can do without, if it would not fit otherwise.
func (s *resultScreen) findings(width, height int) string {
	r := &s.record
	var unsaved string
	if s.unsaved != nil {
		unsaved = wrap(problem(s.unsaved), width)
	}
	head := stack(unsaved, plainWarnings(r.Notices, width), wrap(doubt.Render(clean(r.AmendmentNote())), width))
	// A fail's points say all that its summary would.
	summary := r.Explanation()
	if r.Verdict == bench.Fail {
		summary = r.Stopped
	}
	lead := wrap(strong.Render(worded(summary)), width)
	faults, fine := byAttention(r.Outline())
	wrong := stack(outline(r, faults, width), mismatch(r, width))
	var state string
	if r.Verdict != bench.Pass && r.BeaconState() != "" {
		state = point("", "Beacon", clean(r.BeaconState()), width)
	}
	rest := stack(outline(r, fine, width), state)
	body := stack(gap, apart(head, lead, wrong, rest, nextDue(r, width)))
	if lipgloss.Height(body) > height && r.Verdict == bench.Pass {
		body = stack(head, wrong, rest, nextDue(r, width))
	}
	roomy := stack(body, section("Warm-up", warmUp(r, width)))
	if r.Performance == nil {
		roomy = stack(body, section("Other readings", outline(r, otherReadings(r), width)))
	}
	if s.app.width > wideWidth && lipgloss.Height(roomy) <= height {
		body = roomy
	}
	return s.scroll.view(body, height)
}

// otherReadings returns the readings within their limits that an outline only counts.
func otherReadings(r *bench.Record) []bench.Point {
	points := r.Outline()
	outlined := len(points)
	for i, reading := range r.Readings {
		shown := slices.ContainsFunc(points, func(p bench.Point) bool { return p.Reading != nil && p.Reading.Quantity == reading.Quantity })
		if !shown && reading.Result == bench.Passed {
			points = append(points, bench.Point{Result: reading.Result, Subject: reading.Label(), Reading: &r.Readings[i]})
		}
	}
	return points[outlined:]
}

// mismatch draws each ID that is not the intended one, with its differences pointed at.
func mismatch(r *bench.Record, width int) string {
	received, _ := r.Heard()
	var rows []string
	for _, other := range []struct {
		label   string
		message frame.Message
	}{{"Read back", r.ReadBack}, {"Received", received.Message}} {
		if m := other.message; !m.IsZero() && !r.IntendedID.IsZero() && !m.ID().Matches(r.IntendedID) {
			rows = append(rows, point("", other.label, pointedAt(m, r.IntendedID), width))
		}
	}
	if rows == nil {
		return ""
	}
	return stack(point("", "Intended", identity(cmp.Or(r.Intended, r.IntendedID.Message())), width), stack(rows...))
}

func nextDue(r *bench.Record, width int) string {
	var rows []string
	label := "Next due"
	for _, d := range r.DueByDate() {
		rows = append(rows, point("", label, clean(string(d.Date))+"  "+d.Qualified(dueKind(d)), width))
		label = ""
	}
	return stack(rows...)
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
