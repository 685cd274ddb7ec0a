package rig

import (
	"context"
	"io"
	"strings"
)

// drivers is every kind of device. All that other code knows of one is in its row.
var drivers = []driver{
	{name: "sim", title: "Simulator", traits: programs | tests | simulated, open: openSimulator},
	{name: "link", argument: "PORT", title: "Bench Link", traits: programs | tests | onPort, open: openLink},
	{
		name: "serial", argument: "PORT", title: "Serial tester", traits: programs | tests | onPort | takesProfile,
		check: checkSerial, open: openSerial,
	},
	{name: "guided", traits: programs | byHand, open: openGuided},
	{name: "typed", title: "Results typed by hand", traits: tests | byHand, open: openPrompt},
	{name: "typed", argument: "HEX", traits: tests | recorded, check: checkTyped, open: openTyped},
	{name: "log", argument: "FILE", traits: tests | recorded | readsFile, check: checkFile, open: openLog},
	{
		name: "report", argument: "FILE|FOLDER|PORT", title: "Tester's reports",
		traits: tests | recorded | readsFile | reports,
		check:  checkReport, open: openReport,
	},
	{name: "trace", argument: "FILE", traits: tests | recorded | readsFile, check: checkFile, open: openTrace},
	{
		name: "audio", argument: "FILE", traits: tests | recorded | readsFile | measuresHomer,
		check: checkAudio, open: openAudio,
	},
	{
		name: "iq", argument: "FILE", traits: tests | recorded | readsFile | measuresHomer,
		check: checkIQ, open: openIQ,
	},
	{
		name: "rtlsdr", argument: "N", title: "RTL-SDR", traits: tests | optionalArgument | measuresHomer | tunable,
		check: checkDongle, open: openDongle, present: donglePresent,
	},
	{
		name: "soundcard", argument: "NAME", title: "Sound input", traits: tests | optionalArgument | measuresHomer,
		open: openSound, present: inputPresent,
	},
	{
		name: "rtltcp", argument: "HOST:PORT", traits: tests | measuresHomer | tunable,
		check: checkServer, open: openServer,
	},
}

// A driver is one kind of device.
type driver struct {
	name string
	// argument is what follows the colon, as help shows it.
	argument string
	// title is what people call it, if its name would not do.
	title  string
	traits traits
	// check finds what is wrong with an argument before anything is opened. It may be nil.
	check func(s Setup, d Device, role Role) error
	// open returns a [device.Programmer], a [device.Tester], or something that is both.
	open func(ctx context.Context, s *session, d Device) (io.Closer, error)
	// present reports whether a survey has found the device. It is nil for one that
	// a survey cannot find, or that is on a port.
	present func(argument string, found []Finding) bool
}

// traits say what a driver can do, and what it needs.
type traits uint

const (
	programs         traits = 1 << iota // it writes beacons
	tests                               // it hears bursts
	measuresHomer                       // it has the samples of a homer's sweep
	tunable                             // it is tuned by this program
	onPort                              // its argument is a serial port
	readsFile                           // its argument is a file, or - for standard input
	optionalArgument                    // its argument may be left out
	takesProfile                        // a profile can describe it, and must before it programs
	recorded                            // its bursts were sent before the job began
	byHand                              // the technician works it, and types what it shows
	simulated                           // it is the simulator
	reports                             // it gives a report, which may be still to come
)

func (d *driver) is(t traits) bool { return d.traits&t != 0 }

// synopsis returns the driver as help shows it.
func (d *driver) synopsis() string {
	switch {
	case d.argument == "":
		return d.name
	case d.is(optionalArgument):
		return d.name + "[:" + d.argument + "]"
	}
	return d.name + ":" + d.argument
}

// A Role is the part that a device plays in a job.
type Role string

// The roles.
const (
	Programmer Role = "programmer"
	Tester     Role = "tester"
	HomerRadio Role = "radio that can measure a homer"
)

// needs returns the trait that a device must have to play the role.
func (r Role) needs() traits {
	switch r {
	case Programmer:
		return programs
	case HomerRadio:
		return measuresHomer
	default:
		return tests
	}
}

// Choices lists the devices that can play the role, for help.
func (r Role) Choices() string {
	var names []string
	for i := range drivers {
		switch d := &drivers[i]; {
		case !d.is(r.needs()):
		case r == Programmer && d.is(takesProfile):
			names = append(names, d.synopsis()+" with a profile")
		default:
			names = append(names, d.synopsis())
		}
	}
	return strings.Join(names, ", ")
}
