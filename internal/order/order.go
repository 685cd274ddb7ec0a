// Package order is what a job is asked to do. Each of its fields is declared
// once, in fields.go, and the commands, the screens and the lists are made from
// those declarations. [Order.Prepare] turns an order into work or into faults.
package order

import (
	"cmp"
	"errors"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// A Kind is what an order asks for. Kinds can be joined into a set with |.
type Kind uint

// The kinds.
const (
	Encode Kind = 1 << iota
	Program
	Verify
	Erase
	Inspect
	Battery
	Listen
	saving

	coding    = Encode | Program | Verify
	writing   = Program | Erase
	examining = Inspect | Battery
	jobs      = Program | Verify | Erase | examining
	hearing   = jobs | Listen
)

// Task returns the task of the job that the kind asks for, if it asks for one.
func (k Kind) Task() bench.Task {
	return map[Kind]bench.Task{Program: bench.Program, Verify: bench.Verify, Erase: bench.Erase, Inspect: bench.Inspect, Battery: bench.Battery}[k]
}

// Fields returns the fields that the kind takes.
func (k Kind) Fields() []*Field { return Where(func(f *Field) bool { return f.Takes&k != 0 }) }

// Answers are the fields that were given, as they were typed.
type Answers map[Name][]string

// Get returns a field's last answer, or "".
func (a Answers) Get(name Name) string {
	if all := a[name]; all != nil {
		return all[len(all)-1]
	}
	return ""
}

// Set gives a field one answer, or none if text is empty.
func (a Answers) Set(name Name, text string) {
	if delete(a, name); text != "" {
		a[name] = []string{text}
	}
}

// Any reports whether a field with one of the traits was given.
func (a Answers) Any(traits Traits) bool {
	return slices.ContainsFunc(Fields, func(f *Field) bool { return f.Is(traits) && a[f.Name] != nil })
}

// An Order is a job as it was asked for.
type Order struct {
	Kind    Kind
	Answers Answers
	// Plan takes the place of the coded fields, if the code was worked out before.
	Plan *encoder.Plan
	// Stdin is what a file named - reads. With Asks it must also confirm a write.
	Stdin io.Reader
	Asks  bool
	// Draft leaves out what is too slow to do at every key: pictures are not
	// read, and outputs not tried.
	Draft bool
}

// A Fault is what is wrong with a field, or with no Field with the order as a
// whole. Its text mentions other fields as [prose.Errorf] says.
type Fault struct {
	Field Name
	Err   error
}

func (f Fault) Error() string { return f.Err.Error() }
func (f Fault) Unwrap() error { return f.Err }

// Blame returns err as the fault of a field, unless it is nil or names one already.
func Blame(name Name, err error) error {
	if _, named := errors.AsType[Fault](err); named || err == nil {
		return err
	}
	if refusal, ok := errors.AsType[*frame.CodeError](err); ok && name == "" {
		name = Name(refusal.Item)
	}
	return Fault{name, err}
}

func faultf(name Name, format string, args ...any) error {
	return Fault{name, prose.Errorf(format, args...)}
}

// Prepare returns as much of the work as could be made out, and the faults that
// keep it from being done: one at most for each field. It changes nothing.
func (o Order) Prepare(s *shop.Shop) (*Work, []Fault) {
	w := &Work{Job: bench.Job{Task: o.Kind.Task()}, Kind: o.Kind, shop: s, draft: o.Draft, facts: bench.Facts{}}
	var saved settings
	if o.Kind != Encode {
		checked, err := s.CheckedSettings()
		w.note("", err)
		saved = unfold(checked)
	}
	for _, f := range Fields {
		if f.defaults {
			f.load(w, &saved)
		}
		for _, text := range o.Answers[f.Name] {
			w.note(f.Name, w.read(f, text))
		}
	}
	if o.Kind != Listen && !slices.ContainsFunc(w.faults, func(f Fault) bool { return f.Field == "" || Named(f.Field).Is(Coded|Identity) || f.Field == From }) {
		w.note("", w.code(o.Plan))
	}
	if o.Kind&hearing != 0 {
		w.note("", w.equip(&saved, o))
	}
	if o.Kind&jobs != 0 {
		w.paper.Fonts = s.Fonts()
		w.note("", w.sign(&saved))
		w.note("", w.brief())
		w.note("answers", w.answer(o.Stdin))
	}
	return w, w.faults
}

// note keeps a fault, unless its field has one. That of no field would only follow from any other.
func (w *Work) note(name Name, err error) {
	fault, ok := errors.AsType[Fault](Blame(name, err))
	if ok && !slices.ContainsFunc(w.faults, func(f Fault) bool { return f.Field == fault.Field || fault.Field == "" }) {
		w.faults = append(w.faults, fault)
	}
}

func (w *Work) read(f *Field, text string) error {
	blank := strings.TrimSpace(text) == ""
	switch {
	case f.Is(Coded) && w.Kind != Erase && blank:
		// That is most often a script's unset variable.
		return prose.Errorf("%s is empty. Give it a value, or leave it out", prose.Field(f.Name))
	case f.Is(Coded):
		w.facts[encoder.Item(f.Name)] = text
	case text == "" || blank && !f.Is(Prose):
		return nil
	}
	if f.read == nil || blank && f.Is(Coded) {
		return nil
	}
	return f.read(w, text)
}

// code sets the intended code, or what stands in its place.
func (w *Work) code(plan *encoder.Plan) (err error) {
	switch {
	case plan != nil:
		w.Plan = *plan
		return nil
	case w.Kind == Erase:
		w.Plan = encoder.Plan{Rules: w.iso, Mark: strings.ToUpper(strings.TrimSpace(w.facts[encoder.Mark]))}
		n, err := strconv.Atoi(cmp.Or(w.facts[encoder.Country], "0"))
		if w.Country = frame.Country(n); err != nil {
			return faultf(Country, "%q is not a country code, such as 428", w.facts[encoder.Country])
		}
		return nil
	case w.Kind&examining != 0:
		return w.craft()
	case !w.From.IsZero():
		w.Plan, err = w.recode()
		return err
	case w.Kind == Verify && w.Expect.IsZero() && len(w.facts) == 0:
		return prose.Errorf("there is nothing to compare the burst with. Give ‹expect›, or a code such as ‹rules IL› with ‹mark 4X-NIV›")
	}
	if w.Expect.IsZero() {
		w.Plan, err = w.plan(w.facts)
		return err
	}
	w.Known, err = w.facts.Known()
	for item := range w.facts {
		if err == nil && !slices.Contains([]encoder.Item{encoder.Mark, encoder.Address, encoder.MMSI, encoder.CallSign, encoder.Rules}, item) {
			return faultf(Name(item), "give ‹expect› or a code, not both: drop %s. Beside an expected ID, only a mark, address, MMSI, call sign and rules are cross-checked", prose.Field(item))
		}
	}
	return err
}

// craft sets what an inspection holds the beacon against.
func (w *Work) craft() error {
	known, err := w.facts.Known()
	w.Known = known
	switch expiry := w.Details.BatteryExpiry; {
	case err != nil:
		return err
	case w.facts[encoder.Mark]+w.facts[encoder.Address]+w.facts[encoder.MMSI]+w.facts[encoder.CallSign] == "" && w.Details.Registered.IsZero():
		return faultf(Mark, "say whose the beacon is: give ‹mark›, or else ‹mmsi›, ‹call-sign› or ‹registered›")
	case w.Kind == Battery && expiry == "":
		return faultf(BatteryExpiry, "give the date on the new battery with ‹battery-expiry›")
	case w.Kind == Battery && expiry < calendar.Of(w.shop.Now()):
		return faultf(BatteryExpiry, "%s has gone by. Give the date on the new battery", expiry)
	}
	return nil
}

// sign adds what the settings say of the shop and its instruments.
func (w *Work) sign(saved *settings) (err error) {
	if err := checkInstrument(w.instrument); err != nil {
		return err
	}
	if w.instrument.Name != "" {
		w.Details.Instruments = []bench.Instrument{w.instrument}
	}
	for _, i := range saved.Instruments {
		if i.Device == "" || i.Device == w.Setup.Programmer || i.Device == w.Setup.Tester || i.Device == w.Setup.Meter {
			w.Details.Instruments = append(w.Details.Instruments, i.Instrument)
		}
	}
	if w.logo == "" && !w.draft {
		w.Details.Shop.Logo, err = w.shop.Logo(saved.Settings)
	}
	return err
}

func checkInstrument(i bench.Instrument) error {
	switch {
	case i.CalibrationDue != "" && i.CalibrationDue < i.Calibrated:
		return faultf("calibration-due", "%s is before the last calibration, %s", i.CalibrationDue, i.Calibrated)
	case i.Name == "" && i != bench.Instrument{}:
		return faultf("instrument", "a serial number or a calibration needs its instrument. Name it with ‹instrument›")
	}
	return nil
}

// answer takes the checklists' answers from their file, if there is one.
func (w *Work) answer(stdin io.Reader) error {
	if w.answers == "" || w.faults != nil {
		return nil
	}
	if w.Checklists == nil {
		return prose.Errorf("‹answers› needs the checklist that it answers. Name it with ‹checklist›")
	}
	name, in := "standard input", stdin
	if w.answers != "-" {
		file, err := os.Open(w.answers)
		if err != nil {
			return err
		}
		defer file.Close()
		name, in = w.answers, file
	}
	inspections, warnings, err := checklist.ReadAnswers(name, in, w.Checklists)
	w.Details.Inspections, w.Checklists, w.Warnings = inspections, nil, append(w.Warnings, warnings...)
	return err
}

// FieldOf returns the field that an error blames, or "".
func FieldOf(err error) Name {
	fault, _ := errors.AsType[Fault](Blame("", err))
	return fault.Field
}

// Job returns the kind of order that asks for a task.
func Job(task bench.Task) Kind {
	return map[bench.Task]Kind{bench.Program: Program, bench.Verify: Verify, bench.Erase: Erase, bench.Inspect: Inspect, bench.Battery: Battery}[task]
}
