package aircraft

import (
	"slices"
	"strconv"
	"strings"

	"beaconbench/internal/tables"
)

// One mark is spelt in several ways: on the aircraft, in the register and in a beacon.

// categoryLetters may be painted after the N of an old or experimental aircraft: 14 CFR 45.22(b).
const categoryLetters = "CRLX"

// markSeparators are what people and programmers put between the parts of a mark.
var markSeparators = strings.NewReplacer("-", "", " ", "")

func (m Mark) letters() Mark { return Mark(markSeparators.Replace(string(m))) }

// Registered returns a mark as its register has it, given how it is painted. The
// country is the aircraft's, or zero if that is not known.
func Registered(painted Mark, country tables.Country) Mark {
	if number := withoutCategory(painted); number != painted {
		return number
	}
	if country.Code == 0 {
		return painted
	}
	if whole := Prefixed(painted, country); whole != "" && !MayBeWhole(painted, whole) {
		return whole
	}
	return painted
}

// withoutCategory returns N123AB for NX123AB, and any other mark as it is.
func withoutCategory(mark Mark) Mark {
	bare := mark.letters()
	if len(bare) > 2 && bare[0] == 'N' && strings.IndexByte(categoryLetters, bare[1]) >= 0 && IsNNumber("N"+bare[2:]) {
		return "N" + bare[2:]
	}
	return mark
}

// MayBeWhole reports whether a mark to which [Prefixed] adds a prefix might have been meant as it stands.
func MayBeWhole(bare, prefixed Mark) bool {
	register, ok := RegisterOf(bare)
	prefix := Mark(strings.TrimSuffix(string(prefixed), string(bare))).Bare()
	return ok && register.Shapes != nil || strings.HasPrefix(string(bare), string(prefix))
}

// Written returns a mark as it is usually written on a country's register: with the hyphen, if that has one.
func Written(mark Mark, iso string) Mark {
	if IsNNumber(mark) {
		return mark.Bare()
	}
	if mark.Hyphenated() {
		return mark
	}
	// The shortest prefix wins, so that CFABC becomes C-FABC.
	for _, r := range slices.Backward(tables.RegistersOf(string(mark))) {
		if slices.Contains(r.ISO, iso) {
			prefix := Mark(r.Prefix)
			return prefix + mark[len(prefix.Bare()):]
		}
	}
	return mark
}

// A Suffix follows the mark in a beacon, to tell those on one aircraft apart: "/2" or "2".
type Suffix string

// Slashed returns the suffix with a slash, which can be mistaken for no part of a mark.
func (s Suffix) Slashed() Suffix { return "/" + Suffix(strings.TrimPrefix(string(s), "/")) }

// Digit returns the suffix's number, or zero if it has none.
func (s Suffix) Digit() int {
	n, _ := strconv.Atoi(strings.TrimPrefix(string(s), "/"))
	return max(n, 0)
}

// Names reports whether a mark as coded is the given aircraft's, and returns what follows
// it. A last digit numbers the beacon, unless the whole could be another aircraft's mark.
func Names(coded, mark Mark) (Suffix, bool) {
	mark = withoutCategory(mark.Stem()).letters()
	is := func(stem Mark) bool { return withoutCategory(stem).letters() == mark }
	if stem := coded.Stem(); is(stem) {
		return Suffix(coded[len(stem):]), true
	}
	stem, digit := cutDigit(coded)
	if digit != "" && is(stem) && !extends(mark, digit) {
		return digit, true
	}
	return "", false
}

// Split takes a coded mark apart where the aircraft is not known. The mark has no spaces.
func Split(coded Mark) (Mark, Suffix) {
	unspaced := func(m Mark) Mark { return withoutCategory(Mark(strings.ReplaceAll(string(m), " ", ""))) }
	if stem := coded.Stem(); stem != coded {
		return unspaced(stem), Suffix(coded[len(stem):])
	}
	stem, digit := cutDigit(coded)
	stem = unspaced(stem)
	if digit != "" && len(CivilRegisters(stem)) > 0 && !extends(stem.letters(), digit) {
		return stem, digit
	}
	return unspaced(coded), ""
}

// cutDigit takes a last digit off a mark, with any separator before it.
func cutDigit(coded Mark) (Mark, Suffix) {
	last := len(coded) - 1
	if last < 1 || coded.Suffixed() || strings.IndexByte(digits, coded[last]) < 0 {
		return coded, ""
	}
	return Mark(strings.TrimRight(string(coded[:last]), "- ")), Suffix(coded[last:])
}

// extends reports whether a bare mark with a further digit could be another aircraft's, as N12345 is beside N1234.
func extends(mark Mark, digit Suffix) bool {
	// Where the shapes are not known, only a mark that ends in three letters is surely whole.
	mayGoOn := len(mark) < 4 || strings.ContainsAny(string(mark[len(mark)-3:]), digits)
	registers := RegistersOf(mark)
	if len(registers) == 0 {
		return mayGoOn
	}
	return slices.ContainsFunc(registers, func(r tables.Register) bool {
		return r.Shapes == nil && mayGoOn || listedShape(mark+Mark(digit), r)
	})
}
