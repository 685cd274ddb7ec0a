package paper

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"beaconbench/internal/paper/layout"
)

// A Size is a size of paper: a name, or a width and a height as in 62x100mm. The zero Size is the country's usual sheet.
type Size string

// The sizes that have names.
const (
	A4     Size = "a4"
	Letter Size = "letter"
)

// points are how many make each unit.
var points = map[string]float64{"mm": 72 / 25.4, "in": 72}

var measuredSize = regexp.MustCompile(`^(\d+(?:\.\d+)?)(mm|cm|in)?x(\d+(?:\.\d+)?)(mm|cm|in)$`)

var sizeSpellings = strings.NewReplacer(
	" ", "", "×", "x", "*", "x", ",", ".", "inches", "in", "inch", "in", `"`, "in", "”", "in", "″", "in")

// ParseSize reads the name of a size, or its width and height, in any case and spacing.
func ParseSize(text string) (Size, error) {
	spelt := sizeSpellings.Replace(strings.ToLower(strings.TrimSpace(text)))
	if named := Size(spelt); named == "" || named == A4 || named == Letter {
		return named, nil
	}
	m := measuredSize.FindStringSubmatch(spelt)
	if m == nil || m[2] != "" && m[2] != m[4] {
		return "", fmt.Errorf("paper size %q is not known. Use a4, letter, or a width and a height with their unit, as in 4x6in or 62x100mm", text)
	}
	width, _ := strconv.ParseFloat(m[1], 64)
	height, _ := strconv.ParseFloat(m[3], 64)
	unit := m[4]
	if unit == "cm" {
		width, height, unit = 10*width, 10*height, "mm"
	}
	const least, most = 5, 1000 // millimetres
	if inMM := points[unit] / points["mm"]; min(width, height)*inMM < least || max(width, height)*inMM > most {
		return "", fmt.Errorf("paper size %q is not between %d and %d mm on each side. Check its unit", text, least, most)
	}
	return sizeOf(width, height, unit), nil
}

func sizeOf(width, height float64, unit string) Size {
	return Size(fmt.Sprintf("%.6gx%.6g%s", width, height, unit))
}

// leastSheet is the smallest page on which a record or a list can be read.
const leastSheet Size = "180x210mm"

// ParseSheet is [ParseSize] for a record, a list or a form to fill in, which a label is too small for.
func ParseSheet(text string) (Size, error) {
	size, err := ParseSize(text)
	if page, least := size.page(), leastSheet.page(); page.Width < least.Width || page.Height < least.Height {
		return "", fmt.Errorf("paper size %s is too small for this page, which needs at least %s. Use a4 or letter", size, leastSheet)
	}
	return size, err
}

// IsMeasured reports whether the size was given by its width and height.
func (s Size) IsMeasured() bool { return measuredSize.MatchString(string(s)) }

// page returns the size in points.
func (s Size) page() layout.Sheet {
	m := measuredSize.FindStringSubmatch(string(s))
	switch {
	case s == Letter:
		return layout.Sheet{Width: 612, Height: 792}
	case m == nil:
		return layout.Sheet{Width: 595.28, Height: 841.89}
	}
	width, _ := strconv.ParseFloat(m[1], 64)
	height, _ := strconv.ParseFloat(m[3], 64)
	return layout.Sheet{Width: width * points[m[4]], Height: height * points[m[4]]}
}

// enlarged returns a size in the same unit, with each side that is too short rounded up to what is needed.
func (s Size) enlarged(needed *layout.TooSmallError) Size {
	unit, page := string(s[len(s)-2:]), s.page()
	step := map[string]float64{"mm": 1, "in": 0.25}[unit]
	side := func(has, needs float64) float64 {
		if needs <= has {
			return has / points[unit]
		}
		return step * math.Ceil(needs/points[unit]/step)
	}
	return sizeOf(side(page.Width, needed.Width), side(page.Height, needed.Height), unit)
}
