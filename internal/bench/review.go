package bench

import (
	"context"
	"errors"
	"slices"

	"beaconbench/internal/text/prose"
)

// What follows the self-test: the checklists, and a last look at the record before it is signed.

// A Reviewer is a [Technician] who sees the record before it is signed.
type Reviewer interface {
	// Review shows the record as it would be signed now. It returns nil to have it signed.
	Review(ctx context.Context, draft Record) (*Revision, error)
}

// A Revision puts right what the technician typed. It cannot reach what an instrument gave,
// what was written to the beacon, or anything that bears on the alarm.
type Revision struct {
	// Job is the job as it should have been ordered, with its checklists answered.
	Job Job
	// Changes say which of the values that are checked were first typed otherwise.
	Changes []string
	// TypeAgain is set to copy the message once more from a tester that has only a screen.
	TypeAgain bool
}

// A copyist is a tester that is the technician, typing what an instrument shows.
type copyist interface {
	// Forget has the next burst asked for afresh.
	Forget()
}

// followUp takes how the self-test has ended, and returns how the job has.
func (r *run) followUp(ctx context.Context, ended error) error {
	if len(r.Bursts) == 0 && !r.NoBurst || ctx.Err() != nil {
		return ended
	}
	stopped := stopReason(ctx, ended)
	var err error
	if stopped.IsZero() && r.Performance == nil {
		if err = r.enquire(ctx); err == nil {
			err = r.interview(ctx, false)
		}
	}
	// Nothing may come between the technician and a beacon that is still on.
	if reviewer, canReview := r.technician.(Reviewer); canReview && err == nil && !r.MayBeOn() {
		err = r.review(ctx, reviewer, stopped)
	}
	if err != nil && stopped.IsZero() {
		return err
	}
	return ended
}

// interview has the checklists answered. What was answered is kept, even if the rest never is.
func (r *run) interview(ctx context.Context, whileOn bool) error {
	if r.bench.Interview == nil {
		return nil
	}
	r.remember()
	r.recognise()
	var answered []Inspection
	err := r.untilAlarm(ctx, func(ctx context.Context) (err error) {
		answered, err = r.bench.Interview(ctx, Interview{WhileOn: whileOn, Model: r.model})
		return err
	})
	if answered != nil {
		r.Inspections = slices.Concat(r.job.Details.Inspections, answered)
	}
	r.settleStage()
	return err
}

func (r *run) review(ctx context.Context, reviewer Reviewer, stopped prose.Text) error {
	for {
		r.readReport()
		draft := r.draft(ctx, stopped)
		var revision *Revision
		err := r.untilAlarm(ctx, func(ctx context.Context) (err error) {
			revision, err = reviewer.Review(ctx, draft)
			return err
		})
		switch {
		case err != nil:
			return err
		case revision != nil:
			if err := r.revise(ctx, revision); err != nil {
				return err
			}
		// What is signed is what was shown, though a further burst may have come meanwhile.
		case slices.EqualFunc(draft.Checks, r.draft(ctx, stopped).Checks, sameResult):
			return nil
		}
	}
}

func sameResult(a, b Check) bool { return a.ID == b.ID && a.Result == b.Result }

// untilAlarm saves the record and waits for the technician. A live burst ends the wait, and the job.
func (r *run) untilAlarm(ctx context.Context, wait func(context.Context) error) error {
	if r.Alarm {
		return errSettled
	}
	if err := r.save(ctx); err != nil {
		return err
	}
	waiting, interrupt := context.WithCancel(ctx)
	defer interrupt()
	r.onAlarm = interrupt
	err := r.watching(ctx, Recording, func() error { return wait(waiting) })
	r.onAlarm = nil
	if r.Alarm || r.listening && r.Performance.KeptOn {
		return errSettled
	}
	return err
}

// draft returns the record as it would be signed now, and leaves the job's own as it is.
func (r *run) draft(ctx context.Context, stopped prose.Text) Record {
	trial, record := *r, *r.Record
	trial.Record = &record
	if r.Performance != nil {
		course := *r.Performance
		record.Performance = &course
	}
	record.Stopped, record.Remembered = stopped, slices.Clone(r.Remembered)
	trial.assess(ctx)
	return record
}

func (r *run) revise(ctx context.Context, revision *Revision) error {
	job, typed := &r.job, &revision.Job
	job.Details, job.Typed, job.Channel = typed.Details, typed.Typed, typed.Channel
	job.Attenuation, job.MeterPad, job.OverAir = typed.Attenuation, typed.MeterPad, typed.OverAir
	if !r.Task.Writes() {
		job.Known, job.Plan, job.Expect, job.Rules = typed.Known, typed.Plan, typed.Expect, typed.Rules
	}
	r.describe()
	var err error
	if revision.TypeAgain {
		err = r.typeAgain(ctx)
	}
	r.Retyped = slices.Concat(r.miscopied, revision.Changes)
	return errors.Join(err, r.identify(ctx))
}

// typeAgain asks for the message once more. The one that it replaces is named on the record.
func (r *run) typeAgain(ctx context.Context) error {
	tester, isCopyist := r.devices.Tester.(copyist)
	if !isCopyist || r.NoBurst {
		return nil
	}
	tester.Forget()
	first := r.Bursts
	r.Bursts = nil
	if err := r.listen(ctx); err != nil {
		r.Bursts = append(first, r.Bursts...)
		return err
	}
	for i, b := range first {
		if i >= len(r.Bursts) || r.Bursts[i].Message != b.Message {
			r.miscopied = append(r.miscopied, "Message was "+b.Message.String())
		} else if !slices.Equal(r.Bursts[i].Measurements, b.Measurements) {
			r.miscopied = append(r.miscopied, "Readings were "+describeMeasurements(b.Measurements))
		}
	}
	return nil
}
