package tui

import (
	"slices"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/order"
	"beaconbench/simulator"
)

// An orderScreen is the first step of a job. It asks for the aircraft, and shows
// beside the boxes what is known of it, or the code as that takes shape.
type orderScreen struct {
	*orderForm
	task bench.Task
	// after is told of the job's record, if the job is one of a fleet's.
	after func(*bench.Record) error
	// resumed is set if the form was left with an aircraft in it. Typing over that one starts afresh.
	resumed bool

	finder finder
	// inspected are the records of the aircraft's other beacons in this visit.
	inspected []*bench.Record
	turn      int
	work      *order.Work
	// held is the code that was read from the beacon, from which a new one starts.
	held frame.Message
	past order.Past
	// offered is the checklist that was put in the form for the aircraft.
	offered string
	// err is what is wrong, unless a box on this screen shows it.
	err               error
	preview           scroll
	ticking, starting bool
	reading           sync.Mutex
}

func newOrder(a *app, task bench.Task) *orderScreen {
	s := &orderScreen{task: task, work: &order.Work{}}
	kind := order.Job(task)
	// What the beacon signals is not known until its self-test.
	fields := slices.DeleteFunc(kind.Fields(), func(f *order.Field) bool { return f.Name == order.Flashes })
	s.orderForm = newOrderForm(a, kind, fields, func() tea.Cmd { return s.revise(false) })
	if fault := order.Named(order.SimFault); a.Demo && kind.Takes(fault) {
		s.fields = append(s.fields, a.boxFor(fault).set(string(a.Fault)))
	}
	return s
}

// resume opens the form with the cursor in its first box, where the next tail number is expected.
func (s *orderScreen) resume() tea.Cmd {
	s.focus, s.resumed = 0, s.box(order.Mark).value() != ""
	return s.app.push(s)
}

func (s *orderScreen) title() string { return taskTitle(s.task) }

func (s *orderScreen) help() string {
	const (
		finding = "Type the tail number, or part of a tail number, an owner's name or a beacon's serial number. " +
			"If the aircraft has several beacons, choose one with ↑ and ↓. Tab moves to the next box.\n\n"
		writing = "Enter reads the beacon and shows its old code. Nothing is written until you confirm."
	)
	var text string
	switch {
	case s.task.Has(bench.Removes):
		text = finding + "Type the reason, and press Enter to sign the record. No self-test is run."
	case s.task.Has(bench.Transmits):
		text = finding + "Enter asks you to confirm that the ELT is shielded. You then work its switch when asked."
	case s.task.Examines():
		text = finding + "The other boxes are filled from the aircraft's records, and you can correct them after the self-test. " +
			"Enter starts the job. Nothing is written to the beacon.\n\n" +
			"If you fit a new battery, do so before the self-test. Ctrl+O has a vessel's MMSI or call sign."
	case s.task.Erases():
		text = erasure + " " + writing
	case s.task.Has(bench.Compares):
		text = "Type the aircraft, or the ID that you expect. Enter starts the check. Nothing is written to the beacon."
	default:
		text = "Type what you know of the aircraft. The country's rules choose the protocol, and the code appears as you type. " +
			writing + "\n\nCtrl+O has the codings by serial number, operator or vessel."
	}
	return text + testingHelp(s.work) + formHelp
}

func (s *orderScreen) bindings() []binding {
	start := binding{"enter", "start", func() tea.Cmd { return s.revise(true) }}
	switch {
	case s.isFinding():
		start.label = "select"
	case s.task.Has(bench.Removes):
		start.label = "sign the record"
	case s.task.Writes():
		start.label = "read beacon"
	}
	moves := s.hints()
	if s.isFinding() || s.isPicking() {
		moves = []binding{listHint, {key: "tab", label: "box"}}
	}
	if !s.findsAircraft() {
		moves = append(moves, binding{key: "PgDn", label: "scroll"})
	}
	technician := s.app.technicianKey(func() tea.Cmd { return s.revise(false) })
	return slices.Concat([]binding{start}, moves, []binding{s.moreKey(), technician})
}

