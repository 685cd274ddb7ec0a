package tui

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/fleet"
)

// A listScreen opens a spreadsheet as the fleet's queue.
type listScreen struct {
	form
	of      *fleetScreen
	reading bool
}

func newListScreen(of *fleetScreen) *listScreen {
	return &listScreen{of: of, form: form{box: 34, fields: []*field{
		textField("file", "List", "A CSV, TSV or XLSX file"),
		textField("rules", "Rules", "For rows that name no country"),
		proseField("work-order", "Work order", "For the records"),
		textField("encoding", "Encoding", "Only if it is guessed wrongly"),
		textField("sheet", "Sheet", "Only if the wrong one is read"),
	}}}
}

func (*listScreen) title() string { return "Fleet: open a list" }

func (*listScreen) help() string {
	return "The list has a row for each beacon, under headings such as Registration, Mode S, Rules, Kind, Unit, GPS, Owner and Beacon serial. " +
		"Each row is given its code, and the list becomes a queue of work. Nothing is written to a beacon yet." + formHelp
}

func (s *listScreen) bindings() []binding { return append(s.hints(), binding{"enter", "open", s.read}) }

var _ opener = (*listScreen)(nil)

func (s *listScreen) open() tea.Cmd {
	if f := s.field("rules"); f.value() == "" {
		f.set(s.of.app.settings.Rules)
	}
	return nil
}

func (s *listScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.edit(key) {
		s.mark()
	}
	return nil
}

func (s *listScreen) read() tea.Cmd {
	if s.reading {
		return nil
	}
	s.reading = true
	a, typed := s.of.app, s.answers()
	return background(a, func() ([]string, error) { return a.queueList(typed) }, func(doubts []string, err error) tea.Cmd {
		if s.reading = false; err != nil {
			s.refuse("file", err)
			s.focused().fresh = false
			return nil
		}
		if a.top() != screen(s) {
			return nil
		}
		if len(doubts) > 0 {
			a.caution(strings.Join(doubts, ". "))
		}
		s.of.items, s.of.advance = list[*fleet.Item]{}, true
		if a.holds(s.of) {
			return a.pop()
		}
		return a.replace(s.of)
	})
}

// queueList makes a file the shop's queue, and returns the doubts about it as a whole.
func (a *app) queueList(typed answers) ([]string, error) {
	path := unquoted(typed["file"])
	if path == "" {
		return nil, errors.New("give the path of the list")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("the list cannot be read: %w", err)
	}
	defer f.Close()
	l, err := fleet.Read(f, fleet.Options{Rules: typed["rules"], Encoding: typed["encoding"], Sheet: typed["sheet"]})
	if err != nil {
		return nil, err
	}
	if err := l.Plan(a.ctx, a.Shop); err != nil {
		return nil, err
	}
	_, err = fleet.NewQueue(a.Shop.Dir, filepath.Base(path), l, a.Shop.Now())
	return l.Warnings, err
}

func (s *listScreen) view(width, height int) string {
	var note string
	if q := s.of.queue; s.reading {
		note = "Reading the list…"
	} else if q != nil {
		note = warning(fmt.Sprintf("This takes the place of the queue of %s, in which %d are waiting. Its records stay in the logbook, but save its PDF first.", q.Name, q.Count(fleet.Waiting)))
	}
	foot := stack(gap, wrap(note, width))
	return stack(s.form.view(width, below(foot, height)), foot)
}
