package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
)

// wideWidth is the width of a screen's body in a window of 120 columns, from which it has three of its own.
const wideWidth = 118

// gap is an empty line that stack keeps.
const gap = " "

// stack puts blocks one below another, leaving out the empty ones.
func stack(blocks ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(blocks), func(b string) bool { return b == "" }), "\n")
}

// beside puts blocks side by side.
func beside(blocks ...string) string { return lipgloss.JoinHorizontal(lipgloss.Top, blocks...) }

// abreast draws columns of equal width side by side.
func abreast(width int, columns ...func(width int) string) string {
	const gutter = 2
	each := (width - gutter*(len(columns)-1)) / len(columns)
	var blocks []string
	for _, draw := range columns {
		blocks = append(blocks, strings.Repeat(" ", gutter), plain.Width(each).Render(draw(each)))
	}
	return beside(blocks[1:]...)
}

// wrap breaks text into lines that are each width wide and styled on their own.
func wrap(text string, width int) string {
	if ansi.Strip(text) == "" {
		return ""
	}
	return plain.Width(max(width, 1)).Render(text)
}

// cell pads or shortens one line to width.
func cell(text string, width int) string {
	text = ansi.Truncate(text, width, "…")
	return text + strings.Repeat(" ", max(width-ansi.StringWidth(text), 0))
}

// spread puts left and right at the two ends of a line.
func spread(left, right string, width int) string {
	return cell(left, max(width-ansi.StringWidth(right)-1, 0)) + " " + right
}

// fit makes a block exactly height lines, none wider than width.
func fit(block string, width, height int) string {
	lines := make([]string, max(height, 0))
	copy(lines, strings.Split(block, "\n"))
	for i, line := range lines {
		lines[i] = ansi.Truncate(line, width, "")
	}
	return strings.Join(lines, "\n")
}

// fact draws a value beside its label, or nothing if there is no value.
func fact(label, value string, width int) string {
	const labelWidth, narrow = 14, 50
	if width < narrow && ansi.Strip(value) != "" && ansi.StringWidth(value) > width-labelWidth {
		return stack(wrap(label, width), beside("  ", wrap(value, width-2)))
	}
	if value = wrap(value, width-labelWidth); value == "" {
		return ""
	}
	return beside(cell(label, labelWidth), value)
}

// section draws blocks under a heading, or nothing if there are none.
func section(heading string, blocks ...string) string {
	if stack(blocks...) == "" {
		return ""
	}
	return stack(gap, strong.Render(heading), stack(blocks...))
}

// below returns the height that is left under a block.
func below(block string, height int) int { return height - lipgloss.Height(block) }
