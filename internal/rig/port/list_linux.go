package port

import (
	"errors"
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
