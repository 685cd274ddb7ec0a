package tui

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/encoding/charmap"

	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
	"beaconbench/simulator"
)

var update = flag.Bool("update", false, "write the golden screens afresh")

// A tour goes through the screens at one size, and holds each against its golden file.
type tour struct {
	*driver
	size tea.WindowSizeMsg
	// seen has the type of each screen that has been held against one.
	seen map[string]bool
}

// unsteady is what differs from run to run: a record's digest, which may be wrapped, its key, and a report's time.
var unsteady = regexp.MustCompile(`\d{8}-[\d.]{10}|[\d-]{10} \d\d:\d\d:\d\d|[0-9a-f]{10,}|([0-9a-f]{4}:){7}[0-9a-f]{4}`)

func (t *tour) text() string {
	page := ansi.Strip(t.app.View())
	switch t.app.top().(type) {
	case *detailsScreen, *reportScreen:
		page = unsteady.ReplaceAllStringFunc(page, func(found string) string { return strings.Repeat("#", len(found)) })
	}
	return regexp.MustCompile(`(?m) +$`).ReplaceAllString(page, "") + "\n"
}

// shot waits for the screen to be as its golden file has it. sign is some text that it must have, whatever that file says.
func (t *tour) shot(name, sign string) {
	t.Helper()
	t.see(sign)
	name = fmt.Sprintf("%s-%dx%d", name, t.size.Width, t.size.Height)
	path := filepath.Join("testdata", name+".txt")
	if *update {
		t.idle(400 * time.Millisecond)
		must(t.T, os.WriteFile(path, []byte(t.text()), 0o600))
	}
	file, err := os.ReadFile(path)
	must(t.T, err)
	want := strings.ReplaceAll(string(file), "\r\n", "\n")
	t.until(path+" (-update writes it afresh):\n"+want, func() bool { return t.text() == want })
	for _, r := range want {
		// The classic Windows console has these two beside its own code page.
		if _, ok := charmap.CodePage437.EncodeRune(r); !ok && !strings.ContainsRune("↑↓←→…", r) {
			t.Errorf("%s has %q, which a Windows console may lack", name, r)
		}
	}
	t.seen[reflect.TypeOf(t.app.shown()).Elem().Name()] = true
	savePicture(t.T, name, t.size, t.app.View())
}

// idle takes messages for a while.
func (d *driver) idle(wait time.Duration) {
	for over := time.After(wait); ; {
		select {
		case msg := <-d.messages:
			d.update(msg)
		case <-over:
			return
		}
	}
}

func (t *tour) begin(cfg Config) {
	t.driver = drive(t.T, cfg)
	t.update(t.size)
}

func (t *tour) home() {
	for len(t.app.stack) > 1 {
		t.press("esc")
	}
}

func TestGoldenScreens(t *testing.T) {
	t.Parallel()
	for _, size := range []tea.WindowSizeMsg{{Width: 80, Height: 24}, {Width: 140, Height: 40}} {
		t.Run(fmt.Sprint(size.Width), func(t *testing.T) {
			t.Parallel()
			tour := &tour{driver: &driver{T: t}, size: size, seen: map[string]bool{}}
			tour.begin(Config{Demo: true, Shop: demoShop(t)})
			tour.annual()
			tour.failure()
			tour.aircraft()
			tour.coding()
			tour.lookingUp()
			tour.fleet()
			tour.settings()
			tour.realBench()
			tour.performance()
			tour.report()
			for _, name := range screenTypes(t) {
				if !tour.seen[name] {
					t.Errorf("%s has no golden test", name)
				}
			}
		})
	}
}

func screenTypes(t *testing.T) []string {
	var names []string
	files, _ := filepath.Glob("*.go")
	for _, file := range files {
		source, err := os.ReadFile(file)
		must(t, err)
		for _, m := range regexp.MustCompile(`(?m)^type (\w+Screen) struct`).FindAllSubmatch(source, -1) {
			names = append(names, string(m[1]))
		}
	}
	return names
}

