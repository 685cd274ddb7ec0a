package tui

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
	"beaconbench/simulator"
)

const (
	// The ID of 4X-NIV, from the worked examples of the Israeli coding.
	nivID = "B5864 2B762 6B2F1"
	// A published self-test burst, and its ID.
	publishedBurst, publishedID = "FFFED0D6E6202820000C29FF51041775302D", "ADCC40504000185"
)

func TestWholeJob(t *testing.T) {
	t.Chdir(t.TempDir())
	d := drive(t, Config{Demo: true})
	d.press("p", "4", "x", "-", "n", "i", "v")
	d.see(nivID, "WARN")
	d.press("pgdown")
	d.see("B5864 2B762 3A721") // The beacon has been read.
	d.press("enter")
	d.see("Old code", "New code "+nivID)
	d.press("enter", "y\r") // Neither a scanner's Enter nor its burst is leave to write.
	d.see("Write the new code to this beacon?")
	d.press("y")
	d.sign()
	d.see("SIMULATED Record 1", "Hex ID "+nivID)
	d.until("the bell", func() bool { return d.bells.Load() >= 2 })

	d.press("p")
	d.see("Saved")
	files, _ := filepath.Glob("*4X-NIV*.pdf")
	if len(files) != 1 {
		t.Fatalf("printed %v", files)
	}
	if pdf, _ := os.ReadFile(files[0]); !bytes.HasPrefix(pdf, []byte("%PDF")) {
		t.Error("what was printed is no PDF")
	}

	d.press("r")
	d.see("already holds this code")
	d.press("y")
	d.sign()
	d.see("Record 2")
	d.press("n")
	d.program("4X-ABC")
	d.sign()
	d.see("Record 3")

	d.press("esc", "r")
	d.see("4X-ABC", "4X-NIV")
	d.press("abc", "enter")
	d.see("Record 3", "PASS")
}

func TestFaults(t *testing.T) {
	for fault, want := range map[simulator.Fault][]string{
		simulator.WrongID:      {"FAIL", "^", "differs here"},
		simulator.WriteIgnored: {"FAIL", "Read back", "differs here"},
		simulator.LiveBurst:    {"FAIL", "║ LIVE DISTRESS BURST"},
		simulator.Unplug:       {"INCOMPLETE"},
	} {
		t.Run(string(fault), func(t *testing.T) {
			d := drive(t, Config{Demo: true})
			d.press("p", "up", string(fault), "down")
			d.program("4X-NIV")
			if fault == simulator.WrongID || fault == simulator.WriteIgnored {
				d.until("the end", func() bool { return d.shows("sign as fail") || d.shows("Record 1") })
				d.press("ctrl+s")
			}
			d.see("Record 1")
			d.see(want...)
			if d.shows("PASS") {
				t.Errorf("a fault shows as a pass:\n%s", d.app.View())
			}
			d.press("end")
		})
	}
}

func TestCaretsStandUnderTheDifference(t *testing.T) {
	want, _ := frame.ParseID("ADCC40504000185")
	got, _ := frame.ParseID("ADCC41504000195")
	lines := strings.Split(pointedAt(got.Message(), want), "\n")
	if !strings.HasPrefix(lines[0], "ADCC4 15040 00195") || !strings.HasPrefix(lines[1], "      ^        ^ ") {
		t.Errorf("got\n%s", strings.Join(lines, "\n"))
	}
}

func TestStoppingLeavesARecord(t *testing.T) {
	for name, stop := range map[string]func(*driver){
		"esc":    func(d *driver) { d.press("esc"); d.see("The job was stopped", "INCOMPLETE") },
		"quit":   func(d *driver) { d.press("ctrl+c"); d.see("INCOMPLETE", "holds B58642B7626B2F1") },
		"signal": func(d *driver) { d.app.close() },
	} {
		t.Run(name, func(t *testing.T) {
			d := drive(t, Config{Demo: true, Fault: simulator.Silent})
			d.press("p")
			d.program("4X-NIV")
			d.see("waiting for the burst", "s left")
			stop(d)
			if r := d.records(); len(r) != 1 || r[0].Verdict != bench.Incomplete || r[0].Finished.IsZero() {
				t.Errorf("the logbook holds %+v", r)
			}
		})
	}
}

