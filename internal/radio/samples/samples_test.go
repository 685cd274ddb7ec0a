package samples

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

var le = binary.LittleEndian

func sized(id string, size uint32, body string) string {
	return id + string(le.AppendUint32(nil, size)) + body
}

func chunk(id, body string) string { return sized(id, uint32(len(body)), body) }

func riff(chunks ...string) string { return chunk("RIFF", "WAVE"+strings.Join(chunks, "")) }

func layout(tag, channels, bits uint16, rate uint32, more string) string {
	b := le.AppendUint32(le.AppendUint16(le.AppendUint16(nil, tag), channels), rate)
	b = le.AppendUint16(le.AppendUint32(b, rate*uint32(channels*bits/8)), channels*bits/8)
	return chunk("fmt ", string(le.AppendUint16(b, bits))+more)
}

var (
	mono   = layout(1, 1, 16, 8000, "")
	stereo = layout(1, 2, 16, 48000, "")
)

// halves is +0.5 and -0.5 as 16 bits.
const halves = "\x00\x40\x00\xc0"

func write(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func readAll(s *Stream, err error) (Header, []float32, error) {
	if err != nil {
		return Header{}, nil, err
	}
	defer s.Close()
	var all []float32
	for block := make([]float32, 64); ; {
		n, err := s.Read(block)
		if all = append(all, block[:n]...); errors.Is(err, io.EOF) {
			return s.Header, all, nil
		} else if err != nil {
			return s.Header, all, err
		}
	}
}

func near(a, b []float32) bool {
	return slices.EqualFunc(a, b, func(x, y float32) bool { return math.Abs(float64(x-y)) < 0.01 })
}

func hiss(e Encoding) string {
	random := rand.New(rand.NewPCG(1, 2))
	values := make([]float32, 4000)
	for i := range values {
		values[i] = float32(random.NormFloat64() * 0.02)
	}
	return string(e.Append(nil, values))
}

func TestWAVs(t *testing.T) {
	extensible := "\x16\x00\x18\x00\x04\x00\x00\x00\x01\x00\x00\x00\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71"
	for name, content := range map[string]string{
		"8 bits":          riff(layout(1, 1, 8, 8000, "\x00\x00"), chunk("data", "\xc0\x40")),
		"16 bits":         riff(mono, chunk("data", halves)),
		"24, extensible":  riff(layout(0xFFFE, 1, 24, 8000, extensible), chunk("data", "\x00\x00\x40\x00\x00\xc0")),
		"32 bits":         riff(layout(1, 1, 32, 8000, ""), chunk("data", "\x00\x00\x00\x40\x00\x00\x00\xc0")),
		"float":           riff(layout(3, 1, 32, 8000, ""), chunk("data", "\x00\x00\x00\x3f\x00\x00\x00\xbf")),
		"double":          riff(layout(3, 1, 64, 8000, ""), chunk("data", "\x00\x00\x00\x00\x00\x00\xe0\x3f\x00\x00\x00\x00\x00\x00\xe0\xbf")),
		"odd chunk":       riff(chunk("JUNK", "abc")+"\x00", mono, chunk("data", halves)),
		"odd, not padded": riff(chunk("JUNK", "abc"), mono, chunk("data", halves)),
		"chunk after":     riff(mono, chunk("data", halves), chunk("cue ", "12345678")),
		"tag after":       riff(mono, chunk("data", halves)) + "TAGa title here",
		"arecord":         sized("RIFF", 0x80000024, "WAVE") + mono + sized("data", 0x80000000, halves),
		"sox":             sized("RIFF", 0x7FFFF024, "WAVE") + mono + sized("data", 0x7FFFF000, halves),
		"ffmpeg":          sized("RIFF", 0xFFFFFFFF, "WAVE") + mono + sized("data", 0xFFFFFFFF, halves),
		"size never set":  sized("RIFF", 0, "WAVE") + mono + sized("data", 0, halves),
		"RF64": sized("RF64", 0xFFFFFFFF, "WAVE") + chunk("ds64", "\xff\x00\x00\x00\x00\x00\x00\x00\x04\x00\x00\x00\x00\x00\x00\x00") +
			mono + sized("data", 0xFFFFFFFF, halves) + chunk("cue ", "12345678"),
	} {
		for way, open := range map[string]func() (*Stream, error){
			"file": func() (*Stream, error) { return Open(write(t, t.TempDir(), "a.WAV", content), Label{}) },
			"pipe": func() (*Stream, error) {
				return OpenPipe(iotest.OneByteReader(strings.NewReader(content)), "-", Label{})
			},
		} {
			if h, got, err := readAll(open()); err != nil || h.Rate != 8000 || !near(got, []float32{0.5, -0.5}) {
				t.Errorf("%s, from a %s: %v at %g, %v", name, way, got, h.Rate, err)
			}
		}
	}
}

func TestSamplesPastAStaleSizeAreRead(t *testing.T) {
	content := riff(mono, chunk("data", halves)) + strings.Repeat(halves, 9)
	if h, got, err := readAll(Open(write(t, t.TempDir(), "a.wav", content), Label{})); err != nil || len(got) != 20 || h.Frames != 20 {
		t.Errorf("%d of %d, %v", len(got), h.Frames, err)
	}
}

func TestIQ(t *testing.T) {
	const floats = "\x00\x00\x00\x3f\x00\x00\x00\xbf"
	auxi := chunk("auxi", strings.Repeat("\x00", 32)+string(le.AppendUint32(nil, 406_025_000)))
	for _, c := range []struct {
		name, content string
		label         Label
		rate, center  float64
	}{
		{"a.cu8", "\xbf\x40", Label{Rate: 1e6}, 1e6, 0},
		{"a.CS8", "\x40\xc0", Label{Rate: 1e6, Center: 406e6}, 1e6, 406e6},
		{"a.sc16", halves, Label{Rate: 1e6}, 1e6, 0},
		{"a.cfile", floats, Label{Rate: 1e6}, 1e6, 0},
		{"a.cu8", halves, Label{Rate: 1e6, Format: "ci16_le"}, 1e6, 0},
		{"gqrx_20260101_120000_406000000_1800000_fc.raw", floats, Label{}, 1.8e6, 406e6},
		{"beacon_406mhz_long.cf32", floats, Label{Rate: 48000}, 48000, 0},
		{"elt_121.5MHz.cf32", floats, Label{Rate: 48000}, 48000, 0},
		{"g001_406.025M_250k.cu8", "\xbf\x40", Label{}, 250e3, 406.025e6},
		{"SDRSharp_20260101_120000Z_406040000Hz_IQ.wav", riff(stereo, chunk("data", halves)), Label{}, 48000, 406.04e6},
		{"HDSDR_20260101_120000Z_406037kHz_RF.wav", riff(stereo, chunk("data", halves)), Label{}, 48000, 406.037e6},
		{"rate_48000Hz.wav", riff(stereo, chunk("data", halves)), Label{}, 48000, 0},
		{"a.wav", riff(stereo, auxi, chunk("data", halves)), Label{}, 48000, 406.025e6},
		{"a.wav", riff(stereo, auxi, chunk("data", halves)), Label{Center: 406e6}, 48000, 406e6},
		{"b.sigmf-data", "\x40\x00\xc0\x00", Label{}, 96000, 406.05e6},
	} {
		dir := t.TempDir()
		write(t, dir, "b.sigmf-meta", `{"global":{"core:datatype":"ci16_be","core:sample_rate":9.6e4},"captures":[{"core:frequency":406050000}]}`)
		c.label.Kind = IQ
		h, got, err := readAll(Open(write(t, dir, c.name, c.content), c.label))
		if err != nil || h.Rate != c.rate || h.Center != c.center || h.Frames != 1 || h.Simulated || !near(got, []float32{0.5, -0.5}) {
			t.Errorf("%s: %v, %+v, %v", c.name, got, h, err)
		}
	}
}

func TestWrongFilesAreRefused(t *testing.T) {
	sound := riff(mono, chunk("data", halves))
	audio, iq := Label{Rate: 48000}, Label{Kind: IQ, Rate: 48000}
	for _, c := range []struct {
		name, content string
		label         Label
		want          string
	}{
		{"a.wav", "", Label{}, "is empty"},
		{"a.wav", sound[:30], Label{}, "cut short"},
		{"a.wav", sound[:44], Label{}, "no samples"},
		{"a.wav", riff(chunk("data", halves)), Label{}, "damaged"},
		{"a.wav", riff(layout(7, 1, 8, 8000, ""), chunk("data", halves)), Label{}, "16-bit PCM"},
		{"a.wav", riff(layout(1, 6, 16, 8000, ""), chunk("data", halves)), Label{}, "6 channels"},
		{"a.wav", riff(layout(1, 1, 16, 4000, ""), chunk("data", halves)), Label{}, "8000 to 192000"},
		{"a.wav", riff(layout(1, 2, 16, 2_048_000, ""), chunk("data", halves)), Label{}, "iq:"},
		{"a.wav", sound, audio, "Leave out ‹rate›"},
		{"a.wav", sound, Label{Kind: IQ}, "audio:"},
		{"a.wav", hiss(S16), Label{}, "no WAV header"},
		{"a.wav", "ID3\x04\x00", Label{}, "MP3"},
		{"a.wav", "FFFED08E3301E240298056CF99F61503780B\r\n", Label{}, "log:"},
		{"a.mp3", hiss(S16), audio, "MP3"},
		{"a.cu8", sound, iq, "‹format wav›"},
		{"a.cu8", hiss(U8), audio, "iq:"},
		{"a.cu8", hiss(U8), Label{Kind: IQ}, "‹rate›"},
		{"a.raw", hiss(S16), Label{}, "‹rate›"},
		{"a.raw", hiss(U8), audio, "looks like u8"},
		{"a.bin", hiss(F32), iq, "looks like cf32"},
		{"a.cf32", hiss(U8), iq, "looks like cu8"},
		{"a.cf32", hiss(S16), iq, "looks like cs16"},
		{"a.cs8", hiss(U8), iq, "looks like cu8"},
		{"a.cu8", hiss(S8), iq, "looks like cs8"},
		{"a.cs16", hiss(F32), iq, "looks like cf32"},
		{"a.cf32", "\x00\x00\xc0\x7f\x00\x00\x00\x00", iq, "NaN"},
		{"a.cu8", hiss(U8), Label{Kind: IQ, Rate: 2.4}, "in hertz"},
		{"a.cu8", hiss(U8), Label{Kind: IQ, Rate: math.NaN()}, "in hertz"},
		{"a.cu8", hiss(U8), Label{Kind: IQ, Rate: 48000, Center: 406.025}, "in hertz"},
		{"a.cu8", hiss(U8), Label{Kind: IQ, Format: "cu9"}, "not a sample format"},
		{"a.sigmf-data", halves, iq, "two files together"},
		{"a.sigmf-meta", "{", iq, "not a valid SigMF"},
		{"a.sigmf", hiss(U8), iq, "not a SigMF archive"},
	} {
		if _, err := Open(write(t, t.TempDir(), c.name, c.content), c.label); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s as %+v: got %v, want %q", c.name, c.label, err, c.want)
		}
	}
}

