package calendar

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A shop's own list has its dates as its spreadsheet writes them.

var (
	numericDay   = regexp.MustCompile(`^(\d{1,2})([/.-])(\d{1,2})[/.-](\d{4}|\d{2})$`)
	numericMonth = regexp.MustCompile(`^(\d{1,2})[/.-](\d{4})$`)
	timeOfDay    = regexp.MustCompile(`[ T]\d{1,2}:\d\d.*$`)
)

// A Column knows whether one column of dates has the day or the month first, if any of them shows that.
type Column struct{ dayFirst, monthFirst bool }

// Learn takes what one cell shows.
func (c *Column) Learn(cell string) {
	m := numericDay.FindStringSubmatch(timeOfDay.ReplaceAllString(strings.TrimSpace(cell), ""))
	if m == nil {
		return
	}
	first, _ := strconv.Atoi(m[1])
	second, _ := strconv.Atoi(m[3])
	c.dayFirst = c.dayFirst || first > 12 || m[2] == "." && second <= 12
	c.monthFirst = c.monthFirst || second > 12
}

// YearFirst returns a cell as [Parse] reads it. The error is for one that could be either of two days.
func (c Column) YearFirst(cell string) (string, error) {
	cell = timeOfDay.ReplaceAllString(strings.TrimSpace(cell), "")
	if m := numericMonth.FindStringSubmatch(cell); m != nil {
		return fmt.Sprintf("%s-%02s", m[2], m[1]), nil
	}
	if m := numericDay.FindStringSubmatch(cell); m != nil {
		return c.numeric(cell, m[1], m[3], m[4])
	}
	for _, form := range []struct{ written, result string }{
		{"Jan 2006", "2006-01"}, {"January 2006", "2006-01"}, {"Jan-2006", "2006-01"}, {"Jan-06", "2006-01"},
		{"2 Jan 2006", time.DateOnly}, {"2 January 2006", time.DateOnly}, {"2-Jan-2006", time.DateOnly},
		{"2-Jan-06", time.DateOnly}, {"Jan 2, 2006", time.DateOnly}, {"January 2, 2006", time.DateOnly},
	} {
		if t, err := time.Parse(form.written, cell); err == nil {
			return t.Format(form.result), nil
		}
	}
	return cell, nil
}

func (c Column) numeric(cell, month, day, year string) (string, error) {
	// A column that has both orders tells nothing, but the cell itself may.
	if c.dayFirst == c.monthFirst {
		c = Column{}
		c.Learn(cell)
	}
	if c.dayFirst == c.monthFirst && strings.TrimLeft(month, "0") != strings.TrimLeft(day, "0") {
		return "", fmt.Errorf("%q may have the day or the month first. Write the year first, as in 2031-05-31", cell)
	}
	if c.dayFirst {
		month, day = day, month
	}
	if len(year) == 2 {
		year = "20" + year
	}
	return fmt.Sprintf("%s-%02s-%02s", year, month, day), nil
}
