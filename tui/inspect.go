package tui

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/order"
)

// An inspectScreen has a job's checklists answered, with one key an item.
type inspectScreen struct {
	app   *app
	work  *order.Work
	start func(*order.Work) tea.Cmd

	questions list[*question]
	// noting is set while the chosen item's note is being typed.
	noting bool
}

// A question is an item with its answer so far.
type question struct {
	checklist.Item
	of     *checklist.List
	result bench.Result
	note   *field
}

func (q *question) reply() checklist.Reply {
	return checklist.Reply{Result: q.result, Note: q.note.value()}
}

func newInspect(a *app, o *order.Work, start func(*order.Work) tea.Cmd) *inspectScreen {
	s := &inspectScreen{app: a, work: o, start: start}
	for _, l := range o.Checklists {
		for _, item := range l.Items {
			s.questions.items = append(s.questions.items, &question{Item: item, of: l, note: proseField("note", "Note", "")})
		}
	}
	return s
}

// concerns reports whether the answers given so far are about the beacon and the checklists of a job.
func (s *inspectScreen) concerns(is *order.Work) bool {
	was := s.work
	return was.Plan.Message == is.Plan.Message && was.Expect == is.Expect && maps.Equal(was.Known.Facts, is.Known.Facts) && was.Details.Registered == is.Details.Registered && was.Details.BeaconSerial == is.Details.BeaconSerial &&
		slices.EqualFunc(was.Checklists, is.Checklists, func(a, b *checklist.List) bool { return a.Name == b.Name && slices.Equal(a.Items, b.Items) })
}

func (s *inspectScreen) title() string {
	return strings.TrimSpace(taskTitle(s.work.Task)+" "+s.work.Mark().String()) + ": checklist"
}

func (*inspectScreen) help() string {
	return "Each item says what holds of a sound beacon. Press y if it holds, n if not, or a if it does not apply. " +
		"One failed item fails the job. A required item can be n/a only with a note that says why.\n\n" +
		"Enter starts the job once every item is answered. Esc goes back and keeps the answers."
}

func (s *inspectScreen) writing() bool { return s.noting }
func (s *inspectScreen) typing() bool  { return s.noting }

func (s *inspectScreen) chosen() *question {
	q, _ := s.questions.chosen()
	return q
}

func (s *inspectScreen) bindings() []binding {
	if s.noting {
		return []binding{{"enter", "done", s.endNote}, {"esc", "done", s.endNote}}
	}
	answer := func(result bench.Result) func() tea.Cmd {
		return func() tea.Cmd { s.chosen().result = result; return s.advance() }
	}
	return []binding{
		{"y", "pass", answer(bench.Passed)}, {"n", "fail", answer(bench.Failed)}, {"a", "n/a", answer(bench.NotApplicable)},
		{"tab", "note", func() tea.Cmd { s.noting = true; return nil }}, {key: "↑↓", label: "item"}, {"enter", "start", s.submit},
	}
}

// advance moves on, unless the answer needs a note first.
func (s *inspectScreen) advance() tea.Cmd {
	q := s.chosen()
	if err := q.Accept(q.reply()); err != nil {
		s.noting = true
		s.app.complain(err)
		return nil
	}
	return s.questions.input(tea.KeyMsg{Type: tea.KeyDown})
}

func (s *inspectScreen) endNote() tea.Cmd {
	s.noting = false
	if q := s.chosen(); q.Accept(q.reply()) == nil {
		return s.advance()
	}
	return nil
}

func (s *inspectScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.noting {
		s.chosen().note.input(key)
		return nil
	}
	return s.questions.input(key)
}

func (s *inspectScreen) submit() tea.Cmd {
	replies := map[string][]checklist.Reply{}
	for i, q := range s.questions.items {
		if err := q.Accept(q.reply()); err != nil {
			s.questions.cursor = i
			s.app.complain(err)
			return nil
		}
		replies[q.of.Name] = append(replies[q.of.Name], q.reply())
	}
	o := *s.work
	for _, l := range o.Checklists {
		inspection, err := l.Answered(replies[l.Name])
		if err != nil {
			s.app.complain(err)
			return nil
		}
		o.Details.Inspections = append(o.Details.Inspections, inspection)
	}
	o.Checklists = nil
	return s.start(&o)
}

func (s *inspectScreen) view(width, height int) string {
	const resultWidth = 8
	var rows []string
	var first, last, answered int
	for i, q := range s.questions.items {
		here, rest := i == s.questions.cursor, min(width, 120)-2-resultWidth
		result, text := faint.Render("[    ]"), wrap(clean(q.Text), rest)
		if q.result != "" {
			result, answered = outcome(q.result), answered+1
		}
		if here {
			text = stack(wrap(strong.Render(clean(q.Text)), rest), wrap(faint.Render(clean(q.Source)), rest))
		}
		if noting := here && s.noting; noting || q.note.value() != "" {
			text = stack(text, "Note "+q.note.view(noting, rest-5))
		}
		row := beside(pointer(here)+cell(result, resultWidth), text)
		if i == 0 || q.of != s.questions.items[i-1].of {
			row = stack(wrap(accent.Render(clean(q.of.Title)), width), row)
		}
		if rows = append(rows, row); here {
			last = lipgloss.Height(stack(rows...)) - 1
			first = last + 1 - lipgloss.Height(row)
		}
	}
	head := spread(fmt.Sprintf("%d of %d answered", answered, len(rows)), s.app.timing(s.work), width)
	s.questions.scroll.reveal(first, last, height-2)
	return stack(head, gap, s.questions.scroll.view(stack(rows...), height-2))
}

// inspections draws the answered checklists of a record.
func inspections(r *bench.Record, width int) string {
	var sections []string
	for _, inspection := range r.Inspections {
		rows := []string{wrap(faint.Render(clean(inspection.Source)), width)}
		for _, a := range inspection.Answers {
			text := clean(a.Text)
			if a.Note != "" {
				text += "\nNote: " + clean(a.Note)
			}
			rows = append(rows, fact(outcome(a.Result), text, width))
		}
		sections = append(sections, section(wrap(clean(inspection.Title), width), rows...))
	}
	return stack(sections...)
}
