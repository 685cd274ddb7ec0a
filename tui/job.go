package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/text/prose"
)

// A jobScreen follows a running job, and gives way to its result.
type jobScreen struct {
	scroll
	app  *app
	work *order.Work
	// after is told of the record, away from the screens. It may be nil.
	after func(*bench.Record) error
	// next prepares the screen beneath for another beacon.
	next func()

	cancel context.CancelFunc
	events []bench.Event
	// since is when the last event came.
	since time.Time
	// proposal is set while the job waits for an answer on reply.
	proposal *bench.Proposal
	reply    chan<- bool

	// sheet is set while the job waits for an instrument to be worked by hand.
	sheet *sheet

	// noBurst is set if the job only records that the self-test sent nothing.
	noBurst       bool
	agreed, alarm bool
	// asking is set while the technician is asked whether to break off a write.
	asking                   bool
	stopping, quitting, over bool
}

func newJob(a *app, work *order.Work, next func()) *jobScreen {
	return &jobScreen{app: a, work: work, next: next, events: []bench.Event{{Text: "Opening the logbook"}}}
}

// follower is the job's [order.Follower]. It runs on the job's goroutine.
type follower struct{ screen *jobScreen }

func (f follower) Tell(e bench.Event) {
	f.screen.app.send(continuation(func() tea.Cmd { return f.screen.hear(e) }))
}

func (f follower) Confirm(ctx context.Context, p bench.Proposal) (bool, error) {
	return await(ctx, f.screen.app, func(reply chan<- bool) { f.screen.proposal, f.screen.reply = &p, reply })
}

func (f follower) Ask(ctx context.Context, request rig.Sheet) ([]string, error) {
	return await(ctx, f.screen.app, func(reply chan<- []string) { f.screen.sheet = newSheet(request, reply) })
}

// Interview has nothing to ask, since the checklists have a screen of their own before the job.
func (follower) Interview(context.Context, []*checklist.List) ([]bench.Inspection, error) {
	return nil, nil
}

func (f follower) Ended(outcome *order.Outcome) {
	if f.screen.after == nil || !outcome.Recorded() {
		return
	}
	if err := f.screen.after(&outcome.Record); err != nil {
		outcome.Record.Notify("The record is kept, but the queue does not have it: " + err.Error())
	}
}

// Enquire implements [bench.Enquirer].
func (f follower) Enquire(ctx context.Context, why, label string, check func(string) error) (string, error) {
	answers, err := f.Ask(ctx, rig.Sheet{Instruction: why, Questions: []rig.Question{{Label: label, Optional: true, Check: check}}})
	return append(answers, "")[0], err
}

// await has the screens put a question, and waits for its answer.
func await[T any](ctx context.Context, a *app, put func(reply chan<- T)) (answer T, err error) {
	reply := make(chan T, 1)
	a.send(continuation(func() tea.Cmd {
		put(reply)
		return nil
	}))
	select {
	case answer = <-reply:
	case <-ctx.Done():
		err = ctx.Err()
	}
	return answer, err
}

func (s *jobScreen) open() tea.Cmd {
	if s.cancel != nil {
		return nil
	}
	ctx, cancel := context.WithCancel(s.app.ctx)
	s.cancel = cancel
	work := s.work
	if s.noBurst {
		work = work.WithNoBurst()
	}
	run := func() (*order.Outcome, error) {
		defer cancel()
		return order.Do(ctx, s.app.Shop, work, follower{s})
	}
	return tea.Batch(background(s.app, run, s.finish), s.tick())
}

// tick has the countdown redrawn for as long as the job runs.
func (s *jobScreen) tick() tea.Cmd {
	if s.over {
		return nil
	}
	return after(time.Second/4, s.tick)
}

func (s *jobScreen) hear(e bench.Event) tea.Cmd {
	if e.Alarm {
		s.alarm = true
		return s.app.alert()
	}
	s.events, s.since = append(s.events, e), s.app.Shop.Now()
	return nil
}

