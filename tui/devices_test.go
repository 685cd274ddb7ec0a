package tui

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/creack/pty"

	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
	"beaconbench/simulator"
)

// showDevices opens the devices screen, and returns what changes its list.
func (d *driver) showDevices() (plug func(...rig.Finding)) {
	d.start(d.app.push(newDevices(d.app)))
	return d.plug
}

func (d *driver) seeDevices(want shop.Devices) {
	d.Helper()
	d.see("saved")
	if got, _, err := d.app.Shop.Settings(); got.Devices != want {
		d.Fatalf("saved %+v, %v; want %+v", got.Devices, err, want)
	}
}

func TestADeviceIsHeardBeforeItIsSaved(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no pseudo-terminals")
	}
	t.Parallel()
	for dialect, want := range map[simulator.Dialect]shop.Devices{
		"sarsatjrx":  {Programmer: "guided", Tester: "serial:", Baud: 115200},
		"bench-link": {Programmer: "link:"},
	} {
		sim, _ := simulator.New(simulator.Config{})
		ready := make(chan string)
		go func() { _ = sim.Serve(t.Context(), dialect, func(p simulator.Ports) { ready <- p.Main }) }()
		port := <-ready
		d := drive(t, Config{})
		plug := d.showDevices()
		d.see("Nothing is plugged in", "> My tester saves")
		plug(rig.Finding{Name: "CH340\x1b[2J", Fault: "It has no driver", Cure: "Install it"}, rig.Finding{Name: "FT232R", Device: "serial:" + port})
		d.see("FT232R", "> My tester saves")
		d.press("up", "up")
		d.see("It has no driver. Install it")
		d.press("down", "enter")
		d.see("TEST button", "Tester")
		if _, saved, _ := d.app.Shop.Settings(); saved {
			t.Error("it was saved unheard")
		}
		d.press("t")
		d.see("It works")
		if d.press("enter"); want.Tester == "" {
			want.Programmer += port
		} else {
			want.Tester += port
		}
		d.seeDevices(want)
	}
}

func TestTheDemoKeepsToTheSimulator(t *testing.T) {
	t.Parallel()
	d := drive(t, Config{Demo: true})
	d.showDevices()(rig.Finding{Name: "FT232R", Device: "serial:COM4"})
	d.see("> The simulated receiver")
	if strings.Contains(d.app.View(), "FT232R") {
		t.Error("a real port can be picked")
	}
}

func TestProfileSetting(t *testing.T) {
	path := filepath.Join(t.TempDir(), "tester.toml")
	d := drive(t, Config{})
	d.press("esc", "s", "d")
	d.fill("profile", path)
	d.press("ctrl+s")
	d.see("! There is no file")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	d.press("ctrl+s")
	d.seeDevices(shop.Devices{Profile: path})
}

func TestALiveBurstDuringTheChecklistEndsTheJob(t *testing.T) {
	t.Parallel()
	receiver, port, err := pty.Open()
	if err != nil {
		t.Skip("there are no pseudo-terminals here: ", err)
	}
	t.Cleanup(func() { _, _ = receiver.Close(), port.Close() })
	say := func(burst string) {
		_, err := receiver.WriteString(burst + "\r\n")
		must(t, err)
	}
	d := driveWith(t, shop.Devices{Tester: "serial:" + port.Name(), Baud: 9600})
	d.begin()
	d.see("s left")
	say(ownBurst)
	d.toChecklist()
	d.press("y", "n", "whi")
	say("FFFE2F" + ownBurst[6:])
	d.see("LIVE DISTRESS BURST", "Battery corrosion: whi")
	// The rest of the note must not take the alarm off the screen.
	d.press("t", "e", "c", "r", "n", "enter", "esc")
	d.see("LIVE DISTRESS BURST")
	d.press("ctrl+a", "esc")
	d.see("Work")
	if r := d.records(); len(r) != 1 || !r[0].Alarm {
		t.Errorf("the records are %+v", r)
	}
}
