package bench_test

import (
	"context"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/device"
	"beaconbench/device/receiver"
	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/text/calendar"
)

// A shieldedRun is a performance test whose receiver prints on a line, with a technician who confirms each
// step at once.
type shieldedRun struct {
	script func(port *io.PipeWriter)
	// typed are the technician's readings, and stopAt when the job is stopped, if ever.
	typed   []device.Measurement
	stopAt  time.Duration
	details bench.Details
	state   history.State
	records int
}

var soundReadings = []device.Measurement{
	{Quantity: device.Frequency, Value: 406_031_000}, {Quantity: device.Power, Value: 37},
	{Quantity: device.HomerFrequency, Value: 121_500_000}, {Quantity: device.HomerPower, Value: 20},
}

func (*shieldedRun) Tell(bench.Event)                                      {}
func (*shieldedRun) Confirm(context.Context, bench.Proposal) (bool, error) { return false, nil }
func (*shieldedRun) Do(context.Context, string) (bool, error)              { return true, nil }
func (*shieldedRun) SawBurst(context.Context) (bool, error)                { return false, nil }
func (*shieldedRun) Save(context.Context, *bench.Record) error             { return nil }

func (s *shieldedRun) Measure(context.Context, []device.Quantity) ([]device.Measurement, error) {
	return s.typed, nil
}

func (s *shieldedRun) Recall(_ context.Context, job history.Subject, _ bool) (history.Memory, error) {
	return s.state.Recall(job), nil
}

func (s *shieldedRun) play(t *testing.T) (r bench.Record) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		text, port := io.Pipe()
		var script sync.WaitGroup
		defer script.Wait()
		script.Go(func() { s.script(port) })
		b := bench.Bench{Logbook: s, Operator: s, Now: time.Now}
		b.Connect = func(context.Context) (bench.Devices, error) {
			return bench.Devices{Tester: receiver.New(text, device.Info{Name: "receiver", Origin: device.Instrument})}, nil
		}
		known, err := bench.Facts{encoder.Mark: "N123AB"}.Known()
		must(t, err)
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		if s.stopAt > 0 {
			defer time.AfterFunc(s.stopAt, stop).Stop()
		}
		r, err = b.Run(ctx, bench.Job{Task: bench.Perform, Known: known, Shielded: true, Details: s.details}, s)
		must(t, err)
	})
	s.records++
	r.Number = s.records
	event := r.Event()
	s.state.Apply(&event)
	return r
}

// transmits returns a script with a live burst after each of some waits, in seconds, and then whatever follows.
func transmits(then func(*io.PipeWriter), waits ...float64) func(*io.PipeWriter) {
	return func(port *io.PipeWriter) {
		for _, wait := range waits {
			say(port, time.Duration(wait*float64(time.Second)), liveLine)
		}
		if then != nil {
			then(port)
		}
	}
}

func TestAPerformanceTestByTheClock(t *testing.T) {
	fixedMessage := func(port *io.PipeWriter) { say(port, 5*time.Second, strangerLine) }
	unplugged := func(port *io.PipeWriter) {
		time.Sleep(20 * time.Second)
		_ = port.Close()
	}
	for name, c := range map[string]struct {
		script  func(*io.PipeWriter)
		stopAt  time.Duration
		verdict bench.Verdict
		says    string
		mayBeOn bool
	}{
		"sound":                    {transmits(nil, 47, 47.6, 52.4, 50), 0, bench.Pass, "has stopped", false},
		"a fixed message at reset": {transmits(fixedMessage, 47, 50, 50, 50), 0, bench.Pass, "has stopped", false},
		"one slow interval":        {transmits(nil, 47, 50, 54, 50), 0, bench.Fail, "Burst interval is 54.0 s", false},
		"does not stop":            {transmits(nil, 47, 50, 50, 50, 52), 0, bench.Fail, "went on transmitting", true},
		"dies in the warm-up":      {transmits(nil, 47, 50), 0, bench.Incomplete, "No live burst", true},
		"stopped in the warm-up":   {transmits(nil, 47, 50), 2 * time.Minute, bench.Incomplete, "stopped", true},
		"stopped in the silence":   {transmits(nil, 47, 50, 50, 50), 4 * time.Minute, bench.Incomplete, "stopped", true},
		"unplugged in the silence": {transmits(unplugged, 47, 50, 50, 50), 0, bench.Incomplete, "tester", true},
	} {
		r := (&shieldedRun{script: c.script, stopAt: c.stopAt, typed: soundReadings}).play(t)
		warned := slices.ContainsFunc(r.Checks, func(c bench.Check) bool { return c.Result == bench.Warned })
		says := strings.Contains(r.Summary().String(), c.says)
		if r.Verdict != c.verdict || r.MayBeOn() != c.mayBeOn || r.Alarm || warned || !says {
			t.Errorf("%s: %s, %s, may be on %t\n%v", name, r.Verdict, r.Summary(), r.MayBeOn(), r.Checks)
		}
	}
}

func TestAPerformanceTestNeedsItsReadings(t *testing.T) {
	r := (&shieldedRun{script: transmits(nil, 47, 50, 50, 50), typed: soundReadings[:3]}).play(t)
	if r.Verdict != bench.Incomplete || !strings.Contains(r.Summary().String(), "121.5 MHz power") || r.MayBeOn() {
		t.Errorf("%s: %s", r.Verdict, r.Summary())
	}
}

// Each run is 197 s, so the fourteenth passes 45 minutes and the nineteenth an hour.
func TestABatterysHourIsCounted(t *testing.T) {
	s := &shieldedRun{script: transmits(nil, 47, 50, 50, 50), typed: soundReadings}
	s.details.BatteryExpiry = calendar.Date("2004-05-31")
	for n := 1; n <= 20; n++ {
		want := bench.Passed
		switch {
		case n == 20:
			s.details.BatteryExpiry = "2005-05-31"
		case n >= 19:
			want = bench.Failed
		case n >= 14:
			want = bench.Warned
		}
		r := s.play(t)
		i := slices.IndexFunc(r.Checks, func(c bench.Check) bool { return c.ID == "battery_use" })
		if r.Checks[i].Result != want {
			t.Errorf("run %d: %v", n, r.Checks[i])
		}
	}
	if page, _ := s.state.Page("N123AB"); len(page.Defects) > 0 {
		t.Errorf("a new battery leaves %v", page.Defects)
	}
}
