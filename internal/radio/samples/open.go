package samples

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"beaconbench/internal/text/prose"
)

// headSize is how much of a file, and pipeHead how much of a pipe, is looked at
// to tell what it holds.
const (
	headSize = 64 << 10
	pipeHead = 2 << 10
)

// Check finds what is wrong with a label, whatever it is put on.
func (l Label) Check() error {
	if _, err := parseFormat(l.Format, l.Kind); err != nil {
		return err
	}
	if l.Rate != 0 {
		if err := l.Kind.CheckRate(l.Rate); err != nil {
			return prose.Errorf("%w. Set ‹rate› in hertz, such as 48000", err)
		}
	}
	if l.Center != 0 && !(l.Center >= 1e6 && l.Center < 1e10) {
		return prose.Errorf("%s Hz is not a valid receiver frequency. Set ‹center› in hertz, such as 406000000", plain(l.Center))
	}
	return nil
}

// CheckPipe finds what is wrong with the label of a pipe, which cannot be looked into.
func (l Label) CheckPipe() error {
	if formatNamed(l.Format).container == raw && l.Rate == 0 {
		return errNoRate("the pipe")
	}
	return l.Check()
}

func errNoRate(name string) error {
	return prose.Errorf("%s has raw samples, which do not state their rate. Use ‹rate› to enter it in hertz", name)
}

// Open opens a recording. On a named pipe it waits for the first samples.
func Open(path string, l Label) (*Stream, error) {
	if err := l.Check(); err != nil {
		return nil, err
	}
	if formatNamed(cmp.Or(l.Format, filepath.Ext(path))).container == sigMF || formatNamed(filepath.Ext(path)).container == sigMF {
		return openSigMF(path, l)
	}
	f, size, err := openFile(path)
	if err != nil {
		return nil, err
	}
	s, err := begin(f, path, size, l)
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	s.file = f
	return s, nil
}

// OpenPipe reads a recording from src, and waits for its first samples. Unless
// it is a WAV or the label says otherwise, it is what rtl_fm or rtl_sdr writes.
func OpenPipe(src io.Reader, name string, l Label) (*Stream, error) {
	if err := l.Check(); err != nil {
		return nil, err
	}
	return begin(src, name, unsized, l)
}

// unsized is the size of a pipe.
const unsized = -1

func openFile(path string) (*os.File, int64, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, 0, fmt.Errorf("the recording cannot be read: %w. Check its name", err)
	}
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, 0, errors.Join(err, f.Close())
	case info.IsDir():
		return nil, 0, errors.Join(fmt.Errorf("%s is a folder. Name the recording in it", path), f.Close())
	case !info.Mode().IsRegular():
		return f, unsized, nil
	}
	return f, info.Size(), nil
}

// begin tells what src holds, from its first bytes, its name and its label.
func begin(src io.Reader, name string, size int64, l Label) (*Stream, error) {
	in := bufio.NewReaderSize(src, headSize)
	look := headSize
	if size == unsized {
		look = pipeHead
	}
	head, err := in.Peek(look)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, fmt.Errorf("%s cannot be read: %w", name, err)
	case len(head) == 0:
		return nil, fmt.Errorf("%s is empty. Check the program that recorded it", name)
	}
	if err := refuseForeign(name, head); err != nil {
		return nil, err
	}
	named := readName(name)
	if l.Kind == Audio && named.iq && l.Format == "" {
		return nil, errNotAudio(name)
	}
	s := &Stream{name: name, src: in}
	switch f := cmp.Or(formatNamed(l.Format), named.format); {
	case isWAV(head) && f.container == raw:
		return nil, prose.Errorf("%s is a WAV file, not raw %s. End its name in .wav, or use ‹format wav›", name, f.encoding.Name(l.Kind))
	case isWAV(head):
		err = s.readWAV(in, size, l.Kind)
	case f.container == wav:
		err = prose.Errorf("%s has no WAV header. If it holds raw samples, set ‹rate› and ‹format› (%s)", name, suggest(head, l.Kind))
	case f.container == sigMF:
		err = errors.New("SigMF cannot come through a pipe. Name its file")
	default:
		err = s.readRaw(head, f.encoding, size, l)
		s.Rate = cmp.Or(l.Rate, named.rate)
	}
	if err != nil {
		return nil, err
	}
	if l.Kind == IQ {
		s.Center = cmp.Or(s.Center, named.center)
	}
	return s, s.settle(l)
}

func errNotAudio(name string) error {
	return fmt.Errorf("%s holds I/Q samples, not audio. Read it with iq: in place of audio:", name) //nolint:revive // the colon is part of the name
}

func (s *Stream) readRaw(head []byte, e Encoding, size int64, l Label) error {
	s.Raw, s.Channels, s.Encoding = true, 1, cmp.Or(e, S16)
	if l.Kind == IQ {
		s.Channels, s.Encoding = 2, cmp.Or(e, U8)
		if e == 0 && size != unsized {
			return prose.Errorf("the name of %s does not show its format. Set ‹format› (%s)", s.name, suggest(head, IQ))
		}
	}
	s.Frames = max(size, 0) / int64(s.frameSize())
	said := s.Encoding.Name(l.Kind)
	if values := make([]float32, len(head)/s.Encoding.size()); s.Encoding.decode(values, head) < len(values) {
		return prose.Errorf("%s is not valid %s: it has values that are NaN, infinite or huge. Correct ‹format› (%s), or record it again", s.name, said, suggest(head, l.Kind))
	}
	if seems := resembles(head); seems != 0 && seems != s.Encoding && (s.Encoding.size() <= 2 || s.Encoding == F32) {
		s.Doubt = fmt.Sprintf("The samples look like %s, not %s. Try ‹format %[1]s›", seems.Name(l.Kind), said)
		// Only the user's own word outweighs the look of the bytes.
		if l.Format == "" {
			return prose.Errorf("%s looks like %s, not %s. Use ‹format› to say which it is", s.name, seems.Name(l.Kind), said)
		}
	}
	return nil
}

// settle squares what the recording says with its label.
func (s *Stream) settle(l Label) error {
	if l.Rate != 0 && s.Rate != 0 && l.Rate != s.Rate {
		return prose.Errorf("%s says that its rate is %s, not %s. Leave out ‹rate›", s.name, plain(s.Rate), plain(l.Rate))
	}
	s.Rate, s.Center = cmp.Or(s.Rate, l.Rate), cmp.Or(l.Center, s.Center)
	if s.Rate == 0 {
		return errNoRate(s.name)
	}
	err := l.Kind.CheckRate(s.Rate)
	switch {
	case err == nil:
		return nil
	case l.Kind == Audio && s.Channels == 2 && IQ.CheckRate(s.Rate) == nil:
		return fmt.Errorf("%s: %w. If it holds I/Q, read it with iq: instead", s.name, err)
	}
	return fmt.Errorf("%s: %w. Record it again at such a rate", s.name, err)
}
