package fleet

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"beaconbench/encoder"
	"beaconbench/internal/order"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/sheet"
)

// Carry is the meaning of a column that is only carried through.
const Carry = "none"

// Meanings returns what a column can be read as.
func Meanings() []string {
	names := []string{Carry, string(encoder.Mark), string(encoder.Address), string(hexID), string(beaconSerial)}
	for _, f := range slices.Sorted(maps.Values(fieldsByKey())) {
		if !slices.Contains(names, string(f)) {
			names = append(names, string(f))
		}
	}
	return names
}

// A Column is a heading, one of the [Meanings], and what speaks for or against that.
type Column struct{ Heading, Meaning, Example, Doubt string }

// Columns returns how each column was understood.
func (l *List) Columns() []Column {
	all := make([]Column, len(l.columns))
	for i, c := range l.columns {
		all[i] = Column{Heading: c.heading, Meaning: cmp.Or(string(c.field), Carry), Doubt: c.why}
		if j := slices.IndexFunc(l.Rows, func(r Row) bool { return r.source.Cells[i] != "" }); j >= 0 {
			all[i].Example = l.Rows[j].source.Cells[i]
		}
	}
	return all
}

// plainHeading returns a heading that can mean nothing but the field.
func plainHeading(f field) string {
	return cmp.Or(map[field]string{encoder.Serial: "serial to code", encoder.Operator: "operator code", encoder.Country: "country code"}[f], string(f))
}

// A choice is a meaning that the user gives to a heading. With no heading, it says that no column has the meaning.
type choice struct {
	field   field
	heading string
}

func parseChoices(texts []string) ([]choice, error) {
	choices := make([]choice, len(texts))
	for i, text := range texts {
		name, heading, ok := strings.Cut(text, "=")
		if choices[i] = (choice{fieldOf(name), strings.TrimSpace(heading)}); !ok || choices[i].field == "" && headingKey(name) != Carry {
			return nil, prose.Errorf("‹column›: %q is not FIELD=HEADING. The fields are: %s", text, strings.Join(Meanings(), ", "))
		}
	}
	return choices, nil
}

// find returns the place of a heading, as written or else loosely.
func find(columns []column, heading string) (int, error) {
	var headings []string
	for _, c := range columns {
		headings = append(headings, c.heading)
	}
	i := slices.Index(headings, heading)
	if i < 0 {
		i = slices.IndexFunc(headings, func(h string) bool { return headingKey(h) == headingKey(heading) })
	}
	if i < 0 {
		return 0, fmt.Errorf("no column is headed %q. The headings are: %s", heading, strings.Join(headings, ", "))
	}
	return i, nil
}

// byHeadings gives each column a heading of its own, and the meaning that the user or the header gives it.
func byHeadings(header []string, choices []choice, o Options) ([]column, error) {
	columns := make([]column, len(header))
	for i, heading := range header {
		if columns[i] = (column{heading: heading, field: fieldOf(heading)}); heading == "" || slices.Contains(header[:i], heading) {
			columns[i].heading = strings.TrimSpace(fmt.Sprintf("%s column %d", heading, i+1))
		}
	}
	setAsideAirframes(columns, o)
	for _, want := range choices {
		for i, c := range columns {
			if c.field == want.field && c.field != "" && !c.chosen {
				columns[i] = column{heading: c.heading, chosen: true}
			}
		}
		if want.heading == "" {
			continue
		}
		i, err := find(columns, want.heading)
		if err != nil {
			return nil, err
		}
		columns[i] = column{heading: columns[i].heading, field: want.field, chosen: true}
	}
	return columns, nil
}

// patterns are matched against the keys of headings, or against cells.
var patterns = sync.OnceValue(func() (p struct{ airframe, ownSerial, beacon, postal, craft, date *regexp.Regexp }) {
	p.airframe = regexp.MustCompile(`engines?($|[^e])|^eng(num|manu|mfr|type|model|count)|^no(of)?eng|propeller|^prop(manu|model)|mto[wm]|maxt?o?weight|weights?(kg|lbs?)?$|takeoff|seats|airworth|` +
		`(year|yr)(of)?(mfr|mfg|manu|built|build|construction)|(mfr|mfg|build|manufactured?)year|^built$|firstflight|baujahr|triebwerk|icao(aircraft)?type|typecode|mfrmdl`)
	p.ownSerial = regexp.MustCompile(`^msn$|^(aircraft|airframe|ac)(serial|sn)|^construction(no|number)`)
	p.beacon = regexp.MustCompile(`^elt|elt$|beacon|battery|plb|epirb|raft[^t]*weight`)
	p.postal = regexp.MustCompile(`street|city|zip|postcode|postalcode|suburb`)
	p.craft = regexp.MustCompile(`(?i)plane|heli|rotor|glider|balloon|wing|jet|piston|\d\d`)
	p.date = regexp.MustCompile(`^\d{1,4}[-./]\d\d?[-./]\d{2,4}\b`)
	return p
})

