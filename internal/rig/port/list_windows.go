package port

import (
	"regexp"
	"slices"
	"strings"

	"go.bug.st/serial"
	"go.bug.st/serial/enumerator"
	"golang.org/x/sys/windows"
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

// Of a device with several interfaces, only the first is looked at.
var instance = regexp.MustCompile(`^USB\\VID_(\w{4})&PID_(\w{4})(?:&MI_00)?\\`)

// USB lists what is on USB.
func USB() (devices []USBDevice) {
	set, err := windows.SetupDiGetClassDevsEx(nil, "USB", 0, windows.DIGCF_ALLCLASSES|windows.DIGCF_PRESENT, 0, "")
	if err != nil {
		return nil
	}
	defer set.Close()
	for i := 0; ; i++ {
		data, err := set.EnumDeviceInfo(i)
		if err != nil {
			return devices
		}
		property := func(which windows.SPDRP) string {
			value, _ := set.DeviceRegistryProperty(data, which)
			text, _ := value.(string)
			return text
		}
		id, _ := set.DeviceInstanceID(data)
		if m := instance.FindStringSubmatch(strings.ToUpper(id)); m != nil && property(windows.SPDRP_SERVICE) != "usbccgp" {
			devices = append(devices, USBDevice{ID: m[1] + ":" + m[2], Product: property(windows.SPDRP_DEVICEDESC), Driver: property(windows.SPDRP_SERVICE)})
		}
	}
}
