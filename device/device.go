// Package device says what beaconbench needs of the equipment on a bench: a
// [Programmer] that reads and writes a beacon, and a [Tester] that hears it.
// The drivers are in the packages below this one.
//
// Nothing here can make a beacon send a live burst, and nothing here judges
// one: a driver hands over the bits as they came.
package device

import (
	"context"
	"errors"
	"io"
	"time"

	"beaconbench/frame"
)

// A Programmer reads and writes the message stored in a beacon.
type Programmer interface {
	// Identify says what the device is. It is called first.
	Identify(ctx context.Context) (Info, error)
	// Read returns the stored message, or [ErrBlank], or [errors.ErrUnsupported].
	Read(ctx context.Context) (frame.Message, error)
	// Write stores m. After an error the beacon may hold the old message,
	// the new one, or neither.
	Write(ctx context.Context, m frame.Message) error
	io.Closer
}

// A Tester hears bursts.
type Tester interface {
	// Identify says what the device is. It is called first.
	Identify(ctx context.Context) (Info, error)
	// Next waits for a burst. A source that has an end returns [io.EOF] there.
	Next(ctx context.Context) (Burst, error)
	io.Closer
}

// A SelfTester can ask the beacon for one self-test. Where no device on the
// bench is one, or SelfTest returns [errors.ErrUnsupported], the technician
// presses the beacon's test switch.
type SelfTester interface {
	SelfTest(ctx context.Context) error
}

// A Drainer is a live [Tester] that queues what it hears. Drain empties the
// queue without waiting for more, so that a burst from before a write is not
// taken for the result of it.
type Drainer interface {
	Drain(ctx context.Context) ([]Burst, error)
}

// An Adviser is a [Tester] that may know why it hears nothing: a wrong baud rate,
// say, or an overloaded input. Advice returns a sentence, or "". It may mention a
// setting to change, as ‹name› or ‹name value›.
type Adviser interface {
	Advice() string
}

// ErrBlank is returned by [Programmer.Read] for a beacon that holds no message.
var ErrBlank = errors.New("the beacon holds no code")

// Info describes a device for the record. Its text is the device's own, and is
// not to be trusted on a terminal.
type Info struct {
	Name     string `json:"name"`
	Serial   string `json:"serial,omitempty"`
	Firmware string `json:"firmware,omitempty"`
	// Place is the port, file or address at which the device was reached.
	Place  string `json:"place,omitempty"`
	Origin Origin `json:"origin"`
}

// Origin is where a value came from.
type Origin string

// The origins. A [Typed] or [Replayed] source has an end, and all of it is judged.
const (
	Instrument Origin = "instrument"
	Typed      Origin = "typed"
	Replayed   Origin = "replayed"
	Simulated  Origin = "simulated"
)

// A Burst is one transmission, as a [Tester] heard it.
type Burst struct {
	// Message holds the bits as received, or only an ID where the source gives
	// no more. It is the zero Message if Damage is set and nothing was readable.
	Message frame.Message `json:"message"`
	// Sync is what the source said of the frame sync, where Message lacks it.
	Sync frame.Sync `json:"sync,omitempty"`
	// Damage says why the report of this burst cannot be trusted, such as a
	// wrong packet checksum or a line cut short. Such a burst never passes.
	Damage string `json:"damage,omitempty"`
	// Unfinished is set if the line began or fell silent in the middle of the report. That
	// is a fault of the cable, and no evidence against the beacon.
	Unfinished bool `json:"unfinished,omitempty"`
	// Repaired is set if the source is known to correct bursts before it reports them.
	Repaired bool `json:"repaired,omitempty"`
	// Simulated is set if the source said that no real beacon sent this burst.
	Simulated bool `json:"simulated,omitempty"`
	// Source names the kind of report, such as a receiver's dialect, and Raw is its text.
	Source string `json:"source,omitempty"`
	Raw    string `json:"raw,omitempty"`
	// At is when the burst arrived, if the source is live.
	At           time.Time     `json:"at,omitzero"`
	Measurements []Measurement `json:"measurements,omitempty"`
	// Caution is what may have spoilt the reception, such as an overloaded input.
	// It may mention a setting, as an [Adviser] does.
	Caution string `json:"caution,omitempty"`
	// Phase is radians against milliseconds, over the first bits. Spectrum is dB
	// below the carrier, or a spread signal's peak, against hertz from it. Only a receiver that has
	// the samples gives them.
	Phase    Plot `json:"phase,omitzero"`
	Spectrum Plot `json:"spectrum,omitzero"`
	// Constellation is the I and Q of each despread symbol of a second-generation burst, at best 1 or -1.
	Constellation [][2]float32 `json:"constellation,omitempty"`
}

// FrameSync returns the burst's sync: from its bits if it has them, else from
// the word of its source.
func (b Burst) FrameSync() frame.Sync {
	if s := b.Message.Sync(); s != frame.SyncUnknown {
		return s
	}
	return b.Sync
}
