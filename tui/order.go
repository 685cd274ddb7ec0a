package tui

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/rig/readings"
	"beaconbench/simulator"
)

// An orderScreen is the first step of a job: it asks for the aircraft, and
// shows the code as it takes shape.
type orderScreen struct {
	form
	app  *app
	task bench.Task
	more *moreScreen
	// rules is the shop's country, as it was last put in the form.
	rules string

	turn  int
	order order
	// err is what is wrong, unless a field on this screen shows it.
	err     error
	preview scroll
	ticking bool
	// inspection has the answers given so far, if any.
	inspection *inspectScreen
}

func newOrder(a *app, task bench.Task) *orderScreen {
	s := &orderScreen{app: a, task: task, form: form{box: 21}}
	s.more = newMore(s)
	s.fields = []*field{textField("mark", "Mark", "Registration, such as 4X-NIV")}
	if task == bench.Verify {
		s.fields = append(s.fields, textField("expect", "or expected ID", "Hex ID, in place of the aircraft"))
	}
	s.fields = append(s.fields,
		textField("address", "Address", "24-bit address, in hex or octal"),
		textField("rules", "Rules", "Country of register, such as IL"),
		choiceField("kind", "Kind", "Automatic is a fixed ELT", "", "fixed", "portable", "survival", "plb", "epirb"),
		textField("unit", "Unit", "Which one on board; the first is 1"),
		yesNoField("gps", "GPS", "The beacon sends its position"),
		checklistField(a, "checklist", "Inspection", "A checklist to answer first"),
	)
	if task == bench.Erase {
		s.fields = []*field{
			textField("mark", "Mark", "Of the aircraft, for the record"),
			textField("rules", "Rules", "The register that it leaves"),
		}
	}
	if a.Demo {
		faults := []string{"none"}
		for _, f := range simulator.Faults() {
			faults = append(faults, string(f))
		}
		s.fields = append(s.fields, choiceField("fault", "Simulator fault", "", faults...))
		if a.Fault != "" {
			s.field("fault").set(string(a.Fault))
		}
	}
	return s
}

func checklistField(a *app, name, label, hint string) *field {
	f := choiceField(name, label, hint, append([]string{""}, a.checklists...)...)
	f.blank = "none"
	return f
}

const erasure = "Erasing replaces the beacon's identity with a test code that names no aircraft, and confirms it by read-back and by burst."

func (s *orderScreen) title() string { return taskTitle(s.task) }

func (s *orderScreen) help() string {
	next := "Enter reads the beacon and shows its old code. Nothing is written until you confirm."
	if s.task == bench.Erase {
		return erasure + " " + next + formHelp
	}
	if s.task == bench.Verify {
		next = "An expected ID may be given in place of the aircraft. Enter starts the check. Nothing is written."
	}
	return "Give what you know of the aircraft. The country's rules choose the protocol, and the code is shown as you type. " + next +
		"\n\nCtrl+o has the beacon's model and serial number, the owner, the work order, the battery's date and a photograph, and the codings by serial number, operator or ship. " +
		"A word in [brackets] names a field, here or there." + formHelp
}

func (s *orderScreen) bindings() []binding {
	start := "read beacon"
	if s.task == bench.Verify {
		start = "start"
	}
	return append([]binding{
		{"enter", start, func() tea.Cmd { return s.revise(true) }},
		{"ctrl+o", "details", func() tea.Cmd { return s.app.push(s.more) }},
	}, append(s.hints(), pageHint)...)
}

func (s *orderScreen) open() tea.Cmd {
	if f := s.field("rules"); f.value() == s.rules {
		s.rules = f.set(s.app.settings.Rules).value()
	}
	s.moveTo(s.focus)
	if s.ticking {
		return s.revise(false)
	}
	return tea.Batch(s.revise(false), s.tick())
}

func (s *orderScreen) input(key tea.KeyMsg) tea.Cmd {
	if isPaging(key) {
		return s.preview.input(key)
	}
	if s.edit(key) {
		return s.revise(false)
	}
	return nil
}

// nextBeacon clears what belongs to one aircraft or beacon, and keeps what a batch shares.
func (s *orderScreen) nextBeacon() {
	names := []string{"expect", "unit", "beacon-serial", "label", "registered", "old", "tester", "battery-expiry", "registered-on", "photo"}
	for _, item := range readings.Items {
		names = append(names, item.Name)
	}
	for _, item := range identities {
		names = append(names, string(item))
	}
	for _, name := range names {
		for _, f := range []*field{s.field(name), s.more.field(name)} {
			if f != nil {
				f.reset()
			}
		}
	}
	s.order, s.inspection, s.focus = order{}, nil, 0
}

