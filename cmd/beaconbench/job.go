package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/briefing"
	"beaconbench/internal/rig"
)

// runJob does the job of program, verify or erase, and reports it.
func (a *app) runJob(ctx context.Context, flags *jobFlags, plan encoder.Plan, expect frame.ID) error {
	job, err := flags.resolve(a)
	if err != nil {
		return err
	}
	job.Plan, job.Expect = plan, expect
	setup, err := flags.setup(a)
	if err != nil {
		return err
	}
	options, err := a.paperOptions(flags.paper)
	if err != nil {
		return err
	}
	if job.Details.Inspections, err = a.inspect(ctx, flags.checklists, flags.answers); err != nil {
		return err
	}
	// A closed pipe must not kill the program between a write and its record.
	signal.Ignore(syscall.SIGPIPE)
	if plan.Reason != "" {
		a.progress("%s", hanging("", fmt.Sprintf("Intended: %s. %s.", bench.Whose(plan.Message), plan.Reason)))
	}
	if err := a.brief(ctx, job, setup, flags.wait); err != nil {
		return err
	}
	record, saveErr := a.shop.Run(ctx, job, setup, &console{app: a, agreed: flags.yes})
	if record.Task == "" {
		record = bench.Record{Task: job.Task, Verdict: bench.Incomplete, IntendedID: plan.Message.ID(), Stopped: "The job could not begin: " + saveErr.Error()}
	}
	a.warn(record.Notices...)
	if err = errors.Join(saveErr, a.printOutcome(&record)); record.Refused {
		return verdictCode(a, &record, err)
	}
	if flags.pdf != "" && !record.Started.IsZero() {
		err = errors.Join(err, a.writePDF(flags.pdf, &record, options))
	}
	if (flags.print || flags.printer != "") && !record.Started.IsZero() {
		err = errors.Join(err, a.sendToPrinter(ctx, flags.printer, &record, options))
	}
	return verdictCode(a, &record, err)
}

// brief tells the rule for test transmissions and, if asked, waits for its window.
func (a *app) brief(ctx context.Context, job bench.Job, setup rig.Setup, wait bool) error {
	rule, ok, err := briefing.For(a.shop, job, setup)
	if err != nil {
		return err
	}
	timing, left := rule.Timing(a.shop.Now())
	if ok {
		a.progress("%s", hanging("Testing: ", rule.String()+" "+timing))
	}
	if wait && timing == "" {
		a.progress("This test has no window to wait for.")
	}
	if !wait || left == 0 {
		return nil
	}
	a.progress("Waiting until %s. Ctrl+C stops, with nothing written.", a.shop.Now().Add(left).Format("15:04"))
	// The clock is asked each time, since a timer stands still while the computer sleeps.
	tick := time.NewTicker(time.Second)
	defer tick.Stop()
	for ; left > 0; timing, left = rule.Timing(a.shop.Now()) {
		if isTerminal(a.stderr) {
			a.writeErr(timing + " \r")
		}
		select {
		case <-tick.C:
		case <-ctx.Done():
			a.progress("")
			return ctx.Err()
		}
	}
	a.progress("%s", timing)
	a.bell()
	return nil
}

// verdictCode returns the exit code. A failure of the disk spoils a pass, but hides no fail.
func verdictCode(a *app, r *bench.Record, err error) error {
	if err != nil {
		a.progress("beaconbench: %v", err)
	}
	switch {
	case r.Verdict == bench.Fail:
		return exitFail
	case r.Refused:
		return exitBadInput
	case r.Verdict == bench.Pass && err == nil:
		return nil
	}
	return exitIncomplete
}

// A console is the technician at the command line.
type console struct {
	*app
	agreed bool
}

func (c *console) Tell(e bench.Event) {
	switch {
	case e.Alarm:
		c.alarm()
	case !e.Deadline.IsZero():
		c.progress("%s (up to %s)", e.Text, e.Deadline.Sub(c.shop.Now()).Round(time.Second))
	default:
		c.progress("%s", hanging("", e.Text))
	}
}

func (c *console) Confirm(ctx context.Context, p bench.Proposal) (bool, error) {
	for _, warning := range p.Warnings {
		c.progress("%s", hanging("WARNING: ", warning))
	}
	if c.agreed {
		return true, nil
	}
	answer, err := c.ask(ctx, fmt.Sprintf("Write %s to the beacon? [y/N] ", p.New.ID()))
	if errors.Is(err, io.EOF) {
		return false, errors.New("nobody confirmed the write. Give --yes to write without asking")
	}
	return slices.Contains([]string{"y", "yes"}, strings.ToLower(answer)), err
}