func TestRightLabelsAreBelieved(t *testing.T) {
	for e := U8; e <= F64; e++ {
		h, got, err := readAll(Open(write(t, t.TempDir(), "a."+e.Name(IQ), hiss(e)), Label{Kind: IQ, Rate: 48000}))
		if err != nil || h.Doubt != "" || len(got) != 4000 {
			t.Errorf("%s: %d values, %q, %v", e.Name(IQ), len(got), h.Doubt, err)
		}
	}
	h, _, err := readAll(Open(write(t, t.TempDir(), "a", hiss(U8)), Label{Kind: IQ, Rate: 48000, Format: "cs8"}))
	if err != nil || !strings.Contains(h.Doubt, "‹format cu8›") {
		t.Errorf("against the look of the bytes: %q, %v", h.Doubt, err)
	}
}

func TestCutFilesGiveWhatTheyHold(t *testing.T) {
	for _, c := range []struct {
		name, content string
		values        int
		want          string
	}{
		{"a.wav", riff(stereo, chunk("data", strings.Repeat(halves, 48000)))[:44+96001], 48000, "0.50 s of the 1.00 s"},
		{"a.cs16", halves + "\x00", 2, "middle of a sample"},
		{"a.cf32", strings.Repeat("\x00", headSize+12) + "\x00\x00\xc0\x7f", headSize/4 + 2, "NaN"},
		{"b.sigmf-data", halves, 2, "checksum"},
	} {
		dir := t.TempDir()
		write(t, dir, "b.sigmf-meta", `{"global":{"core:datatype":"ci16_le","core:sha512":"00"}}`)
		_, got, err := readAll(Open(write(t, dir, c.name, c.content), Label{Kind: IQ, Rate: 48000}))
		if len(got) != c.values || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %d values, %v", c.name, len(got), err)
		}
	}
}

func TestSimulatedFilesSaySo(t *testing.T) {
	values := []float32{0.5, -0.5, 0.25, -1}
	for _, name := range []string{"a.wav", "a.sigmf", "a.sigmf-meta"} {
		path := filepath.Join(t.TempDir(), name)
		files, err := Simulated(path, Label{Kind: IQ, Rate: 48000, Center: 406e6}, values)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range files {
			write(t, "", f.Path, string(f.Data))
		}
		if h, got, err := readAll(Open(path, Label{Kind: IQ})); err != nil || !h.Simulated || h.Center != 406e6 || !near(got, values) {
			t.Errorf("%s: %v, %+v, %v", name, got, h, err)
		}
	}
}

func FuzzOpenPipe(f *testing.F) {
	f.Add([]byte(riff(stereo, chunk("LIST", "abc"), chunk("data", halves))))
	f.Add([]byte(hiss(F32)))
	f.Fuzz(func(t *testing.T, content []byte) {
		_, got, _ := readAll(OpenPipe(bytes.NewReader(content), "-", Label{Rate: 48000}))
		if len(got) > len(content) || slices.ContainsFunc(got, func(v float32) bool { return !isSample(v) }) {
			t.Errorf("%d bytes gave %v", len(content), got)
		}
	})
}
