package rig

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/rig/report"
	"beaconbench/internal/tables"
	"beaconbench/internal/tables/fieldid"
	"beaconbench/internal/text/prose"
)

// A guidedProgrammer is the technician at the maker's programmer.
type guidedProgrammer struct {
	Ask Ask
	// Shown is what that programmer last displayed: before the write, the old
	// code if the technician has given it.
	Shown frame.Message
	// make is what is said of the beacon's manufacturer and model.
	make string
}

var _ device.Programmer = (*guidedProgrammer)(nil)

// Identify says that all its values are typed.
func (*guidedProgrammer) Identify(context.Context) (device.Info, error) {
	return device.Info{Name: "Manufacturer's programmer, guided", Origin: device.Typed}, nil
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
		Instruction: "Enter these values in the manufacturer's programmer, and write them to the beacon.",
		Values:      values(m),
		ID:          m.ID(),
		Forms:       forms(m, p.isAmeriKing(m)),
		Questions:   []Question{{Label: "ID displayed", Hint: "From the programmer's screen", Pasted: true, Check: checkHex}},
	})
	if err != nil {
		return err
	}
	p.Shown, err = frame.Parse(report.Hex(answers[0]))
	return err
}

func checkHex(text string) error {
	_, err := frame.Parse(report.Hex(text))
	return err
}

// Close does nothing.
func (*guidedProgrammer) Close() error { return nil }

// isAmeriKing goes by what is said of the beacon, and by the TAC in its new code or its old.
func (p *guidedProgrammer) isAmeriKing(m frame.Message) bool {
	said := p.make
	for _, code := range []frame.Code{m.Code(), p.Shown.Code()} {
		approval, _ := tables.ApprovalOf(int(code.TAC))
		said += approval.Maker
	}
	letters := strings.ReplaceAll(prose.Key(said), "-", "")
	return strings.Contains(letters, "AMERIKING") || strings.Contains(letters, "AK451")
}

// forms returns a code in each form that makers' tools ask for.
func forms(m frame.Message, ameriKing bool) []Value {
	if m.Protocol() == frame.SecondGeneration {
		return []Value{{Name: "23 digits", Text: m.ID().String()}, {Name: "63 digits", Text: m.String()}}
	}
	const syncDigits, shortDigits = 6, 22
	body := m.String()[syncDigits:]
	all := []Value{{Name: "15 digits", Text: m.ID().String()}, {Name: "22 digits", Text: body[:shortDigits]}}
	if m.Long() {
		return append(all, Value{Name: "30 digits", Text: body})
	}
	if !ameriKing {
		return all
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
		// The other fields are fixed, or the beacon's own.
		if f.ID.Programmed() {
			all = append(all, setting(f, m.Code()))
		}
	}
	return all
}

// setting returns what to enter for a field, with a note where makers' tools may show it another way.
func setting(f frame.Field, code frame.Code) Value {
	v := Value{Name: f.Title(), Text: f.Value, Field: f.ID}
	switch f.ID {
	case fieldid.Country:
		v.Text, v.Note = strconv.Itoa(int(code.Country)), cmp.Or(code.Country.Name(), "not allocated")
	case fieldid.Address:
		v.Text, v.Note = code.Address.String(), "octal "+code.Address.Octal()
	case fieldid.Data:
		v.Text, v.Note = strconv.Itoa(code.Serial), fmt.Sprintf("hex %X", code.Serial)
	case fieldid.Unit:
		// A ship's beacons are counted by a character, which the field's own value is.
		if code.Protocol != frame.MaritimeUser && code.Protocol != frame.CallSignUser {
			v.Text = strconv.Itoa(code.Number)
		}
		v.Note = fmt.Sprintf("unit %d", code.Number+1)
	default:
	}
	return v
}
