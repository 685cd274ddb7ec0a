package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"
)

// A list is items of one line each, of which one is chosen.
type list[T any] struct {
	items  []T
	cursor int
	scroll scroll
	// idle is set while the keys are for another part of the screen.
	idle bool
}

var listHint = binding{key: "↑↓", label: "choose"}

// set replaces the items, and keeps the cursor among them.
func (l *list[T]) set(items []T) {
	l.items = items
	l.cursor = max(min(l.cursor, len(items)-1), 0)
}

func (l *list[T]) chosen() (item T, ok bool) {
	if len(l.items) == 0 {
		return item, false
	}
	return l.items[l.cursor], true
}

func (l *list[T]) input(key tea.KeyMsg) tea.Cmd {
	l.cursor += move(key, l.scroll.page)
	l.set(l.items)
	return nil
}

func (l *list[T]) view(height int, draw func(T) string) string {
	l.scroll.reveal(l.cursor, l.cursor, height)
	lines := make([]string, len(l.items))
	// A list may have thousands of items, so only those near the cursor are drawn.
	for i := max(l.cursor-height, 0); i < min(l.cursor+height+1, len(lines)); i++ {
		lines[i] = pointer(i == l.cursor && !l.idle) + draw(l.items[i])
	}
	return l.scroll.view(strings.Join(lines, "\n"), height)
}
