package fleet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"beaconbench/encoder"
	"beaconbench/frame"
)

// What a spreadsheet does to hex that looks like a number cannot be undone, so it is only caught.

const retype = "Format the column as text, and type it again from the original document"

var scientificForm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\d+([.,]\d+[eE][+-]?|[eE][+-])\d+$`)
})

func scientific(text string) bool {
	return strings.ContainsAny(text, ".,+-") && strings.ContainsAny(text, "eE") && scientificForm().MatchString(text)
}

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func lettered(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

// wholeNumber drops the .0 of a number that has been a float. It leaves 1.000, which may be a thousand.
func wholeNumber(text string) string {
	if i := strings.IndexAny(text, ".,"); i > 0 && (text[i+1:] == "0" || text[i+1:] == "00") {
		return text[:i]
	}
	return text
}

func (l *List) numeric(r *Row, f field) bool {
	return l.has(f) && slices.Contains(r.source.Numeric, l.at(r, f))
}

// mayBePower reports whether an address of good length is also what one with an
// E in it comes to: 7380E2 is 738000, and 4000E4 is 40000000, which is octal.
func mayBePower(address string) bool {
	return allDigits(address) && (len(address) == 6 || len(address) == 8) && address[0] != '0' && strings.Trim(address[4:], "0") == ""
}

func asPower(address string) string { return fmt.Sprintf("%sE%d", address[:4], len(address)-4) }

func (l *List) checkAddress(r *Row) error {
	text := l.value(r, encoder.Address)
	switch numeric := l.numeric(r, encoder.Address); {
	case scientific(text), numeric && (!allDigits(text) || len(text) > 8):
		return fmt.Errorf("address %q has been turned into a number by a spreadsheet. %s", text, retype)
	case numeric && mayBePower(text):
		return fmt.Errorf("address %s is stored as a number, and a spreadsheet makes the same number of %s. %s", text, asPower(text), retype)
	case allDigits(text) && len(text) < 8 && len(text) != 6:
		return fmt.Errorf("address %q has %d digits, so a spreadsheet may have read it as a number and dropped a leading zero. %s", text, len(text), retype)
	}
	return nil
}

// doubtDamage warns of what may be damage, but may be right.
func (l *List) doubtDamage(r *Row) {
	if text := l.value(r, encoder.Address); mayBePower(text) && !l.numeric(r, encoder.Address) && !l.vouched(r) {
		r.warn("Address %s is also what a spreadsheet turns %s into. Check it, and write 0x or 0o before it if it is correct", text, asPower(text))
	}
	if scientific(r.BeaconSerial) {
		r.warn("Beacon serial %s has been turned into a number by a spreadsheet. %s", r.BeaconSerial, retype)
	}
}

// vouched reports whether a second column spells the row's address another way.
func (l *List) vouched(r *Row) bool {
	return slices.ContainsFunc(l.places[encoder.Address], func(i int) bool {
		return given(r.source.Cells[i]) != "" && r.source.Cells[i] != l.cell(r, encoder.Address)
	})
}

func (l *List) listedID(r *Row) (frame.ID, error) {
	text := l.value(r, hexID)
	switch {
	case text == "":
		return frame.ID{}, errors.New("the row has no hex ID")
	case scientific(text), l.numeric(r, hexID):
		return frame.ID{}, fmt.Errorf("hex ID %q has been turned into a number by a spreadsheet. %s", text, retype)
	case allDigits(text) && len(text) < 15:
		return frame.ID{}, fmt.Errorf("hex ID %q has %d digits, so a spreadsheet may have dropped a leading zero. %s", text, len(text), retype)
	}
	return frame.ParseID(text)
}
