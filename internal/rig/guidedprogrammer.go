package rig

import (
	"context"
	"errors"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
)

// A guidedProgrammer is the technician at the maker's programmer.
type guidedProgrammer struct {
	Ask Ask
	// Shown is what that programmer last displayed: before the write, the old
	// code if the technician has given it.
	Shown frame.Message
}

var _ device.Programmer = (*guidedProgrammer)(nil)

// Identify says that all its values are typed.
func (*guidedProgrammer) Identify(context.Context) (device.Info, error) {
	return device.Info{Name: "The maker's programmer, guided", Origin: device.Typed}, nil
}

// Read returns what was last typed.
func (p *guidedProgrammer) Read(context.Context) (frame.Message, error) {
	if p.Shown.IsZero() {
		return p.Shown, errors.ErrUnsupported
	}
	return p.Shown, nil
}

// Write shows the values of m, and waits for the ID that they give. Any
// readable ID is taken: whether it is the right one is for the job to say.
func (p *guidedProgrammer) Write(ctx context.Context, m frame.Message) error {
	answers, err := p.Ask(ctx, Sheet{
		Instruction: "Enter these values in the maker's programmer, and write them to the beacon.",
		Values:      values(m),
		ID:          m.ID(),
		Forms:       forms(m),
		Questions: []Question{{Label: "ID displayed", Hint: "From the programmer's screen", Check: func(text string) error {
			_, err := frame.Parse(text)
			return err
		}}},
	})
	if err == nil {
		p.Shown, err = frame.Parse(answers[0])
	}
	return err
}

// Close does nothing.
func (*guidedProgrammer) Close() error { return nil }

// programmable are the fields that a programmer asks for. The rest are fixed, or the beacon's own.
var programmable = map[string]bool{
	"Country": true, "Mark": true, "Aircraft address": true, "Operator": true, "Operator's serial": true,
	"Serial number": true, "National number": true, "TAC": true, "ELT number": true, "Beacon number": true,
	"MMSI": true, "MMSI, last six digits": true, "MMSI or call sign": true, "Call sign": true,
	"Test data": true, "Test coding": true, "Return link": true, "Homer": true,
}

// forms returns a code in each form that makers' tools ask for.
func forms(m frame.Message) []Value {
	if m.Protocol() == frame.SecondGeneration {
		return []Value{{Name: "23 digits", Text: m.ID().String()}, {Name: "63 digits", Text: m.String()}}
	}
	const syncDigits, shortDigits = 6, 22
	body := m.String()[syncDigits:]
	all := []Value{{Name: "15 digits", Text: m.ID().String()}, {Name: "22 digits", Text: body[:shortDigits]}}
	if m.Long() {
		return append(all, Value{Name: "30 digits", Text: body})
	}
	// The TS-451's line for a long message is not known.
	return append(all, Value{Name: "Ameri-King line", Text: "06 -22 " + body})
}

// values lists the settings of m in the order of its bits, after its protocol.
func values(m frame.Message) []Value {
	protocol := Value{Name: "Protocol", Text: m.Protocol().Title(), Note: "short message"}
	switch code := m.Code(); {
	case code.Protocol == frame.SecondGeneration:
		protocol.Note = string(code.Beacon)
	case code.Format == frame.FormatLong:
		protocol.Note = "long: user-location"
	case m.Long():
		protocol.Note = "long message"
	}
	all := []Value{protocol}
	for _, f := range m.Fields() {
		if programmable[f.Name] || f.Name == "National use" && m.Protocol() == frame.NationalUser && f.To <= 85 {
			text, note, _ := strings.Cut(strings.TrimSuffix(f.Value, ")"), " (")
			all = append(all, Value{f.Name, text, note})
		}
	}
	return all
}
