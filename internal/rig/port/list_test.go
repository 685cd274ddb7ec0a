package port

import (
	"slices"
	"strings"
	"testing"
)

func TestLocate(t *testing.T) {
	ports := []Info{{Name: "COM7", Serial: "A50285BI"}, {Name: "COM8", Serial: "FT4232AB"}, {Name: "COM9", Serial: "FT4232AB"}}
	for name, want := range map[string]string{
		"COM3":              "COM3",
		"USB=a50285bi":      "COM7",
		"usb=A50285BI@COM8": "COM7",
		"usb=FT4232AB@COM9": "COM9",
		"usb=FT4232AB@COM7": "the ports COM8, COM9 share",
		"usb=GONE1@COM7":    "no serial port has",
		"usb=@COM7":         `"usb=@COM7" has no serial number`,
	} {
		got, err := locate(name, func() ([]Info, error) { return ports, nil })
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestOnlyADevicesOwnSerialNumberIsSaved(t *testing.T) {
	for serial, want := range map[string]string{
		"A50285BI": "usb=A50285BI@COM3", "24:6F:28:AA:BB:CC": "usb=24:6F:28:AA:BB:CC@COM3",
		"": "COM3", "0001": "COM3", "00000000": "COM3", "0123456789ABCDEF": "COM3", "a@b\x1b[2J": "COM3",
	} {
		if got := (Info{Name: "COM3", Serial: serial}).Stable(); got != want {
			t.Errorf("%q: got %s, want %s", serial, got, want)
		}
	}
}

func TestWindowsNames(t *testing.T) {
	for _, name := range []string{"COM10", "com10", "Com10:", `\\.\com10`} {
		if got := canonical(name, "windows"); got != "COM10" || canonical(name, "linux") != name {
			t.Errorf("%s gives %s", name, got)
		}
	}
	want := []Info{{Name: "COM9", USBID: "1A86:7523"}, {Name: "COM10", USBID: "0403:6001"}, {Name: "COM1"}}
	if got := slices.SortedFunc(slices.Values([]Info{want[2], want[1], want[0]}), compare); !slices.Equal(got, want) {
		t.Errorf("sorted as %v", got)
	}
}

func TestBadSettings(t *testing.T) {
	for want, s := range map[string]Settings{
		"9 data bits":  {Baud: 9600, DataBits: 9},
		`parity "yes"`: {Baud: 9600, Parity: "yes"},
		"3 stop bits":  {Baud: 9600, StopBits: 3},
	} {
		if _, err := OpenWith("COM3", s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
