package simulator

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/device"
	"beaconbench/device/link"
	"beaconbench/frame"
)

const (
	short = "FFFE2F53C325CC57C67729326850"         // aviation user, C-GABC
	long  = "FFFE2F96E3AAAAAA7FDFF8211F3583E0FAA8" // standard location, address AAAAAA
)

// codes holds a message of each way to identify a beacon.
var codes = []string{
	short, long,
	"501409AABA0A068CFBF990", "4E852495E70C2E880EAFF6", "56EDCE5C3A47468B652250", "4E3623C480002588721A10",
	"56E6F579BDE1258CE91B50", "4E367C6D52692589B2D350", "4E3E00000000000B8D6840",
	"CE3326CC57C6770DBC98AFE0FF0146", "90127B92922B80307373778E412A5F", "93C44B04D22B803046BB778E412A5F",
	"8E35C5942AA1E8DCC908379985B851", "8E3E123456A1E8DDD90B379985B851", "96EF0C0E5FC0FF04303FF79F3C0010",
	"8E3D82A018E8946847E6F8513940D4", "901D3DEE4A4AE01C651ABA67212AC0", "96E92AF37BDFEFF83A690F61F0FF01",
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func parse(t *testing.T, digits string) frame.Message {
	t.Helper()
	m, err := frame.Parse(digits)
	check(t, err)
	return m
}

func simulate(t *testing.T, cfg Config) *Simulator {
	t.Helper()
	s, err := New(cfg)
	check(t, err)
	return s
}

func dial(t *testing.T, s *Simulator) *link.Device {
	t.Helper()
	d := link.New(s.Dial(), "sim")
	t.Cleanup(func() { check(t, d.Close()) })
	return d
}

// job writes m, and returns the read-back and the bursts of two self-tests.
func job(t *testing.T, d *link.Device, m frame.Message) (held, first, second frame.Message) {
	t.Helper()
	check(t, d.Write(t.Context(), m))
	held, err := d.Read(t.Context())
	check(t, err)
	check(t, d.SelfTest(t.Context()))
	check(t, d.SelfTest(t.Context()))
	bursts, err := d.Drain(t.Context())
	if err != nil || len(bursts) != 2 {
		t.Fatalf("two self-tests gave %v, %v", bursts, err)
	}
	return held, bursts[0].Message, bursts[1].Message
}

func TestWhatEachFaultSends(t *testing.T) {
	type message = frame.Message
	right := func(m, burst message) bool { return burst.String() == "FFFED0"+m.String()[6:] }
	other := func(m, burst message) bool {
		return burst.ID() != m.ID() && burst.Code().Protocol == m.Code().Protocol &&
			burst.Sync() == frame.SyncSelfTest && burst.BCH1() == frame.BCHOK && burst.BCH2() == m.BCH2()
	}
	live := func(m, burst message) bool { return burst == m }
	bad1 := func(m, burst message) bool { return burst.BCH1() == frame.BCHBad && burst.ID() == m.ID() }
	bad2 := func(m, burst message) bool {
		return burst.BCH1() == frame.BCHOK && burst.BCH2() == frame.BCHBad && burst.ID() == m.ID()
	}
	for fault, want := range map[Fault][2]func(m, burst message) bool{
		"": {right, right}, NoisyLine: {right, right}, LiveBurst: {live, live},
		WrongID: {other, other}, Dongle: {other, other}, TwoIDs: {other, right},
		BadBCH1: {bad1, bad1}, BadBCH2: {bad2, bad2},
	} {
		synctest.Test(t, func(t *testing.T) {
			d := dial(t, simulate(t, Config{Fault: fault}))
			for _, code := range codes {
				m := parse(t, code).WithSync(frame.SyncNormal)
				if held, first, second := job(t, d, m); held != m || !want[0](m, first) || !want[1](m, second) {
					t.Errorf("%q: wrote %v, read %v, heard %v and %v", fault, m, held, first, second)
				}
			}
		})
	}
}

func TestFaultsSpoilEveryKindOfCode(t *testing.T) {
	for _, code := range []frame.Code{
		{Protocol: frame.SecondGeneration, Country: 227, TAC: 10300, Serial: 5, Address: 0xABCDEF, Beacon: frame.BeaconELT},
		{Protocol: frame.Orbitography, Country: 227, Serial: 5},
		{Protocol: frame.NationalUser, Country: 227, Serial: 5},
	} {
		m, err := frame.Encode(code)
		check(t, err)
		for _, fault := range []Fault{"", WrongID, Dongle, BadBCH1, BadBCH2} {
			_, burst, _ := job(t, dial(t, simulate(t, Config{Fault: fault})), m)
			if passes := burst.Sound() && burst.ID() == m.ID(); passes != (fault == "") || burst.Sync() != frame.SyncSelfTest {
				t.Errorf("%q: wrote %v, heard %v", fault, m, burst)
			}
		}
	}
}

func TestWriteIgnored(t *testing.T) {
	d := dial(t, simulate(t, Config{Fault: WriteIgnored, Holds: parse(t, long)}))
	if held, burst, _ := job(t, d, parse(t, short)); held.String() != long || burst.ID() != held.ID() {
		t.Errorf("read %v, heard %v", held, burst)
	}
}

func TestSilent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := dial(t, simulate(t, Config{Fault: Silent}))
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		check(t, d.SelfTest(ctx))
		if b, err := d.Next(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("heard %v, %v", b, err)
		}
	})
}

