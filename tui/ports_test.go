package tui

import (
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"beaconbench/internal/rig/port"
	"beaconbench/internal/shop"
)

var (
	ftdi  = port.Info{Name: "COM4", Product: "FT232R USB UART", USBID: "0403:6001", Serial: "A50285BI"}
	ch340 = port.Info{Name: "COM3", Product: "USB Serial\x1b[2J", USBID: "1A86:7523"}
)

// showPorts opens the devices screen, and returns what changes its ports.
func (d *driver) showPorts() (plug func(...port.Info)) {
	var ports atomic.Pointer[[]port.Info]
	plug = func(now ...port.Info) { ports.Store(&now) }
	plug()
	s := newPorts(d.app)
	s.lister = func() ([]port.Info, error) { return *ports.Load(), nil }
	d.start(d.app.push(s))
	return plug
}

func (d *driver) seeDevices(want shop.Devices) {
	d.Helper()
	d.see("saved")
	if got, _, err := d.app.Shop.Settings(); got.Devices != want {
		d.Fatalf("saved %+v, %v; want %+v", got.Devices, err, want)
	}
}

func TestPortsFollowCablesAndAreSaved(t *testing.T) {
	t.Parallel()
	d := drive(t, Config{})
	d.press("Hangar 3")
	plug := d.showPorts()
	d.see("No serial port was found")
	plug(ftdi)
	d.see("> COM4 FT232R USB UART 0403:6001 A50285BI")
	plug(ch340, ftdi)
	d.see("COM3", "> COM4")

	d.press("p")
	d.seeDevices(shop.Devices{Programmer: "link:usb=A50285BI@COM4"})
	d.press("up", "t")
	d.seeDevices(shop.Devices{Programmer: "link:usb=A50285BI@COM4", Tester: "serial:COM3"})

	moved := ftdi
	moved.Name = "COM12"
	plug(moved)
	d.see("COM12 FT232R USB UART 0403:6001 A50285BI programmer", "serial:COM3 ! not among these ports")
	d.press("t")
	d.seeDevices(shop.Devices{Tester: "serial:usb=A50285BI@COM12"})

	d.press("esc")
	d.see("[Hangar 3", "[serial:usb=A50285BI@COM12")
}

func TestTheDemoKeepsToTheSimulator(t *testing.T) {
	t.Parallel()
	d := drive(t, Config{Demo: true})
	d.showPorts()(ftdi)
	d.see("COM4")
	if _, ok := bound(d.app.top().bindings(), "p"); ok {
		t.Error("a real port can be chosen")
	}
}

func TestProfileSetting(t *testing.T) {
	path := filepath.Join(t.TempDir(), "tester.toml")
	d := drive(t, Config{})
	d.fill(&d.app.top().(*settingsScreen).form, "profile", path)
	d.press("ctrl+s")
	d.see("! there is no such file")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	d.press("ctrl+s")
	d.seeDevices(shop.Devices{Profile: path})
}
