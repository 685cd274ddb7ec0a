package profile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/rig/trace"
)

// The short message of C/S T.001 Annex B, and a long one.
const (
	bits     = "56E6804002202009655250"
	normal   = "FFFE2F" + bits
	selfTest = "FFFED0" + bits
	other    = "FFFED093C3C0FFEE7FDFFBF2837583E0FAA8"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one with %q", err, text)
	}
}

// converse runs test against a transcript of sends and replies in turn, on a
// fake clock. The host must send exactly what the transcript has.
func converse(t *testing.T, toml string, transcript []string, test func(t *testing.T, d *Device)) {
	t.Helper()
	var s trace.Stream
	for pair := range slices.Chunk(transcript, 2) {
		s.Exchanges = append(s.Exchanges, trace.Exchange{Line: len(s.Exchanges) + 1, Sent: []byte(pair[0]), Received: []byte(pair[1])})
	}
	// The last exchange keeps the instrument connected, and shows anything sent in excess.
	s.Exchanges = append(s.Exchanges, trace.Exchange{Line: len(s.Exchanges) + 1, Sent: []byte("\x00end")})
	synctest.Test(t, func(t *testing.T) {
		conn := s.Play()
		d := New(must(parse("test.toml", strings.NewReader(toml))), conn, "COM3")
		test(t, d)
		synctest.Wait()
		_, _ = conn.Write([]byte("\x00end"))
		if err := d.Close(); err != nil {
			t.Error(err)
		}
	})
}

func TestWholeJob(t *testing.T) {
	ctx := t.Context()
	text := string(must(os.ReadFile("testdata/job.trace")))
	d := New(must(Load("example")), must(trace.Play(strings.NewReader(text))), "COM3")
	for range 2 {
		if got, want := must(d.Identify(ctx)), (device.Info{Name: "Model 0", Serial: "0042", Firmware: "1.7", Place: "COM3", Origin: device.Instrument}); got != want {
			t.Errorf("identified as %+v", got)
		}
	}
	if _, err := d.Read(ctx); !errors.Is(err, device.ErrBlank) {
		t.Fatalf("read a blank beacon: %v", err)
	}
	if err := d.Write(ctx, must(frame.Parse(bits))); err != nil {
		t.Fatal(err)
	}
	if m := must(d.Read(ctx)); m.String() != normal {
		t.Errorf("read back %v", m)
	}
	if err := d.SelfTest(ctx); err != nil {
		t.Fatal(err)
	}
	b := must(d.Next(ctx))
	want := []device.Measurement{{Quantity: device.Frequency, Value: 406_025_000, Uncertainty: 50}, {Quantity: device.Power, Value: 40, Uncertainty: 0.5}}
	if b.Message.String() != selfTest || b.Damage != "" || b.Simulated || !slices.Equal(b.Measurements, want) {
		t.Errorf("heard %+v", b)
	}
	if _, err := d.Next(ctx); errors.Is(err, io.EOF) || err == nil {
		t.Errorf("a pulled cable gave %v", err)
	}
	if err := errors.Join(d.Close(), d.Close()); err != nil {
		t.Error(err)
	}

	replay := Replay(must(Load("example")), must(trace.Read(strings.NewReader(text)))[0], "job.trace")
	if b := must(replay.Next(ctx)); b.Message.String() != selfTest {
		t.Errorf("replayed %+v", b)
	}
	if _, err := replay.Next(ctx); !errors.Is(err, io.EOF) {
		t.Errorf("the replay ended with %v", err)
	}
}

const programmer = `name = "P"
retries = 1
error = 'ERR (?P<text>.*)'
framing = {end = "\r"}
read = [{send = "R", reply = '(?P<message>\w{22,})'}]
write = [{send = "W {message_no_sync}", reply = "OK"}, {send = "GO", reply = "OK"}]
self_test = [{send = "T", reply = "OK"}]
`

func TestOnlyHarmlessCommandsAreRepeated(t *testing.T) {
	converse(t, programmer, []string{"R\r", "", "R\r", "boot\n" + bits + "\n", "W " + bits + "\r", "", "T\r", "HUH\r", "T\r", "ERR no \x1bbeacon\r"}, func(t *testing.T, d *Device) {
		m := must(d.Read(t.Context()))
		wantError(t, d.Write(t.Context(), m), "the instrument on COM3 gave no usable answer to write in 2s")
		wantError(t, d.SelfTest(t.Context()), `it said "HUH"`)
		wantError(t, d.SelfTest(t.Context()), `refused self-test: it says "no \x1bbeacon"`)
	})
}

func TestRepeatedOKDoesNotAnswerTheNextStep(t *testing.T) {
	converse(t, programmer, []string{"W " + bits + "\r", "OK\rOK\r", "GO\r", ""}, func(t *testing.T, d *Device) {
		wantError(t, d.Write(t.Context(), must(frame.Parse(normal))), "no usable answer")
	})
}

