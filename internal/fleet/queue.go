package fleet

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/safefile"
)

const (
	queueFile = "queue.json"
	// A queue of inspections has a format of its own, so that no earlier release takes it for one to program.
	programFormat, inspectFormat = 1, 2
)

// A State is how far an item of a queue has got.
type State string

// The states. An item whose attempts have all failed is still Waiting.
const (
	Waiting State = "waiting"
	Passed  State = "passed"
	Skipped State = "skipped"
	// Faulty is for a row that cannot be worked on.
	Faulty State = "faulty"
)

// A Queue is a list being worked through. It holds all that it needs of
// the list, and each change is on disk before its method returns. A data folder has one.
type Queue struct {
	Format  int       `json:"format"`
	Name    string    `json:"name"`
	Started time.Time `json:"started"`
	Items   []*Item   `json:"items"`

	path string
}

// An Item is one row of a queue.
type Item struct {
	Row   int    `json:"row"`
	Name  string `json:"name"`
	State State  `json:"state"`
	// Why is the fault, or the reason for skipping.
	Why prose.Text `json:"why,omitzero"`

	// Message is the code to program. An inspection has none, and Listed is then any ID that the list has.
	Message  frame.Message  `json:"message,omitzero"`
	Listed   frame.ID       `json:"listed_id,omitzero"`
	Aircraft bench.Aircraft `json:"aircraft,omitzero"`
	Coding   bench.Coding   `json:"coding,omitzero"`
	Owner    string         `json:"owner,omitempty"`
	Model    string         `json:"model,omitempty"`
	// BeaconSerial is the listed one. That of the beacon worked on is in each attempt.
	BeaconSerial string `json:"beacon_serial,omitempty"`
	// Answers are what the row's other columns say for its job.
	Answers  order.Answers `json:"answers,omitempty"`
	Carried  []Cell        `json:"carried,omitempty"`
	Attempts []Attempt     `json:"attempts,omitempty"`
}

// An Attempt is one job done for an item.
type Attempt struct {
	Record       int           `json:"record"`
	Verdict      bench.Verdict `json:"verdict"`
	BeaconSerial string        `json:"beacon_serial,omitempty"`
	// Written is set if the beacon may hold the item's ID, whatever the verdict.
	Written bool `json:"written,omitempty"`
}

// NewQueue saves a list as the queue of the data folder dir, in the place of any other. To
// program it, the list must have been through [List.Plan], and to inspect it through [List.Inspections].
func NewQueue(dir, name string, l *List, task bench.Task, now time.Time) (*Queue, error) {
	q := &Queue{Format: inspectFormat, Name: name, Started: now, path: filepath.Join(dir, queueFile)}
	itemOf := l.inspectionItem
	if task.Writes() {
		q.Format, itemOf = programFormat, l.programItem
	}
	for i := range l.Rows {
		q.Items = append(q.Items, itemOf(&l.Rows[i]))
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return nil, err
	}
	return q, q.locked(q.save)
}

// item returns what a queue of either kind keeps of a row.
func (l *List) item(r *Row) *Item {
	item := &Item{
		Row: r.Number, Name: l.Name(r), State: Waiting, Why: r.Fault,
		Owner: r.Owner, Model: r.Model, BeaconSerial: r.BeaconSerial, Carried: l.Carried(r),
	}
	if r.Faulty() {
		item.State = Faulty
	}
	return item
}

func (l *List) programItem(r *Row) *Item {
	item := l.item(r)
	item.Message, item.Answers = r.Plan.Message, l.Answers(r)
	item.Aircraft, item.Coding = bench.AircraftOf(r.Plan), bench.CodingOf(r.Plan)
	item.Coding.Warnings = prose.PlainAll(r.Warnings)
	if item.Message.IsZero() {
		item.State = Faulty
	}
	return item
}

// ErrNoQueue is the error for a data folder that has no queue.
var ErrNoQueue = errors.New("there is no queue")

