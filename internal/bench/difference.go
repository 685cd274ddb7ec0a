package bench

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
)

// Differing returns the places, from 0, at which two IDs differ as far as both go.
func Differing(a, b frame.ID) []int {
	var places []int
	x, y := a.String(), b.String()
	for i := range min(len(x), len(y)) {
		if x[i] != y[i] {
			places = append(places, i)
		}
	}
	return places
}

// Difference says what got means that want does not, and points at the
// characters: "this is 4X-NIV, not 4X-ABC: ...".
func Difference(want, got frame.ID) string {
	wanted, heard := want.Message(), got.Message()
	w, g := wanted.Code(), heard.Code()
	is, isNot := owner(g), owner(w)
	if g.Country != w.Country {
		is, isNot = is+" of country "+g.Country.String(), isNot+" of "+w.Country.String()
	}
	if g.Protocol != w.Protocol {
		is, isNot = is+" in the protocol "+g.Protocol.Title(), isNot+" in "+w.Protocol.Title()
	}
	fields := differingFields(wanted, heard)
	text := fmt.Sprintf("this is %s, not %s", is, isNot)
	if is == isNot && len(fields) > 0 {
		first := fields[0]
		text = fmt.Sprintf("this is %s, but its %s is %s, not %s", is, first.want.Title(), first.got.Value, first.want.Value)
	}
	if g.Mark != w.Mark && aircraft.Mark(g.Mark).Bare() == aircraft.Mark(w.Mark).Bare() && len(fields) == 1 {
		text += "; only the hyphen in the tail number differs"
	}
	text += fmt.Sprintf(". %s differs from %s at %s", got, want, characters(Differing(want, got)))
	if g.Protocol == w.Protocol && len(fields) > 0 {
		var names []string
		for _, pair := range fields {
			names = append(names, pair.want.Title())
		}
		text += " (" + strings.Join(names, ", ") + ")"
	}
	return text
}

// owner adds to an address the mark that usually goes with it.
func owner(c frame.Code) string {
	if mark := aircraft.MarkOf(c.Address); mark != "" {
		return fmt.Sprintf("%s (usually %s)", c, mark)
	}
	return c.String()
}

// A fieldPair is the same bits of two messages.
type fieldPair struct{ want, got frame.Field }

func differingFields(want, got frame.Message) (pairs []fieldPair) {
	others := got.Fields()
	for _, f := range want.Fields() {
		i := slices.IndexFunc(others, func(o frame.Field) bool { return o.From == f.From && o.To == f.To })
		if i >= 0 && others[i].Binary != f.Binary {
			pairs = append(pairs, fieldPair{want: f, got: others[i]})
		}
	}
	return pairs
}

// characters writes places as people count them, from 1.
func characters(places []int) string {
	counted := make([]int, len(places))
	for i, place := range places {
		counted[i] = place + 1
	}
	if len(places) == 1 {
		return "character " + Runs(counted)
	}
	return "characters " + Runs(counted)
}

// Runs writes rising numbers with runs joined, as in "3, 9-12".
func Runs(numbers []int) string {
	var parts []string
	for i := 0; i < len(numbers); i++ {
		first, part := i, strconv.Itoa(numbers[i])
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		if i > first {
			part += "-" + strconv.Itoa(numbers[i])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}
