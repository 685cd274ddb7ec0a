package fleet

import (
	"cmp"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconbench/encoder"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/sheet"
)

// A Report is a list with its results, as a table that can be read back as a list.
type Report struct {
	list    *List
	columns []output
}

// An output is one column of a report.
type output struct {
	heading string
	text    func(*Row) string
}

// isResult reports whether a report wrote the column, so that the next one replaces it.
func isResult(heading string) bool {
	return slices.Contains([]string{"row", "listed_id", "coding", "message", "result", "id_says", "last_verified", "last_record", "error", "warnings"}, heading)
}

// PlanReport returns the list as [List.Plan] left it.
func (l *List) PlanReport() Report {
	results := []output{
		{"coding", func(r *Row) string { return string(r.Plan.Message.Protocol()) }},
		{"message", (*Row).Message},
	}
	if l.has(hexID) {
		results = append(results, output{"listed_id", func(r *Row) string { return l.cell(r, hexID) }})
	}
	return l.report(func(r *Row) string { return r.ID.String() }, results...)
}

// AuditReport returns the list as [List.Audit] left it.
func (l *List) AuditReport() Report {
	return l.report(l.idOrCell, output{"result", (*Row).Result}, output{"id_says", (*Row).Says},
		output{"last_verified", (*Row).LastVerified}, output{"last_record", func(r *Row) string {
			if r.Verified == nil {
				return ""
			}
			return strconv.Itoa(r.Verified.Record)
		}})
}

func (l *List) idOrCell(r *Row) string { return cmp.Or(r.ID.String(), l.asListed(r, hexID)) }

// asListed returns a cell for writing. Hex that was refused for being stored as
// a number keeps a decimal point, so that it is not believed when read back as text.
func (l *List) asListed(r *Row, f field) string {
	text := l.cell(r, f)
	if l.numeric(r, f) && allDigits(text) && (f == hexID || l.checkAddress(r) != nil) {
		return text + ".0E+00"
	}
	return text
}

func (l *List) report(id func(*Row) string, results ...output) Report {
	columns := []output{{"row", func(r *Row) string { return strconv.Itoa(r.Number) }}, {"hex_id", id}}
	// The defaults are written out, so that the report means the same without them.
	defaults := map[field]string{encoder.Rules: l.options.Rules, encoder.Country: l.options.Country}
	for _, f := range []field{encoder.Rules, encoder.Country} {
		if defaults[f] != "" && !l.has(f) {
			columns = append(columns, output{string(f), func(r *Row) string { return l.value(r, f) }})
		}
	}
	for i, c := range l.columns {
		text := func(r *Row) string { return r.source.Cells[i] }
		switch {
		case c.field == hexID, isResult(c.heading):
			continue
		case c.field == encoder.Address:
			text = func(r *Row) string {
				if i != l.at(r, c.field) {
					return r.source.Cells[i]
				}
				return l.asListed(r, c.field)
			}
		case defaults[c.field] != "":
			text = func(r *Row) string { return cmp.Or(r.source.Cells[i], l.value(r, c.field)) }
		}
		// So is what the user said of the columns, and what was made of a country.
		heading := c.heading
		if c.chosen && c.field != "" {
			heading = plainHeading(c.field)
		} else if c.field == "" && fieldOf(heading) != "" && (c.chosen || fieldOf(heading) == encoder.Country) {
			heading += " (not read)"
		}
		columns = append(columns, output{heading, text})
	}
	return Report{l, slices.Concat(columns, results, remarks)}
}

var remarks = []output{
	{"error", func(r *Row) string { return r.Fault.Worded(prose.OnPaper) }},
	{"warnings", func(r *Row) string { return strings.Join(r.Warnings, " | ") }},
}

// Header returns the headings.
func (t Report) Header() []string {
	header := make([]string, len(t.columns))
	for i, c := range t.columns {
		header[i] = c.heading
	}
	return header
}

// Rows yields the cells of each row, in a slice that is reused.
func (t Report) Rows() iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		cells := make([]string, len(t.columns))
		for i := range t.list.Rows {
			for j, c := range t.columns {
				cells[j] = c.text(&t.list.Rows[i])
			}
			if !yield(cells) {
				return
			}
		}
	}
}

// WriteCSV writes the report for a program to read.
func (t Report) WriteCSV(w io.Writer) error { return sheet.WriteCSV(w, t.Header(), t.Rows()) }

// Write writes the report as a file with the given ending.
func (t Report) Write(w io.Writer, ending string) error {
	return sheet.Write(w, ending, t.Header(), t.Rows())
}

// Message returns the message to program in hex, or "" if the row has no plan.
func (r *Row) Message() string {
	if r.Plan.Message.IsZero() {
		return ""
	}
	return r.Plan.Message.String()
}

// Result returns the outcome of an audit in a word.
func (r *Row) Result() string {
	switch {
	case r.Faulty():
		return "fault"
	case r.Unconfirmed:
		return "unconfirmed"
	}
	return "fits"
}

// LastVerified returns the day of the ID's last real pass, or "never".
func (r *Row) LastVerified() string {
	switch {
	case r.Verified == nil:
		return "never"
	case r.Verified.IDOnly:
		return r.Verified.Time.Format(time.DateOnly) + " (ID check only)"
	}
	return r.Verified.Time.Format(time.DateOnly)
}
