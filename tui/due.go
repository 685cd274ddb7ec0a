package tui

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/paper"
)

// soon is the number of days within which a date is stressed.
const soon = 60

// A dueScreen lists what falls due, soonest first.
type dueScreen struct {
	list[history.DueItem]
	app    *app
	turn   int
	listed bool
	err    error
}

func (*dueScreen) title() string { return "Due" }

func (*dueScreen) help() string {
	return "Battery changes, inspections and registration renewals, and the day by which a removed ELT must be back. What an inspection has failed is due now. Simulated and void records give none.\n\n" +
		"A date with * is the latest that it can be: the day of registration was not given."
}

func (s *dueScreen) open() tea.Cmd {
	a := s.app
	return latest(a, &s.turn, func() (items []history.DueItem, err error) {
		err = a.Shop.History(a.ctx, func(state *history.State) { items = state.Due() })
		return items, err
	}, func(items []history.DueItem, err error) tea.Cmd {
		s.set(items)
		if s.listed, s.err = true, err; err != nil && items != nil {
			a.complain(err)
		}
		return nil
	})
}

func (s *dueScreen) bindings() []binding {
	item, ok := s.chosen()
	if !ok {
		return nil
	}
	keys := []binding{listHint, {"enter", "open its record", func() tea.Cmd { return s.app.fetch(item.Record, s.app.show) }}, {"p", "PDF", s.print}}
	if item.Craft != "" {
		keys = append(keys, binding{"a", "aircraft", func() tea.Cmd { return s.app.push(&pageScreen{app: s.app, name: item.Craft}) }})
	}
	return keys
}

func (s *dueScreen) print() tea.Cmd {
	a := s.app
	list := paper.DueList{Items: s.items, Shop: a.settings.Name, Now: a.Shop.Now()}
	return a.savePDF("due-"+a.Shop.Now().Format("20060102-150405"), list.PDF)
}

func (s *dueScreen) view(width, height int) string {
	item, ok := s.chosen()
	switch {
	case s.err != nil && !ok:
		return wrap(problem(s.err), width)
	case !s.listed:
		return "Looking…"
	case !ok:
		return wrap("Nothing is due. Dates come from a passed job's battery expiry, inspections and registration. Simulated jobs give none.", width)
	}
	row := func(date, when, whose, what string) string {
		return cell(date, 12) + cell(when, 15) + cell(whose, 15) + " " + cell(what, max(width-45, 1))
	}
	foot := fit(stack(gap,
		fact("Record "+strconv.Itoa(item.Record), identity(item.ID.ID().Message()), width),
		fact("Owner", clean(strings.TrimSpace(item.Owner+" "+item.Phone)), width),
		fact("Beacon serial", clean(item.BeaconSerial), width)), width, 4)
	rows := s.list.view(height-5, func(d history.DueItem) string {
		date := clean(string(d.Date))
		if d.Assumed {
			date += "*"
		}
		return row(date, daysLeft(d.Days(s.app.Shop.Now())), clean(cmp.Or(d.Craft, d.BeaconSerial, string(d.ID))), clean(d.Words()))
	})
	return stack(pointer(false)+strong.Render(row("Date", "When", "Aircraft", "What")), fit(rows, width, height-5), foot)
}

func daysLeft(days int) string {
	switch {
	case days < 0:
		return bad.Render(fmt.Sprintf("OVERDUE %d d", -days))
	case days == 0:
		return doubt.Render("today")
	case days <= soon:
		return doubt.Render(fmt.Sprintf("in %d d", days))
	}
	return fmt.Sprintf("in %d d", days)
}

// dueDates draws what falls due after a record.
func dueDates(r *bench.Record, width int) string {
	var rows []string
	for _, d := range r.Due {
		text := clean(d.What)
		if d.Assumed {
			text += ", at the latest"
		}
		rows = append(rows, fact(clean(string(d.Date)), text, width))
	}
	return section("Next due", rows...)
}
