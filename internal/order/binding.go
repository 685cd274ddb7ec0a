package order

import (
	"fmt"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/paper"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

// values are an order's fields once each has been read, and before they have been
// held against each other. Prepare makes a [Work] of them.
type values struct {
	shop *shop.Shop
	// draft is that of the [Order].
	draft bool

	// Most fields have their place in one of these.
	job      bench.Job
	setup    rig.Setup
	delivery Delivery

	// facts are the Coded fields, which the encoder reads.
	facts bench.Facts
	// rulesISO are the letters of the country whose rules were named.
	rulesISO string

	readings       []typedReading
	checklists     []*checklist.List
	checklistNames []string
	answersFile    string
	waitForWindow  bool
	meterName      string
	feed           feedValues
	instrument     bench.Instrument
	logoFile       string
	copyFolder     string
	labels         labelValues
	entry          shop.Entry

	remarks, warnings []string
}

// labelValues say how labels are printed.
type labelValues struct {
	size    paper.Size
	printer string
}

// feedValues are the fields that together make a [rig.Feed].
type feedValues struct {
	position, port, format string
	baud                   int
}

// A binding is how a field's text is read, and where its value goes. A Coded field needs none.
type binding struct {
	read func(v *values, text string) error
	// show gives the value back as text. A Repeatable field cannot.
	show func(*values) string
	// save and load copy the value to and from the settings, if it is kept there.
	save, load func(*values, *settings)
	// hasDefault is set if a job takes the saved value when it is given none.
	hasDefault bool
}

// A parser reads a field's text, which is never blank.
type parser[T any] func(v *values, text string) (T, error)

// jobField binds a field that holds for one order.
func jobField[T comparable](parse parser[T], place func(*values) *T) binding {
	return binding{
		read: func(v *values, text string) error {
			value, err := parse(v, text)
			*place(v) = value
			return err
		},
		show: func(v *values) string {
			var none T
			if *place(v) == none {
				return ""
			}
			return fmt.Sprint(*place(v))
		},
	}
}

// savedField binds a field that the settings also have a place for. Whether a job
// takes the saved value depends on its other fields, so Prepare decides that.
func savedField[T comparable](parse parser[T], place func(*values) *T, saved func(*settings) *T) binding {
	b := jobField(parse, place)
	b.save = func(v *values, to *settings) { *saved(to) = *place(v) }
	b.load = func(v *values, from *settings) { *place(v) = *saved(from) }
	return b
}

// fieldWithDefault binds a saved field that every job takes from the settings, unless it is given.
func fieldWithDefault[T comparable](parse parser[T], place func(*values) *T, saved func(*settings) *T) binding {
	b := savedField(parse, place, saved)
	b.hasDefault = true
	return b
}

// customField binds a field that has more to do than to set one value.
func customField(read func(v *values, text string) error) binding { return binding{read: read} }
