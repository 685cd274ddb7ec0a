package tui

import (
	"cmp"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/history"
)

// An aircraftScreen lists and searches the shop's aircraft and beacons.
type aircraftScreen struct {
	app    *app
	search *field
	found  list[match]
	turn   int
	// stale is set while found does not yet answer the search.
	stale bool
	err   error
}

// A match is one line of that list. Its craft is "" for a beacon that is in none.
type match struct {
	craft   string
	columns [3]string
	urgent  bool
}

func newAircraft(a *app) *aircraftScreen {
	return &aircraftScreen{app: a, search: textField("search", "Search", "")}
}

func (*aircraftScreen) title() string { return "Aircraft" }

func (*aircraftScreen) typing() bool { return true }

func (*aircraftScreen) help() string {
	return "Every aircraft and vessel that the records know, and the beacons on the shelf. Type part of a mark, an owner or " +
		"a phone number, or type or scan a beacon's serial number or hex ID to see where it is now.\n\n" +
		"Import takes in the shop's own customer list, so that the due list is useful from the first day."
}

func (s *aircraftScreen) bindings() []binding {
	return []binding{
		listHint, {"enter", "open", s.enter},
		{"ctrl+o", "import a customer list", func() tea.Cmd { return s.app.push(newImport(s.app)) }},
	}
}

// enter waits for the search, since a scanner's Enter comes before that has answered.
func (s *aircraftScreen) enter() tea.Cmd {
	if s.stale {
		return s.find(s.enter)
	}
	s.search.fresh = true
	if m, ok := s.found.chosen(); ok && m.craft != "" && s.app.top() == screen(s) {
		return s.app.push(&pageScreen{app: s.app, name: m.craft})
	}
	return nil
}

func (s *aircraftScreen) open() tea.Cmd {
	s.search.fresh = true
	return s.find(nil)
}

func (s *aircraftScreen) find(then func() tea.Cmd) tea.Cmd {
	s.stale = true
	a, text := s.app, s.search.value()
	return latest(a, &s.turn, func() (found []match, err error) {
		err = a.Shop.History(a.ctx, func(state *history.State) { found = matches(state.Search(text)) })
		return found, err
	}, func(found []match, err error) tea.Cmd {
		s.found.set(found)
		s.stale, s.err = false, err
		if then == nil {
			return nil
		}
		return then()
	})
}

func matches(crafts []history.Page, beacons []history.Located) []match {
	var found []match
	for i := range crafts {
		p := &crafts[i]
		found = append(found, match{
			craft:   p.Name,
			columns: [...]string{p.Name, p.Owner.Name.Value, p.Standing()},
			urgent:  len(p.Defects) > 0 && !p.Closed.Known(),
		})
	}
	for i := range beacons {
		b := &beacons[i]
		found = append(found, match{craft: b.On, columns: [...]string{"Beacon", cmp.Or(b.Title(), string(b.ID.Value)), b.Where()}})
	}
	return found
}

func (s *aircraftScreen) input(key tea.KeyMsg) tea.Cmd {
	if isVertical(key) {
		return s.found.input(key)
	}
	s.search.input(key)
	s.found.cursor = 0
	return s.find(nil)
}

func (s *aircraftScreen) view(width, height int) string {
	head := stack(strong.Render("Search ")+s.search.view(true, 32)+" "+faint.Render("Mark, owner, beacon serial or ID"), gap)
	if s.err != nil {
		head = stack(head, wrap(problem(s.err), width))
	}
	switch {
	case len(s.found.items) > 0:
	case s.stale:
		return stack(head, "Looking…")
	case s.search.value() == "":
		return stack(head, wrap("No aircraft is known yet. Inspect one, or import the shop's customer list.", width))
	default:
		return stack(head, "No aircraft or beacon matches.")
	}
	row := func(columns [3]string) string {
		middle := min(width/3, 36)
		return cell(clean(columns[0]), 15) + cell(clean(columns[1]), middle) + " " +
			strings.TrimRight(cell(clean(columns[2]), max(width-middle-18, 1)), " ")
	}
	head = stack(head, pointer(false)+strong.Render(row([...]string{"Aircraft", "Owner", "Next due"})))
	return stack(head, s.found.view(below(head, height), func(m match) string {
		if m.urgent {
			return bad.Render(row(m.columns))
		}
		return row(m.columns)
	}))
}