// OpenQueue returns the queue of the data folder dir.
func OpenQueue(dir string) (*Queue, error) {
	q := &Queue{path: filepath.Join(dir, queueFile)}
	data, err := os.ReadFile(q.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, ErrNoQueue
	} else if err != nil {
		return nil, err
	}
	err = json.Unmarshal(data, q)
	switch {
	case q.Format > inspectFormat:
		return nil, fmt.Errorf("%s has format %d, and this beaconbench supports only up to %d. Use a newer beaconbench", q.path, q.Format, inspectFormat)
	case err != nil, q.Format < 1, slices.ContainsFunc(q.Items, q.damaged):
		return nil, fmt.Errorf("%s is damaged. The records are not affected: start the queue again from the list", q.path)
	}
	return q, nil
}

func (q *Queue) damaged(item *Item) bool {
	return item == nil || q.Task().Writes() && item.State != Faulty && (item.Message.IsZero() || !item.Message.Sound())
}

// Task returns the kind of job that each item is given.
func (q *Queue) Task() bench.Task {
	if q.Format == inspectFormat {
		return bench.Inspect
	}
	return bench.Program
}

func (q *Queue) save() error {
	data, err := json.MarshalIndent(q, "", "\t")
	if err != nil {
		return err
	}
	return safefile.WriteIn(q.path, data)
}

// locked does work while no other program can change the queue.
func (q *Queue) locked(work func() error) error {
	lock := flock.New(q.path + ".lock")
	if err := lock.Lock(); err != nil {
		return fmt.Errorf("the queue cannot be locked: %w", err)
	}
	return errors.Join(work(), lock.Close())
}

// change alters an item as it stands on disk, where another program may have
// changed it or the others, and then brings q up to date.
func (q *Queue) change(item *Item, alter func(*Item) error) error {
	return q.locked(func() error {
		now, err := OpenQueue(filepath.Dir(q.path))
		if err != nil {
			return err
		}
		i := slices.IndexFunc(now.Items, func(other *Item) bool {
			return other.Row == item.Row && other.Name == item.Name && other.Message == item.Message
		})
		if i < 0 {
			return errors.New("another copy of beaconbench has opened another list")
		}
		if err := alter(now.Items[i]); err != nil {
			return err
		}
		if err := now.save(); err != nil {
			return err
		}
		if *item = *now.Items[i]; now.Started.Equal(q.Started) && len(now.Items) == len(q.Items) {
			for j, other := range now.Items {
				*q.Items[j] = *other
			}
		}
		return nil
	})
}

// Discard deletes the queue. Its records stay in the logbook.
func (q *Queue) Discard() error { return q.locked(func() error { return os.Remove(q.path) }) }

// Next returns the first item that is waiting, or nil if none is.
func (q *Queue) Next() *Item {
	if i := slices.IndexFunc(q.Items, func(item *Item) bool { return item.State == Waiting }); i >= 0 {
		return q.Items[i]
	}
	return nil
}

// Count returns how many items are in a state.
func (q *Queue) Count(state State) (n int) {
	for _, item := range q.Items {
		if item.State == state {
			n++
		}
	}
	return n
}

// Order returns the order that programs or inspects the beacon with the given serial for an item.
func (item *Item) Order(serial string) order.Order {
	answers := order.Answers{}
	maps.Copy(answers, item.Answers)
	answers.Set(order.Owner, item.Owner)
	answers.Set(order.BeaconModel, item.Model)
	answers.Set(order.BeaconSerial, serial)
	if item.Message.IsZero() {
		return order.Order{Kind: order.Job(bench.Inspect), Answers: answers}
	}
	a, c := item.Aircraft, item.Coding
	return order.Order{
		Kind:    order.Job(bench.Program),
		Answers: answers,
		Plan: &encoder.Plan{
			Message: item.Message, Rules: c.Rules, Reason: c.Reason, Source: c.Source, Warnings: prose.Markups(c.Warnings), Ordered: c.Ordered,
			Mark: string(a.Mark), Address: a.Address, Kind: string(a.Kind), Unit: a.Unit,
		},
	}
}

