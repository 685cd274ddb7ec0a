package tui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

// N123AB's self-test, and its ID.
const ownBurst, ownID = "FFFED096E3A05ED97FDFFEA4043783E0F66C", "2DC740BDB2FFBFF"

func driveDemo(t *testing.T) *driver {
	t.Helper()
	return drive(t, Config{Demo: true, Shop: demoShop(t)})
}

// begin starts the inspection of N123AB from Home.
func (d *driver) begin() {
	d.Helper()
	d.press("i", "N123AB")
	d.see("us-91.207")
	d.press("enter")
}

func TestARepeatAnnualTakesFourKeysToAPrintedEntry(t *testing.T) {
	t.Chdir(t.TempDir())
	d := driveWith(t, shop.Devices{Tester: "typed:" + ownBurst})
	d.press("i", "N123AB")
	d.fill("beacon-serial", "S1")
	d.fill("owner", "Ann Lee")
	d.press("enter")
	d.passAll()
	d.sign()
	d.press("esc")

	// The tail number lands in its own box, and the Enter may come before the records have been read.
	d.press("i", "n123ab", "enter")
	d.passAll()
	d.sign()
	d.press("k")
	d.see("Sent to the printer")
	if entries, _ := filepath.Glob("logbook-entry-2-*.pdf"); len(entries) != 1 || len(d.printed) != 1 {
		t.Errorf("saved %v, and printed %d", entries, len(d.printed))
	}
	if r := d.records()[0]; r.Owner != "Ann Lee" || r.BeaconSerial != "S1" || len(r.Inspections) != 1 || r.Retyped != nil {
		t.Errorf("the second record is %+v", r)
	}
}

func TestASlipIsPutRightBeforeSigning(t *testing.T) {
	t.Parallel()
	d := driveWith(t, shop.Devices{Tester: "typed:" + ownBurst})
	d.press("i", "N123AC")
	d.fill("registered", "2DC740BDB2FFBFE")
	d.press("enter")
	d.passAll()
	d.see("this job fails")
	d.fill("mark", "N123AB")
	d.press("enter")
	d.see("this job fails", "character 15")
	// Enter signs no fail. It goes to the box that is in doubt.
	d.press("enter", "backspace", "F", "enter")
	d.sign()
	want := []string{"Tail number was N123AC", "Registered ID was 2DC740BDB2FFBFE"}
	records := d.records()
	if r := records[0]; len(records) != 1 || r.Aircraft.Mark != "N123AB" || len(r.Bursts) != 1 || !slices.Equal(r.Retyped, want) {
		t.Errorf("the records are %+v", records)
	}
}

func TestWhatWasReceivedAndWrittenCannotBeEdited(t *testing.T) {
	t.Parallel()
	d := drive(t, Config{Demo: true})
	d.press("p")
	d.program("4X-NIV")
	d.see("Press Enter to sign")
	for _, f := range d.app.top().(*reviewScreen).boxes() {
		if f.of.Is(order.Coded|order.PerBench) || f.of.Name == order.Shielded {
			t.Errorf("%s can be changed after the write", f.name)
		}
	}
	if d.shows("retype") {
		t.Error("an instrument's message can be typed over")
	}
}

func TestAMiscopiedMessageIsTypedAgain(t *testing.T) {
	t.Parallel()
	d := driveWith(t, shop.Devices{Tester: "typed"})
	d.begin()
	d.see("Message or ID")
	d.press(ownBurst[:35]+"D", "enter")
	d.passAll()
	d.see("this job fails")
	d.press("ctrl+r")
	d.see("Message or ID")
	d.press("backspace", "C", "enter")
	d.sign()
	if r := d.records()[0]; len(r.Bursts) != 1 || len(r.Retyped) != 1 || !strings.HasSuffix(r.Retyped[0], "F66D") {
		t.Errorf("the record is %+v", r)
	}
}