// finish shows the outcome. An error means that the job was stopped while it waited to begin.
func (s *jobScreen) finish(outcome *order.Outcome, err error) tea.Cmd {
	s.over = true
	if err != nil && s.quitting {
		return tea.Quit
	}
	if err != nil {
		return s.giveUp(errors.New("stopped before the job began"))
	}
	r, receipt := outcome.Record, outcome.Receipt
	if heard, ok := r.Heard(); ok {
		s.app.lastBurst = heard
	}
	r.Notify(receipt.Warnings...)
	if receipt.Err != nil {
		r.Notify(worded(prose.Of(receipt.Err)))
	}
	if receipt.Done != nil {
		s.app.inform(strings.Join(receipt.Done, ". "))
	}
	// What the technician must act on is shown even to one who asked to leave.
	urgent := outcome.Unsaved != nil || r.Alarm || r.Write != "" && r.Verdict != bench.Pass
	switch {
	case s.quitting && !urgent:
		return tea.Quit
	case !outcome.Began():
		return s.giveUp(outcome.Unsaved)
	case r.Refused:
		return s.giveUp(r.Stopped.Err())
	case s.stopping && !urgent && r.Verdict == bench.Incomplete:
		s.app.help = nil
		s.app.caution(fmt.Sprintf("Stopped, and kept as record %d. %s", r.Number, r.BeaconState()))
		return s.app.pop()
	}
	result := &recordScreen{app: s.app, record: r, unsaved: outcome.Unsaved, actions: []binding{
		{"r", "repeat", s.repeat},
		{"n", "next beacon", func() tea.Cmd { s.next(); return s.app.pop() }},
	}}
	if r.Task.Has(bench.Removes) {
		result.actions = nil
	} else if r.Verdict == bench.Incomplete && len(r.Bursts) == 0 && !r.Task.Writes() {
		result.actions = append(result.actions, binding{"x", "it sent nothing: fail", s.repeatWithNoBurst})
	}
	return tea.Batch(s.app.alert(), s.app.replace(result))
}

// giveUp goes back to the form, from a job that has left no record.
func (s *jobScreen) giveUp(why error) tea.Cmd {
	s.app.complain(why)
	return tea.Batch(s.app.alert(), s.app.pop())
}

func (s *jobScreen) repeat() tea.Cmd { return s.again(false) }

// repeatWithNoBurst does the job again on the technician's word alone.
func (s *jobScreen) repeatWithNoBurst() tea.Cmd { return s.again(true) }

func (s *jobScreen) again(noBurst bool) tea.Cmd {
	job := newJob(s.app, s.work, s.next)
	job.after, job.noBurst = s.after, noBurst
	return s.app.replace(job)
}

func (s *jobScreen) typing() bool { return s.sheet != nil && !s.asking }

func (s *jobScreen) last() bench.Event { return s.events[len(s.events)-1] }

func (s *jobScreen) stage() stage {
	switch {
	case !s.work.Task.Writes(), s.agreed && s.last().Step >= bench.Listening:
		return selfTesting
	case s.agreed:
		return writing
	}
	return confirming
}

func (s *jobScreen) answer(agreed bool) tea.Cmd {
	s.reply <- agreed
	s.proposal, s.agreed, s.stopping = nil, agreed, !agreed
	return nil
}

// leave stops the job, but asks first during a write.
func (s *jobScreen) leave() tea.Cmd {
	switch {
	case s.stopping:
	case s.proposal != nil:
		return s.answer(false)
	case s.stage() == writing:
		s.asking = true
	default:
		return s.stop()
	}
	return nil
}

func (s *jobScreen) stop() tea.Cmd {
	s.asking, s.stopping = false, true
	s.cancel()
	return nil
}

func (s *jobScreen) quit() tea.Cmd {
	cmd := s.leave()
	s.quitting = s.stopping
	return cmd
}

func (s *jobScreen) title() string {
	return taskTitle(s.work.Task) + " " + clean(s.work.Mark().String())
}

func (*jobScreen) help() string {
	return "A job that writes reads the beacon first, and waits for y before it changes anything. " +
		"The old and the new code are in the logbook before the write begins.\n\n" +
		"Then the job waits for the self-test. If the devices cannot start one, use the beacon's TEST switch, never ON. " +
		"If you have run it and are sure that it sent nothing, x records that as a fail. A time-out fails nothing.\n\n" +
		"Esc stops the job, and its record is kept. A write that is stopped may leave the beacon with no usable code."
}

