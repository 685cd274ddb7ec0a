package samples

import (
	"archive/tar"
	"cmp"
	"crypto/sha512"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"
	"path/filepath"
	"strings"

	"beaconbench/internal/text/textfile"
)

const (
	metaEnding = ".sigmf-meta"
	dataEnding = ".sigmf-data"
	// maxMeta is far more than any description needs.
	maxMeta = 16 << 20
)

// sigMFMeta is the part of a SigMF description that matters here.
type sigMFMeta struct {
	Global struct {
		Datatype string  `json:"core:datatype"`
		Version  string  `json:"core:version"`
		Rate     float64 `json:"core:sample_rate,omitempty"`
		Channels int     `json:"core:num_channels,omitempty"`
		Recorder string  `json:"core:recorder,omitempty"`
		SHA512   string  `json:"core:sha512,omitempty"`
		Dataset  string  `json:"core:dataset,omitempty"`
	} `json:"global"`
	Captures    []sigMFCapture `json:"captures"`
	Annotations []struct{}     `json:"annotations"`
}

type sigMFCapture struct {
	Start       float64 `json:"core:sample_start"`
	Frequency   float64 `json:"core:frequency,omitempty"`
	HeaderBytes int64   `json:"core:header_bytes,omitempty"`
}

// openSigMF opens a pair of files by the name of either, or an archive.
func openSigMF(path string, l Label) (*Stream, error) {
	s := &Stream{name: path}
	open := s.openPair
	if strings.EqualFold(filepath.Ext(path), ".sigmf") {
		open = s.openArchive
	}
	meta, size, err := open(path)
	if err == nil {
		err = s.readSigMF(meta, size, l)
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Stream) openPair(path string) (sigMFMeta, int64, error) {
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	description, err := os.Open(stem + metaEnding)
	if err != nil {
		return sigMFMeta{}, 0, fmt.Errorf("a SigMF recording needs its description: %w. Keep its two files together", err)
	}
	defer description.Close()
	meta, err := parseSigMF(description, stem+metaEnding)
	if err != nil {
		return meta, 0, err
	}
	data := stem + dataEnding
	if meta.Global.Dataset != "" {
		data = filepath.Join(filepath.Dir(path), filepath.Base(meta.Global.Dataset))
	}
	f, size, err := openFile(data)
	if err != nil {
		return meta, 0, err
	}
	s.src, s.file = f, f
	return meta, size, nil
}

func (s *Stream) openArchive(path string) (meta sigMFMeta, size int64, err error) {
	f, _, err := openFile(path)
	if err != nil {
		return meta, 0, err
	}
	s.file = f
	var recordings int
	for archive := tar.NewReader(f); ; {
		member, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF) && recordings == 1 && meta.Global.Datatype != "":
			return meta, size, nil
		case errors.Is(err, io.EOF):
			return meta, 0, fmt.Errorf("%s does not hold exactly one SigMF recording. Unpack it with tar, and name the one to read", path)
		case err != nil:
			return meta, 0, fmt.Errorf("%s is cut short, or is not a SigMF archive: %w. Copy it again", path, err)
		case strings.HasPrefix(filepath.Base(member.Name), "._"): // macOS's attributes
		case strings.HasSuffix(member.Name, metaEnding):
			meta, err = parseSigMF(archive, path)
		case strings.HasSuffix(member.Name, dataEnding):
			var at int64
			at, err = f.Seek(0, io.SeekCurrent)
			s.src, size = io.NewSectionReader(f, at, member.Size), member.Size
			recordings++
		}
		if err != nil {
			return meta, 0, err
		}
	}
}

func parseSigMF(src io.Reader, name string) (meta sigMFMeta, err error) {
	limited := &io.LimitedReader{R: src, N: maxMeta + 1}
	text, err := io.ReadAll(textfile.NewReader(limited))
	if limited.N == 0 {
		return meta, fmt.Errorf("%s is larger than %d MiB, which is the limit for a SigMF description", name, maxMeta>>20)
	}
	if err == nil {
		err = json.Unmarshal(text, &meta)
	}
	if err != nil {
		return meta, fmt.Errorf("%s is not a valid SigMF description: %w. Copy it again", name, err)
	}
	return meta, nil
}

func (s *Stream) readSigMF(meta sigMFMeta, size int64, l Label) error {
	g := meta.Global
	datatype, bigEndian := strings.CutSuffix(g.Datatype, "_be")
	isComplex := strings.HasPrefix(datatype, "c")
	s.Encoding, s.bigEndian = encodingNamed(strings.TrimPrefix(datatype, "r")), bigEndian
	s.Rate, s.Channels, s.Simulated = g.Rate, 1, strings.Contains(g.Recorder, Mark)
	switch {
	case s.Encoding == 0 || g.Channels > 1:
		return fmt.Errorf("%s holds %d channel(s) of %q, which cannot be read. Convert it to one of cu8, ci8, ci16_le or cf32_le", s.name, max(g.Channels, 1), g.Datatype)
	case isComplex && l.Kind == Audio:
		return errNotAudio(s.name)
	case !isComplex && l.Kind == IQ:
		return fmt.Errorf("%s holds real samples, not I/Q. If it is a receiver's audio, read it with audio: instead", s.name)
	case size == 0:
		return fmt.Errorf("%s has no samples. Record it again", s.name)
	case isComplex:
		s.Channels = 2
	}
	if g.SHA512 != "" {
		s.src = &summed{src: s.src, name: s.name, sum: sha512.New(), want: g.SHA512}
	}
	for i, c := range meta.Captures {
		if s.Center = cmp.Or(s.Center, c.Frequency); i > 0 && (c.HeaderBytes != 0 || c.Frequency != 0 && c.Frequency != s.Center) {
			return fmt.Errorf("%s was retuned or interrupted while it was recorded. Cut out the capture that holds the beacon", s.name)
		}
		if _, err := io.CopyN(io.Discard, s.src, c.HeaderBytes); err != nil {
			return fmt.Errorf("%s ends before its samples begin. Copy it again", s.name)
		}
		size -= max(c.HeaderBytes, 0)
	}
	s.Frames = max(size, 0) / int64(s.frameSize())
	return s.settle(l)
}

// summed checks a recording against its checksum, the only sign that SigMF gives of a cut.
type summed struct {
	src        io.Reader
	name, want string
	sum        hash.Hash
}

func (s *summed) Read(p []byte) (int, error) {
	n, err := s.src.Read(p)
	s.sum.Write(p[:n])
	if errors.Is(err, io.EOF) && !strings.EqualFold(hex.EncodeToString(s.sum.Sum(nil)), s.want) {
		err = fmt.Errorf("%s is cut short or changed: its samples do not match their checksum, so bursts may be missing. Copy it again", s.name)
	}
	return n, err
}
