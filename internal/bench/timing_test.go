package bench_test

import (
	"context"
	"flag"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/device"
	"beaconbench/device/link"
	"beaconbench/device/receiver"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/simulator"
)

// The code of N123AB as it is sent in distress and in a self-test, and a self-test of 4X-NIV.
const (
	liveLine     = "FFFE2F96E3A05ED97FDFFEA4043783E0F66C\r\n"
	selfTestLine = "FFFED096E3A05ED97FDFFEA4043783E0F66C\r\n"
	strangerLine = "FFFED05AC3215BB135978EF6CED0\r\n"
)

var soakTimings = flag.Int("timings", 500, "how many jobs TestSoakOfTimings runs")

// pause is how long the programmer takes over each step, and the technician over each question.
const pause = 2 * time.Second

// A scene is a job on a slow bench, whose receiver prints what a script has it print.
type scene struct {
	job                  bench.Job
	agrees, hasChecklist bool
	// stopAt is when the technician stops the job, if ever.
	stopAt time.Duration
	script func(port *io.PipeWriter)

	mu      sync.Mutex
	alarmed time.Time
}

func (s *scene) Tell(e bench.Event) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if e.Alarm {
		s.alarmed = time.Now()
	}
}

func dawdle(ctx context.Context) error {
	select {
	case <-time.After(pause):
	case <-ctx.Done():
	}
	return ctx.Err()
}

func (s *scene) Confirm(ctx context.Context, _ bench.Proposal) (bool, error) {
	return s.agrees, dawdle(ctx)
}

func (*scene) Review(ctx context.Context, _ bench.Record) (*bench.Revision, error) {
	return nil, dawdle(ctx)
}

// A slowProgrammer is as slow as one that is worked by hand, and starts no self-test.
type slowProgrammer struct{ device.Programmer }

func (p slowProgrammer) Read(ctx context.Context) (frame.Message, error) {
	if err := dawdle(ctx); err != nil {
		return frame.Message{}, err
	}
	return p.Programmer.Read(ctx)
}

func (p slowProgrammer) Write(ctx context.Context, m frame.Message) error {
	if err := dawdle(ctx); err != nil {
		return err
	}
	return p.Programmer.Write(ctx, m)
}

func newScene(t *testing.T, task bench.Task, script func(port *io.PipeWriter)) *scene {
	m, err := frame.Parse(strings.TrimSpace(liveLine))
	must(t, err)
	job := bench.Job{Task: task, Plan: encoder.Plan{Message: m}, Timeout: 4 * pause}
	if task.Examines() {
		// Nothing ties the ID to this aircraft, so the technician is asked.
		job.Known, err = bench.Facts{encoder.Mark: "86-0123"}.Known()
		must(t, err)
		job.Plan = encoder.Plan{}
	}
	return &scene{job: job, agrees: true, script: script}
}

