package tui

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
)

// An orderForm has the boxes of a job: the usual few on its own form, and the others in short sections.
type orderForm struct {
	form
	app      *app
	sections []*sectionScreen
	// edited is called when a box of a section has changed.
	edited func() tea.Cmd
	// suggested is what was put in the boxes because of the aircraft, and not typed.
	suggested map[order.Name]string
}

// sectionPlans say what goes in each section: the groups of the fields that they name.
var sectionPlans = []struct {
	key, name string
	groupsOf  []order.Name
}{
	{"a", "Aircraft and owner", []order.Name{order.Mark, order.Owner}},
	{"b", "Beacon", []order.Name{order.BeaconSerial, order.Checklist}},
	{"c", "Other codings", []order.Name{order.MMSI}},
	{"t", "Self-test", []order.Name{order.Position, order.OldID}},
	{"r", "Readings", []order.Name{order.Attenuation}},
}

// onJobForm reports whether the screens ask for a field in a job. The bench and the technician are in Settings.
func onJobForm(f *order.Field) bool {
	elsewhere := []order.Name{order.Technician, order.Certificate, order.CertificateKind, order.AnswersFile}
	return f.Name == order.OldID || !f.Is(order.PerBench) && !slices.Contains(elsewhere, f.Name)
}

// isUsual reports whether a field is on the form itself. The shield is asked about on a screen of its own.
func isUsual(kind order.Kind, f *order.Field) bool {
	return kind.UsuallyNeeds(f) && f.Name != order.Shielded
}

func newOrderForm(a *app, kind order.Kind, fields []*order.Field, edited func() tea.Cmd) *orderForm {
	o := &orderForm{app: a, edited: edited, suggested: map[order.Name]string{}}
	fields = slices.DeleteFunc(fields, func(f *order.Field) bool { return !onJobForm(f) })
	for _, f := range fields {
		if isUsual(kind, f) {
			o.fields = append(o.fields, a.boxFor(f))
		}
	}
	for _, plan := range sectionPlans {
		s := &sectionScreen{of: o, key: plan.key, name: plan.name, form: form{box: 30}}
		for _, f := range fields {
			inGroup := slices.ContainsFunc(plan.groupsOf, func(name order.Name) bool { return order.Named(name).Group == f.Group })
			if inGroup && !isUsual(kind, f) {
				s.fields = append(s.fields, a.boxFor(f))
			}
		}
		if s.fields != nil {
			o.sections = append(o.sections, s)
		}
	}
	return o
}

// boxes returns those of the form and of every section.
func (o *orderForm) boxes() []*field {
	all := slices.Clone(o.fields)
	for _, s := range o.sections {
		all = append(all, slices.DeleteFunc(slices.Clone(s.fields), func(f *field) bool { return slices.Contains(o.fields, f) })...)
	}
	return all
}

// box returns the first box of a field, or nil if the job has none.
func (o *orderForm) box(name order.Name) *field {
	return (&form{fields: o.boxes()}).field(string(name))
}

// put gives a field its value, if the job has a box for it.
func (o *orderForm) put(name order.Name, value string) {
	if f := o.box(name); f != nil {
		f.set(value)
	}
}

// suggest is put for a value that holds only for the aircraft that is in the form now.
func (o *orderForm) suggest(name order.Name, value string) {
	o.put(name, value)
	o.suggested[name] = value
}

// withdraw takes those values back, unless they have been typed over.
func (o *orderForm) withdraw() {
	for name, value := range o.suggested {
		if f := o.box(name); f != nil && f.value() == value {
			f.reset()
		}
	}
	clear(o.suggested)
}

func (o *orderForm) isAt(name order.Name) bool { return o.focused().name == string(name) }

// typed returns what all the boxes say.
func (o *orderForm) typed() order.Answers { return (&form{fields: o.boxes()}).ordered(order.Answers{}) }

