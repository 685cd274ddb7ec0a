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
	"beaconbench/internal/order"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/sheet"
)

// Options say how to read a list. All may be empty.
type Options struct {
	// Rules and Country are for the rows that give none.
	Rules, Country string
	// Encoding is that of a text file, and Sheet that of a workbook.
	Encoding, Sheet string
	// Columns settle what columns mean, each as FIELD=HEADING.
	Columns []string
	// Only keeps the rows of these marks, and Where those that have a HEADING=VALUE.
	Only, Where []string
}

// Check finds what is wrong with the options, before a list is read.
func (o Options) Check(s *shop.Shop) (err error) {
	if o.Rules != "" {
		_, err = s.Rules.Named(o.Rules)
	}
	if i := slices.IndexFunc(o.Where, func(text string) bool { return !strings.Contains(text, "=") }); i >= 0 {
		return prose.Errorf("‹where›: %q is not HEADING=VALUE", o.Where[i])
	}
	_, unread := parseChoices(o.Columns)
	return cmp.Or(new(encoder.Request).Set(encoder.Country, o.Country), err, unread)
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
	Warnings []prose.Text

	columns []column
	// places has the columns of each field, and twins is set if any field has several.
	places  map[field][]int
	twins   bool
	options Options
	// answered are the fields of an order that have a column, but for those that a Row or its code holds.
	answered []*order.Field
	// only has the marks that were asked for, by the key of each spelling.
	only map[string]string
	// prefixed tells of the marks that were completed.
	prefixed string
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
	Fault    prose.Text
	Warnings []string

	// Unconfirmed is set by an audit that had nothing to compare the ID with.
	Unconfirmed bool
	// Verified is the last real pass of the listed ID, if it has had one.
	Verified *Pass

	source sheet.Row
	mark   string // if it had to be completed
}

// A Cell is a value under its heading.
type Cell struct {
	Heading string `json:"heading"`
	Text    string `json:"text"`
}

// Read reads a list in CSV, TSV or XLSX.
func Read(r io.Reader, o Options) (*List, error) {
	choices, err := parseChoices(o.Columns)
	if err != nil {
		return nil, err
	}
	table, err := sheet.Read(r, o.forSheet(choices))
	if errors.Is(err, sheet.ErrNoHeader) {
		return nil, prose.Errorf("%w. Put headings above the list, such as tail, address, rules and hex id, or use ‹column mark=HEADING›", err)
	} else if err != nil {
		return nil, err
	}
	if n := len(table.Rows) - 1; n > 0 && isTotal(table.Rows[n].Cells[0]) {
		table.Warnings = append(table.Warnings, prose.Sprintf("Row %d looks like a total, and was left out", table.Rows[n].Number))
		table.Rows = table.Rows[:n]
	}
	l := &List{Rows: make([]Row, len(table.Rows)), Warnings: table.Warnings, places: map[field][]int{}, only: map[string]string{}, options: o}
	if l.columns, err = byHeadings(table.Header, choices, o); err != nil {
		return nil, err
	}
	l.byValues(table.Passed, table.Rows)
	for i, source := range table.Rows {
		r := &l.Rows[i]
		r.Number, r.source = source.Number, source
		r.Owner, r.Model, r.BeaconSerial = l.cell(r, owner), l.cell(r, model), given(l.cell(r, beaconSerial))
		if !l.has(beaconSerial) {
			r.BeaconSerial = given(l.cell(r, someSerial))
		}
	}
	for _, mark := range o.wanted() {
		l.only[headingKey(mark)], l.only[headingKey(cmp.Or(prefixed(mark, o.Rules, o.Country), mark))] = mark, mark
	}
	l.addPrefixes()
	switch l.keepWanted(); {
	case len(l.Rows) > 0:
		return l, nil
	case len(o.Only) > 0:
		return nil, prose.Errorf("no row has any of the tail numbers in ‹only›. Check them, and use ‹rules› if the list leaves out their prefix")
	case len(o.Where) > 0:
		return nil, prose.Errorf("no row matches ‹where›. Enter the whole cell, exactly as it is in the list")
	}
	return nil, errors.New("there are no rows below the headings")
}

