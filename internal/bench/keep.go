package bench

import (
	"slices"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables/fieldid"
	"beaconbench/internal/text/prose"
)

// The part of a recoding that keeps what no fact can say, and tells of what is lost.

// withOldBits returns next with each field of the old code that has the same place in it, and should stay.
func (r *recoding) withOldBits(next frame.Message, rules *national.Rules) frame.Message {
	planned := next.Fields()
	keep := func(fields messageFields, inID bool) {
		for _, old := range fields {
			hasPlace := slices.ContainsFunc(planned, func(f frame.Field) bool {
				return f.From == old.From && f.To == old.To && f.ID == old.ID
			})
			if hasPlace && r.keeps(old, inID, rules) {
				next = next.WithField(old)
			}
		}
	}
	keep(fieldsOutsideID(r.old), false)
	// The ID has the default position, where the message may have a real one.
	keep(fieldsOf(r.old.ID().Message()), true)
	return next
}

// keeps reports whether an old field's bits should take the place of those that were planned.
func (r *recoding) keeps(old frame.Field, inID bool, rules *national.Rules) bool {
	switch old.ID { //nolint:exhaustive // the others follow from the facts
	case fieldid.NationalUse:
		return rules.NationalUse != national.Forbidden || !inID
	case fieldid.Activation:
		return !r.gives(encoder.Kind)
	case fieldid.ReturnLinkProvider, fieldid.ReturnMessagesAccepted:
		return true
	case fieldid.Mark:
		return !r.gives(encoder.Mark, encoder.Unit) && rules.Hyphen == "" && !rules.HasSuffixes()
	}
	return inID && len(r.given.Facts) == 0
}

// losses tells of all that the old code had, or may have had, and that next lacks.
func (r *recoding) losses(next frame.Message, rules *national.Rules) []prose.Text {
	var losses []prose.Text
	add := func(lost bool, format string, args ...any) {
		if lost {
			losses = append(losses, prose.Sprintf(format, args...))
		}
	}
	is := FactsOf(next)
	for _, f := range features {
		was := r.was[f.item]
		add(was != "" && was != "no" && was != "none" && is[f.item] != was && !r.gives(f.item),
			"The new code cannot keep %s", f.words)
	}
	add(r.was.gives(encoder.Address) && r.was.gives(encoder.Operator) && !is.gives(encoder.Operator),
		"The new code leaves out the operator, %s. To keep it, use ‹operator›", r.was[encoder.Operator])
	oldFamily, newFamily := beacon.FamilyOf(r.old.Protocol()), beacon.FamilyOf(next.Protocol())
	add(oldFamily.Locates() && newFamily == beacon.User && next.Long(),
		"The new code holds a position only to 4 minutes of arc, where the old one had 4 seconds. "+
			"Use ‹address› to keep that resolution")
	add(r.losesUnit(next, rules), "The new code cannot keep the number that made this beacon's ID unique, as in %s. "+
		"Make sure that no other beacon on board gets this ID, or use ‹unit›", r.old.Code())
	add(nationalBits(r.old) != "" && nationalBits(next) != nationalBits(r.old),
		"The new code cannot keep the bits for national use, which were %s", nationalBits(r.old))

	mayLocate := r.old.IDOnly() && oldFamily == beacon.User && beacon.TypeOf(r.old.Code()) != ""
	add(mayLocate && !r.gives(encoder.GPS) && !is.gives(encoder.GPS),
		"This ID does not show whether the beacon sends a position, so it is coded to send none. "+
			"If it has GPS, use ‹gps› or enter its whole message")
	add(r.old.IDOnly() && !r.was.gives(encoder.Homer) && !r.gives(encoder.Homer),
		"An ID does not show the beacon's homer or position source, so the defaults are coded. "+
			"Enter its whole message, or use ‹homer›")
	return losses
}

// features are what a beacon can do, and a code may have no way to say.
var features = []struct {
	item  encoder.Item
	words string
}{
	{encoder.GPS, "the position"},
	{encoder.ExternalPosition, "the external position source"},
	{encoder.Homer, "the type of homer"},
	{encoder.RLS, "the return link"},
	{encoder.Tracking, "distress tracking"},
}

// losesUnit reports whether next may be the code of another of the craft's beacons, as the old one was not.
func (r *recoding) losesUnit(next frame.Message, rules *national.Rules) bool {
	if r.gives(encoder.Unit) || fieldsOf(next).has(fieldid.Serial) {
		return false
	}
	old, code := r.old.Code(), next.Code()
	_, suffix := aircraft.Split(aircraft.Mark(code.Mark))
	_, unit := rules.PlaceOf(suffix)
	unit = max(unit, code.Number+1)
	if r.suffix == "" {
		return unit != old.Number+1
	}
	keptAsUnit := unit > 1 && unit == r.suffix.Digit() && old.Number == 0
	keptAsSuffix := suffix != "" && suffix.Slashed() == r.suffix.Slashed()
	return !keptAsSuffix && !keptAsUnit
}
