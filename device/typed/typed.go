// Package typed is a [device.Tester] for messages and IDs that a technician
// reads off the screen of an instrument with no link.
package typed

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
)

// A Tester gives one burst for each message or ID typed.
type Tester struct {
	bursts []device.Burst
}

var _ device.Tester = (*Tester)(nil)

// New reads messages or IDs in the forms that [frame.Parse] takes, separated by
// commas or semicolons. It refuses the forms that are less than a whole burst
// but more than an ID, since they would pass for more than they prove.
func New(text string) (*Tester, error) {
	var entries []string
	for entry := range strings.SplitSeq(strings.ReplaceAll(text, ";", ","), ",") {
		if entry = strings.TrimSpace(entry); entry != "" {
			entries = append(entries, entry)
		}
	}
	if len(entries) == 0 {
		return nil, errors.New("nothing was typed; enter the message or the 15 Hex ID that the tester shows")
	}
	t := new(Tester)
	for i, entry := range entries {
		m, err := parse(entry)
		if err != nil {
			if len(entries) > 1 {
				err = fmt.Errorf("entry %d of %d: %w", i+1, len(entries), err)
			}
			return nil, err
		}
		t.bursts = append(t.bursts, device.Burst{Message: m, Source: "typed", Raw: entry})
	}
	return t, nil
}

func parse(entry string) (frame.Message, error) {
	m, err := frame.Parse(entry)
	if err != nil {
		return frame.Message{}, err
	}
	switch len(m.String()) {
	case 21:
		return frame.Message{}, errors.New("21 digits are only part of a burst; " +
			"type the whole message (22, 28, 30 or 36 digits), or the 15 Hex ID for an ID check only")
	case 51:
		return frame.Message{}, errors.New("51 digits are a second-generation message without its BCH field; " +
			"type all 63 digits, or the 23 Hex ID for an ID check only")
	}
	return m, nil
}

// Identify says that the bursts were typed.
func (*Tester) Identify(context.Context) (device.Info, error) {
	return device.Info{Name: "Typed by hand", Origin: device.Typed}, nil
}

// Next returns the next entry, or [io.EOF] after the last.
func (t *Tester) Next(ctx context.Context) (device.Burst, error) {
	if err := ctx.Err(); err != nil {
		return device.Burst{}, err
	}
	if len(t.bursts) == 0 {
		return device.Burst{}, io.EOF
	}
	b := t.bursts[0]
	t.bursts = t.bursts[1:]
	return b, nil
}

// Close does nothing.
func (*Tester) Close() error { return nil }
