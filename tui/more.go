package tui

import tea "github.com/charmbracelet/bubbletea"

// A moreScreen holds every field of an order but the few that it ordinarily needs.
type moreScreen struct {
	form
	of *orderScreen
}

func (s *moreScreen) title() string { return s.of.title() + ": details and other codings" }

func (*moreScreen) help() string {
	return "All of these may be left as they are. A label or registered ID is also checked against the burst. " +
		"Readings are those of an instrument with no link. A blank device, shop or technician is the one in Settings.\n\nEsc goes back and keeps everything." + formHelp
}

func (s *moreScreen) bindings() []binding {
	back := s.of.app.pop
	return append(s.hints(), binding{"enter", "next field", func() tea.Cmd { return s.next(back) }}, binding{"esc", "done", back})
}

func (s *moreScreen) open() tea.Cmd {
	s.moveTo(s.focus)
	return s.of.revise(false)
}

func (s *moreScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.edit(key) {
		s.grow(s.of.app)
		return s.of.revise(false)
	}
	return nil
}

func (s *moreScreen) view(width, height int) string {
	head := stack(fit(s.of.code(width, false), width, 1), gap)
	return stack(head, s.form.view(width, below(head, height)))
}