func (s *jobScreen) bindings() []binding {
	switch {
	case s.stopping:
		return []binding{{"esc", "stopping…", s.leave}}
	case s.asking:
		return []binding{{"s", "stop anyway", s.stop}, {"esc", "let it finish", func() tea.Cmd { s.asking = false; return nil }}}
	case s.proposal != nil:
		// Not Enter, which a scanner sends.
		return []binding{
			{"y", "write the new code", func() tea.Cmd { return s.answer(true) }},
			{"n", "do not write", s.leave}, scrollHint, {"esc", "back", s.leave},
		}
	case s.sheet != nil && s.last().NoBurst != nil:
		return []binding{
			{"enter", "done", s.submit}, {key: "↑↓", label: "move"},
			{"ctrl+x", "it sent nothing: fail", s.stateNoBurst}, {"esc", "stop", s.leave},
		}
	case s.sheet != nil:
		return []binding{{"enter", "done", s.submit}, {key: "↑↓", label: "move"}, {"esc", "stop", s.leave}}
	case s.last().NoBurst != nil && !s.last().Deadline.IsZero():
		return []binding{{"x", "the self-test sent nothing: fail", s.stateNoBurst}, {"esc", "stop", s.leave}}
	}
	return []binding{{"esc", "stop", s.leave}}
}

func (s *jobScreen) stateNoBurst() tea.Cmd {
	s.last().NoBurst()
	s.sheet = nil
	return nil
}

func (s *jobScreen) submit() tea.Cmd {
	if s.sheet.submit() {
		s.sheet = nil
	}
	return nil
}

func (s *jobScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.sheet != nil && !s.asking {
		return s.sheet.input(key)
	}
	return s.scroll.input(key)
}

func (s *jobScreen) view(width, height int) string {
	head := stack(trail(s.work.Task, s.stage()), cmp.Or(s.app.timing(s.work), gap))
	head = stack(head, plainWarnings(s.work.Warnings, width))
	if s.alarm {
		head = stack(head, banner(bad, bench.AlarmText, width))
	}
	switch {
	case s.stopping:
		head = stack(head, strong.Render("Stopping, and saving the record…"), gap)
	case s.asking:
		head = stack(head, banner(doubt, "Stop in the middle of a write? The beacon may be left with no usable code.", width))
	case s.proposal != nil:
		question := stack(gap, strong.Render("Write the new code to this beacon?"))
		return stack(head, s.scroll.view(s.change(width), below(head, below(question, height))), question)
	case s.sheet != nil:
		return stack(head, s.sheet.view(width, below(head, height)))
	}
	return stack(head, s.progress(width, below(head, height)))
}

// change draws the old code and the new.
func (s *jobScreen) change(width int) string {
	p := s.proposal
	old, same := clean(p.OldNote), ""
	if !p.Old.IsZero() {
		old = stack(identity(p.Old), p.Old.Protocol().Title()+", "+p.Old.Country().String())
	}
	if p.Old == p.New {
		same = "The beacon already holds this code."
	}
	return stack(
		fact("Old code", old, width), gap,
		fact("New code", stack(identity(p.New), p.New.Protocol().Title()+", "+p.New.Country().String(), same), width),
		warnings(p.Warnings, width), gap,
		sideBySide(s.work.From, p.New, width),
		changedBits(s.work.From, p.New, width),
		fact("Why", clean(s.work.Plan.Reason), width),
		fact("Message", p.New.String(), width),
		testingRule(s.work, width))
}

// progress draws the newest events that fit, and the countdown.
func (s *jobScreen) progress(width, height int) string {
	var rows []string
	for _, e := range s.events[max(len(s.events)-height, 0) : len(s.events)-1] {
		rows = append(rows, beside(pointer(false), wrap(clean(e.Text), width-2)))
	}
	now := s.last()
	rows = append(rows, beside(pointer(true), wrap(strong.Render(clean(now.Text)), width-2)))
	if !now.Deadline.IsZero() {
		rows = append(rows, gap, pointer(false)+countdown(now.Deadline.Sub(s.app.Shop.Now()), now.Deadline.Sub(s.since), min(width-2, 100)))
	}
	if now.Level != nil {
		rows = append(rows, pointer(false)+level(now.Level, width-2))
	}
	lines := strings.Split(stack(rows...), "\n")
	return stack(lines[max(len(lines)-max(height, 1), 0):]...)
}

func countdown(left, total time.Duration, width int) string {
	left = max(min(left, total), 0)
	text := fmt.Sprintf(" %6s left", seconds(left))
	length := max(width-lipgloss.Width(text), 1)
	full := int(float64(length) * float64(left) / float64(max(total, 1)))
	return accent.Render(strings.Repeat("█", full)) + faint.Render(strings.Repeat("░", length-full)) + text
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.0f s", d.Seconds()) }