func TestTheRegisteredIDIsAskedForWithNoSecondSelfTest(t *testing.T) {
	t.Parallel()
	d := driveWith(t, shop.Devices{Tester: "typed:" + publishedBurst})
	d.press("b", "N1")
	d.fill("battery-expiry", "2033-01")
	d.press("enter")
	d.see("this job is incomplete")
	d.press("enter")
	d.see("never from the beacon")
	d.press(publishedID, "enter")
	d.sign()
	if len(d.records()) != 1 {
		t.Error("it took two jobs")
	}
}

func TestAnAbandonedJobIsKeptWithItsAnswers(t *testing.T) {
	t.Parallel()
	for verdict, answers := range map[bench.Verdict][]string{
		bench.Incomplete: {"y", "y"},
		bench.Fail:       {"y", "n", "white crust", "enter"},
	} {
		d := driveDemo(t)
		d.begin()
		d.see("0 of 6")
		d.press(answers...)
		d.press("esc", "s")
		d.until("the record", func() bool { return d.shows("kept as record") || d.shows("Battery corrosion: white crust") })
		r := d.records()[0]
		if r.Verdict != verdict || len(r.Bursts) != 1 || r.Due != nil || r.Inspections[0].Answers[2].Result != bench.NotChecked {
			t.Errorf("the record is %+v", r)
		}
	}
	d := driveDemo(t)
	d.begin()
	d.passAll()
	d.see("Press Enter to sign")
	d.app.close()
	if r := d.records()[0]; r.Verdict != bench.Incomplete || r.Finished.IsZero() || r.Inspections[0].Tally() != "6 passed" {
		t.Errorf("a job that was never signed is %+v", r)
	}
}

func TestAnAnswerIsChangedBeforeSigning(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.begin()
	d.see("0 of 6")
	d.press("a")
	d.see("Why does it not apply?")
	d.press("esc", "n", "wrong key", "enter", "y", "y", "y", "y", "a")
	d.see("this job fails")
	d.press("ctrl+k", "y", "enter")
	d.see("5 passed, 1 not applicable")
	// Another checklist must be answered before anything is signed.
	d.fill("checklist", "easa")
	d.press("enter")
	d.see("0 of 3")
	d.press("esc")
	d.see("the checklist is not answered")
	d.press("enter")
	d.see("0 of 3")
	d.press("y", "y", "y")
	d.sign()
	if got := d.records()[0].Inspections; len(got) != 1 || got[0].Name != "easa-battery" {
		t.Errorf("the record has %+v", got)
	}
}

func TestNothingOfOneAircraftSticksToTheNext(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.press("i", "N123AB")
	d.see("us-91.207")
	d.fill("checklist", "easa")
	d.fill("owner", "New Owner")
	d.press("enter")
	d.see("0 of 3")
	d.press("y", "y", "y")
	d.sign()
	d.press("esc", "i", "N900HD")
	d.see("[N900HD", "[Hill Flying Club", "us-91.207")

	// The same holds for a form that was left half filled.
	d.fill("checklist", "easa")
	d.fill("beacon-serial", "S9")
	d.press("esc", "i")
	d.see("[S9")
	d.press("N265KJ")
	d.see("[170-11873", "us-91.207")
}

func TestPartOfANameFindsTheAircraftAndItsBeacon(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{"900": "20417", "ann l": "170-04512", "5001": "5001", "47": "388210", "loan": "LOAN-1"} {
		d := driveDemo(t)
		d.press("i", text, "enter")
		d.see("Beacon serial [" + want)
	}
	d := driveDemo(t)
	d.press("i", "N12")
	d.see("New aircraft: N12")
	d.press("down", "enter")
	d.see("its first job here", "[N12 ")
}

func TestBothBeaconsOfAnAircraftAreInspected(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.press("i", "N47LK", "enter")
	d.see("> Fixed ELT", "us-91.207")
	d.fill("work-order", "W7")
	d.press("enter")
	d.passAll()
	d.sign()
	d.press("n")
	d.see("> Survival ELT", "[5001", "[W7")
	d.press("enter")
	d.passAll()
	d.sign()
	if r := d.records()[0]; r.BeaconSerial != "5001" || r.Aircraft.Kind != "survival" || d.shows("WARN") {
		t.Errorf("the raft's record is %+v", r)
	}
}

