package fleet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/xuri/excelize/v2"

	"beaconbench/encoder"
	"beaconbench/internal/order"
	"beaconbench/internal/text/printable"
)

// A field is what a column means: a field of an order, or one of a list's own.
type field = encoder.Item

const (
	owner        = field(order.Owner)
	model        = field(order.BeaconModel)
	beaconSerial = field(order.BeaconSerial)

	hexID  field = "hex id"
	raft   field = "raft"
	renter field = "renter"
	// someSerial is headed in a way that does not say which serial it is.
	someSerial field = "s/n"
)

var fieldsByKey = sync.OnceValue(func() map[string]field {
	headings := map[field]string{
		someSerial: "serial number, serial no, serial nr, ser no",
		hexID:      "hex, hex code, 15 hex, 15 hex id, 23 hex id, beacon id, beacon hex id, elt id, elt hex, elt hex id, uin",
		raft:       "life raft, raft serial, raft s/n, raft number, raft no, raft id, flotte, livflotte",
		renter:     "rented to, rented by, hirer, hyrestagare",
	}
	for _, f := range order.Where(func(f *order.Field) bool { return f.Is(order.Coded) || f.Headings != "" }) {
		headings[field(f.Name)] = f.Headings
	}
	fields := map[string]field{}
	for f, names := range headings {
		for name := range strings.SplitSeq(string(f)+", "+names, ", ") {
			fields[headingKey(name)] = f
		}
	}
	delete(fields, "")
	return fields
})

// headingKey keeps only the letters and digits of a heading.
func headingKey(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, strings.ReplaceAll(heading, "#", "no"))
}

// fieldOf returns "" for a column that is only carried through.
func fieldOf(heading string) field { return fieldsByKey()[headingKey(heading)] }

// A column is one column of a list.
type column struct {
	heading string
	field   field
	// coded is set for an item of the code.
	coded bool
}

// place names a field's column as a spreadsheet does, or the column that it would need.
func (l *List) place(f field) string {
	i, ok := l.places[f]
	if !ok {
		return fmt.Sprintf("a column headed %s", f)
	}
	letters, _ := excelize.ColumnNumberToName(i + 1)
	return "column " + letters
}

// worded words the fields that a text mentions as columns.
func (l *List) worded(text string) string {
	return printable.Mentions(text, func(name, value string) string {
		return strings.TrimPrefix(value+" in "+l.place(field(name)), " in ")
	})
}

// blame words a row's fault, and puts its column before it.
func (l *List) blame(r *Row, err error) string {
	if errors.Is(err, errNoCountry) {
		return err.Error()
	}
	if fault, _ := errors.AsType[order.Fault](order.Blame("", err)); l.cell(r, field(fault.Field)) != "" && fault.Field != "" {
		return l.place(field(fault.Field)) + ": " + l.worded(err.Error())
	}
	return l.worded(err.Error())
}

// understand gives each column its meaning, and each a heading of its own.
func understand(header []string) ([]column, error) {
	columns := make([]column, len(header))
	for i, heading := range header {
		c := column{heading: heading, field: fieldOf(heading)}
		if f := order.Named(order.Name(c.field)); f != nil {
			c.coded = f.Is(order.Coded)
		}
		if j := slices.IndexFunc(columns, func(o column) bool { return o.field == c.field }); c.field != "" && j >= 0 {
			return nil, fmt.Errorf("the columns %q and %q both give the %s. Rename one of them", header[j], heading, c.field)
		}
		if heading == "" || slices.Contains(header[:i], heading) {
			c.heading = strings.TrimSpace(fmt.Sprintf("%s column %d", heading, i+1))
		}
		columns[i] = c
	}
	return columns, nil
}

// Understood says how each column was understood.
func (l *List) Understood() string {
	var read, carried []string
	for _, c := range l.columns {
		switch {
		case c.field == "":
			carried = append(carried, c.heading)
		case c.field == someSerial && l.has(beaconSerial):
			read = append(read, c.heading+" as the serial to code, only where a row can be coded no other way")
		case c.field == someSerial:
			read = append(read, c.heading+" as beacon serial (coded only where a row can be coded no other way)")
		case c.field == encoder.Serial:
			read = append(read, c.heading+" as the serial to code")
		case headingKey(c.heading) == headingKey(string(c.field)):
			read = append(read, c.heading)
		default:
			read = append(read, c.heading+" as "+strings.Replace(string(c.field), "beacon-", "beacon ", 1))
		}
	}
	text := "Read " + strings.Join(read, ", ") + "."
	if len(carried) > 0 {
		text += " Only carried through: " + strings.Join(carried, ", ") + "."
	}
	return text
}
