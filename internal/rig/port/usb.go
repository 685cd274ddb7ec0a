package port

import (
	"cmp"
	"runtime"
	"strings"
)

// A USBDevice is something on USB, whether or not it has made a port.
type USBDevice struct {
	// ID is the vendor and product ID, as in 0403:6001.
	ID, Product, Serial string
	// Driver is the system's, or "" if it has none.
	Driver string
	// Forbidden is set if this user may not open it.
	Forbidden bool
}

// bridges are the common USB serial chips, by vendor or by whole ID.
var bridges = map[string]string{"0403": "FTDI", "067B": "Prolific PL2303", "10C4:EA60": "Silicon Labs CP210x", "1A86:7523": "WCH CH340", "1A86:55D4": "WCH CH9102"}

// Driverless says what to do if the device is a serial adapter that has no driver, and so no port.
func (d USBDevice) Driverless() (chip, cure string) {
	vendor, _, _ := strings.Cut(d.ID, ":")
	switch chip = cmp.Or(bridges[d.ID], bridges[vendor]); {
	case chip == "" || d.Driver != "" && d.Driver != "usbfs":
		return "", ""
	case runtime.GOOS == "windows":
		return chip, "Install the " + chip + " driver from its manufacturer, or let Windows Update find it"
	case d.Driver == "usbfs":
		return chip, "Close the program that is using it" + thisHost.absentCure()
	}
	return chip, "Install the kernel's extra modules (linux-modules-extra on Ubuntu), and plug it in again" + thisHost.absentCure()
}

// Trouble says why a port would not open and what to do, as far as can be told without opening it.
func Trouble(name string) (fault, cure string) {
	switch {
	case forbidden(name):
		return "You do not have permission to open it", accessTo(name).cure()
	case thisHost.holders(name) != nil:
		return "It is in use", thisHost.busyCure(name)
	}
	return "", ""
}
