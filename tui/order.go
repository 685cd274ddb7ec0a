package tui

import (
	"cmp"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/simulator"
)

// An orderScreen is the first step of a job: it asks for the aircraft, and
// shows the code as it takes shape.
type orderScreen struct {
	form
	app  *app
	kind order.Kind
	task bench.Task
	more *moreScreen
	// rules is the shop's country, as it was last put in the form.
	rules string

	turn int
	work *order.Work
	// err is what is wrong, unless a field on this screen shows it.
	err     error
	preview scroll
	ticking bool
	// inspection has the answers given so far, if any.
	inspection *inspectScreen
}

func newOrder(a *app, kind order.Kind) *orderScreen {
	s := &orderScreen{app: a, kind: kind, task: kind.Task(), form: form{box: 21}, work: &order.Work{}}
	s.more = &moreScreen{of: s, form: form{box: 30}}
	var group *order.Group
	for _, f := range kind.Fields() {
		switch box := a.boxFor(f); {
		case f.Name == order.SimFault && a.Demo:
			s.fields = append(s.fields, box.set(string(a.Fault)))
		case f.Name == order.Programmer && a.Demo:
		case f.Leads&kind != 0 && !f.Is(order.Standing):
			s.fields = append(s.fields, box)
		default:
			if f.Group != group {
				group, box.heading = f.Group, f.Group.Title
			}
			s.more.fields = append(s.more.fields, box)
		}
	}
	return s
}

// prepare makes an order's work, as the screens need it.
func (a *app) prepare(o order.Order) (*order.Work, []order.Fault) {
	// Standard input is the keyboard, which no device may take from the screens.
	o.Stdin = strings.NewReader("")
	if a.Demo && o.Kind.Task().Writes() {
		o.Answers.Set(order.Programmer, "sim")
	} else if a.Demo {
		o.Answers.Set(order.Tester, cmp.Or(o.Answers.Get(order.Tester), "sim"))
	}
	return o.Prepare(a.Shop)
}

// whole returns the first fault, for a screen that has no boxes to put them by.
func whole(work *order.Work, faults []order.Fault) (*order.Work, error) {
	if faults != nil {
		return work, faults[0]
	}
	return work, nil
}

const erasure = "Erasing replaces the beacon's identity with a test code that names no aircraft, and confirms it by read-back and by burst."

func (s *orderScreen) title() string { return taskTitle(s.task) }

func (s *orderScreen) help() string {
	next := "Enter reads the beacon and shows its old code. Nothing is written until you confirm."
	if s.task == bench.Erase {
		return erasure + " " + next + formHelp
	}
	if s.task == bench.Verify {
		next = "An expected ID may be given in place of the aircraft. Enter starts the check. Nothing is written."
	}
	return "Give what you know of the aircraft. The country's rules choose the protocol, and the code is shown as you type. " + next +
		"\n\nCtrl+o has the beacon's model and serial number, the owner, the work order, the battery's date and a photograph, and the codings by serial number, operator or ship. " +
		"A box that advice names is here or there." + formHelp
}

func (s *orderScreen) bindings() []binding {
	start := "read beacon"
	if s.task == bench.Verify {
		start = "start"
	}
	return append([]binding{
		{"enter", start, func() tea.Cmd { return s.revise(true) }},
		{"ctrl+o", "details", func() tea.Cmd { return s.app.push(s.more) }},
	}, append(s.hints(), pageHint)...)
}

func (s *orderScreen) open() tea.Cmd {
	if f := s.field("rules"); f.value() == s.rules {
		s.rules = f.set(s.app.settings.Rules).value()
	}
	s.moveTo(s.focus)
	if s.ticking {
		return s.revise(false)
	}
	return tea.Batch(s.revise(false), s.tick())
}

func (s *orderScreen) input(key tea.KeyMsg) tea.Cmd {
	if isPaging(key) {
		return s.preview.input(key)
	}
	if s.edit(key) {
		s.grow(s.app)
		return s.revise(false)
	}
	return nil
}

// nextBeacon clears what belongs to one aircraft or beacon, and keeps what a batch shares.
func (s *orderScreen) nextBeacon() {
	for _, f := range slices.Concat(s.fields, s.more.fields) {
		if f.of.Is(order.Own | order.Identity) {
			f.reset()
		}
	}
	s.work, s.inspection, s.focus = &order.Work{}, nil, 0
}

