package calendar_test

import (
	"testing"

	"beaconbench/internal/text/calendar"
)

func TestHoursStayAsTyped(t *testing.T) {
	for text, want := range map[string]string{
		"2345.6": "2345.6", "2,345.6 hrs": "2,345.6", "2345:36": "2345:36", "12 345,6 h": "12 345,6", "-3": "", "lots": "", "12:75": "",
	} {
		if got, err := calendar.ParseHours(text); got != want || (err == nil) != (want != "") {
			t.Errorf("%s is %q, %v", text, got, err)
		}
	}
}
