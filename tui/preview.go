package tui

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/order"
	"beaconbench/internal/text/prose"
)

// How a job's first screen is drawn.

const erasure = "Erasing replaces the beacon's identity with a test code that names no aircraft. " +
	"The code is then read back, and checked by a self-test."

func (s *orderScreen) view(width, height int) string {
	head := trail(s.work, s.task, stagesOf(s.work, s.task)[0])
	var wrong string
	if s.err != nil {
		wrong = atMost(wrap(problem(s.err), width), width, 4)
	}
	foot := stack(cmp.Or(wrong, s.hint(width)), s.extras(width), s.app.signedBy(width), s.app.timing(s.work, width))
	height = below(head, below(foot, height))
	left := formColumn(width)
	title, draw := s.side()
	return stack(head, beside(
		padded(stack(gap, s.column(left-1, height-1)), left, height),
		panel(title, width-left, height, draw)), foot)
}

// formColumn returns how much of a screen's width a form takes, where a panel is beside it.
func formColumn(width int) int { return min(max(width*9/20, 42), 56) }

// side returns the panel that stands beside the boxes.
func (s *orderScreen) side() (title string, draw func(width, height int) string) {
	scrolled := func(body func(width int) string) func(int, int) string {
		return func(width, height int) string {
			return s.preview.view(stack(plainWarnings(s.work.Warnings, width), body(width)), height)
		}
	}
	switch {
	case s.isFinding():
		return "Found", s.found
	case s.findsAircraft():
		return cmp.Or(clean(s.past.Page.Name), "Aircraft"), scrolled(s.craft)
	case s.task.Erases():
		return "Erase", scrolled(func(width int) string { return wrap(erasure, width) })
	}
	return "Code", scrolled(s.code)
}

func (s *orderScreen) found(width, height int) string {
	return s.finder.matches.view(height, func(m match) string {
		if m.isZero() {
			return cell("New aircraft: "+clean(strings.ToUpper(s.box(order.Mark).value())), width-2)
		}
		name, detail := m.brief()
		return strong.Render(cell(name, 9)) + " " + cell(detail, width-12)
	})
}

// craft draws what the records know of the aircraft.
func (s *orderScreen) craft(width int) string {
	page := &s.past.Page
	switch {
	case page.Name != "":
	case s.work.Known.NamesAircraft() || s.work.Known.NamesShip():
		return stack(wrap("This is its first job here. Fill in what you know now, or after the self-test.", width),
			s.country(width), s.selfTest(width))
	default:
		return wrap(faint.Render("Type the tail number. To search, type part of it, an owner or a beacon's serial number."), width)
	}
	rows := absences(page, width)
	for i := range page.Aboard {
		b := &page.Aboard[i]
		place := placeTitle(b.Place)
		if i == s.pickedIndex() {
			place = strong.Render(place)
		}
		lines := stack(place, wrap(clean(b.Title()), width-2), faint.Render(b.ID.Value.ID().Grouped()))
		rows = append(rows, beside(pointer(i == s.pickedIndex() && s.picksBeacon()), lines))
	}
	rows = append(rows, gap)
	for _, d := range page.Due {
		rows = append(rows, s.dueRow(d, width))
	}
	return stack(stack(rows...), s.selfTest(width))
}

// selfTest says beforehand how that of the beacon's model is started.
func (s *orderScreen) selfTest(width int) string {
	said := func(name order.Name) string { return cmp.Or(s.box(name).value(), s.box(name).recalled.Value) }
	if s.task.Has(bench.Removes | bench.Transmits) {
		return ""
	}
	return section("Self-test", guide(s.work.Models.Named(said(order.BeaconMaker), said(order.BeaconModel)), width))
}

// dueRow draws a date of the chosen beacon, or any that is pressing.
func (s *orderScreen) dueRow(d history.DueItem, width int) string {
	const whenWidth = 11
	now := s.app.Shop.Now()
	switch {
	case d.Days(now) <= soon && !d.ID.Matches(s.past.ID):
		return beside(cell(urgency(d, now), whenWidth), wrap(dueWhatOf(d), width-whenWidth))
	case d.Days(now) <= soon:
		return beside(cell(urgency(d, now), whenWidth), wrap(dueWhat(d), width-whenWidth))
	case d.ID.Matches(s.past.ID):
		return cell(clean(string(d.Date)), whenWidth) + dueWhat(d)
	}
	return ""
}

func (s *orderScreen) country(width int) string {
	if r := s.work.Rules; r != nil && r.ISO != "" {
		return stack(gap, wrap("Rules: "+clean(r.Name), width))
	}
	return ""
}

// code draws the intended code.
func (s *orderScreen) code(width int) string {
	plan := s.work.Plan
	m := cmp.Or(plan.Message, s.work.Expect.Message())
	if m.IsZero() {
		return stack(wrap(faint.Render("The hex ID appears here when the aircraft is known."), width),
			section("The beacon now holds", wrap(identity(s.held), width)))
	}
	return stack(
		strong.Render(m.ID().Grouped()), wrap(clean(m.Code().String()), width),
		wrap(m.Protocol().Title()+", "+m.Country().String(), width),
		warnings(prose.ParseAll(plan.Warnings), width),
		section("Why this coding", wrap(clean(plan.Reason), width)),
		section("The beacon now holds", wrap(identity(s.work.From), width)),
		section("Notes", wrap(worded(prose.Join(prose.ParseAll(plan.Notes), " ")), width)),
		gap, codedFields(m, width))
}

// codedFields leaves out the sync and the flags, which typing does not change.
func codedFields(m frame.Message, width int) string {
	const firstCountryBit = 27
	fields := m.Fields()
	if m.Protocol() != frame.SecondGeneration {
		fields = slices.DeleteFunc(fields, func(f frame.Field) bool { return f.To < firstCountryBit })
	}
	return bitFields(fields, width)
}

func (a *app) signedBy(width int) string {
	return fact("Technician", shortened(cmp.Or(signature(a.settings.AtBench()), faint.Render("none yet")), width-labelWidth), width)
}

// timing says in one line where the clock stands to the country's window for tests, if it has one.
func (a *app) timing(w *order.Work, width int) string {
	text, _ := w.Timing(a.Shop.Now())
	return fact("Test window", shortened(text, width-labelWidth), width)
}

// testingHelp gives the country's rule for test transmissions, as a paragraph of help.
func testingHelp(w *order.Work) string {
	if w.Testing == nil {
		return ""
	}
	return "\n\nThe rule for testing: " + clean(w.Testing.Brief())
}

// sideBySide draws an old code beside the new, with what changes stressed.
func sideBySide(old, next frame.Message, width int) string {
	if old.IsZero() {
		return ""
	}
	row := func(item, was, is string) string {
		return cell(item, min(19, width/3)) + cell(was, min(27, width/3)) + cell(is, width/3)
	}
	rows := []string{faint.Render(row("", "Old", "New"))}
	for _, c := range bench.Changes(old, next) {
		label := map[string]string{"hex-id": "Hex ID", "national-use": "National use"}[c.Item]
		if f := order.Named(order.Name(c.Item)); f != nil {
			label = f.Label
		}
		text := row(label, cmp.Or(c.Old, "-"), cmp.Or(c.New, "-"))
		if c.Old != c.New {
			text = strong.Render(text)
		}
		rows = append(rows, text)
	}
	changed := faint.Width(width).Render("Bits that change: " + bench.DescribeChangedBits(old, next))
	return stack(append(rows, changed)...)
}
