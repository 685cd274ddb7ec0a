package tui

import (
	"errors"
	"maps"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
)

// A reviewScreen shows a job before its record is signed, and lets what was typed be put right.
type reviewScreen struct {
	*orderForm
	job   *jobScreen
	draft bench.Record
	// reply is nil while the job works out the next draft.
	reply chan<- *bench.Revision
	// changed is set if the boxes or the answers say something that the draft does not yet have.
	changed bool
	// err is what is wrong, unless a box on this screen shows it.
	err      error
	findings scroll
}

func newReview(job *jobScreen) *reviewScreen {
	s := &reviewScreen{job: job}
	kind := job.order.Kind
	s.orderForm = newOrderForm(job.app, kind, order.Where(kind.Revisable), func() tea.Cmd {
		s.changed, s.err = true, nil
		return nil
	})
	s.fill(job.order.Answers)
	for _, f := range s.boxes() {
		if f.value() != "" {
			s.promote(f)
		}
	}
	if job.form != nil {
		s.suggested = maps.Clone(job.form.suggested)
	}
	// A stray key must not land in a box.
	s.idle = true
	return s
}

// show takes the next draft, and brings forward any box that its findings ask for.
func (s *reviewScreen) show(draft bench.Record, reply chan<- *bench.Revision) {
	s.draft, s.reply, s.findings = draft, reply, scroll{}
	s.remember(draft.Remembered)
	if f := s.suspect(); f != nil {
		s.promote(f)
	}
}

// suspect returns the box that is likeliest to be why the job does not pass, or nil.
func (s *reviewScreen) suspect() *field {
	return s.box(order.Suspect(&s.draft))
}

func (s *reviewScreen) open() tea.Cmd { return s.catchUp() }

// catchUp has the draft worked out again if anything has changed meanwhile, such as the technician.
func (s *reviewScreen) catchUp() tea.Cmd {
	if s.job.order.Answers.Get(order.Technician) != s.app.settings.Technician {
		s.changed = true
	}
	if s.app.top() != screen(s) || s.err != nil {
		return nil
	}
	return s.recheck(false)
}

func (s *reviewScreen) title() string { return s.job.title() }

func (*reviewScreen) help() string {
	return "The record is not signed yet. Correct anything that was typed wrongly, or add what is missing, " +
		"and the job is checked again. What the tester received cannot be changed. " +
		"If you correct a value that is checked, the record shows what it was before.\n\n" +
		"Enter signs a job that passes. Any other job is signed only with Ctrl+S. " +
		"If you stop the job, its record is still kept." + formHelp
}

func (s *reviewScreen) intake() intake {
	if s.idle {
		return takesKeys
	}
	return s.form.intake()
}

func (s *reviewScreen) writing() bool { return !s.idle && s.form.writing() }

func (s *reviewScreen) bindings() []binding {
	var keys []binding
	switch {
	case !s.idle:
		keys = append([]binding{{"enter", "done", s.leaveBox}}, s.hints()...)
	case s.changed:
		keys = []binding{{"enter", "check again", s.sign}, {key: "↑↓", label: "correct"}}
	case s.draft.Verdict == bench.Pass:
		keys = []binding{{"enter", "sign", s.sign}, {key: "↑↓", label: "correct"}}
	default:
		keys = []binding{{"enter", "correct", s.enterBox}, {"ctrl+s", "sign as " + string(s.draft.Verdict), s.sign}}
	}
	if s.job.work.Checklists != nil {
		keys = append(keys, binding{"ctrl+k", "checklist", func() tea.Cmd { return s.answerAgain(s.job.work) }})
	}
	if s.draft.Report != nil {
		keys = append(keys, binding{"ctrl+p", "report", func() tea.Cmd { return s.app.push(newReport(s)) }})
	}
	if s.job.lastSheet != nil && s.job.work.Setup.Hearer().ByHand() && !s.draft.NoBurst {
		keys = append(keys, binding{"ctrl+r", "retype the message", func() tea.Cmd {
			s.changed = true
			return s.recheck(true)
		}})
	}
	return append(keys, s.moreKey(), s.app.technicianKey(s.catchUp), binding{"esc", "stop", s.job.leave})
}

func (s *reviewScreen) input(key tea.KeyMsg) tea.Cmd {
	was := s.focus
	switch {
	case isPaging(key):
		return s.findings.input(key)
	case key.Type == tea.KeyCtrlS:
		s.idle = true
		return s.sign()
	case s.idle && (isVertical(key) || key.Type == tea.KeyTab):
		s.idle = false
		s.moveTo(s.focus)
	case s.idle:
	case s.edit(key):
		s.grow(s.app)
		s.changed, s.err, s.focused().err = true, nil, nil
		if s.isAt(order.Mark) {
			s.withdraw()
		}
	case s.focus != was:
		return s.recheck(false)
	}
	return nil
}

func (s *reviewScreen) enterBox() tea.Cmd {
	s.idle = false
	if f := s.suspect(); f != nil {
		s.moveTo(slices.Index(s.fields, f))
	}
	return nil
}

func (s *reviewScreen) leaveBox() tea.Cmd {
	s.idle = true
	return s.recheck(false)
}

