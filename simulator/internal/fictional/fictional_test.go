package fictional

import (
	"errors"
	"io"
	"math"
	"net"
	"strings"
	"testing"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/rig/profile"
)

// The short message of C/S T.001 Annex B.
const bits = "56E6804002202009655250"

type beacon struct {
	held   frame.Message
	bursts []device.Burst
}

func (b *beacon) Read() frame.Message         { return b.held }
func (b *beacon) Write(m frame.Message) error { b.held = m; return nil }

func (b *beacon) SelfTest() error {
	if b.held.IsZero() {
		return errors.New("no\r\n*code*")
	}
	b.bursts = append(b.bursts, device.Burst{
		Message:      b.held.WithSync(frame.SyncSelfTest),
		Measurements: []device.Measurement{{Quantity: device.Power, Value: 37}},
	})
	return nil
}

func (b *beacon) Fetch() (next device.Burst, ok bool) {
	if ok = len(b.bursts) > 0; ok {
		next, b.bursts = b.bursts[0], b.bursts[1:]
	}
	return next, ok
}

func TestExampleProfileDescribesIt(t *testing.T) {
	ctx := t.Context()
	p, _ := profile.Load("example")
	host, far := net.Pipe()
	served := make(chan error)
	go func() { served <- Serve(ctx, far, &beacon{}) }()
	d := profile.New(p, host, "pipe")

	if info, err := d.Identify(ctx); err != nil || info.Origin != device.Simulated {
		t.Fatalf("identified as %+v, %v", info, err)
	}
	if err := d.SelfTest(ctx); err == nil || !strings.Contains(err.Error(), `it says "no   code"`) {
		t.Errorf("self-test of a blank beacon: %v", err)
	}
	m, _ := frame.Parse("FFFE2F" + bits)
	if err := errors.Join(d.Write(ctx, m), d.SelfTest(ctx), d.SelfTest(ctx)); err != nil {
		t.Fatal(err)
	}
	if held, err := d.Read(ctx); held != m {
		t.Errorf("read %v, %v", held, err)
	}
	bursts, err := d.Drain(ctx)
	if len(bursts) != 2 || bursts[1].Message.String() != "FFFED0"+bits || math.Abs(bursts[1].Measurements[0].Value-37) > 0.001 {
		t.Errorf("heard %+v, %v", bursts, err)
	}
	if err := errors.Join(d.Close(), <-served); err != nil {
		t.Error(err)
	}
}

func TestBadCommandsWriteNothing(t *testing.T) {
	var replies strings.Builder
	commands := strings.Join([]string{
		strings.Repeat("x", 10000), seal("01,REMOTE"), seal("02,LOAD,FFFED0" + bits), seal("03,STORE"),
		"$04,LOAD,FFFE2F" + bits + "*0000", seal("05,STORE"),
		seal("06,LOAD,FFFE2F" + bits), "$cut" + seal("01,REMOTE"), seal("02,STORE"), "",
	}, "\r\n")
	var b beacon
	err := Serve(t.Context(), struct {
		io.Reader
		io.Writer
	}{strings.NewReader(commands), &replies}, &b)
	if err != nil || !b.held.IsZero() || strings.Count(replies.String(), "ERROR") != 4 {
		t.Errorf("holds %v after %v and\n%s", b.held, err, &replies)
	}
}
