package tui

import (
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
)

// A menu is a list whose lines are opened by their letters, or by Enter.
type menu struct{ list[entry] }

// An entry is one line of a menu.
type entry struct {
	key, name, about string
	open             func() tea.Cmd
}

func newMenu(entries ...entry) menu { return menu{list[entry]{items: entries}} }

const menuHelp = "Press a line's letter, or choose it and press Enter."

func (m *menu) bindings() []binding { return []binding{listHint, {"enter", "open", m.enter}} }

func (m *menu) enter() tea.Cmd {
	e, _ := m.chosen()
	return e.open()
}

func (m *menu) input(key tea.KeyMsg) tea.Cmd {
	for i, e := range m.items {
		if pressed(key) == e.key {
			m.cursor = i
			return m.enter()
		}
	}
	return m.list.input(key)
}

// view leaves out what each line is about, unless there is room for that.
func (m *menu) view(width, height int) string {
	const leastAbout = 30
	nameWidth := 0
	for _, e := range m.items {
		nameWidth = max(nameWidth, lipgloss.Width(e.name))
	}
	rest := width - nameWidth - 8
	return m.list.view(height, func(e entry) string {
		line := accent.Render(e.key) + "  " + cell(e.name, nameWidth)
		if rest < leastAbout {
			return line
		}
		return line + "   " + faint.Render(cell(clean(e.about), rest))
	})
}

// A menuScreen is a menu and nothing else.
type menuScreen struct {
	menu
	heading, about string
}

func (s *menuScreen) title() string { return s.heading }
func (s *menuScreen) help() string  { return stack(s.about, menuHelp) }

func (s *menuScreen) view(width, height int) string { return stack(gap, s.menu.view(width, height-1)) }

// A questionScreen asks before something that cannot be undone. Esc says no.
type questionScreen struct {
	app               *app
	heading, question string
	// yes is never Enter, which a scanner sends.
	yes binding
	// no is what Esc does.
	no string
}

func (s *questionScreen) title() string          { return s.heading }
func (s *questionScreen) help() string           { return s.question }
func (*questionScreen) input(tea.KeyMsg) tea.Cmd { return nil }
func (s *questionScreen) view(width, _ int) string {
	return stack(gap, banner(doubt, s.question, min(width, proseWidth)))
}

func (s *questionScreen) bindings() []binding {
	return []binding{s.yes, {"esc", s.no, s.app.pop}}
}
