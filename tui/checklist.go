package tui

import (
	"cmp"
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/order"
)

// A checklistScreen has a job's checklists answered after its self-test, with one key an item.
type checklistScreen struct {
	job   *jobScreen
	lists []*checklist.List
	done  func([]bench.Inspection) tea.Cmd
	// escape is what Esc does.
	escape binding

	questions list[*question]
	// noting is set while the chosen item's note is being typed.
	noting bool
	// revisited is set if it opened with answers. It then waits for Enter, and does not go on at the last one.
	revisited bool
}

// A question is an item with its answer so far.
type question struct {
	checklist.Item
	of     *checklist.List
	result bench.Result
	// note takes the whole answer of an item that is measured.
	note *field
}

func (q *question) reply() checklist.Reply {
	if q.IsMeasured() {
		reply, _ := q.Parse(q.note.value()) // One that cannot be read is no answer.
		return reply
	}
	return checklist.Reply{Result: q.result, Note: q.note.value()}
}
func (q *question) open() bool { return q.Accept(q.reply()) != nil }

func (q *question) is(other *question) bool {
	return q.of.Name == other.of.Name && q.Key == other.Key && q.Text == other.Text
}

// newChecklist starts from any answers that the same visit has given to the same items.
func newChecklist(job *jobScreen, lists []*checklist.List, done func([]bench.Inspection) tea.Cmd) *checklistScreen {
	s := &checklistScreen{job: job, lists: lists, done: done, escape: binding{"esc", "stop", job.leave}}
	var earlier []*question
	if job.checklist != nil {
		earlier = job.checklist.questions.items
	}
	for _, l := range lists {
		for _, item := range l.Items {
			q := &question{Item: item, of: l, note: proseField("note", "Note", "")}
			if i := slices.IndexFunc(earlier, q.is); i >= 0 {
				q.result = earlier[i].result
				q.note.set(earlier[i].note.value())
				q.of.Model = cmp.Or(q.of.Model, earlier[i].of.Model)
				s.revisited = s.revisited || !q.open() && !earlier[i].of.Begun
			}
			s.questions.items = append(s.questions.items, q)
		}
	}
	if !s.revisited {
		s.questions.cursor = max(slices.IndexFunc(s.questions.items, (*question).open), 0)
	}
	return s
}

// hasAnswered reports whether the visit has been through just the checklists that some work has, if it has any.
func (v *visit) hasAnswered(work *order.Work) bool {
	sameName := func(a, b *checklist.List) bool { return a.Name == b.Name }
	return work.Checklists == nil || v.checklist != nil && slices.EqualFunc(v.checklist.lists, work.Checklists, sameName)
}

func (s *checklistScreen) title() string { return s.job.title() }

func (s *checklistScreen) help() string {
	return "Press y if the statement is true, n if it is not, or a if it does not apply. " +
		"For a measurement, type the figure with its unit, or else fail or n/a, and any note after a comma. " +
		"One failed item fails the job. A required item can be n/a only with a note that says why.\n\n" +
		"After the last answer you review the job, and can come back here before you sign it. " +
		"The tester is still listening, and raises the alarm if the beacon sends a distress burst." + testingHelp(s.job.work)
}

func (s *checklistScreen) writing() bool { return s.noting }

func (s *checklistScreen) intake() intake {
	if s.noting || s.chosen().IsMeasured() {
		return takesText
	}
	return takesKeys
}

func (s *checklistScreen) chosen() *question {
	q, _ := s.questions.chosen()
	return q
}

func (s *checklistScreen) bindings() []binding {
	if s.noting {
		return []binding{{"enter", "done", s.endNote}, {"esc", "done", s.endNote}}
	}
	if s.chosen().IsMeasured() {
		return []binding{{"enter", "next", s.takeFigure}, {key: "↑↓", label: "item"}, s.escape}
	}
	answer := func(result bench.Result) func() tea.Cmd { return func() tea.Cmd { return s.answer(result) } }
	return []binding{
		{"y", "pass", answer(bench.Passed)}, {"n", "fail", answer(bench.Failed)}, {"a", "n/a", answer(bench.NotApplicable)},
		{"tab", "note", func() tea.Cmd { s.noting = true; return nil }}, {key: "↑↓", label: "item"},
		{"enter", "review", s.submit}, s.escape,
	}
}

func (s *checklistScreen) answer(result bench.Result) tea.Cmd {
	q := s.chosen()
	if q.result != "" && q.result != result {
		// The note gave the reason for the other answer.
		q.note.reset()
	}
	q.result = result
	s.keep()
	switch {
	case result == bench.Failed:
		s.noting, q.note.placeholder = true, "What did you find?"
	case q.open():
		s.noting, q.note.placeholder = true, "This item is required. Why does it not apply?"
	default:
		return s.advance()
	}
	return nil
}

func (s *checklistScreen) takeFigure() tea.Cmd {
	q := s.chosen()
	if _, q.note.err = q.Parse(q.note.value()); q.note.err != nil {
		return nil
	}
	if s.revisited && s.questions.cursor == len(s.questions.items)-1 {
		return s.submit()
	}
	return s.advance()
}

