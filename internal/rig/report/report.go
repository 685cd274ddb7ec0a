// Package report reads a tester's saved report by its content, since no maker's format is public.
//
// A file becomes rows of cells, whatever it was saved as. The rows become entries, each a label
// with what stands beside it, and an entry is taken only if its label, unit and band leave no
// doubt of what it is. All else is passed over, and if it could have been a reading, with a warning.
package report

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/printable"
	"beaconbench/internal/text/prose"
)

// MaxSize is the largest report, in bytes.
const MaxSize = 8 << 20

// ErrTooLarge is the error for a file of more than [MaxSize].
var ErrTooLarge = fmt.Errorf("it is larger than %d MiB, which is the limit for a tester's report", MaxSize>>20)

// A Report is all that was read of one.
type Report struct {
	// Bursts have each message once, and each ID that no message has.
	Bursts []device.Burst
	// Dated is set if it says when it was made.
	Dated bool
	bench.Report
}

// A reading is a report that is being read.
type reading struct {
	Report
	labels Labels
	now    time.Time
	// unsure are the lines that may have been readings, and failing those that the tester has failed.
	unsure, failing []string
	// contradicted are the headings that name another band than a frequency beneath them.
	contradicted []section
	// overAir is set if it says that the tester listened through an antenna.
	overAir bool
}

// Read reads a report. labels are those that a technician has explained. One with no message and no ID has no Bursts.
func Read(data []byte, labels Labels, now time.Time) (Report, error) {
	rows, err := rowsOf(data)
	if err != nil {
		return Report{}, err
	}
	entries := entriesOf(rows)
	r := reading{now: now}
	r.readTester(rows, entries)
	r.labels = labels.of(r.Tester)
	r.readBursts(entries)
	if !isStructured(rows) {
		r.readFigures(entries)
	} else if slices.ContainsFunc(rows, func(one row) bool { return namesFigures.MatchString(one.text()) }) {
		r.warn("The report is JSON or XML, from which no readings are taken. Save it as HTML, text or CSV, or type the readings.")
	}
	r.readDate(rows, entries)
	r.account(entries)
	simulated := slices.ContainsFunc(rows, func(one row) bool { return strings.Contains(one.text(), simulatorMark) })
	for i := range r.Bursts {
		r.Bursts[i].Source, r.Bursts[i].Simulated = "report", simulated
	}
	return r.Report, nil
}

var (
	structure    = regexp.MustCompile(`^(?:\{ *(?:"|$)|\[ *(?:\{|$)|<\?xml|<\w+[ >].*[<>]|<\w+>)`)
	namesFigures = regexp.MustCompile(`(?i)dbm|power|freq`)
)

// isStructured reports whether a report is a program's data, in which a figure's meaning lies in how it is nested.
func isStructured(rows []row) bool {
	first := slices.IndexFunc(rows, func(one row) bool { return len(one) > 0 })
	return first >= 0 && structure.MatchString(rows[first].text())
}

// Hex returns text itself, unless it is a pasted line or screen with one message or ID in it. Then it returns that.
func Hex(text string) string {
	if _, err := frame.Parse(text); err == nil {
		return text
	}
	r, err := Read([]byte(text), nil, time.Time{})
	if err != nil || len(r.Bursts) != 1 || r.Bursts[0].Damage != "" {
		return text
	}
	return r.Bursts[0].Message.String()
}

func rowsOf(data []byte) ([]row, error) {
	const mostRows = 20_000
	var rows []row
	var err error
	switch {
	case len(data) > MaxSize:
		return nil, ErrTooLarge
	case isPDF(data):
		rows, err = pdfRows(data)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")),
		bytes.HasPrefix(data, []byte(`{\rtf`)):
		err = errors.New("it is a spreadsheet's or a word processor's file. Save it as HTML, text, CSV or PDF")
	case bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")):
		err = errors.New("it is in UTF-32. Save it in UTF-8")
	default:
		if text := decode(data); isHTML(text) {
			rows = htmlRows(text)
		} else {
			rows = textRows(text)
		}
	}
	if len(rows) > mostRows {
		return nil, fmt.Errorf("it has more than %d lines, which is the limit for a tester's report", mostRows)
	}
	return rows, err
}

// account lists what became of each entry, and gathers the doubts into warnings.
func (r *reading) account(entries []*entry) {
	const mostLines, mostNamed = 200, 4
	for _, e := range entries {
		line := bench.ReportLine{Text: excerpt(e.String()), Label: e.name, Took: e.took, Why: e.why, Unitless: e.unitless()}
		line.Unsure, line.IsFigure = e.unsure, e.measured || e.unsure && kindOf(e.label) != ""
		if e.unsure && !slices.Contains(r.unsure, line.Text+": "+e.why) {
			r.unsure = append(r.unsure, line.Text+": "+e.why)
		}
		if e.saysFail() && !slices.Contains(r.failing, line.Text) {
			r.failing = append(r.failing, line.Text)
		}
		if len(r.Lines) < mostLines && !slices.Contains(r.Lines, line) {
			r.Lines = append(r.Lines, line)
		}
	}
	some := func(lines []string) string {
		if more := len(lines) - mostNamed; more > 0 {
			lines = append(lines[:mostNamed:mostNamed], fmt.Sprintf("and %d more", more))
		}
		return strings.Join(lines, "; ")
	}
	if r.unsure != nil {
		r.warn("Left out, and so not checked: %s. Use ‹assign› to say what a line is, or type the reading.", some(r.unsure))
	}
	if r.failing != nil {
		r.warn("The tester itself reports a failure: %s.", some(r.failing))
	}
}

func (r *reading) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, prose.Sprintf(format, args...))
}

// excerpt makes a report's text fit for a record.
func excerpt(text string) string {
	const longest = 100
	runes := []rune(printable.Line(strings.ToValidUTF8(text, "?")))
	if len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return cmp.Or(string(runes), "-")
}
