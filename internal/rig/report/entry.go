package report

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// An entry is a label with what stands beside it.
type entry struct {
	label, value string
	// name is how a technician's explanation refers to it: the label, and if that has come before, which one this is.
	name string
	// unit is one that stands apart from the value: in the label, or in a column of its own.
	unit string
	// verdict is the tester's own, from the same row.
	verdict string
	// row counts the rows, and section is the heading that it stands under.
	row     int
	section section
	// limits is set if a table has it in a column of them.
	limits bool

	// took says what it was taken for, or why says why it was not. unsure is set if it may have been a reading.
	took, why string
	unsure    bool
	// measured is set if it was taken for a reading.
	measured bool
}

// A section is what a heading says of the lines beneath it.
type section struct {
	band           band
	limits, tester bool
}

func (e *entry) String() string {
	value := e.value
	if !strings.Contains(e.label+value, e.unit) {
		value += " " + e.unit
	}
	return strings.Trim(e.label+": "+strings.TrimSpace(value+" "+e.verdict), ": ")
}

func (e *entry) passOver(why string) { e.why = why }

func (e *entry) doubt(format string, args ...any) {
	e.why, e.unsure = fmt.Sprintf(format, args...), true
}

func (e *entry) unitless() bool {
	return e.unit == "" && !slices.ContainsFunc(amountsIn(e.value), func(a amount) bool { return a.unit != "" })
}

// saysFail reports whether the tester has failed the entry. A legend has both verdicts.
func (e *entry) saysFail() bool {
	const mostWords = 12
	v, words := known(), wordsOf(e.value+" "+e.verdict)
	for i, word := range words[:max(len(words)-1, 0)] {
		lacks := hasWord(words[i+1:i+2], "signal", "found", "detected") && (bandOf(wordsOf(e.label)) != "" || kindOf(e.label) != "")
		if isNegation(word) && (v.Passed[words[i+1]] || lacks) && bandOf(wordsOf(e.label)) != otherBand &&
			bandOf(wordsOf(e.label)) != band243 {
			return len(words) <= mostWords
		}
	}
	negated := slices.Contains(words, "no") || slices.Contains(words, "0")
	return v.Failed.hasAny(words) && !v.Passed.hasAny(words) && !negated && len(words) <= mostWords
}

func isNegation(word string) bool { return hasWord([]string{word}, "not", "no", "non", "nicht") }

// A layout follows the headings and the tables of a report, row by row.
type layout struct {
	entries []*entry
	row     int
	section section
	// header heads the table that the row is in, and units is the row of them beneath that.
	header, units row
	afterGap      bool
}

func entriesOf(rows []row) []*entry {
	var l layout
	for n, r := range rows {
		l.row = n
		if len(r) == 0 {
			l.afterGap = true
			continue
		}
		l.read(r)
		l.afterGap = false
	}
	seen := map[string]int{}
	for _, e := range l.entries {
		key := strings.Join(wordsOf(e.label), " ")
		if e.name == "" {
			seen[key]++
			e.name = e.label
		}
		if seen[key] > 1 {
			e.name = fmt.Sprintf("%s #%d", e.label, seen[key])
		}
	}
	return l.entries
}

func (l *layout) add(label, value string) *entry {
	label = strings.Trim(label, " :=-,;#*.")
	e := &entry{label: label, value: strings.Trim(value, " ,;"), unit: unitIn(label), row: l.row, section: l.section}
	l.entries = append(l.entries, e)
	return e
}

func (l *layout) read(r row) {
	labelled := slices.ContainsFunc(r, func(c cell) bool { return separatorIn(c.text) != nil })
	if l.header != nil && len(r) != len(l.header) && (labelled || l.afterGap && len(r) > 1) {
		l.header, l.units = nil, nil
	}
	switch {
	case !labelled && isHeader(r):
		l.header, l.units = r, nil
		if b := bandOf(wordsOf(r[0].text)); b != "" && len(telling(wordsOf(r[0].text))) == 0 {
			l.section = section{band: b}
		}
	case l.header != nil && !slices.ContainsFunc(r, func(c cell) bool { return !isUnit(c.text) }):
		l.units = r
	case l.header != nil && len(r) > 1:
		l.readColumns(r)
	case l.continues(r):
	case l.header != nil && !l.afterGap && !labelled && isHex(r[0].text) && hasHex(r[0].text):
		l.readColumns(r)
	case len(r) == 1 && !hasFigure(r[0].text) && !hasHex(r[0].text) && (!labelled || strings.HasSuffix(r[0].text, ":")):
		l.readHeading(r[0].text)
	default:
		l.readPairs(r)
	}
}

