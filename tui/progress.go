package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/lipgloss"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/rules/model"
)

// How a running job is drawn.

// A stage is one of the steps that a technician sees a job in.
type stage string

const (
	describing   stage = "Aircraft"
	coding       stage = "Code"
	confirming   stage = "Confirm"
	writing      stage = "Write"
	selfTesting  stage = "Self-test"
	transmitting stage = "Test"
	checking     stage = "Checklist"
	reviewing    stage = "Review"
	finished     stage = "Result"
)

// stagesOf returns the stages of a job, of which the first is its form.
func stagesOf(w *order.Work, task bench.Task) []stage {
	stages := []stage{coding, selfTesting}
	switch {
	case task.Has(bench.Removes):
		return []stage{describing, finished}
	case task.Has(bench.Transmits):
		stages = []stage{describing, transmitting}
	case task.Examines():
		stages = []stage{describing, selfTesting}
	case task.Writes():
		stages = []stage{coding, confirming, writing, selfTesting}
	}
	if w.Checklists != nil {
		stages = append(stages, checking)
	}
	return append(stages, reviewing, finished)
}

// trail draws the stages of a job, with the present one in brackets.
func trail(w *order.Work, task bench.Task, now stage) string {
	var parts []string
	for _, s := range stagesOf(w, task) {
		part := faint.Render(string(s))
		if s == now {
			part = accent.Render("[" + string(s) + "]")
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, faint.Render(" > "))
}

func (s *jobScreen) trail(now stage) string {
	if !slices.Contains(stagesOf(s.work, s.work.Task), now) {
		now = selfTesting
	}
	return trail(s.work, s.work.Task, now)
}

// guide says how to start the self-test of a model, and what is dangerous about it. The model may be nil.
func guide(m *model.Model, width int) string {
	if m == nil || m.SelfTest.Start == "" {
		return ""
	}
	test := m.SelfTest
	return stack(wrap(doubt.Render(clean(test.Danger)), width), wrap(clean(m.Title()+": "+test.Start), width),
		wrap(faint.Render(clean(test.Cite())), width))
}

func (s *jobScreen) view(width, height int) string {
	head := stack(s.trail(s.stage()), gap, plainWarnings(s.work.Warnings, width))
	if s.alarm {
		head = stack(head, banner(bad, bench.AlarmText, width))
	}
	var foot string
	if !s.tested {
		foot = s.app.timing(s.work, width)
	}
	height = below(head, below(foot, height))
	var body string
	switch {
	case s.stopping:
		body = strong.Render("Stopping, and saving the record…")
	case s.proposal != nil:
		question := stack(gap, strong.Render("Write the new code to this beacon?"))
		body = stack(s.scroll.view(s.change(width), below(question, height)), question)
	case s.sheet != nil:
		how := guide(s.last().Model, width)
		body = stack(how, s.sheet.view(width, below(how, height)))
	case s.tested && s.stage() != transmitting:
		body = "Checking…"
	default:
		body = s.progress(width, height)
	}
	return stack(head, fit(body, width, height), foot)
}

// change draws the old code and the new.
func (s *jobScreen) change(width int) string {
	p := s.proposal
	old, same := clean(p.OldNote), ""
	if !p.Old.IsZero() {
		old = stack(identity(p.Old), p.Old.Protocol().Title()+", "+p.Old.Country().String())
	}
	if p.Old == p.New {
		same = "The beacon already holds this code."
	}
	return stack(
		fact("Old code", old, width),
		fact("New code", stack(identity(p.New), p.New.Protocol().Title()+", "+p.New.Country().String(), same), width),
		warnings(p.Warnings, width), gap,
		sideBySide(s.work.From, p.New, width),
		fact("Why", clean(s.work.Plan.Reason), width),
		fact("Message", p.New.String(), width))
}

// progress draws what to do now, over the steps that are done.
func (s *jobScreen) progress(width, height int) string {
	width = min(width, proseWidth)
	now := s.last()
	head := wrap(strong.Render(clean(now.Text)), width)
	if !now.Deadline.IsZero() {
		if now.NoBurst != nil {
			head = stack(head, cmp.Or(guide(now.Model, width), "Use the TEST switch, never ON."))
		}
		head = stack(head, gap, countdown(now.Deadline.Sub(s.app.Shop.Now()), now.Deadline.Sub(s.since), width))
	}
	head = stack(head, level(now.Level, width), gap)
	var done []string
	for _, e := range s.events[min(1, len(s.events)-1) : len(s.events)-1] {
		// The waits of a performance test would push its readings off the screen.
		if s.performs() && !e.Deadline.IsZero() {
			continue
		}
		done = append(done, wrap(faint.Render(clean(e.Text)), width))
	}
	lines := strings.Split(stack(done...), "\n")
	return stack(head, stack(lines[min(max(len(lines)-below(head, height), 0), len(lines)):]...))
}

func countdown(left, total time.Duration, width int) string {
	left = max(min(left, total), 0)
	text := fmt.Sprintf(" %4.0f s left", left.Seconds())
	length := max(width-lipgloss.Width(text), 1)
	full := int(float64(length) * float64(left) / float64(max(total, 1)))
	return accent.Render(strings.Repeat("█", full)) + faint.Render(strings.Repeat("░", length-full)) + text
}
