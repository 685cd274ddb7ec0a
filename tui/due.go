package tui

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/history"
	"beaconbench/internal/paper"
	"beaconbench/internal/text/prose"
)

// soon is the number of days within which a date is stressed.
const soon = 60

// A period is how far ahead the due list looks.
type period struct {
	name string
	days int
}

var periods = []period{{"all dates", 1 << 30}, {"due now", 0}, {"next 30 days", 30}, {"next 90 days", 90}, {"next 12 months", 366}}

// A dueScreen lists what falls due, soonest first.
type dueScreen struct {
	app    *app
	all    []history.DueItem
	shown  list[history.DueItem]
	filter *field
	period int
	turn   int
	listed bool
	err    error
}

func newDue(a *app) *dueScreen {
	return &dueScreen{app: a, filter: searchField("tail number, owner, battery…")}
}

func (*dueScreen) title() string  { return "Due" }
func (*dueScreen) intake() intake { return takesText }

func (*dueScreen) help() string {
	return "Battery changes, inspections, registration renewals, calibrations, and the day by which a removed ELT must be back. " +
		"A failed inspection is due now. Simulated and void records give no dates.\n\n" +
		"Type to filter by tail number, owner, phone, serial number or kind of work. Tab changes the period. " +
		"The PDF has the lines that are shown, and Letters makes a reminder of them for each customer.\n\n" +
		"A date with * is the latest that it can be, because the date of registration is not known."
}

func (a *app) readDue() ([]history.DueItem, error) { return a.Shop.Due(a.ctx) }

// openDue opens an item's aircraft, or its record if its beacon is in none.
func (a *app) openDue(item history.DueItem) tea.Cmd {
	if item.Kind == history.CalibrationDue {
		return a.push(&instrumentsScreen{app: a})
	}
	if item.Craft == "" {
		return a.fetch(item.Record, a.show)
	}
	return a.push(&pageScreen{app: a, name: item.Craft, wanted: item.ID})
}

func (s *dueScreen) open() tea.Cmd {
	s.filter.fresh = true
	return latest(s.app, &s.turn, s.app.readDue, func(items []history.DueItem, err error) tea.Cmd {
		s.all, s.listed, s.err = items, true, err
		s.narrow()
		return nil
	})
}

// narrow shows the items that are within the period, and have every word of the filter.
func (s *dueScreen) narrow() {
	now, words := s.app.Shop.Now(), strings.Fields(s.filter.value())
	s.shown.set(slices.DeleteFunc(slices.Clone(s.all), func(d history.DueItem) bool {
		text := prose.Key(strings.Join([]string{d.Whose(), d.Owner, d.Phone, d.BeaconSerial, string(d.ID), string(d.Kind), d.Words()}, "|"))
		lacks := func(word string) bool { return !strings.Contains(text, prose.Key(word)) }
		return d.Days(now) > periods[s.period].days || slices.ContainsFunc(words, lacks)
	}))
}

func (s *dueScreen) bindings() []binding {
	next := binding{"tab", "period", func() tea.Cmd {
		s.period = (s.period + 1) % len(periods)
		s.narrow()
		return nil
	}}
	item, ok := s.shown.chosen()
	if !ok {
		return []binding{next}
	}
	keys := []binding{{"enter", "open", func() tea.Cmd { return s.app.openDue(item) }}, next}
	if item.Record != 0 {
		keys = append(keys, binding{"ctrl+r", "record", func() tea.Cmd { return s.app.fetch(item.Record, s.app.show) }})
	}
	return append(keys,
		binding{"ctrl+p", "PDF", func() tea.Cmd { return s.save("due", paper.DueList.PDF) }},
		binding{"ctrl+l", "letters", func() tea.Cmd { return s.save("reminders", paper.DueList.Letters) }})
}

func (s *dueScreen) input(key tea.KeyMsg) tea.Cmd {
	if isVertical(key) {
		return s.shown.input(key)
	}
	s.filter.input(key)
	s.shown.cursor = 0
	s.narrow()
	return nil
}

