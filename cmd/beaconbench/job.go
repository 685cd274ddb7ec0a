package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/order"
	"beaconbench/internal/text/prose"
)

// do does a job, and reports it.
func (c *console) do(ctx context.Context, work *order.Work) error {
	for _, remark := range work.Remarks {
		c.say(remark)
	}
	c.warn(work.Warnings...)
	if len(work.Checklists) > 0 && !isTerminal(c.stdin) {
		return fmt.Errorf("the checklist cannot be asked without a terminal. Use --answers FILE; "+
			"beaconbench checklists %s prints a blank one", work.Checklists[0].Name)
	}
	// A closed pipe must not kill the program between a write and its record.
	signal.Ignore(syscall.SIGPIPE)
	if work.Plan.Reason != "" {
		c.say(fmt.Sprintf("Intended: %s. %s.", bench.IDAndOwner(work.Plan.Message), work.Plan.Reason))
	}
	if !work.From.IsZero() {
		c.progress("%s", sideBySide(work.From, work.Plan.Message))
	}
	if work.Testing != nil {
		timing, _ := work.Timing(c.shop.Now())
		c.progress("%s", hanging("Testing: ", work.Testing.Brief()+" "+timing))
	}
	outcome, err := order.Do(ctx, c.shop, work, c)
	if err != nil {
		return err
	}
	receipt := outcome.Receipt
	c.warn(receipt.Warnings...)
	for _, done := range receipt.Done {
		c.progress("%s", done)
	}
	code := verdictCode(c.app, &outcome.Record, errors.Join(outcome.Unsaved, c.printErr, receipt.Err))
	if outcome.Record.MayBeOn() {
		c.shout(bench.SwitchOffText)
	}
	return code
}

// verdictCode returns the exit code. A failure of the disk spoils a pass, but hides no fail.
func verdictCode(a *app, r *bench.Record, err error) error {
	if err != nil {
		a.complain(err)
	}
	switch {
	case r.Verdict == bench.Fail:
		return exitFail
	case r.Refused:
		return exitBadInput
	case r.Verdict.Sound() && err == nil:
		return nil
	}
	return exitIncomplete
}

// A console is the [order.Follower] of the command line.
type console struct {
	*app
	// agreed is set if a write needs no question.
	agreed bool
	// printErr is why the outcome could not be printed, if it could not.
	printErr error
	// begun has the replies so far, by the name of the checklist and the key of the item.
	begun map[[2]string]checklist.Reply
	// guided is set once it has said how to start the self-test.
	guided bool
}

func (c *console) Interview(ctx context.Context, lists []*checklist.List) ([]bench.Inspection, error) {
	var answered []bench.Inspection
	for _, list := range lists {
		inspection, err := c.interview(ctx, list)
		answered = append(answered, inspection)
		if err != nil {
			return answered, err
		}
	}
	return answered, nil
}

func (c *console) Ended(outcome *order.Outcome) {
	if outcome.Record.MayBeOn() {
		// A printer may hold up the last word.
		c.say(bench.SwitchOffText)
	}
	c.warn(outcome.Record.Notices...)
	if r := &outcome.Record; r.Refused && r.Task.Has(bench.Removes) {
		// A removal that is refused has no findings to show.
		c.printErr = r.Stopped.Err()
		return
	}
	c.printErr = c.printOutcome(&outcome.Record)
}

func (c *console) Tell(e bench.Event) {
	if m := e.Model; m != nil && m.SelfTest.Start != "" && !c.guided {
		c.guided = true
		c.say(fmt.Sprintf("%s: %s (%s)", m.Title(), m.SelfTest.Start, m.SelfTest.Cite()))
		if m.SelfTest.Danger != "" {
			c.say("Take care: " + m.SelfTest.Danger)
		}
	}
	switch {
	case e.Alarm:
		c.alarm()
	case !e.Deadline.IsZero():
		c.progress("%s (up to %s)", e.Text, e.Deadline.Sub(c.shop.Now()).Round(time.Second))
	default:
		c.say(e.Text)
	}
}

func (c *console) Confirm(ctx context.Context, p bench.Proposal) (bool, error) {
	for _, warning := range p.Warnings {
		c.progress("%s", hanging("WARNING: ", withFlags(warning)))
	}
	if c.agreed {
		return true, nil
	}
	answer, err := c.ask(ctx, fmt.Sprintf("Write %s to the beacon? [y/N] ", p.New.ID()))
	if errors.Is(err, io.EOF) {
		return false, prose.Errorf("the write was not confirmed. Use ‹yes› to write without being asked")
	}
	return slices.Contains([]string{"y", "yes"}, strings.ToLower(answer)), err
}

func (a *app) alarm() { a.shout(bench.AlarmText) }

func (a *app) shout(text string) {
	if a.prompting.Load() {
		a.writeErr("\n")
	}
	bar := strings.Repeat("!", lineWidth)
	a.progress("%s\n%s\n%s", bar, hanging("!! ", text), bar)
	a.bell()
}

func (a *app) bell() {
	if isTerminal(a.stderr) {
		a.writeErr("\a")
	}
}
