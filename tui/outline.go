package tui

import (
	"fmt"
	"math"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
)

// How the points of a result are drawn.

const resultWidth = 6

// subjectColumn returns the room for what a point is of. A wide window has room for the longest.
func subjectColumn(width int) int {
	if width >= 84 {
		return 27
	}
	return 20
}

// byAttention parts the points that need attention from the others.
func byAttention(points []bench.Point) (wrong, fine []bench.Point) {
	for _, p := range points {
		if p.Result.NeedsAttention() {
			wrong = append(wrong, p)
		} else {
			fine = append(fine, p)
		}
	}
	return wrong, fine
}

func outline(r *bench.Record, points []bench.Point, width int) string {
	rows, column := make([]string, len(points)), subjectColumn(width)
	for i, p := range points {
		text := worded(p.Text)
		if p.Reading != nil {
			text = measured(r, *p.Reading, width-resultWidth-column)
		}
		rows[i] = point(p.Result, clean(p.Subject), text, width)
		if p.Advice != "" {
			rows[i] = stack(rows[i], indented(wrap(clean(p.Advice), width-resultWidth), resultWidth))
		}
	}
	return stack(rows...)
}

// point draws a result, what it is of, and a text. A long text takes the whole width.
func point(result bench.Result, subject, text string, width int) string {
	if result.NeedsAttention() {
		subject = strong.Render(subject)
	}
	rest, subjectWidth := width-resultWidth, subjectColumn(width)
	body := beside(cell(subject, subjectWidth), wrap(text, rest-subjectWidth))
	if lipgloss.Height(body) > 2 || lipgloss.Width(subject) >= subjectWidth {
		body = wrap(subject+": "+text, rest)
	}
	return beside(cell(outcome(result), resultWidth), body)
}

// outcome words a result in a column. What was not checked has no word, since its text says so.
func outcome(result bench.Result) string {
	switch result {
	case bench.Failed:
		return bad.Render("FAIL")
	case bench.Warned, bench.Undecided:
		return doubt.Render("WARN")
	case bench.Passed:
		return good.Render("pass")
	case bench.NotApplicable:
		return "n/a"
	case bench.NotChecked, bench.Noted:
		return faint.Render("--")
	default:
		return clean(string(result))
	}
}

// measured draws a reading's value, where that lies between its limits, and the limits.
func measured(r *bench.Record, reading bench.Reading, width int) string {
	const valueWidth, leastGauge, mostGauge = 15, 13, 31
	value := clean(limits.Format(device.Measurement{Quantity: reading.Quantity, Value: reading.Value}))
	value += strings.Repeat(" ", max(valueWidth-lipgloss.Width(value), 1))
	limit, known := r.LimitOf(reading)
	switch {
	case reading.Result == bench.NotChecked:
		return value + faint.Render("recorded only")
	case !known || limit.Low == limit.High:
		return value + faint.Render("must be "+clean(reading.Limit))
	}
	// Every gauge of a screen has the same length, which leaves room for the longest limit.
	const limitWidth = 23
	length := min(max(width-valueWidth-limitWidth-1, leastGauge), mostGauge)
	words := clean(reading.Limit)
	if reading.Quantity == device.HomerFrequency || reading.Quantity == device.Homer243Frequency {
		words = fmt.Sprintf("%g MHz ± %g kHz", (limit.Low+limit.High)/2e6, (limit.High-limit.Low)/2e3)
	}
	return value + gauge(reading, limit, length) + " " + faint.Render(words)
}

// gauge draws a value as a mark on a line, on which brackets are the limits. The mark is
// between them only if the value is, however near to one it may be.
func gauge(reading bench.Reading, limit limits.Limit, length int) string {
	margin := length / 5
	open, shut := margin, length-1-margin
	line := []rune(strings.Repeat("─", margin) + "[" + strings.Repeat("═", shut-open-1) + "]" + strings.Repeat("─", margin))
	low, high, value := limit.Low, limit.High, reading.Value
	// A limit on one side has no bracket on the other, and takes its scale from the value.
	switch {
	case math.IsInf(low, -1):
		low, line = min(0, value), []rune(strings.Repeat("═", shut)+string(line[shut:]))
	case math.IsInf(high, 1):
		high, line = low+2*math.Abs(value-low)+1, []rune(string(line[:open+1])+strings.Repeat("═", length-open-1))
	}
	exact := float64(open) + (value-low)/(high-low)*float64(shut-open)
	at := int(math.Round(min(max(exact, 0), float64(length-1))))
	switch {
	case reading.Result == bench.Passed, value >= low && value <= high:
		at = min(max(at, open+1), shut-1)
	case value < low:
		at = min(at, open-1)
	default:
		at = max(at, shut+1)
	}
	return faint.Render(string(line[:at])) + resultStyle(reading.Result).Render("■") + faint.Render(string(line[at+1:]))
}

func resultStyle(result bench.Result) lipgloss.Style {
	switch result {
	case bench.Passed:
		return good
	case bench.Failed:
		return bad
	default:
		return doubt
	}
}