func (s *dueScreen) save(name string, write func(paper.DueList, io.Writer, paper.Options) ([]string, error)) tea.Cmd {
	a, items := s.app, s.shown.items
	return a.savePDF(name+"-"+a.Shop.Now().Format("20060102-150405"), func(w io.Writer, o paper.Options) ([]string, error) {
		return write(paper.DueList{Items: items, Shop: a.Shop.Letterhead(), Now: a.Shop.Now()}, w, o)
	})
}

func (s *dueScreen) view(width, height int) string {
	count := fmt.Sprintf("%d of %d, %s", len(s.shown.items), len(s.all), periods[s.period].name)
	head := stack(spread(s.filter.bar("Filter", width), count, width), gap)
	if s.err != nil {
		head = stack(head, wrap(problem(s.err), width))
	}
	item, ok := s.shown.chosen()
	switch {
	case !s.listed:
		return stack(head, "Looking…")
	case len(s.all) == 0:
		return stack(head, wrap("Nothing is due. Dates come from the batteries, inspections and registrations of jobs that passed.", width))
	case !ok:
		return stack(head, "Nothing that is due matches.")
	}
	ownerWidth := min((width-38)*2/5, 28)
	row := func(date, when, craft, owner, what string) string {
		return cell(date, 13) + cell(when, 11) + cell(craft, 12) + " " + cell(owner, ownerWidth) + "  " + cell(what, width-41-ownerWidth)
	}
	head = stack(head, pointer(false)+strong.Render(row("Date", "When", "Aircraft", "Owner", "What")))
	foot := fit(stack(gap,
		fact("Owner", clean(spaced(item.Owner, item.Phone)), width),
		fact("Beacon", clean(spaced(item.BeaconSerial, item.ID.ID().Grouped())), width),
		fact("What", clean(item.Qualified(item.Words())), width)), width, 5)
	room := below(head, below(foot, height))
	rows := s.shown.view(room, func(d history.DueItem) string {
		date := clean(string(d.Date))
		if d.Assumed {
			date += "*"
		}
		return row(date, urgency(d, s.app.Shop.Now()), dueCraft(d), clean(d.Owner), dueWhatOf(d))
	})
	return stack(head, fit(rows, width, room), foot)
}

// urgency says in a word or two how long is left.
func urgency(d history.DueItem, now time.Time) string {
	switch days := d.Days(now); {
	case d.Detail != "":
		return bad.Render("NOW")
	case days < 0:
		return bad.Render("OVERDUE")
	case days == 0:
		return doubt.Render("today")
	case days == 1:
		return doubt.Render("1 day")
	case days <= soon:
		return doubt.Render(fmt.Sprintf("%d days", days))
	default:
		return fmt.Sprintf("%d days", days)
	}
}

func dueCraft(d history.DueItem) string {
	return clean(cmp.Or(d.VesselName, d.Craft, d.BeaconSerial, string(d.ID), "Shop"))
}

// dueWhat says in short what is due.
func dueWhat(d history.DueItem) string {
	if d.Detail != "" {
		return clean("Failed: " + d.Detail)
	}
	return dueKind(d.Due)
}

// dueWhatOf adds which beacon it is, for a list in which an aircraft may have several.
func dueWhatOf(d history.DueItem) string {
	if d.Detail != "" || d.Craft == "" {
		return dueWhat(d)
	}
	return prose.List(", ", dueWhat(d), clean(d.BeaconSerial))
}

func dueKind(d history.Due) string {
	return clean(cmp.Or(map[history.DueKind]string{
		history.BatteryDue:      "Battery",
		history.InspectionDue:   "Inspection",
		history.RegistrationDue: "Registration",
		history.ReleaseDue:      "Hydrostatic release",
		history.PerformanceDue:  "Performance test",
		history.RemovalDue:      "ELT due back",
	}[d.Kind], d.What))
}
