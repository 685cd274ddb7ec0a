package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/text/prose"
)

// interrupted is what a record says until its job has ended, and so what it
// goes on saying if the program is killed.
var interrupted = prose.Plain("The job had not ended when this record was last saved.")

// errSettled ends a job early because a check is already sure to fail.
var errSettled = errors.New("the verdict is settled")

// A run is one job in progress.
type run struct {
	evidence
	bench      *Bench
	job        Job
	technician Technician
	devices    Devices
	// homerReadings are what the homer's radio measured, and meterReadings what the meter did.
	homerReadings, meterReadings []device.Measurement
	// meterByBurst are the meter's readings of each burst of a performance test.
	meterByBurst [][]device.Measurement
	// listening is set once the beacon of a performance test should be silent.
	listening bool
	// early are bursts that a pipe brought before the job was ready to judge them.
	early []device.Burst
	// stateSilence ends the wait for a burst with the word that none was sent. It is nil outside that wait.
	stateSilence func()
	// onAlarm ends a wait for the technician. It is nil outside one.
	onAlarm func()
	// miscopied says what was first typed of a tester's screen, if that was then typed again.
	miscopied []string
}

// Run does a job and returns its record. Whatever goes wrong with a device or
// the beacon is in the record. The error is the logbook's, and means that the
// record is not safely kept, so the job has not passed.
func (b *Bench) Run(ctx context.Context, job Job, technician Technician) (Record, error) {
	r := &run{bench: b, job: job, technician: technician}
	r.Record = &Record{
		Task: job.Task, Started: b.Now(), Shielded: job.Shielded,
		Wanted: max(job.Bursts, 1), Fed: job.Fed, OwnFix: job.OwnFix,
	}
	r.describe()

	err := r.steps(ctx)
	r.readReport()
	// Whatever was heard is examined, even in a job that broke off.
	err = r.followUp(ctx, cmp.Or(err, r.identify(ctx)))
	r.sweep(ctx)
	err = cmp.Or(err, r.devices.Close())
	r.Stopped = stopReason(ctx, err)
	// An alarm is kept even if nothing was done.
	r.Refused = r.Refused && !r.Alarm
	if r.Refused {
		r.judge()
		return *r.Record, nil
	}

	r.tell(Recording, "Checking the results")
	saveErr := r.finish(context.WithoutCancel(ctx))
	if saveErr != nil {
		r.markUnsaved(saveErr)
	}
	return *r.Record, saveErr
}

// describe puts on the record all that the technician says of the job, in the place of anything said before.
func (r *run) describe() {
	job := &r.job
	r.Details, r.Remembered = job.Details, nil
	r.ListedModel = ""
	if m := job.Models.Named(r.BeaconMaker, r.BeaconModel); m != nil {
		r.ListedModel = m.Name
	}
	r.Unfitted = r.Stage == OnBench && job.Task.Has(Periodic)
	if job.Task.Has(Installs) {
		r.Stage = Installed
	}
	r.Stage = cmp.Or(r.Stage, OnBench)
	if r.Write != "" {
		// The code is in the beacon, and so is evidence.
		return
	}
	r.rules, r.audit = cmp.Or(job.Rules, national.None), nil
	r.Aircraft, r.Coding = AircraftOf(job.Plan), CodingOf(job.Plan)
	r.Intended, r.IntendedID = job.Plan.Message, cmp.Or(job.Plan.Message.ID(), job.Expect)
	if job.Task.Has(Examines | Removes) {
		r.Aircraft = job.Known.Aircraft()
	}
	r.AddressGiven = job.Known.Address != 0 || job.Plan.Address != 0
	r.OnShelf = job.Task.Examines() && job.NamesNobody()
	if !job.Expect.IsZero() {
		r.examine(job.Expect.Message())
	}
	r.settleStage()
}

// examine audits a code that no plan of ours gave, and records whose it should be.
func (r *run) examine(m frame.Message) {
	audit := r.bench.Auditor.Audit(m, r.job.Known)
	r.audit = &audit
	r.Aircraft = audit.Craft
	r.AddressGiven = r.job.Known.Address != 0 && r.source(recalledAddress) == 0
	if r.OnShelf {
		r.Aircraft = Aircraft{Kind: audit.Craft.Kind}
	}
	if r.Task.Examines() && audit.Rules != nil {
		r.rules = audit.Rules
		r.Coding = CodingOf(audit.Plan)
		r.Coding.Rules = r.rules.ISO
	} else if r.job.Known.Facts[encoder.Rules] != "" {
		r.Coding.Rules = r.rules.ISO
	}
	// checkForm tells of what is odd in the message itself.
	oddities := prose.ParseAll(audit.Plan.Message.Warnings())
	r.Coding.Warnings = slices.DeleteFunc(slices.Clone(audit.Doubts), func(doubt prose.Text) bool {
		return slices.ContainsFunc(oddities, doubt.Equal)
	})
}

