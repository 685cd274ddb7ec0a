package tui

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
	"beaconbench/internal/text/prose"
)

// A visit is one beacon's job, with all that a retest keeps of it.
type visit struct {
	// order is as it was last put right, and first has its answers as they were at the self-test.
	order order.Order
	first order.Answers
	work  *order.Work
	// form is the screen from which it was started, if it was started from one.
	form *orderScreen
	// after is told of the record, away from the screens. It is set for a fleet's job.
	after func(*bench.Record) error
	// checklist has the answers given so far, if any, about the beacon whose ID was received.
	checklist *checklistScreen
	received  frame.ID
	// next fills in the form for the beacon that follows, once the job has ended.
	next func()
	// earlier are the records of the aircraft's other beacons in this visit.
	earlier []*bench.Record
}

// A jobScreen follows a running job. The checklist and the review lie over it, and it gives way to the result.
type jobScreen struct {
	scroll
	visit
	app *app

	cancel context.CancelFunc
	events []bench.Event
	// shown is what a simulated instrument shows, for the checklist.
	shown string
	// since is when the last event came.
	since time.Time
	// proposal is set while the job waits for an answer on reply.
	proposal *bench.Proposal
	reply    chan<- bool
	// sheet is set while the job waits for an instrument to be worked by hand. lastSheet is the last with a burst.
	sheet, lastSheet *sheet
	review           *reviewScreen
	// soFar is as much of the checklists as has been answered, for the record of a job that is stopped.
	soFar atomic.Pointer[[]bench.Inspection]

	// noBurst is set if the job only records that the self-test sent nothing.
	noBurst bool
	// tested is set once the self-test is over, and the job waits only for the technician.
	agreed, tested, alarm    bool
	stopping, quitting, over bool
}

func newJob(a *app, v visit) *jobScreen {
	return &jobScreen{app: a, visit: v, events: []bench.Event{{Text: "Opening the records"}}}
}

func (s *jobScreen) open() tea.Cmd {
	if s.cancel != nil {
		return nil
	}
	ctx, cancel := context.WithCancel(s.app.ctx)
	s.cancel = cancel
	work, f := s.work, follower{screen: s, after: s.after}
	if s.noBurst {
		work = work.WithNoBurst()
	}
	run := func() (*order.Outcome, error) {
		defer cancel()
		return order.Do(ctx, s.app.Shop, work, f)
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
		s.app.uncover(s)
		return s.app.alert()
	}
	if !e.Received.IsZero() && e.Received != s.received {
		// The answers of an earlier attempt were about another beacon.
		if !s.tested {
			s.checklist = nil
		}
		s.received = e.Received
	}
	if e.Stays {
		s.shown = e.Text
	}
	s.events, s.since = append(s.events, e), s.app.Shop.Now()
	return nil
}

// note adds to the order an answer that the job has asked for itself.
func (s *jobScreen) note(name order.Name, text string) {
	if text != "" {
		s.order.Answers[name] = append(s.order.Answers[name], text)
	}
}

func (s *jobScreen) performs() bool { return s.work.Task.Has(bench.Transmits) }

func (s *jobScreen) ask(request rig.Sheet, reply chan<- []string) tea.Cmd {
	s.sheet = newSheet(request, reply)
	if s.review != nil {
		s.sheet.copy(s.lastSheet)
		s.app.uncover(s)
	} else if s.performs() {
		// The beacon may be on, and the technician away from the screen.
		return s.app.alert()
	}
	return nil
}

// lay puts one of the job's own screens over it. The first time, the bell calls the technician back from the beacon.
func (s *jobScreen) lay(over screen) tea.Cmd {
	if s.alarm || s.stopping {
		return nil
	}
	var call tea.Cmd
	if !s.tested {
		call = s.app.alert()
	}
	s.tested = true
	s.app.uncover(s)
	return tea.Batch(call, s.app.push(over))
}

func (s *jobScreen) interview(lists []*checklist.List, reply chan<- []bench.Inspection) tea.Cmd {
	s.checklist = newChecklist(s, lists, func(answered []bench.Inspection) tea.Cmd {
		reply <- answered
		return s.app.pop()
	})
	return s.lay(s.checklist)
}

