package tui

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"testing"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/shop"
)

// fill types text into the named field of a form.
func (d *driver) fill(f *form, name, text string) {
	d.Helper()
	for f.focused().name != name {
		d.press("down")
	}
	d.press(text)
}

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

func TestAnInspection(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("p", "4X-NIV")
	order := d.app.top().(*orderScreen)
	d.fill(&order.form, "checklist", "easa")
	d.press("enter")
	d.see("0 of 3 answered")
	d.press("yyy", "y", "enter") // A scanner's burst answers nothing.
	d.see("1 of 3 answered", "! there is no answer")
	d.press("n", "up", "tab", "too old", "enter", "a", "enter")
	d.see("Write the new code")
	d.press("y")
	d.see("FAIL", `marked as failed: "A battery made for the ELT`)
	got := d.records()[0].Inspections[0].Answers
	if got[0].Result != bench.Passed || got[1].Result != bench.Failed || got[1].Note != "too old" || got[2].Result != bench.NotApplicable {
		t.Errorf("the record holds %+v", got)
	}

	// The answers stay with their beacon, and pass to no other.
	d.press("esc", "enter")
	d.see("3 of 3 answered")
	d.press("esc")
	d.fill(&order.form, "mark", "4X-ABC")
	d.press("enter")
	d.see("0 of 3 answered")
	d.press("a")
	d.see("needs a note")
}

func TestTheWindowIsCountedDown(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.app.Shop.Now = func() time.Time { return time.Date(2026, 3, 1, 9, 47, 30, 0, time.UTC) }
	d.press("v", "4X-NIV")
	d.see(nivID, "begin in 12:30", "Test as the maker instructs")
	d.press("ctrl+o")
	d.fill(&d.app.top().(*moreScreen).form, "shielded", "y")
	d.press("esc")
	if d.see("keep the enclosure closed"); d.shows("begin in") {
		t.Error("a shielded test has a countdown")
	}
}

func TestDetailsDueCorrectingAndVoiding(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("v", "down", publishedID, "ctrl+o")
	more := &d.app.top().(*moreScreen).form
	for name, text := range map[string]string{"owner": "Smyth", "battery-expiry": "2060-02", "photo": `"` + picture(t) + `"`, "tester": "typed:" + publishedBurst} {
		d.fill(more, name, text)
	}
	d.press("esc", "enter")
	d.see("PASS", "2060-02-29 Battery change")
	d.press("m", "l")
	d.see("logbook entry")
	d.press("esc", "esc", "esc", "w")
	d.see("2060-02-29", "Owner Smyth")
	d.press("enter")
	d.until("the record", func() bool { _, ok := d.app.top().(*recordScreen); return ok })
	if photos := d.app.top().(*recordScreen).record.Photos; len(photos) != 1 || photos[0].Data == nil {
		t.Errorf("the photographs are %+v", photos)
	}
	d.press("c", "ctrl+s")
	d.see("! say why")
	d.press("misspelt")
	d.fill(&d.app.top().(*amendScreen).form, "owner", "Smith")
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
	d.press("s")
	f, logo := &d.app.top().(*settingsScreen).form, picture(t)
	for name, text := range map[string]string{"logo": logo, "clock-ppm": "0,5", "calibrated": "2024-03", "calibration-due": "2025-03"} {
		d.fill(f, name, text)
	}
	d.press("ctrl+s")
	d.see("! a serial number or a")
	d.press("Counter", "ctrl+s")
	d.see("The settings are saved")
	d.press("s", "ctrl+s")
	d.see("The settings are saved")
	want := []shop.Instrument{other, {Instrument: bench.Instrument{Name: "Counter", Calibrated: "2024-03-01", CalibrationDue: "2025-03-31"}}}
	if got, _, err := s.Settings(); !reflect.DeepEqual(got.Instruments, want) || got.Logo != logo || got.Devices.ClockPPM != 0.5 {
		t.Errorf("saved %+v, %v", got, err)
	}
}

func TestAYearlyInspectionAndTheNext(t *testing.T) {
	t.Chdir(t.TempDir())
	d := drive(t, Config{Demo: true})
	if err := order.Rehearse(t.Context(), d.app.Shop); err != nil {
		t.Fatal(err)
	}
	inspect := func() {
		d.see("us-91.207")
		d.press("enter")
		d.see("0 of 6 answered")
		d.press("y", "y", "y", "y", "y", "y", "enter")
		d.see("PASS")
	}
	d.press("i", order.DemoMark, "down", "S1")
	d.fill(&d.app.top().(*orderScreen).form, "owner", "Ann Lee")
	inspect()
	d.press("k")
	d.see("Saved")
	if stickers, _ := filepath.Glob("logbook-entry-1-*.pdf"); len(stickers) != 1 {
		t.Error("no sticker was saved")
	}
	d.press("n", order.DemoMark)
	d.see("[Ann Lee ] Remembered", "History", "PASS record 1")
	inspect()
	if r := d.records()[0]; r.Owner != "Ann Lee" || r.BeaconSerial != "S1" || len(r.Inspections) != 1 {
		t.Errorf("the second record is %+v", r.Details)
	}
}

func TestTheRegisteredIDIsAskedForWithNoSecondSelfTest(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("b", "N1")
	d.fill(&d.app.top().(*orderScreen).form, "battery-expiry", "2033-01")
	d.press("ctrl+o")
	d.fill(&d.app.top().(*moreScreen).form, "tester", "typed:"+publishedBurst)
	d.press("esc", "enter")
	d.see("never from the beacon")
	d.press(publishedID, "enter")
	if d.see("PASS"); len(d.records()) != 1 {
		t.Error("it took two jobs")
	}
}

func TestProgrammingStartsFromTheOldCode(t *testing.T) {
	d := drive(t, Config{Demo: true})
	if err := os.WriteFile(filepath.Join(d.app.Shop.Dir, "simulated-beacon.txt"), []byte("FFFE2F97142CC1887FDFFFCA3D3583E0FAA8"), 0o600); err != nil {
		t.Fatal(err)
	}
	d.press("p")
	d.see("Beacon holds 2E285")
	d.fill(&d.app.top().(*orderScreen).form, "rules", "BR")
	d.see("58C85 98310 FFBFF")
}
