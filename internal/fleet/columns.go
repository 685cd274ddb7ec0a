package fleet

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/xuri/excelize/v2"

	"beaconbench/encoder"
	"beaconbench/internal/order"
	"beaconbench/internal/text/prose"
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

// ownHeadings are those of the fields that only a list has.
var ownHeadings = map[field][]string{
	someSerial: {"serial number", "serial no", "serial nr", "ser no"},
	hexID: {
		"hex", "hex code", "15 hex", "15 hex id", "23 hex id", "beacon id", "beacon hex id",
		"elt id", "elt hex", "elt hex id", "uin",
	},
	raft:   {"life raft", "raft serial", "raft s/n", "raft number", "raft no", "raft id", "flotte", "livflotte"},
	renter: {"rented to", "rented by", "hirer", "hyrestagare"},
}

var fieldsByKey = sync.OnceValue(func() map[string]field {
	fields := map[string]field{}
	add := func(f field, headings []string) {
		fields[headingKey(string(f))] = f
		for _, heading := range headings {
			fields[headingKey(heading)] = f
		}
	}
	for f, headings := range ownHeadings {
		add(f, headings)
	}
	for _, f := range order.Fields {
		if f.Is(order.Coded) || f.Headings != nil {
			add(field(f.Name), f.Headings)
		}
	}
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
func fieldOf(heading string) field {
	key := headingKey(heading)
	if f, ok := fieldsByKey()[key]; ok || !addressHeading().MatchString(key) {
		return f
	}
	return encoder.Address
}

// addressHeading matches the keys of the many ways to head a 24-bit address, such as "Aircraft Address HEX".
var addressHeading = sync.OnceValue(func() *regexp.Regexp {
	const words, notation = `(aircraft|ac|icao|24|bits?|modes|transponder|xpdr|ssr|address|addr|code|id)*`, `(hex(adecimal)?|oct(al)?|bin(ary)?|base(8|16))`
	return regexp.MustCompile(`^` + notation + `?` + words + `(modes|24bit|icao24|(aircraft|ac|icao|transponder)addr(ess)?|(icao|address|transponder)(code)?` + notation + `)` + words + notation + `?` + words + `$`)
})

// A column is one column of a list.
type column struct {
	heading string
	field   field
	// coded is set for an item of the code.
	coded bool
	// why says, if the column is not read as its heading suggests, what it is instead.
	why string
	// chosen is set if the user gave the column its meaning.
	chosen bool
}

func letters(i int) string {
	name, _ := excelize.ColumnNumberToName(i + 1)
	return name
}

// named names a column by its place and its heading.
func (l *List) named(i int) string {
	return fmt.Sprintf("column %s (%s)", letters(i), l.columns[i].heading)
}

// place names a field's column as a spreadsheet does, or the column that it would need.
func (l *List) place(f field) string {
	if !l.has(f) {
		return fmt.Sprintf("a column headed %s", plainHeading(f))
	}
	return l.named(l.places[f][0])
}

// worded words the fields that a text mentions as columns.
func (l *List) worded(text prose.Text) string {
	return text.Worded(prose.InPlace(func(name string) string { return l.place(field(name)) }))
}

// blame words a row's fault, and puts its column before it.
func (l *List) blame(r *Row, err error) prose.Text {
	if errors.Is(err, errNoCountry) {
		// It mentions an option of the whole list, which is no column.
		return prose.Of(err)
	}
	text := l.worded(prose.Of(err))
	if f := field(order.FieldOf(err)); l.has(f) {
		text = l.named(l.at(r, f)) + ": " + text
	}
	return prose.Plain(text)
}

// in makes an error the fault of a field's cell.
func in(f field, err error) error {
	if err == nil {
		return nil
	}
	return order.Fault{Field: order.Name(f), Err: err}
}

// Brief says which columns were read, and what was added to their marks.
func (l *List) Brief() string {
	var read []string
	for _, c := range l.columns {
		switch {
		case c.field == "":
		case c.field == someSerial && l.has(beaconSerial):
			read = append(read, c.heading+" as the serial to code, only where a row cannot be coded any other way")
		case c.field == someSerial:
			read = append(read, c.heading+" as beacon serial (coded only where a row cannot be coded any other way)")
		case c.field == encoder.Serial:
			read = append(read, c.heading+" as the serial to code")
		case headingKey(c.heading) == headingKey(string(c.field)):
			read = append(read, c.heading)
		default:
			read = append(read, c.heading+" as "+strings.Replace(prose.Term(c.field), "beacon-", "beacon ", 1))
		}
	}
	return strings.TrimSpace("Read " + cmp.Or(strings.Join(read, ", "), "no column") + ". " + l.prefixed)
}

// Understood is [List.Brief], with what became of the other columns.
func (l *List) Understood() prose.Text {
	var doubts, carried []string
	for _, c := range l.columns {
		if c.why != "" {
			doubts = append(doubts, fmt.Sprintf("%s (%s)", c.heading, c.why))
		} else if c.field == "" {
			carried = append(carried, c.heading)
		}
	}
	text := prose.Plain(l.Brief())
	if len(doubts) > 0 {
		text = prose.Sprintf("%s Copied but not used: %s. If that is wrong, use ‹column FIELD=HEADING›.",
			text, strings.Join(doubts, ", "))
	}
	if most := 8; len(carried) > most+1 {
		carried = append(carried[:most], fmt.Sprintf("and %d more", len(carried)-most))
	}
	if len(carried) > 0 {
		text = prose.Sprintf("%s Copied but not used: %s.", text, strings.Join(carried, ", "))
	}
	return text
}
