package fleet

import (
	"cmp"
	"errors"
	"fmt"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/prose"
)

// compare holds a row's columns of one meaning against each other. A difference in what is coded is an error.
func (l *List) compare(r *Row) error {
	for i := 0; l.twins && i < len(l.columns); i++ {
		c := l.columns[i]
		if !l.has(c.field) || c.field == owner {
			continue
		}
		first := l.at(r, c.field)
		if given(r.source.Cells[i]) == "" || i == first {
			continue
		}
		one, other := l.meant(r, first), l.meant(r, i)
		if headingKey(one) == headingKey(other) {
			continue
		}
		text := fmt.Sprintf("%s gives %s, but %s gives %s. Find out which is right, and correct the other", l.named(first), one, l.named(i), other)
		if c.coded || c.field == hexID {
			return errors.New(text)
		}
		r.warn("%s", prose.Plain(text).Sentence().WithoutStop())
	}
	return nil
}

// meant returns a cell in the one form that all its spellings share.
func (l *List) meant(r *Row, i int) string {
	f := l.columns[i].field
	text := l.read(r, f, r.source.Cells[i])
	switch f { //nolint:exhaustive // the others have one spelling
	case hexID:
		if id, err := frame.ParseID(text); err == nil {
			return id.Short().String()
		}
	case encoder.Address:
		if address, err := aircraft.ParseAddress(text); err == nil {
			return address.String()
		}
	case encoder.Rules:
		return cmp.Or(tables.ISOOf(text), text)
	case encoder.Mark:
		return cmp.Or(prefixed(text, l.value(r, encoder.Rules), l.value(r, encoder.Country)), text)
	}
	return text
}
