package tui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
)

// A follower is a job's [order.Follower]. It runs on the job's goroutine, and reaches the screens only by messages.
type follower struct {
	screen *jobScreen
	after  func(*bench.Record) error
}

var (
	_ bench.Reviewer = follower{}
	_ bench.Enquirer = follower{}
)

func (f follower) Tell(e bench.Event) {
	f.screen.app.send(continuation(func() tea.Cmd { return f.screen.hear(e) }))
}

func (f follower) Confirm(ctx context.Context, p bench.Proposal) (bool, error) {
	return await(ctx, f.screen.app, func(reply chan<- bool) tea.Cmd {
		f.screen.proposal, f.screen.reply = &p, reply
		return nil
	})
}

func (f follower) Ask(ctx context.Context, request rig.Sheet) ([]string, error) {
	return await(ctx, f.screen.app, func(reply chan<- []string) tea.Cmd { return f.screen.ask(request, reply) })
}

func (f follower) Interview(ctx context.Context, lists []*checklist.List) ([]bench.Inspection, error) {
	answered, err := await(ctx, f.screen.app, func(reply chan<- []bench.Inspection) tea.Cmd {
		return f.screen.interview(lists, reply)
	})
	if soFar := f.screen.soFar.Load(); err != nil && soFar != nil {
		return *soFar, err
	}
	return answered, err
}

func (f follower) Enquire(ctx context.Context, q bench.Question) (string, error) {
	return await(ctx, f.screen.app, func(reply chan<- string) tea.Cmd {
		return f.screen.lay(&enquiryScreen{job: f.screen, Question: q, reply: reply})
	})
}

func (f follower) Review(ctx context.Context, draft bench.Record) (*bench.Revision, error) {
	return await(ctx, f.screen.app, func(reply chan<- *bench.Revision) tea.Cmd { return f.screen.showDraft(draft, reply) })
}

func (f follower) Ended(outcome *order.Outcome) {
	if f.after == nil || !outcome.Recorded() {
		return
	}
	if err := f.after(&outcome.Record); err != nil {
		outcome.Record.Notify("The record is saved, but the fleet's list does not show it: " + err.Error())
	}
}

// await has the screens put a question, and waits for its answer.
func await[T any](ctx context.Context, a *app, put func(reply chan<- T) tea.Cmd) (answer T, err error) {
	reply := make(chan T, 1)
	a.send(continuation(func() tea.Cmd { return put(reply) }))
	select {
	case answer = <-reply:
	case <-ctx.Done():
		err = ctx.Err()
	}
	return answer, err
}
