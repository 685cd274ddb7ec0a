package tui

import (
	"errors"
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/order"
	"beaconbench/internal/rules/national"
)

// A rulesScreen shows the rules of the country that is typed.
type rulesScreen struct {
	form
	app   *app
	turn  int
	lines []national.Line
	text  scroll
}

func newRules(a *app) *rulesScreen {
	return &rulesScreen{app: a, form: form{box: 10, fields: []*field{
		textField("rules", "Country", "Its ISO letters, such as SE"),
		textField("mass", "Mass", "In kg, to see what must be carried"),
	}}}
}

func (*rulesScreen) title() string { return "Country rules" }

func (*rulesScreen) help() string {
	return "A country's codings are tried in the order shown. Only a primary rule refuses a code; any other warns. " +
		"A file such as FI.toml, in the folder rules of the data folder, adds a country or replaces one." + formHelp
}

func (s *rulesScreen) bindings() []binding { return append(s.hints(), pageHint) }

func (s *rulesScreen) open() tea.Cmd {
	if f := s.field("rules"); f.value() == "" {
		f.set(s.app.settings.Rules)
	}
	return s.revise()
}

func (s *rulesScreen) input(key tea.KeyMsg) tea.Cmd {
	if isPaging(key) {
		return s.text.input(key)
	}
	if s.edit(key) {
		return s.revise()
	}
	return nil
}

func (s *rulesScreen) revise() tea.Cmd {
	typed, book := s.answers(), s.app.Shop.Rules
	return latest(s.app, &s.turn, func() ([]national.Line, error) { return describeRules(book, typed) }, func(lines []national.Line, err error) tea.Cmd {
		s.lines, s.text = lines, scroll{}
		fault, _ := errors.AsType[order.Fault](err)
		s.mark(fault)
		return nil
	})
}

func describeRules(book *national.Book, typed answers) ([]national.Line, error) {
	if len(typed["rules"]) < 2 {
		return []national.Line{{Heading: "With a file", Text: strings.Join(book.Listed(), " ")}, {Heading: "Any other", Text: "Plain C/S T.001"}}, nil
	}
	rules, err := book.Named(typed["rules"])
	if err != nil {
		return nil, order.Blame("rules", err)
	}
	lines := rules.Describe()
	if typed["mass"] == "" {
		return lines, nil
	}
	mass, band, err := rules.MustCarry(typed["mass"])
	if err != nil {
		return lines, order.Blame("mass", err)
	}
	return append([]national.Line{{Heading: fmt.Sprintf("At %g kg", mass), Text: band.Carry}}, lines...), nil
}

func (s *rulesScreen) view(width, height int) string {
	head := stack(s.form.view(width, height/2), gap)
	rows := make([]string, len(s.lines))
	for i, line := range s.lines {
		rows[i] = fact(line.Heading, clean(line.Text), min(width, 120))
	}
	return stack(head, s.text.view(stack(rows...), below(head, height)))
}