func TestRefusalsSendNothing(t *testing.T) {
	converse(t, programmer, nil, func(t *testing.T, d *Device) {
		good := must(frame.Parse(normal))
		for _, m := range []frame.Message{must(frame.Parse(selfTest)), good.Flip(40), good.ID().Message(), {}} {
			wantError(t, d.Write(t.Context(), m), "nothing was written")
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		wantError(t, d.Write(ended, good), "canceled")
		_, next := d.Next(t.Context())
		_, drain := d.Drain(t.Context())
		if !errors.Is(next, errors.ErrUnsupported) || !errors.Is(drain, errors.ErrUnsupported) {
			t.Errorf("with no fetch: %v, %v", next, drain)
		}
	})
}

func TestStoppedWriteGoesNoFurther(t *testing.T) {
	slow := strings.Replace(programmer, `reply = "OK"}, {`, `reply = "OK", pause = "1s"}, {`, 1)
	converse(t, slow, []string{"W " + bits + "\r", "OK\r"}, func(t *testing.T, d *Device) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		began := time.Now()
		if err := d.Write(ctx, must(frame.Parse(normal))); !errors.Is(err, context.DeadlineExceeded) || time.Since(began) != time.Millisecond {
			t.Errorf("got %v after %v", err, time.Since(began))
		}
		time.Sleep(time.Minute)
	})
}

func TestPortThatTakesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		conn, _ := net.Pipe()
		d := New(must(parse("p", strings.NewReader(programmer))), conn, "COM3")
		wantError(t, d.SelfTest(t.Context()), "accepts no data")
	})
}

// drained sums up a Drain: each burst's message, or its damage.
func drained(t *testing.T, d *Device) string {
	bursts, err := d.Drain(t.Context())
	var all []string
	for _, b := range bursts {
		all = append(all, strings.TrimSpace(fmt.Sprint(b.Message, " ", string(b.Sync), " ", b.Damage)))
	}
	if err != nil {
		all = append(all, err.Error())
	}
	return strings.Join(all, "; ")
}

func TestFreshness(t *testing.T) {
	const (
		counted = "name = 'T'\nfetch = [{send = 'F', none = '-', reply = '(?P<number>\\w+) (?P<message>\\w*)'}]\n"
		plain   = "name = 'T'\nretries = 3\nfetch = [{send = 'F', none = '-', reply = '(?P<message>\\w+) ?(?P<watts>\\S*)'}]\n" +
			"reading = [{group = 'watts', quantity = 'power_dbm', unit = 'W'}]"
		worded = "name = 'T'\nfetch = [{send = 'F', none = '-', reply = '(?P<sync>.) (?P<message>\\w+)'}]\n" +
			"bursts = {self_test_sync = 'S', normal_sync = 'N'}"
	)
	for name, c := range map[string]struct {
		toml    string
		replies []string
		want    string
	}{
		"shown from before":     {counted, []string{"4 " + other, "4 " + other, "4 " + other}, ""},
		"queued from before":    {counted, []string{"4 " + other, "5 " + other, "-", "6 " + selfTest, "-"}, selfTest},
		"two alike":             {counted, []string{"-", "1 " + selfTest, "2 " + selfTest, "2 " + selfTest}, selfTest + "; " + selfTest},
		"missed":                {counted, []string{"4 " + other, "-", "7 " + selfTest, "-"}, "the instrument did not show 2 of the bursts that it counted; " + selfTest},
		"older":                 {counted, []string{"4 " + other, "-", "3 " + selfTest}, "the instrument on COM3 went back from burst 4 to 3…"},
		"no number":             {counted, []string{"-", "x " + selfTest}, `the instrument on COM3 gave "x" as a burst's number…`},
		"unreadable":            {counted, []string{"-", "1 FFF", "-"}, "the instrument reported an unreadable message…"},
		"repeated":              {plain, []string{"-", selfTest + " 5", other, selfTest + " 6", "-"}, selfTest + "; " + other},
		"queued alike":          {plain, []string{other, other, selfTest, "-", "-"}, ""},
		"again after none":      {plain, []string{selfTest, "-", selfTest, "-"}, selfTest},
		"lost with its reply":   {plain, []string{"-", ""}, "the instrument on COM3 gave no usable answer to fetch…"},
		"never cleared":         {plain, slices.Repeat([]string{selfTest}, maxDrain), "the instrument on COM3 keeps reporting bursts…"},
		"no power":              {plain, []string{"-", selfTest + " 0", "-"}, selfTest + `  the instrument gave "0" for power_dbm…`},
		"live after self-test":  {worded, []string{"-", "S " + bits, "N " + bits, "-"}, fmt.Sprintf("%s %s; %[1]s %[3]s", bits, string(frame.SyncSelfTest), string(frame.SyncNormal))},
		"word against the bits": {worded, []string{"-", "S " + normal, "-"}, normal + " " + string(frame.SyncSelfTest) + " the sync that the instrument reports…"},
	} {
		t.Run(name, func(t *testing.T) {
			var transcript []string
			for _, reply := range c.replies {
				transcript = append(transcript, "F\r\n", reply+"\r\n")
			}
			converse(t, c.toml, transcript, func(t *testing.T, d *Device) {
				got := drained(t, d)
				if start, cut := strings.CutSuffix(c.want, "…"); got != c.want && !(cut && strings.HasPrefix(got, start)) {
					t.Errorf("got  %s\nwant %s", got, c.want)
				}
			})
		})
	}
}

