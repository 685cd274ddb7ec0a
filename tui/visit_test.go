package tui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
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
		d.toChecklist()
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
	d.toChecklist()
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
	d.see("The checklist is not answered")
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
	d.noFault()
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
	d.press("m")
	d.see("one logbook entry for all 2 beacons")
}

func TestAnAnnualWithANewBattery(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.press("i", "N123AB")
	d.fill("new-battery", "y")
	d.press("enter")
	d.see("! The new battery's expiry date")
	d.press("2033-05", "enter")
	d.passAll()
	d.sign()
	d.see("2028-03-31 Inspection 2033-05-31 Battery")
	d.press("l")
	d.see("Battery replaced. Inspected to")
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
	d.noFault()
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
	d.press("esc", "s", "t", "ctrl+d", "y")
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
			if onJobForm(f) && f.Name != order.Flashes && s.box(f.Name) == nil {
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

// twoAircraft returns a bench with a typed tester, which knows N123AB with a raft, and N456CD.
func twoAircraft(t *testing.T) *driver {
	t.Helper()
	d := driveWith(t, shop.Devices{Tester: "typed"})
	for _, boxes := range [][]string{{"N123AB", "fixed", "A1", ownBurst}, {"N456CD", "fixed", "B2", otherBurst}, {"N123AB", "survival", "R5", publishedBurst}} {
		d.press("b", boxes[0])
		d.fill("kind", boxes[1])
		d.fill("beacon-serial", boxes[2])
		if boxes[1] == "survival" {
			d.fill("registered", publishedID)
		}
		d.fill("battery-expiry", "2032-01")
		d.press("enter")
		d.receive(boxes[3])
		d.sign()
		d.press("esc")
	}
	return d
}

// N456CD's self-test.
const otherBurst = "FFFED056E324C502ADD90EC36F90"

func (d *driver) receive(burst string) {
	d.Helper()
	d.see("Message or ID")
	d.press(burst, "enter")
}

func TestAnotherBeaconThanTheOneChosenIsNotInspected(t *testing.T) {
	t.Parallel()
	d := twoAircraft(t)
	d.press("i", "N123AB")
	d.see("> Fixed ELT", "us-91.207")
	d.press("enter")
	d.receive(publishedBurst)
	d.passAll()
	d.see("is the survival ELT of N123AB")
	d.signAs(bench.Incomplete)
	d.press("esc", "a", "N123AB", "enter")
	d.see("Fixed ELT A1", "Survival ELT R5")
}

func TestWhatWasPickedDoesNotFollowACorrectedTailNumber(t *testing.T) {
	t.Parallel()
	d := twoAircraft(t)
	d.press("i", "N123AB")
	d.see("> Fixed ELT", "us-91.207")
	d.press("down")
	d.see("> Survival ELT")
	d.press("enter")
	d.receive(otherBurst)
	d.passAll()
	d.see("this job fails")
	d.fill("mark", "N456CD")
	d.press("enter")
	d.sign()
	if r := d.records()[0]; r.Aircraft.Kind == "survival" || r.BeaconSerial != "B2" {
		t.Errorf("the record is %+v", r)
	}

	// Nor do the answers follow a retest to another beacon.
	d.press("r")
	d.receive(ownBurst)
	d.toChecklist()
}

func TestAWrongChoiceIsTakenBackInTheReview(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.begin()
	d.passAll()
	d.see("Press Enter to sign")
	d.fill("new-battery", "y")
	d.press("enter")
	d.see("! The new battery")
	d.press("up")
	d.idle(100 * time.Millisecond)
	d.press("left", "enter")
	d.sign()
}

func TestAWordThatIsNoChoiceChoosesNothing(t *testing.T) {
	t.Parallel()
	d := driveDemo(t)
	d.press("x", "tab", "r", "e", "p", "a", "i", "r")
	if got := d.form().focused().value(); got != "" {
		t.Errorf("it chose %q", got)
	}
}

func TestLabelsGoToTheLabelPrinter(t *testing.T) {
	t.Chdir(t.TempDir())
	s := newShop(t)
	must(t, s.SaveSettings(shop.Settings{
		Name: "Hangar 3", Printer: "Office", LabelPrinter: "Zebra", LabelPaper: "4x6in", Devices: shop.Devices{Tester: "typed:" + ownBurst},
	}))
	d := drive(t, Config{Shop: s})
	d.begin()
	d.passAll()
	d.sign()
	for key, want := range map[string]paper.Printer{
		"p": {Name: "Office"}, "e": {Name: "Office"}, "k": {Name: "Zebra", Media: "4x6in"}, "b": {Name: "Zebra", Media: "4x6in"},
	} {
		d.press(key)
		d.see("Sent to the printer")
		if got := <-d.printed; got != want {
			t.Errorf("%s printed on %+v", key, got)
		}
	}
	d.press("f")
	d.see("registration", "battery-label")
	if d.shows("israel") || d.shows("sweden") || d.shows("placard") {
		t.Errorf("forms that do not apply are offered:\n%s", d.app.View())
	}
}
