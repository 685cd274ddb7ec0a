package tui

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
)

// rarer returns the keys of a record that its foot has no room for.
func (s *resultScreen) rarer() []binding {
	a, r := s.app, &s.record
	keys := []binding{
		{"s", "Save the record as a PDF, without printing it", func() tea.Cmd { return a.saveRecord(*r) }},
		{"l", "Show the logbook entry, to copy by hand", func() tea.Cmd { return a.push(&entryScreen{number: r.Number, entry: paper.LogbookEntry(r)}) }},
	}
	if s.unsaved != nil || r.Verdict == bench.Void || r.Proof.AmendedBy != 0 {
		return keys
	}
	if r.Verdict == bench.Pass {
		keys = append(keys, binding{"f", "Fill in a registration form, or an ID label", func() tea.Cmd { return a.papers(r) }})
	}
	return append(keys,
		binding{"c", "Correct a detail", func() tea.Cmd { return a.push(newAmend(s, false)) }},
		binding{"v", "Void the record", func() tea.Cmd { return a.push(newAmend(s, true)) }})
}

// more offers those keys as a menu.
func (s *resultScreen) more() tea.Cmd {
	var entries []entry
	for _, b := range s.rarer() {
		entries = append(entries, entry{key: b.key, name: b.label, open: func() tea.Cmd { return tea.Batch(s.app.pop(), b.do()) }})
	}
	about := "These letters work on the record itself too."
	return s.app.push(&menuScreen{heading: s.title() + ": more", about: about, menu: newMenu(entries...)})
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
	width = min(width, proseWidth)
	rows := []string{strong.Render(s.entry.Title), gap}
	for _, caution := range s.entry.Cautions {
		rows = append(rows, wrap(bad.Render("! "+clean(caution)), width))
	}
	column := 0
	for _, line := range s.entry.Lines {
		column = max(column, lipgloss.Width(line.Label)+2)
	}
	for _, line := range s.entry.Lines {
		rows = append(rows, beside(faint.Render(cell(line.Label, column)), wrap(clean(line.Text), width-column)))
	}
	return s.scroll.view(stack(rows...), height)
}
