package tui

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/frame"
	"beaconbench/internal/rig/report"
)

// A decodeScreen explains an ID or a message as it is typed.
type decodeScreen struct {
	hex    *field
	scroll scroll
}

func newDecode() *decodeScreen {
	return &decodeScreen{hex: textField("hex", "Hex", "").takingScreens()}
}

func (*decodeScreen) title() string { return "Decode" }

func (*decodeScreen) intake() intake { return takesText }

func (*decodeScreen) help() string {
	return "Type, paste or scan a hex ID or a whole message, in any case and with any spaces or hyphens. " +
		"It is explained as soon as it has a valid length.\n\n" +
		"A corrected BCH field means that the message was damaged. The fields shown are those after correction.\n\n" +
		"Enter highlights the text, so that the next one typed or scanned replaces it."
}

func (s *decodeScreen) bindings() []binding {
	return []binding{{"enter", "ready for the next", s.open}, scrollHint}
}

func (s *decodeScreen) open() tea.Cmd {
	s.hex.fresh = true
	return nil
}

func (s *decodeScreen) input(key tea.KeyMsg) tea.Cmd {
	if isVertical(key) {
		return s.scroll.input(key)
	}
	s.hex.input(key)
	return nil
}

func (s *decodeScreen) view(width, height int) string {
	head := stack(strong.Render("Hex ")+s.hex.view(true, min(width-4, 100)), gap)
	return stack(head, s.scroll.view(s.explain(width), below(head, height)))
}

func (s *decodeScreen) explain(width int) string {
	if s.hex.value() == "" {
		return "Type, paste or scan a hex ID or a message."
	}
	m, err := frame.Parse(report.Hex(s.hex.value()))
	if err != nil {
		return wrap(problem(err), width)
	}
	var position, bch string
	if p, ok := m.Position(); ok {
		position = p.String()
	}
	if !m.IDOnly() {
		bch = fmt.Sprintf("first %s, second %s", m.BCH1(), m.BCH2())
	}
	var unsound string
	if !m.Sound() {
		unsound = bad.Render("! A working beacon would not send this.")
	}
	return stack(unsound,
		fact("Hex ID", identity(m), width),
		fact("Protocol", m.Protocol().Title(), width),
		fact("Country", m.Country().String(), width),
		fact("Position", position, width),
		fact("Sync", string(m.Sync()), width),
		fact("BCH", bch, width),
		plainWarnings(m.Warnings(), width),
		gap, bitFields(m.Fields(), width))
}
