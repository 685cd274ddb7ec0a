package tui

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
)

// rarer returns the keys of a record that its foot has no room for.
func (s *recordScreen) rarer() []binding {
	a, r := s.app, &s.record
	keys := []binding{
		{"s", "Send to the printer", func() tea.Cmd { return a.sendToPrinter(*r) }},
		{"l", "Show the entry for the aircraft's logbook", func() tea.Cmd { return a.push(&entryScreen{number: r.Number, entry: paper.LogbookEntry(r)}) }},
	}
	if s.unsaved != nil || r.Verdict == bench.Void || r.Proof.AmendedBy != 0 {
		return keys
	}
	if r.Verdict == bench.Pass {
		keys = append(keys,
			binding{"k", "Save that entry as a sticker", func() tea.Cmd { return a.quickForm("logbook-entry", r) }},
			binding{"f", "Fill in registration papers, or a label", func() tea.Cmd { return a.papers(r) }})
	}
	return append(keys,
		binding{"c", "Correct a detail", func() tea.Cmd { return a.push(newAmend(s, false)) }},
		binding{"v", "Void the record", func() tea.Cmd { return a.push(newAmend(s, true)) }})
}

// An actionsScreen offers those keys as a menu.
type actionsScreen struct {
	list[binding]
	of *recordScreen
}

func (s *actionsScreen) title() string { return s.of.title() + ": more" }

func (*actionsScreen) help() string {
	return "Press a line's letter, or choose it and press Enter. The letters work on the record itself too."
}

func (s *actionsScreen) bindings() []binding {
	return []binding{listHint, {"enter", "do it", func() tea.Cmd {
		b, _ := s.chosen()
		return s.run(b)
	}}}
}

func (s *actionsScreen) run(b binding) tea.Cmd {
	back := s.of.app.pop()
	return tea.Batch(back, b.do())
}

func (s *actionsScreen) input(key tea.KeyMsg) tea.Cmd {
	if b, ok := bound(s.items, pressed(key)); ok {
		return s.run(b)
	}
	return s.list.input(key)
}

func (s *actionsScreen) view(_, height int) string {
	return stack(gap, s.list.view(height-1, func(b binding) string { return accent.Render(b.key) + "  " + b.label }))
}

// An entryScreen shows the entry for the aircraft's logbook.
type entryScreen struct {
	scroll
	number int
	entry  paper.Entry
}

func (s *entryScreen) title() string { return fmt.Sprintf("Record %d: logbook entry", s.number) }

func (*entryScreen) help() string { return "Copy this into the aircraft's logbook, and sign it there." }

func (*entryScreen) bindings() []binding { return []binding{scrollHint} }

func (s *entryScreen) view(width, height int) string {
	width = min(width, 100)
	rows := []string{strong.Render(s.entry.Title), gap}
	for _, caution := range s.entry.Cautions {
		rows = append(rows, wrap(bad.Render("! "+clean(caution)), width))
	}
	for _, line := range s.entry.Lines {
		rows = append(rows, fact(line.Label, clean(line.Text), width))
	}
	return s.scroll.view(stack(rows...), height)
}
