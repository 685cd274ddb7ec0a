package tui

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/text/prose"
)

// What a job's first screen shows beneath its form.

// extras lists what is set on the other form, so that nothing acts unseen.
func (s *orderScreen) extras(width int) string {
	var set []string
	for _, f := range s.more.fields {
		if f.value() != "" {
			set = append(set, f.label+": "+clean(f.value()))
		}
	}
	return fact("  Also", strings.Join(set, "; "), width)
}

// code draws the intended code, with or without its bits.
func (s *orderScreen) code(width int, withBits bool) string {
	var wrong string
	if s.err != nil {
		wrong = wrap(problem(s.err), width)
	}
	wrong = stack(wrong, plainWarnings(s.work.Warnings, width))
	if s.task.Erases() {
		return stack(wrong, wrap(erasure, width), gap, testingRule(s.work, width))
	}
	if s.task.Has(bench.Examines | bench.Removes) {
		return stack(wrong, s.history(width))
	}
	plan := s.work.Plan
	m := plan.Message
	if m.IsZero() {
		m = s.work.Expect.Message()
	}
	if m.IsZero() {
		return stack(wrong, s.holding(width), fact("Hex ID", faint.Render("appears here once the aircraft is known"), width), gap, testingRule(s.work, width))
	}
	var bits string
	if withBits {
		bits = s.bits(width)
	}
	// A job that writes shows the rule again before it goes on, and one that verifies cannot.
	early, late := "", testingRule(s.work, width)
	if s.task.Has(bench.Compares) {
		early, late = late, early
	}
	return stack(wrong,
		fact("Hex ID", identity(m), width),
		warnings(prose.ParseAll(plan.Warnings), width),
		fact("Protocol", m.Protocol().Title(), width),
		fact("Why", clean(plan.Reason), width),
		early,
		sideBySide(s.work.From, m, width),
		bits,
		gap,
		late,
		fact("Source", clean(plan.Source), width),
		fact("Notes", worded(prose.Join(prose.ParseAll(plan.Notes), " ")), width))
}

// timing says where the clock stands to the country's window for tests, if it has one.
func (a *app) timing(w *order.Work) string {
	text, wait := w.Timing(a.Shop.Now())
	switch {
	case text == "":
		return ""
	case wait == 0:
		return good.Render(text)
	}
	return doubt.Render(text)
}

// testingRule draws the country's rule for test transmissions.
func testingRule(w *order.Work, width int) string {
	if w.Testing == nil {
		return ""
	}
	return fact("Testing", clean(w.Testing.String()), width)
}

// bits draws those of the intended code or, with none, of the last burst.
func (s *orderScreen) bits(width int) string {
	const firstCountryBit = 27
	m := cmp.Or(s.work.Plan.Message, s.work.Expect.Message(), s.app.lastBurst.Message)
	fields := m.Fields()
	// Without the sync and the flags, a small window shows the bits that typing changes.
	if m.Protocol() != frame.SecondGeneration {
		fields = slices.DeleteFunc(fields, func(f frame.Field) bool { return f.To < firstCountryBit })
	}
	return bitFields(fields, width)
}

func (a *app) lastHeard(width int) string {
	if a.lastBurst.Message.IsZero() {
		return stack(strong.Render("Last burst"), faint.Render("None has been heard yet"))
	}
	return stack(strong.Render("Last burst"), burstView(a.lastBurst, "", width))
}

func (s *orderScreen) holding(width int) string {
	if s.held.IsZero() {
		return ""
	}
	return fact("Beacon holds", identity(s.held), width)
}

// history draws what is known of an aircraft that is to be inspected.
func (s *orderScreen) history(width int) string {
	var rules string
	if r := s.work.Rules; r != nil && r.ISO != "" {
		rules = clean(r.Name)
	}
	rows := []string{fact("Rules", rules, width)}
	return stack(stack(rows...), testingRule(s.work, width))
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
	return stack(rows...)
}

// changedBits lists the bits in which a new code differs from the old one that it was made from.
func changedBits(old, next frame.Message, width int) string {
	if old.IsZero() {
		return ""
	}
	return faint.Width(width).Render("Bits that change: " + bench.DescribeChangedBits(old, next))
}
