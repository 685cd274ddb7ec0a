// Package paper puts records on paper, as PDF, and on the terminal, as text.
// Both are set by package layout from one description of the record.
package paper

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
)

// A Size is a size of paper. The zero Size is A4.
type Size string

// The sizes.
const (
	A4     Size = "a4"
	Letter Size = "letter"
)

// ParseSize reads the name of a size, in any case. "" is A4.
func ParseSize(name string) (Size, error) {
	switch Size(strings.ToLower(strings.TrimSpace(name))) {
	case A4, "":
		return A4, nil
	case Letter:
		return Letter, nil
	}
	return "", fmt.Errorf("paper size %q is not known; use a4 or letter", name)
}

func (s Size) sheet() (layout.Sheet, error) {
	size, err := ParseSize(string(s))
	if size == Letter {
		return layout.Sheet{Width: 612, Height: 792}, nil
	}
	return layout.Sheet{Width: 595.28, Height: 841.89}, err
}

// Options say how to print.
type Options struct {
	Size Size
	// Fonts is a folder of fonts, for characters that ours lack.
	Fonts string
}

// Record writes r as a PDF. The same record always gives the same bytes.
// The signed record, if there is one, is attached. warnings name any characters
// or pictures that could not be printed as they were given.
func Record(w io.Writer, r *bench.Record, o Options) (warnings []string, err error) {
	return o.PDF(w, describe(r))
}

// Records writes the front documents and then each record, as one PDF.
func Records(w io.Writer, front []layout.Document, records []*bench.Record, o Options) (warnings []string, err error) {
	documents := slices.Clone(front)
	for _, r := range records {
		documents = append(documents, describe(r))
	}
	return o.PDF(w, documents...)
}

// PDF writes any documents as one file, as [Record] writes a record.
func (o Options) PDF(w io.Writer, documents ...layout.Document) (warnings []string, err error) {
	sheet, err := o.Size.sheet()
	if err != nil {
		return nil, err
	}
	sheet.Fonts = o.Fonts
	return layout.PDF(w, sheet, documents...)
}

// Text returns r as plain text within 80 columns, safe for a terminal.
func Text(r *bench.Record) string { return describe(r).Text() }
