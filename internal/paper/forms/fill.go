package forms

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/printable"
	"beaconbench/internal/text/prose"
)

// Input is what a form is filled from. With no beacons, it gives a blank sheet.
type Input struct {
	// Beacons are on one aircraft.
	Beacons []Beacon
	// Typed values take the place of a record's, but may not contradict the code.
	Typed map[Key]string
	// Auditor judges the codes, and its rules give the advice on where to register. It must be set.
	Auditor bench.Auditor
	Today   time.Time

	// Shop is as the settings have it today, for what an older record lacks.
	Shop bench.Shop
	// Certificate returns that of one of the shop's technicians, if it has any. It may be nil.
	Certificate func(technician string) (kind, number string)
	// Wording and ReturnToService are the shop's templates for an entry. Either may be empty.
	Wording, ReturnToService string

	// asRecorded takes a record whatever its result.
	asRecorded bool
}

// A Sheet is a filled form. To edit one, change the Input and fill it again.
type Sheet struct {
	Form *Form
	// Entries has one entry for each of the form's items.
	Entries []Entry
	// Simulated is set if any beacon was. The sheet is then marked so.
	Simulated bool
	// Warnings are doubts to settle before the sheet is used. Notes only inform.
	Warnings []prose.Text
	Notes    []string
	// LeftOut are the typed items that only other forms have.
	LeftOut []Key

	beacons []Beacon
	date    time.Time
	// typedMark is the mark, if it was typed and so is meant for every beacon.
	typedMark string
	// shop is the one that did the work, and statements are what its signature is put to.
	shop       bench.Shop
	statements []string
}

// An Entry is an item with its value, which is one printable line.
type Entry struct {
	Item
	Value string
	// unused is set if it describes a further beacon, and there is none.
	unused bool
}

// Missing reports whether the form needs a value that the entry lacks.
func (e Entry) Missing() bool { return e.Value == "" && !e.Optional }

// Missing returns the entries that are missing.
func (s *Sheet) Missing() []Entry {
	return slices.DeleteFunc(slices.Clone(s.Entries), func(e Entry) bool { return !e.Missing() })
}

// ID returns the first beacon's ID, which a blank sheet lacks.
func (s *Sheet) ID() frame.ID {
	if len(s.beacons) == 0 {
		return frame.ID{}
	}
	return s.beacons[0].id
}

// Value returns the value of an item, or "".
func (s *Sheet) Value(key Key) string {
	if e := s.entry(key); e != nil {
		return e.Value
	}
	return ""
}

func (s *Sheet) entry(key Key) *Entry {
	if i := slices.IndexFunc(s.Entries, func(e Entry) bool { return e.Key == key }); i >= 0 {
		return &s.Entries[i]
	}
	return nil
}

func (s *Sheet) warn(format string, args ...any) {
	if text := prose.Sprintf(format, args...); !slices.ContainsFunc(s.Warnings, text.Equal) {
		s.Warnings = append(s.Warnings, text)
	}
}

// Fill gives each item its value. It refuses what would put a wrong ID, or the
// wrong aircraft, into a register or onto a case.
func (f *Form) Fill(in Input) (*Sheet, error) {
	if typed := beacon.Kind(folded(in.Typed[kind.Key])); typed == beacon.PLB || typed == beacon.EPIRB {
		f = f.variantFor(typed.Type())
	} else if len(in.Beacons) > 0 {
		f = f.variantFor(in.Beacons[0].beaconType())
	}
	s := &Sheet{Form: f, beacons: in.Beacons, date: in.Today}
	if err := s.checkBeacons(); err != nil && !in.asRecorded {
		return nil, err
	}
	s.Simulated = slices.ContainsFunc(s.beacons, func(b Beacon) bool { return b.simulated() })
	for _, part := range f.sections {
		if err := s.fillSection(part, in.Typed); err != nil {
			return nil, err
		}
	}
	if err := s.checkKeys(in.Typed); err != nil {
		return nil, err
	}
	if oneLine(in.Typed[mark.Key]) != "" {
		s.typedMark = s.Value(mark.Key)
	}
	if err := s.audit(in); err != nil {
		return nil, err
	}
	switch {
	case f.finish != nil:
		if err := f.finish(s, in); err != nil {
			return nil, err
		}
	case f.heading != "":
		s.checkTelegram()
	case f.Rules == "IL":
		s.finishIsraeli()
	}
	return s, s.addNotes(in.Auditor.Rules)
}

func (s *Sheet) checkBeacons() error {
	f := s.Form
	switch {
	case len(s.beacons) > f.Most:
		return fmt.Errorf("form %s takes at most %d, but was given %d beacons. Make a sheet for each", f.Name, f.Most, len(s.beacons))
	case len(s.beacons) == 0 && f.needs != anySound:
		return f.lacksRecord()
	case len(s.beacons) == 0 && f == label:
		return errors.New("a label needs a beacon. Enter a record, a code or an ID")
	}
	for i, b := range s.beacons {
		if err := b.refusal(f); err != nil {
			return err
		}
		switch is := b.beaconType(); {
		case f.needs != anySound:
			if err := sameJob(s.beacons[:i], &b); err != nil {
				return err
			}
		case slices.ContainsFunc(s.beacons[:i], func(other Beacon) bool { return other.id.Matches(b.id) }):
			return fmt.Errorf("%s was given twice, and no two beacons may share an ID", b.id)
		case b.message.Code().Test && !f.Sticks():
			return fmt.Errorf("%s is a test code, which is not registered. Program a code for service first", b.id)
		case f.Type != "" && is != "" && is != f.Type:
			return fmt.Errorf("form %s is for %ss, but %s belongs to the %ss. See beaconbench form for the others", f.Name, f.Type, b.id, is)
		}
		if code := b.message.Country(); f.Rules != "" && !slices.Contains(tables.CountryOf(int(code)).ISO, f.Rules) {
			s.warn("%s has country code %s, but this form is for another country (%s). A beacon is registered under the country in its code", b.id, code, f.Rules)
		}
		for _, warning := range b.warnings {
			s.warn("%s", warning)
		}
	}
	return nil
}