func (s *checklistScreen) endNote() tea.Cmd {
	s.noting = false
	s.keep()
	if s.chosen().open() {
		return nil
	}
	return s.advance()
}

func (s *checklistScreen) advance() tea.Cmd {
	if !s.revisited && !slices.ContainsFunc(s.questions.items, (*question).open) {
		return s.submit()
	}
	return s.questions.input(tea.KeyMsg{Type: tea.KeyDown})
}

func (s *checklistScreen) input(key tea.KeyMsg) tea.Cmd {
	if !s.noting && (!s.chosen().IsMeasured() || isVertical(key)) {
		return s.questions.input(key)
	}
	s.chosen().note.input(key)
	s.chosen().note.err = nil
	s.keep()
	return nil
}

func (s *checklistScreen) repliesTo(l *checklist.List) []checklist.Reply {
	var replies []checklist.Reply
	for _, q := range s.questions.items {
		if q.of == l {
			replies = append(replies, q.reply())
		}
	}
	return replies
}

// inspections returns the checklists as far as they are answered.
func (s *checklistScreen) inspections() []bench.Inspection {
	var all []bench.Inspection
	for _, l := range s.lists {
		all = append(all, l.SoFar(s.repliesTo(l)))
	}
	return all
}

// keep hands the job the answers so far, in case it is stopped.
func (s *checklistScreen) keep() {
	soFar := s.inspections()
	s.job.soFar.Store(&soFar)
}

func (s *checklistScreen) submit() tea.Cmd {
	if i := slices.IndexFunc(s.questions.items, (*question).open); i >= 0 {
		s.questions.cursor = i
		s.job.app.caution("This item has no answer yet. Press y, n or a; a required item needs a note for a.")
		return nil
	}
	for _, l := range s.lists {
		if _, err := l.Answered(s.repliesTo(l)); err != nil {
			s.job.app.complain(err)
			return nil
		}
	}
	return s.done(s.inspections())
}

func (s *checklistScreen) view(width, height int) string {
	var rows []string
	var first, last, answered int
	for i, q := range s.questions.items {
		here := i == s.questions.cursor
		row := s.row(q, here, min(width, proseWidth+20))
		if i == 0 || q.of != s.questions.items[i-1].of {
			row = stack(wrap(accent.Render(clean(q.of.Title)), width), row)
		}
		rows = append(rows, row)
		if here {
			last = lipgloss.Height(stack(rows...)) - 1
			first = last + 1 - lipgloss.Height(row)
		}
		if !q.open() {
			answered++
		}
	}
	head := stack(spread(s.job.trail(checking), fmt.Sprintf("%d of %d", answered, len(rows)), width), gap)
	foot := stack(wrap(faint.Render(clean(s.job.shown)), width), s.job.app.timing(s.job.work, width))
	if s.lists[0].Begun {
		head = stack(s.job.trail(transmitting), doubt.Render("The ELT is still ON."))
	}
	height = below(head, below(foot, height))
	s.questions.scroll.reveal(first, last, height)
	return stack(head, fit(s.questions.scroll.view(stack(rows...), height), width, height), foot)
}

const answerWidth = 8

func (s *checklistScreen) row(q *question, here bool, width int) string {
	rest := width - 2 - answerWidth
	result, style := faint.Render("[    ]"), plain
	if q.result != "" {
		result = outcome(q.result)
	}
	if here {
		style = strong
	}
	text := wrap(style.Render(clean(q.Text)), rest)
	if q.IsMeasured() {
		return s.figureRow(q, here, text, rest)
	}
	if noting := here && s.noting; noting || q.note.value() != "" {
		text = stack(text, "Note "+q.note.view(noting, rest-5))
	}
	return beside(pointer(here)+cell(result, answerWidth), text)
}

// figureRow draws an item that is measured. A figure is judged only once it has been left, not while it is half typed.
func (*checklistScreen) figureRow(q *question, here bool, text string, width int) string {
	const boxWidth = 26
	reply, result := q.reply(), faint.Render("[    ]")
	figure := cmp.Or(reply.Measured, q.Limits()).Limited(q.Key, q.of.Model)
	switch {
	case here || q.open():
	case figure.Value.IsZero():
		result = outcome(reply.Result)
	default:
		result = outcome(figure.Result())
	}
	q.note.placeholder = q.Unit
	limits := cmp.Or(figure.Limits(), "add the limit, as: 4 "+q.Unit+", max 6 "+q.Unit)
	if !here && !figure.Value.IsZero() {
		limits = figure.String()
	}
	text = stack(text, q.note.view(here, boxWidth)+" "+faint.Render(cell(clean(limits), width-boxWidth-1)))
	if q.note.err != nil {
		text = stack(text, wrap(problem(q.note.err), width))
	}
	return beside(pointer(here)+cell(result, answerWidth), text)
}
