package rtltcp

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
)

const r820t = "RTL0\x00\x00\x00\x05\x00\x00\x00\x1d"

var usual = Tuning{Rate: 1_024_000, Center: 406e6}

func listen(t *testing.T) net.Listener {
	t.Helper()
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { l.Close() })
	return l
}

// once serves one client, and hangs up.
func once(t *testing.T, serve func(net.Conn)) string {
	l := listen(t)
	go func() {
		if conn, err := l.Accept(); err == nil {
			defer conn.Close()
			serve(conn)
		}
	}()
	return l.Addr().String()
}

func TestClient(t *testing.T) {
	// The numbers are those of rtl_tcp.c: no correction, rate, frequency, manual gain, no AGC, 0 dB.
	const want = "\x05\x00\x00\x00\x00" + "\x02\x00\x0f\xa0\x00" + "\x01\x18\x33\x11\x80" + "\x03\x00\x00\x00\x01" + "\x08\x00\x00\x00\x00" + "\x04\x00\x00\x00\x00"
	commands := make(chan []byte, 1)
	c, err := Dial(t.Context(), once(t, func(conn net.Conn) {
		_, _ = io.WriteString(conn, r820t+strings.Repeat("x", 409_600)+"IQIQ")
		_ = conn.(*net.TCPConn).CloseWrite()
		all, _ := io.ReadAll(conn)
		commands <- all
	}), usual)
	if err != nil {
		t.Fatal(err)
	}
	got, err := io.ReadAll(c)
	if string(got) != "IQIQ" || err == nil || errors.Is(err, io.EOF) || !strings.Contains(err.Error(), "was lost") {
		t.Errorf("read %d bytes, and then %v", len(got), err)
	}
	if c.Tuner != "R820T" || c.Simulated || c.Received(usual.Rate) != 2 {
		t.Errorf("tuner %q, simulated %t, %d received", c.Tuner, c.Simulated, c.Received(usual.Rate))
	}
	if c.Close(); string(<-commands) != want {
		t.Error("the commands are not the six that tune")
	}
}

func TestDialSaysWhatIsWrong(t *testing.T) {
	gone := listen(t)
	stranger := make(chan []byte, 1)
	cases := map[string]string{
		once(t, func(net.Conn) {}): "no greeting",
		once(t, func(conn net.Conn) {
			_, _ = io.WriteString(conn, "220 some other server\r\n")
			all, _ := io.ReadAll(conn)
			stranger <- all
		}): "is not rtl_tcp",
		gone.Addr().String(): "start one with: rtl_tcp -p",
		"no-port":            "HOST:PORT",
	}
	gone.Close()
	for address, want := range cases {
		if _, err := Dial(t.Context(), address, usual); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if sent := <-stranger; len(sent) > 0 {
		t.Errorf("a stranger was sent %q", sent)
	}
	for _, bad := range []Tuning{{Rate: 48000}, {Rate: 500_000}, {Rate: 240_000, Gain: 60}} {
		if bad.Check() == nil {
			t.Errorf("%+v is allowed", bad)
		}
	}
}

func TestDialCanBeStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	address := once(t, func(conn net.Conn) {
		cancel()
		_, _ = io.ReadAll(conn)
	})
	if _, err := Dial(ctx, address, usual); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestServerFollowsTheTuning(t *testing.T) {
	l, asked := listen(t), Tuning{Rate: 240_000, Center: 121_450_000, Gain: 12.5}
	ctx, cancel := context.WithCancel(t.Context())
	served := make(chan error)
	go func() {
		served <- Serve(ctx, l, 0, func(context.Context) Antenna {
			return func(now Tuning) []byte {
				if now != asked {
					return []byte{}
				}
				return bytes.Repeat([]byte{7}, 100_000)
			}
		})
	}()
	c, err := Dial(ctx, l.Addr().String(), asked)
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	got := make([]byte, 1)
	if _, err := c.Read(got); err != nil || got[0] != 7 || !c.Simulated {
		t.Errorf("read %v, %v; simulated %t", got, err, c.Simulated)
	}
	if cancel(); <-served != nil {
		t.Error("Serve failed")
	}
}

func TestABlogV4NeedsALibraryThatKnowsIt(t *testing.T) {
	const list = "Found 2 device(s): 0: Realtek, RTL2838UHIDIR, SN: 00000001 1: RTLSDRBlog, Blog V4, SN: 00000001 "
	for said, want := range map[string]bool{
		"Using device 1: Generic RTL2832U OEM Found Rafael Micro R828D tuner":                          true,
		"Using device 1: Generic RTL2832U OEM Found Rafael Micro R828D tuner RTL-SDR Blog V4 Detected": false,
		"Using device 0: Generic RTL2832U OEM Found Rafael Micro R820T tuner":                          false,
	} {
		if tooOldFor(list+said) != want {
			t.Errorf("%s: want %t", said, want)
		}
	}
}
