// Package rig opens the devices that an order and the settings name,
// such as link:COM3 and log:bursts.txt.
package rig

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/radio"
	"beaconbench/internal/rig/meter"
	"beaconbench/internal/rig/port"
	"beaconbench/internal/rig/profile"
	"beaconbench/simulator"
)

// A Setup is the equipment of one job.
type Setup struct {
	// Programmer is empty for a job that does not write. If Tester is empty,
	// the programmer is the tester too.
	Programmer, Tester string
	// Baud is the rate of a serial receiver.
	Baud int
	// Fault is what is wrong with the simulator.
	Fault simulator.Fault
	// Memory is the file in which the simulated beacon keeps its code, if any.
	Memory string
	// Intended is the code to be written, if any. A simulated beacon that could
	// not take it is exchanged for a new one.
	Intended frame.Message
	// Stdin is what a file named - reads.
	Stdin io.Reader
	// Ask reaches the technician, for the devices that are worked by hand.
	Ask Ask
	// Old is what a guided programmer displays before the write, if that was typed.
	Old frame.Message
	// Profile is the file that describes a command-and-reply instrument.
	Profile string
	// Trace is the file to which the ports' traffic is added, if any.
	Trace string
	// Radio says what a radio's samples cannot.
	Radio radio.Options
	// Homer is the radio that measures the homer after the bursts, if any, and
	// HomerCenter its tuning in hertz.
	Homer       string
	HomerCenter float64
	// Meter takes the power, if one does. Meters is the folder of the shop's own models.
	Meter, Meters string
	// Feed is the known position of the job, if it has one.
	Feed *Feed

	// onLine is told of a text receiver's port.
	onLine func(*port.Port)
}

// A driver is one kind of device.
type driver struct {
	name string
	// argument is what follows the colon, as help shows it.
	argument string
	// optional is set if it may be left out.
	optional        bool
	programs, tests bool
	// profiled is set for the driver that a profile, if there is one, selects.
	profiled bool
	// check finds what is wrong with an argument before anything is opened.
	check func(s Setup, argument string, r role) error
	open  func(ctx context.Context, s *session, argument string) (io.Closer, error)
}

func (d *driver) String() string {
	text := strings.TrimSuffix(d.name+":"+d.argument, ":")
	if d.optional {
		text = d.name + "[:" + d.argument + "]"
	}
	if d.profiled {
		text += " with a profile"
	}
	return text
}

type role string

const (
	programmer role = "programmer"
	tester     role = "tester"
)

func (d *driver) plays(r role) bool { return r == programmer && d.programs || r == tester && d.tests }

// Programmers lists the devices that can write, for help.
func Programmers() string { return choices(programmer) }

// Testers lists the devices that can hear, for help.
func Testers() string { return choices(tester) }

func choices(r role) string {
	var names []string
	for _, d := range drivers {
		if d.plays(r) && !(d.profiled && r == tester) {
			names = append(names, d.String())
		}
	}
	return strings.Join(names, ", ")
}

// spec returns the device that plays a role. The programmer is the tester unless
// another is named, and the technician who works one by hand works both.
func (s Setup) spec(r role) string {
	switch {
	case r == programmer:
		return s.Programmer
	case s.Tester == "" && strings.EqualFold(s.Programmer, "guided"):
		return "typed"
	}
	return cmp.Or(s.Tester, s.Programmer)
}

// Hearer returns the name of the device that hears the bursts.
func (s Setup) Hearer() string { return s.spec(tester) }

var barePort = regexp.MustCompile(`^(?i:COM\d+|/dev/[\w./-]+)$`)

// find reads a device's name. Only the first colon divides it, so a path may hold more.
func (s Setup) find(r role) (*driver, string, error) {
	spec := s.spec(r)
	name, argument, hasColon := strings.Cut(spec, ":")
	// A profile that describes the programmer leaves another serial tester a plain receiver.
	described := s.Profile != "" && (spec == s.Programmer || !strings.HasPrefix(strings.ToLower(s.Programmer), "serial:"))
	i := slices.IndexFunc(drivers, func(d driver) bool {
		return strings.EqualFold(d.name, name) && d.plays(r) && (described || !d.profiled) && (d.optional || hasColon == (d.argument != ""))
	})
	if i < 0 && barePort.MatchString(spec) {
		return nil, "", fmt.Errorf("%q is only a port. Say what is on it, as in serial:%[1]s or link:%[1]s", spec)
	}
	if i < 0 || hasColon && argument == "" {
		return nil, "", fmt.Errorf("%q is not a %s. Use one of: %s", spec, r, choices(r))
	}
	return &drivers[i], argument, nil
}

// A DeviceError is what is wrong with the "programmer", the "tester" or the "meter".
type DeviceError struct {
	Role string
	error
}

func (e *DeviceError) Unwrap() error { return e.error }

// Check finds what is wrong with the setup without opening a device.
func (s Setup) Check() error {
	if s.Profile != "" {
		if _, err := profile.Load(s.Profile); err != nil {
			return err
		}
	}
	roles := []role{programmer, tester}
	if s.Programmer == "" {
		roles = roles[1:]
	}
	for _, r := range roles {
		d, argument, err := s.find(r)
		if err == nil && d.check != nil {
			err = d.check(s, argument, r)
		}
		if err != nil {
			return &DeviceError{string(r), err}
		}
	}
	if _, err := meter.Parse(s.Meter, s.Meters); err != nil && s.Meter != "" {
		return &DeviceError{"meter", err}
	}
	if s.Homer == "" {
		return nil
	}
	_, err := s.homerSetup()
	return err
}
