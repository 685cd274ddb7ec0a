package profile

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"beaconbench/internal/wire/checksum"
)

// maxFrame is the longest frame, in bytes.
const maxFrame = 4096

// framing is how a body travels:
//
//	text    start body checksum_mark CHECKSUM end
//	binary  start length body checksum end
//
// Outside this file a binary body is upper-case hex, so that the same
// placeholders and patterns serve both kinds.
type framing struct {
	Kind string `toml:"kind"`
	// Start and End are the bytes themselves, once the profile is checked.
	Start        string       `toml:"start"`
	End          string       `toml:"end"`
	ReplyEnd     string       `toml:"reply_end"`
	Echo         bool         `toml:"echo"`
	Checksum     checksum.Sum `toml:"checksum"`
	ChecksumMark string       `toml:"checksum_mark"`
	ChecksumFrom string       `toml:"checksum_from"`
	LengthBytes  int          `toml:"length_bytes"`
	LengthExtra  int          `toml:"length_extra"`
	ByteOrder    string       `toml:"byte_order"`
}

func (f *framing) binary() bool { return f.Kind == "binary" }

// squeeze returns hex in upper case without spaces.
func squeeze(text string) string { return strings.ToUpper(strings.Join(strings.Fields(text), "")) }

// seal returns a body as it goes on the wire.
func (f *framing) seal(body string) ([]byte, error) {
	if !f.binary() {
		wire := []byte(f.Start + body)
		return fmt.Appendf(wire, "%s%X%s", f.ChecksumMark, f.sum(wire), f.End), nil
	}
	data, err := hex.DecodeString(squeeze(body))
	if err != nil {
		return nil, errors.New("binary framing carries whole bytes, written in hex")
	}
	length := uint64(len(data) + f.LengthExtra)
	size := min(max(f.LengthBytes, 1), 2)
	if length>>(8*size) != 0 {
		return nil, fmt.Errorf("a length of %d does not fit in length_bytes", length)
	}
	wire := slices.Concat([]byte(f.Start), f.pack(length, size), data)
	return slices.Concat(wire, f.sum(wire), []byte(f.End)), nil
}

// sum returns the checksum of a frame, given from its start to the end of its body.
func (f *framing) sum(wire []byte) []byte {
	if f.Checksum.Size == 0 {
		return nil
	}
	if f.ChecksumFrom != "start" {
		wire = wire[len(f.Start):]
	}
	if f.ChecksumFrom == "body" && f.binary() {
		wire = wire[min(max(f.LengthBytes, 1), 2):]
	}
	return f.pack(uint64(f.Checksum.Of(wire)), f.Checksum.Size)
}

func (f *framing) pack(n uint64, size int) []byte {
	b := make([]byte, size)
	for i := range b {
		b[i] = byte(n >> (8 * i))
	}
	if f.ByteOrder == "big" {
		slices.Reverse(b)
	}
	return b
}

func (f *framing) unpack(b []byte) (n uint64) {
	for i := range b {
		if f.ByteOrder != "big" {
			i = len(b) - 1 - i
		}
		n = n<<8 | uint64(b[i])
	}
	return n
}

// A piece is the next thing in a stream: a sound frame, a spoilt one, or noise.
type piece struct {
	// size is how many bytes it takes up, or zero if more must come first.
	size          int
	body          string
	sound, spoilt bool
}

func (f *framing) cut(data []byte) piece {
	if f.binary() {
		return f.cutBinary(data)
	}
	end, width := bytes.IndexAny(data, "\r\n"), 1
	if f.ReplyEnd != "" {
		end, width = bytes.Index(data, []byte(f.ReplyEnd)), len(f.ReplyEnd)
	}
	if end < 0 {
		// What is kept of an endless line is still too long to be taken for a reply.
		return piece{size: max(len(data)-maxFrame-width, 0)}
	}
	p := piece{size: end + width}
	line := bytes.Trim(data[:end], "\r\n")
	if end > maxFrame || len(line) == 0 {
		return p
	}
	// Noise before a frame may itself hold the start.
	for i := range line {
		if i > 0 && f.Start == "" {
			break
		}
		if bytes.HasPrefix(line[i:], []byte(f.Start)) {
			if p.body, p.sound = f.unsealText(line[i:]); p.sound {
				return piece{size: p.size, body: p.body, sound: true}
			}
			p.spoilt = true
		}
	}
	return p
}

func (f *framing) unsealText(line []byte) (string, bool) {
	end := len(line) - len(f.ChecksumMark) - 2*f.Checksum.Size
	if end < len(f.Start) || !bytes.EqualFold(line[end:], fmt.Appendf(nil, "%s%X", f.ChecksumMark, f.sum(line[:end]))) {
		return "", false
	}
	return strings.TrimSpace(string(line[len(f.Start):end])), true
}

func (f *framing) cutBinary(data []byte) piece {
	head := len(f.Start) + f.LengthBytes
	if len(data) < head {
		return piece{}
	}
	length := int(f.unpack(data[len(f.Start):head])) - f.LengthExtra
	if !bytes.HasPrefix(data, []byte(f.Start)) || length < 0 || length > maxFrame {
		return piece{size: 1}
	}
	end := head + length
	size := end + f.Checksum.Size + len(f.End)
	if len(data) < size {
		return piece{}
	}
	if string(data[end:size]) != string(f.sum(data[:end]))+f.End {
		return piece{size: 1, spoilt: true}
	}
	return piece{size: size, body: fmt.Sprintf("%X", data[head:end]), sound: true}
}

// text returns a group that holds words, such as a name.
func (f *framing) text(group string) string {
	if b, err := hex.DecodeString(group); err == nil && f.binary() {
		group = string(b)
	}
	return strings.Trim(group, " \x00")
}
