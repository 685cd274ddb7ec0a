package bench

import (
	"context"
	"io"
	"time"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/model"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/text/prose"
)

// DefaultTimeout is how long a job waits for each burst, unless told.
const DefaultTimeout = 90 * time.Second

// A Job is one beacon's worth of work.
type Job struct {
	Task Task
	// Plan is the intended code. Verify may give only Expect instead, and Erase
	// takes from Plan only its aircraft and rules.
	Plan   encoder.Plan
	Expect frame.ID
	// Known is what is said of the craft. Expect is audited against it, or else the ID that an inspection hears.
	Known Known
	// From is the old code from which Plan was made, if it was.
	From frame.Message
	// Country is that of the test code that Erase writes. If zero, it is the beacon's own.
	Country frame.Country
	// Rules are those of the beacon's country, or nil. They can fail a beacon
	// only if Plan was made under them.
	Rules   *national.Rules
	Details Details
	Models  model.Catalogue

	// Bursts is how many to hear from a live device; at least one.
	Bursts   int
	Timeout  time.Duration
	Shielded bool
	// NoBurst is the technician's statement that the self-test sends nothing. With NoDevices it is
	// taken as it stands; else the tester is heard for a short while, and must not contradict it.
	NoBurst, NoDevices bool
	Channel            limits.Channel
	// Typed are readings from an instrument that has no link.
	Typed []device.Measurement
	// Attenuation is that of the pad through which power was read, in dB. With OverAir it came through an antenna.
	Attenuation float64
	OverAir     bool
	// MeterPad is the attenuation before the meter. With BurstOnly it does not measure the homer.
	MeterPad  float64
	BurstOnly bool
	// Fed is the position being sent to the beacon's navigation input, if any.
	// With OwnFix nothing is sent: it is where the beacon should find itself.
	Fed    *frame.Position
	OwnFix bool
}

// NamesNobody reports whether the job is told of no craft and no registration.
func (j *Job) NamesNobody() bool {
	return !j.Known.NamesAircraft() && !j.Known.NamesShip() && j.Details.Registered.IsZero()
}

// Devices are the equipment of one job, open. The job closes them.
type Devices struct {
	Programmer device.Programmer // nil unless the task writes
	Tester     device.Tester
	// Piped is set for a replayed source that may never end.
	Piped bool
	// Awaited is set for one whose report is still to come.
	Awaited bool
	// Homer measures the homer, once the bursts are in. It may be nil.
	Homer func(ctx context.Context) (device.Info, []device.Measurement, error)
	// Meter, Level and Prompt may be nil too. Level gives a radio's strength, and Prompt
	// has the technician do something that no device can tell the end of.
	Meter  Meter
	Level  Level
	Prompt func(ctx context.Context, text string) error
	// Await has the technician move the meter's cable. A script is waited for only if it is a must.
	Await func(ctx context.Context, text string, must bool) error
	// Reopen returns a new tester, if Homer closes the one that there was. Panel is nil unless the beacon is simulated.
	Reopen func(ctx context.Context) (device.Tester, error)
	Panel  Panel
	// Release ends whatever runs beside the devices, and says if that failed. It may be nil.
	Release func() error
}

// A Level gives the power of a radio's input against full scale, and whether it is clipped.
type Level func() (dbfs float64, overloaded bool)

// Bar returns how much of a bar of the given length the level fills.
func (l Level) Bar(length int) int {
	const floor = -60
	dbfs, _ := l()
	return int(float64(length) * (1 - min(max(dbfs, floor), 0)/floor))
}

// Close closes the devices. Their own errors are left out: by now the evidence
// is in, and a pulled cable makes them.
func (d Devices) Close() error {
	for _, c := range []io.Closer{d.Programmer, d.Tester} {
		if c != nil {
			_ = c.Close()
		}
	}
	if d.Release == nil {
		return nil
	}
	return d.Release()
}

// A Logbook keeps records.
type Logbook interface {
	// Save stores r durably. The first call gives it its Number; later ones
	// replace it, until it has been saved with its Finished time.
	Save(ctx context.Context, r *Record) error
	// Recall returns what the finished records show of a job's craft and beacon. A
	// simulated job may be compared with a simulated bench test.
	Recall(ctx context.Context, job history.Subject, simulated bool) (history.Memory, error)
}

// A Technician is whoever follows a job: the screens, or the command line.
type Technician interface {
	// Tell reports progress. It must not block for long. The alarm may be told while a question is open.
	Tell(Event)
	// Confirm asks for leave to write.
	Confirm(ctx context.Context, p Proposal) (bool, error)
}

// A Proposal is a write that waits for the technician's leave.
type Proposal struct {
	// Old is what the beacon holds, or OldNote why that is not known.
	Old      frame.Message
	OldNote  string
	New      frame.Message
	Warnings []prose.Text
}

// An Event is news of a running job.
type Event struct {
	Step Step
	Text string
	// Deadline is set while the job waits for a burst.
	Deadline time.Time
	// Level is set if a radio is being listened to.
	Level Level
	// Received is the ID of a burst that has just come.
	Received frame.ID
	// Model is the beacon's, if it is known and its self-test is awaited.
	Model *model.Model
	// Stays is set for a text that is needed to answer the checklist.
	Stays bool
	// Alarm is set when a live burst has been heard.
	Alarm bool
	// NoBurst is set while the job waits for a self-test. It takes the technician's word that the beacon sent nothing.
	NoBurst func()
}

// A Step is a part of a job. They come in this order. A job that does not write has
// none from ReadingOld to ReadingBack.
type Step int

// The steps.
const (
	Connecting Step = iota
	ReadingOld
	Confirming
	Writing
	ReadingBack
	Listening
	Recording
)

func (s Step) String() string {
	names := [...]string{"Connect", "Read the old code", "Confirm", "Write", "Read back", "Self-test", "Check and record"}
	return names[s]
}

// An Interview says which items of the checklists are asked, and of what beacon.
type Interview struct {
	WhileOn bool
	// Model is nil if it is not known.
	Model *model.Model
}

// A Bench is where jobs are run.
type Bench struct {
	// Connect opens the devices. Its failure is recorded like any other.
	Connect func(ctx context.Context) (Devices, error)
	Logbook Logbook
	Auditor Auditor
	Now     func() time.Time
	// The tester is heard during Prelude and Interview, either of which may be nil.
	// Prelude is what must be waited for before the test. After an error only an alarm is recorded.
	Prelude func(ctx context.Context) error
	// Interview has the checklists answered, after the self-test. With an error it returns as much as was answered.
	// A performance test first asks for only the items that need the beacon on.
	Interview func(ctx context.Context, ask Interview) ([]Inspection, error)
	// Operator is needed for a performance test.
	Operator Operator
}
