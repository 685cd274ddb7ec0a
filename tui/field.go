package tui

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/internal/order"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
)

// maxText is the most characters that a field takes: far more than any message.
const maxText = 500

// A field is one answer: typed text, or one of several choices.
type field struct {
	name, label, hint string
	// of is the order's field that this is a box for, if it is one, and heading what goes above it.
	of      *order.Field
	heading string
	// choices begin with the empty one, which is shown as blank, or else as "automatic".
	choices []string
	blank   string
	// recalled is what stands in for an answer that is left blank.
	recalled string
	// prose is set for free text.
	prose bool
	err   error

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

func proseField(name, label, hint string) *field {
	f := textField(name, label, hint)
	f.prose = true
	return f
}

// boxFor makes the box of an order's field.
func (a *app) boxFor(of *order.Field) *field {
	f := textField(string(of.Name), of.Label, of.Help)
	f.of, f.prose, f.blank = of, of.Is(order.FreeText), of.Blank
	if choices := of.Offer(a.Shop); of.IsSwitch() && of.Is(order.Coded) {
		// Left alone, it is as the old code has it, and a beacon is not held to it.
		f.choices = []string{"", "yes", "no"}
	} else if of.IsSwitch() {
		f.choices, f.blank = []string{"", "yes"}, "no"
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
	if key.Type == tea.KeyRunes {
		// A pasted line brings its line ending.
		key.Runes = []rune(clean(strings.Trim(string(key.Runes), "\r\n")))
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
	case spelt == "" && at != 0 && strings.HasPrefix(f.blank, typed):
		f.reset()
	case spelt != "" && f.seek(spelt+typed, 0):
	default:
		f.seek(typed, at+1)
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
	if f.choices != nil {
		if left, right = "<", ">"; text == "" {
			text = cmp.Or(f.blank, "automatic")
		}
	}
	inner := width - 2
	switch {
	case text == "" && f.recalled != "":
		text = faint.Render(f.recalled)
	case focused && f.fresh && text != "":
		text = selected.Render(text)
	case focused:
		f.text.Width = inner - 1
		f.text.SetCursor(f.text.Position())
		text = f.text.View()
	}
	return faint.Render(left) + cell(text, inner) + faint.Render(right)
}
