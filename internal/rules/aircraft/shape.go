package aircraft

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/internal/tables"
)

// NNumberRule is the FAA's rule for marks, in words.
const NNumberRule = "N is followed by up to five characters. The first is a digit from 1 to 9, and only the last two may be letters, never I or O"

// IsNNumber reports whether the FAA could have issued a mark.
func IsNNumber(mark Mark) bool {
	_, ok := unitedStates{}.address(string(mark.Stem().Bare()))
	return ok
}

// RegisterOf returns the register whose prefix and shape a mark has. One whose
// shapes are not listed comes last, and is named only if the mark's hyphen sets
// its prefix apart or the shape is a common one.
func RegisterOf(mark Mark) (tables.Register, bool) {
	if all := RegistersOf(mark); all != nil {
		return all[0], true
	}
	return tables.Register{}, false
}

// RegistersOf is [RegisterOf] for all that a mark could be on.
func RegistersOf(mark Mark) (all []tables.Register) {
	mark = mark.Stem()
	var unlisted []tables.Register
	for _, r := range tables.RegistersOf(string(mark)) {
		if listedShape(mark, r) {
			all = append(all, r)
		} else if r.Shapes == nil && (mark.Hyphenated() || commonShape(mark, r)) {
			unlisted = append(unlisted, r)
		}
	}
	return append(all, unlisted...)
}

// Fits reports whether a mark has the prefix and shape of a register that serves
// the country. On a register whose shapes are not listed, any shape will do.
func Fits(mark Mark, country tables.Country) bool {
	mark = mark.Stem()
	begun := slices.DeleteFunc(tables.RegistersOf(string(mark)), func(r tables.Register) bool { return !r.Serves(country) })
	// A small register must not excuse every slip on a large one that begins alike.
	strict := slices.ContainsFunc(begun, func(r tables.Register) bool { return r.Shapes != nil })
	return slices.ContainsFunc(begun, func(r tables.Register) bool {
		return listedShape(mark, r) || r.Shapes == nil && (!strict || commonShape(mark, r))
	})
}

// lookAlikes pairs the characters that are taken for each other.
var lookAlikes = []string{"O0", "I1", "S5", "B8", "Z2", "G6"}

// Slip returns the mark on r that was probably meant, and names the slip, if
// exchanging look-alikes gives one of r's shapes. Otherwise it returns "".
func Slip(mark Mark, r tables.Register) (meant Mark, slip string) {
	typed, ok := strings.CutPrefix(string(mark.Stem().Bare()), strings.ReplaceAll(r.Prefix, "-", ""))
	if !ok {
		return "", ""
	}
	for _, pair := range lookAlikes {
		letter, digit := pair[:1], pair[1:]
		meant = Mark(r.Prefix + strings.ReplaceAll(typed, letter, digit))
		if listedShape(meant, r) {
			return meant, fmt.Sprintf("the digit %s for the letter %s", digit, letter)
		}
		meant = Mark(r.Prefix + strings.ReplaceAll(typed, digit, letter))
		if listedShape(meant, r) {
			return meant, fmt.Sprintf("the letter %s for the digit %s", letter, digit)
		}
	}
	return "", ""
}

// UsualShapes puts a register's commonest shapes into words, as "4 letters or 4 digits after D-".
func UsualShapes(r tables.Register) string {
	const most = 3
	var shapes []string
	for _, shape := range r.Shapes[:min(most, len(r.Shapes))] {
		var runs []string
		for shape != "" {
			rest := strings.TrimLeft(shape, shape[:1])
			run := fmt.Sprintf("%d %s", len(shape)-len(rest), map[byte]string{'A': "letter", '9': "digit"}[shape[0]])
			if len(shape)-len(rest) > 1 {
				run += "s"
			}
			runs, shape = append(runs, run), rest
		}
		shapes = append(shapes, strings.Join(runs, " + "))
	}
	text := strings.Join(shapes, " or ") + " after " + r.Prefix
	if len(r.Shapes) > most {
		return "mostly " + text
	}
	return text
}

// listedShape takes the FAA's rule over the list, which is too short for N1 and too lax for N1234O.
func listedShape(mark Mark, r tables.Register) bool {
	if r.Prefix == "N" {
		return IsNNumber(mark)
	}
	return slices.Contains(r.Shapes, shapeAfter(r.Prefix, mark))
}

// commonShape reports whether what follows the nationality mark is what most registers have.
func commonShape(mark Mark, r tables.Register) bool {
	nationality, _, _ := strings.Cut(r.Prefix, "-")
	return slices.Contains([]string{"AAA", "999", "9999", "99999"}, shapeAfter(nationality, mark))
}

// shapeAfter writes what follows a mark's prefix as the table of shapes does.
func shapeAfter(prefix string, mark Mark) string {
	rest := strings.TrimPrefix(string(mark.Bare()), strings.ReplaceAll(prefix, "-", ""))
	return strings.Map(func(c rune) rune {
		switch {
		case strings.ContainsRune(letters, c):
			return 'A'
		case strings.ContainsRune(digits, c):
			return '9'
		}
		return c
	}, rest)
}

// Prefixed returns a mark with the prefix that its country's register leaves out of its own
// lists, as N265KJ for 265KJ. It returns "" unless just one prefix gives it a shape of that country.
func Prefixed(bare Mark, country tables.Country) Mark {
	if bare == "" || bare.Hyphenated() || Fits(bare, country) {
		return ""
	}
	registers := tables.RegistersIn(country)
	strict := slices.ContainsFunc(registers, func(r tables.Register) bool { return r.Shapes != nil })
	registers = slices.DeleteFunc(registers, func(r tables.Register) bool {
		mark := (Mark(r.Prefix) + bare).Stem()
		return !listedShape(mark, r) && (strict || !commonShape(mark, r))
	})
	if len(registers) != 1 {
		return ""
	}
	return Mark(registers[0].Prefix) + bare
}

// Example returns a made-up mark in the commonest shape of a country's register, or "" if that is not known.
func Example(iso string) Mark {
	for _, country := range tables.CountriesOf(iso) {
		for _, r := range tables.RegistersIn(country) {
			if len(r.Shapes) > 0 {
				return exampleOf(r)
			}
		}
	}
	return ""
}

func exampleOf(r tables.Register) Mark {
	next := map[rune]rune{'A': 'A', '9': '1'}
	return Mark(r.Prefix + strings.Map(func(kind rune) rune {
		next[kind]++
		return next[kind] - 1
	}, r.Shapes[0]))
}
