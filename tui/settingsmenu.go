package tui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/order"
	"beaconbench/internal/shop"
)

// The saved fields of three sections. All others are the shop's.
var (
	printerNames = []order.Name{order.PaperSize, order.Printer, order.LabelPaper, order.LabelPrinter}
	entryNames   = []order.Name{order.EntryWording, order.ReturnToService}
	deviceNames  = []order.Name{order.Programmer, order.Tester, order.Meter, order.Attenuation, "baud", "profile", "clock-ppm"}
)

// newSettingsMenu has the settings in sections, each of which keeps what was typed in it.
func newSettingsMenu(a *app) *menuScreen {
	var shopNames []order.Name
	for _, f := range order.SavedFields {
		if !slices.Contains(slices.Concat(printerNames, entryNames, deviceNames), f.Name) {
			shopNames = append(shopNames, f.Name)
		}
	}
	section := func(key, name, about string, s screen) entry {
		return entry{key, name, about, func() tea.Cmd { return a.push(s) }}
	}
	wording := newSettings(a, "Logbook entry", entryNames...)
	wording.intro = "A name in braces is filled in from the record, as in: {work} Reference: {beacon-maker} manual. " +
		"Others are {tail}, {date}, {total-time}, {beacon-model}, {beacon-serial}, {battery-part}, {battery-expiry}, " +
		"{next-inspection}, {work-order} and {approval}. Your words are used only after a complete pass."
	entries := []entry{
		section("s", "Shop", "Its name, address, country, logo and backup copy", newSettings(a, "Shop", shopNames...)),
		section("t", "Technicians", "Their names and certificates", &techniciansScreen{app: a}),
		section("i", "Instruments", "Their serial numbers and calibrations", &instrumentsScreen{app: a}),
		section("p", "Printers", "For records, and for labels", newSettings(a, "Printers", printerNames...)),
		section("e", "Logbook entry", "Your own wording and return-to-service statement", wording),
	}
	if !a.Demo {
		entries = append(entries,
			section("d", "Devices", "The programmer, the tester and the power meter", newSettings(a, "Devices", deviceNames...)),
			section("r", "Radio", "Gain, sample formats and traces, until you quit", newRadioSettings(a)),
			entry{"b", "Restore", "Bring records back from a backup copy or an export", func() tea.Cmd { return a.push(newRestore(a)) }})
	}
	return &menuScreen{heading: "Settings", about: "Every job uses these settings.", menu: newMenu(entries...)}
}

// changeSettings changes the settings at once on screen, and then on disk in the order of the changes. then may be nil.
func (a *app) changeSettings(change func(shop.Settings) shop.Settings, then func() tea.Cmd) tea.Cmd {
	a.settings = change(a.settings)
	earlier, mine := a.settled, make(chan struct{})
	a.settled = mine
	return background(a, func() (shop.Settings, error) {
		defer close(mine)
		if earlier != nil {
			select {
			case <-earlier:
			case <-a.ctx.Done():
				return shop.Settings{}, a.ctx.Err()
			}
		}
		// Another copy of the program may have changed other settings meanwhile.
		saved, _, err := a.Shop.Settings()
		if err != nil {
			return saved, err
		}
		return saved, a.Shop.SaveSettings(change(saved))
	}, func(_ shop.Settings, err error) tea.Cmd {
		if err != nil {
			a.complain(err)
		}
		if err != nil || then == nil {
			return nil
		}
		return then()
	})
}

// A radioScreen holds what a job can be told of its equipment, and the settings have no place for.
type radioScreen struct {
	form
	app *app
}

func newRadioSettings(a *app) *radioScreen {
	s := &radioScreen{app: a, form: form{box: 28}}
	paperGroup := order.Named(order.PaperSize).Group
	for _, f := range order.With(order.PerBench) {
		if !slices.Contains(order.SavedFields, f) && !onJobForm(f) && f.Group != paperGroup {
			s.fields = append(s.fields, a.boxFor(f))
		}
	}
	return s
}

func (*radioScreen) title() string { return "Settings: Radio" }

func (*radioScreen) help() string {
	return "Most benches need none of these. They apply to every job until you quit, and are not saved." + formHelp
}

func (s *radioScreen) bindings() []binding {
	return append(s.hints(), binding{"enter", "next box", func() tea.Cmd { return s.next(s.app.pop) }})
}

func (s *radioScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.edit(key) {
		s.app.bench = s.ordered(order.Answers{})
	}
	return nil
}

func (s *radioScreen) view(width, height int) string {
	return stack("These apply until you quit, and are not saved.", gap, s.form.view(width, height-2))
}
