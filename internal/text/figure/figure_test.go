package figure

import (
	"slices"
	"strings"
	"testing"
)

func TestReadings(t *testing.T) {
	for text, want := range map[string][]float64{
		"1600": {1600}, "1,6": {1.6}, ".5": {0.5}, "−3,5": {-3.5}, "0,100": {0.1}, "1600,000": {1600},
		"1,600": {1.6, 1600}, "1.600": {1.6, 1600},
		"1,600.5": {1600.5}, "1.600,5": {1600.5}, "1’600.5": {1600.5}, "1\u202f600,5": {1600.5},
		"1.600.000": {1_600_000}, "16,00,000": {1_600_000},
		"": nil, "-": nil, "1,6,0": nil, "1.6,5": nil, "1'6": nil, "NaN": nil, "1e3": nil,
	} {
		if got := Readings(text); !slices.Equal(got, want) {
			t.Errorf("Readings(%q) = %v, want %v", text, got, want)
		}
	}
}

func TestTwoPossibleReadingsAreAskedAbout(t *testing.T) {
	_, err := Read("1,600", func(float64) bool { return true })
	if err == nil || !strings.Contains(err.Error(), "1.6 or 1600") {
		t.Errorf("got %v", err)
	}
}
