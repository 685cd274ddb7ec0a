package tui

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/fleet"
	"beaconbench/internal/text/prose"
)

// A listScreen opens a spreadsheet as the fleet's queue.
type listScreen struct {
	form
	of      *fleetScreen
	reading bool
}

func newListScreen(of *fleetScreen) *listScreen {
	work := textField("task", "Work", "Program or inspect each beacon")
	work.choices, work.placeholder = []string{"", string(bench.Inspect)}, string(bench.Program)
	return &listScreen{of: of, form: form{box: 28, fields: []*field{
		textField("file", "List", "A CSV, TSV or XLSX file"),
		work,
		textField("rules", "Country rules", "For rows that name no country"),
		proseField("work-order", "Work order", "For the records"),
		textField("only", "Only", "These tail numbers: A, B, C"),
		textField("where", "Where", "Rows with HEADING=VALUE"),
		textField("encoding", "Encoding", "Only if it is guessed wrongly"),
		textField("sheet", "Sheet", "Only if the wrong one is read"),
	}}}
}

func (*listScreen) title() string { return "Fleet: open a list" }

func (*listScreen) help() string {
	return "The list has a row for each beacon, under headings such as Registration, Mode S, Rules, Kind, Unit, GPS, " +
		"Owner and Beacon serial. " +
		"The list becomes a queue of work: beacons to inspect, or beacons to program with the code that each row calls for. " +
		"Nothing is written to a beacon yet." + formHelp
}

func (s *listScreen) bindings() []binding {
	return append(s.hints(), binding{"enter", "open", func() tea.Cmd { return s.read(false, nil) }},
		binding{"ctrl+o", "columns", func() tea.Cmd { return s.read(true, nil) }})
}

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

// read opens the list, and first shows its columns if that is asked for or any is in doubt.
func (s *listScreen) read(showColumns bool, chosen []string) tea.Cmd {
	if s.reading {
		return nil
	}
	s.reading = true
	a, typed, from := s.of.app, s.answers(), s.of.app.top()
	o := fleet.Options{Rules: typed["rules"], Encoding: typed["encoding"], Sheet: typed["sheet"], Columns: chosen}
	if typed["only"] != "" {
		o.Only = []string{typed["only"]}
	}
	if typed["where"] != "" {
		o.Where = []string{typed["where"]}
	}
	inDoubt := func(l *fleet.List) bool {
		return showColumns || from == screen(s) && slices.ContainsFunc(l.Columns(), func(c fleet.Column) bool { return c.Doubt != "" })
	}
	path, task := unquoted(typed["file"]), cmp.Or(bench.Task(typed["task"]), bench.Program)
	return background(a, func() (*fleet.List, error) {
		l, err := a.readList(path, o)
		if err != nil || inDoubt(l) {
			return l, err
		}
		check := l.Inspections
		if task.Writes() {
			check = l.Plan
		}
		if err := check(a.ctx, a.Shop); err != nil {
			return nil, err
		}
		_, err = fleet.NewQueue(a.Shop.Dir, filepath.Base(path), l, task, a.Shop.Now())
		return l, err
	}, func(l *fleet.List, err error) tea.Cmd {
		switch s.reading = false; {
		case a.top() != from:
			return nil
		case err != nil && from != screen(s):
			a.complain(err)
			return nil
		case err != nil:
			s.refuse("file", err)
			s.focused().fresh = false
			return nil
		case inDoubt(l):
			return a.push(newColumnsScreen(s, l))
		}
		return s.showQueue(l)
	})
}

func (s *listScreen) showQueue(l *fleet.List) tea.Cmd {
	a := s.of.app
	a.inform(l.Brief())
	if len(l.Warnings) > 0 {
		a.caution(worded(prose.Join(l.Warnings, ". ")))
	}
	s.of.items, s.of.advance = list[*fleet.Item]{}, true
	if a.stack = a.stack[:slices.Index(a.stack, screen(s))+1]; a.holds(s.of) {
		return a.pop()
	}
	return a.replace(s.of)
}

func (a *app) readList(path string, o fleet.Options) (*fleet.List, error) {
	if path == "" {
		return nil, errors.New("type the path of the list")
	}
	if err := o.Check(a.Shop); err != nil {
		return nil, err
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("the list cannot be read: %w", err)
	}
	defer f.Close()
	return fleet.Read(f, o)
}

func (s *listScreen) view(width, height int) string {
	var note string
	if q := s.of.queue; s.reading {
		note = "Reading the list…"
	} else if q != nil {
		note = warning(fmt.Sprintf("This replaces the queue of %s, in which %d are waiting. Its records are kept, but save its PDF first.", q.Name, q.Count(fleet.Waiting)))
	}
	foot := stack(gap, wrap(note, width))
	return stack(s.form.view(width, below(foot, height)), foot)
}

// A columnsScreen shows what each column of a list is read as, and lets that be changed.
type columnsScreen struct {
	form
	of      *listScreen
	columns []fleet.Column
}

func newColumnsScreen(of *listScreen, l *fleet.List) *columnsScreen {
	s := &columnsScreen{of: of, form: form{box: 19}, columns: l.Columns()}
	// Those that are read come first, then those in doubt: a register has dozens of others.
	rank := func(c fleet.Column) int {
		return slices.Index([]bool{c.Meaning != fleet.Carry, c.Doubt != "", true}, true)
	}
	slices.SortStableFunc(s.columns, func(a, b fleet.Column) int { return rank(a) - rank(b) })
	for _, c := range s.columns {
		hint := c.Example
		if c.Doubt != "" {
			hint = "Not read: " + c.Doubt
		}
		f := textField(c.Heading, strings.TrimSpace(cell(clean(c.Heading), 22)), clean(hint))
		f.choices, f.placeholder = append([]string{""}, fleet.Meanings()[1:]...), "not read"
		if c.Meaning != fleet.Carry {
			f.set(c.Meaning)
		}
		s.fields = append(s.fields, f)
	}
	return s
}

func (*columnsScreen) title() string { return "Fleet: the list's columns" }

func (*columnsScreen) help() string {
	return "Each heading has beside it what its column is read as, and a value from the list. " +
		"A column that is not read is only carried through. " +
		"The serial is the number to be coded, and the beacon serial the one on the case; an airframe's serial number is neither." + formHelp
}

func (s *columnsScreen) bindings() []binding {
	return append(s.hints(), binding{"enter", "open", func() tea.Cmd {
		var chosen []string
		for i, c := range s.columns {
			if meaning := cmp.Or(s.fields[i].value(), fleet.Carry); meaning != c.Meaning {
				chosen = append(chosen, meaning+"="+c.Heading)
			}
		}
		return s.of.read(false, chosen)
	}})
}

func (s *columnsScreen) input(key tea.KeyMsg) tea.Cmd {
	s.edit(key)
	return nil
}
