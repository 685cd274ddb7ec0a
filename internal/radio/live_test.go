package radio

import (
	"errors"
	"io"
	"net"
	"slices"
	"testing"
	"time"

	"beaconbench/device"
	"beaconbench/internal/radio/samples"
	"beaconbench/internal/radio/synth"
)

func TestSpikeMissesTheBand(t *testing.T) {
	for _, o := range []Options{{}, {Rate: 225_001}, {Rate: 240_000}, {Rate: 2_400_000}, {Center: 406_031_000}} {
		got := must(o.tuning())
		if got.Center > bandLow-5e3 || got.Center+got.Rate/2 < bandHigh || got.Gain != 0 {
			t.Errorf("%+v tunes to %+v", o, got)
		}
	}
	if got := must(Options{Center: 242_950_000}.tuning()); got.Center != 242_950_000 {
		t.Errorf("for a homer: %+v", got)
	}
	if _, err := (Options{Center: 100e6}).tuning(); err == nil {
		t.Error("100 MHz is allowed")
	}
}

func TestDongle(t *testing.T) {
	l := must(net.Listen("tcp", "127.0.0.1:0"))
	defer l.Close()
	o, accepted := Options{Rate: 240_000}, make(chan net.Conn, 1)
	go func() {
		conn := must(l.Accept())
		_, _ = io.WriteString(conn, "RTL0\x00\x00\x00\x05\x00\x00\x00\x1d")
		// All six commands are read, or closing would reset the connection and drop the last samples.
		_, _ = io.ReadFull(conn, make([]byte, 6*5))
		accepted <- conn
	}()
	tester := must(Dial(t.Context(), l.Addr().String(), o))
	defer tester.Close()
	if info, _ := tester.Identify(t.Context()); info.Origin != device.Instrument || info.Name != "RTL-SDR R820T" {
		t.Errorf("%+v", info)
	}
	conn, r := <-accepted, receiver(o.Rate)
	r.Center = must(o.tuning()).Center
	send := func(seconds float64, signals ...synth.Signal) {
		_, _ = conn.Write(samples.U8.Append(nil, r.IQ(seconds, signals...)))
	}

	// A burst that has only just ended is still inside the demodulator.
	send(0.85, burstAt(0.3, long))
	for tester.live.Received(o.Rate) < 156_000 {
		time.Sleep(time.Millisecond)
	}
	drained := make(chan []device.Burst)
	go func() { drained <- must(tester.Drain(t.Context())) }()
	var early []device.Burst
	for waiting := true; waiting; {
		select {
		case early = <-drained:
			waiting = false
		case <-time.After(time.Millisecond):
			send(0.001)
		}
	}
	if !slices.Equal(messages(early), []string{long}) {
		t.Errorf("drained %v", messages(early))
	}

	send(0.7, burstAt(r.Now+0.1, short))
	conn.Close()
	if b, err := tester.Next(t.Context()); err != nil || b.Message.String() != short || b.At.IsZero() || b.Simulated {
		t.Errorf("then heard %v at %v, %v", b.Message, b.At, err)
	}
	if _, err := tester.Next(t.Context()); err == nil || errors.Is(err, io.EOF) {
		t.Errorf("a lost connection gave %v", err)
	}
}
