package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/history"
	"beaconbench/internal/order"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/shop"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// The columns that only a list of customers has. To a plan or an audit they are carried through.
const (
	phone          field = "phone"
	email          field = "email"
	aircraftType   field = "aircraft-type"
	maker          field = "beacon-maker"
	batteryExpiry  field = "battery-expiry"
	lastInspection field = "last-inspection"
)

var customerHeadings = map[field][]string{
	phone:        {"telephone", "tel", "mobile", "cell", "phone number", "phone no", "owner phone", "customer phone", "telefon"},
	email:        {"mail", "email address", "owner email", "customer email"},
	aircraftType: {"a/c type", "aircraft model", "type"},
	maker:        {"elt make", "elt maker", "elt manufacturer", "beacon make", "beacon manufacturer"},
	batteryExpiry: {
		"battery", "battery date", "battery due", "battery exp", "battery expires", "battery expiration",
		"battery expiry date", "battery expiration date", "batt exp", "batt due", "elt battery",
	},
	lastInspection: {
		"inspected", "inspection date", "last inspected", "last inspection date", "last insp", "last annual",
		"last test", "last tested", "last elt inspection",
	},
}

// Customers is a shop's own list of the aircraft that it looks after.
type Customers struct {
	*List
	// Added is how many rows Import has recorded, and Known how many it had before.
	Added, Known int

	dates map[field]calendar.Column
}

// ReadCustomers is [Read] for such a list.
func ReadCustomers(r io.Reader, o Options) (*Customers, error) {
	chosen := map[string]field{}
	o.Columns = slices.DeleteFunc(slices.Clone(o.Columns), func(choice string) bool {
		name, heading, _ := strings.Cut(choice, "=")
		f := customerField(name)
		if f != "" {
			chosen[headingKey(heading)] = f
		}
		return f != ""
	})
	l, err := Read(r, o)
	if err != nil {
		return nil, err
	}
	if !l.has(encoder.Mark) {
		return nil, prose.Errorf("the list has no column of tail numbers. Give that column the heading \"tail\", or use ‹column mark=HEADING›")
	}
	c := &Customers{List: l, dates: map[field]calendar.Column{}}
	for i, column := range l.columns {
		f := cmp.Or(chosen[headingKey(column.heading)], customerField(column.heading))
		if f != "" && column.field == "" {
			l.columns[i].field, l.columns[i].why = f, ""
			l.places[f] = append(l.places[f], i)
		}
	}
	for _, f := range []field{batteryExpiry, lastInspection} {
		var column calendar.Column
		for i := range l.Rows {
			column.Learn(l.cell(&l.Rows[i], f))
		}
		c.dates[f] = column
	}
	return c, nil
}

func customerField(heading string) field {
	for f, headings := range customerHeadings {
		is := func(other string) bool { return headingKey(other) == headingKey(heading) }
		if is(string(f)) || slices.ContainsFunc(headings, is) {
			return f
		}
	}
	return ""
}

// Import records each row that the history does not have yet. A row with no mark is a
// fault; any other cell that cannot be read is left out, with a warning.
func (c *Customers) Import(ctx context.Context, s *shop.Shop) error {
	details, err := s.Signatory()
	if err != nil {
		return err
	}
	var records []*bench.Record
	periodic := map[*national.Rules]checklist.List{}
	for i := range c.Rows {
		row := &c.Rows[i]
		r, rules, err := c.record(row, s, details)
		if err != nil {
			row.fault("%s", c.blame(row, err))
			continue
		}
		if _, found := periodic[rules]; !found {
			periodic[rules] = periodicChecklist(s, rules)
		}
		if last := c.date(row, lastInspection, calendar.Of(s.Now()).Past); last != "" {
			list := periodic[rules]
			r.Due = append(r.Due, bench.Inspection{
				Name: list.Name, Title: list.Title, Months: list.Months, CalendarMonths: list.CalendarMonths,
			}.NextAfter(last))
		}
		records = append(records, r)
	}
	return c.save(ctx, s, records)
}

