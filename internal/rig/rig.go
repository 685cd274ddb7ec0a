// Package rig opens the devices that the command line and the settings name,
// such as link:COM3 and log:bursts.txt.
package rig

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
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
}

// A driver is one kind of device.
type driver struct {
	name string
	// argument is what follows the colon, as help shows it.
	argument        string
	programs, tests bool
	// check finds what is wrong with an argument before anything is opened.
	check func(s Setup, argument string) error
	open  func(ctx context.Context, s Setup, argument string) (io.Closer, error)
}

func (d *driver) String() string { return strings.TrimSuffix(d.name+":"+d.argument, ":") }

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
		if d.plays(r) {
			names = append(names, d.String())
		}
	}
	return strings.Join(names, ", ")
}

// find reads a device's name. Only the first colon divides it, so a path may hold more.
func find(spec string, r role) (*driver, string, error) {
	name, argument, _ := strings.Cut(spec, ":")
	i := slices.IndexFunc(drivers, func(d driver) bool { return strings.EqualFold(d.name, name) && d.plays(r) })
	if i < 0 {
		return nil, "", fmt.Errorf("%q is not a %s. Use one of: %s", spec, r, choices(r))
	}
	d := &drivers[i]
	if (argument == "") != (d.argument == "") {
		return nil, "", fmt.Errorf("the %s %q is not written as %s", r, spec, d)
	}
	return d, argument, nil
}

// Check finds what is wrong with the setup without opening a device.
func (s Setup) Check() error {
	if s.Baud < 0 {
		return fmt.Errorf("%d is not a baud rate. Give one such as 9600 or 115200", s.Baud)
	}
	if s.Programmer != "" {
		if err := s.check(s.Programmer, programmer); err != nil {
			return err
		}
	}
	if s.Tester != "" {
		return s.check(s.Tester, tester)
	}
	if s.check(s.Programmer, tester) != nil {
		return errors.New("there is no tester to hear the burst. Name one with --tester")
	}
	return nil
}

func (s Setup) check(spec string, r role) error {
	d, argument, err := find(spec, r)
	if err != nil || d.check == nil {
		return err
	}
	return d.check(s, argument)
}

// Open opens the devices. After an error, none is left open.
func (s Setup) Open(ctx context.Context) (bench.Devices, error) {
	var devices bench.Devices
	if err := s.Check(); err != nil {
		return devices, err
	}
	if s.Programmer != "" {
		p, err := open[device.Programmer](ctx, s, s.Programmer, programmer)
		if err != nil {
			return devices, err
		}
		devices.Programmer = p
		if t, ok := p.(device.Tester); ok && (s.Tester == "" || s.Tester == s.Programmer) {
			devices.Tester = t
			return devices, nil
		}
	}
	t, err := open[device.Tester](ctx, s, s.Tester, tester)
	if err != nil {
		if devices.Programmer != nil {
			_ = devices.Programmer.Close()
		}
		return bench.Devices{}, err
	}
	devices.Tester = t
	_, argument, _ := strings.Cut(s.Tester, ":")
	devices.Piped = isPipe(argument)
	return devices, nil
}

func open[D io.Closer](ctx context.Context, s Setup, spec string, r role) (D, error) {
	var none D
	d, argument, err := find(spec, r)
	if err != nil {
		return none, err
	}
	opened, err := d.open(ctx, s, argument)
	if err != nil {
		return none, err
	}
	typed, ok := opened.(D)
	if !ok {
		return none, errors.Join(fmt.Errorf("%s cannot be the %s", spec, r), opened.Close())
	}
	return typed, nil
}
