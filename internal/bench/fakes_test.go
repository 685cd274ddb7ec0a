package bench

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/history"
)

const (
	// published is a real self-test burst, and publishedID its ID.
	published   = "FFFED0D6E6202820000C29FF51041775302D"
	publishedID = "ADCC40504000185"
	// located is a standard location self-test from 45°19'12"N 75°39'24"W.
	located   = "FFFED093C3C0FFEE2D697B0333B590C593D2"
	unlocated = "FFFED093C3C0FFEE7FDFFBF2837583E0FAA8"
	locatedID = "278781FFDCFFBFF"
)

func message(t testing.TB, text string) frame.Message {
	t.Helper()
	m, err := frame.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func planOf(t testing.TB, c frame.Code) encoder.Plan {
	t.Helper()
	m, err := frame.Encode(c)
	if err != nil {
		t.Fatal(err)
	}
	return encoder.Plan{Message: m, Mark: c.Mark, Address: c.Address, Kind: "fixed", Unit: 1}
}

func byMark(t testing.TB, mark string) encoder.Plan {
	return planOf(t, frame.Code{Protocol: frame.AviationUser, Country: 428, Mark: mark, Homer: frame.Homer121})
}

// A shelf is a logbook in memory, which keeps every save.
type shelf struct {
	saves    []Record
	history  []Record
	failFrom int // the first save to fail, counting from 1
}

func (s *shelf) Save(_ context.Context, r *Record) error {
	if s.failFrom != 0 && len(s.saves)+1 >= s.failFrom {
		return errors.New("the disk is full")
	}
	r.Number = 1
	s.saves = append(s.saves, *r)
	return nil
}

func (s *shelf) Recall(_ context.Context, job history.Subject, _ bool) (history.Memory, error) {
	var state history.State
	for _, r := range slices.Backward(s.history) {
		if event := r.Event(); !r.Simulated {
			state.Apply(&event)
		}
	}
	return state.Recall(job), nil
}

// A fake is a beacon with its programmer, its tester and its technician.
type fake struct {
	origin   device.Origin
	holds    frame.Message
	bursts   []device.Burst // what it sends; with none, the self-test of what it holds
	early    []device.Burst
	declines bool
	onWrite  func() error

	writes int
	events []Event
}

func (f *fake) Identify(context.Context) (device.Info, error) {
	return device.Info{Name: "fake", Origin: f.origin}, nil
}
func (f *fake) Read(context.Context) (frame.Message, error)     { return f.holds, nil }
func (f *fake) Close() error                                    { return nil }
func (f *fake) Tell(e Event)                                    { f.events = append(f.events, e) }
func (f *fake) Confirm(context.Context, Proposal) (bool, error) { return !f.declines, nil }

func (f *fake) Write(_ context.Context, m frame.Message) error {
	f.writes++
	if f.onWrite != nil {
		return f.onWrite()
	}
	f.holds = m
	if f.bursts == nil {
		f.bursts = []device.Burst{{Message: m.WithSync(frame.SyncSelfTest)}}
	}
	return nil
}

func (f *fake) Drain(context.Context) (early []device.Burst, _ error) {
	early, f.early = f.early, nil
	return early, nil
}

func (f *fake) Next(context.Context) (device.Burst, error) {
	if len(f.bursts) == 0 {
		if f.origin == device.Instrument {
			return device.Burst{}, context.DeadlineExceeded
		}
		return device.Burst{}, io.EOF
	}
	b := f.bursts[0]
	f.bursts = f.bursts[1:]
	return b, nil
}

func (f *fake) run(job Job, book *shelf) (Record, error) {
	if f.origin == "" {
		f.origin = device.Instrument
	}
	b := Bench{
		Connect: func(context.Context) (Devices, error) { return Devices{Programmer: f, Tester: f}, nil },
		Logbook: book,
		Now:     func() time.Time { return time.Date(2026, 3, 15, 14, 30, 0, 0, time.UTC) },
	}
	return b.Run(context.Background(), job, f)
}

// verify judges bursts as if from a file.
func verify(t testing.TB, job Job, past []Record, bursts ...device.Burst) Record {
	t.Helper()
	job.Task = Verify
	r, err := (&fake{origin: device.Replayed, bursts: bursts}).run(job, &shelf{history: past})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// expect checks the verdict, and that the named check has the result and says the text.
func expect(t *testing.T, r Record, verdict Verdict, name string, result Result, text string) {
	t.Helper()
	has := slices.ContainsFunc(r.Checks, func(c Check) bool {
		return c.Name == name && c.Result == result && strings.Contains(c.Detail.String(), text)
	})
	if r.Verdict != verdict || !has {
		t.Errorf("verdict %s (%s), checks %v;\nwant %s with %s: %s, %q", r.Verdict, r.Stopped, r.Checks, verdict, name, result, text)
	}
}
