package link

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/wire/benchlink"
	"beaconbench/internal/wire/benchlink/benchlinktest"
	"beaconbench/simulator"
)

// Tests that wait do so in a synctest bubble, on a clock that takes no time.

const (
	oldCode  = "FFFE2F56E6804002202009655250"
	newCode  = "FFFE2F53C325CC57C67729326850"
	newBurst = "FFFED053C325CC57C67729326850"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

func parse(t *testing.T, digits string) frame.Message {
	t.Helper()
	m, err := frame.Parse(digits)
	check(t, err)
	return m
}

func attach(t *testing.T, conn io.ReadWriteCloser) *Device {
	t.Helper()
	d := New(conn, "COM3")
	t.Cleanup(func() { check(t, d.Close()) })
	return d
}

// firmware returns the replies to a request.
type firmware func(request benchlink.Packet) []benchlink.Packet

func mock(t *testing.T, f firmware) *Device {
	t.Helper()
	host, far := net.Pipe()
	go func() {
		for decoder := benchlink.NewDecoder(far); ; {
			request, err := decoder.Next()
			if err != nil {
				return
			}
			for _, reply := range f(request) {
				wire, _ := reply.Encode()
				_, _ = far.Write(wire)
			}
		}
	}()
	return attach(t, host)
}

// greeting answers HELLO with can, and leaves the rest to f.
func greeting(can benchlink.Capabilities, f firmware) firmware {
	return func(r benchlink.Packet) []benchlink.Packet {
		if r.Type == benchlink.Hello {
			return replies(r.Reply(benchlink.OK, benchlink.Byte(benchlink.TagCapabilities, byte(can))))
		}
		return f(r)
	}
}

const everything = benchlink.CanProgram | benchlink.CanSelfTest | benchlink.CanListen

func replies(p ...benchlink.Packet) []benchlink.Packet { return p }

func TestTranscriptOfTheSpecification(t *testing.T) {
	transcript := benchlinktest.Examples(t, "../../docs/developer/bench-link.md")
	synctest.Test(t, func(t *testing.T) {
		host, far := net.Pipe()
		go func() {
			defer func() { _ = far.Close() }()
			for _, e := range transcript {
				got := make([]byte, len(e.Request))
				if _, err := io.ReadFull(far, got); err != nil || !bytes.Equal(got, e.Request) {
					t.Errorf("host sent % X, %v\nwant      % X", got, err, e.Request)
					return
				}
				_, _ = far.Write(slices.Concat([]byte("noise\x7e\x7d"), e.Request, e.Reply)) // with an echo
			}
			if n, _ := far.Read(make([]byte, 1)); n > 0 {
				t.Error("the host went on after unknown session")
			}
		}()
		d, ctx := attach(t, host), t.Context()
		d.newSession = func() uint32 { return 0x12347E56 }

		for range 2 {
			info, err := d.Identify(ctx)
			if want := (device.Info{Name: "Bench", Serial: "42", Firmware: "1.0", Place: "COM3", Origin: device.Instrument}); info != want {
				t.Fatalf("Identify: %+v, %v", info, err)
			}
		}
		if m, err := d.Read(ctx); m.String() != oldCode {
			t.Fatalf("Read: %v, %v", m, err)
		}
		wantError(t, d.Write(ctx, parse(t, newBurst)), "self-test sync")
		wantError(t, d.Write(ctx, parse(t, newCode).Flip(50)), "BCH-1")
		check(t, d.Write(ctx, parse(t, newCode[6:])))
		check(t, d.SelfTest(ctx))
		bursts, err := d.Drain(ctx)
		check(t, err)
		figures := []device.Measurement{
			{Quantity: device.Frequency, Value: 406_031_000, Uncertainty: 50},
			{Quantity: device.Power, Value: 37.2, Uncertainty: 0.5},
		}
		if len(bursts) != 1 || bursts[0].Message.String() != newBurst || bursts[0].Simulated || !slices.Equal(bursts[0].Measurements, figures) {
			t.Fatalf("Drain: %+v", bursts)
		}
		_, err = d.Read(ctx)
		wantError(t, err, "has restarted")
		wantError(t, d.Write(ctx, parse(t, newCode)), "has restarted")
	})
}

// lossy loses two of every three replies.
type lossy struct {
	io.ReadWriteCloser
	reads int
}

func (l *lossy) Read(p []byte) (int, error) {
	for {
		n, err := l.ReadWriteCloser.Read(p)
		if l.reads++; l.reads%3 == 0 || err != nil {
			return n, err
		}
	}
}

func TestLostRepliesNeitherRepeatNorLoseBursts(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sim, err := simulator.New(simulator.Config{})
		check(t, err)
		d := attach(t, &lossy{ReadWriteCloser: sim.Dial()})
		var callers sync.WaitGroup
		for range 5 {
			callers.Go(func() {
				if err := d.SelfTest(t.Context()); err != nil {
					t.Error(err)
				}
			})
		}
		callers.Wait()
		if bursts, err := d.Drain(t.Context()); len(bursts) != 5 || err != nil {
			t.Errorf("5 self-tests gave %d bursts, %v", len(bursts), err)
		}
	})
}

