package order_test

import (
	"os"
	"path/filepath"
	"testing"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

func TestADriversNameMeansTheSameInAnyCase(t *testing.T) {
	for devices, sound := range map[string]bool{
		"programmer=guided tester=log:-":                            false,
		"programmer=Guided tester=log:-":                            false,
		"programmer=GUIDED tester=Trace:-":                          false,
		"programmer=guided homer-signal=AUDIO:-":                    false,
		"programmer=SIM fault=bad-bch1":                             true,
		"programmer=guided tester=Sim fault=bad-bch1":               true,
		"programmer=guided fault=bad-bch1":                          false,
		"programmer=sim meter=None":                                 true,
		"programmer=Serial:COM1":                                    false,
		"programmer=Serial:COM1 profile=example":                    true,
		"programmer=sim homer-signal=log:-":                         false,
		"programmer=sim tester=TYPED answers=- checklist=us-91.207": false,
	} {
		o := order.Order{Kind: order.Job(bench.Program), Answers: answers("rules=IL mark=4X-NIV " + devices)}
		if _, faults := o.Prepare(newShop(t)); (faults == nil) != sound {
			t.Errorf("%s: %v", devices, faults)
		}
	}
}

func TestABurstThatHasBeenSentHasNoWindowToWaitFor(t *testing.T) {
	file := filepath.Join(t.TempDir(), "saved")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for tester, live := range map[string]bool{
		"trace:" + file: false, "TRACE:" + file: false, "log:" + file: false, "typed:ADCC40504000185": false,
		"log:-": true, "typed": true, "sim": true, "serial:COM1": true,
	} {
		given := answers("rules=CA address=C0FFEE wait-for-window=yes")
		given.Set(order.Tester, tester)
		work, faults := order.Order{Kind: order.Job(bench.Verify), Answers: given}.Prepare(newShop(t))
		if faults != nil || (work.Testing != nil) != live {
			t.Errorf("%s: the rule is %v (%v)", tester, work.Testing, faults)
		}
	}
}

func TestSavedDevicesAreKnownInAnyCase(t *testing.T) {
	s := newShop(t)
	err := s.SaveSettings(shop.Settings{
		Devices:     shop.Devices{Tester: "Serial:COM4", Baud: 4800, Meter: "TinySA:COM5", Attenuation: 50},
		Instruments: []shop.Instrument{{Instrument: bench.Instrument{Name: "Analyser"}, Device: "tinysa:COM5"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	work := prepare(t, s, order.Job(bench.Inspect), "mark=N123AB tester=serial:COM4")
	if work.Setup.Baud != 4800 || work.MeterPad != 50 || len(work.Details.Instruments) != 1 {
		t.Errorf("the job has %+v, a pad of %g and %v", work.Setup, work.MeterPad, work.Details.Instruments)
	}
}

func TestAPickedTesterTakesOverThePortOfAProgrammer(t *testing.T) {
	got := order.Adopt(shop.Devices{Programmer: "LINK:COM4"}, rig.ParseDevice("serial:COM4"), 9600)
	if want := (shop.Devices{Programmer: "guided", Tester: "serial:COM4", Baud: 9600}); got != want {
		t.Errorf("got %+v", got)
	}
}

func TestANewCodeStartsFromTheBeaconsOnceItsCraftIsNamed(t *testing.T) {
	held, err := frame.Parse("FFFE2F5AC3215BB135978EF6CED0")
	if err != nil {
		t.Fatal(err)
	}
	for given, recodes := range map[string]bool{
		"unit=1": false, "owner=Avi": false, "mark=4X-ABC": true, "rules=SE": true,
	} {
		o := order.Order{Kind: order.Job(bench.Program), Answers: answers(given), Held: held, UsualRules: "IL"}
		if work, _ := o.Prepare(newShop(t)); (work.From == held) != recodes {
			t.Errorf("%s starts from %q", given, work.From)
		}
	}
}
