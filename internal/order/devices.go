package order

import (
	"cmp"
	"slices"

	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// savedDevices are the shop's usual equipment, with its names read.
type savedDevices struct {
	programmer, tester rig.Device
}

func parseDevices(d shop.Devices) savedDevices {
	return savedDevices{programmer: rig.ParseDevice(d.Programmer), tester: rig.ParseDevice(d.Tester)}
}

func (d savedDevices) setup() rig.Setup { return rig.Setup{Programmer: d.programmer, Tester: d.tester} }

func (d savedDevices) hearer() rig.Device { return d.setup().Hearer() }

// Hearer returns the one of the saved devices that hears the bursts.
func Hearer(d shop.Devices) rig.Device { return parseDevices(d).hearer() }

// complete fills in a setup from the saved devices, for a job that writes or one that does not.
func (s *settings) complete(setup *rig.Setup, writes bool) {
	setup.Tester = cmp.Or(setup.Tester, s.tester)
	setup.Baud = cmp.Or(setup.Baud, s.Devices.Baud)
	// The stated accuracy is that of the shop's own radio, not of somebody's recording.
	if setup.Tester == s.tester {
		setup.Radio.ClockPPM = cmp.Or(setup.Radio.ClockPPM, s.Devices.ClockPPM)
	}
	if writes {
		setup.Programmer = s.programmer
	} else {
		setup.Tester = cmp.Or(setup.Tester, s.hearer())
	}
	if described := s.setup().ProfiledDevice(); described == setup.Programmer || described == setup.Tester {
		setup.Profile = cmp.Or(setup.Profile, s.Devices.Profile)
	}
}

// Adopt returns the devices with a tester that has been picked, and its rate if it has one.
func Adopt(d shop.Devices, picked rig.Device, baud int) shop.Devices {
	was := parseDevices(d)
	is := savedDevices{programmer: was.programmer, tester: picked}
	switch {
	case picked.Programs():
		is = savedDevices{programmer: picked}
	case was.programmer.IsZero(), was.programmer.SharesPort(picked):
		is.programmer = rig.Guided
	}
	d.Programmer, d.Tester = is.programmer.String(), is.tester.String()
	if is.tester != was.tester {
		d.ClockPPM = 0
	}
	// The rate and the profile were those of another device, and a profile would have commands sent to a receiver.
	if !is.programmer.TakesProfile() {
		d.Profile, d.Baud = "", baud
	}
	return d
}

// Lacking returns what is wrong with the settings, and the saved devices that are not among those found.
func Lacking(s *shop.Shop, found []rig.Finding) []rig.Finding {
	var faults []rig.Finding
	saved, err := s.CheckedSettings()
	if err != nil {
		faults = append(faults, rig.Finding{
			Kind: rig.Setting, Name: "The settings",
			Fault: prose.Of(err).Worded(prose.OnPaper), Cure: "Correct that line",
		})
	}
	var absent []string
	devices := parseDevices(saved.Devices)
	for _, d := range slices.Compact([]rig.Device{devices.programmer, devices.tester}) {
		if d.Absent(found) {
			absent = append(absent, d.String())
		}
	}
	if spec, _ := parseMeter(s, saved.Devices.Meter); spec.OnPort() && rig.PortAbsent(spec.Place) {
		absent = append(absent, spec.String())
	}
	for _, name := range absent {
		faults = append(faults, rig.Finding{
			Kind: rig.Setting, Name: "The saved " + name,
			Fault: "It is not connected", Cure: "Plug it in, or pick another under Devices",
		})
	}
	return faults
}
