package report

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An amount is a number as a report writes it.
type amount struct {
	number, unit string
	// upTo is the other end, if it is a range, and within what follows a ± sign.
	upTo, within, withinUnit string
	// limit is set if the words or the signs round it say that it is one.
	limit bool
}

const (
	numberPattern = `(?:\d{3}(?: \d{3}){1,2}(?:[.,]\d+)?(?: ?k?[hH][zZ])|(?:\d+(?:[.,']\d+)*|\.\d+)(?:[eE][-+]?\d\d?\b)?)`
	unitPattern   = `(?i:[kmg]?hz|dbm|dbw|db|[mµu]?w(?:atts?)?|%|percent|[mµu]?s(?:ec)?|bps|bits?/s(?:ec)?|b/s|baud|` +
		`rad(?:ians?|s)?|deg(?:rees?)?|°|(?:sweeps?)? ?(?:/ ?|per )s(?:ec(?:ond)?)?|мгц|дбм|вт)`
	// ends keeps a unit from being the start of a word.
	ends = `(?:[^\p{L}\d]|$)`
)

var (
	amountAt = regexp.MustCompile(`^([-+]?` + numberPattern + `)(?: ?(` + unitPattern + `)` + ends + `)?`)
	rangeAt  = regexp.MustCompile(`^(?:-| - | ?(?:to|bis|\.\.\.?|…|~) ?)([-+]?[\d.])`)
	withinAt = regexp.MustCompile(`^ ?(?:±|\+/?-) ?`)
	onlyUnit = regexp.MustCompile(`^[(\[]?(` + unitPattern + `)[)\]]?$`)
	// labelUnit matches a unit in brackets, or at the end of a label. 406 MHz is a band.
	labelUnit = regexp.MustCompile(`[(\[](?:in )?(` + unitPattern + `)[)\]]|[^\d\s][ _/,]+(` + unitPattern + `)$|\d[ _](?i:(dbm))$`)
	bandName  = regexp.MustCompile(`^(?:406(?:[.,]0)?|121(?:[.,]5)?|243(?:[.,]0)?)(?: ?(?i:mhz))?$`)
	// runsOn matches the rest of a date, a time or a serial number.
	runsOn    = regexp.MustCompile(`^(?:[-/:]\d\w*)+`)
	groupedHz = regexp.MustCompile(`(?i)^(.*\d) ?(k?hz)$`)
)

func isUnit(text string) bool     { return onlyUnit.MatchString(text) }
func isBandName(text string) bool { return bandName.MatchString(text) }

func unitIn(label string) string {
	if m := labelUnit.FindStringSubmatch(label); m != nil {
		return m[1] + m[2] + m[3]
	}
	return ""
}

// single reads a number and its unit at the start of text, and returns their length.
func single(text string) (number, unit string, length int) {
	at := amountAt.FindStringSubmatchIndex(text)
	if at == nil {
		return "", "", 0
	}
	number, length = text[at[2]:at[3]], at[3]
	if m := groupedHz.FindStringSubmatch(number); m != nil {
		return m[1], m[2], length
	}
	if at[4] >= 0 {
		return number, text[at[4]:at[5]], at[5]
	}
	// A number that runs into letters is part of a name.
	if rest := []rune(text[length:min(len(text), length+4)]); len(rest) > 0 && unicode.IsLetter(rest[0]) &&
		!strings.HasPrefix(text[length:], "to") {
		return "", "", 0
	}
	return number, "", length
}

// amountFrom reads an amount at the start of text, with any other end or tolerance.
func amountFrom(text string) (a amount, length int) {
	a.number, a.unit, length = single(text)
	if length == 0 {
		return a, 0
	}
	if at := rangeAt.FindStringSubmatchIndex(text[length:]); at != nil {
		if upTo, unit, n := single(text[length+at[2]:]); n > 0 {
			a.upTo, a.unit = upTo, cmp.Or(a.unit, unit)
			if unit != "" && a.unit != unit {
				a.withinUnit = unit
			}
			return a, length + at[2] + n
		}
	}
	if sign := withinAt.FindString(text[length:]); sign != "" {
		if within, unit, n := single(text[length+len(sign):]); n > 0 {
			a.within, a.withinUnit, a.unit = within, cmp.Or(unit, a.unit), cmp.Or(a.unit, unit)
			length += len(sign) + n
		}
	}
	return a, length
}

