package order

import (
	"fmt"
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
	// Value stands for the value in a synopsis. A switch has none.
	Value string
	// Choices are the values, if they are few, and Blank is what giving none means.
	Choices []string
	Blank   string
	// Takes are the kinds of order that take the field: unless it says, those of
	// its group. Leads are those that ordinarily need it.
	Takes, Leads Kind
	Traits       Traits
	// Headings are those of its column in a list, besides its name. A field with
	// none has no column, unless it is Coded.
	Headings string
	Group    *Group

	slot
}

// A Group is the fields under one heading.
type Group struct {
	Title  string
	takes  Kind
	traits Traits
	fields []*Field
}

// Traits say how a field behaves.
type Traits uint

// The traits.
const (
	Coded       Traits = 1 << iota // an item of the code, which the encoder reads
	Identity                       // says whose the beacon is
	Own                            // holds for one beacon, and not for the next of a batch
	Standing                       // holds for the bench, so that a screen need not ask
	Correctable                    // can be put right on a finished record
	Prose                          // free text, kept as typed
	Path                           // names a file
	Many                           // may be given several times
)

// Is reports whether the field has any of the traits.
func (f *Field) Is(traits Traits) bool { return f.Traits&traits != 0 }

// Fields are all of them, in the order in which they are shown.
var Fields = func() (all []*Field) {
	for _, g := range groups {
		for _, f := range g.fields {
			if f.Group, f.Traits = g, f.Traits|g.traits; f.Takes == 0 {
				f.Takes = g.takes
			}
			all = append(all, f)
		}
	}
	return all
}()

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

// A slot is how a field's text is read, and where its value goes.
type slot struct {
	read func(w *Work, text string) error
	// show gives the value back as text. Not every field can.
	show func(*Work) string
	// save and load copy the value to and from the settings, if it is kept there.
	save, load func(*Work, *settings)
	// defaults is set if a job takes the saved value when it is given none.
	defaults bool
}

// A parser reads a field's text, which is never blank.
type parser[T any] func(w *Work, text string) (T, error)

// into is the slot of a value that has one place in the work.
func into[T comparable](parse parser[T], in func(*Work) *T) slot {
	return slot{
		read: func(w *Work, text string) (err error) {
			*in(w), err = parse(w, text)
			return err
		},
		show: func(w *Work) string {
			if value, none := *in(w), *new(T); value != none {
				return fmt.Sprint(value)
			}
			return ""
		},
	}
}

// kept is [into] for a value that the settings also have a place for.
func kept[T comparable](parse parser[T], in func(*Work) *T, saved func(*settings) *T) slot {
	s := into(parse, in)
	s.save = func(w *Work, to *settings) { *saved(to) = *in(w) }
	s.load = func(w *Work, from *settings) { *in(w) = *saved(from) }
	return s
}

// usual is [kept] for a value that every job takes from the settings, unless it is given.
func usual[T comparable](parse parser[T], in func(*Work) *T, saved func(*settings) *T) slot {
	s := kept(parse, in, saved)
	s.defaults = true
	return s
}

// Offer returns the values that a field can take in a shop, if they are few.
func (f *Field) Offer(s *shop.Shop) []string {
	if f.Name == Checklist {
		return shelf(s).Names()
	}
	return f.Choices
}
