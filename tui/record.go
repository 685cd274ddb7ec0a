package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/limits"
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
	return "PASS: a burst was heard with the intended ID, and every check made holds. Warnings may stand.\n" +
		"FAIL: a check does not hold.\n" +
		"INCOMPLETE: no burst came, a device or the disk failed, or the job was stopped.\n\n" +
		"\"ID check only\" means that the tester gave an ID but not the message. What was not checked is listed as such.\n\n" +
		"Print saves a PDF in the current folder, and forms has the registration papers and a new label. After a job, repeat runs the same one again; " +
		"next beacon clears the aircraft and the beacon's own numbers, and keeps the rest."
}

func (s *recordScreen) bindings() []binding {
	keys := append([]binding{{"p", "print", func() tea.Cmd { return s.app.print(s.record) }}}, s.actions...)
	if s.record.Verdict == bench.Pass {
		keys = append(keys, binding{"f", "forms", func() tea.Cmd { return s.app.papers(&s.record) }})
	}
	return append(keys, scrollHint)
}

func (s *recordScreen) view(width, height int) string {
	head := s.verdict(width)
	if width >= wideWidth {
		half := width/2 - 1
		body := beside(wrap(stack(s.findings(half), s.checks(half)), half), "  ", s.particulars(half))
		return stack(head, s.scroll.view(body, below(head, height)))
	}
	return stack(head, s.scroll.view(stack(s.findings(width), s.checks(width), gap, s.particulars(width)), below(head, height)))
}

// verdict is the part that never scrolls away.
func (s *recordScreen) verdict(width int) string {
	r := &s.record
	style := verdictStyle(r.Verdict)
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
	return stack(alarm, beside(style.Render(large(strings.ToUpper(string(r.Verdict)))), "  ", stack(style.Render(clean(r.Headline())), kept, warned)))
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
	var readBack string
	if !r.ReadBack.IsZero() && !r.ReadBack.ID().Matches(r.IntendedID) {
		readBack = pointedAt(r.ReadBack, r.IntendedID)
	}
	intended := cmp.Or(r.Intended, r.IntendedID.Message())
	return stack(unsaved,
		wrap(strong.Render(unflagged(r.Summary())), width), gap,
		fact("Intended", identity(intended), width),
		fact("Read back", readBack, width),
		fact("Heard", heard, width),
		fact("Beacon", clean(r.BeaconState()), width))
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
	default:
		return text
	}
}

func (s *recordScreen) checks(width int) string {
	var checks []string
	for _, c := range slices.SortedStableFunc(slices.Values(s.record.Checks), func(a, b bench.Check) int {
		return slices.Index(gravity, a.Result) - slices.Index(gravity, b.Result)
	}) {
		checks = append(checks, fact(outcome(c.Result), strong.Render(clean(c.Name)+":")+" "+unflagged(c.Detail), width))
	}
	heard, _ := s.record.Heard()
	return stack(section("Checks", checks...), section("Measurements", append(readingRows(s.record.Readings, width), graphs(heard, width, 8))...))
}

func readingRows(readings []bench.Reading, width int) []string {
	rows := make([]string, len(readings))
	several := slices.ContainsFunc(readings, func(r bench.Reading) bool { return r.Burst > 1 })
	for i, r := range readings {
		text := fmt.Sprintf("%s: %s (%s)", limits.Label(r.Quantity), limits.Format(r.Measurement), r.Origin)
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
		return bench.Describe(info)
	}
	old := r.OldNote
	if !r.Old.IsZero() {
		old = bench.Whose(r.Old)
	}
	rows := []string{strong.Render("Job")}
	for _, row := range [][2]string{
		{"Task", fmt.Sprintf("%s (%s)", r.Task, r.Stage)},
		{"Started", r.Started.Format("2006-01-02 15:04:05 -07:00")},
		{"Stopped", r.Stopped},
		{"Aircraft", r.Aircraft.String()},
		{"Owner", r.Owner},
		{"Beacon model", r.BeaconModel},
		{"Beacon serial", r.BeaconSerial},
		{"Work order", r.WorkOrder},
		{"Technician", r.Technician},
		{"Programmer", instrument(r.Programmer)},
		{"Tester", instrument(r.Tester)},
		{"Old code", old},
		{"Coding", r.Coding.Reason},
	} {
		rows = append(rows, fact(row[0], clean(row[1]), width))
	}
	if b, ok := r.Heard(); ok {
		rows = append(rows, section("As heard", wrap(b.Message.String(), width), bitFields(b.Message.Fields(), width)))
	}
	return stack(rows...)
}
