package profile

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"beaconbench/device"
)

func TestExample(t *testing.T) {
	for _, path := range []string{"example", "example.toml"} {
		p := must(Load(path))
		if want := (Link{115200, 8, "none", 1, true, true}); !p.Programs() || !p.Tests() || p.Link != want {
			t.Errorf("%s: %+v", path, p.Link)
		}
	}
	_, err := Load("absent.toml")
	wantError(t, err, `there is no profile "absent.toml"`)
}

func TestMistakesAreFoundByLine(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`baud = 115200`, `baud = 0`, "not a baud rate"},
		{`parity = "none"`, `parity = "N"`, "none, odd, even"},
		{`timeout = "5s"`, `timeout = "5"`, "not a time"},
		{`checksum = "crc-16/xmodem"`, `checksum = "crc"`, "crc-16/modbus"},
		{`[[self_test]]`, `[[transmit]]`, "not a key"},
		{`send = "{tag},STORE"`, `send = "{tag},STORE,{msg}"`, "{msg} cannot be sent"},
		{`send = "{tag},SELFTEST"`, `send = "{tag},{message}"`, "{message} cannot be sent"},
		{`{message}"`, `ff fe d0{message_no_sync}"`, "self-test sync"},
		{`LOAD,{message}"`, `LOAD,{id}"`, "sends neither"},
		{`,STORED'`, `,(STORED'`, "not a pattern"},
		{`,STORED'`, `)|(STORED'`, "not a pattern"},
		{`CODE,(?P<message>[0-9A-F]+)`, `CODE,OK`, "own result is not trusted"},
		{`?P<serial>`, `?P<serail>`, `"serail" is not valid here`},
		{`unit = "W"`, `unit = "MHz"`, "W, dBW, dBm, mW"},
		{`quantity = "power_dbm"`, `quantity = "power"`, "power_dbm"},
		{`uncertainty = 50`, `uncertainty = nan`, "must be a number"},
		{`number_max = 9999`, `number_max = 1`, "from 3"},
	} {
		before, _, found := strings.Cut(Example, c.old)
		if !found {
			t.Fatalf("the example has no %s", c.old)
		}
		_, err := parse("p.toml", strings.NewReader(strings.Replace(Example, c.old, c.new, 1)))
		wantError(t, err, c.want)
		wantError(t, err, "p.toml, line "+strconv.Itoa(1+strings.Count(before, "\n"))+":")
	}
	_, err := parse("p", strings.NewReader("name = 'T'\n[[fetch]]\nsend = 'F'\nreply = '(?P<message>.*)'"))
	wantError(t, err, "line 2: an old burst could be mistaken for a new one")
}

func TestReadings(t *testing.T) {
	text := &framing{Kind: "text", ByteOrder: "big"}
	for _, c := range []struct {
		reading
		text string
		want float64
	}{
		{reading{Quantity: device.Power, Unit: "W", Encoding: decimal}, "5", 36.9897},
		{reading{Quantity: device.HomerPower, Unit: "mW", Encoding: decimal}, "100,0", 20},
		{reading{Quantity: device.Power, Unit: "dBW", Encoding: signed}, "FFD", 27},
		{reading{Quantity: device.PhasePositive, Unit: "deg", Encoding: unsigned}, "B4", 3.14159},
		{reading{Quantity: device.BurstLength, Unit: "s", Encoding: float}, "3F000000", 500},
		{reading{Quantity: device.Symmetry, Unit: "%", Encoding: decimal}, "+5E0", 0.05},
	} {
		if m := must(c.measure(text, c.text)); math.Abs(m.Value-c.want) > 1e-4 {
			t.Errorf("%s %s is %v, want %v", c.text, c.Unit, m.Value, c.want)
		}
	}
}

func TestProfilesInTheManualLoad(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```toml\n(.*?)```").FindAllStringSubmatch(string(must(os.ReadFile("../../../docs/shop/profiles.md"))), -1)
	if len(blocks) == 0 {
		t.Fatal("the manual has no profile")
	}
	for _, block := range blocks {
		if _, err := parse("profiles.md", strings.NewReader(block[1])); err != nil {
			t.Error(err)
		}
	}
}

// Whatever loads must frame any bytes without a panic, and make progress.
func FuzzProfile(f *testing.F) {
	f.Add(Example, []byte("$01,READY*0000\r\n"))
	f.Add(programmer, []byte("OK\r"))
	f.Add("name='B'\nwrite=[{send='02{message}'}]\n[framing]\nkind='binary'\nstart='AA'\nlength_bytes=2\nlength_extra=1\nchecksum='xor8'", []byte("\xAA\x00\x02\x01\x01"))
	f.Fuzz(func(t *testing.T, toml string, data []byte) {
		p, err := parse("p", strings.NewReader(toml))
		if err != nil {
			return
		}
		if !p.Programs() && !p.Tests() {
			t.Error("a profile that can do nothing was loaded")
		}
		for size := 1; size > 0; data = data[size:] {
			size = p.spec.Framing.cut(data).size
		}
		if len(data) > 2*maxFrame+len(toml) {
			t.Errorf("%d bytes are kept", len(data))
		}
	})
}
