package calendar

import (
	"fmt"
	"regexp"
	"strings"
)

var hoursPattern = regexp.MustCompile(`(?i)^(\d+(?:[.,' ]\d+)*(?::[0-5]\d)?) *(?:h|hrs?|hours?)?\.?$`)

// ParseHours reads a time in service, and returns its figure as it was typed. Logbooks
// differ in their separators, and nothing is worked out from it.
func ParseHours(text string) (string, error) {
	text = strings.TrimSpace(text)
	if m := hoursPattern.FindStringSubmatch(text); m != nil {
		return m[1], nil
	}
	if text == "" {
		return "", nil
	}
	return "", fmt.Errorf("%q is not a number of hours. Write it like 2345.6 or 2345:36", text)
}