func TestUnplug(t *testing.T) {
	s := simulate(t, Config{Fault: Unplug, Holds: parse(t, long)})
	for _, err := range []error{dial(t, s).Write(t.Context(), parse(t, short)), dial(t, s).SelfTest(t.Context())} {
		if err == nil || !strings.Contains(err.Error(), "disconnected") {
			t.Errorf("got %v", err)
		}
	}
	if m, err := dial(t, s).Read(t.Context()); m.String() != long {
		t.Errorf("read %v, %v", m, err)
	}
}

func TestConnectionsShareTheBeacon(t *testing.T) {
	s := simulate(t, Config{})
	tester := dial(t, s)
	if info, err := tester.Identify(t.Context()); info.Origin != device.Simulated {
		t.Errorf("Identify: %+v, %v", info, err)
	}
	if m, err := tester.Read(t.Context()); !m.Long() {
		t.Errorf("at first it holds %v, %v", m, err)
	}
	_, sent, _ := job(t, dial(t, s), parse(t, short))
	if b, err := tester.Next(t.Context()); b.Message != sent || !b.Simulated || len(b.Measurements) == 0 {
		t.Errorf("the other connection heard %+v, %v", b, err)
	}
}

func TestOverflowIsADamagedBurst(t *testing.T) {
	d := dial(t, simulate(t, Config{}))
	for range queueSize + 3 {
		check(t, d.SelfTest(t.Context()))
	}
	bursts, err := d.Drain(t.Context())
	check(t, err)
	if len(bursts) != 1+queueSize || !strings.Contains(bursts[0].Damage, "lost 3") || bursts[1].Damage != "" {
		t.Errorf("got %d bursts: %+v", len(bursts), bursts)
	}
}

func TestBadConfig(t *testing.T) {
	for want, cfg := range map[string]Config{
		"choose from wrong-id, bad-bch1": {Fault: "gremlins"},
		"whole message":                  {Holds: parse(t, "ADCD00800440401")},
		"BCH-1":                          {Holds: parse(t, short).Flip(90)},
	} {
		if _, err := New(cfg); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFaultNames(t *testing.T) {
	for _, f := range Faults() {
		if got, err := ParseFault(strings.ToUpper(string(f))); got != f || f.Describe() == Fault("gremlins").Describe() {
			t.Errorf("%s parses to %q, %v, and is described as %q", f, got, err, f.Describe())
		}
	}
}