// revise works the job out afresh from the forms and, if asked, starts it.
func (s *orderScreen) revise(start bool) tea.Cmd {
	o := order.Order{Kind: s.kind, Answers: s.more.ordered(s.ordered(order.Answers{})), Draft: !start}
	// The shop's usual country says nothing of an ID that is expected.
	if o.Answers[order.Expect] != nil && o.Answers.Get(order.Rules) == s.rules {
		delete(o.Answers, order.Rules)
	}
	if f := s.field(string(order.SimFault)); f != nil {
		if f.hint = f.of.Help; f.value() != "" {
			f.hint = simulator.Fault(f.value()).Describe()
		}
	}
	var faults []order.Fault
	return latest(s.app, &s.turn, func() (work *order.Work, _ error) {
		work, faults = s.app.prepare(o)
		return work, nil
	}, func(work *order.Work, _ error) tea.Cmd {
		s.work, s.err = work, nil
		there := s.more.mark(faults...)
		// A form that is still blank is not at fault.
		if !start && !o.Answers.Any(order.Identity) {
			faults = nil
		}
		here := s.mark(faults...)
		if faults != nil && here < 0 {
			s.err = faults[0]
		}
		switch {
		case !start || s.app.shown() != screen(s):
		case faults == nil:
			return s.begin(work)
		case here >= 0:
			s.moveTo(here)
		case there >= 0:
			s.more.moveTo(there)
			return s.app.push(s.more)
		}
		return nil
	})
}

// begin starts a job, once its checklists are answered.
func (s *orderScreen) begin(work *order.Work) tea.Cmd {
	if work.Checklists == nil {
		return s.app.push(newJob(s.app, work, s.nextBeacon))
	}
	if s.inspection == nil || !s.inspection.concerns(work) {
		s.inspection = newInspect(s.app, work, func(work *order.Work) tea.Cmd { return s.app.replace(newJob(s.app, work, s.nextBeacon)) })
	}
	s.inspection.work = work
	return s.app.push(s.inspection)
}

func (s *orderScreen) view(width, height int) string {
	window := cmp.Or(fact("Test window", timing(s.work), width), gap)
	if width >= wideWidth+20 {
		const formWidth = 76
		left := stack(s.form.view(formWidth, height-2), s.extras(formWidth))
		return stack(trail(s.task, coding), window, beside(wrap(left, formWidth), "  ", s.preview.view(s.code(width-formWidth-2), height-2)))
	}
	head := stack(trail(s.task, coding), s.form.view(width, height-4), s.extras(width), window)
	return stack(head, s.preview.view(s.code(width), below(head, height)))
}

// extras lists what is set on the other form, so that nothing acts unseen.
func (s *orderScreen) extras(width int) string {
	var set []string
	for _, f := range s.more.fields {
		if f.value() != "" {
			set = append(set, f.label+": "+clean(f.value()))
		}
	}
	return fact("  Also", strings.Join(set, "; "), width)
}

// code draws the intended code.
func (s *orderScreen) code(width int) string {
	var wrong string
	if s.err != nil {
		wrong = wrap(problem(s.err), width)
	}
	if s.task == bench.Erase {
		return stack(wrong, wrap(erasure, width), gap, testingRule(s.work, width))
	}
	plan := s.work.Plan
	m := plan.Message
	if m.IsZero() {
		m = s.work.Expect.Message()
	}
	if m.IsZero() {
		return stack(wrong, fact("Hex ID", faint.Render("appears here once the aircraft is known"), width), gap, testingRule(s.work, width))
	}
	// Without the sync and the flags, a small window shows the bits that typing changes.
	const firstCountryBit = 27
	fields := m.Fields()
	if m.Protocol() != frame.SecondGeneration {
		fields = slices.DeleteFunc(fields, func(f frame.Field) bool { return f.To < firstCountryBit })
	}
	// A job that writes shows the rule again before it goes on, and one that verifies cannot.
	early, late := "", testingRule(s.work, width)
	if s.task == bench.Verify {
		early, late = late, early
	}
	return stack(wrong,
		fact("Hex ID", identity(m), width),
		warnings(plan.Warnings, width),
		fact("Protocol", m.Protocol().Title(), width),
		fact("Why", clean(plan.Reason), width),
		early,
		bitFields(fields, width),
		gap,
		late,
		fact("Source", clean(plan.Source), width),
		fact("Notes", unflagged(strings.Join(plan.Notes, " ")), width))
}

// timing says where the clock stands to the country's window for tests, if it has one.
func timing(w *order.Work) string {
	text, wait := w.Timing()
	switch {
	case text == "":
		return ""
	case wait == 0:
		return good.Render(text)
	}
	return doubt.Render(text)
}

// testingRule draws the country's rule for test transmissions.
func testingRule(w *order.Work, width int) string {
	if w.Testing == nil {
		return ""
	}
	return fact("Testing", clean(w.Testing.String()), width)
}

// tick has the countdown redrawn for as long as s is on the stack.
func (s *orderScreen) tick() tea.Cmd {
	if s.ticking = s.app.holds(s); !s.ticking {
		return nil
	}
	return tea.Every(time.Second, func(time.Time) tea.Msg { return continuation(s.tick) })
}
