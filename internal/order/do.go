package order

import (
	"context"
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
	// Interview has the checklists answered that the work still lacks. With an error it returns as much as was answered.
	// If they have been begun, it keeps those answers.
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

// Do waits for the window for tests if that was ordered, runs the job with its checklists,
// and delivers its record. The error is why it did not get as far as the job.
func Do(ctx context.Context, s *shop.Shop, w *Work, follower Follower) (*Outcome, error) {
	var b bench.Bench
	var waitErr error
	wait := func(ctx context.Context) error {
		waitErr = awaitWindow(ctx, w, s.Now, follower.Tell)
		return waitErr
	}
	switch hearer := w.Setup.Hearer(); {
	case !w.WaitForWindow:
	case !w.NoDevices && !hearer.Replays() && !hearer.ByHand():
		// A tester that hears the beacon now is opened first, so that a live burst raises the alarm meanwhile.
		b.Prelude = wait
	case wait(ctx) != nil:
		return nil, waitErr
	}
	if len(w.Checklists) > 0 {
		b.Interview = func(ctx context.Context, ask bench.Interview) ([]bench.Inspection, error) {
			if lists := asked(w.Checklists, ask); lists != nil {
				return follower.Interview(ctx, lists)
			}
			return nil, nil
		}
	}
	b.Operator = operator{follower, w}
	outcome := run(ctx, s, b, w, follower)
	if waitErr != nil && !outcome.Record.Alarm {
		return nil, waitErr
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
		tell(bench.Event{Text: "This test can be done at any time, so there is no need to wait."})
	}
	if wait == 0 {
		return nil
	}
	opens := now().Add(wait)
	tell(bench.Event{Text: "Waiting until " + opens.Format("15:04") + "; nothing has been written yet", Deadline: opens})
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

// run does the work on a bench, which it first connects to the shop.
func run(ctx context.Context, s *shop.Shop, b bench.Bench, w *Work, follower Follower) *Outcome {
	job, setup := w.Job, w.Setup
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
	b.Connect, b.Logbook, b.Auditor, b.Now = setup.Open, book, s.Auditor(), s.Now
	cautions := book.Cautions(ctx, s.Now())

	var outcome Outcome
	outcome.Record, outcome.Unsaved = b.Run(ctx, job, follower)
	outcome.Record.Notify(cautions...)
	rememberLabels(s, w, &outcome.Record)
	if outcome.Recorded() {
		// The further copies are brought up to date even after a job that was stopped.
		outcome.Record.Notify(book.Spread(context.WithoutCancel(ctx))...)
	}
	return &outcome
}
