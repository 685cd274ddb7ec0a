package tui

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop/logbook"
)

// mostListed is how many records are listed at once. A search finds the older ones.
const mostListed = 200

// A recordsScreen searches the logbook.
type recordsScreen struct {
	app    *app
	search *field
	found  list[bench.Record]
	// scope is the place in scopes of what is searched.
	scope int
	turn  int
	// stale is set while found does not yet answer the search.
	stale bool
	err   error
}

// scopes are what a search can look in. The first is quick, and the others read every record.
var scopes = []struct {
	name, placeholder string
	field             func(*logbook.Query) *string
}{
	{"Search", "tail number, ID, serial, owner, date…", func(q *logbook.Query) *string { return &q.Text }},
	{"Technician", "part of a name", func(q *logbook.Query) *string { return &q.Technician }},
	{"Model", "a beacon's model or manufacturer", func(q *logbook.Query) *string { return &q.Model }},
	{"Instrument", "its name or serial number", func(q *logbook.Query) *string { return &q.Instrument }},
}

func (s *recordsScreen) nextScope() tea.Cmd {
	s.scope = (s.scope + 1) % len(scopes)
	s.search.placeholder = scopes[s.scope].placeholder
	return s.find(nil)
}

func newRecords(a *app) *recordsScreen {
	return &recordsScreen{app: a, search: searchField(scopes[0].placeholder)}
}

func (*recordsScreen) title() string { return "Records" }

func (*recordsScreen) intake() intake { return takesText }

func (*recordsScreen) help() string {
	return "Every attempt is kept, newest first. Type, paste or scan part of a tail number, a hex ID, " +
		"a beacon's serial number or an owner's name to narrow the list, " +
		"or a result such as fail, or a date such as 2026-03.\n\nA record that was voided or superseded says so in place of its result. " +
		"PDF saves the chosen record as a PDF in the current folder."
}

func (s *recordsScreen) bindings() []binding {
	return []binding{
		listHint, {"enter", "open", s.withChosen(s.app.show)}, {"ctrl+p", "PDF", s.withChosen(s.app.saveRecord)},
		{"tab", "by technician, model…", s.nextScope},
	}
}

func (a *app) show(r bench.Record) tea.Cmd {
	return a.push(&resultScreen{app: a, record: r, past: true})
}

// fetch acts on a whole record, with its pictures and its signature checked,
// unless the technician has moved on meanwhile.
func (a *app) fetch(number int, act func(bench.Record) tea.Cmd) tea.Cmd {
	from := a.top()
	return background(a, func() (bench.Record, error) {
		book, err := a.Shop.Logbook(a.ctx)
		if err != nil {
			return bench.Record{}, err
		}
		return book.Get(a.ctx, number)
	}, func(r bench.Record, err error) tea.Cmd {
		if err != nil {
			a.complain(err)
		} else if a.top() == from {
			return act(r)
		}
		return nil
	})
}

// withChosen acts on the chosen record. A scanner's Enter comes before the
// search has answered, so it waits for that.
func (s *recordsScreen) withChosen(act func(bench.Record) tea.Cmd) func() tea.Cmd {
	now := func() tea.Cmd {
		s.search.fresh = true
		if r, ok := s.found.chosen(); ok && s.app.top() == screen(s) {
			return s.app.fetch(r.Number, act)
		}
		return nil
	}
	return func() tea.Cmd {
		if s.stale {
			return s.find(now)
		}
		return now()
	}
}

func (s *recordsScreen) open() tea.Cmd {
	s.search.fresh = true
	return s.find(nil)
}

func (s *recordsScreen) find(then func() tea.Cmd) tea.Cmd {
	s.stale = true
	query := logbook.Query{Limit: mostListed}
	*scopes[s.scope].field(&query) = s.search.value()
	return latest(s.app, &s.turn, func() ([]bench.Record, error) {
		book, err := s.app.Shop.Logbook(s.app.ctx)
		if errors.Is(err, logbook.ErrNone) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		return book.Search(s.app.ctx, query)
	}, func(records []bench.Record, err error) tea.Cmd {
		if len(records) != len(s.found.items) {
			s.found.cursor = 0
		}
		s.found.set(records)
		if s.stale, s.err = false, err; then == nil {
			return nil
		}
		return then()
	})
}

func (s *recordsScreen) input(key tea.KeyMsg) tea.Cmd {
	if isVertical(key) {
		return s.found.input(key)
	}
	s.search.input(key)
	s.found.cursor = 0
	return s.find(nil)
}

func (s *recordsScreen) view(width, height int) string {
	var note string
	if len(s.found.items) == mostListed {
		note = fmt.Sprintf("The newest %d", mostListed)
	}
	head := stack(spread(s.search.bar(scopes[s.scope].name, width), faint.Render(note), width), gap)
	if s.err != nil {
		head = stack(head, wrap(problem(s.err), width))
	}
	switch {
	case len(s.found.items) > 0:
	case s.err != nil:
		return head
	case s.stale:
		return stack(head, "Searching…")
	case s.search.value() == "":
		return stack(head, "There are no records yet.")
	default:
		return stack(head, "No record matches.")
	}
	head = stack(head, pointer(false)+strong.Render(recordRow(width, "No.", "Date", "Work", "Aircraft", "Hex ID", "Result", "Beacon serial", "Owner", "Technician")))
	return stack(head, s.found.view(below(head, height), func(r bench.Record) string {
		result, style := strings.ToUpper(string(r.Verdict)), verdictStyle(r.Verdict)
		if r.IDOnly {
			result += " ID only"
		}
		if fate := fate(&r); fate != "" {
			result, style = fate, faint
		}
		if r.Simulated {
			result += " (sim)"
		}
		return recordRow(width, strconv.Itoa(r.Number), r.Started.Format("2006-01-02 15:04"), clean(string(r.Task)), clean(r.Aircraft.String()),
			r.IntendedID.Short().String(), style.Render(clean(result)), clean(r.BeaconSerial), clean(r.Owner), clean(r.Technician))
	}))
}

// recordRow lays out as many of a record's columns as fit.
func recordRow(width int, columns ...string) string {
	row, used := "", 2
	for i, w := range []int{5, 16, 7, 9, 15, 18, 18, 20, 20} {
		if used += w + 1; used > width {
			break
		}
		row += cell(columns[i], w) + " "
	}
	return row
}