func (s *jobScreen) showDraft(draft bench.Record, reply chan<- *bench.Revision) tea.Cmd {
	if s.review == nil {
		s.review = newReview(s)
	}
	s.review.show(draft, reply)
	if s.app.holds(s.review) {
		return s.review.catchUp()
	}
	return s.lay(s.review)
}

// finish shows the outcome. An error means that the job was stopped while it waited to begin.
func (s *jobScreen) finish(outcome *order.Outcome, err error) tea.Cmd {
	a := s.app
	s.over = true
	a.uncover(s)
	if err != nil && s.quitting {
		return tea.Quit
	}
	if err != nil {
		return s.giveUp(errors.New("the job was stopped before it began"))
	}
	r := outcome.Record
	// What the technician must act on is shown even to one who asked to leave.
	urgent := outcome.Unsaved != nil || r.Alarm || r.MayBeOn() || r.Write != "" && r.Verdict != bench.Pass
	switch {
	case s.quitting && !urgent:
		return tea.Quit
	case !outcome.Began():
		return s.giveUp(outcome.Unsaved)
	case r.Refused:
		return s.giveUp(r.Stopped.Err())
	}
	if s.form != nil && s.next == nil {
		s.form.fill(s.order.Answers)
		s.earlier, s.next = s.form.inspected, s.form.sequel(&r)
	}
	if s.stopping && !urgent && r.Verdict == bench.Incomplete {
		a.help = nil
		a.caution(fmt.Sprintf("The job was stopped, and is kept as record %d. %s", r.Number, r.BeaconState()))
		return a.pop()
	}
	if s.form != nil {
		a.drop(s.form)
		if r.Verdict != bench.Incomplete {
			s.form.nextBeacon()
		}
	}
	result := &resultScreen{app: a, record: r, unsaved: outcome.Unsaved, actions: s.actionsAfter(&r), earlier: s.earlier}
	result.held = r.Alarm && s.tested || r.MayBeOn()
	return tea.Batch(a.alert(), a.replace(result))
}

// actionsAfter returns the keys that go on from the job's result.
func (s *jobScreen) actionsAfter(r *bench.Record) []binding {
	if r.Task.Has(bench.Removes) {
		return []binding{{"n", "install a beacon", func() tea.Cmd {
			form := newOrder(s.app, bench.Install)
			form.putCraft(craftOf(r), noBeacon)
			form.put(order.WorkOrder, r.WorkOrder)
			form.put(order.TotalTime, r.TotalTime)
			form.moveTo(form.index(string(order.BeaconSerial)))
			return s.app.replace(form)
		}}}
	}
	again := binding{"r", "retest", func() tea.Cmd { return s.again(false) }}
	if r.Task.Writes() {
		again.label = "repeat"
	}
	actions := []binding{again, {"n", "next beacon", s.nextBeacon}}
	if r.Verdict == bench.Incomplete && len(r.Bursts) == 0 && !r.Task.Writes() && !s.performs() {
		actions = append(actions, binding{"x", "it sent nothing: fail", func() tea.Cmd { return s.again(true) }})
	}
	return actions
}

func (s *jobScreen) nextBeacon() tea.Cmd {
	if s.after != nil {
		return s.app.pop()
	}
	s.form.nextBeacon()
	s.next()
	s.app.drop(s.app.top())
	return s.form.resume()
}

// giveUp goes back to the form, from a job that has left no record.
func (s *jobScreen) giveUp(why error) tea.Cmd {
	s.app.complain(why)
	return tea.Batch(s.app.alert(), s.app.pop())
}

// again does the job once more. With noBurst it rests on the technician's word alone.
func (s *jobScreen) again(noBurst bool) tea.Cmd {
	job := newJob(s.app, s.visit)
	job.order, job.work = s.order.Again(), s.work.Again()
	job.noBurst, job.first = noBurst, job.order.Answers
	if s.performs() {
		// Its figures are of the run that is over.
		job.checklist = nil
	}
	return s.app.replace(job)
}

func (s *jobScreen) intake() intake {
	if s.sheet != nil && !s.sheet.OnlyEnter {
		return takesText
	}
	return takesKeys
}

func (s *jobScreen) last() bench.Event { return s.events[len(s.events)-1] }

