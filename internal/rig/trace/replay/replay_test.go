package replay

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"beaconbench/device"
	"beaconbench/device/link"
	"beaconbench/frame"
	"beaconbench/internal/rig/profile"
	"beaconbench/internal/rig/trace"
	"beaconbench/simulator"
)

// The short message of C/S T.001 Annex B.
const (
	bits     = "56E6804002202009655250"
	selfTest = "FFFED0" + bits
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func wantBursts(t *testing.T, text string, p *profile.Profile, simulated bool, want ...string) {
	t.Helper()
	tester := must(Open(t.Context(), strings.NewReader(text), p, "job.trace"))
	if info := must(tester.Identify(t.Context())); info.Origin != device.Replayed || info.Place != "job.trace" {
		t.Errorf("identified as %+v", info)
	}
	var got []string
	b, err := tester.Next(t.Context())
	for ; err == nil; b, err = tester.Next(t.Context()) {
		if got = append(got, b.Message.String()+b.Damage); b.Simulated != simulated || !b.At.IsZero() {
			t.Errorf("replayed %+v", b)
		}
	}
	if !errors.Is(err, io.EOF) || !slices.Equal(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestBenchLinkJob(t *testing.T) {
	var file strings.Builder
	ctx := t.Context()
	d := link.New(trace.Record(must(simulator.New(simulator.Config{})).Dial(), &file, trace.Header{Kind: trace.Link, Port: "sim"}), "sim")
	must(d.Drain(ctx))
	if err := d.Write(ctx, must(frame.Parse(bits))); err != nil {
		t.Fatal(err)
	}
	for range 2 {
		if err := d.SelfTest(ctx); err != nil {
			t.Fatal(err)
		}
		must(d.Next(ctx))
	}
	_ = d.Close()
	wantBursts(t, file.String(), nil, true, selfTest, selfTest)
}

func TestReceiverBesideAFeed(t *testing.T) {
	const at = "2026-03-01T09:00:00.000Z "
	wantBursts(t, at+`"A" open receiver`+"\n"+at+`"B" open feed`+"\n"+at+`"A" < "FFFED056E6"`+"\n"+
		at+`"B" < "noise"`+"\n"+at+`"A" < "804002202009655250\r\n"`, nil, false, selfTest)
}

func TestProfileJob(t *testing.T) {
	text := string(must(os.ReadFile("../../profile/testdata/job.trace")))
	wantBursts(t, text, must(profile.Load("example")), false, selfTest)
	if _, err := Open(t.Context(), strings.NewReader(text), nil, "job.trace"); err == nil || !strings.Contains(err.Error(), "‹profile›") {
		t.Errorf("without its profile: %v", err)
	}
}
