package port

import (
	"cmp"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

// PollInterval is how often to [List] the ports in order to follow cables.
const PollInterval = 500 * time.Millisecond

// usbPrefix starts a name that gives a USB serial number.
const usbPrefix = "usb="

// Info describes a port. All but Name is empty where it is not known, and is the
// device's own text, not to be trusted on a terminal.
type Info struct {
	Name    string `json:"name"`
	Product string `json:"product,omitempty"`
	// USBID is the vendor and product ID, as in 0403:6001.
	USBID  string `json:"usb_id,omitempty"`
	Serial string `json:"serial,omitempty"`
}

// List returns the computer's serial ports, those on USB first. It opens none,
// since opening a port resets many boards.
func List() ([]Info, error) {
	ports, err := list()
	if err != nil {
		return nil, fmt.Errorf("the serial ports cannot be listed: %w", err)
	}
	slices.SortFunc(ports, compare)
	return ports, nil
}

func compare(a, b Info) int {
	stem := func(i Info) string { return strings.TrimRight(i.Name, "0123456789") }
	return cmp.Or(
		cmp.Compare(min(len(b.USBID), 1), min(len(a.USBID), 1)),
		cmp.Compare(stem(a), stem(b)),
		cmp.Compare(len(a.Name), len(b.Name)), // COM9 before COM10
		cmp.Compare(a.Name, b.Name))
}

var (
	usableSerial = regexp.MustCompile(`^[\w:.-]{5,}$`)
	// stockSerial is a number that a whole batch of adapters may share, as
	// they may a short one such as 0001.
	stockSerial = regexp.MustCompile(`(?i)^(?:0*1?|0?12345(?:6|678|6789|67890|6789ABCDEF)?)$`)
)

// Stable returns the name to save: usb=SERIAL@NAME, which finds the device on
// any socket, or the plain name if it has no serial number of its own.
func (i Info) Stable() string {
	if !usableSerial.MatchString(i.Serial) || stockSerial.MatchString(i.Serial) {
		return i.Name
	}
	return usbPrefix + i.Serial + "@" + i.Name
}

// Find returns the one of ports that a name, as given to [Open], stands for.
func Find(name string, ports []Info) (Info, bool) {
	name, err := locate(name, func() ([]Info, error) { return ports, nil })
	if i := slices.IndexFunc(ports, func(p Info) bool { return p.Name == name }); err == nil && i >= 0 {
		return ports[i], true
	}
	return Info{}, false
}

// locate returns the system's name for a port. It never falls back on where a
// device was last seen: whatever is there now was not chosen.
func locate(name string, list func() ([]Info, error)) (string, error) {
	if len(name) < len(usbPrefix) || !strings.EqualFold(name[:len(usbPrefix)], usbPrefix) {
		return canonical(name, runtime.GOOS), nil
	}
	serial, last, _ := strings.Cut(name[len(usbPrefix):], "@")
	if serial == "" {
		return "", fmt.Errorf("%q has no serial number; write usb=SERIAL, as `beaconbench ports` shows it", name)
	}
	ports, err := list()
	if err != nil {
		return "", err
	}
	var names []string
	for _, p := range ports {
		if strings.EqualFold(p.Serial, serial) {
			names = append(names, p.Name)
		}
	}
	switch last = canonical(last, runtime.GOOS); {
	case len(names) == 1:
		return names[0], nil
	case slices.Contains(names, last):
		return last, nil
	case len(names) == 0:
		return "", fmt.Errorf("no serial port has the USB serial number %s; plug the device in, or choose another from `beaconbench ports`%s",
			serial, thisHost.absentCure())
	}
	return "", fmt.Errorf("the ports %s share the USB serial number %s; say which, as in %s%s@%s",
		strings.Join(names, ", "), serial, usbPrefix, serial, names[0])
}

var comPort = regexp.MustCompile(`(?i)^(?:\\\\\.\\)?com(\d+):?$`)

// canonical writes a Windows port as the system lists it. The library adds the
// \\.\ that COM10 and up need.
func canonical(name, goos string) string {
	if m := comPort.FindStringSubmatch(name); m != nil && goos == "windows" {
		return "COM" + m[1]
	}
	return name
}
