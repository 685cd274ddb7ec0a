package samples

import (
	"archive/tar"
	"bytes"
	"cmp"
	"crypto/sha512"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
)

// A File is the name and content of a file yet to be written.
type File struct {
	Path string
	Data []byte
}

// Simulated returns the files that hold a simulated signal, in the format that
// the label or else the path names. WAV and SigMF bear the [Mark]. Audio has
// one channel; I and Q are interleaved.
func Simulated(path string, l Label, values []float32) ([]File, error) {
	f := formatNamed(cmp.Or(l.Format, filepath.Ext(path)))
	if l.Kind == Audio && strings.EqualFold(filepath.Ext(path), ".raw") {
		f = cmp.Or(f, format{raw, S16})
	}
	switch {
	case f.container == unknown:
		return nil, fmt.Errorf("the name %s has no known extension. End it in one of %s", path, l.Kind.formats())
	case l.Kind == Audio && (f.container == sigMF || readName(path).iq):
		return nil, fmt.Errorf("%s is a name for I/Q, not audio. End it in .wav", path)
	case f.container == wav:
		return []File{{path, wavFile(l, values)}}, nil
	case f.container == sigMF:
		return sigMFFiles(path, l, values)
	}
	return []File{{path, f.encoding.Append(nil, values)}}, nil
}

func wavFile(l Label, values []float32) []byte {
	le := binary.LittleEndian
	chunk := func(id string, body []byte) []byte {
		return append(le.AppendUint32([]byte(id), uint32(len(body))), body...)
	}
	channels, rate := uint16(1), uint32(math.Round(l.Rate))
	if l.Kind == IQ {
		channels = 2
	}
	layout := le.AppendUint16(le.AppendUint16(nil, tagPCM), channels)
	layout = le.AppendUint32(le.AppendUint32(layout, rate), rate*2*uint32(channels))
	layout = le.AppendUint16(le.AppendUint16(layout, 2*channels), 16)

	body := append([]byte("WAVE"), chunk("fmt ", layout)...)
	body = append(body, chunk("LIST", append([]byte("INFO"), chunk("ISFT", []byte(Mark+"\x00"))...))...)
	if l.Kind == IQ {
		auxi := make([]byte, auxiCenter+36)
		le.PutUint32(auxi[auxiCenter:], uint32(math.Round(l.Center)))
		le.PutUint32(auxi[auxiCenter+4:], rate)
		body = append(body, chunk("auxi", auxi)...)
	}
	return chunk("RIFF", append(body, chunk("data", S16.Append(nil, values))...))
}

func sigMFFiles(path string, l Label, values []float32) ([]File, error) {
	data := S16.Append(nil, values)
	sum := sha512.Sum512(data)
	meta := sigMFMeta{Captures: []sigMFCapture{{Frequency: l.Center}}, Annotations: []struct{}{}}
	g := &meta.Global
	g.Datatype, g.Version, g.Rate, g.Recorder, g.SHA512 = "ci16_le", "1.0.0", l.Rate, Mark, hex.EncodeToString(sum[:])
	text, err := json.MarshalIndent(meta, "", "  ")
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	files := []File{{stem + dataEnding, data}, {stem + metaEnding, text}}
	if err != nil || !strings.EqualFold(filepath.Ext(path), ".sigmf") {
		return files, err
	}
	var packed bytes.Buffer
	archive := tar.NewWriter(&packed)
	for _, f := range files {
		name := filepath.Base(stem) + "/" + filepath.Base(f.Path)
		if err = archive.WriteHeader(&tar.Header{Name: name, Mode: 0o644, Size: int64(len(f.Data))}); err != nil {
			break
		}
		if _, err = archive.Write(f.Data); err != nil {
			break
		}
	}
	err = errors.Join(err, archive.Close())
	return []File{{path, packed.Bytes()}}, err
}