func TestAKeyFailsABeaconThatSendsNothing(t *testing.T) {
	d := drive(t, Config{Demo: true, Fault: simulator.Silent})
	d.press("p")
	d.program("4X-NIV")
	d.see("waiting for the burst", "sent nothing")
	d.press("x")
	d.signAs(bench.Fail)
	d.see("states that the self-test sent nothing")
	if r := d.records(); len(r) != 1 || !r[0].NoBurst {
		t.Errorf("the logbook holds %+v", r)
	}
}

func TestDecliningWritesNothing(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("p", "4X-NIV", "enter")
	d.see("Write the new code")
	d.press("esc")
	d.see("Nothing was written", "[4X-NIV")
	d.press("enter")
	d.see("Write the new code")
	d.press("ctrl+c")
	d.until("the end", func() bool { return d.quit })
	if r := d.records(); len(r) != 2 || r[0].Write != "" || r[1].Write != "" || r[0].Finished.IsZero() {
		t.Errorf("the logbook holds %+v", r)
	}
}

func TestLeavingAWriteAsksFirst(t *testing.T) {
	for _, key := range []string{"esc", "ctrl+c"} {
		d := drive(t, Config{Demo: true})
		d.press("p")
		d.program("4X-NIV")
		d.press(key)
		if !d.shows("Stop in the middle of a write?") {
			t.Fatalf("%s did not ask:\n%s", key, d.app.View())
		}
		d.press("esc")
		d.sign()
		if d.quit {
			t.Error("the program ended")
		}
	}
}

func TestVerifyAnExpectedID(t *testing.T) {
	d := driveWith(t, shop.Devices{Tester: "typed:" + publishedBurst})
	d.press("v", "down", publishedID, "ctrl+o", "b", "SN 1", "enter")
	d.fill("beacon-model", "who")
	d.press("?", "esc")
	d.see("Beacon serial: SN 1; Beacon model: who?")
	d.press("enter")
	d.sign()
	d.see("Hex ID ADCC4 05040 00185")
	if r := d.records()[0]; r.Task != bench.Verify || r.BeaconSerial != "SN 1" {
		t.Errorf("the record is %+v", r)
	}
	d.press("n")
	if d.shows("SN 1") || d.shows(publishedID) || !d.shows("who?") {
		t.Errorf("the next beacon should keep only the model:\n%s", d.app.View())
	}
}

func TestErrorsStandByTheirBox(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("p", "4X-NIV", "down", "12")
	d.see(`! Address "12"`)
	d.press("esc", "p")
	d.see("[4X-NIV", `! Address "12"`)
	d.press("down", " ", "ctrl+o", "b", "ABC", "esc", "enter")
	d.see("More details", "> Label ID [ABC ] !")
	if r := d.records(); len(r) != 0 {
		t.Errorf("a job was started: %+v", r)
	}
}

func TestFirstStart(t *testing.T) {
	d := drive(t, Config{})
	d.see("Welcome", "Something else")
	d.press("end", "enter")
	d.press("usb", "ctrl+s")
	d.see(`> Programmer [usb ] ! "usb" is not`)
	d.press("sim", "ctrl+s")
	d.see("Home", "Simulator ready")
	d.press("t", "a", "Dana", "ctrl+s")
	d.see("Dana at the bench")
	d.until("the technician to be saved", func() bool { saved, _, _ := d.app.Shop.Settings(); return saved.Technician != "" })
	d.press("esc", "s", "s", "Hangar 3")
	d.fill("rules", "il")
	d.press("ctrl+s")
	d.see("The settings are saved")
	d.press("p", "Letter", "ctrl+s")
	d.see("The settings are saved")
	want := shop.Settings{
		Name: "Hangar 3", Technician: "Dana", Rules: "IL", Paper: "letter",
		Devices: shop.Devices{Programmer: "sim"}, Technicians: []shop.Technician{{Name: "Dana"}},
	}
	if got, _, err := d.app.Shop.Settings(); !reflect.DeepEqual(got, want) {
		t.Errorf("saved %+v, %v", got, err)
	}

	again := drive(t, Config{Shop: d.app.Shop})
	again.press("p")
	again.program("4X-NIV")
	again.sign()
	if got := again.records()[0].Technician; got != "Dana" {
		t.Errorf("the technician is %q", got)
	}
}