func (a *app) alarm() {
	bar := strings.Repeat("!", lineWidth)
	a.progress("%s\n%s\n%s", bar, hanging("!! ", bench.AlarmText), bar)
	a.bell()
}

func (a *app) bell() {
	if isTerminal(a.stderr) {
		a.writeErr("\a")
	}
}

// An outcome is the JSON of a job, and with Checks left out, of a row of the logbook.
type outcome struct {
	Verdict   bench.Verdict `json:"verdict"`
	Record    int           `json:"record"`
	HexID     frame.ID      `json:"hex_id"`
	HeardID   frame.ID      `json:"heard_id,omitzero"`
	IDOnly    bool          `json:"id_only"`
	Simulated bool          `json:"simulated"`
	Alarm     bool          `json:"alarm"`
	Summary   string        `json:"summary"`
	Task      bench.Task    `json:"task"`
	Stage     bench.Stage   `json:"stage"`
	Time      time.Time     `json:"time,omitzero"`

	Mark         string `json:"mark,omitempty"`
	Owner        string `json:"owner,omitempty"`
	BeaconSerial string `json:"beacon_serial,omitempty"`
	SHA256       string `json:"sha256,omitempty"`
}

func outcomeOf(r *bench.Record) outcome {
	heard, _ := r.Heard()
	return outcome{
		r.Verdict, r.Number, r.IntendedID, heard.Message.ID(), r.IDOnly, r.Simulated, r.Alarm, r.Summary(),
		r.Task, r.Stage, r.Started, r.Aircraft.Mark, r.Owner, r.BeaconSerial, r.Proof.Digest,
	}
}

func (a *app) printOutcome(r *bench.Record) error {
	warnings := slices.Clone(r.Notices)
	for _, c := range r.Checks {
		if c.Result == bench.Warned {
			warnings = append(warnings, c.Detail)
		}
	}
	if a.json {
		a.progress("%s", hanging(r.Headline()+": ", r.Summary()))
		return printJSON(a, struct {
			outcome
			OldID       frame.ID           `json:"old_id,omitzero"`
			BeaconState string             `json:"beacon_state,omitempty"`
			Checks      []bench.Check      `json:"checks"`
			Warnings    []string           `json:"warnings"`
			Readings    []bench.Reading    `json:"readings,omitempty"`
			Bursts      []device.Burst     `json:"bursts,omitempty"`
			Inspections []bench.Inspection `json:"inspections,omitempty"`
			Due         []bench.Due        `json:"due"`
		}{outcomeOf(r), r.Old.ID(), r.BeaconState(), append([]bench.Check{}, r.Checks...), append([]string{}, warnings...), r.Readings, r.Bursts, r.Inspections, append([]bench.Due{}, r.Due...)})
	}
	a.printf("\n")
	for _, c := range r.Checks {
		result := cmp.Or(map[bench.Result]string{bench.Failed: "FAILED", bench.Passed: "ok"}[c.Result], string(c.Result))
		a.printf("%s\n", hanging(fmt.Sprintf("%-*s%-17s", nameWidth, result, c.Name), c.Detail))
	}
	a.printf("\n")
	if !r.IntendedID.IsZero() {
		a.row("Intended", bench.Whose(r.IntendedID.Message()))
	}
	if heard, ok := r.Heard(); ok {
		a.row("Heard", bench.Whose(heard.Message))
		if places := bench.Differing(r.IntendedID, heard.Message.ID()); places != nil {
			carets := []byte(strings.Repeat(" ", nameWidth+places[len(places)-1]+1))
			for _, i := range places {
				carets[nameWidth+i] = '^'
			}
			a.printf("%s\n", carets)
		}
	}
	a.row("Beacon", r.BeaconState())
	for _, due := range r.Due {
		text := fmt.Sprintf("%s  %s", due.Date, due.What)
		if due.Assumed {
			text += ", at the latest"
		}
		a.row("Due", text)
	}
	if r.Number != 0 {
		a.row("Record", fmt.Sprint(r.Number))
	}
	headline := r.Headline()
	if r.Simulated {
		headline += " (SIMULATED)"
	}
	a.printf("\n%s\n%s\n", headline, hanging("", r.Summary()))
	if r.Verdict == bench.Fail && r.Stopped != "" {
		a.printf("%s\n", hanging("", r.Stopped))
	}
	return nil
}
