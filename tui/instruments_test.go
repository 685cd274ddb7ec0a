package tui

import (
	"path/filepath"
	"testing"

	"beaconbench/internal/shop"
)

// driveWith starts on the home screen of a shop that has saved its devices.
func driveWith(t *testing.T, devices shop.Devices) *driver {
	t.Helper()
	s := newShop(t)
	must(t, s.SaveSettings(shop.Settings{Name: "Hangar 3", Rules: "IL", Devices: devices}))
	return drive(t, Config{Shop: s})
}

func TestGuidedJobWithTypedReadings(t *testing.T) {
	d := driveWith(t, shop.Devices{Programmer: "guided"})
	d.press("p")
	d.program("4X-NIV")
	d.see("1 Protocol aviation user", "2 Country", "428", "3 Tail number", "It must then display "+nivID)
	d.press("B5864 2B762 6B2F", "enter")
	d.see("14 hex digits")
	d.press("1", "enter")
	d.see("type what the tester shows")
	d.press(nivID, "down", "down", "5", "enter")
	d.see("needs its unit")
	d.press(" W", "enter")
	d.sign()
	d.see("PASS (ID check only)", "BCH not checked")
	if r := d.records()[0]; len(r.Readings) != 1 || r.Readings[0].Origin != "typed" || r.Readings[0].Result != "pass" {
		t.Errorf("readings %+v", r.Readings)
	}
}

func TestPapersAndErase(t *testing.T) {
	t.Chdir(t.TempDir())
	d := drive(t, Config{Demo: true})
	d.press("p")
	d.program("4X-NIV")
	d.sign()
	d.press("f")
	d.see("> israel")
	d.press("enter")
	d.see("Form: israel", nivID)
	d.press("El Al", "ctrl+p")
	d.see("Saved")
	if files, _ := filepath.Glob("israel-*.pdf"); len(files) != 1 {
		t.Errorf("printed %v", files)
	}
	d.press("esc", "esc", "esc", "e")
	d.program("4X-NIV")
	d.sign()
	d.see("test code")
}

func TestRules(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("c")
	d.see("Israel (IL), code 428")
	d.press("se", "down", "1200")
	d.see("At 1200 kg", "121.5 MHz ELT")
}

func TestListen(t *testing.T) {
	d := drive(t, Config{Demo: true, Fault: "live-burst"})
	d.press("l")
	d.see("simulator", "No burst yet")
	d.press("t")
	d.see("LIVE DISTRESS BURST", "1 ", "4X-OLD", "Channel D")
	d.press("esc")
	d.see("Home")
	if records := d.records(); len(records) != 0 {
		t.Errorf("listening left %d records", len(records))
	}
}