// revise works the job out afresh from the forms and, if asked, starts it.
func (s *orderScreen) revise(start bool) tea.Cmd {
	d := draft{s.task, s.answers(), s.app.settings, s.app.Shop, start}
	maps.Copy(d.answers, s.more.answers())
	if f := s.field("fault"); f != nil {
		f.hint = "Choose one to see a job go wrong"
		if fault, _ := simulator.ParseFault(f.value()); fault != "" {
			f.hint = fault.Describe()
		}
	}
	return latest(s.app, &s.turn, d.order, func(o order, err error) tea.Cmd {
		s.order, s.err = o, err
		there := s.more.mark(err)
		// A form that is still blank is not at fault.
		if !start && !d.answers.identified() && d.answers["expect"] == "" {
			s.err = nil
		}
		here := s.mark(s.err)
		if here >= 0 {
			s.err = nil
		}
		switch {
		case !start || s.app.shown() != screen(s):
		case err == nil:
			return s.begin(o)
		case here >= 0:
			s.moveTo(here)
		case there >= 0:
			s.more.moveTo(there)
			return s.app.push(s.more)
		}
		return nil
	})
}

// begin starts a job, once its checklists are answered.
func (s *orderScreen) begin(o order) tea.Cmd {
	if o.checklists == nil {
		return s.app.push(newJob(s.app, o, s.nextBeacon))
	}
	if s.inspection == nil || !s.inspection.concerns(o) {
		s.inspection = newInspect(s.app, o, func(o order) tea.Cmd { return s.app.replace(newJob(s.app, o, s.nextBeacon)) })
	}
	s.inspection.order = o
	return s.app.push(s.inspection)
}

func (s *orderScreen) view(width, height int) string {
	timing := cmp.Or(fact("Test window", s.order.timing(s.app), width), gap)
	if width >= wideWidth+20 {
		const formWidth = 76
		left := stack(s.form.view(formWidth, height-2), s.extras(formWidth))
		return stack(trail(s.task, coding), timing, beside(wrap(left, formWidth), "  ", s.preview.view(s.code(width-formWidth-2), height-2)))
	}
	head := stack(trail(s.task, coding), s.form.view(width, height-4), s.extras(width), timing)
	return stack(head, s.preview.view(s.code(width), below(head, height)))
}

// extras lists what is set on the other form, so that nothing acts unseen.
func (s *orderScreen) extras(width int) string {
	var set []string
	for _, f := range s.more.fields {
		if f.value() != f.usual() {
			set = append(set, f.label+": "+clean(f.value()))
		}
	}
	return fact("  Also", strings.Join(set, "; "), width)
}

// code draws the intended code.
func (s *orderScreen) code(width int) string {
	var wrong string
	if s.err != nil {
		wrong = wrap(problem(s.err), width)
	}
	if s.task == bench.Erase {
		return stack(wrong, wrap(erasure, width), gap, s.order.rule(width))
	}
	plan := s.order.job.Plan
	m := plan.Message
	if m.IsZero() {
		m = s.order.job.Expect.Message()
	}
	if m.IsZero() {
		return stack(wrong, fact("Hex ID", faint.Render("appears here once the aircraft is known"), width), gap, s.order.rule(width))
	}
	// Without the sync and the flags, a small window shows the bits that typing changes.
	const firstCountryBit = 27
	fields := m.Fields()
	if m.Protocol() != frame.SecondGeneration {
		fields = slices.DeleteFunc(fields, func(f frame.Field) bool { return f.To < firstCountryBit })
	}
	// A job that writes shows the rule again before it goes on, and one that verifies cannot.
	early, late := "", s.order.rule(width)
	if s.task == bench.Verify {
		early, late = late, early
	}
	return stack(wrong,
		fact("Hex ID", identity(m), width),
		warnings(plan.Warnings, width),
		fact("Protocol", m.Protocol().Title(), width),
		fact("Why", clean(plan.Reason), width),
		early,
		bitFields(fields, width),
		gap,
		late,
		fact("Source", clean(plan.Source), width),
		fact("Notes", unflagged(strings.Join(plan.Notes, " ")), width))
}
