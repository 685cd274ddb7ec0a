package tui

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/figure"
)

// maxBaud is the highest rate of a USB serial adapter.
const maxBaud = 12_000_000

// A settingsScreen asks what a shop says once.
type settingsScreen struct {
	form
	app *app
	// devices are the saved ones, as the form last saw them.
	devices shop.Devices
	// first is set at first start.
	first, changed, saving bool
	turn                   int
	// instrument is the place, among the saved instruments, of the one on the form, or -1.
	instrument int
}

func newSettings(a *app) *settingsScreen {
	now := a.settings
	s := &settingsScreen{app: a, form: form{box: 28, fields: []*field{
		proseField("shop", "Shop", "Its name").set(now.Name),
		proseField("approval", "Approval", "Its approval number, if any").set(now.Approval),
		proseField("technician", "Technician", "Who signs the records").set(now.Technician),
		textField("rules", "Rules", "The usual country, such as IL").set(now.Rules),
		choiceField("paper", "Paper", "For printed records", "a4", "letter").set(cmp.Or(strings.ToLower(now.Paper), "a4")),
	}}}
	if !a.Demo {
		s.fields = append(s.fields,
			textField("programmer", "Programmer", "Blank if you only verify"),
			textField("tester", "Tester", "Blank if the programmer hears"),
			textField("baud", "Baud", "Blank finds a serial tester's"),
			textField("profile", "Profile", "An instrument's file, if any"),
			textField("clock-ppm", "Clock ppm", "A radio's accuracy, if known"))
		s.refresh()
	}
	s.instrument = testerAmong(now)
	s.fields = append(s.fields, textField("logo", "Logo", "A JPEG or PNG file, for records").set(now.Logo))
	s.fields = append(s.fields, calibrationFields(now, s.instrument)...)
	return s
}

func (s *settingsScreen) open() tea.Cmd {
	s.refresh()
	return s.check()
}

// refresh takes up the devices that have been saved since the form last looked.
func (s *settingsScreen) refresh() {
	if s.app.Demo {
		return
	}
	before := deviceAnswers(s.devices)
	s.devices = s.app.settings.Devices
	for name, value := range deviceAnswers(s.devices) {
		if value != before[name] {
			s.field(name).set(value).err = nil
		}
	}
}

func deviceAnswers(d shop.Devices) answers {
	a := answers{"programmer": d.Programmer, "tester": d.Tester, "baud": "", "profile": d.Profile, "clock-ppm": ""}
	if d.ClockPPM != 0 {
		a["clock-ppm"] = strconv.FormatFloat(d.ClockPPM, 'f', -1, 64)
	}
	if d.Baud != 0 {
		a["baud"] = strconv.Itoa(d.Baud)
	}
	return a
}

func (s *settingsScreen) title() string {
	if s.first {
		return "Welcome: set up this bench"
	}
	return "Settings"
}

func (*settingsScreen) help() string {
	return "These are asked once and used for every job. Any may be left blank, and changed later from Home. " +
		"No device is opened until a job starts.\n\nA port is COM3 or the like on Windows, and /dev/ttyUSB0 or the like elsewhere. " +
		"Ctrl+P lists them. sim is the simulator, link: a Bench Link device, and serial: a receiver that prints bursts as text, " +
		"or the instrument that a profile describes.\n\nThe tester's name, serial and calibration go on the records. " +
		"More instruments can be listed in settings.toml, in the data folder." + formHelp
}

func (s *settingsScreen) bindings() []binding {
	enter := binding{"enter", "next field", func() tea.Cmd { return s.next(s.save) }}
	if s.focus == len(s.fields)-1 {
		enter.label = "save"
	}
	all := append(s.hints(), enter, binding{"ctrl+s", "save", s.save})
	if !s.app.Demo {
		all = append(all, binding{"ctrl+p", "ports", func() tea.Cmd { return s.app.push(newPorts(s.app)) }})
	}
	return append(all, binding{"esc", "back", s.leave})
}

