package fleet

import (
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/sheet"
)

// wanted returns the marks that Only names.
func (o Options) wanted() []string {
	marks := strings.FieldsFunc(strings.ToUpper(strings.Join(o.Only, ",")), func(r rune) bool { return r == ',' || r == ';' })
	for i, mark := range marks {
		marks[i] = strings.TrimSpace(mark)
	}
	return slices.DeleteFunc(marks, func(mark string) bool { return mark == "" })
}

// conditions says what a row must meet. Of several values for one heading, any will do.
func (o Options) conditions(columns []column) (all []sheet.Condition, err error) {
	values := map[int][]string{}
	for _, text := range o.Where {
		heading, value, _ := strings.Cut(text, "=")
		i, err := find(columns, strings.TrimSpace(heading))
		if err != nil {
			return nil, err
		}
		values[i] = append(values[i], strings.TrimSpace(value))
	}
	for i, some := range values {
		all = append(all, sheet.Condition{Column: i, Holds: func(cell string) bool {
			return slices.ContainsFunc(some, func(value string) bool { return strings.EqualFold(cell, value) })
		}})
	}
	if len(o.Only) == 0 {
		return all, nil
	}
	i := slices.IndexFunc(columns, func(c column) bool { return c.field == encoder.Mark })
	if i < 0 {
		return nil, prose.Errorf("‹only› needs a column of tail numbers. Use ‹column mark=HEADING› to choose it")
	}
	// Either the list or the user may leave the prefix out.
	keys := map[string]bool{}
	for _, mark := range o.wanted() {
		keys[headingKey(mark)], keys[headingKey(prefixed(mark, o.Rules, o.Country))] = true, true
		for _, r := range aircraft.RegistersOf(aircraft.Mark(mark)) {
			keys[strings.TrimPrefix(headingKey(mark), headingKey(r.Prefix))] = true
		}
	}
	delete(keys, "")
	return append(all, sheet.Condition{Column: i, Holds: func(cell string) bool { return keys[headingKey(cell)] }}), nil
}

// picked reports whether the user asked for a mark.
func (l *List) picked(mark string) bool {
	_, ok := l.only[headingKey(mark)]
	return ok
}

// keepWanted drops the rows whose bare marks proved to be another register's, and warns of the marks that no row has.
func (l *List) keepWanted() {
	if len(l.options.Only) == 0 {
		return
	}
	found := map[string]bool{}
	l.Rows = slices.DeleteFunc(l.Rows, func(r Row) bool {
		written, whole := l.only[headingKey(l.cell(&r, encoder.Mark))], l.only[headingKey(l.value(&r, encoder.Mark))]
		found[written], found[whole] = true, true
		return written+whole == ""
	})
	if missing := slices.DeleteFunc(l.options.wanted(), func(mark string) bool { return found[mark] }); len(missing) > 0 {
		l.Warnings = append(l.Warnings, prose.Sprintf("No row was found for %s", strings.Join(missing, ", ")))
	}
}
