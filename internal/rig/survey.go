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
}

// A Kind is a kind of finding.
type Kind string

// The kinds.
const (
	SerialPort Kind = "port"
	Dongle     Kind = "dongle"
	SoundInput Kind = "sound"
	PowerMeter Kind = "meter"
)

// A Computer is what a survey looks at.
type Computer struct {
	Ports   []port.Info
	USB     []port.USBDevice
	Inputs  []sound.Input
	Trouble func(port string) (fault, cure string)
	// NoRTLTCP says what to install, if rtl_tcp is not there.
	NoRTLTCP error
	OS       string
}

// Survey lists what is plugged in. It opens no port, and sends nothing.
func Survey() ([]Finding, error) {
	ports, err := port.List()
	// With no way to record, there are no inputs.
	inputs, _ := sound.Inputs()
	_, absent := rtltcp.Program()
	return Computer{ports, port.USB(), inputs, port.Trouble, absent, runtime.GOOS}.Findings(), err
}

// Findings returns what the computer has that a bench could use.
func (c Computer) Findings() (all []Finding) {
	for _, p := range c.Ports {
		f := Finding{Kind: SerialPort, Name: cmp.Or(p.Product, "Serial port") + " on " + p.Name, Device: "serial:" + p.Stable()}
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
			all = append(all, Finding{Kind: SerialPort, Name: chip + " serial adapter", Fault: "It has no driver, and so no port", Cure: cure})
		} else if d.ID == "0BDA:2838" || d.ID == "0BDA:2832" {
			all, dongles = append(all, c.dongle(d, dongles)), dongles+1
		}
	}
	if c.OS == "darwin" && c.NoRTLTCP == nil {
		all = append(all, Finding{Kind: Dongle, Name: "RTL-SDR dongle, if one is plugged in", Device: "rtlsdr"})
	}
	for _, in := range c.Inputs {
		name := "Sound input: " + in.Name
		if in.Playback {
			name = "What this computer plays: " + strings.TrimPrefix(in.Name, "Monitor of ")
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
	case c.NoRTLTCP != nil:
		f.Fault, f.Cure, _ = strings.Cut(c.NoRTLTCP.Error(), ". ")
	case c.OS == "windows" && driver != "winusb" && !strings.HasPrefix(driver, "libusb"):
		f.Fault, f.Cure = "It does not have the driver that rtl_tcp needs", rtltcp.WinUSBCure
	case strings.HasPrefix(driver, "dvb"):
		f.Fault, f.Cure = "Linux has taken it for a television", rtltcp.TVDriverCure
	case d.Forbidden:
		f.Fault, f.Cure = "You may not open it", rtltcp.PermissionCure
	case driver == "usbfs":
		f.Fault, f.Cure = "It is in use", "Close the program that has it, such as another rtl_tcp"
	}
	return f
}

// Absent reports whether a saved device is of a kind that a survey finds, and is not there.
func Absent(device string, found []Finding) bool {
	driver, name, _ := strings.Cut(strings.ToLower(device), ":")
	switch driver {
	case "link", "serial", "tinysa":
		ports, _ := port.List()
		_, listed := port.Find(device[len(device)-len(name):], ports)
		_, err := os.Stat(device[len(device)-len(name):])
		return !listed && err != nil
	case "rtlsdr":
		return !slices.ContainsFunc(found, func(f Finding) bool { return f.Kind == Dongle })
	case "soundcard":
		return !slices.ContainsFunc(found, func(f Finding) bool {
			return f.Kind == SoundInput && strings.Contains(strings.ToLower(f.Device+f.Name), name)
		})
	}
	return false
}

// Try opens a device that has been picked, to hear it. A serial port is asked
// whether it speaks Bench Link, and is else listened to. It returns the device's right name.
func (s Setup) Try(ctx context.Context, tell func(news string)) (string, *Listener, error) {
	const patience = 2500 * time.Millisecond
	if name, ok := strings.CutPrefix(s.Tester, "serial:"); ok {
		asking, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		devices, err := Setup{Tester: "link:" + name}.Open(asking)
		if err != nil {
			return "", nil, err
		}
		if _, err := devices.Tester.Identify(asking); err == nil {
			s.Tester = "link:" + name
		}
		_ = devices.Close()
	}
	l, err := s.Listen(ctx, tell)
	return s.Tester, l, err
}
