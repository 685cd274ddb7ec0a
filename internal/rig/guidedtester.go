package rig

import (
	"context"

	"beaconbench/device"
	"beaconbench/device/typed"
	"beaconbench/internal/bench"
	"beaconbench/internal/rig/readings"
)

// A guidedTester is the technician at a tester that has only a screen. It asks once,
// when the first burst is wanted.
type guidedTester struct {
	Setup
	entered device.Tester
}

var _ device.Tester = (*guidedTester)(nil)

// Identify says that all its values are typed.
func (*guidedTester) Identify(ctx context.Context) (device.Info, error) {
	return new(typed.Tester).Identify(ctx)
}

// Next returns what was typed, with the readings on the first burst.
func (t *guidedTester) Next(ctx context.Context) (device.Burst, error) {
	if t.entered != nil {
		return t.entered.Next(ctx)
	}
	answers, err := t.Ask(ctx, t.sheet())
	if err != nil {
		return device.Burst{}, err
	}
	hex, figures := answers[0], answers[1:]
	t.entered, err = t.typed(hex)
	if err != nil {
		return device.Burst{}, err
	}
	burst, err := t.entered.Next(ctx)
	if err != nil {
		return burst, err
	}
	for i, item := range readings.Items {
		measured, err := item.Parse(figures[i], t.Attenuation)
		if err != nil {
			return burst, err
		}
		burst.Measurements = append(burst.Measurements, measured...)
	}
	return burst, nil
}

// Forget has the next burst asked for afresh, so that a slip in copying it can be put right.
func (t *guidedTester) Forget() { t.entered = nil }

// Report implements [bench.Reporter], for a screen that was pasted.
func (t *guidedTester) Report() *bench.Report {
	if screen, pasted := t.entered.(bench.Reporter); pasted {
		return screen.Report()
	}
	return nil
}

// sheet asks for the hex, and then for each reading.
func (t *guidedTester) sheet() Sheet {
	checkBursts := func(text string) error {
		_, err := t.typed(text)
		return err
	}
	instruction := "Run the beacon's self-test, and type what the tester shows. "
	if t.SwitchedOn {
		instruction = "The ELT is still ON, and warm. Type what the tester shows of its next burst. "
	}
	sheet := Sheet{
		OfBurst:     true,
		Instruction: instruction + "Type the whole message if you can, because BCH cannot be checked from the ID alone.",
		Questions: []Question{{Label: "Message or ID", Hint: "Or paste the tester's screen", Pasted: true,
			Check: checkBursts}},
	}
	for _, item := range readings.Items {
		question := Reading(item, t.Attenuation)
		// The figure goes with the burst, and not into the order.
		question.Field = ""
		sheet.Questions = append(sheet.Questions, question)
	}
	return sheet
}

// Reading returns the question for a figure that is read through a pad of so many dB.
func Reading(item readings.Item, pad float64) Question {
	check := func(text string) error {
		_, err := item.Parse(text, pad)
		return err
	}
	return Question{Label: item.Label, Hint: item.Example, Field: item.Name, Optional: true, Check: check}
}

// Close does nothing.
func (*guidedTester) Close() error { return nil }
