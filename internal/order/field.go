package order

import (
	"slices"

	"beaconbench/internal/shop"
)

// A Name is a field's. Scripts depend on it, so it never changes.
type Name string

// A Field is one thing that an order may say. Its flag, its box on the screens,
// its column in a list and its saved default are all made from it.
type Field struct {
	Name        Name
	Label, Help string
	// Placeholder stands for the value in a synopsis. A switch has none.
	Placeholder string
	// Choices are the values, if they are few, and Blank is what giving none means.
	Choices []string
	Blank   string
	Traits  Traits
	// Headings are those of its column in a list, besides its name. A field with
	// none has no column, unless it is Coded.
	Headings []string
	Group    *Group

	// takenBy are the activities that take the field: unless it says, those of its
	// group. usualIn are those that ordinarily need it.
	takenBy, usualIn activities
	binding          binding
}

// A Group is the fields under one heading, and what they have in common.
type Group struct {
	Title   string
	takenBy activities
	traits  Traits
	fields  []*Field
}

// Traits say how a field behaves.
type Traits uint

// The traits.
const (
	Coded       Traits = 1 << iota // an item of the code, which the encoder reads
	Identity                       // says whose the beacon is
	PerBeacon                      // holds for one beacon, and not for the next of a batch
	PerBench                       // holds for the whole bench, so that a screen need not ask
	Correctable                    // can be put right on a finished record
	FreeText                       // is kept as typed
	Path                           // names a file
	Repeatable                     // may be given several times
)

// Is reports whether the field has any of the traits.
func (f *Field) Is(traits Traits) bool { return f.Traits&traits != 0 }

// IsSwitch reports whether the field is only yes or no.
func (f *Field) IsSwitch() bool { return f.Placeholder == "" }

// TakesHex reports whether the field is an ID or a message, so that a line with one in it can be pasted.
func (f *Field) TakesHex() bool { return f.Placeholder == "ID" || f.Placeholder == "HEX" }

// Offer returns the values that a field can take in a shop, if they are few.
func (f *Field) Offer(s *shop.Shop) []string {
	if f.Name == Checklist {
		return shelf(s).General()
	}
	return f.Choices
}

// Fields are all of them, in the order in which they are shown.
var Fields = allFields()

func allFields() []*Field {
	var all []*Field
	for _, g := range groups {
		for _, f := range g.fields {
			f.Group = g
			f.Traits |= g.traits
			if f.takenBy == 0 {
				f.takenBy = g.takenBy
			}
			all = append(all, f)
		}
	}
	return all
}

// Named returns the field of that name, or nil.
func Named(name Name) *Field {
	if i := slices.IndexFunc(Fields, func(f *Field) bool { return f.Name == name }); i >= 0 {
		return Fields[i]
	}
	return nil
}

// Where returns the fields for which keep holds.
func Where(keep func(*Field) bool) []*Field {
	return slices.DeleteFunc(slices.Clone(Fields), func(f *Field) bool { return !keep(f) })
}

// With returns the fields that have any of the traits.
func With(traits Traits) []*Field { return Where(func(f *Field) bool { return f.Is(traits) }) }
