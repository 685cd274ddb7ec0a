package rig

import (
	"strings"
	"testing"

	"beaconbench/internal/rig/port"
)

func TestEachFaultHasItsCure(t *testing.T) {
	dongle := func(driver string, forbidden bool) []port.USBDevice {
		return []port.USBDevice{{ID: "0BDA:2838", Driver: driver, Forbidden: forbidden}}
	}
	for want, c := range map[string]Computer{
		"rtlsdr  ": {USB: dongle("", false)},
		"rtlsdr   Usually there is nothing to do": {USB: dongle("dvb_usb_rtl28xxu", false)},
		"plugdev":     {USB: dongle("", true)},
		"Zadig":       {USB: dongle("RTL2832UUSB", false), OS: "windows"},
		"apt install": {USB: dongle("", false)},
		"CH340 serial adapter  It has": {USB: []port.USBDevice{{ID: "1A86:7523"}, {ID: "046D:C077"},
			{ID: "0403:6001", Driver: "ftdi_sio"}}},
		"tinysa:COM5": {Ports: []port.Info{{Name: "COM5", Product: "tinySA4"}}},
	} {
		c.HasRTLTCP = want != "apt install"
		c.Trouble = func(string) (string, string) { return "", "" }
		found := c.Findings()
		if len(found) != 1 || !strings.Contains(strings.Join([]string{found[0].Name, found[0].Device, found[0].Fault,
			found[0].Cure, found[0].Note}, " "), want) {
			t.Errorf("%q is not in %+v", want, found)
		}
	}
}
