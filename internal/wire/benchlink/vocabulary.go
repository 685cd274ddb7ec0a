package benchlink

import (
	"encoding/binary"
	"fmt"
)

// A Type says what a packet asks or answers.
type Type byte

// The requests and the replies. There is no request for a live burst.
const (
	Hello    Type = 0x01
	Read     Type = 0x02
	Write    Type = 0x03
	SelfTest Type = 0x04
	Fetch    Type = 0x05

	OK      Type = 0x80
	Busy    Type = 0x81
	Refused Type = 0x82
)

var typeNames = map[Type]string{
	Hello: "HELLO", Read: "READ", Write: "WRITE", SelfTest: "SELF-TEST", Fetch: "FETCH",
	OK: "OK", Busy: "BUSY", Refused: "REFUSED",
}

// IsReply reports whether t goes from the device to the host.
func (t Type) IsReply() bool { return t >= OK }

func (t Type) String() string {
	if name, ok := typeNames[t]; ok {
		return name
	}
	return fmt.Sprintf("type %#02x", byte(t))
}

// A Tag says what a field holds.
type Tag byte

// The tags.
const (
	TagName         Tag = 0x01
	TagSerial       Tag = 0x02
	TagFirmware     Tag = 0x03
	TagCapabilities Tag = 0x04
	TagMessage      Tag = 0x10
	TagNumber       Tag = 0x11
	TagMeasurement  Tag = 0x12
	TagDamage       Tag = 0x13
	TagReason       Tag = 0x20
	TagDetail       Tag = 0x21
)

// Capabilities are what a device says of itself in its reply to [Hello].
type Capabilities byte

// The capabilities.
const (
	CanProgram Capabilities = 1 << iota
	CanSelfTest
	CanListen
	IsSimulator
	RepairsBursts
)

// Has reports whether c includes all of want.
func (c Capabilities) Has(want Capabilities) bool { return c&want == want }

// A Reason is why a device refused a request.
type Reason byte

// The reasons.
const (
	BadVersion Reason = iota + 1
	UnknownSession
	Unsupported
	BadRequest
	NoBeacon
	Blank
	UnfitMessage
	BeaconFailed
)

var reasonTexts = map[Reason]string{
	BadVersion:     "it uses another version of Bench Link; update beaconbench or the device's firmware",
	UnknownSession: "it has restarted, or another program has taken it over; check its power and start the job again",
	Unsupported:    "it does not have this command",
	BadRequest:     "it could not understand the request; check that its firmware is up to date",
	NoBeacon:       "no beacon is connected to it; check the programming lead",
	Blank:          "the beacon holds no code",
	UnfitMessage:   "the beacon cannot hold this message; check which protocols the model supports",
	BeaconFailed:   "the beacon reported a failure; check its battery and the programming lead",
}

// String gives the cause and the way out, calling the device "it".
func (r Reason) String() string {
	if text, ok := reasonTexts[r]; ok {
		return text
	}
	return fmt.Sprintf("it gave reason %#02x; see the device's manual", byte(r))
}

// Refuse returns the reply that turns the request p down.
func (p Packet) Refuse(r Reason, detail ...Field) Packet {
	return p.Reply(Refused, append(Fields{Byte(TagReason, byte(r))}, detail...)...)
}

// A Field is one tagged value of a payload.
type Field struct {
	Tag   Tag
	Value []byte
}

// Text returns a field that holds s.
func Text(tag Tag, s string) Field { return Field{tag, []byte(s)} }

// Byte returns a field that holds b.
func Byte(tag Tag, b byte) Field { return Field{tag, []byte{b}} }

// Number returns the field that numbers a burst.
func Number(n uint32) Field { return Field{TagNumber, binary.BigEndian.AppendUint32(nil, n)} }

// Fields are a payload. Readers ask for the tags they know, and so skip the rest.
type Fields []Field

// Find returns the first value with the given tag.
func (fs Fields) Find(tag Tag) (value []byte, ok bool) {
	for _, f := range fs {
		if f.Tag == tag {
			return f.Value, true
		}
	}
	return nil, false
}

// Text returns the text with the given tag, or "".
func (fs Fields) Text(tag Tag) string {
	value, _ := fs.Find(tag)
	return string(value)
}

// Byte returns the first byte of the value with the given tag, or 0.
func (fs Fields) Byte(tag Tag) byte {
	if value, _ := fs.Find(tag); len(value) > 0 {
		return value[0]
	}
	return 0
}

// Number returns the burst number, if there is a well-formed one.
func (fs Fields) Number() (n uint32, ok bool) {
	value, _ := fs.Find(TagNumber)
	if len(value) != 4 {
		return 0, false
	}
	return binary.BigEndian.Uint32(value), true
}
