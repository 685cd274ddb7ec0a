package fleet

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
)

// many is the least number of rows whose warning is given only once.
const many = 3

// Digest returns each warning that many rows share, once and with its count,
// and a function that gives the warnings of a row without those.
func (l *List) Digest() (shared []string, own func(*Row) []string) {
	type group struct {
		example string
		rows    []int
	}
	groups := map[string]*group{}
	var order []*group
	for i := range l.Rows {
		r := &l.Rows[i]
		for _, warning := range r.Warnings {
			key := l.gist(r, warning)
			if groups[key] == nil {
				groups[key] = &group{example: warning}
				order = append(order, groups[key])
			}
			groups[key].rows = append(groups[key].rows, r.Number)
		}
	}
	for _, g := range order {
		const named = 12
		rows := bench.Runs(g.rows)
		if strings.Count(rows, ",") >= named {
			rows = bench.Runs(g.rows[:named]) + " and others"
		}
		if len(g.rows) >= many {
			shared = append(shared, fmt.Sprintf("%d rows (%s), for example the first: %s", len(g.rows), rows, g.example))
		}
	}
	return shared, func(r *Row) []string {
		return slices.DeleteFunc(slices.Clone(r.Warnings), func(warning string) bool { return len(groups[l.gist(r, warning)].rows) >= many })
	}
}

// gist is a warning less what names its row's aircraft and beacon.
func (l *List) gist(r *Row, warning string) string {
	names := []string{r.Says(), r.ID.String(), l.Aircraft(r), r.Plan.Address.String(), r.BeaconSerial}
	for _, f := range []field{hexID, encoder.Mark, encoder.Address, encoder.Serial, someSerial} {
		names = append(names, l.value(r, f))
	}
	if names[0] != "" {
		warning = strings.ReplaceAll(warning, names[0], "")
	}
	words := strings.Fields(warning)
	return strings.Join(slices.DeleteFunc(words, func(word string) bool { return slices.Contains(names, strings.Trim(word, `.,:;()"`)) }), " ")
}