// sign signs only the draft that is shown, and only if that has all that the boxes say.
func (s *reviewScreen) sign() tea.Cmd {
	if s.changed || s.reply == nil {
		return s.recheck(false)
	}
	s.reply <- nil
	s.reply = nil
	return s.app.pop()
}

// recheck sends the job what the boxes now say. With typeAgain, it asks for the tester's message once more.
func (s *reviewScreen) recheck(typeAgain bool) tea.Cmd {
	if !s.changed || s.reply == nil {
		return nil
	}
	a, o, reply := s.app, s.job.order, s.reply
	o.Answers = maps.Clone(o.Answers)
	for _, f := range s.boxes() {
		delete(o.Answers, f.of.Name)
	}
	maps.Copy(o.Answers, s.typed())
	o.Answers.Set(order.Technician, a.settings.Technician)
	s.changed, s.reply = false, nil
	var faults []order.Fault
	return background(a, func() (work *order.Work, _ error) {
		work, faults = o.Prepare(a.Shop)
		return work, nil
	}, func(work *order.Work, _ error) tea.Cmd {
		s.err = s.markAll(faults)
		if faults == nil && s.job.hasAnswered(work) {
			s.job.order, s.job.work = o, work
			reply <- s.revision(typeAgain)
			return nil
		}
		editedMeanwhile := s.changed
		s.changed, s.reply = true, reply
		if editedMeanwhile {
			s.err = nil
			return s.recheck(typeAgain)
		}
		for _, f := range s.boxes() {
			if f.err != nil {
				f.recalled = bench.Memory{}
			}
		}
		switch {
		case a.top() != screen(s), !s.idle:
			// One who is moving through the boxes is left to go on.
			return nil
		case faults == nil:
			return s.answerAgain(work)
		case s.err != nil && s.box(faults[0].Field) != nil:
			s.promote(s.box(faults[0].Field))
			s.err = nil
		}
		s.idle = s.err != nil
		return s.goTo(faults[0].Field)
	})
}

func (s *reviewScreen) revision(typeAgain bool) *bench.Revision {
	job := s.job.work.Job
	if s.job.work.Checklists != nil {
		job.Details.Inspections = s.job.checklist.inspections()
	}
	return &bench.Revision{Job: job, Changes: order.Retyped(s.job.first, s.job.order.Answers), TypeAgain: typeAgain}
}

// answerAgain opens the checklists of some work, with the answers that they have been given.
func (s *reviewScreen) answerAgain(work *order.Work) tea.Cmd {
	var again *checklistScreen
	again = newChecklist(s.job, work.Checklists, func([]bench.Inspection) tea.Cmd {
		s.job.checklist, s.changed, s.idle, s.err = again, true, true, nil
		return s.app.pop()
	})
	// An answer that has been changed is never dropped. Only a checklist that is new to the job can be left.
	again.escape = binding{"esc", "back", again.submit}
	if !s.job.hasAnswered(work) {
		again.escape.do = func() tea.Cmd {
			s.err = errors.New("the checklist is not answered. Answer it, or choose another")
			return s.app.pop()
		}
	}
	return s.app.push(again)
}

func (s *reviewScreen) view(width, height int) string {
	head := stack(s.job.trail(reviewing), s.standing(width))
	foot := s.app.signedBy(width)
	if s.err != nil {
		foot = stack(atMost(wrap(problem(s.err), width), width, 4), foot)
	} else if !s.idle {
		foot = stack(s.hint(width), foot)
	}
	height = below(head, below(foot, height))
	if width >= wideWidth {
		left := formColumn(width)
		return stack(head, beside(padded(stack(gap, s.column(left-1, height-1)), left, height),
			panel("Result so far", width-left, height, func(width, height int) string {
				return s.findings.view(outline(&s.draft, s.draft.Outline(), width), height)
			})), foot)
	}
	findings := stack(s.findings.view(outline(&s.draft, s.worthSeeing(), width), height/2), gap)
	return stack(head, findings, fit(s.column(formColumn(width)+16, below(findings, height)), width, below(findings, height)), foot)
}

// worthSeeing returns the points that need attention, or if there are none the first few.
func (s *reviewScreen) worthSeeing() []bench.Point {
	const few = 3
	wrong, fine := byAttention(s.draft.Outline())
	if len(wrong) == 0 && s.draft.Verdict == bench.Pass {
		return fine[:min(few, len(fine))]
	}
	return wrong
}

// standing says what signing would do, in words that cannot be taken for a verdict.
func (s *reviewScreen) standing(width int) string {
	const unsigned = "Not signed yet. "
	switch {
	case s.changed || s.reply == nil:
		return strong.Render(unsigned) + "It will be checked again."
	case s.draft.Verdict == bench.Pass:
		return strong.Render(unsigned) + good.Render("No check has failed.") + " Press Enter to sign."
	case s.draft.Verdict == bench.Fail:
		return strong.Render(unsigned) + bad.Render("As it is, this job fails.") + " Correct any typing mistake."
	}
	return stack(strong.Render(unsigned)+doubt.Render("As it is, this job is incomplete."),
		atMost(wrap(worded(s.draft.Stopped), width), width, 4))
}
