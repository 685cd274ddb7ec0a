package tui

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/fleet"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/safefile"
)

// A fleetScreen works through a list, beacon by beacon. It only ever reads its
// copy of the queue: each change is made to the one on disk, which is then read again.
type fleetScreen struct {
	app    *app
	queue  *fleet.Queue
	items  list[*fleet.Item]
	serial *field
	opener *listScreen
	turn   int
	// advance is set when the cursor should go on to the next beacon.
	advance bool
	err     error
}

func newFleet(a *app) *fleetScreen {
	s := &fleetScreen{app: a, serial: textField("serial", "Beacon serial", ""), advance: true}
	s.opener = newListScreen(s)
	return s
}

func (s *fleetScreen) title() string {
	if s.queue == nil {
		return "Fleet"
	}
	return "Fleet: " + strings.ToLower(taskTitle(s.queue.Task())) + " " + s.queue.Name
}

func (*fleetScreen) intake() intake { return takesText }

func (*fleetScreen) help() string {
	return "Connect the beacon for the chosen row, scan or type the serial number on its case, and press Enter. " +
		"If the list has that serial in another row, that row is chosen instead. " +
		"For an inspection you may leave the serial number out.\n\n" +
		"The queue is kept in the data folder, so it is still here after a restart. " +
		"The PDF has a summary and the record of every attempt. " +
		"A faulty row must be corrected in the list. Then open the list again."
}

func (s *fleetScreen) bindings() []binding {
	another := binding{"ctrl+n", "new list", func() tea.Cmd { return s.app.push(s.opener) }}
	item, ok := s.items.chosen()
	if !ok {
		return []binding{another}
	}
	keys := []binding{listHint}
	switch item.State {
	case fleet.Waiting:
		keys = append(keys, binding{"enter", strings.ToLower(taskTitle(s.queue.Task())), s.start}, binding{"ctrl+k", "skip", s.skip})
	case fleet.Skipped, fleet.Passed:
		keys = append(keys, binding{"ctrl+k", "do again", func() tea.Cmd { return s.change((*fleet.Queue).Reopen) }})
	case fleet.Faulty:
	}
	return append(keys, binding{"ctrl+p", "PDF", s.print}, another)
}

func (s *fleetScreen) open() tea.Cmd {
	dir := s.app.Shop.Dir
	return latest(s.app, &s.turn, func() (*fleet.Queue, error) { return fleet.OpenQueue(dir) }, s.show)
}

func (s *fleetScreen) show(q *fleet.Queue, err error) tea.Cmd {
	if s.err = err; errors.Is(err, fleet.ErrNoQueue) && s.app.top() == screen(s) {
		s.err = nil
		return s.app.replace(s.opener)
	}
	if err != nil {
		return nil
	}
	s.queue = q
	s.items.set(q.Items)
	// A failed write is tried again, but a failed inspection waits for a repair.
	isNext := func(item *fleet.Item) bool {
		failed := slices.ContainsFunc(item.Attempts, func(a fleet.Attempt) bool { return a.Verdict == bench.Fail })
		return item.State == fleet.Waiting && (q.Task().Writes() || !failed)
	}
	if item, ok := s.items.chosen(); ok && s.advance && !isNext(item) {
		s.serial.reset()
		if next := slices.IndexFunc(q.Items, isNext); next >= 0 {
			s.items.cursor = next
		}
	}
	s.advance = false
	return nil
}

// amend changes one row of the queue on disk, and returns the queue afresh.
func (s *fleetScreen) amend(row fleet.Item, change func(*fleet.Queue, *fleet.Item) error) (*fleet.Queue, error) {
	q, err := fleet.OpenQueue(s.app.Shop.Dir)
	if err != nil {
		return nil, err
	}
	return q, change(q, &row)
}

func (s *fleetScreen) change(change func(*fleet.Queue, *fleet.Item) error) tea.Cmd {
	item, _ := s.items.chosen()
	return latest(s.app, &s.turn, func() (*fleet.Queue, error) { return s.amend(*item, change) }, s.show)
}

func (s *fleetScreen) skip() tea.Cmd {
	s.advance = true
	return s.change(func(q *fleet.Queue, item *fleet.Item) error { return q.Skip(item, "skipped at the bench") })
}

func (s *fleetScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.serial.err = nil; isVertical(key) {
		return s.items.input(key)
	}
	s.serial.input(key)
	return nil
}

func (s *fleetScreen) start() tea.Cmd {
	item, _ := s.items.chosen()
	serial := s.serial.value()
	s.serial.fresh = true
	inspecting := !s.queue.Task().Writes()
	if serial == "" && inspecting {
		return s.inspect(item, "")
	}
	if serial == "" {
		s.serial.err = errors.New("scan or type the serial number on the beacon's case")
		return nil
	}
	doubts, err := s.queue.Check(item, serial)
	if wrong, ok := errors.AsType[*fleet.WrongBeacon](err); ok && wrong.Record == 0 && wrong.Item.State == fleet.Waiting {
		s.items.cursor = slices.Index(s.queue.Items, wrong.Item)
		s.app.caution(fmt.Sprintf("The list has this beacon for %s. Press Enter to go on with that row.", wrong.Item.Name))
		return nil
	}
	s.serial.err = err
	switch {
	case err != nil:
		return nil
	case !inspecting:
		return s.program(item, serial, doubts)
	case doubts != nil:
		s.app.caution(strings.Join(doubts, ". "))
	}
	return s.inspect(item, serial)
}