func (c *Customers) save(ctx context.Context, s *shop.Shop, records []*bench.Record) error {
	all := len(records)
	err := s.History(ctx, func(state *history.State) {
		records = slices.DeleteFunc(records, func(r *bench.Record) bool {
			event := r.Event()
			return state.HasListed(&event)
		})
	})
	if err != nil && !errors.Is(err, logbook.ErrAltered) {
		return err
	}
	c.Known = all - len(records)
	// A few at a time, so that a job can be saved meanwhile.
	const batchSize = 250
	for batch := range slices.Chunk(records, batchSize) {
		if err := s.Keep(ctx, batch...); err != nil {
			return err
		}
		c.Added += len(batch)
		c.Warnings = append(c.Warnings, prose.PlainAll(batch[0].Notices)...)
	}
	return nil
}

func (c *Customers) record(row *Row, s *shop.Shop, details bench.Details) (*bench.Record, *national.Rules, error) {
	if row.source.Spills {
		return nil, nil, errSlipped
	}
	facts := bench.Facts{encoder.Mark: c.value(row, encoder.Mark), encoder.Rules: c.value(row, encoder.Rules)}
	known, err := facts.Known()
	if err == nil && known.Mark == "" {
		err = errors.New("the row names no aircraft")
	}
	if err != nil {
		return nil, nil, in(encoder.Mark, err)
	}
	for _, item := range []encoder.Item{encoder.Kind, encoder.Unit} {
		more, err := known.Facts.With(item, c.value(row, item)).Known()
		if c.readable(row, item, err) {
			known = more
		}
	}
	details.Owner, details.BeaconModel, details.BeaconSerial = given(row.Owner), given(row.Model), row.BeaconSerial
	details.Phone, details.Email = c.value(row, phone), c.value(row, email)
	details.AircraftType, details.BeaconMaker = c.value(row, aircraftType), c.value(row, maker)
	details.BatteryExpiry = c.date(row, batteryExpiry, calendar.Of(s.Now()).Coming)
	r := bench.Note(bench.List, known.Aircraft(), details, s.Now())
	if c.value(row, hexID) != "" {
		id, err := c.listedID(row)
		if c.readable(row, hexID, err) {
			r.IntendedID = id
		}
	}
	rules, err := s.Rules.Named(cmp.Or(facts[encoder.Rules], aircraft.Home(known.Mark, 0)))
	if err != nil {
		rules = national.None
	}
	return &r, rules, nil
}

// readable warns of a cell that could not be read, and reports whether it could.
func (c *Customers) readable(row *Row, f field, err error) bool {
	if err != nil {
		row.warn("%s. It was left out", c.blame(row, in(f, err)))
	}
	return err == nil
}

func (c *Customers) date(row *Row, f field, parse func(string) (calendar.Date, error)) calendar.Date {
	text, err := c.dates[f].YearFirst(c.value(row, f))
	var date calendar.Date
	if err == nil && text != "" {
		date, err = parse(text)
	}
	if !c.readable(row, f, err) {
		return ""
	}
	return date
}

// periodicChecklist returns the country's recurring inspection, or else one of a year.
func periodicChecklist(s *shop.Shop, rules *national.Rules) checklist.List {
	lists, err := checklist.In(s.Dir).Get(order.CountrysChecklist(s, rules))
	if err == nil && lists[0].Months > 0 {
		return *lists[0]
	}
	return checklist.List{Title: "Yearly inspection", Months: 12}
}

// Tally sums an import up.
func (c *Customers) Tally() string {
	faulty := len(c.Rows) - c.Added - c.Known
	return fmt.Sprintf("Rows: %d. Added: %d. Already here: %d. Left out: %d.", len(c.Rows), c.Added, c.Known, faulty)
}
