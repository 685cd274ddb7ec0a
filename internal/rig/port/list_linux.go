package port

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

func list() ([]Info, error) { return thisHost.ports() }

// ports reads sysfs. The library's own list would open every ttyS port.
func (h host) ports() ([]Info, error) {
	class := h.path("sys/class/tty")
	entries, err := os.ReadDir(class)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var ports []Info
	for _, e := range entries {
		tty := filepath.Join(class, e.Name())
		// A console has no device, and type 0 is a place for a UART that is not fitted.
		device, err := filepath.EvalSymlinks(filepath.Join(tty, "device"))
		if err != nil && !strings.HasPrefix(e.Name(), "rfcomm") || attribute(tty, "type") == "0" {
			continue
		}
		info := Info{Name: "/dev/" + e.Name()}
		for dir := device; len(dir) > len(h.path("sys")) && info.USBID == ""; dir = filepath.Dir(dir) {
			if vendor := attribute(dir, "idVendor"); vendor != "" {
				info.USBID = strings.ToUpper(vendor + ":" + attribute(dir, "idProduct"))
				info.Product, info.Serial = attribute(dir, "product"), attribute(dir, "serial")
			}
		}
		ports = append(ports, info)
	}
	return ports, nil
}

// USB lists what is on USB.
func USB() []USBDevice { return thisHost.usb() }

func (h host) usb() (devices []USBDevice) {
	dirs, _ := filepath.Glob(h.path("sys/bus/usb/devices/*"))
	for _, dir := range dirs {
		if attribute(dir, "idVendor") == "" {
			continue
		}
		d := USBDevice{ID: strings.ToUpper(attribute(dir, "idVendor") + ":" + attribute(dir, "idProduct")), Product: attribute(dir, "product"), Serial: attribute(dir, "serial")}
		if driver, err := os.Readlink(dir + ":1.0/driver"); err == nil {
			d.Driver = filepath.Base(driver)
		}
		d.Forbidden = forbidden(h.path(fmt.Sprintf("dev/bus/usb/%03s/%03s", attribute(dir, "busnum"), attribute(dir, "devnum"))))
		devices = append(devices, d)
	}
	return devices
}
