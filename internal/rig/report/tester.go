package report

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconbench/internal/text/calendar"
	"beaconbench/internal/wire/dialect"
)

// What a report says of its tester, and of when it was made.

func namesTester(words []string) bool {
	return hasWord(words, "tester", "instrument", "equipment", "analyser", "analyzer", "reader") ||
		hasWord(words, "test") && hasWord(words, "set")
}

var serialBeside = regexp.MustCompile(`(?i)^(.*?)[ ,(]*\b(?:s/?n|serial(?: no\.?| number)?)\b[ :#.]*([\w-]+)`)

func (r *reading) readTester(rows []row, entries []*entry) {
	i := &r.Instrument
	for n, e := range entries {
		words := wordsOf(e.label)
		follows := n > 0 && entries[n-1].row == e.row && strings.HasPrefix(entries[n-1].took, "the tester")
		serial := hasWord(words, "serial", "sn") || hasWord(words, "s") && hasWord(words, "n")
		switch {
		case e.value == "", hasWord(words, "beacon", "elt", "epirb") && !namesTester(words):
		case hasWord(words, "cal", "calibration", "calibrated", "recal", "recalibration"):
			r.readCalibration(e, hasWord(words, "due", "next", "expires", "expiry", "until", "valid"))
		case !namesTester(words) && !e.section.tester && !follows:
		case serial && hasWord(words, "model") && strings.Contains(e.value, "/"):
			parts := strings.Split(e.value, "/")
			i.Name, i.Serial, e.took = excerpt(strings.TrimSpace(parts[0])), excerpt(strings.TrimSpace(parts[1])), "the tester"
		case serial:
			i.Serial, e.took = excerpt(e.value), "the tester's serial number"
		case slices.ContainsFunc(words, func(word string) bool {
			return !namesTester([]string{word}) && !hasWord([]string{word}, "model", "type", "test", "set", "beacon", "used")
		}):
		case serialBeside.MatchString(e.value):
			m := serialBeside.FindStringSubmatch(e.value)
			i.Name, i.Serial, e.took = excerpt(m[1]), excerpt(m[2]), "the tester"
		default:
			i.Name, e.took = excerpt(e.value), "the tester"
		}
	}
	// With no name, a tester is known by the words that its reports begin with.
	r.Tester = cmp.Or(i.Name, i.Serial)
	if first := slices.IndexFunc(rows, func(one row) bool { return len(one) > 0 }); r.Tester == "" && first >= 0 {
		title, _, _ := strings.Cut(rows[first].text(), ":")
		words := slices.DeleteFunc(strings.Fields(title), func(word string) bool { return strings.ContainsAny(word, "0123456789") })
		r.Tester = excerpt(strings.Join(words, " "))
	}
	if i.Serial+string(i.Calibrated+i.CalibrationDue) != "" {
		i.Name = cmp.Or(i.Name, "The report's tester")
	}
}

// daysIn returns each day that the first date in a text may mean.
func daysIn(text string, monthEnd bool) []calendar.Date {
	var days []calendar.Date
	for _, t := range dialect.Dates(text) {
		days = append(days, calendar.Of(t))
	}
	if days != nil {
		return days
	}
	parse := calendar.ParseStart
	if monthEnd {
		parse = calendar.Parse
	}
	plain, _ := calendar.Column{}.YearFirst(text) // What cannot be read gives no day.
	if day, err := parse(plain); err == nil && day != "" {
		return []calendar.Date{day}
	}
	return nil
}

var dueBeside = regexp.MustCompile(`(?i)\b(?:due|next|expires|valid until)\b[ :]*([^)]*)`)

// readCalibration reads one date, or two as in "2026-01-15 (due 2027-01-15)".
func (r *reading) readCalibration(e *entry, due bool) {
	value := e.value
	if at := dueBeside.FindStringSubmatchIndex(value); at != nil && !due {
		r.takeCalibration(e, value[at[2]:at[3]], true)
		value = strings.TrimRight(value[:at[0]], " ,;(")
	}
	r.takeCalibration(e, value, due)
}

func (r *reading) takeCalibration(e *entry, text string, due bool) {
	days := daysIn(text, due)
	switch {
	case len(days) == 1 && due:
		r.Instrument.CalibrationDue, e.took = days[0], "when the tester's calibration is due"
	case len(days) == 1:
		r.Instrument.Calibrated, e.took = days[0], "when the tester was calibrated"
	case len(days) > 1:
		e.passOver("the day or the month may come first")
		if due && slices.Min(days) < calendar.Of(r.now) {
			r.warn("The tester's calibration may be overdue: the report gives its due date as %s.", excerpt(text))
		}
	}
}

// readDate warns of a report that is old however its date is read.
func (r *reading) readDate(rows []row, entries []*entry) {
	const longAgo = 8 * 24 * time.Hour
	for _, e := range entries {
		other := slices.ContainsFunc(wordsOf(e.label), func(word string) bool {
			return !hasWord([]string{word}, "date", "time", "timestamp", "test", "tested", "report", "of", "on", "at", "and", "utc",
				"measured", "measurement", "created", "generated", "saved", "received", "datum")
		})
		text := e.value
		if other && e.took == "" && len(e.label) <= len("September") {
			// A line that is only a date has no label.
			text, other = rows[e.row].text(), !startsWithMonth.MatchString(e.label)
		}
		if other || e.took != "" {
			continue
		}
		days := dialect.Dates(text)
		found := foreignDate.FindStringSubmatch(rows[e.row].text())
		if days == nil && found != nil && found[1] < strconv.Itoa(r.now.Add(-longAgo).Year()) {
			// It is old, whatever its month.
			text, days = found[0], dialect.Dates(found[1]+"-12-31")
		}
		if days == nil {
			continue
		}
		e.took, e.why, e.unsure = "the date", "", false
		r.Dated = true
		// A clock that was never set starts in 1970 or 2000.
		if latest := slices.MaxFunc(days, time.Time.Compare); r.now.Sub(latest) > longAgo && latest.Year() > 2000 {
			r.warn("The report is dated %s, more than a week ago. Make sure that it is the report of this test.", excerpt(text))
			return
		}
	}
}

// foreignDate captures the year of a date whose month is named in another language.
var foreignDate = regexp.MustCompile(`\b\d\d?[. -]+(?:de )?\pL{3,}[. -]+(?:de )?(20\d\d)\b`)

var startsWithMonth = regexp.MustCompile(`(?i)^(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*$`)
