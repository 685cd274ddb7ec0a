package forms

import (
	"cmp"
	"fmt"
	"slices"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/prose"
)

// audit has each code judged against the aircraft on the sheet. A code that holds another
// mark is refused. Whatever else is against it is a warning, since the authority has the last word.
func (s *Sheet) audit(in Input) error {
	typed := oneLine(in.Typed[mark.Key]+in.Typed[address.Key]) != ""
	for i := range s.beacons {
		b := &s.beacons[i]
		if s.Form.needs != anySound {
			recorded := b.aircraft.Mark.Stem()
			switch {
			case s.typedMark != "" && recorded != "" && folded(string(aircraft.Mark(s.typedMark).Stem())) != folded(string(recorded)):
				return fmt.Errorf("record %d is for %s, not %s. If the record is wrong, void it and repeat the job", b.record.Number, recorded, s.typedMark)
			case s.typedMark == "" || recorded != "":
				// The job has judged its own beacon.
				continue
			}
		}
		known, err := s.factsOf(i).Known()
		if err != nil {
			return err
		}
		audit := in.Auditor.Audit(b.message, known)
		if audit.Stranger && s.Form.needs != anySound {
			return fmt.Errorf("record %d is not for %s: %w", b.record.Number, s.typedMark, audit.Fault)
		}
		if audit.Stranger && b.codedMark() != "" && known.Mark != "" {
			return fmt.Errorf("%s: %w", prose.Term(mark.Key), b.codedForAnother(b.codedMark(), string(known.Mark)))
		}
		// A plan or a record that came with warnings has been judged for its own aircraft.
		if len(b.warnings) > 0 && !typed {
			continue
		}
		for _, objection := range audit.Objections() {
			s.warn("%s", objection)
		}
	}
	return nil
}

// factsOf returns what the sheet says of its nth beacon, from zero.
func (s *Sheet) factsOf(n int) bench.Facts {
	b := &s.beacons[n]
	facts := bench.Facts{
		encoder.Rules:   b.rules,
		encoder.Mark:    cmp.Or(s.Value(mark.Key), string(b.aircraft.Mark)),
		encoder.Address: cmp.Or(s.Value(address.Key), addressText(b.aircraft.Address)),
		encoder.Kind:    cmp.Or(s.Value(kind.numbered(n+1).Key), string(b.aircraft.Kind)),
	}
	if slices.Contains(tables.CountryOf(int(b.message.Country())).ISO, s.Form.Rules) {
		facts[encoder.Rules] = s.Form.Rules
	}
	// A form that has no place for the kind is content with the code's word.
	if s.entry(kind.numbered(n+1).Key) == nil {
		facts[encoder.Kind] = cmp.Or(facts[encoder.Kind], string(beacon.KindOf(b.message.Code())))
	}
	return facts
}

func (b *Beacon) codedForAnother(coded, wanted string) error {
	return fmt.Errorf("%s is coded for %s, not %s. Correct it, or recode the beacon first", b.id, coded, wanted)
}
