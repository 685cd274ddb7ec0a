// Package forms makes the papers that follow a job: the logbook entry, labels, the
// list of discrepancies, and the data that a register asks for.
//
// A Form is a list of items. [Form.Fill] gives each its value from the beacons
// and from what was typed, and returns a [Sheet] to edit or to print. An item
// with no source stays empty, to be written in by hand.
package forms

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"beaconbench/frame"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/tables"
)

// A Form is one kind of paper.
type Form struct {
	Name    string
	Aliases []string
	Title   string
	// Summary says in a line what it is for.
	Summary string
	// Rules are the ISO letters of the country whose form it is, if it has one.
	Rules string
	// Type is the only type of beacon that it is for, if there is one.
	Type frame.Beacon
	// Most is how many beacons it takes.
	Most int

	sections []section
	notes    []string
	// advises adds the rules' advice on registration to the notes.
	advises bool
	// forPLB and forEPIRB take the form's place for those beacons.
	forPLB, forEPIRB *Form
	// needs says what its beacons must come from.
	needs need
	// ownPaper is set if it is the shop's own document, and not data for somebody else's form.
	ownPaper bool
	// finish completes a filled sheet, or refuses it. It may be nil.
	finish func(*Sheet, Input) error
	// heading is set on a telegram.
	heading string
	// body sets it as a page. A form that is stuck on has tags, which also serve for that if it has no body.
	body func(*Sheet) layout.Stack
	tags func(*Sheet) []layout.Tag
}

// A need is what a form must be filled from.
type need int

const (
	anySound        need = iota // a code, an ID, a record that passed, or nothing
	testedOrRemoved             // the record of a pass or of a removal
	removal
	failed
)

// Sticks reports whether the form is stuck on, and so can be printed as a label.
func (f *Form) Sticks() bool { return f.tags != nil }

// For returns the forms that suit a beacon: its own country's and the general ones, as far as they can be filled from it.
func For(b Beacon) []*Form {
	countries := tables.CountryOf(int(b.message.Country())).ISO
	return slices.DeleteFunc(All(), func(f *Form) bool {
		foreign := f.Rules != "" && !slices.Contains(countries, f.Rules)
		// Sweden's own form chooses between these by itself.
		variant := f == swedenELT || f == swedenPLB
		return foreign || variant || (&Sheet{Form: f.variantFor(b.beaconType()), beacons: []Beacon{b}}).checkBeacons() != nil
	})
}

func (f *Form) variantFor(is frame.Beacon) *Form {
	return cmp.Or(map[frame.Beacon]*Form{frame.BeaconPLB: f.forPLB, frame.BeaconEPIRB: f.forEPIRB}[is], f)
}

// A section is items under a heading.
type section struct {
	heading string
	across  int
	// beacon is the place, from 0, of the beacon that its items describe. A
	// section for a further beacon counts only once something is known of that.
	beacon int
	// eltOnly is set if another type of beacon need not have its items.
	eltOnly bool
	items   []Item
}

// All returns the forms, in the order in which to offer them.
func All() []*Form {
	return []*Form{israel, russia, russiaRepeat, sweden, swedenELT, swedenPLB, registration, label, batteryLabel, entry, placard, discrepancy}
}

// Named finds a form by its name or an alias, whatever the case and punctuation.
func Named(name string) (*Form, error) {
	var names []string
	for _, f := range All() {
		if folded(f.Name) == folded(name) || slices.ContainsFunc(f.Aliases, func(alias string) bool { return folded(alias) == folded(name) }) {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return nil, fmt.Errorf("there is no form %q. The forms are %s", name, strings.Join(names, ", "))
}

// Repeat returns the form with which a beacon that has moved is registered again.
func (f *Form) Repeat() (*Form, error) {
	if f.heading == "" {
		return nil, fmt.Errorf("form %s has no repeat version; only russia has one", f.Name)
	}
	return russiaRepeat, nil
}

// Items returns the form's items, from top to bottom.
func (f *Form) Items() (items []Item) {
	for _, s := range f.sections {
		for _, item := range s.items {
			item.Section = s.heading
			items = append(items, item)
		}
	}
	return items
}

// Editable returns every item that can be typed on some form, once each.
func Editable() (items []Item) {
	for _, f := range append(All(), vesselRegistration) {
		for _, item := range f.Items() {
			if !item.ReadOnly && !slices.ContainsFunc(items, func(i Item) bool { return i.Key == item.Key }) {
				items = append(items, item)
			}
		}
	}
	return items
}

// folded keeps the letters and digits of text, in lower case.
func folded(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}
