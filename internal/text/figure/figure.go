// Package figure reads numbers as people write them, in any locale. A point or a
// comma may mark decimals or thousands, so 1,600 has two readings, and only what
// is being measured can tell them apart.
package figure

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An AmbiguousError says that both readings of a number are possible. Like the
// other errors here, its text completes a sentence that begins with the number.
type AmbiguousError struct{ Small, Large float64 }

func (e *AmbiguousError) Error() string {
	return fmt.Sprintf("may mean %g or %.0f. Which is it? Write it with no thousands separator, and not with three decimals", e.Small, e.Large)
}

// Read returns the number that text stands for. possible chooses between two
// readings. A number with only one is returned whatever its size, since a wild
// measurement is still a measurement.
func Read(text string, possible func(float64) bool) (float64, error) {
	values := Readings(text)
	if len(values) == 0 {
		return 0, errors.New("is not a number")
	}
	if len(values) == 1 || possible(values[0]) && !possible(values[1]) {
		return values[0], nil
	}
	if possible(values[1]) && !possible(values[0]) {
		return values[1], nil
	}
	return 0, &AmbiguousError{values[0], values[1]}
}

// tidy writes other scripts' separators as ours. An apostrophe only ever sets thousands apart.
var tidy = strings.NewReplacer("−", "-", "’", "'", "ʼ", "'", "٬", "'", "_", "'", "٫", ".", "·", ".", "．", ".", "，", ",")

// A notation is one locale's way with separators.
type notation struct {
	form  *regexp.Regexp
	plain *strings.Replacer
}

// newNotation allows groups of three digits, and India's groups of two before the last.
func newNotation(thousands, decimal string) notation {
	const form = `^[-+]?(?:\d{0,12}|[1-9]\d{0,2}(?:[T]\d{3}){1,3}|[1-9]\d?(?:[T]\d\d){1,4}[T]\d{3})(?:[D]\d{1,12})?$`
	return notation{
		regexp.MustCompile(strings.NewReplacer("T", thousands+"'", "D", decimal).Replace(form)),
		strings.NewReplacer(thousands, "", "'", "", decimal, "."),
	}
}

var notations = []notation{newNotation(",", "."), newNotation(".", ",")}

// Readings returns the numbers that text could stand for, lowest first: none, one or two.
func Readings(text string) []float64 {
	text = tidy.Replace(strings.Join(strings.Fields(text), ""))
	var values []float64
	for _, n := range notations {
		if value, err := strconv.ParseFloat(n.plain.Replace(text), 64); err == nil && n.form.MatchString(text) {
			values = append(values, value)
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}
