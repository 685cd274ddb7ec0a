package frame

import (
	"encoding/binary"
	"fmt"
	"strings"
	"sync"

	"github.com/sigurn/crc16"
)

// An ID is a beacon's hex ID: 15 digits, or 23 for the second generation. Only
// one from [ParseIDAsWritten] can hold a position. IDs are comparable, and the
// zero ID is none.
type ID struct {
	bits   [2]uint64
	digits uint8
}

// ParseID reads an ID of 15 or 23 digits, written in any way that [Parse]
// takes. A position in it, as some instruments show, is replaced by the default.
// Bits there that are neither the default nor a position are a miscopied digit, and an error.
func ParseID(text string) (ID, error) {
	written, err := ParseIDAsWritten(text)
	m := written.Message()
	if err == nil && m.ID() != written && !m.showsPosition() {
		return ID{}, fmt.Errorf("%s ends in neither the default position nor a valid one. Look for a wrong digit: it may be %s", written, m.ID())
	}
	return m.ID(), err
}

// ParseIDAsWritten is [ParseID] for a label or a register, where every digit
// counts and none is replaced.
func ParseIDAsWritten(text string) (ID, error) {
	m, err := Parse(text)
	switch {
	case err != nil:
		return ID{}, err
	case !m.IDOnly():
		return ID{}, fmt.Errorf("this is a whole message, not an ID of 15 or 23 digits. Its ID is %s", m.ID())
	case m.second:
		return m.ID(), nil
	}
	return firstID(&m.bits), nil
}

func firstID(w *word) ID { return ID{[2]uint64{w.get(idBits) << 4}, 15} }

// showsPosition reports whether both coarse position fields are on the globe.
func (m *Message) showsPosition() bool {
	g := m.identity.family.grid
	_, hasLat := g.magnitude(g.latitude(), m.bits.get(g.lat))
	_, hasLon := g.magnitude(g.longitude(), m.bits.get(g.lon))
	return hasLat && hasLon
}

var idBits = span{26, 85}

// secondID says where the bits of a 23 Hex ID come from: C/S T.018 Table 3.11.
var secondID = []struct{ id, message span }{
	{span{2, 11}, span{31, 40}},
	{span{15, 44}, span{1, 30}},
	{span{45, 45}, span{43, 43}},
	{span{46, 92}, span{91, 137}},
}

// secondMarker is user protocol 101, which sets a second-generation ID apart.
var secondMarker = pattern{1: "1", 12: "101"}.compile()

// ID returns the hex ID of the message, after correction.
func (m Message) ID() ID {
	if m.IsZero() {
		return ID{}
	}
	if !m.second {
		bits := m.bits
		if g := m.identity.family.grid; g != nil && g.lat.to <= idBits.to {
			g.clear(&bits)
		}
		return firstID(&bits)
	}
	w := secondMarker.want
	for _, part := range secondID {
		w.set(part.id, m.bits.get(part.message))
	}
	id := ID{[2]uint64{w[0], w[1]}, 23}
	if m.idDigits == 15 {
		return id.Short()
	}
	return id
}

// fromID puts the bits of an ID where a message would have them.
func fromID(id *word, digits int) Message {
	m := Message{idDigits: uint8(digits), given: idBits}
	if digits == 15 && !secondMarker.matches(id) {
		m.heard.copyFrom(idBits, id, 1)
		return m
	}
	// The 15-digit form stops 32 bits short, inside the vessel ID.
	m.second, m.given = true, span{1, 137 - 4*(23-digits)}
	for _, part := range secondID {
		m.heard.set(part.message, id.get(part.id))
	}
	return m
}

// Message returns what the ID alone says, as a Message that is [Message.IDOnly].
func (id ID) Message() Message {
	if id.IsZero() {
		return Message{}
	}
	m := fromID(&word{id.bits[0], id.bits[1]}, int(id.digits))
	m.settle()
	return m
}

// IsZero reports whether id is the zero ID.
func (id ID) IsZero() bool { return id.digits == 0 }

// Short returns the 15-digit form of the ID.
func (id ID) Short() ID { return ID{[2]uint64{id.bits[0] &^ 15}, min(id.digits, 15)} }

// Matches reports whether two IDs are equal as far as both go: a 23 Hex ID
// matches its 15-digit form. The zero ID matches nothing.
func (id ID) Matches(other ID) bool {
	return !id.IsZero() && (id == other || id.Short() == other || id == other.Short())
}

// String returns the ID in upper-case hex, or "" for the zero ID.
func (id ID) String() string { return (&word{id.bits[0], id.bits[1]}).hex(int(id.digits)) }

// Grouped returns the ID in groups, as a label has it: fives, or 6-6-6-5.
func (id ID) Grouped() string {
	size := 5
	if id.digits == 23 {
		size = 6
	}
	var groups []string
	for text := id.String(); text != ""; text = text[min(size, len(text)):] {
		groups = append(groups, text[:min(size, len(text))])
	}
	return strings.Join(groups, " ")
}

var moffsetTable = sync.OnceValue(func() *crc16.Table { return crc16.MakeTable(crc16.CRC16_BUYPASS) })

// Moffset returns the minute of each hour at which a beacon with the return
// link service listens for its acknowledgement: C/S T.001 4.5.7.2.2.
func (id ID) Moffset() int {
	return int(crc16.Checksum(binary.BigEndian.AppendUint64(nil, id.bits[0]>>4), moffsetTable()) % 60)
}

// MarshalText implements [encoding.TextMarshaler].
func (id ID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (id *ID) UnmarshalText(text []byte) (err error) {
	if *id = (ID{}); len(text) > 0 {
		*id, err = ParseIDAsWritten(string(text))
	}
	return err
}
