package tui

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
)

// A scroll shows part of a block that may be too long. The zero scroll is at the top.
type scroll struct{ offset, page int }

var (
	scrollHint = binding{key: "↑↓", label: "scroll"}
	pageHint   = binding{key: "PgUp/Dn", label: "scroll"}
)

// move returns how far key moves through pages of the given length.
func move(key tea.KeyMsg, page int) int {
	const allTheWay = 1 << 24
	return map[tea.KeyType]int{
		tea.KeyUp: -1, tea.KeyDown: 1, tea.KeyPgUp: -page, tea.KeyPgDown: page, tea.KeyHome: -allTheWay, tea.KeyEnd: allTheWay,
	}[key.Type]
}

func isPaging(key tea.KeyMsg) bool { return key.Type == tea.KeyPgUp || key.Type == tea.KeyPgDown }

// isVertical reports whether key moves up or down, and so means nothing to a field.
func isVertical(key tea.KeyMsg) bool {
	return isPaging(key) || key.Type == tea.KeyUp || key.Type == tea.KeyDown
}

func (s *scroll) input(key tea.KeyMsg) tea.Cmd {
	s.offset = max(s.offset+move(key, s.page), 0)
	return nil
}

// reveal scrolls no further than it must to show the lines from first to last.
func (s *scroll) reveal(first, last, height int) {
	s.offset = min(max(s.offset, last+2-height), first)
}

// view draws what fits of block, over a line that says how much more there is.
func (s *scroll) view(block string, height int) string {
	lines := strings.Split(block, "\n")
	if s.page = max(height-1, 1); len(lines) <= max(height, 1) {
		s.offset = 0
		return block
	}
	s.offset = min(s.offset, len(lines)-s.page)
	end := s.offset + s.page
	var more []string
	if s.offset > 0 {
		more = append(more, fmt.Sprintf("↑ %d more", s.offset))
	}
	if end < len(lines) {
		more = append(more, fmt.Sprintf("↓ %d more", len(lines)-end))
	}
	return strings.Join(lines[s.offset:end], "\n") + "\n" + accent.Render(strings.Join(more, "  "))
}
