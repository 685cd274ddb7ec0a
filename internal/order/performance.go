package order

import (
	"context"
	"errors"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/rig"
	"beaconbench/internal/rig/readings"
	"beaconbench/internal/text/prose"
)

// checkShield refuses to have a beacon switched on outside one. It comes before any other fault.
func (p *preparation) checkShield() error {
	if !p.Kind.is(performing) || p.job.Shielded || p.Draft {
		return nil
	}
	return faultf(Shielded, "this test makes the ELT send real distress bursts, so it must be shielded. %s "+
		"When it is, use ‹shielded›", bench.ShieldText)
}

// checkLiveTester refuses a tester that could not show the beacon's timing, or that it has stopped.
func (p *preparation) checkLiveTester() error {
	switch hearer := p.setup.Hearer(); {
	case !p.Kind.is(performing):
		return nil
	case hearer.Recorded():
		return faultf(Tester, "a performance test follows the ELT as it transmits, "+
			"so its tester cannot be a file or typed hex. For a tester that has only a screen, use ‹tester typed›")
	case hearer.ByHand() && p.Unattended:
		return faultf(Tester, "a performance test with a tester that is read by hand needs a terminal")
	}
	p.setup.SwitchedOn = true
	return nil
}

// settleChecklists adds the checklist that belongs to the job, and refuses one that belongs to another.
func (p *preparation) settleChecklists() error {
	if p.Kind.is(performing) {
		if err := addChecklists(&p.values, string(p.Kind.Task)); err != nil {
			return err
		}
	}
	for _, l := range p.checklists {
		if l.Job != "" && l.Job != p.Kind.Task {
			return faultf(Checklist, "%s is only one part of its test. Do the %s job instead", l.Name, l.Job)
		}
	}
	return nil
}

// asked returns the checklists as an interview is to put them.
func asked(lists []*checklist.List, ask bench.Interview) []*checklist.List {
	var all []*checklist.List
	for _, l := range lists {
		if part := l.For(ask); len(part.Items) > 0 {
			all = append(all, part)
		}
	}
	return all
}

// An operator is the technician of a performance test, as reached through a [Follower].
type operator struct {
	Follower
	work *Work
}

func (o operator) Do(ctx context.Context, instruction string) (bool, error) {
	if o.work.Unattended {
		o.Tell(bench.Event{Step: bench.Listening, Text: instruction})
		return false, nil
	}
	_, err := o.Ask(ctx, rig.Doing(instruction))
	return err == nil, err
}

func (o operator) SawBurst(ctx context.Context) (bool, error) {
	check := func(text string) error {
		if !slices.Contains([]string{"y", "yes", "n", "no"}, strings.ToLower(text)) {
			return errors.New("answer y or n")
		}
		return nil
	}
	answers, err := o.Ask(ctx, rig.Sheet{
		Instruction: "Has the ELT stayed silent, on 406 MHz and on 121.5 MHz?",
		Questions:   []rig.Question{{Label: "Silent (y or n)", Check: check}},
	})
	return err == nil && !prose.IsYes(answers[0]), err
}

func (o operator) Measure(ctx context.Context, lacking []device.Quantity) ([]device.Measurement, error) {
	if o.work.Unattended {
		return nil, nil
	}
	pad := o.work.Attenuation
	items := slices.DeleteFunc(append(slices.Clone(readings.Items), readings.Interval), func(item readings.Item) bool {
		example, _ := item.Parse(strings.Split(item.Example, " or ")[0], 0) // Every example can be read.
		return !slices.Contains(lacking, example[0].Quantity)
	})
	sheet := rig.Sheet{Instruction: "The ELT is still ON, and warm. Type these readings from your instruments."}
	for _, item := range items {
		sheet.Questions = append(sheet.Questions, rig.Reading(item, pad))
	}
	answers, err := o.Ask(ctx, sheet)
	var all []device.Measurement
	for i, answer := range answers {
		measured, _ := items[i].Parse(answer, pad) // The sheet has checked it.
		all = append(all, measured...)
	}
	return all, err
}
