package order

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/rig"
	"beaconbench/internal/rig/meter"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/safefile"
)

// equip completes the devices from the settings, and checks them without opening any.
func (w *Work) equip(saved *settings, o Order) (err error) {
	setup, writes := &w.Setup, w.Kind&writing != 0
	// A programmer that is named hears for itself, unless a tester is named too.
	if setup.Programmer == "" && (writes || setup.Tester == "" || setup.Tester == saved.Devices.Tester) {
		*setup = fill(*setup, saved.Devices, writes)
	}
	setup.Stdin, setup.Memory = o.Stdin, memory(w.shop)
	if w.Kind == Program {
		setup.Intended, setup.Old = w.Plan.Message, cmp.Or(setup.Old, w.From)
	}
	if setup.Feed, err = rig.ParseFeed(w.position, w.feedPort, w.feedFormat); err != nil {
		return Blame("position", err)
	} else if setup.Feed != nil {
		setup.Feed.Baud, w.Fed, w.OwnFix = w.feedBaud, &setup.Feed.Position, w.feedPort == ""
	}
	piped, asked := strings.HasSuffix(setup.Tester, ":-"), writes && o.Asks || setup.Programmer == "guided"
	switch {
	case writes && setup.Programmer == "":
		return prose.Errorf("there is no programmer. Save one in the settings, or name one with ‹programmer›: %s", rig.Programmers())
	case !writes && setup.Tester == "":
		return prose.Errorf("there is no tester. Save one in the settings, or name one with ‹tester›: %s", rig.Testers())
	case o.Answers.Get(SimFault) != "" && setup.Programmer != "sim" && setup.Tester != "sim":
		return faultf(SimFault, "‹fault› is for the device sim. Give it to simulate instead")
	case piped && asked:
		return prose.Errorf("standard input cannot be the tester and answer questions too. Give ‹yes›, or read the bursts from a file")
	case w.answers == "-" && (piped || asked || setup.Tester == "typed"):
		return prose.Errorf("standard input is needed for the tester or for questions. Give ‹answers› a file")
	}
	return cmp.Or(w.meter(saved.Devices, o), checkDevices(*setup))
}

// meter settles the meter and its pad. The saved ones go with the saved tester, and with each other.
func (w *Work) meter(saved shop.Devices, o Order) error {
	setup, padded := &w.Setup, strings.TrimSpace(o.Answers.Get(Attenuation)) != ""
	if setup.Meter == "" && setup.Hearer() == Hearer(saved) && w.Kind != Listen {
		setup.Meter = saved.Meter
	}
	if setup.Meters = meters(w.shop); setup.Meter == "" || setup.Meter == "none" {
		setup.Meter = ""
		return nil
	}
	spec, err := meter.Parse(setup.Meter, setup.Meters)
	if w.MeterPad = w.Attenuation; !padded && setup.Meter == saved.Meter {
		w.MeterPad, padded = saved.Attenuation, saved.Attenuation != 0
	}
	switch {
	case err != nil:
		return Fault{Meter, err}
	case !padded && !w.OverAir:
		return faultf(Attenuation, "a meter needs the loss of the pad before it. Give ‹attenuation›, or ‹over-air› if it has an antenna")
	case !w.OverAir && spec.Danger(w.MeterPad) != "":
		w.Warnings = append(w.Warnings, spec.Danger(w.MeterPad))
	}
	return nil
}

func meters(s *shop.Shop) string { return filepath.Join(s.Dir, "meters") }

// Adopt returns the devices with a tester that has been picked, and its rate if it has one.
func Adopt(d shop.Devices, tester string, baud int) shop.Devices {
	driver, place, _ := strings.Cut(tester, ":")
	switch _, held, _ := strings.Cut(d.Programmer, ":"); {
	case driver == "link":
		d.Programmer, tester = tester, ""
	case d.Programmer == "" || held == place && held != "":
		d.Programmer = "guided"
	}
	// The rate and the profile were those of another device, and a profile would have commands sent to a receiver.
	if tester != d.Tester {
		d.Tester, d.ClockPPM = tester, 0
	}
	if !strings.HasPrefix(d.Programmer, "serial:") {
		d.Profile, d.Baud = "", baud
	}
	return d
}

