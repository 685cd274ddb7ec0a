package tui

import (
	"cmp"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"

	tea "github.com/charmbracelet/bubbletea"
)

// A homeScreen is the menu. It keeps its screens, and so all that was typed in them.
type homeScreen struct {
	app     *app
	menu    list[entry]
	devices *devicesScreen
}

// An entry is one line of the menu.
type entry struct {
	key, name, about string
	screen           screen
}

func newHome(a *app) *homeScreen {
	s := &homeScreen{app: a, devices: newDevices(a)}
	var jobs []entry
	for _, task := range bench.Definitions {
		jobs = append(jobs, entry{task.Key, task.Title, task.Purpose, newOrder(a, order.Job(task.Task))})
	}
	s.menu.set(append(jobs, []entry{
		{"a", "Aircraft", "Each aircraft with its owner, beacons, defects and dates", newAircraft(a)},
		{"f", "Fleet", "Work through a spreadsheet of beacons", newFleet(a)},
		{"l", "Listen", "Watch each burst as it comes", &listenScreen{app: a}},
		{"d", "Decode", "Explain a hex ID or a message", newDecode()},
		{"r", "Records", "Find, print, correct and void past jobs", newRecords(a)},
		{"w", "Due", "What is due: batteries, inspections and registrations", &dueScreen{app: a}},
		{"c", "Countries", "What each country's rules allow", newRules(a)},
		{"u", "Devices", "What is plugged in, and which of it hears the beacon", s.devices},
		{"s", "Settings", "The shop, the technician and the devices", newSettings(a)},
	}...))
	return s
}

func (*homeScreen) title() string { return "Home" }

func (*homeScreen) help() string {
	return "beaconbench inspects and codes 406 MHz beacons, checks the self-test burst and keeps a record of every attempt. " +
		"It asks a beacon for a self-test and nothing else.\n\nPress a line's letter, or choose it and press Enter."
}

func (s *homeScreen) bindings() []binding {
	return []binding{listHint, {"enter", "open", s.enter}, {"q", "quit", s.app.quit}}
}

func (s *homeScreen) enter() tea.Cmd {
	e, _ := s.menu.chosen()
	return s.app.push(e.screen)
}

func (s *homeScreen) input(key tea.KeyMsg) tea.Cmd {
	for i, e := range s.menu.items {
		if pressed(key) == e.key {
			s.menu.cursor = i
			return s.enter()
		}
	}
	return s.menu.input(key)
}

func (s *homeScreen) view(width, height int) string {
	set := s.app.settings
	data := fact("Data folder", clean(s.app.Shop.Dir), width)
	if s.app.Demo {
		data = stack(wrap("To inspect the simulated beacon, press i, type "+order.DemoMark+" and press Enter. To recode it, press p and type 4X-NIV. "+
			"The demo's records are thrown away at the end; PDFs are kept.", width))
	}
	pair := func(label, value, nextLabel, next string) string {
		half := min(width/2, 50)
		return beside(fit(fact(label, clean(value), half), half, 1), fit(fact(nextLabel, clean(next), width-half), width-half, 1))
	}
	status := stack(gap,
		pair("Shop", cmp.Or(set.Name, "not given"), "Technician", cmp.Or(set.Technician, "not given")),
		pair("Programmer", cmp.Or(set.Devices.Programmer, "none"), "Tester", cmp.Or(order.Hearer(set.Devices).String(), "none")),
		data)
	menu := s.menu.view(max(below(status, height), 3), func(e entry) string {
		return accent.Render(e.key) + "  " + strong.Render(cell(e.name, 11)) + e.about
	})
	return stack(menu, status)
}
