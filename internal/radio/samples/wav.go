package samples

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// The format tags of a fmt chunk.
const (
	tagPCM        = 1
	tagFloat      = 3
	tagExtensible = 0xFFFE
)

// auxiCenter is where an auxi chunk keeps the tuning, after two dates.
const auxiCenter = 32

func isWAV(head []byte) bool {
	return len(head) >= 12 && string(head[8:12]) == "WAVE" && slices.Contains([]string{"RIFF", "RF64", "BW64"}, string(head[:4]))
}

// readWAV reads up to the samples. It never seeks, so a pipe will do.
func (s *Stream) readWAV(in *bufio.Reader, fileSize int64, kind Kind) error {
	le := binary.LittleEndian
	cut := fmt.Errorf("%s is cut short or damaged: it ends before its samples begin. Copy or record it again", s.name)
	var riff [12]byte
	if _, err := io.ReadFull(in, riff[:]); err != nil {
		return cut
	}
	at, end, longSize := int64(len(riff)), 8+int64(le.Uint32(riff[4:])), int64(0)
	for {
		var chunk [8]byte
		if _, err := io.ReadFull(in, chunk[:]); err != nil {
			return cut
		}
		at += int64(len(chunk))
		id, size := string(chunk[:4]), int64(le.Uint32(chunk[4:]))
		if id == "data" {
			if isPlaceholder(size, fileSize-at) {
				size = longSize
			}
			return s.beginData(&wavData{s: s, in: in, size: size, left: size, last: at+size+1 >= end}, fileSize, at, kind)
		}
		body, _ := in.Peek(int(min(size, 4096))) // If it is cut, so is the skip below.
		switch {
		case id == "fmt " && len(body) >= 16:
			if err := s.readFmt(body); err != nil {
				return err
			}
		case id == "ds64" && len(body) >= 16:
			end, longSize = 8+int64(le.Uint64(body)>>1<<1), int64(min(le.Uint64(body[8:]), math.MaxInt64/2))
		case id == "auxi" && len(body) >= auxiCenter+4 && body[0] != '<' && body[0] != 0xFF: // Some write XML here.
			s.Center = float64(le.Uint32(body[auxiCenter:]))
			// SDRangel gives its audio this chunk too, with no tuning.
			if s.Center != 0 && kind == Audio && s.Channels == 2 {
				return errNotAudio(s.name)
			}
		case id == "auxi" && kind == Audio && s.Channels == 2:
			return errNotAudio(s.name)
		case id == "LIST":
			s.Simulated = s.Simulated || bytes.Contains(body, []byte(Mark))
		}
		if _, err := io.CopyN(io.Discard, in, size); err != nil {
			return cut
		}
		// A chunk of odd size is padded with a zero, by the programs that remember to.
		if next, _ := in.Peek(1); size%2 == 1 && len(next) == 1 && next[0] <= ' ' {
			_, _ = in.Discard(1)
			at++
		}
		at += size
	}
}

// isPlaceholder knows the sizes that arecord, sox and ffmpeg write when they
// cannot go back to put in the true one.
func isPlaceholder(size, room int64) bool {
	const slack = 1 << 16
	return size > math.MaxUint32-slack || size > 1<<31-slack && size < 1<<31+slack && size != room
}

func (s *Stream) readFmt(body []byte) error {
	le := binary.LittleEndian
	tag, bits := le.Uint16(body), int(le.Uint16(body[14:]))
	if tag == tagExtensible && len(body) >= 26 {
		tag = le.Uint16(body[24:])
	}
	s.Channels, s.Rate = int(le.Uint16(body[2:])), float64(le.Uint32(body[4:]))
	if s.Channels < 1 || s.Channels > 2 {
		return fmt.Errorf("%s has %d channels. Save only the receiver's one or two channels", s.name, s.Channels)
	}
	size := (bits + 7) / 8
	if stride := int(le.Uint16(body[12:])) / s.Channels; stride > size {
		return fmt.Errorf("%s keeps %d bits in %d bytes, which is ambiguous. Save it as 16-bit WAV", s.name, bits, stride)
	}
	switch {
	case tag == tagPCM && size >= 1 && size <= 4:
		s.Encoding = []Encoding{U8, S16, S24, S32}[size-1]
	case tag == tagFloat && bits == 32:
		s.Encoding = F32
	case tag == tagFloat && bits == 64:
		s.Encoding = F64
	default:
		return fmt.Errorf("%s is a compressed or unusual WAV (format %d, %d bits). Save it as 16-bit PCM", s.name, tag, bits)
	}
	return nil
}

func (s *Stream) beginData(data *wavData, fileSize, at int64, kind Kind) error {
	switch {
	case s.Encoding == 0 || s.Rate == 0:
		return fmt.Errorf("%s is damaged: its header gives no format or no rate. Copy or record it again", s.name)
	case kind == IQ && s.Channels != 2:
		return fmt.Errorf("%s has one channel, and I/Q needs two. If it is a receiver's audio, read it with audio: instead", s.name)
	case fileSize == at:
		return fmt.Errorf("%s has a header but no samples. Record it again", s.name)
	}
	size := data.size
	if size == 0 || data.last && fileSize != unsized {
		size = max(fileSize-at, 0)
	}
	data.open = data.size == 0
	s.src, s.padded, s.Frames = data, true, size/int64(s.frameSize())
	return nil
}

// wavData reads a data chunk, and holds it to its stated size.
type wavData struct {
	s          *Stream
	in         *bufio.Reader
	size, left int64
	// last is set if the header allows for no chunk after this one.
	last bool
	// open is set if the samples run to the end of the file.
	open bool
}

func (d *wavData) Read(p []byte) (int, error) {
	if d.left == 0 && !d.open {
		if !d.last || !d.overruns() {
			return 0, io.EOF
		}
		d.open = true
	}
	if d.open {
		return d.in.Read(p)
	}
	n, err := d.in.Read(p[:min(int64(len(p)), d.left)])
	if d.left -= int64(n); errors.Is(err, io.EOF) && d.left > 0 {
		frame := int64(d.s.frameSize())
		err = fmt.Errorf("%s is cut short: it holds %s of the %s that its header states, so bursts may be missing. Copy or record it again",
			d.s.name, d.s.span((d.size-d.left)/frame), d.s.span(d.size/frame))
	}
	return n, err
}

// overruns reports whether samples go on past the stated size, as they do when
// a recorder dies before it has brought its header up to date.
func (d *wavData) overruns() bool {
	next, _ := d.in.Peek(8)
	for _, tag := range []string{"LIST", "ID3", "id3", "TAG"} {
		if bytes.HasPrefix(bytes.TrimPrefix(next, []byte{0}), []byte(tag)) {
			return false
		}
	}
	return len(next) == 8
}
