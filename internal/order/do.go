package order

import (
	"context"
	"slices"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// A Follower is the face that follows a job: the screens, or the command line.
type Follower interface {
	bench.Technician
	// Ask is a [rig.Ask], for the devices that are worked by hand.
	Ask(ctx context.Context, sheet rig.Sheet) ([]string, error)
	// Interview has the checklists answered that the work still lacks.
	Interview(ctx context.Context, lists []*checklist.List) ([]bench.Inspection, error)
	// Ended is told of the outcome before anything is delivered, since a printer may take its time.
	Ended(*Outcome)
}

// An Outcome is what came of some work.
type Outcome struct {
	Record bench.Record
	// Unsaved is why the logbook does not have the record, if it does not.
	Unsaved error
	Receipt Receipt
}

// Began reports whether the job was started. If not, the logbook could not be
// opened, and the record says only that.
func (o *Outcome) Began() bool { return !o.Record.Started.IsZero() }

// Recorded reports whether the logbook has the finished record.
func (o *Outcome) Recorded() bool { return o.Unsaved == nil && !o.Record.Refused }

// Do has the checklists answered, waits for the window for tests if that was ordered, runs
// the job, and delivers its record. The error is why it did not get as far as the job.
func Do(ctx context.Context, s *shop.Shop, w *Work, follower Follower) (*Outcome, error) {
	var preludeErr error
	first := func(ctx context.Context) (answered []bench.Inspection, err error) {
		defer func() { preludeErr = err }()
		answered, err = follower.Interview(ctx, w.Checklists)
		if err == nil && w.WaitForWindow {
			err = awaitWindow(ctx, w, s.Now, follower.Tell)
		}
		return answered, err
	}
	job := w.Job
	// A tester that hears the beacon now is opened first, so that a live burst raises the alarm meanwhile.
	hearer := w.Setup.Hearer()
	if job.NoDevices || hearer.Replays() || hearer.ByHand() || len(w.Checklists) == 0 && !w.WaitForWindow {
		answered, err := first(ctx)
		if err != nil {
			return nil, err
		}
		job.Details.Inspections, first = slices.Concat(job.Details.Inspections, answered), nil
	}
	outcome := run(ctx, s, w.Setup, job, first, follower)
	if preludeErr != nil && !outcome.Record.Alarm {
		return nil, preludeErr
	}
	follower.Ended(outcome)
	if outcome.Began() && !outcome.Record.Refused {
		outcome.Receipt = w.Delivery.deliver(ctx, s, &outcome.Record)
	}
	return outcome, nil
}

func awaitWindow(ctx context.Context, w *Work, now func() time.Time, tell func(bench.Event)) error {
	timing, wait := w.Timing(now())
	if timing == "" {
		tell(bench.Event{Text: "This test has no window to wait for."})
	}
	if wait == 0 {
		return nil
	}
	opens := now().Add(wait)
	tell(bench.Event{Text: "Waiting until " + opens.Format("15:04") + ", with nothing written", Deadline: opens})
	for wait > 0 {
		// The clock is asked every second, since a timer stands still while the computer sleeps.
		select {
		case <-time.After(time.Second):
		case <-ctx.Done():
			return ctx.Err()
		}
		timing, wait = w.Timing(now())
	}
	tell(bench.Event{Text: timing})
	return nil
}

type prelude = func(context.Context) ([]bench.Inspection, error)

func run(ctx context.Context, s *shop.Shop, setup rig.Setup, job bench.Job, first prelude, follower Follower) *Outcome {
	book, err := s.Writable(ctx)
	if err != nil {
		return &Outcome{Unsaved: err, Record: bench.Record{
			Task:       job.Task,
			Verdict:    bench.Incomplete,
			IntendedID: job.Plan.Message.ID(),
			Stopped:    prose.Sprintf("The job could not begin: %v", err),
		}}
	}
	setup.Ask = follower.Ask
	b := bench.Bench{Connect: setup.Open, Logbook: book, Auditor: s.Auditor(), Now: s.Now, Prelude: first}
	cautions := book.Cautions(ctx, s.Now())

	var outcome Outcome
	outcome.Record, outcome.Unsaved = b.Run(ctx, job, follower)
	outcome.Record.Notify(cautions...)
	if outcome.Recorded() {
		// The further copies are brought up to date even after a job that was stopped.
		outcome.Record.Notify(book.Spread(context.WithoutCancel(ctx))...)
	}
	return &outcome
}
