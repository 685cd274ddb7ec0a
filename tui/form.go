package tui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"beaconbench/internal/order"
)

// A form is fields one below another, each with its hint or its error beside it.
type form struct {
	fields []*field
	// box is the least width of the fields' boxes.
	box   int
	focus int
	// idle is set while the cursor is in none of them.
	idle   bool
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
		f.addTwin(a, f.focus)
	}
}

func (f *form) addTwin(a *app, after int) {
	twin := a.boxFor(f.fields[after].of)
	twin.label, twin.hint = "and", "Another one, if you need it"
	f.fields = slices.Insert(f.fields, after+1, twin)
}

// setAll gives a field its answers, if the form has that field, with a box for each.
func (f *form) setAll(a *app, name string, texts []string) {
	first := f.index(name)
	for n, text := range texts {
		if first < 0 {
			return
		}
		if at := first + n; at == len(f.fields) || f.fields[at].name != name {
			f.addTwin(a, at-1)
		}
		f.fields[first+n].set(text)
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

// savingKeys returns the keys of a form that is filled from top to bottom and then saved.
func (f *form) savingKeys(save func() tea.Cmd) []binding {
	enter := binding{"enter", "next box", func() tea.Cmd { return f.next(save) }}
	if f.focus == len(f.fields)-1 {
		enter.label = "save"
	}
	return append(f.hints(), enter, binding{"ctrl+s", "save", save})
}

func (f *form) intake() intake {
	if len(f.fields) > 0 && f.focused().choices != nil {
		return takesChoice
	}
	return takesText
}

func (f *form) writing() bool { return f.focused().prose && !f.focused().fresh }

func (f *form) hints() []binding {
	if f.focused().choices != nil {
		return []binding{{key: "←→", label: "change"}}
	}
	return []binding{{key: "↑↓", label: "box"}}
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

// view draws the fields across the screen, each with its hint or its error beside it.
func (f *form) view(width, height int) string {
	const widest = 56
	box := min(f.box+max(width-minWidth, 0)/2, widest)
	// A note that is too long to stand beside its box goes beneath them all, so that no row moves.
	var beneath string
	if note := f.focused().note(); lipgloss.Width(note) > width-box-f.labelWidth()-3 && height > len(f.fields)+2 {
		beneath = stack(gap, atMost(wrap(note, width), width, 2))
	}
	return stack(f.rows(box, below(beneath, height), func(row string, x *field, focused bool) string {
		row += " "
		switch rest := width - lipgloss.Width(row); {
		case x.err != nil:
			return beside(row, wrap(problem(x.err), rest))
		case focused && beneath != "":
			return row
		case focused:
			return beside(row, wrap(x.note(), rest))
		case x.of != nil && lipgloss.Width(x.hint) > rest:
			// Half a hint is only noise.
			return row
		default:
			return row + faint.Render(cell(x.hint, max(rest, 0)))
		}
	}), beneath)
}

// column draws the boxes as wide as they can be, with any error beneath. Its screen shows [form.hint] too.
func (f *form) column(width, height int) string {
	return f.rows(width-f.labelWidth()-2, height, func(row string, x *field, _ bool) string {
		if x.err == nil {
			return row
		}
		return stack(row, indented(wrap(problem(x.err), width-4), 4))
	})
}

// hint explains, in one line, the box that the cursor is in.
func (f *form) hint(width int) string { return faint.Render(cell(f.focused().note(), width)) }

func (f *form) labelWidth() int {
	widest := 0
	for _, x := range f.fields {
		widest = max(widest, lipgloss.Width(x.label)+1)
	}
	return widest
}

// rows draws each label and box, has finish add to them, and scrolls to the cursor.
func (f *form) rows(box, height int, finish func(row string, x *field, focused bool) string) string {
	var rows []string
	lines, labelWidth := 0, f.labelWidth()
	for i, x := range f.fields {
		label, focused := cell(x.label, labelWidth), i == f.focus && !f.idle
		if focused {
			label = strong.Render(label)
		}
		row := finish(pointer(focused)+label+x.view(focused, box), x, focused)
		if i == f.focus {
			f.scroll.reveal(lines, lines+lipgloss.Height(row)-1, height)
		}
		rows, lines = append(rows, row), lines+lipgloss.Height(row)
	}
	return f.scroll.view(stack(rows...), height)
}
