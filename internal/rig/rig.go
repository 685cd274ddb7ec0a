// Package rig opens the devices that an order and the settings name, such as
// link:COM3 and log:bursts.txt. A name is read once, into a [Device], and
// drivers.go says what each kind of device can do.
package rig

import (
	"io"

	"beaconbench/frame"
	"beaconbench/internal/radio"
	"beaconbench/internal/rig/meter"
	"beaconbench/internal/rig/port"
	"beaconbench/internal/rig/profile"
	"beaconbench/internal/rig/report"
	"beaconbench/simulator"
)

// A Setup is the equipment of one job.
type Setup struct {
	// Programmer is none for a job that does not write. If Tester is none,
	// the programmer is the tester too.
	Programmer, Tester Device
	// Baud is the rate of a serial receiver.
	Baud int
	// Fault is what is wrong with the simulator.
	Fault simulator.Fault
	// Speed is how many times faster than life its clock runs. Zero is [DefaultSpeed].
	Speed int
	// SwitchedOn is set if the technician switches the beacon on, and runs no self-test.
	SwitchedOn bool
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
	// Make is what is said of the beacon's manufacturer and model, for a guided programmer.
	Make string
	// Profile is the file that describes a command-and-reply instrument.
	Profile string
	// Trace is the file to which the ports' traffic is added, if any.
	Trace string
	// Radio says what a radio's samples cannot.
	Radio radio.Options
	// Homer is the radio that measures the homer after the bursts, if any, and
	// HomerCenter its tuning in hertz.
	Homer       Device
	HomerCenter float64
	// Meter takes the power, if one does.
	Meter meter.Spec
	// Attenuation is the loss before a tester whose figures are typed, in dB.
	Attenuation float64
	// Feed is the known position of the job, if it has one.
	Feed *Feed

	// Shop is the data folder, and Assigned the labels of a report that this job explains.
	Shop     string
	Assigned report.Labels
	// Rehearsal has the simulator save the report that is awaited in a folder.
	Rehearsal bool

	// listens is set if no job will ask for a report.
	listens bool
	// onLine is told of a text receiver's port.
	onLine func(*port.Port)
}

// Hearer returns the device that hears the bursts. That is the programmer unless
// a tester is named, and the technician who works one by hand works both.
func (s Setup) Hearer() Device {
	switch {
	case !s.Tester.IsZero():
		return s.Tester
	case s.Programmer.ByHand():
		return Typed
	}
	return s.Programmer
}

// ReadsStdin reports whether any of the devices takes standard input for itself.
func (s Setup) ReadsStdin() bool { return s.Hearer().ReadsStdin() || s.Homer.ReadsStdin() }

// ByHand reports whether the technician works any of the devices.
func (s Setup) ByHand() bool { return s.Programmer.ByHand() || s.Hearer().ByHand() }

// ProfiledDevice returns the device that a profile would describe. If that is the
// programmer, another serial tester is a plain receiver.
func (s Setup) ProfiledDevice() Device {
	if s.Programmer.TakesProfile() {
		return s.Programmer
	}
	return s.Tester
}

func (s Setup) hasProfileFor(d Device) bool { return s.Profile != "" && d == s.ProfiledDevice() }

// A DeviceError is what is wrong with the device that has a role.
type DeviceError struct {
	Role Role
	Err  error
}

func (e *DeviceError) Error() string { return e.Err.Error() }
func (e *DeviceError) Unwrap() error { return e.Err }

// Check finds what is wrong with the setup without opening a device.
func (s Setup) Check() error {
	if s.Profile != "" {
		if _, err := profile.Load(s.Profile); err != nil {
			return err
		}
	}
	if !s.Programmer.IsZero() {
		if err := s.checkDevice(s.Programmer, Programmer); err != nil {
			return err
		}
	}
	if err := s.checkDevice(s.Hearer(), Tester); err != nil {
		return err
	}
	if s.Homer.IsZero() {
		return nil
	}
	return s.homerSetup().checkDevice(s.Homer, HomerRadio)
}

func (s Setup) checkDevice(d Device, role Role) error {
	var err error
	lacksProfile := role == Programmer && d.TakesProfile() && !s.hasProfileFor(d)
	if !d.is(role.needs()) || lacksProfile {
		err = d.refusal(role)
	} else if d.driver.check != nil {
		err = d.driver.check(s, d, role)
	}
	if err != nil {
		return &DeviceError{Role: role, Err: err}
	}
	return nil
}
