package tui

import (
	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

// A settingsScreen asks for some of what a shop says once.
type settingsScreen struct {
	form
	app *app
	// before are the saved answers, as the form last saw them.
	before         order.Answers
	heading, intro string

	changed, saving bool
	turn            int
}

func newSettings(a *app, heading string, names ...order.Name) *settingsScreen {
	s := &settingsScreen{app: a, heading: heading, form: form{box: 28}}
	for _, name := range names {
		s.fields = append(s.fields, a.boxFor(order.Named(name)))
	}
	if f := s.field(string(order.Printer)); f != nil {
		f.hint = "Its name, or " + order.NoPrinter + " to only save PDFs"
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

func (s *settingsScreen) title() string { return "Settings: " + s.heading }

func (*settingsScreen) help() string {
	return "Every job uses these settings. You may leave any of them blank. No device is opened until a job starts.\n\n" +
		"A port is named like COM3 on Windows, and like /dev/ttyUSB0 elsewhere. Devices, on Home, lists what is plugged in. " +
		"sim is the simulator, link: is a Bench Link device, and serial: is a receiver that prints bursts as text, " +
		"or an instrument that has a profile." + formHelp
}

func (s *settingsScreen) bindings() []binding {
	return append(s.savingKeys(s.save), binding{"esc", "back", s.leave})
}

func (s *settingsScreen) leave() tea.Cmd {
	if s.changed && !s.saving {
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
			a.inform("The settings are saved.")
			if shown {
				return a.pop()
			}
		}
		return nil
	})
}

func (s *settingsScreen) save() tea.Cmd { return s.check(true) }

func (s *settingsScreen) view(width, height int) string {
	head := stack(wrap(s.intro, width), gap)
	var foot string
	if s.field(string(order.Tester)) != nil {
		foot = stack(gap, fact("Programmers", rig.Programmer.Choices(), width), fact("Testers", rig.Tester.Choices(), width))
	}
	return stack(head, s.form.view(width, below(head, below(foot, height))), foot)
}
