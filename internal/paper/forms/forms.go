// Package forms makes the papers that follow a job: the data that a register
// asks for, and a new label for the beacon's case.
//
// A Form is a list of items. [Form.Fill] gives each its value from the beacons
// and from what was typed, and returns a [Sheet] to edit or to print. An item
// with no source stays empty and is listed as missing.
package forms

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"beaconbench/frame"
	"beaconbench/internal/paper/layout"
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
	// forPLB takes the form's place if the beacon is a PLB.
	forPLB *Form
	// heading is set on a telegram.
	heading string
	body    func(*Sheet) layout.Stack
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
	return []*Form{israel, russia, russiaRepeat, sweden, swedenELT, swedenPLB, registration, label, entry, placard}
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
	for _, f := range All() {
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
