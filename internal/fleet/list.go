// Package fleet works on lists of aircraft and their beacons: it gives each row
// its code, audits the IDs that a list already has, and keeps a list as a queue
// of work for the bench.
package fleet

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/sheet"
)

// Options say how to read a list. All may be empty.
type Options struct {
	// Rules and Country are for the rows that give none.
	Rules, Country string
	// Encoding is that of a text file, and Sheet that of a workbook.
	Encoding, Sheet string
}

// Check finds what is wrong with the options, before a list is read.
func (o Options) Check(s *shop.Shop) (err error) {
	if o.Rules != "" {
		_, err = s.Rules.Named(o.Rules)
	}
	return cmp.Or(new(encoder.Request).Set(encoder.Country, o.Country), err)
}

// The largest list.
const (
	MaxBytes = sheet.MaxBytes
	MaxRows  = sheet.MaxRows
)

// A List is a shop's spreadsheet. One of Plan, Audit and Inventory fills in its rows.
type List struct {
	Rows []Row
	// Warnings are about the file as a whole.
	Warnings []string

	columns []column
	places  map[field]int
	options Options
}

// A Row is one beacon.
type Row struct {
	// Number is the one that a spreadsheet shows beside the row.
	Number                     int
	Owner, Model, BeaconSerial string

	// ID is the planned ID of a sound row, or in an audit the listed one.
	ID frame.ID
	// Plan is the coding that gives ID. A faulty row has none.
	Plan encoder.Plan
	// Fault says what is wrong with the row, if anything is.
	Fault    string
	Warnings []string

	// Unconfirmed is set by an audit that had nothing to compare the ID with.
	Unconfirmed bool
	// Verified is the last real pass of the listed ID, if it has had one.
	Verified *Pass

	source sheet.Row
}

// A Cell is a value under its heading.
type Cell struct {
	Heading string `json:"heading"`
	Text    string `json:"text"`
}

// Read reads a list in CSV, TSV or XLSX.
func Read(r io.Reader, o Options) (*List, error) {
	table, err := sheet.Read(r, sheet.Options{
		Known:    func(heading string) bool { return fieldOf(heading) != "" },
		Exact:    func(heading string) bool { f := fieldOf(heading); return f == encoder.Address || f == hexID },
		Encoding: o.Encoding, Sheet: o.Sheet,
	})
	if errors.Is(err, sheet.ErrNoHeader) {
		return nil, fmt.Errorf("%w. Put headings above the list, such as mark, address, rules and hex id", err)
	} else if err != nil {
		return nil, err
	}
	if n := len(table.Rows) - 1; n > 0 && isTotal(table.Rows[n].Cells[0]) {
		table.Warnings = append(table.Warnings, fmt.Sprintf("Row %d was taken for a total, and left out", table.Rows[n].Number))
		table.Rows = table.Rows[:n]
	}
	l := &List{Rows: make([]Row, len(table.Rows)), Warnings: table.Warnings, places: map[field]int{}, options: o}
	if l.columns, err = understand(table.Header); err != nil {
		return nil, err
	}
	if len(l.Rows) == 0 {
		return nil, errors.New("there are no rows beneath the headings")
	}
	for i, c := range l.columns {
		l.places[c.field] = i
	}
	for i, source := range table.Rows {
		r := &l.Rows[i]
		r.Number, r.source = source.Number, source
		r.Owner, r.Model, r.BeaconSerial = l.cell(r, owner), l.cell(r, model), given(l.cell(r, beaconSerial))
		if !l.has(beaconSerial) {
			r.BeaconSerial = given(l.cell(r, someSerial))
		}
	}
	return l, nil
}

func isTotal(cell string) bool {
	return slices.Contains([]string{"total", "totals", "grandtotal"}, headingKey(cell))
}

// given returns "" for the ways in which people write that there is no value.
func given(text string) string {
	if text == "-" || text == "–" || text == "—" || strings.EqualFold(text, "n/a") {
		return ""
	}
	return text
}

func (l *List) has(f field) bool {
	_, ok := l.places[f]
	return ok
}

// cell returns what the file itself says.
func (l *List) cell(r *Row, f field) string {
	if i, ok := l.places[f]; ok {
		return r.source.Cells[i]
	}
	return ""
}

