package tui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/order"
)

// A pageScreen shows one aircraft, and starts the work on any of its beacons.
type pageScreen struct {
	app  *app
	name string
	turn int

	page    history.Page
	beacons list[history.Beacon]
	work    []bench.Record
	body    scroll
	err     error
}

func (s *pageScreen) title() string { return clean(s.name) }

func (*pageScreen) help() string {
	return "All of this is worked out from the records, and the faint numbers say from which. To put it right, correct or " +
		"void that record.\n\nChoose a beacon and press a key to start a job on it. " +
		"Close takes a lost customer off the due list, until further work is done."
}

func (s *pageScreen) open() tea.Cmd {
	a := s.app
	var work []bench.Record
	return latest(a, &s.turn, func() (page history.Page, err error) {
		err = a.Shop.History(a.ctx, func(state *history.State) { page, _ = state.Page(s.name) })
		if book, unopened := a.Shop.Logbook(a.ctx); unopened == nil {
			work, _ = book.Work(a.ctx, page.Mark) // The history has told of any record that cannot be read.
		}
		return page, err
	}, func(page history.Page, err error) tea.Cmd {
		s.page, s.work, s.err = page, work, err
		s.beacons.set(page.Aboard)
		return nil
	})
}

func (s *pageScreen) bindings() []binding {
	closing := binding{"c", "close", func() tea.Cmd { return s.app.push(newClose(s.app, s.name)) }}
	if s.page.Mark == "" {
		return []binding{closing, pageHint}
	}
	records := func() tea.Cmd {
		past := newRecords(s.app)
		past.search.set(s.page.Mark)
		return s.app.push(past)
	}
	return []binding{
		s.job(bench.Inspect, "inspect"), s.job(bench.Battery, "battery"), s.job(bench.Program, "recode"),
		s.job(bench.Remove, "remove"), s.job(bench.Install, "install"), {"h", "records", records}, closing,
	}
}

// job returns the key that opens a job's form, filled in for the chosen beacon.
func (s *pageScreen) job(task bench.Task, label string) binding {
	return binding{task.Definition().Key, label, func() tea.Cmd {
		form := newOrder(s.app, order.Job(task))
		form.prefill(order.Mark, s.page.Mark)
		// The serial number is left to be read off the case, unless it only says which one is taken out.
		if b, ok := s.beacons.chosen(); ok && !task.Has(bench.Installs) {
			form.prefill(order.BeaconKind, string(b.Place.Kind))
			if b.Place.Unit > 1 {
				form.prefill(order.Unit, strconv.Itoa(b.Place.Unit))
			}
			if task.Has(bench.Removes) {
				form.prefill(order.BeaconSerial, b.Serial.Value)
			}
		}
		return s.app.push(form)
	}}
}

func (s *pageScreen) input(key tea.KeyMsg) tea.Cmd {
	if key.Type == tea.KeyUp || key.Type == tea.KeyDown {
		return s.beacons.input(key)
	}
	return s.body.input(key)
}

func from(record int) string { return faint.Render(fmt.Sprintf(" (%d)", record)) }

// sourced draws a value with the number of its record, or nothing if it is not known.
func sourced[T ~string](f history.Fact[T]) string {
	if !f.Known() {
		return ""
	}
	return clean(string(f.Value)) + from(f.Record)
}

func spaced(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "   ")
}

func (s *pageScreen) view(width, height int) string {
	p := &s.page
	var wrong string
	if s.err != nil {
		wrong = wrap(problem(s.err), width)
	}
	return s.body.view(stack(wrong,
		fact("Closed", sourced(p.Closed), width),
		fact("Type", sourced(p.Type), width),
		fact("Owner", spaced(sourced(p.Owner.Name), sourced(p.Owner.Phone), sourced(p.Owner.Email)), width),
		section("Beacons", s.aboard(width)...),
		section("Defects and dates", s.dates(width)...),
		section("Past work", s.pastWork()...)), height)
}

func (s *pageScreen) aboard(width int) []string {
	var rows []string
	for _, a := range s.page.Absences {
		rows = append(rows, warning(fmt.Sprintf("No %s: it was removed on %s", a.Place, a.Since))+from(a.Record))
	}
	for i := range s.beacons.items {
		b := &s.beacons.items[i]
		id := faint.Render("ID not known")
		if b.ID.Known() {
			id = strong.Render(b.ID.Value.ID().Grouped()) + from(b.ID.Record)
		}
		battery := ""
		if b.Battery.Known() {
			battery = "battery " + sourced(b.Battery)
		}
		details := stack(spaced(id, battery), clean(b.Title()))
		rows = append(rows, beside(pointer(i == s.beacons.cursor)+cell(b.Place.String(), 22), wrap(details, width-24)))
	}
	return rows
}

func (s *pageScreen) dates(width int) []string {
	var rows []string
	for _, item := range s.page.Due {
		what := clean(item.Words())
		if item.Assumed {
			what += ", at the latest"
		}
		when := cell(clean(string(item.Date)), 12) + cell(daysLeft(item.Days(s.app.Shop.Now())), 16)
		rows = append(rows, beside(when, wrap(what+from(item.Record), width-28)))
	}
	return rows
}

func (s *pageScreen) pastWork() []string {
	var rows []string
	for i := range s.work {
		r := &s.work[i]
		title := taskTitle(r.Task)
		rows = append(rows, cell(r.Started.Format(time.DateOnly), 12)+cell(clean(title), 16)+
			verdictStyle(r.Verdict).Render(clean(r.Headline()))+from(r.Number))
	}
	return rows
}
