package rig

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// A Device is a programmer or a tester as it was named, such as serial:COM4.
// Devices are comparable, and the zero Device is none.
type Device struct {
	// driver is nil if none answers to the name, which argument then holds whole.
	driver   *driver
	argument string
}

// ParseDevice reads a name: a driver in any case, and after the first colon its
// argument. What is wrong with a name depends on the part that the device is to
// play, so it is [Setup.Check] that reports one which no driver answers to.
func ParseDevice(name string) Device {
	driverName, argument, hasColon := strings.Cut(name, ":")
	driverName = strings.TrimSpace(driverName)
	if hasColon && argument == "" {
		return Device{argument: name}
	}
	for i := range drivers {
		d := &drivers[i]
		takesArgument := d.argument != ""
		if strings.EqualFold(d.name, driverName) && (hasColon == takesArgument || d.is(optionalArgument)) {
			return Device{driver: d, argument: argument}
		}
	}
	return Device{argument: name}
}

// The devices that need no argument, and that code refers to.
var (
	Simulator = ParseDevice("sim")
	Guided    = ParseDevice("guided")
	Typed     = ParseDevice("typed")
)

// String returns the name that [ParseDevice] reads back.
func (d Device) String() string {
	switch {
	case d.driver == nil:
		return d.argument
	case d.argument == "":
		return d.driver.name
	}
	return d.driver.name + ":" + d.argument
}

// Title returns what people call the device.
func (d Device) Title() string {
	if d.driver == nil || d.driver.title == "" {
		return d.String()
	}
	return d.driver.title
}

// Reporting returns the tester whose reports come to a folder, or a port.
func Reporting(place string) (Device, error) {
	if barePort.MatchString(place) {
		return ParseDevice("report:" + place), nil
	}
	if rest, inHome := strings.CutPrefix(place, "~"); inHome {
		home, _ := os.UserHomeDir() // With none, the path is not a whole one.
		place = home + rest
	}
	switch {
	case isFile(place):
		return Device{}, errors.New("that is one report. Type the folder that it is in")
	case !filepath.IsAbs(place):
		return Device{}, errors.New(`type the folder's whole path, such as E:\ or /media/usb, or a port, such as COM3`)
	}
	// The separator shows it to be a folder, even while its drive is unplugged.
	return ParseDevice("report:" + strings.TrimRight(place, `/\`) + string(filepath.Separator)), nil
}

// IsZero reports whether d is no device.
func (d Device) IsZero() bool { return d == Device{} }

func (d Device) is(t traits) bool { return d.driver != nil && d.driver.is(t) }

// ByHand reports whether the technician works the device, and so is asked questions.
func (d Device) ByHand() bool { return d.is(byHand) }

// Simulated reports whether the device is the simulator.
func (d Device) Simulated() bool { return d.is(simulated) }

// TakesProfile reports whether a profile can describe the device.
func (d Device) TakesProfile() bool { return d.is(takesProfile) }

// Programs reports whether the device can write a beacon with no profile.
func (d Device) Programs() bool { return d.is(programs) && !d.TakesProfile() }

// ReadsStdin reports whether the device takes standard input for itself.
func (d Device) ReadsStdin() bool { return d.is(readsFile) && d.argument == "-" }

// SharesPort reports whether two devices are on one serial port.
func (d Device) SharesPort(other Device) bool {
	return d.is(onPort) && other.is(onPort) && d.argument == other.argument
}

// Replays reports whether the device's bursts have all been sent already. Those
// in a pipe may be still to come.
func (d Device) Replays() bool { return d.is(recorded) && !d.piped() && !d.awaited() }

// Recorded reports whether the device gives bursts with no word of when they were sent.
func (d Device) Recorded() bool { return d.is(recorded) }

func (d Device) piped() bool { return d.is(readsFile) && !d.is(reports) && isPipe(d.argument) }

var barePort = regexp.MustCompile(`^(?i:COM\d+|/dev/[\w./-]+)$`)

// refusal says that the device cannot play a role, and which can.
func (d Device) refusal(role Role) error {
	if barePort.MatchString(d.String()) {
		return fmt.Errorf("%q is only a port. Say what is on it, as in serial:%[1]s or link:%[1]s", d)
	}
	return fmt.Errorf("%q is not a %s. Use one of: %s", d, role, role.Choices())
}