// setAsideAirframes takes from the beacon the plain headings that, in a list of airframes, are the aircraft's.
func setAsideAirframes(columns []column, o Options) {
	p := patterns()
	has := func(pattern *regexp.Regexp) bool {
		return slices.ContainsFunc(columns, func(c column) bool {
			key := headingKey(c.heading)
			return pattern.MatchString(key) && !p.beacon.MatchString(key)
		})
	}
	airframes := has(p.airframe)
	for i, c := range columns {
		var why string
		switch key := headingKey(c.heading); {
		case key == "country" && has(p.postal) && (airframes || o.Rules != ""):
			why = "the owner's"
		case !airframes:
		case (key == "serial" || c.field == someSerial) && !has(p.ownSerial), key == "model":
			why = "the airframe's"
		case key == "operator", key == "callsign":
			why = "the aircraft's"
		}
		if why != "" {
			columns[i] = column{heading: c.heading, why: why}
		}
	}
}

// unlike reports whether a cell is plainly another kind of thing than the field holds.
// A slip or damage is not that: it must stay a fault, or its row would get another code.
func unlike(f field, cell string) bool {
	truth, date := truths[strings.ToLower(cell)] != "", patterns().date.MatchString(cell)
	words := len(strings.FieldsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) || strings.ContainsRune("abcdefxoABCDEFXO", r) }))
	phrase := strings.Contains(cell, " ") && words > 1
	switch f { //nolint:exhaustive // any text may be meant for the others
	case encoder.Mark:
		return truth && !allDigits(cell) || date || len(cell) > 12 && phrase
	case encoder.Address:
		return truth || date || phrase
	case hexID:
		return truth || date || phrase || len(cell) == 6 && words == 0
	case encoder.Operator:
		return utf8.RuneCountInString(cell) > 4
	case encoder.Kind:
		return patterns().craft.MatchString(cell)
	case encoder.Rules, encoder.Country:
		return date || strings.EqualFold(cell, "IFR") || strings.EqualFold(cell, "VFR") || strings.HasPrefix(strings.ToLower(cell), "part ")
	case encoder.Unit, encoder.TAC, encoder.MMSI:
		return date || words > 0 && len(cell) > 8
	case encoder.Test, encoder.Short:
		return date || !truth && len(cell) > 5
	}
	return false
}

// byValues sets aside the columns that mostly hold what their headings cannot mean, and files the others under their fields.
func (l *List) byValues(rows ...[]sheet.Row) {
	const enough = 1000
	for i := range l.columns {
		c := &l.columns[i]
		var filled, misfits int
		var example string
		for _, some := range rows {
			for j := 0; j < len(some) && filled < enough && c.field != "" && !c.chosen; j++ {
				if cells := some[j].Cells; i < len(cells) && given(cells[i]) != "" {
					if filled++; unlike(c.field, cells[i]) {
						misfits, example = misfits+1, cmp.Or(example, cells[i])
					}
				}
			}
		}
		if misfits > 0 && 2*misfits >= filled {
			*c = column{heading: c.heading, why: fmt.Sprintf("%.20q is not a valid %s", example, prose.Term(plainHeading(c.field)))}
		}
		// Beside a beacon's model, a plain one is the aircraft's.
		if c.field == model && !c.chosen && headingKey(c.heading) == "model" && slices.ContainsFunc(l.columns, func(o column) bool { return o.field == model && o != *c }) {
			*c = column{heading: c.heading, why: "the airframe's"}
		}
		if f := order.Named(order.Name(c.field)); f != nil {
			c.coded = f.Is(order.Coded)
			onRow := c.field == owner || c.field == model || c.field == beaconSerial
			if !c.coded && !onRow && !l.has(c.field) {
				l.answered = append(l.answered, f)
			}
		}
		if c.field != "" {
			l.places[c.field] = append(l.places[c.field], i)
			l.twins = l.twins || len(l.places[c.field]) > 1
		}
	}
}