// sameJob refuses a record that is on the sheet already, or that is of another craft than those which are.
func sameJob(earlier []Beacon, b *Beacon) error {
	craftOf := func(r *bench.Record) string {
		return cmp.Or(string(r.Aircraft.Mark.Stem()), r.VesselNumber(), r.Aircraft.String())
	}
	for _, other := range earlier {
		first, second := craftOf(other.record), craftOf(b.record)
		switch {
		case other.record.Number == b.record.Number:
			return fmt.Errorf("record %d was given twice", b.record.Number)
		case first == "" || folded(first) != folded(second):
			return fmt.Errorf("records %d and %d are not for one aircraft or vessel: they name %s and %s. Make a sheet for each",
				other.record.Number, b.record.Number, cmp.Or(first, "none"), cmp.Or(second, "none"))
		}
	}
	return nil
}

func (s *Sheet) fillSection(part section, typed map[Key]string) error {
	used := part.beacon == 0 || part.beacon < len(s.beacons) ||
		s.Form.needs == anySound && slices.ContainsFunc(part.items, func(i Item) bool { return oneLine(typed[i.Key]) != "" })
	if !used && s.Form.needs != anySound {
		// A paper that reports jobs has no place for a beacon with no record.
		return nil
	}
	excused := part.eltOnly && len(s.beacons) > 0 && cmp.Or(s.beacons[0].beaconType(), frame.BeaconELT) != frame.BeaconELT
	for _, item := range part.items {
		beacons := s.beacons
		if !item.shared {
			beacons = beacons[min(part.beacon, len(beacons)):min(part.beacon+1, len(beacons))]
		}
		value, err := s.valueOf(item, oneLine(typed[item.Key]), beacons)
		if err != nil {
			return fmt.Errorf("%s: %w", prose.Term(item.Key), err)
		}
		item.Section, item.Optional = part.heading, item.Optional || !used || excused
		s.Entries = append(s.Entries, Entry{Item: item, Value: value, unused: !used})
	}
	return nil
}

// valueOf takes what was typed, else what is known, else what is coded.
func (s *Sheet) valueOf(item Item, typed string, beacons []Beacon) (value string, err error) {
	if typed != "" {
		if value, err = item.accept(typed); err != nil {
			return "", err
		}
	}
	for _, b := range beacons {
		known := b.gives(item.known)
		switch {
		case value == "" || known == "" || folded(known) == folded(value):
			value = cmp.Or(value, known)
		case typed == "" && item.coded != nil:
			return "", fmt.Errorf("the beacons are from two aircraft, %s and %s. Make a sheet for each", value, known)
		case b.Tested():
			s.warn("%s is %q here, but %q in record %d", prose.Term(item.Key), value, known, b.record.Number)
		}
	}
	for _, b := range beacons {
		coded := b.gives(item.coded)
		value = cmp.Or(value, coded)
		// A mark has several spellings, so the audit compares that.
		if coded != "" && item.Key != mark.Key && folded(coded) != folded(value) {
			return "", b.codedForAnother(coded, value)
		}
	}
	return value, nil
}

func (b *Beacon) gives(source func(*Beacon) string) string {
	if source == nil {
		return ""
	}
	return oneLine(source(b))
}

// oneLine keeps a value from passing for a further line of a telegram.
func oneLine(text string) string { return strings.Join(strings.Fields(printable.Line(text)), " ") }

// checkKeys lets one set of values serve for several forms, but catches a misspelt key.
func (s *Sheet) checkKeys(typed map[Key]string) error {
	for _, key := range slices.Sorted(maps.Keys(typed)) {
		switch {
		case s.entry(key) != nil:
		case slices.ContainsFunc(Editable(), func(i Item) bool { return i.Key == key }):
			s.LeftOut = append(s.LeftOut, key)
		default:
			return fmt.Errorf("no form has an item %q. The help of beaconbench form lists them", key)
		}
	}
	return nil
}

func (s *Sheet) finishIsraeli() {
	if a, err := aircraft.ParseAddress(s.Value(address.Key)); err == nil {
		s.entry(octalKey).Value = a.Octal()
	}
	for n := 2; n <= s.Form.Most; n++ {
		if beacon.Kind(s.Value(kind.numbered(n).Key)) == beacon.Fixed {
			s.warn("ELT %d is fixed, but the application has room for a fixed one only as ELT 1", n)
		}
	}
}

func (s *Sheet) addNotes(book *national.Book) (err error) {
	var notes []string
	for _, b := range s.beacons {
		notes = append(notes, b.source())
		switch h := b.handover(); {
		case !s.Form.advises:
		case !h.Replaces.IsZero():
			notes = append(notes, fmt.Sprintf("Cancel any registration of %s, unless another beacon now has that ID.", h.Replaces))
		case h.Purpose == bench.NewOwner:
			notes = append(notes, "Make sure that the former owner's registration is cancelled.")
		}
	}
	rules := national.None
	switch {
	case !s.Form.advises:
	case s.Form.Rules != "":
		rules, err = book.Of(s.Form.Rules)
	case len(s.beacons) > 0:
		rules, err = book.Holding(s.beacons[0].message.Country())
	}
	if err != nil {
		return err
	}
	if advice := rules.Registration.Advice; advice != "" {
		notes = append(notes, advice)
	}
	s.Notes = slices.Concat(notes, s.Form.notes)
	return nil
}