// continues gives a value that stands alone to the label, or the hex, on the line before.
func (l *layout) continues(r row) bool {
	if len(l.entries) == 0 || separatorIn(r.text()) != nil {
		return false
	}
	last, text := l.entries[len(l.entries)-1], r.text()
	switch {
	case last.value == "" && last.label != "" && (startsWithFigure(text) && kindOf(last.label) != "" || isHex(text) &&
		hasHex(text)):
		last.value = text
	case isHex(text) && completes(last.value, text):
		last.value += text
	default:
		return false
	}
	return true
}

// readHeading takes a line with no value. Only one that says nothing but a band gives that to what follows.
func (l *layout) readHeading(text string) {
	const mostWords = 6
	v, words := known(), wordsOf(text)
	rest := slices.DeleteFunc(telling(words), func(word string) bool {
		return v.Column[word] || word == "data" || word == "characteristics" || word == "band"
	})
	if kindOf(text) == "" {
		l.section = section{limits: len(words) <= mostWords && v.Limit.hasAny(words), tester: namesTester(words)}
		if len(rest) == 0 && !(slices.Contains(words, "beacon") && slices.Contains(words, "test")) {
			l.section.band = bandOf(words)
		}
	}
	l.add(text, "")
}

// isHeader reports whether a row names the columns of a table.
func isHeader(r row) bool {
	v, named := known(), 0
	for i, c := range r {
		words := wordsOf(c.text)
		if hasFigure(c.text) || hasHex(c.text) {
			return false
		}
		role := v.Limit.hasAny(words) || len(telling(words)) == 0 && len(words) > 0 || kindOf(c.text) != "" || namesHex(words)
		if i > 0 && (role || slices.Contains(words, "unit") || slices.Contains(words, "units")) && !isUnit(c.text) {
			named++
		}
	}
	// "Antenna | Internal" is a label with its value.
	first := wordsOf(r[0].text)
	heads := len(r) > 2 || v.Column.hasAny(first) || v.Limit.hasAny(first) || len(telling(first)) == 0 ||
		kindOf(r[0].text) != "" || namesHex(first)
	return named > 0 && heads
}

// over returns the text in a header that stands over a cell of a row.
func over(header, r row, i int) string {
	if len(header) == 0 {
		return ""
	}
	if len(header) == len(r) {
		return header[i].text
	}
	overlap := func(h cell) float64 { return math.Min(h.to, r[i].to) - math.Max(h.from, r[i].from) }
	best := slices.MaxFunc(header, func(a, b cell) int { return int(math.Copysign(1, overlap(a)-overlap(b))) })
	if overlap(best) <= 0 && best.to-best.from < 1 {
		// In numbered columns, one with no heading has none.
		return ""
	}
	return best.text
}

// readColumns makes an entry of each cell. Its label is its column's heading, or the row's first cells, or both.
func (l *layout) readColumns(r row) {
	v := known()
	var label, unit, verdict string
	var values []int
	for i, c := range r {
		head := over(l.header, r, i)
		words := wordsOf(head)
		ownLabel := len(telling(words)) > 0 && !v.Column.hasAny(words) && !v.Limit.hasAny(words)
		switch {
		case isUnit(c.text):
			unit = c.text
		case isVerdict(c.text) && i > 0 && (!ownLabel || len(r) > 2 && kindOf(head) != "") && (i > 1 || len(r) > 2):
			verdict = c.text
		case values == nil && i < len(r)-1 && !hasFigure(c.text) && !hasHex(c.text) &&
			(i == 0 && !ownLabel || kindOf(label+" "+c.text) != ""):
			label += " " + c.text
		case label == "" && !ownLabel && kindOf(c.text) != "" && !hasFigure(c.text):
			label = c.text
		default:
			values = append(values, i)
		}
	}
	for _, i := range values {
		head := over(l.header, r, i)
		words := wordsOf(head)
		// A heading such as Value or Result says nothing of what is measured.
		shown := head
		if label != "" && bandOf(words) == "" && headsReadings(head) {
			shown = ""
		}
		e := l.add(strings.TrimSpace(label+" "+shown), r[i].text)
		beside := slices.ContainsFunc(l.header[1:], func(h cell) bool { return namesReading(wordsOf(h.text)) })
		e.limits = label != "" && (v.Limit.hasAny(words) || beside && !headsReadings(head))
		e.unit = cmp.Or(e.unit, unitIn(head), unitOver(l.units, r[i]), unit)
		if label == "" {
			// Every row of such a column is the same reading.
			e.name = e.label
		}
		if !e.limits {
			e.verdict, verdict = verdict, ""
		}
	}
	if values == nil || verdict != "" {
		l.add(label, verdict)
	}
}

// headsReadings reports whether a column's heading says no more than that it has readings, of some band or in some unit.
func headsReadings(head string) bool {
	return !slices.ContainsFunc(telling(wordsOf(head)), func(word string) bool { return !known().Column[word] && !isUnit(word) })
}

