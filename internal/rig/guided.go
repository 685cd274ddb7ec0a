package rig

import (
	"context"
	"errors"
	"io"

	"beaconbench/frame"
	"beaconbench/internal/tables/fieldid"
)

// The guided devices stand in for equipment that has no link. They show the
// technician what to enter in the maker's own programmer, and take back what
// that programmer and the tester display.

// An Ask puts a sheet before the technician, and returns an answer for each
// question that its Check accepts. An optional one may be blank.
type Ask func(ctx context.Context, sheet Sheet) ([]string, error)

// A Sheet is something to do, and what to report of it.
type Sheet struct {
	Instruction string
	// Values are to be entered in the maker's programmer, in this order. It must
	// then display ID.
	Values []Value
	ID     frame.ID
	// Forms are the whole code, for a tool that takes it in one piece.
	Forms     []Value
	Questions []Question
	// OfBurst is set if it takes what a tester shows of one.
	OfBurst bool
	// OnlyEnter is set if there is nothing to type.
	OnlyEnter bool
}

// Doing returns the sheet that has something done, and takes Enter for the word that it is.
func Doing(instruction string) Sheet {
	done := Question{Label: "Then press Enter", Check: func(string) error { return nil }}
	return Sheet{Instruction: instruction, Questions: []Question{done}, OnlyEnter: true}
}

// A Value is one setting of the maker's programmer.
type Value struct {
	Name, Text string
	// Note is what to know of it, such as the same number in another base.
	Note string
	// Field is the field of the message that it sets. The protocol has none.
	Field fieldid.ID
}

// A Question is one thing to type or scan.
type Question struct {
	Label, Hint string
	// Field names the field of the order that takes the same answer, if one does.
	Field string
	// Pasted is set if a whole screen may be pasted as its answer.
	Pasted   bool
	Optional bool
	Check    func(text string) error
}

var errNobody = errors.New("a terminal is needed to operate an instrument by hand")

func openGuided(_ context.Context, s *session, _ Device) (io.Closer, error) {
	if s.Ask == nil {
		return nil, errNobody
	}
	return &guidedProgrammer{Ask: s.Ask, Shown: s.Old, make: s.Make}, nil
}

func openPrompt(_ context.Context, s *session, _ Device) (io.Closer, error) {
	if s.Ask == nil {
		return nil, errNobody
	}
	return &guidedTester{Setup: s.Setup}, nil
}
