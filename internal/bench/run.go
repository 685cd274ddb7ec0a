package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/national"
)

// interrupted is what a record says until its job has ended, and so what it
// goes on saying if the program is killed.
const interrupted = "The job had not ended when this record was last saved."

// A run is one job in progress.
type run struct {
	*Bench
	Devices
	evidence
	job        Job
	technician Technician
	// homer is what its radio measured, and power what the meter did.
	homer, power []device.Measurement
	// past is the history with the jobs that did not pass.
	past []Record
}

// Run does a job and returns its record. Whatever goes wrong with a device or
// the beacon is in the record. The error is the logbook's, and means that the
// record is not safely kept, so the job has not passed.
func (b *Bench) Run(ctx context.Context, job Job, technician Technician) (Record, error) {
	r := &run{Bench: b, job: job, technician: technician}
	r.evidence = evidence{Record: newRecord(job), rules: cmp.Or(job.Rules, national.None)}
	r.Started = b.Now()
	if !job.Expect.IsZero() {
		r.examine(job.Expect)
	} else if job.Task.Examines() {
		r.Aircraft = b.Auditor.Craft(job.Known)
	}

	err := r.steps(ctx)
	if closing := r.Devices.Close(); err == nil {
		err = closing
	}
	if job.Task.Examines() {
		err = cmp.Or(err, r.identify(ctx))
	}
	if r.Stopped = ""; err != nil && !errors.Is(err, errSettled) {
		r.Stopped = stopReason(ctx, err)
	}
	if r.Refused {
		r.judge()
		return *r.Record, nil
	}
	r.tell(Recording, "Checking the evidence")
	if err := r.finish(context.WithoutCancel(ctx)); err != nil {
		r.Proof = Proof{}
		r.Stopped = sentence(fmt.Errorf("the record could not be saved: %w", err))
		if r.Verdict == Pass {
			r.Verdict, r.Due = Incomplete, nil
		}
		return *r.Record, err
	}
	return *r.Record, nil
}

func newRecord(job Job) *Record {
	plan := job.Plan
	r := &Record{
		Task: job.Task, Details: job.Details, Shielded: job.Shielded, Wanted: max(job.Bursts, 1), Fed: job.Fed, OwnFix: job.OwnFix,
		Aircraft: Aircraft{plan.Mark, plan.Address, plan.Kind, plan.Unit},
		Coding:   Coding{plan.Rules, plan.Reason, plan.Source, plan.Warnings, plan.Ordered},
		Intended: plan.Message, IntendedID: cmp.Or(plan.Message.ID(), job.Expect),
	}
	r.Stage = cmp.Or(r.Stage, OnBench)
	return r
}

// examine audits an ID that no plan of ours gave, and records whose it should be.
func (r *run) examine(id frame.ID) {
	audit := r.Auditor.Audit(id, r.job.Known)
	r.audit, r.Aircraft, r.Coding.Warnings = &audit, audit.Craft, audit.Doubts
	if r.job.Known[encoder.Rules] != "" {
		r.Coding.Rules = r.rules.ISO
	}
	if r.Task.Examines() && audit.Rules != nil {
		r.rules = audit.Rules
		r.Coding = Coding{r.rules.ISO, audit.Plan.Reason, audit.Plan.Source, audit.Doubts, audit.Plan.Ordered}
	}
}

// errSettled ends a job early because a check is already sure to fail.
var errSettled = errors.New("the verdict is settled")

func (r *run) steps(ctx context.Context) error {
	if err := r.connect(ctx); err != nil {
		return err
	}
	if r.job.Task.Writes() {
		if err := r.program(ctx); err != nil {
			return err
		}
	}
	if err := r.save(ctx); err != nil {
		return err
	}
	if err := r.metered(ctx, false, r.listen); err != nil {
		return err
	}
	if err := r.meterHomer(ctx); err != nil || r.Homer == nil {
		return err
	}
	return r.listenToHomer(ctx)
}

func (r *run) connect(ctx context.Context) (err error) {
	r.tell(Connecting, "Connecting")
	if r.Devices, err = r.Connect(ctx); err != nil {
		return err
	}
	if r.job.Task.Writes() {
		if r.Record.Programmer, err = r.Devices.Programmer.Identify(ctx); err != nil {
			return fmt.Errorf("the programmer does not answer: %w", err)
		}
		r.tell(Connecting, "Programmer: %s", Describe(r.Record.Programmer))
	}
	if r.Record.Tester, err = r.Devices.Tester.Identify(ctx); err != nil {
		return fmt.Errorf("the tester does not answer: %w", err)
	}
	r.tell(Connecting, "Tester: %s", Describe(r.Record.Tester))
	if r.Devices.Meter != nil {
		r.Record.Meter = r.Devices.Meter.Info()
		r.tell(Connecting, "Meter: %s", Describe(r.Record.Meter))
	}
	return nil
}

// save keeps the record as it would stand if the program died now.
func (r *run) save(ctx context.Context) error {
	r.Stopped = interrupted
	r.judge()
	if err := r.Logbook.Save(context.WithoutCancel(ctx), r.Record); err != nil {
		return fmt.Errorf("the logbook cannot be written: %w", err)
	}
	return nil
}

func (r *run) finish(ctx context.Context) error {
	r.measure()
	historyErr := r.consult(ctx)
	if historyErr != nil && r.Stopped == "" {
		r.Stopped = sentence(historyErr)
	}
	if r.unproven() && r.Registered.IsZero() && r.Stopped == "" {
		r.Stopped = checkIdentity(&r.evidence).detail
	}
	r.judge()
	if before := r.benchRecord(); before != nil && r.Stage == Installed {
		r.BenchRecord = before.Number
	}
	r.Due, r.Finished = r.dates(), r.Now()
	return r.Logbook.Save(ctx, r.Record)
}

// consult fetches what the logbook knows of this beacon and of the IDs heard.
func (r *run) consult(ctx context.Context) (err error) {
	ids := []frame.ID{r.IntendedID}
	if heard, ok := r.Heard(); ok {
		ids = append(ids, heard.Message.ID())
	}
	if r.past, err = r.Logbook.History(context.WithoutCancel(ctx), ids, r.BeaconSerial, r.Aircraft.Mark); err != nil {
		return fmt.Errorf("the logbook cannot be read: %w", err)
	}
	r.past = slices.DeleteFunc(r.past, func(past Record) bool { return past.Number == r.Number && r.Number != 0 })
	r.history = slices.DeleteFunc(slices.Clone(r.past), func(past Record) bool { return past.Verdict == Fail || past.Verdict == Incomplete })
	return nil
}

func (r *run) tell(step Step, format string, args ...any) {
	r.technician.Tell(Event{Step: step, Text: fmt.Sprintf(format, args...)})
}

func stopReason(ctx context.Context, err error) string {
	if ctx.Err() == nil {
		return sentence(err)
	}
	if cause := context.Cause(ctx); !errors.Is(cause, context.Canceled) {
		return sentence(cause)
	}
	return "The job was stopped."
}

// sentence writes an error for a record.
func sentence(err error) string {
	text := []rune(strings.TrimSuffix(err.Error(), ".") + ".")
	// A path or a device's name keeps its case.
	if first, _, _ := strings.Cut(string(text), " "); !strings.ContainsAny(first, `/\.:`) {
		text[0] = unicode.ToUpper(text[0])
	}
	return string(text)
}
