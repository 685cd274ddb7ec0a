package tui

import (
	"cmp"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/order"
	"beaconbench/internal/rig/port"
	"beaconbench/internal/shop"
)

// A portsScreen follows the serial ports, and saves which is which. It opens none.
type portsScreen struct {
	app    *app
	lister func() ([]port.Info, error)
	ports  list[port.Info]
	err    error
	turn   int

	listed, saving bool
}

func newPorts(a *app) *portsScreen { return &portsScreen{app: a, lister: port.List} }

func (*portsScreen) title() string { return "Devices" }

func (*portsScreen) help() string {
	return "These are the computer's serial ports. To tell which is a device's, plug it in and see what appears. " +
		"No port is opened until a job starts, and then only the ones chosen.\n\n" +
		"A device with a USB serial number is found again on any socket. A Bench Link programmer is the tester too, unless another is chosen. " +
		"A text receiver's baud rate is found by listening. Other kinds of device, and a fixed rate, are typed in Settings."
}

func (s *portsScreen) open() tea.Cmd {
	return latest(s.app, &s.turn, s.lister, func(ports []port.Info, err error) tea.Cmd {
		s.show(ports)
		s.listed, s.err = true, err
		mine := s.turn
		return tea.Tick(port.PollInterval, func(time.Time) tea.Msg {
			return continuation(func() tea.Cmd {
				if mine != s.turn || s.app.top() != screen(s) {
					return nil
				}
				return s.open()
			})
		})
	})
}

// show keeps the cursor on its port, so that a cable elsewhere cannot change what a key picks.
func (s *portsScreen) show(ports []port.Info) {
	was, _ := s.ports.chosen()
	s.ports.set(ports)
	for i, p := range ports {
		if p == was {
			s.ports.cursor = i
		}
	}
}

func (s *portsScreen) bindings() []binding {
	p, ok := s.ports.chosen()
	if !ok || s.app.Demo {
		return nil
	}
	pick := func(programmer, tester string) func() tea.Cmd {
		return func() tea.Cmd { return s.assign(p, programmer, tester) }
	}
	return []binding{
		listHint,
		{"p", "Bench Link programmer", pick("link:"+p.Stable(), "")},
		{"t", "text receiver", pick("", "serial:"+p.Stable())},
		{"l", "Bench Link tester", pick("", "link:"+p.Stable())},
		{"x", "do not use", pick("", "")},
	}
}

func (s *portsScreen) input(key tea.KeyMsg) tea.Cmd { return s.ports.input(key) }

// portOf returns the port that a device's name holds, or "".
func portOf(spec string) string {
	if driver, name, _ := strings.Cut(strings.TrimSpace(spec), ":"); strings.EqualFold(driver, "link") || strings.EqualFold(driver, "serial") {
		return name
	}
	return ""
}

func (s *portsScreen) isOn(spec string, p port.Info) bool {
	found, ok := port.Find(portOf(spec), s.ports.items)
	return ok && found == p
}

// assign gives p the roles that are named, and takes away those that it had.
func (s *portsScreen) assign(p port.Info, programmer, tester string) tea.Cmd {
	if s.saving {
		return nil
	}
	settings := s.app.settings
	d := &settings.Devices
	// A Bench Link programmer that is made the tester is still the programmer.
	if s.isOn(d.Programmer, p) && (!strings.HasPrefix(tester, "link:") || !strings.HasPrefix(d.Programmer, "link:")) {
		d.Programmer = ""
	}
	wasTester := s.isOn(d.Tester, p)
	if wasTester {
		d.Tester = ""
	}
	d.Programmer, d.Tester = cmp.Or(programmer, d.Programmer), cmp.Or(tester, d.Tester)
	// The rate and the profile were those of another device, and a profile
	// would have commands sent to a receiver.
	if tester != "" && !strings.HasPrefix(d.Programmer, "serial:") {
		if d.Profile = ""; !wasTester {
			d.Baud = 0
		}
	}
	s.saving = true
	return background(s.app, func() (shop.Settings, error) { return settings, s.app.Shop.SaveSettings(settings) }, s.saved)
}

func (s *portsScreen) saved(settings shop.Settings, err error) tea.Cmd {
	switch s.saving = false; {
	case err != nil:
		s.app.complain(err)
		return nil
	case settings.Devices.Profile != s.app.settings.Devices.Profile:
		s.app.caution("Saved. The profile " + s.app.settings.Devices.Profile + " is no longer used.")
	default:
		s.app.inform("The devices are saved.")
	}
	s.app.settings = settings
	return nil
}

func (s *portsScreen) view(width, height int) string {
	d := s.app.settings.Devices
	foot := section("This bench",
		fact("Programmer", s.describe(d.Programmer), width),
		fact("Tester", s.describe(order.Hearer(d)), width))
	switch {
	case s.err != nil:
		return stack(wrap(problem(s.err), width), foot)
	case !s.listed:
		return stack("Looking for ports…", foot)
	case len(s.ports.items) == 0:
		return stack(wrap("No serial port was found. Plug the device in, and it will appear here. Its USB adapter may need a driver.", width), foot)
	}
	const idWidth, useWidth = 10, 10
	nameWidth := len("Port ")
	for _, p := range s.ports.items {
		nameWidth = min(max(nameWidth, len(p.Name)+1), width/2-useWidth)
	}
	rest := max(width-2-nameWidth-idWidth-useWidth, 5)
	row := func(name, product, id, serial, use string) string {
		return cell(name, nameWidth) + cell(product, rest*3/5-1) + " " + cell(id, idWidth) + cell(serial, rest-rest*3/5-1) + " " + use
	}
	rows := s.ports.view(max(below(foot, height)-1, 3), func(p port.Info) string {
		return row(clean(p.Name), clean(p.Product), clean(p.USBID), clean(p.Serial), good.Render(s.use(p)))
	})
	return stack(strong.Render("  "+row("Port", "Product", "USB ID", "Serial", "Use")), rows, foot)
}

func (s *portsScreen) use(p port.Info) string {
	d := s.app.settings.Devices
	switch programs, tests := s.isOn(d.Programmer, p), s.isOn(order.Hearer(d), p); {
	case programs && tests:
		return "both"
	case programs:
		return "programmer"
	case tests:
		return "tester"
	}
	return ""
}

func (s *portsScreen) describe(spec string) string {
	text := clean(cmp.Or(spec, "none"))
	if _, ok := port.Find(portOf(spec), s.ports.items); !ok && s.listed && portOf(spec) != "" {
		text += "  " + warning("not among these ports")
	}
	return text
}