// value returns a cell as the encoder is to read it, or the default in its place.
func (l *List) value(r *Row, f field) string {
	text := given(l.cell(r, f))
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		text = width.Fold.String(text)
	}
	switch f { //nolint:exhaustive // the others are read as they are
	case encoder.Rules:
		// A column headed Country as often holds SE as 265.
		if country := given(l.cell(r, encoder.Country)); text == "" && lettered(country) {
			return country
		}
		return cmp.Or(text, l.options.Rules)
	case encoder.Country:
		if lettered(text) {
			return ""
		}
		if text == "" && l.cell(r, encoder.Rules) == "" {
			return l.options.Country
		}
		return wholeNumber(text)
	case encoder.Unit, encoder.Serial, encoder.OperatorSerial, encoder.TAC, encoder.MMSI, someSerial:
		return wholeNumber(text)
	case encoder.Kind:
		return strings.TrimSuffix(text, ".")
	case encoder.Address, hexID:
		return strings.TrimPrefix(text, "'")
	case encoder.GPS, encoder.RLS, encoder.Tracking, encoder.Test, encoder.Short, encoder.ExternalPosition:
		return cmp.Or(truths[strings.ToLower(cmp.Or(text, l.cell(r, f)))], text)
	}
	return text
}

// truths are yes and no as people, and spreadsheets in other languages, write them.
var truths = func() map[string]string {
	words := map[string]string{}
	for word := range strings.FieldsSeq("yes y true 1 1.0 x ✓ ja wahr sant oui vrai tak prawda да истина כן") {
		words[word] = "yes"
	}
	for word := range strings.FieldsSeq("no n false 0 0.0 - – — nej nein falsch falskt non faux nie fałsz нет ложь לא") {
		words[word] = "no"
	}
	return words
}()

var errSlipped = errors.New("the row has more cells than there are headings, so they may have slipped. Put a cell that holds a separator in quotes")

// facts returns the items of the code that a row gives.
func (l *List) facts(r *Row) (bench.Facts, error) {
	// A report gives the spare cell a heading, so there only its error still tells.
	if r.source.Spills || slices.Contains(r.source.Cells, errSlipped.Error()) {
		return nil, errSlipped
	}
	facts := bench.Facts{encoder.Rules: l.value(r, encoder.Rules), encoder.Country: l.value(r, encoder.Country)}
	for _, c := range l.columns {
		if c.coded {
			facts[c.field] = l.value(r, c.field)
		}
	}
	maps.DeleteFunc(facts, func(_ field, text string) bool { return text == "" })
	if err := new(encoder.Request).Set(encoder.Serial, facts[encoder.Serial]); err != nil {
		return nil, fmt.Errorf("%w. If it is the number on the case, head its column \"beacon serial\"", err)
	}
	return facts, l.checkAddress(r)
}

// Aircraft returns the row's mark, or else its address.
func (l *List) Aircraft(r *Row) string {
	if r.Plan.Mark == "" && r.Plan.Address != 0 {
		return cmp.Or(l.cell(r, encoder.Mark), r.Plan.Address.String())
	}
	return cmp.Or(r.Plan.Mark, l.cell(r, encoder.Mark), l.cell(r, encoder.Address))
}

// Name returns the row's aircraft, or failing that its beacon.
func (l *List) Name(r *Row) string {
	return cmp.Or(l.Aircraft(r), l.cell(r, encoder.CallSign), l.cell(r, encoder.MMSI),
		strings.TrimSpace(l.cell(r, encoder.Operator)+" "+l.cell(r, encoder.Serial)), r.BeaconSerial)
}

// Carried returns the filled cells of a row that have no bearing on its job.
func (l *List) Carried(r *Row) (cells []Cell) {
	for i, c := range l.columns {
		if text := r.source.Cells[i]; text != "" && (c.field == raft || c.field == renter || c.field == "" && !isResult(c.heading)) {
			cells = append(cells, Cell{c.heading, text})
		}
	}
	return cells
}

// Faults returns how many rows are faulty.
func (l *List) Faults() (n int) {
	for i := range l.Rows {
		if l.Rows[i].Fault != "" {
			n++
		}
	}
	return n
}

func (r *Row) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

func (r *Row) fault(format string, args ...any) {
	if r.Fault != "" {
		r.Fault += ". Also, "
	}
	r.Fault += fmt.Sprintf(format, args...)
	r.Plan, r.Unconfirmed = encoder.Plan{}, false
}
