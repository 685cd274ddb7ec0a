package bench_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/text/calendar"
)

// Random stories of real jobs, whose history is held against a model that knows which beacon each was truly done on.

var soakStories = flag.Int("stories", 300, "how many stories TestSoakOfStories tells")

// Each of the shop's aircraft has its mark's address.
var tails = map[string]frame.Address{"N265KJ": 0xA2927A, "N553SN": 0xA70C2D, "N8847Q": 0xAC300D}

// A unit is a piece of equipment. Two makers have each made a number 1001.
type unit struct{ model, serial string }

var units = []unit{{"Artex", "1001"}, {"Kannad", "1001"}, {"Artex", "7"}, {"ACK", "8"}, {"Kannad", "9"}}

// A deed is what was done in one job, in the world's own terms.
type deed struct {
	task         bench.Task
	at           time.Time
	tail         string
	unit         unit
	code         frame.Message
	owner, phone string
	battery      calendar.Date
	gSwitch      bench.Result
	// registered is set if the registration was looked at, and tied if the beacon was shown to be the aircraft's.
	registered, tied, stranger bool
	// unnamed is set if the technician did not read the case.
	unnamed bool
	record  *bench.Record
}

// A belief is what should follow from some deeds.
type belief struct {
	owner, phone map[string]string
	wrongID      map[string]bool
	fitted       map[string]unit
	code         map[unit]frame.Message
	battery      map[unit]calendar.Date
	registered   map[unit]bool
	faulty       map[unit]bool
}

func believe(deeds []*deed) belief {
	b := belief{
		map[string]string{}, map[string]string{}, map[string]bool{}, map[string]unit{},
		map[unit]frame.Message{}, map[unit]calendar.Date{}, map[unit]bool{}, map[unit]bool{},
	}
	for _, d := range slices.SortedFunc(slices.Values(deeds), func(a, b *deed) int { return a.at.Compare(b.at) }) {
		b.follow(d)
	}
	return b
}

func (b belief) takeOut(u unit) {
	maps.DeleteFunc(b.fitted, func(_ string, fitted unit) bool { return fitted == u })
	b.registered[u], b.faulty[u] = false, false
}

func (b belief) follow(d *deed) {
	if d.stranger {
		b.wrongID[d.tail] = true
		return
	}
	if d.owner != "" && b.owner[d.tail] != "" && d.owner != b.owner[d.tail] {
		b.phone[d.tail], b.registered[b.fitted[d.tail]] = "", false
	}
	b.owner[d.tail], b.phone[d.tail] = cmp.Or(d.owner, b.owner[d.tail]), cmp.Or(d.phone, b.phone[d.tail])
	if d.task == bench.Remove {
		b.takeOut(d.unit)
	}
	if !d.tied {
		return
	}
	if b.fitted[d.tail] != d.unit {
		b.takeOut(b.fitted[d.tail])
		b.takeOut(d.unit)
	}
	b.registered[d.unit] = d.registered || b.registered[d.unit] && b.code[d.unit] == d.code
	b.fitted[d.tail], b.code[d.unit], b.wrongID[d.tail] = d.unit, d.code, false
	b.battery[d.unit] = cmp.Or(d.battery, b.battery[d.unit])
	if d.gSwitch != "" {
		b.faulty[d.unit] = d.gSwitch == bench.Failed
	}
}

// A workshop is one bench, with the records and the deeds that it knows of.
type workshop struct {
	name    string
	records []*bench.Record
	deeds   map[*deed]bool // false once voided
	kept    *history.Ledger
	now     *time.Time
}

func (w *workshop) standing() (deeds []*deed) {
	for d, stands := range w.deeds {
		if stands {
			deeds = append(deeds, d)
		}
	}
	return deeds
}

func (w *workshop) rebuilt() *history.Ledger {
	var entries []*history.Entry
	for i, r := range slices.Backward(w.records) {
		entry := r.Entry()
		entry.Record = i + 1
		entries = append(entries, &entry)
	}
	return history.Build(entries, false, *w.now)
}

func (w *workshop) add(r *bench.Record) {
	w.records = append(w.records, r)
	entry := r.Entry()
	entry.Record = len(w.records)
	if !w.kept.Append(&entry, *w.now) {
		w.kept = w.rebuilt()
	}
}

func (w *workshop) Save(_ context.Context, r *bench.Record) error {
	r.Number = len(w.records) + 1
	r.Proof = bench.Proof{Fingerprint: w.name, Printed: r.Number, Digest: fmt.Sprint(w.name, r.Number)}
	if !r.Finished.IsZero() {
		w.add(new(*r))
	}
	return nil
}

func (w *workshop) Recall(_ context.Context, job history.Subject, _ bool) (history.Memory, error) {
	return w.kept.Real.Recall(job), nil
}

// wired is a beacon on the bench, as its programmer and its tester.
type wired struct {
	holds frame.Message
	heard bool
}

func (*wired) Identify(context.Context) (device.Info, error) {
	return device.Info{Origin: device.Typed}, nil
}
func (w *wired) Read(context.Context) (frame.Message, error) { return w.holds, nil }
func (*wired) Close() error                                  { return nil }

