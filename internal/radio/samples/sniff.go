package samples

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// foreign lists the files that are taken for recordings and cannot be read as one.
var foreign = []struct {
	at            int
	magic         string
	endings, what string
}{
	{0, "ID3", ".mp3", "MP3" + convert},
	{0, "OggS", ".ogg .opus", "Ogg" + convert},
	{0, "fLaC", ".flac", "FLAC" + convert},
	{4, "ftyp", ".m4a .mp4 .aac", "MPEG-4" + convert},
	{8, "AIFF", ".aif .aiff", "AIFF" + convert},
	{0, "RIFX", "", "a big-endian WAV" + convert},
	{0, "riff\x2e\x91", ".w64", "Wave64" + convert},
	{0, ".snd", ".au", "Sun audio" + convert},
	{0, "PK\x03\x04", ".zip", "a ZIP archive. Unpack it first"},
	{0, "\x1f\x8b\x08\x00\x00", ".gz .xz", "compressed. Unpack it first"},
	{257, "ustar", ".tar", "an archive. Unpack it first or, if it is SigMF, end its name in .sigmf"},
	{0, "%PDF-", ".pdf", "a PDF document. Name a recording"},
}

const convert = ", which cannot be read. Convert it to plain WAV, with ffmpeg or Audacity"

func refuseForeign(name string, head []byte) error {
	if isWAV(head) {
		return nil
	}
	ending := strings.ToLower(filepath.Ext(name))
	for _, f := range foreign {
		named := ending != "" && strings.Contains(f.endings+" ", ending+" ")
		if named || bytes.HasPrefix(head[min(f.at, len(head)):], []byte(f.magic)) {
			return fmt.Errorf("%s is %s", name, f.what)
		}
	}
	switch {
	case head[0] == 0xFF && bytes.Contains(head, []byte("LAME3.")):
		return fmt.Errorf("%s is MP3%s", name, convert)
	case isText(head):
		return fmt.Errorf("%s is text, not samples. If it is a receiver's log, read it with log: instead", name)
	}
	return nil
}

// isText asks for a line's end, since faint unsigned samples are all printable too.
func isText(head []byte) bool {
	body := bytes.TrimPrefix(head, []byte("\xef\xbb\xbf"))
	return bytes.Contains(body, []byte("\n")) && !bytes.ContainsFunc(body, func(r rune) bool {
		return r > '~' || r < ' ' && r != '\n' && r != '\r' && r != '\t'
	})
}

// resembles returns the encoding that the bytes can hardly fail to be in, or
// zero. Integers give themselves away only while the signal is faint, as it is
// before a burst.
func resembles(head []byte) Encoding {
	head = bytes.TrimLeft(head[:len(head)/4*4], "\x00")
	if head = head[len(head)%4:]; len(head) < 256 {
		return 0
	}
	var floats, negative, zeros int
	for i := 0; i < len(head); i += 4 {
		v := float64(math.Float32frombits(binary.LittleEndian.Uint32(head[i:])))
		if a := math.Abs(v); a == 0 {
			zeros++
		} else if a > 1e-20 && a < 1e5 {
			floats++
			negative += int(head[i+3] >> 7)
		}
	}
	var (
		middling  int    // bytes near 128
		small, of [2]int // in the even and the odd places: bytes near 0, and their sizes
	)
	for i, b := range head {
		size := int(int8(b) ^ int8(b)>>7) // 0 and -1 count as nothing: they are also the rails of U8
		if of[i%2] += size; size < 32 {
			small[i%2]++
		} else if size >= 96 {
			middling++
		}
	}
	most := func(n, all int) bool { return n*100 >= all*99 }
	switch pairs := len(head) / 2; {
	case most(floats+zeros, len(head)/4) && negative > floats/10 && negative < floats*9/10:
		return F32
	case most(middling, len(head)):
		return U8
	case !most(small[1], pairs) || of[0] < pairs/4:
		return 0
	case of[0] > 3*of[1]:
		return S16
	case most(small[0], pairs):
		return S8
	}
	return 0
}

// suggest names the likely format, or else all of them.
func suggest(head []byte, kind Kind) string {
	if e := resembles(head); e != 0 {
		return "it looks like " + e.Name(kind)
	}
	return kind.formats()
}

// A fileName is what a recording program says in the name of its file.
type fileName struct {
	format       format
	rate, center float64
	iq           bool
}

var (
	// gqrx_20260101_120000_406000000_1800000_fc.raw
	gqrxName = regexp.MustCompile(`^gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc\b`)
	// g001_406.025M_250k.cu8, from rtl_433
	rtl433Name = regexp.MustCompile(`_(\d+(?:\.\d+)?)m_(\d+)k\.c`)
	// SDRSharp_20260101_120000Z_406000000Hz_IQ.wav, and the like from HDSDR and SDR++
	tunedName = regexp.MustCompile(`_(\d+(?:\.\d+)?)([km]?)hz[_.]`)
	// beacon_406mhz.cf32 names a band. A tuning is given to the kilohertz at least.
	bandName   = regexp.MustCompile(`^_\d+(\.\d{1,2})?mhz`)
	baseband   = regexp.MustCompile(`hz_(iq|rf)\b|^baseband_\d+hz`)
	iqEnding   = regexp.MustCompile(`\.(c[usfi]\d+|[sf]c\d+|cfile|complex\w*|iq)$`)
	multiplier = map[string]float64{"": 1, "k": 1e3, "m": 1e6}
)

func readName(path string) fileName {
	name := strings.ToLower(filepath.Base(path))
	n := fileName{format: formatNamed(filepath.Ext(name)), iq: iqEnding.MatchString(name) || baseband.MatchString(name)}
	number := func(digits, prefix string) float64 {
		v, _ := strconv.ParseFloat(digits, 64) // The patterns let only numbers through.
		return math.Round(v * multiplier[prefix])
	}
	if m := gqrxName.FindStringSubmatch(name); m != nil {
		return fileName{format{raw, F32}, number(m[2], ""), number(m[1], ""), true}
	}
	if m := rtl433Name.FindStringSubmatch(name); m != nil {
		n.center, n.rate = number(m[1], "m"), number(m[2], "k")
	} else if m := tunedName.FindStringSubmatch(name); m != nil && number(m[1], m[2]) > 24e6 && !bandName.MatchString(m[0]) { // Less would be a rate.
		n.center = number(m[1], m[2])
	}
	return n
}
