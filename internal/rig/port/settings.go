package port

import (
	"cmp"
	"fmt"

	"go.bug.st/serial"
)

// Settings are a port's rate and framing. Zero values mean 8N1.
type Settings struct {
	Baud     int
	DataBits int // 5 to 8
	Parity   Parity
	StopBits float64 // 1, 1.5 or 2
	// DTR and RTS are raised unless they are set to false.
	DTR, RTS *bool
}

// Parity is a kind of parity bit, by the name that a file gives it.
type Parity string

// The parities. The empty one is [NoParity].
const (
	NoParity    Parity = "none"
	EvenParity  Parity = "even"
	OddParity   Parity = "odd"
	MarkParity  Parity = "mark"
	SpaceParity Parity = "space"
)

var (
	parities = map[Parity]serial.Parity{
		NoParity: serial.NoParity, EvenParity: serial.EvenParity, OddParity: serial.OddParity,
		MarkParity: serial.MarkParity, SpaceParity: serial.SpaceParity,
	}
	stopBits = map[float64]serial.StopBits{1: serial.OneStopBit, 1.5: serial.OnePointFiveStopBits, 2: serial.TwoStopBits}
)

// mode's error reads on from the name of a port.
func (s Settings) mode() (serial.Mode, error) {
	parity, knownParity := parities[cmp.Or(s.Parity, NoParity)]
	stop, knownStop := stopBits[cmp.Or(s.StopBits, 1)]
	mode := serial.Mode{BaudRate: s.Baud, DataBits: cmp.Or(s.DataBits, 8), Parity: parity, StopBits: stop}
	switch {
	case s.Baud <= 0:
		return mode, fmt.Errorf("cannot run at %d baud; use a speed such as 9600", s.Baud)
	case mode.DataBits < 5 || mode.DataBits > 8:
		return mode, fmt.Errorf("cannot have %d data bits; use 5 to 8", s.DataBits)
	case !knownParity:
		return mode, fmt.Errorf("cannot have parity %q; use none, even, odd, mark or space", s.Parity)
	case !knownStop:
		return mode, fmt.Errorf("cannot have %g stop bits; use 1, 1.5 or 2", s.StopBits)
	}
	if s.DTR != nil || s.RTS != nil {
		mode.InitialStatusBits = &serial.ModemOutputBits{DTR: s.DTR == nil || *s.DTR, RTS: s.RTS == nil || *s.RTS}
	}
	return mode, nil
}
