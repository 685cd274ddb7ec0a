package tui

import (
	"slices"
	"strings"

	"beaconbench/internal/text/prose"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
)

// wideWidth is the width of a screen's body in a window of 120 columns, from which it has two columns.
const wideWidth = 118

// proseWidth is the longest line of text that is easy to read.
const proseWidth = 100

// labelWidth is the room for a label beside its value.
const labelWidth = 14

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
	text = shortened(text, width)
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
	const narrow = 50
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
func below(block string, height int) int {
	if block == "" {
		return height
	}
	return height - lipgloss.Height(block)
}

// shortened cuts one line to width, and shows that it has.
func shortened(text string, width int) string { return ansi.Truncate(text, max(width, 0), "…") }

// atMost cuts a block to a number of lines, and shows that it has.
func atMost(block string, width, height int) string {
	lines := strings.Split(block, "\n")
	if len(lines) <= height {
		return block
	}
	lines[height-1] = ansi.Truncate(lines[height-1], width-1, "") + "…"
	return strings.Join(lines[:height], "\n")
}

// padded makes a block exactly width by height.
func padded(block string, width, height int) string {
	lines := strings.Split(fit(block, width, height), "\n")
	for i, line := range lines {
		lines[i] = cell(line, width)
	}
	return strings.Join(lines, "\n")
}

func indented(block string, by int) string { return beside(strings.Repeat(" ", by), block) }

// spaced puts parts on one line, with room between them.
func spaced(parts ...string) string { return prose.List("   ", parts...) }

// apart is stack with an empty line between the blocks.
func apart(blocks ...string) string { return prose.List("\n"+gap+"\n", blocks...) }

// panel draws a frame of exactly width by height, with a title, round what draw makes of the room inside it.
func panel(title string, width, height int, draw func(width, height int) string) string {
	inner := max(width-4, 1)
	return framed(title, padded(draw(inner, max(height-2, 1)), inner, max(height-2, 1)))
}

// box is a panel as high as its contents, or nothing if it has none.
func box(title string, width int, draw func(width int) string) string {
	inner := max(width-4, 1)
	body := draw(inner)
	if body == "" {
		return ""
	}
	return framed(title, padded(body, inner, lipgloss.Height(body)))
}

func framed(title, body string) string {
	inner := lipgloss.Width(body)
	title = shortened(title, inner-1)
	rule := strings.Repeat("─", inner-lipgloss.Width(title))
	lines := []string{faint.Render("┌ ") + strong.Render(title) + faint.Render(" "+rule+"┐")}
	for line := range strings.SplitSeq(body, "\n") {
		lines = append(lines, faint.Render("│ ")+line+faint.Render(" │"))
	}
	return strings.Join(append(lines, faint.Render("└"+strings.Repeat("─", inner+2)+"┘")), "\n")
}
