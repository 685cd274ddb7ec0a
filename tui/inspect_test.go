package tui

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
)

func picture(t *testing.T) string {
	t.Helper()
	var data bytes.Buffer
	path := filepath.Join(t.TempDir(), "screen.png")
	if err := png.Encode(&data, image.NewGray(image.Rect(0, 0, 8, 8))); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, data.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheWindowIsCountedDown(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("v", "4X-NIV")
	d.see(nivID, "12:30")
	d.press("?")
	d.see("at most 30 seconds")
	d.press("esc", "ctrl+o", "t")
	d.fill("shielded", "y")
	d.press("esc")
	d.until("a shielded test to have no countdown", func() bool { return !d.shows("12:30") })
}

func TestDetailsDueCorrectingAndVoiding(t *testing.T) {
	d := driveWith(t, shop.Devices{Tester: "typed:" + publishedBurst})
	d.press("v", "down", publishedID, "ctrl+o", "a")
	d.fill("owner", "Smyth")
	d.press("esc", "ctrl+o", "b")
	for name, text := range map[string]string{"battery-expiry": "2060-02", "photo": `"` + picture(t) + `"`} {
		d.fill(name, text)
	}
	d.press("esc", "enter")
	d.sign()
	d.see("2060-02-29 Battery")
	d.press("m", "l")
	d.see("logbook entry")
	d.press("esc", "esc", "w")
	d.see("2060-02-29", "Owner Smyth")
	d.press("enter")
	d.until("the record", func() bool { _, ok := d.app.top().(*resultScreen); return ok })
	if photos := d.app.top().(*resultScreen).record.Photos; len(photos) != 1 || photos[0].Data == nil {
		t.Errorf("the photographs are %+v", photos)
	}
	d.press("c", "ctrl+s")
	d.see("! type the reason")
	d.press("misspelt")
	d.fill("owner", "Smith")
	d.press("ctrl+s")
	d.see("Saved as record 2", "This corrects record 1")
	d.press("m", "v", "wrong beacon", "enter", "enter", "ctrl+s")
	d.see("Record 2 is void: wrong beacon")
	d.press("esc")
	d.see("Nothing is due")
	d.press("esc", "r")
	d.see("superseded", "voided", "VOID")
	d.press("smyth", "enter")
	d.see("SUPERSEDED: see record 2")
}

func TestSettingsKeepOtherInstruments(t *testing.T) {
	s, _ := shop.At(t.TempDir())
	other := shop.Instrument{Instrument: bench.Instrument{Name: "Spare"}, Device: "serial:COM9"}
	if err := s.SaveSettings(shop.Settings{Instruments: []shop.Instrument{other}}); err != nil {
		t.Fatal(err)
	}
	d := drive(t, Config{Shop: s})
	logo := picture(t)
	d.press("s", "s")
	d.fill("logo", logo)
	d.press("ctrl+s")
	d.see("The settings are saved")
	d.press("d")
	d.fill("clock-ppm", "0,5")
	d.press("ctrl+s")
	d.see("The settings are saved")
	d.press("i", "a")
	d.fill("calibrated", "2024-03")
	d.fill("calibration-due", "2025-03")
	d.press("ctrl+s")
	d.see("needs a name")
	d.press("Counter", "ctrl+s")
	d.see("Counter 2024-03-01 2025-03-31")
	d.until("it to be saved", func() bool { saved, _, _ := s.Settings(); return len(saved.Instruments) == 2 })
	d.press("esc", "s", "ctrl+s")
	d.see("The settings are saved")
	d.press("esc")
	d.see("OVERDUE Shop Calibration of Counter")
	want := []shop.Instrument{other, {Instrument: bench.Instrument{Name: "Counter", Calibrated: "2024-03-01", CalibrationDue: "2025-03-31"}}}
	if got, _, err := s.Settings(); !reflect.DeepEqual(got.Instruments, want) || got.Logo != logo || got.Devices.ClockPPM != 0.5 {
		t.Errorf("saved %+v, %v", got, err)
	}
}

func TestProgrammingStartsFromTheOldCode(t *testing.T) {
	d := drive(t, Config{Demo: true})
	if err := os.WriteFile(filepath.Join(d.app.Shop.Dir, "simulated-beacon.txt"), []byte("FFFE2F97142CC1887FDFFFCA3D3583E0FAA8"), 0o600); err != nil {
		t.Fatal(err)
	}
	d.press("p")
	d.see("2E285")
	d.fill("rules", "BR")
	d.see("58C85 98310 FFBFF")
}
