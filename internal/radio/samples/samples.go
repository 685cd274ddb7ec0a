// Package samples reads and writes recordings of a receiver's audio or I/Q:
// WAV, SigMF and raw. It reads them as streams, in constant memory, and says
// what is wrong with one that is cut or mislabelled.
package samples

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"beaconbench/internal/text/prose"
)

// Mark is what the simulator signs its recordings with, where they have room.
const Mark = "beaconbench simulator"

// A Kind is what the samples are of.
type Kind int

// The kinds.
const (
	Audio Kind = iota
	IQ
)

func (k Kind) String() string {
	if k == IQ {
		return "I/Q"
	}
	return "audio"
}

func (k Kind) formats() string {
	if k == IQ {
		return "cu8, cs8, cs16, cf32, wav or sigmf"
	}
	return "wav, s16, u8, s24, s32 or f32"
}

// CheckRate says whether a burst can be read at so many samples a second.
func (k Kind) CheckRate(rate float64) error {
	low, high := 8_000.0, 192_000.0
	if k == IQ {
		low, high = 9_600, 20_000_000
	}
	if rate >= low && rate <= high {
		return nil
	}
	return fmt.Errorf("%s must have %s to %s samples a second, not %s", k, plain(low), plain(high), plain(rate))
}

func plain(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// A Label is what the user says of a recording. A zero value is one not given.
type Label struct {
	Kind Kind
	// The rate is in samples a second, and the tuning in hertz.
	Rate, Center float64
	Format       string
}

// A Header is what is known of a stream.
type Header struct {
	Rate float64
	// The tuning is zero if it is not known.
	Center float64
	// Channels is 2 for I/Q.
	Channels int
	Encoding Encoding
	// Raw is set if Rate is only somebody's word.
	Raw bool
	// Simulated is set if the recording bears the [Mark].
	Simulated bool
	// Frames is the length in samples of each channel, or zero if it is not known.
	Frames int64
	// Doubt is a sentence on why the samples may not be what they are said to be.
	Doubt string
}

func (h Header) frameSize() int { return h.Channels * h.Encoding.size() }

// A Stream is a recording being read.
type Stream struct {
	Header
	name      string
	src       io.Reader
	file      io.Closer
	bigEndian bool
	// padded is set if part of a sample at the end is no sign of a cut.
	padded bool

	buf  []byte
	held int // bytes of an unfinished frame at the start of buf
	done int64
	err  error
}

// NewStream reads bare samples from src.
func NewStream(src io.Reader, h Header) *Stream {
	return &Stream{Header: h, name: "the stream", src: src}
}

// Read fills dst with whole frames, their channels interleaved and full scale
// at 1, and returns the number of values. It waits for one frame, but no more.
// A sound recording ends with [io.EOF], and a cut or spoilt one with another
// error once all that it holds has been read.
func (s *Stream) Read(dst []float32) (int, error) {
	size, frame := s.Encoding.size(), s.frameSize()
	want := len(dst) / s.Channels * frame
	if len(s.buf) < want {
		s.buf = append(s.buf, make([]byte, want-len(s.buf))...)
	}
	for s.held < frame && s.err == nil {
		var n int
		n, s.err = s.src.Read(s.buf[s.held:want])
		s.held += n
	}
	whole := s.held / frame * frame
	if whole == 0 {
		if errors.Is(s.err, io.EOF) && s.held > 0 && !s.padded {
			s.err = prose.Errorf("%s ends in the middle of a sample, after %s. It is cut short, or is in another format: copy it again, or set ‹format›", s.name, s.span(s.done))
		}
		return 0, s.err
	}
	if s.bigEndian {
		for value := range slices.Chunk(s.buf[:whole], size) {
			slices.Reverse(value)
		}
	}
	n := s.Encoding.decode(dst[:whole/size], s.buf)
	s.done += int64(n / s.Channels)
	s.held = copy(s.buf, s.buf[whole:s.held])
	if n < whole/size {
		s.held = 0
		s.err = prose.Errorf("%s has an invalid sample (NaN, infinite or huge) after %s. It is damaged, or is not in a float format: record it again, or set ‹format›", s.name, s.span(s.done))
	}
	return n - n%s.Channels, nil
}

// span writes a number of frames as a time.
func (s *Stream) span(frames int64) string { return fmt.Sprintf("%.2f s", float64(frames)/s.Rate) }

// Close closes the file, if the stream opened one.
func (s *Stream) Close() error {
	if s.file == nil {
		return nil
	}
	return s.file.Close()
}
