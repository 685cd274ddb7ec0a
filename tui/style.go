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

// Each colour means one thing: green a pass, red a fail, amber a warning. They only
// stress what a word or a sign already says.
var (
	plain    = lipgloss.NewStyle()
	strong   = plain.Bold(true)
	faint    = plain.Faint(true)
	selected = plain.Reverse(true)
	bad      = tinted(lipgloss.Color("1")).Bold(true)
	good     = tinted(lipgloss.Color("2")).Bold(true)
	doubt    = tinted(amber)
	accent   = tinted(lipgloss.Color("6")).Bold(true)
)

// amber can be read on black and on white. A terminal with 16 colours has only its yellow.
var amber = lipgloss.CompleteColor{TrueColor: "172", ANSI256: "172", ANSI: "3"}

func tinted(colour lipgloss.TerminalColor) lipgloss.Style {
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
	switch f := order.Named(order.Name(name)); {
	case f == nil:
		return "the " + name + " box"
	case f.Name == order.Assign:
		return "Ctrl+P in the review"
	case f.Is(order.PerBench) && !onJobForm(f):
		return "the " + f.Label + " box in Settings"
	default:
		return "the " + f.Label + " box"
	}
})

// worded is clean for a text that may mention fields.
func worded(text prose.Text) string { return clean(text.Worded(inBoxes)) }

func problem(err error) string {
	return bad.Render("! " + worded(prose.Of(err).Sentence().WithoutStop()))
}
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
		if b.label == "" {
			continue
		}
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

func keyName(key string) string {
	if letter, ok := strings.CutPrefix(key, "ctrl+"); ok {
		return "Ctrl+" + strings.ToUpper(letter)
	}
	return strings.NewReplacer("enter", "Enter", "esc", "Esc", "tab", "Tab").Replace(key)
}

// banner draws text that must not be missed.
func banner(style lipgloss.Style, text string, width int) string {
	return style.Border(lipgloss.DoubleBorder()).BorderForeground(style.GetForeground()).
		Reverse(true).Padding(0, 1).Width(width - 2).Render(text)
}