func (t *tour) annual() {
	t.shot("home", "OVERDUE")
	t.press("i")
	t.shot("inspect-blank", "e.g. N")
	t.press("n")
	t.shot("inspect-finding", "New aircraft: N")
	t.press("123ab")
	t.shot("inspect", "us-91.207")
	t.press("?")
	t.shot("help", "The rule for testing")
	t.press("esc", "ctrl+o")
	t.shot("more", "Other codings")
	t.press("r")
	t.shot("more-readings", "406 power")
	t.press("esc", "enter")
	t.shot("flashes", "signal after its self-test")
	t.toChecklist()
	t.press("y", "y")
	t.shot("checklist", "2 of 6")
	t.press("esc")
	t.shot("stop", "Stop this job?")
	t.press("esc", "y", "y", "y", "y")
	t.shot("review", "Press Enter to sign")
	t.press("enter")
	t.shot("pass", "PASS")
	t.press("d")
	t.shot("details", "Checks")
	t.press("esc", "m")
	t.shot("result-more", "Void the record")
	t.press("l")
	t.shot("entry", "maintenance record entry")
	t.press("esc", "c")
	t.shot("correct", "Correct record")
	t.home()
}

// report inspects from the simulated tester's report, with nothing typed but the tail number.
func (t *tour) report() {
	t.begin(Config{Demo: true, Shop: demoShop(t.T)})
	t.press("u")
	t.shot("demo-devices", "two testers")
	t.press("down", "enter", "i", "n123ab")
	t.see("us-91.207")
	t.press("enter")
	t.toChecklist()
	t.press("y", "y", "y", "y", "y", "y")
	t.see("Press Enter to sign")
	t.press("ctrl+p")
	t.shot("report", "the message")
	t.press("down", "down", "down", "down", "down", "enter")
	t.shot("report-line", "What is this line?")
	t.press("end", "enter")
	t.see("Press Enter to sign")
	t.press("ctrl+p")
	t.see("no reading, as assigned")
	t.press("esc", "enter")
	t.see("PASS")
}

func (t *tour) performance() {
	t.begin(Config{Demo: true, Shop: demoShop(t.T)})
	t.press("m", "me406")
	t.shot("models", "Signal 4")
	t.home()
	t.askForPerformance("")
	t.shot("shield", "screened room")
	t.press("y")
	t.shot("switch-on", "switch the ELT ON")
	t.press("enter")
	t.see("The ELT is still ON")
	t.press("y", "68", "enter", "3 V", "enter")
	t.shot("figures", "is not a current")
	t.press("ctrl+u", "3.4", "enter")
	t.finishPerformance("1.2")
	t.sign()
	t.shot("performed", "Burst interval")
	t.home()
	t.press("a", "C-FGXF")
	t.see("North Arm Air")
	t.press("enter")
	t.shot("page-readings", "used 4 min")
}

func (t *tour) failure() {
	t.press("i", "N900HD")
	t.see("us-91.207")
	t.fill("registered", "ADCC40504000185")
	t.press("ctrl+o", "r")
	t.fill("power", "31.4 dBm")
	t.press("esc", "enter")
	t.toChecklist()
	t.press("y", "n", "white crust on cell 2")
	t.shot("checklist-note", "white crust")
	t.press("enter", "y", "y", "y", "y")
	t.shot("review-failing", "this job fails")
	t.press("enter", "ctrl+u", "enter")
	t.until("the registered ID to go", func() bool { return t.shows("this job fails") && !t.shows("ADCC4") })
	t.press("ctrl+s")
	t.shot("fail", "FAIL N900HD")
	t.home()
}

func (t *tour) aircraft() {
	t.press("a")
	t.shot("aircraft", "Lakehead Air")
	t.press("lakehead", "enter")
	t.shot("page", "406 AS 5001")
	t.press("c")
	t.shot("close", "leaves the due list")
	t.press("esc", "down", "i")
	t.shot("inspect-raft", "[5001")
	t.press("esc", "up", "x")
	t.fill("reason", "repair")
	t.shot("remove", "[388210")
	t.press("enter")
	t.shot("removed", "RECORDED")
	t.press("n", "LOAN-1")
	t.shot("install", "[ME406")
	t.press("enter")
	t.noFault()
	t.shot("review-incomplete", "this job is incomplete")
	t.press("enter", "ADCC400004002F1", "enter")
	t.see("Press Enter to sign")
	t.press("enter")
	t.shot("installed", "PASS")
	t.press("esc", "esc", "ctrl+o")
	t.shot("import", "Import a customer list")
	t.home()
}

