package tui

import (
	"os"
	"path/filepath"
	"testing"

	"beaconbench/internal/bench"
)

func TestAFleetQueueSurvivesARestart(t *testing.T) {
	t.Chdir(t.TempDir())
	list := "Registration;Beacon serial;Owner\n4X-NIV;;El Al\n4X-ABC;B2;El Al\n4X-TOOLONG;;\n4X-XYZ;;\n"
	if err := os.WriteFile("fleet.csv", []byte(list), 0o600); err != nil {
		t.Fatal(err)
	}
	d := drive(t, Config{Demo: true})
	d.press("f")
	d.see("open a list")
	d.press("fleet", "enter")
	d.see("cannot be read")
	d.press(".csv", "enter")
	d.see("0 of 4 passed, 3 waiting, 0 skipped, 1 faulty", "> 2 4X-NIV B58642B7626B2F1")
	d.program("A1")
	d.sign()
	d.see(nivID)
	d.press("n")
	d.see("1 of 4 passed", "A1 passed, record 1", "> 3 4X-ABC")
	d.press("A1", "enter")
	d.see("record 1")

	d = drive(t, Config{Demo: true, Shop: d.app.Shop})
	d.press("f")
	d.see("1 of 4 passed", "> 3 4X-ABC")
	d.press("down", "down", "B2", "enter")
	d.see("has this beacon for 4X-ABC")
	d.press("enter")
	d.see("Write the new code")
	d.press("y")
	d.sign()
	d.press("n")
	d.see("> 5 4X-XYZ")
	d.press("ctrl+k")
	d.see("Nothing is waiting")
	d.press("ctrl+p")
	d.see("Saved")
	files, _ := filepath.Glob("fleet-*.pdf")
	if records := d.records(); len(files) != 1 || len(records) != 2 || records[0].BeaconSerial != "B2" || records[1].Owner != "El Al" {
		t.Errorf("printed %v, and recorded %+v", files, records)
	}
}

func TestAListsColumnsCanBeChanged(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("register.csv", []byte("Mark,MTOW,Serial,Holder\nPXY,1089,10637,Outback Air\nXNI,998,10638,Other\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	d := drive(t, Config{Demo: true})
	d.press("f")
	d.see("open a list")
	d.press("register.csv", "down", "down", "AU", "down", "down", "VH-PXY", "enter")
	d.see("the list's columns", "Mark <mark", "Serial <not read", "Not read: the airframe's", "Outback Air")
	d.press("down", "b", "enter")
	d.see("0 of 1 passed", "> 2 VH-PXY", "10637")
}

func TestAFleetIsInspected(t *testing.T) {
	t.Chdir(t.TempDir())
	list := "Tail;Owner;Hex ID\nN123AB;Ann Lee;\nC-FJKG;Lakehead Air;ADCC40504000185\nN900HD;;\n;Nobody;\n"
	must(t, os.WriteFile("fleet.csv", []byte(list), 0o600))
	d := drive(t, Config{Demo: true, Shop: demoShop(t)})
	d.press("f")
	d.see("open a list")
	d.press("fleet.csv", "down", "i", "enter")
	d.see("0 of 4 passed, 3 waiting, 0 skipped, 1 faulty")
	d.press("enter")
	d.see("us-91.207")
	d.press("enter")
	d.passAll()
	d.sign()
	d.press("n")
	// The shop's own country is not forced on a foreign aircraft, and a failed row is left for later.
	d.see("1 of 4 passed", "> 3 C-FJKG")
	d.press("enter")
	d.see("ca-operational")
	d.press("enter")
	d.see("0 of 5")
	d.press("y", "n", "enter", "y", "y", "y")
	d.signAs(bench.Fail)
	d.see("The list has another ID")
	d.press("n")
	d.see("FAIL, record", "> 4 N900HD")

	// A job that was turned to another aircraft does not count for the row.
	d.press("enter")
	d.see("us-91.207")
	d.press("N265KJ")
	d.see("SR22")
	d.press("enter")
	d.passAll()
	d.sign()
	d.see("is not for N900HD")
	d.press("n", "ctrl+p")
	d.see("1 of 4 passed", "Saved")
	for _, r := range d.records() {
		if r.Task != bench.Inspect || r.Write != "" {
			t.Errorf("record %d is of %s", r.Number, r.Task)
		}
	}
}