func TestEchoPromptAndArm(t *testing.T) {
	const toml = `name = "T"
framing = {end = "\r", echo = true}
bursts = {repaired = true}
identify = [{send = "ID", reply = '(?P<name>\w+)'}, {reply = 'S/N (?P<serial>.*)', simulator = "S/N 0"}]
arm = [{send = "CLR"}]
fetch = [{send = "ST", reply = "1", none = "0"}, {send = "MSG", reply = '(?P<message>\w+)'}]
`
	converse(t, toml, []string{
		"ID\r", "ID\r\nZed\r\nS/N 0\r\n> ", "CLR\r", "", "ST\r", "ST\r\n0\r\n> ",
		"ST\r", "ST\r\n1\r\n> ", "MSG\r", "MSG\r\n" + selfTest + "\r\n> ", "CLR\r", "",
	}, func(t *testing.T, d *Device) {
		if info := must(d.Identify(t.Context())); info.Name != "Zed" || info.Origin != device.Simulated {
			t.Errorf("identified as %+v", info)
		}
		if b := must(d.Next(t.Context())); b.Message.String() != selfTest || !b.Repaired || !b.Simulated {
			t.Errorf("heard %+v", b)
		}
	})
}

func TestBinary(t *testing.T) {
	const toml = `name = "B"
retries = 1
framing = {kind = "binary", start = "AA 55", end = "03", checksum = "sum8", checksum_from = "length", byte_order = "little"}
identify = [{send = "01", reply = '81(?P<name>.*)'}]
write = [{send = "02 {message}", reply = "82"}]
fetch = [{send = "03", none = "83", reply = '83(?P<number>..)(?P<khz>....)(?P<message>.*)'}]
reading = [{group = "khz", quantity = "frequency_hz", unit = "kHz", encoding = "signed", scale = 0.5, offset = 406030}]
`
	// The bytes of the message add up to 0x57A with normal sync, and 0x61B with self-test sync.
	const tail = "\x56\xE6\x80\x40\x02\x20\x20\x09\x65\x52\x50"
	converse(t, toml, []string{
		"\xAA\x55\x01\x01\x02\x03", "\xAA\x55\x03\x81XX\x00\x03",
		"\xAA\x55\x01\x01\x02\x03", "\x00\xAA\xAA\x55\x03\x81AB\x07\x03",
		"\xAA\x55\x01\x03\x04\x03", "\xAA\x55\x01\x83\x84\x03",
		"\xAA\x55\x0F\x02\xFF\xFE\x2F" + tail + "\x8B\x03", "\xAA\x55\x01\x82\x83\x03",
		"\xAA\x55\x01\x03\x04\x03", "\xAA\x55\x12\x83\x01\xF6\xFF\xFF\xFE\xD0" + tail + "\xA6\x03",
	}, func(t *testing.T, d *Device) {
		if info := must(d.Identify(t.Context())); info.Name != "AB" {
			t.Errorf("identified as %+v", info)
		}
		if err := d.Write(t.Context(), must(frame.Parse(normal))); err != nil {
			t.Fatal(err)
		}
		if b := must(d.Next(t.Context())); b.Message.String() != selfTest || b.Measurements[0].Value != 406_025_000 {
			t.Errorf("heard %+v", b)
		}
	})
}

// The sentence is the usual example of NMEA 0183.
func TestNoFlippedBitPassesTheChecksum(t *testing.T) {
	const (
		body = "GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,"
		line = "$" + body + "*47\r"
	)
	f := must(parse("p", strings.NewReader(strings.Replace(programmer, `end = "\r"`, `end = "\r", start = "$", checksum_mark = "*", checksum = "xor8"`, 1)))).spec.Framing
	if got := string(must(f.seal(body))); got != line {
		t.Errorf("sealed as %q", got)
	}
	if p := f.cut([]byte("\xFF$x" + line)); p.body != body {
		t.Errorf("after noise: %+v", p)
	}
	for bit := range 8 * len(line) {
		data := []byte(line)
		data[bit/8] ^= 1 << (bit % 8)
		if p := f.cut(data); p.sound {
			t.Errorf("%q was taken", data)
		}
	}
}