func (t *tour) coding() {
	t.press("p")
	t.see("The beacon now holds")
	t.press("N747BA")
	t.shot("program", "Why this coding")
	t.press("enter")
	t.shot("confirm", "Write the new code")
	t.press("y")
	t.see("Press Enter to sign")
	t.press("enter")
	t.shot("programmed", "PASS")
	t.press("f")
	t.shot("forms", "label")
	t.press("enter")
	t.shot("form", "Owner")
	t.home()
	t.press("v", "N123AB")
	t.fill("fault", string(simulator.Silent))
	t.press("enter")
	t.shot("self-test", "s left")
	t.press("esc")
	t.see("is kept as record")
	t.fill("fault", string(simulator.LiveBurst))
	t.press("enter")
	t.shot("alarm", "FAIL N123AB")
	t.home()
}

func (t *tour) lookingUp() {
	t.press("w")
	t.shot("due", "all dates")
	t.press("esc", "r")
	t.shot("records", "N900HD")
	t.press("esc", "d", publishedBurst)
	t.shot("decode", "ADCC4 05040 00185")
	t.press("esc", "c")
	t.shot("countries", "United States")
	t.press("esc", "l")
	t.see("Tester", "No burst yet")
	t.shot("listen", "No burst yet")
	t.home()
}

func (t *tour) fleet() {
	t.press("f")
	t.shot("fleet-open", "open a list")
	t.press("testdata/fleet.csv", "down", "i", "ctrl+o")
	t.shot("fleet-columns", "the list's columns")
	t.press("enter")
	t.shot("fleet", "0 of 3 passed")
	t.home()
}

func (t *tour) settings() {
	t.press("s", "t")
	t.shot("technicians", "at the bench")
	t.press("e")
	t.shot("technician", "[Pat Doe")
	t.press("esc", "esc", "i", "a", "Power meter")
	t.fill("calibration-due", "2027-04")
	t.shot("instrument", "2027-04")
	t.press("ctrl+s")
	t.shot("instruments", "2027-04-30")
	t.press("esc", "p")
	t.shot("settings-printers", "Label size")
	t.press("esc", "e")
	t.shot("settings-entry", "Return to service")
	t.home()
}

func (t *tour) realBench() {
	s := newShop(t.T)
	t.begin(Config{Shop: s})
	t.see("Nothing is plugged in")
	t.plug(rig.Finding{Name: "RTL-SDR dongle", Device: "rtlsdr", Kind: rig.Dongle}, rig.Finding{Name: "FT232R on COM4", Device: "serial:COM4"})
	t.shot("welcome", "FT232R")
	t.press("b")
	t.shot("restore", "signing key")
	t.press("esc", "enter", "reports", "enter")
	t.shot("report-place", "whole path")
	t.press("esc", "end", "up", "enter")
	t.seeDevices(shop.Devices{Programmer: "guided", Tester: "typed"})
	t.press("s")
	t.shot("settings", "Technicians")
	t.press("s")
	t.shot("settings-shop", "Address")
	t.press("esc", "d")
	t.shot("settings-devices", "Testers")
	t.press("esc", "r")
	t.shot("settings-radio", "until you quit")
	t.home()
	t.press("p", "4X-NIV")
	t.press("enter")
	t.shot("introduction", "Whose name")
	t.press("ctrl+s")
	t.see("Write the new code")
	t.press("y")
	t.shot("guided", "It must then display")
	t.press(nivID, "enter")
	t.shot("typed", "Message or ID")
	t.press(nivID, "enter")
	t.see("Press Enter to sign")
	t.press("enter")
	t.shot("id-only", "PASS (ID check only)")
}
