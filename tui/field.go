package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/rig/report"
	"beaconbench/internal/rules/aircraft"
)

// maxText is the most characters that a field takes: far more than any message.
const maxText = 500

// A field is one answer: typed text, or one of several choices.
type field struct {
	name, label, hint string
	// of is the order's field that this is a box for, if it is one.
	of *order.Field
	// choices begin with the empty one.
	choices []string
	// placeholder is shown dimly in an empty box: an example, or what the empty choice means.
	placeholder string
	// recalled is what the records give in place of an answer that is left blank.
	recalled bench.Memory
	// prose is set for free text.
	prose bool
	// screens is set if a tester's whole screen may be pasted into it.
	screens bool
	err     error

	text textinput.Model
	// fresh is set while all the text is selected, so that what is typed or
	// scanned replaces it.
	fresh bool
	// spelt is what has been typed of a choice.
	spelt string
}

func textField(name, label, hint string) *field {
	f := &field{name: name, label: label, hint: hint, text: textinput.New(), fresh: true}
	f.text.Prompt, f.text.CharLimit = "", maxText
	f.text.Cursor.SetMode(cursor.CursorStatic)
	f.text.Focus()
	return f
}

// takingScreens lets a tester's whole screen be pasted into the box.
func (f *field) takingScreens() *field {
	const longestScreen = 20_000
	f.screens, f.text.CharLimit = true, longestScreen
	return f
}

// onOneLine keeps the lines and the columns of a screen apart, in a box that has neither.
var onOneLine = strings.NewReplacer("\r\n", report.LineEnd, "\r", report.LineEnd, "\n", report.LineEnd, "\t", " | ")

func proseField(name, label, hint string) *field {
	f := textField(name, label, hint)
	f.prose = true
	return f
}

// searchField makes the box that narrows a list.
func searchField(placeholder string) *field {
	f := textField("search", "Search", "")
	f.placeholder = placeholder
	return f
}

// placeholders say what it means to leave some boxes empty.
var placeholders = map[order.Name]string{order.BeaconKind: "fixed", order.Printer: "the default printer"}

// exampleMark returns a tail number from the shop's own country, as a placeholder.
func (a *app) exampleMark() string {
	if mark := aircraft.Example(a.settings.Rules); mark != "" {
		return "e.g. " + mark.String()
	}
	return ""
}

// boxFor makes the box of an order's field.
func (a *app) boxFor(of *order.Field) *field {
	f := textField(string(of.Name), of.Label, of.Help)
	f.of, f.prose, f.placeholder = of, of.Is(order.FreeText), cmp.Or(of.Blank, placeholders[of.Name])
	if of.TakesHex() {
		f.takingScreens()
	}
	if of.Placeholder == "DATE" {
		f.placeholder = "YYYY-MM-DD"
	}
	if choices := of.Offer(a.Shop); of.IsSwitch() && of.Is(order.Coded) {
		// Left alone, it is as the old code has it, and a beacon is not held to it.
		f.choices = []string{"", "yes", "no"}
	} else if of.IsSwitch() {
		f.choices, f.placeholder = []string{"", "yes"}, "no"
	} else if choices != nil {
		f.choices = append([]string{""}, slices.DeleteFunc(slices.Clone(choices), func(c string) bool { return c == of.Blank })...)
	}
	return f
}

// unquoted takes off the quotes that a terminal or Windows puts round a path that is dropped or copied.
func unquoted(path string) string { return strings.Trim(path, `"'`) }

func (f *field) value() string { return strings.TrimSpace(f.text.Value()) }

func (f *field) set(text string) *field {
	f.text.SetValue(clean(text))
	f.text.CursorEnd()
	f.fresh = true
	return f
}

func (f *field) reset() { f.set("") }

func (f *field) input(key tea.KeyMsg) {
	if f.choices != nil {
		f.choose(key)
		return
	}
	if key.Type == tea.KeyBackspace && f.value() == "" {
		// What is on file is edited as if it had been typed.
		f.set(f.recalled.Value)
		f.recalled = bench.Memory{}
	}
	if key.Type == tea.KeyRunes {
		// A pasted line brings its line ending.
		text := strings.Trim(string(key.Runes), "\r\n")
		if f.screens {
			text = onOneLine.Replace(text)
		}
		key.Runes = []rune(clean(text))
		if f.fresh {
			f.text.Reset()
		}
		// The text input would take a burst that spells "home" for that key.
		key.Paste = true
	}
	f.fresh = false
	f.text, _ = f.text.Update(key)
}

// choose steps through the choices, or goes to the one that is being spelt.
func (f *field) choose(key tea.KeyMsg) {
	at, n := slices.Index(f.choices, f.value()), len(f.choices)
	spelt := f.spelt
	f.spelt = ""
	switch typed := strings.ToLower(strings.TrimSpace(string(key.Runes))); {
	case key.Type == tea.KeyLeft:
		f.set(f.choices[(max(at, 0)+n-1)%n])
	case key.Type == tea.KeyRight, key.Type == tea.KeySpace:
		f.set(f.choices[(at+1)%n])
	case key.Type == tea.KeyBackspace, key.Type == tea.KeyDelete:
		f.reset()
	case typed == "":
	case spelt == "" && at != 0 && strings.HasPrefix(f.placeholder, typed):
		f.reset()
	case spelt != "" && f.seek(spelt+typed, 0):
	case spelt != "" && !strings.HasPrefix(f.value(), spelt), !f.seek(typed, at+1):
		// A word that is no choice must not choose by its later letters.
		f.spelt = spelt + typed
	}
}

// seek goes to the choice that is text, or else to the next that begins so.
func (f *field) seek(text string, from int) bool {
	if i := slices.Index(f.choices, text); i >= 0 {
		from = i
	}
	for i := range f.choices {
		if choice := f.choices[(from+i)%len(f.choices)]; strings.HasPrefix(choice, text) {
			f.set(choice).spelt = text
			return true
		}
	}
	return false
}

// view draws the field's box, width wide.
func (f *field) view(focused bool, width int) string {
	left, right, text := "[", "]", clean(f.text.Value())
	standIn := cmp.Or(clean(f.recalled.Value), faint.Render(f.placeholder))
	if f.choices != nil {
		left, right = "<", ">"
		standIn = cmp.Or(clean(f.recalled.Value), faint.Render(cmp.Or(f.placeholder, "automatic")))
	}
	inner := width - 2
	switch {
	case text == "" && focused && f.choices == nil && f.recalled.Value == "":
		text = selected.Render(" ") + standIn
	case text == "" && focused && f.recalled.Value != "":
		text = selected.Render(standIn)
	case text == "":
		text = standIn
	case focused && f.fresh:
		text = selected.Render(text)
	case focused:
		f.text.Width = inner - 1
		f.text.SetCursor(f.text.Position())
		text = f.text.View()
	}
	return faint.Render(left) + cell(text, inner) + faint.Render(right)
}

// bar draws the field by itself at the top of a screen.
func (f *field) bar(label string, width int) string {
	return strong.Render(label+" ") + f.view(true, min(max(width/2, 42), 64))
}

// note returns what to say of the field while the cursor is in it.
func (f *field) note() string {
	if f.recalled.Value != "" && f.value() == "" {
		return fmt.Sprintf("From record %d. Type to change it.", f.recalled.Record)
	}
	return clean(f.hint)
}