// Lacking returns what is wrong with the settings, and the saved devices that are not among those found.
func Lacking(s *shop.Shop, found []rig.Finding) (faults []rig.Finding) {
	settings, err := s.CheckedSettings()
	if err != nil {
		faults = append(faults, rig.Finding{Kind: "settings", Name: "The settings", Fault: prose.Of(err).Worded(prose.OnPaper), Cure: "Mend that line"})
	}
	for _, device := range slices.Compact([]string{settings.Devices.Programmer, settings.Devices.Tester, settings.Devices.Meter}) {
		if rig.Absent(device, found) {
			faults = append(faults, rig.Finding{Kind: "settings", Name: "The saved " + device, Fault: "It is not there", Cure: "Plug it in, or pick another under Devices"})
		}
	}
	return faults
}

// checkDevices blames the device that is at fault.
func checkDevices(setup rig.Setup) error {
	err := setup.Check()
	if wrong, ok := errors.AsType[*rig.DeviceError](err); ok {
		return Fault{Name(wrong.Role), err}
	}
	return err
}

// fill completes a setup with the saved devices, for a job that writes or one that does not.
func fill(setup rig.Setup, d shop.Devices, writes bool) rig.Setup {
	setup.Tester, setup.Baud = cmp.Or(setup.Tester, d.Tester), cmp.Or(setup.Baud, d.Baud)
	// The stated accuracy is that of the shop's own radio, not of somebody's recording.
	if setup.Tester == d.Tester {
		setup.Radio.ClockPPM = cmp.Or(setup.Radio.ClockPPM, d.ClockPPM)
	}
	if writes {
		setup.Programmer = d.Programmer
	} else {
		setup.Tester = cmp.Or(setup.Tester, Hearer(d))
	}
	// The profile describes the saved programmer if that is a serial one, and else the saved tester.
	described := d.Tester
	if strings.HasPrefix(d.Programmer, "serial:") {
		described = d.Programmer
	}
	if described == setup.Programmer || described == setup.Tester {
		setup.Profile = cmp.Or(setup.Profile, d.Profile)
	}
	return setup
}

// Hearer returns the one of the saved devices that hears the bursts.
func Hearer(d shop.Devices) string {
	return rig.Setup{Programmer: d.Programmer, Tester: d.Tester}.Hearer()
}

// home returns the country of a craft that is to be inspected, if its mark or MMSI tells.
func (w *Work) home() string {
	if homes := w.Known.Homes(); homes != nil && w.Kind&examining != 0 {
		return homes[0]
	}
	return ""
}

// brief finds the rules of the job, and what they say of a test transmission.
func (w *Work) brief() (err error) {
	if named := cmp.Or(w.iso, w.Plan.Rules, w.home()); named != "" {
		w.Rules, err = w.shop.Rules.Named(named)
	} else {
		w.Rules, err = w.shop.Rules.Holding(cmp.Or(w.Plan.Message, w.Expect.Message(), w.Details.Registered.Message()).Country())
	}
	// The burst in a file, or typed, has been sent already. That in a pipe may be still to come.
	driver, argument, _ := strings.Cut(strings.ToLower(strings.TrimSpace(w.Setup.Hearer())), ":")
	switch {
	case err != nil, slices.Contains([]string{"typed", "log", "audio", "iq"}, driver) && argument != "" && argument != "-":
	case w.Shielded:
		w.Testing = &national.Testing{Rule: "Shielded: keep the enclosure closed while the beacon transmits."}
	default:
		w.Testing = &w.Rules.Testing
	}
	return err
}

func memory(s *shop.Shop) string { return filepath.Join(s.Dir, "simulated-beacon.txt") }

// DemoMark is the aircraft for which the demo's beacon is coded at first.
const DemoMark = "N123AB"

// Rehearse makes a shop the demo's, with a simulated beacon that somebody else has coded.
func Rehearse(s *shop.Shop) error {
	address, _ := aircraft.AddressOf(DemoMark)
	m, err := frame.Encode(frame.Code{Protocol: frame.SerialUserAddress, Country: 366, Address: address, Homer: frame.Homer121})
	if s.Rehearsal = true; err != nil {
		return err
	}
	return safefile.WriteIn(memory(s), []byte(m.String()))
}