// orderFor returns an item's order, with the list's work order.
func (s *fleetScreen) orderFor(item *fleet.Item, serial string) order.Order {
	listed := item.Order(serial)
	o := s.app.order(listed.Kind, listed.Answers)
	o.Plan = listed.Plan
	o.Answers.Set(order.WorkOrder, cmp.Or(o.Answers.Get(order.WorkOrder), s.opener.field("work-order").value()))
	if s.app.Demo {
		o.Answers.Set(order.SimFault, string(s.app.Fault))
	}
	return o
}

// recorder returns what notes a job's record against its row, away from the screens.
func (s *fleetScreen) recorder(row fleet.Item) func(*bench.Record) error {
	s.advance = true
	return func(r *bench.Record) error {
		if !row.Listed.IsZero() && !r.IntendedID.IsZero() && !row.Listed.Matches(r.IntendedID) {
			r.Notify(fmt.Sprintf("The list has another ID for this beacon: %s.", row.Listed))
		}
		_, err := s.amend(row, func(q *fleet.Queue, item *fleet.Item) error { return q.Done(item, r) })
		return err
	}
}

func (s *fleetScreen) program(item *fleet.Item, serial string, doubts []string) tea.Cmd {
	a, o := s.app, s.orderFor(item, serial)
	o.Plan.Warnings = slices.Concat(o.Plan.Warnings, prose.Markups(prose.PlainAll(doubts)))
	return latest(a, &s.turn, func() (*order.Work, error) { return whole(o.Prepare(a.Shop)) }, func(work *order.Work, err error) tea.Cmd {
		s.err = err
		if err != nil || a.top() != screen(s) {
			return nil
		}
		return a.push(newJob(a, visit{order: o, first: o.Answers, work: work, after: s.recorder(*item)}))
	})
}

// inspect opens the usual form, filled in from the row.
func (s *fleetScreen) inspect(item *fleet.Item, serial string) tea.Cmd {
	if item.Aircraft.String() == "" {
		// Only its serial number says which beacon the row means.
		serial = cmp.Or(serial, item.BeaconSerial)
	}
	form := newOrder(s.app, bench.Inspect)
	form.fill(s.orderFor(item, serial).Answers)
	for name := range item.Order(serial).Answers {
		if f := form.box(name); f != nil && name != order.Mark && name != order.BeaconSerial {
			form.suggested[name] = f.value()
		}
	}
	form.after, form.finder.declaredNew = s.recorder(*item), form.box(order.Mark).value()
	return s.app.push(form)
}

func (s *fleetScreen) print() tea.Cmd {
	a, q := s.app, s.queue
	return a.savePDF(safefile.Name("fleet", q.Name, a.Shop.Now().Format("20060102-150405")), func(w io.Writer, o paper.Options) ([]string, error) {
		return q.PDF(a.ctx, w, a.Shop, o)
	})
}

func (s *fleetScreen) view(width, height int) string {
	var head string
	if s.err != nil {
		head = wrap(problem(s.err), width)
	}
	item, ok := s.items.chosen()
	if !ok {
		return head
	}
	q := s.queue
	head = stack(head, fmt.Sprintf("%d of %d passed, %d waiting, %d skipped, %d faulty",
		q.Count(fleet.Passed), len(q.Items), q.Count(fleet.Waiting), q.Count(fleet.Skipped), q.Count(fleet.Faulty)))
	switch {
	case q.Next() == nil:
		head = stack(head, strong.Render("Nothing is waiting. Ctrl+P saves the summary and all the records as one PDF."))
	case s.serial.err != nil:
		head = stack(head, beside(strong.Render("Beacon serial ")+s.serial.view(true, 26)+" ", wrap(problem(s.serial.err), width-41)))
	default:
		head = stack(head, strong.Render("Beacon serial ")+s.serial.view(true, 26)+faint.Render(" Connect it, then scan or type"))
	}
	row := func(number, name, id, serial, state string) string {
		return cell(number, 5) + cell(name, 19) + cell(id, 17) + cell(serial, 15) + cell(state, width-58)
	}
	head = stack(head, gap, pointer(false)+strong.Render(row("Row", "Aircraft", "Hex ID", "Beacon serial", "State")))
	foot := fit(stack(gap, fact("Why", cmp.Or(worded(item.Why), clean(item.Coding.Reason)), width), warnings(item.Coding.Warnings, width)), width, 4)
	return stack(head, fit(s.items.view(below(head, below(foot, height)), func(item *fleet.Item) string {
		serial, state := item.BeaconSerial, clean(string(item.State))
		if n := len(item.Attempts); n > 0 {
			last := item.Attempts[n-1]
			if serial = last.BeaconSerial; item.State == fleet.Waiting && last.Verdict != bench.Pass {
				state = clean(strings.ToUpper(string(last.Verdict)))
			}
			if item.State != fleet.Skipped {
				state = fmt.Sprintf("%s, record %d", state, last.Record)
			}
			if item.State == fleet.Passed || last.Verdict != bench.Pass {
				state = verdictStyle(last.Verdict).Render(state)
			}
		}
		if item.State == fleet.Faulty {
			state = bad.Render("FAULTY")
		}
		return row(strconv.Itoa(item.Row), clean(item.Name), cmp.Or(item.Message.ID(), item.Listed).Short().String(), clean(serial), state)
	}), width, below(head, below(foot, height))), foot)
}