func unitOver(units row, c cell) string {
	for _, u := range units {
		if u.from < c.to && c.from < u.to {
			return strings.Trim(u.text, "()[]")
		}
	}
	return ""
}

// separator matches a colon or an equals sign, and notSeparator those that are part of a time, of hex, a link or a comparison.
var (
	separator    = regexp.MustCompile(`[:=]`)
	notSeparator = regexp.MustCompile(`\b\d\d?:\d\d(?::\d\d)?\b|\b[[:xdigit:]]{2}(?::[[:xdigit:]]{2}){5,}\b|://|[<>]=|:\\`)
)

// separatorIn returns where a text's first label ends, or nil.
func separatorIn(text string) []int {
	return separator.FindStringIndex(notSeparator.ReplaceAllStringFunc(text,
		func(s string) string { return strings.Repeat("_", len(s)) }))
}

// readPairs takes a row that is in no table: any number of labels, each with what follows it.
func (l *layout) readPairs(r row) {
	var e *entry
	for _, c := range r {
		for text := c.text; text != ""; {
			at := separatorIn(text)
			before := text
			text = ""
			if at != nil {
				before, text = before[:at[0]], strings.TrimSpace(before[at[1]:])
			}
			e = l.readPiece(e, strings.TrimSpace(before), at != nil)
		}
	}
}

// readPiece takes text that follows an entry, which may be nil, and returns the entry that is then open.
// With endsLabel, the text ends in a label.
func (l *layout) readPiece(e *entry, text string, endsLabel bool) *entry {
	for text != "" {
		awaits := e != nil && e.value == ""
		label, value, rest := cutValue(text, awaits && kindOf(e.label) == frequency && !(endsLabel && isBandName(text)))
		qualifies := e != nil && (!awaits || value != "") && isQualifier(label) &&
			(value != "" || !endsLabel || known().Limit.hasAny(wordsOf(label)))
		otherUnit := e != nil && !awaits && value == "" && !endsLabel && kindOf(e.label)+kindOf(label) == "" &&
			len(label) <= 2 && !hasHex(e.value) && !namesHex(wordsOf(label))
		followsLimits := e != nil && !awaits && kindOf(e.label) != "" && onlyLimits(e.value) &&
			namesReading(wordsOf(label)) && len(telling(wordsOf(label))) == 0 && bandOf(wordsOf(label)) == ""
		switch {
		case qualifies, followsLimits, otherUnit, e != nil && label == "":
			e.value = strings.TrimSpace(e.value + " " + label + " " + value)
		case awaits && value != "" && len(telling(wordsOf(label))) == 0:
			e.label, e.value = strings.TrimSpace(e.label+" "+label), value
		case awaits && value == "" && !endsLabel && kindOf(e.label+" "+label) != "" && kindOf(e.label) != sweepDirection:
			e.label += " " + label
			e.unit = unitIn(e.label)
		case awaits && value == "" && !endsLabel:
			e.value = label
		case awaits && kindOf(e.label) == "" && kindOf(label) == "" && !endsLabel && !namesHex(wordsOf(label)):
			// This is some text, such as a date, with a number in it.
			e.value, rest = text, ""
		case awaits && value == "":
			e.value, label = cutLabel(label)
			e = l.add(label, "")
		default:
			e = l.add(label, value)
		}
		text = rest
	}
	return e
}

// cutLabel parts a value in words from the label that follows it on the same line.
func cutLabel(text string) (value, label string) {
	if i := strings.LastIndex(text, ", "); i >= 0 {
		return text[:i], text[i+2:]
	}
	words := strings.Fields(text)
	for i := range words {
		if label = strings.Join(words[i:], " "); kindOf(label) != "" {
			return strings.Join(words[:i], " "), label
		}
	}
	last := max(len(words)-1, 0)
	return strings.Join(words[:last], " "), strings.Join(words[last:], " ")
}

func isVerdict(text string) bool {
	words := wordsOf(text)
	return len(words) == 1 && (known().Passed[words[0]] || known().Failed[words[0]])
}

// isQualifier reports whether text after a value still belongs to it: its unit, a verdict, or the way into its limits.
func isQualifier(text string) bool {
	v := known()
	inBrackets := strings.HasPrefix(text, "(") || strings.HasPrefix(text, "[")
	return inBrackets || isUnit(text) || !slices.ContainsFunc(wordsOf(text), func(word string) bool {
		joins := slices.Contains([]string{"to", "and", "at", "least", "most", "within", "down", "downward", "up", "upward"}, word)
		return !v.Limit[word] && !v.Passed[word] && !v.Failed[word] && !v.Radiated[word] && !joins && !isUnit(word)
	})
}