func (r *run) steps(ctx context.Context) error {
	// The history may have to be worked out afresh, which must not keep a verdict waiting.
	if err := r.consult(ctx); err != nil {
		return err
	}
	if r.Task.Has(Removes) {
		return r.chooseRemoved()
	}
	r.expect()
	if r.job.NoBurst && r.job.NoDevices {
		r.NoBurst = true
		return errSettled
	}
	if err := r.connect(ctx); err != nil {
		return err
	}
	if err := r.prelude(ctx); err != nil {
		return err
	}
	if r.Task.Has(Transmits) {
		return r.perform(ctx)
	}
	if r.Task.Writes() {
		if err := r.program(ctx); err != nil {
			return err
		}
	}
	if err := r.save(ctx); err != nil {
		return err
	}
	if err := r.metered(ctx, burstBand, r.listenOrTakeStatement); err != nil {
		return err
	}
	if err := r.meterHomer(ctx); err != nil {
		return err
	}
	return r.listenToHomer(ctx)
}

func (r *run) prelude(ctx context.Context) error {
	if r.bench.Prelude == nil {
		return nil
	}
	if err := r.watching(ctx, Connecting, func() error { return r.bench.Prelude(ctx) }); err != nil {
		r.Refused = true
		return err
	}
	r.Started = r.bench.Now()
	// A self-test that was run meanwhile is not the one that the job asks for.
	return r.drain(ctx, Connecting)
}

func (r *run) connect(ctx context.Context) (err error) {
	r.tell(Connecting, "Connecting")
	r.devices, err = r.bench.Connect(ctx)
	if err != nil {
		return err
	}
	if r.Task.Writes() {
		r.Programmer, err = r.devices.Programmer.Identify(ctx)
		if err != nil {
			return fmt.Errorf("the programmer does not answer: %w", err)
		}
		r.tell(Connecting, "Programmer: %s", DescribeDevice(r.Programmer))
	}
	r.Tester, err = r.devices.Tester.Identify(ctx)
	if err != nil {
		return fmt.Errorf("the tester does not answer: %w", err)
	}
	r.tell(Connecting, "Tester: %s", DescribeDevice(r.Tester))
	if r.devices.Meter != nil {
		r.Meter = r.devices.Meter.Info()
		r.tell(Connecting, "Meter: %s", DescribeDevice(r.Meter))
	}
	return nil
}

// save keeps the record as it would stand if the program died now.
func (r *run) save(ctx context.Context) error {
	r.Stopped = interrupted
	r.judge()
	if err := r.bench.Logbook.Save(context.WithoutCancel(ctx), r.Record); err != nil {
		return fmt.Errorf("the record cannot be written: %w", err)
	}
	return nil
}

// finish judges all the evidence, and saves the record for the last time.
func (r *run) finish(ctx context.Context) error {
	r.assess(ctx)
	r.Finished = r.bench.Now()
	return r.bench.Logbook.Save(ctx, r.Record)
}

// assess gives the record its readings, its verdict and all that follows from that.
func (r *run) assess(ctx context.Context) {
	historyErr := r.consult(ctx)
	r.remember()
	r.recognise()
	r.nameDirectives()
	r.limitAnswers()
	r.addReportedTester()
	r.measure()
	switch {
	case !r.Stopped.IsZero():
	case historyErr != nil:
		r.Stopped = prose.Of(historyErr).Sentence()
	case r.mistaken():
		r.Stopped = checkPlace(&r.evidence).detail
	case r.unproven() && (r.audit.Wants != "" || r.Registered.IsZero()):
		r.Stopped = checkIdentity(&r.evidence).detail
	default:
		r.Stopped = r.unperformed()
	}
	r.judge()
	if r.Stage == Installed {
		r.BenchRecord = r.memory.Bench.Record
	}
	if r.Verdict == Pass {
		r.Handover = r.handover()
	}
	r.Due = r.dates()
}

// markUnsaved withdraws what only a saved record may claim.
func (r *run) markUnsaved(cause error) {
	r.Proof = Proof{}
	r.Stopped = prose.Sprintf("The record could not be saved: %v", cause).Sentence()
	if r.Verdict.Sound() {
		r.Verdict = Incomplete
		r.Due = nil
	}
}

// consult fetches what the history knows of this craft and beacon, and of any other that was heard.
func (r *run) consult(ctx context.Context) (err error) {
	ctx = context.WithoutCancel(ctx)
	simulated := r.usedSimulator() || slices.ContainsFunc(r.Bursts, isSimulated)
	r.memory, err = r.bench.Logbook.Recall(ctx, r.Subject(), simulated)
	if heard, ok := r.Heard(); err == nil && ok && !heard.Message.ID().Matches(r.IntendedID) {
		r.stranger, err = r.bench.Logbook.Recall(ctx, history.Subject{ID: history.HexOf(heard.Message.ID())}, false)
	}
	if err != nil {
		return fmt.Errorf("the records cannot be read: %w", err)
	}
	return nil
}

func (r *run) tell(step Step, format string, args ...any) {
	r.technician.Tell(Event{Step: step, Text: fmt.Sprintf(format, args...)})
}

// stopReason says for the record why a job broke off, if it did.
func stopReason(ctx context.Context, err error) prose.Text {
	switch {
	case err == nil, errors.Is(err, errSettled):
		return prose.Text{}
	case ctx.Err() == nil:
		return prose.Of(err).Sentence()
	case !errors.Is(context.Cause(ctx), context.Canceled):
		return prose.Of(context.Cause(ctx)).Sentence()
	}
	return prose.Plain("The job was stopped.")
}