func (o Options) forSheet(choices []choice) sheet.Options {
	meaning := func(heading string) field {
		if i := slices.IndexFunc(choices, func(c choice) bool {
			return c.heading != "" && c.field != "" && headingKey(c.heading) == headingKey(heading)
		}); i >= 0 {
			return choices[i].field
		}
		return fieldOf(heading)
	}
	options := sheet.Options{
		Known:    func(heading string) bool { return meaning(heading) != "" },
		Exact:    func(heading string) bool { f := meaning(heading); return f == encoder.Address || f == hexID },
		Encoding: o.Encoding, Sheet: o.Sheet,
	}
	if len(o.Only)+len(o.Where) > 0 {
		options.Pick = func(header []string) ([]sheet.Condition, error) {
			columns, err := byHeadings(header, choices, o)
			if err != nil {
				return nil, err
			}
			return o.conditions(columns)
		}
	}
	return options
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
	if l.has(f) {
		return r.source.Cells[l.at(r, f)]
	}
	return ""
}

// at returns the first of a field's columns that the row fills. The list must have the field.
func (l *List) at(r *Row, f field) int {
	for _, i := range l.places[f] {
		if given(r.source.Cells[i]) != "" {
			return i
		}
	}
	return l.places[f][0]
}

// value returns a cell as the encoder is to read it, or the default in its place.
func (l *List) value(r *Row, f field) string { return l.read(r, f, l.cell(r, f)) }

func (l *List) read(r *Row, f field, cell string) string {
	text := given(cell)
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
	case encoder.Mark:
		if r.mark != "" && cell == l.cell(r, f) {
			return r.mark
		}
	case encoder.Kind:
		return strings.TrimSuffix(text, ".")
	case encoder.Address:
		return wholeNumber(strings.TrimPrefix(text, "'"))
	case hexID:
		return strings.TrimPrefix(text, "'")
	case encoder.GPS, encoder.RLS, encoder.Tracking, encoder.Test, encoder.Short, encoder.ExternalPosition:
		return cmp.Or(truths[strings.ToLower(cmp.Or(text, cell))], text)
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

// errSlipped is looked for in a report that is read back as a list, so its wording is part of that format.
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
		return nil, in(encoder.Serial, fmt.Errorf("%w. If it is the number on the case, give its column the heading \"beacon serial\"", err))
	}
	return facts, in(encoder.Address, l.checkAddress(r))
}

// Answers returns what a row says for its job, beside its code and what the Row itself holds.
func (l *List) Answers(r *Row) order.Answers {
	if l.answered == nil {
		return nil
	}
	answers := order.Answers{}
	for _, f := range l.answered {
		text := l.value(r, field(f.Name))
		if f.IsSwitch() {
			text = cmp.Or(truths[strings.ToLower(text)], text)
		}
		answers.Set(f.Name, text)
	}
	return answers
}

// Aircraft returns the row's mark, or else its address.
func (l *List) Aircraft(r *Row) string {
	if r.Plan.Mark == "" && r.Plan.Address != 0 {
		return cmp.Or(r.mark, l.cell(r, encoder.Mark), r.Plan.Address.String())
	}
	return cmp.Or(r.Plan.Mark, r.mark, l.cell(r, encoder.Mark), l.cell(r, encoder.Address))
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
		if l.Rows[i].Faulty() {
			n++
		}
	}
	return n
}

// Faulty reports whether the row has a fault.
func (r *Row) Faulty() bool { return !r.Fault.IsZero() }

func (r *Row) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

func (r *Row) fault(format string, args ...any) {
	fault := prose.Sprintf(format, args...)
	if r.Faulty() {
		fault = prose.Sprintf("%s. Also, %s", r.Fault, fault)
	}
	r.Fault = fault
	r.Plan, r.Unconfirmed = encoder.Plan{}, false
}
