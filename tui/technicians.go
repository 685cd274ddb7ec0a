package tui

import (
	"errors"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/order"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// nextTechnician hands the bench to the next on the list. With nobody to hand it to, it opens the list.
func (a *app) nextTechnician() tea.Cmd {
	staff := a.settings.Staff()
	if len(staff) < 2 {
		return a.push(&techniciansScreen{app: a})
	}
	at := slices.IndexFunc(staff, func(t shop.Technician) bool { return t.Is(a.settings.Technician) })
	return a.handTo(staff[(at+1)%len(staff)])
}

func (a *app) handTo(t shop.Technician) tea.Cmd {
	a.inform("Records are now signed by " + signature(t) + ".")
	return a.changeSettings(func(s shop.Settings) shop.Settings { return s.WithStaff(s.Staff(), t.Name) }, nil)
}

// technicianKey changes the technician on a screen where letters are text, and then has the screen catch up.
func (a *app) technicianKey(then func() tea.Cmd) binding {
	return binding{"ctrl+t", "technician", func() tea.Cmd { return tea.Batch(a.nextTechnician(), then()) }}
}

func signature(t shop.Technician) string { return clean(prose.List(", ", t.Name, t.Licence())) }

// A techniciansScreen lists those who share the bench.
type techniciansScreen struct {
	list[shop.Technician]
	app *app
}

func (*techniciansScreen) title() string { return "Technicians" }

func (*techniciansScreen) help() string {
	return "Each technician signs with their own certificate. To change who is at the bench, press t on Home, " +
		"or Ctrl+T in a job.\n\nChanging or deleting a technician does not change any record."
}

var _ opener = (*techniciansScreen)(nil)

func (s *techniciansScreen) open() tea.Cmd {
	s.set(s.app.settings.Staff())
	return nil
}

func (s *techniciansScreen) bindings() []binding {
	a := s.app
	add := binding{"a", "add", func() tea.Cmd { return a.push(newTechnician(a, shop.Technician{})) }}
	t, ok := s.chosen()
	if !ok {
		return []binding{add}
	}
	return []binding{
		listHint, {"enter", "take the bench", func() tea.Cmd { return tea.Batch(a.handTo(t), a.pop()) }},
		add, {"e", "edit", func() tea.Cmd { return a.push(newTechnician(a, t)) }},
		a.deleteKey(t.Name, func(saved shop.Settings) shop.Settings { return saved.WithoutTechnician(t.Name) }),
	}
}

func (s *techniciansScreen) view(width, height int) string {
	if len(s.items) == 0 {
		return stack(gap, "No technician is listed yet. Press a to add one.")
	}
	column := min(width/3, 32)
	head := stack(gap, pointer(false)+strong.Render(cell("Name", column)+" Certificate"))
	return stack(head, s.list.view(below(head, height), func(t shop.Technician) string {
		line := cell(clean(t.Name), column) + " " + cell(clean(t.Licence()), column)
		if t.Is(s.app.settings.Technician) {
			line += accent.Render(" at the bench")
		}
		return line
	}))
}

// A technicianScreen adds a technician, or changes one.
type technicianScreen struct {
	form
	app *app
	was shop.Technician
	// then goes on to a job that is waiting for the shop's first record to be given its names. It is nil otherwise.
	then func() tea.Cmd
}

func newTechnician(a *app, was shop.Technician) *technicianScreen {
	shown := was
	if len(a.settings.Staff()) == 0 {
		// This offers any certificate that was saved without a name.
		shown = a.settings.AtBench()
	}
	s := &technicianScreen{app: a, was: was, form: form{box: 30, fields: []*field{
		a.boxFor(order.Named(order.Technician)).set(shown.Name),
		a.boxFor(order.Named(order.CertificateKind)).set(shown.CertificateKind),
		a.boxFor(order.Named(order.Certificate)).set(shown.Certificate),
	}}}
	s.field(string(order.Certificate)).hint = "Its number"
	return s
}

// newIntroduction asks for the shop and its first technician.
func newIntroduction(a *app, then func() tea.Cmd) *technicianScreen {
	s := newTechnician(a, shop.Technician{})
	s.fields, s.then = slices.Insert(s.fields, 0, a.boxFor(order.Named(order.Shop))), then
	return s
}

func (s *technicianScreen) title() string {
	if s.then != nil {
		return "Before the first record"
	}
	return "Technician"
}

func (*technicianScreen) help() string {
	return "The name and the certificate are printed on each record and logbook entry that this technician signs." + formHelp
}

func (s *technicianScreen) bindings() []binding { return s.savingKeys(s.save) }

func (s *technicianScreen) input(key tea.KeyMsg) tea.Cmd {
	if s.edit(key) {
		s.mark()
	}
	return nil
}

func (s *technicianScreen) save() tea.Cmd {
	a, typed := s.app, s.ordered(order.Answers{})
	t := shop.Technician{
		Name:            typed.Get(order.Technician),
		CertificateKind: typed.Get(order.CertificateKind),
		Certificate:     typed.Get(order.Certificate),
	}
	taken := slices.ContainsFunc(a.settings.Staff(), func(other shop.Technician) bool {
		return other.Is(t.Name) && !other.Is(s.was.Name)
	})
	switch {
	case t.Is("") && (s.then == nil || t.Licence() != ""):
		s.refuse(string(order.Technician), errors.New("type the technician's name"))
		return nil
	case taken:
		s.refuse(string(order.Technician), errors.New("that name is listed already"))
		return nil
	}
	saving := a.changeSettings(func(saved shop.Settings) shop.Settings {
		if s.then != nil {
			saved.Name = typed.Get(order.Shop)
		}
		return saved.WithTechnician(s.was.Name, t)
	}, s.then)
	return tea.Batch(saving, a.pop())
}

func (s *technicianScreen) view(width, height int) string {
	head := gap
	if s.then != nil {
		head = stack(wrap("Whose name goes on the records? You are asked only once, and may leave these blank.", width), gap)
	}
	return stack(head, s.form.view(width, below(head, height)))
}