func (w *wired) Write(_ context.Context, m frame.Message) error {
	w.holds = m
	return nil
}

func (w *wired) Next(context.Context) (device.Burst, error) {
	if w.heard {
		return device.Burst{}, io.EOF
	}
	w.heard = true
	return device.Burst{Message: w.holds.WithSync(frame.SyncSelfTest)}, nil
}

// A story is the world itself, and the two benches that work in it.
type story struct {
	*testing.T
	seed    uint64
	random  *rand.Rand
	auditor bench.Auditor
	now     time.Time
	benches [2]*workshop
	fitted  map[string]unit
	code    map[unit]frame.Message
	// settled is the time of the last job that relied on the history for its beacon. What came before is not voided.
	settled time.Time
	tally   map[string]int
}

func (s *story) encode(c frame.Code) frame.Message {
	c.Country, c.Homer = 366, frame.Homer121
	m, err := frame.Encode(c)
	must(s.T, err)
	return m
}

func (s *story) byAddress(tail string) frame.Message {
	return s.encode(frame.Code{Protocol: frame.StandardAddress, Address: tails[tail]})
}

func (s *story) failf(format string, args ...any) {
	s.Helper()
	s.Fatalf("story %d: %s", s.seed, fmt.Sprintf(format, args...))
}

func (s *story) nextDeed() *deed {
	tail := pick(s.random, slices.Sorted(maps.Keys(tails))...)
	d := &deed{
		at: s.now, tail: tail, unit: s.fitted[tail],
		task:  pick(s.random, bench.Inspect, bench.Inspect, bench.Inspect, bench.Install, bench.Remove, bench.Program),
		owner: pick(s.random, "", "", "", "Ann", "Bob"), phone: pick(s.random, "", "", fmt.Sprint(s.random.IntN(1e6))),
	}
	if d.unit == (unit{}) || d.task == bench.Install {
		d.task, d.unit = bench.Install, pick(s.random, units...)
	}
	d.code = s.code[d.unit]
	if d.task == bench.Program {
		d.code = s.byAddress(tail)
	}
	named := d.code.Code().Address
	d.stranger = d.task != bench.Remove && named != 0 && named != tails[tail]
	d.registered = named == 0 && s.random.IntN(3) > 0
	return d
}

// work does a job, and holds its record against what the bench should have known.
func (s *story) work(w, other *workshop) {
	d, known := s.nextDeed(), believe(w.standing())
	sold := d.owner != "" && known.owner[d.tail] != "" && d.owner != known.owner[d.tail]
	recognised := known.fitted[d.tail] == d.unit && known.code[d.unit] == d.code
	vouched := d.code.Code().Address != 0 || d.registered || recognised && !sold && known.registered[d.unit]
	d.tied = d.task != bench.Remove && !d.stranger && vouched
	if d.tied {
		d.battery = pick(s.random, "", calendar.Date(fmt.Sprintf("20%d-01-31", 35+s.random.IntN(9))))
		d.gSwitch = pick(s.random, "", "", bench.Passed, bench.Failed)
		upToDate := !slices.ContainsFunc(other.records, func(r *bench.Record) bool { return !slices.Contains(w.records, r) })
		d.unnamed = d.task == bench.Inspect && recognised && upToDate && s.random.IntN(3) == 0
	}
	r := s.run(w, d)
	if r.Refused {
		return
	}
	if passes := d.tied && d.gSwitch != bench.Failed; passes != (r.Verdict == bench.Pass) {
		s.failf("%+v is %s: %s", *d, r.Verdict, r.Summary())
	}
	if want := cmp.Or(d.battery, known.battery[d.unit]); r.BatteryExpiry != want && !d.stranger {
		s.failf("%+v has the battery %q, not %q", *d, r.BatteryExpiry, want)
	}
	if want := known.phone[d.tail]; d.phone == "" && (sold && r.Phone != "" || !sold && r.Phone != want) {
		s.failf("%+v has the phone %q", *d, r.Phone)
	}
	s.tally[string(d.task)+" "+string(r.Verdict)]++
	d.record, w.deeds[d] = w.records[len(w.records)-1], true
	if d.unnamed {
		s.settled = s.now
	}
	maps.DeleteFunc(s.fitted, func(_ string, u unit) bool { return u == d.unit })
	if d.task != bench.Remove {
		s.fitted[d.tail], s.code[d.unit] = d.unit, d.code
	}
}

func (s *story) run(w *workshop, d *deed) bench.Record {
	job := bench.Job{Task: d.task, Details: bench.Details{
		Stage: bench.Installed, Owner: d.owner, Phone: d.phone, BatteryExpiry: d.battery, Reason: "repair",
	}}
	if d.task == bench.Program {
		job.Plan = encoder.Plan{Message: d.code, Mark: d.tail}
	} else {
		job.Known, _ = bench.Facts{encoder.Mark: d.tail}.Known()
	}
	if !d.unnamed {
		job.Details.BeaconModel, job.Details.BeaconSerial = d.unit.model, d.unit.serial
	}
	if d.registered {
		job.Details.Registered = d.code.ID()
	}
	if d.gSwitch != "" {
		job.Details.Inspections = []bench.Inspection{{Name: "annual", Answers: []bench.Answer{{Key: "g-switch", Result: d.gSwitch}}}}
	}
	beacon := &wired{holds: s.code[d.unit]}
	b := bench.Bench{Logbook: w, Auditor: s.auditor, Now: func() time.Time { return s.now }}
	b.Connect = func(context.Context) (bench.Devices, error) {
		return bench.Devices{Programmer: beacon, Tester: beacon}, nil
	}
	r, err := b.Run(s.Context(), job, willing{})
	must(s.T, err)
	return r
}

