// Package calendar has dates without a time or a zone, as labels and certificates
// give them, and reads dates and lengths of time as people type them.
package calendar

import (
	"cmp"
	"fmt"
	"strings"
	"time"
)

// A Date is a day, written as 2031-05-31 so that dates sort as text does. The zero Date is none.
type Date string

// Of returns the day of t, in its own zone.
func Of(t time.Time) Date { return Date(t.Format(time.DateOnly)) }

// Parse reads a day, or a month, which means its last day. Blank text is the zero Date.
// 05/06/2031 is refused, because it is May in one country and June in another.
func Parse(text string) (Date, error) { return parse(text, true) }

// ParseStart is [Parse], but a month means its first day.
func ParseStart(text string) (Date, error) { return parse(text, false) }

func parse(text string, monthEnd bool) (Date, error) {
	plain := strings.NewReplacer("–", "-", "—", "-").Replace(strings.Join(strings.Fields(text), " "))
	if plain == "" {
		return "", nil
	}
	for _, layout := range []string{"2006-1-2", "2006/1/2", "2.1.2006", "2 Jan 2006", "2 January 2006", "2-Jan-2006"} {
		if t, err := time.Parse(layout, plain); err == nil {
			return Of(t), nil
		}
	}
	for _, layout := range []string{"2006-1", "2006/1", "1/2006", "1.2006", "1-2006", "Jan 2006", "January 2006"} {
		if t, err := time.Parse(layout, plain); err == nil && monthEnd {
			return Of(t).MonthEnd(), nil
		} else if err == nil {
			return Of(t), nil
		}
	}
	return "", fmt.Errorf("%q is not a date. Write the year first, as in 2031-05-31, or only the month, as in 2031-05", text)
}

// ParseDuration reads a length of time above zero. A bare number is seconds.
func ParseDuration(text string) (time.Duration, error) {
	for _, unit := range []string{"", "s"} {
		if d, err := time.ParseDuration(strings.ReplaceAll(text, " ", "") + unit); err == nil && d > 0 {
			return d, nil
		}
	}
	return 0, fmt.Errorf("%q is not a time such as 90s or 3m", text)
}

// UnmarshalText implements [encoding.TextUnmarshaler]. It keeps what is no date
// as it is, since a record that holds one must still open.
func (d *Date) UnmarshalText(text []byte) error {
	*d = Date(text)
	if _, err := time.Parse(time.DateOnly, string(text)); err != nil {
		parsed, _ := Parse(string(text))
		*d = cmp.Or(parsed, *d)
	}
	return nil
}

// Coming reads the date on which something will fall due, and refuses one that must be a slip.
func (d Date) Coming(text string) (Date, error) {
	const mostYears = 100
	date, err := parse(text, true)
	if err == nil && date > d.AddMonths(12*mostYears).MonthEnd() {
		return "", fmt.Errorf("%q is more than %d years ahead. Check its year", text, mostYears)
	}
	return date, cmp.Or(err, tooEarly(date, text))
}

// Doubts reports whether a date is further ahead of d than a battery or a
// calibration lasts. The longest-lived batteries are sold for twelve years.
func (d Date) Doubts(due Date) bool { return due > d.AddMonths(12*20) }

// Past reads the date on which something was done, and refuses one that is after d or must be a slip.
func (d Date) Past(text string) (Date, error) {
	date, err := parse(text, false)
	if err == nil && date > d {
		return "", fmt.Errorf("%s is in the future. Enter the date when it was last done", date)
	}
	return date, cmp.Or(err, tooEarly(date, text))
}

func tooEarly(date Date, text string) error {
	if date != "" && date < "1980" {
		return fmt.Errorf("%q is before 406 MHz beacons existed. Check its year", text)
	}
	return nil
}

func (d Date) time() time.Time {
	t, _ := time.Parse(time.DateOnly, string(d))
	return t
}

// MonthEnd returns the last day of d's month.
func (d Date) MonthEnd() Date {
	t := d.time()
	return Of(t.AddDate(0, 1, 1-t.Day()).AddDate(0, 0, -1))
}

// AddMonths returns the same day n months on, or that month's last if it is shorter.
func (d Date) AddMonths(n int) Date {
	t := d.time()
	first := t.AddDate(0, n, 1-t.Day())
	return min(Of(first.AddDate(0, 0, t.Day()-1)), Of(first).MonthEnd())
}

// DaysFrom returns how many days d comes after earlier.
func (d Date) DaysFrom(earlier Date) int {
	return int((d.time().Unix() - earlier.time().Unix()) / (24 * 60 * 60))
}
