package port

import (
	"slices"
	"strings"

	"go.bug.st/serial"
	"go.bug.st/serial/enumerator"
)

func list() ([]Info, error) {
	// The registry has every port, virtual ones too, but only their names.
	names, err := serial.GetPortsList()
	if err != nil {
		return nil, err
	}
	// This fails if one device is unplugged meanwhile; the names are still good.
	details, _ := enumerator.GetDetailedPortsList()
	ports := make([]Info, len(names))
	for i, name := range names {
		ports[i].Name = name
		if at := slices.IndexFunc(details, func(d *enumerator.PortDetails) bool { return d.Name == name }); at >= 0 {
			d := details[at]
			if ports[i].Product = strings.TrimSuffix(d.Product, " ("+name+")"); d.IsUSB {
				ports[i].USBID, ports[i].Serial = strings.ToUpper(d.VID+":"+d.PID), d.SerialNumber
			}
		}
	}
	return ports, nil
}
