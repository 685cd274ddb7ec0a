package model

import (
	"fmt"
	"strconv"
	"strings"

	"beaconbench/internal/text/figure"
)

// A Line is one fact of a model, with its manual.
type Line struct{ Heading, Text string }

// Describe returns all that is known of the model.
func (m *Model) Describe() []Line {
	var lines []Line
	add := func(heading, text string, s Source) {
		if text != "" && s.Manual != "" {
			text += " [" + s.Cite() + "]"
		}
		if text != "" {
			lines = append(lines, Line{heading, text})
		}
	}
	add("Also called", listed(m.Also), Source{})
	add("Part number", listed(m.Parts), m.Source)
	add("TAC", listed(m.tacs()), Source{})
	add("Battery", m.Battery.describe(), m.Battery.Source)
	add("Self-test", m.SelfTest.Start, m.SelfTest.Source)
	add("Danger", m.SelfTest.Danger, m.SelfTest.Source)
	for _, s := range m.Signals {
		add("Signal "+string(s.Count), strings.TrimSpace(fmt.Sprintf("%s: %s. %s", s.Result, s.Meaning, s.Check)), s.Source)
	}
	for _, l := range m.Limits {
		add("Limit", l.Key+": "+figure.Range(l.Min, l.Max), l.Source)
	}
	for _, d := range m.Directives {
		add("Directive", strings.TrimSuffix(d.Describe()+" Countries: "+listed(d.Countries), " Countries: "), d.Source)
	}
	for _, n := range m.Notes {
		add("Note", n.Text, n.Source)
	}
	add("File", m.File, Source{})
	return lines
}

// Incomplete is what must be said beside any list of directives.
const Incomplete = "The catalogue is not complete. Look up the directives with your authority, and follow the current manual."

// Describe returns the directive with its date and what it asks.
func (d Directive) Describe() string {
	if d.InForce == "" {
		return strings.TrimSpace(d.Name + ". " + d.Text)
	}
	return strings.TrimSpace(fmt.Sprintf("%s, in force from %s. %s", d.Name, d.InForce, d.Text))
}

func (b Battery) describe() string {
	var parts []string
	if b.Part != "" {
		parts = append(parts, "part number "+b.Part)
	}
	if b.Years != 0 {
		parts = append(parts, fmt.Sprintf("life %d years", b.Years))
	}
	return listed(parts)
}

// Approvals lists the model's TACs.
func (m *Model) Approvals() string { return strings.TrimSuffix("TAC "+listed(m.tacs()), "TAC ") }

func (m *Model) tacs() []string {
	numbers := make([]string, len(m.TACs))
	for i, tac := range m.TACs {
		numbers[i] = strconv.Itoa(int(tac))
	}
	return numbers
}

func listed(names []string) string { return strings.ReplaceAll(strings.Join(names, ", "), "*", "…") }
