package tui

import (
	"slices"

	"beaconbench/internal/order"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
)

// A form is fields one below another, each with its hint or its error beside it.
type form struct {
	fields []*field
	// box is the width of the fields' boxes.
	box    int
	focus  int
	scroll scroll
}

// answers are a form's values by name: a copy, which background work may read.
type answers map[string]string

func (f *form) focused() *field { return f.fields[f.focus] }

func (f *form) index(name string) int {
	return slices.IndexFunc(f.fields, func(x *field) bool { return x.name == name })
}

// field returns the named field, or nil.
func (f *form) field(name string) *field {
	if i := f.index(name); i >= 0 {
		return f.fields[i]
	}
	return nil
}

func (f *form) answers() answers {
	all := answers{}
	for _, x := range f.fields {
		all[x.name] = x.value()
	}
	return all
}

// ordered adds to an order's answers those of the form.
func (f *form) ordered(to order.Answers) order.Answers {
	for _, x := range f.fields {
		text := x.value()
		if x.of != nil && x.of.Is(order.Path) {
			text = unquoted(text)
		}
		if x.of != nil && text != "" {
			to[x.of.Name] = append(to[x.of.Name], text)
		}
	}
	return to
}

// mark shows the faults, and no others, beside their fields. It returns the
// place of the first, or -1 if the form has none of those fields.
func (f *form) mark(faults ...order.Fault) int {
	for _, x := range f.fields {
		x.err = nil
	}
	first := -1
	for _, fault := range slices.Backward(faults) {
		if i := f.index(string(fault.Field)); i >= 0 {
			first, f.fields[i].err = i, fault
		}
	}
	return first
}

// refuse marks one field, and goes to it.
func (f *form) refuse(name string, err error) {
	f.moveTo(f.mark(order.Fault{Field: order.Name(name), Err: err}))
}

// grow gives a field that may have many answers another box, once its last is filled.
func (f *form) grow(a *app) {
	x := f.focused()
	if x.of != nil && x.of.Is(order.Repeatable) && x.value() != "" && (f.focus == len(f.fields)-1 || f.fields[f.focus+1].of != x.of) {
		twin := a.boxFor(x.of)
		twin.label, twin.hint = "and", "Another, if need be"
		f.fields = slices.Insert(f.fields, f.focus+1, twin)
	}
}

func (f *form) moveTo(i int) {
	f.focus = (i + len(f.fields)) % len(f.fields)
	f.focused().fresh, f.focused().spelt = true, ""
}

// next moves on by one field, or calls done at the last. As the Enter key, it
// lets a scanner fill a form from top to bottom.
func (f *form) next(done func() tea.Cmd) tea.Cmd {
	if f.focus == len(f.fields)-1 {
		return done()
	}
	f.moveTo(f.focus + 1)
	return nil
}

func (*form) typing() bool { return true }

func (f *form) writing() bool { return f.focused().prose && !f.focused().fresh }

func (f *form) hints() []binding {
	all := []binding{{key: "↑↓", label: "field"}}
	if f.focused().choices != nil {
		all = append(all, binding{key: "←→", label: "change"})
	}
	return all
}

// edit takes a key, and reports whether it changed an answer.
func (f *form) edit(key tea.KeyMsg) bool {
	before := f.focused().value()
	switch key.Type {
	case tea.KeyUp, tea.KeyShiftTab:
		f.moveTo(f.focus - 1)
	case tea.KeyDown, tea.KeyTab:
		f.moveTo(f.focus + 1)
	default:
		f.focused().input(key)
		return f.focused().value() != before
	}
	return false
}

func (f *form) view(width, height int) string {
	labelWidth := 0
	for _, x := range f.fields {
		labelWidth = max(labelWidth, lipgloss.Width(x.label)+1)
	}
	var rows []string
	lines := 0
	for i, x := range f.fields {
		label := cell(x.label, labelWidth)
		if i == f.focus {
			label = strong.Render(label)
		}
		row := pointer(i == f.focus) + label + x.view(i == f.focus, f.box) + " "
		switch rest := width - lipgloss.Width(row); {
		case x.err != nil:
			row = beside(row, wrap(problem(x.err), rest))
		case x.recalled != "" && x.value() == "":
			row += doubt.Render(cell("Remembered; type to change", max(rest, 0)))
		case i == f.focus:
			row = beside(row, wrap(clean(x.hint), rest))
		default:
			row += faint.Render(cell(x.hint, max(rest, 0)))
		}
		if x.heading != "" {
			row = stack(accent.Render(x.heading), row)
		}
		if i == f.focus {
			f.scroll.reveal(lines, lines+lipgloss.Height(row)-1, height)
		}
		rows, lines = append(rows, row), lines+lipgloss.Height(row)
	}
	return f.scroll.view(stack(rows...), height)
}