func TestAnswers(t *testing.T) {
	type packet = benchlink.Packet
	read := func(ctx context.Context, d *Device) error { _, err := d.Read(ctx); return err }
	drain := func(ctx context.Context, d *Device) error { _, err := d.Drain(ctx); return err }
	message := benchlink.Text(benchlink.TagMessage, oldCode)
	for _, tt := range []struct {
		want   string
		call   func(context.Context, *Device) error
		answer func(packet) packet
	}{
		{device.ErrBlank.Error(), read, func(r packet) packet { return r.Refuse(benchlink.Blank) }},
		{`lead (it says "\x1b[2J")`, read, func(r packet) packet {
			return r.Refuse(benchlink.NoBeacon, benchlink.Text(benchlink.TagDetail, "\x1b[2J"))
		}},
		{"reason 0x77", read, func(r packet) packet { return r.Refuse(0x77) }},
		{"not a message", read, func(r packet) packet { return r.Reply(benchlink.OK) }},
		{"unknown type 0x90", read, func(r packet) packet { return r.Reply(0x90, message) }},
		{"still busy with READ", read, func(r packet) packet { return r.Reply(benchlink.Busy) }},
		{"another version", read, func(r packet) packet { r = r.Reply(benchlink.OK, message); r.Version++; return r }},
		{"did not answer READ", read, func(r packet) packet { r.Sequence--; return r.Reply(benchlink.OK, message) }},
		{"did not answer READ", read, func(r packet) packet { r.Session++; return r.Reply(benchlink.OK, message) }},
		{"numbers its bursts wrongly", drain, func(r packet) packet { return r.Reply(benchlink.OK, message) }},
		{"numbers its bursts wrongly", drain, func(r packet) packet { return r.Reply(benchlink.OK, message, benchlink.Number(1)) }},
		{"keeps reporting bursts", drain, func(r packet) packet { return r.Reply(benchlink.OK, message, r.Fields[0]) }},
	} {
		synctest.Test(t, func(t *testing.T) {
			d := mock(t, greeting(everything, func(r packet) []packet { return replies(tt.answer(r)) }))
			wantError(t, tt.call(t.Context(), d), tt.want)
		})
	}
}

func TestCapabilities(t *testing.T) {
	d := mock(t, greeting(benchlink.CanListen|benchlink.RepairsBursts, func(r benchlink.Packet) []benchlink.Packet {
		return replies(r.Reply(benchlink.OK, benchlink.Number(1), benchlink.Text(benchlink.TagMessage, newBurst)))
	}))
	for _, err := range []error{d.SelfTest(t.Context()), d.Write(t.Context(), parse(t, newCode))} {
		if !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("got %v", err)
		}
	}
	if b, err := d.Next(t.Context()); !b.Repaired {
		t.Errorf("Next: %+v, %v", b, err)
	}
}

func TestDeviceThatBootsAndWritesSlowly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		booted := greeting(everything, func(r benchlink.Packet) []benchlink.Packet {
			if time.Since(start) < 30*time.Second {
				return replies(r.Reply(benchlink.Busy))
			}
			return replies(r.Reply(benchlink.OK))
		})
		d := mock(t, func(r benchlink.Packet) []benchlink.Packet {
			if time.Since(start) < 4*time.Second {
				return nil
			}
			return booted(r)
		})
		check(t, d.Write(t.Context(), parse(t, newCode)))
	})
}

func TestBlockedLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		host, _ := net.Pipe() // Nobody reads, so Write blocks.
		d := attach(t, host)
		_, err := d.Identify(t.Context())
		wantError(t, err, "on COM3 did not answer HELLO in 5s; check that this is the right port")

		waiting := make(chan error)
		go func() { waiting <- d.SelfTest(t.Context()) }()
		synctest.Wait()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := d.Next(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("Next, behind another call: %v", err)
		}
		check(t, d.Close())
		wantError(t, <-waiting, "has been closed")
	})
}

func TestContextEndsAnExchange(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		host, _ := net.Pipe()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		start := time.Now()
		if _, err := attach(t, host).Identify(ctx); !errors.Is(err, context.DeadlineExceeded) || time.Since(start) != time.Second {
			t.Errorf("after %v: %v", time.Since(start), err)
		}
	})
}

func TestDisconnectionIsNotTheEndOfASource(t *testing.T) {
	host, far := net.Pipe()
	check(t, far.Close())
	_, err := attach(t, host).Next(t.Context())
	wantError(t, err, "check the cable")
	if errors.Is(err, io.EOF) {
		t.Error("the error is io.EOF")
	}
}