// A WrongBeacon is the error for a serial that is known to be another item's.
type WrongBeacon struct {
	Serial string
	Item   *Item
	// Record is the one in which the beacon passed for Item. If zero, it is only listed for it.
	Record int
}

func (e *WrongBeacon) Error() string {
	if e.Record != 0 {
		return fmt.Sprintf("beacon %s has already passed for row %d, %s (record %d). Connect the next beacon", e.Serial, e.Item.Row, e.Item.Name, e.Record)
	}
	return fmt.Sprintf("beacon %s is listed for row %d, %s. Work on that row, or connect another beacon", e.Serial, e.Item.Row, e.Item.Name)
}

// Check holds a scanned serial against the queue before item is worked on. The
// error is a [*WrongBeacon]. The warnings are for the technician to weigh.
func (q *Queue) Check(item *Item, serial string) (warnings []string, err error) {
	key := prose.Key(serial)
	same := func(other string) bool { return key != "" && prose.Key(other) == key }
	for _, other := range q.Items {
		// Makers number their beacons apart, so two models may share a serial.
		if other == item || same(item.BeaconSerial) && item.Model != "" && other.Model != "" && prose.Key(item.Model) != prose.Key(other.Model) {
			continue
		}
		if n := len(other.Attempts); other.State == Passed && n > 0 && same(other.Attempts[n-1].BeaconSerial) {
			return nil, &WrongBeacon{serial, other, other.Attempts[n-1].Record}
		}
		if other.State != Passed && same(other.BeaconSerial) && !same(item.BeaconSerial) {
			err = &WrongBeacon{Serial: serial, Item: other}
		}
	}
	if err != nil {
		return nil, err
	}
	if item.BeaconSerial != "" && !same(item.BeaconSerial) {
		warnings = append(warnings, fmt.Sprintf("The list has beacon %s for %s, not %q", item.BeaconSerial, item.Name, serial))
	}
	for _, a := range item.Attempts {
		if a.Written && a.BeaconSerial != "" && !same(a.BeaconSerial) {
			warnings = append(warnings, fmt.Sprintf("Beacon %s may already hold this ID (record %d). Erase it, since two beacons must never share one", a.BeaconSerial, a.Record))
		}
	}
	return warnings, nil
}

// Done notes a job's record against its item, which has passed only if the record has.
func (q *Queue) Done(item *Item, r *bench.Record) error {
	switch {
	case r.Number == 0:
		return errors.New("the job has no saved record, so it does not count")
	case !q.Task().Writes() && !item.isOf(r):
		return fmt.Errorf("record %d is not for %s, which is row %d", r.Number, item.Name, item.Row)
	case q.Task().Writes() && !r.IntendedID.Matches(item.Message.ID()):
		return fmt.Errorf("record %d is for ID %s, which is not the ID of row %d", r.Number, r.IntendedID, item.Row)
	}
	return q.change(item, func(item *Item) error {
		written := q.Task().Writes() && (r.Write != "" || r.Verdict == bench.Pass)
		item.Attempts = append(item.Attempts, Attempt{r.Number, r.Verdict, r.BeaconSerial, written})
		item.State, item.Why = Waiting, prose.Text{}
		if r.Verdict == bench.Pass {
			item.State = Passed
		}
		return nil
	})
}

// Skip sets a waiting item aside.
func (q *Queue) Skip(item *Item, why string) error {
	return q.change(item, func(item *Item) error {
		if item.State != Waiting {
			return fmt.Errorf("row %d is %s, and only a waiting row can be skipped", item.Row, item.State)
		}
		item.State, item.Why = Skipped, prose.Plain(why)
		return nil
	})
}

// Reopen makes a skipped or passed item wait again.
func (q *Queue) Reopen(item *Item) error {
	return q.change(item, func(item *Item) error {
		if item.State == Faulty {
			return fmt.Errorf("row %d cannot be worked on: %s", item.Row, item.Why)
		}
		item.State, item.Why = Waiting, prose.Text{}
		return nil
	})
}
