package tui

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/paper/forms"
	"beaconbench/internal/paper/layout"
)

// rarer returns the keys of a record that its foot has no room for.
func (s *resultScreen) rarer() []binding {
	a, r := s.app, &s.record
	keys := []binding{
		{"s", "Save the record as a PDF, without printing it", func() tea.Cmd { return a.saveRecord(*r) }},
		{"l", "Show the logbook entry, to copy by hand", func() tea.Cmd { return a.showEntry(r) }},
	}
	if s.unsaved != nil || r.Verdict == bench.Void || r.Proof.AmendedBy != 0 {
		return keys
	}
	if r.Verdict == bench.Pass {
		keys = slices.Concat(keys, s.entryKeys(), []binding{
			{"b", "Print a battery label", func() tea.Cmd { return a.printForm("battery-label", r) }},
			{"i", "Print an ID label", func() tea.Cmd { return a.printForm("label", r) }},
			{"f", "Fill in a form", func() tea.Cmd { return a.papers(r) }},
		})
	}
	return append(keys,
		binding{"c", "Correct a detail", func() tea.Cmd { return a.push(newAmend(s, false)) }},
		binding{"v", "Void the record", func() tea.Cmd { return a.push(newAmend(s, true)) }})
}

// entryKeys returns the other ways to print the logbook entry that apply.
func (s *resultScreen) entryKeys() (keys []binding) {
	a := s.app
	passed := slices.DeleteFunc(slices.Clone(s.earlier), func(r *bench.Record) bool { return r.Verdict != bench.Pass })
	if len(passed) > 0 {
		label := fmt.Sprintf("Print one logbook entry for all %d beacons that have passed", len(passed)+1)
		keys = append(keys, binding{"a", label, func() tea.Cmd {
			return a.printForm("logbook-entry", append(passed, &s.record)...)
		}})
	}
	if a.settings.LabelPaper != "" {
		keys = append(keys, binding{"e", "Print the logbook entry on a sheet, not a label", func() tea.Cmd {
			p := a.formPage("logbook-entry", &s.record)
			p.form = nil
			return a.deliver(p, true)
		}})
	}
	return keys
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
	lines  layout.Tag
}

func (a *app) showEntry(r *bench.Record) tea.Cmd {
	from := a.top()
	return background(a, func() (*forms.Sheet, error) {
		in, err := order.FormInput(a.Shop)
		if err != nil {
			return nil, err
		}
		return forms.EntryOf(r, in)
	}, func(sheet *forms.Sheet, err error) tea.Cmd {
		if err != nil {
			a.complain(err)
		}
		if err != nil || a.top() != from {
			return nil
		}
		return a.push(&entryScreen{number: r.Number, lines: sheet.Tags()[0]})
	})
}

func (s *entryScreen) title() string { return fmt.Sprintf("Record %d: logbook entry", s.number) }

func (*entryScreen) help() string {
	return "Copy this into the aircraft's logbook, fill in the blanks, and sign it there."
}

func (*entryScreen) bindings() []binding { return []binding{scrollHint} }

func (s *entryScreen) view(width, height int) string {
	width = min(width, proseWidth)
	var rows []string
	for _, line := range s.lines {
		switch {
		case line.Kind == layout.Warning:
			rows = append(rows, wrap(bad.Render("! "+clean(line.Text)), width))
		case line.Label == "":
			rows = append(rows, wrap(strong.Render(clean(line.Text)), width))
		default:
			rows = append(rows, facts(width, [2]string{line.Label, line.Text}))
		}
	}
	return s.scroll.view(stack(rows...), height)
}
