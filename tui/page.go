package tui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"beaconbench/internal/bench"
	"beaconbench/internal/history"
)

// A pageScreen shows one aircraft, and starts the work on any of its beacons.
type pageScreen struct {
	app  *app
	name string
	// wanted is the ID of the beacon to start on, if any.
	wanted history.HexID
	turn   int

	page    history.Page
	beacons list[history.Beacon]
	work    []bench.Record
	body    scroll
	err     error
}

// noBeacon stands where none of an aircraft's beacons is meant.
var noBeacon history.Beacon

// craftOf returns as much of a page as names a record's aircraft or vessel.
func craftOf(r *bench.Record) history.Page {
	return history.Page{Craft: history.Craft{Name: r.Aircraft.String(), Mark: string(r.Aircraft.Mark)}}
}

func (s *pageScreen) title() string { return "Aircraft " + clean(s.name) }

func (*pageScreen) help() string {
	return "Choose a beacon with ↑ and ↓, and press a key to start a job on it. " +
		"Close takes a former customer off the due list, until more work is done.\n\n" +
		"All of this comes from the records. " +
		"To change something here, correct or void that record."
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
		if i := slices.IndexFunc(page.Aboard, func(b history.Beacon) bool { return b.ID.Value.Matches(s.wanted) }); i >= 0 {
			s.beacons.cursor, s.wanted = i, ""
		}
		return nil
	})
}

func (s *pageScreen) bindings() []binding {
	if s.page.Name == "" {
		return nil
	}
	keys := []binding{
		s.job(bench.Inspect, "inspect"), s.job(bench.Battery, "new battery"), s.job(bench.Program, "recode"),
		s.job(bench.Remove, "remove"), s.job(bench.Install, "add a beacon"), s.job(bench.Perform, "performance"),
	}
	if s.page.Mark != "" {
		keys = append(keys, binding{"h", "history", func() tea.Cmd {
			past := newRecords(s.app)
			past.search.set(s.page.Mark)
			return s.app.push(past)
		}})
	}
	return append(keys, binding{"c", "close", func() tea.Cmd { return s.app.push(newClose(s.app, s.name)) }}, pageHint)
}

// job returns the key that opens a job's form, filled in for the chosen beacon.
func (s *pageScreen) job(task bench.Task, label string) binding {
	return binding{task.Definition().Key, label, func() tea.Cmd {
		form := newOrder(s.app, task)
		b, _ := s.beacons.chosen()
		form.putCraft(s.page, b)
		return s.app.push(form)
	}}
}

func (s *pageScreen) input(key tea.KeyMsg) tea.Cmd {
	switch {
	case s.page.Name == "":
		return nil
	case key.Type == tea.KeyEnter:
		return s.job(bench.Inspect, "").do()
	case pressed(key) == "+":
		return s.job(bench.Install, "").do()
	case key.Type == tea.KeyUp, key.Type == tea.KeyDown:
		s.body = scroll{}
		return s.beacons.input(key)
	}
	return s.body.input(key)
}

func from(record int) string { return faint.Render(fmt.Sprintf("  record %d", record)) }

func shown[T ~string](f history.Fact[T]) string { return clean(string(f.Value)) }

func placeTitle(p history.Place) string {
	title := clean(p.String())
	return strings.ToUpper(title[:1]) + title[1:]
}

func absences(p *history.Page, width int) []string {
	var rows []string
	for _, a := range p.Absences {
		rows = append(rows, wrap(warning(fmt.Sprintf("No %s since %s", a.Place, a.Since)), width))
	}
	return rows
}

func (s *pageScreen) view(width, height int) string {
	p := &s.page
	var wrong string
	if s.err != nil {
		wrong = wrap(problem(s.err), width)
	}
	head := stack(wrong,
		wrap(spaced(strong.Render(clean(p.Name)), shown(p.VesselName), shown(p.Type)), width),
		wrap(spaced(shown(p.Owner.Name), shown(p.Owner.Phone), shown(p.Owner.Email)), width),
		fact("Closed", shown(p.Closed), width))
	lower := stack(box("Due", width, s.dates), box("Past work", width, s.pastWork))
	if half := width / 2; width >= wideWidth {
		lower = beside(box("Due", half, s.dates), box("Past work", width-half, s.pastWork))
	}
	if b, _ := s.beacons.chosen(); b.Samples != nil {
		lower = stack(lower, box("Readings", width, s.readings))
	}
	return s.body.view(stack(head, box("Beacons", width, s.aboard), lower), height)
}

func (s *pageScreen) aboard(width int) string {
	placeWidth := 0
	for _, b := range s.beacons.items {
		placeWidth = max(placeWidth, lipgloss.Width(placeTitle(b.Place))+2)
	}
	rows := absences(&s.page, width)
	for i := range s.beacons.items {
		b := &s.beacons.items[i]
		id, battery := faint.Render("ID not known"), ""
		if b.ID.Known() {
			id = strong.Render(b.ID.Value.ID().Grouped())
		}
		if b.Battery.Known() {
			battery = "battery " + shown(b.Battery)
		}
		if b.Used.Known() {
			battery += ", used " + history.Minutes(b.Used.Value)
		}
		details := wrap(stack(clean(b.Title()), spaced(id, battery)), width-placeWidth-2)
		rows = append(rows, beside(pointer(i == s.beacons.cursor)+cell(placeTitle(b.Place), placeWidth), details))
	}
	return stack(rows...)
}

// readings draws those of the chosen beacon, newest first.
func (s *pageScreen) readings(width int) string {
	var rows []string
	b, _ := s.beacons.chosen()
	for _, sample := range slices.Backward(b.Samples) {
		rows = append(rows, beside(cell(string(sample.Date), 12), wrap(clean(sample.Readings), width-12)))
	}
	return stack(rows...)
}

func (s *pageScreen) dates(width int) string {
	var rows []string
	for _, item := range s.page.Due {
		what := item.Qualified(dueWhat(item))
		if len(s.page.Aboard) > 1 {
			what = item.Qualified(dueWhatOf(item))
		}
		when := cell(clean(string(item.Date)), 12) + cell(urgency(item, s.app.Shop.Now()), 11)
		rows = append(rows, beside(when, wrap(what+from(item.Record), width-23)))
	}
	return stack(rows...)
}

func (s *pageScreen) pastWork(int) string {
	var rows []string
	for i := range s.work {
		r := &s.work[i]
		rows = append(rows, cell(r.Started.Format(time.DateOnly), 12)+cell(clean(taskTitle(r.Task)), 13)+
			verdictStyle(r.Verdict).Render(clean(r.Headline()))+from(r.Number))
	}
	return stack(rows...)
}
