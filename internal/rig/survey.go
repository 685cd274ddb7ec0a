package rig

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"beaconbench/internal/radio/rtltcp"
	"beaconbench/internal/radio/sound"
	"beaconbench/internal/rig/port"
)

// A Finding is something that is plugged in, or that should be.
type Finding struct {
	Kind Kind `json:"kind"`
	// Name is in plain words, and partly the device's own text.
	Name string `json:"name"`
	// Device is how to name it as a tester or a meter, if it can be one.
	Device string `json:"device,omitempty"`
	// Fault is why it cannot be used now, and Cure what to do.
	Fault string `json:"fault,omitempty"`
	Cure  string `json:"cure,omitempty"`
	// Note is what may stop it, and usually does not.
	Note string `json:"note,omitempty"`
}

// A Kind is a kind of finding.
type Kind string

// The kinds.
const (
	SerialPort Kind = "port"
	Dongle     Kind = "dongle"
	SoundInput Kind = "sound"
	PowerMeter Kind = "meter"
	// Setting is for a fault in the settings, or a saved device that is not there.
	Setting Kind = "settings"
	// Storage is for the data folder, or a backup copy.
	Storage Kind = "storage"
)

// A Computer is what a survey looks at.
type Computer struct {
	Ports   []port.Info
	USB     []port.USBDevice
	Inputs  []sound.Input
	Trouble func(port string) (fault, cure string)
	// HasRTLTCP is set if the program that works a dongle is installed.
	HasRTLTCP bool
	OS        string
}

// Survey lists what is plugged in. It opens no port, and sends nothing.
func Survey() ([]Finding, error) {
	ports, err := port.List()
	// With no way to record, there are no inputs.
	inputs, _ := sound.Inputs()
	_, absent := rtltcp.Program()
	computer := Computer{
		Ports:     ports,
		USB:       port.USB(),
		Inputs:    inputs,
		Trouble:   port.Trouble,
		HasRTLTCP: absent == nil,
		OS:        runtime.GOOS,
	}
	return computer.Findings(), err
}

// Findings returns what the computer has that a bench could use.
func (c Computer) Findings() (all []Finding) {
	for _, p := range c.Ports {
		name := cmp.Or(p.Product, "Serial port") + " on " + p.Name
		f := Finding{Kind: SerialPort, Name: name, Device: "serial:" + p.Stable()}
		// Its ID is the chip maker's general one, and Windows shows no other name.
		if strings.HasPrefix(p.Product, "tinySA") || p.USBID == "0483:5740" && c.OS == "windows" {
			f.Kind, f.Name, f.Device = PowerMeter, "tinySA spectrum analyser on "+p.Name, "tinysa:"+p.Stable()
		}
		f.Fault, f.Cure = c.Trouble(p.Name)
		all = append(all, f)
	}
	dongles := 0
	for _, d := range c.USB {
		if chip, cure := d.Driverless(); chip != "" {
			all = append(all, Finding{
				Kind: SerialPort, Name: chip + " serial adapter",
				Fault: "It has no driver, so it has no port", Cure: cure,
			})
		} else if d.ID == "0BDA:2838" || d.ID == "0BDA:2832" {
			all = append(all, c.dongle(d, dongles))
			dongles++
		}
	}
	if c.OS == "darwin" && c.HasRTLTCP {
		all = append(all, Finding{Kind: Dongle, Name: "RTL-SDR dongle, if one is plugged in", Device: "rtlsdr"})
	}
	for _, in := range c.Inputs {
		name := "Sound input: " + in.Name
		if in.Playback {
			name = "This computer's audio output: " + strings.TrimPrefix(in.Name, "Monitor of ")
		}
		all = append(all, Finding{Kind: SoundInput, Name: name, Device: "soundcard:" + in.ID})
	}
	return all
}

func (c Computer) dongle(d port.USBDevice, index int) Finding {
	f := Finding{Kind: Dongle, Name: strings.TrimSuffix("RTL-SDR dongle, "+d.Product, ", "), Device: "rtlsdr"}
	if index > 0 {
		f.Device += fmt.Sprint(":", index)
	}
	switch driver := strings.ToLower(d.Driver); {
	case !c.HasRTLTCP:
		f.Fault, f.Cure = rtltcp.NotInstalled, rtltcp.InstallCure(c.OS)
	case c.OS == "windows" && driver != "winusb" && !strings.HasPrefix(driver, "libusb"):
		f.Fault, f.Cure = "It does not have the driver that rtl_tcp needs", rtltcp.WinUSBCure
	case d.Forbidden:
		f.Fault, f.Cure = "You do not have permission to open it", rtltcp.PermissionCure
	case driver == "usbfs":
		f.Fault, f.Cure = "It is in use", "Close the program that is using it, such as another rtl_tcp"
	case strings.HasPrefix(driver, "dvb"):
		f.Note = "Usually there is nothing to do. If rtl_tcp cannot open it, " + rtltcp.TVDriverCure
	}
	return f
}

// Absent reports whether the device is of a kind that a survey finds, and is not there.
func (d Device) Absent(found []Finding) bool {
	if d.is(onPort) {
		return PortAbsent(d.argument)
	}
	return d.driver != nil && d.driver.present != nil && !d.driver.present(d.argument, found)
}

// Ready reports whether the device can be used now, as far as a survey shows. If it is sure
// not to be, fault says why. Of a file or a server, a survey shows nothing.
func (d Device) Ready(found []Finding) (ready bool, fault string) {
	if d.Absent(found) {
		return false, "not plugged in"
	}
	for _, f := range found {
		if other := ParseDevice(f.Device); f.Fault != "" && (other == d || other.SharesPort(d)) {
			return false, f.Fault
		}
	}
	return d.is(onPort|simulated) || d.driver != nil && d.driver.present != nil, ""
}

// PortAbsent reports whether there is no serial port of that name.
func PortAbsent(name string) bool {
	ports, _ := port.List()
	_, listed := port.Find(name, ports)
	// A pseudo-terminal is not listed.
	_, err := os.Stat(name)
	return !listed && err != nil
}

func donglePresent(_ string, found []Finding) bool {
	return slices.ContainsFunc(found, func(f Finding) bool { return f.Kind == Dongle })
}

// inputPresent goes by any part of an input's name, as the choice of one does.
func inputPresent(name string, found []Finding) bool {
	return slices.ContainsFunc(found, func(f Finding) bool {
		return f.Kind == SoundInput && strings.Contains(strings.ToLower(f.Device+f.Name), strings.ToLower(name))
	})
}

// Try opens a tester that has been picked, to hear it. A serial port is asked
// whether it speaks Bench Link, and is else listened to. It returns the device that it proved to be.
func Try(ctx context.Context, picked Device, tell func(news string)) (Device, *Listener, error) {
	if picked.is(onPort) {
		link := ParseDevice("link:" + picked.argument)
		answers, err := identifies(ctx, link)
		if err != nil {
			return Device{}, nil, err
		}
		if answers {
			picked = link
		}
	}
	listener, err := Setup{Tester: picked}.Listen(ctx, tell)
	return picked, listener, err
}

// identifies reports whether a tester says in good time what it is. The error is for one that will not open.
func identifies(ctx context.Context, tester Device) (bool, error) {
	const patience = 2500 * time.Millisecond
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	devices, err := Setup{Tester: tester}.Open(ctx)
	if err != nil {
		return false, err
	}
	defer devices.Close()
	_, unanswered := devices.Tester.Identify(ctx)
	return unanswered == nil, nil
}
