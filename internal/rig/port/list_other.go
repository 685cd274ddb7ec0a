//go:build !linux && !windows

package port

import "path/filepath"

// list gives names alone: macOS tells USB details only through cgo. The cu
// devices are the ones that open without waiting for a carrier.
func list() ([]Info, error) {
	names, err := filepath.Glob("/dev/cu[.a]*")
	ports := make([]Info, len(names))
	for i, name := range names {
		ports[i].Name = name
	}
	return ports, err
}

// USB lists nothing, for the same reason.
func USB() []USBDevice { return nil }