// play returns the record as the logbook has it.
func (s *scene) play(t *testing.T) bench.Record {
	sim, err := simulator.New(simulator.Config{})
	must(t, err)
	text, port := io.Pipe()
	var script sync.WaitGroup
	defer script.Wait()
	script.Go(func() { s.script(port) })
	book := &ledger{}
	b := bench.Bench{Logbook: book, Now: time.Now, Connect: func(context.Context) (bench.Devices, error) {
		devices := bench.Devices{Tester: receiver.New(text, device.Info{Name: "receiver", Origin: device.Instrument})}
		if s.job.Task.Writes() {
			devices.Programmer = slowProgrammer{link.New(sim.Dial(), "cable")}
		}
		return devices, nil
	}}
	if s.hasChecklist {
		b.Prelude = dawdle
		b.Interview = func(ctx context.Context, _ bench.Interview) ([]bench.Inspection, error) { return nil, dawdle(ctx) }
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	if s.stopAt > 0 {
		defer time.AfterFunc(s.stopAt, stop).Stop()
	}
	_, err = b.Run(ctx, s.job, s)
	must(t, err)
	return book.kept
}

// say prints text after a wait, and reports whether the port was still open.
func say(port *io.PipeWriter, wait time.Duration, text string) bool {
	time.Sleep(wait)
	_, err := io.WriteString(port, text)
	return err == nil
}

// TestSoakOfTimings sends a live burst at any moment of a job, which may end in any way.
func TestSoakOfTimings(t *testing.T) {
	reached := 0
	for seed := range *soakTimings {
		synctest.Test(t, func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 21))
			moment := func() time.Duration { return time.Duration(1 + random.Int64N(int64(5*pause))) }
			at, split, selfTestFirst := moment(), 12+random.IntN(len(liveLine)-12), random.IntN(2) == 0
			var arrived time.Time
			s := newScene(t, pick(random, bench.Program, bench.Program, bench.Verify, bench.Inspect), func(port *io.PipeWriter) {
				if selfTestFirst {
					say(port, at-at/8, selfTestLine)
					at /= 8
				}
				if say(port, at, liveLine[:split]) {
					arrived = time.Now()
				}
				say(port, 30*time.Millisecond, liveLine[split:])
			})
			s.agrees, s.stopAt = random.IntN(3) > 0, pick(random, 0, moment())
			s.hasChecklist = random.IntN(3) == 0
			r := s.play(t)
			if arrived.IsZero() {
				return
			}
			reached++
			kept := slices.ContainsFunc(slices.Concat(r.Unjudged, r.Bursts), bench.Live)
			if late := s.alarmed.Sub(arrived); !kept || !r.Alarm || r.Verdict != bench.Fail || late < 0 ||
				late > 100*time.Millisecond {
				t.Errorf("seed %d (%s): %s with alarm %t, told after %s: %s", seed, s.job.Task, r.Verdict, r.Alarm, late,
					r.Summary())
			}
		})
	}
	t.Logf("a live burst reached the program in %d jobs", reached)
	if reached < *soakTimings/3 {
		t.Error("too few for the run to show anything")
	}
}

// TestSoakOfOpenings opens the port, and pulls the cable, at every place in a report.
func TestSoakOfOpenings(t *testing.T) {
	for at := 1; at < len(strings.TrimSpace(liveLine)); at++ {
		synctest.Test(t, func(t *testing.T) {
			r := newScene(t, bench.Verify, func(port *io.PipeWriter) { say(port, 0, liveLine[at:]) }).play(t)
			warned := slices.ContainsFunc(r.Checks, func(c bench.Check) bool { return c.Result == bench.Warned })
			if r.Verdict == bench.Pass && !warned || r.Verdict == bench.Fail && !r.Alarm {
				t.Errorf("opened after %d digits: %s: %s", at, r.Verdict, r.Summary())
			}
		})
		for _, failure := range []error{nil, io.EOF, io.ErrUnexpectedEOF} {
			synctest.Test(t, func(t *testing.T) {
				r := newScene(t, bench.Verify, func(port *io.PipeWriter) {
					if say(port, 2*pause, selfTestLine[:at]) && failure != nil {
						port.CloseWithError(failure)
					}
				}).play(t)
				if r.Verdict != bench.Incomplete || at > 12 && !strings.Contains(r.Summary().String(), "cable") {
					t.Errorf("cut after %d digits with %v: %s: %s", at, failure, r.Verdict, r.Summary())
				}
			})
		}
	}
}

func TestAReceiverThatPrintsNoSyncStillPasses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newScene(t, bench.Verify, func(port *io.PipeWriter) { say(port, 2*pause, selfTestLine[6:]) }).play(t)
		if r.Verdict != bench.Pass || slices.ContainsFunc(r.Checks,
			func(c bench.Check) bool { return c.Result == bench.Warned }) {
			t.Errorf("%s: %+v", r.Verdict, r.Checks)
		}
	})
}

func TestAnotherIDCountsOnlyAfterTheWrite(t *testing.T) {
	// The old code is read, the write confirmed, done and read back, in a pause each.
	for at, want := range map[time.Duration]bench.Verdict{pause * 3 / 2: bench.Pass, pause * 7 / 2: bench.Fail} {
		synctest.Test(t, func(t *testing.T) {
			r := newScene(t, bench.Program, func(port *io.PipeWriter) {
				say(port, at, strangerLine)
				say(port, 5*pause-at, selfTestLine)
			}).play(t)
			if r.Verdict != want || len(r.Bursts)+len(r.Unjudged) == 0 {
				t.Errorf("at %s: %s, want %s: %s", at, r.Verdict, want, r.Summary())
			}
		})
	}
}
