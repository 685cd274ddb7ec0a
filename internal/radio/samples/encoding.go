package samples

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"beaconbench/internal/text/prose"
)

// An Encoding is how one value is stored, little end first.
type Encoding int

// The encodings: unsigned, signed or floating point, and so many bits.
const (
	U8 Encoding = iota + 1
	S8
	S16
	S24
	S32
	F32
	F64
)

var encodings = [...]struct {
	size     int
	name     string
	synonyms string // without punctuation, and without the c of complex or the le of little-endian
}{
	U8:  {1, "u8", "uint8 uc8 rtl rtlsdr complex16u"},
	S8:  {1, "s8", "i8 int8 sc8 c8 hackrf complex16s"},
	S16: {2, "s16", "i16 int16 sc16 c16 short pcm complex32s"},
	S24: {3, "s24", "i24 int24 s243"},
	S32: {4, "s32", "i32 int32 sc32"},
	F32: {4, "f32", "fc32 float float32 cfile complex complex64"},
	F64: {8, "f64", "fc64 double float64 complex128"},
}

func (e Encoding) size() int { return encodings[e].size }

// Name is what users call the encoding in a stream of the given kind.
func (e Encoding) Name(kind Kind) string {
	if kind == IQ {
		return "c" + encodings[e].name
	}
	return encodings[e].name
}

// encodingNamed returns zero for a name that it does not know.
func encodingNamed(name string) Encoding {
	name = strings.NewReplacer("_", "", "-", "", ".", "").Replace(strings.ToLower(name))
	short := strings.TrimSuffix(name, "le")
	for e := U8; e <= F64; e++ {
		known := strings.Fields(encodings[e].name + " " + encodings[e].synonyms)
		if slices.Contains(known, name) || slices.Contains(known, short) || slices.Contains(known, strings.TrimPrefix(short, "c")) {
			return e
		}
	}
	return 0
}

// loudest bounds a float. Some programs write floats on the scale of their
// integers, but none beyond it.
const loudest = 1 << 32

// decode fills dst from src, with full scale at 1. It returns how many values it
// stored before one that is no sample, such as a NaN.
func (e Encoding) decode(dst []float32, src []byte) int {
	le := binary.LittleEndian
	switch e {
	case U8:
		for i, b := range src[:len(dst)] {
			dst[i] = unsigned[b]
		}
	case S8:
		for i, b := range src[:len(dst)] {
			dst[i] = signed[b]
		}
	case S16:
		for i := range dst {
			dst[i] = float32(int16(le.Uint16(src[2*i:]))) / (1 << 15)
		}
	case S24:
		for i := range dst {
			b := src[3*i : 3*i+3]
			dst[i] = float32(int32(b[0])<<8|int32(b[1])<<16|int32(b[2])<<24) / (1 << 31)
		}
	case S32:
		for i := range dst {
			dst[i] = float32(int32(le.Uint32(src[4*i:]))) / (1 << 31)
		}
	case F32:
		for i := range dst {
			if dst[i] = math.Float32frombits(le.Uint32(src[4*i:])); !isSample(dst[i]) {
				return i
			}
		}
	case F64:
		for i := range dst {
			if dst[i] = float32(math.Float64frombits(le.Uint64(src[8*i:]))); !isSample(dst[i]) {
				return i
			}
		}
	}
	return len(dst)
}

func isSample(v float32) bool { return v >= -loudest && v <= loudest }

var unsigned, signed = func() (u, s [256]float32) {
	for b := range 256 {
		u[b], s[b] = (float32(b)-127.5)/127.5, float32(int8(b))/128
	}
	return u, s
}()

// Append appends values to dst in the encoding, clipping integers at full scale.
func (e Encoding) Append(dst []byte, values []float32) []byte {
	bits := 8 * e.size()
	for _, v := range values {
		var word uint64
		switch e {
		case U8:
			word = uint64(min(max(v*127.5+128, 0), 255))
		case F32:
			word = uint64(math.Float32bits(v))
		case F64:
			word = math.Float64bits(float64(v))
		default:
			full := float64(int64(1) << (bits - 1))
			word = uint64(int64(min(max(math.Round(float64(v)*full), -full), full-1)))
		}
		for shift := 0; shift < bits; shift += 8 {
			dst = append(dst, byte(word>>shift))
		}
	}
	return dst
}

// A container is what wraps the samples.
type container int

const (
	unknown container = iota
	raw
	wav
	sigMF
)

// A format is a container and, for a raw one, its encoding.
type format struct {
	container container
	encoding  Encoding
}

// formatNamed reads a format's name or a file's ending.
func formatNamed(name string) format {
	switch strings.TrimPrefix(strings.ToLower(name), ".") {
	case "wav", "wave", "rf64":
		return format{container: wav}
	case "sigmf", "sigmf-meta", "sigmf-data":
		return format{container: sigMF}
	}
	if e := encodingNamed(name); e != 0 {
		return format{raw, e}
	}
	return format{}
}

func parseFormat(name string, kind Kind) (format, error) {
	f := formatNamed(strings.TrimSpace(name))
	if name != "" && f.container == unknown {
		return f, prose.Errorf("%q is not a sample format. Use ‹format %s›", name, kind.formats())
	}
	return f, nil
}
