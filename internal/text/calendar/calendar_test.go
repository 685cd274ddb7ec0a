package calendar

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]Date{
		"2031-05-06": "2031-05-06", "6.5.2031": "2031-05-06", " 6 may  2031": "2031-05-06", "2031–05": "2031-05-31",
		"02/2028": "2028-02-29", "FEB 2031": "2031-02-28", "05/06/2031": "", "2031-02-30": "", "31-05": "",
	} {
		if got, err := Parse(text); got != want || (err != nil) != (want == "") {
			t.Errorf("Parse(%q) = %s, %v; want %s", text, got, err, want)
		}
	}
	if got, _ := ParseStart("2031-05"); got != "2031-05-01" {
		t.Errorf("May starts on %s", got)
	}
}

func TestArithmetic(t *testing.T) {
	for got, want := range map[Date]Date{
		Date("2028-02-29").AddMonths(24):            "2030-02-28",
		Date("2026-01-31").AddMonths(1):             "2026-02-28",
		Date("2026-12-21").AddMonths(12).MonthEnd(): "2027-12-31",
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if days := Date("2027-01-01").DaysFrom("2026-12-21"); days != 11 {
		t.Errorf("%d days", days)
	}
}
