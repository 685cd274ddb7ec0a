package tui

import tea "github.com/charmbracelet/bubbletea"

// A helpScreen explains another screen and its keys.
type helpScreen struct {
	scroll
	app   *app
	about screen
}

func (s *helpScreen) title() string { return "Help: " + s.about.title() }
func (*helpScreen) help() string    { return "" }

func (s *helpScreen) bindings() []binding {
	return []binding{scrollHint, {"esc", "close help", func() tea.Cmd {
		s.app.help = nil
		return nil
	}}}
}

func (s *helpScreen) view(width, height int) string {
	var keys []string
	for _, b := range append(s.app.bindings(s.about), binding{key: "ctrl+c", label: "quit, from any screen"}) {
		keys = append(keys, fact(accent.Render(keyName(b.key)), b.label, width))
	}
	return s.scroll.view(stack(wrap(s.about.help(), min(width, proseWidth)), section("Keys", keys...)), height)
}

// formHelp ends the help of a screen that has a form.
const formHelp = "\n\nTab or the arrows move between boxes. Typing, pasting or scanning replaces highlighted text; " +
	"press → first to add to it. In a < choice >, use ← → or Space, or type it."
