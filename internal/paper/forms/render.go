package forms

import (
	"io"
	"slices"
	"strings"
	"time"

	"beaconbench/internal/paper"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/prose"
)

// Text returns the sheet as plain text, safe for a terminal. A telegram is
// given bare and unwrapped, ready to send, with any gaps listed after it.
func (s *Sheet) Text() string {
	if s.Form == entry {
		return layout.Document{Title: s.Form.Title, Blocks: s.Form.body(s)}.Text()
	}
	if s.Form.heading == "" {
		return s.document().Text()
	}
	return strings.TrimSpace(strings.Join(s.telegram(), "\n")+"\n\n"+s.telegramGaps()) + "\n"
}

// PDF writes the sheet. warnings name any characters that could not be printed.
func (s *Sheet) PDF(w io.Writer, o paper.Options) (warnings []string, err error) {
	return o.PDF(w, s.document())
}

func (s *Sheet) document() layout.Document {
	own, notesHeading := "This is beaconbench's own sheet, not an official form.", "Notes"
	if s.Form.heading != "" {
		own, notesHeading = "Лист подготовлен программой beaconbench и не является официальным бланком.", "Примечания"
	}
	d := layout.Document{
		Title: s.Form.Title, Reference: s.date.Format(time.DateOnly), Date: s.date,
		Blocks: layout.Stack{layout.Paragraph{Text: own, Style: layout.Quiet}},
	}
	footer := []string{s.Form.Title}
	var notes layout.Stack
	for _, b := range s.beacons {
		footer = append(footer, b.id.String())
	}
	d.Footer = strings.Join(append(footer, "beaconbench"), " · ")
	if s.Simulated {
		d.Watermark = "SIMULATED"
		d.Blocks = append(d.Blocks, layout.Notice{Text: "SIMULATED. Not about any real beacon: do not send or use it.", Alert: true})
	}
	for _, warning := range s.Warnings {
		d.Blocks = append(d.Blocks, layout.Notice{Text: "WARNING: " + warning.Worded(prose.OnPaper)})
	}
	for _, note := range s.Notes {
		notes = append(notes, layout.Paragraph{Text: note})
	}
	d.Blocks = append(d.Blocks, s.Form.body(s), layout.Titled(notesHeading, notes))
	return d
}

// boxes sets each section as labelled boxes, and then lists what is missing.
func boxes(s *Sheet) layout.Stack {
	var stack layout.Stack
	var missing layout.Table
	rest := s.Entries
	for _, part := range s.Form.sections {
		entries := rest[:len(part.items)]
		if rest = rest[len(entries):]; entries[0].unused {
			continue
		}
		fields := layout.Fields{Across: part.across}
		var gaps []string
		for _, e := range entries {
			field := layout.Field{Label: e.Label, Text: e.Value, Code: e.hex}
			if e.Missing() {
				field.Flag, gaps = "MISSING", append(gaps, e.Label)
			}
			fields.Fields = append(fields.Fields, field)
		}
		missing.Pair(part.heading, strings.Join(gaps, "; "))
		stack = append(stack, layout.Titled(part.heading, fields))
	}
	return append(stack, layout.Titled("Missing items", missing))
}

// signedBoxes is boxes, with room to sign before the list.
func signedBoxes(s *Sheet) layout.Stack {
	stack := boxes(s)
	return slices.Insert(stack, len(stack)-1, layout.Block(layout.Boxes{"Date", "Signature"}))
}
