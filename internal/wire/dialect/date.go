package dialect

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	day = 24 * time.Hour
	// longAgo leaves room for a log that is written up after a weekend.
	longAgo = 7 * day

	month = `(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*`
	clock = `\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?`
	// stamp captures a date, or a Unix time. Where digits alone could be
	// anything, a time must follow.
	stamp = `(?:(20\d\d[-/.]\d\d?[-/.]\d\d?)(?:\D|$)` +
		`|(\d\d?[-/.]\d\d?[-/.]20\d\d)\b` +
		`|(\d\d?[-/.]\d\d?[-/.]\d\d)[ ,-]+` + clock +
		`|(20\d{6})[T_ -]\d\d:?\d\d:?\d\d` +
		`|(\d{6})-\d{6}\.bcn` +
		`|(\d\d?[ /-]` + month + `[ /-]20\d\d)\b` +
		`|(\d\d?-` + month + `-\d\d)\b` +
		`|(` + month + ` +\d\d?,? (?:` + clock + ` (?:[A-Z]{2,5} ){0,2})?20\d\d)\b` +
		`|(` + month + ` +\d\d?) ` + clock + `)`
	unixTime = `(1[4-9]\d{8})(?:\d{3})?\b`
)

var (
	// A line with no burst dates the log only if it opens with the time or is a
	// logger's heading. Other dates are as likely a firmware's.
	leadingStamp = regexp.MustCompile(`(?i)^\W*(?:(?:PuTTY log|(?:script|log|logging|capture|session) (?:start|open)\w*(?: on| at)?|date|time(?:stamp)?)\W+)?` +
		`(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )?(?:` + clock + `\W+)?` + stamp)
	anyStamp  = regexp.MustCompile(`(?i)(?:^\W*|\b(?:t|ts|time|timestamp)"?[=:] ?"?)` + unixTime + `|\b` + stamp)
	dateParts = regexp.MustCompile(clock + `(?: [A-Z]{2,5})*|[-/.,]`)
)

// layouts are the orders in which a date's parts are written.
var layouts = []string{
	"2006 1 2", "2 1 2006", "1 2 2006", "2 1 06", "1 2 06", "06 1 2", "20060102", "020106",
	"2 Jan 2006", "2 Jan 06", "2 January 2006", "Jan 2 2006", "January 2 2006", "Jan 2",
}

// stampIn returns the date of a line as it is written, or "".
func stampIn(line string, hasBurst bool) string {
	pattern := leadingStamp
	if hasBurst {
		pattern = anyStamp
	}
	if groups := pattern.FindStringSubmatch(line); groups != nil {
		return strings.Join(groups[1:], "")
	}
	return ""
}

// readings returns the days, up to now, that a written date may mean.
func readings(written string, now time.Time) []time.Time {
	var days []time.Time
	if seconds, err := strconv.ParseInt(written, 10, 64); err == nil && len(written) == len("1700000000") {
		return append(days, time.Unix(seconds, 0).UTC())
	}
	tomorrow := now.Add(day) // The log's time zone is not known.
	for _, t := range everyReading(written) {
		if t.Year() == 0 {
			if t = t.AddDate(tomorrow.Year(), 0, 0); t.After(tomorrow) {
				t = t.AddDate(-1, 0, 0)
			}
		}
		// A clock that was never set starts in 1970 or 2000.
		if t.Year() > 2000 && !t.After(tomorrow) && !slices.ContainsFunc(days, t.Equal) {
			days = append(days, t)
		}
	}
	return days
}

// ageCaution warns of a date that is long ago however it is read, or is "".
func ageCaution(written string, now time.Time) string {
	if written == "" {
		return ""
	}
	days := readings(written, now)
	if len(days) == 0 || slices.ContainsFunc(days, func(t time.Time) bool { return now.Sub(t) < longAgo+day }) {
		return ""
	}
	if len(days) == 1 {
		written = days[0].Format(time.DateOnly)
	}
	return fmt.Sprintf("The log dates this burst %s, more than a week ago. Make sure that it is the log of this test", written)
}

var dateInText = regexp.MustCompile(`(?i)\b` + stamp)

// Dates returns the days that the first date in a text may mean. A date with no year means none.
func Dates(text string) []time.Time {
	groups := dateInText.FindStringSubmatch(text)
	if groups == nil {
		return nil
	}
	return slices.DeleteFunc(everyReading(strings.Join(groups[1:], "")), func(t time.Time) bool { return t.Year() == 0 })
}

// everyReading returns each way to read a date.
func everyReading(date string) []time.Time {
	var days []time.Time
	parts := strings.Join(strings.Fields(dateParts.ReplaceAllString(date, " ")), " ")
	for _, layout := range layouts {
		if t, err := time.Parse(layout, parts); err == nil && !slices.ContainsFunc(days, t.Equal) {
			days = append(days, t)
		}
	}
	return days
}
