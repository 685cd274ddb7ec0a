package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
)

// An enquiryScreen puts one of the questions that the beacon's model calls for, to be answered with a key.
type enquiryScreen struct {
	job *jobScreen
	bench.Question
	reply chan<- string
	// box is set while the rest of the chosen answer is typed.
	box    *field
	chosen bench.Choice
}

func (s *enquiryScreen) title() string { return s.job.title() }

func (*enquiryScreen) help() string {
	return "Press the key beside your answer. You can change it in the review, before you sign. " +
		"Models, on Home, has all that is known of this beacon."
}

func (s *enquiryScreen) writing() bool { return s.box != nil }

func (s *enquiryScreen) intake() intake {
	if s.box != nil {
		return takesText
	}
	return takesKeys
}

func (s *enquiryScreen) bindings() []binding {
	if s.box != nil {
		return []binding{{"enter", "done", s.submit}, {"esc", "back", func() tea.Cmd { s.box = nil; return nil }}}
	}
	var keys []binding
	var letters []string
	for _, c := range s.Choices {
		keys, letters = append(keys, binding{key: c.Key, do: func() tea.Cmd { return s.choose(c) }}), append(letters, c.Key)
	}
	return append(keys, binding{key: strings.Join(letters, " "), label: "answer"}, binding{"esc", "stop", s.job.leave})
}

func (s *enquiryScreen) choose(c bench.Choice) tea.Cmd {
	s.chosen = c
	if c.Prompt == "" {
		return s.answer(c.Answer)
	}
	s.box = proseField("answer", c.Prompt, "")
	return nil
}

func (s *enquiryScreen) submit() tea.Cmd {
	answer := s.chosen.Answer + s.box.value()
	if s.Check != nil {
		s.box.err = s.Check(answer)
	}
	if s.box.err != nil {
		return nil
	}
	return s.answer(answer)
}

// answer gives the order the same, so that the review shows it.
func (s *enquiryScreen) answer(text string) tea.Cmd {
	s.job.note(order.Name(s.Field), text)
	s.reply <- text
	return s.job.app.pop()
}

func (s *enquiryScreen) input(key tea.KeyMsg) tea.Cmd {
	// A count can be typed straight away.
	if isCount := s.Field == string(order.Flashes) && strings.ContainsAny(pressed(key), "0123456789"); isCount && s.box == nil {
		s.chosen, s.box = bench.Choice{}, proseField("answer", "Count", "")
	}
	if s.box != nil {
		s.box.input(key)
		s.box.err = nil
	}
	return nil
}

func (s *enquiryScreen) view(width, _ int) string {
	head := s.job.trail(checking)
	width = min(width, proseWidth)
	rows := []string{head, gap, wrap(strong.Render(clean(s.Text)), width), gap}
	for _, c := range s.Choices {
		rows = append(rows, beside("  "+accent.Render(c.Key)+"  ", wrap(clean(c.Label), width-5)))
	}
	if s.box != nil {
		rows = append(rows, gap, "  "+cell(s.box.label, 12)+s.box.view(true, width-14))
	}
	if s.box != nil && s.box.err != nil {
		rows = append(rows, wrap(problem(s.box.err), width))
	}
	for _, note := range s.Notes {
		rows = append(rows, gap, wrap(faint.Render(clean(note)), width))
	}
	return stack(rows...)
}
