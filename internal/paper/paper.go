// Package paper puts records on paper, as PDF, and on the terminal, as text.
// Both are set by package layout from one description of the record.
package paper

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/rules/aircraft"
)

// Options say how to print.
type Options struct {
	Size Size
	// Labels is set if that is the size of a label printer's labels.
	Labels bool
	// Country has the ISO letters of the country whose usual sheet is taken, if there is no Size.
	Country string
	// Fonts is a folder of fonts, for characters that ours lack.
	Fonts string
}

// For returns the options for a page about an aircraft, whose country counts if the shop has named none.
func (o Options) For(mark aircraft.Mark, rules string) Options {
	o.Country = cmp.Or(o.Country, rules, aircraft.Home(mark, 0))
	return o
}

func (o Options) page() layout.Sheet {
	if o.Size == "" && (o.Country == "US" || o.Country == "CA") {
		o.Size = Letter
	}
	page := o.Size.page()
	page.Fonts = o.Fonts
	return page
}

// Record writes r as a PDF. The same record always gives the same bytes.
// The signed record, if there is one, is attached. warnings name any characters
// or pictures that could not be printed as they were given.
func Record(w io.Writer, r *bench.Record, o Options) (warnings []string, err error) {
	return Records(w, nil, []*bench.Record{r}, o)
}

// Records writes the front documents and then each record, as one PDF.
func Records(w io.Writer, front []layout.Document, records []*bench.Record, o Options) (warnings []string, err error) {
	documents := slices.Clone(front)
	for _, r := range records {
		documents, o = append(documents, describe(r)), o.For(r.Aircraft.Mark, r.Coding.Rules)
	}
	return o.PDF(w, documents...)
}

// PDF writes any documents as one file, as [Record] writes a record.
func (o Options) PDF(w io.Writer, documents ...layout.Document) (warnings []string, err error) {
	if _, err := ParseSheet(string(o.Size)); err != nil {
		return nil, err
	}
	return layout.PDF(w, o.page(), documents...)
}

// ErrTooSmall matches the error for a label that is too small for what is to go on it.
var ErrTooSmall = errors.New("is too small")

// Tags writes each tag as one label.
func (o Options) Tags(w io.Writer, title string, date time.Time, tags ...layout.Tag) (warnings []string, err error) {
	warnings, err = layout.Labels(w, o.page(), title, date, tags...)
	if needed, ok := errors.AsType[*layout.TooSmallError](err); ok {
		return nil, fmt.Errorf("a label of %s %w for this text to be legible, or its barcode to scan. It needs %s, or a sheet of a4 or letter",
			o.Size, ErrTooSmall, o.Size.enlarged(needed))
	}
	return warnings, err
}

// Text returns r as plain text within 80 columns, safe for a terminal.
func Text(r *bench.Record) string { return describe(r).Text() }