func TestAnAnnualWithANewBattery(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.press("i", "N123AB")
	d.fill("new-battery", "y")
	d.press("enter")
	d.see("! the new battery's expiry date")
	d.press("2033-05", "enter")
	d.passAll()
	d.sign()
	d.see("2028-03-31 Inspection 2033-05-31 Battery")
	d.press("l")
	d.see("Inspection and battery change")
}

func TestTechniciansChangeWithOneKey(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.press("t")
	d.see("signed by Kim Roe, IA 0000002")
	d.begin()
	d.passAll()
	d.sign()
	d.press("r")
	d.see("6 of 6")
	d.press("enter")
	d.see("Press Enter to sign")
	d.press("ctrl+t")
	d.sign()
	var got []string
	for _, r := range d.records()[:2] {
		got = append(got, r.Technician+" "+r.Licence())
	}
	if !slices.Equal(got, []string{"Pat Doe A&P 0000001", "Kim Roe IA 0000002"}) {
		t.Errorf("they are signed by %q", got)
	}
	d.press("esc", "s", "t", "ctrl+d")
	d.see("Deleted Pat Doe")
	if d.shows("at the bench") {
		t.Error("the bench has passed to another unasked")
	}
}

func TestHomeFollowsTheTestersCable(t *testing.T) {
	t.Parallel()
	d := driveWith(t, shop.Devices{Tester: "rtlsdr"})
	d.see("RTL-SDR not ready")
	d.plug(rig.Finding{Kind: rig.Dongle, Device: "rtlsdr"})
	d.see("RTL-SDR ready")
	d.plug(rig.Finding{Kind: rig.Dongle, Device: "rtlsdr", Fault: "It is in use"})
	d.see("RTL-SDR not ready")
}

func TestTheDueListIsFiltered(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.press("w")
	d.see("all dates")
	d.press("lakehead battery")
	d.see("2 of")
	d.press("ctrl+u", "tab")
	d.see("due now", "N900HD", "N265KJ")
	if d.shows("N123AB") {
		t.Errorf("what is not yet due is listed:\n%s", d.app.View())
	}
}

func TestNoFormOfAnInspectionIsLong(t *testing.T) {
	t.Parallel()
	a := drive(t, Config{Demo: true}).app
	for _, task := range bench.Definitions {
		s, kind := newOrder(a, task.Task), order.Job(task.Task)
		for _, f := range s.forms() {
			if len(f.fields) > 15 {
				t.Errorf("%s has a form of %d boxes", task.Task, len(f.fields))
			}
		}
		for _, f := range kind.Fields() {
			if onJobForm(f) && s.box(f.Name) == nil {
				t.Errorf("%s has no box for %s", task.Task, f.Name)
			}
		}
	}
}

func TestAGaugePutsAValueOnItsOwnSideOfALimit(t *testing.T) {
	t.Parallel()
	for value, want := range map[float64]string{
		10: "■─[═══════]──", 34.99: "─■[═══════]──", 35: "──[■══════]──",
		37: "──[═══■═══]──", 39: "──[══════■]──", 39.01: "──[═══════]■─",
	} {
		reading := bench.Reading{Measurement: device.Measurement{Quantity: device.Power, Value: value}}
		if got := ansi.Strip(gauge(reading, limits.Limit{Low: 35, High: 39}, 13)); got != want {
			t.Errorf("%g dBm is drawn %s, not %s", value, got, want)
		}
	}
}

func TestTheTailNumbersCountryComesBeforeTheShops(t *testing.T) {
	t.Parallel()
	for mark, want := range map[string]string{"4X-NIV": nivID, "265KJ": "366 (United States)"} {
		d := driveDemo(t)
		d.press("p", mark)
		d.update(tea.WindowSizeMsg{Width: 140, Height: 40})
		d.see("Why this coding", want)
	}
}
