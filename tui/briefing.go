package tui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// timing says where the clock stands to the country's window for tests, if it has one.
func (o *order) timing(a *app) string {
	if o.testing == nil {
		return ""
	}
	text, wait := o.testing.Timing(a.Shop.Now())
	switch {
	case text == "":
		return ""
	case wait == 0:
		return good.Render(text)
	}
	return doubt.Render(text)
}

// rule draws the country's rule for test transmissions.
func (o *order) rule(width int) string {
	if o.testing == nil {
		return ""
	}
	return fact("Testing", clean(o.testing.String()), width)
}

// tick has the countdown redrawn for as long as s is on the stack.
func (s *orderScreen) tick() tea.Cmd {
	if s.ticking = s.app.holds(s); !s.ticking {
		return nil
	}
	return tea.Every(time.Second, func(time.Time) tea.Msg { return continuation(s.tick) })
}
