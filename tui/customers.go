package tui

import (
	"errors"
	"fmt"
	"os"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/fleet"
)

// A closeScreen takes an aircraft off the due list.
type closeScreen struct {
	form
	app    *app
	name   string
	saving bool
}

func newClose(a *app, name string) *closeScreen {
	return &closeScreen{app: a, name: name, form: form{box: 36, fields: []*field{proseField("why", "Reason", "It goes on the record")}}}
}

const closeEffect = "The aircraft leaves the due list. Its records stay, and any new work on it brings it back."

func (s *closeScreen) title() string { return "Close " + clean(s.name) }

func (*closeScreen) help() string { return closeEffect + formHelp }

func (s *closeScreen) bindings() []binding {
	// Not Enter, which a scanner sends.
	return []binding{{"ctrl+s", "close it", s.save}}
}

func (s *closeScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.edit(key) {
		s.mark()
	}
	return nil
}

func (s *closeScreen) save() tea.Cmd {
	a, why := s.app, s.answers()["why"]
	if why == "" {
		s.refuse("why", errors.New("type the reason"))
	}
	if why == "" || s.saving {
		return nil
	}
	s.saving = true
	return background(a, func() (bench.Record, error) { return a.Shop.CloseCraft(a.ctx, s.name, why) },
		func(entry bench.Record, err error) tea.Cmd {
			s.saving = false
			if err != nil {
				a.complain(err)
				return nil
			}
			a.inform(fmt.Sprintf("Saved as record %d.", entry.Number))
			if a.top() != screen(s) {
				return nil
			}
			return a.pop()
		})
}

func (s *closeScreen) view(width, height int) string {
	head := stack(wrap(closeEffect, width), gap)
	return stack(head, s.form.view(width, below(head, height)))
}

// An importScreen takes in the shop's own customer list.
type importScreen struct {
	form
	app     *app
	reading bool
	list    *fleet.Customers
	report  scroll
}

func newImport(a *app) *importScreen {
	return &importScreen{app: a, form: form{box: 34, fields: []*field{
		textField("file", "List", "A CSV, TSV or XLSX file"),
		textField("rules", "Country", "Only if tail numbers have no prefix"),
	}}}
}

func (*importScreen) title() string { return "Import a customer list" }

func (*importScreen) help() string {
	return "The list has a row for each beacon, under headings such as Tail, Customer, Phone, E-mail, ELT S/N, Hex ID, " +
		"Battery expiry and Last inspection. It never replaces what a job has recorded, and it does not confirm any ID. " +
		"It is safe to import it again." + formHelp
}

func (s *importScreen) bindings() []binding {
	return append(s.hints(), binding{"enter", "import", s.read}, pageHint)
}

func (s *importScreen) input(key tea.KeyMsg) tea.Cmd {
	if key.Type == tea.KeyPgUp || key.Type == tea.KeyPgDown {
		return s.report.input(key)
	}
	if s.edit(key) {
		s.mark()
	}
	return nil
}

func (s *importScreen) read() tea.Cmd {
	if s.reading {
		return nil
	}
	s.reading = true
	a, typed := s.app, s.answers()
	return background(a, func() (*fleet.Customers, error) {
		file, err := os.Open(unquoted(typed["file"]))
		if err != nil {
			return nil, fmt.Errorf("the list cannot be read: %w", err)
		}
		defer file.Close()
		list, err := fleet.ReadCustomers(file, fleet.Options{Rules: typed["rules"]})
		if err != nil {
			return nil, err
		}
		return list, list.Import(a.ctx, a.Shop)
	}, func(list *fleet.Customers, err error) tea.Cmd {
		s.reading, s.list = false, list
		if err != nil {
			a.complain(err)
		}
		return nil
	})
}

func (s *importScreen) view(width, height int) string {
	head := stack(s.form.view(width, len(s.fields)+1), gap)
	switch {
	case s.reading:
		return stack(head, "Importing…")
	case s.list == nil:
		return head
	}
	rows := []string{strong.Render(s.list.Tally()), wrap(worded(s.list.Understood().WithoutAdvice()), width), warnings(s.list.Warnings, width)}
	for i := range s.list.Rows {
		row := &s.list.Rows[i]
		if row.Faulty() {
			rows = append(rows, wrap(bad.Render(fmt.Sprintf("Row %d is left out: %s", row.Number, worded(row.Fault))), width))
		}
		for _, text := range row.Warnings {
			rows = append(rows, wrap(warning(fmt.Sprintf("Row %d: %s", row.Number, text)), width))
		}
	}
	return stack(head, s.report.view(stack(rows...), below(head, height)))
}
