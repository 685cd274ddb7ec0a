// Package order is what a job is asked to do, and the one way in which it is done.
//
// Each field is declared once, in fields.go, and the commands, the screens and the
// lists are made from those declarations. A face gathers the [Answers] into an
// [Order]. [Order.Prepare] turns that into [Work] or into faults, and [Do] waits,
// runs the job and delivers its record.
package order

import (
	"io"
	"slices"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
)

// An Order is a job as it was asked for.
type Order struct {
	Kind    Kind
	Answers Answers
	// Plan takes the place of the coded fields, if the code was worked out before.
	Plan *encoder.Plan

	// Held is the code that has been read from the beacon, if any. See [Order.startsFromHeld].
	Held frame.Message
	// UsualRules are those of the shop's own country. They apply to a new code if nothing else shows a country.
	UsualRules string

	// Stdin is what a file named - reads. With ConfirmsOnStdin it must also confirm a write.
	Stdin           io.Reader
	ConfirmsOnStdin bool
	// Unattended is set if nobody is at a keyboard.
	Unattended bool
	// Draft leaves out what is too slow to do at every key: pictures are not
	// read, and outputs not tried.
	Draft bool
}

// Answers are the fields that were given, as they were typed.
type Answers map[Name][]string

// Get returns a field's last answer, or "".
func (a Answers) Get(name Name) string {
	all := a[name]
	if len(all) == 0 {
		return ""
	}
	return all[len(all)-1]
}

// Set gives a field one answer, or none if text is empty.
func (a Answers) Set(name Name, text string) {
	if text == "" {
		delete(a, name)
		return
	}
	a[name] = []string{text}
}

// Any reports whether a field with one of the traits was given.
func (a Answers) Any(traits Traits) bool {
	return slices.ContainsFunc(Fields, func(f *Field) bool { return f.Is(traits) && a[f.Name] != nil })
}

// answersTo returns what the order says of a field, with what follows from Held and UsualRules.
func (o *Order) answersTo(name Name) []string {
	switch {
	case name == From && o.startsFromHeld():
		return []string{o.Held.String()}
	case name == Rules && o.needsUsualRules():
		return []string{o.UsualRules}
	}
	return o.Answers[name]
}

func (o *Order) needsUsualRules() bool {
	given := func(name Name) bool { return o.Answers[name] != nil }
	showsCountry := slices.ContainsFunc([]Name{Rules, Country, Expect, MMSI}, given)
	if o.UsualRules == "" || !o.Kind.is(coding|erasing) || showsCountry {
		return false
	}
	// What cannot be read shows no country, and is reported by itself.
	mark, _ := aircraft.ParseMark(o.Answers.Get(Mark))
	address, _ := aircraft.ParseAddress(o.Answers.Get(Address))
	return aircraft.Home(mark, address) == "" || slices.Contains(aircraft.Homes(mark), o.UsualRules)
}

// startsFromHeld reports whether the new code is made from the one in the beacon.
// Until something is said of the new craft, that would only write the old code again.
func (o *Order) startsFromHeld() bool {
	if o.Held.IsZero() || !o.Kind.is(recoding) || o.Answers[From] != nil {
		return false
	}
	return o.Answers.Any(Identity) || o.Answers[Country] != nil || o.Answers[Rules] != nil
}
