package forms

import (
	"cmp"
	"io"
	"strings"
	"time"

	"beaconbench/internal/paper"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/prose"
)

// Text returns the sheet as plain text, safe for a terminal. A telegram is
// given bare and unwrapped, ready to send, with any gaps listed after it.
func (s *Sheet) Text() string {
	if s.Form == entry {
		return layout.Document{Title: s.Form.Title, Blocks: s.body()}.Text()
	}
	if s.Form.heading == "" {
		return s.document().Text()
	}
	return strings.TrimSpace(strings.Join(s.telegram(), "\n")+"\n\n"+s.telegramGaps()) + "\n"
}

// PDF writes the sheet, or its labels. warnings name any characters that could not be printed.
func (s *Sheet) PDF(w io.Writer, o paper.Options) (warnings []string, err error) {
	if o.Labels && s.Form.Sticks() {
		return o.Tags(w, s.Form.Title, s.date, s.Tags()...)
	}
	for _, b := range s.beacons {
		o = o.For(b.aircraft.Mark, cmp.Or(b.rules, cmp.Or(tables.CountryOf(int(b.message.Country())).ISO...)))
	}
	return o.PDF(w, s.document())
}

// Tags returns what is stuck on, for a form that [Form.Sticks].
func (s *Sheet) Tags() []layout.Tag { return s.Form.tags(s) }

func (s *Sheet) body() layout.Stack {
	if s.Form.body != nil {
		return s.Form.body(s)
	}
	var stack layout.Stack
	for _, tag := range s.Tags() {
		stack = append(stack, tag)
	}
	return stack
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
	if s.Form.ownPaper {
		d.Blocks, d.Issuer, d.Scale = nil, paper.IssuerOf(s.shop), 1.2
	}
	footer := []string{s.Form.Title}
	var notes layout.Stack
	for _, b := range s.beacons {
		footer = append(footer, b.id.String())
	}
	d.Footer = prose.List(" · ", append(footer, "beaconbench")...)
	if s.Simulated {
		d.Watermark = "SIMULATED"
		d.Blocks = append(d.Blocks, layout.Notice{Text: "SIMULATED. Not about any real beacon: do not send or use it.", Alert: true})
	}
	for _, warning := range s.Warnings {
		d.Blocks = append(d.Blocks, layout.Notice{Text: "WARNING: " + warning.Worded(prose.OnPaper)})
	}
	for _, note := range s.Notes {
		if !s.Form.ownPaper {
			notes = append(notes, layout.Paragraph{Text: note})
		}
	}
	d.Blocks = append(d.Blocks, s.body(), layout.Titled(notesHeading, notes))
	return d
}

// boxes sets each section as labelled boxes. One that is needed and empty has a star, to be filled in by hand.
func boxes(s *Sheet) layout.Stack {
	var stack layout.Stack
	rest := s.Entries
	for _, part := range s.Form.sections {
		entries := rest[:len(part.items)]
		rest = rest[len(entries):]
		if entries[0].unused {
			continue
		}
		fields := layout.Fields{Across: part.across}
		for _, e := range entries {
			field := layout.Field{Label: e.Label, Text: e.Value, Code: e.hex}
			if e.Missing() {
				field.Label += " *"
			}
			fields.Fields = append(fields.Fields, field)
		}
		stack = append(stack, layout.Titled(part.heading, fields))
	}
	if len(s.Missing()) > 0 {
		stack = append(stack, layout.Space(3), layout.Paragraph{Text: "* Still to be filled in.", Style: layout.Quiet})
	}
	return stack
}

// signedBoxes is boxes, with room to sign.
func signedBoxes(s *Sheet) layout.Stack { return append(boxes(s), layout.Boxes{"Date", "Signature"}) }