// fill has the boxes say what the answers do, with more boxes for a field that has several.
func (o *orderForm) fill(answers order.Answers) {
	for _, f := range o.boxes() {
		if f.of.Name != order.SimFault {
			f.reset()
		}
	}
	for _, f := range o.forms() {
		for name, texts := range answers {
			f.setAll(o.app, string(name), texts)
		}
	}
}

func (o *orderForm) forms() []*form {
	all := []*form{&o.form}
	for _, s := range o.sections {
		all = append(all, &s.form)
	}
	return all
}

// promote shows a section's box on the form too.
func (o *orderForm) promote(f *field) {
	if !slices.Contains(o.fields, f) {
		o.fields = append(o.fields, f)
	}
}

// remember shows in each box what the records will give it if it is left blank.
func (o *orderForm) remember(memories []bench.Memory) {
	for _, f := range o.boxes() {
		f.recalled = bench.Memory{}
		if i := slices.IndexFunc(memories, func(m bench.Memory) bool { return string(m.Field) == f.name }); i >= 0 {
			f.recalled = memories[i]
		}
	}
}

// markAll shows the faults beside their boxes, and returns the first unless it is on the form itself.
func (o *orderForm) markAll(faults []order.Fault) error {
	(&form{fields: o.boxes()}).mark(faults...)
	if len(faults) == 0 || o.field(string(faults[0].Field)) != nil {
		return nil
	}
	return faults[0]
}

// goTo moves to the box of a field, and opens its section if it is in one.
func (o *orderForm) goTo(name order.Name) tea.Cmd {
	if i := o.index(string(name)); i >= 0 {
		o.moveTo(i)
		return nil
	}
	for _, s := range o.sections {
		if i := s.index(string(name)); i >= 0 {
			s.moveTo(i)
			return o.app.push(s)
		}
	}
	return nil
}

// moreKey opens the sections.
func (o *orderForm) moreKey() binding {
	return binding{"ctrl+o", "more", func() tea.Cmd {
		if len(o.sections) == 1 {
			return o.app.push(o.sections[0])
		}
		var entries []entry
		for _, s := range o.sections {
			entries = append(entries, entry{s.key, s.name, s.labels(), func() tea.Cmd { return o.app.replace(s) }})
		}
		about := "These boxes are seldom needed. The devices, the shop and its technicians are in Settings, on Home."
		return o.app.push(&menuScreen{heading: "More details", about: about, menu: newMenu(entries...)})
	}}
}

// extras lists what is set in the sections, so that nothing acts unseen.
func (o *orderForm) extras(width int) string {
	var set []string
	for _, f := range o.boxes()[len(o.fields):] {
		if f.value() != "" {
			set = append(set, f.label+": "+clean(f.value()))
		}
	}
	return atMost(fact("Also given", strings.Join(set, "; "), width), width, 2)
}

// A sectionScreen holds some of the boxes that a job seldom needs.
type sectionScreen struct {
	form
	of        *orderForm
	key, name string
}

func (s *sectionScreen) title() string { return "More details: " + s.name }

func (*sectionScreen) help() string {
	return "You may leave all of these blank. Esc goes back, and keeps what you typed." + formHelp
}

func (s *sectionScreen) labels() string {
	labels := make([]string, len(s.fields))
	for i, f := range s.fields {
		labels[i] = f.label
	}
	return strings.Join(labels, ", ")
}

func (s *sectionScreen) bindings() []binding {
	back := s.of.app.pop
	return append(s.hints(), binding{"enter", "next box", func() tea.Cmd { return s.next(back) }}, binding{"esc", "done", back})
}

var _ opener = (*sectionScreen)(nil)

func (s *sectionScreen) open() tea.Cmd {
	s.moveTo(s.focus)
	return nil
}

func (s *sectionScreen) input(key tea.KeyMsg) tea.Cmd {
	if !s.edit(key) {
		return nil
	}
	s.grow(s.of.app)
	s.focused().err = nil
	return s.of.edited()
}

func (s *sectionScreen) view(width, height int) string {
	return stack(gap, s.form.view(width, height-1))
}
