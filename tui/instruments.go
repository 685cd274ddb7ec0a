package tui

import (
	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/order"
	"beaconbench/internal/shop"
)

// An instrumentsScreen lists the shop's calibrated instruments.
type instrumentsScreen struct {
	list[shop.Instrument]
	app *app
}

func (*instrumentsScreen) title() string { return "Instruments" }

func (*instrumentsScreen) help() string {
	return "These instruments go on the records with their calibration, and each calibration appears in the due list. " +
		"One that names a device goes only on the jobs that use that device.\n\n" +
		"After a calibration, edit the instrument's dates. Earlier records keep the dates that they had."
}

var _ opener = (*instrumentsScreen)(nil)

func (s *instrumentsScreen) open() tea.Cmd {
	s.set(s.app.settings.Instruments)
	return nil
}

func (s *instrumentsScreen) bindings() []binding {
	a := s.app
	add := binding{"a", "add", func() tea.Cmd { return a.push(newInstrument(a, shop.Instrument{})) }}
	i, ok := s.chosen()
	if !ok {
		return []binding{add}
	}
	return []binding{
		listHint, {"enter", "edit", func() tea.Cmd { return a.push(newInstrument(a, i)) }}, add,
		a.deleteKey(i.Name, func(saved shop.Settings) shop.Settings { return saved.WithInstrument(i, shop.Instrument{}) }),
	}
}

// deleteKey asks before it takes something out of the settings.
func (a *app) deleteKey(name string, without func(shop.Settings) shop.Settings) binding {
	return binding{"ctrl+d", "delete", func() tea.Cmd {
		return a.push(&questionScreen{
			app: a, heading: "Delete", question: "Delete " + clean(name) + " from the settings? No record is changed.", no: "keep",
			yes: binding{"y", "delete", func() tea.Cmd {
				a.inform("Deleted " + name + ".")
				return tea.Batch(a.changeSettings(without, nil), a.pop())
			}},
		})
	}}
}

func (s *instrumentsScreen) view(width, height int) string {
	if len(s.items) == 0 {
		return stack(gap, "No instrument is listed yet. Press a to add one.")
	}
	nameWidth := min(width-54, 40)
	row := func(name, serial, calibrated, due, device string) string {
		return cell(name, nameWidth) + " " + cell(serial, 12) + " " + cell(calibrated, 12) + cell(due, 12) + cell(device, width-nameWidth-40)
	}
	head := stack(gap, pointer(false)+strong.Render(row("Instrument", "Serial", "Calibrated", "Next due", "Device")))
	return stack(head, s.list.view(below(head, height), func(i shop.Instrument) string {
		return row(clean(i.Name), clean(i.Serial), clean(string(i.Calibrated)), clean(string(i.CalibrationDue)), clean(i.Device))
	}))
}

// An instrumentScreen adds an instrument, or changes one.
type instrumentScreen struct {
	form
	app *app
	was shop.Instrument
}

func newInstrument(a *app, was shop.Instrument) *instrumentScreen {
	s := &instrumentScreen{app: a, was: was, form: form{box: 28}}
	shown := order.InstrumentAnswers(was.Instrument)
	for _, f := range order.InstrumentFields {
		s.fields = append(s.fields, a.boxFor(f).set(shown.Get(f.Name)))
	}
	device := textField("device", "Device", "As in Settings, such as rtlsdr").set(was.Device)
	device.placeholder = "used in every job"
	s.fields = append(s.fields, device)
	return s
}

func (*instrumentScreen) title() string { return "Instrument" }

func (*instrumentScreen) help() string {
	return "A job warns once the calibration is overdue. Leave the device blank if every job uses this instrument." + formHelp
}

func (s *instrumentScreen) bindings() []binding { return s.savingKeys(s.save) }

func (s *instrumentScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.edit(key) {
		s.mark()
	}
	return nil
}

func (s *instrumentScreen) save() tea.Cmd {
	instrument, faults := order.ReadInstrument(s.app.Shop, s.ordered(order.Answers{}))
	if faults != nil {
		s.moveTo(s.mark(faults...))
		return nil
	}
	is := shop.Instrument{Instrument: instrument, Device: s.field("device").value()}
	saving := s.app.changeSettings(func(saved shop.Settings) shop.Settings { return saved.WithInstrument(s.was, is) }, nil)
	return tea.Batch(saving, s.app.pop())
}

func (s *instrumentScreen) view(width, height int) string {
	return stack(gap, s.form.view(width, height-1))
}
