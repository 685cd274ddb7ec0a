package simulator

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/device"
	textdriver "beaconbench/device/receiver"
	"beaconbench/frame"
)

func TestPacketsAreThoseOfTheReference(t *testing.T) {
	const published = "FFFE2FA0062C93A9AB959E55EE7788C71B79"
	for _, c := range []struct {
		print   printer
		message string
		n       int
		want    string
	}{
		{printMT6, published, 1, "MT6001001" + published + "1131\r"},
		{printMT6, located, 512 + 7, "MT6001007" + located + "00DB\r"},
		{printMT1, published, 0, "MT1001000AL400C592753572B3"},
		{printMT1, published, 0, "433212S1723756E"},
		{printMT1, located, 7, "MT1001007TL278781FFDC5AD2F00451912N0753924WEDA4\r"},
		{printSarsatJRX, located, 1, "FF FE D0 93 C3 C0 FF EE 2D 69 7B 03 33 B5 90 C5 93 D2 \r\nSelf-test 406\r\n"},
		{printSarduino, located, 1, located + "\r\n" + located[6:] + "\r\n-- RESULTATS DECODAGE --"},
		{printF4DVK, located, 1, "[slicer] 144 bits: " + located + "\r\n[decode] BCH OK"},
		{printDec406V7, located, 1, "Contenu hexadécimal: \n\r93c3c0ffee2d697b0333b590c593d2\n\rTrame de test..."},
		{printDec406V10, located, 1, "Hexadecimal content: 93c3c0ffee2d697b0333b590c593d2\n"},
	} {
		if got := c.print(parse(t, c.message), c.n); !strings.Contains(got, c.want) {
			t.Errorf("printed %q, want %q in it", got, c.want)
		}
	}
}

func TestEachReceiverIsHeardOnceASecond(t *testing.T) {
	for _, d := range dialects {
		if d.print == nil {
			continue
		}
		for i, code := range codes {
			synctest.Test(t, func(t *testing.T) {
				m := parse(t, code)
				text, err := simulate(t, Config{Holds: m, Fault: []Fault{"", NoisyLine}[i%2]}).Listen(d.name)
				check(t, err)
				r := textdriver.New(text, device.Info{Origin: device.Instrument})
				defer r.Close()
				time.Sleep(3900 * time.Millisecond)
				bursts, err := r.Drain(t.Context())
				if err != nil || len(bursts) != 3 {
					t.Fatalf("%s, %s: heard %+v, %v", d.name, code, bursts, err)
				}
				for _, b := range bursts {
					if b.Message.ID() != m.ID() || !b.Simulated || b.Damage != "" || (b.FrameSync() == frame.SyncSelfTest) == (d.name == "dec406-v10") {
						t.Errorf("%s, %s: heard %+v", d.name, code, b)
					}
				}
			})
		}
	}
}

func TestUnreadTextIsDropped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		text, err := simulate(t, Config{}).Listen("wte")
		check(t, err)
		time.Sleep(100500 * time.Millisecond)
		check(t, text.Close())
		all, _ := io.ReadAll(text)
		if got := string(all); strings.Count(got, "MT6") != 1 || !strings.HasPrefix(got, mark) || !strings.Contains(got, "MT6001100") {
			t.Errorf("after 100 bursts there waited %q", got)
		}
	})
}

func TestDialectNames(t *testing.T) {
	for name, want := range map[string]Dialect{
		"": "bench-link", "Bench Link": "bench-link", "MT-RX-3": "mt6", "WTE": "mt6", "SarsatJRX": "sarsatjrx", "dec406_V10": "dec406-v10",
	} {
		if got, err := ParseDialect(name); got != want {
			t.Errorf("%q is %q, %v", name, got, err)
		}
	}
	if _, err := ParseDialect("morse"); err == nil || !strings.Contains(err.Error(), "choose from bench-link, mt6") {
		t.Errorf("got %v", err)
	}
	if _, err := simulate(t, Config{}).Listen("bench-link"); err == nil {
		t.Error("Bench Link was taken for a receiver's dialect")
	}
}

func TestASecondGenerationBadBCHIsBeyondCorrection(t *testing.T) {
	m, err := frame.Encode(frame.Code{Protocol: frame.SecondGeneration, Country: 227, TAC: 10300, Serial: 5, Beacon: frame.BeaconELT})
	check(t, err)
	for _, fault := range []Fault{BadBCH1, BadBCH2} {
		if sent := selfTest(t, simulate(t, Config{Holds: m, Fault: fault})); sent.BCH1() != frame.BCHBad || sent.ID() != m.ID() {
			t.Errorf("%s: BCH of %v is %s", fault, sent, sent.BCH1())
		}
	}
}