// amend voids one of a bench's records, or corrects its battery date.
func (s *story) amend(w *workshop, void bool) {
	deeds := slices.DeleteFunc(w.standing(), func(d *deed) bool {
		return void && !d.at.After(s.settled) || !void && (d.battery == "" || s.benches[0].deeds[d] && s.benches[1].deeds[d])
	})
	if len(deeds) == 0 {
		return
	}
	slices.SortFunc(deeds, func(a, b *deed) int { return a.at.Compare(b.at) })
	d := pick(s.random, deeds...)
	if void {
		entry, err := d.record.Voiding("a mistake", "", s.now)
		must(s.T, cmp.Or(err, w.Save(s.Context(), &entry)))
		w.deeds[d] = false
		s.tally["void"]++
		return
	}
	details := d.record.Details
	details.BatteryExpiry = d.battery.AddMonths(12)
	entry, err := d.record.Correction(details, []string{"battery"}, "misread", "", s.now)
	must(s.T, cmp.Or(err, w.Save(s.Context(), &entry)))
	d.battery, d.record = details.BatteryExpiry, w.records[len(w.records)-1]
	s.tally["correction"]++
}

func (w *workshop) merge(from *workshop) {
	for _, r := range from.records {
		if !slices.Contains(w.records, r) {
			w.add(r)
		}
	}
	for d, stands := range from.deeds {
		own, known := w.deeds[d]
		w.deeds[d] = stands && (own || !known)
	}
}

// check holds a bench's history against the model, and against one that is built afresh.
func (s *story) check(w *workshop) {
	known, kept, rebuilt := believe(w.standing()), &w.kept.Real, &w.rebuilt().Real
	if !reflect.DeepEqual(kept.Beacons, rebuilt.Beacons) || !reflect.DeepEqual(kept.Due(), rebuilt.Due()) {
		s.failf("the history that was kept up differs from one rebuilt:\n%+v\n%+v", kept.Due(), rebuilt.Due())
	}
	for tail := range tails {
		page, _ := kept.Page(tail)
		var fitted unit
		var battery calendar.Date
		for _, b := range page.Aboard {
			fitted, battery = unit{b.Model.Value, b.Serial.Value}, b.Battery.Value
		}
		due := func(what string) bool {
			return slices.ContainsFunc(kept.Due(), func(d history.DueItem) bool { return d.Mark == tail && strings.Contains(d.Detail, what) })
		}
		u := known.fitted[tail]
		got := fmt.Sprint(len(page.Aboard) > 1, page.Owner.Name.Value, page.Owner.Phone.Value, fitted, battery, due("g-switch"), due("wrong ID"))
		want := fmt.Sprint(false, known.owner[tail], known.phone[tail], u, known.battery[u], known.faulty[u], known.wrongID[tail])
		if got != want {
			s.failf("%s is %s; want %s", tail, got, want)
		}
	}
}

func TestSoakOfStories(t *testing.T) {
	const length = 20
	tally := map[string]int{}
	auditor := bench.Auditor{Rulebook: encoder.NewRulebook(""), Rules: national.NewBook("")}
	for seed := range uint64(*soakStories) {
		s := &story{
			T: t, seed: seed, random: rand.New(rand.NewPCG(seed, 22)), auditor: auditor, tally: tally,
			now: time.Date(2026, 1, 1, 12, 0, 0, 0, time.UTC), fitted: map[string]unit{}, code: map[unit]frame.Message{},
		}
		for i, u := range units {
			s.code[u] = s.encode(frame.Code{Protocol: frame.SerialUserELT, Serial: 100 + i})
		}
		for i, name := range []string{"north", "south"} {
			s.benches[i] = &workshop{name: name, deeds: map[*deed]bool{}, kept: &history.Ledger{}, now: &s.now}
		}
		for range length {
			s.now = s.now.Add(time.Duration(1+s.random.IntN(500)) * time.Hour)
			i := pick(s.random, 0, 0, 0, 1)
			w, other := s.benches[i], s.benches[1-i]
			switch n := s.random.IntN(12); n {
			case 0, 1:
				s.amend(w, n == 0)
			case 2, 3:
				w.merge(other)
			default:
				s.work(w, other)
			}
			s.check(w)
		}
	}
	t.Log(tally)
	for _, what := range []string{"inspect pass", "inspect fail", "inspect incomplete", "install pass", "remove recorded", "program pass", "void", "correction"} {
		if tally[what] < *soakStories/10 {
			t.Errorf("only %d of %s", tally[what], what)
		}
	}
}
