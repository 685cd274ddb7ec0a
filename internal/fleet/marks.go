package fleet

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"beaconbench/encoder"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/tables"
)

// asMark takes a cell for a mark as it stands. Whether it is a sound one is found when its row is judged.
func asMark(cell string) aircraft.Mark { return aircraft.Mark(strings.ToUpper(cell)) }

// prefixed returns a bare mark with the prefix of the country that rules or a code names, or "".
func prefixed(mark, rules, code string) string {
	if mark == "" || strings.Contains(mark, "-") {
		return ""
	}
	if countries := tables.CountriesOf(tables.ISOOf(rules)); countries != nil {
		return string(aircraft.Prefixed(asMark(mark), countries[0]))
	}
	if n, err := strconv.Atoi(code); err == nil && rules == "" {
		return string(aircraft.Prefixed(asMark(mark), tables.CountryOf(n)))
	}
	return ""
}

// addPrefixes completes the marks that a register lists bare. One that might be
// whole as it stands, or cut short, is completed only where most marks are bare.
func (l *List) addPrefixes() {
	if !l.has(encoder.Mark) {
		return
	}
	var unstated string
	if headingKey(l.columns[l.places[encoder.Mark][0]].heading) == "nnumber" {
		unstated = "US"
	}
	whole, marks, bare := make([]string, len(l.Rows)), 0, 0
	for i := range l.Rows {
		r := &l.Rows[i]
		mark, rules, code := l.value(r, encoder.Mark), l.value(r, encoder.Rules), l.value(r, encoder.Country)
		if rules+code == "" {
			rules = unstated
		}
		if whole[i] = prefixed(mark, rules, code); whole[i] != "" && !doubtful(mark, whole[i]) {
			bare++
		}
		if mark != "" {
			marks++
		}
	}
	var n int
	var example string
	for i := range l.Rows {
		r := &l.Rows[i]
		if mark := l.value(r, encoder.Mark); whole[i] != "" && (2*bare >= marks || l.picked(whole[i]) || !doubtful(mark, whole[i])) {
			r.mark, n, example = whole[i], n+1, cmp.Or(example, mark+" is read as "+whole[i])
		}
	}
	if n > 0 {
		l.prefixed = fmt.Sprintf("The prefix was added to tail numbers that had none (%d): %s.", n, example)
	}
}

func doubtful(bare, whole string) bool { return aircraft.MayBeWhole(asMark(bare), asMark(whole)) }
