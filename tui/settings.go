package tui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

// A settingsScreen asks what a shop says once.
type settingsScreen struct {
	form
	app *app
	// before are the saved answers, as the form last saw them.
	before order.Answers
	// only are the fields that it asks for, if not all, under intro. then goes on from it.
	only  []order.Name
	intro string
	then  func() tea.Cmd

	changed, saving bool
	turn            int
}

func newSettings(a *app, only ...order.Name) *settingsScreen {
	s := &settingsScreen{app: a, only: only, form: form{box: 28}, then: a.pop}
	for _, f := range order.SavedFields {
		if slices.Contains(only, f.Name) || only == nil && (!a.Demo || !order.Listen.Takes(f)) {
			s.fields = append(s.fields, a.boxFor(f))
		}
	}
	s.refresh()
	return s
}

func (s *settingsScreen) open() tea.Cmd {
	s.refresh()
	return s.check(false)
}

// refresh takes up what has been saved since the form last looked.
func (s *settingsScreen) refresh() {
	saved := order.SavedAnswers(s.app.settings)
	for _, f := range s.fields {
		if text := saved.Get(f.of.Name); text != s.before.Get(f.of.Name) {
			f.set(text).err = nil
		}
	}
	s.before = saved
}

func (*settingsScreen) title() string { return "Settings" }

func (*settingsScreen) help() string {
	return "These are asked once and used for every job. Any may be left blank, and changed later from Home. " +
		"No device is opened until a job starts.\n\nA port is COM3 or the like on Windows, and /dev/ttyUSB0 or the like elsewhere. " +
		"Devices, on the Home screen, lists what is plugged in. sim is the simulator, link: a Bench Link device, and serial: a receiver that prints bursts as text, " +
		"or the instrument that a profile describes.\n\nThe instrument's name, serial and calibration go on the records. " +
		"More instruments can be listed in settings.toml, in the data folder." + formHelp
}

func (s *settingsScreen) bindings() []binding {
	enter := binding{"enter", "next field", func() tea.Cmd { return s.next(s.save) }}
	if s.focus == len(s.fields)-1 {
		enter.label = "save"
	}
	all := append(s.hints(), enter, binding{"ctrl+s", "save", s.save})
	return append(all, binding{"esc", "back", s.leave})
}

func (s *settingsScreen) leave() tea.Cmd {
	if s.changed && !s.saving && s.only == nil {
		s.app.caution("The settings are not saved. What you typed is still in Settings.")
	}
	return s.app.pop()
}

func (s *settingsScreen) input(key tea.KeyMsg) tea.Cmd {
	edited := s.focused()
	if s.edit(key) {
		s.changed, edited.err = true, nil
	}
	if s.focused() == edited {
		return nil
	}
	// Half a device's name is always wrong, so a field is checked on leaving it.
	return s.check(false)
}

// check holds the form against the shop, and if asked saves it.
func (s *settingsScreen) check(save bool) tea.Cmd {
	if s.saving {
		return nil
	}
	s.saving = save
	a, answers, old := s.app, order.SavedAnswers(s.app.settings), s.app.settings
	for _, f := range s.fields {
		delete(answers, f.of.Name)
	}
	s.ordered(answers)
	var faults []order.Fault
	return latest(a, &s.turn, func() (settings shop.Settings, err error) {
		if settings, faults = order.ChangeSettings(a.Shop, old, answers); faults != nil {
			return settings, faults[0]
		} else if save {
			err = a.Shop.SaveSettings(settings)
		}
		return settings, err
	}, func(settings shop.Settings, err error) tea.Cmd {
		wrong, shown := s.mark(faults...), a.top() == screen(s)
		switch s.saving = false; {
		case !save:
		case wrong >= 0 && shown:
			s.moveTo(wrong)
		case err != nil:
			a.complain(err)
		default:
			a.settings, s.changed = settings, false
			s.refresh()
			s.moveTo(0)
			if a.inform("The settings are saved."); shown {
				return s.then()
			}
		}
		return nil
	})
}

func (s *settingsScreen) save() tea.Cmd { return s.check(true) }

func (s *settingsScreen) view(width, height int) string {
	if s.only != nil {
		head := stack(wrap(s.intro, width), gap)
		return stack(head, s.form.view(width, below(head, height)))
	}
	if s.app.Demo {
		return stack(s.form.view(width, height-2), gap, "The demo always uses the simulator.")
	}
	foot := section("Devices",
		fact("Programmers", rig.Programmer.Choices(), width),
		fact("Testers", rig.Tester.Choices(), width))
	return stack(s.form.view(width, below(foot, height)), foot)
}
