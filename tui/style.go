package tui

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"beaconbench/internal/order"
	"beaconbench/internal/text/printable"
	"beaconbench/internal/text/prose"
)

// The styles use the terminal's own palette, which suits its background. They
// only stress what a word or a sign already says.
var (
	plain    = lipgloss.NewStyle()
	strong   = plain.Bold(true)
	faint    = plain.Faint(true)
	selected = plain.Reverse(true)
	bad      = tinted("1").Bold(true)
	good     = tinted("2").Bold(true)
	doubt    = tinted("5") // Yellow cannot be read on white.
	accent   = tinted("6").Bold(true)
)

func tinted(colour lipgloss.Color) lipgloss.Style {
	if termenv.EnvNoColor() {
		return plain
	}
	return plain.Foreground(colour)
}

// clean must be applied to all text from a device, a file, a record or an error
// before it is styled.
func clean(text string) string { return printable.Line(text) }

// inBoxes words the fields that a text mentions as the screens' boxes.
var inBoxes = prose.InPlace(func(name string) string {
	if f := order.Named(order.Name(name)); f != nil {
		name = f.Label
	}
	return "the " + name + " box"
})

// worded is clean for a text that may mention fields.
func worded(text prose.Text) string { return clean(text.Worded(inBoxes)) }

func problem(err error) string   { return bad.Render("! " + worded(prose.Of(err))) }
func warning(text string) string { return doubt.Render("! " + clean(text)) }

// pointer marks the chosen one of several lines.
func pointer(chosen bool) string {
	if chosen {
		return accent.Render("> ")
	}
	return "  "
}

// hints draws keys with their labels, on as many lines as they need.
func hints(bindings []binding, width int) string {
	lines := []string{""}
	for _, b := range bindings {
		hint := accent.Render(keyName(b.key)) + " " + b.label
		if last := &lines[len(lines)-1]; *last == "" {
			*last = hint
		} else if ansi.StringWidth(*last+"  "+hint) <= width {
			*last += "  " + hint
		} else {
			lines = append(lines, hint)
		}
	}
	return strings.Join(lines, "\n")
}

var keyName = strings.NewReplacer("enter", "Enter", "esc", "Esc", "tab", "Tab", "ctrl+", "Ctrl+").Replace

// banner draws text that must not be missed.
func banner(style lipgloss.Style, text string, width int) string {
	return style.Border(lipgloss.DoubleBorder()).BorderForeground(style.GetForeground()).
		Reverse(true).Padding(0, 1).Width(width - 2).Render(text)
}

// large draws text so that it can be read from across the bench, or nothing if it cannot be.
func large(text string) string {
	return text
}
