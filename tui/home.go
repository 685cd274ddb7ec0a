package tui

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

const (
	// homeDays is how far ahead Home shows what is due.
	homeDays = 90
	// testerPoll is how often Home looks whether the tester is plugged in.
	testerPoll = 2 * time.Second
)

// A homeScreen has the work on the left, and what needs attention on the right.
type homeScreen struct {
	app     *app
	menu    menu
	devices *devicesScreen

	due list[history.DueItem]
	// inDue is set while the arrows move through what is due.
	inDue, listed bool
	err           error
	// tester says whether the tester is ready, once that is known.
	tester              string
	dueTurn, testerTurn int
	// exposure is how the backup copies stand.
	exposure   shop.Exposure
	backupTurn int
}

func newHome(a *app) *homeScreen {
	s := &homeScreen{app: a, devices: newDevices(a)}
	// Each screen is kept, and so is what was typed in it and not yet used.
	opens := func(kept screen) func() tea.Cmd { return func() tea.Cmd { return a.push(kept) } }
	var entries []entry
	for _, task := range bench.Definitions {
		entries = append(entries, entry{task.Key, task.Title, task.Purpose, newOrder(a, task.Task).resume})
	}
	s.menu = newMenu(append(entries, []entry{
		{"a", "Aircraft", "Find an aircraft, with its owner, beacons and dates", opens(newAircraft(a))},
		{"f", "Fleet", "Inspect or program the beacons in a spreadsheet", opens(newFleet(a))},
		{"l", "Listen", "Watch each burst as it arrives", opens(&listenScreen{app: a})},
		{"d", "Decode", "Explain a hex ID or a message", opens(newDecode())},
		{"r", "Records", "Find, print, correct or void a past job", opens(newRecords(a))},
		{"w", "Due", "Batteries, inspections and registrations, by date", opens(newDue(a))},
		{"m", "Models", "Self-tests, fault codes and directives, by model", opens(newModels(a))},
		{"c", "Countries", "See what a country's rules allow", opens(newRules(a))},
		{"s", "Settings", "The shop, its technicians, printer and devices", opens(newSettingsMenu(a))},
	}...)...)
	return s
}

func (s *homeScreen) title() string { return cmp.Or(s.app.settings.Name, "Home") }

func (s *homeScreen) help() string {
	return "beaconbench inspects and programs 406 MHz beacons, and keeps a signed record of every job. " +
		"It can start a self-test, and never a distress transmission.\n\n" +
		menuHelp + fmt.Sprintf(" The Due panel shows the next %d days: Tab moves to it, and Enter opens an aircraft.\n\n", homeDays) +
		"\"Ready\" means that the tester is plugged in and free. Listen shows whether it receives.\n\n" +
		"Data folder: " + clean(s.app.Shop.Dir)
}

func (s *homeScreen) bindings() []binding {
	keys := s.menu.bindings()
	other := binding{"tab", "due list", func() tea.Cmd { s.inDue = !s.inDue; return nil }}
	if item, ok := s.due.chosen(); ok && s.inDue {
		other.label = "work"
		keys = []binding{listHint, {"enter", "open", func() tea.Cmd { return s.app.openDue(item) }}, other}
	} else if ok {
		keys = append(keys, other)
	}
	if s.exposure.Missing > 0 {
		keys = append(keys, binding{"g", "get missing records", func() tea.Cmd { return s.app.push(&restoreScreen{app: s.app}) }})
	}
	return append(keys,
		binding{"t", "technician", s.app.nextTechnician},
		binding{"u", "devices", func() tea.Cmd { return s.app.push(s.devices) }},
		binding{"q", "quit", s.app.quit})
}

func (s *homeScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.inDue && isVertical(key) {
		return s.due.input(key)
	}
	s.inDue = false
	return s.menu.input(key)
}

func (s *homeScreen) open() tea.Cmd {
	a := s.app
	list := latest(a, &s.dueTurn, a.readDue, func(items []history.DueItem, err error) tea.Cmd {
		now := a.Shop.Now()
		s.due.set(slices.DeleteFunc(items, func(d history.DueItem) bool { return d.Days(now) > homeDays }))
		s.listed, s.err, s.inDue = true, err, s.inDue && len(s.due.items) > 0
		return nil
	})
	return tea.Batch(list, s.watchTester(), s.watchBackup())
}

// watchBackup works at the backup copies at the start, and for as long as there is something to say of them.
func (s *homeScreen) watchBackup() tea.Cmd {
	a, catchUp := s.app, s.backupTurn == 0 || exposureWarning(s.exposure) != ""
	if a.Demo {
		return nil
	}
	return latest(a, &s.backupTurn, func() (shop.Exposure, error) {
		return a.Shop.Exposure(a.ctx, catchUp), nil
	}, func(e shop.Exposure, _ error) tea.Cmd {
		s.exposure = e
		return nil
	})
}

// watchTester follows the tester's cable for as long as Home is shown. It opens no device.
func (s *homeScreen) watchTester() tea.Cmd {
	a, tester := s.app, order.Hearer(s.app.settings.Devices)
	if tester.IsZero() || tester.Simulated() || tester.ByHand() {
		s.testerTurn++
		s.tester = readiness(tester, nil)
		return nil
	}
	return latest(a, &s.testerTurn, a.survey, func(found []rig.Finding, _ error) tea.Cmd {
		s.tester = readiness(tester, found)
		mine := s.testerTurn
		return after(testerPoll, func() tea.Cmd {
			if mine != s.testerTurn || a.top() != screen(s) {
				return nil
			}
			return s.watchTester()
		})
	})
}

func readiness(tester rig.Device, found []rig.Finding) string {
	const longest = 24
	name := shortened(clean(tester.Title()), longest)
	switch ready, fault := tester.Ready(found); {
	case tester.IsZero():
		return doubt.Render("No tester: press u")
	case fault != "":
		return doubt.Render(name + " not ready: press u")
	case ready:
		return good.Render(name + " ready")
	}
	return name
}

func (s *homeScreen) view(width, height int) string {
	chosen, _ := s.menu.chosen()
	left, foot := 22, faint.Render(cell(chosen.about, width))
	if width >= wideWidth {
		left, foot = width/2+6, ""
	}
	if s.app.Demo {
		foot = "Demo: press i, type " + order.DemoMark + " and press Enter. Records are deleted when you quit."
	}
	if text := exposureWarning(s.exposure); text != "" {
		foot = wrap(warning(text), width)
	}
	height = below(foot, height)
	s.menu.idle, s.due.idle = s.inDue, !s.inDue
	return stack(beside(
		panel("Work", left, height, s.menu.view),
		panel("Due", width-left, height, s.dueView)), foot)
}

func (s *homeScreen) dueView(width, height int) string {
	var head string
	if s.err != nil {
		head = wrap(problem(s.err), width)
	}
	if s.listed && len(s.due.items) == 0 {
		return stack(head, wrap(faint.Render(fmt.Sprintf("Nothing is due in the next %d days.", homeDays)), width))
	}
	const whenWidth, craftWidth, whatWidth = 9, 9, 14
	now := s.app.Shop.Now()
	return stack(head, s.due.view(below(head, height), func(d history.DueItem) string {
		line, rest := cell(urgency(d, now), whenWidth)+cell(dueCraft(d), craftWidth)+" ", width-whenWidth-craftWidth-3
		if d.Detail != "" || d.Owner == "" || lipgloss.Width(dueWhat(d)) >= whatWidth {
			return line + cell(dueWhat(d), rest)
		}
		return line + cell(dueWhat(d), whatWidth) + cell(clean(d.Owner), rest-whatWidth)
	}))
}
