package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// identity draws a message's ID as a label has it, with whose it is.
func identity(m frame.Message) string {
	if m.IsZero() {
		return ""
	}
	return strong.Render(m.ID().Grouped()) + "   " + clean(m.Code().String())
}

// pointedAt draws the ID of m with a caret under each character that is not as in want.
func pointedAt(m frame.Message, want frame.ID) string {
	differing := bench.Differing(want, m.ID())
	if len(differing) == 0 {
		return identity(m)
	}
	var id, carets strings.Builder
	place := 0
	for _, r := range m.ID().Grouped() {
		style, under := strong, " "
		if r != ' ' {
			if slices.Contains(differing, place) {
				style, under = bad.Reverse(true), "^"
			}
			place++
		}
		id.WriteString(style.Render(string(r)))
		carets.WriteString(under)
	}
	return id.String() + "   " + clean(m.Code().String()) + "\n" + bad.Render(carets.String()+"   differs here")
}

// bitFields draws a table of fields, with their bits if there is room.
func bitFields(fields []frame.Field, width int) string {
	const bitsWidth, valueWidth, binaryWidth = 9, 40, 24
	nameWidth := min(27, (width-bitsWidth)/2)
	if len(fields) == 0 {
		return ""
	}
	rest := width - bitsWidth - nameWidth
	row := func(bits, name, value, binary string) string {
		left := beside(cell(bits, bitsWidth), plain.Width(nameWidth).PaddingRight(1).Render(name))
		if rest < valueWidth+binaryWidth {
			return beside(left, wrap(value, rest))
		}
		return beside(left, plain.Width(valueWidth).PaddingRight(1).Render(value), wrap(faint.Render(binary), rest-valueWidth))
	}
	rows := []string{row(strong.Render("Bits"), strong.Render("Field"), strong.Render("Value"), "Binary")}
	for _, f := range fields {
		value := clean(f.Value)
		if f.Warning != "" {
			value = stack(value, warning(f.Warning))
		}
		rows = append(rows, row(f.Bits(), f.Title(), value, f.Binary))
	}
	return stack(rows...)
}

func plainWarnings(texts []string, width int) string { return warnings(prose.PlainAll(texts), width) }

func warnings(texts []prose.Text, width int) string {
	var rows []string
	for _, text := range texts {
		rows = append(rows, judgedLine(bench.Warned, worded(text), width))
	}
	return stack(rows...)
}

func taskTitle(task bench.Task) string { return task.Definition().Title }

func verdictStyle(v bench.Verdict) lipgloss.Style {
	switch v {
	case bench.Recorded:
		return strong
	case bench.Pass:
		return good
	case bench.Fail:
		return bad
	default:
		return doubt.Bold(true)
	}
}
