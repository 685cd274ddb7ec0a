package tui

import (
	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/rules/model"
)

// A modelsScreen shows the catalogue, or what it knows of the models that are searched for.
type modelsScreen struct {
	form
	app    *app
	models model.Catalogue
	err    error
	text   scroll
}

func newModels(a *app) *modelsScreen {
	return &modelsScreen{app: a, form: form{box: 24, fields: []*field{
		textField("model", "Model", "A name, a part number or a TAC"),
	}}}
}

func (*modelsScreen) title() string { return "Beacon models" }

func (*modelsScreen) help() string {
	return "Each fact names its manual. One that is not from the manufacturer, or is for a related model, only warns. " +
		"A file in the folder models of the data folder adds a model.\n\n" + model.Incomplete + formHelp
}

func (*modelsScreen) bindings() []binding { return []binding{scrollHint, pageHint} }

func (s *modelsScreen) open() tea.Cmd {
	load := func() (model.Catalogue, error) { return model.Load(s.app.Shop.Dir) }
	return background(s.app, load, func(models model.Catalogue, err error) tea.Cmd {
		s.models, s.err = models, err
		return nil
	})
}

func (s *modelsScreen) input(key tea.KeyMsg) tea.Cmd {
	if isPaging(key) || isVertical(key) {
		return s.text.input(key)
	}
	if s.edit(key) {
		s.text = scroll{}
	}
	return nil
}

func (s *modelsScreen) view(width, height int) string {
	head := stack(s.form.view(width, height/2), gap)
	if s.err != nil {
		head = stack(head, atMost(wrap(problem(s.err), width), width, 3))
	}
	found := s.models.Search(s.focused().value())
	var rows []string
	for _, m := range found {
		rows = append(rows, strong.Render(cell(clean(m.Title()), 44))+faint.Render(m.Approvals()))
	}
	if len(found) == 1 {
		rows = []string{strong.Render(clean(found[0].Title()))}
		for _, line := range found[0].Describe() {
			rows = append(rows, fact(line.Heading, clean(line.Text), min(width, 120)))
		}
	}
	rows = append(rows, gap, wrap(faint.Render(model.Incomplete), width))
	return stack(head, s.text.view(stack(rows...), below(head, height)))
}
