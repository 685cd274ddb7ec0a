package tui

import (
	"errors"
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
)

// An amendScreen makes the entry that corrects a record, or voids it.
type amendScreen struct {
	form
	of              *resultScreen
	voiding, saving bool
}

func newAmend(of *resultScreen, voiding bool) *amendScreen {
	s := &amendScreen{of: of, voiding: voiding, form: form{box: 30, fields: []*field{
		proseField("why", "Reason", "It goes on the new record"),
		proseField("by", "Your name", "").set(of.app.settings.Technician),
	}}}
	if !voiding {
		for _, f := range order.With(order.Correctable) {
			s.fields = append(s.fields, of.app.boxFor(f).set(f.OnRecord(&of.record)))
		}
	}
	return s
}

func (s *amendScreen) title() string {
	if s.voiding {
		return fmt.Sprintf("Void record %d", s.of.record.Number)
	}
	return fmt.Sprintf("Correct record %d", s.of.record.Number)
}

func (s *amendScreen) help() string { return s.effect() + formHelp }

func (s *amendScreen) effect() string {
	if s.voiding {
		return "The record is kept, but a new one marks it void. It then gives no due dates. This cannot be undone."
	}
	return "The record is kept, and a new one replaces it. What was received, and the result, cannot be changed."
}

func (s *amendScreen) bindings() []binding {
	// Not Enter, which a scanner sends.
	save := binding{"ctrl+s", "save the correction", s.save}
	if s.voiding {
		save.label = "void it"
	}
	return append(s.hints(), binding{"enter", "next", func() tea.Cmd { s.moveTo(s.focus + 1); return nil }}, save)
}

func (s *amendScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.edit(key) {
		s.mark()
	}
	return nil
}

// changes returns only what was edited: a field cannot hold every text that a record can.
func (s *amendScreen) changes() order.Answers {
	changed := order.Answers{}
	for _, f := range s.fields {
		if f.of != nil && f.value() != textField("", "", "").set(f.of.OnRecord(&s.of.record)).value() {
			changed[f.of.Name] = []string{f.value()}
		}
	}
	return changed
}

func (s *amendScreen) save() tea.Cmd {
	a, number, voiding, typed, changes := s.of.app, s.of.record.Number, s.voiding, s.answers(), s.changes()
	if typed["why"] == "" {
		s.refuse("why", errors.New("type the reason"))
		return nil
	}
	if s.saving {
		return nil
	}
	s.saving = true
	return background(a, func() (entry bench.Record, err error) {
		book, err := a.Shop.Logbook(a.ctx)
		if err != nil {
			return entry, err
		}
		// Another copy of the program may have amended it meanwhile.
		r, err := book.Get(a.ctx, number)
		if err != nil {
			return entry, err
		}
		if voiding {
			entry, err = r.Voiding(typed["why"], typed["by"], a.Shop.Now())
		} else {
			entry, err = order.Correct(a.Shop, &r, changes, typed["why"], typed["by"])
		}
		if err == nil {
			err = a.Shop.Keep(a.ctx, &entry)
		}
		return entry, err
	}, s.saved)
}

func (s *amendScreen) saved(entry bench.Record, err error) tea.Cmd {
	a := s.of.app
	if s.saving = false; err != nil {
		a.complain(err)
		return nil
	}
	s.of.record, s.of.past, s.of.scroll = entry, true, scroll{}
	if a.inform(fmt.Sprintf("Saved as record %d.", entry.Number)); a.top() == screen(s) {
		return a.pop()
	}
	return nil
}

func (s *amendScreen) view(width, height int) string {
	head := stack(fact("Hex ID", identity(s.of.record.IntendedID.Message()), width), gap, wrap(s.effect(), width), gap)
	return stack(head, s.form.view(width, below(head, height)))
}