// nextAmount finds the first amount that begins a word at or after from.
func nextAmount(text string, from int) (a amount, start, end int) {
	for i := from; i < len(text); i++ {
		before, _ := utf8.DecodeLastRuneInString(text[:i])
		if unicode.IsLetter(before) || unicode.IsDigit(before) || before == '_' ||
			!strings.ContainsRune("+-.0123456789", rune(text[i])) {
			continue
		}
		if a, length := amountFrom(text[i:min(len(text), i+100)]); length > 0 {
			return a, i, i + length
		}
	}
	return amount{}, len(text), len(text)
}

// cutValue parts a text into a label, its first amount or hex, and the rest. The name of a band is part
// of a label, unless a frequency is awaited and it stands alone.
func cutValue(text string, awaitsFrequency bool) (label, value, rest string) {
	hexStart, hexEnd := hexIn(text)
	for from := 0; ; {
		_, start, end := nextAmount(text, from)
		if hexStart <= start && hexStart < len(text) {
			start, end = hexStart, hexEnd
		} else if after := asideInLabel(text, start); after > 0 {
			from = after
			continue
		}
		end += len(runsOn.FindString(text[end:]))
		found, after := text[start:end], strings.TrimSpace(text[end:])
		words := wordsOf(after)
		countsDigits := (found == "15" || found == "23") && len(words) > 0 && namesHex(words[:min(len(words), 2)])
		standsAlone := awaitsFrequency && start == 0 && (isQualifier(after) || len(telling(words)) > 0 && kindOf(after) != frequency)
		if found == "" || !countsDigits && (!isBandName(found) || standsAlone) {
			return strings.TrimSpace(text[:start]), found, after
		}
		from = end
	}
}

// asideInLabel returns where the brackets end, if the amount at start is in those of a label such as "Power (50 W)".
func asideInLabel(text string, start int) int {
	for _, at := range aside.FindAllStringIndex(text, -1) {
		if at[0] < start && start < at[1] && kindOf(text[:at[0]]) != "" {
			return at[1]
		}
	}
	return 0
}

func onlyLimits(value string) bool {
	return !slices.ContainsFunc(amountsIn(value), func(a amount) bool { return !a.limit && a.upTo == "" && a.within == "" })
}

func namesReading(words []string) bool {
	return hasWord(words, "measured", "meas", "actual", "result", "reading", "value", "observed", "received")
}

func hasFigure(text string) bool {
	_, value, _ := cutValue(text, false)
	return value != "" && !hasHex(value)
}

func startsWithFigure(text string) bool {
	label, value, _ := cutValue(text, true)
	return label == "" && value != ""
}

// amountsIn returns those of a value, each marked if it is a limit.
func amountsIn(value string) []amount {
	const most = 12
	v := known()
	var all []amount
	var gaps []string
	for from := 0; len(all) < most; {
		a, start, end := nextAmount(value, from)
		gaps = append(gaps, value[from:start])
		if start == len(value) {
			break
		}
		all, from = append(all, a), end
	}
	if len(all) == most {
		return all
	}
	// In 35 < 37.2 < 39, the middle one is the reading.
	between := len(all) == 3 && strings.ContainsAny(gaps[1], "<≤") && strings.ContainsAny(gaps[2], "<≤")
	limits := false
	for i := range all {
		before, after := wordsOf(gaps[i]), wordsOf(gaps[i+1])
		bracketed := i > 0 && strings.ContainsAny(gaps[i], "([")
		limits = limits && !namesReading(before) || bracketed || v.Limit.hasAny(before) || slices.Contains(before, "least") ||
			slices.Contains(before, "most")
		endsSo := i == len(all)-1 && len(after) > 0 && slices.Contains([]string{"min", "max", "minimum", "maximum", "nominal"},
			after[0])
		all[i].limit = limits || endsSo || strings.ContainsAny(gaps[i], "<>≤≥") || i > 0 && strings.Contains(gaps[i], "±")
		if between {
			all[i].limit = i != 1
		}
		if all[i].unit == "" && len(after) > 0 && isUnit(strings.Fields(gaps[i+1])[0]) {
			all[i].unit = strings.Trim(strings.Fields(gaps[i+1])[0], "()[]")
		}
	}
	return all
}
