package tui

import (
	"cmp"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
)

// maxText is the most characters that a field takes: far more than any message.
const maxText = 500

// A field is one answer: typed text, or one of several choices.
type field struct {
	// name is that of the flag which gives the same answer.
	name, label, hint string
	// choices begin with the default. An empty one is shown as blank, or else as "automatic".
	choices []string
	blank   string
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

func choiceField(name, label, hint string, choices ...string) *field {
	f := textField(name, label, hint)
	f.choices = choices
	f.reset()
	return f
}

func yesNoField(name, label, hint string) *field { return choiceField(name, label, hint, "no", "yes") }

func (f *field) value() string { return strings.TrimSpace(f.text.Value()) }

func (f *field) set(text string) *field {
	f.text.SetValue(clean(text))
	f.text.CursorEnd()
	f.fresh = true
	return f
}

func (f *field) usual() string {
	if f.choices == nil {
		return ""
	}
	return f.choices[0]
}

func (f *field) reset() { f.set(f.usual()) }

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
	case focused && f.fresh && text != "":
		text = selected.Render(text)
	case focused:
		f.text.Width = inner - 1
		f.text.SetCursor(f.text.Position())
		text = f.text.View()
	}
	return faint.Render(left) + cell(text, inner) + faint.Render(right)
}