func (s *orderScreen) open() tea.Cmd {
	s.box(order.Rules).placeholder = "by tail number"
	s.box(order.Mark).placeholder = s.app.exampleMark()
	s.moveTo(s.focus)
	if s.ticking {
		return tea.Batch(s.revise(false), s.readAhead())
	}
	return tea.Batch(s.revise(false), s.readAhead(), s.tick())
}

// readAhead reads a beacon that is to be recoded, so that the new code can be shown as it is typed.
func (s *orderScreen) readAhead() tea.Cmd {
	if !s.task.Has(bench.Recodes) {
		return nil
	}
	return background(s.app, s.reader(), func(held frame.Message, _ error) tea.Cmd {
		s.held = held
		if held.IsZero() || s.starting || s.app.top() != screen(s) {
			return nil
		}
		return s.revise(false)
	})
}

// reader returns background work that reads the beacon which is to be programmed.
func (s *orderScreen) reader() func() (frame.Message, error) {
	a, o, picked := s.app, s.app.order(order.Job(s.task), s.typed()), s.finder.picked.ID.Value
	o.Draft = true
	return func() (frame.Message, error) {
		// A job must not find the port still open.
		s.reading.Lock()
		defer s.reading.Unlock()
		work, _ := o.Prepare(a.Shop)
		if a.Demo {
			// If this fails, the demo only goes on with the beacon that it had.
			_ = order.ConnectSimulated(a.Shop, work, order.Recall(a.ctx, a.Shop, work, picked).ID)
		}
		return work.ReadBeacon(a.ctx), nil
	}
}

func (s *orderScreen) input(key tea.KeyMsg) tea.Cmd {
	switch {
	case isPaging(key):
		return s.preview.input(key)
	case isVertical(key) && s.isFinding():
		return s.finder.matches.input(key)
	case key.Type == tea.KeyTab && s.isFinding():
		s.takeMatch()
		s.moveTo(s.focus + 1)
		return s.revise(false)
	case isVertical(key) && s.isPicking():
		s.pickNeighbour(move(key, 1))
		return s.revise(false)
	case s.resumed && s.isAt(order.Mark) && s.focused().fresh && key.Type == tea.KeyRunes:
		s.nextBeacon()
	}
	if !s.edit(key) {
		return nil
	}
	s.grow(s.app)
	if s.isAt(order.Mark) {
		s.resumed, s.inspected, s.finder.matches.cursor = false, nil, 0
		s.withdraw()
		s.finder.picked, s.finder.craft = history.Beacon{}, ""
	} else if s.isAt(order.BeaconKind) {
		s.finder.picked = history.Beacon{}
	}
	return s.revise(false)
}

// nextBeacon clears what belongs to one aircraft or beacon, and keeps what a batch to be programmed shares.
func (s *orderScreen) nextBeacon() {
	for _, f := range s.boxes() {
		own := f.of.Is(order.PerBeacon|order.Identity) || slices.Contains(ownToABeacon, f.of.Name)
		if own || s.findsAircraft() && !f.of.Is(order.PerBench) {
			f.reset()
		}
	}
	s.work, s.past, s.finder, s.held = &order.Work{}, order.Past{}, finder{}, frame.Message{}
	s.focus, s.offered, s.resumed, s.inspected = 0, "", false, nil
	clear(s.suggested)
}

// ownToABeacon are cleared even within a batch.
var ownToABeacon = []order.Name{order.Checklist, order.Shielded}

// A revision is what comes of working the job out afresh.
type revision struct {
	work    *order.Work
	faults  []order.Fault
	past    order.Past
	matches []match
}