func (s *settingsScreen) leave() tea.Cmd {
	if s.first = false; s.changed && !s.saving {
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
	return s.check()
}

func (s *settingsScreen) check() tea.Cmd {
	return latest(s.app, &s.turn, s.reader(), func(_ shop.Settings, err error) tea.Cmd {
		s.mark(err)
		return nil
	})
}

// reader returns background work that reads and checks the form as it is now.
func (s *settingsScreen) reader() func() (shop.Settings, error) {
	a, settings, book := s.answers(), s.app.settings, s.app.Shop.Rules
	instrument, today := s.instrument, calendar.Of(s.app.Shop.Now())
	return func() (shop.Settings, error) {
		settings.Name, settings.Approval, settings.Technician = a["shop"], a["approval"], a["technician"]
		settings.Rules, settings.Paper = strings.ToUpper(a["rules"]), a["paper"]
		if _, err := book.Named(settings.Rules); err != nil && settings.Rules != "" {
			return settings, blame("rules", err)
		}
		logo, logoErr := findLogo(a["logo"], s.app.Shop.Dir)
		instruments, instrumentErr := a.instruments(settings.Instruments, instrument, today)
		settings.Logo, settings.Instruments = logo, instruments
		pageErr := cmp.Or(blame("logo", logoErr), instrumentErr)
		if s.app.Demo {
			return settings, pageErr
		}
		ppm, ppmErr := parsePPM(a["clock-ppm"])
		settings.Devices.ClockPPM = ppm
		baud, err := a.number("baud", maxBaud)
		settings.Devices.Programmer, settings.Devices.Tester, settings.Devices.Baud = a["programmer"], a["tester"], baud
		profile, profileErr := findProfile(a["profile"])
		settings.Devices.Profile = profile
		return settings, cmp.Or(blame("profile", profileErr), checkDevices(settings.Devices), err, blame("clock-ppm", ppmErr), pageErr)
	}
}

func parsePPM(text string) (float64, error) {
	const worst = 1000
	ppm, err := figure.Read(cmp.Or(text, "0"), func(n float64) bool { return n < worst })
	if text != "" && (err != nil || !(ppm > 0 && ppm <= worst)) {
		return 0, errors.New("give parts per million above zero, such as 0.5")
	}
	return ppm, nil
}

// findProfile returns a path that holds in whatever folder the program is next started.
func findProfile(path string) (string, error) {
	if path = unquoted(path); path == "" {
		return "", nil
	}
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return "", errors.New("there is no such file. Give the path of the instrument's TOML profile")
	}
	return filepath.Abs(path)
}

func checkDevices(d shop.Devices) error {
	if d.Programmer == "" && d.Tester == "" {
		return nil
	}
	// With a tester that is sure to be right, any fault is the programmer's.
	return cmp.Or(
		blame("programmer", d.Fill(rig.Setup{Tester: "sim"}, true).Check()),
		blame("tester", d.Fill(rig.Setup{}, true).Check()))
}

func (s *settingsScreen) save() tea.Cmd {
	if s.saving {
		return nil
	}
	s.saving = true
	s.turn++ // An older check must not answer after this one.
	read := s.reader()
	return background(s.app, func() (shop.Settings, error) {
		settings, err := read()
		if err != nil {
			return settings, err
		}
		return settings, s.app.Shop.SaveSettings(settings)
	}, s.saved)
}

func (s *settingsScreen) saved(settings shop.Settings, err error) tea.Cmd {
	s.saving = false
	shown := s.app.top() == screen(s)
	if i := s.mark(err); i >= 0 && shown {
		s.moveTo(i)
		return nil
	}
	if err != nil {
		s.app.complain(err)
		return nil
	}
	switch grown := len(settings.Instruments) - len(s.app.settings.Instruments); {
	case grown > 0:
		s.instrument = len(settings.Instruments) - 1
	case grown < 0:
		s.instrument = -1
	}
	s.app.settings, s.first, s.changed = settings, false, false
	s.refresh()
	s.moveTo(0)
	if s.app.inform("The settings are saved."); shown {
		return s.app.pop()
	}
	return nil
}

func (s *settingsScreen) view(width, height int) string {
	if s.app.Demo {
		return stack(s.form.view(width, height), gap, "The demo always uses the simulator.")
	}
	foot := section("Devices",
		fact("Programmers", rig.Programmers(), width),
		fact("Testers", rig.Testers(), width),
		fact("PORT", "Such as COM3. Press Ctrl+P to choose from the ports.", width))
	return stack(s.form.view(width, below(foot, height)), foot)
}
