package order

import (
	"context"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// A Follower is the face that follows a job: the screens, or the command line.
type Follower interface {
	bench.Technician
	// Ask is a [rig.Ask], for the devices that are worked by hand.
	Ask(ctx context.Context, sheet rig.Sheet) ([]string, error)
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

// Do waits for the window for tests if that was ordered, runs the job, and delivers
// its record. The error is that of ctx, if it ended during the wait.
func Do(ctx context.Context, s *shop.Shop, w *Work, follower Follower) (*Outcome, error) {
	if w.WaitForWindow {
		if err := awaitWindow(ctx, w, s.Now, follower.Tell); err != nil {
			return nil, err
		}
	}
	outcome := run(ctx, s, w, follower)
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

func run(ctx context.Context, s *shop.Shop, w *Work, follower Follower) *Outcome {
	book, err := s.Writable(ctx)
	if err != nil {
		return &Outcome{Unsaved: err, Record: bench.Record{
			Task:       w.Task,
			Verdict:    bench.Incomplete,
			IntendedID: w.Plan.Message.ID(),
			Stopped:    prose.Sprintf("The job could not begin: %v", err),
		}}
	}
	setup := w.Setup
	setup.Ask = follower.Ask
	b := bench.Bench{Connect: setup.Open, Logbook: book, Auditor: s.Auditor(), Now: s.Now, Rehearsal: s.Rehearsal}
	cautions := book.Cautions(ctx, s.Now())

	var outcome Outcome
	outcome.Record, outcome.Unsaved = b.Run(ctx, w.Job, follower)
	outcome.Record.Notify(cautions...)
	if outcome.Recorded() {
		// The further copies are brought up to date even after a job that was stopped.
		outcome.Record.Notify(book.Spread(context.WithoutCancel(ctx))...)
	}
	return &outcome
}