// revise works the job out afresh from the boxes and, if asked, starts it.
func (s *orderScreen) revise(start bool) tea.Cmd {
	a, o := s.app, s.app.order(order.Job(s.task), s.typed())
	o.Held, o.UsualRules, o.Draft = s.held, a.settings.Rules, !start
	if f := s.field(string(order.SimFault)); f != nil {
		f.hint = f.of.Help
		if f.value() != "" {
			f.hint = simulator.Fault(f.value()).Describe()
		}
	}
	read, search, picked := s.reader(), s.searchText(), s.finder.picked.ID.Value
	s.starting = start
	return latest(a, &s.turn, func() (r revision, _ error) {
		// Another beacon may have been connected since.
		if start {
			o.Held, _ = read()
		}
		r.work, r.faults = o.Prepare(a.Shop)
		r.past = order.Recall(a.ctx, a.Shop, r.work, picked)
		if search != "" && r.past.Page.Name == "" {
			r.matches, _ = a.search(search) // The job reports records that cannot be read.
		}
		return r, nil
	}, func(r revision, _ error) tea.Cmd { return s.revised(o, r, start) })
}

func (s *orderScreen) revised(o order.Order, r revision, start bool) tea.Cmd {
	s.work, s.past, s.starting = r.work, r.past, false
	s.remember(r.past.Remembered)
	s.finder.offer(r.matches)
	switch {
	case start && s.isFinding():
		s.takeMatch()
		return s.revise(false)
	case s.followCraft():
		// One of several beacons must be seen to be chosen.
		return s.revise(start && !s.isPicking())
	case s.offerChecklist():
		return s.revise(start)
	}
	// A form that is still blank, or only a search so far, is not at fault.
	if !start && (!o.Answers.Any(order.Identity) || s.isFinding()) {
		r.faults = nil
	}
	unshielded := len(r.faults) > 0 && r.faults[0].Field == order.Shielded
	if unshielded {
		r.faults = r.faults[1:]
	}
	s.err = s.markAll(r.faults)
	switch {
	case !start || s.app.shown() != screen(s):
		return nil
	case len(r.faults) > 0:
		return s.goTo(r.faults[0].Field)
	case unshielded:
		return s.askShield()
	}
	return s.begin(o, r.work)
}

func (s *orderScreen) askShield() tea.Cmd {
	return s.app.push(&questionScreen{
		app: s.app, heading: s.title(), no: "back",
		question: "In this test the ELT sends real distress bursts. " + bench.ShieldText,
		yes: binding{"y", "it is shielded", func() tea.Cmd {
			s.put(order.Shielded, "yes")
			s.app.drop(s.app.top())
			return s.revise(true)
		}},
	})
}

// offerChecklist puts the aircraft's checklist in the form, and reports whether that changed it.
// One that was chosen by hand stays only until an aircraft calls for another.
func (s *orderScreen) offerChecklist() bool {
	box, wanted := s.field(string(order.Checklist)), s.past.Checklist
	if box == nil || wanted == s.offered || !slices.Contains(box.choices, wanted) {
		return false
	}
	chosenFirst := s.offered == "" && box.value() != ""
	s.offered = wanted
	if !chosenFirst {
		box.set(wanted)
	}
	return !chosenFirst
}

func (s *orderScreen) begin(o order.Order, work *order.Work) tea.Cmd {
	a := s.app
	if d := work.Details; !a.Demo && !a.introduced && d.Shop.Name == "" && d.Technician == "" {
		a.introduced = true
		return a.push(newIntroduction(a, func() tea.Cmd { return s.revise(true) }))
	}
	s.resumed = true
	return a.push(newJob(a, visit{order: o, first: o.Answers, work: work, form: s, after: s.after}))
}

// tick has the countdown redrawn for as long as s is on the stack.
func (s *orderScreen) tick() tea.Cmd {
	s.ticking = s.app.holds(s)
	if !s.ticking {
		return nil
	}
	return tea.Every(time.Second, func(time.Time) tea.Msg { return continuation(s.tick) })
}
