package tui

import (
	"maps"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/paper/forms"
	"beaconbench/internal/text/safefile"
)

// A papersScreen offers the forms that can be filled from a record.
type papersScreen struct {
	list[*forms.Form]
	app    *app
	beacon forms.Beacon
	// typed is shared by the forms, so that an owner's address is typed once.
	typed map[forms.Key]string
}

func (a *app) papers(r *bench.Record) tea.Cmd {
	beacon := forms.FromRecord(r)
	s := &papersScreen{app: a, beacon: beacon, typed: map[forms.Key]string{}}
	s.set(forms.For(beacon))
	consult := background(a, func() (forms.Beacon, error) {
		err := a.Shop.History(a.ctx, beacon.Consult)
		return beacon, err
	}, func(consulted forms.Beacon, _ error) tea.Cmd {
		s.beacon = consulted
		return nil
	})
	return tea.Batch(a.push(s), consult)
}

func (*papersScreen) title() string { return "Forms" }

func (*papersScreen) help() string {
	return "These sheets hold the data that a beacon registry asks for, and a new label for the case. " +
		"They are beaconbench's own, not official forms."
}

func (s *papersScreen) bindings() []binding {
	return []binding{listHint, {"enter", "fill in", func() tea.Cmd {
		chosen, _ := s.chosen()
		return s.app.push(&formScreen{of: s, kind: chosen})
	}}}
}

func (s *papersScreen) view(width, height int) string {
	return s.list.view(height, func(f *forms.Form) string { return strong.Render(cell(f.Name, 15)) + cell(f.Summary, width-17) })
}

// A formScreen fills in one form.
type formScreen struct {
	form
	of    *papersScreen
	kind  *forms.Form
	turn  int
	sheet *forms.Sheet
	err   error
}

func (s *formScreen) title() string { return "Form: " + s.kind.Name }

func (*formScreen) help() string {
	return "What the record knows is filled in. An item left empty is printed as a blank." + formHelp
}

func (s *formScreen) bindings() []binding {
	if s.fields == nil {
		return nil
	}
	return append(s.hints(), binding{"enter", "next box", func() tea.Cmd { return s.next(s.print) }}, binding{"ctrl+p", "print", s.print})
}

func (s *formScreen) writing() bool { return s.fields != nil && s.form.writing() }

func (s *formScreen) open() tea.Cmd { return s.fill(nil) }

func (s *formScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.fields == nil || !s.edit(key) {
		return nil
	}
	s.of.typed[forms.Key(s.focused().name)] = s.focused().value()
	return s.fill(nil)
}

// fill works the sheet out afresh, and then does what is asked with it.
func (s *formScreen) fill(then func(*forms.Sheet) tea.Cmd) tea.Cmd {
	shop := s.of.app.Shop
	beacon, typed := s.of.beacon, maps.Clone(s.of.typed)
	return latest(s.of.app, &s.turn, func() (*forms.Sheet, error) {
		in, err := order.FormInput(shop)
		if err != nil {
			return nil, err
		}
		in.Beacons, in.Typed = []forms.Beacon{beacon}, typed
		return s.kind.Fill(in)
	}, func(sheet *forms.Sheet, err error) tea.Cmd {
		if s.err = err; err != nil {
			return nil
		}
		if s.sheet = sheet; s.fields == nil {
			s.layOut()
		}
		if then != nil {
			return then(sheet)
		}
		return nil
	})
}

func (s *formScreen) layOut() {
	s.box = 28
	for _, e := range s.sheet.Entries {
		if e.ReadOnly {
			continue
		}
		f := proseField(string(e.Key), cell(e.Name(), 38), "")
		if e.Optional {
			f.hint = "optional"
		}
		if e.Choices != nil {
			f.choices, f.placeholder = append([]string{""}, e.Choices...), "not given"
		}
		s.fields = append(s.fields, f.set(e.Value))
	}
}

func (s *formScreen) print() tea.Cmd {
	a := s.of.app
	return s.fill(func(sheet *forms.Sheet) tea.Cmd {
		name := safefile.Name(s.kind.Name, sheet.ID().String(), a.Shop.Now().Format("20060102-150405"))
		return a.deliver(page{name: name, draw: sheet.PDF, form: s.kind}, true)
	})
}

func (s *formScreen) view(width, height int) string {
	var head string
	if s.sheet != nil {
		head = stack(fact("Hex ID", identity(s.sheet.ID().Message()), width), warnings(s.sheet.Warnings, width))
	}
	if s.err != nil {
		head = stack(head, wrap(problem(s.err), width))
	}
	head = stack(fit(head, width, min(height/2, height-below(head, height))), gap)
	if s.fields == nil {
		return head
	}
	return stack(head, s.form.view(width, below(head, height)))
}
