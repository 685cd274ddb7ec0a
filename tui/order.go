package tui

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/rig"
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
	// held is the code that was read from the beacon, from which a new one starts.
	held frame.Message
	past order.Past
	// offered is the checklist that was put in the form for the aircraft.
	offered string
	// err is what is wrong, unless a field on this screen shows it.
	err               error
	preview           scroll
	ticking, starting bool
	reading           sync.Mutex
	// inspection has the answers given so far, if any.
	inspection *inspectScreen
}

func newOrder(a *app, kind order.Kind) *orderScreen {
	s := &orderScreen{app: a, kind: kind, task: kind.Task, form: form{box: 21}, work: &order.Work{}}
	s.more = &moreScreen{of: s, form: form{box: 30}}
	var group *order.Group
	for _, f := range kind.Fields() {
		switch box := a.boxFor(f); {
		case f.Name == order.SimFault && a.Demo:
			s.fields = append(s.fields, box.set(string(a.Fault)))
		case f.Name == order.Programmer && a.Demo:
		case kind.UsuallyNeeds(f) && !f.Is(order.PerBench):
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

// prefill puts a value in one of the boxes, if the job has that box.
func (s *orderScreen) prefill(name order.Name, value string) {
	if f := cmp.Or(s.field(string(name)), s.more.field(string(name))); f != nil && value != "" {
		f.set(value)
	}
}

// prepare makes an order's work, as the screens need it.
func (a *app) prepare(o order.Order) (*order.Work, []order.Fault) {
	// Standard input is the keyboard, which no device may take from the screens.
	o.Stdin = strings.NewReader("")
	if a.Demo && o.Kind.Task.Writes() {
		o.Answers.Set(order.Programmer, rig.Simulator.String())
	} else if a.Demo && o.Kind.UsesDevices() {
		o.Answers.Set(order.Tester, cmp.Or(o.Answers.Get(order.Tester), rig.Simulator.String()))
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
	if s.task.Has(bench.Removes) {
		return "Give the aircraft's mark and the reason, and press Enter. No self-test is run. " +
			"If the aircraft has several beacons, give the serial number or the kind of the one that is taken out." + formHelp
	}
	if s.task.Examines() {
		return "Give the aircraft's mark, and press Enter. Any coding passes that names the aircraft and that its country allows. Nothing is written.\n\n" +
			"Faint text in a box is remembered from the aircraft's records; type over it to change it. The beacon's own details are used only if it sends the same ID as before.\n\n" +
			"Ctrl+o has the address, a ship's MMSI or call sign, the owner's phone and readings." + formHelp
	}
	if s.task.Erases() {
		return erasure + " " + next + formHelp
	}
	if s.task.Has(bench.Compares) {
		next = "An expected ID may be given in place of the aircraft. Enter starts the check. Nothing is written."
	}
	return "Give what you know of the aircraft. The country's rules choose the protocol, and the code is shown as you type. " + next +
		"\n\nCtrl+o has the beacon's model and serial number, the owner, the work order, the battery's date and a photograph, and the codings by serial number, operator or ship. " +
		"A box that advice names is here or there." + formHelp
}

func (s *orderScreen) bindings() []binding {
	start := "read beacon"
	if s.task.Has(bench.Removes) {
		start = "record the removal"
	} else if !s.task.Writes() {
		start = "start"
	}
	return append([]binding{
		{"enter", start, func() tea.Cmd { return s.revise(true) }},
		{"ctrl+o", "details", func() tea.Cmd { return s.app.push(s.more) }},
	}, append(s.hints(), pageHint)...)
}

func (s *orderScreen) open() tea.Cmd {
	if f := s.field("rules"); f != nil && f.value() == s.rules {
		s.rules = f.set(s.app.settings.Rules).value()
	}
	s.moveTo(s.focus)
	read := background(s.app, s.reader(), func(held frame.Message, _ error) tea.Cmd {
		s.held = held
		if held.IsZero() || s.starting || s.app.top() != screen(s) {
			return nil
		}
		return s.revise(false)
	})
	if s.ticking {
		return tea.Batch(s.revise(false), read)
	}
	return tea.Batch(s.revise(false), read, s.tick())
}

// reader returns background work that reads the beacon which is to be programmed.
func (s *orderScreen) reader() func() (frame.Message, error) {
	o := order.Order{Kind: s.kind, Answers: s.more.ordered(order.Answers{}), Draft: true}
	return func() (frame.Message, error) {
		if !o.Kind.Task.Has(bench.Recodes) {
			return frame.Message{}, nil
		}
		// A job must not find the port still open.
		s.reading.Lock()
		defer s.reading.Unlock()
		work, _ := s.app.prepare(o)
		return work.ReadBeacon(s.app.ctx), nil
	}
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
		// An inspection is of no batch, and what it needs is remembered.
		if f.of.Is(order.PerBeacon|order.Identity) || s.task.Examines() && f.of.Is(order.Correctable) && f.of.Name != order.Technician {
			f.reset()
		}
	}
	s.work, s.inspection, s.focus, s.held = &order.Work{}, nil, 0, frame.Message{}
}

// revise works the job out afresh from the forms and, if asked, starts it.
func (s *orderScreen) revise(start bool) tea.Cmd {
	o := order.Order{Kind: s.kind, Answers: s.more.ordered(s.ordered(order.Answers{})), Draft: !start}
	o.Held, o.UsualRules = s.held, s.rules
	if f := s.field(string(order.SimFault)); f != nil {
		f.hint = f.of.Help
		if f.value() != "" {
			f.hint = simulator.Fault(f.value()).Describe()
		}
	}
	var faults []order.Fault
	var past order.Past
	read := s.reader()
	s.starting = start
	return latest(s.app, &s.turn, func() (work *order.Work, _ error) {
		// Another beacon may have been connected since.
		if start {
			o.Held, _ = read()
		}
		work, faults = s.app.prepare(o)
		past = order.Recall(s.app.ctx, s.app.Shop, work, "")
		return work, nil
	}, func(work *order.Work, _ error) tea.Cmd {
		s.work, s.err, s.starting = work, nil, false
		if changed := s.remember(past); changed {
			return s.revise(start)
		}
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

// remember shows what the logbook has beside each box, and reports whether that changed an answer.
func (s *orderScreen) remember(past order.Past) bool {
	s.past = past
	for _, f := range slices.Concat(s.fields, s.more.fields) {
		f.recalled = ""
		if i := slices.IndexFunc(past.Remembered, func(m bench.Memory) bool { return string(m.Field) == f.name }); i >= 0 {
			f.recalled = clean(past.Remembered[i].Value)
		}
	}
	list := s.field(string(order.Checklist))
	if list == nil || past.Checklist == s.offered || list.value() != s.offered || !slices.Contains(list.choices, past.Checklist) {
		return false
	}
	s.offered = list.set(past.Checklist).value()
	return true
}

// begin starts a job, once its checklists are answered.
func (s *orderScreen) begin(work *order.Work) tea.Cmd {
	if a, d := s.app, work.Details; !a.Demo && !a.introduced && d.Shop.Name == "" && d.Technician == "" {
		names := newSettings(a, order.Shop, order.Technician, order.Certificate)
		names.intro = "Before the first record: whose name goes on it? This is asked once, and any of it may be left blank."
		a.introduced, names.then = true, func() tea.Cmd {
			a.stack = a.stack[:len(a.stack)-1]
			return s.revise(true)
		}
		return a.push(names)
	}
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
	window := cmp.Or(fact("Test window", s.app.timing(s.work), width), gap)
	head := stack(trail(s.task, stagesOf(s.task)[0]), s.form.view(width, height-4), s.extras(width), window)
	if width >= wideWidth {
		return stack(head, s.preview.view(abreast(width, func(width int) string { return s.code(width, false) }, s.bits, s.app.lastHeard), below(head, height)))
	}
	return stack(head, s.preview.view(s.code(width, true), below(head, height)))
}

// tick has the countdown redrawn for as long as s is on the stack.
func (s *orderScreen) tick() tea.Cmd {
	if s.ticking = s.app.holds(s); !s.ticking {
		return nil
	}
	return tea.Every(time.Second, func(time.Time) tea.Msg { return continuation(s.tick) })
}
