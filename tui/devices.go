package tui

import (
	"path/filepath"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

// A devicesScreen lists what is plugged in, as cables come and go. It opens nothing.
type devicesScreen struct {
	app   *app
	found list[rig.Finding]
	// lacking are the saved devices that are not there.
	lacking []rig.Finding
	err     error
	turn    int
	// first is set at first start.
	first, listed bool
}

// These choices need nothing plugged in.
var (
	byReport  = rig.Finding{Name: "My tester saves or prints a report"}
	simulated = rig.Finding{Name: "The simulated receiver"}
	byHand    = rig.Finding{Name: "No cable: I type what my tester shows, and use the manufacturer's programmer",
		Device: rig.Typed.String()}
	another = rig.Finding{Name: "Something else: name it in Settings"}
)

func newDevices(a *app) *devicesScreen { return &devicesScreen{app: a} }

func (s *devicesScreen) title() string {
	if s.first {
		return "Welcome: which tester receives the beacon?"
	}
	return "Devices"
}

func (*devicesScreen) help() string {
	return "This is what is plugged in. To find a device's line, plug it in and see what appears. " +
		"No device is opened until you pick it.\n\n" +
		"Pick one and press the beacon's TEST button. Its baud rate and its format are found for you. " +
		"You can save it once a burst has arrived. " +
		"A Bench Link device becomes the programmer too; otherwise you are guided through the manufacturer's programmer.\n\n" +
		"An analyser on the network, or an instrument with a profile, is named in Settings."
}

func (s *devicesScreen) open() tea.Cmd {
	var lacking []rig.Finding
	survey := s.app.survey
	return latest(s.app, &s.turn, func() ([]rig.Finding, error) {
		found, err := survey()
		lacking = order.Lacking(s.app.Shop, found)
		return found, err
	}, func(found []rig.Finding, err error) tea.Cmd {
		// The cursor stays on its device, so that a cable elsewhere cannot change what Enter picks.
		was, _ := s.found.chosen()
		s.found.set(append(found, byReport, byHand, another))
		if s.app.Demo {
			s.found.set([]rig.Finding{simulated, byReport})
		}
		if i := slices.IndexFunc(s.found.items, func(f rig.Finding) bool { return f.Name == was.Name && f.Device == was.Device }); i >= 0 {
			s.found.cursor = i
		}
		s.listed, s.lacking, s.err = true, lacking, err
		mine := s.turn
		return after(time.Second, func() tea.Cmd {
			if mine != s.turn || s.app.top() != screen(s) {
				return nil
			}
			return s.open()
		})
	})
}

func (s *devicesScreen) bindings() []binding {
	if !s.listed {
		return nil
	}
	keys := []binding{listHint, {"enter", "pick", s.pick}}
	if s.first {
		keys = append(keys, binding{"b", "restore from a backup", func() tea.Cmd { return s.app.push(newRestore(s.app)) }})
	}
	return keys
}

func (s *devicesScreen) input(key tea.KeyMsg) tea.Cmd { return s.found.input(key) }

func (s *devicesScreen) pick() tea.Cmd {
	switch f, _ := s.found.chosen(); {
	case s.app.Demo:
		return s.simulate(f == byReport)
	case f == byReport:
		return s.app.push(&reportPlaceScreen{devices: s, place: textField("place", "", "")})
	case f == another:
		return s.app.replace(newSettings(s.app, "Devices", deviceNames...))
	case f == byHand:
		return s.adopt(rig.Typed, 0)
	case f.Kind == rig.PowerMeter:
		// It hears no burst, so all that it needs is its pad.
		pad := newSettings(s.app, "Power meter", order.Meter, order.Attenuation)
		pad.intro = "The meter measures the power during each self-test. It can take only a few milliwatts, " +
			"so type the loss of the pad between it and the beacon."
		pad.fields[0].set(f.Device)
		pad.moveTo(1)
		return s.app.push(pad)
	case f.Device == "":
		s.app.caution(f.Cure)
		return nil
	default:
		return s.app.push(&listenScreen{app: s.app, trying: rig.ParseDevice(f.Device), adopt: s.adopt})
	}
}

// simulate chooses the demo's tester, and goes Home.
func (s *devicesScreen) simulate(reports bool) tea.Cmd {
	a, tester := s.app, rig.Simulator
	if reports {
		tester, _ = rig.Reporting(filepath.Join(a.Shop.Dir, "reports")) // The demo's folder has a whole path.
	}
	a.settings.Devices.Tester, a.stack = tester.String(), a.stack[:1]
	a.inform("Press i to inspect a beacon.")
	return nil
}

// adopt saves a tester, and goes Home.
func (s *devicesScreen) adopt(tester rig.Device, baud int) tea.Cmd {
	a, settings := s.app, s.app.settings
	settings.Devices = order.Adopt(settings.Devices, tester, baud)
	return background(a, func() (shop.Settings, error) { return settings, a.Shop.SaveSettings(settings) }, func(settings shop.Settings, err error) tea.Cmd {
		if err != nil {
			a.complain(err)
			return nil
		}
		a.settings, s.first = settings, false
		if a.inform("The devices are saved. Press i to inspect a beacon."); a.holds(s) {
			a.stack = a.stack[:1]
		}
		return nil
	})
}

func (s *devicesScreen) view(width, height int) string {
	if !s.listed {
		return "Looking…"
	}
	head := "Plug it in and pick it. The list updates as you plug things in."
	if s.app.Demo {
		head = "The demo has two testers. Pick one."
	} else if s.found.items[0] == byReport {
		head = "Nothing is plugged in. Plug a receiver in, and it will appear here."
	}
	if s.first {
		head = stack(head, "Moving from another computer? Press b to restore its records and settings.")
	}
	if s.err != nil {
		head = wrap(problem(s.err), width)
	}
	chosen, _ := s.found.chosen()
	var foot []string
	for _, f := range append([]rig.Finding{chosen}, s.lacking...) {
		if f.Fault != "" {
			foot = append(foot, wrap(warning(f.Name+": "+f.Fault+". "+f.Cure), width))
		}
	}
	d := s.app.settings.Devices
	status := fit(stack(gap, stack(foot...), fact("Programmer", clean(d.Programmer), width), fact("Tester", clean(order.Hearer(d).String()), width), fact("Meter", clean(d.Meter), width)), width, 9)
	return stack(head, gap, s.found.view(height-11, func(f rig.Finding) string {
		if f.Fault != "" {
			return spread(clean(f.Name), bad.Render("FAULT"), width-2)
		}
		return cell(clean(f.Name), width-2)
	}), status)
}