func (s *jobScreen) stage() stage {
	switch {
	case s.work.Task.Has(bench.Removes):
		return finished
	case s.performs() && s.review == nil:
		return transmitting
	case s.tested && s.sheet == nil:
		return reviewing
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

func (s *jobScreen) leave() tea.Cmd { return s.stopOrAsk(false) }
func (s *jobScreen) quit() tea.Cmd  { return s.stopOrAsk(true) }

// stopOrAsk stops the job, but asks first during a write and after the self-test.
func (s *jobScreen) stopOrAsk(quitting bool) tea.Cmd {
	stop := func() tea.Cmd {
		s.stopping, s.quitting = true, quitting
		s.app.uncover(s)
		s.cancel()
		return nil
	}
	var question string
	_, asked := s.app.top().(*questionScreen)
	switch {
	case asked && s.tested:
		return stop()
	case asked:
		return nil
	case s.proposal != nil:
		s.quitting = quitting
		return s.answer(false)
	case s.stopping || s.alarm:
		return stop()
	case s.stage() == writing:
		question = "Stop in the middle of a write? The beacon may be left with no usable code."
	case s.performs() && s.review == nil:
		return stop()
	case s.tested:
		question = "Stop this job? Its record is kept as it is now: as a fail if a check has failed, and otherwise as incomplete."
	default:
		return stop()
	}
	return s.app.push(&questionScreen{
		app: s.app, heading: s.title(), question: question,
		yes: binding{"s", "stop the job", stop}, no: "continue the job",
	})
}

func (s *jobScreen) title() string {
	return prose.List(" ", taskTitle(s.work.Task), clean(s.work.Mark().String()))
}

func (s *jobScreen) help() string {
	if s.performs() {
		return bench.ShieldText + "\n\nYou work the switch when asked. Frequency and power are checked only after three " +
			"minutes. Esc stops the job, and its record is kept; you must then switch the ELT off."
	}
	var write string
	if s.work.Task.Writes() {
		write = "The beacon is read first, and nothing is written until you press y. " +
			"The old and the new code are saved before the write begins.\n\n"
	}
	return write + "If the tester cannot start the self-test, use the beacon's TEST switch, never ON. " +
		"If you are sure that the self-test sent nothing, x records that as a fail. A time-out alone fails nothing.\n\n" +
		"Esc stops the job, and its record is kept." + testingHelp(s.work)
}

func (s *jobScreen) bindings() []binding {
	stop := binding{"esc", "stop", s.leave}
	switch {
	case s.stopping:
		return []binding{{"esc", "stopping…", s.leave}}
	case s.proposal != nil:
		// Not Enter, which a scanner sends.
		return []binding{
			{"y", "write the new code", func() tea.Cmd { return s.answer(true) }},
			{"n", "do not write", s.leave}, scrollHint, {"esc", "back", s.leave},
		}
	case s.sheet != nil && s.last().NoBurst != nil:
		return []binding{
			{"enter", "done", s.submit}, {key: "↑↓", label: "move"},
			{"ctrl+x", "it sent nothing: fail", s.stateNoBurst}, stop,
		}
	case s.sheet != nil && s.sheet.OnlyEnter:
		return []binding{{"enter", "done", s.submit}, stop}
	case s.sheet != nil:
		return []binding{{"enter", "done", s.submit}, {key: "↑↓", label: "move"}, stop}
	case s.last().NoBurst != nil && !s.last().Deadline.IsZero():
		return []binding{{"x", "the self-test sent nothing: fail", s.stateNoBurst}, stop}
	}
	return []binding{stop}
}

func (s *jobScreen) stateNoBurst() tea.Cmd {
	s.last().NoBurst()
	s.sheet = nil
	return nil
}

func (s *jobScreen) submit() tea.Cmd {
	if !s.sheet.submit() {
		return nil
	}
	for i, q := range s.sheet.Questions {
		if q.Field != "" {
			s.note(order.Name(q.Field), s.sheet.fields[i].value())
		}
	}
	if s.sheet.OfBurst {
		s.lastSheet = s.sheet
	}
	s.sheet = nil
	return nil
}

func (s *jobScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.sheet != nil {
		return s.sheet.input(key)
	}
	return s.scroll.input(key)
}
