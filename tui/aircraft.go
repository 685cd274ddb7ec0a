package tui

import (
	"cmp"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/history"
	"beaconbench/internal/text/prose"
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

// A match is an aircraft that a search has found, or a beacon with the aircraft that it is on, if any.
type match struct {
	craft  history.Page
	beacon history.Beacon
	// where says where a beacon is.
	where string
}

func (m match) isZero() bool { return m.craft.Name == "" && m.beacon.Number == 0 }

// brief names the match, and says what tells it from others.
func (m match) brief() (name, detail string) {
	name = clean(cmp.Or(m.craft.Name, "Shelf"))
	if m.beacon.Number != 0 {
		return name, clean(cmp.Or(prose.List(" ", m.beacon.Serial.Value, m.beacon.Model.Value), string(m.beacon.ID.Value)))
	}
	return name, clean(cmp.Or(m.craft.Owner.Name.Value, m.craft.Type.Value))
}

// search finds aircraft and beacons, away from the screens. Tail numbers that begin with the text come first.
func (a *app) search(text string) (found []match, err error) {
	err = a.Shop.History(a.ctx, func(state *history.State) {
		crafts, beacons := state.Search(text)
		for _, p := range crafts {
			found = append(found, match{craft: p})
		}
		for _, b := range beacons {
			p, _ := state.Page(b.On)
			found = append(found, match{craft: p, beacon: b.Beacon, where: b.Where()})
		}
	})
	var begin, others []match
	for _, m := range found {
		if m.beacon.Number == 0 && strings.HasPrefix(prose.Key(m.craft.Name), prose.Key(text)) {
			begin = append(begin, m)
		} else {
			others = append(others, m)
		}
	}
	return append(begin, others...), err
}

func newAircraft(a *app) *aircraftScreen {
	return &aircraftScreen{app: a, search: searchField("tail number, owner or serial number")}
}

func (*aircraftScreen) title() string { return "Aircraft" }

func (*aircraftScreen) intake() intake { return takesText }

func (*aircraftScreen) help() string {
	return "Every aircraft and vessel that the records know, and the beacons on the shelf. Type part of a tail number, " +
		"an owner or a phone number, or type or scan a beacon's serial number or hex ID to see where it is now.\n\n" +
		"Import reads the shop's own customer list, so that the due list is useful from the first day."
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
	if m, ok := s.found.chosen(); ok && m.craft.Name != "" && s.app.top() == screen(s) {
		return s.app.push(&pageScreen{app: s.app, name: m.craft.Name, wanted: m.beacon.ID.Value})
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
	return latest(a, &s.turn, func() ([]match, error) { return a.search(text) }, func(found []match, err error) tea.Cmd {
		s.found.set(found)
		s.stale, s.err = false, err
		if then == nil {
			return nil
		}
		return then()
	})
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
	head := stack(s.search.bar("Search", width), gap)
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
	middle := min(width/3, 40)
	row := func(name, detail, next string) string {
		return cell(name, 15) + cell(detail, middle) + " " + shortened(next, width-middle-18)
	}
	head = stack(head, pointer(false)+strong.Render(row("Aircraft", "Owner or beacon", "Next due")))
	return stack(head, s.found.view(below(head, height), func(m match) string {
		name, detail := m.brief()
		return row(name, detail, s.standing(m))
	}))
}

// standing says where a beacon is, or what is most pressing about an aircraft.
func (s *aircraftScreen) standing(m match) string {
	p := &m.craft
	if m.beacon.Number != 0 || p.Closed.Known() || len(p.Due) == 0 || len(p.Absences) > 0 && len(p.Defects) == 0 {
		return clean(cmp.Or(m.where, p.Standing()))
	}
	return cell(urgency(p.Due[0], s.app.Shop.Now()), 10) + dueWhat(p.Due[0])
}