func TestAChoiceMayBeSpelt(t *testing.T) {
	for _, name := range []string{"kind", "protocol"} {
		form := &form{fields: newOrder(drive(t, Config{}).app, bench.Program).boxes()}
		for _, choice := range form.field(name).choices[1:] {
			form.moveTo(form.index(name))
			for _, r := range choice {
				form.edit(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
			}
			if got := form.field(name).value(); got != choice {
				t.Errorf("typing %q chose %q", choice, got)
			}
		}
	}
}

func TestAScannersLineEndingIsOneEnter(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("v", "ctrl+o", "b", "one", "enter", "lf", "home", "lf", "up", "up", "two", "enter", "esc")
	d.see("Also given Beacon serial: two; Beacon model: home")
}

func TestDecode(t *testing.T) {
	d := drive(t, Config{Demo: true})
	d.press("d")
	d.update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(publishedBurst + "\r\n"), Paste: true})
	d.see("ADCC4 05040 00185", "self-test", "366")
	d.press("enter", nivID, "enter")
	d.see("4X-NIV")
}

func TestARecordCannotActOnTheTerminal(t *testing.T) {
	const text = "x\x1b]0;title\a\x1b[2J"
	d := drive(t, Config{Demo: true})
	d.update(tea.WindowSizeMsg{Width: 160, Height: 60})
	r := bench.Record{Task: text, Verdict: text, Stopped: prose.Plain(text), OldNote: text, Checks: []bench.Check{{Name: text, Result: text, Detail: prose.Plain(text)}}}
	r.Aircraft.Mark, r.Owner, r.Tester.Name, r.BeaconSerial = text, text, text, text
	r.Inspections = []bench.Inspection{{Title: text, Source: text, Answers: []bench.Answer{{Text: text, Result: text, Note: text}}}}
	r.Due, r.Amends = []history.Due{{What: text, Date: text}}, &bench.Amendment{Why: text}
	records := newRecords(d.app)
	records.found.set([]bench.Record{r})
	for _, s := range []screen{&resultScreen{app: d.app, record: r}, &detailsScreen{record: &r}, records} {
		d.app.stack = append(d.app.stack, s)
		if view := d.app.View(); strings.ContainsAny(view, "\x1b\a") || !strings.Contains(view, "title") {
			t.Errorf("%T shows %q", s, view)
		}
	}
}

// The driver measures each frame.
func TestEveryScreenFitsAndHasHelp(t *testing.T) {
	for _, size := range []tea.WindowSizeMsg{{Width: 80, Height: 24}, {Width: 120, Height: 30}, {Width: 200, Height: 50}} {
		d := drive(t, Config{Demo: true, Fault: simulator.Dongle})
		d.update(size)
		explain := func() {
			d.press("?")
			d.see("Help: ", "close help")
			d.press("esc")
		}
		explain()
		for _, key := range []string{"i", "b", "v", "d", "r", "w", "s"} {
			d.press(key)
			explain()
			d.press(strings.Repeat("W", 300), "up", "esc")
		}
		d.press("p", "ctrl+o", "c", "up")
		explain()
		d.press("esc")
		d.program("4X-NIV")
		d.see("sign as fail")
		explain()
		d.signAs(bench.Fail)
		explain()
		// A window that is too small is cut off, and survives.
		d.app.Update(tea.WindowSizeMsg{Width: 10, Height: 3})
		for len(d.app.stack) > 1 {
			if got := strings.Count(d.app.View(), "\n"); got != 2 {
				t.Errorf("%d line breaks in a window of 3 lines", got)
			}
			d.app.pop()
		}
	}
}
