package rig

import (
	"context"

	"beaconbench/device"
	"beaconbench/device/typed"
	"beaconbench/internal/rig/readings"
)

// A guidedTester is the technician at a tester that has only a screen. It asks once,
// when the first burst is wanted.
type guidedTester struct {
	Ask   Ask
	typed *typed.Tester
}

var _ device.Tester = (*guidedTester)(nil)

// Identify says that all its values are typed.
func (*guidedTester) Identify(ctx context.Context) (device.Info, error) {
	return new(typed.Tester).Identify(ctx)
}

// Next returns what was typed, with the readings on the first burst.
func (t *guidedTester) Next(ctx context.Context) (device.Burst, error) {
	if t.typed != nil {
		return t.typed.Next(ctx)
	}
	sheet := Sheet{
		Instruction: "Run the beacon's self-test, and type what the tester shows. The whole message proves more than the ID, which cannot be checked against BCH.",
		Questions: []Question{{Label: "Message or ID", Hint: "Commas between bursts", Check: func(text string) error {
			_, err := typed.New(text)
			return err
		}}},
	}
	for _, item := range readings.Items {
		sheet.Questions = append(sheet.Questions, Question{Label: item.Label, Hint: item.Example, Optional: true, Check: func(text string) error {
			_, err := item.Parse(text)
			return err
		}})
	}
	answers, err := t.Ask(ctx, sheet)
	if err != nil {
		return device.Burst{}, err
	}
	if t.typed, err = typed.New(answers[0]); err != nil {
		return device.Burst{}, err
	}
	burst, err := t.typed.Next(ctx)
	for i := 0; i < len(readings.Items) && err == nil; i++ {
		var measured []device.Measurement
		measured, err = readings.Items[i].Parse(answers[i+1])
		burst.Measurements = append(burst.Measurements, measured...)
	}
	return burst, err
}

// Close does nothing.
func (*guidedTester) Close() error { return nil }
