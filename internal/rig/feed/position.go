package feed

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"beaconbench/frame"
)

// An axis is latitude or longitude.
type axis struct {
	name  string
	sides string // the positive side's letter, then the negative's
	limit float64
	width int // digits of degrees on the wire
}

var (
	latitude  = axis{"latitude", "NS", 90, 2}
	longitude = axis{"longitude", "EW", 180, 3}
)

var (
	// tidy turns the marks of degrees, minutes and seconds into spaces.
	tidy = strings.NewReplacer("°", " ", "º", " ", "'", " ", "′", " ", "’", " ", `"`, " ", "″", " ", "”", " ", ":", " ", "−", "-")
	// decimalComma is a comma between digits.
	decimalComma = regexp.MustCompile(`(\d),(\d)`)
	// halves are the ways to tell where the latitude ends.
	halves = []*regexp.Regexp{
		regexp.MustCompile(`^([^,;]+)[,;]([^,;]+)$`),
		regexp.MustCompile(`^([NSEW][\d.\s]+)([NSEW][\d.\s]+)$`),
		regexp.MustCompile(`^([\d.\s]+[NSEW])([\d.\s]+[NSEW])$`),
		regexp.MustCompile(`^([^\s,;]+)\s+([^\s,;]+)$`),
	}
	// angleForm is a side or a sign, up to three numbers of which only the last has a fraction, and a side.
	angleForm = regexp.MustCompile(`^([NSEW+-]?)\s*((?:\d+\s+){0,2}(?:\d+\.?\d*|\.\d+))\s*([NSEW]?)$`)
)

const examples = `45.32,-75.6567 or 45 19 12 N, 75 39 24 W`

// ParsePosition reads a latitude and then a longitude. Each is in degrees, with
// or without minutes and seconds, and has a sign or one of N, S, E and W.
func ParsePosition(text string) (p frame.Position, err error) {
	plain := strings.TrimSpace(tidy.Replace(strings.ToUpper(text)))
	// A lone comma parts the halves, and so does one with a space or a side beside it.
	if strings.Count(plain, ",") > 1 || strings.ContainsAny(plain, ";") {
		if pointed := decimalComma.ReplaceAllString(plain, "$1.$2"); strings.ContainsAny(pointed, ",; NS") {
			plain = pointed
		}
	}
	for _, form := range halves {
		parts := form.FindStringSubmatch(plain)
		if parts == nil {
			continue
		}
		if p.Lat, err = latitude.parse(parts[1]); err == nil {
			p.Lon, err = longitude.parse(parts[2])
		}
		if err != nil {
			return frame.Position{}, fmt.Errorf("position %q: %w", text, err)
		}
		return p, nil
	}
	return p, fmt.Errorf("position %q is not LAT,LON. Write it with decimal points and one comma, as %s", text, examples)
}

func (a axis) parse(text string) (frame.Degrees, error) {
	parts := angleForm.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0, fmt.Errorf("the %s cannot be read. Write the position as %s", a.name, examples)
	}
	side := parts[1] + parts[3]
	switch {
	case len(side) > 1:
		return 0, fmt.Errorf("the %s has both %s and %s. Use one sign or one letter", a.name, parts[1], parts[3])
	case !strings.Contains("+-"+a.sides, side):
		return 0, fmt.Errorf("a %s is %c or %c, not %s. The latitude comes first", a.name, a.sides[0], a.sides[1], side)
	}
	var angle frame.Degrees
	for i, number := range strings.Fields(parts[2]) {
		value, err := strconv.ParseFloat(number, 64)
		if err != nil {
			return 0, fmt.Errorf("the %s cannot be read: %w", a.name, err)
		}
		if i > 0 && value >= 60 {
			return 0, fmt.Errorf("the %s has %s minutes or seconds, which must be under 60", a.name, number)
		}
		angle += frame.Degrees(value / math.Pow(60, float64(i)))
	}
	if side == "-" || side == a.sides[1:] {
		angle = -angle
	}
	return angle, a.check(angle)
}

func (a axis) check(angle frame.Degrees) error {
	if math.Abs(float64(angle)) <= a.limit {
		return nil
	}
	return fmt.Errorf("a %s is at most %g degrees, not %g. The latitude comes first", a.name, a.limit, math.Abs(float64(angle)))
}
