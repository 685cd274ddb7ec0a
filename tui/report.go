package tui

import (
	"cmp"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/rig/report"
	"beaconbench/internal/text/prose"
)

// A reportScreen shows what was taken from the tester's report, and lets a line be explained.
type reportScreen struct {
	review *reviewScreen
	lines  list[bench.ReportLine]
	// meanings has items while the chosen line's is being picked.
	meanings list[meaning]
}

// A meaning is what a line may be said to be, in a unit if the line has none.
type meaning struct {
	report.Choice
	unit string
}

func newReport(review *reviewScreen) *reportScreen {
	s := &reportScreen{review: review}
	s.lines.set(review.draft.Report.Lines)
	s.lines.cursor = max(slices.IndexFunc(s.lines.items, isInDoubt), 0)
	return s
}

func isInDoubt(line bench.ReportLine) bool { return line.Unsure }

func (s *reportScreen) title() string { return "Report: " + clean(s.review.draft.Report.File.Name) }

func (*reportScreen) help() string {
	return "Each line of the tester's report, and what it was taken for. If a reading was passed over, or taken for " +
		"the wrong thing, choose its line and say what it is. That is remembered for this tester."
}

func (s *reportScreen) bindings() []binding {
	if s.meanings.items != nil {
		back := func() tea.Cmd { s.meanings = list[meaning]{}; return nil }
		return []binding{listHint, {"enter", "remember", s.explain}, {"esc", "back", back}}
	}
	return []binding{listHint, {"enter", "say what it is", s.offer}}
}

func (s *reportScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.meanings.items != nil {
		return s.meanings.input(key)
	}
	return s.lines.input(key)
}

func (s *reportScreen) offer() tea.Cmd {
	line, _ := s.lines.chosen()
	if line.Label == "" {
		s.review.job.app.caution("This line has no label to remember. Type the reading in the review.")
		return nil
	}
	for _, c := range report.Choices {
		units := c.Units
		if !line.Unitless || units == nil {
			units = []string{""}
		}
		for _, unit := range units {
			s.meanings.items = append(s.meanings.items, meaning{c, unit})
		}
	}
	return nil
}

// explain goes back to the review, which then reads the report again.
func (s *reportScreen) explain() tea.Cmd {
	a, from := s.review.job.app, s.review.draft.Report
	line, _ := s.lines.chosen()
	m, _ := s.meanings.chosen()
	label := report.Label{Text: line.Label, Means: m.Means, Unit: m.unit}
	return background(a, func() (struct{}, error) {
		return struct{}{}, order.Explain(a.Shop, from, label)
	}, func(_ struct{}, err error) tea.Cmd {
		if err != nil {
			a.complain(err)
			return nil
		}
		a.drop(s)
		s.review.changed = true
		return s.review.catchUp()
	})
}

func (s *reportScreen) view(width, height int) string {
	line, _ := s.lines.chosen()
	if s.meanings.items != nil {
		head := stack(wrap(strong.Render("What is this line?  ")+clean(line.Text), width), gap)
		return stack(head, s.meanings.view(below(head, height), func(m meaning) string { return prose.List(", in ", m.Title, m.unit) }))
	}
	return s.lines.view(height, func(line bench.ReportLine) string { return reportLine(line, width-2) })
}

func reportLine(line bench.ReportLine, width int) string {
	left := min(width/2, 60)
	text, passed := cell(clean(line.Text), left-1)+" ", cell(cmp.Or(clean(line.Why), "passed over"), width-left)
	switch {
	case line.Took != "":
		return text + accent.Render(cell("→ "+clean(line.Took), width-left))
	case isInDoubt(line):
		return text + doubt.Render(passed)
	}
	return faint.Render(text + passed)
}

func reportSection(r *bench.Report, width int) string {
	if r == nil {
		return ""
	}
	rows := make([]string, len(r.Lines))
	for i, line := range r.Lines {
		rows[i] = reportLine(line, width)
	}
	return section("Tester's report: "+clean(r.File.Name), rows...)
}

// A reportPlaceScreen asks where a tester's reports come.
type reportPlaceScreen struct {
	devices *devicesScreen
	place   *field
}

func (*reportPlaceScreen) title() string  { return "My tester saves or prints a report" }
func (*reportPlaceScreen) intake() intake { return takesText }
func (*reportPlaceScreen) writing() bool  { return false }

func (*reportPlaceScreen) help() string {
	return "A report may be HTML, text, delimited columns or PDF. It is read by its content, and attached to the record. " +
		"The folder may be on a USB drive that is not plugged in now."
}

func (s *reportPlaceScreen) bindings() []binding {
	return []binding{{"enter", "save", func() tea.Cmd {
		tester, err := rig.Reporting(unquoted(s.place.value()))
		s.place.err = err
		if err != nil {
			return nil
		}
		return s.devices.adopt(tester, 0)
	}}}
}

func (s *reportPlaceScreen) input(key tea.KeyMsg) tea.Cmd {
	s.place.input(key)
	s.place.err = nil
	return nil
}

func (s *reportPlaceScreen) view(width, _ int) string {
	width = min(width, proseWidth)
	rows := []string{
		wrap("Type the folder in which the tester saves its reports, or the serial port on which it prints them. "+
			"Each job then waits for the next report.", width),
		gap, s.place.bar("Folder or port", width),
	}
	if s.place.err != nil {
		rows = append(rows, wrap(problem(s.place.err), width))
	}
	var ports []string
	for _, f := range s.devices.found.items {
		if f.Kind == rig.SerialPort {
			ports = append(ports, cell(clean(f.Name), width))
		}
	}
	return stack(append(rows, section("Ports", ports...))...)
}
