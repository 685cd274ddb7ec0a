// Package benchlink is the wire format of Bench Link, this project's own serial
// protocol, and the vocabulary that its two ends share. docs/developer/bench-link.md is
// the specification.
package benchlink

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/sigurn/crc16"
)

// Version is the version of the protocol that this package speaks.
const Version = 1

const (
	flag       = 0x7E
	escape     = 0x7D
	escapeMask = 0x20

	headerSize = 10
	crcSize    = 2
	maxPayload = 512
	maxValue   = 255
	maxPacket  = headerSize + maxPayload + crcSize
)

var crcTable = crc16.MakeTable(crc16.CRC16_CCITT_FALSE)

// A Packet is one request or reply.
type Packet struct {
	Version  byte
	Session  uint32
	Sequence uint16
	Type     Type
	Fields   Fields
}

// Reply returns an answer to the request p.
func (p Packet) Reply(t Type, fields ...Field) Packet {
	return Packet{Version: Version, Session: p.Session, Sequence: p.Sequence, Type: t, Fields: fields}
}

// Answers reports whether p is a reply to request. The line's echo of a request is not.
func (p Packet) Answers(request Packet) bool {
	return p.Type.IsReply() && p.Session == request.Session && p.Sequence == request.Sequence
}

// Encode returns p as it goes on the wire, between its flags.
func (p Packet) Encode() ([]byte, error) {
	var payload []byte
	for _, f := range p.Fields {
		if len(f.Value) > maxValue {
			return nil, fmt.Errorf("field %#02x has %d bytes; Bench Link carries %d", f.Tag, len(f.Value), maxValue)
		}
		payload = append(payload, byte(f.Tag), byte(len(f.Value)))
		payload = append(payload, f.Value...)
	}
	if len(payload) > maxPayload {
		return nil, fmt.Errorf("%v has %d bytes of fields; Bench Link carries %d", p.Type, len(payload), maxPayload)
	}

	body := []byte{p.Version}
	body = binary.BigEndian.AppendUint32(body, p.Session)
	body = binary.BigEndian.AppendUint16(body, p.Sequence)
	body = append(body, byte(p.Type))
	body = binary.BigEndian.AppendUint16(body, uint16(len(payload)))
	body = append(body, payload...)
	body = binary.BigEndian.AppendUint16(body, crc16.Checksum(body, crcTable))

	wire := []byte{flag}
	for _, b := range body {
		if b == flag || b == escape {
			wire = append(wire, escape, b^escapeMask)
		} else {
			wire = append(wire, b)
		}
	}
	return append(wire, flag), nil
}

// A Decoder finds the sound packets in a stream of bytes.
type Decoder struct {
	r *bufio.Reader
}

// NewDecoder returns a Decoder that reads from r.
func NewDecoder(r io.Reader) *Decoder {
	return &Decoder{r: bufio.NewReader(r)}
}

// Next returns the next sound packet, passing over whatever else is on the
// line. Its only errors are the reader's.
func (d *Decoder) Next() (Packet, error) {
	var body []byte
	escaped := false
	for {
		b, err := d.r.ReadByte()
		switch {
		case err != nil:
			return Packet{}, err
		case b == flag:
			if p, ok := parse(body); ok && !escaped {
				return p, nil
			}
			body, escaped = body[:0], false
		case len(body) > maxPacket:
			// Too long to be a packet: keep no more of it.
		case escaped:
			body, escaped = append(body, b^escapeMask), false
		case b == escape:
			escaped = true
		default:
			body = append(body, b)
		}
	}
}

// parse reads the unescaped bytes between two flags.
func parse(body []byte) (Packet, bool) {
	if len(body) < headerSize+crcSize || len(body) > maxPacket {
		return Packet{}, false
	}
	end := len(body) - crcSize
	payload := body[headerSize:end]
	if int(binary.BigEndian.Uint16(body[8:])) != len(payload) ||
		binary.BigEndian.Uint16(body[end:]) != crc16.Checksum(body[:end], crcTable) {
		return Packet{}, false
	}
	p := Packet{
		Version:  body[0],
		Session:  binary.BigEndian.Uint32(body[1:]),
		Sequence: binary.BigEndian.Uint16(body[5:]),
		Type:     Type(body[7]),
	}
	for len(payload) > 0 {
		if len(payload) < 2 || len(payload) < 2+int(payload[1]) {
			return Packet{}, false
		}
		size := 2 + int(payload[1])
		p.Fields = append(p.Fields, Field{Tag(payload[0]), payload[2:size:size]})
		payload = payload[size:]
	}
	return p, true
}
